//! Tightens the Cholesky bound where the shift spoils only the later rows.
//!
//! The rows of a peeled core share a few long directions, which the leading rows B1 span. For any X, the other rows
//! B2 may be replaced by Z = B2 - X B1, and |det B| is at most the volume of B1 times that of Z. With X from least
//! squares the two are equal, and Z is so much shorter than B2 that its own shift does no harm.
//!
//! Floating point only chooses the split and X, so neither can make the bound false. That takes about half the
//! operations of preconditioning all rows. See docs/proofs.md, "The Cholesky bound".

use std::f64::consts::LN_2;
use std::ops::Range;

use fastrand::Rng;

use super::shifted::{DRIFT_FACTOR, ShiftedFactor, log_volume_near, rounding, squared_norm};
use super::triangular::{substitute_backward, substitute_forward, transposed_block};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Dense;
use crate::modular::{Gemm, View, ViewMut, rows};
use crate::simd::Isa;
use crate::tuning;

impl ShiftedFactor {
    /// How many leading rows lose only a few bits to the shift. The shift's share in the square of pivot j is about
    /// the shift times the squared length of column j of R^-1, which random combinations estimate.
    pub fn unspoilt_rows(&self, control: &Control) -> Result<usize> {
        let n = self.factor.rows();
        let mut rng = Rng::with_seed(0);
        let mut probes = Dense::build(n, tuning::BOUND_PROBES, control, |_, _| if rng.bool() { 1.0 } else { -1.0 })?;
        substitute_forward(&mut probes, &self.factor, 0..n, control)?;
        let mut lost_bits = 0.0;
        let is_unspoilt = |&j: &usize| {
            let share = self.shift * squared_norm(&probes, j..j + 1) / tuning::BOUND_PROBES as f64;
            lost_bits += share / (2.0 * LN_2);
            share <= tuning::UNSPOILT_SHARE && lost_bits <= tuning::UNSPOILT_BITS
        };
        Ok((0..n).take_while(is_unspoilt).count())
    }

    /// Whether projection past these rows is likely to remove nearly all of `excess` bits. The excess falls about
    /// as the length of the rows does.
    pub fn projection_pays(&self, leading: usize, excess: f64) -> bool {
        let n = self.factor.rows();
        let left: f64 = (leading..n).map(|i| rows::sum_of_squares(Isa::best(), &self.factor.row(i)[i..])).sum();
        leading > n / tuning::LEADING_ROWS_SHARE && excess * (left / self.norm).sqrt() <= tuning::PROJECTED_EXCESS_BITS
    }

    /// Whether projection past this many of the factored rows would leave very little of the matrix that they lead.
    pub fn nearly_spans(&self, leading: usize, matrix: &Dense<f64>) -> bool {
        let spanned: f64 = (0..leading).map(|i| rows::sum_of_squares(Isa::best(), &self.factor.row(i)[i..])).sum();
        spanned >= (1.0 - tuning::EARLY_UNSPANNED_SHARE) * squared_norm(matrix, 0..matrix.rows())
    }

    /// Frees all but the leading rows of the factor.
    pub fn into_leading(mut self, leading: usize) -> LeadingFactor {
        self.factor.keep_rows(0..leading);
        LeadingFactor { rows: self.factor, shift: self.shift }
    }
}

/// The rows [R11 R12] of a shifted factor.
pub(super) struct LeadingFactor {
    rows: Dense<f64>,
    shift: f64,
}

impl LeadingFactor {
    /// The transpose of X, for these rows of B2.
    fn least_squares(&self, later: Range<usize>, control: &Control) -> Result<Dense<f64>> {
        let leading = 0..self.rows.rows();
        let mut solution = Dense::build(leading.end, later.len(), control, |i, j| self.rows[(i, later.start + j)])?;
        substitute_backward(&mut solution, &self.rows, leading.clone(), control)?;
        // That solves the shifted equations, and one term of Neumann's series takes the shift out again.
        let mut correction = solution.clone();
        substitute_forward(&mut correction, &self.rows, leading.clone(), control)?;
        substitute_backward(&mut correction, &self.rows, leading, control)?;
        rows::subtract_multiple(Isa::best(), solution.data_mut(), -self.shift, correction.data());
        Ok(solution)
    }

    /// An upper bound on log2 |det| of the matrix that was factored, perhaps infinite.
    pub fn log_bound(self, mut matrix: Dense<f64>, control: &Control) -> Result<f64> {
        let (leading, n) = (self.rows.rows(), matrix.cols());
        let leading_length = squared_norm(&matrix, 0..leading).sqrt();
        let later_length = squared_norm(&matrix, leading..n).sqrt();
        let mut multiples_norm = 0.0;
        let (sources, targets) = matrix.data_mut().split_at_mut(leading * n);
        let height = tuning::PROJECTED_BLOCK_ROWS;
        for (block, first) in targets.chunks_mut(height * n).zip((leading..).step_by(height)) {
            let count = block.len() / n;
            let multiples = self.least_squares(first..first + count, control)?;
            let multiples = transposed_block(&multiples, 0..leading, 0..count, control)?;
            multiples_norm += squared_norm(&multiples, 0..count);
            let (block, sources) = (ViewMut::new(block, n, 0..n), View::new(sources, n, 0..n));
            Gemm::subtract().run(block, View::of(&multiples), sources, control)?;
        }
        let log_leading: f64 = (0..leading).map(|i| self.rows[(i, i)].log2()).sum();
        drop(self);
        matrix.keep_rows(leading..n);
        let drift = DRIFT_FACTOR * rounding(n) * (later_length + multiples_norm.sqrt() * leading_length);
        Ok(log_leading + log_volume_near(&matrix, drift, tuning::PROJECTION_SLACK, control)?)
    }
}
