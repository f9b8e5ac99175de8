//! Sparse integer matrices taken modulo a prime.

use super::echelon::{Echelon, Goal, Ring};
use super::modulus::Modulus;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Dense, Matrix};

/// The matrix modulo `modulus`, stored densely.
pub(crate) fn residues(matrix: &Matrix, modulus: Modulus, control: &Control) -> Result<Dense<f64>> {
    corner_residues(matrix, (matrix.rows(), matrix.cols()), modulus, control)
}

/// The same for its first rows and columns.
pub(crate) fn corner_residues(
    matrix: &Matrix,
    (rows, cols): (usize, usize),
    modulus: Modulus,
    control: &Control,
) -> Result<Dense<f64>> {
    const TASK_ROWS: usize = 16;
    let mut dense = Dense::zeros(rows, cols, control)?;
    let work = matrix.entries_in(0..rows).len().min(rows * cols) * 4;
    let blocks = dense.data_mut().chunks_mut(TASK_ROWS * cols.max(1)).zip((0..).step_by(TASK_ROWS));
    control.for_each(work, blocks, |(block, first)| {
        for (target, row) in block.chunks_mut(cols).zip(first..) {
            let entries = matrix.entries_in(row..row + 1).iter().take_while(|entry| (entry.col as usize) < cols);
            entries.for_each(|entry| target[entry.col as usize] = modulus.residue(&entry.value));
        }
        Ok(())
    })?;
    Ok(dense)
}

/// The rank modulo a prime, which is at most the rank over Z.
pub(crate) fn rank_mod_p(residues: Dense<f64>, prime: Modulus, control: &Control) -> Result<usize> {
    Ok(Echelon::new(residues, Ring::field(prime), Goal::Rank, control)?.rank)
}
