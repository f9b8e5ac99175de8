//! Integer solutions of X B = V for a nonsingular B.
//!
//! Lifting ends as soon as an integral solution is complete, so the time follows the size of the answer.
//! Where a few columns of V are far longer than the rest, their share of X is first estimated in fixed
//! point, and only the short remainder is lifted.

use fastrand::Rng;
use rug::Integer;

use super::lifting::System;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix, product};
use crate::modular::{DigitMatrix, Primes};
use crate::tuning;

/// A nonsingular square matrix B, held as the system of its transpose.
pub(crate) struct ExactSolver {
    matrix: Matrix,
    system: System,
    /// B's column for each equation.
    equations: Vec<usize>,
    /// B's row for each unknown.
    unknowns: Vec<usize>,
}

impl ExactSolver {
    pub fn new(matrix: &Matrix, control: &Control) -> Result<Self> {
        let transposed = DigitMatrix::from_matrix(matrix, control)?.transposed(control)?;
        let all = Vec::from_iter(0..matrix.rows());
        Primes::new(&mut Rng::with_seed(0)).until_lucky(matrix, |primes| {
            let (system, equations, unknowns) =
                System::select(&transposed, (&all, &all), &[], primes.draw()?, control)?;
            Ok((unknowns.len() == all.len()).then(|| Self { matrix: matrix.clone(), system, equations, unknowns }))
        })
    }

    fn diagonal(&self) -> Option<&[Entry]> {
        Some(self.matrix.nonzeros()).filter(|entries| entries.iter().all(|entry| entry.row == entry.col))
    }

    /// The X for which X B is `vectors`, which is known to be integral.
    pub fn divide(&self, vectors: &Matrix, control: &Control) -> Result<Matrix> {
        let nothing = [Matrix::diagonal(vectors.rows(), 0, []), Matrix::diagonal(0, vectors.cols(), [])];
        Ok(self.divide_difference(vectors, nothing.each_ref(), control)?.expect("the quotient is integral"))
    }

    /// The X for which X B is `vectors` less the product of `taken`, if it is integral. The second
    /// factor of `taken` should have few rows, and short entries.
    pub fn divide_difference(
        &self,
        vectors: &Matrix,
        taken: [&Matrix; 2],
        control: &Control,
    ) -> Result<Option<Matrix>> {
        if let Some(diagonal) = self.diagonal() {
            let difference = vectors.clone().minus(product(taken[0], taken[1], control)?, control)?;
            let quotient = difference.clone().map_values(control, |j, value| value.div_trunc(&diagonal[j].value))?;
            return Ok((product(&quotient, &self.matrix, control)? == difference).then_some(quotient));
        }
        let count = vectors.rows();
        let size = self.unknowns.len();
        let short = self.matrix.bits() + tuning::LONG_COLUMN_BITS;
        let mut is_long = vec![false; size];
        vectors.entries().for_each(|(_, j, value)| is_long[j] |= value.bits() > short);
        let long: Vec<usize> = (0..size).filter(|&j| is_long[j]).collect();
        let terms = long.len() + taken[1].rows();
        let bits = vectors.bits().max(taken[0].bits());
        if bits <= short || 4 * terms > count || !tuning::estimate_pays(terms, bits, size, self.matrix.bits()) {
            return self.lift(&vectors.clone().minus(product(taken[0], taken[1], control)?, control)?, control);
        }
        let units = Matrix::identity(long.len()).scatter_cols(size, &long, control)?;
        let factors = product(vectors, &units.transposed(), control)?.beside(taken[0].clone().negated(), control)?;
        let estimate = self.estimate(&factors, &units.stacked(taken[1].clone()), control)?;
        // The estimate is within 2 of the long terms' share of X, so what it leaves to divide is short,
        // and can be computed modulo a power of 2.
        let others = vectors.entries().filter(|&(_, j, _)| !is_long[j]).map(|(_, _, value)| value.bits());
        let bits = others.fold(self.matrix.bits(), u64::max) as u32 + size.ilog2() + 4;
        let low = |matrix: &Matrix| matrix.low_bits(bits, control);
        let left = low(vectors)?.minus(product(&low(taken[0])?, taken[1], control)?, control)?;
        let left = low(&left.minus(product(&low(&estimate)?, &self.matrix, control)?, control)?)?;
        self.lift(&left, control)?.map(|correction| estimate.plus(correction, control)).transpose()
    }

    /// `factors` times `rows` times B's inverse, in fixed point and then rounded down. That takes a
    /// multiplication for each entry and term, where lifting takes a row's worth for each digit.
    fn estimate(&self, factors: &Matrix, rows: &Matrix, control: &Control) -> Result<Matrix> {
        let size = self.unknowns.len();
        let terms = rows.rows();
        let shift = factors.bits() as u32 + terms.ilog2() + 1;
        let sides = rows.transposed().selected_rows(&self.equations, control)?;
        let inverse = self.system.solve(&DigitMatrix::from_matrix(&sides, control)?, control)?;
        let entries = self.unknowns.iter().enumerate().flat_map(|(k, &j)| {
            inverse.numerators.row(k).iter().enumerate().map(move |(c, value)| (c, j, value.clone()))
        });
        let scale = |_, x: &Int| Int::from_big((x.big().into_owned() << shift) / &*inverse.denominator.big());
        let scaled = Matrix::from_entries(terms, size, entries)?.map_values(control, scale)?;
        let scaled = scaled.to_dense(control)?;
        let rows: Vec<&[Entry]> = factors.nonzero_rows().collect();
        let work = (rows.len() * size * terms).saturating_mul((shift as usize / 64).pow(2));
        let estimates = control.map(work, rows.len(), |i| {
            let mut sums = vec![Integer::new(); size];
            for (c, factor) in rows[i].iter().map(|entry| (entry.col as usize, entry.value.big())) {
                for (sum, value) in sums.iter_mut().zip(scaled.row(c)) {
                    if shift > tuning::SLOW_PRODUCT_BITS {
                        control.checkpoint()?;
                    }
                    *sum += &*factor * &*value.big();
                }
            }
            let rounded = sums.into_iter().map(|sum| Int::from_big(Integer::from(&sum >> shift)));
            let entries = (0..).zip(rounded).map(|(col, value)| Entry { row: rows[i][0].row, col, value });
            Ok(entries.filter(|entry| !entry.value.is_zero()).collect::<Vec<_>>())
        })?;
        Matrix::gather(factors.rows(), size, estimates.into_iter().flatten(), control)
    }

    fn lift(&self, vectors: &Matrix, control: &Control) -> Result<Option<Matrix>> {
        let count = vectors.rows();
        let size = self.unknowns.len();
        let height = tuning::LIFTING_ROWS;
        let mut order = Vec::from_iter(0..size);
        order.sort_unstable_by_key(|&k| self.unknowns[k]);
        let work = count * size * size * (1 + vectors.bits() as usize / 64);
        let blocks = control.map(work, count.div_ceil(height), |block| {
            let rows = block * height..count.min((block + 1) * height);
            let sides = vectors
                .block(rows.clone(), 0..size, control)?
                .into_transposed(control)?
                .selected_rows(&self.equations, control)?;
            let mut solution = self.system.solve(&DigitMatrix::from_matrix(&sides, control)?, control)?;
            let mut entries = Vec::new();
            for (i, row) in rows.enumerate() {
                let values = order.iter().map(|&k| std::mem::take(&mut solution.numerators[(k, i)]));
                let values = (0..).zip(values).filter(|(_, value)| !value.is_zero());
                entries.extend(values.map(|(col, value)| Entry { row: row as u32, col, value }));
            }
            Ok(solution.denominator.is_unit().then_some(entries))
        })?;
        let Some(blocks) = blocks.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        Matrix::gather(count, size, blocks.into_iter().flatten(), control).map(Some)
    }
}
