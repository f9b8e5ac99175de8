//! Many free columns X = H K of a Hermite form, with one long product for each entry.
//!
//! The letters are those of `free_columns`. X is long only because a few columns of H are. Their share of H K is
//! estimated in fixed point, as E. With W = A H^-1, X is the solution of W X = C, so R = X - E solves W R = T for
//! T = C - W E. That is short, so it comes from the low bits of E. R is guessed from a few primes, and checked by
//! multiplying out.

use super::fixed_point::{LongFactors, carry_bits, low_bits_of, matrix_of, quotient_bits};
use super::free_columns::SplitColumns;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::linear::independent::divide;
use crate::linear::selected_cols;
use crate::linear::triangular::coordinates;
use crate::matrix::{Dense, Matrix};
use crate::modular::{CrtStep, DigitMatrix, Echelon, Goal, Modulus, Primes, Ring, fast_product};
use crate::tuning;

/// What all blocks of C share.
pub(super) struct Estimator {
    /// H's long columns.
    factors: LongFactors,
    /// These numerators times C, over the denominator, are the same rows of K.
    numerators: Matrix,
    denominator: Int,
    /// W.
    coordinates: Matrix,
    coordinate_digits: DigitMatrix,
    /// The bit lengths of A's entries, and of the sum of magnitudes in a row of W.
    entry_bits: u64,
    row_sum_bits: u64,
}

impl Estimator {
    pub fn new(split: &SplitColumns, long: &[usize], control: &Control) -> Result<Self> {
        let &SplitColumns { pivot_cols, form, rows, seed, .. } = split;
        let units = Matrix::identity(long.len()).scatter_cols(form.rows(), long, control)?;
        let (numerators, denominator) = match long {
            [] => (units, Int::ONE),
            _ => divide(&units, &pivot_cols.selected_rows(rows, control)?, seed, control)?,
        };
        control.phase("hermite", 0);
        let coordinates = coordinates(pivot_cols, form, control)?;
        Ok(Self {
            factors: LongFactors::new(&selected_cols(form, long, control)?, control)?,
            numerators: numerators.scatter_cols(pivot_cols.rows(), rows, control)?,
            denominator,
            entry_bits: pivot_cols.bits(),
            row_sum_bits: coordinates.bits() + carry_bits(form.rows()),
            coordinate_digits: DigitMatrix::from_matrix(&coordinates, control)?,
            coordinates,
        })
    }

    /// An E within 2 of H's long columns times K's same rows, and a bound on the bit length of those rows.
    fn estimate(&self, block: &Matrix, control: &Control) -> Result<(Dense<Int>, u64)> {
        let numerators = fast_product(&self.numerators, block, control)?;
        let bits = quotient_bits(&numerators, &self.denominator);
        Ok((self.factors.times(numerators, &self.denominator, control)?, bits))
    }

    /// T, for a block of C.
    fn right_side(&self, block: Matrix, estimate: &Dense<Int>, long_bits: u64, control: &Control) -> Result<Matrix> {
        let long_term_bits = self.entry_bits + long_bits + carry_bits(self.factors.values.cols());
        let signed_bits = 3 + block.bits().max(long_term_bits).max(self.row_sum_bits + 1) as u32;
        let taken = fast_product(&self.coordinates, &low_bits_of(estimate, signed_bits, control)?, control)?;
        block.minus(taken, control)?.low_bits(signed_bits, control)
    }

    /// The block of X for a block of C, or `None` if the rank is above r.
    pub fn solve(&self, block: Matrix, mut primes: Primes, control: &Control) -> Result<Option<Matrix>> {
        let (rows, rank, free) = (block.rows(), self.factors.values.rows(), block.cols());
        let (estimate, long_bits) = self.estimate(&block, control)?;
        let right_side = self.right_side(block, &estimate, long_bits, control)?;
        let right_digits = DigitMatrix::from_matrix(&right_side, control)?;

        let mut remainder = Correction { values: Dense::zeros(rank, free, control)?, modulus: Int::ONE };
        loop {
            let prime = primes.draw()?;
            let mut residues = Dense::zeros(rows, rank + free, control)?;
            for (i, row) in residues.data_mut().chunks_mut(rank + free).enumerate() {
                control.tick(i * rank.next_power_of_two())?;
                self.coordinate_digits.residues(i, prime, &mut row[..rank]);
                right_digits.residues(i, prime, &mut row[rank..]);
            }
            let echelon = Echelon::new(residues, Ring::field(prime), Goal::Reduced, control)?;
            if echelon.rank > rank {
                return Ok(None);
            }
            // The rows of W generate Z^r, so it has rank r modulo every prime, and all pivots are in its columns.
            remainder.refine(&echelon, prime, control)?;
            if remainder.is_settled() {
                let guess = matrix_of(rank, remainder.values.data().iter().cloned(), control)?;
                if fast_product(&self.coordinates, &guess, control)? == right_side {
                    let sums = estimate.into_vec().into_iter().zip(remainder.values.data()).map(|(mut sum, x)| {
                        sum.add_mul(x, &Int::ONE);
                        sum
                    });
                    return matrix_of(rank, sums, control).map(Some);
                }
            }
        }
    }
}

/// R modulo a product of primes, by residues of about the least magnitude.
struct Correction {
    values: Dense<Int>,
    modulus: Int,
}

impl Correction {
    /// Whether the values are short enough beside the modulus to be likely final.
    fn is_settled(&self) -> bool {
        let most = self.modulus.bits() - tuning::SETTLED_MARGIN_BITS;
        self.values.data().iter().all(|value| value.bits() < most)
    }

    /// `echelon` is the reduced form of [W | T] modulo a further prime, with its pivots in W.
    fn refine(&mut self, echelon: &Echelon, prime: Modulus, control: &Control) -> Result<()> {
        let (rank, free) = (self.values.rows(), self.values.cols());
        let mut row_of = vec![0; rank];
        (0..rank).for_each(|row| row_of[echelon.cols[row]] = row);
        let step = CrtStep::new(&self.modulus, prime);
        control.for_each(rank * free * 32, self.values.data_mut().chunks_mut(free).enumerate(), |(i, values)| {
            for (&solution, &col) in echelon.matrix.row(row_of[i]).iter().zip(&echelon.cols).skip(rank) {
                step.extend(&mut values[col - rank], solution);
            }
            Ok(())
        })?;
        self.modulus = step.product();
        Ok(())
    }
}
