//! Elimination with pivots that need not be units.
//!
//! Over the ring in which the pivots are inverted, the Schur complement presents the same group as the
//! matrix. So the *scaled core*, which is that complement with each row's denominator cleared, gives the
//! rank, and the torsion at every prime that divides no pivot. `peeled` finds it for a triangular block,
//! `balanced` for a thin matrix. See docs/proofs/sparse.md, "Scaled cores".

mod balanced;
mod peeled;
mod saturate;

use crate::control::{Control, Meter};
use crate::dense::{Decomposition, Scaling};
use crate::error::Result;
use crate::int::{Int, divide_modulo};
use crate::matrix::{Accumulator, Line, Matrix};
use crate::tuning;
pub(crate) use saturate::saturate_free_images;

/// Says that `divisor` times generator `col` is the combination `terms` of others. The divisor is positive.
struct ScaledDefinition {
    col: u32,
    divisor: Int,
    terms: Line,
}

impl ScaledDefinition {
    /// From a row with this pivot and these other terms, divided by its content.
    fn of_row(col: u32, pivot: &Int, mut terms: Line) -> Self {
        let content = terms.iter().fold(pivot.abs(), |content, term| gcd_with(content, &term.1));
        let scale = if pivot.is_negative() { content.clone() } else { -&content };
        terms.iter_mut().for_each(|term| term.1 = term.1.div_trunc(&scale));
        Self { col, divisor: pivot.abs().div_trunc(&content), terms }
    }
}

/// The gcd, which is quick if `divisor` is 1 or divides `number`.
fn gcd_with(divisor: Int, number: &Int) -> Int {
    if divisor.is_unit() || number.is_multiple_of(&divisor) { divisor } else { divisor.gcd(number) }
}

pub(crate) struct ScaledCore {
    pub matrix: Matrix,
    pub scaling: Scaling,
    /// The number of pivots.
    pub pivots: usize,
    /// Where the core's columns are in the whole matrix.
    cols: Vec<u32>,
    /// For images: the pivots' relations, each of which needs only earlier ones and the core's columns.
    relations: Vec<ScaledDefinition>,
    /// A common denominator of all generators, written in the core's.
    denominator: Int,
}

impl ScaledCore {
    /// Extends the images of the core's generators to all generators. No order shares a prime with a pivot.
    pub fn extend_images(&self, group: &mut Decomposition, control: &Control) -> Result<()> {
        control.phase("images", 0);
        let mut images = control.filled(self.cols.len() + self.pivots, Line::new())?;
        // Free factors are worked in multiples of the denominator, so that every division is exact.
        for (mut image, &col) in std::mem::take(&mut group.images).into_iter().zip(&self.cols) {
            let free = image.iter_mut().filter(|term| group.orders[term.0 as usize].is_zero());
            free.for_each(|term| term.1 = &term.1 * &self.denominator);
            images[col as usize] = image;
        }
        let mut sum = Accumulator::new(group.orders.len(), control)?;
        let mut meter = Meter::new(tuning::SUBSTITUTION_CHECKPOINT_WORK);
        for ScaledDefinition { col, divisor, terms } in &self.relations {
            for (source, multiple) in terms {
                for (factor, value) in &images[*source as usize] {
                    sum.add_mul(*factor, multiple, value);
                    meter.spend(multiple.words() * value.words(), control)?;
                }
            }
            let divide = |(factor, value): (u32, Int)| match &group.orders[factor as usize] {
                order if order.is_zero() => (factor, value.div_trunc(divisor)),
                order => (factor, divide_modulo(value, divisor, order)),
            };
            images[*col as usize] = sum.drain().map(divide).filter(|term| !term.1.is_zero()).collect();
        }
        group.images = images;
        saturate_free_images(group, &self.denominator, control)
    }
}
