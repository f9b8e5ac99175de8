//! Matrices over Z/N: the Smith form, the Howell form, kernels and solutions.
//!
//! Howell forms and solutions come from the Howell basis of the rows, and a kernel from that of the columns.
//! A large sparse matrix gets a try at each by sparse elimination.

use super::augmented::Augmented;
use super::diagonalize::diagonalize;
use super::hermite::kernel_attempt;
use super::independent::RationalRows;
use super::useful_rows::UsefulRows;
use super::{group, is_sparse, may_have_small_kernel, zmod_sparse};
use crate::auto::{self, Diagonalized, ModularSides};
use crate::control::Control;
use crate::dense::Question;
use crate::error::{Error, Result};
use crate::int::Int;
use crate::matrix::{Entry, Matrix};
use crate::modular::{ResidueRow, Residues, howell_annihilator};
use crate::tuning;

fn check_modulus(modulus: &Int) -> Result<()> {
    if modulus.is_negative() || modulus.is_zero() {
        return Err(Error::input(format!("the modulus must be positive, not {:.40}", modulus.to_string())));
    }
    Ok(())
}

/// Z/N, with room for any elimination of this matrix beside an identity.
fn ring<'a, 'c>(matrix: &Matrix, modulus: &Int, control: &'a Control<'c>) -> Result<Residues<'a, 'c>> {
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
        let residues = zmod_sparse::least_residues(matrix, modulus, control)?;
        return auto::diagonalize_beside_units(&residues, modulus, sides, densely, control);
    }
    let diagonal = if modulus.is_word_prime() {
        let found = group::answer(matrix, Question::RankModulo(modulus.clone()), seed, control)?;
        vec![Int::ONE; found.rank - found.orders.iter().filter(|order| order.is_multiple_of(modulus)).count()]
    } else {
        let matrix = zmod_sparse::least_residues(matrix, modulus, control)?.without_zero_lines().matrix;
        if !is_sparse(&matrix) {
            return diagonalize(&matrix, sides, &ring);
        }
        zmod_sparse::invariants(matrix, modulus, seed, control)?
    };
    Ok(Diagonalized { diagonal, p: None, q: None })
}

/// The entries of each row, zero rows included.
fn all_rows(matrix: &Matrix) -> impl Iterator<Item = &[Entry]> {
    let mut nonzero = matrix.nonzero_rows().peekable();
    (0..matrix.rows() as u32).map(move |row| nonzero.next_if(|entries| entries[0].row == row).unwrap_or_default())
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
    if may_have_small_kernel(matrix) {
        return howell_form(&zmod_sparse::kernel_generators(matrix, modulus, seed, control)?, modulus, seed, control);
    }
    if is_sparse(matrix)
        && tuning::has_dear_characters(matrix.rows(), matrix.cols(), matrix.nonzeros().len())
        && let Some(form) = kernel_attempt(matrix, Some(modulus), control)?
    {
        return Ok(form);
    }
    let orders = control.filled(matrix.cols(), modulus.clone())?;
    howell_annihilator(&matrix.transposed_within(control)?, &orders, modulus, control)
}

/// For each row b of `targets`, the least d > 0 for which x A = d b has a solution, and one such x.
pub(crate) fn solve_mod(
    matrix: &Matrix,
    targets: &Matrix,
    modulus: &Int,
    seed: u64,
    control: &Control,
) -> Result<RationalRows> {
    check_modulus(modulus)?;
    if !is_sparse(matrix) {
        return solve_densely(matrix, targets, modulus, control);
    }
    let residues = |matrix| zmod_sparse::least_residues(matrix, modulus, control);
    let (matrix, targets) = (residues(matrix)?, residues(targets)?);
    if let Some(useful) = UsefulRows::new(&matrix, seed, control)? {
        let RationalRows { numerators, denominators } = solve_sparsely(&useful.matrix, &targets, modulus, control)?;
        // A larger multiple need not be the least for all rows.
        if denominators.iter().all(Int::is_unit)
            || denominators == zmod_sparse::module(&matrix, modulus, seed, control)?.orders_of(&targets, control)?
        {
            return Ok(RationalRows { numerators: useful.on_all_rows(numerators, control)?, denominators });
        }
    }
    solve_sparsely(&matrix, &targets, modulus, control)
}

/// For least residues.
fn solve_sparsely(matrix: &Matrix, targets: &Matrix, modulus: &Int, control: &Control) -> Result<RationalRows> {
    let solve_rest = |rest: &Matrix, targets: &Matrix| {
        solve_densely(rest, targets, modulus, control).map(|found| (found.numerators, found.denominators))
    };
    let (rows, denominators) = auto::solve_beside_units(matrix, targets, modulus, solve_rest, control)?;
    Ok(RationalRows { numerators: rows.map_values(control, |_, value| value.rem_euclid(modulus))?, denominators })
}

fn solve_densely(matrix: &Matrix, targets: &Matrix, modulus: &Int, control: &Control) -> Result<RationalRows> {
    let ring = ring(matrix, modulus, control)?;
    let layout = Augmented::new(matrix, &ring)?;
    let form = layout.basis()?;
    control.reserve(ring.bytes(targets.rows().saturating_mul(layout.len() + 8)))?;
    // Each row is (x A - d b, x) throughout. An entry that cannot be cleared forces a factor into d.
    let solve = |(row, multiple): (&mut ResidueRow, &mut Int)| {
        while let Some(value) = form.sift(row)? {
            let pivot = form.ending_at(row.len() - 1).map_or(modulus, |(last, _)| last);
            let factor = pivot.div_trunc(&pivot.gcd(&value));
            ring.reduce(row)?;
            *row = ring.combination(&[(&factor, row)])?;
            *multiple = &*multiple * &factor;
        }
        Ok(())
    };
    let negated = |target| ring.scaled(layout.row(target)?, &-Int::ONE);
    let mut solutions = all_rows(targets).map(negated).collect::<Result<Vec<_>>>()?;
    solutions.chunks_mut(tuning::HOWELL_BATCH_ROWS).try_for_each(|batch| form.reduce_many(batch))?;
    let mut denominators = control.filled(targets.rows(), Int::ONE)?;
    let work = (targets.rows() * matrix.cols()).saturating_mul(layout.len() * ring.product_work() / 4);
    control.for_each(work, solutions.iter_mut().zip(&mut denominators), solve)?;
    Ok(RationalRows { numerators: layout.split(solutions)?.1, denominators })
}
