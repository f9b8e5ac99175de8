//! Reduces many rows by a Howell basis at once, for a modulus small enough for `Gemm`.
//!
//! The pivots are taken a panel at a time, from the last place down. The quotients follow from the panel's own places,
//! and one product then updates all the others, in tiles that fit the cache. Whatever the quotients are, a row only
//! loses multiples of the basis.

use super::gemm::{DEPTH, Gemm, View, ViewMut};
use super::modulus::{Modulus, to_word};
use super::residue_rows::{ResidueRow, Residues};
use super::rows;
use crate::control::{Control, Pool};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Dense;
use crate::simd::{Isa, vectorized};
use crate::tuning::{self, HOWELL_TILE_PLACES, HOWELL_TILE_ROWS};

// An entry gathers a product for each pivot of a panel before it is reduced.
const _: () = assert!(tuning::HOWELL_PANEL_PIVOTS <= DEPTH);

/// A row of the basis, and the last of its residues.
struct Pivot<'a> {
    words: &'a [u64],
    last: f64,
}

impl Pivot<'_> {
    fn place(&self) -> usize {
        self.words.len() - 1
    }
}

/// The residue of a word that need not be reduced.
#[inline(always)]
fn residue_of(word: u64, modulus: Modulus) -> f64 {
    let short = i32::try_from(word).unwrap_or_else(|_| (word % u64::from(modulus.get())) as i32);
    modulus.reduce(short.into())
}

vectorized! {
    /// Writes the residues of as many words as there are, and then zeros.
    fn load(words: &[u64], numbers: &mut [f64], modulus: Modulus) {
        let mut bits = 0;
        for (x, &word) in numbers.iter_mut().zip(words) {
            bits |= word;
            *x = modulus.reduce(f64::from(word as i32));
        }
        if i32::try_from(bits).is_err() {
            numbers.iter_mut().zip(words).for_each(|(x, &word)| *x = residue_of(word, modulus));
        }
        numbers.get_mut(words.len()..).unwrap_or_default().fill(0.0);
    }
}

vectorized! {
    fn store(numbers: &[f64], words: &mut [u64], modulus: Modulus) {
        words.iter_mut().zip(numbers).for_each(|(word, &x)| *word = to_word(modulus.nonnegative(x)) as u64);
    }
}

vectorized! {
    /// Replaces each number by the quotient of its residue by `last`, and tells whether any is nonzero.
    fn divide_all(numbers: &mut [f64], last: f64, modulus: Modulus) -> bool {
        for x in numbers.iter_mut() {
            *x = modulus.reduce((modulus.nonnegative(modulus.reduce(*x)) / last).floor());
        }
        numbers.iter().fold(false, |any, &x| any | (x != 0.0))
    }
}

/// The quotients of some rows by a panel.
struct Quotients<'a> {
    /// The rows of the pivots that have a nonzero one, longest first.
    sources: Vec<&'a [u64]>,
    /// A column for each of those.
    factors: Dense<f64>,
}

impl<'a> Quotients<'a> {
    /// The rows are divided side by side, in a vector.
    fn new(rows: &[&mut [u64]], panel: &[Pivot<'a>], modulus: Modulus, control: &Control) -> Result<Self> {
        let (isa, height) = (Isa::best(), rows.len());
        let mut lines = Dense::zeros(panel.len(), height, control)?;
        for (i, row) in rows.iter().enumerate() {
            let within = panel.iter().enumerate().filter(|(_, pivot)| pivot.place() < row.len());
            within.for_each(|(k, pivot)| lines[(k, i)] = residue_of(row[pivot.place()], modulus));
        }
        let mut used = Vec::new();
        for (k, pivot) in panel.iter().enumerate() {
            let (own, later) = lines.data_mut()[k * height..].split_at_mut(height);
            if !divide_all(isa, own, pivot.last, modulus) {
                continue;
            }
            used.push(k);
            for (line, other) in later.chunks_mut(height).zip(&panel[k + 1..]) {
                if let entry @ 1.. = pivot.words[other.place()] {
                    rows::subtract_multiple(isa, line, residue_of(entry, modulus), own);
                }
            }
        }
        let factors = Dense::build(height, used.len(), control, |i, k| lines[(used[k], i)])?;
        Ok(Self { sources: used.into_iter().map(|k| panel[k].words).collect(), factors })
    }

    fn width(&self) -> usize {
        self.sources.first().map_or(0, |longest| longest.len())
    }
}

/// Some places of some rows.
struct Tile<'a> {
    quotients: &'a Quotients<'a>,
    first_place: usize,
    /// A row that ends before the tile does has a short piece, or an empty one.
    pieces: Vec<&'a mut [u64]>,
}

impl Tile<'_> {
    fn update(self, space: &mut Vec<f64>, modulus: Modulus, control: &Control) -> Result<()> {
        let Self { quotients, first_place, mut pieces } = self;
        let (isa, width) = (Isa::best(), HOWELL_TILE_PLACES.min(quotients.width() - first_place));
        let depth = quotients.sources.partition_point(|source| source.len() > first_place);
        space.resize(space.len().max((pieces.len() + depth) * width), 0.0);
        let (targets, sources) = space[..(pieces.len() + depth) * width].split_at_mut(pieces.len() * width);
        targets.chunks_mut(width).zip(&pieces).for_each(|(numbers, piece)| load(isa, piece, numbers, modulus));
        for (numbers, source) in sources.chunks_mut(width).zip(&quotients.sources) {
            load(isa, &source[first_place..], numbers, modulus);
        }
        let factors = View::new(quotients.factors.data(), quotients.factors.cols(), 0..depth);
        let (target, sources) = (ViewMut::new(targets, width, 0..width), View::new(sources, width, 0..width));
        Gemm::subtract().modulo(modulus).run(target, factors, sources, control)?;
        targets.chunks(width).zip(&mut pieces).for_each(|(numbers, piece)| store(isa, numbers, piece, modulus));
        Ok(())
    }
}

/// Brings each entry of the rows below the pivot at its place, where these rows of a basis have one. It does nothing if
/// the modulus is too large, or the rows too few.
pub(super) fn reduce_together(
    rows: &mut [ResidueRow],
    basis: &[Option<(Int, ResidueRow)>],
    ring: &Residues,
) -> Result<()> {
    let Some(modulus) = ring.small_modulus() else { return Ok(()) };
    let (longest, control) = (rows.iter().map(ResidueRow::len).max().unwrap_or(0), ring.control());
    let within = basis.iter().flatten().take_while(|(_, row)| row.len() <= longest);
    let pivots = Vec::from_iter(within.map(|(last, row)| Pivot { words: row.words(), last: last.to_f64() }));
    let Some(lowest) = pivots.first().map(Pivot::place) else { return Ok(()) };
    let mut rows = Vec::from_iter(rows.iter_mut().filter(|row| row.len() > lowest).map(ResidueRow::words_mut));
    if rows.len() < tuning::LEAST_HOWELL_BATCH {
        return Ok(());
    }

    let (pivots, spaces) = (Vec::from_iter(pivots.into_iter().rev()), Pool::new());
    let height = rows.len().div_ceil(rows.len().div_ceil(HOWELL_TILE_ROWS));
    for panel in pivots.chunks(tuning::HOWELL_PANEL_PIVOTS) {
        let groups = Vec::from_iter(rows.chunks(height));
        let work = rows.len() * panel.len() * (8 + panel.len() / 8);
        let quotients = control.map(work, groups.len(), |k| Quotients::new(groups[k], panel, modulus, control))?;
        let (mut tiles, mut work) = (Vec::new(), 0);
        for (group, quotients) in rows.chunks_mut(height).zip(&quotients) {
            work += group.len() * quotients.width() * (2 + quotients.sources.len() / 8);
            let mut rests = Vec::from_iter(group.iter_mut().map(|row| row.chunks_mut(HOWELL_TILE_PLACES)));
            for first_place in (0..quotients.width()).step_by(HOWELL_TILE_PLACES) {
                let pieces = rests.iter_mut().map(|rest| rest.next().unwrap_or_default()).collect();
                tiles.push(Tile { quotients, first_place, pieces });
            }
        }
        let update = |tile: Tile| spaces.with(|| Ok(Vec::new()), |space| tile.update(space, modulus, control));
        control.for_each(work, tiles.into_iter(), update)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unreduced_words_are_loaded_as_their_residues() {
        let modulus = Modulus::new(7);
        for (word, residue) in [((1 << 31) - 1, 1.0), (1 << 31, 2.0), (1 << 32, -3.0), (u64::MAX, 1.0)] {
            let mut numbers = [9.0; 3];
            load(Isa::best(), &[word, 6], &mut numbers, modulus);
            assert_eq!(numbers, [residue, -1.0, 0.0], "{word}");
        }
    }
}
