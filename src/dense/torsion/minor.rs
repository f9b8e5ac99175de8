//! The determinant of the minor B: a large divisor from the samples and the settled primes, a tight bound, and
//! Chinese remainders for what lies between.

use super::TorsionSearch;
use crate::dense::determinant::{Determinant, divisor_at, of_triangular};
use crate::error::Result;
use crate::int::{Int, lcm, without_primes_of};
use crate::modular::{Primes, small_prime_factors};
use crate::tuning;

impl TorsionSearch<'_, '_> {
    fn known_divisor(&self) -> Int {
        lcm(&lcm(&self.exact.size(), &self.sampled.size()), &self.given_divisor)
    }

    /// |det B|. Each prime costs an elimination, so a large divisor and a tight bound come first.
    pub(super) fn determinant(&mut self, mut log_bound: f64, proof: bool, primes: &mut Primes) -> Result<Int> {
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
        if let Some(exact) = of_triangular(system, control)? {
            return Ok(exact);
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
        // A deferred prime is still open, and came here before it was deferred.
        for &prime in primes.iter().filter(|prime| !self.deferred.contains(prime)) {
            let part = divisor_at(&self.profile.system, prime, self.control)?;
            self.given_divisor = lcm(&self.given_divisor, &part);
        }
        Ok(())
    }
}
