//! Attempts to finish by plain elimination over Z, which are given up as soon as they go badly.

use super::reduce::Reducer;
use crate::engine::{Smith, Wanted};
use crate::error::{ErrorKind, Result};
use crate::integer;
use crate::matrix::{Entry, Int, Line, Matrix};
use crate::modular::Decomposition;
use crate::tuning;

impl Reducer<'_, '_> {
    /// Plain elimination over Z, for a matrix so small that it beats any set-up.
    pub fn tiny(&self, matrix: &Matrix) -> Result<Option<Decomposition>> {
        let (rows, cols) = (matrix.rows(), matrix.cols());
        let (short, long) = (rows.min(cols), rows.max(cols));
        if short > tuning::TINY_SIDE || long > tuning::TINY_LONG_SIDE {
            return Ok(None);
        }
        let max_bits = (short > tuning::TINY_SIDE_ANY_ENTRIES).then_some(tuning::TINY_MAX_BITS);
        self.over_z(matrix, max_bits, None)
    }

    /// `None` if an entry outgrows `max_bits`, or the word operations `max_work`.
    pub fn over_z(
        &self,
        matrix: &Matrix,
        max_bits: Option<u64>,
        max_work: Option<usize>,
    ) -> Result<Option<Decomposition>> {
        let (rows, cols) = (matrix.rows(), matrix.cols());
        let wanted = if self.with_images() { Wanted::IMAGES } else { Wanted::INVARIANTS };
        let (options, mut record) =
            (integer::Options { max_bits, max_work, ..integer::Options::default() }, wanted.record());
        let mut pivots = match integer::diagonalize(matrix, &options, &mut record, self.control) {
            Err(error) if error.kind() == ErrorKind::SizeLimit => return Ok(None),
            other => other?,
        };
        integer::make_chain(&mut pivots, &mut record, self.control)?;
        let orders = pivots.iter().map(|pivot| &pivot.value).filter(|value| !value.is_unit()).cloned().collect();
        let mut group = Decomposition { rank: pivots.len(), orders, ..Decomposition::default() };
        if self.with_images() {
            let images = Smith::from_record(rows, cols, &pivots, &record, wanted, self.control)?.images;
            group.orders.resize(group.orders.len() + cols - group.rank, Int::ZERO);
            group.images.resize(cols, Line::new());
            for Entry { row, col, value } in images.into_iter().flat_map(Matrix::into_nonzeros) {
                group.images[row as usize].push((col, value));
            }
        }
        Ok(Some(group))
    }
}
