//! Carries the groups of the cores back to the original generators.

use super::reduce::Reducer;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Entry, Int, Line, Matrix};
use crate::modular::Decomposition;
use crate::sparse::{Definition, substitute};
use crate::transform::{Factor, Log, Pivot};

/// Groups on some of a matrix's columns.
pub(super) type Parts = Vec<(Decomposition, Vec<u32>)>;

impl Reducer<'_, '_> {
    /// The group on `cols` generators, some in `parts`, some defined (the last first) and the others free.
    pub fn assemble(&self, cols: usize, parts: Parts, definitions: &[Definition]) -> Result<Decomposition> {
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
                (group.images[col as usize], is_free[col as usize]) = (image, false);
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

/// Takes images in the factors `orders` to images in the invariant factors `pivots` and then the free
/// factors. `log` has the column operations that led from the ones to the others.
pub(super) fn canonical_images(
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
