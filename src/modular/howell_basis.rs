//! The Howell form over Z/N, one row at a time.
//!
//! A row's pivot is its last nonzero entry, so that rows shorten as they are reduced. The rows kept, with
//! N times a unit vector wherever none ends, are a triangular basis of the lattice that the rows given
//! generate together with N Z^n. So the vectors of the span that end at or before a place are generated
//! by the rows that do: this is Howell's property. A row costs one row operation for each pivot it meets.

use super::residue_rows::{ResidueRow, Residues};
use crate::error::Result;
use crate::int::Int;

pub(crate) struct HowellBasis<'a, 'c> {
    ring: &'a Residues<'a, 'c>,
    /// Places below this get no pivots, and are only carried along.
    carried: usize,
    /// For each place, the reduced row that ends there and its last entry, a proper divisor of N.
    rows: Vec<Option<(Int, ResidueRow)>>,
}

impl<'a, 'c> HowellBasis<'a, 'c> {
    /// For rows of `len` places, of which the first are `carried`. The ring must allow `len` additions.
    pub fn new(ring: &'a Residues<'a, 'c>, carried: usize, len: usize) -> Result<Self> {
        Ok(Self { ring, carried, rows: ring.control().filled(len, None)? })
    }

    /// The row that ends at a place, after its last entry.
    pub fn ending_at(&self, place: usize) -> Option<&(Int, ResidueRow)> {
        self.rows[place].as_ref()
    }

    /// Clears the row from its end and cuts it short, down to the carried places or to an entry that the
    /// form cannot clear. Returns that entry.
    pub fn sift(&self, row: &mut ResidueRow) -> Result<Option<Int>> {
        for place in (self.carried..row.len()).rev() {
            self.ring.control().tick(place + 1)?;
            let value = self.ring.get(row, place);
            match &self.rows[place] {
                _ if value.is_zero() => {}
                Some((last, source)) if value.is_multiple_of(last) => {
                    self.ring.add_multiple(row, &-value.div_trunc(last), source)?;
                }
                _ => return Ok(Some(value)),
            }
            row.truncate(place);
        }
        Ok(None)
    }

    pub fn insert(&mut self, mut row: ResidueRow) -> Result<()> {
        let ring = self.ring;
        while let Some(value) = self.sift(&mut row)? {
            ring.control().checkpoint()?;
            ring.reduce(&mut row)?;
            let place = row.len() - 1;
            let (last, old) = match self.rows[place].take() {
                Some(kept) => kept,
                None => (ring.modulus().clone(), ring.zeros(0)?),
            };
            // A unimodular change of the two rows leaves the gcd in one and zero in the other.
            let (gcd, s, t) = value.extended_gcd(&last);
            let pivot_row = ring.combination(&[(&s, &row), (&t, &old)])?;
            let index = last.div_trunc(&gcd);
            self.rows[place] = Some((gcd.clone(), pivot_row));
            if index == *ring.modulus() {
                break;
            }
            row = ring.combination(&[(&index, &row), (&-value.div_trunc(&gcd), &old)])?;
            row.trim();
        }
        Ok(())
    }

    /// Brings a row's entry at each pivot place below `end` under that pivot.
    fn reduce_by_pivots(&self, row: &mut ResidueRow, end: usize) -> Result<()> {
        for (place, kept) in self.rows[..end].iter().enumerate().rev() {
            self.ring.control().tick(place + 1)?;
            if let Some((last, source)) = kept {
                self.ring.add_multiple(row, &-self.ring.get(row, place).div_trunc(last), source)?;
            }
        }
        self.ring.reduce(row)
    }

    /// The rows that end before `end`, longest first, in the form that their span alone decides.
    pub fn into_canonical_rows(mut self, end: usize) -> Result<Vec<ResidueRow>> {
        self.rows.truncate(end);
        for place in 0..end {
            if let Some((last, mut row)) = self.rows[place].take() {
                self.ring.control().checkpoint()?;
                self.reduce_by_pivots(&mut row, place)?;
                self.rows[place] = Some((last, row));
            }
        }
        Ok(self.rows.into_iter().rev().flatten().map(|(_, row)| row).collect())
    }
}
