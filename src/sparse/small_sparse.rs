//! Compact storage for a sparse matrix of small entries.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Matrix, PackedLines};
use crate::modular::BASE;

/// An evaluation adds up a line's products with digits exactly if its 1-norm is below this.
pub(super) const MAX_LINE_NORM: u64 = 1 << 28;
const _: () = assert!(MAX_LINE_NORM * (BASE as u64 / 2) <= 1 << 51);

/// A matrix by rows and by columns.
pub(crate) struct SmallSparse {
    pub(super) rows: PackedLines,
    pub(super) cols: PackedLines,
}

impl SmallSparse {
    /// `None` if the entries are too large for exact evaluation.
    pub fn new(matrix: &Matrix, control: &Control) -> Result<Option<Self>> {
        control.reserve(8 * (matrix.nonzeros().len() + matrix.rows()))?;
        let mut rows = PackedLines { starts: Vec::with_capacity(matrix.rows() + 1), terms: Vec::new() };
        rows.terms.reserve_exact(matrix.nonzeros().len());
        for entry in matrix.nonzeros() {
            let Some(value) = entry.value.word().and_then(|word| i32::try_from(word).ok()) else { return Ok(None) };
            if rows.starts.len() <= entry.row as usize {
                control.tick(entry.row as usize)?;
                rows.starts.resize(entry.row as usize + 1, rows.terms.len());
            }
            rows.terms.push((entry.col, value));
        }
        rows.starts.resize(matrix.rows() + 1, rows.terms.len());
        let cols = rows.transposed(matrix.cols(), |j| j as usize, |i| i as u32, control)?;
        Ok((rows.largest_norm().max(cols.largest_norm()) < MAX_LINE_NORM).then_some(Self { rows, cols }))
    }

    pub(super) fn entry(&self, row: u32, col: u32) -> i32 {
        let line = self.rows.line(row as usize);
        line.binary_search_by_key(&col, |term| term.0).map_or(0, |at| line[at].1)
    }
}
