//! Division with remainder of a vector by rows in echelon form, at a cost that follows the entries touched.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::control::{Control, Meter};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Line, Matrix};
use crate::tuning;

/// A vector in the course of a division. It is zero between two divisions.
pub(super) struct Dividend {
    values: Vec<Int>,
    /// The columns that may be nonzero, leftmost first.
    queue: BinaryHeap<Reverse<u32>>,
    is_queued: Vec<bool>,
    meter: Meter,
}

/// For a vector v and rows H: v = `quotients` H + `remainder`, with each quotient at its row's leading column.
#[derive(Default)]
pub(super) struct Division {
    pub quotients: Line,
    pub remainder: Line,
    /// The word operations that it took, roughly.
    pub work: usize,
}

impl Dividend {
    pub fn new(cols: usize, control: &Control) -> Result<Self> {
        let values = control.filled(cols, Int::ZERO)?;
        Ok(Self {
            values,
            queue: BinaryHeap::new(),
            is_queued: vec![false; cols],
            meter: Meter::new(tuning::LINEAR_CHECKPOINT_WORK),
        })
    }

    #[inline]
    fn entry(&mut self, col: u32) -> &mut Int {
        if !std::mem::replace(&mut self.is_queued[col as usize], true) {
            self.queue.push(Reverse(col));
        }
        &mut self.values[col as usize]
    }

    /// `rows[j]` is empty, or leads in column j with a positive entry d. The remainder lies in `0..d` there.
    pub fn divide(
        &mut self,
        vector: impl Iterator<Item = (u32, Int)>,
        rows: &[Line],
        control: &Control,
    ) -> Result<Division> {
        vector.for_each(|(col, value)| *self.entry(col) = value);
        let mut division = Division::default();
        while let Some(Reverse(col)) = self.queue.pop() {
            self.is_queued[col as usize] = false;
            let mut value = std::mem::take(&mut self.values[col as usize]);
            if let [(_, pivot), tail @ ..] = &rows[col as usize][..]
                && (value.is_negative() || value >= *pivot)
            {
                let remainder = if pivot.is_unit() { Int::ZERO } else { value.rem_euclid(pivot) };
                let mut factor = -value;
                if !pivot.is_unit() {
                    factor.add_mul(&remainder, &Int::ONE);
                    factor = factor.div_exact(pivot);
                }
                for (later, entry) in tail {
                    self.entry(*later).add_mul(&factor, entry);
                    self.meter.spend(factor.words() * entry.words(), control)?;
                }
                division.work += tail.len() * (4 + factor.words());
                division.quotients.push((col, -factor));
                value = remainder;
            }
            division.remainder.extend((!value.is_zero()).then_some((col, value)));
        }
        Ok(division)
    }
}

pub(super) fn line_of(row: &[Entry]) -> Line {
    row.iter().map(|entry| (entry.col, entry.value.clone())).collect()
}

/// The W with W `basis` = `vectors`, for a square Hermite form whose lattice is known to hold the vectors.
pub(super) fn coordinates(vectors: &Matrix, basis: &Matrix, control: &Control) -> Result<Matrix> {
    let (quotients, outside) = quotients(vectors, basis, control)?;
    assert!(outside.is_empty(), "the vectors are in the lattice");
    Ok(quotients)
}

/// The quotients of the `vectors` by a square Hermite form, and which of them leave a remainder.
pub(super) fn quotients(vectors: &Matrix, basis: &Matrix, control: &Control) -> Result<(Matrix, Vec<usize>)> {
    control.reserve(basis.bytes())?;
    let divisors: Vec<Line> = basis.nonzero_rows().map(line_of).collect();
    let rows: Vec<&[Entry]> = vectors.nonzero_rows().collect();
    let blocks: Vec<&[&[Entry]]> = rows.chunks(rows.len().div_ceil(32).max(16)).collect();
    let work = vectors.nonzeros().len().saturating_mul(basis.bytes() / basis.rows().max(1));
    let quotients = control.map(work, blocks.len(), |block| {
        let mut dividend = Dividend::new(basis.cols(), control)?;
        let (mut entries, mut outside) = (Vec::new(), Vec::new());
        for vector in blocks[block] {
            control.checkpoint()?;
            let division = dividend.divide(line_of(vector).into_iter(), &divisors, control)?;
            let row = vector[0].row;
            outside.extend((!division.remainder.is_empty()).then_some(row as usize));
            entries.extend(division.quotients.into_iter().map(|(col, value)| Entry { row, col, value }));
        }
        Ok((entries, outside))
    })?;
    let (quotients, outside): (Vec<_>, Vec<_>) = quotients.into_iter().unzip();
    Ok((Matrix::gather(vectors.rows(), basis.rows(), quotients.into_iter().flatten(), control)?, outside.concat()))
}
