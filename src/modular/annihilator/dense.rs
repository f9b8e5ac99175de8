//! The basis for any characters, in blocks of rows, a column at a time.
//!
//! With t diagonal entries above 1 that is O(n t (k + t)) products of residues; for most lattices, O(n).

use std::iter::repeat;
use std::ops::Range;

use super::diagonal::{Diagonal, Share};
use super::{Characters, Representatives};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix};
use crate::modular::{HowellBasis, ResidueRow, Residues};
use crate::tuning;

/// The characters at the primes of one part.
struct CoprimePart<'a, 'c> {
    ring: &'a Residues<'a, 'c>,
    characters: HowellBasis<'a, 'c>,
}

impl<'a, 'c> CoprimePart<'a, 'c> {
    fn new(ring: &'a Residues<'a, 'c>, given: Characters) -> Result<Self> {
        let size = given.values.cols();
        let mut characters = HowellBasis::new(ring, 0, size)?;
        let rows = given.in_part(ring.modulus()).map(|(entries, scale)| {
            ring.scaled(ring.row(size, entries.iter().map(|entry| (entry.col as usize, &entry.value)))?, &scale)
        });
        characters.extend(rows, |_| Ok(()))?;
        // The rows are the less work, the more zeros the characters have at one another's pivots.
        if ring.small_modulus().is_some() {
            characters = characters.into_canonical()?;
        }
        Ok(Self { ring, characters })
    }
}

/// The earlier pivot columns at which a character is not zero.
struct Sources {
    numbers: Vec<u32>,
    /// Its values there, side by side, since every block reads them.
    values: ResidueRow,
}

/// A column whose diagonal entry is above 1. Every other column is a unit vector.
struct PivotColumn {
    col: usize,
    diagonal: Diagonal,
    /// One for each share.
    sources: Vec<Sources>,
    /// For each part, whether the column is among the sources of one of its shares.
    is_source: Vec<bool>,
}

impl PivotColumn {
    fn new(col: usize, parts: &[CoprimePart], earlier: &mut [Self]) -> Result<Option<Self>> {
        let (mut diagonal, mut sources) = (Diagonal::ONE, Vec::new());
        for (part, CoprimePart { ring, characters }) in parts.iter().enumerate().rev() {
            let Some((last, character)) = characters.ending_at(col) else { continue };
            diagonal.include(part, ring.modulus(), last);
            let (mut numbers, mut values) = (Vec::new(), Vec::new());
            for (number, column) in (0..).zip(&mut *earlier).filter(|(_, column)| !character.is_zero_at(column.col)) {
                column.is_source[part] = true;
                numbers.push(number);
                values.push(ring.get(character, column.col));
            }
            sources.push(Sources { numbers, values: ring.row(values.len(), values.iter().enumerate())? });
        }
        Ok((!sources.is_empty()).then(|| Self { col, diagonal, sources, is_source: vec![false; parts.len()] }))
    }
}

/// Some rows of the form, in the making.
struct Block<'a, 'c> {
    parts: &'a [CoprimePart<'a, 'c>],
    /// The pivot columns from the first row's on, and how many come before those.
    columns: &'a [PivotColumn],
    skipped: usize,
    rows: Range<usize>,
    representatives: Representatives,
    /// For each part, the columns so far as residues, down to their last nonzero entries. Only sources are filled in.
    residues: Vec<Vec<ResidueRow>>,
}

impl Block<'_, '_> {
    /// The entries above the diagonal in the next column, modulo a share. Zeros at the end are left out.
    fn modulo_share(&self, col: usize, share: &Share, sources: &Sources) -> Result<Vec<Int>> {
        let (CoprimePart { ring, characters }, residues) = (&self.parts[share.part], &self.residues[share.part]);
        let (_, character) = characters.ending_at(col).expect("the part has a share");
        let first = sources.numbers.partition_point(|&number| (number as usize) < self.skipped);
        let in_block = sources.numbers[first..].iter().map(|&number| number as usize - self.skipped);
        // The character's value on each row so far.
        let mut sums = character.part(self.rows.start..self.rows.end.min(col));
        for col in in_block.clone().map(|k| self.columns[k].col).take_while(|&col| col < self.rows.end) {
            ring.set(&mut sums, col - self.rows.start, &Int::ZERO);
        }
        for (source, k) in (first..).zip(in_block).filter(|&(_, k)| residues[k].len() > 0) {
            ring.add_multiple(&mut sums, &ring.get(&sources.values, source), &residues[k])?;
        }
        sums.trim();
        let mut entries = ring.values(sums)?;
        entries.iter_mut().for_each(|entry| share.cancel(entry));
        while entries.pop_if(|entry| entry.is_zero()).is_some() {}
        Ok(entries)
    }

    /// The next column, down to its last nonzero entry.
    fn column(&mut self, column: &PivotColumn) -> Result<Vec<Int>> {
        let Diagonal { value: diagonal, shares } = &column.diagonal;
        let mut entries = self.modulo_share(column.col, &shares[0], &column.sources[0])?;
        for (share, sources) in shares.iter().zip(&column.sources).skip(1) {
            let known = std::mem::replace(&mut entries, self.modulo_share(column.col, share, sources)?);
            entries.resize(entries.len().max(known.len()), Int::ZERO);
            let known = known.into_iter().chain(repeat(Int::ZERO));
            entries.iter_mut().zip(known).for_each(|(entry, known)| share.join(entry, known));
        }
        if self.representatives == Representatives::Nearest {
            entries.iter_mut().for_each(|entry| *entry = entry.rem_nearest(diagonal));
        }
        if column.col < self.rows.end {
            entries.resize(column.col - self.rows.start, Int::ZERO);
            entries.push(diagonal.clone());
        }
        for ((part, residues), &is_source) in self.parts.iter().zip(&mut self.residues).zip(&column.is_source) {
            let kept = if is_source { &entries[..] } else { &[] };
            residues.push(part.ring.row(kept.len(), kept.iter().enumerate())?);
        }
        Ok(entries)
    }

    fn into_entries(mut self, control: &Control) -> Result<Vec<Entry>> {
        let mut columns = Vec::new();
        for (turn, column) in self.columns.iter().enumerate() {
            control.tick(turn)?;
            columns.extend(Some((column.col, self.column(column)?)).filter(|(_, values)| !values.is_empty()));
        }
        let count = columns.iter().flat_map(|(_, values)| values).filter(|value| !value.is_zero()).count();
        let mut entries = control.with_capacity(self.rows.len() + count)?;
        for (place, row) in self.rows.enumerate() {
            let first = columns.partition_point(|(col, _)| *col < row);
            let entry = |col: usize, value| Entry { row: row as u32, col: col as u32, value };
            if columns.get(first).is_none_or(|(col, _)| *col > row) {
                entries.push(entry(row, Int::ONE));
            }
            for (col, values) in &mut columns[first..] {
                if let Some(value) = values.get_mut(place).filter(|value| !value.is_zero()) {
                    entries.push(entry(*col, std::mem::take(value)));
                }
            }
        }
        Ok(entries)
    }
}

/// The `moduli` are descending.
pub(super) fn basis(
    characters: Characters,
    moduli: Vec<Int>,
    representatives: Representatives,
    control: &Control,
) -> Result<Matrix> {
    let (values, size) = (characters.values, characters.values.cols());
    let rings: Vec<Residues> = moduli.into_iter().map(|modulus| Residues::new(modulus, size, control)).collect();
    let product_work: usize = rings.iter().map(Residues::product_work).sum();
    // A part that has nearly all the work shares it out by itself.
    let is_even = rings.first().is_some_and(|longest| longest.product_work() <= tuning::PARALLEL_PART_WORK);
    let work = if is_even { values.nonzeros().len().saturating_mul(16 + product_work) } else { 0 };
    let parts = control.map(work, rings.len(), |k| CoprimePart::new(&rings[k], characters))?;

    let mut columns = Vec::new();
    for col in 0..size {
        control.tick(col)?;
        let column = PivotColumn::new(col, &parts, &mut columns)?;
        columns.extend(column);
    }
    let height = size.div_ceil(4).clamp(1, tuning::HERMITE_BLOCK_ROWS);
    let work = (size * columns.len()).saturating_mul(product_work / 4 + columns.len());
    let blocks = control.map(work, size.div_ceil(height), |number| {
        let rows = number * height..size.min((number + 1) * height);
        let skipped = columns.partition_point(|column| column.col < rows.start);
        let residues = vec![Vec::new(); parts.len()];
        Block { parts: &parts, columns: &columns[skipped..], skipped, rows, representatives, residues }
            .into_entries(control)
    })?;
    Matrix::from_runs(size, size, blocks, control)
}
