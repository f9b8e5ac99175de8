//! Kernels and solutions, without forming P or Q.
//!
//! The pivots of the sparse phase are solved for directly and the core by `from_group`. The row log then
//! carries the coefficients back to the original rows.

use super::from_group::WithMinor;
use super::partial_diagonal::{PartialDiagonal, indices};
use super::shorten::reduced_basis;
use crate::auto::AutoOptions;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix, others, product};
use crate::oplog::{Apply, Log, Pivot, Record, Unimodular};

/// A basis of the x with x A = 0, reduced if the options ask for small entries.
pub(crate) fn kernel(matrix: &Matrix, options: &AutoOptions, control: &Control) -> Result<Matrix> {
    let basis = kernel_basis(matrix, options, control)?;
    if options.small { reduced_basis(basis, control) } else { Ok(basis) }
}

/// An x with x A = b, shortened by the kernel if the options ask for small entries.
pub(crate) fn solve_one(
    matrix: &Matrix,
    b: &[Int],
    options: &AutoOptions,
    control: &Control,
) -> Result<Option<Vec<Int>>> {
    let Some(mut x) = solve(matrix, &Matrix::from_rows(&[b])?, options, control)? else { return Ok(None) };
    if options.small {
        let mut rows = Unimodular { matrix: Some(x.stacked(kernel_basis(matrix, options, control)?)), inverse: None };
        rows.shorten(1, control)?;
        x = rows.matrix.expect("reduction keeps the matrix").selected_rows(&[0], control)?;
    }
    let mut solution = control.filled(matrix.rows(), Int::ZERO)?;
    x.into_nonzeros().into_iter().for_each(|entry| solution[entry.col as usize] = entry.value);
    Ok(Some(solution))
}

impl PartialDiagonal {
    /// Rows of coefficients on the eliminated matrix's rows, as coefficients on the original ones.
    fn on_original_rows(&self, coefficients: Matrix, control: &Control) -> Result<Matrix> {
        control.phase("transforms", 0);
        self.record
            .rows
            .multiply(Apply::Transpose, coefficients.into_transposed(control)?, &[], control)?
            .into_transposed(control)
    }
}

fn kernel_basis(matrix: &Matrix, options: &AutoOptions, control: &Control) -> Result<Matrix> {
    let partial =
        PartialDiagonal::by_elimination(matrix, Record { rows: Log::new(true), cols: Log::new(false) }, control)?;
    let core_rows = indices(&partial.core.rows);
    let of_core = WithMinor::new(&partial.core.matrix, options, control)?.kernel(control)?.scatter_cols(
        partial.rows,
        &core_rows,
        control,
    )?;
    let mut is_zero = control.filled(partial.rows, true)?;
    partial.pivots.iter().map(|pivot| pivot.row).chain(core_rows).for_each(|row| is_zero[row] = false);
    control.reserve(partial.rows.saturating_mul(2 * size_of::<Entry>()))?;
    let zero_rows: Vec<usize> = (0..partial.rows).filter(|&row| is_zero[row]).collect();
    partial.on_original_rows(
        of_core.stacked(Matrix::identity(zero_rows.len()).scatter_cols(partial.rows, &zero_rows, control)?),
        control,
    )
}

/// An X with X A = `vectors`, or `None` if there is none.
pub(crate) fn solve(
    matrix: &Matrix,
    vectors: &Matrix,
    options: &AutoOptions,
    control: &Control,
) -> Result<Option<Matrix>> {
    let partial =
        PartialDiagonal::by_elimination(matrix, Record { rows: Log::new(true), cols: Log::new(true) }, control)?;
    let mut pivots: Vec<&Pivot> = partial.pivots.iter().collect();
    pivots.sort_unstable_by_key(|pivot| pivot.col);
    let count = vectors.rows();
    let mut on_pivots = Vec::new();
    let mut in_core = Vec::new();
    let transformed = partial.record.cols.multiply(Apply::Direct, vectors.transposed(), &[], control)?;
    for Entry { row: col, col: row, value } in transformed.into_nonzeros() {
        let pivot = pivots.binary_search_by_key(&(col as usize), |pivot| pivot.col).map(|at| pivots[at]);
        match (pivot, partial.core.cols.binary_search(&col)) {
            (Ok(pivot), _) if value.is_multiple_of(&pivot.value) => {
                on_pivots.push(Entry { row, col: pivot.row as u32, value: value.div_trunc(&pivot.value) });
            }
            (_, Ok(at)) => in_core.push(Entry { row, col: at as u32, value }),
            _ => return Ok(None),
        }
    }
    let mut coefficients = Matrix::assemble(count, partial.rows, on_pivots);
    if !in_core.is_empty() {
        let in_core = Matrix::assemble(count, partial.core.cols.len(), in_core);
        let core = WithMinor::new(&partial.core.matrix, options, control)?;
        let Some(on_core) = core.solve(&in_core, control)? else { return Ok(None) };
        coefficients =
            coefficients.plus(on_core.scatter_cols(partial.rows, &indices(&partial.core.rows), control)?, control)?;
    }
    partial.on_original_rows(coefficients, control).map(Some)
}

/// An X and multiples d with X A = d `vectors`, row by row, over any ring. `solve_rest` gives them for the smaller
/// system that is left beside the unit pivots, whose vectors allow the same multiples.
pub(crate) fn solve_beside_units(
    matrix: &Matrix,
    vectors: &Matrix,
    solve_rest: impl FnOnce(&Matrix, &Matrix) -> Result<(Matrix, Vec<Int>)>,
    control: &Control,
) -> Result<(Matrix, Vec<Int>)> {
    let partial =
        PartialDiagonal::by_cheap_units(matrix, Record { rows: Log::new(true), cols: Log::new(true) }, control)?;
    let by_col = partial.record.cols.multiply(Apply::Direct, vectors.transposed(), &[], control)?;
    control.reserve(matrix.cols().saturating_mul(2 * size_of::<usize>()))?;
    let free = others(&Vec::from_iter(partial.pivots.iter().map(|pivot| pivot.col)), matrix.cols());
    let places = Vec::from_iter(partial.core.cols.iter().map(|&col| free.partition_point(|&at| at < col as usize)));
    let rest = partial.core.matrix.clone().scatter_cols(free.len(), &places, control)?;
    let (on_core, multiples) = solve_rest(&rest, &by_col.selected_rows(&free, control)?.into_transposed(control)?)?;

    // A unit is its own inverse.
    let inverse = |pivot: &Pivot| Entry { row: pivot.row as u32, col: pivot.col as u32, value: pivot.value.clone() };
    let inverses = Matrix::assemble(matrix.rows(), matrix.cols(), partial.pivots.iter().map(inverse).collect());
    let on_pivots = product(&inverses, &by_col.map_values(control, |k, value| value * &multiples[k])?, control)?;
    let on_core = on_core.scatter_cols(matrix.rows(), &indices(&partial.core.rows), control)?;
    let coefficients = on_pivots.into_transposed(control)?.plus(on_core, control)?;
    Ok((partial.on_original_rows(coefficients, control)?, multiples))
}
