//! Elimination over Z of the columns in which some row comes to lead with a unit.
//!
//! The rows are inserted one at a time, those far to the right first. Each unit pivot has a *value*: its column written in
//! the columns that have none. A value is brought up to date only when it is used, as paths are compressed in a union-find
//! structure. So a row that depends on the others costs one value for each of its entries, however long the chains of
//! pivots behind them are.
//!
//! See docs/proofs/linear.md, "Leading units".

use super::budget::{Budget, Spending, Step, unless_given_up};
use super::rightmost_first;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::linear::triangular::line_of;
use crate::matrix::{Accumulator, Line, Matrix};

/// Two sets of rows that generate a matrix's lattice together.
pub(super) struct UnitPivots {
    /// For each column, a row that leads there with a unit, or an empty one.
    rows: Vec<Line>,
    values: Vec<Value>,
    /// The other rows, which are zero in the columns of those units.
    pub core: Matrix,
    pub work_left: usize,
}

impl UnitPivots {
    /// `None` if that is past the budget.
    pub fn attempt(matrix: &Matrix, budget: Budget, control: &Control) -> Result<Option<Self>> {
        unless_given_up(Elimination::new(matrix, budget, control)?.run(matrix))
    }

    pub fn count(&self) -> usize {
        self.rows.iter().filter(|row| !row.is_empty()).count()
    }

    /// An echelon form of the matrix, by leading column, from such a form of the core. A pivot comes with its
    /// value instead of its row if that leaves fewer terms to reduce.
    pub fn into_echelon_form(self, of_core: Vec<Line>, control: &Control) -> Result<Vec<Line>> {
        let Self { mut rows, values, .. } = self;
        for (col, row) in of_core.into_iter().enumerate().filter(|(_, row)| !row.is_empty()) {
            rows[col] = row;
        }
        let is_pivot = Vec::from_iter(rows.iter().map(|row| !row.is_empty()));
        let to_reduce = |terms: &[(u32, Int)]| terms.iter().filter(|term| is_pivot[term.0 as usize]).count();
        for (row, value) in rows.iter_mut().zip(values).filter(|(_, value)| value.pivots_seen > 0) {
            control.checkpoint()?;
            if to_reduce(&value.terms) < to_reduce(&row[1..]) {
                *row = std::iter::once((row[0].0, -Int::ONE)).chain(value.terms).collect();
            }
        }
        Ok(rows)
    }
}

/// A pivot's column as a combination of later ones, modulo the lattice.
#[derive(Clone, Default)]
struct Value {
    terms: Line,
    /// It is up to date while there are just this many pivots.
    pivots_seen: usize,
}

struct Elimination<'a, 'c> {
    rows: Vec<Line>,
    /// By column. Only those of pivots mean anything.
    values: Vec<Value>,
    is_pivot: Vec<bool>,
    pivots: usize,
    /// Zero between two substitutions.
    sum: Accumulator,
    spending: Spending<'a, 'c>,
    control: &'a Control<'c>,
}

impl<'a, 'c> Elimination<'a, 'c> {
    fn new(matrix: &Matrix, budget: Budget, control: &'a Control<'c>) -> Result<Self> {
        let cols = matrix.cols();
        control.reserve(2 * matrix.bytes())?;
        Ok(Self {
            rows: control.filled(cols, Line::new())?,
            values: control.filled(cols, Value::default())?,
            is_pivot: control.filled(cols, false)?,
            pivots: 0,
            sum: Accumulator::new(cols, control)?,
            spending: Spending::new(budget, matrix.bits(), control),
            control,
        })
    }

    fn run(mut self, matrix: &Matrix) -> Step<UnitPivots> {
        let mut waiting = Vec::new();
        for row in rightmost_first(matrix) {
            waiting.extend(self.insert(line_of(row))?);
        }
        let mut core = waiting.into_iter().map(|row| self.without_pivots(row)).collect::<Step<Vec<_>>>()?;
        core.retain(|row| !row.is_empty());
        let core = Matrix::from_lines(core, matrix.cols(), self.control)?;
        Ok(UnitPivots { rows: self.rows, values: self.values, core, work_left: self.spending.work_left })
    }

    /// Gives back what is left of the row, unless that is zero or becomes a pivot.
    fn insert(&mut self, mut row: Line) -> Step<Option<Line>> {
        self.spending.spend(row.len())?;
        if self.is_pivot[row[0].0 as usize] {
            row = self.without_pivots(row)?;
        }
        let Some(((col, lead), tail)) = row.split_first() else { return Ok(None) };
        if !lead.is_unit() {
            return Ok(Some(row));
        }
        let (col, terms) = (*col as usize, tail.iter().map(|(later, entry)| (*later, -(entry * lead))).collect());
        self.values[col] = Value { terms, pivots_seen: 0 };
        self.rows[col] = row;
        self.is_pivot[col] = true;
        self.pivots += 1;
        Ok(None)
    }

    /// The same row modulo the pivots' rows, with no entry in their columns.
    fn without_pivots(&mut self, row: Line) -> Step<Line> {
        self.update(self.stale_cols(&row).collect())?;
        self.substituted(row)
    }

    /// The pivots' columns in a line whose values may be out of date.
    fn stale_cols(&self, line: &Line) -> impl Iterator<Item = usize> {
        let cols = line.iter().map(|term| term.0 as usize);
        cols.filter(|&col| self.is_pivot[col] && self.values[col].pivots_seen != self.pivots)
    }

    /// Brings these values up to date, each after those that it has a term for.
    fn update(&mut self, mut stack: Vec<usize>) -> Step<()> {
        while let Some(&col) = stack.last() {
            let Value { terms, pivots_seen } = &self.values[col];
            if *pivots_seen != self.pivots {
                let height = stack.len();
                stack.extend(self.stale_cols(terms));
                let has_pivots = terms.iter().any(|term| self.is_pivot[term.0 as usize]);
                self.spending.spend(1 + terms.len() / 4)?;
                if stack.len() > height {
                    continue;
                }
                if has_pivots {
                    let terms = std::mem::take(&mut self.values[col].terms);
                    self.values[col].terms = self.substituted(terms)?;
                }
                self.values[col].pivots_seen = self.pivots;
            }
            stack.pop();
        }
        Ok(())
    }

    /// A line with their values in place of the pivots' columns, which must be up to date.
    fn substituted(&mut self, line: Line) -> Step<Line> {
        for (col, factor) in line {
            if !self.is_pivot[col as usize] {
                self.sum.add_mul(col, &factor, &Int::ONE);
                continue;
            }
            let mut words = 0;
            for (later, entry) in &self.values[col as usize].terms {
                self.sum.add_mul(*later, &factor, entry);
                words += entry.words();
            }
            self.spending.spend(words * factor.words())?;
        }
        let line = Line::from_iter(self.sum.drain_sorted());
        line.iter().try_for_each(|term| self.spending.admit(&term.1))?;
        self.spending.spend(line.len())?;
        self.control.reserve(line.iter().map(|term| size_of_val(term) + 8 * term.1.words()).sum())?;
        Ok(line)
    }
}
