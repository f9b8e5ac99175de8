//! Matrices over Z/N: the Smith form, the Howell form and kernels.
//!
//! A Howell form comes from the Howell basis of the rows, and a kernel from that of the columns.
//! A large sparse matrix gets a try at each by sparse elimination.

use super::augmented::Augmented;
use super::diagonalize::diagonalize;
use super::hermite::kernel_attempt;
use super::zmod_systems::solve_mod;
use super::{group, is_sparse, may_have_small_kernel, zmod_sparse};
use crate::auto::{self, Diagonalized, ModularSides};
use crate::control::Control;
use crate::dense::Question;
use crate::error::{Error, Result};
use crate::int::Int;
use crate::matrix::Matrix;
use crate::modular::{Residues, howell_annihilator};
use crate::tuning;

pub(super) fn check_modulus(modulus: &Int) -> Result<()> {
    if modulus.is_negative() || modulus.is_zero() {
        return Err(Error::input(format!("the modulus must be positive, not {:.40}", modulus.to_string())));
    }
    Ok(())
}

/// Z/N, with room for any elimination of this matrix beside an identity.
pub(super) fn ring<'a, 'c>(matrix: &Matrix, modulus: &Int, control: &'a Control<'c>) -> Result<Residues<'a, 'c>> {
    check_modulus(modulus)?;
    Ok(Residues::new(modulus.clone(), matrix.rows() + matrix.cols(), control))
}

pub(crate) fn smith_mod(
    matrix: &Matrix,
    modulus: &Int,
    sides: ModularSides,
    seed: u64,
    control: &Control,
) -> Result<Diagonalized> {
    let ring = ring(matrix, modulus, control)?;
    if sides.left || sides.right {
        let densely = |matrix: &Matrix| diagonalize(matrix, sides, &ring);
        if !is_sparse(matrix) {
            return densely(matrix);
        }
        let residues = matrix.least_residues(modulus, control)?;
        return auto::diagonalize_beside_units(&residues, modulus, sides, densely, control);
    }
    let diagonal = if modulus.is_word_prime() {
        let found = group::answer(matrix, Question::RankModulo(modulus.clone()), seed, control)?;
        vec![Int::ONE; found.rank - found.orders.iter().filter(|order| order.is_multiple_of(modulus)).count()]
    } else {
        let matrix = matrix.least_residues(modulus, control)?.without_zero_lines().matrix;
        if !is_sparse(&matrix) {
            return diagonalize(&matrix, sides, &ring);
        }
        zmod_sparse::invariants(matrix, modulus, seed, control)?
    };
    Ok(Diagonalized { diagonal, p: None, q: None })
}

fn howell_of(rows: &Augmented) -> Result<(Matrix, Matrix)> {
    rows.split(rows.basis()?.into_canonical()?.into_rows())
}

/// The nonzero rows of the Howell form.
pub(crate) fn howell_form(matrix: &Matrix, modulus: &Int, seed: u64, control: &Control) -> Result<Matrix> {
    check_modulus(modulus)?;
    if is_sparse(matrix)
        && let Some(form) = zmod_sparse::howell_form(matrix, modulus, seed, control)?
    {
        return Ok(form);
    }
    Ok(howell_of(&Augmented::without_identity(matrix, &ring(matrix, modulus, control)?))?.0)
}

/// Those rows H, and a U with U A = H.
pub(crate) fn howell_with_transform(
    matrix: &Matrix,
    modulus: &Int,
    seed: u64,
    control: &Control,
) -> Result<(Matrix, Matrix)> {
    let ring = ring(matrix, modulus, control)?;
    if is_sparse(matrix)
        && ring.bytes(matrix.rows().saturating_mul(matrix.cols())) > tuning::DENSE_HOWELL_TRANSFORM_BYTES
        && let Some(form) = zmod_sparse::howell_form(matrix, modulus, seed, control)?
    {
        let transform = solve_mod(matrix, &form, modulus, seed, control)?.numerators;
        return Ok((form, transform));
    }
    howell_of(&Augmented::new(matrix, &ring)?)
}

/// The Howell form of the x with x A = 0.
pub(crate) fn kernel_mod(matrix: &Matrix, modulus: &Int, seed: u64, control: &Control) -> Result<Matrix> {
    check_modulus(modulus)?;
    let generators = may_have_small_kernel(matrix)
        .then(|| zmod_sparse::kernel_generators(matrix, modulus, seed, control))
        .transpose()?;
    // So many generators show that the rank is far below the number of rows.
    let is_large = |generators: &Matrix| generators.rows() * tuning::LARGE_KERNEL_SHARE >= matrix.rows();
    if is_sparse(matrix)
        && generators.as_ref().is_none_or(is_large)
        && tuning::has_dear_characters(matrix.rows(), matrix.cols(), matrix.nonzeros().len())
        && let Some(form) = kernel_attempt(matrix, Some(modulus), control)?
    {
        return Ok(form);
    }
    if let Some(generators) = generators {
        return howell_form(&generators, modulus, seed, control);
    }
    let orders = control.filled(matrix.cols(), modulus.clone())?;
    howell_annihilator(&matrix.transposed_within(control)?, &orders, modulus, control)
}
