//! An attempt at an echelon form of a dense matrix, by elimination over Z.
//!
//! The entries of most dense matrices soon grow, which a small corner already shows. Those of Hadamard's, Pascal's
//! or Vandermonde's matrix and their like do not: each pivot about divides its column, so there is one row operation
//! for each pair of rows. These run on all cores, and in vectors while a row fits in words.

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Line, Matrix, Vector};
use crate::tuning;

/// The rows without a pivot, reversed, so that a pivot row can be cut short.
struct Remaining {
    rows: Vec<Vector>,
    max_bits: u64,
    /// The row operations that may yet be made.
    budget: usize,
}

impl Remaining {
    fn new(matrix: &Matrix, max_bits: u64, control: &Control) -> Result<Self> {
        let (cols, last) = (matrix.cols(), matrix.cols() as u32 - 1);
        control.reserve(matrix.bytes() + 16 * matrix.rows() * cols)?;
        let reversed = |row: &[Entry]| Vector::from_nonzeros(cols, row.iter().map(|x| (last - x.col, &x.value)));
        let given: Vec<&[Entry]> = matrix.nonzero_rows().collect();
        let rows = control.map(2 * matrix.nonzeros().len(), given.len(), |i| Ok(reversed(given[i])))?;
        Ok(Self { budget: tuning::dense_echelon_operations(rows.len(), cols), rows, max_bits })
    }

    /// Euclid's algorithm at a place, past which all rows are zero. It takes out the one row that is left there.
    fn take_pivot(&mut self, place: usize, control: &Control) -> Result<Step> {
        let with_leads = self.rows.iter_mut().map(|row| (row.get(place), row));
        let mut leading: Vec<(Int, &mut Vector)> = with_leads.filter(|(lead, _)| !lead.is_zero()).collect();
        while let Some(best) = (0..leading.len()).min_by(|&a, &b| leading[a].0.cmp_abs(&leading[b].0)) {
            let (pivot_lead, pivot) = leading.remove(best);
            pivot.truncate(place + 1);
            pivot.tighten();
            let longest = leading.iter().map(|(lead, _)| lead.bits()).fold(pivot.bits(), u64::max);
            if longest > self.max_bits || leading.len() > self.budget {
                return Ok(Step::GiveUp);
            }
            self.budget -= leading.len();
            let row_work = 1 + if longest < 64 { place / 4 } else { place * (16 + longest as usize / 32) };
            let batch = tuning::LINEAR_CHECKPOINT_WORK.div_ceil(row_work);
            control.for_each(leading.len() * row_work, leading.chunks_mut(batch), |rows| {
                for (lead, row) in rows {
                    row.add_mul(&-lead.div_nearest(&pivot_lead), pivot);
                    *lead = row.get(place);
                }
                Ok(())
            })?;
            leading.retain(|(lead, _)| !lead.is_zero());
            if leading.is_empty() {
                let pivot = std::mem::take(pivot);
                self.rows.retain(|row| row.len() > 0);
                return Ok(Step::Pivot(pivot));
            }
            leading.push((pivot_lead, pivot));
        }
        Ok(Step::NoPivot)
    }
}

/// What became of a column.
enum Step {
    Pivot(Vector),
    NoPivot,
    GiveUp,
}

fn eliminate(matrix: &Matrix, max_bits: u64, control: &Control) -> Result<Option<Vec<Line>>> {
    let cols = matrix.cols();
    let mut remaining = Remaining::new(matrix, max_bits, control)?;
    let mut echelon = control.filled(cols, Line::new())?;
    for (col, line) in echelon.iter_mut().enumerate() {
        let place = cols - 1 - col;
        match remaining.take_pivot(place, control)? {
            Step::GiveUp => return Ok(None),
            Step::Pivot(pivot) => {
                let values = (col as u32..).zip(pivot.into_ints().into_iter().rev());
                line.extend(values.filter(|(_, value)| !value.is_zero()));
            }
            Step::NoPivot => remaining.rows.retain(|row| !row.is_zero()),
        }
        if remaining.rows.is_empty() {
            break;
        }
        control.progress(col)?;
    }
    Ok(Some(echelon))
}

/// For each column, the row that leads there or an empty one; `None` if the entries grow, or it takes many steps.
pub(super) fn attempt(matrix: &Matrix, control: &Control) -> Result<Option<Vec<Line>>> {
    let side = tuning::DENSE_ECHELON_CORNER;
    let limited = |matrix: &Matrix, growth: u64| eliminate(matrix, matrix.bits() + growth, control);
    if matrix.rows() > side || matrix.cols() > 2 * side {
        let corner = matrix.block(0..matrix.rows().min(side), 0..matrix.cols().min(2 * side), control)?;
        if limited(&corner, tuning::CORNER_GROWTH_BITS)?.is_none() {
            return Ok(None);
        }
    }
    limited(matrix, tuning::HERMITE_TRY_GROWTH_BITS)
}
