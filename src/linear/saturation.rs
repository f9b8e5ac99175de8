//! The saturation of a lattice, in Hermite form. Only the rational row space counts, which several routes exploit.

use super::hermite::{hermite_basis, hermite_kernel, reduce_echelon_form};
use super::independent::{independent_rows, working_primes};
use super::lattices::{coordinates_on_pivots, least_rank};
use super::{group, has_few_units, is_sparse, others, rank};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::modular::DigitMatrix;
use crate::tuning;

/// All integer vectors that have a nonzero multiple in the lattice.
pub(crate) fn saturation(matrix: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    let (rows, cols) = (matrix.rows(), matrix.cols());
    if matrix.nonzeros().len() <= rows {
        return by_columns(matrix, seed, control);
    }
    let has_units = is_sparse(matrix) && !has_few_units(matrix);
    if rows + tuning::MOST_SATURATING_EQUATIONS < cols {
        return if has_units { by_hermite_form(matrix, seed, control) } else { by_columns(matrix, seed, control) };
    }
    if !is_sparse(matrix) && tuning::has_surplus_rows(rows, cols) {
        let basis = rational_basis(matrix, seed, control)?;
        return if basis.rows() == cols { Ok(Matrix::identity(cols)) } else { saturation(&basis, seed, control) };
    }
    let equations = cols - least_rank(matrix, seed, control)?;
    if equations == 0 {
        Ok(Matrix::identity(cols))
    } else if has_units && tuning::are_many_equations(equations, cols) {
        by_hermite_form(matrix, seed, control)
    } else if (is_sparse(matrix) && rows >= cols) || equations <= tuning::MOST_SATURATING_EQUATIONS {
        // The vectors sought are those that vanish in the group's free part.
        hermite_kernel(&group::free_images(matrix, seed, control)?, seed, control)
    } else {
        by_columns(matrix, seed, control)
    }
}

/// Of a Hermite form, only the rows with pivots above 1 can lack anything, and those are usually few.
pub(super) fn by_hermite_form(matrix: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    let form = hermite_basis(matrix, seed, control)?;
    let lacking = form.nonzero_rows().filter(|row| !row[0].value.is_unit());
    let lacking = Vec::from_iter(lacking.map(|row| row[0].row as usize));
    if lacking.is_empty() {
        return Ok(form);
    }
    if lacking.len() * tuning::LACKING_ROW_SHARE > form.rows() {
        drop(form);
        return by_columns(matrix, seed, control);
    }
    let saturated = by_columns(&form.selected_rows(&lacking, control)?, seed, control)?;
    reduce_echelon_form(form.selected_rows(&others(&lacking, form.rows()), control)?.stacked(saturated), control)
}

/// Some rows of a dense matrix that are a basis of its rational row space. The first few usually hold one.
fn rational_basis(matrix: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    let rank = rank(matrix, seed, control)?;
    let mut count = rank + tuning::SPANNING_SPARE_ROWS;
    working_primes(seed).until_lucky(matrix, |primes| {
        let first = matrix.block(0..count.min(matrix.rows()), 0..matrix.cols(), control)?;
        count = matrix.rows();
        let rows =
            independent_rows(&DigitMatrix::from_matrix(&first, control)?, 0..first.rows(), primes.draw()?, control)?;
        (rows.len() == rank).then(|| first.selected_rows(&rows, control)).transpose()
    })
}

/// With T a basis of the lattice of the columns, the transpose of the matrix is W T. The rows of W generate
/// Z^r, so its columns generate a saturated lattice, and they span the same space as the matrix's rows.
fn by_columns(matrix: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    let columns = matrix.transposed_within(control)?;
    let basis = hermite_basis(&columns, seed, control)?;
    if basis.rows() == matrix.cols() {
        return Ok(Matrix::identity(matrix.cols()));
    }
    hermite_basis(&coordinates_on_pivots(&columns, &basis, control)?.into_transposed(control)?, seed, control)
}
