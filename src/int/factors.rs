//! Divisors and multiples without factoring, such as the part of a number that belongs to the primes of another.

use rug::integer::IsPrime;

use super::Int;

/// The largest divisor of a positive `number` that is coprime to `other`.
pub(crate) fn without_primes_of(number: &Int, other: &Int) -> Int {
    let mut rest = number.clone();
    let mut common = number.gcd(other);
    while !common.is_unit() {
        rest = rest.div_trunc(&common);
        common = rest.gcd(&(&common * &common));
    }
    rest
}

/// The largest divisor of a positive `number` all of whose primes divide `other`.
pub(crate) fn at_primes_of(number: &Int, other: &Int) -> Int {
    number.div_trunc(&without_primes_of(number, other))
}

/// Splits and extends pairwise coprime numbers above 1, until a positive `number` is a product of their powers. So is
/// everything that was one before.
pub(crate) fn refine_coprime(bases: &mut Vec<Int>, number: Int) {
    let mut pending = vec![number];
    // The product of all the numbers falls whenever two are replaced by three.
    while let Some(number) = pending.pop() {
        if number.is_unit() {
            continue;
        }
        match bases.iter().position(|base| !base.gcd(&number).is_unit()) {
            Some(at) => {
                let base = bases.swap_remove(at);
                let common = base.gcd(&number);
                pending.extend([base.div_trunc(&common), number.div_trunc(&common), common]);
            }
            None => bases.push(number),
        }
    }
}

/// It is never negative.
pub(crate) fn lcm(a: &Int, b: &Int) -> Int {
    let multiple = &a.div_trunc(&a.gcd(b)) * b;
    if multiple.is_negative() { -multiple } else { multiple }
}

/// The residue of `value` / `divisor`, for a positive divisor coprime to the modulus. A short one takes linear time.
pub(crate) fn divide_modulo(mut value: Int, divisor: &Int, modulus: &Int) -> Int {
    if !divisor.is_unit() {
        let inverse = modulus.rem_euclid(divisor).extended_gcd(divisor).1;
        let multiple = (&-value.rem_euclid(divisor) * &inverse).rem_euclid(divisor);
        value.add_mul(&multiple, modulus);
        value = value.div_trunc(divisor);
    }
    value.rem_euclid(modulus)
}

impl Int {
    /// Whether this is a prime that fits in a word, where GMP's test has no false positives.
    pub(crate) fn is_word_prime(&self) -> bool {
        self.word().is_some_and(|word| word > 0) && self.big().is_probably_prime(30) != IsPrime::No
    }

    /// The product, by a balanced tree.
    pub(crate) fn product_of(mut factors: Vec<Self>) -> Self {
        while factors.len() > 1 {
            let pairs =
                factors.chunks(2).map(|pair| pair.get(1).map_or_else(|| pair[0].clone(), |second| &pair[0] * second));
            factors = pairs.collect();
        }
        factors.pop().unwrap_or(Self::ONE)
    }

    /// The quotient truncated toward zero, and the remainder.
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        if let (Some(a), Some(b)) = (self.word(), divisor.word()) {
            return ((a / b).into(), (a % b).into());
        }
        let (quotient, remainder) = self.big().div_rem_ref(&divisor.big()).into();
        (Self::from_big(quotient), Self::from_big(remainder))
    }
}
