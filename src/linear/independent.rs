//! Rows that are independent modulo a prime, and so over Z, and exact division by them.

use fastrand::Rng;

use super::{others, selected_cols};
use crate::control::Control;
use crate::error::Result;
use crate::int::{Int, lcm};
use crate::matrix::{Entry, Matrix, product};
use crate::modular::{
    DigitMatrix, Modulus, Primes, Ring, SmithModPrimePower, corner_residues, fast_product, rank_mod_p,
};
use crate::solve::System;
use crate::sparse::SparseSystem;
use crate::tuning;

pub(super) fn working_primes(seed: u64) -> Primes {
    Primes::new(&mut Rng::with_seed(seed))
}

/// Each of the rows `order` that is independent of those before it modulo `prime`, ascending.
pub(super) fn independent_rows(
    matrix: &DigitMatrix,
    order: impl Iterator<Item = usize>,
    prime: Modulus,
    control: &Control,
) -> Result<Vec<usize>> {
    control.phase("rank", 0);
    let form = SmithModPrimePower::new(matrix, &Vec::from_iter(order), Ring::field(prime), false, control)?;
    let mut rows: Vec<usize> = form.pivots.iter().map(|pivot| pivot.row).collect();
    rows.sort_unstable();
    Ok(rows)
}

/// A lower bound on the rank, by dense elimination modulo one prime.
pub(super) fn rank_modulo_prime(matrix: &Matrix, seed: u64, control: &Control) -> Result<usize> {
    rank_of_rows(matrix, &Vec::from_iter(0..matrix.rows()), seed, control)
}

/// The same for these distinct rows. A full rank usually shows in a nearly square corner.
pub(super) fn rank_of_rows(matrix: &Matrix, rows: &[usize], seed: u64, control: &Control) -> Result<usize> {
    control.phase("rank", 0);
    let (prime, full) = (working_primes(seed).draw()?, rows.len().min(matrix.cols()));
    let rank_in = |[height, width]: [usize; 2]| {
        rank_mod_p(corner_residues(matrix, &rows[..height], width, prime, control)?, prime, control)
    };
    let whole = [rows.len(), matrix.cols()];
    let corner = whole.map(|side| side.min(full + tuning::SPANNING_SPARE_ROWS));
    let rank = rank_in(corner)?;
    if rank == full || corner == whole { Ok(rank) } else { rank_in(whole) }
}

/// Rational vectors: row k of the numerators, over denominator k.
pub(crate) struct RationalRows {
    pub numerators: Matrix,
    pub denominators: Vec<Int>,
}

/// The rows, with zero for each whose denominator is.
fn without_unsolvable(rows: Matrix, denominators: &[Int], control: &Control) -> Result<Matrix> {
    let (count, cols) = (rows.rows(), rows.cols());
    let mut entries = rows.into_nonzeros();
    control.checkpoint()?;
    entries.retain(|entry| !denominators[entry.row as usize].is_zero());
    Ok(Matrix::from_sorted(count, cols, entries))
}

/// Each row times its denominator.
pub(super) fn multiples(rows: Matrix, denominators: &[Int], control: &Control) -> Result<Matrix> {
    without_unsolvable(rows, denominators, control)?.map_by_row(control, |row, value| value * &denominators[row])
}

impl RationalRows {
    /// x A - d b for each solution that was found, and zero for the other targets b.
    pub(super) fn errors(&self, matrix: &Matrix, targets: Matrix, control: &Control) -> Result<Matrix> {
        let multiples = multiples(targets, &self.denominators, control)?;
        product(&self.numerators, matrix, control)?.minus(multiples, control)
    }

    /// Takes solutions on some columns that span all. A target that one fails on another column is outside the row space.
    pub(super) fn checked_beside(
        mut self,
        cols: &[usize],
        matrix: &Matrix,
        targets: &Matrix,
        control: &Control,
    ) -> Result<Self> {
        let unseen = others(cols, matrix.cols());
        let on_unseen = |whole| selected_cols(whole, &unseen, control);
        let errors = self.errors(&on_unseen(matrix)?, on_unseen(targets)?, control)?;
        errors.entries().for_each(|(row, ..)| self.denominators[row] = Int::ZERO);
        Ok(Self { numerators: without_unsolvable(self.numerators, &self.denominators, control)?, ..self })
    }

    /// The vector of a single row, if it is integral.
    pub(super) fn into_integer_row(self) -> Option<Vec<Int>> {
        self.numerators.to_rows().pop().filter(|_| self.denominators[0].is_unit())
    }

    /// The numerators over one denominator, and that denominator.
    pub(super) fn over_one_denominator(self, control: &Control) -> Result<(Matrix, Int)> {
        let mut distinct: Vec<&Int> = self.denominators.iter().collect();
        distinct.dedup();
        let common = distinct.iter().fold(Int::ONE, |common, denominator| lcm(&common, denominator));
        if distinct.iter().all(|&denominator| *denominator == common) {
            return Ok((self.numerators, common));
        }
        let scales: Vec<Int> = self.denominators.iter().map(|denominator| common.div_trunc(denominator)).collect();
        Ok((self.numerators.map_by_row(control, |row, value| value * &scales[row])?, common))
    }
}

enum Block {
    Dense(System),
    Sparse(SparseSystem),
}

/// A matrix A with independent rows, ready to solve x A = b on the columns of a nonsingular block.
pub(super) struct IndependentRows {
    /// The block, transposed.
    system: Block,
    /// A's column for each equation of the system.
    pub cols: Vec<usize>,
    /// The system's unknown for each row of A.
    unknowns: Vec<usize>,
}

/// The places of distinct numbers, from that of the least up.
fn places_of(order: &[usize]) -> Vec<usize> {
    let mut places = Vec::from_iter(0..order.len());
    places.sort_unstable_by_key(|&place| order[place]);
    places
}

impl IndependentRows {
    /// `None` if the rows are dependent, or the prime is unlucky.
    pub fn new(matrix: &Matrix, prime: Modulus, control: &Control) -> Result<Option<Self>> {
        control.phase("rank", 0);
        let transposed = DigitMatrix::from_matrix(matrix, control)?.transposed(control)?;
        let (all_cols, all_rows) = (Vec::from_iter(0..matrix.cols()), Vec::from_iter(0..matrix.rows()));
        let (system, mut cols, rows) = System::select(&transposed, (&all_cols, &all_rows), &[], prime, control)?;
        cols.truncate(rows.len());
        Ok((rows.len() == matrix.rows()).then(|| Self {
            system: Block::Dense(system),
            cols,
            unknowns: places_of(&rows),
        }))
    }

    /// The same by sparse factors, for some rows of the matrix: likely as many as its rank. Those come too, ascending.
    /// `None` if the entries are long.
    pub fn among_sparse(matrix: &Matrix, prime: Modulus, control: &Control) -> Result<Option<(Self, Vec<usize>)>> {
        control.phase("rank", 0);
        let Some(system) = SparseSystem::new(&matrix.transposed_within(control)?, prime, control)? else {
            return Ok(None);
        };
        let unknowns = places_of(system.unknowns());
        let rows = unknowns.iter().map(|&unknown| system.unknowns()[unknown]).collect();
        Ok(Some((Self { cols: system.equations.clone(), unknowns, system: Block::Sparse(system) }, rows)))
    }

    pub fn of_nonsingular(square: &Matrix, seed: u64, control: &Control) -> Result<Self> {
        working_primes(seed).until_lucky(square, |primes| Self::new(square, primes.draw()?, control))
    }

    /// For each row b of `targets`, the x for which x A and b agree on the block's columns.
    pub fn solve(&self, targets: &Matrix, control: &Control) -> Result<RationalRows> {
        let (count, size) = (targets.rows(), self.unknowns.len());
        if count <= tuning::TARGETS_PER_INVERSE_ROW * size || !self.has_long_solutions(targets, control)? {
            return self.lift(targets, control);
        }
        let units = Matrix::identity(size).scatter_cols(targets.cols(), &self.cols, control)?;
        let (inverse, denominator) = self.lift(&units, control)?.over_one_denominator(control)?;
        let on_block = product(targets, &units.transposed(), control)?;
        control.reserve(count.saturating_mul(64 + denominator.bits() as usize / 8))?;
        Ok(RationalRows {
            numerators: fast_product(&on_block, &inverse, control)?,
            denominators: vec![denominator; count],
        })
    }

    /// Whether the first few solutions have a long denominator. If not, they are likely far shorter than the inverse.
    pub fn has_long_solutions(&self, targets: &Matrix, control: &Control) -> Result<bool> {
        let first = targets.block(0..targets.rows().min(tuning::PROBED_TARGETS), 0..targets.cols(), control)?;
        Ok(self.lift(&first, control)?.denominators.iter().any(|d| d.bits() > tuning::LONG_DENOMINATOR_BITS))
    }

    fn lift(&self, targets: &Matrix, control: &Control) -> Result<RationalRows> {
        control.phase("lifting", 0);
        let (count, size) = (targets.rows(), self.unknowns.len());
        let height = if let Block::Dense(_) = self.system { tuning::TARGETS_AT_ONCE } else { SparseSystem::WIDTH };
        let solve_block = |block: usize| {
            let rows = block * height..count.min((block + 1) * height);
            let columns = targets.block(rows, 0..targets.cols(), control)?.into_transposed(control)?;
            let sides = columns.selected_rows(&self.cols, control)?;
            match &self.system {
                Block::Dense(system) => system.solve(&DigitMatrix::from_matrix(&sides, control)?, control),
                Block::Sparse(system) => system.solve(sides, control),
            }
        };
        let work = count.saturating_mul(size * size + 100);
        let mut entries = control.with_capacity(count.saturating_mul(size))?;
        let mut denominators = Vec::with_capacity(count);
        for mut block in control.map(work, count.div_ceil(height), solve_block)? {
            control.checkpoint()?;
            for k in 0..block.numerators.cols() {
                let row = denominators.len() as u32;
                let values = self.unknowns.iter().map(|&unknown| std::mem::take(&mut block.numerators[(unknown, k)]));
                let nonzeros = (0..).zip(values).filter(|(_, value)| !value.is_zero());
                entries.extend(nonzeros.map(|(col, value)| Entry { row, col, value }));
                denominators.push(block.denominator.clone());
            }
        }
        Ok(RationalRows { numerators: Matrix::from_sorted(count, size, entries), denominators })
    }
}

/// Y and d > 0 with Y `square` = d `targets`, for a nonsingular matrix.
pub(super) fn divide(targets: &Matrix, square: &Matrix, seed: u64, control: &Control) -> Result<(Matrix, Int)> {
    IndependentRows::of_nonsingular(square, seed, control)?.solve(targets, control)?.over_one_denominator(control)
}
