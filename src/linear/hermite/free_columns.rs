//! The columns of a Hermite form that have no pivot.
//!
//! Write the matrix as [A | C], where A has the r pivot columns, and let H be A's Hermite form. If the rank
//! is r, then C = A K for a rational K, and the columns sought are X = H K. Every route here accounts for all
//! rows, which proves that rank.
//!
//! A few columns are found by lifting K. For many, lifting would cost r products for each digit of each
//! entry, and `estimate` takes its place. A few independent rows have the transform H A^-1 solved for instead.
//! Many columns are taken in blocks, side by side, each small enough for the cache.

use super::estimate::Estimator;
use super::fixed_point::long_cols;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::linear::independent::divide;
use crate::linear::{cols_of_rows, others, selected_cols};
use crate::matrix::{Entry, Matrix};
use crate::modular::{Primes, fast_product};
use crate::tuning;

pub(super) struct SplitColumns<'a> {
    /// C is these columns of the matrix.
    pub matrix: &'a Matrix,
    pub free: &'a [usize],
    /// A and H.
    pub pivot_cols: &'a Matrix,
    pub form: &'a Matrix,
    /// Rows on which A is nonsingular.
    pub rows: &'a [usize],
    pub seed: u64,
}

/// `left` times `right` over `denominator`, which is known to be integral.
pub(super) fn exact_product(left: &Matrix, right: &Matrix, denominator: &Int, control: &Control) -> Result<Matrix> {
    let scaled = fast_product(left, right, control)?;
    if denominator.is_unit() { Ok(scaled) } else { scaled.map_values(control, |_, value| value.div_exact(denominator)) }
}

impl SplitColumns<'_> {
    /// X in blocks of columns, or `None` if the rank is above r.
    pub fn free_part(&self, primes: &Primes, control: &Control) -> Result<Option<Vec<Matrix>>> {
        let (rank, free) = (self.form.rows(), self.free.len());
        let long = long_cols(self.form);
        let bits = self.matrix.bits();
        let lifting_pays = tuning::lifting_pays(rank, free, long.len(), bits);
        if rank == self.pivot_cols.rows() && (lifting_pays && rank < free || tuning::transform_pays(rank, free, bits)) {
            let (numerators, denominator) = divide(self.form, self.pivot_cols, self.seed, control)?;
            self.by_blocks(control, |block| exact_product(&numerators, &block, &denominator, control).map(Some))
        } else if lifting_pays {
            Ok(self.by_lifting(control)?.map(|whole| vec![whole]))
        } else {
            let estimator = Estimator::new(self, &long, control)?;
            self.by_blocks(control, |block| estimator.solve(block, primes.clone(), control))
        }
    }

    /// `solve` takes a block of C to that of X.
    fn by_blocks(
        &self,
        control: &Control,
        solve: impl Fn(Matrix) -> Result<Option<Matrix>> + Sync,
    ) -> Result<Option<Vec<Matrix>>> {
        control.phase("hermite", 0);
        let (rows, height): (Vec<&[Entry]>, usize) = (self.matrix.nonzero_rows().collect(), self.matrix.rows());
        let width = tuning::free_block_width(height, self.form.rows(), self.free.len());
        let blocks: Vec<&[usize]> = self.free.chunks(width).collect();
        let solve = |k: usize| solve(cols_of_rows(rows.iter().copied(), height, blocks[k], control)?);
        let work = (height * self.free.len()).saturating_mul(200);
        Ok(control.map(work, blocks.len(), solve)?.into_iter().collect())
    }

    fn by_lifting(&self, control: &Control) -> Result<Option<Matrix>> {
        let free_cols = selected_cols(self.matrix, self.free, control)?;
        let block = |matrix: &Matrix| matrix.selected_rows(self.rows, control)?.into_transposed(control);
        let (numerators, denominator) = divide(&block(&free_cols)?, &block(self.pivot_cols)?, self.seed, control)?;
        let numerators = numerators.into_transposed(control)?;
        let unseen = others(self.rows, self.pivot_cols.rows());
        let expected = free_cols.selected_rows(&unseen, control)?.map_values(control, |_, x| x * &denominator)?;
        if fast_product(&self.pivot_cols.selected_rows(&unseen, control)?, &numerators, control)? != expected {
            return Ok(None);
        }
        exact_product(self.form, &numerators, &denominator, control).map(Some)
    }
}
