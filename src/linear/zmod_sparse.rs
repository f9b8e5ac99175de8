//! What a sparse matrix's group tells about it over Z/N, without dense elimination.
//!
//! The module that the matrix presents over Z/N is its group modulo N. That comes from the group itself, or from the
//! matrix with N I below it. The first way suits the sparse phase better, and the second needs no determinant.

use super::{group, has_few_units};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix};
use crate::smith::{Smith, Wanted};
use crate::tuning;

/// For a matrix of least residues, the Smith form of one over Z whose group is the same modulo N.
fn smith_form(matrix: Matrix, modulus: &Int, wanted: Wanted, seed: u64, control: &Control) -> Result<Smith> {
    let size = matrix.cols();
    if tuning::group_is_likely_small(matrix.rows(), size, matrix.bits()) && !has_few_units(&matrix) {
        return group::smith_form(&matrix, wanted, seed, control);
    }
    control.reserve(size * size_of::<Entry>())?;
    group::smith_form(&matrix.stacked(Matrix::diagonal(size, size, vec![modulus.clone(); size])), wanted, seed, control)
}

/// The nonzero entries of the Smith form over Z/N, for a matrix of least residues.
pub(super) fn invariants(matrix: Matrix, modulus: &Int, seed: u64, control: &Control) -> Result<Vec<Int>> {
    let smith = smith_form(matrix, modulus, Wanted::INVARIANTS, seed, control)?;
    Ok(smith.diagonal().map(|invariant| invariant.gcd(modulus)).filter(|invariant| invariant != modulus).collect())
}

/// Rows that generate the x with x A = 0 modulo N. Those are the maps from the group of A's transpose to Z/N, and each
/// cyclic factor gives one generator.
pub(super) fn kernel_generators(matrix: &Matrix, modulus: &Int, seed: u64, control: &Control) -> Result<Matrix> {
    let residues = matrix.clone().map_values(control, |_, value| value.rem_nearest(modulus))?;
    let smith = smith_form(residues.into_transposed(control)?, modulus, Wanted::IMAGES, seed, control)?;
    let scales: Vec<Int> = smith.torsion().map(|order| modulus.div_exact(&order.gcd(modulus))).collect();
    let scaled = |factor: usize, value: &Int| (value * scales.get(factor).unwrap_or(&Int::ONE)).rem_euclid(modulus);
    smith.images.expect("the images were wanted").map_values(control, scaled)?.into_transposed(control)
}
