//! Many free columns X = H K of a Hermite form, with one long product for each entry.
//!
//! The letters are those of `free_columns`. X is long only because a few columns of H are. Their share of H K is
//! estimated in fixed point, as E. With W = A H^-1, X is the solution of W X = C, so R = X - E solves W R = T for
//! T = C - W E. That is short, so it comes from the low bits of E. R is guessed from a few primes, and checked by
//! multiplying out.

use rug::Integer;

use super::free_columns::SplitColumns;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::linear::independent::divide;
use crate::linear::selected_cols;
use crate::linear::triangular::coordinates;
use crate::matrix::{Dense, Entry, Matrix};
use crate::modular::{CrtStep, DigitMatrix, Echelon, Goal, Modulus, Primes, Ring, fast_product};
use crate::tuning;

/// The bit length of a sum of `count` numbers, beyond that of the longest.
fn carry_bits(count: usize) -> u64 {
    count.next_power_of_two().ilog2().into()
}

/// What all blocks of C share.
pub(super) struct Estimator {
    /// H's long columns, and the places of fixed point that they need.
    factors: Dense<Int>,
    shift: u32,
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
        let factors = selected_cols(form, long, control)?;
        let coordinates = coordinates(pivot_cols, form, control)?;
        Ok(Self {
            shift: (factors.bits() + carry_bits(long.len())) as u32,
            factors: factors.to_dense(control)?,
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
        let Self { factors, shift, denominator, .. } = self;
        let (rank, free) = (factors.rows(), block.cols());
        let numerators = fast_product(&self.numerators, block, control)?;
        let bits = (numerators.bits() + 1).saturating_sub(denominator.bits());
        let fixed_point = |_, x: &Int| Int::from_big((x.big().into_owned() << shift) / &*denominator.big());
        let scaled = numerators.map_values(control, fixed_point)?.to_dense(control)?;

        let limbs = (u64::from(*shift) + bits) as usize / 64 + 1;
        control.reserve((rank * free).saturating_mul(48 + 8 * limbs))?;
        let mut estimate = Dense::zeros(rank, free, control)?;
        let work = (rank * free * factors.cols()).saturating_mul(60 + limbs * limbs);
        control.for_each(work, estimate.data_mut().chunks_mut(free).enumerate(), |(i, row)| {
            let terms = Vec::from_iter(factors.row(i).iter().enumerate().filter(|(_, factor)| !factor.is_zero()));
            let mut sum = Integer::new();
            for (j, value) in row.iter_mut().enumerate().filter(|_| !terms.is_empty()) {
                control.tick((j + 1) * limbs.next_power_of_two().div_ceil(16))?;
                rug::Assign::assign(&mut sum, 0);
                terms.iter().for_each(|&(k, factor)| sum += &*factor.big() * &*scaled[(k, j)].big());
                *value = Int::from_big(Integer::from(&sum >> shift));
            }
            Ok(())
        })?;
        Ok((estimate, bits))
    }

    /// T, for a block of C.
    fn right_side(&self, block: Matrix, estimate: &Dense<Int>, long_bits: u64, control: &Control) -> Result<Matrix> {
        let long_term_bits = self.entry_bits + long_bits + carry_bits(self.factors.cols());
        let signed_bits = 3 + block.bits().max(long_term_bits).max(self.row_sum_bits + 1) as u32;
        let low = matrix_of(estimate.rows(), estimate.data().iter().map(|x| x.low_bits(signed_bits)), control)?;
        let taken = fast_product(&self.coordinates, &low, control)?;
        block.minus(taken, control)?.low_bits(signed_bits, control)
    }

    /// The block of X for a block of C, or `None` if the rank is above r.
    pub fn solve(&self, block: Matrix, mut primes: Primes, control: &Control) -> Result<Option<Matrix>> {
        let (rows, rank, free) = (block.rows(), self.factors.rows(), block.cols());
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

/// The matrix with this many rows, and these values row by row.
fn matrix_of(rows: usize, mut values: impl ExactSizeIterator<Item = Int>, control: &Control) -> Result<Matrix> {
    let cols = values.len() / rows;
    let mut entries = control.with_capacity(values.len())?;
    for row in 0..rows as u32 {
        control.tick(row as usize * cols.next_power_of_two().div_ceil(16))?;
        let nonzeros = (0..cols as u32).zip(&mut values).filter(|(_, value)| !value.is_zero());
        entries.extend(nonzeros.map(|(col, value)| Entry { row, col, value }));
    }
    Ok(Matrix::from_sorted(rows, cols, entries))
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
