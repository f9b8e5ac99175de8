//! Dense rows over Z/N, in the cheapest arithmetic that N allows.
//!
//! A row's entries are not negative. Bytes are always reduced. Longer entries are reduced only when they are read,
//! unless words could overflow.

use std::ops::Range;

use super::composite::product_work;
use super::modulus::{Modulus, from_word, to_word};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::simd::{Isa, vectorized};

#[derive(Clone, Debug)]
pub(crate) enum ResidueRow {
    Bytes(Vec<u8>),
    Words(Vec<u64>),
    Wide(Vec<Int>),
}
use ResidueRow::{Bytes, Wide, Words};

impl ResidueRow {
    pub fn len(&self) -> usize {
        match self {
            Bytes(bytes) => bytes.len(),
            Words(words) => words.len(),
            Wide(values) => values.len(),
        }
    }

    pub fn truncate(&mut self, len: usize) {
        match self {
            Bytes(bytes) => bytes.truncate(len),
            Words(words) => words.truncate(len),
            Wide(values) => values.truncate(len),
        }
    }

    /// A copy of these places.
    pub fn part(&self, places: Range<usize>) -> Self {
        match self {
            Bytes(bytes) => Bytes(bytes[places].to_vec()),
            Words(words) => Words(words[places].to_vec()),
            Wide(values) => Wide(values[places].to_vec()),
        }
    }

    /// Whether an entry is zero as it stands, without reduction.
    #[inline]
    pub fn is_zero_at(&self, place: usize) -> bool {
        match self {
            Bytes(bytes) => bytes[place] == 0,
            Words(words) => words[place] == 0,
            Wide(values) => values[place].is_zero(),
        }
    }

    /// Drops the entries at the end that are zero as they stand.
    pub fn trim(&mut self) {
        let last = match self {
            Bytes(bytes) => bytes.iter().rposition(|&byte| byte != 0),
            Words(words) => words.iter().rposition(|&word| word != 0),
            Wide(values) => values.iter().rposition(|value| !value.is_zero()),
        };
        self.truncate(last.map_or(0, |last| last + 1));
    }
}

/// The residue in `0..modulus`, without GMP's division or an allocation where that can be had.
#[inline]
pub(super) fn residue(value: &Int, modulus: &Int) -> Int {
    match modulus.word().map(u32::try_from) {
        _ if !value.is_negative() && value < modulus => value.clone(),
        Some(Ok(short)) => value.rem_u32(short).into(),
        _ => value.rem_euclid(modulus),
    }
}

/// The remainder of a word by a modulus below 2^63, whose `reciprocal` is `u64::MAX / modulus`. That gives a quotient
/// at most 1 too small.
#[inline]
fn word_residue(word: u64, modulus: u64, reciprocal: u64) -> u64 {
    let rest = word - ((u128::from(word) * u128::from(reciprocal)) >> 64) as u64 * modulus;
    rest.min(rest.wrapping_sub(modulus))
}

vectorized! {
    /// For words below 2^50.
    fn reduce_in_floats(words: &mut [u64], modulus: Modulus) {
        words.iter_mut().for_each(|word| *word = to_word(modulus.nonnegative(modulus.reduce(from_word(*word)))) as u64);
    }
}

/// The ring Z/N.
pub(crate) struct Residues<'a, 'c> {
    modulus: Int,
    /// N, if it is below 2^63.
    word: Option<u64>,
    /// As `word_residue` takes it, if N is a word.
    reciprocal: u64,
    /// Whether words hold every sum that is made between two reductions.
    sums_fit: bool,
    /// N, if those sums are even below 2^50.
    in_floats: Option<Modulus>,
    control: &'a Control<'c>,
}

/// The largest modulus whose residues are kept in bytes. A residue and a product of two then add up within 16 bits.
const MAX_BYTE_MODULUS: u64 = 256;

vectorized! {
    /// As in `word_residue`, the reciprocal gives a quotient at most 1 too small.
    fn add_byte_multiple(target: &mut [u8], factor: u8, source: &[u8], modulus: u16) {
        let reciprocal = u32::from(u16::MAX / modulus);
        for (x, &y) in target.iter_mut().zip(source) {
            let sum = u16::from(*x) + u16::from(factor) * u16::from(y);
            let rest = sum - ((u32::from(sum) * reciprocal) >> 16) as u16 * modulus;
            *x = rest.min(rest.wrapping_sub(modulus)) as u8;
        }
    }
}

vectorized! {
    /// For a factor and a source below 2^32.
    fn add_short_multiple(target: &mut [u64], factor: u32, source: &[u64]) {
        target.iter_mut().zip(source).for_each(|(x, y)| *x += u64::from(factor) * u64::from(*y as u32));
    }
}

/// As `add_short_multiple` with reduced words, by Shoup's product: the scaled factor gives a quotient at most 1 too
/// small.
fn add_word_multiple(target: &mut [u64], factor: u64, source: &[u64], modulus: u64) {
    let scaled = ((u128::from(factor) << 64) / u128::from(modulus)) as u64;
    let once_reduced = |x: u64| x.min(x.wrapping_sub(modulus));
    for (x, &y) in target.iter_mut().zip(source) {
        let quotient = ((u128::from(scaled) * u128::from(y)) >> 64) as u64;
        *x = once_reduced(*x + once_reduced(factor.wrapping_mul(y).wrapping_sub(quotient.wrapping_mul(modulus))));
    }
}

impl<'a, 'c> Residues<'a, 'c> {
    /// For a positive modulus. The caller adds at most `additions` + 2 multiples to a row between two reductions.
    pub fn new(modulus: Int, additions: usize, control: &'a Control<'c>) -> Self {
        let word = modulus.word().map(|word| word as u64);
        let largest_sum = word.and_then(|word| word.checked_mul(word)?.checked_mul(additions as u64 + 3));
        let in_floats =
            word.filter(|_| largest_sum.is_some_and(|sum| sum < 1 << 50)).map(|word| Modulus::new(word as u32));
        let reciprocal = word.map_or(0, |word| u64::MAX / word);
        Self { modulus, word, reciprocal, sums_fit: largest_sum.is_some(), in_floats, control }
    }

    pub fn modulus(&self) -> &Int {
        &self.modulus
    }

    /// N, if products modulo it are exact in floating point.
    pub fn small_modulus(&self) -> Option<Modulus> {
        Modulus::if_small(&self.modulus)
    }

    pub fn has_bytes(&self) -> bool {
        self.word.is_some_and(|word| word <= MAX_BYTE_MODULUS)
    }

    pub fn control(&self) -> &'a Control<'c> {
        self.control
    }

    /// The word operations in a product of two residues, roughly.
    pub fn product_work(&self) -> usize {
        product_work(&self.modulus)
    }

    /// How many wide entries to handle between two checkpoints.
    fn chunk(&self) -> usize {
        (50_000 / self.product_work()).max(1)
    }

    /// About the memory that so many entries take.
    pub fn bytes(&self, entries: usize) -> usize {
        entries.saturating_mul(match self.word {
            _ if self.has_bytes() => 1,
            Some(_) => 8,
            None => 64 + self.modulus.bits() as usize / 4,
        })
    }

    pub fn zeros(&self, len: usize) -> Result<ResidueRow> {
        self.control.reserve(self.bytes(len))?;
        Ok(match self.word {
            _ if self.has_bytes() => Bytes(vec![0; len]),
            Some(_) => Words(vec![0; len]),
            None => Wide(vec![Int::ZERO; len]),
        })
    }

    /// Pads a row with zeros, if it is shorter than `len`.
    pub fn lengthen(&self, row: &mut ResidueRow, len: usize) -> Result<()> {
        if row.len() < len {
            // A vector that grows may double.
            self.control.reserve(2 * self.bytes(len - row.len()))?;
            match row {
                Bytes(bytes) => bytes.resize(len, 0),
                Words(words) => words.resize(len, 0),
                Wide(values) => values.resize(len, Int::ZERO),
            }
        }
        Ok(())
    }

    /// The reduced row with these entries, and zeros elsewhere.
    pub fn row<'v>(&self, len: usize, entries: impl Iterator<Item = (usize, &'v Int)>) -> Result<ResidueRow> {
        let mut row = self.zeros(len)?;
        for (turn, (place, value)) in entries.enumerate() {
            self.control.tick(turn)?;
            self.set(&mut row, place, value);
        }
        Ok(row)
    }

    /// An entry, in `0..N`.
    #[inline]
    pub fn get(&self, row: &ResidueRow, place: usize) -> Int {
        match (row, self.word) {
            (Bytes(bytes), _) => bytes[place].into(),
            (Words(words), Some(modulus)) => Int::from(word_residue(words[place], modulus, self.reciprocal) as i64),
            (Wide(values), _) => residue(&values[place], &self.modulus),
            (Words(_), None) => unreachable!("the row is of another ring"),
        }
    }

    #[inline]
    pub fn set(&self, row: &mut ResidueRow, place: usize, value: &Int) {
        match row {
            Bytes(bytes) => bytes[place] = self.as_word(value) as u8,
            Words(words) => words[place] = self.as_word(value),
            Wide(values) => values[place] = residue(value, &self.modulus),
        }
    }

    #[inline]
    fn as_word(&self, value: &Int) -> u64 {
        match (value.word(), self.word) {
            (Some(word @ 0..), Some(modulus)) => word_residue(word as u64, modulus, self.reciprocal),
            _ => residue(value, &self.modulus).word().expect("the modulus is a word") as u64,
        }
    }

    pub fn reduce(&self, row: &mut ResidueRow) -> Result<()> {
        match (row, self.word) {
            (Words(words), Some(modulus)) if self.sums_fit => match self.in_floats {
                Some(modulus) => reduce_in_floats(Isa::best(), words, modulus),
                None => words.iter_mut().for_each(|word| *word = word_residue(*word, modulus, self.reciprocal)),
            },
            (Bytes(_) | Words(_), _) => {}
            (Wide(values), _) => {
                self.control.for_each(
                    values.len() * self.product_work(),
                    values.chunks_mut(self.chunk()),
                    |chunk| {
                        chunk.iter_mut().filter(|x| **x >= self.modulus).for_each(|x| *x = x.rem_euclid(&self.modulus));
                        Ok(())
                    },
                )?;
            }
        }
        Ok(())
    }

    /// All entries, in `0..N`.
    pub fn values(&self, mut row: ResidueRow) -> Result<Vec<Int>> {
        self.reduce(&mut row)?;
        Ok(match row {
            Bytes(bytes) => bytes.into_iter().map(Int::from).collect(),
            Words(words) => words.into_iter().map(|word| Int::from(word as i64)).collect(),
            Wide(values) => values,
        })
    }

    /// `target += factor * source` on the places that both have. `source` is reduced.
    pub fn add_multiple(&self, target: &mut ResidueRow, factor: &Int, source: &ResidueRow) -> Result<()> {
        match (target, source, self.word) {
            _ if factor.is_zero() => {}
            (Bytes(target), Bytes(source), Some(modulus)) => {
                add_byte_multiple(Isa::best(), target, self.as_word(factor) as u8, source, modulus as u16);
            }
            (Words(target), Words(source), _) if self.sums_fit => {
                add_short_multiple(Isa::best(), target, self.as_word(factor) as u32, source);
            }
            (Words(target), Words(source), Some(modulus)) => {
                add_word_multiple(target, self.as_word(factor), source, modulus);
            }
            (Wide(target), Wide(source), _) => {
                let factor = residue(factor, &self.modulus);
                let work = source.len() * self.product_work();
                let chunks = target.chunks_mut(self.chunk()).zip(source.chunks(self.chunk()));
                self.control.for_each(work, chunks, |(target, source)| {
                    target.iter_mut().zip(source).for_each(|(x, y)| x.add_mul(&factor, y));
                    Ok(())
                })?;
            }
            _ => unreachable!("a row is of another ring"),
        }
        Ok(())
    }

    /// The reduced sum of multiples of at most three reduced rows, as long as the first.
    pub fn combination(&self, terms: &[(&Int, &ResidueRow)]) -> Result<ResidueRow> {
        let mut sum = self.zeros(terms[0].1.len())?;
        terms.iter().try_for_each(|(factor, row)| self.add_multiple(&mut sum, factor, row))?;
        self.reduce(&mut sum)?;
        Ok(sum)
    }

    /// The reduced multiple of a reduced row.
    pub fn scaled(&self, row: ResidueRow, factor: &Int) -> Result<ResidueRow> {
        if *factor == Int::ONE { Ok(row) } else { self.combination(&[(factor, &row)]) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_product_is_right_on_both_sides_of_the_largest_modulus_in_bytes() {
        let control = &Control::unlimited();
        for modulus in [1, 2, 3, 12, 129, 255, 256, 257] {
            let ring = Residues::new(modulus.into(), 1, control);
            let row = |entry: &dyn Fn(i64) -> i64| Vec::from_iter((0..modulus).map(|y| Int::from(entry(y) % modulus)));
            let stored = |values: Vec<Int>| ring.row(values.len(), values.iter().enumerate()).unwrap();
            for factor in 0..modulus {
                let mut sum = stored(row(&|_| modulus - 1));
                ring.add_multiple(&mut sum, &factor.into(), &stored(row(&|y| y))).unwrap();
                assert_eq!(ring.values(sum).unwrap(), row(&|y| modulus - 1 + factor * y), "modulo {modulus}");
            }
        }
    }
}
