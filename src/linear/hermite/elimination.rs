//! Attempts at the Hermite form by elimination over Z, and at the Howell form over Z/N, given up once they go badly.
//!
//! 1. `sparse_echelon` or `dense_echelon` finds an echelon form, within a budget of work and a limit on growth.
//! 2. From the bottom up, a few rows at a time, each row is reduced by those below it.
//!
//! It suits tiny matrices, graphs, boundary maps, and whatever is close to an echelon form.

use super::sparse_echelon::{Budget, Way};
use super::tries::short_budget;
use super::{dense_echelon, indices, sparse_echelon};
use crate::control::{Control, Pool};
use crate::error::Result;
use crate::int::Int;
use crate::linear::triangular::{Dividend, Divisor};
use crate::matrix::{Entry, Line, Matrix};
use crate::modular::without_modulus_rows;
use crate::tuning;

/// The nonzero rows of the Hermite form, unless phase 1 is past the budget.
pub(super) fn attempt(matrix: &Matrix, ways: &[Way], budget: Budget, control: &Control) -> Result<Option<Matrix>> {
    control.phase("hermite", 0);
    sparse_echelon::attempt(matrix, None, ways, budget, control)?.map(|rows| reduced(rows, control)).transpose()
}

/// The Hermite basis of the x with x A = 0, or their Howell form modulo N, unless the work is out of proportion to its size.
pub(in crate::linear) fn kernel_attempt(
    matrix: &Matrix,
    modulus: Option<&Int>,
    control: &Control,
) -> Result<Option<Matrix>> {
    control.phase("kernel", 0);
    sparse_echelon::kernel_attempt(matrix, modulus, usize::MAX, control)?
        .map(|rows| normal_form(rows, modulus, control))
        .transpose()
}

/// The same over Z, unless its vectors are long or have many terms. Another basis is then likely quicker and shorter.
pub(in crate::linear) fn short_kernel_attempt(matrix: &Matrix, control: &Control) -> Result<Option<Matrix>> {
    control.phase("kernel", 0);
    let rows = sparse_echelon::kernel_attempt(matrix, None, tuning::SHORT_KERNEL_TERMS, control)?;
    let basis = rows.map(|rows| reduced(rows, control)).transpose()?;
    Ok(basis.filter(|basis| basis.bits() <= matrix.bits() + tuning::LONG_KERNEL_GROWTH_BITS))
}

/// The nonzero rows of the Howell form, unless phase 1 would take more than `budget`.
pub(in crate::linear) fn howell_attempt(
    matrix: &Matrix,
    modulus: &Int,
    budget: usize,
    control: &Control,
) -> Result<Option<Matrix>> {
    control.phase("howell", 0);
    let rows = sparse_echelon::attempt(matrix, Some(modulus), Way::BOTH, Budget::new(matrix, budget), control)?;
    rows.map(|rows| normal_form(rows, Some(modulus), control)).transpose()
}

/// The Hermite form of an echelon form, or modulo N its Howell form.
fn normal_form(rows: Vec<Line>, modulus: Option<&Int>, control: &Control) -> Result<Matrix> {
    let form = reduced(rows, control)?;
    match modulus {
        Some(modulus) => without_modulus_rows(form, modulus, control),
        None => Ok(form),
    }
}

/// The Hermite form of a dense matrix, which has a budget of its own.
pub(super) fn dense_attempt(matrix: &Matrix, control: &Control) -> Result<Option<Matrix>> {
    control.phase("hermite", matrix.cols());
    dense_echelon::attempt(matrix, control)?.map(|rows| reduced(rows, control)).transpose()
}

/// The outcome of phase 1, for callers that need less than the whole Hermite form.
pub(in crate::linear) struct EchelonForm {
    /// For each nonzero column of the matrix, the row that leads there. Their columns are numbered in the same way.
    rows: Vec<Line>,
    nonzero_cols: Vec<usize>,
    cols: usize,
}

impl EchelonForm {
    /// `None` unless a short elimination gets there.
    pub fn attempt(matrix: &Matrix, control: &Control) -> Result<Option<Self>> {
        let occupied = matrix.without_zero_lines();
        control.phase("hermite", 0);
        let rows = sparse_echelon::attempt(
            &occupied.matrix,
            None,
            &[Way::ByColumns],
            short_budget(&occupied.matrix),
            control,
        )?;
        Ok(rows.map(|rows| Self { rows, nonzero_cols: indices(&occupied.cols), cols: matrix.cols() }))
    }

    /// The columns and values of the Hermite form's pivots.
    pub fn pivots(&self) -> Vec<(usize, Int)> {
        let leading = self.rows.iter().filter_map(|row| row.first());
        leading.map(|(col, value)| (self.nonzero_cols[*col as usize], value.abs())).collect()
    }

    /// The rows of the Hermite form that are zero before column `first`.
    pub fn into_rows_from(mut self, first: usize, control: &Control) -> Result<Matrix> {
        self.rows[..self.nonzero_cols.partition_point(|&col| col < first)].fill(Line::new());
        reduced(self.rows, control)?.scatter_cols(self.cols, &self.nonzero_cols, control)
    }
}

/// Phase 2. Rows are reduced side by side once that is dear. They then meet one another unreduced, which gives the
/// same remainders, since those are unique.
fn reduced(mut rows: Vec<Line>, control: &Control) -> Result<Matrix> {
    let cols = rows.len();
    for row in rows.iter_mut().filter(|row| row.first().is_some_and(|lead| lead.1.is_negative())) {
        row.iter_mut().for_each(|(_, value)| value.negate());
    }
    let mut rows: Vec<Divisor> = rows.into_iter().map(Divisor::sparse).collect();
    let mut unreduced: Vec<usize> = (0..cols).filter(|&col| rows[col].line.len() > 1).collect();
    let dividends = Pool::new();
    let mut latest_work = 0;
    while !unreduced.is_empty() {
        if let Some(col) = unreduced.pop_if(|&mut col| rows[col].is_reduced_by(&rows)) {
            control.tick(unreduced.len() * rows[col].line.len().next_power_of_two())?;
            rows[col] = Divisor::new(std::mem::take(&mut rows[col].line), cols);
            continue;
        }
        let count = if latest_work < tuning::PARALLEL_WORK / 2 { 1 } else { tuning::ROWS_REDUCED_AT_ONCE };
        let batch = unreduced.split_off(unreduced.len().saturating_sub(count));
        let tails = control.map(count * latest_work, batch.len(), |k| {
            let tail = rows[batch[k]].line[1..].iter().cloned();
            dividends.with(|| Dividend::new(cols, control), |dividend| dividend.divide(tail, &rows, control))
        })?;
        for (col, tail) in batch.into_iter().zip(tails) {
            latest_work = tail.work;
            let mut line = std::mem::take(&mut rows[col].line);
            line.splice(1.., tail.remainder);
            rows[col] = Divisor::new(line, cols);
        }
    }
    let rows: Vec<Line> = rows.into_iter().map(|row| row.line).filter(|line| !line.is_empty()).collect();
    let mut entries = control.with_capacity(rows.iter().map(Vec::len).sum())?;
    let rank = rows.len();
    for (row, line) in (0..).zip(rows) {
        control.tick(row as usize + 1)?;
        entries.extend(line.into_iter().map(|(col, value)| Entry { row, col, value }));
    }
    Ok(Matrix::from_sorted(rank, cols, entries))
}
