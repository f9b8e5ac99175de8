//! Sparse matrices cut apart and put together.

use std::ops::Range;

use super::Line;
use super::sparse::{Entry, MAX_DIMENSION, Matrix, entries_of_row};
use crate::control::{Control, Meter};
use crate::error::Result;
use crate::int::Int;
use crate::tuning;

impl Matrix {
    /// The matrix with these rows, whose entries ascend by column.
    pub(crate) fn from_lines(lines: Vec<Line>, cols: usize, control: &Control) -> Result<Self> {
        let (rows, mut entries) = (lines.len(), control.with_capacity(lines.iter().map(Vec::len).sum())?);
        for (row, line) in (0..).zip(lines) {
            control.tick(row as usize + 1)?;
            entries.extend(line.into_iter().map(|(col, value)| Entry { row, col, value }));
        }
        Ok(Self::from_sorted(rows, cols, entries))
    }

    /// The matrix that has `diagonal` from its top left corner on, and zeros elsewhere.
    pub(crate) fn diagonal(rows: usize, cols: usize, diagonal: impl IntoIterator<Item = Int>) -> Self {
        let entries = (0..).zip(diagonal).map(|(k, value)| Entry { row: k, col: k, value });
        Self::assemble(rows, cols, entries.collect())
    }

    /// The identity matrix.
    ///
    /// # Panics
    /// If `size` is past 2^31 - 1.
    pub fn identity(size: usize) -> Self {
        assert!(size <= MAX_DIMENSION, "a matrix has at most {MAX_DIMENSION} rows");
        Self::diagonal(size, size, std::iter::repeat_n(Int::ONE, size))
    }

    /// Collects nonzero entries in row-major order, within the run's limits.
    pub(crate) fn gather(
        rows: usize,
        cols: usize,
        mut entries: impl Iterator<Item = Entry>,
        control: &Control,
    ) -> Result<Self> {
        const BATCH: usize = 1 << 14;
        let mut list = control.with_capacity(entries.size_hint().0)?;
        loop {
            let before = list.len();
            list.extend(entries.by_ref().take(BATCH));
            if list.len() < before + BATCH {
                return Ok(Self::from_sorted(rows, cols, list));
            }
            control.checkpoint()?;
        }
    }

    /// Joins runs of nonzero entries that are in row-major order.
    pub(crate) fn from_runs(rows: usize, cols: usize, runs: Vec<Vec<Entry>>, control: &Control) -> Result<Self> {
        let mut entries = control.with_capacity(runs.iter().map(Vec::len).sum())?;
        for run in runs {
            control.checkpoint()?;
            entries.extend(run);
        }
        Ok(Self::from_sorted(rows, cols, entries))
    }

    /// The nonzeros of these rows.
    pub(crate) fn entries_in(&self, rows: Range<usize>) -> &[Entry] {
        let start = |row| self.nonzeros().partition_point(|entry| (entry.row as usize) < row);
        &self.nonzeros()[start(rows.start)..start(rows.end)]
    }

    /// The nonzero entries of one row.
    pub(crate) fn row(&self, row: usize) -> &[Entry] {
        let rest = &self.nonzeros()[self.nonzeros().partition_point(|entry| (entry.row as usize) < row)..];
        &rest[..entries_of_row(rest, row)]
    }

    /// A copy of the entries in these rows and columns.
    pub(crate) fn block(&self, rows: Range<usize>, cols: Range<usize>, control: &Control) -> Result<Self> {
        let inside = self.entries_in(rows.clone()).iter().filter(|entry| cols.contains(&(entry.col as usize)));
        let entries = inside.map(|entry| Entry {
            row: entry.row - rows.start as u32,
            col: entry.col - cols.start as u32,
            value: entry.value.clone(),
        });
        Self::gather(rows.len(), cols.len(), entries, control)
    }

    /// These rows, and those of `lower` after them.
    pub(crate) fn stacked(self, lower: Self) -> Self {
        let rows = self.rows();
        let cols = self.cols();
        let more = lower.rows();
        let mut entries = self.into_nonzeros();
        entries.extend(lower.into_nonzeros().into_iter().map(|entry| Entry { row: entry.row + rows as u32, ..entry }));
        Self::from_sorted(rows + more, cols, entries)
    }

    /// These columns, and those of `right` after them.
    pub(crate) fn beside(self, right: Self, control: &Control) -> Result<Self> {
        let rows = self.rows();
        let first = self.cols() as u32;
        let cols = self.cols() + right.cols();
        let right =
            right.filter_map_entries(control, rows, cols, |entry| Some(Entry { col: first + entry.col, ..entry }))?;
        Self::from_sorted(rows, cols, self.into_nonzeros()).plus(right, control)
    }

    /// A copy of these rows, in the order given.
    pub(crate) fn selected_rows(&self, rows: &[usize], control: &Control) -> Result<Self> {
        let mut entries = control.with_capacity(rows.iter().map(|&i| self.row(i).len()).sum())?;
        let mut meter = Meter::new(tuning::LINEAR_CHECKPOINT_WORK);
        for (row, given) in (0..).zip(rows.iter().map(|&i| self.row(i))) {
            meter.spend(given.len(), control)?;
            entries.extend(given.iter().map(|entry| Entry { row, ..entry.clone() }));
        }
        Ok(Self::from_sorted(rows.len(), self.cols(), entries))
    }

    /// The matrix with `cols` columns, of which `places[k]` is column k of this one.
    pub(crate) fn scatter_cols(self, cols: usize, places: &[usize], control: &Control) -> Result<Self> {
        let rows = self.rows();
        let mut entries = self.into_nonzeros();
        for (turn, row) in entries.chunk_by_mut(|a, b| a.row == b.row).enumerate() {
            control.tick(turn)?;
            row.iter_mut().for_each(|entry| entry.col = places[entry.col as usize] as u32);
            row.sort_unstable_by_key(|entry| entry.col);
        }
        Ok(Self::from_sorted(rows, cols, entries))
    }

    pub(crate) fn plus(self, other: Self, control: &Control) -> Result<Self> {
        let rows = self.rows();
        let cols = self.cols();
        let most = self.nonzeros().len() + other.nonzeros().len();
        if other.nonzeros().is_empty() {
            return Ok(self);
        }
        let mut entries = control.with_capacity(most)?;
        let (mut own, mut others) = (self.into_nonzeros().into_iter(), other.into_nonzeros().into_iter());
        let place = |entries: &[Entry]| entries.first().map_or((u32::MAX, 0), |entry| (entry.row, entry.col));
        for turn in 1.. {
            control.tick(turn)?;
            let order = place(own.as_slice()).cmp(&place(others.as_slice()));
            let Some(mut entry) = (if order.is_le() { own.next() } else { others.next() }) else { break };
            if let Some(same) = order.is_eq().then(|| others.next()).flatten() {
                entry.value.add_mul(&same.value, &Int::ONE);
            }
            if !entry.value.is_zero() {
                entries.push(entry);
            }
        }
        Ok(Self::from_sorted(rows, cols, entries))
    }

    pub(crate) fn negated(self) -> Self {
        let (rows, cols) = (self.rows(), self.cols());
        let mut entries = self.into_nonzeros();
        entries.iter_mut().for_each(|entry| entry.value.negate());
        Self::from_sorted(rows, cols, entries)
    }

    pub(crate) fn minus(self, other: Self, control: &Control) -> Result<Self> {
        self.plus(other.negated(), control)
    }

    /// The matrix with `change(column, value)` for each nonzero value.
    pub(crate) fn map_values(self, control: &Control, change: impl Fn(usize, &Int) -> Int + Sync) -> Result<Self> {
        self.map_entries(control, |entry| change(entry.col as usize, &entry.value))
    }

    /// The same with `change(row, value)`.
    pub(crate) fn map_by_row(self, control: &Control, change: impl Fn(usize, &Int) -> Int + Sync) -> Result<Self> {
        self.map_entries(control, |entry| change(entry.row as usize, &entry.value))
    }

    fn map_entries(self, control: &Control, value_of: impl Fn(&Entry) -> Int + Sync) -> Result<Self> {
        let (rows, cols) = (self.rows(), self.cols());
        let mut entries = self.into_nonzeros();
        let work = entries.iter().map(|entry| 8 + entry.value.bits() as usize / 4).sum();
        control.for_each(work, entries.chunks_mut(64), |chunk| {
            chunk.iter_mut().for_each(|entry| entry.value = value_of(entry));
            Ok(())
        })?;
        entries.retain(|entry| !entry.value.is_zero());
        Ok(Self::from_sorted(rows, cols, entries))
    }

    /// The residues of least magnitude modulo 2^`bits`.
    pub(crate) fn low_bits(&self, bits: u32, control: &Control) -> Result<Self> {
        let entries = self.nonzeros().iter().map(|entry| Entry { value: entry.value.low_bits(bits), ..*entry });
        Self::gather(self.rows(), self.cols(), entries.filter(|entry| !entry.value.is_zero()), control)
    }

    /// The residues of least magnitude, among which the sparse phase finds the most units. Modulo 2 an entry -1 stays, since
    /// the signs of a boundary map keep its rank low.
    pub(crate) fn least_residues(&self, modulus: &Int, control: &Control) -> Result<Self> {
        control.reserve(self.bytes())?;
        let keeps_units = !modulus.is_unit();
        let residue =
            |value: &Int| if keeps_units && value.is_unit() { value.clone() } else { value.rem_nearest(modulus) };
        self.clone().map_values(control, |_, value| residue(value))
    }

    /// The bit length of the largest entry.
    pub(crate) fn bits(&self) -> u64 {
        let (mut words, mut longer) = (0, 0);
        for Entry { value, .. } in self.nonzeros() {
            match value.word() {
                Some(word) => words |= word.unsigned_abs(),
                None => longer = value.bits().max(longer),
            }
        }
        longer.max((u64::BITS - words.leading_zeros()).into())
    }

    /// A matrix of the given shape, with each nonzero moved or changed by `map`, or dropped.
    pub(crate) fn filter_map_entries(
        self,
        control: &Control,
        rows: usize,
        cols: usize,
        map: impl FnMut(Entry) -> Option<Entry>,
    ) -> Result<Self> {
        control.checkpoint()?;
        let entries = self.into_nonzeros().into_iter().filter_map(map).collect();
        control.checkpoint()?;
        Ok(Self::assemble(rows, cols, entries))
    }
}
