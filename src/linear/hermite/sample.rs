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
use crate::linear::low_rank::rank_in_words;
use crate::matrix::Matrix;
use crate::tuning;

/// So many rows, evenly spread.
fn spread(count: usize, matrix: &Matrix) -> Vec<usize> {
    (0..count).map(|k| k * (matrix.rows() / count)).collect()
}

/// Whether the rank of `count` rows is clearly below their number, and so likely that of all.
fn is_low(rank: usize, count: usize) -> bool {
    rank + tuning::SPANNING_SPARE_ROWS / 2 <= count
}

/// Whether a sample that allows for a full rank is still a small share of the rows.
fn is_tall(matrix: &Matrix) -> bool {
    matrix.rows() >= tuning::SPANNING_ROW_RATIO * (matrix.cols() + tuning::SPANNING_SPARE_ROWS)
}

/// The rank that a sample should allow for, unless it would be too large a share of the rows. Samples of doubling size
/// look for a low one, if the entries are short.
fn likely_rank(matrix: &Matrix, seed: u64, control: &Control) -> Result<Option<usize>> {
    let is_short = |&row: &usize| matrix.row(row).iter().all(|entry| entry.value.bits() <= tuning::RANK_SAMPLE_BITS);
    let mut count = tuning::LEAST_RANK_SAMPLE;
    while count <= matrix.cols().min(matrix.rows() / tuning::ROWS_PER_RANK_SAMPLE) {
        let rows = spread(count, matrix);
        if !rows.iter().take(tuning::LEAST_RANK_SAMPLE).all(is_short) {
            break;
        }
        let rank = rank_of_rows(matrix, &rows, seed, control)?;
        if is_low(rank, count) {
            return Ok(Some(rank));
        }
        count *= 2;
    }
    Ok(is_tall(matrix).then_some(matrix.cols()))
}

/// The nonzero rows of the form, if a sample of at most half the rows gives them.
pub(in crate::linear) fn basis_by_sample(matrix: &Matrix, seed: u64, control: &Control) -> Result<Option<Matrix>> {
    if is_sparse(matrix) {
        return Ok(None);
    }
    likely_rank(matrix, seed, control)?.map_or(Ok(None), |rank| grown(matrix, rank, seed, control))
}

/// The rank of a dense matrix, if a sample shows it to be full, or so low that words or a Hermite form prove it.
pub(in crate::linear) fn rank_by_sample(matrix: &Matrix, seed: u64, control: &Control) -> Result<Option<usize>> {
    let (rows, cols) = (matrix.rows(), matrix.cols());
    let full = rows.min(cols);
    let few = Some(tuning::LEAST_RANK_SAMPLE).filter(|few| full >= tuning::ROWS_PER_RANK_SAMPLE * few);
    for (turn, count) in few.into_iter().chain([rows.min(cols + tuning::SPANNING_SPARE_ROWS)]).enumerate() {
        let rank = rank_of_rows(matrix, &spread(count, matrix), seed, control)?;
        if rank == full {
            return Ok(Some(full));
        }
        // The words read all rows, so a second try would fail as the first did.
        if turn == 0
            && rank < count.min(tuning::LEAST_RANK_SAMPLE)
            && let Some(rank) = rank_in_words(matrix, tuning::LEAST_RANK_SAMPLE, control)?
        {
            return Ok(Some(rank));
        }
        if is_low(rank, count) && (Some(count) == few || is_tall(matrix) && rank <= tuning::MOST_SAMPLED_RANK) {
            return Ok(grown(matrix, rank, seed, control)?.map(|basis| basis.rows()));
        }
    }
    Ok(None)
}

/// The form, from a sample that begins with a few more rows than this `rank`; `None` if it comes to half the rows.
fn grown(matrix: &Matrix, rank: usize, seed: u64, control: &Control) -> Result<Option<Matrix>> {
    let mut chosen = spread(rank + tuning::SPANNING_SPARE_ROWS, matrix);
    let rows = matrix.rows();
    // The rows before this one are in the lattice of those chosen.
    let mut next = 0;
    while 2 * chosen.len() <= rows {
        let basis = hermite_basis(&matrix.selected_rows(&chosen, control)?, seed, control)?;
        control.phase("other rows", rows);
        if basis.rows() == basis.cols() && basis.nonzero_rows().all(|row| row[0].value.is_unit()) {
            return Ok(Some(basis));
        }
        let lattice = Membership::new(&basis, control)?;
        let mut missed = Vec::new();
        while next < rows && missed.len() < chosen.len() {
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
