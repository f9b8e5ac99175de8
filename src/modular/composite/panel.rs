//! Takes the unit pivots of a large matrix a panel of rows at a time, so that the other rows are updated by one product.

use super::{ColumnStep, Submatrix, add_multiple, product_work};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Dense, Matrix};
use crate::modular::dense_product::add_product_modulo;
use crate::tuning;

impl Submatrix {
    /// The column of a unit in a row, unless there is none or they are rare.
    fn unit_in(&self, row: usize) -> Option<usize> {
        // Entries that share the factor of all before them need no gcd.
        let mut common = self.modulus.clone();
        let mut tries = 0;
        for (col, value) in self.matrix.row(row).iter().enumerate().skip(self.done) {
            if value.is_zero() || !common.is_unit() && value.is_multiple_of(&common) {
                continue;
            }
            let own = value.gcd(&self.modulus);
            tries += 1;
            if own.is_unit() || tries == tuning::PANEL_UNIT_TRIES {
                return own.is_unit().then_some(col);
            }
            common = common.gcd(&own);
        }
        None
    }

    /// Moves rows with units to the top, and returns the place after the last.
    fn gather_panel(&mut self, control: &Control) -> Result<usize> {
        let mut end = self.done;
        for row in self.done..self.matrix.rows() {
            control.checkpoint()?;
            if self.unit_in(row).is_some() {
                self.matrix.swap_rows(end, row);
                end += 1;
            }
            if end - self.done == tuning::COMPOSITE_PANEL_ROWS {
                break;
            }
        }
        Ok(end)
    }

    /// The steps of one panel. There are none if the matrix is too small for that, or shows no unit.
    pub(super) fn pivot_panel(&mut self, control: &Control) -> Result<Vec<ColumnStep>> {
        let first = self.done;
        let mut steps = Vec::new();
        if !tuning::panel_pays(self.matrix.rows() - first, self.matrix.cols() - first, self.modulus.bits()) {
            return Ok(steps);
        }
        let end = self.gather_panel(control)?;
        for row in first..end {
            let Some(col) = self.unit_in(row) else { continue };
            self.matrix.swap_rows(self.done, row);
            self.matrix.swap_cols(self.done, col);
            let normalised = self.pivot(end, control)?;
            // Kept in the matrix, the row follows the later swaps of columns.
            self.matrix.row_mut(self.done - 1)[self.done..].clone_from_slice(&normalised);
            steps.push(ColumnStep { swapped: col, mixed: Vec::new(), row: normalised });
        }
        if !steps.is_empty() {
            self.clear_below(first, end, control)?;
        }
        Ok(steps)
    }

    /// Clears the columns of the pivots from `first` on in the rows from `end` on.
    fn clear_below(&mut self, first: usize, end: usize, control: &Control) -> Result<()> {
        let (done, width, modulus) = (self.done, self.matrix.cols(), &self.modulus);
        let count = done - first;
        // The multiples are found on the pivots' columns. A few pivots go on to the others in the same way.
        let reach = if count < tuning::LEAST_PANEL_PIVOTS { width } else { done };
        let mut multiples = Dense::<Int>::zeros(self.matrix.rows() - end, count, control)?;
        let (panel, below) = self.matrix.data_mut().split_at_mut(end * width);
        let pivot_row = |pivot: usize| &panel[pivot * width..][..width];
        let work = multiples.data().len() * (reach - first) * product_work(modulus);
        control.for_each(
            work,
            below.chunks_mut(width).zip(multiples.data_mut().chunks_mut(count)),
            |(row, found)| {
                for (pivot, multiple) in (first..).zip(found) {
                    *multiple = (-std::mem::take(&mut row[pivot])).rem_euclid(modulus);
                    add_multiple(&mut row[pivot + 1..reach], multiple, &pivot_row(pivot)[pivot + 1..reach], modulus);
                }
                Ok(())
            },
        )?;
        if reach == width {
            return Ok(());
        }
        let sources = Dense::build(count, width - done, control, |i, j| pivot_row(first + i)[done + j].clone())?;
        let mut targets: Vec<&mut [Int]> = below.chunks_mut(width).map(|row| &mut row[done..]).collect();
        let factors = [multiples, sources].map(|factor| Matrix::from_dense(&factor));
        add_product_modulo(&mut targets, &factors[0], &factors[1], modulus, control)
    }
}
