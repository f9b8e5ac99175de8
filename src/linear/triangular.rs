//! Division with remainder of a vector by rows in echelon form, at a cost that follows the entries touched.

use crate::control::{Control, Meter};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Line, Matrix, OrderedSum, Vector};
use crate::tuning;

/// A row to divide by. It is empty, or leads with a positive entry.
#[derive(Clone, Default)]
pub(super) struct Divisor {
    pub line: Line,
    /// The entries after the first, from the last column backwards, if they are words and fill much of the row.
    dense_tail: Option<Vector>,
}

impl Divisor {
    /// For a row that will seldom be used.
    pub fn sparse(line: Line) -> Self {
        Self { line, dense_tail: None }
    }

    pub fn new(line: Line, cols: usize) -> Self {
        let Some(((lead, _), tail)) = line.split_first() else { return Self::default() };
        let places = cols - 1 - *lead as usize;
        let is_dense = tuning::is_dense_divisor(tail.len(), places) && tail.iter().all(|term| term.1.word().is_some());
        let backwards = tail.iter().map(|(col, value)| (cols as u32 - 1 - col, value));
        Self { dense_tail: is_dense.then(|| Vector::from_nonzeros(places, backwards)), line }
    }

    /// The leading entry, if there is one and `value` is not already a remainder of it.
    #[inline]
    fn pivot_for(&self, value: &Int) -> Option<&Int> {
        self.line.first().map(|lead| &lead.1).filter(|&pivot| value.is_negative() || value >= pivot)
    }

    /// Whether the entries after the first are remainders of `rows`, which are listed by leading column.
    pub fn is_reduced_by(&self, rows: &[Self]) -> bool {
        self.line.iter().skip(1).all(|(col, value)| rows[*col as usize].pivot_for(value).is_none())
    }

    /// Leaves the remainder in `value`, which is in the leading column, and gives the negated quotient if it is not 0.
    #[inline]
    fn reduce(&self, value: &mut Int) -> Option<Int> {
        let pivot = self.pivot_for(value)?;
        if pivot.is_unit() {
            return Some(-std::mem::take(value));
        }
        let remainder = value.rem_euclid(pivot);
        let mut factor = -std::mem::replace(value, remainder);
        factor.add_mul(value, &Int::ONE);
        Some(factor.div_exact(pivot))
    }
}

/// A vector in the course of a division. It is zero between two divisions.
pub(super) struct Dividend {
    sum: OrderedSum,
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
        Ok(Self { sum: OrderedSum::new(cols, control)?, meter: Meter::new(tuning::LINEAR_CHECKPOINT_WORK) })
    }

    /// `rows[j]` is empty, or leads in column j with an entry d. The remainder lies in `0..d` there.
    pub fn divide(
        &mut self,
        vector: impl Iterator<Item = (u32, Int)>,
        rows: &[Divisor],
        control: &Control,
    ) -> Result<Division> {
        vector.for_each(|(col, value)| *self.sum.entry(col) = value);
        let mut division = Division::default();
        while let Some(col) = self.sum.first() {
            let row = &rows[col as usize];
            let rest = &self.sum.values()[col as usize..];
            if row.dense_tail.is_some()
                && row.pivot_for(&rest[0]).is_some()
                && rest.iter().rev().all(|x| x.word().is_some())
            {
                self.divide_densely(col as usize, rows, &mut division, control)?;
                break;
            }
            let mut value = self.sum.take(col);
            if let Some(factor) = row.reduce(&mut value) {
                for (later, entry) in &row.line[1..] {
                    self.sum.entry(*later).add_mul(&factor, entry);
                    self.meter.spend(factor.words() * entry.words(), control)?;
                }
                division.work += row.line.len() * (4 + factor.words());
                division.quotients.push((col, -factor));
            }
            division.remainder.extend((!value.is_zero()).then_some((col, value)));
        }
        Ok(division)
    }

    /// Takes the rest of the vector, from column `first` on, out of the queue, and visits every column.
    fn divide_densely(
        &mut self,
        first: usize,
        rows: &[Divisor],
        division: &mut Division,
        control: &Control,
    ) -> Result<()> {
        let last = self.sum.values().len() - 1;
        let mut backwards = vec![Int::ZERO; last + 1 - first];
        self.sum.drain().for_each(|(col, value)| backwards[last - col as usize] = value);
        let mut rest = Vector::new(&backwards);
        for (col, row) in rows.iter().enumerate().skip(first) {
            let mut value = rest.get(last - col);
            rest.truncate(last - col);
            if let Some(factor) = row.reduce(&mut value) {
                let add = |(later, entry): &(u32, Int)| rest.add_mul_at(last - *later as usize, &factor, entry);
                match &row.dense_tail {
                    None => row.line[1..].iter().for_each(add),
                    Some(tail) => rest.add_mul(&factor, tail),
                }
                let work = row.line.len() * factor.words();
                self.meter.spend(work, control)?;
                division.work += work;
                division.quotients.push((col as u32, -factor));
            }
            division.remainder.extend((!value.is_zero()).then_some((col as u32, value)));
        }
        Ok(())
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
    let divisors: Vec<Divisor> = basis.nonzero_rows().map(|row| Divisor::new(line_of(row), basis.cols())).collect();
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
