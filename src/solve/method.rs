//! The choice between lifting and the methods that solve by minors, whose time follows Hadamard's bound.

use super::lifting::System;
use super::{fraction_free, multimodular};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Dense;
use crate::modular::DigitMatrix;
use crate::tuning::{self, SystemSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ByMinors {
    FractionFree,
    Multimodular,
}

impl ByMinors {
    /// Numerators Y and d = |det B| with B Y = d R.
    pub fn solve(self, matrix: &DigitMatrix, sides: &DigitMatrix, control: &Control) -> Result<(Dense<Int>, Int)> {
        match self {
            Self::FractionFree => fraction_free::solve(matrix, sides, control),
            Self::Multimodular => multimodular::solve(matrix, sides, control),
        }
    }
}

impl System {
    /// The method that is likely to beat lifting for `width` right-hand sides of so many bits, if any.
    pub(super) fn method_by_minors(&self, width: usize, side_bits: u64) -> Option<ByMinors> {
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
        let costs = [
            (system.lifting_cost(), None),
            (system.fraction_free_cost(), Some(ByMinors::FractionFree)),
            (system.multimodular_cost(), Some(ByMinors::Multimodular)),
        ];
        costs.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?.1
    }

    /// Whether the entries are so long, for their number, that a solution is not found by lifting.
    pub fn has_long_entries(&self) -> bool {
        self.method_by_minors(1, 1).is_some()
    }
}
