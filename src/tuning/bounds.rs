//! The floating-point bound on a determinant. Any positive values leave it a proved bound.

use super::costs::PRIME_BITS;

/// Random vectors that estimate what each row loses to the shift.
pub const BOUND_PROBES: usize = 16;
/// The shift may have this share in a leading row, and those rows may lose this many bits together.
pub const UNSPOILT_SHARE: f64 = 0.25;
pub const UNSPOILT_BITS: f64 = 5.0;
/// The later rows are projected if more than one row in this many is leading...
pub const LEADING_ROWS_SHARE: usize = 8;
/// ...and at most this many bits too many are likely to remain.
pub const PROJECTED_EXCESS_BITS: f64 = 60.0;
/// A matrix of at least this size is not factored whole first, if its mean pivot is below this many shifts...
pub const LEAST_EARLY_PROJECTION: usize = 600;
pub const SPOILT_PIVOT_SHIFTS: f64 = 40_000.0;
/// ...and the first of this many parts of its rows spans all but this share of its squared norm.
pub const EARLY_LEADING_SHARE: usize = 4;
pub const EARLY_UNSPANNED_SHARE: f64 = 2e-3;
/// The program of a smaller core is no help to its bound.
pub const LEAST_PROGRAM_BOUND: usize = 500;
/// Rows that are projected together.
pub const PROJECTED_BLOCK_ROWS: usize = 768;
/// Bits of a determinant whose primes cost as much as preconditioning, once the first factor is gone.
pub const PRECONDITIONING_BITS: f64 = 100.0;
/// The slack against rounding in the rows, after projection and after preconditioning.
pub const PROJECTION_SLACK: f64 = 4.0;
pub const PRECONDITIONING_SLACK: f64 = 16.0;

/// Floating-point operations, or their like in time, to bound the determinant of a dense core of this size...
pub fn dense_bound_flops(size: usize) -> f64 {
    1.4 * (size as f64).powi(3)
}

/// ...to bound that of a sparse matrix with these numbers of rows and entries...
pub fn sparse_bound_flops(size: usize, terms: usize) -> f64 {
    (size as f64).powi(3) / 3.0 + 20.0 * (terms as f64).powi(2) / size as f64
}

/// ...and to find this many bits of a dense one from primes.
pub fn determinant_flops(size: usize, bits: f64) -> f64 {
    bits / PRIME_BITS * 0.8 * (size as f64).powi(3)
}
