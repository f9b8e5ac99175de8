//! An attempt at the Hermite basis of a kernel by sparse elimination over Z, given up once it goes badly.
//!
//! The rows of [A | I] are reduced one at a time, from the last up. One that ends with zeros on A is a relation that
//! leads at its own row, so the relations are in echelon form as they come. It suits graphs and boundary maps.

use super::elimination::reduced;
use crate::control::{Control, Meter};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Line, Matrix, OrderedSum};
use crate::tuning;

struct Reduction {
    /// For each column of A, the row that leads there, or an empty one.
    pivots: Vec<Line>,
    /// The row that is being reduced.
    row: OrderedSum,
    /// The entries that may still be added, and the length that a multiple of a pivot's row may have.
    credit: usize,
    max_bits: u64,
    meter: Meter,
}

/// Empties a sum into its nonzero terms, by ascending column.
fn drained(sum: &mut OrderedSum) -> Line {
    let mut line = Vec::from_iter(sum.drain().filter(|term| !term.1.is_zero()));
    line.sort_unstable_by_key(|term| term.0);
    line
}

impl Reduction {
    /// Makes the row a pivot's and gives an empty line, or clears it on A and gives the rest. `None` past the limits.
    fn insert(&mut self, control: &Control) -> Result<Option<Line>> {
        while let Some(col) = self.row.first().filter(|&col| (col as usize) < self.pivots.len()) {
            let (mut value, pivot) = (self.row.take(col), &mut self.pivots[col as usize]);
            if let Some(((_, lead), tail)) = pivot.split_first().filter(|_| !value.is_zero()) {
                let factor = -value.div_nearest(lead);
                if tail.len() > self.credit || factor.bits().max(lead.bits()) > self.max_bits {
                    return Ok(None);
                }
                self.credit -= tail.len();
                self.meter.spend(4 * tail.len(), control)?;
                value.add_mul(&factor, lead);
                tail.iter().for_each(|(later, entry)| self.row.entry(*later).add_mul(&factor, entry));
            }
            if value.is_zero() {
                continue;
            }
            // A step of Euclid's algorithm: the remainder leads from now on, and the old row is reduced instead.
            *self.row.entry(col) = value;
            let old = std::mem::replace(pivot, drained(&mut self.row));
            if pivot.iter().any(|term| term.1.bits() > self.max_bits) {
                return Ok(None);
            }
            old.into_iter().for_each(|(col, value)| *self.row.entry(col) = value);
        }
        Ok(Some(drained(&mut self.row)))
    }
}

/// The Hermite basis of the x with x A = 0, unless entries grow, or the work is out of proportion to the answer.
pub(in crate::linear) fn attempt(matrix: &Matrix, control: &Control) -> Result<Option<Matrix>> {
    let (rows, cols) = (matrix.rows(), matrix.cols());
    control.phase("kernel", rows);
    let mut reduction = Reduction {
        pivots: control.filled(cols, Line::new())?,
        row: OrderedSum::new(cols + rows, control)?,
        credit: tuning::KERNEL_TRY_WORK_PER_ENTRY * matrix.nonzeros().len(),
        max_bits: matrix.bits() + tuning::HERMITE_TRY_GROWTH_BITS,
        meter: Meter::new(tuning::LINEAR_CHECKPOINT_WORK),
    };
    let mut relations = control.filled(rows, Line::new())?;
    for (done, (row, relation)) in relations.iter_mut().enumerate().rev().enumerate() {
        control.tick(done)?;
        matrix.row(row).iter().for_each(|entry| *reduction.row.entry(entry.col) = entry.value.clone());
        *reduction.row.entry((cols + row) as u32) = Int::ONE;
        let Some(found) = reduction.insert(control)? else {
            return Ok(None);
        };
        reduction.credit += tuning::KERNEL_TRY_WORK_PER_ENTRY * found.len();
        *relation = found.into_iter().map(|(col, value)| (col - cols as u32, value)).collect();
    }
    drop(reduction);
    reduced(relations, control).map(Some)
}
