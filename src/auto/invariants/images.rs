//! Carries the groups of the cores back to the original generators.

use super::Decomposer;
use crate::control::Control;
use crate::dense::Decomposition;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Accumulator, Entry, Line, Matrix};
use crate::oplog::{Apply, Log, Pivot};
use crate::sparse::{Definition, substitute};

/// Groups on some of a matrix's columns.
pub(super) type BlockGroups = Vec<(Decomposition, Vec<u32>)>;

impl Decomposer<'_, '_> {
    /// The group on `cols` generators, some in `parts`, some defined (the last first) and the others free.
    pub(super) fn assemble(
        &self,
        cols: usize,
        parts: BlockGroups,
        definitions: &[Definition],
    ) -> Result<Decomposition> {
        let mut group = Decomposition { rank: definitions.len(), ..Decomposition::default() };
        let cols = if self.with_images() { cols } else { 0 };
        self.control.reserve(cols.saturating_mul(128))?;
        let mut is_free = vec![true; cols];
        group.images.resize(cols, Line::new());
        for (part, cols) in parts {
            let offset = group.orders.len() as u32;
            (group.rank, group.guessed) = (group.rank + part.rank, group.guessed || part.guessed);
            group.orders.extend(part.orders);
            for (mut image, col) in part.images.into_iter().zip(cols) {
                image.iter_mut().filter(|_| offset > 0).for_each(|term| term.0 += offset);
                group.images[col as usize] = image;
                is_free[col as usize] = false;
            }
        }
        if !self.with_images() {
            group.orders.extend(definitions.iter().map(|step| &step.order).filter(|order| !order.is_unit()).cloned());
            return Ok(group);
        }
        self.control.phase("images", 0);
        definitions.iter().for_each(|step| is_free[step.col as usize] = false);
        for (image, _) in group.images.iter_mut().zip(is_free).filter(|(_, is_free)| *is_free) {
            *image = vec![(group.orders.len() as u32, Int::ONE)];
            group.orders.push(Int::ZERO);
        }
        substitute(definitions.iter().rev(), &mut group.images, &mut group.orders, self.control)?;
        Ok(group)
    }
}

/// The matrix that takes the factors `orders` to the invariant factors `pivots` and then the free factors. `log` has
/// the column operations that led from the ones to the others.
pub(super) fn change_of_factors(orders: &[Int], pivots: &[Pivot], log: &Log, control: &Control) -> Result<Matrix> {
    let free = (0..orders.len()).filter(|&k| orders[k].is_zero());
    let places = pivots.iter().map(|pivot| pivot.col).chain(free).enumerate();
    let placement: Vec<_> = places.map(|(place, factor)| (factor, place, 1)).collect();
    let moduli = Vec::from_iter(pivots.iter().map(|pivot| pivot.value.clone()));
    log.multiply(Apply::Transpose, Matrix::from_entries(orders.len(), placement.len(), placement)?, &moduli, control)
}

/// The images after such a change, where `moduli` are the invariant factors.
pub(super) fn canonical_images(
    images: Vec<Line>,
    change: &Matrix,
    moduli: &[Int],
    control: &Control,
) -> Result<Matrix> {
    let width = change.cols();
    let mut targets: Vec<&[Entry]> = vec![&[]; change.rows()];
    change.nonzero_rows().for_each(|row| targets[row[0].row as usize] = row);

    let rows = images.len();
    let mut entries = control.with_capacity(images.iter().map(Vec::len).sum())?;
    let mut sum = Accumulator::new(width, control)?;
    for (row, image) in (0..).zip(images) {
        control.tick(row as usize * image.len().next_power_of_two())?;
        for (factor, value) in &image {
            targets[*factor as usize].iter().for_each(|target| sum.add_mul(target.col, &target.value, value));
        }
        for (col, value) in sum.drain_sorted() {
            let value = moduli.get(col as usize).map(|order| value.rem_euclid(order)).unwrap_or(value);
            if !value.is_zero() {
                entries.push(Entry { row, col, value });
            }
        }
    }
    Ok(Matrix::from_sorted(rows, width, entries))
}
