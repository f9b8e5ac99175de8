//! Sparse factorisations of a symmetric matrix, in a fill-reducing order and with a dense tail.
//!
//! One elimination serves twice. Modulo a prime it gives the determinant, and solves for lifting. In floating
//! point it is Cholesky's, and bounds the determinant of a positive definite matrix to within a few bits.
//! The pivots are on the diagonal. See docs/proofs/sparse.md, "Positive definite matrices".

mod order;
mod recognise;
mod solve;
#[cfg(test)]
mod tests;

use super::small_sparse::SmallSparse;
use crate::bounds::log_cholesky_determinant;
use crate::control::{Control, Meter};
use crate::error::Result;
use crate::matrix::{Dense, Entry, Matrix, PackedLines};
use crate::modular::DEPTH;
use crate::tuning;
pub(crate) use recognise::Symmetric;
pub(crate) use solve::Factors;

/// The most entries in a line of the factor, so that lifting's sums fit in words.
const LONGEST_LINE: usize = 1 << 17;

/// A symmetric matrix in its order of elimination, and the pattern of its upper triangular factor U.
pub(crate) struct Ordered {
    /// The original index of each row and column.
    pub order: Vec<u32>,
    rows: PackedLines,
    /// A, with its columns in that order, if the matrix is A^t A.
    root: Option<SmallSparse>,
    /// For each sparse pivot, its range in `later`, which has U's columns right of the diagonal, ascending.
    starts: Vec<usize>,
    later: Vec<u32>,
    /// For each column of U, the sparse pivots with an entry there, and that entry's place in their rows.
    earlier: Vec<Vec<(u32, u32)>>,
}

/// What the sparse pivots make of the matrix.
struct Partial {
    pivots: Vec<f64>,
    inverses: Vec<f64>,
    /// U's entries, as in `Ordered::later`.
    values: Vec<f64>,
    /// The upper triangle of the Schur complement.
    tail: Dense<f64>,
}

/// Rows of short entries, with column j moved to `places[j]`.
fn packed<'a>(rows: impl Iterator<Item = &'a [Entry]>, places: &[u32]) -> PackedLines {
    let mut lines = PackedLines { starts: vec![0], terms: Vec::new() };
    for row in rows {
        lines.push(row.iter().map(|entry| (places[entry.col as usize], entry.value.to_f64() as i32)));
    }
    lines
}

impl Ordered {
    /// `None` if the sparse pivots would take more than `most_work` multiplications.
    pub fn new(symmetric: &Symmetric, most_work: f64, control: &Control) -> Result<Option<Self>> {
        control.phase("ordering", 0);
        let matrix: &Matrix = &symmetric.matrix;
        let Some(order::EliminationGraph { order, cliques }) = order::minimum_degree(matrix, most_work, control)?
        else {
            return Ok(None);
        };
        let mut places = vec![0; order.len()];
        (0..).zip(&order).for_each(|(place, &index)| places[index as usize] = place);
        control.reserve(16 * (cliques.iter().map(Vec::len).sum::<usize>() + matrix.nonzeros().len()))?;
        let (mut starts, mut later) = (vec![0], Vec::new());
        let mut earlier = vec![Vec::new(); order.len()];
        for (pivot, mut clique) in (0..).zip(cliques) {
            control.tick(pivot as usize)?;
            clique.iter_mut().for_each(|index| *index = places[*index as usize]);
            clique.sort_unstable();
            (0..).zip(&clique).for_each(|(at, &col)| earlier[col as usize].push((pivot, at)));
            later.extend(clique);
            starts.push(later.len());
        }
        let original: Vec<_> = matrix.nonzero_rows().collect();
        let rows = packed(order.iter().map(|&index| original[index as usize]), &places);
        let both_ways = |root: &Matrix| {
            let rows = packed(root.nonzero_rows(), &places);
            Ok(SmallSparse { cols: rows.transposed(order.len(), |j| j as usize, |i| i as u32, control)?, rows })
        };
        let root = symmetric.root.map(both_ways).transpose()?;
        let fits = earlier.iter().all(|line| line.len() < LONGEST_LINE)
            && order.len() < tuning::DENSE_TAIL_SHARE * LONGEST_LINE;
        Ok(fits.then_some(Self { order, rows, root, starts, later, earlier }))
    }

    fn sparse_pivots(&self) -> usize {
        self.starts.len() - 1
    }

    /// The size of the dense tail.
    pub fn tail(&self) -> usize {
        self.order.len() - self.sparse_pivots()
    }

    /// Adds row j of the matrix, less the multiples of earlier rows of U, to `sums`, which starts at column j.
    /// `settle` is called on `sums` before each `DEPTH` of them, and at the end.
    fn subtract_earlier(
        &self,
        j: usize,
        (partial, arithmetic): (&Partial, &impl Arithmetic),
        sums: &mut [f64],
        settle: impl Fn(&mut [f64]),
    ) -> usize {
        for &(col, value) in self.rows.line(j).iter().filter(|term| term.0 as usize >= j) {
            sums[col as usize - j] = f64::from(value);
        }
        sums[0] *= arithmetic.diagonal_scale();
        let mut work = 1;
        for pivots in self.earlier[j].chunks(DEPTH) {
            settle(sums);
            for &(k, at) in pivots {
                let places = self.starts[k as usize] + at as usize..self.starts[k as usize + 1];
                let factor = arithmetic.reduce(partial.values[places.start] * partial.inverses[k as usize]);
                work += places.len();
                for (&col, value) in self.later[places.clone()].iter().zip(&partial.values[places]) {
                    sums[col as usize - j] -= factor * value;
                }
            }
        }
        settle(sums);
        work
    }

    /// Takes the sparse pivots. `None` if the arithmetic refuses one.
    fn eliminate(&self, arithmetic: &impl Arithmetic, control: &Control) -> Result<Option<Partial>> {
        let mut partial = Partial {
            pivots: Vec::new(),
            inverses: Vec::new(),
            values: control.with_capacity(self.later.len())?,
            tail: Dense::default(),
        };
        let mut sums = vec![0.0; self.order.len()];
        let mut meter = Meter::new(tuning::MARKOWITZ_CHECKPOINT_WORK);
        for j in 0..self.sparse_pivots() {
            let later = &self.later[self.starts[j]..self.starts[j + 1]];
            let settle = |sums: &mut [f64]| {
                let places = later.iter().map(|&col| col as usize - j).chain([0]);
                places.for_each(|at| sums[at] = arithmetic.reduce(sums[at]));
            };
            meter.spend(self.subtract_earlier(j, (&partial, arithmetic), &mut sums[j..], settle), control)?;
            let Some(inverse) = arithmetic.invert(sums[j]) else { return Ok(None) };
            partial.pivots.push(sums[j]);
            partial.inverses.push(inverse);
            partial.values.extend(later.iter().map(|&col| std::mem::take(&mut sums[col as usize])));
        }
        let size = self.tail();
        let mut tail = Dense::sums(size, size, control)?;
        control.for_each(size * size, tail.data_mut().chunks_mut(size.max(1)).enumerate(), |(i, row)| {
            let settle = |sums: &mut [f64]| sums.iter_mut().for_each(|sum| *sum = arithmetic.reduce(*sum));
            self.subtract_earlier(self.sparse_pivots() + i, (&partial, arithmetic), &mut row[i..], settle);
            Ok(())
        })?;
        Ok(Some(Partial { tail, ..partial }))
    }

    /// log2 det R^t R for the computed Cholesky factor R of the matrix with its diagonal times `scale`.
    fn log_cholesky(&self, scale: f64, control: &Control) -> Result<Option<f64>> {
        let Some(Partial { pivots, mut tail, .. }) = self.eliminate(&Floating { scale }, control)? else {
            return Ok(None);
        };
        let sparse: f64 = pivots.iter().map(|pivot| pivot.log2()).sum();
        Ok(log_cholesky_determinant(&mut tail, control)?.map(|dense| sparse + 2.0 * dense))
    }

    /// A proved upper bound on log2 of the determinant, if the matrix is seen to be positive semidefinite.
    pub fn log_determinant_bound(&self, control: &Control) -> Result<Option<f64>> {
        /// Covers the rounding of the sum of the logarithms.
        const MARGIN: f64 = 0.01;
        control.phase("bound", 0);
        // No term is rounded more than 2n + 128 times. So with the diagonal scaled to 1, all errors together
        // have a 2-norm below this shift.
        let size = self.order.len() as f64;
        let shift = size * (2.0 * size + 128.0) * f64::EPSILON;
        let is_dominant = |(row, line): (usize, &[(u32, i32)])| {
            let signed = |&(col, value): &(u32, i32)| if col as usize == row { value } else { -value.abs() };
            line.iter().map(signed).map(i64::from).sum::<i64>() >= 0
        };
        let is_semidefinite = self.root.is_some() || self.rows.iter().enumerate().all(is_dominant);
        if !is_semidefinite && self.log_cholesky(1.0 - shift, control)?.is_none() {
            return Ok(None);
        }
        Ok(self.log_cholesky(1.0 + shift, control)?.map(|log| log + MARGIN))
    }
}

/// The numbers that an elimination works in.
trait Arithmetic: Sync {
    fn reduce(&self, number: f64) -> f64;
    fn invert(&self, pivot: f64) -> Option<f64>;
    fn diagonal_scale(&self) -> f64;
}

struct Floating {
    scale: f64,
}

impl Arithmetic for Floating {
    fn reduce(&self, number: f64) -> f64 {
        number
    }
    fn invert(&self, pivot: f64) -> Option<f64> {
        (pivot > 0.0 && pivot.is_normal()).then(|| pivot.recip())
    }
    fn diagonal_scale(&self) -> f64 {
        self.scale
    }
}
