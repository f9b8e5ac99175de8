//! The `auto` route to the invariants and the generators' images.
//!
//! 1. `blocks` splits the matrix into connected blocks.
//! 2. `routes` shrinks each block to a core, by peeling (`plan`) and sparse elimination (`rounds`), as `rule` decides.
//! 3. `cores` has the dense phase find the core's group, unless `over_integers` gets there first.
//!    Where that core would be dear, `contents`, `scaled`, `triangular`, `block_triangular`, `definite` and `stages`
//!    avoid it.
//! 4. `images` carries the groups back to the original generators. Many different orders go through `primary_chain`.

mod block_triangular;
mod blocks;
mod contents;
mod cores;
mod definite;
#[cfg(test)]
mod guard_tests;
mod images;
mod over_integers;
mod plan;
mod primary_chain;
mod rounds;
mod routes;
mod rule;
mod scaled;
mod stages;
#[cfg(test)]
mod tests;
mod triangular;

use std::collections::BTreeSet;

use fastrand::Rng;

use super::AutoOptions;
use crate::control::Control;
use crate::dense::{Decomposition, Query, Question};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Matrix;
use crate::oplog::{Log, Pivot, Record, make_chain};
use crate::smith::{Smith, Wanted};
use crate::tuning;
use images::{canonical_images, change_of_factors};
pub(super) use primary_chain::PrimaryChain;

/// Finds the groups of a matrix and of its parts, all for one query.
struct Decomposer<'a, 'c> {
    query: Query,
    control: &'a Control<'c>,
}

impl Decomposer<'_, '_> {
    fn with_images(&self) -> bool {
        self.query.question.needs_images()
    }

    /// The trivial group of relations whose rank is the number of generators.
    fn trivial(&self, rank: usize) -> Decomposition {
        Decomposition { rank, ..Decomposition::trivial(if self.with_images() { rank } else { 0 }) }
    }
}

/// Answers a question about the group that a matrix presents.
pub(crate) fn decompose(
    matrix: &Matrix,
    question: Question,
    options: &AutoOptions,
    control: &Control,
) -> Result<Decomposition> {
    // Residues from 0 up hide the entries -1, and a boundary map's low rank with them.
    let centred = match &question {
        Question::RankModulo(prime) if has_hidden_signs(matrix, prime) => Some(matrix.least_residues(prime, control)?),
        _ => None,
    };
    let matrix = centred.as_ref().unwrap_or(matrix);
    // Zero columns cost memory in the sparse phase, and only images need them.
    let occupied =
        (!question.needs_images() && matrix.cols() > matrix.nonzeros().len()).then(|| matrix.without_zero_lines());
    let query = Query { question, proof: options.proof, rng: Rng::with_seed(options.seed) };
    Decomposer { query, control }.of_matrix(occupied.as_ref().map_or(matrix, |occupied| &occupied.matrix))
}

/// Whether a sparse matrix holds residues from 0 up, of which some would be smaller if they were negative.
fn has_hidden_signs(matrix: &Matrix, modulus: &Int) -> bool {
    let (half, values) = (modulus.div_trunc(&2.into()), || matrix.entries().map(|(.., value)| value));
    plan::is_sparse(matrix)
        && values().all(|value| !value.is_negative() && value < modulus)
        && values().any(|value| *value > half)
}

/// The invariants, and the images if they are wanted.
pub(super) fn invariants_and_images(
    matrix: &Matrix,
    wanted: Wanted,
    options: &AutoOptions,
    control: &Control,
) -> Result<Smith> {
    let with_images = wanted.intersects(Wanted::IMAGES);
    let question = if with_images { Question::Images } else { Question::Invariants };
    let Decomposition { rank, orders, images, guessed } = decompose(matrix, question, options, control)?;

    let (chain, change) = into_chain(&orders, with_images, control)?;
    let ones = std::iter::repeat_n(Int::ONE, rank - chain.len());
    let mut smith = Smith::new(matrix.rows(), matrix.cols(), ones.chain(chain.iter().cloned()));
    smith.proved = !guessed;
    smith.images = change.map(|change| canonical_images(images, &change, &chain, control)).transpose()?;
    Ok(smith)
}

/// A matrix's group as a sum of cyclic groups, whose orders need not be a divisibility chain.
pub(super) struct CyclicSum {
    pub rank: usize,
    /// Those of the finite factors, ascending.
    pub orders: Vec<Int>,
    /// A row for each generator. The free factors come last.
    pub images: Matrix,
}

pub(super) fn cyclic_sum(matrix: &Matrix, options: &AutoOptions, control: &Control) -> Result<CyclicSum> {
    let Decomposition { rank, orders, images, .. } = decompose(matrix, Question::Images, options, control)?;
    control.phase("images", 0);
    let mut factors = Vec::from_iter(orders.into_iter().zip(0..));
    factors.sort_by(|a, b| (a.0.is_zero(), a).cmp(&(b.0.is_zero(), b)));
    let places = factors.iter().enumerate().map(|(place, factor)| (factor.1, place, 1));
    let sorting = Matrix::from_entries(factors.len(), factors.len(), places)?;
    let orders = Vec::from_iter(factors.into_iter().map(|factor| factor.0).take_while(|order| !order.is_zero()));
    Ok(CyclicSum { rank, images: canonical_images(images, &sorting, &orders, control)?, orders })
}

/// The invariants above 1 of a sum of cyclic groups, and with images the matrix of the isomorphism.
fn into_chain(orders: &[Int], with_images: bool, control: &Control) -> Result<(Vec<Int>, Option<Matrix>)> {
    if with_images {
        control.phase("images", 0);
        let distinct = Vec::from_iter(BTreeSet::from_iter(orders));
        let breaks = distinct.windows(2).filter(|pair| pair[0].word().is_some() && !pair[1].is_multiple_of(pair[0]));
        if breaks.count() > tuning::MOST_INSERTED_ORDERS {
            let chain = PrimaryChain::new(orders, control)?;
            let change = chain.images(control)?;
            return Ok((chain.invariants, Some(change)));
        }
    }
    let finite = orders.iter().enumerate().filter(|(_, order)| !order.is_zero());
    let mut pivots: Vec<Pivot> = finite.map(|(k, order)| Pivot { row: k, col: k, value: order.clone() }).collect();
    let mut record = Record { rows: Log::new(false), cols: Log::new(with_images) };
    make_chain(&mut pivots, &mut record, control)?;
    pivots.retain(|pivot| !pivot.value.is_unit());
    let change = with_images.then(|| change_of_factors(orders, &pivots, &record.cols, control)).transpose()?;
    Ok((pivots.into_iter().map(|pivot| pivot.value).collect(), change))
}
