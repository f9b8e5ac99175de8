//! The test for rows v of any length.
//!
//! Division on the pivot columns gives the coordinates w. On the other columns H may be far longer than v, but w H is
//! not, so only the low bits are compared.

use std::ops::Range;

use crate::control::Control;
use crate::error::Result;
use crate::linear::hermite::leading_cols;
use crate::linear::triangular::{coordinates, quotients};
use crate::linear::{product_of, selected_cols};
use crate::matrix::{Entry, Matrix, others};
use crate::modular::fast_product;

/// H for the test by exact division.
pub(super) struct ByDivision {
    /// For each column: 0 if it has a pivot and otherwise 1, and its place among its like.
    places: Vec<(usize, u32)>,
    /// H on the two kinds of column.
    square: Matrix,
    free_part: Matrix,
    /// Bounds the bit length of the entries of K, which is `free_part` divided by `square`.
    ratio_bits: u64,
}

impl ByDivision {
    pub fn new(basis: &Matrix, control: &Control) -> Result<Self> {
        let pivots = Vec::from_iter(leading_cols(basis));
        let free = others(&pivots, basis.cols());
        let (square, free_part) = (selected_cols(basis, &pivots, control)?, selected_cols(basis, &free, control)?);
        let mut ratio_bits = 0;
        if !free.is_empty() {
            let determinant = product_of(&Vec::from_iter(square.nonzero_rows().map(|row| &row[0].value)), control)?;
            let scalar = Matrix::diagonal(pivots.len(), pivots.len(), vec![determinant.clone(); pivots.len()]);
            let numerators = fast_product(&coordinates(&scalar, &square, control)?, &free_part, control)?;
            ratio_bits = (numerators.bits() + 1).saturating_sub(determinant.bits());
        }
        let mut places = control.filled(basis.cols(), (0, 0))?;
        for (kind, cols) in [pivots, free].into_iter().enumerate() {
            (0..).zip(cols).for_each(|(place, col)| places[col] = (kind, place));
        }
        Ok(Self { places, square, free_part, ratio_bits })
    }

    /// Whether each of these rows is outside the lattice.
    pub fn are_outside(&self, matrix: &Matrix, rows: Range<usize>, control: &Control) -> Result<Vec<bool>> {
        let mut parts = [Vec::new(), Vec::new()];
        for Entry { row, col, value } in matrix.entries_in(rows.clone()) {
            let (kind, col) = self.places[*col as usize];
            parts[kind].push(Entry { row: row - rows.start as u32, col, value: value.clone() });
        }
        let [on_pivots, on_others] = parts;
        let on_pivots = Matrix::from_sorted(rows.len(), self.square.cols(), on_pivots);
        let on_others = Matrix::from_sorted(rows.len(), self.free_part.cols(), on_others);

        let (coordinates, inexact) = quotients(&on_pivots, &self.square, control)?;
        let row_bits = on_pivots.bits().max(on_others.bits());
        let bits = (row_bits + self.ratio_bits) as u32 + (self.square.rows() + 1).ilog2() + 2;
        let found = fast_product(&coordinates, &self.free_part.low_bits(bits, control)?, control)?;
        let rest = found.minus(on_others, control)?;
        let mut are_outside = vec![false; rows.len()];
        let misfits = rest.entries().filter(|(.., value)| !value.low_bits(bits).is_zero()).map(|(row, ..)| row);
        misfits.chain(inexact).for_each(|row| are_outside[row] = true);
        Ok(are_outside)
    }
}
