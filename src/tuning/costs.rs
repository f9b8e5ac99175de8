//! Rough models of running time. Only their ratios matter.

use super::{CONDENSED_SPARE_ROWS, PEEL_GROWTH, TALL_CORE_PLACES, TALL_CORE_RATIO};

/// Bits in one slice of a `DigitMatrix`, and in one working prime.
const SLICE_BITS: f64 = 24.0;
pub(super) const PRIME_BITS: f64 = 23.0;
/// Multiply-adds that elimination does in a nanosecond, and bits of a solution that lifting finds in a
/// nanosecond for each entry of the matrix.
const ELIMINATION_SPEED: f64 = 70.0;
const LIFTING_SPEED: f64 = 60.0;
/// Nanoseconds for each entry: to write a core, for each of its slices, and to set up an elimination.
const WRITE_ENTRY: f64 = 4.0;
const WRITE_SLICE: f64 = 3.0;
const ELIMINATION_SETUP: f64 = 8.0;
/// Bits by which a row's length typically exceeds its longest entry.
const ROW_LENGTH_BITS: f64 = 4.0;
/// By how much Hadamard's bound typically overstates a core's determinant, in the logarithm.
const HADAMARD_EXCESS: f64 = 3.0;
/// The dense phase costs this many eliminations where the floating-point bound is tight...
const USUAL_ELIMINATIONS: f64 = 7.0;
/// ...and one more in a core this wide, or two in one half as wide, where the bound costs more than it saves...
const NARROW_BOUND_COLS: f64 = 500.0;
/// ...and otherwise this many, and one for each prime of the determinant.
const ILL_CONDITIONED_ELIMINATIONS: f64 = 6.0;
/// Vectors that a core's program takes at once, and terms that it evaluates in a nanosecond.
const EVALUATION_LANES: usize = 32;
const EVALUATION_SPEED: f64 = 16.0;
/// Once values outgrow a slice, this many bits cost as much as one pass in words.
const BITS_PER_PASS: f64 = 6.0;

/// Nanoseconds for a dense core of full rank with entries of `bits` bits and minors of at most `log_bound`.
pub fn core_cost(rows: usize, cols: usize, bits: f64, log_bound: f64) -> f64 {
    let n = rows.min(cols) as f64;
    let slices = 1.0 + (bits / SLICE_BITS).floor();
    let log_determinant = log_bound.min(n * (bits + ROW_LENGTH_BITS)) / HADAMARD_EXCESS;
    let eliminations = match bits > PEEL_GROWTH {
        true => ILL_CONDITIONED_ELIMINATIONS + log_determinant / PRIME_BITS,
        false => USUAL_ELIMINATIONS + NARROW_BOUND_COLS / n.max(1.0),
    };
    let writing = rows as f64 * cols as f64 * (WRITE_ENTRY + WRITE_SLICE * slices);
    let elimination = n * n * (n / ELIMINATION_SPEED + ELIMINATION_SETUP + slices);
    let lifting = log_determinant / LIFTING_SPEED * n * n * (1.0 + slices);
    writing + eliminations * elimination + lifting
}

/// Nanoseconds to evaluate `width` columns of a program with `terms` terms and values of `bits` bits.
pub fn evaluation_cost(terms: usize, width: usize, bits: f64) -> f64 {
    let passes = if bits < SLICE_BITS { 1.0 } else { bits / BITS_PER_PASS };
    (terms * width.next_multiple_of(EVALUATION_LANES)) as f64 / EVALUATION_SPEED * passes
}

/// Whether a core of low rank has so few rows that writing them out beats a pass through its `terms` for each column.
pub fn few_rows_pay((rows, cols): (usize, usize), terms: usize) -> bool {
    rows < cols / 2 && rows as f64 * (WRITE_ENTRY + ELIMINATION_SETUP) < (terms + cols) as f64 / EVALUATION_SPEED
}

/// Word operations that an attempt over Z may spend on each update of an entry of this length.
pub fn long_update_work(bits: u64) -> usize {
    2 + bits as usize / 16
}

/// Word operations in an elimination modulo a prime, of a matrix of this many digits and this rank.
pub fn elimination_work(digits: usize, rank: usize) -> usize {
    digits * (8 + rank / 24)
}

/// How often lifting should try to reconstruct while its `length` digits double. A try is quadratic in
/// the length, and each step past the needed length wastes `step_work`.
pub fn tries_per_doubling(step_work: usize, length: usize) -> usize {
    (step_work / (3 * length + 2000)).isqrt().clamp(2, 32)
}

/// Whether to multiply out `terms` long terms of a right-hand side rather than lift them through a
/// matrix of this size. Both sides are about nanoseconds an entry.
pub fn estimate_pays(terms: usize, bits: u64, size: usize, matrix_bits: u64) -> bool {
    let limbs = bits as f64 / 64.0;
    let digits = bits as f64 / 23.0;
    let slices = 1.0 + (matrix_bits / 24) as f64;
    terms as f64 * (50.0 + limbs * limbs.min(100.0)) < digits * (size as f64 / 7.0 + 10.0) * slices / 1.5
}

/// Nanoseconds for a product of two numbers of this length.
pub(super) fn product_cost(bits: f64) -> f64 {
    let limbs = bits / 64.0;
    30.0 + (1.5 * limbs.powf(1.65)).min(40.0 * limbs * (2.0 + limbs).log2())
}

/// Whether a product of this shape is quicker by digits, given each factor's nonzeros and digits an entry.
pub fn digit_product_pays(shape: [usize; 3], nonzeros: [usize; 2], lengths: [usize; 2]) -> bool {
    let ([rows, inner, cols], lengths) = (shape.map(|side| side as f64), lengths.map(|length| length as f64));
    let (shorter, longer) = (lengths[0].min(lengths[1]), lengths[0].max(lengths[1]));
    let by_digits = 2000.0
        + inner * (rows * lengths[0] + cols * lengths[1])
        + rows * cols * (8.0 + shorter * longer * (1.5 + 0.05 * inner));
    let long_term = longer / shorter * (product_cost(SLICE_BITS * shorter) - 30.0) + 20.0;
    let term = if shorter + longer <= 3.0 { 1.0 } else { long_term };
    by_digits < 100.0 * rows + nonzeros[0] as f64 * (10.0 + nonzeros[1] as f64 / inner * term)
}

/// Nanoseconds to update an entry of this many words in an elimination over the rationals.
pub fn update_cost(words: u32) -> u64 {
    let words = u64::from(words);
    150 + 16 * words * words.isqrt()
}

/// Nanoseconds for a dense elimination modulo a number of this length.
pub fn composite_cost(rows: usize, rank: usize, bits: u64) -> f64 {
    let each = if bits < 64 { 2.0 } else { product_cost(bits as f64) };
    (rank * rank) as f64 * (rows as f64 / 2.0 - rank as f64 / 6.0) * each
}

/// Nanoseconds for this many bits of the determinant of a matrix with this size and this many digits.
pub fn determinant_cost(size: usize, digits: usize, bits: f64) -> f64 {
    bits / PRIME_BITS * ((size as f64).powi(3) / 45.0 + digits as f64 / 3.0)
}

/// Nanoseconds to add `count` samples to as many, with denominators of this length.
pub fn sampling_cost(size: usize, digits: usize, count: usize, bits: u64) -> f64 {
    let lifting = 2.0 * bits as f64 / PRIME_BITS * (size * size + digits) as f64 / 12.0;
    let each = if bits < 32 { 5.0 } else { product_cost(bits as f64) };
    count as f64 * (lifting + (size * count) as f64 * 10.0 * each)
}

/// The rows that a tall scaled core of this width starts with.
pub fn scaled_core_rows(width: usize) -> usize {
    width + width / 16 + CONDENSED_SPARE_ROWS
}

/// Nanoseconds for a scaled core of this shape, from `terms` terms with values of `bits` bits.
pub fn scaled_core_cost(terms: usize, (rows, cols): (usize, usize), bits: f64, log_bound: f64) -> f64 {
    let width = rows.min(cols);
    let height = rows.max(cols).min(2 * scaled_core_rows(width));
    let evaluation = terms as f64 * (300.0 + (width + 2) as f64 * (15.0 + bits / 180.0));
    let writing = (height * width) as f64 * (100.0 + bits / 8.0);
    evaluation + writing + core_cost(height, width, bits, log_bound)
}

/// Whether a core of this shape is better left unwritten but for a few rows.
pub fn is_tall(rows: usize, cols: usize) -> bool {
    rows >= TALL_CORE_RATIO * (cols + CONDENSED_SPARE_ROWS) && rows.saturating_mul(cols) >= TALL_CORE_PLACES
}

/// Nanoseconds for the eliminations at the primes of the pivots of a scaled core of this width, if this share of
/// the `terms` entries is not a unit and has up to `bits` bits. A narrow core's minors keep few of those primes.
pub fn pivot_primes_cost(terms: usize, width: usize, bits: u64, share: f64) -> f64 {
    let primes = ((bits as f64).exp2() / bits as f64).min(share * terms as f64 / 4.0);
    if width < 32 { 0.0 } else { primes * (300.0 * terms as f64 + (width as f64).powi(3) / 10.0) }
}

/// Nanoseconds for the group of a triangular matrix whose pivots have `bits` bits in all, with the images in so many
/// `free` factors. Its pivots share some small primes, and other primes with so many bits in all.
pub fn triangle_cost(terms: usize, (small_primes, other_bits): (usize, u64), free: usize, bits: u64) -> f64 {
    let eliminations = small_primes as f64 + other_bits as f64 / 16.0;
    terms as f64 * (100.0 * eliminations + free as f64 * (15.0 + bits as f64 / 180.0))
}

/// Nanoseconds for the balanced elimination of a band matrix with these numbers of entries and lines, and
/// about `fill` entries in a factor.
pub fn balanced_cost(entries: usize, lines: usize, fill: usize, log_bound: f64) -> f64 {
    let reach = (entries as f64 / 2.0).max(fill as f64 / 4.0) / lines as f64;
    entries as f64 * reach * 500.0 + 100.0 * reach.powi(3) * product_cost(log_bound)
}

/// Nanoseconds for the group of a square matrix through sparse factors of its Gram matrix, which have `fill` entries.
pub fn gram_cost(lines: usize, entries: usize, fill: usize, log_bound: f64) -> f64 {
    let [lines, entries, fill] = [lines, entries, fill].map(|count| count as f64);
    let factors = 500.0 * entries + fill * (60.0 + 2.0 * fill / lines);
    factors + log_bound / PRIME_BITS * (10.0 * lines + 0.5 * (entries + fill)) + 0.1 * log_bound * log_bound
}
