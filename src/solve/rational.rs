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

/// The digits of B^-1 R in base p, lowest first.
pub(crate) trait DigitSource {
    fn next_digit(&mut self, control: &Control) -> Result<Dense<i32>>;
    /// Whether the digits so far are the whole solution.
    fn is_exact(&self) -> bool;
}

/// What must be known of a system B X = R to turn its digits into fractions.
#[derive(Clone, Copy)]
pub(crate) struct Sizes {
    pub prime: Modulus,
    /// That of X.
    pub shape: (usize, usize),
    /// Bounds on the bit lengths of B's row sums and R's entries, on which the proof rests.
    pub matrix_bits: u64,
    pub side_bits: u64,
    /// These only time the tries: the digits of R, the bits of B's minors, and the word operations in a step.
    pub side_length: usize,
    pub minor_bits: f64,
    pub step_work: usize,
}

/// One solution in the making.
struct Reconstruction {
    sizes: Sizes,
    digits: Vec<Dense<i32>>,
    /// The digits of a random combination of all entries, whose denominator is likely theirs.
    witness: Vec<i64>,
}

impl Reconstruction {
    fn power(&self, length: usize) -> Int {
        Int::from_big(Integer::u_pow_u(self.sizes.prime.get(), length as u32).into())
    }

    /// The solution, if the digits so far determine it.
    fn finish(&self, control: &Control) -> Result<Option<Fractions>> {
        let Sizes { prime, matrix_bits, side_bits, .. } = self.sizes;
        let length = self.digits.len();
        let radix = Radix::new(prime, length);
        let modulus = self.power(length);
        let room = modulus.bits() - 2;
        let (witness_bits, denominator) = reconstruct(&radix.compose(&self.witness), &modulus, room / 2, control)?;
        let most = room.saturating_sub(matrix_bits.max(denominator.bits() + 10).max(room / 4));
        if witness_bits + 8 > most {
            return Ok(None);
        }
        // With the denominator in hand, about half of the digits give the numerators.
        let likely = witness_bits.max(denominator.bits() + side_bits) + 32;
        let short = ((likely + matrix_bits + 40) as f64 / f64::from(prime.get()).log2()) as usize + 1;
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
        let Sizes { shape, matrix_bits, side_bits, .. } = self.sizes;
        let modulus = self.power(length);
        let is_small = |d: &Int| (bits + matrix_bits).max(d.bits() + side_bits) + 2 <= modulus.bits();
        if !is_small(&denominator) {
            return Ok(None);
        }
        let scale = |x: Int| (&x * &denominator).rem_nearest(&modulus);
        let mut numerators = radix.compose_all(&self.digits[..length], shape, scale, control)?;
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

/// B^-1 R, in a time that follows the size of the answer, unless that takes more than `most_steps`. There must be an
/// unknown and a right-hand side.
pub(crate) fn from_digits(
    mut source: impl DigitSource,
    sizes: Sizes,
    most_steps: usize,
    control: &Control,
) -> Result<Option<Fractions>> {
    let Sizes { prime, shape, side_length, .. } = sizes;
    let mut pending = Reconstruction { sizes, digits: Vec::new(), witness: Vec::new() };
    // Every entry counts, since the blocks of a direct sum have denominators of their own.
    let mut rng = Rng::with_seed(prime.get().into());
    let weights: Vec<u8> = (0..shape.0 * shape.1).map(|_| rng.u8(1..)).collect();
    let mut carry = 0;
    // About the length at which a try must succeed.
    let enough = ((2.0 * (sizes.minor_bits + sizes.side_bits as f64) + 64.0) / f64::from(prime.get()).log2()) as usize;
    let mut next_try = 3;
    for length in 1..=most_steps {
        let digit = source.next_digit(control)?;
        let sum: i64 = weights.iter().zip(digit.data()).map(|(&weight, &x)| i64::from(weight) * i64::from(x)).sum();
        let lowest;
        (carry, lowest) = prime.divide_word(carry + sum);
        pending.witness.push(lowest);
        pending.digits.push(digit);
        control.progress(length)?;
        if source.is_exact() {
            let numerators = Radix::new(prime, length).compose_all(&pending.digits, shape, |x| x, control)?;
            return Ok(Some(Fractions { numerators, denominator: Int::ONE }));
        }
        if length >= next_try.min(most_steps).max(side_length) {
            next_try = length + 1 + length / tuning::tries_per_doubling(sizes.step_work, length);
            next_try = if length < enough { next_try.min(enough) } else { next_try };
            if let Some(solution) = pending.finish(control)? {
                return Ok(Some(solution));
            }
        }
    }
    Ok(None)
}

/// A lifting that is fed its right-hand sides a digit a step.
struct FedLifting<'a> {
    lifting: Lifting<'a>,
    sides: RightHandSides<'a>,
    steps: usize,
}

impl DigitSource for FedLifting<'_> {
    fn next_digit(&mut self, control: &Control) -> Result<Dense<i32>> {
        if self.steps < self.sides.length {
            self.lifting.feed(&self.sides, 0, self.steps..self.steps + 1, 1);
        }
        self.steps += 1;
        self.lifting.next_digit(control)
    }

    fn is_exact(&self) -> bool {
        self.steps >= self.sides.length && self.lifting.is_exact()
    }
}

impl System {
    /// As `from_digits`, for these right-hand sides.
    pub fn lift(&self, sides: &DigitMatrix, most_steps: usize, control: &Control) -> Result<Option<Fractions>> {
        let (size, width, side_bits) = (self.size(), sides.cols(), sides.bits(0..self.size()));
        let lifting = Lifting::new(self, size, width, control)?;
        let sides = RightHandSides::new(sides, size, self.prime, control)?;
        let matrix_bits = self.matrix.bits(0..size) + u64::from(size.ilog2()) + 1;
        let sizes = Sizes {
            prime: self.prime,
            shape: (size, width),
            matrix_bits,
            side_bits,
            side_length: sides.length,
            minor_bits: size as f64 * (matrix_bits as f64 - (size as f64).log2() / 2.0),
            step_work: size * (size + self.matrix.size() / self.matrix.rows()) * width,
        };
        from_digits(FedLifting { lifting, sides, steps: 0 }, sizes, most_steps, control)
    }
}

#[cfg(test)]
mod guard_tests;
