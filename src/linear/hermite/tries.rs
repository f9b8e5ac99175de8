//! When plain elimination is tried, and with what budget.

use super::sparse_echelon::{Budget, Way};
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
    elimination::attempt(matrix, &[Way::ByColumns], short_budget(matrix), control)
}

/// A try for a sparse matrix of about this rank, whose free columns would be dear.
pub(super) fn long_elimination(matrix: &Matrix, rank: usize, control: &Control) -> Result<Option<Matrix>> {
    let work = tuning::long_elimination_work(rank, matrix.cols() - rank);
    if work <= 2 * short_budget(matrix).work {
        return Ok(None);
    }
    elimination::attempt(matrix, Way::BOTH, Budget::new(matrix, work), control)
}

/// A try for a sparse matrix with a unit in most rows beside longer entries, as the relations of modular symbols have.
/// A few products of those would end the other tries, though the entries may then stop growing.
pub(super) fn growing_elimination(matrix: &Matrix, control: &Control) -> Result<Option<Matrix>> {
    match tuning::growing_elimination_budget(matrix.nonzeros().len(), matrix.bits()) {
        Some((work, growth)) if 4 * rows_with_units(matrix) >= 3 * matrix.rows() => {
            elimination::attempt(matrix, &[Way::FirstUnits], Budget { work, growth }, control)
        }
        _ => Ok(None),
    }
}
