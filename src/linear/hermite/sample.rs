//! A few rows of a tall matrix that generate the lattice of all.
//!
//! A sample of the rows presents a group. A row is in the sample's lattice exactly if its image there is zero.
//! Rows whose images are not join the sample, in growing numbers, and the search goes on after them.

use std::ops::Range;

use super::group::{self, Presented};
use super::is_sparse;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Entry, Matrix};
use crate::modular::fast_product;
use crate::tuning;

/// Which of these rows have an image that is not zero, ascending.
fn rows_outside(matrix: &Matrix, rows: Range<usize>, group: &Presented, control: &Control) -> Result<Vec<usize>> {
    let height = (tuning::SPANNING_BLOCK_PLACES / matrix.cols()).max(matrix.cols());
    let is_zero = |image: &Entry| group.orders.get(image.col as usize).is_some_and(|n| image.value.is_multiple_of(n));
    let work = rows.len() * matrix.cols() * (16 + group.images.cols());
    let outside = control.map(work, rows.len().div_ceil(height), |block| {
        let first = rows.start + block * height;
        let block = matrix.block(first..rows.end.min(first + height), 0..matrix.cols(), control)?;
        let images = fast_product(&block, &group.images, control)?;
        let outside = images.nonzero_rows().filter(|row| !row.iter().all(is_zero));
        Ok(Vec::from_iter(outside.map(|row| first + row[0].row as usize)))
    })?;
    Ok(outside.concat())
}

/// Fewer rows with the same lattice, if the matrix is dense and tall.
pub(super) fn spanning_rows(matrix: &Matrix, seed: u64, control: &Control) -> Result<Option<Matrix>> {
    let (rows, cols) = (matrix.rows(), matrix.cols());
    let sample = cols + tuning::SPANNING_SPARE_ROWS;
    if rows < tuning::SPANNING_ROW_RATIO * sample || is_sparse(matrix) {
        return Ok(None);
    }
    let mut chosen: Vec<usize> = (0..sample).map(|k| k * (rows / sample)).collect();
    // The rows before this one are in the lattice of those chosen.
    let mut next = 0;
    while 2 * chosen.len() <= rows {
        let spanning = matrix.selected_rows(&chosen, control)?;
        let group = group::with_images(&spanning, seed, control)?;
        control.phase("other rows", rows);
        let mut missed = Vec::new();
        while next < rows && missed.len() < chosen.len() && group.images.cols() > 0 {
            control.progress(next)?;
            let end = rows.min(next + next.max(sample));
            let outside = rows_outside(matrix, next..end, &group, control)?;
            let room = chosen.len() - missed.len();
            missed.extend(outside.iter().take(room));
            next = outside.get(room).copied().unwrap_or(end);
        }
        if missed.is_empty() {
            return Ok(Some(spanning));
        }
        chosen.append(&mut missed);
    }
    Ok(None)
}
