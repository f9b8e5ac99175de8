//! A transform held as a matrix, and the lattice reduction that makes it small.

use super::{Factor, Log, product};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Entry, Matrix};
use crate::{lattice, tuning};

/// A unimodular matrix that acts on rows, and its inverse, each if it is wanted.
#[derive(Default)]
pub(crate) struct Unimodular {
    pub matrix: Option<Matrix>,
    pub inverse: Option<Matrix>,
}

/// The matrix with an identity block after it that brings it to `size`.
fn padded(matrix: Matrix, size: usize, control: &Control) -> Result<Matrix> {
    let own = matrix.rows() as u32;
    let ones = Matrix::identity(size - matrix.rows());
    let ones = ones.mapped(control, size, size, |one| Some(Entry { row: own + one.row, col: own + one.col, ..one }))?;
    matrix.mapped(control, size, size, Some)?.plus(ones, control)
}

impl Unimodular {
    /// The transform that applies `first`, and then this one to the leading rows.
    pub(super) fn after(self, first: Self, control: &Control) -> Result<Self> {
        let matrix = self.matrix.zip(first.matrix).map(|(a, b)| product(&padded(a, b.rows(), control)?, &b, control));
        let inverse =
            self.inverse.zip(first.inverse).map(|(a, b)| product(&b, &padded(a, b.rows(), control)?, control));
        Ok(Self { matrix: matrix.transpose()?, inverse: inverse.transpose()? })
    }

    /// Reduces the rows from `rank` on, which span a kernel, and shortens the others by them. The
    /// largest entry never grows. The matrix need not be square if there is no inverse.
    pub fn reduce(&mut self, rank: usize, control: &Control) -> Result<()> {
        let Some(matrix) = &self.matrix else { return Ok(()) };
        let (rows, cols) = (matrix.rows(), matrix.cols());
        if rank == rows || matrix.bits() <= 1 {
            return Ok(());
        }
        control.phase("lattice reduction", 0);
        // Floating point reduces only so many vectors well, so the shortest stand for the kernel.
        let size =
            |row: &[Entry]| row.iter().map(|entry| entry.value.bits()).fold((0, 0), |(a, b), x| (x.max(a), b + x));
        let kernel = matrix.nonzero_rows().filter(|row| row[0].row as usize >= rank);
        let mut kernel: Vec<_> = kernel.map(|row| (size(row), row[0].row as usize)).collect();
        kernel.sort_unstable();
        let mut lines: Vec<usize> = kernel.into_iter().take(tuning::SMALL_REDUCED_ROWS).map(|(_, i)| i).collect();
        let count = lines.len();
        let occupied = matrix.selected_rows(&lines, control)?.occupied();
        let (mut basis, mut inner) = (occupied.matrix.to_dense(control)?, Log::new(self.inverse.is_some()));
        let order = lattice::improve(&mut basis, lattice::DEFAULT_DELTA, &mut inner, control)?;
        let mut log = Log::new(inner.is_kept());
        log.append(inner, &lines.iter().map(|&i| i as u32).collect::<Vec<_>>());
        let basis = basis.select(&order, &Vec::from_iter(0..basis.cols()), control)?;
        lines = order.iter().map(|&k| lines[k]).collect();

        // Only the columns that the basis occupies change.
        let mut chosen = vec![false; rows];
        lines.iter().for_each(|&i| chosen[i] = true);
        let place = |entry: &Entry| occupied.cols.binary_search(&entry.col).ok();
        let touched = matrix.nonzero_rows().filter(|row| row.iter().any(|entry| place(entry).is_some()));
        lines.extend(touched.map(|row| row[0].row as usize).filter(|&i| !chosen[i]));
        let others = matrix.selected_rows(&lines[count..], control)?;
        let others = others.mapped(control, lines.len() - count, basis.cols(), |entry| {
            Some(Entry { col: place(&entry)? as u32, ..entry })
        })?;
        let mut others = others.to_dense(control)?;
        let inner = lattice::shorten(&basis, &mut others, log.is_kept(), control)?;
        log.append(inner, &lines.iter().map(|&i| i as u32).collect::<Vec<_>>());

        let changed =
            Matrix::from_dense(&basis).stacked(Matrix::from_dense(&others)).mapped(control, rows, cols, |entry| {
                Some(Entry { row: lines[entry.row as usize] as u32, col: occupied.cols[entry.col as usize], ..entry })
            })?;
        let reduced = matrix
            .clone()
            .mapped(control, rows, cols, |entry| place(&entry).is_none().then_some(entry))?
            .plus(changed, control)?;
        if reduced.bits() <= matrix.bits() {
            self.matrix = Some(reduced);
            if let Some(inverse) = self.inverse.take() {
                let transposed =
                    log.multiply(Factor::InverseTranspose, inverse.into_transposed(control)?, &[], control)?;
                self.inverse = Some(transposed.into_transposed(control)?);
            }
        }
        Ok(())
    }
}
