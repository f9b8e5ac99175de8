//! The basis for sparse characters, a row at a time, at a cost that follows the nonzeros.
//!
//! Each entry of a row changes the values of the characters that are not zero in its column. Only where one of those
//! ends can the row have another entry.

use super::diagonal::Diagonal;
use super::{Characters, Representatives};
use crate::control::{Control, Meter, Pool};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Line, Matrix, OrderedSum};
use crate::modular::Congruences;
use crate::modular::residue_rows::residue;
use crate::tuning;

/// The Howell forms of all parts, by column. Their characters are numbered by the columns where they end.
struct Columns<'a> {
    moduli: &'a [Int],
    representatives: Representatives,
    diagonals: Vec<Diagonal>,
    /// The number of the character of each column's first share.
    firsts: Vec<u32>,
    /// For each character, the column where it ends.
    ends: Vec<u32>,
    /// For each column, the characters that end later, with their nonzero values there.
    values: Vec<Line>,
}

/// A row in the making. It is all zero between two rows.
struct Row {
    /// Each character's value on the entries so far.
    sums: OrderedSum,
    meter: Meter,
}

impl<'a> Columns<'a> {
    /// `None` if a Howell form would take more than `budget` products.
    fn new(
        characters: Characters,
        moduli: &'a [Int],
        representatives: Representatives,
        budget: usize,
        control: &Control,
    ) -> Result<Option<Self>> {
        let size = characters.values.cols();
        // `Congruences` pivots on a row's first entry.
        let mirrored = |col: u32| size as u32 - 1 - col;
        let howell_form = |part: usize| {
            let line = |(row, scale): (&[Entry], Int)| {
                row.iter().rev().map(|entry| (mirrored(entry.col), &entry.value * &scale)).collect()
            };
            Congruences::within(characters.in_part(&moduli[part]).map(line), size, &moduli[part], budget, control)
        };
        let forms = control.map(64 * characters.values.nonzeros().len(), moduli.len(), howell_form)?;
        let Some(forms) = forms.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        let mut all: Vec<(usize, Line)> = Vec::new();
        for (part, form) in forms.into_iter().enumerate().rev() {
            all.extend(form.into_rows().into_iter().map(|line| (part, line)));
        }
        all.sort_by_key(|(_, line)| mirrored(line[0].0));

        let (mut diagonals, mut values) = (control.with_capacity(size)?, control.filled(size, Line::new())?);
        diagonals.resize_with(size, || Diagonal::ONE);
        let ends = Vec::from_iter(all.iter().map(|(_, line)| mirrored(line[0].0)));
        let firsts = (0..size as u32).map(|col| ends.partition_point(|&end| end < col) as u32).collect();
        for (number, (part, line)) in (0..).zip(all) {
            control.checkpoint()?;
            diagonals[mirrored(line[0].0) as usize].include(part, &moduli[part], &line[0].1);
            line.into_iter().skip(1).for_each(|(col, value)| values[mirrored(col) as usize].push((number, value)));
        }
        Ok(Some(Self { moduli, representatives, diagonals, firsts, ends, values }))
    }

    /// Takes out the sums of the characters that end in a column, and gives the entry that cancels them.
    fn entry_in(&self, col: usize, row: &mut Row) -> Int {
        let Diagonal { value: diagonal, shares } = &self.diagonals[col];
        let mut entry = Int::ZERO;
        for (share, character) in shares.iter().zip(self.firsts[col]..) {
            let known = std::mem::replace(&mut entry, residue(&row.sums.take(character), &self.moduli[share.part]));
            share.cancel(&mut entry);
            share.join(&mut entry, known);
        }
        if self.representatives == Representatives::Nearest { entry.rem_nearest(diagonal) } else { entry }
    }

    /// Appends a row's entries, and returns the products that they took.
    fn write_row(&self, number: usize, row: &mut Row, entries: &mut Vec<Entry>, control: &Control) -> Result<usize> {
        let (mut col, mut value, mut work) = (number, self.diagonals[number].value.clone(), 0);
        loop {
            if !value.is_zero() {
                for (character, factor) in &self.values[col] {
                    row.sums.entry(*character).add_mul(factor, &value);
                }
                work += self.values[col].len();
                row.meter.spend((1 + self.values[col].len()) * value.words(), control)?;
                entries.push(Entry { row: number as u32, col: col as u32, value });
            }
            let Some(next) = row.sums.first() else { return Ok(work) };
            col = self.ends[next as usize] as usize;
            value = self.entry_in(col, row);
            work += tuning::SPARSE_ANNIHILATOR_ENTRY_WORK;
        }
    }
}

/// `None` if the Howell forms or the basis fill in, so that they would take more than the `budget`.
pub(super) fn basis(
    characters: Characters,
    moduli: &[Int],
    representatives: Representatives,
    budget: tuning::AnnihilatorBudget,
    control: &Control,
) -> Result<Option<Matrix>> {
    let Some(columns) = Columns::new(characters, moduli, representatives, budget.howell, control)? else {
        return Ok(None);
    };
    let (size, spaces) = (characters.values.cols(), Pool::new());
    let zero_row = || {
        let sums = OrderedSum::new(columns.ends.len(), control)?;
        Ok(Row { sums, meter: Meter::new(tuning::LINEAR_CHECKPOINT_WORK) })
    };
    let write_rows = |rows: &mut dyn Iterator<Item = usize>, entries: &mut Vec<Entry>| {
        spaces.with(zero_row, |row| {
            rows.map(|number| columns.write_row(number, row, entries, control)).sum::<Result<usize>>()
        })
    };
    let stride = size.div_ceil(tuning::SPARSE_ANNIHILATOR_SAMPLE);
    let work = stride * write_rows(&mut (stride / 2..size).step_by(stride), &mut Vec::new())?;
    if work > budget.rows {
        return Ok(None);
    }
    let height = tuning::HERMITE_BLOCK_ROWS;
    let blocks = control.map(8 * work, size.div_ceil(height), |block| {
        let mut entries = Vec::new();
        write_rows(&mut (block * height..size.min((block + 1) * height)), &mut entries)?;
        control.reserve(entries.len() * size_of::<Entry>())?;
        Ok(entries)
    })?;
    control.statistics().add("sparse_annihilators", 1);
    Matrix::from_runs(size, size, blocks, control).map(Some)
}
