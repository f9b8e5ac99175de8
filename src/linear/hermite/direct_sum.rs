//! The Hermite basis of a direct sum has the rows of its blocks' bases.

use super::{connected, hermite_basis, leading_cols};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Component, Entry, Matrix, components, indices};

pub(super) fn by_blocks(matrix: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    let blocks = components(matrix, control)?;
    if let [block] = &blocks[..] {
        let basis = connected(&block.matrix, seed, control)?;
        let is_whole = block.cols.len() == matrix.cols();
        return if is_whole { Ok(basis) } else { basis.scatter_cols(matrix.cols(), &indices(&block.cols), control) };
    }
    let basis_of = |block: Component| {
        hermite_basis(&block.matrix, seed, control)?.scatter_cols(matrix.cols(), &indices(&block.cols), control)
    };
    interleaved(blocks.into_iter().map(basis_of).collect::<Result<_>>()?, matrix.cols(), control)
}

/// The rows of echelon forms on disjoint columns, by their leading columns. One form often has nearly all the entries,
/// so the others are merged into its storage.
fn interleaved(forms: Vec<Matrix>, cols: usize, control: &Control) -> Result<Matrix> {
    let mut leading = Vec::from_iter(forms.iter().flat_map(leading_cols));
    leading.sort_unstable();
    let mut lists = Vec::from_iter(forms.into_iter().map(Matrix::into_nonzeros));
    for (turn, row) in lists.iter_mut().flat_map(|list| list.chunk_by_mut(|a, b| a.row == b.row)).enumerate() {
        control.tick(turn)?;
        let number = leading.partition_point(|&col| col < row[0].col as usize) as u32;
        row.iter_mut().for_each(|entry| entry.row = number);
    }
    lists.sort_by_key(Vec::len);
    let mut entries = lists.pop().unwrap_or_default();
    let more = lists.iter().map(Vec::len).sum();
    control.reserve(2 * more * size_of::<Entry>())?;
    entries.reserve_exact(more);
    entries.extend(lists.into_iter().flatten());
    entries.sort_by_key(|entry| entry.row);
    Ok(Matrix::from_sorted(leading.len(), cols, entries))
}
