//! Solutions of x A = d b where each column has a row of its own, as in a matrix stacked on N times the identity.
//!
//! The lcm N of those rows' entries annihilates the group. So the system is solved modulo N, and those rows make up
//! the difference. See docs/proofs/linear.md, "Solving".

use super::independent::RationalRows;
use super::solve_mod;
use crate::control::Control;
use crate::error::Result;
use crate::int::{Int, lcm};
use crate::matrix::{Entry, Matrix};
use crate::tuning;

/// For each column, the least entry that is alone in its row; `None` if one has none.
fn lone_entries<'a>(matrix: &'a Matrix, control: &Control) -> Result<Option<Vec<&'a Entry>>> {
    if matrix.rows().min(matrix.nonzeros().len()) < matrix.cols() {
        return Ok(None);
    }
    let mut least: Vec<Option<&Entry>> = control.filled(matrix.cols(), None)?;
    for entry in matrix.nonzero_rows().filter(|row| row.len() == 1).flatten() {
        let so_far = &mut least[entry.col as usize];
        if so_far.is_none_or(|other| entry.value.cmp_abs(&other.value).is_lt()) {
            *so_far = Some(entry);
        }
    }
    Ok(least.into_iter().collect())
}

/// As `systems::solve_all`, if the matrix has such rows and their lcm is short.
pub(super) fn solve_all(
    matrix: &Matrix,
    targets: &Matrix,
    seed: u64,
    control: &Control,
) -> Result<Option<RationalRows>> {
    let Some(lone) = lone_entries(matrix, control)? else { return Ok(None) };
    let is_short = |multiple: &Int| multiple.bits() <= tuning::SHOWN_EXPONENT_BITS;
    let modulus = lone.iter().try_fold(Int::ONE, |multiple, entry| Some(lcm(&multiple, &entry.value)).filter(is_short));
    let Some(modulus) = modulus else { return Ok(None) };
    control.statistics().add("shown_exponents", 1);

    let found = solve_mod(matrix, targets, &modulus, seed, control)?;
    let mut excess = found.errors(matrix, targets.clone(), control)?.into_nonzeros();
    for (turn, entry) in excess.iter_mut().enumerate() {
        control.tick(turn)?;
        let Entry { row, value, .. } = lone[entry.col as usize];
        (entry.col, entry.value) = (*row, entry.value.div_exact(value));
    }
    let numerators = found.numerators.minus(Matrix::assemble(targets.rows(), matrix.rows(), excess), control)?;
    Ok(Some(RationalRows { numerators, ..found }))
}
