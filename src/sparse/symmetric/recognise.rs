//! Finds the symmetric matrix that a square one may be, up to the order of its rows and its sign. Any other
//! square matrix A has the symmetric A^t A, through which it can be solved.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Accumulator, Entry, Matrix};
use crate::sparse::small_sparse::MAX_LINE_NORM;

/// A symmetric matrix with a positive diagonal and short entries, on the same generators as the input.
pub(crate) struct Symmetric<'a> {
    pub matrix: Matrix,
    /// If all rows sum to zero, the generator whose row and column were left out. The input's group is then
    /// that of `matrix`, in which this generator is 0, plus a free factor in which every generator is 1.
    pub sink: Option<u32>,
    /// The input A, if `matrix` is only A^t A.
    pub root: Option<&'a Matrix>,
}

fn has_short_rows(matrix: &Matrix) -> bool {
    let norm = |row: &[Entry]| row.iter().map(|entry| entry.value.to_f64().abs()).sum::<f64>();
    matrix.nonzero_rows().all(|row| norm(row) < MAX_LINE_NORM as f64)
}

/// For a matrix with short rows.
fn rows_sum_to_zero(matrix: &Matrix) -> bool {
    matrix.nonzero_rows().all(|row| row.iter().filter_map(|entry| entry.value.word()).sum::<i64>() == 0)
}

/// A^t A, for a matrix A without zero lines.
fn column_products(matrix: &Matrix, control: &Control) -> Result<Matrix> {
    let rows: Vec<&[Entry]> = matrix.nonzero_rows().collect();
    control.reserve(matrix.bytes())?;
    let columns = matrix.transposed_within(control)?;
    let mut sum = Accumulator::new(matrix.cols(), control)?;
    let mut entries = Vec::new();
    for (row, column) in (0..).zip(columns.nonzero_rows()) {
        control.checkpoint()?;
        for factor in column {
            rows[factor.col as usize].iter().for_each(|entry| sum.add_mul(entry.col, &factor.value, &entry.value));
        }
        if entries.capacity() - entries.len() < sum.touched() {
            control.reserve(2 * (entries.len() + sum.touched()) * size_of::<Entry>())?;
        }
        entries.extend(sum.drain_sorted().map(|(col, value)| Entry { row, col, value }));
    }
    Ok(Matrix::from_sorted(matrix.cols(), matrix.cols(), entries))
}

/// The matrix with row i moved to `places[i]` and multiplied by `sign`, if that is symmetric with a positive diagonal.
fn arranged(rows: &[&[Entry]], places: &[u32], sign: i64, control: &Control) -> Result<Option<Matrix>> {
    let mut in_order: Vec<&[Entry]> = vec![&[]; rows.len()];
    rows.iter().zip(places).for_each(|(row, &place)| in_order[place as usize] = row);
    let at = |i: u32, j: u32| {
        let row = in_order[i as usize];
        row.binary_search_by_key(&j, |entry| entry.col).ok().and_then(|at| row[at].value.word())
    };
    for (i, row) in (0..).zip(&in_order) {
        control.tick(i as usize)?;
        let is_mirrored = |entry: &Entry| at(entry.col, i) == entry.value.word();
        if at(i, i).is_none_or(|diagonal| diagonal.signum() != sign) || !row.iter().all(is_mirrored) {
            return Ok(None);
        }
    }
    let entries = (0..).zip(in_order).flat_map(|(row, entries)| {
        entries.iter().map(move |entry| Entry { row, col: entry.col, value: &entry.value * &sign.into() })
    });
    Matrix::gather(rows.len(), rows.len(), entries, control).map(Some)
}

impl<'a> Symmetric<'a> {
    /// For a matrix without zero rows. The diagonal is sought in its place, and at each row's largest entry.
    pub fn recognise(matrix: &Matrix, control: &Control) -> Result<Option<Self>> {
        if matrix.rows() != matrix.cols() || !has_short_rows(matrix) {
            return Ok(None);
        }
        let rows: Vec<&[Entry]> = matrix.nonzero_rows().collect();
        for sign in [1, -1] {
            let largest =
                |row: &&[Entry]| row.iter().max_by_key(|x| x.value.word().map(|x| sign * x)).map_or(0, |x| x.col);
            for places in [(0..rows.len() as u32).collect::<Vec<_>>(), rows.iter().map(largest).collect()] {
                if let Some(matrix) = arranged(&rows, &places, sign, control)? {
                    return Ok(Some(Self::grounded(matrix)));
                }
            }
        }
        Ok(None)
    }

    /// A^t A, for a square A without zero lines whose entries are short and that is not plainly singular.
    pub fn gram(root: &'a Matrix, control: &Control) -> Result<Option<Self>> {
        if root.rows() != root.cols() || !has_short_rows(root) || rows_sum_to_zero(root) {
            return Ok(None);
        }
        control.phase("ordering", 0);
        let matrix = column_products(root, control)?;
        // A column of A is no longer in the 1-norm than its square on the diagonal.
        Ok(has_short_rows(&matrix).then_some(Self { matrix, sink: None, root: Some(root) }))
    }

    /// The matrix whose group is sought.
    pub fn relations(&self) -> &Matrix {
        self.root.unwrap_or(&self.matrix)
    }

    fn grounded(matrix: Matrix) -> Self {
        let longest = matrix.nonzero_rows().max_by_key(|row| row.len()).map(|row| row[0].row);
        let Some(sink) = longest.filter(|_| rows_sum_to_zero(&matrix)) else {
            return Self { matrix, sink: None, root: None };
        };
        let size = matrix.rows() - 1;
        let closed = |index: u32| index - u32::from(index > sink);
        let kept = matrix.into_nonzeros().into_iter().filter(|entry| entry.row != sink && entry.col != sink);
        let entries = kept.map(|Entry { row, col, value }| Entry { row: closed(row), col: closed(col), value });
        Self { matrix: Matrix::from_sorted(size, size, entries.collect()), sink: Some(sink), root: None }
    }
}
