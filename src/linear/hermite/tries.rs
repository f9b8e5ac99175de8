//! When plain elimination is tried, and with what budget.

use super::budget::Budget;
use super::sparse_echelon::Way;
use super::{elimination, leading_cols};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::linear::{is_sparse, rows_with_units};
use crate::matrix::Matrix;
use crate::tuning;

pub(super) fn short_budget(matrix: &Matrix) -> Budget {
    let places = matrix.rows().saturating_mul(matrix.cols());
    Budget::new(matrix, tuning::short_elimination_work(matrix.nonzeros().len(), places))
}

/// A try that is cheap beside the other routes. Long rows, or very many, get the sparse one only if they are close to
/// an echelon form.
pub(super) fn short_elimination(matrix: &Matrix, control: &Control) -> Result<Option<Matrix>> {
    let nonzeros = matrix.nonzeros().len();
    let distinct_leading_cols = || {
        let mut is_leading = control.filled(matrix.cols(), false)?;
        Ok::<_, Error>(leading_cols(matrix).filter(|&col| !std::mem::replace(&mut is_leading[col], true)).count())
    };
    let has_long_rows =
        nonzeros > tuning::HERMITE_TRY_SMALL_NONZEROS.max(tuning::HERMITE_TRY_ROW_LENGTH * matrix.rows());
    if has_long_rows && 2 * distinct_leading_cols()? < matrix.nonzero_rows().count() {
        return if is_sparse(matrix) { Ok(None) } else { elimination::dense_attempt(matrix, control) };
    }
    let is_tall = is_sparse(matrix) && tuning::is_too_tall_to_try(matrix.rows(), matrix.cols());
    if is_tall && matrix.cols() - distinct_leading_cols()? > matrix.cols() / tuning::TALL_TRY_GAP_SHARE {
        return Ok(None);
    }
    elimination::attempt(matrix, Way::ByColumns, short_budget(matrix), control)
}

/// A try for a sparse matrix of this rank, whose free columns would be dear.
pub(super) fn long_elimination(matrix: &Matrix, rank: usize, seed: u64, control: &Control) -> Result<Option<Matrix>> {
    let work = tuning::long_elimination_work(rank, matrix.cols() - rank);
    // Little is gained by repeating the try of a wide matrix with a slightly larger budget.
    let tried = 2 * tuning::wide_elimination_work(matrix.nonzeros().len(), matrix.rows(), matrix.cols());
    if work <= tried.max(short_budget(matrix).work) {
        return Ok(None);
    }
    elimination::attempt_by_units(matrix, rank, Budget::with_long_growth(work), seed, control)
}

/// A try for a sparse matrix whose entries are likely to pass the usual limit, and then to stop growing. That happens if it
/// is wide, like a band with rows missing, or has a unit in most rows beside longer entries, like modular symbols.
pub(super) fn growing_elimination(matrix: &Matrix, seed: u64, control: &Control) -> Result<Option<Matrix>> {
    let (rows, nonzeros) = (matrix.rows(), matrix.nonzeros().len());
    let if_wide = tuning::wide_elimination_work(nonzeros, rows, matrix.cols());
    let budget = match tuning::growing_elimination_budget(nonzeros, matrix.bits()) {
        Some((work, growth)) if work > if_wide && 4 * rows_with_units(matrix) >= 3 * rows => Budget { work, growth },
        _ if if_wide > 0 => Budget::with_long_growth(if_wide),
        _ => return Ok(None),
    };
    // The values of unit pivots are as long as the matrix is wide, and pay only where many rows use them.
    if 2 * rows <= matrix.cols() {
        return elimination::attempt(matrix, Way::FirstUnits, budget, control);
    }
    elimination::attempt_by_units(matrix, rows, budget, seed, control)
}
