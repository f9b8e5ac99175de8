//! The product modulo a small number, in 16-bit integers.
//!
//! x86-64 multiplies pairs of those and adds each pair in one instruction, which is four times the products of a
//! floating-point one. Both factors are packed as pairs along the inner dimension, and C stays in floating point.

use std::arch::x86_64::*;

use super::{Block, DEPTH, Gemm};
use crate::modular::modulus::{MAX_NARROW_MODULUS, Modulus, to_word};
use crate::tuning;

const MAX_NARROW_RESIDUE: u64 = MAX_NARROW_MODULUS as u64 * 501 / 1000;
const _: () = assert!(DEPTH.is_multiple_of(2) && DEPTH as u64 * MAX_NARROW_RESIDUE.pow(2) < 1 << 31);

/// Two residues in one word, the first in its low half.
#[inline(always)]
fn pair(first: f64, second: f64) -> i32 {
    debug_assert!(first.abs().max(second.abs()) <= MAX_NARROW_RESIDUE as f64);
    (to_word(first) as i32 & 0xffff) | (to_word(second) as i32) << 16
}

/// Packs `depth` rows of B from `first` on, within a block's columns, into panels of `WIDTH` columns.
#[inline(always)]
fn pack_right<const WIDTH: usize>(block: &Block, first: usize, depth: usize, panels: &mut [[i32; WIDTH]]) {
    let row = |k: usize| &block.b.data[(first + k.min(depth - 1)) * block.b.stride..][block.cols.clone()];
    let pairs = depth.div_ceil(2);
    for k in 0..pairs {
        let pieces = row(2 * k).chunks(WIDTH).zip(row(2 * k + 1).chunks(WIDTH));
        for (packed, (even, odd)) in panels[k..].iter_mut().step_by(pairs).zip(pieces) {
            packed.iter_mut().zip(even).zip(odd).for_each(|((word, &x), &y)| *word = pair(x, y));
        }
    }
}

/// Packs a piece of a row of A. An odd length is filled up with a zero, which cancels B's repeated last row.
#[inline(always)]
fn pack_left(row: &[f64], packed: &mut [i32; DEPTH / 2]) {
    let (pairs, rest) = row.as_chunks();
    packed.iter_mut().zip(pairs).for_each(|(word, &[x, y])| *word = pair(x, y));
    if let &[last] = rest {
        packed[pairs.len()] = pair(last, 0.0);
    }
}

impl Gemm {
    /// The modulus, if it is small and the block large enough to pay for packing.
    pub(super) fn narrow_modulus(&self, block: &Block) -> Option<Modulus> {
        let pays = block.a.cols.min(block.cols.len()).min(block.rows.len()) >= tuning::LEAST_NARROW_PRODUCT;
        self.modulus.filter(|modulus| pays && !self.transposed && modulus.get() <= MAX_NARROW_MODULUS)
    }

    /// Adds a block's products to C. `tile` gives the sums of packed rows of A times a panel of B.
    ///
    /// # Safety
    /// The shapes must agree, and nothing else may touch the block's part of C.
    #[inline(always)]
    unsafe fn multiply_pairs<const ROWS: usize, const WIDTH: usize>(
        &self,
        block: &Block,
        modulus: Modulus,
        tile: impl Fn(&[[i32; DEPTH / 2]; ROWS], &[[i32; WIDTH]]) -> [[i32; WIDTH]; ROWS],
    ) {
        let a = &block.a;
        let mut buffer = vec![0; DEPTH.min(a.cols).div_ceil(2) * block.cols.len().next_multiple_of(WIDTH) + 16];
        let alignment = buffer.as_ptr().align_offset(64).min(16);
        let panels = buffer[alignment..].as_chunks_mut().0;
        let mut left = [[0; DEPTH / 2]; ROWS];
        for first in (0..a.cols).step_by(DEPTH) {
            let depth = DEPTH.min(a.cols - first);
            pack_right(block, first, depth, panels);
            for top in block.rows.clone().step_by(ROWS) {
                let rows = top..block.rows.end.min(top + ROWS);
                for (i, packed) in rows.clone().zip(&mut left) {
                    pack_left(&a.data[i * a.stride + first..][..depth], packed);
                }
                for (col, panel) in block.cols.clone().step_by(WIDTH).zip(panels.chunks_exact(depth.div_ceil(2))) {
                    let used = WIDTH.min(block.cols.end - col);
                    let start = |i: usize| block.c.wrapping_add(i * block.c_stride + col);
                    for (i, j) in rows.clone().flat_map(|i| (0..=WIDTH).step_by(8).map(move |j| (i, j))) {
                        // SAFETY: a prefetch never faults, whatever the address.
                        unsafe { _mm_prefetch::<_MM_HINT_T0>(start(i).wrapping_add(j).cast()) };
                    }
                    for (i, sums) in rows.clone().zip(&tile(&left, panel)) {
                        // SAFETY: these places are in the block, which is the caller's alone.
                        let c = unsafe { std::slice::from_raw_parts_mut(start(i), used) };
                        let add = |(x, &sum): (&mut f64, &i32)| *x = modulus.reduce(*x + self.sign * f64::from(sum));
                        match c.first_chunk_mut::<WIDTH>() {
                            Some(whole) => whole.iter_mut().zip(sums).for_each(add),
                            None => c.iter_mut().zip(sums).for_each(add),
                        }
                    }
                }
            }
        }
    }
}

/// Defines `multiply_pairs` for one instruction set, with a tile of so many rows and vectors.
macro_rules! narrow_kernel {
    ($name:ident, $features:literal, $vector:ty, $rows:literal x $vectors:literal, $splat:ident, $add_pairs:expr) => {
        impl Gemm {
            /// # Safety
            /// As for `multiply_pairs`, and the processor must have the instruction set.
            #[target_feature(enable = $features)]
            pub(super) unsafe fn $name(&self, block: &Block, modulus: Modulus) {
                const WIDTH: usize = $vectors * size_of::<$vector>() / size_of::<i32>();
                let add_pairs = $add_pairs;
                let tile = |left: &[[i32; DEPTH / 2]; $rows], panel: &[[i32; WIDTH]]| {
                    let mut sums = [[$splat(0); $vectors]; $rows];
                    for (k, &right) in (0..DEPTH / 2).zip(panel) {
                        // SAFETY: both types are plain integers, of the same size.
                        let right = unsafe { std::mem::transmute::<[i32; WIDTH], [$vector; $vectors]>(right) };
                        for (row, left) in sums.iter_mut().zip(left) {
                            row.iter_mut().zip(right).for_each(|(sum, y)| *sum = add_pairs(*sum, $splat(left[k]), y));
                        }
                    }
                    // SAFETY: as above.
                    unsafe { std::mem::transmute::<[[$vector; $vectors]; $rows], [[i32; WIDTH]; $rows]>(sums) }
                };
                // SAFETY: the caller's promises are passed on.
                unsafe { self.multiply_pairs(block, modulus, tile) }
            }
        }
    };
}
narrow_kernel!(multiply_narrow_avx2, "avx2,fma", __m256i, 4 x 2, _mm256_set1_epi32, |sum, x, y| {
    _mm256_add_epi32(sum, _mm256_madd_epi16(x, y))
});
narrow_kernel!(multiply_narrow_avx512, "avx512f,avx512dq,avx512vl,avx512bw", __m512i, 6 x 3, _mm512_set1_epi32, |sum, x, y| {
    _mm512_add_epi32(sum, _mm512_madd_epi16(x, y))
});
narrow_kernel!(multiply_narrow_vnni, "avx512f,avx512dq,avx512vl,avx512bw,avx512vnni", __m512i, 8 x 3, _mm512_set1_epi32, |sum, x, y| {
    _mm512_dpwssd_epi32(sum, x, y)
});
