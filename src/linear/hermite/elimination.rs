//! An attempt at the Hermite form by elimination over Z, given up once it goes badly.
//!
//! 1. From left to right, Euclid's algorithm among the rows that lead in a column leaves one of them there.
//!    This phase has a budget of work, and a limit on the growth of entries. `dense_echelon` has its dense twin.
//! 2. From the bottom up, a few rows at a time, each row is reduced by those below it.
//!
//! It suits tiny matrices, boundary maps, and whatever is close to an echelon form.

use std::cmp::Ordering;

use super::tries::short_budget;
use super::{dense_echelon, indices};
use crate::control::{Control, Meter, Pool};
use crate::error::Result;
use crate::int::Int;
use crate::linear::triangular::{Dividend, Divisor, line_of};
use crate::matrix::{Entry, Line, Matrix, plus_multiple};
use crate::tuning;

/// A small leading entry ends Euclid's algorithm soonest, and a short row causes the least fill.
fn as_pivots(a: &Line, b: &Line) -> Ordering {
    a[0].1.cmp_abs(&b[0].1).then(a.len().cmp(&b.len()))
}

/// Phase 1: for each column, the row that leads there, or an empty one.
fn echelon_form(matrix: &Matrix, mut budget: usize, control: &Control) -> Result<Option<Vec<Line>>> {
    control.reserve(matrix.bytes() + 2 * matrix.cols() * size_of::<Line>())?;
    let mut leading_in: Vec<Vec<Line>> = vec![Vec::new(); matrix.cols()];
    matrix.nonzero_rows().for_each(|row| leading_in[row[0].col as usize].push(line_of(row)));
    let is_small = matrix.nonzeros().len() <= tuning::HERMITE_TRY_SMALL_NONZEROS;
    let growth = if is_small { tuning::HERMITE_TRY_SMALL_GROWTH_BITS } else { tuning::HERMITE_TRY_GROWTH_BITS };
    let max_bits = matrix.bits() + growth;
    let mut echelon = vec![Line::new(); matrix.cols()];
    let mut meter = Meter::new(tuning::LINEAR_CHECKPOINT_WORK);
    for col in 0..matrix.cols() {
        let mut rows = std::mem::take(&mut leading_in[col]);
        while let Some(best) = (0..rows.len()).min_by(|&a, &b| as_pivots(&rows[a], &rows[b])) {
            let pivot = rows.swap_remove(best);
            for row in std::mem::take(&mut rows) {
                let work = (row.len() + pivot.len()) * (1 + max_bits as usize / 128);
                let factor = -row[0].1.div_nearest(&pivot[0].1);
                let mut row = plus_multiple(row, &factor, &pivot);
                row.retain(|term| !term.1.is_zero());
                if work > budget || row.iter().any(|(_, value)| value.bits() > max_bits) {
                    return Ok(None);
                }
                budget -= work;
                if meter.add(work).is_some() {
                    control.progress(col)?;
                }
                match row.first() {
                    Some((lead, _)) if *lead as usize == col => rows.push(row),
                    Some((lead, _)) => leading_in[*lead as usize].push(row),
                    None => {}
                }
            }
            if rows.is_empty() {
                echelon[col] = pivot;
            } else {
                rows.push(pivot);
            }
        }
    }
    Ok(Some(echelon))
}

/// The nonzero rows of the Hermite form, unless phase 1 would take more than `budget` word operations.
pub(super) fn attempt(matrix: &Matrix, budget: usize, control: &Control) -> Result<Option<Matrix>> {
    control.phase("hermite", matrix.cols());
    echelon_form(matrix, budget, control)?.map(|rows| reduced(rows, control)).transpose()
}

/// The same for a dense matrix, which has a budget of its own.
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
        control.phase("hermite", occupied.cols.len());
        let rows = echelon_form(&occupied.matrix, short_budget(&occupied.matrix), control)?;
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
pub(super) fn reduced(mut rows: Vec<Line>, control: &Control) -> Result<Matrix> {
    let cols = rows.len();
    for row in rows.iter_mut().filter(|row| row.first().is_some_and(|lead| lead.1.is_negative())) {
        row.iter_mut().for_each(|(_, value)| value.negate());
    }
    let mut unreduced: Vec<usize> = (0..cols).filter(|&col| rows[col].len() > 1).collect();
    let mut rows: Vec<Divisor> = rows.into_iter().map(Divisor::sparse).collect();
    let dividends = Pool::new();
    let mut latest_work = 0;
    while !unreduced.is_empty() {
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
