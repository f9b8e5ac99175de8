//! The last step of a route that divides by non-units: making the maps onto the free factors integral.

use crate::control::Control;
use crate::dense::Decomposition;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Accumulator, Line};
use crate::modular::Congruences;

/// Takes the images in the free factors as numerators over `denominator`, and replaces those maps by a basis of their
/// integral combinations.
pub(crate) fn saturate_free_images(group: &mut Decomposition, denominator: &Int, control: &Control) -> Result<()> {
    if denominator.is_unit() {
        return Ok(());
    }
    let free = Vec::from_iter((0..group.orders.len() as u32).filter(|&k| group.orders[k as usize].is_zero()));
    let mut rows: Vec<Line> = control.with_capacity(group.images.len())?;
    for image in &mut group.images {
        let terms = image.extract_if(.., |term| group.orders[term.0 as usize].is_zero());
        let mut row: Line =
            terms.map(|(factor, value)| (free.partition_point(|&k| k < factor) as u32, value)).collect();
        row.sort_unstable_by_key(|term| term.0);
        rows.push(row);
    }
    let integrality = Congruences::new(rows.iter().cloned(), free.len(), denominator, control)?;
    let mut weights = control.filled(free.len(), Line::new())?;
    for (k, &factor) in (0..).zip(&free) {
        control.checkpoint()?;
        integrality.solution(k).into_iter().for_each(|(j, weight)| weights[j as usize].push((factor, weight)));
    }
    let mut sum = Accumulator::new(group.orders.len(), control)?;
    for (image, row) in group.images.iter_mut().zip(rows) {
        for (j, value) in row {
            control.checkpoint()?;
            weights[j as usize].iter().for_each(|(factor, weight)| sum.add_mul(*factor, &value, weight));
        }
        image.extend(sum.drain_sorted().map(|(factor, value)| (factor, value.div_trunc(denominator))));
    }
    Ok(())
}
