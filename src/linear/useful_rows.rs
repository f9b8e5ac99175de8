//! The rows of a tall sparse matrix that likely generate its lattice, so that a system need not carry the others.
//!
//! Unit pivots write every other row in the core's columns. A random linear form on those, modulo 2^64, is then a
//! *fingerprint* of the row that takes one pass to compute. Rows whose fingerprints are zero, or repeat up to sign,
//! are dropped. That is only a guess: a solution in the rows kept is right, but its absence proves nothing.

use std::collections::HashSet;

use fastrand::Rng;

use super::{is_sparse, peel_units};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Entry, Matrix};
use crate::tuning;

pub(super) struct UsefulRows {
    pub matrix: Matrix,
    /// Their ascending numbers among all `height` rows.
    pub numbers: Vec<usize>,
    height: usize,
}

impl UsefulRows {
    /// `None` unless many rows can be dropped.
    pub fn new(matrix: &Matrix, seed: u64, control: &Control) -> Result<Option<Self>> {
        let (height, cols) = (matrix.rows(), matrix.cols());
        if !is_sparse(matrix) || !tuning::has_surplus_rows(height, cols) || height > matrix.nonzeros().len() {
            return Ok(None);
        }
        let Some(peeling) = peel_units(matrix, control)? else { return Ok(None) };
        let mut rng = Rng::with_seed(seed);
        let mut form = control.filled(cols, 0)?;
        peeling.core_cols.iter().for_each(|&col| form[col as usize] = rng.i64(..));
        for (turn, &(row, col)) in peeling.pivots.iter().enumerate() {
            control.tick(turn)?;
            let is_negative = matrix.get(row as usize, col as usize).is_some_and(|unit| unit.is_negative());
            let rest = fingerprint(matrix.row(row as usize), &form);
            form[col as usize] = if is_negative { rest } else { rest.wrapping_neg() };
        }

        control.reserve(height * 32)?;
        let (mut seen, mut numbers) = (HashSet::new(), Vec::new());
        for (turn, row) in matrix.nonzero_rows().enumerate() {
            control.tick(turn)?;
            let print = fingerprint(row, &form).unsigned_abs();
            if print != 0 && seen.insert(print) {
                numbers.push(row[0].row as usize);
            }
        }
        rng.shuffle(&mut numbers);
        numbers.truncate(tuning::most_useful_core_rows(peeling.core_cols.len()));
        numbers.extend(peeling.pivots.iter().map(|pivot| pivot.0 as usize));
        numbers.sort_unstable();
        if !tuning::has_surplus_rows(height, numbers.len()) {
            return Ok(None);
        }
        control.statistics().add("rows_left_out", height - numbers.len());
        Ok(Some(Self { matrix: matrix.selected_rows(&numbers, control)?, numbers, height }))
    }

    /// Takes coefficients on these rows to coefficients on all.
    pub fn on_all_rows(&self, coefficients: Matrix, control: &Control) -> Result<Matrix> {
        coefficients.scatter_cols(self.height, &self.numbers, control)
    }
}

fn fingerprint(row: &[Entry], form: &[i64]) -> i64 {
    let term =
        |entry: &Entry| entry.value.word().expect("peeling takes short entries").wrapping_mul(form[entry.col as usize]);
    row.iter().map(term).fold(0, i64::wrapping_add)
}
