//! Operations on single rows.

use super::gemm::DEPTH;
use super::modulus::{Modulus, to_word};
use crate::simd::vectorized;

vectorized! {
    /// `target -= factor * source`, without reduction.
    pub(crate) fn subtract_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
        target.iter_mut().zip(source).for_each(|(x, y)| *x -= factor * y);
    }
}

vectorized! {
    pub(crate) fn reduce(row: &mut [f64], modulus: Modulus) {
        row.iter_mut().for_each(|x| *x = modulus.reduce(*x));
    }
}

vectorized! {
    /// Multiplies residues by a residue.
    pub(crate) fn scale(row: &mut [f64], factor: f64, modulus: Modulus) {
        row.iter_mut().for_each(|x| *x = modulus.reduce(*x * factor));
    }
}

vectorized! {
    /// One step of Horner's rule: `residues = residues * base + digits`.
    pub(crate) fn shift_in(residues: &mut [f64], base: f64, digits: &[i32], modulus: Modulus) {
        residues.iter_mut().zip(digits).for_each(|(x, digit)| *x = modulus.reduce(*x * base + f64::from(*digit)));
    }
}

vectorized! {
    /// Eight steps of Horner's rule with one reduction. `digits` has eight slices, lowest first, and `powers`
    /// has the residues of the base's powers from 0 to 8.
    pub(crate) fn shift_in_eight(residues: &mut [f64], powers: &[f64; 9], digits: &[i32], modulus: Modulus) {
        let length = residues.len();
        let slices: [&[i32]; 8] = std::array::from_fn(|s| &digits[s * length..][..length]);
        for (j, x) in residues.iter_mut().enumerate() {
            let term = |s: usize| powers[s] * f64::from(slices[s][j]);
            let low = (term(0) + term(1)) + (term(2) + term(3));
            let high = (term(4) + term(5)) + (term(6) + term(7));
            *x = modulus.reduce(*x * powers[8] + (low + high));
        }
    }
}

vectorized! {
    /// Where the first entry that `prime` does not divide is.
    pub(crate) fn first_unit(row: &[f64], prime: Modulus) -> Option<usize> {
        let is_unit = |x: &f64| prime.reduce(*x) != 0.0;
        let mut start = 0;
        for piece in row.chunks(64) {
            if piece.iter().fold(false, |any, x| any | is_unit(x)) {
                return piece.iter().position(is_unit).map(|at| start + at);
            }
            start += piece.len();
        }
        None
    }
}

vectorized! {
    pub(super) fn largest_magnitude(words: &[i32]) -> u32 {
        words.iter().fold(0, |largest, word| largest.max(word.unsigned_abs()))
    }
}

vectorized! {
    /// Converts words, and returns the largest magnitude among them.
    pub(crate) fn widen(words: &[i32], to: &mut [f64]) -> u32 {
        to.iter_mut().zip(words).for_each(|(x, word)| *x = f64::from(*word));
        words.iter().fold(0, |largest, word| largest.max(word.unsigned_abs()))
    }
}

vectorized! {
    /// Adds whole numbers below 2^53 in magnitude to words, and clears them.
    pub(crate) fn drain_into(numbers: &mut [f64], sums: &mut [i64]) {
        let half = Modulus::new(1 << 26);
        for (x, sum) in numbers.iter_mut().zip(sums) {
            let (high, low) = half.divide(std::mem::take(x));
            *sum += (to_word(high) << 26) + to_word(low);
        }
    }
}

vectorized! {
    pub(crate) fn sum_of_squares(row: &[f64]) -> f64 {
        let (eights, rest) = row.as_chunks::<8>();
        let mut sums = [0.0; 8];
        for eight in eights {
            sums.iter_mut().zip(eight).for_each(|(sum, x)| *sum += x * x);
        }
        sums.iter().sum::<f64>() + rest.iter().map(|x| x * x).sum::<f64>()
    }
}

vectorized! {
    /// The residue of the dot product of two rows of residues.
    pub(crate) fn dot_modulo(left: &[f64], right: &[f64], modulus: Modulus) -> f64 {
        let mut total = 0.0;
        for (left, right) in left.chunks(DEPTH).zip(right.chunks(DEPTH)) {
            let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<16>(), right.as_chunks::<16>());
            let mut sums = [0.0; 16];
            for (left, right) in left.iter().zip(right) {
                sums.iter_mut().zip(left).zip(right).for_each(|((sum, x), y)| *sum += x * y);
            }
            let rest = left_rest.iter().zip(right_rest).map(|(x, y)| x * y);
            total = modulus.reduce(total + sums.into_iter().chain(rest).sum::<f64>());
        }
        total
    }
}
