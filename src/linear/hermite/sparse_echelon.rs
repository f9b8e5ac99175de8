//! An attempt at an echelon form of a sparse matrix, over Z or Z/N, by inserting its rows one at a time.
//!
//! A row is held densely while the pivots' rows are subtracted from it, so each step costs only what it adds. The
//! attempt is given up once entries grow or the budget is spent. See docs/proofs/linear.md, "Insertion".

use std::cmp::Ordering;

use crate::control::{Control, Meter};
use crate::error::Result;
use crate::int::Int;
use crate::linear::is_sparse;
use crate::matrix::{Entry, Line, Matrix, OrderedSum};
use crate::tuning;

struct Insertion<'a> {
    /// For each column, the row that leads there, or an empty one.
    pivots: Vec<Line>,
    /// The row that is being inserted.
    row: OrderedSum,
    modulus: Option<&'a Int>,
    /// The word operations that are left, and the length that entries may reach.
    budget: usize,
    max_bits: u64,
    meter: Meter,
}

/// A value no longer than the modulus stays, since it may be the modulus itself in a row that is taken out of the form.
fn shortened(value: Int, modulus: Option<&Int>) -> Int {
    modulus.filter(|modulus| value.bits() > modulus.bits()).map(|modulus| value.rem_nearest(modulus)).unwrap_or(value)
}

impl<'a> Insertion<'a> {
    /// For the rows of a matrix, on `cols` columns. Modulo N, the form starts as N times the identity.
    fn new(matrix: &Matrix, cols: usize, modulus: Option<&'a Int>, budget: usize, control: &Control) -> Result<Self> {
        let mut pivots = control.filled(cols, Line::new())?;
        let is_small = matrix.nonzeros().len() <= tuning::HERMITE_TRY_SMALL_NONZEROS;
        let growth = if is_small { tuning::HERMITE_TRY_SMALL_GROWTH_BITS } else { tuning::HERMITE_TRY_GROWTH_BITS };
        control.reserve(matrix.bytes() + 2 * cols * size_of::<Line>())?;
        if let Some(modulus) = modulus {
            (0..).zip(&mut pivots).for_each(|(col, pivot)| *pivot = vec![(col, modulus.clone())]);
        }
        let max_bits = modulus.map_or_else(|| matrix.bits() + growth, Int::bits);
        let meter = Meter::new(tuning::LINEAR_CHECKPOINT_WORK);
        Ok(Self { pivots, row: OrderedSum::new(cols, control)?, modulus, budget, max_bits, meter })
    }

    /// False if that goes past the limits, which spoils the form.
    fn insert(&mut self, terms: impl Iterator<Item = (u32, Int)>, control: &Control) -> Result<bool> {
        let Self { pivots, row, modulus, budget, max_bits, meter } = self;
        terms.for_each(|(col, value)| *row.entry(col) = value);
        while let Some(col) = row.first() {
            let (mut value, pivot) = (shortened(row.take(col), *modulus), &mut pivots[col as usize]);
            if let Some(((_, lead), tail)) = pivot.split_first().filter(|_| !value.is_zero()) {
                let factor = -value.div_nearest(lead);
                let work = pivot.len() * (1 + *max_bits as usize / 128);
                if work > *budget || factor.bits() > *max_bits {
                    return Ok(false);
                }
                *budget -= work;
                meter.spend(4 * work, control)?;
                value.add_mul(&factor, lead);
                tail.iter().for_each(|(later, entry)| row.entry(*later).add_mul(&factor, entry));
            }
            if value.is_zero() {
                continue;
            }
            // What is left leads from now on. Any row that led here is inserted instead, as in Euclid's algorithm.
            meter.spend(4 * row.queued() + 1, control)?;
            let mut line = Vec::with_capacity(1 + row.queued());
            line.push((col, value));
            let rest =
                row.drain().map(|(later, value)| (later, modulus.map(|n| value.rem_nearest(n)).unwrap_or(value)));
            line.extend(rest.filter(|term| !term.1.is_zero()));
            if line.iter().any(|term| term.1.bits() > *max_bits) {
                return Ok(false);
            }
            line.sort_unstable_by_key(|term| term.0);
            std::mem::replace(pivot, line).into_iter().for_each(|(col, value)| *row.entry(col) = value);
        }
        Ok(true)
    }
}

fn terms(row: &[Entry]) -> impl Iterator<Item = (u32, Int)> {
    row.iter().map(|entry| (entry.col, entry.value.clone()))
}

fn cols(row: &[Entry]) -> impl DoubleEndedIterator<Item = u32> {
    row.iter().map(|entry| entry.col)
}

type RowOrder = fn(&[Entry], &[Entry]) -> Ordering;

/// Rows that lie far to the right go first, by their first entries or by their last. Each order fails on some boundary
/// maps that suit the other.
const ORDERS: [RowOrder; 2] = [|a, b| cols(b).cmp(cols(a)), |a, b| cols(b).rev().cmp(cols(a).rev())];

/// For each column, the row that leads there or an empty one; `None` if each order takes over `budget` word operations.
pub(super) fn attempt(
    matrix: &Matrix,
    modulus: Option<&Int>,
    budget: usize,
    control: &Control,
) -> Result<Option<Vec<Line>>> {
    let mut rows = Vec::from_iter(matrix.nonzero_rows());
    let orders = if is_sparse(matrix) { &ORDERS[..] } else { &ORDERS[..1] };
    'orders: for order in orders {
        rows.sort_by(|a, b| order(a, b));
        let mut form = Insertion::new(matrix, matrix.cols(), modulus, budget, control)?;
        for row in &rows {
            let pivot = &mut form.pivots[row[0].col as usize];
            if pivot.is_empty() {
                form.meter.spend(row.len(), control)?;
                pivot.extend(terms(row));
            } else if !form.insert(terms(row), control)? {
                continue 'orders;
            }
        }
        return Ok(Some(form.pivots));
    }
    Ok(None)
}

/// The same over Z for the x with x A = 0, unless the work is out of proportion to the answer.
///
/// The rows of [A | I] are inserted from the last up. One that is cleared on A then leads at its own row of I.
pub(super) fn kernel_attempt(matrix: &Matrix, control: &Control) -> Result<Option<Vec<Line>>> {
    let (rows, cols) = (matrix.rows(), matrix.cols());
    let budget = tuning::KERNEL_TRY_WORK_PER_ENTRY * (rows + matrix.nonzeros().len());
    let mut form = Insertion::new(matrix, cols + rows, None, budget, control)?;
    for row in (0..rows).rev() {
        if !form.insert(terms(matrix.row(row)).chain([((cols + row) as u32, Int::ONE)]), control)? {
            return Ok(None);
        }
        form.budget += tuning::KERNEL_TRY_WORK_PER_ENTRY * form.pivots[cols + row].len();
    }
    let mut relations = form.pivots.split_off(cols);
    relations.iter_mut().flatten().for_each(|term| term.0 -= cols as u32);
    Ok(Some(relations))
}
