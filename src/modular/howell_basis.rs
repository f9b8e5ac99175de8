//! The Howell form over Z/N, by insertion of rows.
//!
//! A row's pivot is its last nonzero entry, so that rows shorten as they are reduced. The rows kept, with
//! N times a unit vector wherever none ends, are a triangular basis of the lattice that the rows given
//! generate together with N Z^n. So the vectors of the span that end at or before a place are generated
//! by the rows that do: this is Howell's property. A row costs one row operation for each pivot it meets.
//!
//! For a small N, all rows pass one *stretch* of places before any enters the next. Its pivots are then soon final, and
//! `howell_panels` can clear it in most rows at once.

use std::ops::Range;

use super::howell_panels::reduce_together;
use super::residue_rows::{ResidueRow, Residues};
use crate::error::Result;
use crate::int::Int;
use crate::tuning;

pub(crate) struct HowellBasis<'a, 'c> {
    ring: &'a Residues<'a, 'c>,
    /// Places below this get no pivots, and are only carried along.
    carried: usize,
    /// For each place, the reduced row that ends there and its last entry, a proper divisor of N.
    rows: Vec<Option<(Int, ResidueRow)>>,
}

/// Takes a row into the basis, at places from the given one on. It leaves what remains of the row, and returns the
/// number of row operations.
type Step<Basis> = fn(&mut Basis, &mut ResidueRow, usize) -> Result<usize>;

fn next_batch<'r>(rows: &mut &'r mut [ResidueRow]) -> &'r mut [ResidueRow] {
    rows.split_off_mut(..rows.len().min(tuning::HOWELL_BATCH_ROWS)).unwrap_or_default()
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
        self.sift_down_to(self.carried, row, &mut 0)
    }

    fn sift_down_to(&self, first: usize, row: &mut ResidueRow, operations: &mut usize) -> Result<Option<Int>> {
        for turn in 1.. {
            self.ring.control().tick(turn)?;
            row.trim();
            let Some(place) = row.len().checked_sub(1).filter(|&place| place >= first) else { break };
            let value = self.ring.get(row, place);
            match &self.rows[place] {
                _ if value.is_zero() => {}
                Some((last, source)) if value.is_multiple_of(last) => {
                    self.ring.add_multiple(row, &-value.div_trunc(last), source)?;
                    *operations += 1;
                }
                _ => return Ok(Some(value)),
            }
            row.truncate(place);
        }
        Ok(None)
    }

    /// Subtracts multiples of the basis from many rows, so that little is left to `sift`. It does nothing where that
    /// would be no quicker.
    pub fn reduce_many(&self, rows: &mut [ResidueRow]) -> Result<()> {
        reduce_together(rows, &self.rows, self.ring)
    }

    /// Whether rows pass the places a stretch at a time, so that many must wait.
    fn has_stretches(&self) -> bool {
        self.ring.small_modulus().is_some() && self.rows.len() - self.carried >= tuning::HOWELL_STRETCH
    }

    /// About the memory that so many rows take on their way in. A basis is triangular, but waiting rows are whole.
    pub fn bytes_for(&self, count: usize) -> usize {
        let whole = count.min(self.rows.len() - self.carried).saturating_mul(self.rows.len());
        self.ring.bytes(if self.has_stretches() { whole } else { whole / 2 })
    }

    /// Inserts reduced rows, and tells `progress` how many rows' worth of the work is done. Those held at one time take
    /// no more memory than a full basis.
    pub fn extend(
        &mut self,
        rows: impl Iterator<Item = Result<ResidueRow>>,
        progress: impl Fn(usize) -> Result<()>,
    ) -> Result<()> {
        if !self.has_stretches() {
            return rows.enumerate().try_for_each(|(done, row)| {
                progress(done).and_then(|()| self.insert(&mut row?, self.carried).map(drop))
            });
        }
        let places = self.rows.len() - self.carried;
        let stretches = places.div_ceil(tuning::HOWELL_STRETCH);
        let (mut rows, mut loaded) = (rows.peekable(), 0);
        while rows.peek().is_some() {
            // Each row waits at the stretch where it ends.
            let (mut waiting, done) = (vec![Vec::new(); stretches], loaded);
            for row in rows.by_ref().take(places) {
                self.put_aside(row?, &mut waiting);
                loaded += 1;
            }
            while let Some(mut arrived) = waiting.pop() {
                progress(done + (loaded - done) * (stretches - 1 - waiting.len()) / stretches)?;
                self.insert_all(&mut arrived, self.carried + waiting.len() * tuning::HOWELL_STRETCH)?;
                arrived.into_iter().for_each(|row| self.put_aside(row, &mut waiting));
            }
        }
        Ok(())
    }

    fn put_aside(&self, mut row: ResidueRow, waiting: &mut [Vec<ResidueRow>]) {
        row.trim();
        if let Some(place) = row.len().checked_sub(self.carried + 1) {
            waiting[place / tuning::HOWELL_STRETCH].push(row);
        }
    }

    /// Inserts rows at the places from `first` on. After one that was dear, the next are first reduced together.
    fn insert_all(&mut self, mut rows: &mut [ResidueRow], first: usize) -> Result<()> {
        while let Some(row) = rows.split_off_first_mut() {
            if tuning::howell_panels_pay(self.insert(row, first)?, tuning::HOWELL_STRETCH) {
                let batch = next_batch(&mut rows);
                reduce_together(batch, &self.rows[first..], self.ring)?;
                self.take_in_halves(batch, first, Self::insert)?;
            }
        }
        Ok(())
    }

    /// Takes a step with each row in turn. The second half is first reduced by the pivots that the first half brings.
    fn take_in_halves(&mut self, rows: &mut [ResidueRow], first: usize, step: Step<Self>) -> Result<()> {
        rows.iter_mut().for_each(ResidueRow::trim);
        if rows.iter().filter(|row| row.len() > first).count() < 2 * tuning::LEAST_HOWELL_BATCH {
            return rows.iter_mut().try_for_each(|row| step(self, row, first).map(drop));
        }
        let (earlier, later) = rows.split_at_mut(rows.len() / 2);
        self.take_in_halves(earlier, first, step)?;
        reduce_together(later, &self.rows[first..], self.ring)?;
        self.take_in_halves(later, first, step)
    }

    /// A `Step` that keeps the span of the basis and the row.
    fn insert(&mut self, row: &mut ResidueRow, first: usize) -> Result<usize> {
        let (ring, mut operations) = (self.ring, 0);
        while let Some(value) = self.sift_down_to(first, row, &mut operations)? {
            ring.control().checkpoint()?;
            ring.reduce(row)?;
            let place = row.len() - 1;
            let (last, old) = match self.rows[place].take() {
                Some(kept) => kept,
                None => (ring.modulus().clone(), ring.zeros(0)?),
            };
            // A unimodular change of the two rows leaves the gcd in one and zero in the other.
            let (gcd, s, t) = value.extended_gcd(&last);
            let (index, cofactor) = (last.div_trunc(&gcd), value.div_trunc(&gcd));
            self.rows[place] = Some((gcd, ring.combination(&[(&s, row), (&t, &old)])?));
            let is_used_up = index == *ring.modulus();
            *row = if is_used_up { ring.zeros(0)? } else { ring.combination(&[(&index, row), (&-cofactor, &old)])? };
        }
        Ok(operations)
    }

    /// A `Step` for a reduced row that ends after all others. Its entry at each of their pivots is brought below that
    /// pivot.
    fn append(&mut self, row: &mut ResidueRow, first: usize) -> Result<usize> {
        let (ring, end, mut operations) = (self.ring, row.len() - 1, 0);
        for place in (first..end).rev() {
            ring.control().tick(place + 1)?;
            let Some((last, source)) = self.rows[place].as_ref().filter(|_| !row.is_zero_at(place)) else { continue };
            let quotient = ring.get(row, place).div_trunc(last);
            ring.add_multiple(row, &-&quotient, source)?;
            operations += usize::from(!quotient.is_zero());
        }
        if operations > 0 {
            ring.control().checkpoint()?;
            ring.reduce(row)?;
        }
        self.rows[end] = Some((ring.get(row, end), std::mem::replace(row, ring.zeros(0)?)));
        Ok(operations)
    }

    /// The basis in the form that its span alone decides.
    pub fn into_canonical(mut self) -> Result<Self> {
        let mut rows = &mut self.take_out(0..self.rows.len())[..];
        let count = rows.len();
        while let Some(row) = rows.split_off_first_mut() {
            let (first, rank) = (row.len(), count - rows.len());
            if !tuning::howell_panels_pay(self.append(row, 0)?, rank) || self.ring.small_modulus().is_none() {
                continue;
            }
            // A step at one place disturbs those below, so the batch's own pivots go first.
            let batch = next_batch(&mut rows);
            let end = batch.last().map_or(first, ResidueRow::len);
            self.take_in_halves(batch, first, Self::append)?;
            let mut batch = self.take_out(first..end);
            self.reduce_many(&mut batch)?;
            batch.iter_mut().try_for_each(|row| self.append(row, 0).map(drop))?;
        }
        Ok(self)
    }

    fn take_out(&mut self, places: Range<usize>) -> Vec<ResidueRow> {
        self.rows[places].iter_mut().filter_map(Option::take).map(|(_, row)| row).collect()
    }

    /// Longest first.
    pub fn into_rows(self) -> Vec<ResidueRow> {
        self.rows.into_iter().rev().flatten().map(|(_, row)| row).collect()
    }
}
