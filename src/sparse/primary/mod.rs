//! The torsion of a sparse matrix's group at the primes of a given number, by sparse elimination.
//!
//! The number is split into coprime *bases*: its small primes, and whatever is left, which is treated as
//! a prime until an entry shows a divisor. Each base b takes an elimination modulo a power of b. The power
//! is high enough if it is a known multiple of the exponent, or if the elimination finds as many pivots as
//! the rank; otherwise it is raised. Nothing is factored. See docs/proofs/sparse.md, "Primary parts".

mod eliminate;
mod residues;
#[cfg(test)]
mod tests;

use fastrand::Rng;
use rug::ops::Pow;

use crate::control::Control;
use crate::dense::Decomposition;
use crate::error::Result;
use crate::int::{Int, at_primes_of, refine_coprime};
use crate::matrix::Matrix;
use crate::modular::{MAX_MODULUS, MAX_NARROW_MODULUS, small_prime_factors, without_small_primes};
use crate::tuning;
use eliminate::{Images, PrimaryOutcome, Quotient, quotient};
use residues::Words;

/// What is known of a group, and tells when a power of a base is high enough.
#[derive(Clone, Copy)]
pub(crate) enum Known<'a> {
    /// The group is finite, and this is a multiple of its exponent.
    Exponent(&'a Int),
    /// The group is finite, and has this order.
    Order(&'a Int),
    /// The matrix has this rank.
    Rank(usize),
}

/// The torsion of one matrix's group, one set of primes at a time.
pub(crate) struct PrimaryParts<'a> {
    pub matrix: &'a Matrix,
    pub known: Known<'a>,
    pub with_images: bool,
}

fn power(base: &Int, exponent: u32) -> Int {
    Int::from_big(base.big().into_owned().pow(exponent))
}

/// Coprime numbers above 1 with the primes of `a` and `b`.
fn coprime_bases(a: Int, b: Int) -> Vec<Int> {
    let mut bases = Vec::new();
    [b, a].into_iter().for_each(|number| refine_coprime(&mut bases, number));
    bases
}

/// The exponents to try for a base: the highest up to `first_limit`, the highest that the vector kernels take, the
/// highest in a word, and then twice as high each time. Each is at least 2, since the last power only shows that
/// nothing is left.
fn depths(base: &Int, first_limit: u32) -> impl Iterator<Item = u32> {
    let highest = |limit: u64| base.word().map_or(0, |word| limit.ilog(word as u64)).max(2);
    let steps = [first_limit.into(), MAX_MODULUS.into(), (1 << Words::BITS) - 1].map(highest);
    let next = move |&depth: &u32| Some(steps.into_iter().find(|&step| step > depth).unwrap_or(2 * depth));
    std::iter::successors(Some(steps[0]), next)
}

impl PrimaryParts<'_> {
    /// The torsion at the primes of a positive `number`. The result's rank means nothing.
    pub fn at_primes_of(&self, number: &Int, rng: &mut Rng, control: &Control) -> Result<Decomposition> {
        let mut bases: Vec<Int> = small_prime_factors(number).into_iter().map(Int::from).collect();
        let rest = without_small_primes(number);
        bases.extend((!rest.is_unit()).then_some(rest));
        let mut torsion = Decomposition::trivial(if self.with_images { self.matrix.cols() } else { 0 });
        while !bases.is_empty() {
            control.phase("sparse local forms", bases.len());
            control.statistics().add("local_forms", bases.len());
            let seed = rng.u64(..);
            let work = bases.len() * self.matrix.nonzeros().len() * tuning::LOCAL_WORK_PER_ENTRY;
            let outcomes = control.map(work, bases.len(), |k| {
                control.progress(k)?;
                self.at_base(&bases[k], &mut Rng::with_seed(seed), control)
            })?;
            for (base, outcome) in std::mem::take(&mut bases).into_iter().zip(outcomes) {
                match outcome {
                    PrimaryOutcome::Divisor(divisor) => bases.extend(coprime_bases(base.div_trunc(&divisor), divisor)),
                    PrimaryOutcome::Quotient(Quotient { orders, images, .. }) => {
                        torsion.add_coprime(Decomposition { orders, images, ..Decomposition::default() }, control)?;
                    }
                }
            }
        }
        Ok(torsion)
    }

    /// Whether a low power of the base, whose products are quicker, is likely to do. Spare relations keep a group small.
    fn is_likely_shallow(&self, base: &Int) -> bool {
        match self.known {
            Known::Exponent(multiple) | Known::Order(multiple) => {
                &at_primes_of(multiple, base) * base <= MAX_NARROW_MODULUS.into()
            }
            Known::Rank(rank) => self.matrix.rows().max(self.matrix.cols()) > rank + tuning::SURPLUS_ROWS,
        }
    }

    fn at_base(&self, base: &Int, rng: &mut Rng, control: &Control) -> Result<PrimaryOutcome> {
        let free_rank = match self.known {
            Known::Exponent(exponent) => return self.within(&at_primes_of(exponent, base), base, rng, control),
            Known::Order(_) => 0,
            Known::Rank(rank) => self.matrix.cols() - rank,
        };
        let images = if self.with_images { Images::OfProperFactors } else { Images::None };
        let first_limit = if self.is_likely_shallow(base) { MAX_NARROW_MODULUS } else { MAX_MODULUS };
        for depth in depths(base, first_limit) {
            let mut part = match quotient(self.matrix, base, &power(base, depth), images, rng, control)? {
                PrimaryOutcome::Quotient(part) => part,
                divisor => return Ok(divisor),
            };
            // An order that falls short of the modulus at every prime of the base is an invariant's true part.
            let below = power(base, depth - 1);
            if !part.orders.iter().all(|order| below.is_multiple_of(order)) {
                continue;
            }
            if part.full == free_rank {
                return Ok(PrimaryOutcome::Quotient(part));
            }
            if let (Known::Order(order), 1, false) = (self.known, part.full, self.with_images) {
                let last = at_primes_of(order, base).div_trunc(&Int::product_of(part.orders.clone()));
                part.orders.push(last);
                return Ok(PrimaryOutcome::Quotient(part));
            }
        }
        unreachable!("the depths do not end")
    }

    /// The part at a base, whose exponent divides `exponent`.
    fn within(&self, exponent: &Int, base: &Int, rng: &mut Rng, control: &Control) -> Result<PrimaryOutcome> {
        let mut modulus = base.clone();
        while !modulus.is_multiple_of(exponent) {
            control.checkpoint()?;
            modulus = &modulus * base;
        }
        let images = if self.with_images { Images::All } else { Images::None };
        let mut outcome = quotient(self.matrix, base, &modulus, images, rng, control)?;
        if let (PrimaryOutcome::Quotient(part), Images::None) = (&mut outcome, images) {
            part.orders.extend(std::iter::repeat_n(modulus, part.full));
        }
        Ok(outcome)
    }
}

/// The rank modulo a prime.
pub(crate) fn rank_modulo(matrix: &Matrix, prime: &Int, rng: &mut Rng, control: &Control) -> Result<usize> {
    control.phase("sparse local forms", 0);
    match quotient(matrix, prime, prime, Images::None, rng, control)? {
        PrimaryOutcome::Quotient(part) => Ok(matrix.cols() - part.full),
        PrimaryOutcome::Divisor(_) => unreachable!("a prime has no proper divisor"),
    }
}
