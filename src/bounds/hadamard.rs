//! Hadamard's inequality: a determinant is at most the product of the lengths of its rows.
//!
//! Each bound here takes one pass over the matrix, and is a base-2 logarithm with an allowance for
//! rounding (docs/proofs.md, "Hadamard's bound").

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Matrix;

/// Covers the rounding of one row's computed logarithmic length.
const ROW_ALLOWANCE: f64 = 1e-9;
/// Covers the rounding of sums of up to 2^31 squares, and of the sum of their logarithms.
const RELATIVE_ALLOWANCE: f64 = 1e-6;

/// An upper bound on log2 |det| of a square matrix whose rows have these computed logarithmic lengths.
pub(crate) fn log_product_of_lengths(log_lengths: impl Iterator<Item = f64>) -> f64 {
    log_lengths.map(|length| length + ROW_ALLOWANCE).sum()
}

/// An upper bound on log2 of the length of a nonzero row.
pub(crate) fn log_length<'a>(entries: impl Iterator<Item = &'a Int>) -> f64 {
    let mut square = Int::ZERO;
    entries.for_each(|entry| square.add_mul(entry, entry));
    square.log2() / 2.0 + ROW_ALLOWANCE
}

/// An upper bound on log2 of every minor: Hadamard's, by the longest rows or the longest columns.
pub(crate) fn log_minor_bound(matrix: &Matrix) -> f64 {
    // A line's entries are at most 2^`shift` times the numbers whose squares are summed.
    let mut sides = [matrix.rows(), matrix.cols()].map(|lines| vec![(0u64, 0.0); lines]);
    for entry in matrix.nonzeros() {
        for (side, line) in sides.iter_mut().zip([entry.row, entry.col]) {
            let (shift, sum) = &mut side[line as usize];
            match entry.value.word() {
                Some(word) if *shift == 0 => *sum += word as f64 * word as f64,
                _ => {
                    let larger = entry.value.bits().max(*shift);
                    *sum *= (-2.0 * (larger - *shift) as f64).exp2();
                    *sum += (2.0 * (entry.value.log2() - larger as f64)).exp2();
                    *shift = larger;
                }
            }
        }
    }
    let most = matrix.rows().min(matrix.cols());
    let bound = |side: Vec<(u64, f64)>| {
        // Neighbouring lines often have one length, and then share its logarithm.
        let mut logs: Vec<f64> = Vec::with_capacity(side.len());
        for run in side.chunk_by(PartialEq::eq) {
            let (shift, sum) = run[0];
            logs.extend(std::iter::repeat_n((shift as f64 + sum.log2() / 2.0).max(0.0), run.len()));
        }
        if most < logs.len() {
            logs.select_nth_unstable_by(most, |a, b| b.total_cmp(a));
        }
        logs[..most].iter().sum::<f64>() * (1.0 + RELATIVE_ALLOWANCE)
    };
    sides.map(bound).into_iter().fold(f64::INFINITY, f64::min)
}

/// Every minor of this size is below 2^(result - 1) in magnitude, with a bit to spare for rounding. The
/// squares are summed exactly, so the second opinion shares no arithmetic with the bound above.
pub(crate) fn hadamard_bits(matrix: &Matrix, size: usize, control: &Control) -> Result<f64> {
    let mut squares = [vec![Int::ZERO; matrix.rows()], vec![Int::ZERO; matrix.cols()]];
    for (count, (i, j, value)) in matrix.entries().enumerate() {
        if count % 4096 == 0 || value.word().is_none() {
            control.checkpoint()?;
        }
        squares[0][i].add_mul(value, value);
        squares[1][j].add_mul(value, value);
    }
    let [by_rows, by_cols] = squares.map(|mut lines| {
        lines.sort_unstable_by(|a, b| b.cmp(a));
        lines.iter().take(size).filter(|square| !square.is_zero()).map(Int::log2).sum::<f64>() / 2.0
    });
    Ok(by_rows.min(by_cols) + 2.0)
}
