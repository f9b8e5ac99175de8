//! The `auto` route to the invariants and the generators' images: the sparse phase, then the modular one.

mod plan;
mod reduce;

use fastrand::Rng;

use super::strategy::AutoOptions;
use super::{Smith, Wanted};
use crate::control::Control;
use crate::error::Result;
use crate::integer::make_chain;
use crate::matrix::{Entry, Int, Line, Matrix};
use crate::modular::{Decomposition, Question, Task};
use crate::transform::{Factor, Log, Pivot, Record};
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

/// Takes images in the factors `orders` to images in the invariant factors `pivots` and then the free
/// factors. `log` has the column operations that led from the ones to the others.
fn canonical_images(
    images: Vec<Line>,
    orders: &[Int],
    pivots: &[Pivot],
    log: &Log,
    control: &Control,
) -> Result<Matrix> {
    let free = (0..orders.len()).filter(|&k| orders[k].is_zero());
    let places = pivots.iter().map(|pivot| pivot.col).chain(free).enumerate();
    let placement: Vec<_> = places.map(|(place, factor)| (factor, place, 1)).collect();
    let (width, moduli) = (placement.len(), Vec::from_iter(pivots.iter().map(|pivot| pivot.value.clone())));
    let change =
        log.multiply(Factor::Transpose, Matrix::from_entries(orders.len(), width, placement)?, &moduli, control)?;
    let mut targets: Vec<&[Entry]> = vec![&[]; orders.len()];
    change.nonzero_rows().for_each(|row| targets[row[0].row as usize] = row);

    let (rows, count) = (images.len(), images.iter().map(Vec::len).sum::<usize>());
    let (mut entries, mut sums) = (control.with_capacity(count)?, vec![Int::ZERO; width]);
    let mut touched: Vec<u32> = Vec::new();
    for (row, image) in (0..).zip(images) {
        control.tick(row as usize * image.len().next_power_of_two())?;
        for (factor, value) in &image {
            for target in targets[*factor as usize] {
                touched.push(target.col);
                sums[target.col as usize].add_mul(&target.value, value);
            }
        }
        if touched.len() > width / 16 {
            touched.clear();
            touched.extend(0..width as u32);
        } else {
            touched.sort_unstable();
        }
        for col in touched.drain(..) {
            let sum = std::mem::take(&mut sums[col as usize]);
            let value = moduli.get(col as usize).map(|order| sum.rem_euclid(order)).unwrap_or(sum);
            entries.extend((!value.is_zero()).then_some(Entry { row, col, value }));
        }
    }
    Ok(Matrix::from_sorted(rows, width, entries))
}
