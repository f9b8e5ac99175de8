//! The proof of a core's rank: an exact kernel vector for each column outside the minor B.
//!
//! The vectors are lifted in blocks, as integers over a common denominator k, which starts at 1. A block that
//! does not become exact within a few steps shows that k is too small; a random combination of the columns
//! is then solved rationally, to enlarge it. An equation outside B that fails shows that the rank is higher.
//!
//! Each digit of each vector costs one pass over the core, or over its program if it is implicit.

use fastrand::Rng;

use super::core::{Core, KernelVectors};
use super::deficient::random_weights;
use super::rank_profile::RankProfile;
use crate::control::Control;
use crate::error::Result;
use crate::int::{Int, lcm};
use crate::matrix::{Dense, Matrix};
use crate::modular::{DigitMatrix, fast_product};
use crate::solve::{Fractions, Lifting, Radix, RightHandSides};
use crate::tuning;

/// The solutions K of B K = (B's rows on the free columns), each of which gives a kernel vector.
pub(super) struct Kernel {
    /// The least common denominator.
    pub denominator: Int,
    /// K by blocks of columns, if it was asked for.
    pub blocks: Vec<Fractions>,
}

/// The outcome for one block.
enum KernelBlock {
    /// With the numerators, if they are to be kept.
    Kernel(Option<Dense<Int>>),
    Unfinished,
    NotInKernel,
}

impl RankProfile<'_> {
    /// Finds an exact kernel vector for each free column, which proves the rank; `None` if there is none,
    /// since the prime was unlucky. Without `proof` the vectors are checked against B's rows alone.
    pub fn kernel(&self, keep: bool, proof: bool, rng: &mut Rng, control: &Control) -> Result<Option<Kernel>> {
        let mut kernel = Kernel { denominator: Int::ONE, blocks: Vec::new() };
        if self.free.is_empty() {
            return Ok(Some(kernel));
        }
        control.phase("kernel", self.free.len());
        let (equations, operator) = match self.core {
            Core::Explicit(_) | Core::Mapped { .. } if proof => (self.rows.len(), None),
            Core::Implicit { operator, .. } if proof => (self.rank(), Some(*operator)),
            _ => (self.rank(), None),
        };
        let sides = self.core.block(&self.rows[..equations], &self.free, control)?;
        if operator.is_none() && self.system.has_long_entries() {
            return self.kernel_of_long_entries(&sides, control);
        }
        let ready = RightHandSides::new(&sides, equations, self.system.prime, control)?;
        let blocks: Vec<&[usize]> = self.free.chunks(tuning::KERNEL_BLOCK_COLS).collect();
        // A first try with no denominator costs two steps, and is enough for most sparse input.
        let mut steps = 2;
        // The blocks that are finished, and how many to lift side by side next.
        let mut done = 0;
        let mut wave = 1;
        while done < blocks.len() {
            control.progress(done * tuning::KERNEL_BLOCK_COLS)?;
            let own_digits = Radix::digits(self.system.prime, &-&kernel.denominator, control)?;
            let lift = |k: usize| {
                let own = blocks[done + k];
                let prime = self.system.prime;
                let mut lifting = Lifting::new(&self.system, equations, own.len(), control)?;
                while lifting.digits.len() < own_digits.len() || !lifting.is_exact() {
                    if lifting.digits.len() > steps + own_digits.len() {
                        return Ok(KernelBlock::Unfinished);
                    }
                    if let Some(digit) = own_digits.get(lifting.digits.len()) {
                        lifting.feed(&ready, (done + k) * tuning::KERNEL_BLOCK_COLS, 0..ready.length, -digit);
                    }
                    if !lifting.step(control)? {
                        return Ok(KernelBlock::NotInKernel);
                    }
                }
                let pivot_digits = &lifting.digits;
                let vectors = KernelVectors { prime, pivots: &self.cols, pivot_digits, own, own_digits: &own_digits };
                if !operator.map_or(Ok(true), |operator| operator.annihilates(&vectors, control))? {
                    return Ok(KernelBlock::NotInKernel);
                }
                let radix = Radix::new(prime, pivot_digits.len());
                let shape = (self.rank(), own.len());
                Ok(KernelBlock::Kernel(
                    keep.then(|| radix.compose_all(pivot_digits, shape, |x| x, control)).transpose()?,
                ))
            };
            let count = wave.min(blocks.len() - done);
            let outcomes = control.map(count * tuning::KERNEL_BLOCK_COLS * self.rows.len() * 16, count, lift)?;
            wave = tuning::KERNEL_WAVES[usize::from(wave > 1)];
            for outcome in outcomes {
                match outcome {
                    KernelBlock::Kernel(numerators) => {
                        let denominator = kernel.denominator.clone();
                        kernel.blocks.extend(numerators.map(|numerators| Fractions { numerators, denominator }));
                        done += 1;
                    }
                    KernelBlock::NotInKernel => return Ok(None),
                    KernelBlock::Unfinished => {
                        let sample = self.system.solve(&self.random_combinations(&sides, rng, control)?, control)?;
                        kernel.denominator = lcm(&kernel.denominator, &sample.denominator);
                        let bits = sample.numerators.data().iter().map(Int::bits).max().unwrap_or(0);
                        steps = (2 * steps).max(bits.saturating_sub(sample.denominator.bits()) as usize / 22 + 4);
                        wave = 1;
                        break;
                    }
                }
            }
        }
        Ok(Some(kernel))
    }

    /// Solves on B, and checks the other rows by multiplying out.
    fn kernel_of_long_entries(&self, sides: &DigitMatrix, control: &Control) -> Result<Option<Kernel>> {
        let solution = self.system.solve(sides, control)?;
        let others = Vec::from_iter(self.rank()..sides.rows());
        let other_rows = |matrix: &DigitMatrix| -> Result<Matrix> {
            let rows = matrix.select(&others, &Vec::from_iter(0..matrix.cols()), control)?;
            Ok(Matrix::from_dense(&rows.to_dense(control)?))
        };
        let found =
            fast_product(&other_rows(&self.system.matrix)?, &Matrix::from_dense(&solution.numerators), control)?;
        if found != other_rows(sides)?.map_values(control, |_, value| value * &solution.denominator)? {
            return Ok(None);
        }
        Ok(Some(Kernel { denominator: solution.denominator.clone(), blocks: vec![solution] }))
    }

    /// B's rows of a few random combinations of the columns, whose solutions likely have every
    /// denominator that the columns' have.
    fn random_combinations(&self, sides: &DigitMatrix, rng: &mut Rng, control: &Control) -> Result<DigitMatrix> {
        let count = sides.cols().div_ceil(tuning::COLS_PER_COMBINATION).min(tuning::MOST_COMBINATIONS);
        let weights = Vec::from_iter((0..count).map(|_| random_weights(sides.cols(), rng)));
        DigitMatrix::from_dense(&Dense::build(self.rank(), count, control, |i, k| sides.dot(i, &weights[k]))?, control)
    }
}
