//! Solves x A = d b by substitution, where A is in echelon form after some permutation of its rows and columns.
//!
//! The cost follows the entries that a solution reaches. Where a pivot does not divide its entry, the equation is
//! multiplied by the least number that mends that. So d is the least that has a solution.

use std::cmp::Reverse;

use super::independent::RationalRows;
use crate::control::{Control, Meter, Pool};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Line, Matrix, OrderedSum, echelon_pivots};
use crate::tuning;

/// The nonzero rows of a matrix in an order in which each has a pivot, in a column where all later rows are zero.
pub(super) struct PermutedEchelon<'a> {
    /// The number of all its rows.
    height: usize,
    rows: Vec<&'a [Entry]>,
    pivots: Vec<&'a Entry>,
    /// By column: the number of its pivot. The other columns follow those.
    places: Vec<u32>,
}

/// A solution in the making.
#[derive(Default)]
struct Solution {
    /// Rows and their multiples, each still without the scales that came after it.
    terms: Line,
    /// Each scale, after the number of terms that came before it.
    scales: Vec<(usize, Int)>,
}

impl Solution {
    /// The terms by ascending row.
    fn into_terms(mut self, control: &Control) -> Result<Line> {
        let mut product = Int::ONE;
        let mut meter = Meter::new(tuning::LINEAR_CHECKPOINT_WORK);
        while let Some((end, scale)) = self.scales.pop() {
            product *= &scale;
            let first = self.scales.last().map_or(0, |earlier| earlier.0);
            control.reserve((end - first) * product.words() * size_of::<u64>())?;
            for (_, value) in &mut self.terms[first..end] {
                meter.spend(value.words() * product.words(), control)?;
                *value *= &product;
            }
        }
        self.terms.sort_unstable_by_key(|term| term.0);
        Ok(self.terms)
    }
}

impl<'a> PermutedEchelon<'a> {
    /// `None` if the rows have no such order. The cost is linear in the nonzeros.
    pub fn new(matrix: &'a Matrix, control: &Control) -> Result<Option<Self>> {
        let cols = matrix.cols();
        if cols > tuning::MOST_SOLVING_COLS_PER_ENTRY * matrix.nonzeros().len() {
            return Ok(None);
        }
        let Some(pivots) = echelon_pivots(matrix, control)? else { return Ok(None) };
        let rows = pivots.iter().map(|pivot| matrix.row(pivot.row as usize)).collect();
        let mut places = control.filled(cols, u32::MAX)?;
        (0..).zip(&pivots).for_each(|(place, pivot)| places[pivot.col as usize] = place);
        let free = places.iter_mut().filter(|place| **place == u32::MAX);
        free.zip(pivots.len() as u32..).for_each(|(place, next)| *place = next);
        Ok(Some(Self { height: matrix.rows(), rows, pivots, places }))
    }

    /// An x and the least d > 0 with x A = d `target`; nothing and 0 if there are none. The `residual` holds minus the
    /// sum of the rows taken so far, by place, and is zero before and after.
    fn solve_one(&self, target: &[Entry], residual: &mut OrderedSum, control: &Control) -> Result<(Line, Int)> {
        let place_of = |entry: &Entry| self.places[entry.col as usize];
        // An entry of the target waits for its turn, and is then scaled just once.
        let mut waiting = Vec::from_iter(target);
        waiting.sort_unstable_by_key(|entry| Reverse(place_of(entry)));
        let (mut solution, mut denominator) = (Solution::default(), Int::ONE);
        let mut meter = Meter::new(tuning::LINEAR_CHECKPOINT_WORK);
        while let Some(place) = waiting.last().map(|next| place_of(next)).into_iter().chain(residual.first()).min() {
            let mut value = residual.take(place);
            if let Some(entry) = waiting.pop_if(|next| place_of(next) == place) {
                value.add_mul(&denominator, &entry.value);
            }
            meter.spend(value.words(), control)?;
            if value.is_zero() {
                continue;
            }
            let Some(&pivot) = self.pivots.get(place as usize) else {
                residual.drain().for_each(drop);
                return Ok((Line::new(), Int::ZERO));
            };
            if !value.is_multiple_of(&pivot.value) {
                let scale = pivot.value.abs().div_exact(&value.gcd(&pivot.value));
                control.reserve(residual.queued() * scale.words() * size_of::<u64>())?;
                residual.try_for_each(|later| {
                    *later *= &scale;
                    meter.spend(later.words() * scale.words(), control)
                })?;
                value *= &scale;
                denominator *= &scale;
                solution.scales.push((solution.terms.len(), scale));
            }
            let row = self.rows[place as usize];
            let factor = -value.div_exact(&pivot.value);
            control.reserve(row.len() * factor.words() * size_of::<u64>())?;
            for entry in row.iter().filter(|entry| entry.col != pivot.col) {
                residual.entry(place_of(entry)).add_mul(&factor, &entry.value);
                meter.spend(factor.words() * entry.value.words(), control)?;
            }
            solution.terms.push((pivot.row, -factor));
        }
        Ok((solution.into_terms(control)?, denominator))
    }

    /// For each row b of `targets`, an x and the least d > 0 with x A = d b. Where there are none, both are zero.
    pub fn solve(&self, targets: &Matrix, control: &Control) -> Result<RationalRows> {
        control.phase("substitution", 0);
        let nonzero = Vec::from_iter(targets.nonzero_rows());
        let residuals = Pool::new();
        let work = nonzero.len().saturating_mul(self.rows.iter().map(|row| 4 * row.len()).sum());
        let solutions = control.map(work, nonzero.len(), |k| {
            let zero = || OrderedSum::new(self.places.len(), control);
            residuals.with(zero, |residual| self.solve_one(nonzero[k], residual, control))
        })?;
        let mut denominators = control.filled(targets.rows(), Int::ONE)?;
        let mut entries = control.with_capacity(solutions.iter().map(|solution| solution.0.len()).sum())?;
        for (target, (terms, denominator)) in nonzero.into_iter().zip(solutions) {
            let row = target[0].row;
            control.tick(row as usize)?;
            entries.extend(terms.into_iter().map(|(col, value)| Entry { row, col, value }));
            denominators[row as usize] = denominator;
        }
        Ok(RationalRows { numerators: Matrix::from_sorted(targets.rows(), self.height, entries), denominators })
    }
}
