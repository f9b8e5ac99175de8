//! The routes that pivot on entries other than units, and the one for relations that show the exponent.
//!
//! The scaled core gives the rank and the group away from the pivots' primes. Of those primes only the ones
//! that divide a largest minor can divide the torsion, and sparse elimination modulo their powers settles them.

use super::Decomposer;
use crate::dense::{self, Decomposition};
use crate::error::Result;
use crate::int::{Int, lcm};
use crate::matrix::Matrix;
use crate::modular::{DigitMatrix, Primes};
use crate::sparse::{Known, Peeling, PrimaryParts, ScaledCore};
use crate::tuning;

/// A multiple of the exponent, if it is short and every generator has a relation of its own.
pub(super) fn shown_exponent(matrix: &Matrix) -> Option<Int> {
    let alone = || matrix.nonzero_rows().filter(|row| row.len() == 1).map(|row| &row[0]);
    if matrix.rows() < matrix.cols() || alone().count() < matrix.cols() {
        return None;
    }
    let mut orders = vec![Int::ZERO; matrix.cols()];
    alone().for_each(|entry| orders[entry.col as usize] = orders[entry.col as usize].gcd(&entry.value));
    orders.iter().try_fold(Int::ONE, |exponent, order| {
        let exponent = (!order.is_zero()).then(|| lcm(&exponent, order))?;
        (exponent.bits() <= tuning::SHOWN_EXPONENT_BITS).then_some(exponent)
    })
}

impl Decomposer<'_, '_> {
    /// The group of a matrix that `exponent` is known to annihilate.
    pub(super) fn by_exponent(&mut self, matrix: &Matrix, exponent: &Int) -> Result<Decomposition> {
        self.control.statistics().add("shown_exponents", 1);
        if !self.query.question.needs_torsion() {
            return Ok(self.trivial(matrix.cols()));
        }
        let parts = PrimaryParts { matrix, known: Known::Exponent(exponent), with_images: self.with_images() };
        Ok(Decomposition { rank: matrix.cols(), ..parts.at_primes_of(exponent, &mut self.query.rng, self.control)? })
    }

    /// By back-substitution in a triangular block.
    pub(super) fn by_scaled_peeling(
        &mut self,
        matrix: &Matrix,
        peeling: &Peeling,
        log_bound: f64,
    ) -> Result<Decomposition> {
        // Back-substitution cancels a row's content, while a column's piles up in the denominators.
        let may_turn = matrix.rows() == matrix.cols() && !self.with_images();
        if self.prefers_transpose(matrix.rows(), matrix.cols())
            || (may_turn && matrix.is_scaled_by_columns(self.control)?)
        {
            return self.by_scaled_peeling(&matrix.transposed(), &peeling.transposed(matrix.rows()), log_bound);
        }
        let control = self.control;
        control.statistics().add("scaled_cores", 1);
        let mut others = peeling.transposed(matrix.rows()).core_cols;
        let enough = tuning::scaled_core_rows(peeling.core_cols.len());
        if others.len() <= 2 * enough {
            return self.by_scaled_core(matrix, &ScaledCore::of_peeling(matrix, peeling, &others, control)?, log_bound);
        }
        // Of a tall core a sample of the rows is taken, and then those that are not zero in the sample's group.
        let mut outputs = Vec::new();
        loop {
            self.query.rng.shuffle(&mut others);
            outputs.extend(others.iter().take(enough.max(outputs.len())));
            let core = ScaledCore::of_peeling(matrix, peeling, &outputs, control)?;
            let (group, minor) = self.for_images(|this| this.away_from_pivots(matrix, &core, log_bound))?;
            others = group.rows_not_zero(matrix, control)?;
            if others.is_empty() {
                return self.with_pivots_primes(matrix, self.as_asked(group), &core, minor);
            }
            control.statistics().add("missed_rows", others.len());
        }
    }

    /// By elimination in a balanced order, unless the matrix fills or that takes about `budget` nanoseconds.
    pub(super) fn by_balanced_elimination(
        &mut self,
        matrix: &Matrix,
        budget: f64,
        log_bound: f64,
    ) -> Result<Option<Decomposition>> {
        let transposed = self.prefers_transpose(matrix.rows(), matrix.cols()).then(|| matrix.transposed());
        let matrix = transposed.as_ref().unwrap_or(matrix);
        let Some(core) = ScaledCore::balanced(matrix, budget, self.with_images(), self.control)? else {
            return Ok(None);
        };
        self.control.statistics().add("balanced_cores", 1);
        self.by_scaled_core(matrix, &core, log_bound).map(Some)
    }

    fn by_scaled_core(&mut self, matrix: &Matrix, core: &ScaledCore, log_bound: f64) -> Result<Decomposition> {
        let (group, minor) = self.away_from_pivots(matrix, core, log_bound)?;
        self.with_pivots_primes(matrix, group, core, minor)
    }

    /// The group at the primes that divide no pivot; and, if the torsion is asked for, a largest nonzero minor.
    pub(super) fn away_from_pivots(
        &mut self,
        matrix: &Matrix,
        core: &ScaledCore,
        log_bound: f64,
    ) -> Result<(Decomposition, Option<Int>)> {
        let control = self.control;
        let entries = DigitMatrix::from_matrix(&core.matrix, control)?;
        self.note_core((entries.rows(), entries.cols()));
        let (mut group, minor) = Primes::new(&mut self.query.rng).until_lucky(matrix, |primes| {
            dense::decompose_scaled(&entries, &core.scaling, log_bound, &mut self.query, primes, control)
        })?;
        group.rank += core.pivots;
        if self.with_images() {
            core.extend_images(&mut group, control)?;
        }
        Ok((group, minor))
    }

    /// Adds the torsion at the pivots' primes to what `away_from_pivots` found.
    fn with_pivots_primes(
        &mut self,
        matrix: &Matrix,
        mut group: Decomposition,
        core: &ScaledCore,
        minor: Option<Int>,
    ) -> Result<Decomposition> {
        let Some(minor) = minor else { return Ok(group) };
        let is_nonsingular = group.rank == matrix.rows() && group.rank == matrix.cols();
        let known = if is_nonsingular { Known::Order(&minor) } else { Known::Rank(group.rank) };
        let parts = PrimaryParts { matrix, known, with_images: self.with_images() };
        let torsion = parts.at_primes_of(&minor.gcd(&core.scaling.inverted), &mut self.query.rng, self.control)?;
        group.add_coprime(torsion, self.control)?;
        Ok(group)
    }
}
