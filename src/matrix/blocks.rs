//! Sparse matrices cut apart and put together.

use std::ops::Range;

use super::{Entry, Int, Matrix};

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
        Self::assemble(rows.len(), cols.len(), entries.collect())
    }

    /// These rows, and those of `lower` after them.
    pub(crate) fn stacked(self, lower: Self) -> Self {
        let (rows, cols, more) = (self.rows(), self.cols(), lower.rows());
        let mut entries = self.into_nonzeros();
        entries.extend(lower.into_nonzeros().into_iter().map(|entry| Entry { row: entry.row + rows as u32, ..entry }));
        Self::assemble(rows + more, cols, entries)
    }

    /// A matrix of the given shape, with each nonzero moved or changed by `map`, or dropped.
    pub(crate) fn mapped(self, rows: usize, cols: usize, map: impl FnMut(Entry) -> Option<Entry>) -> Self {
        Self::assemble(rows, cols, self.into_nonzeros().into_iter().filter_map(map).collect())
    }
}
