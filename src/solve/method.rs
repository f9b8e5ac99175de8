//! The choice between lifting and the methods that solve by minors, whose time follows Hadamard's bound.

use super::lifting::System;
use super::rational::Fractions;
use super::{fraction_free, multimodular};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Dense;
use crate::modular::DigitMatrix;
use crate::tuning::{self, SystemSize};

/// Gives numerators Y and d = |det B| with B Y = d R.
type ByMinors = fn(&DigitMatrix, &DigitMatrix, &Control) -> Result<(Dense<Int>, Int)>;

struct Choice {
    method: ByMinors,
    /// The steps of lifting that are first spent on one column, in case its solution is short.
    trial_steps: usize,
}

impl System {
    /// The method that is likely to beat lifting, if any, for `width` right-hand sides and solutions of these lengths.
    fn choice(&self, width: usize, side_bits: u64, likely_bits: f64) -> Option<Choice> {
        let size = self.size();
        let is_plain = width < tuning::LIFT_BLOCK_WIDTH && self.matrix.bits(0..size) <= tuning::LONG_ENTRY_BITS;
        if is_plain || !(1..=multimodular::MAX_SIZE).contains(&size) {
            return None;
        }
        let slices = (0..size).map(|i| self.matrix.slices(i).len());
        let system = SystemSize {
            size: size as f64,
            width: width as f64,
            slices: slices.clone().sum::<usize>() as f64,
            most_slices: slices.max().unwrap_or(0) as f64,
            side_slices: DigitMatrix::slices_for(side_bits) as f64,
            log_bound: multimodular::log_bound(&self.matrix, side_bits),
        };
        let (cost, method): (f64, ByMinors) = match [system.fraction_free_cost(), system.multimodular_cost()] {
            [own, other] if own <= other => (own, fraction_free::solve),
            [_, own] => (own, multimodular::solve),
        };
        (cost < system.lifting_cost(likely_bits)).then(|| Choice { method, trial_steps: system.trial_steps(cost) })
    }

    /// Whether the entries are so long, for their number, that lifting is likely not the quickest method.
    pub fn has_long_entries(&self) -> bool {
        self.choice(1, 1, self.likely_bits).is_some()
    }

    /// B^-1 R. Only R's first rows count, as many as B has.
    pub fn solve(&self, sides: &DigitMatrix, control: &Control) -> Result<Fractions> {
        let (size, width) = (self.size(), sides.cols());
        if size == 0 || width == 0 {
            return Ok(Fractions { numerators: Dense::zeros(size, width, control)?, denominator: Int::ONE });
        }
        let side_bits = sides.bits(0..size);
        let mut choice = self.choice(width, side_bits, self.likely_bits + side_bits as f64);
        if let Some(Choice { trial_steps: steps @ 1.., .. }) = choice
            && let Some(first) = self.lift(&sides.select(&Vec::from_iter(0..size), &[0], control)?, steps, control)?
        {
            if width == 1 {
                return Ok(first);
            }
            let bits = first.numerators.data().iter().map(Int::bits).max().unwrap_or(0) + first.denominator.bits();
            choice = self.choice(width, side_bits, bits as f64 / 2.0);
        }
        let Some(Choice { method, .. }) = choice else {
            return Ok(self.lift(sides, usize::MAX, control)?.expect("there is no limit"));
        };
        let (numerators, denominator) = method(&self.matrix, sides, control)?;
        self.exact_determinant.get_or_init(|| denominator.clone());
        Fractions::lowest_terms(numerators, denominator, control)
    }
}
