//! Takes an echelon form to the Hermite form: from the bottom up, each row is divided by those below it.
//!
//! The remainders are unique, so the rows below may be in any state. Reduced ones usually need the fewest steps. But
//! where many pivots are above 1, each of those is a step with a full row, and the short rows that were given are cheaper.

use crate::control::{Control, Pool};
use crate::error::Result;
use crate::linear::triangular::{Dividend, Divisor, line_of};
use crate::matrix::{Line, Matrix};
use crate::tuning;

/// The rows that a row is divided by, and what that has lately cost.
struct Divisors {
    /// By leading column.
    rows: Vec<Divisor>,
    work: usize,
}

impl Divisors {
    fn copy(&self, control: &Control) -> Result<Self> {
        let terms = self.rows.iter().flat_map(|row| &row.line);
        control.reserve(terms.map(|term| 2 * size_of_val(term) + 8 * term.1.words()).sum())?;
        Ok(Self { rows: self.rows.clone(), work: 0 })
    }
}

/// For each column, the row that leads there or an empty one. No two rows may lead in the same.
pub(super) fn by_leading_col(matrix: Matrix, control: &Control) -> Result<Vec<Line>> {
    control.phase("hermite", 0);
    let mut rows = control.filled(matrix.cols(), Line::new())?;
    control.reserve(matrix.bytes())?;
    for row in matrix.nonzero_rows() {
        control.checkpoint()?;
        rows[row[0].col as usize] = line_of(row);
    }
    Ok(rows)
}

/// The Hermite basis for rows, in any order, that lead in distinct columns.
pub(in crate::linear) fn reduce_echelon_form(matrix: Matrix, control: &Control) -> Result<Matrix> {
    reduced(by_leading_col(matrix, control)?, control)
}

/// `rows[j]` is empty, or leads in column j. Rows are divided side by side once that is dear.
pub(super) fn reduced(mut rows: Vec<Line>, control: &Control) -> Result<Matrix> {
    let cols = rows.len();
    for row in rows.iter_mut().filter(|row| row.first().is_some_and(|lead| lead.1.is_negative())) {
        row.iter_mut().for_each(|(_, value)| value.negate());
    }
    let mut unreduced: Vec<usize> = (0..cols).filter(|&col| rows[col].len() > 1).collect();
    let mut current = Divisors { rows: rows.into_iter().map(Divisor::sparse).collect(), work: 0 };
    // A copy that is reduced no further. It is made when a division costs more than a pass over all the `given_terms`.
    let mut given: Option<Divisors> = None;
    let (mut given_terms, dividends) = (0, Pool::new());
    while let Some(&col) = unreduced.last() {
        let row = &current.rows[col];
        if row.is_reduced_by(&current.rows) {
            control.tick(unreduced.len() * row.line.len().next_power_of_two())?;
            given_terms += row.line.len();
            current.rows[col] = Divisor::new(std::mem::take(&mut current.rows[col].line), cols);
            unreduced.pop();
            continue;
        }
        let given_may_pay = current.work > tuning::least_work_for_given_rows(given_terms);
        if given_may_pay && given.is_none() {
            given = Some(current.copy(control)?);
        }
        let cheaper = given.as_mut().filter(|given| given_may_pay && given.work < current.work);
        let divisors = cheaper.unwrap_or(&mut current);
        let count = if divisors.work < tuning::PARALLEL_WORK / 2 { 1 } else { tuning::ROWS_REDUCED_AT_ONCE };
        let batch = unreduced.split_off(unreduced.len().saturating_sub(count));
        let tails = control.map(count * divisors.work, batch.len(), |k| {
            let tail = divisors.rows[batch[k]].line[1..].iter().cloned();
            dividends.with(|| Dividend::new(cols, control), |dividend| dividend.divide(tail, &divisors.rows, control))
        })?;
        divisors.work = tails.iter().map(|tail| tail.work).sum::<usize>() / tails.len();
        for (col, tail) in batch.into_iter().zip(tails) {
            let mut line = std::mem::take(&mut current.rows[col].line);
            given_terms += line.len();
            line.splice(1.., tail.remainder);
            current.rows[col] = Divisor::new(line, cols);
        }
    }
    drop(given);
    let lines = current.rows.into_iter().map(|row| row.line).filter(|line| !line.is_empty());
    Matrix::from_lines(lines.collect(), cols, control)
}
