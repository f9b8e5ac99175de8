//! Exact dot products of 32-bit digits, which are the inner loop of lifting.

#[cfg(target_arch = "aarch64")]
use std::arch::aarch64::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use super::{Isa, Level};

fn portable(row: &[i32], vector: &[i32]) -> i64 {
    row.iter().zip(vector).map(|(a, x)| i64::from(*a) * i64::from(*x)).sum()
}

/// The widening product takes the even lanes, so the odd ones are shifted down for a second.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn avx512(rows: [&[i32]; 4], vector: &[i32]) -> [i64; 4] {
    assert!(rows.iter().all(|row| row.len() >= vector.len()));
    let mut sums = [_mm512_setzero_si512(); 4];
    for at in (0..vector.len()).step_by(16) {
        let mask = ((1u32 << (vector.len() - at).min(16)) - 1) as u16;
        // SAFETY: every slice has at least the vector's length, and the mask leaves out the lanes past it.
        let load = |digits: &[i32]| unsafe { _mm512_maskz_loadu_epi32(mask, digits.as_ptr().add(at)) };
        let even = load(vector);
        let odd = _mm512_srli_epi64::<32>(even);
        for (sum, row) in sums.iter_mut().zip(rows) {
            _mm_prefetch::<_MM_HINT_T0>(row.as_ptr().wrapping_add(at + 192).cast());
            let a = load(row);
            let both = _mm512_add_epi64(_mm512_mul_epi32(a, even), _mm512_mul_epi32(_mm512_srli_epi64::<32>(a), odd));
            *sum = _mm512_add_epi64(*sum, both);
        }
    }
    avx512_totals(sums)
}

/// The same for four vectors at once, row by row. Meanwhile the `upcoming` rows are fetched from memory.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn avx512_square(rows: [&[i32]; 4], vectors: &[&[i32]; 4], upcoming: [&[i32]; 4]) -> [[i64; 4]; 4] {
    let length = vectors[0].len();
    assert!(rows.iter().chain(vectors).all(|digits| digits.len() >= length));
    // The rows are spelt out, since a loop over them would leave the sums in memory.
    let [mut a, mut b, mut c, mut d] = [[_mm512_setzero_si512(); 4]; 4];
    for at in (0..length).step_by(16) {
        let mask = ((1u32 << (length - at).min(16)) - 1) as u16;
        let load = |digits: &[i32]| {
            // SAFETY: every slice has at least this length, and the mask leaves out the lanes past it.
            let even = unsafe { _mm512_maskz_loadu_epi32(mask, digits.as_ptr().add(at)) };
            (even, _mm512_srli_epi64::<32>(even))
        };
        let vectors = [load(vectors[0]), load(vectors[1]), load(vectors[2]), load(vectors[3])];
        let add_row = |sums: &mut [__m512i; 4], i: usize| {
            _mm_prefetch::<_MM_HINT_T1>(upcoming[i].as_ptr().wrapping_add(at).cast());
            let row = load(rows[i]);
            for (sum, vector) in sums.iter_mut().zip(vectors) {
                let both = _mm512_add_epi64(_mm512_mul_epi32(row.0, vector.0), _mm512_mul_epi32(row.1, vector.1));
                *sum = _mm512_add_epi64(*sum, both);
            }
        };
        add_row(&mut a, 0);
        add_row(&mut b, 1);
        add_row(&mut c, 2);
        add_row(&mut d, 3);
    }
    [avx512_totals(a), avx512_totals(b), avx512_totals(c), avx512_totals(d)]
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn avx512_totals([a, b, c, d]: [__m512i; 4]) -> [i64; 4] {
    [_mm512_reduce_add_epi64(a), _mm512_reduce_add_epi64(b), _mm512_reduce_add_epi64(c), _mm512_reduce_add_epi64(d)]
}

/// As `avx512_square`, for one vector or two. The sums of more would not fit in sixteen registers.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn avx2<const VECTORS: usize>(
    rows: [&[i32]; 4],
    vectors: &[&[i32]; VECTORS],
    upcoming: [&[i32]; 4],
) -> [[i64; VECTORS]; 4] {
    let length = vectors[0].len();
    assert!(rows.iter().chain(vectors).all(|digits| digits.len() >= length));
    let whole = length - length % 8;
    let [mut a, mut b, mut c, mut d] = [[_mm256_setzero_si256(); VECTORS]; 4];
    for at in (0..whole).step_by(8) {
        let load = |digits: &[i32]| {
            // SAFETY: every slice has eight digits from this place on.
            let even = unsafe { _mm256_loadu_si256(digits.as_ptr().add(at).cast()) };
            (even, _mm256_srli_epi64::<32>(even))
        };
        // A cache line holds the digits of two turns, so the rows take turns.
        for row in [upcoming[at / 8 % 2], upcoming[2 + at / 8 % 2]] {
            _mm_prefetch::<_MM_HINT_T1>(row.as_ptr().wrapping_add(at).cast());
        }
        let vectors = [load(vectors[0]), load(vectors[VECTORS - 1])];
        let add_row = |sums: &mut [__m256i; VECTORS], i: usize| {
            let row = load(rows[i]);
            for (sum, vector) in sums.iter_mut().zip(vectors) {
                let both = _mm256_add_epi64(_mm256_mul_epi32(row.0, vector.0), _mm256_mul_epi32(row.1, vector.1));
                *sum = _mm256_add_epi64(*sum, both);
            }
        };
        add_row(&mut a, 0);
        add_row(&mut b, 1);
        add_row(&mut c, 2);
        add_row(&mut d, 3);
    }
    let mut totals = [[0; VECTORS]; 4];
    for ((totals, sums), row) in totals.iter_mut().zip([a, b, c, d]).zip(rows) {
        for ((total, sum), vector) in totals.iter_mut().zip(sums).zip(vectors) {
            let half = _mm_add_epi64(_mm256_castsi256_si128(sum), _mm256_extracti128_si256::<1>(sum));
            let tail = portable(&row[whole..], &vector[whole..]);
            *total = _mm_cvtsi128_si64(half) + _mm_extract_epi64::<1>(half) + tail;
        }
    }
    totals
}

/// The two halves of a row's four digits go to separate sums, so that neither waits for the other.
#[cfg(target_arch = "aarch64")]
#[target_feature(enable = "neon")]
fn neon(rows: [&[i32]; 4], vector: &[i32]) -> [i64; 4] {
    // SAFETY: the reference is to four digits.
    let load = |four: &[i32; 4]| unsafe { vld1q_s32(four.as_ptr()) };
    let (fours, rest) = vector.as_chunks::<4>();
    let rows = rows.map(|row| row[..vector.len()].as_chunks::<4>());
    let mut sums = [[vdupq_n_s64(0); 2]; 4];
    for (at, four) in fours.iter().enumerate() {
        let x = load(four);
        for ([low, high], (row, _)) in sums.iter_mut().zip(rows) {
            let a = load(&row[at]);
            *low = vmlal_s32(*low, vget_low_s32(a), vget_low_s32(x));
            *high = vmlal_high_s32(*high, a, x);
        }
    }
    std::array::from_fn(|i| vaddvq_s64(vaddq_s64(sums[i][0], sums[i][1])) + portable(rows[i].1, rest))
}

/// Writes the sums of four rows with some vectors from number `first` on, and says how many vectors those are.
fn store<const VECTORS: usize>(sums: [[i64; VECTORS]; 4], first: usize, width: usize, products: &mut [i64]) -> usize {
    products.chunks_mut(width).zip(sums).for_each(|(row, sums)| row[first..first + VECTORS].copy_from_slice(&sums));
    VECTORS
}

/// The dot product of each row with each vector, row by row, where none overflows. Four rows at a time
/// share the loads of a vector, and keep four streams from memory going.
pub(crate) fn dot_products(isa: Isa, rows: &[&[i32]], vectors: &[&[i32]], products: &mut [i64]) {
    let width = vectors.len();
    let four_from = |first: usize| -> [&[i32]; 4] { std::array::from_fn(|i| rows[(first + i).min(rows.len() - 1)]) };
    for (first, products) in (0..rows.len()).step_by(4).zip(products.chunks_mut(4 * width.max(1))) {
        let four = four_from(first);
        #[cfg(target_arch = "x86_64")]
        let next = four_from(first + 4);
        let mut k = 0;
        while k < width {
            // With many vectors, the passes over these rows share the fetching of the next.
            #[cfg(target_arch = "x86_64")]
            let upcoming = |at_once: usize| {
                let share: usize = if width >= 4 * at_once {
                    1
                } else if width >= 2 * at_once {
                    2
                } else {
                    4
                };
                std::array::from_fn(|i| next[(k / at_once * share + (i & (share - 1))) % 4])
            };
            let single = |sums: [i64; 4]| sums.map(|sum| [sum]);
            k += match (isa.level(), &vectors[k..]) {
                (Level::Portable, _) => store(four.map(|row| [portable(row, vectors[k])]), k, width, products),
                // SAFETY: an `Isa` exists only for features that the processor was found to have.
                #[cfg(target_arch = "x86_64")]
                (Level::Avx2, &[a, b, ..]) => store(unsafe { avx2(four, &[a, b], upcoming(2)) }, k, width, products),
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                (Level::Avx2, _) => store(unsafe { avx2(four, &[vectors[k]], upcoming(1)) }, k, width, products),
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                (Level::Avx512, &[a, b, c, d, ..]) => {
                    store(unsafe { avx512_square(four, &[a, b, c, d], upcoming(4)) }, k, width, products)
                }
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                (Level::Avx512, _) => store(single(unsafe { avx512(four, vectors[k]) }), k, width, products),
                // SAFETY: as above.
                #[cfg(target_arch = "aarch64")]
                (Level::Neon, _) => store(single(unsafe { neon(four, vectors[k]) }), k, width, products),
            };
        }
    }
}
