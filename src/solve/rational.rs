//! Exact rational solutions of B X = R, from their p-adic digits.
//!
//! Lifting runs until the digits determine the answer, so the time follows the answer's size and not a bound
//! on it. Now and then Euclid's algorithm turns one random combination of the entries, the *witness*, into
//! a fraction. Its denominator is tried on all entries, and the result is proved by its size alone
//! (docs/proofs.md, "Exact solutions").

use fastrand::Rng;
use rug::{Assign, Integer};

use super::lifting::{Lifting, RightHandSides, System};
use super::radix::Radix;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Dense;
use crate::modular::{DigitMatrix, Modulus};
use crate::tuning;

/// A rational matrix in lowest terms.
pub(crate) struct Fractions {
    pub numerators: Dense<Int>,
    pub denominator: Int,
}

impl Fractions {
    pub(super) fn lowest_terms(mut numerators: Dense<Int>, denominator: Int, control: &Control) -> Result<Self> {
        let mut common = denominator.clone();
        for y in numerators.data() {
            if common.is_unit() {
                return Ok(Self { numerators, denominator });
            }
            control.checkpoint()?;
            common = common.gcd(y);
        }
        for y in numerators.data_mut() {
            control.checkpoint()?;
            *y = y.div_exact(&common);
        }
        Ok(Self { numerators, denominator: denominator.div_trunc(&common) })
    }
}

/// As many steps of Euclid's algorithm as the leading words of `a >= b` decide (Lehmer), as the matrix
/// that makes them; `None` if they decide none.
fn leading_steps(a: &Integer, b: &Integer) -> Option<[i64; 4]> {
    let leading = |x: &Integer| Integer::from(x >> a.significant_bits().saturating_sub(62)).to_i64_wrapping();
    let mut x = leading(a);
    let mut y = leading(b);
    let [mut p, mut q, mut r, mut s] = [1i64, 0, 0, 1];
    while y + r > 0 && y + s > 0 && (x + p) / (y + r) == (x + q) / (y + s) {
        let quotient = (x + p) / (y + r);
        (p, q, r, s, x, y) = (r, s, p - quotient * r, q - quotient * s, y, x - quotient * y);
    }
    (q != 0).then_some([p, q, r, s])
}

/// The first fraction congruent to `value` whose numerator has at most `bits` bits, as the bit length of
/// its numerator and its positive denominator.
fn reconstruct(value: &Int, modulus: &Int, bits: u64, control: &Control) -> Result<(u64, Int)> {
    let mut remainders = [modulus.big().into_owned(), value.rem_euclid(modulus).into_big()];
    let mut cofactors = [Integer::ZERO, Integer::from(1)];
    let mut spare = Integer::new();
    while u64::from(remainders[1].significant_bits()) > bits {
        control.checkpoint()?;
        let far = u64::from(remainders[1].significant_bits()) > bits + 64;
        if let Some([p, q, r, s]) = far.then(|| leading_steps(&remainders[0], &remainders[1])).flatten() {
            for [first, second] in [&mut remainders, &mut cofactors] {
                spare.assign(&*first * r);
                spare += &*second * s;
                *first *= p;
                *first += &*second * q;
                std::mem::swap(second, &mut spare);
            }
        } else {
            spare.assign(&remainders[0] / &remainders[1]);
            for [first, second] in [&mut remainders, &mut cofactors] {
                *first -= &spare * &*second;
                std::mem::swap(first, second);
            }
        }
    }
    let [_, denominator] = cofactors;
    Ok((remainders[1].significant_bits().into(), Int::from_big(denominator.abs())))
}

/// One solution in the making.
struct Reconstruction<'a> {
    lifting: Lifting<'a>,
    prime: Modulus,
    shape: (usize, usize),
    /// The digits of a random combination of all entries, whose denominator is likely theirs.
    witness: Vec<i64>,
    /// Bounds on the bit lengths of B's row sums and R's entries.
    matrix_bits: u64,
    side_bits: u64,
}

impl Reconstruction<'_> {
    fn power(&self, length: usize) -> Int {
        Int::from_big(Integer::u_pow_u(self.prime.get(), length as u32).into())
    }

    /// The solution, if the digits so far determine it.
    fn finish(&self, control: &Control) -> Result<Option<Fractions>> {
        let length = self.lifting.digits.len();
        let radix = Radix::new(self.prime, length);
        let modulus = self.power(length);
        let room = modulus.bits() - 2;
        let (witness_bits, denominator) = reconstruct(&radix.compose(&self.witness), &modulus, room / 2, control)?;
        let most = room.saturating_sub(self.matrix_bits.max(denominator.bits() + 10).max(room / 4));
        if witness_bits + 8 > most {
            return Ok(None);
        }
        // With the denominator in hand, about half of the digits give the numerators.
        let likely = witness_bits.max(denominator.bits() + self.side_bits) + 32;
        let short = ((likely + self.matrix_bits + 40) as f64 / f64::from(self.prime.get()).log2()) as usize + 1;
        if short < length
            && let Some(solution) = self.numerators(&radix, short, denominator.clone(), likely, control)?
        {
            return Ok(Some(solution));
        }
        self.numerators(&radix, length, denominator, most, control)
    }

    /// Numerators of at most `bits` bits from the first t = `length` digits, over `denominator` or a small
    /// multiple d. Their size proves them: B Y = d R holds modulo p^t, and both sides are below p^t / 2.
    fn numerators(
        &self,
        radix: &Radix,
        length: usize,
        mut denominator: Int,
        bits: u64,
        control: &Control,
    ) -> Result<Option<Fractions>> {
        let modulus = self.power(length);
        let is_small = |d: &Int| (bits + self.matrix_bits).max(d.bits() + self.side_bits) + 2 <= modulus.bits();
        if !is_small(&denominator) {
            return Ok(None);
        }
        let scale = |x: Int| (&x * &denominator).rem_nearest(&modulus);
        let mut numerators = radix.compose_all(&self.lifting.digits[..length], self.shape, scale, control)?;
        while let Some(oversize) = numerators.data().iter().find(|y| y.bits() > bits) {
            let (_, missing) = reconstruct(oversize, &modulus, bits, control)?;
            denominator = &denominator * &missing;
            if missing.is_unit() || !is_small(&denominator) {
                return Ok(None);
            }
            for y in numerators.data_mut() {
                control.checkpoint()?;
                *y = (&*y * &missing).rem_nearest(&modulus);
            }
        }
        Fractions::lowest_terms(numerators, denominator, control).map(Some)
    }
}

impl System {
    /// B^-1 R, in a time that follows the size of the answer, unless that takes more than `most_steps`. There must be
    /// an unknown and a right-hand side.
    pub fn lift(&self, sides: &DigitMatrix, most_steps: usize, control: &Control) -> Result<Option<Fractions>> {
        let size = self.size();
        let width = sides.cols();
        let mut pending = Reconstruction {
            lifting: Lifting::new(self, size, width, control)?,
            prime: self.prime,
            shape: (size, width),
            witness: Vec::new(),
            matrix_bits: self.matrix.bits(0..size) + u64::from(size.ilog2()) + 1,
            side_bits: sides.bits(0..size),
        };
        let sides = RightHandSides::new(sides, size, self.prime, control)?;
        // A sample of the entries, with weights small enough for `Radix`.
        let mut rng = Rng::with_seed(self.prime.get().into());
        let weights: Vec<(usize, i64)> =
            (0..tuning::WITNESS_ENTRIES).map(|_| (rng.usize(..size * width), rng.i64(1..512))).collect();
        // About the length at which a try must succeed, by Hadamard's bound.
        let minor_bits = size as f64 * (pending.matrix_bits as f64 - (size as f64).log2() / 2.0);
        let enough =
            ((2.0 * (minor_bits + pending.side_bits as f64) + 64.0) / f64::from(self.prime.get()).log2()) as usize;
        let mut next_try = 3;
        for place in 0..most_steps {
            if place < sides.length {
                pending.lifting.feed(&sides, 0, place..place + 1, 1);
            }
            pending.lifting.step(control)?;
            let digits = &pending.lifting.digits;
            control.progress(digits.len())?;
            if digits.len() >= sides.length && pending.lifting.is_exact() {
                let numerators =
                    Radix::new(self.prime, digits.len()).compose_all(digits, (size, width), |x| x, control)?;
                return Ok(Some(Fractions { numerators, denominator: Int::ONE }));
            }
            let latest = digits[digits.len() - 1].data();
            pending.witness.push(weights.iter().map(|&(at, weight)| weight * i64::from(latest[at])).sum());
            if digits.len() >= next_try.min(most_steps).max(sides.length) {
                let length = digits.len();
                let step_cost = size * (size + self.matrix.size() / self.matrix.rows()) * width;
                let tries = tuning::tries_per_doubling(step_cost, length);
                next_try = length + 1 + length / tries;
                next_try = if length < enough { next_try.min(enough) } else { next_try };
                if let Some(solution) = pending.finish(control)? {
                    return Ok(Some(solution));
                }
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod guard_tests;
