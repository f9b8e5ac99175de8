//! Arithmetic and elimination modulo several primes at once, each in its own lane of a vector.

use std::array::from_fn;

use crate::modular::{BASE, DEPTH, MAX_MODULUS, Modulus};
use crate::simd::vectorized;

pub(super) const LANES: usize = 16;
/// An entry gathers one product for each earlier pivot before it is reduced.
pub(in crate::solve) const MAX_SIZE: usize = DEPTH;

/// A number modulo each of the primes.
pub(super) type Lanes = [f64; LANES];

pub(super) struct Moduli {
    values: Lanes,
    reciprocals: Lanes,
}

impl Moduli {
    pub fn new(primes: &[Modulus; LANES]) -> Self {
        Self { values: primes.map(|prime| prime.value), reciprocals: primes.map(|prime| prime.reciprocal) }
    }

    #[inline(always)]
    fn reduce(&self, x: Lanes) -> Lanes {
        from_fn(|k| Modulus { value: self.values[k], reciprocal: self.reciprocals[k] }.reduce(x[k]))
    }

    #[inline(always)]
    fn multiply(&self, x: &Lanes, y: &Lanes) -> Lanes {
        self.reduce(from_fn(|k| x[k] * y[k]))
    }

    /// The power p - 2, which is the inverse of a unit.
    #[inline(always)]
    fn invert(&self, x: &Lanes) -> Lanes {
        let exponents = self.values.map(|prime| prime as u32 - 2);
        let (mut power, mut square) = ([1.0; LANES], *x);
        for bit in 0..=MAX_MODULUS.ilog2() {
            power = self.multiply(&power, &from_fn(|k| if exponents[k] >> bit & 1 == 1 { square[k] } else { 1.0 }));
            square = self.multiply(&square, &square);
        }
        power
    }
}

/// `start` less the dot product of the two, unreduced.
#[inline(always)]
fn less_products(start: Lanes, left: &[Lanes], right: &[Lanes]) -> Lanes {
    left.iter().zip(right).fold(start, |sum, (x, y)| from_fn(|k| sum[k] - x[k] * y[k]))
}

vectorized! {
    /// Fills rows that have a vector for each of the `batch` with the powers of the digits' base, from `next` on.
    pub(super) fn write_powers(rows: &mut [Lanes], next: &mut [Lanes], batch: &[Moduli]) {
        for row in rows.chunks_exact_mut(batch.len()) {
            for ((place, power), moduli) in row.iter_mut().zip(&mut *next).zip(batch) {
                *place = std::mem::replace(power, moduli.multiply(power, &[BASE as f64; LANES]));
            }
        }
    }
}

vectorized! {
    /// Reduces rows that have a vector for each of the `batch`.
    pub(super) fn reduce_all(rows: &mut [Lanes], batch: &[Moduli]) {
        for row in rows.chunks_exact_mut(batch.len()) {
            row.iter_mut().zip(batch).for_each(|(x, moduli)| *x = moduli.reduce(*x));
        }
    }
}

vectorized! {
    /// Takes [B | R] by columns of `size` residues, leaves adj(B) R in R's place, and returns det B. No rows are
    /// exchanged: a lane that meets a zero pivot gets the determinant 0, and its other results mean nothing.
    pub(super) fn cramer(columns: &mut [Lanes], size: usize, moduli: &Moduli) -> Lanes {
        assert!(size <= MAX_SIZE);
        let mut determinant = [1.0; LANES];
        // Crout's order: row i of L is kept here while it makes row i of U, whose diagonal is 1.
        let mut lower = Vec::with_capacity(size);
        for i in 0..size {
            let (up_to_pivot, later) = columns.split_at_mut((i + 1) * size);
            lower.clear();
            for column in up_to_pivot.chunks_exact(size) {
                lower.push(moduli.reduce(less_products(column[i], &lower, column)));
            }
            let pivot = lower.pop().expect("the row has reached its pivot");
            determinant = moduli.multiply(&determinant, &pivot);
            let inverse = moduli.invert(&pivot);
            for column in later.chunks_exact_mut(size) {
                column[i] = moduli.multiply(&moduli.reduce(less_products(column[i], &lower, column)), &inverse);
            }
        }
        let (upper, sides) = columns.split_at_mut(size * size);
        for side in sides.chunks_exact_mut(size) {
            for (j, column) in upper.chunks_exact(size).enumerate().rev() {
                let unknown = moduli.reduce(side[j]);
                side[..j].iter_mut().zip(column).for_each(|(x, y)| *x = from_fn(|k| x[k] - unknown[k] * y[k]));
                side[j] = moduli.multiply(&unknown, &determinant);
            }
        }
        determinant
    }
}
