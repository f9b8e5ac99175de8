//! Splits a matrix into the blocks of a direct sum.

use std::borrow::Cow;

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Entry, Matrix};

/// A connected block without zero lines, and where its columns came from.
pub(crate) struct Component<'a> {
    pub matrix: Cow<'a, Matrix>,
    pub cols: Vec<u32>,
}

/// Disjoint sets of `0..n`.
pub(super) struct Partition(Vec<u32>);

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

pub(crate) fn components<'a>(matrix: &'a Matrix, control: &Control) -> Result<Vec<Component<'a>>> {
    control.reserve(matrix.cols().saturating_mul(16))?;
    let (mut partition, mut used, mut rows) = (Partition::new(matrix.cols()), vec![false; matrix.cols()], 0);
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
        return Ok(vec![Component { matrix: Cow::Borrowed(matrix), cols: (0..matrix.cols() as u32).collect() }]);
    }

    control.reserve(size_of_val(matrix.nonzeros()))?;
    // Each column's block and its place there. A root is the first column of its set.
    let mut places = vec![(0, 0); matrix.cols()];
    let mut blocks: Vec<(u32, Vec<u32>, Vec<Entry>)> = Vec::new();
    for col in (0..matrix.cols() as u32).filter(|&col| used[col as usize]) {
        let root = partition.find(col);
        if root == col {
            blocks.push(Default::default());
        }
        let block = if root == col { blocks.len() as u32 - 1 } else { places[root as usize].0 };
        places[col as usize] = (block, blocks[block as usize].1.len() as u32);
        blocks[block as usize].1.push(col);
    }
    for (index, row) in matrix.nonzero_rows().enumerate() {
        control.tick(index)?;
        let (rows, _, entries) = &mut blocks[places[row[0].col as usize].0 as usize];
        let moved = |entry: &Entry| Entry { row: *rows, col: places[entry.col as usize].1, value: entry.value.clone() };
        entries.extend(row.iter().map(moved));
        *rows += 1;
    }
    let finish = |(rows, cols, entries): (u32, Vec<u32>, _)| Component {
        matrix: Cow::Owned(Matrix::from_sorted(rows as usize, cols.len(), entries)),
        cols,
    };
    Ok(blocks.into_iter().map(finish).collect())
}
