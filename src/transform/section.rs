//! A generator of each cyclic factor, from the images of the original generators alone.

use super::product;
use super::subgroup::Subgroup;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Int, Matrix};

/// The matrix G for which G times `images` is the identity, modulo `orders` in the leading columns.
/// `free` is a matrix that does this for the other columns alone.
pub(crate) fn generators(images: &Matrix, orders: &[Int], free: Matrix, control: &Control) -> Result<Matrix> {
    let (size, count) = (images.rows(), orders.len());
    let reduced = |matrix: Matrix| matrix.changed(control, |j, value| value.rem_nearest(&orders[j]));
    let (finite_part, free_part) = (images.block(0..size, 0..count), images.block(0..size, count..images.cols()));
    // Generator g less its free part, which is row g of `free_part * free`, is a torsion element.
    let stray = reduced(product(&free, &finite_part, control)?)?;
    let torsion = reduced(finite_part.minus(product(&free_part, &stray, control)?))?;

    let (mut subgroup, mut chosen) = (Subgroup::trivial(orders.to_vec()), Vec::new());
    let mut rows: Vec<_> = torsion.nonzero_rows().collect();
    rows.sort_by_key(|row| row.len());
    for row in rows {
        let mut values = vec![Int::ZERO; count];
        row.iter().for_each(|entry| values[entry.col as usize] = entry.value.clone());
        if subgroup.adjoin(&values, control)?.is_some() {
            chosen.push(row[0].row as usize);
            if subgroup.is_whole() {
                break;
            }
        }
    }
    let coefficients = control.map(count.saturating_pow(3), count, |j| {
        let mut unit = vec![Int::ZERO; count];
        unit[j] = Int::ONE;
        let coefficients = subgroup.express(&unit, control)?.expect("the images generate the group");
        Ok((0..).zip(coefficients).filter(|(_, x)| !x.is_zero()).map(|(k, x)| (j, k, x)).collect::<Vec<_>>())
    })?;
    let on_chosen =
        Matrix::from_entries(count, chosen.len(), coefficients.into_iter().flatten())?.spread(size, &chosen);
    let free_share = product(&product(&on_chosen, &free_part, control)?, &free, control)?;
    let finite = on_chosen.minus(free_share);
    let correction = product(&stray, &finite, control)?;
    Ok(finite.stacked(free.minus(correction)))
}
