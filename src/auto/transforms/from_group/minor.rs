//! A nonsingular square block of a matrix's full rank.

use fastrand::Rng;

use crate::auto::{AutoOptions, decompose};
use crate::control::Control;
use crate::dense::Question;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::modular::{Echelon, Goal, Primes, Ring, rank_mod_p, residues};

/// Whether the rows or the columns are independent modulo one prime.
pub(crate) fn seems_full_rank(matrix: &Matrix, control: &Control) -> Result<bool> {
    let prime = Primes::new(&mut Rng::with_seed(0)).draw()?;
    Ok(rank_mod_p(residues(matrix, prime, control)?, prime, control)? == matrix.rows().min(matrix.cols()))
}

/// The lines with these squared lengths, from shortest to longest.
fn by_length(squares: &[f64]) -> Vec<usize> {
    let mut lines = Vec::from_iter(0..squares.len());
    lines.sort_by(|&a, &b| squares[a].total_cmp(&squares[b]));
    lines
}

/// The block's rows and columns, ascending. Short lines are preferred, for a small determinant.
pub(super) fn full_rank_block(
    matrix: &Matrix,
    options: &AutoOptions,
    control: &Control,
) -> Result<(Vec<usize>, Vec<usize>)> {
    let mut squares = [vec![0.0; matrix.rows()], vec![0.0; matrix.cols()]];
    for (i, j, value) in matrix.entries() {
        squares[0][i] += value.to_f64().powi(2);
        squares[1][j] += value.to_f64().powi(2);
    }
    let [rows, cols] = squares.map(|squares| by_length(&squares));
    let mut rank = None;
    let echelon = Primes::new(&mut Rng::with_seed(options.seed)).until_lucky(matrix, |primes| {
        control.phase("rank", 0);
        let prime = primes.draw()?;
        let sorted = residues(matrix, prime, control)?.select(&rows, &cols, control)?;
        let echelon = Echelon::new(sorted, Ring::field(prime), Goal::Rank, control)?;
        if rank.is_none() && echelon.rank < rows.len().min(cols.len()) {
            rank = Some(decompose(matrix, Question::Rank, &options.proving(), control)?.rank);
        }
        Ok(rank.is_none_or(|rank| rank == echelon.rank).then_some(echelon))
    })?;
    let original = |places: &[usize], lines: &[usize]| {
        let mut chosen: Vec<usize> = places[..echelon.rank].iter().map(|&place| lines[place]).collect();
        chosen.sort_unstable();
        chosen
    };
    Ok((original(&echelon.rows, &rows), original(&echelon.cols, &cols)))
}
