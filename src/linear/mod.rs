//! Integer linear algebra beside the Smith form, each question by its own shortest route.
//!
//! Vectors are rows and act from the left. docs/proofs/linear.md has the proofs.

mod augmented;
mod by_exponent;
mod by_transforms;
mod determinant;
mod diagonalize;
mod fraction_free;
mod group;
mod hermite;
mod independent;
mod kernel;
mod lattices;
mod low_rank;
mod saturation;
mod singletons;
mod substitution;
mod systems;
#[cfg(test)]
mod tests;
mod transform_lines;
mod triangular;
mod useful_cols;
mod useful_rows;
mod zmod;
mod zmod_sparse;
mod zmod_systems;

pub(crate) use determinant::{determinant, rank};
pub(crate) use hermite::{hermite_basis, hermite_kernel, hermite_with_transform};
pub(crate) use independent::RationalRows;
pub(crate) use kernel::kernel;
pub(crate) use lattices::{complement, index, intersection, sum};
pub(crate) use saturation::saturation;
pub(crate) use systems::{solve_all, solve_one};
pub(crate) use zmod::{howell_form, howell_with_transform, kernel_mod, smith_mod};
pub(crate) use zmod_systems::solve_mod;

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix, others};
use crate::sparse::{Peeling, Pivots, SmallSparse};
use crate::tuning;

/// Whether the sparse phase of `auto` is likely to beat dense work modulo a prime.
fn is_sparse(matrix: &Matrix) -> bool {
    matrix.rows().min(matrix.cols()) > tuning::LINEAR_DENSE_SIDE
        && matrix.nonzeros().len() < matrix.rows().saturating_mul(matrix.cols()) / tuning::LINEAR_SPARSE_SHARE
}

/// Whether a matrix is sparse, and its shape allows a kernel so small that the group of the transpose should give it.
fn may_have_small_kernel(matrix: &Matrix) -> bool {
    is_sparse(matrix) && matrix.rows() <= matrix.cols() + tuning::MOST_KERNEL_IMAGES
}

/// Whether so few rows have an entry 1 or -1 that the sparse phase would leave most of them to a dense core.
fn has_few_units(matrix: &Matrix) -> bool {
    4 * rows_with_units(matrix) < matrix.rows()
}

fn rows_with_units(matrix: &Matrix) -> usize {
    matrix.nonzero_rows().filter(|row| row.iter().any(|entry| entry.value.is_unit())).count()
}

/// A large triangular block of unit pivots; `None` if the entries are long.
fn peel_units(matrix: &Matrix, control: &Control) -> Result<Option<Peeling>> {
    SmallSparse::new(matrix, control)?.map(|small| peel_small(&small, control)).transpose()
}

fn peel_small(matrix: &SmallSparse, control: &Control) -> Result<Peeling> {
    Peeling::new(matrix, Pivots::Units { max_growth: f64::INFINITY }, control)
}

/// A copy of these columns, which are ascending.
fn selected_cols(matrix: &Matrix, cols: &[usize], control: &Control) -> Result<Matrix> {
    cols_of_rows(matrix.nonzero_rows(), matrix.rows(), cols, control)
}

/// The same from the nonzero rows of a matrix of this height. Entries outside the columns' range are not read.
fn cols_of_rows<'a>(
    rows: impl Iterator<Item = &'a [Entry]>,
    height: usize,
    cols: &[usize],
    control: &Control,
) -> Result<Matrix> {
    let (first, end) = (cols.first().map_or(0, |&first| first), cols.last().map_or(0, |last| last + 1));
    let mut places = control.filled(end - first, None)?;
    (0..).zip(cols).for_each(|(place, &col)| places[col - first] = Some(place));
    let from = |row: &[Entry], col: usize| row.partition_point(|entry| (entry.col as usize) < col);
    let in_range = rows.flat_map(|row| &row[from(row, first)..from(row, end)]);
    let moved = |entry: &Entry| Some(Entry { col: places[entry.col as usize - first]?, ..entry.clone() });
    Matrix::gather(height, cols.len(), in_range.filter_map(moved), control)
}

/// The product of any number of factors, by a balanced tree.
fn product_of(factors: &[&Int], control: &Control) -> Result<Int> {
    if factors.len() <= 8 {
        return Ok(factors.iter().fold(Int::ONE, |product, factor| &product * *factor));
    }
    control.checkpoint()?;
    let (low, high) = factors.split_at(factors.len() / 2);
    Ok(&product_of(low, control)? * &product_of(high, control)?)
}
