//! Sparse matrices cut apart and put together.

use std::ops::Range;

use super::{Entry, Int, Matrix};
use crate::control::Control;
use crate::error::Result;

impl Matrix {
    /// The matrix that has `diagonal` from its top left corner on, and zeros elsewhere.
    pub(crate) fn diagonal(rows: usize, cols: usize, diagonal: impl IntoIterator<Item = Int>) -> Self {
        let entries = (0..).zip(diagonal).map(|(k, value)| Entry { row: k, col: k, value });
        Self::assemble(rows, cols, entries.collect())
    }

    pub(crate) fn identity(size: usize) -> Self {
        Self::diagonal(size, size, std::iter::repeat_n(Int::ONE, size))
    }

    /// A copy of the entries in these rows and columns.
    pub(crate) fn block(&self, rows: Range<usize>, cols: Range<usize>) -> Self {
        let start = |row| self.nonzeros().partition_point(|entry| (entry.row as usize) < row);
        let inside = self.nonzeros()[start(rows.start)..start(rows.end)].iter();
        let entries = inside.filter(|entry| cols.contains(&(entry.col as usize))).map(|entry| Entry {
            row: entry.row - rows.start as u32,
            col: entry.col - cols.start as u32,
            value: entry.value.clone(),
        });
        Self::from_sorted(rows.len(), cols.len(), entries.collect())
    }

    /// These rows, and those of `lower` after them.
    pub(crate) fn stacked(self, lower: Self) -> Self {
        let (rows, cols, more) = (self.rows(), self.cols(), lower.rows());
        let mut entries = self.into_nonzeros();
        entries.extend(lower.into_nonzeros().into_iter().map(|entry| Entry { row: entry.row + rows as u32, ..entry }));
        Self::from_sorted(rows + more, cols, entries)
    }

    /// These columns, and those of `right` after them.
    pub(crate) fn beside(self, right: Self) -> Self {
        let (rows, first, cols) = (self.rows(), self.cols() as u32, self.cols() + right.cols());
        let right = right.mapped(rows, cols, |entry| Some(Entry { col: first + entry.col, ..entry }));
        self.mapped(rows, cols, Some).plus(right)
    }

    /// A copy of these rows, in the order given.
    pub(crate) fn selected_rows(&self, rows: &[usize]) -> Self {
        let start = |row| self.nonzeros().partition_point(|entry| (entry.row as usize) < row);
        let entries = (0..).zip(rows).flat_map(|(row, &i)| {
            self.nonzeros()[start(i)..start(i + 1)].iter().map(move |entry| Entry { row, ..entry.clone() })
        });
        Self::from_sorted(rows.len(), self.cols(), entries.collect())
    }

    /// The matrix with `cols` columns, of which `places[k]` is column k of this one.
    pub(crate) fn spread(self, cols: usize, places: &[usize]) -> Self {
        let rows = self.rows();
        let mut entries = self.into_nonzeros();
        entries.iter_mut().for_each(|entry| entry.col = places[entry.col as usize] as u32);
        entries.chunk_by_mut(|a, b| a.row == b.row).for_each(|row| row.sort_unstable_by_key(|entry| entry.col));
        Self::from_sorted(rows, cols, entries)
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        let (rows, cols) = (self.rows(), self.cols());
        let mut entries = Vec::with_capacity(self.nonzeros().len() + other.nonzeros().len());
        let mut own = self.into_nonzeros().into_iter().peekable();
        for mut entry in other.into_nonzeros() {
            while let Some(earlier) = own.next_if(|next| (next.row, next.col) < (entry.row, entry.col)) {
                entries.push(earlier);
            }
            if let Some(same) = own.next_if(|next| (next.row, next.col) == (entry.row, entry.col)) {
                let other = std::mem::replace(&mut entry.value, same.value);
                entry.value.add_mul(&other, &Int::ONE);
            }
            entries.extend((!entry.value.is_zero()).then_some(entry));
        }
        entries.extend(own);
        Self::from_sorted(rows, cols, entries)
    }

    pub(crate) fn negated(self) -> Self {
        let (rows, cols) = (self.rows(), self.cols());
        let mut entries = self.into_nonzeros();
        entries.iter_mut().for_each(|entry| entry.value.negate());
        Self::from_sorted(rows, cols, entries)
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    /// The matrix with `change(column, value)` for each nonzero value.
    pub(crate) fn changed(self, control: &Control, change: impl Fn(usize, &Int) -> Int + Sync) -> Result<Self> {
        let (rows, cols) = (self.rows(), self.cols());
        let mut entries = self.into_nonzeros();
        let work = entries.iter().map(|entry| 8 + entry.value.bits() as usize / 4).sum();
        control.for_each(work, entries.chunks_mut(64), |chunk| {
            chunk.iter_mut().for_each(|entry| entry.value = change(entry.col as usize, &entry.value));
            Ok(())
        })?;
        entries.retain(|entry| !entry.value.is_zero());
        Ok(Self::from_sorted(rows, cols, entries))
    }

    /// The bit length of the largest entry.
    pub(crate) fn bits(&self) -> u64 {
        self.nonzeros().iter().map(|entry| entry.value.bits()).max().unwrap_or(0)
    }

    /// A matrix of the given shape, with each nonzero moved or changed by `map`, or dropped.
    pub(crate) fn mapped(self, rows: usize, cols: usize, map: impl FnMut(Entry) -> Option<Entry>) -> Self {
        Self::assemble(rows, cols, self.into_nonzeros().into_iter().filter_map(map).collect())
    }
}
