//! Splits a matrix into the blocks of a direct sum.

use std::borrow::Cow;

use super::sparse::{Entry, Matrix};
use crate::control::{Control, Meter};
use crate::error::Result;
use crate::tuning;

/// A connected block without zero lines, and where its rows and columns came from.
pub(crate) struct Component<'a> {
    pub matrix: Cow<'a, Matrix>,
    pub rows: Vec<u32>,
    pub cols: Vec<u32>,
}

impl Component<'_> {
    /// The block apart from the matrix that it came from. Only a block that is the whole matrix is copied.
    pub fn into_owned(self) -> Component<'static> {
        Component { matrix: Cow::Owned(self.matrix.into_owned()), rows: self.rows, cols: self.cols }
    }
}

/// Disjoint sets of `0..n`.
pub(crate) struct Partition(Vec<u32>);

impl Partition {
    pub fn new(len: usize) -> Self {
        Self((0..len as u32).collect())
    }

    pub fn find(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            self.0[member as usize] = self.0[self.0[member as usize] as usize];
            member = self.0[member as usize];
        }
        member
    }

    /// Returns the root of the union, and the root that it absorbed, if the sets differed.
    pub fn join(&mut self, a: u32, b: u32) -> Option<(u32, u32)> {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b) as usize] = a.min(b);
        (a != b).then_some((a.min(b), a.max(b)))
    }
}

/// The blocks, in the order of their first columns. Columns are connected if they share a row.
pub(crate) fn components<'a>(matrix: &'a Matrix, control: &Control) -> Result<Vec<Component<'a>>> {
    control.reserve(matrix.cols().saturating_mul(16))?;
    let mut partition = Partition::new(matrix.cols());
    let mut used = vec![false; matrix.cols()];
    let mut rows = 0;
    // Once a single set is left, every column is in use and nothing remains to join.
    let mut sets = matrix.cols();
    for row in matrix.nonzero_rows() {
        control.tick(rows)?;
        rows += 1;
        used[row[0].col as usize] = true;
        for entry in if sets > 1 { &row[1..] } else { &[] } {
            used[entry.col as usize] = true;
            sets -= usize::from(partition.join(row[0].col, entry.col).is_some());
        }
    }
    if sets == 1 && rows == matrix.rows() && rows > 0 {
        let [rows, cols] = [rows, matrix.cols()].map(|count| (0..count as u32).collect());
        return Ok(vec![Component { matrix: Cow::Borrowed(matrix), rows, cols }]);
    }

    // Each column's block and its place there. A root is the first column of its set.
    let mut places = vec![(0, 0); matrix.cols()];
    let mut block_cols: Vec<Vec<u32>> = Vec::new();
    for col in (0..matrix.cols() as u32).filter(|&col| used[col as usize]) {
        let root = partition.find(col);
        if root == col {
            block_cols.push(Vec::new());
        }
        let block = if root == col { block_cols.len() as u32 - 1 } else { places[root as usize].0 };
        places[col as usize] = (block, block_cols[block as usize].len() as u32);
        block_cols[block as usize].push(col);
    }
    control.reserve(size_of_val(matrix.nonzeros()))?;
    let mut by_block: Vec<(u32, &[Entry])> = control.with_capacity(rows)?;
    by_block.extend(matrix.nonzero_rows().map(|row| (places[row[0].col as usize].0, row)));
    by_block.sort_by_key(|(block, _)| *block);
    let mut meter = Meter::new(tuning::LINEAR_CHECKPOINT_WORK);
    let component = |(own, cols): (&[(u32, &[Entry])], Vec<u32>)| {
        let mut entries = control.with_capacity(own.iter().map(|(_, row)| row.len()).sum())?;
        for (row, (_, given)) in (0..).zip(own) {
            meter.spend(given.len(), control)?;
            entries.extend(given.iter().map(|x| Entry { row, col: places[x.col as usize].1, value: x.value.clone() }));
        }
        let matrix = Cow::Owned(Matrix::from_sorted(own.len(), cols.len(), entries));
        Ok(Component { matrix, rows: own.iter().map(|(_, row)| row[0].row).collect(), cols })
    };
    by_block.chunk_by(|a, b| a.0 == b.0).zip(block_cols).map(component).collect()
}
