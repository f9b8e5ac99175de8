//! A core modulo 2, where one light pass takes hundreds of vectors.
//!
//! A high rank there spares the dearer `rank_estimate`. And where the rank modulo 2 is the question, the signs that make a
//! core's rank low over Z have often been dropped.

use fastrand::Rng;

use super::program::SchurProgram;
use crate::control::Control;
use crate::error::Result;
use crate::modular::{BinarySpan, Bits};
use crate::tuning;

/// A random matrix over two elements seldom lacks this much of its full rank.
const SPARE: usize = 16;

impl SchurProgram {
    /// The parities of the outputs under these of the inputs. Output k is added to row k modulo `rows`.
    fn parities(&self, inputs: impl Iterator<Item = Bits>, rows: usize, control: &Control) -> Result<Vec<Bits>> {
        let mut nodes: Vec<Bits> = control.with_capacity(self.inputs + self.inner)?;
        nodes.extend(inputs.take(self.inputs));
        let mut sums = control.filled(rows, Bits::default())?;
        let mut row = 0;
        for k in 0..self.lines.len() {
            control.tick(k)?;
            let mut node = Bits::default();
            let odd_terms = self.lines.line_in_pass(k, &nodes).iter().filter(|term| term.1 % 2 != 0);
            odd_terms.for_each(|term| node ^= nodes[term.0 as usize]);
            if k < self.inner {
                nodes.push(node);
            } else {
                sums[row] ^= node;
                row = if row + 1 == rows { 0 } else { row + 1 };
            }
        }
        Ok(sums)
    }

    /// Adds random sums of the columns to a span.
    fn add_random_block(&self, span: &mut BinarySpan, rows: usize, seed: usize, control: &Control) -> Result<()> {
        let block = |_| {
            let mut rng = Rng::with_seed(seed as u64);
            self.parities(std::iter::repeat_with(|| Bits(std::array::from_fn(|_| rng.u64(..)))), rows, control)
        };
        span.extend((1, 0), block, control)
    }

    /// Whether the rank modulo 2 is seen to be at least `rank`. No proof rests on that.
    pub(super) fn reaches_rank_modulo_two(&self, rank: usize, control: &Control) -> Result<bool> {
        let (mut span, mut blocks) = (BinarySpan::default(), 0);
        while span.rank() < rank && span.rank() + SPARE > blocks * Bits::LEN {
            self.add_random_block(&mut span, 2 * rank + SPARE, blocks, control)?;
            blocks += 1;
        }
        Ok(span.rank() >= rank)
    }

    /// The rank modulo 2, unless it is seen to be above `most` before the end.
    pub fn rank_modulo_two(&self, most: usize, control: &Control) -> Result<Option<usize>> {
        let (mut span, rows, blocks) = (BinarySpan::default(), self.outputs(), self.inputs.div_ceil(Bits::LEN));
        control.phase("rank", blocks);
        // That finds all of a low rank at once, which the columns themselves would add in many small panels.
        if blocks > tuning::BINARY_BLOCKS_AT_ONCE {
            self.add_random_block(&mut span, rows, 0, control)?;
        }
        for first in (0..blocks).step_by(tuning::BINARY_BLOCKS_AT_ONCE) {
            control.progress(first)?;
            if span.rank() > most {
                return Ok(None);
            }
            let block = |k: usize| {
                let before = std::iter::repeat_n(Bits::default(), (first + k) * Bits::LEN);
                let inputs = before.chain((0..Bits::LEN).map(Bits::unit)).chain(std::iter::repeat(Bits::default()));
                self.parities(inputs, rows, control)
            };
            span.extend((tuning::BINARY_BLOCKS_AT_ONCE.min(blocks - first), 8 * self.terms()), block, control)?;
        }
        Ok(Some(span.rank()))
    }
}
