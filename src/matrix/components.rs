//! Splits a matrix into the blocks of a direct sum.

use std::borrow::Cow;

use super::sparse::{Entry, Matrix};
use crate::control::Control;
use crate::error::Result;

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

    control.reserve(size_of_val(matrix.nonzeros()))?;
    // Each column's block and its place there. A root is the first column of its set.
    let mut places = vec![(0, 0); matrix.cols()];
    let mut blocks: Vec<UnfinishedComponent> = Vec::new();
    for col in (0..matrix.cols() as u32).filter(|&col| used[col as usize]) {
        let root = partition.find(col);
        if root == col {
            blocks.push(UnfinishedComponent::default());
        }
        let index = if root == col { blocks.len() as u32 - 1 } else { places[root as usize].0 };
        let block = &mut blocks[index as usize];
        places[col as usize] = (index, block.cols.len() as u32);
        block.cols.push(col);
    }
    let block_of = |row: &[Entry]| places[row[0].col as usize].0;
    let mut rows: Vec<(u32, &[Entry])> = control.with_capacity(rows)?;
    rows.extend(matrix.nonzero_rows().map(|row| (block_of(row), row)));
    // Many small blocks are slow to work through unless they lie in memory in their order.
    rows.sort_by_key(|(block, _)| *block);
    for (turn, (block, row)) in rows.into_iter().enumerate() {
        control.tick(turn)?;
        let block = &mut blocks[block as usize];
        let inner_row = block.rows.len() as u32;
        let moved =
            |entry: &Entry| Entry { row: inner_row, col: places[entry.col as usize].1, value: entry.value.clone() };
        block.entries.extend(row.iter().map(moved));
        block.rows.push(row[0].row);
    }
    let finish = |UnfinishedComponent { rows, cols, entries }| Component {
        matrix: Cow::Owned(Matrix::from_sorted(rows.len(), cols.len(), entries)),
        rows,
        cols,
    };
    Ok(blocks.into_iter().map(finish).collect())
}

#[derive(Default)]
struct UnfinishedComponent {
    rows: Vec<u32>,
    cols: Vec<u32>,
    entries: Vec<Entry>,
}
