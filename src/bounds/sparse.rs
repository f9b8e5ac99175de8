//! The Cholesky bound for a sparse matrix of small entries, whose Gram matrix is formed exactly.
//!
//! That takes the squares of the columns' lengths, and n^3 / 3 operations for the factor. See docs/proofs.md,
//! "The Cholesky bound".

use super::cholesky::MARGIN;
use super::equilibrate::scale_for;
use super::shifted::{ShiftedFactor, drowns_in_shift};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Dense, PackedLines};

/// With 1-norms below this, every partial sum of a dot product of two rows is exact in floating point.
const MOST_ROW_NORM: u64 = 1 << 26;
/// The error bounds assume fewer rows.
const MOST_ROWS: usize = 1 << 17;

/// The upper triangle of the Gram matrix of the rows, each times its scale.
fn scaled_gram(rows: &PackedLines, scales: &[f64], control: &Control) -> Result<Dense<f64>> {
    let n = rows.len();
    let cols = rows.transposed(n, |j| j as usize, |i| i as u32, control)?;
    let mut gram = Dense::sums(n, n, control)?;
    control.for_each(n * n, gram.data_mut().chunks_mut(n).enumerate(), |(i, sums)| {
        for &(col, value) in rows.line(i) {
            let later = cols.line(col as usize).iter().rev().take_while(|term| term.0 as usize >= i);
            later.for_each(|&(j, other)| sums[j as usize] += f64::from(value) * f64::from(other));
        }
        sums[i..].iter_mut().zip(&scales[i..]).for_each(|(sum, scale)| *sum *= scale * scales[i]);
        Ok(())
    })?;
    Ok(gram)
}

/// An upper bound on log2 |det| of the square matrix with these rows, in which a column may come more than once. It is
/// infinite if none was found, or if a determinant of about 2^`likely` would drown in the shift.
pub(crate) fn log_sparse_determinant_bound(rows: &PackedLines, likely: f64, control: &Control) -> Result<f64> {
    let n = rows.len();
    let squared_length = |row: &[(u32, i32)]| row.iter().map(|term| f64::from(term.1).powi(2)).sum();
    let scales: Vec<f64> = rows.iter().map(squared_length).map(scale_for).collect();
    let log_scale: f64 = scales.iter().map(|scale| -scale.log2().round()).sum();
    if n >= MOST_ROWS || rows.largest_norm() >= MOST_ROW_NORM || drowns_in_shift(likely - log_scale, n) {
        return Ok(f64::INFINITY);
    }
    control.statistics().add("sparse_bounds", 1);
    let factored = ShiftedFactor::of_exact_gram(scaled_gram(rows, &scales, control)?, control)?;
    Ok(factored.map_or(f64::INFINITY, |factored| log_scale + factored.log_determinant + MARGIN))
}
