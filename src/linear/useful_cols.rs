//! The columns of a sparse matrix that likely have its rank. The others would only fill up while a system is solved.
//!
//! They are the columns of the unit pivots, and some that span the core in random combinations of its rows. That is only
//! a guess, so either the rank is proved, or a solution on them is checked on all.

use fastrand::Rng;

use super::independent::working_primes;
use super::{is_sparse, peel_small, rank, selected_cols};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::sparse::{SchurOperator, SchurProgram, SmallSparse};
use crate::tuning;

pub(super) struct UsefulCols {
    pub matrix: Matrix,
    pub numbers: Vec<usize>,
}

impl UsefulCols {
    pub fn new(whole: &Matrix, seed: u64, control: &Control) -> Result<Option<Self>> {
        let Some(numbers) = useful_cols(whole, seed, control)? else { return Ok(None) };
        control.statistics().add("cols_left_out", whole.cols() - numbers.len());
        Ok(Some(Self { matrix: selected_cols(whole, &numbers, control)?, numbers }))
    }

    /// Whether the guess was right.
    pub fn span_all(&self, whole: &Matrix, seed: u64, control: &Control) -> Result<bool> {
        Ok(rank(&self.matrix, seed, control)? == rank(whole, seed, control)?)
    }
}

/// Their ascending numbers; `None` unless many columns can be dropped.
pub(super) fn useful_cols(matrix: &Matrix, seed: u64, control: &Control) -> Result<Option<Vec<usize>>> {
    if !is_sparse(matrix) || matrix.rows().max(matrix.cols()) > matrix.nonzeros().len() {
        return Ok(None);
    }
    let Some(small) = SmallSparse::new(matrix, control)? else { return Ok(None) };
    let peeling = peel_small(&small, control)?;
    let Some(most) = tuning::most_useful_core_cols(peeling.core_cols.len(), peeling.pivots.len()) else {
        return Ok(None);
    };
    control.phase("probe", 0);
    let program = SchurProgram::new(&small, &peeling, control)?;
    let (prime, rng) = (working_primes(seed).draw()?, &mut Rng::with_seed(seed));
    let Some(spanning) = SchurOperator::new(&program).spanning_columns(most, prime, rng, control)? else {
        return Ok(None);
    };
    let of_core = spanning.into_iter().map(|place| peeling.core_cols[place]);
    let mut cols = Vec::from_iter(peeling.pivots.iter().map(|pivot| pivot.1).chain(of_core).map(|col| col as usize));
    cols.sort_unstable();
    Ok(Some(cols))
}
