//! The triangular basis of the integer vectors on which k characters vanish.
//!
//! 1. The caller splits the common order into coprime parts, each of which gets the cheapest arithmetic that it allows.
//! 2. For each part, the Howell form of the characters has at most one that ends at each column, with a
//!    value 1/h there. The diagonal entry of the column is the product of these h.
//! 3. From left to right, each such character gives the entries above the diagonal, modulo its h. The rows
//!    do not depend on one another, so they are taken in blocks, side by side.
//!
//! With t diagonal entries above 1 that is O(n t (k + t)) products of residues; for most lattices, O(n).
//! `congruences` does the same job for sparse characters.

use std::iter::repeat;
use std::ops::Range;

use super::howell_basis::HowellBasis;
use super::residue_rows::{ResidueRow, Residues, residue};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix};
use crate::tuning;

/// Where the entries above a diagonal entry d lie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Representatives {
    /// In `0..d`, as in a Hermite form.
    Nonnegative,
    /// As near to zero as they can be.
    Nearest,
}

/// The characters at the primes of one part.
struct CoprimePart<'a, 'c> {
    ring: &'a Residues<'a, 'c>,
    characters: HowellBasis<'a, 'c>,
}

impl<'a, 'c> CoprimePart<'a, 'c> {
    fn new(ring: &'a Residues<'a, 'c>, values: &Matrix, orders: &[Int]) -> Result<Self> {
        let size = values.cols();
        let mut characters = HowellBasis::new(ring, 0, size)?;
        let orders = orders.iter().map(|order| order.gcd(ring.modulus())).enumerate().rev();
        characters.extend(orders.filter(|(_, order)| !order.is_unit()).map(|(row, order)| {
            let entries = values.entries_in(row..row + 1).iter();
            let row = ring.row(size, entries.map(|entry| (entry.col as usize, &entry.value)))?;
            ring.scaled(row, &ring.modulus().div_trunc(&order))
        }))?;
        // Step 3 has the less to do, the more zeros the characters have at one another's pivots.
        if ring.small_modulus().is_some() {
            characters = characters.into_canonical()?;
        }
        Ok(Self { ring, characters })
    }
}

/// One part's share of a diagonal entry.
struct Share {
    part: usize,
    /// The share h.
    order: Int,
    /// The product of the shares before this one, and the inverse of h modulo that.
    before: Int,
    inverse: Int,
    /// The earlier pivot columns at which the character is not zero, by their numbers.
    sources: Vec<u32>,
}

/// A column whose diagonal entry is above 1. Every other column is a unit vector.
struct PivotColumn {
    col: usize,
    diagonal: Int,
    /// From the shortest part up, so that most steps of the Chinese remainders are in words.
    shares: Vec<Share>,
    /// For each part, whether the column is among the sources of one of its shares.
    is_source: Vec<bool>,
}

impl PivotColumn {
    fn new(col: usize, parts: &[CoprimePart], earlier: &mut [Self]) -> Option<Self> {
        let (mut diagonal, mut shares) = (Int::ONE, Vec::new());
        for (part, CoprimePart { ring, characters }) in parts.iter().enumerate().rev() {
            let Some((last, character)) = characters.ending_at(col) else { continue };
            let order = ring.modulus().div_trunc(last);
            let inverse = order.rem_euclid(&diagonal).extended_gcd(&diagonal).1;
            let mut sources = Vec::new();
            for (number, column) in (0..).zip(&mut *earlier).filter(|(_, column)| !character.is_zero_at(column.col)) {
                column.is_source[part] = true;
                sources.push(number);
            }
            let product = &diagonal * &order;
            shares.push(Share { part, order, before: std::mem::replace(&mut diagonal, product), inverse, sources });
        }
        (!shares.is_empty()).then(|| Self { col, diagonal, shares, is_source: vec![false; parts.len()] })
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
    fn modulo_share(&self, col: usize, Share { part, order, sources, .. }: &Share) -> Result<Vec<Int>> {
        let CoprimePart { ring, characters } = &self.parts[*part];
        let (last, character) = characters.ending_at(col).expect("the part has a share");
        let sources = &sources[sources.partition_point(|&number| (number as usize) < self.skipped)..];
        let sources = sources.iter().map(|&number| number as usize - self.skipped).map(|k| (k, self.columns[k].col));
        // The character's value on each row so far.
        let mut sums = character.part(self.rows.start..self.rows.end.min(col));
        for (_, col) in sources.clone().take_while(|(_, col)| *col < self.rows.end) {
            ring.set(&mut sums, col - self.rows.start, &Int::ZERO);
        }
        for (k, col) in sources.filter(|&(k, _)| self.residues[*part][k].len() > 0) {
            ring.add_multiple(&mut sums, &ring.get(character, col), &self.residues[*part][k])?;
        }
        sums.trim();
        let mut entries = ring.values(sums)?;
        for entry in entries.iter_mut().filter(|entry| !entry.is_zero()) {
            if !last.is_unit() {
                *entry = entry.div_exact(last);
            }
            entry.negate();
            entry.add_mul(order, &Int::ONE);
        }
        while entries.pop_if(|entry| entry.is_zero()).is_some() {}
        Ok(entries)
    }

    /// The next column, down to its last nonzero entry.
    fn column(&mut self, column: &PivotColumn) -> Result<Vec<Int>> {
        let mut entries = self.modulo_share(column.col, &column.shares[0])?;
        for share @ Share { order, before, inverse, .. } in &column.shares[1..] {
            let known = std::mem::replace(&mut entries, self.modulo_share(column.col, share)?);
            entries.resize(entries.len().max(known.len()), Int::ZERO);
            for (entry, known) in entries.iter_mut().zip(known.into_iter().chain(repeat(Int::ZERO))) {
                let step = residue(&((known - residue(entry, before)) * inverse), before);
                entry.add_mul(&step, order);
            }
        }
        if self.representatives == Representatives::Nearest {
            entries.iter_mut().for_each(|entry| *entry = entry.rem_nearest(&column.diagonal));
        }
        if column.col < self.rows.end {
            entries.resize(column.col - self.rows.start, Int::ZERO);
            entries.push(column.diagonal.clone());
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

/// Row i of `values`, over `orders[i]`, is a character. The `moduli` are coprime and above 1, and every order divides
/// their product. The basis is upper triangular.
pub(crate) fn annihilator(
    values: &Matrix,
    orders: &[Int],
    mut moduli: Vec<Int>,
    representatives: Representatives,
    control: &Control,
) -> Result<Matrix> {
    let size = values.cols();
    moduli.sort_by(|a, b| b.cmp(a));
    let rings: Vec<Residues> = moduli.into_iter().map(|modulus| Residues::new(modulus, size, control)).collect();
    let product_work: usize = rings.iter().map(Residues::product_work).sum();
    // A part that has nearly all the work shares it out by itself.
    let is_even = rings.first().is_some_and(|longest| longest.product_work() <= tuning::PARALLEL_PART_WORK);
    let work = if is_even { values.nonzeros().len().saturating_mul(16 + product_work) } else { 0 };
    let parts = control.map(work, rings.len(), |k| CoprimePart::new(&rings[k], values, orders))?;

    let mut columns = Vec::new();
    for col in 0..size {
        control.tick(col)?;
        let column = PivotColumn::new(col, &parts, &mut columns);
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

/// The same vectors modulo N, as the nonzero rows of their Howell form. Every order divides N.
pub(crate) fn howell_annihilator(values: &Matrix, orders: &[Int], modulus: &Int, control: &Control) -> Result<Matrix> {
    control.phase("howell", 0);
    let moduli = Vec::from_iter((!modulus.is_unit()).then(|| modulus.clone()));
    let mut entries = annihilator(values, orders, moduli, Representatives::Nonnegative, control)?.into_nonzeros();
    // A row with N on the diagonal has no other entry.
    entries.retain(|entry| entry.value != *modulus);
    let mut count = 0;
    for row in entries.chunk_by_mut(|a, b| a.row == b.row) {
        control.tick(count as usize)?;
        row.iter_mut().for_each(|entry| entry.row = count);
        count += 1;
    }
    Ok(Matrix::from_sorted(count as usize, values.cols(), entries))
}
