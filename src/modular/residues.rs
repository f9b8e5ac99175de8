//! Sparse integer matrices taken modulo a prime.

use super::echelon::{Echelon, Goal, Ring};
use super::modulus::Modulus;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Dense, Matrix};

/// The matrix modulo `modulus`, stored densely.
pub(crate) fn residues(matrix: &Matrix, modulus: Modulus, control: &Control) -> Result<Dense<f64>> {
    corner_residues(matrix, &Vec::from_iter(0..matrix.rows()), matrix.cols(), modulus, control)
}

/// The same for these rows, on the first columns.
pub(crate) fn corner_residues(
    matrix: &Matrix,
    rows: &[usize],
    cols: usize,
    modulus: Modulus,
    control: &Control,
) -> Result<Dense<f64>> {
    const TASK_ROWS: usize = 16;
    let mut dense = Dense::zeros(rows.len(), cols, control)?;
    let work = 4 * matrix.nonzeros().len().min(rows.len() * cols);
    let blocks = dense.data_mut().chunks_mut(TASK_ROWS * cols.max(1)).zip(rows.chunks(TASK_ROWS));
    control.for_each(work, blocks, |(block, rows)| {
        for (target, &row) in block.chunks_mut(cols).zip(rows) {
            let entries = matrix.row(row).iter().take_while(|entry| (entry.col as usize) < cols);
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
