//! The columns of a Hermite form that have no pivot.
//!
//! Write the matrix as [A | C], where A has the r pivot columns, and let H be A's Hermite form. If the rank
//! is r, then C = A K for a rational K, and the columns sought are X = H K. Every route here accounts for all
//! rows, which proves that rank.
//!
//! A few columns are found by lifting K. For many, lifting would cost r products for each digit of each
//! entry. But X is long only because a few columns of H are. Their share of H K is estimated in fixed
//! point, with one long product for each entry, and the short remainder comes from a few primes.
//! A few independent rows have the transform H A^-1 solved for instead.

use rug::Integer;

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::linear::independent::divide;
use crate::linear::triangular::coordinates;
use crate::linear::{others, selected_cols};
use crate::matrix::{Dense, Entry, Matrix};
use crate::modular::{CrtStep, DigitMatrix, Echelon, Goal, Modulus, Primes, Ring, fast_product};
use crate::tuning;

pub(super) struct SplitColumns<'a> {
    /// A, C and H.
    pub pivot_cols: &'a Matrix,
    pub free_cols: &'a Matrix,
    pub form: &'a Matrix,
    /// Rows on which A is nonsingular.
    pub rows: &'a [usize],
    pub seed: u64,
}

/// The bit length of a sum of `count` numbers, beyond that of the longest.
fn carry_bits(count: usize) -> u64 {
    count.next_power_of_two().ilog2().into()
}

/// `left` times `right` over `denominator`, which is known to be integral.
pub(super) fn exact_product(left: &Matrix, right: &Matrix, denominator: &Int, control: &Control) -> Result<Matrix> {
    let scaled = fast_product(left, right, control)?;
    if denominator.is_unit() { Ok(scaled) } else { scaled.map_values(control, |_, value| value.div_exact(denominator)) }
}

impl SplitColumns<'_> {
    /// X, or `None` if the rank is above r.
    pub fn free_part(&self, primes: &mut Primes, control: &Control) -> Result<Option<Matrix>> {
        let (rank, free) = (self.form.rows(), self.free_cols.cols());
        let diagonal = self.form.nonzero_rows().map(|row| &row[0]);
        let long: Vec<usize> =
            diagonal.filter(|entry| entry.value.bits() > tuning::LONG_PIVOT_BITS).map(|e| e.col as usize).collect();
        let bits = self.pivot_cols.bits().max(self.free_cols.bits());
        let lifting_pays = tuning::lifting_pays(rank, free, long.len(), bits);
        if rank == self.pivot_cols.rows() && (lifting_pays && rank < free || tuning::transform_pays(rank, free, bits)) {
            self.by_transform(control).map(Some)
        } else if lifting_pays {
            self.by_lifting(control)
        } else {
            self.by_estimate(&long, primes, control)
        }
    }

    /// For a square A.
    fn by_transform(&self, control: &Control) -> Result<Matrix> {
        let (numerators, denominator) = divide(self.form, self.pivot_cols, self.seed, control)?;
        control.phase("hermite", 0);
        exact_product(&numerators, self.free_cols, &denominator, control)
    }

    fn by_lifting(&self, control: &Control) -> Result<Option<Matrix>> {
        let block = |matrix: &Matrix| matrix.selected_rows(self.rows, control)?.into_transposed(control);
        let (numerators, denominator) = divide(&block(self.free_cols)?, &block(self.pivot_cols)?, self.seed, control)?;
        let numerators = numerators.into_transposed(control)?;
        let unseen = others(self.rows, self.pivot_cols.rows());
        let expected = self.free_cols.selected_rows(&unseen, control)?.map_values(control, |_, x| x * &denominator)?;
        if fast_product(&self.pivot_cols.selected_rows(&unseen, control)?, &numerators, control)? != expected {
            return Ok(None);
        }
        exact_product(self.form, &numerators, &denominator, control).map(Some)
    }

    /// An E within 2 of H's columns `long` times K's rows `long`, and a bound on the bit length of those rows.
    fn estimate(&self, long: &[usize], control: &Control) -> Result<(Matrix, u64)> {
        let (rank, free) = (self.form.rows(), self.free_cols.cols());
        if long.is_empty() {
            return Ok((Matrix::diagonal(rank, free, []), 0));
        }
        let units = Matrix::identity(long.len()).scatter_cols(rank, long, control)?;
        let square = self.pivot_cols.selected_rows(self.rows, control)?;
        let (inverse_rows, denominator) = divide(&units, &square, self.seed, control)?;
        let numerators = fast_product(&inverse_rows, &self.free_cols.selected_rows(self.rows, control)?, control)?;
        let bits = (numerators.bits() + 1).saturating_sub(denominator.bits());

        control.phase("hermite", 0);
        let factors = selected_cols(self.form, long, control)?;
        let shift = (factors.bits() + carry_bits(long.len())) as u32;
        let fixed_point = |_, x: &Int| Int::from_big((x.big().into_owned() << shift) / &*denominator.big());
        let scaled = numerators.map_values(control, fixed_point)?.to_dense(control)?;
        let factors = factors.to_dense(control)?;
        let limbs = (u64::from(shift) + bits) as usize / 64 + 1;
        control.reserve((rank * free).saturating_mul(48 + 8 * limbs))?;
        let work = (rank * free * long.len()).saturating_mul(60 + limbs * limbs);
        let rows = control.map(work, rank, |i| {
            let (mut sum, mut entries) = (Integer::new(), Vec::with_capacity(free));
            for j in 0..free {
                control.tick((j + 1) * limbs.next_power_of_two() / 16)?;
                rug::Assign::assign(&mut sum, 0);
                for (k, factor) in factors.row(i).iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
                    sum += &*factor.big() * &*scaled[(k, j)].big();
                }
                let value = Int::from_big(Integer::from(&sum >> shift));
                entries.extend((!value.is_zero()).then_some(Entry { row: i as u32, col: j as u32, value }));
            }
            Ok(entries)
        })?;
        let estimate = Matrix::gather(rank, free, rows.into_iter().flatten(), control)?;
        Ok((estimate, bits))
    }

    /// With W = A H^-1, X is the solution of W X = C. So R = X - E solves W R = T for T = C - W E. That is short, so
    /// it comes from the low bits of E. R is guessed from a few primes, and checked by multiplying out.
    fn by_estimate(&self, long: &[usize], primes: &mut Primes, control: &Control) -> Result<Option<Matrix>> {
        let (rank, free) = (self.form.rows(), self.free_cols.cols());
        let (estimate, long_row_bits) = self.estimate(long, control)?;
        let coordinates = coordinates(self.pivot_cols, self.form, control)?;
        let row_sum_bits = coordinates.bits() + carry_bits(rank);
        let long_term_bits = self.pivot_cols.bits() + long_row_bits + carry_bits(long.len());
        let signed_bits = 3 + self.free_cols.bits().max(long_term_bits).max(row_sum_bits + 1) as u32;
        let taken = fast_product(&coordinates, &estimate.low_bits(signed_bits, control)?, control)?;
        let right_side = self.free_cols.clone().minus(taken, control)?.low_bits(signed_bits, control)?;
        let equations = DigitMatrix::from_matrix(&coordinates.clone().beside(right_side.clone(), control)?, control)?;

        let mut remainder = Correction { values: Dense::zeros(rank, free, control)?, modulus: Int::ONE };
        loop {
            let prime = primes.draw()?;
            let residues = equations.reduced(0..equations.rows(), prime, control)?;
            let echelon = Echelon::new(residues, Ring::field(prime), Goal::Reduced, control)?;
            if echelon.rank > rank {
                return Ok(None);
            }
            // The rows of W generate Z^r, so it has rank r modulo every prime, and all pivots are in its columns.
            remainder.refine(&echelon, prime, control)?;
            if let Some(guess) = remainder.if_settled()
                && fast_product(&coordinates, &guess, control)? == right_side
            {
                return estimate.plus(guess, control).map(Some);
            }
        }
    }
}

/// X - E modulo a product of primes, by residues of about the least magnitude.
struct Correction {
    values: Dense<Int>,
    modulus: Int,
}

impl Correction {
    /// The values, if they are short enough beside the modulus to be likely final.
    fn if_settled(&self) -> Option<Matrix> {
        let is_short = |value: &Int| value.bits() + tuning::SETTLED_MARGIN_BITS < self.modulus.bits();
        self.values.data().iter().all(is_short).then(|| Matrix::from_dense(&self.values))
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
