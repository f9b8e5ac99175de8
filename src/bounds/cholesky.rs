//! A proved upper bound on a determinant, usually within a few bits of it.
//!
//! Hadamard's bound overshoots by about a bit a row, and every 23 bits cost an elimination. Instead:
//!
//! 1. The rows and columns of B are scaled by powers of 2 to about unit length.
//! 2. A Cholesky factor R of B B^t + s I is computed in floating point. The shift s exceeds all rounding
//!    errors together, so R^t R - B B^t is positive semidefinite and |det B| <= det R.
//! 3. If the shift spoils only the later rows, they are projected away from the others (`projection`). Where that is
//!    foreseen, step 2 is done for the leading rows alone.
//! 4. If B is too ill-conditioned for that, step 2 is done once more for R^-t B, which is far better conditioned.
//!
//! Steps 2 and 4 take under 4 n^3 floating-point operations. See docs/proofs.md, "The Cholesky bound".

use super::equilibrate::{Equilibration, ExactGram, normalise};
use super::shifted::{DRIFT_FACTOR, ShiftedFactor, drowns_in_shift, log_volume_near, rounding, squared_norm};
use super::triangular::substitute_forward;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Dense;
use crate::modular::DigitMatrix;
use crate::tuning;

/// Covers the rounding of the sums of logarithms.
pub(super) const MARGIN: f64 = 0.01;

/// What steps 1 and 2 leave.
struct FirstBound<'a> {
    equilibration: Equilibration<'a>,
    /// The scaled B, if its Gram matrix was not given.
    scaled: Option<Dense<f64>>,
    /// log2 of what the scaling divides the determinant by, and the margin.
    log_scale: f64,
    factored: ShiftedFactor,
}

fn written(scaled: Option<Dense<f64>>, equilibration: &Equilibration, control: &Control) -> Result<Dense<f64>> {
    scaled.map_or_else(|| Ok(equilibration.scaled(control)?.0), Ok)
}

impl<'a> FirstBound<'a> {
    /// Factors the first `count` rows. Unless those are all, only `projected` gives a bound.
    fn new(
        mut equilibration: Equilibration<'a>,
        gram: Option<&ExactGram>,
        count: usize,
        control: &Control,
    ) -> Result<Option<Self>> {
        let exact = gram.map(|gram| equilibration.gram(gram, count, control)).transpose()?.flatten();
        let (factored, log_scale, scaled) = match exact {
            Some((gram, log_scale)) => (ShiftedFactor::of_gram(gram, control)?, log_scale, None),
            None => {
                let (scaled, log_scale) = equilibration.scaled(control)?;
                (ShiftedFactor::of_rows(&scaled, count, control)?, log_scale, Some(scaled))
            }
        };
        Ok(factored.map(|factored| Self { equilibration, scaled, log_scale: log_scale + MARGIN, factored }))
    }

    fn log_bound(&self) -> f64 {
        self.log_scale + self.factored.log_determinant
    }

    /// Step 3.
    fn projected(self, leading: usize, control: &Control) -> Result<f64> {
        control.statistics().add("projected_bounds", 1);
        let factor = self.factored.into_leading(leading);
        Ok(self.log_scale + factor.log_bound(written(self.scaled, &self.equilibration, control)?, control)?)
    }

    /// Step 4.
    fn preconditioned(self, control: &Control) -> Result<f64> {
        let first = self.log_bound();
        let mut matrix = written(self.scaled, &self.equilibration, control)?;
        let n = matrix.rows();
        substitute_forward(&mut matrix, &self.factored.factor, 0..n, control)?;
        drop(self.factored);
        // Since |R^-1| <= (g F)^-1/2, the true R^-t B is within this of the computed one.
        let drift = DRIFT_FACTOR * rounding(n).sqrt() * (squared_norm(&matrix, 0..n).sqrt() + 1.0);
        Ok(first + log_volume_near(&matrix, drift, tuning::PRECONDITIONING_SLACK, control)?)
    }
}

/// Step 3 after a factor of a few rows, if the shift would spoil the whole factor and those rows nearly span the others.
fn projected_at_once(
    equilibration: &Equilibration,
    gram: Option<&ExactGram>,
    (n, enough): (usize, f64),
    control: &Control,
) -> Result<Option<f64>> {
    if n < tuning::LEAST_EARLY_PROJECTION || !drowns_in_shift(equilibration.log_scaled(enough, control)?, n) {
        return Ok(None);
    }
    let count = n / tuning::EARLY_LEADING_SHARE;
    let Some(mut first) = FirstBound::new(equilibration.clone(), gram, count, control)? else { return Ok(None) };
    let scaled = written(first.scaled.take(), &first.equilibration, control)?;
    let leading = first.factored.unspoilt_rows(control)?;
    if !first.factored.nearly_spans(leading, &scaled) {
        return Ok(None);
    }
    control.statistics().add("early_projections", 1);
    first.scaled = Some(scaled);
    first.projected(leading, control).map(Some)
}

/// An upper bound on log2 |det| of the matrix's leading square block, infinite if none was found. No
/// more work is done once it is at most `enough`. `gram` is a quicker way to the block times its transpose.
pub(crate) fn log_determinant_bound(
    matrix: &DigitMatrix,
    gram: Option<&ExactGram>,
    enough: f64,
    control: &Control,
) -> Result<f64> {
    let n = matrix.cols();
    let equilibration = Equilibration::new(matrix, control)?;
    let first_bound = || FirstBound::new(equilibration.clone(), gram, n, control);
    let bound = match projected_at_once(&equilibration, gram, (n, enough), control)? {
        Some(bound) => bound,
        None => {
            let Some(first) = first_bound()? else { return Ok(f64::INFINITY) };
            let bound = first.log_bound();
            if bound <= enough {
                return Ok(bound);
            }
            let leading = first.factored.unspoilt_rows(control)?;
            if leading == n {
                return Ok(bound);
            }
            if !first.factored.projection_pays(leading, bound - enough) {
                return Ok(bound.min(first.preconditioned(control)?));
            }
            bound.min(first.projected(leading, control)?)
        }
    };
    if bound <= enough + tuning::PRECONDITIONING_BITS {
        return Ok(bound);
    }
    first_bound()?.map_or(Ok(bound), |first| Ok(bound.min(first.preconditioned(control)?)))
}

/// An upper bound on log2 of the volume that the rows of a wide matrix span, and so of each largest minor.
pub(crate) fn log_volume_bound(matrix: &DigitMatrix, control: &Control) -> Result<f64> {
    let mut scaled = Dense::zeros(matrix.rows(), matrix.cols(), control)?;
    let mut log_scale = 0.0;
    for i in 0..matrix.rows() {
        control.tick(i)?;
        log_scale += matrix.approximate(i, scaled.row_mut(i)) + normalise(scaled.row_mut(i));
    }
    let factored = ShiftedFactor::of_rows(&scaled, matrix.rows(), control)?;
    // Hadamard's bound is the fallback: no scaled row is longer than 2.
    Ok(log_scale + factored.map_or(matrix.rows() as f64, |factored| factored.log_determinant) + MARGIN)
}
