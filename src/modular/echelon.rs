//! Recursive Gauss-Jordan elimination modulo a prime power, with unit pivots.
//!
//! The upper half of the rows is reduced and cleared from the lower half, which is then reduced and cleared
//! from the upper. Clearing is a matrix product, so all but the last few rows of each recursion run at the
//! speed of `Gemm`. Rank r in an m x n matrix takes at most m n r multiply-adds.

use std::ops::Range;

use super::gemm::{DEPTH, Gemm, View, ViewMut};
use super::modulus::{MAX_MODULUS, MAX_NARROW_MODULUS, Modulus};
use super::rows;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Dense;
use crate::simd::Isa;
use crate::tuning;

// The base of the recursion adds up one unreduced product for each of its rows.
const _: () = assert!(tuning::ECHELON_BASE_ROWS <= DEPTH);

/// The ring of integers modulo a power of a prime.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ring {
    pub prime: Modulus,
    pub modulus: Modulus,
}

impl Ring {
    pub fn field(prime: Modulus) -> Self {
        Self { prime, modulus: prime }
    }

    fn up_to(prime: u32, limit: u32) -> Self {
        Self { prime: Modulus::new(prime), modulus: Modulus::new(prime.pow(limit.ilog(prime))) }
    }

    /// Modulo the highest power of `prime` up to `MAX_MODULUS`.
    pub fn deepest(prime: u32) -> Self {
        Self::up_to(prime, MAX_MODULUS)
    }

    /// Modulo the highest power that has the quicker products of `MAX_NARROW_MODULUS`, if that is at least the square.
    pub fn narrow(prime: u32) -> Option<Self> {
        (prime <= MAX_NARROW_MODULUS.isqrt()).then(|| Self::up_to(prime, MAX_NARROW_MODULUS))
    }
}

/// What the pivot rows hold in the end, with the matrix permuted to [B C; E F] for the pivot block B.
/// The other rows always hold F - E B^-1 C, which has no unit, in the place of F.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Whatever is left: only the rank and the determinant count.
    Rank,
    /// B^-1 C in the place of C.
    Reduced,
    /// That, and B^-1 in the place of B.
    Inverse,
}

pub(crate) struct Echelon {
    pub matrix: Dense<f64>,
    /// The original index of each row and column; the first `rank` of each make B.
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
    pub rank: usize,
    /// The product of the pivots, which is the determinant of B.
    pivot_product: f64,
    /// Whether rows and columns have been swapped an odd number of times in all.
    odd: bool,
    ring: Ring,
    invert: bool,
    /// The column that was swapped into the place of each pivot.
    swaps: Vec<usize>,
}

impl Echelon {
    /// Earlier rows and columns are preferred as pivots.
    pub fn new(matrix: Dense<f64>, ring: Ring, goal: Goal, control: &Control) -> Result<Self> {
        let (rows, cols) = (matrix.rows(), matrix.cols());
        let mut echelon = Self {
            matrix,
            rows: (0..rows).collect(),
            cols: (0..cols).collect(),
            rank: 0,
            pivot_product: 1.0,
            odd: false,
            ring,
            invert: goal == Goal::Inverse,
            swaps: Vec::new(),
        };
        echelon.eliminate(0..rows, goal != Goal::Rank, &mut Vec::new(), control)?;
        Ok(echelon)
    }

    /// The determinant of B.
    pub fn pivot_minor(&self) -> f64 {
        self.pivot_product
    }

    /// The determinant of the matrix as it was given, for a square one over a field.
    pub fn determinant(&self) -> f64 {
        match (self.rank < self.rows.len(), self.odd) {
            (true, _) => 0.0,
            (false, true) => -self.pivot_product,
            (false, false) => self.pivot_product,
        }
    }

    /// Finds pivots in rows that are clear of all earlier pivots, and moves them to the front of the
    /// range. Column swaps reach these rows alone.
    fn eliminate(
        &mut self,
        range: Range<usize>,
        reduced: bool,
        scratch: &mut Vec<f64>,
        control: &Control,
    ) -> Result<()> {
        if self.rank == self.cols.len() {
            return Ok(());
        }
        if range.len() <= tuning::ECHELON_BASE_ROWS {
            self.eliminate_directly(range);
            return control.checkpoint();
        }
        let middle = range.start + (range.len() / 2).next_multiple_of(8).min(range.len() - 1);
        let first = self.rank;
        self.eliminate(range.start..middle, true, scratch, control)?;
        let second = self.rank;
        self.clear(middle..range.end, range.start, first..second, scratch, control)?;
        let after_pivots = range.start + second - first;
        // A row without a unit is zero over a field; otherwise it needs the later pivot rows, reduced.
        let waiting = after_pivots < middle && self.ring.modulus.get() != self.ring.prime.get();
        self.eliminate(middle..range.end, reduced || waiting, scratch, control)?;
        if reduced || waiting {
            let stale = if reduced { range.start } else { after_pivots };
            self.clear(stale..middle, middle, second..self.rank, scratch, control)?;
        }
        (0..self.rank - second).for_each(|k| self.swap_rows(after_pivots + k, middle + k));
        Ok(())
    }

    fn swap_rows(&mut self, a: usize, b: usize) {
        self.matrix.swap_rows(a, b);
        self.rows.swap(a, b);
        self.odd ^= a != b;
    }

    /// Clears the columns `pivots` from `targets`, by the reduced pivot rows that start at `source`.
    fn clear(
        &mut self,
        targets: Range<usize>,
        source: usize,
        pivots: Range<usize>,
        factors: &mut Vec<f64>,
        control: &Control,
    ) -> Result<()> {
        if pivots.is_empty() || targets.is_empty() {
            return Ok(());
        }
        let swaps: Vec<_> = pivots.clone().map(|col| (col, self.swaps[col])).filter(|(a, b)| a != b).collect();
        let width = self.cols.len();
        let count = pivots.len();
        let cols = if self.invert { 0 } else { pivots.end }..width;
        let places = [targets.start * width..targets.end * width, source * width..(source + count) * width];
        let [targets, sources] = self.matrix.data_mut().get_disjoint_mut(places).expect("pivot rows are not targets");
        for block in targets.chunks_mut(tuning::ECHELON_UPDATE_ROWS * width) {
            let length = block.len() / width * count;
            if factors.len() < length {
                *factors = control.filled(length, 0.0)?;
            }
            let factors = &mut factors[..length];
            let tasks = block.chunks_mut(16 * width).zip(factors.chunks_mut(16 * count));
            control.for_each(length, tasks, |(rows, factors)| {
                for (row, factors) in rows.chunks_exact_mut(width).zip(factors.chunks_exact_mut(count)) {
                    swaps.iter().for_each(|&(a, b)| row.swap(a, b));
                    factors.copy_from_slice(&row[pivots.clone()]);
                    row[pivots.clone()].fill(0.0);
                }
                Ok(())
            })?;
            let (a, b) = (View::new(factors, count, 0..count), View::new(sources, width, cols.clone()));
            Gemm::subtract().modulo(self.ring.modulus).run(ViewMut::new(block, width, cols.clone()), a, b, control)?;
        }
        Ok(())
    }

    /// The base of the recursion. Entries are reduced only when used, since these few products add up exactly.
    fn eliminate_directly(&mut self, range: Range<usize>) {
        let isa = Isa::best();
        let modulus = self.ring.modulus;
        let first = self.rank;
        let live = if self.invert { 0 } else { first };
        for i in range.clone() {
            let col = self.rank;
            let row = self.matrix.row_mut(i);
            rows::reduce(isa, &mut row[live..], modulus);
            let Some(offset) = rows::first_unit(isa, &row[col..], self.ring.prime) else { continue };
            self.swaps.push(col + offset);
            self.cols.swap(col, col + offset);
            self.odd ^= offset != 0;
            range.clone().for_each(|k| self.matrix.row_mut(k).swap(col, col + offset));

            let row = self.matrix.row_mut(i);
            let pivot = std::mem::replace(&mut row[col], 1.0);
            self.pivot_product = modulus.reduce(self.pivot_product * pivot);
            rows::scale(isa, &mut row[live..], modulus.invert(pivot), modulus);
            for k in range.clone().filter(|&k| k != i) {
                let (target, source) = self.matrix.row_pair(k, i);
                let factor = modulus.reduce(std::mem::take(&mut target[col]));
                if factor != 0.0 {
                    rows::subtract_multiple(isa, &mut target[live..], factor, &source[live..]);
                }
            }
            self.swap_rows(range.start + col - first, i);
            self.rank += 1;
        }
        range.for_each(|i| rows::reduce(isa, &mut self.matrix.row_mut(i)[live..], modulus));
    }
}
