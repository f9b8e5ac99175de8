//! Runs a program modulo 2^64.

use std::ops::Range;

use super::program::SchurProgram;
use crate::control::Control;
use crate::error::Result;
use crate::simd::{Isa, vectorized};
use crate::solve::{WrappingMap, WrappingNode};
use crate::tuning;

vectorized! {
    fn wrapping_pass(program: &SchurProgram, lines: Range<usize>, nodes: &mut [WrappingNode]) {
        for k in lines {
            let mut sums = WrappingNode::default();
            for &(node, factor) in program.line_in_pass(k, nodes) {
                let pairs = sums.0.iter_mut().zip(&nodes[node as usize].0);
                pairs.for_each(|(sum, x)| *sum = sum.wrapping_add(x.wrapping_mul(factor.into())));
            }
            nodes[program.inputs + k] = sums;
        }
    }
}

impl SchurProgram {
    /// The lines, in pieces that need no checkpoint within.
    pub(super) fn pieces(&self) -> impl Iterator<Item = Range<usize>> {
        let count = self.lines.len();
        (0..count)
            .step_by(tuning::PROGRAM_CHECKPOINT_LINES)
            .map(move |k| k..count.min(k + tuning::PROGRAM_CHECKPOINT_LINES))
    }
}

impl WrappingMap for SchurProgram {
    fn terms(&self) -> usize {
        self.lines.terms.len()
    }

    fn nodes(&self) -> usize {
        self.inputs + self.lines.len()
    }

    fn rows(&self) -> usize {
        self.outputs()
    }

    fn apply(&self, nodes: &mut [WrappingNode], control: &Control) -> Result<()> {
        for lines in self.pieces() {
            control.checkpoint()?;
            wrapping_pass(Isa::best(), self, lines, nodes);
        }
        Ok(())
    }
}
