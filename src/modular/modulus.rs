//! Arithmetic modulo a small number, in floating point.

use crate::int::Int;

/// The largest modulus for which `DEPTH` products of residues add up to less than 2^53.
pub(crate) const MAX_MODULUS: u32 = 11_800_000;

/// The largest modulus whose products are formed in 16-bit integers, where the processor has the instructions.
pub(crate) const MAX_NARROW_MODULUS: u32 = 5700;

/// No residue exceeds this in magnitude: reduction leaves at most 0.501 times the modulus.
pub(crate) const MAX_RESIDUE: u64 = MAX_MODULUS as u64 * 501 / 1000;

/// Adding this to a number below 2^51 in magnitude leaves its nearest integer in the low bits.
pub(super) const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Modulus {
    pub value: f64,
    pub reciprocal: f64,
}

impl Modulus {
    pub fn new(value: u32) -> Self {
        Self { value: f64::from(value), reciprocal: 1.0 / f64::from(value) }
    }

    /// `None` if a positive number is above `MAX_MODULUS`.
    pub fn if_small(value: &Int) -> Option<Self> {
        value.word().filter(|&word| word <= i64::from(MAX_MODULUS)).map(|word| Self::new(word as u32))
    }

    /// The same, and `None` too unless it is a prime.
    pub fn if_small_prime(value: &Int) -> Option<Self> {
        Self::if_small(value).filter(|_| value.is_word_prime())
    }

    #[inline(always)]
    pub fn get(self) -> u32 {
        self.value as u32
    }

    /// The quotient and a remainder within a hair of the least, for `|x| < 2^53` and a quotient
    /// below 2^50. A multiple of the modulus always gives the remainder 0.
    #[inline(always)]
    pub fn divide(self, x: f64) -> (f64, f64) {
        let quotient = (x * self.reciprocal + ROUNDER) - ROUNDER;
        (quotient, x - quotient * self.value)
    }

    #[inline(always)]
    pub fn reduce(self, x: f64) -> f64 {
        self.divide(x).1
    }

    /// A residue as a number in `0..N`.
    #[inline(always)]
    pub fn nonnegative(self, residue: f64) -> f64 {
        if residue < 0.0 { residue + self.value } else { residue }
    }

    /// The residue of an integer of any size.
    #[inline]
    pub fn residue(self, value: &Int) -> f64 {
        match value.word() {
            Some(word) if word.unsigned_abs() < 1 << 50 => self.reduce(word as f64),
            _ => self.reduce(value.rem_u32(self.get()).into()),
        }
    }

    /// As `divide`, for a word whose quotient is below 2^41.
    #[inline(always)]
    pub fn divide_word(self, x: i64) -> (i64, i64) {
        let quotient = (x as f64 * self.reciprocal + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64;
        (quotient, x.wrapping_sub(quotient.wrapping_mul(self.value as i64)))
    }

    /// The inverse of a unit.
    pub fn invert(self, unit: f64) -> f64 {
        let (mut a, mut b) = ((unit as i32).rem_euclid(self.value as i32), self.value as i32);
        let (mut s, mut t) = (1, 0);
        while b != 0 {
            let quotient = a / b;
            (a, b, s, t) = (b, a - quotient * b, t, s - quotient * t);
        }
        debug_assert_eq!(a, 1);
        self.reduce(f64::from(s))
    }
}

/// A word below 2^51 as a number. Unlike `as`, this vectorises.
#[inline(always)]
pub(super) fn from_word(word: u64) -> f64 {
    f64::from_bits(ROUNDER.to_bits() + word) - ROUNDER
}

/// A whole number below 2^51 in magnitude as a word. Unlike `as`, this vectorises.
#[inline(always)]
pub(crate) fn to_word(x: f64) -> i64 {
    (x + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}
