//! Reduces many rows by a Howell basis at once, for a modulus small enough for `Gemm`.
//!
//! The pivots are taken a panel at a time, from the last place down. The quotients follow from the panel's own places,
//! and one product then updates all the others, in tiles that fit the cache. Whatever the quotients are, a row only
//! loses multiples of the basis.

use super::gemm::{DEPTH, Gemm, View, ViewMut};
use super::modulus::Modulus;
use super::residue_rows::{ResidueRow, Residues};
use super::rows;
use super::stored::Stored;
use crate::control::{Control, Pool};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Dense;
use crate::simd::{Isa, vectorized};
use crate::tuning::{self, HOWELL_TILE_PLACES, HOWELL_TILE_ROWS};

// An entry gathers a product for each pivot of a panel before it is reduced.
const _: () = assert!(tuning::HOWELL_PANEL_PIVOTS <= DEPTH);

/// A row of the basis, and the last of its residues.
struct Pivot<'a, T> {
    entries: &'a [T],
    last: f64,
}

impl<T> Pivot<'_, T> {
    fn place(&self) -> usize {
        self.entries.len() - 1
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
struct Quotients<'a, T> {
    /// The rows of the pivots that have a nonzero one, longest first.
    sources: Vec<&'a [T]>,
    /// A column for each of those.
    factors: Dense<f64>,
}

impl<'a, T: Stored> Quotients<'a, T> {
    /// The rows are divided side by side, in a vector.
    fn new(rows: &[&mut [T]], panel: &[Pivot<'a, T>], modulus: Modulus, control: &Control) -> Result<Self> {
        let (isa, height) = (Isa::best(), rows.len());
        let mut lines = Dense::zeros(panel.len(), height, control)?;
        for (i, row) in rows.iter().enumerate() {
            let within = panel.iter().enumerate().filter(|(_, pivot)| pivot.place() < row.len());
            within.for_each(|(k, pivot)| lines[(k, i)] = row[pivot.place()].residue(modulus));
        }
        let mut used = Vec::new();
        for (k, pivot) in panel.iter().enumerate() {
            let (own, later) = lines.data_mut()[k * height..].split_at_mut(height);
            if !divide_all(isa, own, pivot.last, modulus) {
                continue;
            }
            used.push(k);
            for (line, other) in later.chunks_mut(height).zip(&panel[k + 1..]) {
                let entry = pivot.entries[other.place()];
                if entry != T::default() {
                    rows::subtract_multiple(isa, line, entry.residue(modulus), own);
                }
            }
        }
        let factors = Dense::build(height, used.len(), control, |i, k| lines[(used[k], i)])?;
        Ok(Self { sources: used.into_iter().map(|k| panel[k].entries).collect(), factors })
    }

    fn width(&self) -> usize {
        self.sources.first().map_or(0, |longest| longest.len())
    }
}

/// Some places of some rows.
struct Tile<'a, T> {
    quotients: &'a Quotients<'a, T>,
    first_place: usize,
    /// A row that ends before the tile does has a short piece, or an empty one.
    pieces: Vec<&'a mut [T]>,
}

impl<T: Stored> Tile<'_, T> {
    fn update(self, space: &mut Vec<f64>, modulus: Modulus, control: &Control) -> Result<()> {
        let Self { quotients, first_place, mut pieces } = self;
        let (isa, width) = (Isa::best(), HOWELL_TILE_PLACES.min(quotients.width() - first_place));
        let depth = quotients.sources.partition_point(|source| source.len() > first_place);
        space.resize(space.len().max((pieces.len() + depth) * width), 0.0);
        let (targets, sources) = space[..(pieces.len() + depth) * width].split_at_mut(pieces.len() * width);
        targets.chunks_mut(width).zip(&pieces).for_each(|(numbers, piece)| T::load(isa, piece, numbers, modulus));
        for (numbers, source) in sources.chunks_mut(width).zip(&quotients.sources) {
            T::load(isa, &source[first_place..], numbers, modulus);
        }
        let factors = View::new(quotients.factors.data(), quotients.factors.cols(), 0..depth);
        let (target, sources) = (ViewMut::new(targets, width, 0..width), View::new(sources, width, 0..width));
        Gemm::subtract().modulo(modulus).run(target, factors, sources, control)?;
        targets.chunks(width).zip(&mut pieces).for_each(|(numbers, piece)| T::store(isa, numbers, piece, modulus));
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
    match ring.small_modulus() {
        Some(modulus) if ring.has_bytes() => reduce_stored::<u8>(rows, basis, modulus, ring.control()),
        Some(modulus) => reduce_stored::<u64>(rows, basis, modulus, ring.control()),
        None => Ok(()),
    }
}

fn reduce_stored<T: Stored>(
    rows: &mut [ResidueRow],
    basis: &[Option<(Int, ResidueRow)>],
    modulus: Modulus,
    control: &Control,
) -> Result<()> {
    let longest = rows.iter().map(ResidueRow::len).max().unwrap_or(0);
    let within = basis.iter().flatten().take_while(|(_, row)| row.len() <= longest);
    let pivots = Vec::from_iter(within.map(|(last, row)| Pivot { entries: T::of(row), last: last.to_f64() }));
    let Some(lowest) = pivots.first().map(Pivot::place) else { return Ok(()) };
    let mut rows = Vec::from_iter(rows.iter_mut().filter(|row| row.len() > lowest).map(T::of_mut));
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
        let update = |tile: Tile<T>| spaces.with(|| Ok(Vec::new()), |space| tile.update(space, modulus, control));
        control.for_each(work, tiles.into_iter(), update)?;
    }
    Ok(())
}
