//! The Hermite basis of a kernel, without another basis first.
//!
//! A sparse matrix gets a try by `elimination`. The dense route has three steps:
//!
//! 1. Let B be a nonsingular block on the last independent rows, and E the other rows on its columns. The kernel is
//!    all (y, -y E B^-1) that are integral, and its pivots are at E's rows.
//! 2. So y is any vector for which y E vanishes in B's group, and the characters give the form H of those.
//! 3. H E B^-1 is long only because a few columns of H are. Their share is estimated, and the short rest is lifted.
//!
//! The cost is that of B's isomorphism, and one long product for each entry at B's rows. See docs/proofs/linear.md,
//! "The kernel".

use super::fixed_point::{LongFactors, carry_bits, long_cols, low_bits_of, matrix_of};
use super::{from_group, hermite_basis, joined, kernel_attempt, pivot_cols};
use crate::control::Control;
use crate::error::Result;
use crate::linear::group::{self, Presented};
use crate::linear::independent::{IndependentRows, independent_rows, working_primes};
use crate::linear::{fraction_free, is_sparse, kernel, others, rank, selected_cols};
use crate::matrix::Matrix;
use crate::modular::{DigitMatrix, fast_product};
use crate::tuning;

/// The Hermite basis of the x with x A = 0.
pub(crate) fn hermite_kernel(matrix: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    let any_basis = || kernel(matrix, &group::proving(seed), control);
    if fraction_free::is_tiny(matrix) || matrix.rows().max(matrix.cols()) > matrix.nonzeros().len() {
        return hermite_basis(&any_basis()?, seed, control);
    }
    let rank = rank(matrix, seed, control)?;
    let nullity = matrix.rows() - rank;
    if nullity == 0 {
        return Ok(Matrix::diagonal(0, rank, []));
    }
    if nullity == 1 || is_sparse(matrix) && nullity <= tuning::MOST_KERNEL_IMAGES {
        return hermite_basis(&any_basis()?, seed, control);
    }
    if !is_sparse(matrix) {
        return by_last_rows(matrix, rank, seed, control);
    }
    if let Some(basis) = kernel_attempt(matrix, None, control)? {
        return Ok(basis);
    }
    // A sparse matrix is taken densely for a large kernel alone: if it is small, or its kernel shows a dense core.
    let is_large = nullity * tuning::LARGE_KERNEL_SHARE >= rank;
    if is_large && rank <= tuning::DENSE_KERNEL_RANK && matrix.rows() * matrix.cols() <= tuning::DENSE_KERNEL_PLACES {
        return by_last_rows(matrix, rank, seed, control);
    }
    let basis = group::kernel(matrix, seed, control)?;
    if is_large && basis.bits() > matrix.bits() + tuning::LONG_KERNEL_GROWTH_BITS {
        drop(basis);
        return by_last_rows(matrix, rank, seed, control);
    }
    hermite_basis(&basis, seed, control)
}

/// For a matrix of this rank, which is positive and below the number of rows.
pub(in crate::linear) fn by_last_rows(matrix: &Matrix, rank: usize, seed: u64, control: &Control) -> Result<Matrix> {
    let digits = DigitMatrix::from_matrix(matrix, control)?;
    working_primes(seed).until_lucky(matrix, |primes| {
        let prime = primes.draw()?;
        let last = independent_rows(&digits, (0..matrix.rows()).rev(), prime, control)?;
        if last.len() < rank {
            return Ok(None);
        }
        let pivots = others(&last, matrix.rows());
        let on_cols = selected_cols(matrix, &pivot_cols(&digits, &last, prime, control)?, control)?;
        let (block, rest) = (on_cols.selected_rows(&last, control)?, on_cols.selected_rows(&pivots, control)?);
        let group = group::with_images(&block, seed, control)?;
        let images = fast_product(&rest, &group.images, control)?;
        let form = from_group::hermite_form(Presented { images, ..group }, control)?;
        let tails = exact_quotient(&form, &rest.negated(), &block, seed, control)?;
        joined(form, &pivots, vec![tails], &last, control)
    })
}

/// `form` times `rest` times the inverse of `block`, which is known to be integral.
fn exact_quotient(form: &Matrix, rest: &Matrix, block: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    let divisor = IndependentRows::of_nonsingular(block, seed, control)?;
    let share =
        |cols: &[usize]| -> Result<_> { Ok((selected_cols(form, cols, control)?, rest.selected_rows(cols, control)?)) };
    let divide = |dividends: &Matrix| divisor.solve(dividends, control)?.over_one_denominator(control);
    let long = long_cols(form);
    if long.is_empty() {
        return Ok(divide(&fast_product(form, rest, control)?)?.0);
    }
    let (long_form, long_rows) = share(&long)?;
    let (numerators, denominator) = divide(&long_rows)?;
    control.phase("hermite", 0);
    let estimate = LongFactors::new(&long_form, control)?.times(numerators, &denominator, control)?;

    // The estimate's error times the block is short, so low bits give it.
    let bits = (block.bits() + carry_bits(block.rows()) + 2) as u32;
    let wanted = fast_product(&long_form.low_bits(bits, control)?, &long_rows, control)?;
    let taken = fast_product(&low_bits_of(&estimate, bits, control)?, block, control)?;
    let error = wanted.minus(taken, control)?.low_bits(bits, control)?;
    let (short_form, short_rows) = share(&others(&long, form.cols()))?;
    let remainder = divide(&fast_product(&short_form, &short_rows, control)?.plus(error, control)?)?.0;
    matrix_of(form.rows(), estimate.into_vec().into_iter(), control)?.plus(remainder, control)
}
