//! Kernels and solutions, without forming P or Q.
//!
//! The pivots of the sparse phase are solved for directly and the core by `from_group`. The row log then
//! carries the coefficients back to the original rows.

use super::from_group::WithMinor;
use super::partial_diagonal::PartialDiagonal;
use super::shorten::reduced_basis;
use crate::auto::AutoOptions;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix, indices, product};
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
    /// Rows of coefficients on the eliminated matrix's rows, as coefficients on the original ones. Row k counts only
    /// modulo `moduli[k]`, where there is one.
    fn on_original_rows(&self, coefficients: Matrix, moduli: &[Int], control: &Control) -> Result<Matrix> {
        control.phase("transforms", 0);
        self.record
            .rows
            .multiply(Apply::Transpose, coefficients.into_transposed(control)?, moduli, control)?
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
        &[],
        control,
    )
}

/// A system X A = B, once the pivots of the sparse phase have been solved for.
struct SmallerSystem {
    partial: PartialDiagonal,
    /// X's coefficients on the pivots' rows.
    on_pivots: Matrix,
    /// What is left of B, on the core's columns and then on any others where it is not zero.
    vectors: Matrix,
    /// One for each row of B, or none over Z.
    moduli: Vec<Int>,
}

impl SmallerSystem {
    /// `None` if a pivot does not divide its entry of B.
    fn new(partial: PartialDiagonal, vectors: &Matrix, moduli: Vec<Int>, control: &Control) -> Result<Option<Self>> {
        let mut pivots: Vec<&Pivot> = partial.pivots.iter().collect();
        pivots.sort_unstable_by_key(|pivot| pivot.col);
        let by_col = partial.record.cols.multiply(Apply::Direct, vectors.transposed(), &moduli, control)?;
        let (mut on_pivots, mut rest, mut width) = (Vec::new(), Vec::new(), partial.core.cols.len());
        for column in by_col.nonzero_rows() {
            control.checkpoint()?;
            let col = column[0].row;
            if let Ok(at) = pivots.binary_search_by_key(&(col as usize), |pivot| pivot.col) {
                let Pivot { row, value: pivot, .. } = pivots[at];
                if !column.iter().all(|entry| entry.value.is_multiple_of(pivot)) {
                    return Ok(None);
                }
                let quotient = |entry: &Entry| Entry { row: entry.col, col: *row as u32, value: &entry.value / pivot };
                on_pivots.extend(column.iter().map(quotient));
            } else {
                let place = partial.core.cols.binary_search(&col).unwrap_or(width);
                width = width.max(place + 1);
                rest.extend(column.iter().map(|entry| Entry {
                    row: entry.col,
                    col: place as u32,
                    value: entry.value.clone(),
                }));
            }
        }
        let on_pivots = Matrix::assemble(vectors.rows(), partial.rows, on_pivots);
        Ok(Some(Self { partial, on_pivots, vectors: Matrix::assemble(vectors.rows(), width, rest), moduli }))
    }

    /// X, from its coefficients on the core's rows.
    fn complete(self, on_core: Matrix, control: &Control) -> Result<Matrix> {
        let on_core = on_core.scatter_cols(self.partial.rows, &indices(&self.partial.core.rows), control)?;
        self.partial.on_original_rows(self.on_pivots.plus(on_core, control)?, &self.moduli, control)
    }
}

fn both_logs() -> Record {
    Record { rows: Log::new(true), cols: Log::new(true) }
}

/// An X with X A = `vectors`, or `None` if there is none.
pub(crate) fn solve(
    matrix: &Matrix,
    vectors: &Matrix,
    options: &AutoOptions,
    control: &Control,
) -> Result<Option<Matrix>> {
    if vectors.nonzeros().is_empty() {
        return Ok(Some(Matrix::diagonal(vectors.rows(), matrix.rows(), [])));
    }
    let partial = PartialDiagonal::by_elimination(matrix, both_logs(), control)?;
    let Some(system) = SmallerSystem::new(partial, vectors, Vec::new(), control)? else { return Ok(None) };
    let core = &system.partial.core.matrix;
    let on_core = if system.vectors.nonzeros().is_empty() {
        Some(Matrix::diagonal(vectors.rows(), core.rows(), []))
    } else if system.vectors.cols() > core.cols() {
        None
    } else {
        WithMinor::new(core, options, control)?.solve(&system.vectors, control)?
    };
    on_core.map(|on_core| system.complete(on_core, control)).transpose()
}

/// An X and multiples d with X A = d `vectors`, row by row, modulo a number. `solve_rest` gives them for the smaller
/// system that is left beside the unit pivots, whose vectors allow the same multiples.
pub(crate) fn solve_beside_units(
    matrix: &Matrix,
    vectors: &Matrix,
    modulus: &Int,
    solve_rest: impl FnOnce(&Matrix, &Matrix) -> Result<(Matrix, Vec<Int>)>,
    control: &Control,
) -> Result<(Matrix, Vec<Int>)> {
    let partial = PartialDiagonal::by_cheap_units(matrix, both_logs(), control)?;
    let moduli = control.filled(vectors.rows(), modulus.clone())?;
    let mut system = SmallerSystem::new(partial, vectors, moduli, control)?.expect("a unit divides every entry");
    let core = &system.partial.core.matrix;
    let padding = Matrix::diagonal(core.rows(), system.vectors.cols() - core.cols(), []);
    let (on_core, multiples) = solve_rest(&core.clone().beside(padding, control)?, &system.vectors)?;
    let scales = Matrix::diagonal(multiples.len(), multiples.len(), multiples.clone());
    system.on_pivots = product(&scales, &system.on_pivots, control)?;
    Ok((system.complete(on_core, control)?, multiples))
}
