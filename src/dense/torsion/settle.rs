//! Settles primes: finds T's part at them by elimination, modulo a prime power or modulo a composite.

use super::TorsionSearch;
use super::deep::deep_part;
use crate::dense::characters::{Character, Characters};
use crate::dense::core::Core;
use crate::error::Result;
use crate::int::{Int, at_primes_of, lcm, without_primes_of};
use crate::modular::{DigitMatrix, LocalPivot, Ring, SmithModN, SmithModPrimePower, small_prime_factors, to_word};
use crate::tuning;

enum LocalPart {
    /// With values on all columns if `wide`, and on B's otherwise.
    Found { part: Characters, wide: bool },
    /// The power of the prime that was used divides an invariant. These are the pivots of those that the prime does not.
    TooDeep { units: Vec<LocalPivot> },
}

impl TorsionSearch<'_, '_> {
    pub(super) fn settle_small_primes(&mut self, number: &Int, may_defer: bool) -> Result<()> {
        let mut primes = small_prime_factors(&without_primes_of(number, &self.settled));
        primes.retain(|prime| !(may_defer && self.deferred.contains(prime)));
        self.settle_primes(&primes, may_defer)
    }

    pub(super) fn settle_primes(&mut self, primes: &[u32], may_defer: bool) -> Result<()> {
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
                LocalPart::TooDeep { units }
                    if may_defer && 2 * (rank - units.len()) < rank / tuning::ROWS_PER_SAMPLE =>
                {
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

    /// A low power of the prime is tried first, unless the samples show that it is too low. Lifting comes last.
    fn local_part(&self, prime: u32) -> Result<LocalPart> {
        let (matrix, rank, exponent) = (&self.profile.system.matrix, self.profile.rank(), self.sampled.exponent());
        let may_do = |ring: &Ring| exponent.rem_u32(ring.modulus.get()) != 0;
        let narrow = Ring::narrow(prime).filter(|_| rank >= tuning::LEAST_NARROW_FORM).filter(may_do);
        let mut units = Vec::new();
        for ring in narrow.into_iter().chain([Ring::deepest(prime)]) {
            match self.local_part_over(ring)? {
                LocalPart::TooDeep { units: found } => units = found,
                found => return Ok(found),
            }
        }
        if self.kernel_denominator.rem_u32(prime) != 0 && (rank - units.len()) * tuning::ROWS_PER_DEEP_FACTOR <= rank {
            let bits = at_primes_of(&exponent, &prime.into()).bits().min(tuning::FIRST_DEEP_BITS);
            if let Some(part) = deep_part(matrix, (prime, &units), bits, self.with_characters, self.control)? {
                self.control.statistics().add("deep_primes", 1);
                return Ok(LocalPart::Found { part, wide: false });
            }
        }
        Ok(LocalPart::TooDeep { units })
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
            local.pivots.retain(|pivot| pivot.valuation == 0);
            return Ok(LocalPart::TooDeep { units: local.pivots });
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
    pub(super) fn settle_composite(&mut self, base: Int) -> Result<()> {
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
