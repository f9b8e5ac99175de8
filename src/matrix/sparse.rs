//! The matrix type of the interface. Its memory follows the nonzeros, whatever its shape.

use super::dense::Dense;
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::int::Int;

/// The most rows or columns a matrix may have.
pub(crate) const MAX_DIMENSION: usize = i32::MAX as usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub row: u32,
    pub col: u32,
    pub value: Int,
}

/// An integer matrix of any shape, stored by its nonzero entries. Indices start at 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    rows: usize,
    cols: usize,
    /// Nonzero, at distinct places, in row-major order.
    entries: Vec<Entry>,
}

/// A matrix without its zero rows and columns, and the original index of each that is left.
pub(crate) struct WithoutZeroLines {
    pub matrix: Matrix,
    pub rows: Vec<u32>,
    pub cols: Vec<u32>,
}

impl Matrix {
    /// The matrix with these `(row, column, value)` entries, in any order. Values given for the same
    /// place are added.
    ///
    /// # Errors
    /// If an entry is outside the matrix, or a side is past 2^31 - 1.
    pub fn from_entries<T: Into<Int>>(
        rows: usize,
        cols: usize,
        entries: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self> {
        Self::check_shape(rows, cols)?;
        let mut list = Vec::new();
        for (index, (row, col, value)) in entries.into_iter().enumerate() {
            if row >= rows || col >= cols {
                return Err(Error::input(format!(
                    "entry {index} is at ({row}, {col}), outside a {rows} x {cols} matrix indexed from 0"
                )));
            }
            let value: Int = value.into();
            if !value.is_zero() {
                list.push(Entry { row: row as u32, col: col as u32, value });
            }
        }
        Ok(Self::assemble(rows, cols, list))
    }

    /// The matrix with these rows.
    ///
    /// # Errors
    /// If they differ in length.
    pub fn from_rows<T: Clone + Into<Int>>(rows: &[impl AsRef<[T]>]) -> Result<Self> {
        let cols = rows.first().map_or(0, |row| row.as_ref().len());
        if let Some(i) = rows.iter().position(|row| row.as_ref().len() != cols) {
            let found = rows[i].as_ref().len();
            return Err(Error::input(format!("row {i} has {found} entries, but row 0 has {cols}")));
        }
        let entries = rows
            .iter()
            .enumerate()
            .flat_map(|(i, row)| row.as_ref().iter().enumerate().map(move |(j, value)| (i, j, value.clone())));
        Self::from_entries(rows.len(), cols, entries)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The nonzero entries as `(row, column, value)`, in row-major order.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (usize, usize, &Int)> {
        self.entries.iter().map(|entry| (entry.row as usize, entry.col as usize, &entry.value))
    }

    /// The entry at a place, or `None` outside the matrix.
    pub fn get(&self, row: usize, col: usize) -> Option<&Int> {
        static ZERO: Int = Int::ZERO;
        (row < self.rows && col < self.cols).then(|| {
            let place = (row as u32, col as u32);
            let found = self.entries.binary_search_by_key(&place, |entry| (entry.row, entry.col));
            found.map_or(&ZERO, |at| &self.entries[at].value)
        })
    }

    /// Every row in full, zeros included.
    pub fn to_rows(&self) -> Vec<Vec<Int>> {
        let mut rows = vec![vec![Int::ZERO; self.cols]; self.rows];
        self.entries().for_each(|(i, j, value)| rows[i][j] = value.clone());
        rows
    }

    pub(crate) fn check_shape(rows: usize, cols: usize) -> Result<()> {
        if rows.max(cols) > MAX_DIMENSION {
            let message = format!("a {rows} x {cols} matrix is past the limit of {MAX_DIMENSION} rows or columns");
            return Err(Error::new(ErrorKind::SizeLimit, message));
        }
        Ok(())
    }

    /// Sorts entries that are known to be in range, adds up repeats and drops zeros.
    pub(crate) fn assemble(rows: usize, cols: usize, mut entries: Vec<Entry>) -> Self {
        entries.sort_unstable_by_key(|entry| u64::from(entry.row) << 32 | u64::from(entry.col));
        entries.dedup_by(|later, kept| {
            let repeat = (later.row, later.col) == (kept.row, kept.col);
            if repeat {
                kept.value.add_mul(&later.value, &Int::ONE);
            }
            repeat
        });
        entries.retain(|entry| !entry.value.is_zero());
        Self { rows, cols, entries }
    }

    /// From nonzero entries at distinct places, in row-major order.
    pub(crate) fn from_sorted(rows: usize, cols: usize, entries: Vec<Entry>) -> Self {
        debug_assert!(entries.is_sorted_by(|a, b| (a.row, a.col) < (b.row, b.col)));
        Self { rows, cols, entries }
    }

    pub(crate) fn from_dense(dense: &Dense<Int>) -> Self {
        let mut entries = Vec::new();
        for i in 0..dense.rows() {
            for (j, value) in dense.row(i).iter().enumerate().filter(|(_, value)| !value.is_zero()) {
                entries.push(Entry { row: i as u32, col: j as u32, value: value.clone() });
            }
        }
        Self { rows: dense.rows(), cols: dense.cols(), entries }
    }

    pub(crate) fn to_dense(&self, control: &Control) -> Result<Dense<Int>> {
        let mut dense = Dense::zeros(self.rows, self.cols, control)?;
        for (i, j, value) in self.entries() {
            dense[(i, j)] = value.clone();
        }
        Ok(dense)
    }

    /// About the memory that the entries take.
    pub(crate) fn bytes(&self) -> usize {
        let outside = |value: &Int| if value.word().is_some() { 0 } else { 48 + value.bits() as usize / 8 };
        self.entries.iter().map(|entry| size_of::<Entry>() + outside(&entry.value)).sum()
    }

    pub(crate) fn nonzeros(&self) -> &[Entry] {
        &self.entries
    }

    pub(crate) fn into_nonzeros(self) -> Vec<Entry> {
        self.entries
    }

    /// The entries of each nonzero row.
    pub(crate) fn nonzero_rows(&self) -> impl Iterator<Item = &[Entry]> {
        let mut rest = &self.entries[..];
        std::iter::from_fn(move || rest.split_off(..entries_of_row(rest, rest.first()?.row as usize)))
    }

    /// Drops the zero rows and columns, at a cost that follows the nonzeros.
    pub(crate) fn without_zero_lines(&self) -> WithoutZeroLines {
        let rows: Vec<u32> = self.nonzero_rows().map(|row| row[0].row).collect();
        let mut cols = Vec::new();
        // Each column's place, unless that table would be longer than the entries.
        let mut places = vec![0; if self.cols <= self.entries.len() { self.cols } else { 0 }];
        if places.is_empty() {
            cols.extend(self.entries.iter().map(|entry| entry.col));
            cols.sort_unstable();
            cols.dedup();
        } else {
            self.entries.iter().for_each(|entry| places[entry.col as usize] = 1);
            cols.extend((0..self.cols as u32).filter(|&col| places[col as usize] == 1));
            (0..).zip(&cols).for_each(|(place, &col)| places[col as usize] = place);
        }
        let place_of = |col: u32| {
            places.get(col as usize).copied().unwrap_or_else(|| cols.partition_point(|&other| other < col) as u32)
        };
        let mut entries = Vec::with_capacity(self.entries.len());
        for (row, given) in (0..).zip(self.nonzero_rows()) {
            entries.extend(given.iter().map(|entry| Entry {
                row,
                col: place_of(entry.col),
                value: entry.value.clone(),
            }));
        }
        WithoutZeroLines { matrix: Self { rows: rows.len(), cols: cols.len(), entries }, rows, cols }
    }
}

/// How many entries at the start are in this row. A long row is not read through.
#[inline]
pub(super) fn entries_of_row(entries: &[Entry], row: usize) -> usize {
    const SHORT: usize = 16;
    let is_in_row = |entry: &Entry| entry.row as usize == row;
    let mut length = entries.iter().take(SHORT).take_while(|entry| is_in_row(entry)).count();
    if length == SHORT {
        while entries.get(2 * length).is_some_and(is_in_row) {
            length *= 2;
        }
        length += entries[length..entries.len().min(2 * length)].partition_point(is_in_row);
    }
    length
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_of_every_length_are_told_apart() {
        let lengths = Vec::from_iter((0..140).chain([0, 64]));
        let entries = lengths.iter().enumerate().flat_map(|(i, &length)| (0..length).map(move |j| (i, j, 1)));
        let matrix = Matrix::from_entries(lengths.len(), 140, entries).unwrap();
        assert!((0..lengths.len()).map(|i| matrix.row(i).len()).eq(lengths.iter().copied()));
        assert!(matrix.nonzero_rows().map(<[Entry]>::len).eq(lengths.into_iter().filter(|&length| length > 0)));
    }
}
