//! The torsion subgroup T of a core's group, from its minor B and the denominator k of its kernel.
//!
//! Let G be the finite group that the core presents on B's columns alone. It is a quotient of B's group,
//! T embeds in it, and k |T| divides |G|; at primes that do not divide k, T and G are the same.
//!
//! 1. Solutions of B x = b for random b are characters of B's group, as in the method of Eberly, Giesbrecht
//!    and Villard. The order of the group that they generate divides det B.
//! 2. Chinese remainders give the cofactor, and so det B (Abbott, Bronstein and Mulders; `minor`).
//! 3. At a prime that does not divide the cofactor the characters are complete. The other primes are
//!    *settled* by elimination modulo their powers, or modulo a composite if they are large or unknown (`settle`).
//!    Powers too high for a word are reached by lifting (`deep`).
//! 4. The core's other rows cut the sampled characters down to those of G.
//! 5. At a prime of k, T is trivial if G's order has no more of that prime than k has. If not, it is settled.
//!
//! Nothing is factored. The cost is a few solutions and eliminations; docs/proofs.md ("The torsion") has the
//! argument in full, and why each loop ends.

mod deep;
mod minor;
mod settle;

use fastrand::Rng;

use super::characters::{Character, Characters};
use super::rank_profile::RankProfile;
use crate::control::Control;
use crate::error::Result;
use crate::int::{Int, at_primes_of, without_primes_of};
use crate::modular::{DigitMatrix, Modulus, Primes};
use crate::solve::{Compression, SmallCharacter};
use crate::tuning;

/// Invariant: `exact` is the part of T at the primes of `settled`, and `sampled` is a group of characters of
/// B's group.
pub(super) struct TorsionSearch<'a, 'c> {
    profile: &'a RankProfile<'a>,
    kernel_denominator: &'a Int,
    with_characters: bool,
    rng: &'a mut Rng,
    control: &'a Control<'c>,
    /// T at the primes of `settled`, with values on all the core's columns.
    exact: Characters,
    settled: Int,
    /// Small primes whose powers are too high for word-size arithmetic, and that are left to sampling.
    deferred: Vec<u32>,
    /// Characters of B's group, with values on B's columns, from this many solutions.
    sampled: Characters,
    samples: usize,
    /// While this is there, the sampled characters have their values on its few generators instead.
    compression: Option<Compression>,
    /// A divisor of det B that comes from neither kind of character.
    given_divisor: Int,
}

impl<'a, 'c> TorsionSearch<'a, 'c> {
    pub fn new(
        profile: &'a RankProfile<'a>,
        kernel_denominator: &'a Int,
        with_characters: bool,
        rng: &'a mut Rng,
        control: &'a Control<'c>,
    ) -> Self {
        Self {
            profile,
            kernel_denominator,
            with_characters,
            rng,
            control,
            exact: Characters::default(),
            settled: Int::ONE,
            deferred: Vec::new(),
            sampled: Characters::default(),
            samples: 0,
            compression: None,
            given_divisor: Int::ONE,
        }
    }

    /// Leaves out T's part at the primes of `ignored`. `divisor` is known to divide det B.
    pub fn away_from(self, ignored: &Int, divisor: &Int) -> Self {
        Self { settled: ignored.clone(), given_divisor: divisor.clone(), ..self }
    }

    /// |det B|.
    pub fn determinant_alone(mut self, log_bound: f64, proof: bool, primes: &mut Primes) -> Result<Int> {
        self.determinant(log_bound.min(self.profile.log_bound), proof, primes)
    }

    /// T's part at one prime.
    pub fn at_prime(mut self, prime: &Int) -> Result<Characters> {
        match Modulus::if_small(prime) {
            Some(small) => self.settle_primes(&[small.get()], false)?,
            None => self.settle_composite(prime.clone())?,
        }
        Ok(self.exact)
    }

    /// T's part at the primes of a positive number.
    pub fn at_primes_of(mut self, number: &Int) -> Result<Characters> {
        self.settle_small_primes(number, false)?;
        let rest = without_primes_of(number, &self.settled);
        if !rest.is_unit() {
            self.settle_composite(rest)?;
        }
        Ok(self.exact)
    }

    /// All of T, and |det B|. `log_bound` bounds log2 of every minor.
    pub fn compute(mut self, log_bound: f64, proof: bool, primes: &mut Primes) -> Result<(Characters, Int)> {
        let determinant = self.determinant(log_bound.min(self.profile.log_bound), proof, primes)?;
        // Each turn ends the loop or doubles the samples, of which `sample` allows only so many.
        loop {
            let unexplained = determinant.div_trunc(&determinant.gcd(&self.sampled.size()));
            self.settle_small_primes(&unexplained, true)?;
            let unexplained = without_primes_of(&unexplained, &self.settled);
            if unexplained.is_unit() {
                break;
            }
            let base = self.likely_exponent(&unexplained);
            if !self.sample_unless_dearer_than(self.composite_cost(&base))? {
                self.settle_composite(base)?;
                break;
            }
        }

        // At every prime that is not settled, `sampled` now holds all characters of B's group.
        self.control.phase("characters", 0);
        self.sampled.drop_primes_of(&self.settled);
        self.restrict_to_other_rows()?;
        // Now it holds those of G. Since k |T| divides |G|, a prime of k can divide |T| only if it divides |G| / k.
        let denominator = without_primes_of(self.kernel_denominator, &self.settled);
        let doubtful = self.sampled.size().div_trunc(&denominator).gcd(&denominator);
        self.settle_small_primes(&doubtful, false)?;
        let doubtful = without_primes_of(&doubtful, &self.settled);
        if !doubtful.is_unit() {
            self.settle_composite(self.likely_exponent(&doubtful))?;
        }
        self.sampled.drop_primes_of(&denominator);
        if self.with_characters {
            self.pull_back()?;
        }
        let sampled = std::mem::take(&mut self.sampled);
        self.keep(sampled, false);
        Ok((self.exact, determinant))
    }

    /// Keeps the sampled characters that vanish on the rows outside B.
    fn restrict_to_other_rows(&mut self) -> Result<()> {
        let matrix = &self.profile.system.matrix;
        let rank = self.profile.rank();
        let control = self.control;
        // The last rows are the longest, and so the likeliest to leave few characters to pull back.
        let first = rank.max(matrix.rows().saturating_sub(tuning::COMPRESSED_SPARE_ROWS));
        if let Some(compression) = &self.compression {
            let last = matrix.select(&Vec::from_iter(first..matrix.rows()), &Vec::from_iter(0..rank), control)?;
            let images = DigitMatrix::from_dense(&compression.images_of(&last, control)?, control)?;
            self.sampled.restrict(&images, 0, self.rng, control)?;
            if first == rank {
                return Ok(());
            }
        }
        self.pull_back()?;
        self.sampled.restrict(matrix, rank, self.rng, control)
    }

    /// Gives the sampled characters their values on B's columns, if they lack them.
    fn pull_back(&mut self) -> Result<()> {
        let Some(compression) = self.compression.take() else { return Ok(()) };
        compression
            .pull_back(self.sampled.0.iter_mut().map(|each| (&each.order, &mut each.values)).collect(), self.control)
    }

    /// A number with the primes of `part`, and likely a multiple of T's exponent at them.
    fn likely_exponent(&self, part: &Int) -> Int {
        let exponent = self.sampled.exponent();
        &at_primes_of(&exponent, part) * &without_primes_of(part, &exponent)
    }

    /// About the number of digits in B.
    fn digits(&self) -> usize {
        let matrix = &self.profile.system.matrix;
        (0..matrix.cols()).map(|i| matrix.slices(i).len() * matrix.cols()).sum()
    }

    /// The nanoseconds that `settle_composite` would take.
    fn composite_cost(&self, base: &Int) -> f64 {
        tuning::composite_cost(self.profile.rows.len(), self.profile.rank(), 2 * base.bits())
    }

    /// Takes the first samples all at once, if B is large enough for that to pay.
    fn compress(&mut self, log_bound: f64) -> Result<bool> {
        let system = &self.profile.system;
        let Some(width) = tuning::compressed_width(self.digits(), log_bound) else { return Ok(false) };
        if system.has_long_entries() {
            return Ok(false);
        }
        self.control.phase("lifting", 0);
        let program = self.profile.program(self.control)?;
        self.compression = system.compress(width, program, self.profile.log_bound, self.rng, self.control)?;
        let Some(compression) = &mut self.compression else { return Ok(false) };
        let characters =
            compression.characters.drain(..).map(|SmallCharacter { order, values }| Character { order, values });
        self.sampled = Characters(characters.collect());
        self.samples = width;
        Ok(true)
    }

    /// Doubles the number of samples, unless that takes more nanoseconds than `cost` or there are many already.
    fn sample_unless_dearer_than(&mut self, cost: f64) -> Result<bool> {
        let rank = self.profile.rank();
        let own = tuning::sampling_cost(rank, self.digits(), self.samples.max(1), self.sampled.exponent().bits());
        let pays = self.samples == 0 || own <= cost && self.samples <= 1 + rank / tuning::ROWS_PER_SAMPLE;
        if pays {
            self.sample()?;
        }
        Ok(pays)
    }

    /// Doubles the number of samples.
    fn sample(&mut self) -> Result<()> {
        let count = self.samples.max(1);
        self.control.phase("lifting", 0);
        let sides = DigitMatrix::random(self.profile.rank(), count, tuning::SAMPLE_ENTRY, self.rng, self.control)?;
        let solutions = self.profile.system.solve(&sides, self.control)?;
        self.control.phase("characters", 0);
        self.pull_back()?;
        self.sampled.adjoin(&solutions, self.rng, self.control)?;
        self.samples += count;
        Ok(())
    }

    /// Adds a part of T, whose values are on all columns if `wide` and on B's otherwise.
    fn keep(&mut self, mut part: Characters, wide: bool) {
        for Character { values, .. } in &mut part.0 {
            if !self.with_characters {
                *values = Vec::new();
            } else if !wide {
                let narrow = std::mem::replace(values, vec![Int::ZERO; self.profile.core.shape().1]);
                narrow.into_iter().zip(&self.profile.cols).for_each(|(value, &j)| values[j] = value);
            }
        }
        self.exact.merge(part);
    }
}
