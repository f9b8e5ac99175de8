//! A few vectors of residues side by side, as lifting through sparse factors takes them.

use crate::matrix::PackedLines;
use crate::modular::Modulus;
use crate::simd::vectorized;

/// The most right-hand sides that are lifted together.
pub(crate) const WIDTH: usize = 8;

#[inline(always)]
pub(super) fn subtract(sums: &mut [i64; WIDTH], factor: i32, values: &[i32; WIDTH]) {
    sums.iter_mut().zip(values).for_each(|(sum, &value)| *sum -= i64::from(factor) * i64::from(value));
}

#[inline(always)]
pub(super) fn reduced(sums: [i64; WIDTH], prime: Modulus) -> [i32; WIDTH] {
    sums.map(|sum| prime.divide_word(sum).1 as i32)
}

/// `sums` less a sparse line times the vectors.
#[inline(always)]
pub(super) fn less_line(mut sums: [i64; WIDTH], line: &[(u32, i32)], vectors: &[[i32; WIDTH]]) -> [i64; WIDTH] {
    line.iter().for_each(|&(j, value)| subtract(&mut sums, value, &vectors[j as usize]));
    sums
}

vectorized! {
    /// Subtracts the matrix with these rows times the digit from the residual, and divides by the prime.
    pub(super) fn advance(rows: &PackedLines, residual: &mut [[i64; WIDTH]], digit: &[[i32; WIDTH]], prime: Modulus) {
        for (sums, line) in residual.iter_mut().zip(rows.iter()) {
            let divided = less_line(*sums, line, digit).map(|sum| prime.divide_word(sum));
            assert!(divided.iter().fold(0, |any, (_, remainder)| any | remainder) == 0, "the digit solves the system");
            *sums = divided.map(|(quotient, _)| quotient);
        }
    }
}
