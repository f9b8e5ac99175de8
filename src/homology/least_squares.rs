//! Takes large coefficients out of a cycle by subtracting a boundary that least squares has found.
//!
//! A generator that comes from a dense Smith form is mostly a huge boundary. Conjugate gradients find a real chain
//! whose boundary is close to the cycle; that chain is rounded, and its boundary is subtracted exactly. This repeats
//! while it halves the cycle's length. Floating point only chooses the boundary, so it cannot change the class.
//!
//! A step of conjugate gradients costs two passes over the map, and there are a bounded number for each rounding.
//! Several cycles share those passes, and none affects the numbers of another.

use rug::Integer;

use super::chain::Chain;
use super::incidence::Incidence;
use super::shorten::Boundaries;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Accumulator;
use crate::simd::{Isa, vectorized};
use crate::tuning;

/// With longer coefficients, sums of squares could overflow.
const MOST_BITS: u64 = 400;
/// The steps end when the gradient's square has shrunk by this factor, or is below `NEGLIGIBLE`.
const PRECISION: f64 = 1e-24;
const NEGLIGIBLE: f64 = 1e-4;

/// The most cycles that are worked on together.
pub(super) const DEFLATED_CYCLES: usize = 8;

/// A number for each of those cycles.
type Lanes = [f64; DEFLATED_CYCLES];

vectorized! {
    /// The product of a map with columns, with zeros in the `excluded` rows. Returns the squared length of each.
    fn times(map: &Incidence, columns: &[Lanes], excluded: &[bool], product: &mut [Lanes]) -> Lanes {
        let mut squares = Lanes::default();
        for (row, target) in product.iter_mut().enumerate() {
            let mut sums = Lanes::default();
            if excluded.get(row) != Some(&true) {
                for (term, size) in map.weighted_terms(row) {
                    let entry = f64::from(term.sign()) * size.to_f64();
                    sums.iter_mut().zip(columns[term.index()]).for_each(|(sum, x)| *sum += entry * x);
                }
            }
            squares.iter_mut().zip(sums).for_each(|(square, x)| *square += x * x);
            *target = sums;
        }
        squares
    }
}

vectorized! {
    /// `target = kept * target + added * source`, lane by lane.
    fn combine(target: &mut [Lanes], kept: Lanes, added: Lanes, source: &[Lanes]) {
        for (x, y) in target.iter_mut().zip(source) {
            for lane in 0..DEFLATED_CYCLES {
                x[lane] = kept[lane] * x[lane] + added[lane] * y[lane];
            }
        }
    }
}

/// Whether a cycle's coefficients are large, but not too large for floating point.
pub(super) fn is_inflated(cycle: &Chain) -> bool {
    (tuning::LEAST_SQUARES_BITS..=MOST_BITS).contains(&cycle.bits())
}

impl Boundaries<'_> {
    /// For each cycle, a real chain whose boundary is near it.
    fn nearest_chains(&self, cycles: &[&mut Chain], control: &Control) -> Result<Vec<Lanes>> {
        const ONES: Lanes = [1.0; DEFLATED_CYCLES];
        let isa = Isa::best();
        let zeros = |count: usize| control.filled(count, Lanes::default());
        let (mut residual, mut boundary) = (zeros(self.map.cols())?, zeros(self.map.cols())?);
        let (mut chain, mut gradient) = (zeros(self.map.rows())?, zeros(self.map.rows())?);
        let mut direction = zeros(self.map.rows())?;
        for (lane, cycle) in cycles.iter().enumerate() {
            cycle.terms().for_each(|(cell, value)| residual[cell as usize][lane] = value.to_f64());
        }
        let mut slopes = times(isa, self.map, &residual, self.excluded_rows, &mut gradient);
        direction.copy_from_slice(&gradient);
        let goals = slopes.map(|slope| NEGLIGIBLE.max(slope * PRECISION));
        for _ in 0..tuning::LEAST_SQUARES_STEPS {
            let is_open: [bool; DEFLATED_CYCLES] = std::array::from_fn(|lane| slopes[lane] > goals[lane]);
            if !is_open.contains(&true) {
                break;
            }
            control.checkpoint()?;
            let ratios = |a: Lanes, b: Lanes| std::array::from_fn(|k| if is_open[k] { a[k] / b[k] } else { 0.0 });
            let steps = ratios(slopes, times(isa, self.transpose, &direction, self.excluded_cols, &mut boundary));
            combine(isa, &mut chain, ONES, steps, &direction);
            combine(isa, &mut residual, ONES, steps.map(|step| -step), &boundary);
            let earlier = slopes;
            slopes = times(isa, self.map, &residual, self.excluded_rows, &mut gradient);
            combine(isa, &mut direction, ratios(slopes, earlier), ONES, &gradient);
        }
        Ok(chain)
    }

    /// The cycle less the boundary of a real chain, rounded.
    fn less_rounded(&self, cycle: &Chain, chain: impl Iterator<Item = f64>, control: &Control) -> Result<Chain> {
        let mut sum = Accumulator::new(self.map.cols(), control)?;
        cycle.terms().for_each(|(cell, value)| sum.add_mul(cell, &value, &Int::ONE));
        for (row, real) in chain.enumerate() {
            control.tick(row)?;
            let factor = match -real.round() {
                0.0 => None,
                short if short.abs() < 2f64.powi(62) => Some(Int::from(short as i64)),
                long => Integer::from_f64(long).map(Int::from_big),
            };
            if let Some(factor) = factor {
                self.terms(row).for_each(|(cell, value)| sum.add_mul(cell as u32, &factor, &value.into()));
            }
        }
        Ok(sum.drain().collect())
    }

    /// Deflates up to `DEFLATED_CYCLES` inflated cycles.
    pub fn deflate(&self, cycles: &mut [&mut Chain], control: &Control) -> Result<()> {
        let mut open: Vec<&mut Chain> = cycles.iter_mut().map(|cycle| &mut **cycle).collect();
        while !open.is_empty() {
            let chains = self.nearest_chains(&open, control)?;
            for (lane, cycle) in std::mem::take(&mut open).into_iter().enumerate() {
                let rest = self.less_rounded(cycle, chains.iter().map(|reals| reals[lane]), control)?;
                let shrinkage = rest.length() / cycle.length();
                if shrinkage < 1.0 {
                    *cycle = rest;
                }
                open.extend((shrinkage <= 0.5 && is_inflated(cycle)).then_some(cycle));
            }
        }
        Ok(())
    }
}
