//! How thin a matrix is, whatever the order of its rows and columns, and an order that follows its pattern.
//!
//! Rows are neighbours if they share a column, and a *front* is the set of rows at one distance from the first.
//! Each front separates the matrix, so a band matrix has narrow ones, and a random sparse matrix very wide ones.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Entry, Matrix};
use crate::tuning;

#[derive(Clone, Copy)]
pub(crate) struct Fronts {
    pub widest: usize,
    /// The sum of the squares of their sizes: about the entries of a factor that is eliminated front by front.
    pub squares: usize,
}

/// Gives `visit` each front of a connected matrix without zero rows, for as long as it returns true.
fn search(matrix: &Matrix, control: &Control, mut visit: impl FnMut(&[&[Entry]]) -> bool) -> Result<()> {
    let rows: Vec<&[Entry]> = matrix.nonzero_rows().collect();
    // The entries of each column form a linked list.
    const END: usize = usize::MAX;
    let mut first = control.filled(matrix.cols(), END)?;
    let mut next = control.with_capacity(matrix.nonzeros().len())?;
    for (at, entry) in matrix.nonzeros().iter().enumerate() {
        next.push(std::mem::replace(&mut first[entry.col as usize], at));
    }
    let mut is_seen = vec![false; matrix.rows()];
    is_seen[0] = true;
    let mut front = vec![rows[0]];
    while !front.is_empty() && visit(&front) {
        for (turn, entry) in std::mem::take(&mut front).into_iter().flatten().enumerate() {
            control.tick(turn)?;
            let mut at = std::mem::replace(&mut first[entry.col as usize], END);
            while at != END {
                let row = matrix.nonzeros()[at].row as usize;
                front.extend((!std::mem::replace(&mut is_seen[row], true)).then(|| rows[row]));
                at = next[at];
            }
        }
    }
    Ok(())
}

/// The fronts of such a matrix, unless one has more than `limit` rows.
pub(crate) fn fronts(matrix: &Matrix, limit: usize, control: &Control) -> Result<Option<Fronts>> {
    let mut fronts = Fronts { widest: 0, squares: 0 };
    search(matrix, control, |front| {
        fronts.widest = fronts.widest.max(front.len());
        fronts.squares += front.len().pow(2);
        front.len() <= limit
    })?;
    Ok((fronts.widest <= limit).then_some(fronts))
}

/// Whether consecutive rows seldom have columns near each other, going by a sample.
pub(crate) fn is_scattered(matrix: &Matrix) -> bool {
    const SAMPLES: usize = 64;
    let is_far = |sample: &usize| {
        let row = sample * (matrix.rows() - 1) / SAMPLES;
        let [own, next] = [row, row + 1].map(|row| matrix.row(row));
        own.iter().zip(next).any(|(a, b)| a.col.abs_diff(b.col) > tuning::NEAR_COLS)
    };
    2 * (0..SAMPLES).filter(is_far).count() > SAMPLES
}

/// Such a matrix with its lines in the order of its fronts, which keeps neighbours together in memory, and the
/// column that each new one was. A full diagonal stays the diagonal, since it may be that of a symmetric matrix.
pub(crate) fn in_order_of_fronts(matrix: &Matrix, control: &Control) -> Result<(Matrix, Vec<u32>)> {
    let mut places = control.filled(matrix.cols(), None)?;
    let (mut rows, mut cols) = (control.with_capacity(matrix.rows())?, control.with_capacity(matrix.cols())?);
    search(matrix, control, |front| {
        rows.extend(front.iter().map(|row| row[0].row));
        for entry in front.iter().copied().flatten() {
            places[entry.col as usize].get_or_insert_with(|| {
                cols.push(entry.col);
                cols.len() - 1
            });
        }
        true
    })?;
    let diagonal = matrix.nonzeros().iter().filter(|entry| entry.row == entry.col).count();
    let order = if diagonal == matrix.rows().max(matrix.cols()) { &cols } else { &rows };
    let given: Vec<&[Entry]> = matrix.nonzero_rows().collect();
    let entries =
        (0..).zip(order).flat_map(|(row, &old)| given[old as usize].iter().map(move |x| Entry { row, ..x.clone() }));
    let places: Vec<usize> = places.into_iter().map(|place| place.expect("the matrix is connected")).collect();
    let ordered = Matrix::gather(matrix.rows(), matrix.cols(), entries, control)?;
    Ok((ordered.scatter_cols(matrix.cols(), &places, control)?, cols))
}
