//! Linear systems over Z.

use super::{Solver, Wanted, route};
use crate::error::{Error, Result};
use crate::matrix::{Int, Matrix};
use crate::transform::product;

impl Solver<'_> {
    /// A matrix whose rows are a basis of the integer solutions of x A = 0.
    pub fn kernel(&mut self, matrix: &Matrix) -> Result<Matrix> {
        self.run_on(matrix, |strategy, control| {
            let smith = route::smith_form(matrix, Wanted::P, strategy, control)?;
            Ok(smith.p().expect("P was wanted").block(smith.rank()..matrix.rows(), 0..matrix.rows()))
        })
    }

    /// An integer solution of x A = b, or `None`, which is proved, if there is none.
    pub fn solve(&mut self, matrix: &Matrix, b: &[Int]) -> Result<Option<Vec<Int>>> {
        if b.len() != matrix.cols() {
            let (found, cols) = (b.len(), matrix.cols());
            return Err(Error::input(format!(
                "the right-hand side has {found} entries, but the matrix has {cols} columns"
            )));
        }
        self.run_on(matrix, |strategy, control| {
            let smith = route::smith_form(matrix, Wanted::P | Wanted::Q, strategy, control)?;
            let diagonal: Vec<&Int> = smith.invariants().iter().flat_map(|(d, count)| vec![d; *count]).collect();
            let image = product(&Matrix::from_rows(&[b])?, smith.q().expect("Q was wanted"), control)?;
            if !image.entries().all(|(_, j, value)| diagonal.get(j).is_some_and(|d| value.is_multiple_of(d))) {
                return Ok(None);
            }
            let y = image.entries().map(|(_, j, value)| (0, j, value.div_trunc(diagonal[j])));
            let x = product(&Matrix::from_entries(1, matrix.rows(), y)?, smith.p().expect("P was wanted"), control)?;
            Ok(Some(x.to_dense(control)?.row(0).to_vec()))
        })
    }
}
