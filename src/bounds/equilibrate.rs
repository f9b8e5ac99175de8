//! Scales the rows and columns of a matrix's leading square block by powers of 2, to about unit length.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::Dense;
use crate::modular::{DigitMatrix, rows};
use crate::simd::Isa;

/// Rows in one task.
const TASK_ROWS: usize = 64;
/// Rows shorter than 2 to this power have dot products that fit in words.
const WORD_ROW_BITS: f64 = 31.0;

/// Overwrites a matrix with the first rows of the exact B D B^t, rounded, for the diagonal D given. Its entries fit
/// in words.
pub(crate) type ExactGram<'a> = dyn Fn(&[i64], &mut Dense<f64>) -> Result<()> + 'a;

/// The power of 2 that brings a line with this squared length to about unit length, within a range
/// that keeps underflow far below the shift.
pub(super) fn scale_for(squared_length: f64) -> f64 {
    2f64.powi((-squared_length.log2() / 2.0).round().clamp(-200.0, 200.0) as i32)
}

/// Scales a row to about unit length, and returns log2 of what it was divided by.
pub(super) fn normalise(row: &mut [f64]) -> f64 {
    let scale = scale_for(rows::sum_of_squares(Isa::best(), row));
    row.iter_mut().for_each(|x| *x *= scale);
    -scale.log2().round()
}

#[derive(Clone)]
pub(super) struct Equilibration<'a> {
    matrix: &'a DigitMatrix,
    col_scales: Vec<f64>,
}

impl<'a> Equilibration<'a> {
    pub fn new(matrix: &'a DigitMatrix, control: &Control) -> Result<Self> {
        let n = matrix.cols();
        let parts = control.map(n * n, n.div_ceil(TASK_ROWS), |task| {
            let (mut row, mut squares) = (vec![0.0; n], vec![0.0; n]);
            for i in task * TASK_ROWS..n.min((task + 1) * TASK_ROWS) {
                matrix.approximate(i, &mut row);
                normalise(&mut row);
                squares.iter_mut().zip(&row).for_each(|(sum, x)| *sum += x * x);
            }
            Ok(squares)
        })?;
        let col_scales = (0..n).map(|j| scale_for(parts.iter().map(|squares| squares[j]).sum())).collect();
        Ok(Self { matrix, col_scales })
    }

    /// Writes a scaled row, and returns log2 of what it was divided by, the columns' scales apart.
    fn row(&self, i: usize, row: &mut [f64]) -> f64 {
        let log = self.matrix.approximate(i, row) + normalise(row);
        row.iter_mut().zip(&self.col_scales).for_each(|(x, scale)| *x *= scale);
        log + normalise(row)
    }

    /// log2 of what the scaling divides the determinant by, if it divides the rows by 2 to these powers.
    fn log_scale(&self, row_logs: &[f64]) -> f64 {
        row_logs.iter().sum::<f64>() - self.col_scales.iter().map(|scale| scale.log2().round()).sum::<f64>()
    }

    fn row_logs(&self, control: &Control) -> Result<Vec<f64>> {
        let n = self.matrix.cols();
        control.map(n * n, n, |i| Ok(self.row(i, &mut vec![0.0; n])))
    }

    /// log2 of the scaled block's determinant, if that of the block is as given.
    pub fn log_scaled(&self, log_determinant: f64, control: &Control) -> Result<f64> {
        Ok(log_determinant - self.log_scale(&self.row_logs(control)?))
    }

    /// The scaled block, and log2 of what the scaling divides its determinant by.
    pub fn scaled(&self, control: &Control) -> Result<(Dense<f64>, f64)> {
        let n = self.matrix.cols();
        let mut scaled = Dense::zeros(n, n, control)?;
        let mut row_logs = vec![0.0; n];
        control.for_each(
            n * n,
            scaled.data_mut().chunks_mut(n).zip(&mut row_logs).enumerate(),
            |(i, (row, log))| {
                *log = self.row(i, row);
                Ok(())
            },
        )?;
        Ok((scaled, self.log_scale(&row_logs)))
    }

    /// The first `count` rows of the scaled block times its transpose, and the same logarithm as `scaled` then gives.
    /// The columns' scales are made integers for that; `None` if the product would then not fit in words.
    pub fn gram(&mut self, exact: &ExactGram, count: usize, control: &Control) -> Result<Option<(Dense<f64>, f64)>> {
        let n = self.matrix.cols();
        let least = self.col_scales.iter().copied().fold(f64::INFINITY, f64::min);
        self.col_scales.iter_mut().for_each(|scale| *scale = (*scale / least).min(2f64.powi(WORD_ROW_BITS as i32)));
        let row_logs = self.row_logs(control)?;
        // A row is within a factor of 2 of the power that normalises it.
        if row_logs.iter().any(|log| log + 1.0 > WORD_ROW_BITS) {
            return Ok(None);
        }
        let mut gram = Dense::zeros(count, n, control)?;
        exact(&Vec::from_iter(self.col_scales.iter().map(|scale| (scale * scale) as i64)), &mut gram)?;
        let row_scales: Vec<f64> = row_logs.iter().map(|&log| 2f64.powi(-log as i32)).collect();
        control.for_each(count * n, gram.data_mut().chunks_mut(n).zip(&row_scales), |(row, own)| {
            row.iter_mut().zip(&row_scales).for_each(|(x, other)| *x *= own * other);
            Ok(())
        })?;
        Ok(Some((gram, self.log_scale(&row_logs))))
    }
}
