//! Which rows of a matrix lie in the lattice of a Hermite basis H.
//!
//! The pivot columns decide the only possible coordinates w of a row v, which is in the lattice exactly if w H = v.

mod by_division;
mod in_floats;

use std::ops::Range;

use once_cell::sync::OnceCell;

use crate::control::Control;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::tuning;
use by_division::ByDivision;
use in_floats::InFloats;

pub(super) struct Membership<'a> {
    basis: &'a Matrix,
    in_floats: InFloats,
    /// Made when a row first needs it.
    by_division: OnceCell<ByDivision>,
}

impl<'a> Membership<'a> {
    /// For the nonzero rows of a Hermite form.
    pub fn new(basis: &'a Matrix, control: &Control) -> Result<Self> {
        Ok(Self { basis, in_floats: InFloats::new(basis, control)?, by_division: OnceCell::new() })
    }

    /// Which of these rows are outside the lattice, ascending.
    pub fn rows_outside(&self, matrix: &Matrix, rows: Range<usize>, control: &Control) -> Result<Vec<usize>> {
        let height = (tuning::SPANNING_BLOCK_PLACES / matrix.cols()).max(tuning::SPANNING_BLOCK_ROWS);
        let work = rows.len().saturating_mul(8 * matrix.cols() + self.in_floats.digit_count() / 8);
        let outside = control.map(work, rows.len().div_ceil(height), |number| {
            let first = rows.start + number * height;
            let block = first..rows.end.min(first + height);
            let by_division = || self.by_division.get_or_try_init(|| ByDivision::new(self.basis, control));
            let are_outside = match self.in_floats.are_outside(matrix, block.clone(), control)? {
                Some(are_outside) => are_outside,
                None => by_division()?.are_outside(matrix, block.clone(), control)?,
            };
            Ok(Vec::from_iter(block.filter(|row| are_outside[row - first])))
        })?;
        Ok(outside.concat())
    }
}
