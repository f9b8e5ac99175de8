//! The test for short rows v.
//!
//! The coordinates w are guessed in floating point, and w H is compared with v one digit at a time, with the rows side
//! by side in a vector. Nothing is allocated for an entry, and the cost is a matrix product.

use std::cmp::Reverse;
use std::ops::Range;

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Dense, Matrix};
use crate::modular::{BASE, DigitMatrix, Gemm, Modulus, View, ViewMut, rows};
use crate::simd::{Isa, vectorized};

/// Bounds an entry of v, and a sum of products of coordinates and digits. Together they stay below 2^53.
const LARGEST_TERM: i64 = 1 << 51;

/// How a coordinate follows from earlier ones, where the pivot d is not 1.
struct Coordinate {
    /// The column of its pivot.
    col: usize,
    /// 1 / d.
    reciprocal: f64,
    /// The entries above the pivot, each over d, by row.
    ratios: Vec<(usize, f64)>,
}

/// H for the test in floating point. A block of rows is held transposed. Its first lines are the coordinates; those
/// at a pivot 1 are entries of v as they stand. Then comes a line for each other column, the longest first.
pub(super) struct InFloats {
    rank: usize,
    /// The line of each column.
    lines: Vec<usize>,
    /// By row of H, those that must be computed.
    coordinates: Vec<(usize, Coordinate)>,
    /// For each place, the digits there of the other columns that reach it, with a row for each column.
    digits: Vec<Dense<f64>>,
}

vectorized! {
    fn round_all(numbers: &mut [f64]) {
        numbers.iter_mut().for_each(|x| *x = x.round_ties_even());
    }
}

vectorized! {
    /// Divides lines of whole numbers by `BASE`, and adds the remainders' magnitudes to the `misfits` of their rows.
    fn shift_out(lines: &mut [f64], misfits: &mut [f64]) {
        let base = Modulus::new(BASE as u32);
        for line in lines.chunks_exact_mut(misfits.len()) {
            for (x, misfit) in line.iter_mut().zip(&mut *misfits) {
                let remainder;
                (*x, remainder) = base.divide(*x);
                *misfit += remainder.abs();
            }
        }
    }
}

/// `value / pivot`, roughly, for a value in `0..=pivot`.
fn ratio(value: &Int, pivot: &Int) -> f64 {
    let surplus = pivot.bits().saturating_sub(100) as u32;
    let leading = |number: &Int| rug::Integer::from(&*number.big() >> surplus).to_f64();
    if surplus == 0 { value.to_f64() / pivot.to_f64() } else { leading(value) / leading(pivot) }
}

impl InFloats {
    pub fn new(basis: &Matrix, control: &Control) -> Result<Self> {
        let rank = basis.rows();
        let columns = basis.transposed_within(control)?;
        let mut lines = control.filled(basis.cols(), usize::MAX)?;
        let mut coordinates = Vec::new();
        for (row, lead) in basis.nonzero_rows().map(|row| &row[0]).enumerate() {
            let col = lead.col as usize;
            if lead.value.is_unit() {
                lines[col] = row;
                continue;
            }
            let above = columns.row(col).iter().filter(|entry| (entry.col as usize) < row);
            let ratios = above.map(|entry| (entry.col as usize, ratio(&entry.value, &lead.value))).collect();
            coordinates.push((row, Coordinate { col, reciprocal: ratio(&Int::ONE, &lead.value), ratios }));
        }

        let columns = DigitMatrix::from_matrix(&columns, control)?;
        let mut others: Vec<usize> = (0..basis.cols()).filter(|&col| lines[col] == usize::MAX).collect();
        others.sort_by_key(|&col| Reverse(columns.slices(col).len()));
        (rank..).zip(&others).for_each(|(line, &col)| lines[col] = line);
        let mut digits = Vec::new();
        for place in 0..others.first().map_or(0, |&col| columns.slices(col).len()) {
            let slices: Vec<&[i32]> = others.iter().map_while(|&col| columns.slices(col).nth(place)).collect();
            digits.push(Dense::build(slices.len(), rank, control, |line, row| slices[line][row].into())?);
        }
        Ok(Self { rank, lines, coordinates, digits })
    }

    /// The digits of H that each row is multiplied by.
    pub fn digit_count(&self) -> usize {
        self.digits.iter().map(|digits| digits.data().len()).sum()
    }

    /// The block of these rows, unless an entry is too large.
    fn load(&self, matrix: &Matrix, rows: Range<usize>, control: &Control) -> Result<Option<Dense<f64>>> {
        let mut block = Dense::zeros(self.lines.len() + self.coordinates.len(), rows.len(), control)?;
        for entry in matrix.entries_in(rows.clone()) {
            let Some(word) = entry.value.word().filter(|word| word.abs() <= LARGEST_TERM) else { return Ok(None) };
            block[(self.lines[entry.col as usize], entry.row as usize - rows.start)] = word as f64;
        }
        Ok(Some(block))
    }

    /// Whether each of these rows is outside the lattice; `None` if their entries or coordinates are too large.
    pub fn are_outside(&self, matrix: &Matrix, rows: Range<usize>, control: &Control) -> Result<Option<Vec<bool>>> {
        let (isa, height) = (Isa::best(), rows.len());
        let Some(mut block) = self.load(matrix, rows, control)? else { return Ok(None) };
        for (line, Coordinate { col, reciprocal, ratios }) in &self.coordinates {
            for (source, factor) in ratios.iter().copied().chain([(self.lines[*col], -reciprocal)]) {
                let (target, source) = block.row_pair(*line, source);
                rows::subtract_multiple(isa, target, factor, source);
            }
            round_all(isa, block.row_mut(*line));
        }
        let (coordinates, rest) = block.data_mut().split_at_mut(self.rank * height);
        let largest = (LARGEST_TERM / BASE) as f64 / self.rank as f64;
        if !coordinates.iter().fold(true, |fit, x| fit & (x.abs() <= largest)) {
            return Ok(None);
        }
        let mut misfits = vec![0.0; height];
        for (place, digits) in self.digits.iter().enumerate() {
            let lines = &mut rest[..digits.rows() * height];
            if place > 0 {
                shift_out(isa, lines, &mut misfits);
            }
            let (target, right) = (ViewMut::new(lines, height, 0..height), View::new(coordinates, height, 0..height));
            Gemm::subtract().run(target, View::of(digits), right, control)?;
        }
        for line in rest.chunks_exact(height) {
            misfits.iter_mut().zip(line).for_each(|(misfit, x)| *misfit += x.abs());
        }
        Ok(Some(misfits.into_iter().map(|misfit| misfit != 0.0).collect()))
    }
}
