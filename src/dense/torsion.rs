//! The torsion subgroup T of a core's group, from its minor B and the denominator k of its kernel.
//!
//! Let G be the finite group that the core presents on B's columns alone. It is a quotient of B's group,
//! T embeds in it, and k |T| divides |G|; at primes that do not divide k, T and G are the same.
//!
//! 1. Solutions of B x = b for random b are characters of B's group, as in the method of Eberly, Giesbrecht
//!    and Villard. The order of the group that they generate divides det B.
//! 2. Chinese remainders give the cofactor, and so det B (Abbott, Bronstein and Mulders).
//! 3. At a prime that does not divide the cofactor the characters are complete. The other primes are
//!    *settled* by elimination modulo their powers, or modulo a composite if they are large or unknown.
//! 4. The core's other rows cut the sampled characters down to those of G.
//! 5. At a prime of k, T is trivial if G's order has no more of that prime than k has. If not, it is settled.
//!
//! Nothing is factored. The cost is a few solutions and eliminations; docs/proofs.md ("The torsion") has the
//! argument in full, and why each loop ends.

use fastrand::Rng;

use super::characters::{Character, Characters};
use super::core::Core;
use super::determinant::{Determinant, divisor_at};
use super::rank_profile::RankProfile;
use crate::control::Control;
use crate::error::Result;
use crate::int::{Int, at_primes_of, lcm, without_primes_of};
use crate::modular::{
    DigitMatrix, MAX_MODULUS, Primes, Ring, SmithModN, SmithModPrimePower, small_prime_factors, to_word,
};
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

enum LocalPart {
    /// With values on all columns if `wide`, and on B's otherwise.
    Found { part: Characters, wide: bool },
    /// The power of the prime that was used divides an invariant. The prime itself divides `factors` of them.
    TooDeep { factors: usize },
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
        match prime.word().filter(|&word| word <= i64::from(MAX_MODULUS)) {
            Some(small) => self.settle_primes(&[small as u32], false)?,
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

    fn known_divisor(&self) -> Int {
        lcm(&lcm(&self.exact.size(), &self.sampled.size()), &self.given_divisor)
    }

    /// |det B|. Each prime costs an elimination, so a large divisor and a tight bound come first.
    fn determinant(&mut self, mut log_bound: f64, proof: bool, primes: &mut Primes) -> Result<Int> {
        let system = &self.profile.system;
        let control = self.control;
        let mut determinant = Determinant::new(system.determinant, system.prime);
        let affordable = tuning::AFFORDABLE_DETERMINANT_BITS;
        let is_costly =
            |determinant: &Determinant, known: Int, bound| determinant.missing_bits(&known, bound) > affordable;
        if is_costly(&determinant, self.known_divisor(), log_bound) && !self.compress(log_bound)? {
            self.sample()?;
        }
        if let Some(exact) = system.exact_determinant.get() {
            return Ok(exact.clone());
        }
        for _ in 0..if proof { 0 } else { tuning::GUESS_PRIMES } {
            let known = self.known_divisor();
            determinant.refine_system(
                system,
                &known,
                determinant.missing_bits(&known, log_bound).min(22.0),
                primes,
                control,
            )?;
            let (cofactor, modulus) = determinant.cofactor(&known);
            if cofactor.bits() + tuning::GUESS_MARGIN_BITS < modulus.bits() && !cofactor.is_zero() {
                return Ok(&known * &cofactor.abs());
            }
        }
        // A short exponent makes samples cheap, and suggests that much of the determinant is in repeated factors.
        // So does a prime that divides every one of several samples.
        if self.samples > 1 || self.sampled.exponent().bits() < system.size() as u64 / tuning::ROWS_PER_EXPONENT_BIT {
            self.find_repeated_factors(|known| is_costly(&determinant, known, log_bound))?;
        }
        if is_costly(&determinant, self.known_divisor(), log_bound) {
            control.phase("bound", 0);
            let enough = self.known_divisor().log2() + affordable;
            log_bound = log_bound.min(self.profile.tight_log_bound(enough, control)?);
        }
        self.find_repeated_factors(|known| is_costly(&determinant, known, log_bound))?;
        let known = self.known_divisor();
        while determinant.missing_bits(&known, log_bound) > 0.0 {
            determinant.refine_system(system, &known, determinant.missing_bits(&known, log_bound), primes, control)?;
        }
        Ok(&known * &determinant.cofactor(&known).0.abs())
    }

    /// Samples further while that may enlarge the known divisor of det B, and `is_short` says that it is too small.
    fn find_repeated_factors(&mut self, is_short: impl Fn(Int) -> bool) -> Result<()> {
        // The primes at which each sample gave a new cyclic factor. At the others, more samples would likely give none.
        let open = |this: &Self| {
            let least = this.sampled.0.len().checked_sub(this.samples).and_then(|k| this.sampled.0.get(k));
            least.map_or(Int::ONE, |least| without_primes_of(&least.order, &this.settled))
        };
        while !open(self).is_unit() && is_short(self.known_divisor()) {
            // After one sample every prime of the exponent is open, and few of them are repeated.
            if self.samples > 1 {
                self.add_divisor_at(&small_prime_factors(&open(self)))?;
                self.settle_small_primes(&open(self), true)?;
            }
            let open = open(self);
            let system = &self.profile.system;
            let primes_saved =
                tuning::determinant_cost(system.size(), self.digits(), self.samples as f64 * open.log2());
            let otherwise = self.composite_cost(&self.likely_exponent(&open)) + primes_saved;
            if open.is_unit() || !is_short(self.known_divisor()) || !self.sample_unless_dearer_than(otherwise)? {
                break;
            }
        }
        Ok(())
    }

    /// Takes B's own repeated factors at these primes into the known divisor, if other rows may hide many of them from T.
    fn add_divisor_at(&mut self, primes: &[u32]) -> Result<()> {
        let rank = self.profile.rank();
        if self.profile.rows.len() < rank + tuning::LEAST_HIDING_ROWS {
            return Ok(());
        }
        self.control.phase("local forms", 0);
        for &prime in primes {
            let part = divisor_at(&self.profile.system, prime, self.control)?;
            self.given_divisor = lcm(&self.given_divisor, &part);
        }
        Ok(())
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

    fn settle_small_primes(&mut self, number: &Int, may_defer: bool) -> Result<()> {
        let mut primes = small_prime_factors(&without_primes_of(number, &self.settled));
        primes.retain(|prime| !(may_defer && self.deferred.contains(prime)));
        self.settle_primes(&primes, may_defer)
    }

    fn settle_primes(&mut self, primes: &[u32], may_defer: bool) -> Result<()> {
        let rank = self.profile.rank();
        let control = self.control;
        if primes.is_empty() {
            return Ok(());
        }
        control.phase("local forms", primes.len());
        control.statistics().add("local_forms", primes.len());
        let is_uneven = primes.len() == 3 && rank >= tuning::LARGEST_UNEVEN_MINOR;
        let side_by_side = rank <= tuning::LARGEST_PARALLEL_MINOR && !is_uneven;
        let work = if side_by_side {
            primes.len() * tuning::elimination_work(self.profile.system.matrix.size(), rank)
        } else {
            0
        };
        let parts =
            control.map(work, primes.len(), |k| control.progress(k).and_then(|()| self.local_part(primes[k])))?;
        for (&prime, part) in primes.iter().zip(parts) {
            match part {
                LocalPart::Found { part, wide } => {
                    self.keep(part, wide);
                    self.settled = &self.settled * &prime.into();
                }
                LocalPart::TooDeep { factors } if may_defer && 2 * factors < rank / tuning::ROWS_PER_SAMPLE => {
                    self.deferred.push(prime);
                }
                LocalPart::TooDeep { .. } => {
                    let known = at_primes_of(&self.sampled.exponent(), &prime.into());
                    self.settle_composite(lcm(&known, &Ring::deepest(prime).modulus.get().into()))?;
                }
            }
        }
        Ok(())
    }

    /// These rows of the core in full.
    fn whole_rows(&self, rows: impl Iterator<Item = usize>) -> Result<DigitMatrix> {
        let core = self.profile.core;
        let rows = Vec::from_iter(rows.map(|i| self.profile.rows[i]));
        core.block(&rows, &Vec::from_iter(0..core.shape().1), self.control)
    }

    /// A low power of the prime is tried first, unless the samples show that it is too low.
    fn local_part(&self, prime: u32) -> Result<LocalPart> {
        let may_do = |ring: &Ring| self.sampled.exponent().rem_u32(ring.modulus.get()) != 0;
        let narrow = Ring::narrow(prime).filter(|_| self.profile.rank() >= tuning::LEAST_NARROW_FORM).filter(may_do);
        match narrow.map(|ring| self.local_part_over(ring)).transpose()? {
            Some(found @ LocalPart::Found { .. }) => Ok(found),
            _ => self.local_part_over(Ring::deepest(prime)),
        }
    }

    /// An elimination that finds as many pivots as the rank has seen every invariant.
    fn local_part_over(&self, ring: Ring) -> Result<LocalPart> {
        let matrix = &self.profile.system.matrix;
        let rank = self.profile.rank();
        let control = self.control;
        let prime = ring.prime.get();
        let wide = self.kernel_denominator.rem_u32(prime) == 0;
        let eliminate = |matrix: &DigitMatrix, with_characters| {
            SmithModPrimePower::new(matrix, &Vec::from_iter(0..matrix.rows()), ring, with_characters, control)
        };
        let mut local = eliminate(matrix, self.with_characters && !wide)?;
        if local.pivots.len() < rank {
            let factors = rank - local.pivots.iter().filter(|pivot| pivot.valuation == 0).count();
            return Ok(LocalPart::TooDeep { factors });
        }
        if wide {
            // The pivot rows span all rows at this prime, on the other columns too.
            local = eliminate(&self.whole_rows(local.pivots.iter().map(|pivot| pivot.row))?, self.with_characters)?;
        }
        let values = self.with_characters.then(|| local.characters(control)).transpose()?.unwrap_or_default();
        let character = |(k, valuation)| {
            let order = i64::from(prime.pow(valuation));
            let values = (0..values.rows()).map(|j| to_word(values[(j, k)]).rem_euclid(order).into()).collect();
            Character { order: order.into(), values }
        };
        let valuations = local.pivots.iter().map(|pivot| pivot.valuation).filter(|&valuation| valuation > 0);
        Ok(LocalPart::Found { part: Characters(valuations.enumerate().map(character).collect()), wide })
    }

    /// The group that a matrix of the core's rank presents, at the primes of `base`. Modulo the square of
    /// `base`, an invariant that divides it is seen exactly.
    fn composite_part(&mut self, matrix: &DigitMatrix, mut base: Int, with_characters: bool) -> Result<Characters> {
        let rank = self.profile.rank();
        let control = self.control;
        let form = loop {
            let square = &base * &base;
            let form = SmithModN::new(matrix.to_dense(control)?, &square, self.rng, control)?;
            if form.divisors[..rank].last().is_none_or(|largest| base.is_multiple_of(largest)) {
                break form;
            }
            base = square;
        };
        let mut part = Vec::new();
        for (k, order) in form.divisors[..rank].iter().enumerate().filter(|(_, order)| !order.is_unit()) {
            let values = if with_characters { form.column(k, order, control)? } else { Vec::new() };
            part.push(Character { order: order.clone(), values });
        }
        Ok(Characters(part))
    }

    /// Rows that span all rows at the primes of `base`: every character of theirs vanishes on the others.
    /// That holds on all columns once it does on B's. An implicit core is far too large to take whole.
    fn spanning_rows(&mut self, base: &Int) -> Result<Vec<usize>> {
        let matrix = &self.profile.system.matrix;
        let rank = self.profile.rank();
        let control = self.control;
        if !matches!(self.profile.core, Core::Implicit { .. }) {
            return Ok((0..matrix.rows()).collect());
        }
        let mut rows = Vec::from_iter(0..rank);
        let cols = Vec::from_iter(0..rank);
        let mut unseen = rank..matrix.rows();
        while !unseen.is_empty() {
            let part = self.composite_part(&matrix.select(&rows, &cols, control)?, base.clone(), true)?;
            let most = rows.len() + rank + tuning::SURPLUS_ROWS;
            while let Some(i) = (rows.len() < most).then(|| unseen.next()).flatten() {
                control.checkpoint()?;
                let vanishes = |Character { order, values }: &Character| matrix.dot(i, values).is_multiple_of(order);
                rows.extend((!part.0.iter().all(vanishes)).then_some(i));
            }
        }
        Ok(rows)
    }

    /// Settles all primes of `base`.
    fn settle_composite(&mut self, base: Int) -> Result<()> {
        let profile = self.profile;
        self.control.phase("composite form", 0);
        self.control.statistics().add("local_forms", 1);
        self.settled = &self.settled * &base;
        let wide = !base.gcd(self.kernel_denominator).is_unit();
        let rows = wide.then(|| self.spanning_rows(&base)).transpose()?;
        let whole_rows = rows.map(|rows| self.whole_rows(rows.into_iter())).transpose()?;
        let matrix = whole_rows.as_ref().unwrap_or(&profile.system.matrix);
        let part = self.composite_part(matrix, base, self.with_characters)?;
        self.keep(part, wide);
        Ok(())
    }
}
