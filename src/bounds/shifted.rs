//! Cholesky factors of Gram matrices, shifted so far that rounding cannot make them too small.
//!
//! The errors are bounded by the standard model of rounding, and docs/proofs.md ("The Cholesky bound") derives
//! every constant below.

use std::ops::Range;

use super::triangular::log_cholesky_determinant;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Dense;
use crate::modular::{DEPTH, Gemm, View, ViewMut, rows};
use crate::simd::Isa;
use crate::tuning;

/// The first shift over g F, where g is `rounding(n)` and F the squared Frobenius norm. Conversion, product and
/// factorisation err by at most g F, g F and 1.01 g F, which leaves R^t R >= B B^t + g F I.
const FIRST_SHIFT: f64 = 4.1;
/// The second, whose matrix needs no conversion and no eigenvalue to spare.
const SECOND_SHIFT: f64 = 2.1;
/// The shift of a Gram matrix that is exact, where only the factorisation errs.
const EXACT_SHIFT: f64 = 1.1;
/// Covers the terms of higher order in the error of a substitution or a product.
pub(super) const DRIFT_FACTOR: f64 = 1.1;
/// Covers the rounding of a sum of squares.
const SUM_ALLOWANCE: f64 = 1.0 + 1e-6;

/// Bounds the relative error of any term in any sum here. A term is rounded `DEPTH` times within a
/// product's block, once for each later block and level of recursion, and a few times at the base.
pub(super) fn rounding(n: usize) -> f64 {
    (DEPTH.min(n) + n / DEPTH + 64) as f64 * f64::EPSILON / 2.0
}

/// Whether the first shift would spoil the factor for n rows of unit length, with this log2 of their determinant.
pub(super) fn drowns_in_shift(log_determinant: f64, n: usize) -> bool {
    let mean_pivot = (2.0 * log_determinant / n as f64).exp2();
    let shift = FIRST_SHIFT * rounding(n) * n as f64;
    mean_pivot < tuning::SPOILT_PIVOT_SHIFTS * shift
}

/// An upper bound on the squared Frobenius norm of these rows.
pub(super) fn squared_norm(matrix: &Dense<f64>, range: Range<usize>) -> f64 {
    range.map(|i| rows::sum_of_squares(Isa::best(), matrix.row(i))).sum::<f64>() * SUM_ALLOWANCE
}

/// The computed factor R of M M^t + `shift` I, in the upper triangle. If M is only the leading rows of a matrix, R goes
/// on to the right as the factor of the whole matrix would.
pub(super) struct ShiftedFactor {
    pub factor: Dense<f64>,
    pub shift: f64,
    /// An upper bound on M's squared Frobenius norm.
    pub norm: f64,
    /// log2 det R.
    pub log_determinant: f64,
}

/// The first rows of the upper triangle of a matrix times its transpose.
fn gram_of(matrix: &Dense<f64>, count: usize, control: &Control) -> Result<Dense<f64>> {
    let mut gram = Dense::sums(count, matrix.rows(), control)?;
    let leading = View::new(&matrix.data()[..count * matrix.cols()], matrix.cols(), 0..matrix.cols());
    Gemm::add().transposed().upper().run(ViewMut::of(&mut gram), leading, View::of(matrix), control)?;
    Ok(gram)
}

impl ShiftedFactor {
    /// For the first rows of a matrix whose entries were rounded as they were converted. `None` if a pivot is not
    /// positive.
    pub fn of_rows(matrix: &Dense<f64>, count: usize, control: &Control) -> Result<Option<Self>> {
        let norm = squared_norm(matrix, 0..count);
        Self::new(gram_of(matrix, count, control)?, FIRST_SHIFT * rounding(matrix.cols()) * norm, norm, control)
    }

    /// The same, given those rows of a square matrix times its transpose.
    pub fn of_gram(gram: Dense<f64>, control: &Control) -> Result<Option<Self>> {
        Self::of_gram_shifted(gram, FIRST_SHIFT, control)
    }

    /// For a whole Gram matrix without any rounding. R^t R is at least that matrix, with no eigenvalue to spare.
    pub fn of_exact_gram(gram: Dense<f64>, control: &Control) -> Result<Option<Self>> {
        Self::of_gram_shifted(gram, EXACT_SHIFT, control)
    }

    fn of_gram_shifted(gram: Dense<f64>, multiple: f64, control: &Control) -> Result<Option<Self>> {
        let norm = (0..gram.rows()).map(|i| gram[(i, i)]).sum::<f64>() * SUM_ALLOWANCE;
        let shift = multiple * rounding(gram.cols()) * norm;
        Self::new(gram, shift, norm, control)
    }

    fn new(mut factor: Dense<f64>, shift: f64, norm: f64, control: &Control) -> Result<Option<Self>> {
        (0..factor.rows()).for_each(|i| factor[(i, i)] += shift);
        let log_determinant = log_cholesky_determinant(&mut factor, control)?;
        Ok(log_determinant.map(|log_determinant| Self { factor, shift, norm, log_determinant }))
    }
}

/// Bounds log2 of the volume that the rows of Z + E span, for any E of 2-norm below `drift`; infinite if a pivot is
/// not positive. Any positive `slack` is valid. It adds under 0.73 `slack` bits, and lessens the drift's share.
pub(super) fn log_volume_near(matrix: &Dense<f64>, drift: f64, slack: f64, control: &Control) -> Result<f64> {
    // For any t > 0, (Z + E) (Z + E)^t <= (1 + t) (Z Z^t + drift^2 / t I).
    let count = matrix.rows() as f64;
    let t = slack / count;
    let norm = squared_norm(matrix, 0..matrix.rows());
    let shift = drift * drift / t + SECOND_SHIFT * rounding(matrix.cols()) * norm;
    let factored = ShiftedFactor::new(gram_of(matrix, matrix.rows(), control)?, shift, norm, control)?;
    Ok(factored.map_or(f64::INFINITY, |factored| factored.log_determinant + (1.0 + t).log2() * count / 2.0))
}
