//! Dense rows over Z/N, in the cheapest arithmetic that N allows.
//!
//! A row's entries are not negative, and are reduced only when they are read, unless words could overflow.

use std::ops::Range;

use super::composite::product_work;
use super::modulus::{MAX_MODULUS, Modulus, from_word, to_word};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::simd::{Isa, vectorized};

#[derive(Clone, Debug)]
pub(crate) enum ResidueRow {
    Words(Vec<u64>),
    Wide(Vec<Int>),
}
use ResidueRow::{Wide, Words};

impl ResidueRow {
    pub fn len(&self) -> usize {
        match self {
            Words(words) => words.len(),
            Wide(values) => values.len(),
        }
    }

    pub fn truncate(&mut self, len: usize) {
        match self {
            Words(words) => words.truncate(len),
            Wide(values) => values.truncate(len),
        }
    }

    /// A copy of these places.
    pub fn part(&self, places: Range<usize>) -> Self {
        match self {
            Words(words) => Words(words[places].to_vec()),
            Wide(values) => Wide(values[places].to_vec()),
        }
    }

    /// The entries of a row whose modulus is a word.
    pub fn words(&self) -> &[u64] {
        let Words(words) = self else { unreachable!("the modulus is a word") };
        words
    }

    pub fn words_mut(&mut self) -> &mut [u64] {
        let Words(words) = self else { unreachable!("the modulus is a word") };
        words
    }

    /// Whether an entry is zero as it stands, without reduction.
    #[inline]
    pub fn is_zero_at(&self, place: usize) -> bool {
        match self {
            Words(words) => words[place] == 0,
            Wide(values) => values[place].is_zero(),
        }
    }

    /// Drops the entries at the end that are zero as they stand.
    pub fn trim(&mut self) {
        let last = match self {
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
        self.word.filter(|&word| word <= u64::from(MAX_MODULUS)).map(|word| Modulus::new(word as u32))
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
        entries.saturating_mul(if self.word.is_some() { 8 } else { 64 + self.modulus.bits() as usize / 4 })
    }

    pub fn zeros(&self, len: usize) -> Result<ResidueRow> {
        self.control.reserve(self.bytes(len))?;
        Ok(if self.word.is_some() { Words(vec![0; len]) } else { Wide(vec![Int::ZERO; len]) })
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
            (Words(words), Some(modulus)) => Int::from(word_residue(words[place], modulus, self.reciprocal) as i64),
            (Wide(values), _) => residue(&values[place], &self.modulus),
            (Words(_), None) => unreachable!("the row is of another ring"),
        }
    }

    #[inline]
    pub fn set(&self, row: &mut ResidueRow, place: usize, value: &Int) {
        match row {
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
            (Words(_), _) => {}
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
            Words(words) => words.into_iter().map(|word| Int::from(word as i64)).collect(),
            Wide(values) => values,
        })
    }

    /// `target += factor * source` on the places that both have. `source` is reduced.
    pub fn add_multiple(&self, target: &mut ResidueRow, factor: &Int, source: &ResidueRow) -> Result<()> {
        match (target, source, self.word) {
            _ if factor.is_zero() => {}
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
