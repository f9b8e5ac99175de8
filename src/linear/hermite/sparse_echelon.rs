//! An attempt at an echelon form of a sparse matrix, over Z or Z/N, given up once entries grow or its budget is spent.
//!
//! 1. The rows are inserted one at a time. Each passes the unit pivots that it meets, and becomes one if it then leads with a
//!    unit. Otherwise it waits. It is held densely on its way, so a long row is not copied at each step.
//! 2. From left to right, Euclid's algorithm among the rows that wait in a column leaves one there. The others are
//!    inserted again.
//!
//! Step 1 is far quicker on graphs and boundary maps, but its pivots are merely the first to come. So there is a second
//! way, in which all rows wait and each column gets its shortest.
//!
//! See docs/proofs/linear.md, "Insertion".

use std::cmp::Ordering;

use super::budget::{Budget, Spending, Step, unless_given_up};
use super::rightmost_first;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::linear::triangular::line_of;
use crate::matrix::{Line, Matrix, OrderedSum, plus_multiple};
use crate::tuning;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    /// A row that leads with a unit becomes a pivot at once.
    FirstUnits,
    /// All rows wait.
    ByColumns,
}

struct Insertion<'a, 'c> {
    /// For each column, the row that leads there, or an empty one.
    pivots: Vec<Line>,
    waiting: Vec<Vec<Line>>,
    way: Way,
    /// The column in which the last row began to wait.
    latest_wait: Option<usize>,
    /// Zero between two insertions.
    sum: OrderedSum,
    modulus: Option<&'a Int>,
    spending: Spending<'a, 'c>,
    control: &'a Control<'c>,
}

/// A small leading entry ends Euclid's algorithm soonest, and a short row causes the least fill.
fn as_pivots(a: &Line, b: &Line) -> Ordering {
    a[0].1.cmp_abs(&b[0].1).then(a.len().cmp(&b.len()))
}

impl<'a, 'c> Insertion<'a, 'c> {
    /// For the rows of a matrix, on `cols` columns.
    fn new(
        matrix: &Matrix,
        cols: usize,
        modulus: Option<&'a Int>,
        budget: Budget,
        control: &'a Control<'c>,
    ) -> Result<Self> {
        control.reserve(matrix.bytes())?;
        Ok(Self {
            pivots: control.filled(cols, Line::new())?,
            waiting: control.filled(cols, Vec::new())?,
            way: Way::FirstUnits,
            latest_wait: None,
            sum: OrderedSum::new(cols, control)?,
            modulus,
            spending: Spending::new(budget, modulus.map_or_else(|| matrix.bits(), Int::bits), control),
            control,
        })
    }

    fn spend(&mut self, entries: usize) -> Step<()> {
        self.spending.spend(entries * (1 + self.spending.bits as usize / 128))
    }

    /// Takes a value to its residue, and gives up if it is too long.
    fn admit(&mut self, value: &mut Int) -> Step<()> {
        if let Some(modulus) = self.modulus {
            *value = value.rem_nearest(modulus);
        }
        self.spending.admit(value)
    }

    /// A row without zeros, whose terms have all been admitted.
    fn tidied(&mut self, mut row: Line) -> Step<Line> {
        row.iter_mut().try_for_each(|term| self.admit(&mut term.1))?;
        row.retain(|term| !term.1.is_zero());
        Ok(row)
    }

    /// What the unit pivots leave of a row, which then leads in a column that has none.
    fn past_pivots(&mut self, row: Line) -> Step<Line> {
        row.into_iter().for_each(|(col, value)| *self.sum.entry(col) = value);
        while let Some(col) = self.sum.first() {
            let mut value = self.sum.take(col);
            self.admit(&mut value)?;
            if value.is_zero() {
                continue;
            }
            let Some(((_, unit), tail)) = self.pivots[col as usize].split_first().filter(|(lead, _)| lead.1.is_unit())
            else {
                let mut rest = Vec::from_iter(std::iter::once((col, value)).chain(self.sum.drain()));
                rest.sort_unstable_by_key(|term| term.0);
                return self.tidied(rest);
            };
            let factor = if unit.is_negative() { value } else { -value };
            tail.iter().for_each(|(later, entry)| self.sum.entry(*later).add_mul(&factor, entry));
            self.spend(1 + tail.len())?;
        }
        Ok(Line::new())
    }

    /// Step 1, for a tidy row.
    fn insert(&mut self, mut row: Line) -> Step<()> {
        self.spending.spend_freely(1 + row.len())?;
        if row.first().is_some_and(|lead| !self.pivots[lead.0 as usize].is_empty()) {
            row = self.past_pivots(row)?;
        }
        let Some(&(col, ref lead)) = row.first() else { return Ok(()) };
        if self.way == Way::FirstUnits && lead.is_unit() && self.pivots[col as usize].is_empty() {
            self.pivots[col as usize] = row;
        } else {
            self.waiting[col as usize].push(row);
            self.latest_wait = Some(col as usize);
        }
        Ok(())
    }

    fn insert_untidy(&mut self, row: Line) -> Step<()> {
        let row = self.tidied(row)?;
        self.insert(row)
    }

    /// Step 2 at one column. Modulo N, the row that is N there stands in for a pivot that is missing.
    fn settle(&mut self, col: usize) -> Step<()> {
        let mut rows = std::mem::take(&mut self.waiting[col]);
        let pivot = Some(std::mem::take(&mut self.pivots[col])).filter(|pivot| !pivot.is_empty());
        rows.extend(pivot.or_else(|| self.modulus.map(|modulus| vec![(col as u32, modulus.clone())])));
        while let Some(best) = (0..rows.len()).min_by(|&a, &b| as_pivots(&rows[a], &rows[b])) {
            let pivot = rows.swap_remove(best);
            for row in std::mem::take(&mut rows) {
                self.spend(row.len() + pivot.len())?;
                let factor = -row[0].1.div_nearest(&pivot[0].1);
                // The remainder is at most half the modulus, so its residue is as large.
                let row = self.tidied(plus_multiple(row, &factor, &pivot))?;
                if row.first().is_some_and(|lead| lead.0 as usize == col) { rows.push(row) } else { self.insert(row)? }
            }
            if rows.is_empty() { self.pivots[col] = pivot } else { rows.push(pivot) }
        }
        Ok(())
    }

    fn finish(mut self) -> Step<Vec<Line>> {
        for col in 0..self.pivots.len() {
            self.control.tick(col + 1)?;
            if self.modulus.is_some() || !self.waiting[col].is_empty() {
                self.settle(col)?;
            }
        }
        Ok(self.pivots)
    }
}

/// For each column, the row that leads there or an empty one; `None` if that is past the budget.
pub(super) fn attempt(
    matrix: &Matrix,
    modulus: Option<&Int>,
    way: Way,
    budget: Budget,
    control: &Control,
) -> Result<Option<Vec<Line>>> {
    let rows = if way == Way::FirstUnits { rightmost_first(matrix) } else { matrix.nonzero_rows().collect() };
    let mut form = Insertion { way, ..Insertion::new(matrix, matrix.cols(), modulus, budget, control)? };
    let inserted = rows.into_iter().try_for_each(|row| form.insert_untidy(line_of(row)));
    unless_given_up(inserted.and_then(|()| form.finish()))
}

/// The same for the x with x A = 0, unless the work is out of proportion to the answer, in which a vector counts for at
/// most `most_terms`.
///
/// The rows of [A | I] are inserted from the last up, and none is left to wait. One that is cleared on A then leads at its
/// own row of I.
pub(super) fn kernel_attempt(
    matrix: &Matrix,
    modulus: Option<&Int>,
    most_terms: usize,
    control: &Control,
) -> Result<Option<Vec<Line>>> {
    let (rows, cols) = (matrix.rows(), matrix.cols());
    let budget = Budget::new(matrix, tuning::KERNEL_TRY_WORK_PER_ENTRY * (rows + matrix.nonzeros().len()));
    let mut form = Insertion::new(matrix, cols + rows, modulus, budget, control)?;
    let inserted = (0..rows).rev().try_for_each(|row| {
        let mut line = line_of(matrix.row(row));
        line.push(((cols + row) as u32, Int::ONE));
        form.insert_untidy(line)?;
        while let Some(col) = form.latest_wait.take() {
            form.settle(col)?;
        }
        form.spending.work_left += tuning::KERNEL_TRY_WORK_PER_ENTRY * form.pivots[cols + row].len().min(most_terms);
        Ok(())
    });
    let Some(mut echelon) = unless_given_up(inserted.and_then(|()| form.finish()))? else { return Ok(None) };
    let mut relations = echelon.split_off(cols);
    relations.iter_mut().flatten().for_each(|term| term.0 -= cols as u32);
    Ok(Some(relations))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The long rows are inserted first. Euclid's algorithm between them would double the length of the last column.
    #[test]
    fn rows_wait_for_a_unit_that_comes_later() {
        let [a, b] = [Int::from(2).pow(100), Int::from(3).pow(63)];
        let long_rows = [[a.clone(), b.clone()], [b, a]];
        let succeeds = |rows: &[[Int; 2]]| {
            let (matrix, control) = (Matrix::from_rows(rows).unwrap(), &Control::unlimited());
            let mut form = Insertion::new(&matrix, 2, None, Budget::new(&matrix, usize::MAX), control).unwrap();
            matrix.nonzero_rows().try_for_each(|row| form.insert(line_of(row))).and_then(|()| form.finish()).is_ok()
        };
        assert!(!succeeds(&long_rows));
        assert!(succeeds(&[&long_rows[..], &[[Int::ONE, Int::ZERO]]].concat()));
    }
}
