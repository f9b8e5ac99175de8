//! The `auto` route to the invariants and the generators' images.
//!
//! 1. `blocks` splits the matrix into connected blocks.
//! 2. `routes` shrinks each block to a core, by peeling (`plan`) and sparse elimination (`rounds`), as `rule` decides.
//! 3. `cores` has the dense phase find the core's group, unless `over_integers` gets there first.
//!    Where that core would be dear, `scaled`, `definite` and `stages` have routes that avoid it.
//! 4. `images` carries the groups back to the original generators.

mod blocks;
mod cores;
mod definite;
#[cfg(test)]
mod guard_tests;
mod images;
mod over_integers;
mod plan;
mod rounds;
mod routes;
mod rule;
mod scaled;
mod stages;
#[cfg(test)]
mod tests;

use fastrand::Rng;

use super::AutoOptions;
use crate::control::Control;
use crate::dense::{Decomposition, Query, Question};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Matrix;
use crate::oplog::{Log, Pivot, Record, make_chain};
use crate::smith::{Smith, Wanted};
use images::canonical_images;

/// Finds the groups of a matrix and of its parts, all for one query.
struct Decomposer<'a, 'c> {
    query: Query,
    control: &'a Control<'c>,
}

impl Decomposer<'_, '_> {
    fn with_images(&self) -> bool {
        self.query.question == Question::Images
    }
}

/// Answers a question about the group that a matrix presents.
pub(crate) fn decompose(
    matrix: &Matrix,
    question: Question,
    options: &AutoOptions,
    control: &Control,
) -> Result<Decomposition> {
    // Zero columns cost memory in the sparse phase, and only images need them.
    let occupied =
        (question != Question::Images && matrix.cols() > matrix.nonzeros().len()).then(|| matrix.without_zero_lines());
    let query = Query { question, proof: options.proof, rng: Rng::with_seed(options.seed) };
    Decomposer { query, control }.of_matrix(occupied.as_ref().map_or(matrix, |occupied| &occupied.matrix))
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

    let finite = orders.iter().enumerate().filter(|(_, order)| !order.is_zero());
    let mut pivots: Vec<Pivot> = finite.map(|(k, order)| Pivot { row: k, col: k, value: order.clone() }).collect();
    let mut record = Record { rows: Log::new(false), cols: Log::new(with_images) };
    make_chain(&mut pivots, &mut record, control)?;
    pivots.retain(|pivot| !pivot.value.is_unit());
    let ones = std::iter::repeat_n(Int::ONE, rank - pivots.len());
    let mut smith =
        Smith::new(matrix.rows(), matrix.cols(), ones.chain(pivots.iter().map(|pivot| pivot.value.clone())));
    smith.proved = !guessed;
    if with_images {
        control.phase("images", 0);
        smith.images = Some(canonical_images(images, &orders, &pivots, &record.cols, control)?);
    }
    Ok(smith)
}
