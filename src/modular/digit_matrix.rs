//! Dense integer matrices cut into small digits, which is how the vector routines take exact input.

use std::ops::Range;

use fastrand::Rng;

use super::modulus::{MAX_RESIDUE, Modulus};
use super::rows;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Dense, Matrix};
use crate::simd::Isa;

pub(crate) const DIGIT_BITS: u32 = 24;
pub(crate) const BASE: i64 = 1 << DIGIT_BITS;
// A residue must be a valid digit, and a step of Horner's rule must be exact.
const _: () = assert!(MAX_RESIDUE <= BASE as u64 / 2 && (MAX_RESIDUE + 1) * (BASE as u64) < 1 << 53);

/// Each row is a sum of slices: slice s, of `cols` digits of magnitude at most `BASE / 2`, counts
/// `BASE^s` times. A row has as many slices as it needs, and a zero row may have none.
#[derive(Clone, Debug)]
pub(crate) struct DigitMatrix {
    cols: usize,
    rows: Vec<Vec<i32>>,
}

/// Splits off the lowest digit.
#[inline]
fn split(value: i64) -> (i64, i32) {
    let digit = (value << (64 - DIGIT_BITS)) >> (64 - DIGIT_BITS);
    ((value >> DIGIT_BITS) + i64::from(digit < 0), digit as i32)
}

/// The digits of a number, lowest first.
pub(super) fn digits_of(value: &Int, digits: &mut Vec<i32>) {
    digits.clear();
    if let Some(mut rest) = value.word() {
        while rest != 0 {
            let digit;
            (rest, digit) = split(rest);
            digits.push(digit);
        }
        return;
    }
    let sign = if value.is_negative() { -1 } else { 1 };
    let big = value.big();
    let limbs = big.as_limbs();
    let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
    let mut carry = 0;
    for bit in (0..value.bits() as usize).step_by(DIGIT_BITS as usize) {
        let window = (limb(bit / 64) | limb(bit / 64 + 1) << 64) >> (bit % 64);
        let digit;
        (carry, digit) = split(carry + (window as i64 & (BASE - 1)));
        digits.push(sign * digit);
    }
    digits.push(sign * carry as i32);
}

/// Sets a digit of a row, which was zero.
#[inline]
fn put(row: &mut Vec<i32>, cols: usize, j: usize, slice: usize, digit: i32) {
    if digit != 0 {
        if row.len() <= slice * cols {
            row.resize((slice + 1) * cols, 0);
        }
        row[slice * cols + j] = digit;
    }
}

/// Drops a row's zero slices from the top.
fn trim(row: &mut Vec<i32>, cols: usize) {
    while !row.is_empty() && row[row.len() - cols..].iter().all(|&digit| digit == 0) {
        row.truncate(row.len() - cols);
    }
}

impl DigitMatrix {
    pub fn zeros(rows: usize, cols: usize, control: &Control) -> Result<Self> {
        control.reserve(rows.saturating_mul(cols).saturating_mul(size_of::<i32>()))?;
        Ok(Self { cols, rows: vec![Vec::new(); rows] })
    }

    /// With random entries of at most this magnitude.
    pub fn random(rows: usize, cols: usize, largest: i64, rng: &mut Rng, control: &Control) -> Result<Self> {
        let mut matrix = Self::zeros(rows, cols, control)?;
        (0..rows * cols).for_each(|at| matrix.set_word(at / cols, at % cols, rng.i64(-largest..=largest)));
        Ok(matrix)
    }

    pub fn from_matrix(matrix: &Matrix, control: &Control) -> Result<Self> {
        let entries = matrix.nonzeros();
        let mut starts = control.filled(matrix.rows() + 1, 0)?;
        for i in 0..matrix.rows() {
            let candidates = &entries[starts[i]..entries.len().min(starts[i] + matrix.cols())];
            starts[i + 1] = starts[i] + candidates.partition_point(|entry| entry.row as usize == i);
        }
        let row = |i: usize| entries[starts[i]..starts[i + 1]].iter().map(|entry| (entry.col as usize, &entry.value));
        Self::from_rows(matrix.rows(), matrix.cols(), row, control)
    }

    pub fn from_dense(dense: &Dense<Int>, control: &Control) -> Result<Self> {
        Self::from_rows(dense.rows(), dense.cols(), |i| dense.row(i).iter().enumerate(), control)
    }

    fn from_rows<'a, I>(rows: usize, cols: usize, row: impl Fn(usize) -> I + Sync, control: &Control) -> Result<Self>
    where
        I: Iterator<Item = (usize, &'a Int)> + Clone,
    {
        let mut sliced = Self::zeros(rows, cols, control)?;
        control.for_each(3 * rows * cols, sliced.rows.iter_mut().enumerate(), |(i, slices)| {
            let entries = row(i);
            let mut digits = Vec::new();
            let bits = entries.clone().map(|(_, value)| value.bits()).max().unwrap_or(0);
            *slices = control.filled(Self::slices_for(bits).saturating_mul(cols), 0)?;
            for (j, value) in entries {
                match value.word() {
                    Some(word) if word.abs() <= BASE / 2 => slices[j] = word as i32,
                    _ => {
                        digits_of(value, &mut digits);
                        digits.iter().enumerate().for_each(|(slice, &digit)| put(slices, cols, j, slice, digit));
                    }
                }
            }
            trim(slices, cols);
            Ok(())
        })?;
        Ok(sliced)
    }

    /// Sets an entry that was zero.
    #[inline]
    pub fn set_word(&mut self, i: usize, j: usize, mut value: i64) {
        let mut slice = 0;
        while value != 0 {
            let digit;
            (value, digit) = split(value);
            put(&mut self.rows[i], self.cols, j, slice, digit);
            slice += 1;
        }
    }

    /// Sets consecutive digits of a row's slice, which were zero.
    #[inline]
    pub fn set_digits(&mut self, i: usize, first: usize, slice: usize, digits: &[i32]) {
        let row = &mut self.rows[i];
        let start = slice * self.cols;
        if row.len() <= start {
            row.resize(start + self.cols, 0);
        }
        row[start + first..][..digits.len()].copy_from_slice(digits);
    }

    /// About how many slices a row needs for an entry of this length.
    pub fn slices_for(bits: u64) -> usize {
        (bits as usize + 1).div_ceil(DIGIT_BITS as usize)
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The slices of a row, lowest first.
    #[inline]
    pub fn slices(&self, i: usize) -> std::slice::ChunksExact<'_, i32> {
        self.rows[i].chunks_exact(self.cols.max(1))
    }

    /// The number of digits stored.
    pub fn size(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// An upper bound on the bit length of every entry in these rows.
    pub fn bits(&self, rows: Range<usize>) -> u64 {
        let row_bits = |i| {
            let top = rows::largest_magnitude(Isa::best(), self.slices(i).next_back()?);
            Some((self.slices(i).len() as u64 - 1) * u64::from(DIGIT_BITS) + u64::from((top + 1).ilog2()) + 1)
        };
        rows.filter_map(row_bits).max().unwrap_or(0)
    }

    pub fn entry(&self, i: usize, j: usize) -> Int {
        from_digits(self.slices(i).map(|slice| i64::from(slice[j])))
    }

    pub fn to_dense(&self, control: &Control) -> Result<Dense<Int>> {
        Dense::build(self.rows(), self.cols, control, |i, j| self.entry(i, j))
    }

    /// The submatrix on these rows and columns, in the order given.
    pub fn select(&self, rows: &[usize], cols: &[usize], control: &Control) -> Result<Self> {
        let size = rows.iter().map(|&i| self.slices(i).len() * cols.len()).sum::<usize>();
        control.reserve(size * size_of::<i32>())?;
        let mut selected = vec![Vec::new(); rows.len()];
        let all_cols = cols.iter().copied().eq(0..self.cols);
        control.for_each(size, selected.chunks_mut(64).zip(rows.chunks(64)), |(targets, sources)| {
            for (row, &i) in targets.iter_mut().zip(sources) {
                row.reserve_exact(self.slices(i).len() * cols.len());
                for slice in self.slices(i) {
                    if all_cols {
                        row.extend_from_slice(slice);
                    } else {
                        row.extend(cols.iter().map(|&j| slice[j]));
                    }
                }
                trim(row, cols.len());
            }
            Ok(())
        })?;
        Ok(Self { cols: cols.len(), rows: selected })
    }

    pub fn transposed(&self, control: &Control) -> Result<Self> {
        let mut transposed = Self::zeros(self.cols, self.rows(), control)?;
        for first in (0..self.cols).step_by(64) {
            control.checkpoint()?;
            for i in 0..self.rows() {
                for (s, slice) in self.slices(i).enumerate() {
                    (first..self.cols.min(first + 64))
                        .for_each(|j| put(&mut transposed.rows[j], self.rows(), i, s, slice[j]));
                }
            }
        }
        Ok(transposed)
    }

    /// Writes a row's residues.
    pub fn residues(&self, i: usize, modulus: Modulus, residues: &mut [f64]) {
        let isa = Isa::best();
        let base = modulus.reduce(BASE as f64);
        residues.fill(0.0);
        let eights = self.rows[i].chunks_exact(8 * self.cols.max(1));
        let top = eights.remainder().chunks_exact(self.cols.max(1));
        top.rev().for_each(|slice| rows::shift_in(isa, residues, base, slice, modulus));
        if eights.len() > 0 {
            let mut powers = [1.0; 9];
            (1..9).for_each(|s| powers[s] = modulus.reduce(powers[s - 1] * base));
            eights.rev().for_each(|digits| rows::shift_in_eight(isa, residues, &powers, digits, modulus));
        }
    }

    /// The residues of these rows.
    pub fn reduced(&self, rows: Range<usize>, modulus: Modulus, control: &Control) -> Result<Dense<f64>> {
        let mut reduced = Dense::zeros(rows.len(), self.cols, control)?;
        let work = self.rows[rows.clone()].iter().map(Vec::len).sum();
        let blocks = reduced.data_mut().chunks_mut(32 * self.cols.max(1)).zip(rows.step_by(32));
        control.for_each(work, blocks, |(block, first)| {
            block.chunks_mut(self.cols).zip(first..).for_each(|(row, i)| self.residues(i, modulus, row));
            Ok(())
        })?;
        Ok(reduced)
    }

    /// Writes a row divided by a power of 2, whose exponent is returned. Each number is within four
    /// roundings of its entry, but for underflow.
    pub fn approximate(&self, i: usize, numbers: &mut [f64]) -> f64 {
        numbers.fill(0.0);
        for slice in self.slices(i) {
            numbers.iter_mut().zip(slice).for_each(|(x, digit)| *x = *x / BASE as f64 + f64::from(*digit));
        }
        self.slices(i).len().saturating_sub(1) as f64 * f64::from(DIGIT_BITS)
    }

    /// The base-2 logarithm of each row's length, up to rounding; minus infinity for a zero row.
    pub fn log_lengths(&self, control: &Control) -> Result<Vec<f64>> {
        let mut lengths = vec![0.0; self.rows()];
        control.for_each(self.size(), lengths.chunks_mut(64).enumerate(), |(block, lengths)| {
            let mut numbers = vec![0.0; self.cols];
            for (i, length) in (64 * block..).zip(lengths) {
                *length = self.approximate(i, &mut numbers) + rows::sum_of_squares(Isa::best(), &numbers).log2() / 2.0;
            }
            Ok(())
        })?;
        Ok(lengths)
    }

    /// The exact product of a row and a vector.
    pub fn dot(&self, i: usize, vector: &[Int]) -> Int {
        // Long entries are put together first, for the sake of GMP's fast multiplication.
        if self.slices(i).len() > 8 {
            let mut sum = Int::ZERO;
            vector.iter().enumerate().for_each(|(j, value)| sum.add_mul(&self.entry(i, j), value));
            return sum;
        }
        let slice_dot = |slice: &[i32]| {
            let mut words = 0i128;
            let mut wide = Int::ZERO;
            for (digit, value) in slice.iter().zip(vector) {
                match value.word() {
                    Some(word) => words += i128::from(*digit) * i128::from(word),
                    None => wide.add_mul(&Int::from(*digit), value),
                }
            }
            &wide + &Int::from(words)
        };
        self.slices(i).rev().fold(Int::ZERO, |high, slice| &(&high * &Int::from(BASE)) + &slice_dot(slice))
    }
}

/// The number with these digits, lowest first.
fn from_digits(digits: impl DoubleEndedIterator<Item = i64> + ExactSizeIterator) -> Int {
    if digits.len() <= 5 {
        return digits.rev().fold(0i128, |high, digit| (high << DIGIT_BITS) + i128::from(digit)).into();
    }
    // The positive and the negative digits each fit their own places without a carry.
    let mut parts = [0, 1].map(|_| vec![0u64; digits.len() * DIGIT_BITS as usize / 64 + 2]);
    for (bit, digit) in (0..).step_by(DIGIT_BITS as usize).zip(digits) {
        let limbs = &mut parts[usize::from(digit < 0)];
        let shifted = u128::from(digit.unsigned_abs()) << (bit % 64);
        limbs[bit / 64] |= shifted as u64;
        limbs[bit / 64 + 1] |= (shifted >> 64) as u64;
    }
    &Int::from_limbs(false, &parts[0]) - &Int::from_limbs(false, &parts[1])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_survive_slicing() {
        let control = Control::unlimited();
        let powers = (0..200).map(|bits| Int::from_big(rug::Integer::from(1) << bits));
        let near = powers.flat_map(|power| [-1, 0, 1].map(|step| &power + &Int::from(step)));
        let dense = Dense::from_vec(200, 6, near.flat_map(|value| [-&value, value]).collect());
        let sliced = DigitMatrix::from_dense(&dense, &control).unwrap();
        assert_eq!(sliced.to_dense(&control).unwrap(), dense);
        assert_eq!(sliced.transposed(&control).unwrap().to_dense(&control), dense.transposed(&control));
        assert!((200..=201).contains(&sliced.bits(0..200)));
        let reduced = sliced.reduced(0..200, Modulus::new(1009), &control).unwrap();
        for (residue, value) in reduced.data().iter().zip(dense.data()) {
            assert_eq!(residue.rem_euclid(1009.0) as u32, value.rem_u32(1009));
        }
    }
}
