//! The exact product of two dense integer matrices, as a floating-point product of their digits.
//!
//! Each row of the left factor becomes a row for each of its digits, and each column of the right factor a column
//! for each of its own. That takes time quadratic in the entries' lengths, at the speed of `Gemm`.

use std::ops::Range;

use super::digit_matrix::{BASE, DIGIT_BITS, DigitMatrix, digits_of};
use super::gemm::{Gemm, View, ViewMut};
use super::rows;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Dense, Entry, Matrix, product};
use crate::simd::Isa;
use crate::tuning;

/// This many products of two digits add up exactly in floating point...
const TERMS_IN_FLOATS: usize = 127;
const _: () = assert!(TERMS_IN_FLOATS as u64 * (BASE as u64 / 2).pow(2) < 1 << 53);
/// ...and this many in a word, with room for a carry.
const TERMS_IN_WORDS: usize = 1 << 16;
const _: () = assert!(TERMS_IN_WORDS as u64 * (BASE as u64 / 2).pow(2) <= 1 << 62);

/// The product, by digits where that is quicker than arithmetic on the nonzeros.
pub(crate) fn fast_product(left: &Matrix, right: &Matrix, control: &Control) -> Result<Matrix> {
    let lengths = [left, right].map(|factor| DigitMatrix::slices_for(factor.bits() + 1));
    let shape = [left.rows(), left.cols(), right.cols()];
    let is_exact = left.cols().saturating_mul(lengths[0].min(lengths[1])) <= TERMS_IN_WORDS;
    if is_exact && tuning::digit_product_pays(shape, [left.nonzeros().len(), right.nonzeros().len()], lengths) {
        DigitProduct::new(right, lengths, control)?.of(left, control)
    } else {
        product(left, right, control)
    }
}

/// Adds the product of two matrices of residues to these rows. Modulo a word the sums are reduced to `0..modulus`, and
/// otherwise they are left as they are.
pub(super) fn add_product_modulo(
    targets: &mut [&mut [Int]],
    left: &Matrix,
    right: &Matrix,
    modulus: &Int,
    control: &Control,
) -> Result<()> {
    let length = DigitMatrix::slices_for(modulus.bits() + 1);
    assert!(left.cols() * length <= TERMS_IN_WORDS);
    let product = DigitProduct::new(right, [length; 2], control)?;
    let weight = |place: usize| Int::from(BASE).pow(place as u32).rem_nearest(modulus).word().map(i128::from);
    let in_words = modulus.word().map(i128::from).zip((0..2 * length - 1).map(weight).collect::<Option<Vec<_>>>());
    let height = product.task_rows(left);
    control.for_each(product.work(left), targets.chunks_mut(height).zip((0..).step_by(height)), |(rows, first)| {
        let mut limbs = Vec::new();
        product.for_each_sum(left, first..first + rows.len(), control, |i, j, places| {
            let target = &mut rows[i][j];
            let Some((modulus, weights)) = &in_words else {
                return target.add_mul(&carried(places, &mut limbs), &Int::ONE);
            };
            // A word has at most 3 digits, so there are at most 5 terms below 2^124 each.
            let sum: i128 = places.iter().zip(weights).map(|(&place, weight)| i128::from(place) * weight).sum();
            *target = (sum + i128::from(target.word().expect("a residue is a word"))).rem_euclid(*modulus).into();
        })
    })
}

/// Calls `put` with each entry, the place of each of its digits, and that digit.
fn spread_digits(entries: &[Entry], mut put: impl FnMut(&Entry, usize, f64)) {
    let mut digits = Vec::new();
    for entry in entries {
        match entry.value.word() {
            Some(word) if word.abs() <= BASE / 2 => put(entry, 0, word as f64),
            _ => {
                digits_of(&entry.value, &mut digits);
                let nonzero = digits.iter().enumerate().filter(|(_, digit)| **digit != 0);
                nonzero.for_each(|(place, &digit)| put(entry, place, digit.into()));
            }
        }
    }
}

/// The number whose places count 1, `BASE`, `BASE`^2 and so on. `limbs` is scratch space.
fn carried(places: &[i64], limbs: &mut Vec<u64>) -> Int {
    if let [only] = places {
        return Int::from(*only);
    }
    // Two's complement: `pending` is what lies above the limbs written, and the next place counts 2^`shift` in it.
    limbs.clear();
    let (mut pending, mut shift) = (0i128, 0);
    for &place in places {
        pending += i128::from(place) << shift;
        shift += DIGIT_BITS;
        if shift >= u64::BITS {
            limbs.push(pending as u64);
            (pending, shift) = (pending >> u64::BITS, shift - u64::BITS);
        }
    }
    limbs.extend([pending as u64, (pending >> u64::BITS) as u64]);
    if pending < 0 {
        let mut is_carried = true;
        for limb in limbs.iter_mut() {
            (*limb, is_carried) = (!*limb).overflowing_add(is_carried.into());
        }
    }
    while limbs.pop_if(|top| *top == 0).is_some() {}
    Int::from_limbs(pending < 0, limbs)
}

/// A right factor, ready to be multiplied.
struct DigitProduct {
    right: Dense<f64>,
    /// The digits of an entry, on the left and on the right.
    lengths: [usize; 2],
}

impl DigitProduct {
    fn new(right: &Matrix, lengths: [usize; 2], control: &Control) -> Result<Self> {
        let mut digits = Dense::zeros(right.rows(), right.cols() * lengths[1], control)?;
        for row in right.nonzero_rows() {
            control.checkpoint()?;
            spread_digits(row, |at, place, x| digits[(at.row as usize, at.col as usize * lengths[1] + place)] = x);
        }
        Ok(Self { right: digits, lengths })
    }

    fn cols(&self) -> usize {
        self.right.cols() / self.lengths[1]
    }

    /// How many rows of the left factor make a task.
    fn task_rows(&self, left: &Matrix) -> usize {
        (tuning::DIGIT_PRODUCT_ROWS / self.lengths[0]).min(left.rows().div_ceil(4)).max(1)
    }

    fn work(&self, left: &Matrix) -> usize {
        left.rows() * (left.cols() + self.lengths[0] * self.right.cols() * (4 + left.cols() / 8))
    }

    fn of(&self, left: &Matrix, control: &Control) -> Result<Matrix> {
        let height = self.task_rows(left);
        let block = |k: usize| self.of_rows(left, k * height..left.rows().min((k + 1) * height), control);
        let blocks = control.map(self.work(left), left.rows().div_ceil(height), block)?;
        Matrix::from_runs(left.rows(), self.cols(), blocks, control)
    }

    /// The nonzeros of these rows of the product, in order.
    fn of_rows(&self, left: &Matrix, rows: Range<usize>, control: &Control) -> Result<Vec<Entry>> {
        control.reserve(rows.len() * self.cols() * (96 + 3 * (self.lengths[0] + self.lengths[1])))?;
        let mut values = Dense::zeros(rows.len(), self.cols(), control)?;
        let mut limbs = Vec::new();
        self.for_each_sum(left, rows.clone(), control, |i, j, places| values[(i, j)] = carried(places, &mut limbs))?;
        let mut entries = Vec::new();
        for (i, row) in rows.enumerate() {
            let nonzero = (0..).zip(values.row_mut(i)).filter(|(_, value)| !value.is_zero());
            entries.extend(nonzero.map(|(col, value)| Entry { row: row as u32, col, value: std::mem::take(value) }));
        }
        Ok(entries)
    }

    /// Calls `put` with each entry of these rows of the product: its row among them, its column, and its places
    /// before any carry.
    fn for_each_sum(
        &self,
        left: &Matrix,
        rows: Range<usize>,
        control: &Control,
        mut put: impl FnMut(usize, usize, &[i64]),
    ) -> Result<()> {
        let [left_length, right_length] = self.lengths;
        let mut digits = Dense::zeros(rows.len() * left_length, left.cols(), control)?;
        spread_digits(left.entries_in(rows.clone()), |at, place, x| {
            digits[((at.row as usize - rows.start) * left_length + place, at.col as usize)] = x;
        });
        let mut places = vec![0; left_length + right_length - 1];
        let width = (tuning::DIGIT_PRODUCT_PLACES / (digits.rows() * right_length)).max(1);
        let stride = width.min(self.cols()) * right_length;
        let mut partial = Dense::sums(digits.rows(), stride, control)?;
        let mut sums = Dense::zeros(digits.rows(), stride, control)?;
        for first in (0..self.cols()).step_by(width) {
            let count = width.min(self.cols() - first);
            let cols = first * right_length..(first + count) * right_length;
            self.digit_sums(&digits, cols, &mut partial, &mut sums, control)?;
            for (i, j) in (0..rows.len()).flat_map(|i| (0..count).map(move |j| (i, j))) {
                places.fill(0);
                for place in 0..left_length {
                    let terms = &sums.row(i * left_length + place)[j * right_length..][..right_length];
                    places[place..].iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
                }
                put(i, first + j, &places);
            }
        }
        Ok(())
    }

    /// Writes rows of digits times these columns of digits into the first columns of `sums`. `partial` has the same
    /// shape, and is zero before and after.
    fn digit_sums(
        &self,
        left: &Dense<f64>,
        cols: Range<usize>,
        partial: &mut Dense<f64>,
        sums: &mut Dense<i64>,
        control: &Control,
    ) -> Result<()> {
        let (inner, stride) = (left.cols(), self.right.cols());
        sums.data_mut().fill(0);
        for first in (0..inner).step_by(TERMS_IN_FLOATS) {
            let last = inner.min(first + TERMS_IN_FLOATS);
            let right = View::new(&self.right.data()[first * stride..last * stride], stride, cols.clone());
            let target = ViewMut::new(partial.data_mut(), sums.cols(), 0..cols.len());
            Gemm::add().run(target, View::new(left.data(), inner, first..last), right, control)?;
            rows::drain_into(Isa::best(), partial.data_mut(), sums.data_mut());
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::guard_tests::matrix_of;

    fn check(left: &Matrix, right: &Matrix) {
        let control = &Control::unlimited();
        let expected = product(left, right, control).unwrap();
        assert!(fast_product(left, right, control).unwrap() == expected);
    }

    #[test]
    fn digits_give_the_plain_product_at_every_length() {
        let (rng, control) = (&mut Rng::with_seed(1), &Control::unlimited());
        for bits in 0..130 {
            let mut random = |rows, cols, bits| {
                matrix_of(rows, cols, |_, _| (Int::from(2).pow(bits) - rng.i64(0..2)) * rng.i64(-1..=1))
            };
            let (left, right) = (random(9, 5, bits), random(5, 7, bits * 7 % 100));
            let lengths = [&left, &right].map(|factor| DigitMatrix::slices_for(factor.bits() + 1));
            let found = DigitProduct::new(&right, lengths, control).unwrap().of(&left, control).unwrap();
            assert!(found == product(&left, &right, control).unwrap(), "{bits} bits");
        }
    }

    #[test]
    fn the_largest_sums_of_digits_are_exact() {
        let largest: Int = (0..4).map(|place| Int::from(BASE).pow(place) * (BASE / 2 - 1)).sum();
        for inner in [4 * TERMS_IN_FLOATS, TERMS_IN_WORDS / 5, TERMS_IN_WORDS] {
            check(&matrix_of(3, inner, |_, _| largest.clone()), &matrix_of(inner, 3, |_, _| -&largest));
        }
    }
}
