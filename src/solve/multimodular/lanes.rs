//! Arithmetic and elimination modulo several primes at once, each in its own lane of a vector.

use std::array::from_fn;

use crate::modular::{BASE, DEPTH, MAX_MODULUS, Modulus};
use crate::simd::{one_at_a_time, vectorized};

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
    fn reduce(&self, mut x: Lanes) -> Lanes {
        for ((x, &value), &reciprocal) in x.iter_mut().zip(&self.values).zip(&self.reciprocals) {
            *x = Modulus { value, reciprocal }.reduce(*x);
        }
        x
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

vectorized! {
    /// Fills `powers` with those of the digits' base, from `next` on.
    pub(super) fn write_powers(powers: &mut [Lanes], next: &mut Lanes, moduli: &Moduli) {
        let mut own = *next;
        for power in powers {
            *power = own;
            own.iter_mut().for_each(|x| *x *= BASE as f64);
            own = moduli.reduce(own);
        }
        *next = own;
    }
}

vectorized! {
    pub(super) fn reduce_all(numbers: &mut [Lanes], moduli: &Moduli) {
        one_at_a_time(numbers.iter_mut()).for_each(|x| *x = moduli.reduce(*x));
    }
}

/// The residue of `start - a b`.
#[inline(always)]
fn less_product(start: Lanes, a: &Lanes, b: &Lanes, moduli: &Moduli) -> Lanes {
    moduli.reduce(from_fn(|k| start[k] - a[k] * b[k]))
}

/// An entry of two rows of L.
#[repr(align(64))]
struct Pair(Lanes, Lanes);

/// Room for `count` numbers in a space for one more, from where a cache line begins.
pub(super) fn aligned(space: &mut [Lanes], count: usize) -> &mut [Lanes] {
    let numbers = space.as_flattened_mut();
    let first = numbers.as_ptr().align_offset(64).min(LANES);
    &mut numbers[first..].as_chunks_mut().0[..count]
}

/// Takes the pivots before row `first` off that row and the next. The columns lie outside the nearest cache, so each
/// is read once for both. `lower` is scratch space for the rows of L.
#[inline(always)]
fn clear_pair(columns: &mut [Lanes], size: usize, first: usize, lower: &mut Vec<Pair>, moduli: &Moduli) {
    lower.clear();
    let second = (first + 1).min(size - 1);
    for column in columns.chunks_exact_mut(size) {
        let (mut upper_sum, mut lower_sum) = (column[first], column[second]);
        for (Pair(a, b), y) in lower.iter().zip(&*column) {
            upper_sum = from_fn(|k| upper_sum[k] - a[k] * y[k]);
            lower_sum = from_fn(|k| lower_sum[k] - b[k] * y[k]);
        }
        if lower.len() < first {
            lower.push(Pair(moduli.reduce(upper_sum), moduli.reduce(lower_sum)));
        } else {
            (column[first], column[second]) = (upper_sum, lower_sum);
        }
    }
}

vectorized! {
    /// Takes [B | R] by columns of `size` residues, leaves adj(B) R in R's place, and returns det B. No rows are
    /// exchanged: a lane that meets a zero pivot gets the determinant 0, and its other results mean nothing.
    pub(super) fn cramer(columns: &mut [Lanes], size: usize, moduli: &Moduli) -> Lanes {
        assert!(size <= MAX_SIZE);
        let mut determinant = [1.0; LANES];
        let mut lower = Vec::with_capacity(size);
        // Crout's order: row i of L makes row i of U, whose diagonal is 1.
        for i in 0..size {
            if i % 2 == 0 {
                clear_pair(columns, size, i, &mut lower, moduli);
            }
            // The second row of a pair has yet to lose its multiple of the first.
            let factor = if i % 2 == 0 { [0.0; LANES] } else { moduli.reduce(columns[(i - 1) * size + i]) };
            let pivot = less_product(columns[i * size + i], &factor, &columns[i * size + (i & !1)], moduli);
            determinant = moduli.multiply(&determinant, &pivot);
            let inverse = moduli.invert(&pivot);
            for column in columns[(i + 1) * size..].chunks_exact_mut(size) {
                column[i] = moduli.multiply(&less_product(column[i], &factor, &column[i & !1], moduli), &inverse);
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
