//! What a sparse matrix's group tells about it over Z/N, without dense elimination.
//!
//! The module that the matrix presents over Z/N is its group modulo N. That comes from the group itself, or from the
//! matrix with N I below it. The first way suits the sparse phase better, and the second needs no determinant.

use super::group::{self, Presented};
use super::has_few_units;
use super::hermite::howell_attempt;
use super::useful_cols::useful_cols;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix};
use crate::modular::howell_annihilator;
use crate::smith::{Smith, Wanted};
use crate::tuning;

/// Whether the group over Z of a matrix of least residues is unlikely to need a long determinant.
fn has_small_group(matrix: &Matrix, modulus: &Int, seed: u64, control: &Control) -> Result<bool> {
    // Without its signs, a boundary map has a large group.
    let lacks_signs = *modulus == Int::from(2) && !matrix.entries().any(|(.., value)| value.is_negative());
    if lacks_signs || has_few_units(matrix) {
        return Ok(false);
    }
    let non_units = matrix.entries().filter(|(.., value)| !value.is_unit()).count();
    let gains_units = tuning::gains_units_modulo(modulus.bits(), non_units, matrix.nonzeros().len());
    // Any other matrix has a small one if its core has a low rank.
    Ok(!gains_units && tuning::group_is_likely_small(matrix.rows(), matrix.cols(), matrix.bits())
        || matrix.cols() > tuning::PROBED_MODULE_COLS && useful_cols(matrix, seed, control)?.is_some())
}

/// For a matrix of least residues, the Smith form of one over Z whose group is the same modulo N.
fn smith_form(matrix: Matrix, modulus: &Int, wanted: Wanted, seed: u64, control: &Control) -> Result<Smith> {
    let size = matrix.cols();
    if has_small_group(&matrix, modulus, seed, control)? {
        return group::smith_form(&matrix, wanted, seed, control);
    }
    control.reserve(size * size_of::<Entry>())?;
    group::smith_form(&matrix.stacked(Matrix::diagonal(size, size, vec![modulus.clone(); size])), wanted, seed, control)
}

/// The module that a matrix presents over Z/N. Every factor is finite, and some may have order 1.
pub(super) fn module(matrix: &Matrix, modulus: &Int, seed: u64, control: &Control) -> Result<Presented> {
    let smith = smith_form(matrix.least_residues(modulus, control)?, modulus, Wanted::IMAGES, seed, control)?;
    let mut orders: Vec<Int> = smith.torsion().map(|order| order.gcd(modulus)).collect();
    let images = smith.images.expect("the images were wanted");
    orders.resize(images.cols(), modulus.clone());
    Ok(Presented { rank: matrix.cols(), orders, images })
}

/// The nonzero entries of the Smith form over Z/N, for a matrix of least residues.
pub(super) fn invariants(matrix: Matrix, modulus: &Int, seed: u64, control: &Control) -> Result<Vec<Int>> {
    let smith = smith_form(matrix, modulus, Wanted::INVARIANTS, seed, control)?;
    Ok(smith.diagonal().map(|invariant| invariant.gcd(modulus)).filter(|invariant| invariant != modulus).collect())
}

/// The nonzero rows of the Howell form, unless dense elimination is quicker. The row space is the set of vectors on which
/// the module's characters vanish. Sparse elimination gets a try first, for a share of what either would cost.
pub(super) fn howell_form(matrix: &Matrix, modulus: &Int, seed: u64, control: &Control) -> Result<Option<Matrix>> {
    let (rows, size) = (matrix.nonzero_rows().count(), matrix.cols());
    let attempt = |dense_rows: usize| match dense_rows.saturating_mul(size) / tuning::HOWELL_TRY_PLACES_PER_WORK {
        budget if budget > matrix.nonzeros().len() + size => howell_attempt(matrix, modulus, budget, control),
        _ => Ok(None),
    };
    if !tuning::may_have_few_factors(rows, size) {
        return attempt(rows);
    }
    let Presented { orders, images, .. } = module(matrix, modulus, seed, control)?;
    let factors = orders.iter().filter(|order| !order.is_unit()).count();
    match attempt(factors)? {
        None if 2 * factors <= size => {
            howell_annihilator(&images.into_transposed(control)?, &orders, modulus, control).map(Some)
        }
        outcome => Ok(outcome),
    }
}

/// Rows that generate the x with x A = 0 modulo N. Those are the maps from the group of A's transpose to Z/N, and each
/// cyclic factor gives one generator.
pub(super) fn kernel_generators(matrix: &Matrix, modulus: &Int, seed: u64, control: &Control) -> Result<Matrix> {
    let residues = matrix.least_residues(modulus, control)?;
    let smith = smith_form(residues.into_transposed(control)?, modulus, Wanted::IMAGES, seed, control)?;
    let scales: Vec<Int> = smith.torsion().map(|order| modulus.div_exact(&order.gcd(modulus))).collect();
    let scaled = |factor: usize, value: &Int| (value * scales.get(factor).unwrap_or(&Int::ONE)).rem_euclid(modulus);
    smith.images.expect("the images were wanted").map_values(control, scaled)?.into_transposed(control)
}
