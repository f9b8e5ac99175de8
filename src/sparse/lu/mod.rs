//! The LU factors of a sparse matrix modulo a prime. They give a determinant's sign, and `lifting` solves through them.
//!
//! Pivots are taken in the order of least fill (Markowitz). Once a step would cost more than one of dense
//! elimination, the rest is factored densely, as the *tail*.

mod lifting;

use super::working::{PivotChoice, Working};
use crate::control::{Control, Meter};
use crate::error::Result;
use crate::matrix::{Matrix, PackedLines, WithoutZeroLines, is_odd_permutation};
use crate::modular::{Modulus, Ring};
use crate::solve::BlockLu;
use crate::tuning;
pub(crate) use lifting::SparseSystem;

/// The factors of a square block that is invertible modulo the prime.
pub(crate) struct SparseLu {
    prime: Modulus,
    /// The block's rows and columns: those of the sparse pivots in their order, and then the tail's. Rows are counted
    /// among the nonzero ones.
    rows: Vec<usize>,
    cols: Vec<usize>,
    /// For each sparse pivot: its inverse, the multiples of its row that other rows lost, and that row's other entries
    /// over the pivot.
    inverses: Vec<i32>,
    multiples: PackedLines,
    upper: PackedLines,
    tail: BlockLu,
}

fn cheapest_in(working: &Working<f64>, row: u32) -> Option<PivotChoice> {
    let (_, col) = working.row(row).map(|&(col, _)| (working.column_count(col), col)).min()?;
    Some(working.markowitz_choice(row, col))
}

impl SparseLu {
    /// The block is a largest one, except once in about p times.
    pub fn new(matrix: &Matrix, prime: Modulus, control: &Control) -> Result<Self> {
        let mut working = Working::new(matrix, |value| prime.residue(value), control)?;
        let mut meter = Meter::new(tuning::MARKOWITZ_CHECKPOINT_WORK);
        let (mut rows, mut cols, mut inverses) = (Vec::new(), Vec::new(), Vec::new());
        let room = || PackedLines::with_capacity(matrix.nonzeros().len(), control);
        let (mut multiples, mut upper) = (room()?, room()?);
        while let Some(pivot) = working.next_pivot(cheapest_in, control)? {
            if tuning::dense_tail_pays(pivot.cost, working.shape(), tuning::DENSE_KERNEL_ADVANTAGE) {
                break;
            }
            let (value, mut terms) = working.take_row(pivot);
            let inverse = prime.invert(value);
            terms.iter_mut().for_each(|term| term.1 = prime.reduce(term.1 * inverse));
            let column = working.take_column(pivot.col);
            for &(row, entry) in &column {
                working.combine(row, &terms, |sum, term| *sum = prime.reduce(*sum - entry * term));
                meter.spend(terms.len() + 1, control)?;
            }
            multiples.push(column.into_iter().map(|(row, entry)| (row, prime.reduce(entry * inverse) as i32)));
            upper.push(terms.into_iter().map(|(col, value)| (col, value as i32)));
            rows.push(pivot.row as usize);
            cols.push(pivot.col as usize);
            inverses.push(inverse as i32);
        }

        let WithoutZeroLines { matrix: rest, rows: rest_rows, cols: rest_cols } = working.rest(control)?;
        drop(working);
        let load = |i: usize, row: &mut [f64]| {
            row.fill(0.0);
            rest.row(i).iter().for_each(|entry| row[entry.col as usize] = entry.value.to_f64());
        };
        let all = [rest.rows(), rest.cols()].map(|count| Vec::from_iter(0..count));
        let tail = BlockLu::new((&all[0], &all[1]), rest.cols(), &load, Ring::field(prime), control)?;
        rows.extend(tail.rows.iter().map(|&i| rest_rows[i] as usize));
        cols.extend(tail.cols.iter().map(|&j| rest_cols[j] as usize));
        Ok(Self { prime, rows, cols, inverses, multiples, upper, tail })
    }

    pub fn size(&self) -> usize {
        self.cols.len()
    }

    /// That of the matrix modulo the prime, if the block is all of it.
    pub fn determinant(self) -> f64 {
        let prime = self.prime;
        let inverse = self.inverses.iter().fold(1.0, |product, &inverse| prime.reduce(product * f64::from(inverse)));
        let product = prime.reduce(prime.invert(inverse) * self.tail.determinant);
        if is_odd_permutation(self.rows) == is_odd_permutation(self.cols) { product } else { -product }
    }
}
