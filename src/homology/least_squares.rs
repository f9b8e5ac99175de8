//! Takes large coefficients out of a cycle by subtracting a boundary that least squares has found.
//!
//! A generator that comes from a dense Smith form is mostly a huge boundary. Conjugate gradients find a real chain
//! whose boundary is close to the cycle; that chain is rounded, and its boundary is subtracted exactly. This repeats
//! while it halves the cycle's length. Floating point only chooses the boundary, so it cannot change the class.
//!
//! A step of conjugate gradients costs two passes over the map, and there are a bounded number for each rounding.
//! Several cycles share those passes, and none affects the numbers of another.

use super::chain::Chain;
use super::incidence::{Incidence, Term};
use super::shorten::Boundaries;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::simd::{Isa, one_at_a_time, vectorized};
use crate::tuning;

/// With longer coefficients, sums of squares could overflow.
const MOST_BITS: u64 = 400;
/// A real chain is rounded to this many leading bits, which is more than the steps get right.
const ROUNDED_BITS: f64 = 50.0;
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
            let add = |sums: Lanes, term: Term, size: f64| -> Lanes {
                let (entry, column) = (f64::from(term.sign()) * size, &columns[term.index()]);
                std::array::from_fn(|lane| sums[lane] + entry * column[lane])
            };
            let zeros = Lanes::default();
            let sums = match excluded.get(row) {
                Some(true) => zeros,
                _ if map.has_only_units() => map.terms(row).fold(zeros, |sums, term| add(sums, term, 1.0)),
                _ => map.weighted_terms(row).fold(zeros, |sums, (term, size)| add(sums, term, size.to_f64())),
            };
            squares.iter_mut().zip(sums).for_each(|(square, x)| *square += x * x);
            *target = sums;
        }
        squares
    }
}

vectorized! {
    /// `target = kept * target + added * source`, lane by lane.
    fn combine(target: &mut [Lanes], kept: Lanes, added: Lanes, source: &[Lanes]) {
        for (x, y) in one_at_a_time(target.iter_mut().zip(source)) {
            for lane in 0..DEFLATED_CYCLES {
                x[lane] = kept[lane] * x[lane] + added[lane] * y[lane];
            }
        }
    }
}

/// The cycles that are worth the passes over this map, and not too large for floating point.
pub(super) fn inflated_cycles<'a>(cycles: &'a mut [Chain], map: &Incidence) -> Vec<&'a mut Chain> {
    let is_inflated = |cycle: &&mut Chain| (tuning::LEAST_SQUARES_BITS..=MOST_BITS).contains(&cycle.bits());
    let is_wide = |cycle: &&mut Chain| cycle.len() * tuning::LEAST_SQUARES_SUPPORT_SHARE >= map.cols();
    let (wide, narrow): (Vec<_>, Vec<_>) = cycles.iter_mut().filter(is_inflated).partition(is_wide);
    let too_large_for_moves = narrow.into_iter().filter(|cycle| cycle.bits() > tuning::SHORTENING_BITS);
    wide.into_iter().chain(too_large_for_moves.take(tuning::most_narrow_cycles(map.nonzeros()))).collect()
}

/// A cycle that is being deflated, with a coefficient for every cell.
struct OpenCycle<'a> {
    target: &'a mut Chain,
    coefficients: Vec<Int>,
}

impl<'a> OpenCycle<'a> {
    fn new(target: &'a mut Chain, cells: usize, control: &Control) -> Result<Self> {
        let mut coefficients = control.filled(cells, Int::ZERO)?;
        std::mem::take(target).into_terms().for_each(|(cell, value)| coefficients[cell as usize] = value);
        Ok(Self { target, coefficients })
    }

    /// Subtracts 2^`shift` times the boundary if that shortens the cycle, and says whether to go on.
    fn subtract(&mut self, boundary: Vec<Int>, shift: u32) -> bool {
        let (mut before, mut after) = (0.0, 0.0);
        let scale = f64::from(shift).exp2();
        for (old, step) in self.coefficients.iter().map(Int::to_f64).zip(&boundary) {
            let new = (old - scale * step.to_f64()).abs();
            (before, after) = (before + old.abs(), after + new);
        }
        if after < before {
            let factor = -Int::from(2).pow(shift);
            self.coefficients
                .iter_mut()
                .zip(&boundary)
                .for_each(|(coefficient, step)| coefficient.add_mul(&factor, step));
        }
        2.0 * after <= before && self.coefficients.iter().any(|value| value.bits() >= tuning::LEAST_SQUARES_BITS)
    }

    fn close(self) {
        *self.target = (0..).zip(self.coefficients).collect();
    }
}

impl Boundaries<'_> {
    /// For each cycle, a real chain whose boundary is near it.
    fn nearest_chains(&self, cycles: &[OpenCycle], control: &Control) -> Result<Vec<Lanes>> {
        const ONES: Lanes = [1.0; DEFLATED_CYCLES];
        let isa = Isa::best();
        let zeros = |count: usize| control.filled(count, Lanes::default());
        let (mut residual, mut boundary) = (zeros(self.map.cols())?, zeros(self.map.cols())?);
        let (mut chain, mut gradient) = (zeros(self.map.rows())?, zeros(self.map.rows())?);
        let mut direction = zeros(self.map.rows())?;
        for (lane, cycle) in cycles.iter().enumerate() {
            residual.iter_mut().zip(&cycle.coefficients).for_each(|(lanes, value)| lanes[lane] = value.to_f64());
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

    /// The boundary of a real chain that is rounded to multiples of 2^shift, in that unit, and the shift.
    fn of_rounded(&self, chain: impl Iterator<Item = f64> + Clone, control: &Control) -> Result<(Vec<Int>, u32)> {
        let largest = chain.clone().fold(1.0, |largest, real| real.abs().max(largest));
        let shift = (largest.log2().ceil() - ROUNDED_BITS).clamp(0.0, f64::MAX_EXP.into()) as u32;
        let unit = (-f64::from(shift)).exp2();
        let mut boundary = control.filled(self.map.cols(), Int::ZERO)?;
        for (row, real) in chain.enumerate() {
            control.tick(row)?;
            let factor = Int::from((real * unit + 0.5f64.copysign(real)) as i64);
            if !factor.is_zero() {
                self.terms(row).for_each(|(cell, value)| boundary[cell].add_mul(&factor, &value.into()));
            }
        }
        Ok((boundary, shift))
    }

    /// Deflates up to `DEFLATED_CYCLES` inflated cycles.
    pub fn deflate(&self, cycles: &mut [&mut Chain], control: &Control) -> Result<()> {
        let open = cycles.iter_mut().map(|cycle| OpenCycle::new(cycle, self.map.cols(), control));
        let mut open: Vec<OpenCycle> = open.collect::<Result<_>>()?;
        while !open.is_empty() {
            let chains = self.nearest_chains(&open, control)?;
            for (lane, mut cycle) in std::mem::take(&mut open).into_iter().enumerate() {
                let (boundary, shift) = self.of_rounded(chains.iter().map(|reals| reals[lane]), control)?;
                if cycle.subtract(boundary, shift) { open.push(cycle) } else { cycle.close() }
            }
        }
        Ok(())
    }
}
