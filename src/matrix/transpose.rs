//! Transposes, in linear time unless there are more columns than entries.

use super::sparse::{Entry, Matrix};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;

const BLANK: Entry = Entry { row: 0, col: 0, value: Int::ZERO };

fn flipped(Entry { row, col, value }: Entry) -> Entry {
    Entry { row: col, col: row, value }
}

/// The entries of a transpose, in the making.
struct Columns {
    entries: Vec<Entry>,
    /// Where the next entry of each column goes.
    next: Vec<usize>,
}

impl Columns {
    /// `next` has a zero for each column and one more, and `entries` a blank for each entry.
    fn new(matrix: &Matrix, mut next: Vec<usize>, entries: Vec<Entry>) -> Self {
        matrix.nonzeros().iter().for_each(|entry| next[entry.col as usize + 1] += 1);
        (0..matrix.cols()).for_each(|col| next[col + 1] += next[col]);
        Self { entries, next }
    }

    fn within(matrix: &Matrix, control: &Control) -> Result<Self> {
        let mut blanks = control.with_capacity(matrix.nonzeros().len())?;
        for chunk in matrix.nonzeros().chunks(1 << 16) {
            control.checkpoint()?;
            blanks.resize_with(blanks.len() + chunk.len(), || BLANK);
        }
        Ok(Self::new(matrix, control.filled(matrix.cols() + 1, 0)?, blanks))
    }

    fn filled_with(mut self, entries: impl Iterator<Item = Entry>, control: &Control) -> Result<Vec<Entry>> {
        for (turn, entry) in entries.enumerate() {
            control.tick(turn)?;
            self.put(entry);
        }
        Ok(self.entries)
    }

    /// Takes the matrix's entries in their order.
    #[inline]
    fn put(&mut self, entry: Entry) {
        let next = &mut self.next[entry.col as usize];
        self.entries[*next] = flipped(entry);
        *next += 1;
    }
}

impl Matrix {
    /// The transpose.
    #[must_use]
    pub fn transposed(&self) -> Self {
        let entries = self.nonzeros().iter().cloned();
        if self.cols() > entries.len() {
            return Self::assemble(self.cols(), self.rows(), entries.map(flipped).collect());
        }
        let mut columns = Columns::new(self, vec![0; self.cols() + 1], vec![BLANK; entries.len()]);
        entries.for_each(|entry| columns.put(entry));
        Self::from_sorted(self.cols(), self.rows(), columns.entries)
    }

    /// The same within a run's limits.
    pub(crate) fn transposed_within(&self, control: &Control) -> Result<Self> {
        if self.cols() > self.nonzeros().len() {
            return Ok(self.transposed());
        }
        let entries = Columns::within(self, control)?.filled_with(self.nonzeros().iter().cloned(), control)?;
        Ok(Self::from_sorted(self.cols(), self.rows(), entries))
    }

    /// The same without a copy of the values.
    pub(crate) fn into_transposed(self, control: &Control) -> Result<Self> {
        let (rows, cols) = (self.rows(), self.cols());
        if cols > self.nonzeros().len() {
            return Ok(Self::assemble(cols, rows, self.into_nonzeros().into_iter().map(flipped).collect()));
        }
        let entries = Columns::within(&self, control)?.filled_with(self.into_nonzeros().into_iter(), control)?;
        Ok(Self::from_sorted(cols, rows, entries))
    }
}
