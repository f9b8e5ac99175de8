//! Any basis of a kernel, by the shortest route for its size. `hermite` has the canonical one.

use super::hermite::short_kernel_attempt;
use super::independent::rank_modulo_prime;
use super::useful_cols::UsefulCols;
use super::{group, is_sparse, may_have_small_kernel, others, rank};
use crate::auto::{self, AutoOptions};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Entry, Matrix};
use crate::tuning;

/// A basis of the x with x A = 0.
pub(crate) fn kernel(matrix: &Matrix, options: &AutoOptions, control: &Control) -> Result<Matrix> {
    let (rows, seed) = (matrix.rows(), options.seed);
    if may_have_small_kernel(matrix) {
        let nullity = rows - rank(matrix, seed, control)?;
        let nonzero = Vec::from_iter(matrix.nonzero_rows().map(|row| row[0].row as usize));
        if nullity + nonzero.len() == rows {
            control.reserve(rows.saturating_mul(2 * size_of::<Entry>()))?;
            return Matrix::identity(nullity).scatter_cols(rows, &others(&nonzero, rows), control);
        }
        // The group's route keeps a matrix sparse for far longer, but its kernel vectors are not reduced.
        if nullity <= tuning::MOST_KERNEL_IMAGES && !options.small {
            return kernel_from_group(matrix, seed, control);
        }
    } else if !is_sparse(matrix) && rows <= matrix.cols() + 1 && matrix.cols() <= matrix.nonzeros().len() {
        // A single vector needs no reduction.
        match rows - rank_modulo_prime(matrix, seed, control)? {
            0 => return Ok(Matrix::diagonal(0, rows, [])),
            1 => return kernel_from_group(matrix, seed, control),
            _ => {}
        }
    }
    if options.small {
        return auto::kernel(matrix, options, control);
    }
    // The cycles of a graph or a boundary map come sooner so, and are usually shorter.
    if is_sparse(matrix)
        && rows.max(matrix.cols()) <= matrix.nonzeros().len()
        && let Some(basis) = short_kernel_attempt(matrix, control)?
    {
        return Ok(basis);
    }
    by_useful_cols(matrix, options, control)
}

/// Columns that span all have the same kernel, and fill in far less.
pub(super) fn by_useful_cols(matrix: &Matrix, options: &AutoOptions, control: &Control) -> Result<Matrix> {
    match UsefulCols::new(matrix, options.seed, control)? {
        Some(cols) if cols.span_all(matrix, options.seed, control)? => auto::kernel(&cols.matrix, options, control),
        _ => auto::kernel(matrix, options, control),
    }
}

/// The free images of the transpose's group.
pub(super) fn kernel_from_group(matrix: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    group::free_images(&matrix.transposed_within(control)?, seed, control)?.into_transposed(control)
}
