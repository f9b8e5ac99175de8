//! An integer that lives in a machine word until it outgrows it.

mod convert;
mod factors;
mod operators;

use std::borrow::Cow;
use std::cmp::Ordering;

use rug::Integer;
use rug::integer::Order;
use rug::ops::{DivRounding, NegAssign, Pow, RemRounding};

pub(crate) use factors::{at_primes_of, divide_modulo, lcm, refine_coprime, without_primes_of};

/// An integer of any size.
///
/// It has the usual operators: between two references, and from a value to a value, a reference or an `i64`.
/// Division truncates and panics on zero, as it does for the primitive integers. `From` and `TryFrom` convert to
/// and from those and [`rug::Integer`].
///
/// ```
/// use zsnf::Int;
///
/// let order = Int::from(5).pow(30) * 2 + 1;
/// assert_eq!(order.clone() % 25, Int::ONE);
/// assert!(u64::try_from(&order).is_err());
/// assert_eq!(Int::from(rug::Integer::from(order.clone())), order);
/// ```
// There is no `PartialEq<i32>`: with a second such impl, `x == 4.into()` in existing programs would not compile.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Word` holds exactly the values of magnitude below 2^63, so negation never overflows and equal
/// values have equal representations.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Word(i64),
    Big(Integer),
}
use Repr::{Big, Word};

// GMP's pointer is never null, so a null there marks a word, and a long value needs no box of its own.
const _: () = assert!(size_of::<Int>() <= 16);

impl Int {
    /// Zero.
    pub const ZERO: Self = Self(Word(0));
    /// One.
    pub const ONE: Self = Self(Word(1));

    /// The integer with this sign and this magnitude in 64-bit limbs, lowest first.
    pub fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        let magnitude = match limbs {
            [] => Self::ZERO,
            [limb] => Self::from(*limb),
            _ => Self::from_big(Integer::from_digits(limbs, Order::Lsf)),
        };
        if negative { -magnitude } else { magnitude }
    }

    /// The magnitude in 64-bit limbs, lowest first; empty for zero.
    pub fn to_limbs(&self) -> Vec<u64> {
        match &self.0 {
            Word(0) => Vec::new(),
            Word(x) => vec![x.unsigned_abs()],
            Big(x) => x.to_digits(Order::Lsf),
        }
    }

    /// The value, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match &self.0 {
            Word(x) => Some(*x),
            Big(x) => x.to_i64(),
        }
    }

    /// Whether the value is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Word(0))
    }

    /// Whether the value is below zero.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Word(x) => *x < 0,
            Big(x) => x.is_negative(),
        }
    }

    /// The bit length of the magnitude; 0 for zero.
    #[inline]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Word(x) => u64::from(64 - x.unsigned_abs().leading_zeros()),
            Big(x) => {
                let limbs = x.as_limbs();
                64 * limbs.len() as u64 - u64::from(limbs[limbs.len() - 1].leading_zeros())
            }
        }
    }

    pub(crate) fn from_big(value: Integer) -> Self {
        match value.to_i64() {
            Some(x) if x != i64::MIN => Self(Word(x)),
            _ => Self(Big(value)),
        }
    }

    pub(crate) fn big(&self) -> Cow<'_, Integer> {
        match &self.0 {
            Word(x) => Cow::Owned(Integer::from(*x)),
            Big(x) => Cow::Borrowed(x),
        }
    }

    pub(crate) fn into_big(self) -> Integer {
        match self.0 {
            Word(x) => Integer::from(x),
            Big(x) => x,
        }
    }

    /// The machine words that the value takes, at least one.
    #[inline]
    pub(crate) fn words(&self) -> usize {
        match &self.0 {
            Word(_) => 1,
            Big(x) => x.as_limbs().len(),
        }
    }

    /// The value if its magnitude is below 2^63.
    #[inline]
    pub(crate) fn word(&self) -> Option<i64> {
        match self.0 {
            Word(x) => Some(x),
            Big(_) => None,
        }
    }

    #[inline]
    pub(crate) fn is_unit(&self) -> bool {
        matches!(self.0, Word(1 | -1))
    }

    /// Within one unit in the last place; infinite past the range of `f64`.
    #[inline]
    pub(crate) fn to_f64(&self) -> f64 {
        match &self.0 {
            Word(x) => *x as f64,
            Big(x) => x.to_f64(),
        }
    }

    /// The base-2 logarithm of the magnitude, up to rounding.
    pub(crate) fn log2(&self) -> f64 {
        let (fraction, exponent) = match &self.0 {
            Word(x) => (*x as f64, 0),
            Big(x) => x.to_f64_exp(),
        };
        fraction.abs().log2() + f64::from(exponent)
    }

    /// The value to a power.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        Self::from_big(self.big().into_owned().pow(exponent))
    }

    /// The magnitude.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    #[inline]
    pub(crate) fn negate(&mut self) {
        match &mut self.0 {
            Word(x) => *x = -*x,
            Big(x) => x.neg_assign(),
        }
    }

    #[inline]
    pub(crate) fn cmp_abs(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Word(a), Word(b)) => a.abs().cmp(&b.abs()),
            (Word(_), Big(_)) => Ordering::Less,
            (Big(_), Word(_)) => Ordering::Greater,
            (Big(a), Big(b)) => a.cmp_abs(b),
        }
    }

    /// `self += a * b`.
    #[inline]
    pub(crate) fn add_mul(&mut self, a: &Self, b: &Self) {
        if let (Word(sum), Word(a), Word(b)) = (&mut self.0, &a.0, &b.0)
            && let Some(result) = a.checked_mul(*b).and_then(|product| product.checked_add(*sum))
            && result != i64::MIN
        {
            *sum = result;
        } else {
            self.add_mul_wide(a, b);
        }
    }

    fn add_mul_wide(&mut self, a: &Self, b: &Self) {
        if a.is_zero() || b.is_zero() {
            return;
        }
        if let Word(word) = self.0 {
            self.0 = Big(word.into());
        }
        let Big(sum) = &mut self.0 else { unreachable!("the sum was just made long") };
        match (&a.0, &b.0) {
            (Word(a), Word(b)) => *sum += i128::from(*a) * i128::from(*b),
            (Word(word), Big(big)) | (Big(big), Word(word)) => *sum += big * *word,
            (Big(a), Big(b)) => *sum += a * b,
        }
        if let Some(word) = sum.to_i64().filter(|&word| word != i64::MIN) {
            self.0 = Word(word);
        }
    }

    /// The sum of the products of the entries that both have.
    pub(crate) fn dot(left: &[Self], right: &[Self]) -> Self {
        // The products of words add up to `low + wraps * 2^128`.
        let (mut low, mut wraps, mut sum) = (0i128, 0i64, Self::ZERO);
        for (a, b) in left.iter().zip(right) {
            if let (Word(a), Word(b)) = (&a.0, &b.0) {
                let (next, has_wrapped) = low.overflowing_add(i128::from(*a) * i128::from(*b));
                wraps += i64::from(has_wrapped) * if next < 0 { 1 } else { -1 };
                low = next;
            } else {
                sum.add_mul_wide(a, b);
            }
        }
        if wraps != 0 {
            sum.add_mul(&wraps.into(), &Self::from_limbs(false, &[0, 0, 1]));
        }
        sum.add_mul(&low.into(), &Self::ONE);
        sum
    }

    /// The quotient truncated toward zero.
    #[inline]
    pub(crate) fn div_trunc(&self, divisor: &Self) -> Self {
        match (&self.0, &divisor.0) {
            (Word(a), Word(b)) => Self(Word(a / b)),
            (Word(_), Big(_)) => Self::ZERO,
            _ => Self::from_big(Integer::from(&*self.big() / &*divisor.big())),
        }
    }

    /// The quotient by a positive number, rounded down.
    pub(crate) fn div_floor(&self, divisor: &Self) -> Self {
        match (&self.0, &divisor.0) {
            (Word(a), Word(b)) => Self(Word(a.div_euclid(*b))),
            _ => Self::from_big(Integer::from((&*self.big()).div_floor(&*divisor.big()))),
        }
    }

    /// The quotient by a divisor, which is quicker to find than any other.
    pub(crate) fn div_exact(&self, divisor: &Self) -> Self {
        match &self.0 {
            Word(_) => self.div_trunc(divisor),
            Big(x) => Self::from_big(x.div_exact_ref(&divisor.big()).into()),
        }
    }

    /// The nearest quotient; halves go toward zero, so a remainder is never just negated.
    pub(crate) fn div_nearest(&self, divisor: &Self) -> Self {
        let step = if self.is_negative() == divisor.is_negative() { 1 } else { -1 };
        if let (Word(a), Word(b)) = (&self.0, &divisor.0) {
            let past_half = 2 * (a % b).unsigned_abs() > b.unsigned_abs();
            return Self(Word(a / b + if past_half { step } else { 0 }));
        }
        let divisor = divisor.big();
        let (quotient, remainder) = <(Integer, Integer)>::from(self.big().div_rem_ref(&divisor));
        let past_half = (remainder << 1u32).cmp_abs(&divisor).is_gt();
        Self::from_big(quotient + if past_half { step } else { 0 })
    }

    /// The remainder in `0..|modulus|`. Panics if the modulus is zero.
    #[inline]
    #[must_use]
    pub fn rem_euclid(&self, modulus: &Self) -> Self {
        match (&self.0, &modulus.0) {
            (Word(a), Word(b)) => Self(Word(a.rem_euclid(*b))),
            (Word(0..), Big(_)) => self.clone(),
            _ => Self::from_big(Integer::from((&*self.big()).rem_euc(&*modulus.big()))),
        }
    }

    /// The remainder of least magnitude; a half is positive.
    pub(crate) fn rem_nearest(&self, modulus: &Self) -> Self {
        if self.bits() + 1 < modulus.bits() {
            return self.clone();
        }
        if let (Word(a), Word(b)) = (&self.0, &modulus.0) {
            let (remainder, b) = (a.rem_euclid(*b), b.abs());
            return Self(Word(if b - remainder < remainder { remainder - b } else { remainder }));
        }
        let remainder = self.rem_euclid(modulus);
        let below = if modulus.is_negative() { &remainder + modulus } else { &remainder - modulus };
        if below.cmp_abs(&remainder).is_lt() { below } else { remainder }
    }

    /// The residue of least magnitude modulo 2^`bits`.
    pub(crate) fn low_bits(&self, bits: u32) -> Self {
        match &self.0 {
            _ if self.bits() < u64::from(bits) => self.clone(),
            Word(word) => (word << (64 - bits) >> (64 - bits)).into(),
            Big(x) if bits < 64 => (x.to_i64_wrapping() << (64 - bits) >> (64 - bits)).into(),
            Big(x) => Self::from_big(x.keep_signed_bits_ref(bits).into()),
        }
    }

    /// The remainder in `0..modulus`.
    #[inline]
    pub(crate) fn rem_u32(&self, modulus: u32) -> u32 {
        match &self.0 {
            Word(x) => x.rem_euclid(i64::from(modulus)) as u32,
            Big(x) => x.mod_u(modulus),
        }
    }

    /// Whether `self` is a multiple of `divisor`. Only zero is a multiple of zero.
    pub fn is_multiple_of(&self, divisor: &Self) -> bool {
        match (&self.0, &divisor.0) {
            (Word(a), Word(b)) => a.unsigned_abs().is_multiple_of(b.unsigned_abs()),
            _ => self.big().is_divisible(&divisor.big()),
        }
    }

    /// The greatest common divisor, never negative.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        if let (Word(a), Word(b)) = (&self.0, &other.0) {
            let (mut a, mut b) = (a.abs(), b.abs());
            while b != 0 {
                (a, b) = (b, a % b);
            }
            return Self(Word(a));
        }
        Self::from_big(Integer::from(self.big().gcd_ref(&other.big())))
    }

    /// `(g, s, t)` with `g = gcd = s * self + t * other` and the least cofactors.
    pub(crate) fn extended_gcd(&self, other: &Self) -> (Self, Self, Self) {
        let (g, s, t) = self.big().extended_gcd_ref(&other.big()).into();
        (Self::from_big(g), Self::from_big(s), Self::from_big(t))
    }
}

impl Default for Int {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.is_negative(), other.is_negative()) {
            (false, false) => self.cmp_abs(other),
            (true, true) => other.cmp_abs(self),
            (left, right) => right.cmp(&left),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edge_values() -> Vec<Integer> {
        let powers = [0u32, 1, 31, 32, 62, 63, 64, 127, 128].map(|k| Integer::from(1) << k);
        let near = powers.iter().flat_map(|power| [-1, 0, 1].map(|step| power.clone() + step));
        near.flat_map(|x: Integer| [-x.clone(), x]).collect()
    }

    #[test]
    fn arithmetic_agrees_with_gmp_at_word_edges() {
        let values = edge_values();
        let wrap = |x: Integer| Int::from_big(x);
        for a in &values {
            let x = wrap(a.clone());
            assert_eq!(Int::from_limbs(x.is_negative(), &x.to_limbs()), x);
            assert_eq!(a.to_string().parse::<Int>().unwrap(), x);
            for b in &values {
                let y = wrap(b.clone());
                assert_eq!(&x + &y, wrap(a.clone() + b));
                assert_eq!(&x - &y, wrap(a.clone() - b));
                assert_eq!(&x * &y, wrap(a.clone() * b));
                assert_eq!(x.cmp(&y), a.cmp(b));
                assert_eq!(x.gcd(&y), wrap(a.clone().gcd(b)));
                let mut sum = x.clone();
                sum.add_mul(&x, &y);
                assert_eq!(sum, wrap(a.clone() * b + a));
                if *b != 0 {
                    assert_eq!(x.div_trunc(&y), wrap(a.clone() / b));
                    assert_eq!(&x % &y, wrap(a.clone() % b));
                    assert_eq!(x.div_floor(&y.abs()), wrap(a.clone().div_floor(b.clone().abs())));
                    let doubled = x.rem_nearest(&y) * 2;
                    assert!(-y.abs() < doubled && doubled <= y.abs() && (&x - &x.rem_nearest(&y)).is_multiple_of(&y));
                    let remainder = &x - &(&x.div_nearest(&y) * &y);
                    assert!((&remainder + &remainder).cmp_abs(&y).is_le());
                }
            }
        }
    }

    #[test]
    fn a_dot_product_counts_how_often_its_words_wrap() {
        let values = edge_values();
        for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
            let left = vec![Int::from_big(a.clone()); 9];
            let mut right = vec![Int::from_big(b.clone()); 9];
            right[8] = 3.into();
            assert_eq!(Int::dot(&left, &right), Int::from_big((b.clone() * 8 + 3) * a));
        }
    }

    #[test]
    fn text_must_be_a_plain_integer() {
        for text in ["", "-", "1 2", "1_000000000000000000000", "0x10", "1.0", "+-1"] {
            assert!(text.parse::<Int>().is_err(), "{text}");
        }
    }
}
