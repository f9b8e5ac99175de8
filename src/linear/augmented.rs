//! The rows of [A | I] over Z/N, whose combinations (v, x) have v = x A.
//!
//! `HowellBasis` pivots on a row's last entry, so the columns lie backward in a `ResidueRow`, and I's are carried
//! along.

use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix};
use crate::modular::{HowellBasis, ResidueRow, Residues};
use crate::tuning;

pub(super) struct Augmented<'a, 'c> {
    matrix: &'a Matrix,
    ring: &'a Residues<'a, 'c>,
    /// Nonzero rows of A that generate all.
    rows: Vec<&'a [Entry]>,
    /// The size of I: the number of those rows, or 0 to go without.
    identity: usize,
}

impl<'a, 'c> Augmented<'a, 'c> {
    pub fn without_identity(matrix: &'a Matrix, ring: &'a Residues<'a, 'c>) -> Self {
        Self { matrix, ring, rows: matrix.nonzero_rows().collect(), identity: 0 }
    }

    /// Of a tall matrix only the rows that are needed are taken, since each lengthens all.
    pub fn new(matrix: &'a Matrix, ring: &'a Residues<'a, 'c>) -> Result<Self> {
        let plain = Self::without_identity(matrix, ring);
        let is_tall = plain.rows.len() > tuning::AUGMENTED_ROWS_PER_COL * matrix.cols();
        let rows = if is_tall { plain.needed_rows()? } else { plain.rows };
        Ok(Self { matrix, ring, identity: rows.len(), rows })
    }

    /// Each row that is outside the span of those before it.
    fn needed_rows(&self) -> Result<Vec<&'a [Entry]>> {
        let control = self.ring.control();
        control.phase("howell", self.rows.len());
        let mut form = HowellBasis::new(self.ring, 0, self.len())?;
        let mut needed = Vec::new();
        for (first, batch) in (0..).step_by(tuning::HOWELL_TILE_ROWS).zip(self.rows.chunks(tuning::HOWELL_TILE_ROWS)) {
            control.progress(first)?;
            let mut rests = batch.iter().map(|entries| self.row(entries)).collect::<Result<Vec<_>>>()?;
            form.reduce_many(&mut rests)?;
            for (&entries, mut rest) in batch.iter().zip(rests) {
                if form.sift(&mut rest)?.is_some() {
                    needed.push(entries);
                    self.ring.reduce(&mut rest)?;
                    form.extend([Ok(rest)].into_iter(), |_| Ok(()))?;
                }
            }
        }
        Ok(needed)
    }

    pub fn len(&self) -> usize {
        self.matrix.cols() + self.identity
    }

    /// The vector (v, 0).
    pub fn row(&self, v: &[Entry]) -> Result<ResidueRow> {
        self.ring.row(self.len(), v.iter().map(|entry| (self.len() - 1 - entry.col as usize, &entry.value)))
    }

    /// The Howell basis of all rows, with pivots in A's columns only.
    pub fn basis(&self) -> Result<HowellBasis<'a, 'c>> {
        let (ring, control) = (self.ring, self.ring.control());
        control.phase("howell", self.rows.len());
        let mut basis = HowellBasis::new(ring, self.identity, self.len())?;
        control.reserve(basis.bytes_for(self.rows.len()))?;
        let rows = self.rows.iter().enumerate().map(|(number, entries)| {
            let mut row = self.row(entries)?;
            if self.identity > 0 {
                ring.set(&mut row, self.identity - 1 - number, &Int::ONE);
            }
            Ok(row)
        });
        basis.extend(rows, |done| control.progress(done))?;
        Ok(basis)
    }

    /// The v and the x of these rows. An x has a column for each row of A.
    pub fn split(&self, rows: Vec<ResidueRow>) -> Result<(Matrix, Matrix)> {
        let (count, cols) = (rows.len(), self.matrix.cols());
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for (row, residues) in (0..).zip(rows) {
            self.ring.control().checkpoint()?;
            let places = (0..residues.len()).rev().filter(|&place| !residues.is_zero_at(place));
            let values = places.map(|place| (self.len() - 1 - place, self.ring.get(&residues, place)));
            for (col, value) in values.filter(|(_, value)| !value.is_zero()) {
                match col.checked_sub(cols) {
                    Some(number) => right.push(Entry { row, col: self.rows[number][0].row, value }),
                    None => left.push(Entry { row, col: col as u32, value }),
                }
            }
        }
        Ok((Matrix::from_sorted(count, cols, left), Matrix::from_sorted(count, self.matrix.rows(), right)))
    }
}
