//! The Hermite form of a dense matrix with far more rows than its rank, from a few of them.
//!
//! A sample with a few more rows than the rank usually generates the lattice of all. Rows that turn out not to be
//! in its lattice join the sample, in growing numbers, and the search goes on after them.

use super::hermite_basis;
use super::membership::Membership;
use crate::control::Control;
use crate::error::Result;
use crate::linear::independent::rank_of_rows;
use crate::linear::is_sparse;
use crate::matrix::{Entry, Matrix};
use crate::tuning;

/// So many rows, evenly spread.
fn spread(count: usize, matrix: &Matrix) -> Vec<usize> {
    (0..count).map(|k| k * (matrix.rows() / count)).collect()
}

/// The rank of so many rows, if they are short and it is clearly below their number, and so likely that of all.
pub(in crate::linear) fn low_rank(
    count: usize,
    matrix: &Matrix,
    seed: u64,
    control: &Control,
) -> Result<Option<usize>> {
    let rows = spread(count, matrix);
    let is_long = |entry: &Entry| entry.value.bits() > tuning::RANK_SAMPLE_BITS;
    if rows.iter().take(tuning::LEAST_RANK_SAMPLE).any(|&row| matrix.entries_in(row..row + 1).iter().any(is_long)) {
        return Ok(None);
    }
    let rank = rank_of_rows(matrix, &rows, seed, control)?;
    Ok((rank + tuning::SPANNING_SPARE_ROWS / 2 <= count).then_some(rank))
}

/// The rows to begin with, unless they would be too large a share. Samples of doubling size look for a low rank.
fn first_sample(matrix: &Matrix, seed: u64, control: &Control) -> Result<Option<Vec<usize>>> {
    let mut count = tuning::LEAST_RANK_SAMPLE;
    while count <= matrix.cols().min(matrix.rows() / tuning::ROWS_PER_RANK_SAMPLE) {
        if let Some(rank) = low_rank(count, matrix, seed, control)? {
            return Ok(Some(spread(rank + tuning::SPANNING_SPARE_ROWS, matrix)));
        }
        count *= 2;
    }
    let count = matrix.cols() + tuning::SPANNING_SPARE_ROWS;
    Ok((matrix.rows() >= tuning::SPANNING_ROW_RATIO * count).then(|| spread(count, matrix)))
}

/// The nonzero rows of the form, if a sample of at most half the rows gives them.
pub(in crate::linear) fn by_sample(matrix: &Matrix, seed: u64, control: &Control) -> Result<Option<Matrix>> {
    if is_sparse(matrix) {
        return Ok(None);
    }
    let Some(mut chosen) = first_sample(matrix, seed, control)? else { return Ok(None) };
    let rows = matrix.rows();
    // The rows before this one are in the lattice of those chosen.
    let mut next = 0;
    while 2 * chosen.len() <= rows {
        let basis = hermite_basis(&matrix.selected_rows(&chosen, control)?, seed, control)?;
        control.phase("other rows", rows);
        let lattice = Membership::new(&basis, control)?;
        let mut missed = Vec::new();
        while next < rows && missed.len() < chosen.len() && !lattice.is_whole() {
            control.progress(next)?;
            let end = rows.min(next + next.max(4 * chosen.len()).max(4 * tuning::SPANNING_BLOCK_ROWS));
            let outside = lattice.rows_outside(matrix, next..end, control)?;
            let room = chosen.len() - missed.len();
            missed.extend(outside.iter().take(room));
            next = outside.get(room).copied().unwrap_or(end);
        }
        if missed.is_empty() {
            return Ok(Some(basis));
        }
        chosen.append(&mut missed);
    }
    Ok(None)
}
