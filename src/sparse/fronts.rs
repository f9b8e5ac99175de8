//! How thin a matrix is, whatever the order of its rows and columns.
//!
//! Rows are neighbours if they share a column, and a *front* is the set of rows at one distance from the first.
//! Each front separates the matrix, so a band matrix has narrow ones, and a random sparse matrix very wide ones.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Entry, Matrix};

#[derive(Clone, Copy)]
pub(crate) struct Fronts {
    pub widest: usize,
    /// The sum of the squares of their sizes: about the entries of a factor that is eliminated front by front.
    pub squares: usize,
}

/// The fronts of a connected matrix without zero rows, unless one has more than `limit` rows.
pub(crate) fn fronts(matrix: &Matrix, limit: usize, control: &Control) -> Result<Option<Fronts>> {
    let rows: Vec<&[Entry]> = matrix.nonzero_rows().collect();
    // The entries of each column form a linked list.
    const END: usize = usize::MAX;
    let mut first = control.filled(matrix.cols(), END)?;
    let mut next = control.with_capacity(matrix.nonzeros().len())?;
    for (at, entry) in matrix.nonzeros().iter().enumerate() {
        next.push(std::mem::replace(&mut first[entry.col as usize], at));
    }
    let mut is_seen = vec![false; matrix.rows()];
    let mut front = vec![0];
    let mut fronts = Fronts { widest: 0, squares: 0 };
    while !front.is_empty() {
        if front.len() > limit {
            return Ok(None);
        }
        control.checkpoint()?;
        fronts.widest = fronts.widest.max(front.len());
        fronts.squares += front.len().pow(2);
        for entry in std::mem::take(&mut front).into_iter().flat_map(|row| rows[row]) {
            let mut at = std::mem::replace(&mut first[entry.col as usize], END);
            while at != END {
                let row = matrix.nonzeros()[at].row as usize;
                front.extend((!std::mem::replace(&mut is_seen[row], true)).then_some(row));
                at = next[at];
            }
        }
    }
    Ok(Some(fronts))
}
