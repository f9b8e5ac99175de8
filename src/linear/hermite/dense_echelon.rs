//! An attempt at an echelon form of a dense matrix, by elimination over Z.
//!
//! The entries of most dense matrices soon grow, which a small corner already shows. Those of Hadamard's, Pascal's
//! or Vandermonde's matrix and their like do not: each pivot about divides its column, so there is one row operation
//! for each pair of rows. These run on all cores, and in vectors while a row fits in words.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Entry, Line, Matrix, Vector};
use crate::tuning;

/// The rows without a pivot, reversed, so that they shorten as their leading columns are cleared.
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

    /// Euclid's algorithm at the rows' last place. It takes out the one row that is left there.
    fn take_pivot(&mut self, place: usize, control: &Control) -> Result<Step> {
        let leads = |rows: &[Vector]| {
            let leads = rows.iter().map(|row| row.get(place)).enumerate();
            Vec::from_iter(leads.filter(|(_, lead)| !lead.is_zero()))
        };
        while let Some((best, lead)) = leads(&self.rows).into_iter().min_by(|a, b| a.1.cmp_abs(&b.1)) {
            let mut pivot = self.rows.remove(best);
            pivot.tighten();
            let others = leads(&self.rows);
            let longest = others.iter().map(|other| other.1.bits()).fold(pivot.bits(), u64::max);
            if longest > self.max_bits || others.len() > self.budget {
                return Ok(Step::GiveUp);
            }
            self.budget -= others.len();
            let work = others.len() * place * if longest < 64 { 1 } else { 16 + longest as usize / 32 };
            let batch = (tuning::LINEAR_CHECKPOINT_WORK * self.rows.len() / (work + 1)).max(1);
            control.for_each(work, self.rows.chunks_mut(batch), |rows| {
                rows.iter_mut().for_each(|row| row.add_mul(&-row.get(place).div_nearest(&lead), &pivot));
                Ok(())
            })?;
            if others.iter().all(|(row, _)| self.rows[*row].get(place).is_zero()) {
                return Ok(Step::Pivot(pivot));
            }
            self.rows.push(pivot);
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
        remaining.rows.iter_mut().for_each(|row| row.truncate(place));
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
