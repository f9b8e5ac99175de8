//! A diagonal entry as the product of the parts' shares, and the Chinese remainders for the entries above it.

use crate::int::Int;
use crate::modular::residue_rows::residue;

/// One part's share h of a diagonal entry. Its character ends there in N / h, where N is the part's modulus.
pub(super) struct Share {
    pub part: usize,
    last: Int,
    order: Int,
    /// The product of the shares before this one, and the inverse of h modulo that.
    before: Int,
    inverse: Int,
}

impl Share {
    /// Replaces the character's value on a row so far, in `0..N`, by the entry in `0..h` that cancels it.
    #[inline]
    pub fn cancel(&self, value: &mut Int) {
        if value.is_zero() {
            return;
        }
        if !self.last.is_unit() {
            *value = value.div_exact(&self.last);
        }
        value.negate();
        value.add_mul(&self.order, &Int::ONE);
    }

    /// Adds a multiple of h to that entry, so that it also has the residue that is `known` from the shares before.
    #[inline]
    pub fn join(&self, entry: &mut Int, known: Int) {
        let step = residue(&((known - residue(entry, &self.before)) * &self.inverse), &self.before);
        entry.add_mul(&step, &self.order);
    }
}

pub(super) struct Diagonal {
    pub value: Int,
    /// They come from the shortest part up, so that most steps of the Chinese remainders are in words.
    pub shares: Vec<Share>,
}

impl Diagonal {
    pub const ONE: Self = Self { value: Int::ONE, shares: Vec::new() };

    /// Takes in the share of a part whose character ends in `last`.
    pub fn include(&mut self, part: usize, modulus: &Int, last: &Int) {
        let order = modulus.div_trunc(last);
        let inverse =
            if self.value.is_unit() { Int::ZERO } else { order.rem_euclid(&self.value).extended_gcd(&self.value).1 };
        let product = &self.value * &order;
        let before = std::mem::replace(&mut self.value, product);
        self.shares.push(Share { part, last: last.clone(), order, before, inverse });
    }
}
