//! Back-substitution: the images of eliminated generators, from those of the others.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Int, Line};

/// Says that generator `col` is the combination `terms` of others, plus the generator of a new cyclic
/// factor of this order (none if it is 1).
pub(crate) struct Definition {
    pub col: u32,
    pub order: Int,
    pub terms: Line,
}

/// Fills in the image of each defined generator in turn, at a cost that follows the images' nonzeros.
/// `orders` has the order of each factor, 0 for an infinite one, and gains the new ones.
pub(crate) fn substitute<'a>(
    definitions: impl Iterator<Item = &'a Definition>,
    images: &mut [Line],
    orders: &mut Vec<Int>,
    control: &Control,
) -> Result<()> {
    let (mut sums, mut touched) = (vec![Int::ZERO; orders.len()], Vec::new());
    let mut work = 0;
    for Definition { col, order, terms } in definitions {
        for (source, multiple) in terms {
            for (factor, value) in &images[*source as usize] {
                let sum = &mut sums[*factor as usize];
                if sum.is_zero() {
                    touched.push(*factor);
                }
                sum.add_mul(multiple, value);
            }
            work += 1 + images[*source as usize].len();
        }
        let mut image = Vec::with_capacity(touched.len() + usize::from(!order.is_unit()));
        for factor in touched.drain(..) {
            let (mut sum, order) = (std::mem::take(&mut sums[factor as usize]), &orders[factor as usize]);
            if !order.is_zero() {
                sum = sum.rem_euclid(order);
            }
            if !sum.is_zero() {
                image.push((factor, sum));
            }
        }
        if !order.is_unit() {
            image.push((orders.len() as u32, Int::ONE));
            orders.push(order.clone());
            sums.push(Int::ZERO);
        }
        images[*col as usize] = image;
        if work > 1024 {
            work = 0;
            control.checkpoint()?;
        }
    }
    Ok(())
}
