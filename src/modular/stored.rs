//! Moves the entries of a `ResidueRow` with a small modulus to floating point and back.

use super::modulus::{Modulus, to_word};
use super::residue_rows::ResidueRow;
use crate::simd::{Isa, vectorized};

/// An entry as a row stores it.
pub(super) trait Stored: Copy + Default + PartialEq + Send + Sync {
    /// The entries of a row, which must be of this kind.
    fn of(row: &ResidueRow) -> &[Self];
    fn of_mut(row: &mut ResidueRow) -> &mut [Self];
    fn residue(self, modulus: Modulus) -> f64;
    /// Writes the residues of as many entries as there are, and then zeros.
    fn load(isa: Isa, entries: &[Self], numbers: &mut [f64], modulus: Modulus);
    fn store(isa: Isa, numbers: &[f64], entries: &mut [Self], modulus: Modulus);
}

vectorized! {
    fn load_words(words: &[u64], numbers: &mut [f64], modulus: Modulus) {
        let mut bits = 0;
        for (x, &word) in numbers.iter_mut().zip(words) {
            bits |= word;
            *x = modulus.reduce(f64::from(word as i32));
        }
        if i32::try_from(bits).is_err() {
            numbers.iter_mut().zip(words).for_each(|(x, &word)| *x = word.residue(modulus));
        }
        numbers.get_mut(words.len()..).unwrap_or_default().fill(0.0);
    }
}

vectorized! {
    fn store_words(numbers: &[f64], words: &mut [u64], modulus: Modulus) {
        words.iter_mut().zip(numbers).for_each(|(word, &x)| *word = to_word(modulus.nonnegative(x)) as u64);
    }
}

/// A word need not be reduced.
impl Stored for u64 {
    fn of(row: &ResidueRow) -> &[Self] {
        let ResidueRow::Words(words) = row else { unreachable!("the row has words") };
        words
    }

    fn of_mut(row: &mut ResidueRow) -> &mut [Self] {
        let ResidueRow::Words(words) = row else { unreachable!("the row has words") };
        words
    }

    #[inline(always)]
    fn residue(self, modulus: Modulus) -> f64 {
        let short = i32::try_from(self).unwrap_or_else(|_| (self % u64::from(modulus.get())) as i32);
        modulus.reduce(short.into())
    }

    fn load(isa: Isa, words: &[Self], numbers: &mut [f64], modulus: Modulus) {
        load_words(isa, words, numbers, modulus);
    }

    fn store(isa: Isa, numbers: &[f64], words: &mut [Self], modulus: Modulus) {
        store_words(isa, numbers, words, modulus);
    }
}

vectorized! {
    fn load_bytes(bytes: &[u8], numbers: &mut [f64], modulus: Modulus) {
        numbers.iter_mut().zip(bytes).for_each(|(x, &byte)| *x = byte.residue(modulus));
        numbers.get_mut(bytes.len()..).unwrap_or_default().fill(0.0);
    }
}

vectorized! {
    fn store_bytes(numbers: &[f64], bytes: &mut [u8], modulus: Modulus) {
        bytes.iter_mut().zip(numbers).for_each(|(byte, &x)| *byte = to_word(modulus.nonnegative(x)) as u8);
    }
}

impl Stored for u8 {
    fn of(row: &ResidueRow) -> &[Self] {
        let ResidueRow::Bytes(bytes) = row else { unreachable!("the row has bytes") };
        bytes
    }

    fn of_mut(row: &mut ResidueRow) -> &mut [Self] {
        let ResidueRow::Bytes(bytes) = row else { unreachable!("the row has bytes") };
        bytes
    }

    #[inline(always)]
    fn residue(self, modulus: Modulus) -> f64 {
        let value = f64::from(self);
        if 2.0 * value > modulus.value { value - modulus.value } else { value }
    }

    fn load(isa: Isa, bytes: &[Self], numbers: &mut [f64], modulus: Modulus) {
        load_bytes(isa, bytes, numbers, modulus);
    }

    fn store(isa: Isa, numbers: &[f64], bytes: &mut [Self], modulus: Modulus) {
        store_bytes(isa, numbers, bytes, modulus);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unreduced_words_are_loaded_as_their_residues() {
        let modulus = Modulus::new(7);
        for (word, residue) in [((1 << 31) - 1, 1.0), (1 << 31, 2.0), (1 << 32, -3.0), (u64::MAX, 1.0)] {
            let mut numbers = [9.0; 3];
            u64::load(Isa::best(), &[word, 6], &mut numbers, modulus);
            assert_eq!(numbers, [residue, -1.0, 0.0], "{word}");
        }
    }
}
