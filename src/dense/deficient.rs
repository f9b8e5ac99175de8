//! The group of a core whose kernel has many long vectors, without those vectors.
//!
//! Let the core be [B C; E F], with B of size r. Its rank is r if every minor that borders B is zero.
//!
//! 1. The finite group G on B's columns is found as usual, and one combination of E's rows is written in B's
//!    rows, with a denominator k'. Then |G| k' divides each of those minors, and is nearly all of det B.
//! 2. A bound on the minors leaves a few hundred bits, and as many digits of lifting show that a power of the
//!    prime divides them too. A whole kernel vector would take thousands of bits.
//! 3. The torsion's order divides |G| over the denominator of any kernel vector. Those primes are settled.
//!
//! See docs/proofs/sparse.md, "A rank without a kernel".

use fastrand::Rng;

use super::characters::Characters;
use super::core::Core;
use super::decompose::{Query, Question};
use super::rank_profile::RankProfile;
use super::torsion::TorsionSearch;
use crate::bounds::log_volume_bound;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Dense;
use crate::modular::{DigitMatrix, Primes, without_small_primes};
use crate::solve::{Lifting, RightHandSides, System};
use crate::tuning;

pub(super) enum Deficient {
    /// The rank is B's, and this is the torsion, without values.
    Torsion(Characters),
    RankIsHigher,
    /// Nothing is known: the kernel is the quicker proof.
    Declined,
}

impl RankProfile<'_> {
    /// For a question that needs no images. `log_bound` bounds log2 of every minor.
    pub fn without_kernel(
        &self,
        log_bound: f64,
        query: &mut Query,
        primes: &mut Primes,
        control: &Control,
    ) -> Result<Deficient> {
        let (rank, rng) = (self.rank(), &mut query.rng);
        let is_large = self.free.len() >= tuning::LEAST_DEFICIENT_KERNEL && rank >= tuning::LEAST_DEFICIENT_RANK;
        if !is_large || self.rows.len() == rank || matches!(self.core, Core::Implicit { .. }) {
            return Ok(Deficient::Declined);
        }
        control.phase("kernel", 0);
        let free = self.core.block(&self.rows, &self.free, control)?;
        let denominator = self
            .system
            .solve(&combination(&free, rank, &random_weights(free.cols(), rng), control)?, control)?
            .denominator;
        if denominator.bits() < tuning::LEAST_DEFICIENT_BITS {
            return Ok(Deficient::Declined);
        }
        let order = TorsionSearch::new(self, &Int::ONE, false, rng, control).compute(log_bound, true, primes)?.0.size();
        let multiple = order.div_trunc(&order.gcd(&denominator));
        if query.question != Question::Rank
            && without_small_primes(&multiple).bits() > tuning::MOST_DEFICIENT_COMPOSITE_BITS
        {
            return Ok(Deficient::Declined);
        }
        if !self.has_rank_of_minor(&free, &order, rng, control)? {
            return Ok(Deficient::RankIsHigher);
        }
        control.statistics().add("ranks_without_kernel", 1);
        if query.question == Question::Rank {
            return Ok(Deficient::Torsion(Characters::default()));
        }
        // Any prime may divide the kernel's true denominator, as every prime divides 0.
        TorsionSearch::new(self, &Int::ZERO, false, rng, control).at_primes_of(&multiple).map(Deficient::Torsion)
    }

    /// The denominator of a random combination of the other rows in B's rows; `None` if it is none of theirs.
    fn left_denominator(&self, free: &DigitMatrix, rng: &mut Rng, control: &Control) -> Result<Option<Int>> {
        let rank = self.rank();
        let own = Vec::from_iter(0..rank);
        let others = Vec::from_iter(rank..self.rows.len());
        let columns = self.system.matrix.transposed(control)?;
        let (system, equations, unknowns) = System::select(&columns, (&own, &own), &[], self.system.prime, control)?;
        if unknowns.len() < rank {
            return Ok(None);
        }
        let weights = random_weights(others.len(), rng);
        let solution = system
            .solve(&combination(&columns.select(&equations, &others, control)?, rank, &weights, control)?, control)?;
        let scaled = weights.iter().map(|weight| -(weight * &solution.denominator));
        let relation: Vec<Int> = solution.numerators.data().iter().cloned().chain(scaled).collect();
        let free =
            free.select(&[unknowns, others].concat(), &Vec::from_iter(0..free.cols()), control)?.transposed(control)?;
        let holds = control
            .map(free.size() * solution.denominator.words(), free.rows(), |j| Ok(free.dot(j, &relation).is_zero()))?;
        Ok(holds.into_iter().all(|holds| holds).then_some(solution.denominator))
    }

    /// Whether every minor that borders B is zero. `free` has the free columns, and `order` is |G|.
    pub(super) fn has_rank_of_minor(
        &self,
        free: &DigitMatrix,
        order: &Int,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<bool> {
        control.phase("kernel", self.free.len());
        let Some(denominator) = self.left_denominator(free, rng, control)? else { return Ok(false) };
        let system = &self.system;
        let longest = |matrix: &DigitMatrix| Ok(matrix.log_lengths(control)?.into_iter().fold(0.0, f64::max));
        // One bit joins the two parts of a row, and one covers the rounding of the logarithms.
        let log_row = f64::max(longest(&system.matrix)?, longest(free)?) + 2.0;
        let sides = RightHandSides::new(free, self.rows.len(), system.prime, control)?;
        let blocks: Vec<&[usize]> = self.free.chunks(tuning::KERNEL_BLOCK_COLS).collect();
        let vanish = |block: usize| {
            let first = block * tuning::KERNEL_BLOCK_COLS;
            control.progress(first)?;
            let rows = self.core.block(&self.rows[..self.rank()], &[&self.cols, blocks[block]].concat(), control)?;
            let missing = log_volume_bound(&rows, control)? + log_row - order.log2() - denominator.log2();
            let mut lifting = Lifting::new(system, self.rows.len(), blocks[block].len(), control)?;
            lifting.feed(&sides, first, 0..sides.length, 1);
            for _ in 0..(missing / f64::from(system.prime.get()).log2()).ceil() as usize {
                if !lifting.step(control)? {
                    return Ok(false);
                }
                lifting.digits.clear();
            }
            Ok(true)
        };
        Ok(control.map(usize::MAX, blocks.len(), vanish)?.into_iter().all(|vanish| vanish))
    }
}

pub(crate) fn random_weights(count: usize, rng: &mut Rng) -> Vec<Int> {
    (0..count).map(|_| rng.i32(-tuning::COMBINATION_WEIGHT..=tuning::COMBINATION_WEIGHT).into()).collect()
}

/// The first rows of a combination of the columns.
fn combination(matrix: &DigitMatrix, rows: usize, weights: &[Int], control: &Control) -> Result<DigitMatrix> {
    DigitMatrix::from_dense(&Dense::build(rows, 1, control, |i, _| matrix.dot(i, weights))?, control)
}
