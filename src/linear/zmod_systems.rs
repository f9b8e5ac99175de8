//! Solutions of x A = d b over Z/N, each with the least d > 0 that has one.
//!
//! A sparse system is cut down to its `useful_cols` and `useful_rows`, and loses its unit pivots. What is left is solved
//! block by block, by the Howell basis of the rows.

use std::borrow::Cow;

use fastrand::Rng;

use super::augmented::Augmented;
use super::independent::RationalRows;
use super::useful_cols::useful_cols;
use super::useful_rows::UsefulRows;
use super::zmod::{check_modulus, ring};
use super::{is_sparse, selected_cols, zmod_sparse};
use crate::auto;
use crate::control::Control;
use crate::error::Result;
use crate::int::{Int, lcm};
use crate::matrix::{Component, Entry, Matrix, components, indices, others};
use crate::modular::ResidueRow;
use crate::tuning;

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
    let residues = |matrix: &Matrix| matrix.least_residues(modulus, control);
    let (reduced, targets) = (&residues(matrix)?, &residues(targets)?);
    let mut cols = useful_cols(reduced, seed, control)?;
    if cols.is_none() && reduced != matrix {
        // Taking residues may have raised a low rank.
        cols = useful_cols(matrix, seed, control)?;
    }
    let first_try = cols.map(|cols| solve_on_cols(reduced, targets, cols, modulus, seed, control)).transpose()?;
    first_try.flatten().map_or_else(|| solve_on_useful_rows(reduced, targets, modulus, seed, control), Ok)
}

/// For least residues, if these columns and a few more suffice. Columns that span all over Q often do not modulo N, so some
/// on which a solution fails join the next try.
fn solve_on_cols(
    matrix: &Matrix,
    targets: &Matrix,
    mut cols: Vec<usize>,
    modulus: &Int,
    seed: u64,
    control: &Control,
) -> Result<Option<RationalRows>> {
    let (mut rng, left_out) = (Rng::with_seed(seed), matrix.cols() - cols.len());
    for added in tuning::added_useful_cols(left_out) {
        let narrow = |whole| selected_cols(whole, &cols, control);
        let found = solve_on_useful_rows(&narrow(matrix)?, &narrow(targets)?, modulus, seed, control)?;
        let errors = found.errors(matrix, targets.clone(), control)?;
        let failures = errors.entries().filter(|(.., error)| !error.is_multiple_of(modulus));
        let mut failed = Vec::from_iter(failures.map(|(_, col, _)| col));
        if failed.is_empty() {
            control.statistics().add("cols_left_out", matrix.cols() - cols.len());
            return Ok(Some(found));
        }
        failed.sort_unstable();
        failed.dedup();
        rng.shuffle(&mut failed);
        cols.extend(failed.into_iter().take(added));
        cols.sort_unstable();
    }
    Ok(None)
}

/// For least residues, with all rows if some do not suffice.
fn solve_on_useful_rows(
    matrix: &Matrix,
    targets: &Matrix,
    modulus: &Int,
    seed: u64,
    control: &Control,
) -> Result<RationalRows> {
    if let Some(useful) = UsefulRows::new(matrix, seed, control)? {
        let RationalRows { numerators, denominators } = solve_sparsely(&useful.matrix, targets, modulus, control)?;
        // A larger multiple need not be the least for all rows.
        if denominators.iter().all(Int::is_unit)
            || denominators == zmod_sparse::module(matrix, modulus, seed, control)?.orders_of(targets, control)?
        {
            return Ok(RationalRows { numerators: useful.on_all_rows(numerators, control)?, denominators });
        }
    }
    solve_sparsely(matrix, targets, modulus, control)
}

/// For least residues.
fn solve_sparsely(matrix: &Matrix, targets: &Matrix, modulus: &Int, control: &Control) -> Result<RationalRows> {
    let solve_rest = |rest: &Matrix, targets: &Matrix| {
        solve_by_blocks(rest, targets, modulus, control).map(|found| (found.numerators, found.denominators))
    };
    let (rows, denominators) = auto::solve_beside_units(matrix, targets, modulus, solve_rest, control)?;
    Ok(RationalRows { numerators: rows.map_values(control, |_, value| value.rem_euclid(modulus))?, denominators })
}

/// Takes each connected block alone. A target's multiple is the lcm of those that its parts need.
fn solve_by_blocks(matrix: &Matrix, targets: &Matrix, modulus: &Int, control: &Control) -> Result<RationalRows> {
    let mut blocks = components(matrix, control)?;
    if blocks.len() <= 1 {
        return solve_densely(matrix, targets, modulus, control);
    }
    let in_blocks = Vec::from_iter(blocks.iter().flat_map(|block| &block.cols).map(|&col| col as usize));
    let cols = Vec::from_iter(others(&in_blocks, matrix.cols()).into_iter().map(|col| col as u32));
    blocks.push(Component { matrix: Cow::Owned(Matrix::diagonal(0, cols.len(), [])), rows: Vec::new(), cols });

    let (by_col, mut denominators) = (targets.transposed_within(control)?, control.filled(targets.rows(), Int::ONE)?);
    // Each term of a solution, with the multiple of its target that its block solves for.
    let mut terms: Vec<(Entry, Int)> = Vec::new();
    for block in blocks {
        let part = by_col.selected_rows(&indices(&block.cols), control)?.into_transposed(control)?;
        if part.nonzeros().is_empty() {
            continue;
        }
        let found = solve_densely(&block.matrix, &part, modulus, control)?;
        denominators.iter_mut().zip(&found.denominators).for_each(|(all, own)| *all = lcm(all, own));
        control.reserve(2 * found.numerators.bytes())?;
        for entry in found.numerators.into_nonzeros() {
            let multiple = found.denominators[entry.row as usize].clone();
            terms.push((Entry { col: block.rows[entry.col as usize], ..entry }, multiple));
        }
    }
    let scaled = |(entry, multiple): (Entry, Int)| Entry {
        value: &entry.value * &denominators[entry.row as usize].div_exact(&multiple),
        ..entry
    };
    let numerators = Matrix::assemble(targets.rows(), matrix.rows(), terms.into_iter().map(scaled).collect());
    Ok(RationalRows { numerators, denominators })
}

/// The entries of each row, zero rows included.
fn all_rows(matrix: &Matrix) -> impl Iterator<Item = &[Entry]> {
    let mut nonzero = matrix.nonzero_rows().peekable();
    (0..matrix.rows() as u32).map(move |row| nonzero.next_if(|entries| entries[0].row == row).unwrap_or_default())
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
