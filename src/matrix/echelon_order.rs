//! Recognises a matrix that is in echelon form after some permutation of its rows and columns.

use super::sparse::{Entry, Matrix};
use crate::control::Control;
use crate::error::Result;

/// A pivot for each nonzero row, in an order in which all later rows are zero in its column; `None` if there is no such
/// order. The cost is linear in the nonzeros and the columns.
pub(crate) fn echelon_pivots<'a>(matrix: &'a Matrix, control: &Control) -> Result<Option<Vec<&'a Entry>>> {
    let (size, cols) = (matrix.nonzero_rows().count(), matrix.cols());
    if size > cols || matrix.nonzeros().len() > size * cols - size * size.saturating_sub(1) / 2 {
        return Ok(None);
    }
    // For each column, how many entries it has in the rows that are left, and the exclusive or of their numbers.
    let mut left = control.filled(cols, (0u32, 0usize))?;
    for (number, entry) in matrix.nonzeros().iter().enumerate() {
        control.tick(number)?;
        let (count, numbers) = &mut left[entry.col as usize];
        (*count, *numbers) = (*count + 1, *numbers ^ number);
    }
    let mut single = Vec::from_iter((0..cols).rev().filter(|&col| left[col].0 == 1));
    let mut pivots = control.with_capacity(size)?;
    while let Some(col) = single.pop() {
        control.tick(pivots.len())?;
        let (1, number) = left[col] else { continue };
        let pivot = &matrix.nonzeros()[number];
        let row = matrix.row(pivot.row as usize);
        let first = number - row.partition_point(|entry| entry.col < pivot.col);
        for (number, entry) in (first..).zip(row) {
            let (count, numbers) = &mut left[entry.col as usize];
            (*count, *numbers) = (*count - 1, *numbers ^ number);
            single.extend((*count == 1).then_some(entry.col as usize));
        }
        pivots.push(pivot);
    }
    Ok((pivots.len() == size).then_some(pivots))
}
