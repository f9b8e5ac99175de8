//! The `auto` route to the invariants and the generators' images: the sparse phase, then the modular one.

mod attempt;
mod cores;
mod images;
mod plan;
mod reduce;

use fastrand::Rng;

use super::strategy::AutoOptions;
use super::{Smith, Wanted};
use crate::control::Control;
use crate::error::Result;
use crate::integer::make_chain;
use crate::matrix::{Int, Matrix};
use crate::modular::{Decomposition, Question, Task};
use crate::transform::{Log, Pivot, Record};
use images::canonical_images;
use reduce::Reducer;

/// Answers a question about the group that a matrix presents.
pub(super) fn decompose(
    matrix: &Matrix,
    question: Question,
    options: &AutoOptions,
    control: &Control,
) -> Result<Decomposition> {
    let occupied = (question != Question::Images && matrix.cols() > matrix.nonzeros().len()).then(|| matrix.occupied());
    let task = Task { question, proof: options.proof, rng: Rng::with_seed(options.seed) };
    Reducer::new(task, control).any(occupied.as_ref().map_or(matrix, |occupied| &occupied.matrix))
}

/// The invariants, and the images if they are wanted.
pub(super) fn smith_form(matrix: &Matrix, wanted: Wanted, options: &AutoOptions, control: &Control) -> Result<Smith> {
    let with_images = wanted.any_of(Wanted::IMAGES);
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
