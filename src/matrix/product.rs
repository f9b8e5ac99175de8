//! The exact product of two matrices, by plain arithmetic on their nonzeros.

use std::borrow::Borrow;
use std::ops::Mul;

use super::accumulator::Accumulator;
use super::adaptive_line::AdaptiveLine;
use super::sparse::{Entry, Matrix};
use crate::control::{Control, Limits, Meter, Pool};
use crate::error::{Error, Result};
use crate::tuning;

impl Matrix {
    /// The product with `right`, on every core. The operator `*` does the same, and panics where this fails.
    ///
    /// # Errors
    /// If the shapes do not fit, or the product does not fit in memory.
    pub fn product(&self, right: &Self) -> Result<Self> {
        if self.cols() != right.rows() {
            let [left, right] = [self, right].map(|matrix| format!("{} x {}", matrix.rows(), matrix.cols()));
            return Err(Error::input(format!("a {left} matrix cannot be multiplied by a {right} matrix")));
        }
        Control::run(Limits::default(), None, |control| product(self, right, control)).0
    }
}

impl<Right: Borrow<Matrix>> Mul<Right> for &Matrix {
    type Output = Matrix;
    fn mul(self, right: Right) -> Matrix {
        self.product(right.borrow()).unwrap_or_else(|error| panic!("{error}"))
    }
}

impl<Right: Borrow<Matrix>> Mul<Right> for Matrix {
    type Output = Matrix;
    fn mul(self, right: Right) -> Matrix {
        &self * right
    }
}

pub(crate) fn product(left: &Matrix, right: &Matrix, control: &Control) -> Result<Matrix> {
    assert_eq!(left.cols(), right.rows());
    let (height, width, nonzeros) = (right.rows(), right.cols(), right.nonzeros().len());
    let has_short_rows = nonzeros * tuning::FULL_LINE_SHARE < height.saturating_mul(width);
    let is_compact = height + width <= tuning::ACCUMULATED_LINES_PER_ENTRY * (left.nonzeros().len() + nonzeros);
    if has_short_rows && is_compact { by_accumulator(left, right, control) } else { by_lines(left, right, control) }
}

/// Adds term by term. It takes memory for each line of `right`.
fn by_accumulator(left: &Matrix, right: &Matrix, control: &Control) -> Result<Matrix> {
    let mut sources: Vec<&[Entry]> = control.filled(right.rows(), &[][..])?;
    right.nonzero_rows().for_each(|row| sources[row[0].row as usize] = row);
    let rows: Vec<&[Entry]> = left.nonzero_rows().collect();
    let tasks: Vec<&[&[Entry]]> = rows.chunks(rows.len() / tuning::SPARSE_PRODUCT_TASKS + 1).collect();
    let run = |rows: &[&[Entry]], sum: &mut Accumulator| {
        let (mut entries, mut meter) = (Vec::new(), Meter::new(tuning::REPLAY_CHECKPOINT_WORK));
        for row in rows {
            for Entry { col, value: factor, .. } in *row {
                let source = sources[*col as usize];
                source.iter().for_each(|term| sum.add_mul(term.col, factor, &term.value));
                meter.spend(1 + source.len() * factor.words(), control)?;
            }
            entries.extend(sum.drain_sorted().map(|(col, value)| Entry { row: row[0].row, col, value }));
        }
        Ok(entries)
    };
    let (sums, new_sum) = (Pool::new(), || Accumulator::new(right.cols(), control));
    let work = left.nonzeros().len().saturating_mul(4 + 4 * right.nonzeros().len() / right.rows());
    let runs = control.map(work, tasks.len(), |k| sums.with(new_sum, |sum| run(tasks[k], sum)))?;
    Matrix::from_runs(left.rows(), right.cols(), runs, control)
}

/// Adds whole lines, in vector instructions where they are full.
fn by_lines(left: &Matrix, right: &Matrix, control: &Control) -> Result<Matrix> {
    let width = right.cols();
    // If the left factor has few entries, only the rows of `right` that it refers to are converted.
    let mut used = (left.nonzeros().len() < right.nonzeros().len() / 16)
        .then(|| Vec::from_iter(left.nonzeros().iter().map(|x| x.col)));
    used.iter_mut().for_each(|used| used.sort_unstable());
    let mut sources: Vec<(u32, AdaptiveLine)> = Vec::new();
    for row in
        right.nonzero_rows().filter(|row| used.as_ref().is_none_or(|used| used.binary_search(&row[0].row).is_ok()))
    {
        control.checkpoint()?;
        sources.push((row[0].row, AdaptiveLine::new(row, width)));
    }
    if sources.is_empty() {
        return Ok(Matrix::diagonal(left.rows(), width, []));
    }
    let rows: Vec<&[Entry]> = left.nonzero_rows().collect();
    let work = left.nonzeros().len().saturating_mul(right.nonzeros().len() / right.rows());
    let sums = control.map(work, rows.len(), |i| {
        let mut sum = AdaptiveLine::default();
        let mut meter = Meter::new(tuning::REPLAY_CHECKPOINT_WORK);
        for entry in rows[i] {
            let found = match sources.len() == right.rows() {
                true => Ok(entry.col as usize),
                false => sources.binary_search_by_key(&entry.col, |source| source.0),
            };
            if let Ok(at) = found {
                sum.add_mul(&entry.value, &sources[at].1, width);
                meter.spend(sum.stored() * entry.value.words(), control)?;
            }
        }
        Ok(sum.into_nonzeros())
    })?;
    let mut entries = control.with_capacity(sums.iter().map(Vec::len).sum())?;
    for (row, sum) in rows.iter().zip(sums) {
        control.checkpoint()?;
        entries.extend(sum.into_iter().map(|(col, value)| Entry { row: row[0].row, col, value }));
    }
    Ok(Matrix::from_sorted(left.rows(), width, entries))
}
