//! The share of a Hermite form's long columns in its product with a rational matrix, estimated in fixed point.
//!
//! An entry costs one long product for each such column, and no division. See docs/proofs/linear.md, "Lower rank".

use rug::Integer;

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Dense, Entry, Matrix};
use crate::tuning;

/// The bit length of a sum of `count` numbers, beyond that of the longest.
pub(super) fn carry_bits(count: usize) -> u64 {
    count.next_power_of_two().ilog2().into()
}

/// The columns with long pivots, in a Hermite form of full rank.
pub(super) fn long_cols(form: &Matrix) -> Vec<usize> {
    let diagonal = form.nonzero_rows().map(|row| &row[0]);
    diagonal.filter(|pivot| pivot.value.bits() > tuning::LONG_PIVOT_BITS).map(|pivot| pivot.col as usize).collect()
}

/// Those columns, and the places of fixed point that they need.
pub(super) struct LongFactors {
    pub values: Dense<Int>,
    shift: u32,
}

impl LongFactors {
    pub fn new(columns: &Matrix, control: &Control) -> Result<Self> {
        Ok(Self { values: columns.to_dense(control)?, shift: (columns.bits() + carry_bits(columns.cols())) as u32 })
    }

    /// Within 2 of the product with `numerators` over `denominator`, in each entry.
    pub fn times(&self, numerators: Matrix, denominator: &Int, control: &Control) -> Result<Dense<Int>> {
        let Self { values: factors, shift } = self;
        let (rows, cols) = (factors.rows(), numerators.cols());
        let fixed_point = |_, x: &Int| Int::from_big((x.big().into_owned() << shift) / &*denominator.big());
        let limbs = (u64::from(*shift) + quotient_bits(&numerators, denominator)) as usize / 64 + 1;
        let scaled = numerators.map_values(control, fixed_point)?.to_dense(control)?;

        control.reserve((rows * cols).saturating_mul(48 + 8 * limbs))?;
        let mut estimate = Dense::zeros(rows, cols, control)?;
        let work = (rows * cols * factors.cols()).saturating_mul(60 + limbs * limbs);
        control.for_each(work, estimate.data_mut().chunks_mut(cols).enumerate(), |(i, row)| {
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
        Ok(estimate)
    }
}

/// A bound on the bit length of these fractions.
pub(super) fn quotient_bits(numerators: &Matrix, denominator: &Int) -> u64 {
    (numerators.bits() + 1).saturating_sub(denominator.bits())
}

/// The matrix with this many rows, and these values row by row.
pub(super) fn matrix_of(
    rows: usize,
    mut values: impl ExactSizeIterator<Item = Int>,
    control: &Control,
) -> Result<Matrix> {
    let cols = values.len() / rows;
    let mut entries = control.with_capacity(values.len())?;
    for row in 0..rows as u32 {
        control.tick(row as usize * cols.next_power_of_two().div_ceil(16))?;
        let nonzeros = (0..cols as u32).zip(&mut values).filter(|(_, value)| !value.is_zero());
        entries.extend(nonzeros.map(|(col, value)| Entry { row, col, value }));
    }
    Ok(Matrix::from_sorted(rows, cols, entries))
}

/// An estimate's residues of least magnitude modulo 2^`bits`.
pub(super) fn low_bits_of(estimate: &Dense<Int>, bits: u32, control: &Control) -> Result<Matrix> {
    matrix_of(estimate.rows(), estimate.data().iter().map(|x| x.low_bits(bits)), control)
}
