//! A generator of each cyclic factor, from the images of the original generators alone.
//!
//! The free factors come first, by solving over Z. Taking the free part off each original generator leaves
//! torsion elements, and a few of those span the finite factors. For k of them that takes about k^3 products, so
//! the blocks of a direct sum are taken one by one.

use super::systems::solve;
use crate::auto::AutoOptions;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Component, Entry, Matrix, components, product};
use crate::modular::Subgroup;

/// A Z for which Z times `images` is the identity on the columns from `first` on, which are free.
fn free_generators(images: &Matrix, first: usize, options: &AutoOptions, control: &Control) -> Result<Matrix> {
    // Most factors are the image of one generator, which saves solving for them.
    let size = images.rows();
    let count = images.cols() - first;
    let mut single = control.filled(count, None)?;
    for row in images.nonzero_rows() {
        control.checkpoint()?;
        if let [only] = &row[row.partition_point(|entry| (entry.col as usize) < first)..]
            && only.value.is_unit()
        {
            let flipped = Entry { row: only.col - first as u32, col: only.row, value: only.value.clone() };
            single[only.col as usize - first].get_or_insert(flipped);
        }
    }
    let others: Vec<usize> = (0..count).filter(|&j| single[j].is_none()).collect();
    let known = Matrix::from_sorted(count, size, single.into_iter().flatten().collect());
    if others.is_empty() {
        return Ok(known);
    }
    let units = Matrix::identity(others.len()).scatter_cols(count, &others, control)?.into_transposed(control)?;
    let found = solve(&free_times(images, units.clone(), control)?, &Matrix::identity(others.len()), options, control)?;
    let found = found.expect("the images generate the group");
    let stray = free_times(&product(&found, images, control)?, known.clone(), control)?;
    known.plus(product(&units, &found.minus(stray, control)?, control)?, control)
}

/// The last columns of `images`, as many as `right` has rows, times `right`.
fn free_times(images: &Matrix, right: Matrix, control: &Control) -> Result<Matrix> {
    product(images, &Matrix::diagonal(images.cols() - right.rows(), right.cols(), []).stacked(right), control)
}

/// A G for which G times `images` is the identity, modulo `orders` in the leading columns.
pub(crate) fn factor_generators(
    images: &Matrix,
    orders: &[Int],
    options: &AutoOptions,
    control: &Control,
) -> Result<Matrix> {
    control.phase("generators", 0);
    let blocks = components(images, control)?;
    if blocks.len() == 1 && blocks[0].rows.len() == images.rows() {
        return of_block(images, orders, options, control);
    }
    let mut entries = Vec::new();
    for (turn, Component { matrix, rows, cols }) in blocks.into_iter().enumerate() {
        control.tick(turn)?;
        if let [only] = matrix.nonzeros()
            && only.value.is_unit()
        {
            entries.push(Entry { row: cols[0], col: rows[0], value: only.value.clone() });
            continue;
        }
        let own_orders = Vec::from_iter(cols.iter().map_while(|&col| orders.get(col as usize).cloned()));
        let found = of_block(&matrix, &own_orders, options, control)?.into_nonzeros().into_iter();
        entries.extend(found.map(|entry| Entry {
            row: cols[entry.row as usize],
            col: rows[entry.col as usize],
            ..entry
        }));
    }
    Ok(Matrix::assemble(images.cols(), images.rows(), entries))
}

fn of_block(images: &Matrix, orders: &[Int], options: &AutoOptions, control: &Control) -> Result<Matrix> {
    let size = images.rows();
    let count = orders.len();
    let free = free_generators(images, count, options, control)?;
    if count == 0 {
        return Ok(free);
    }
    control.phase("generators", 0);
    // A generator less its free part, which is its free coordinates times `free`, is a torsion element.
    let finite_part = images.block(0..size, 0..count, control)?;
    let stray = product(&free, &finite_part, control)?.map_values(control, |j, value| value.rem_nearest(&orders[j]))?;
    let torsion = finite_part.minus(free_times(images, stray.clone(), control)?, control)?;

    // Elements that lie in one factor go first, to keep the result sparse. The others are shuffled, because
    // neighbouring generators often have dependent images.
    let mut subgroup = Subgroup::trivial(orders.to_vec());
    let mut chosen = Vec::new();
    let mut rows: Vec<_> = torsion.nonzero_rows().collect();
    fastrand::Rng::with_seed(options.seed).shuffle(&mut rows);
    rows.sort_by_key(|row| row.len() > 1);
    for row in rows {
        let mut values = vec![Int::ZERO; count];
        row.iter().for_each(|entry| values[entry.col as usize] = entry.value.rem_nearest(&orders[entry.col as usize]));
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
    let on_chosen = Matrix::from_entries(count, chosen.len(), coefficients.into_iter().flatten())?
        .scatter_cols(size, &chosen, control)?;
    let free_share = free_times(&product(&on_chosen, images, control)?, free.clone(), control)?;
    let finite = on_chosen.minus(free_share, control)?;
    let correction = product(&stray, &finite, control)?;
    Ok(finite.stacked(free.minus(correction, control)?))
}
