//! Linear systems over Z.

use super::Solver;
use super::strategy::{AutoOptions, Strategy};
use super::transforms::{reduced_kernel, with_settings};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::matrix::{Int, Matrix};
use crate::transform::{self, Settings, Unimodular};

/// There is one route to kernels and solutions, so methods other than `auto` leave it its defaults.
fn options(strategy: &Strategy) -> AutoOptions {
    match strategy {
        Strategy::Auto(options) => options.clone(),
        _ => AutoOptions { proof: true, seed: 0, small: false },
    }
}

impl Solver<'_> {
    fn run_with_settings<T>(
        &mut self,
        matrix: &Matrix,
        compute: impl FnOnce(&Settings, &Control) -> Result<T>,
    ) -> Result<T> {
        self.run_on(matrix, |strategy, control| {
            with_settings(&options(strategy), control, |settings| compute(settings, control))
        })
    }

    /// A matrix whose rows are a basis of the integer solutions of x A = 0. The strategy
    /// `auto:small=true` reduces the basis.
    pub fn kernel(&mut self, matrix: &Matrix) -> Result<Matrix> {
        self.run_with_settings(matrix, |settings, control| {
            let kernel = transform::kernel(matrix, settings, control)?;
            if settings.small { reduced_kernel(kernel, control) } else { Ok(kernel) }
        })
    }

    /// An integer solution of x A = b, or `None`, which is proved, if there is none. The strategy
    /// `auto:small=true` shortens the solution by the kernel.
    pub fn solve(&mut self, matrix: &Matrix, b: &[Int]) -> Result<Option<Vec<Int>>> {
        if b.len() != matrix.cols() {
            let (found, cols) = (b.len(), matrix.cols());
            return Err(Error::input(format!(
                "the right-hand side has {found} entries, but the matrix has {cols} columns"
            )));
        }
        self.run_with_settings(matrix, |settings, control| {
            let Some(mut x) = transform::solve(matrix, &Matrix::from_rows(&[b])?, settings, control)? else {
                return Ok(None);
            };
            if settings.small {
                let kernel = transform::kernel(matrix, settings, control)?;
                let mut rows = Unimodular { matrix: Some(x.stacked(kernel)), inverse: None };
                rows.reduce(1, control)?;
                x = rows.matrix.expect("reduction keeps the matrix").selected_rows(&[0], control)?;
            }
            let mut solution = control.filled(matrix.rows(), Int::ZERO)?;
            x.into_nonzeros().into_iter().for_each(|entry| solution[entry.col as usize] = entry.value);
            Ok(Some(solution))
        })
    }
}
