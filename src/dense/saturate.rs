//! From a rational basis of the kernel to a basis of all its integer vectors, which are the maps from the
//! group onto its free part.
//!
//! A kernel vector is fixed by its values w on the free columns, and is integral exactly if K w is. With
//! K = Y / k that is the congruence Y w = 0 modulo k, whose solutions have a triangular basis.

use super::nullspace::Kernel;
use super::rank_profile::RankProfile;
use crate::control::Control;
use crate::error::Result;
use crate::int::{Int, at_primes_of};
use crate::matrix::{Entry, Line, Matrix};
use crate::modular::{Representatives, annihilator, fast_product, small_prime_factors};
use crate::tuning;

/// Coprime numbers above 1 whose product is `number`. Each small prime is in a short one if its power allows, since
/// small primes are those at which the congruences have many pivots.
fn coprime_parts(number: &Int) -> Vec<Int> {
    let mut rest = number.clone();
    let mut parts: Vec<Int> = Vec::new();
    for prime in small_prime_factors(number) {
        let power = at_primes_of(&rest, &prime.into());
        rest = rest.div_exact(&power);
        match parts.last_mut() {
            Some(last) if last.bits() + power.bits() <= tuning::MERGED_PART_BITS => *last *= power,
            _ => parts.push(power),
        }
    }
    parts.extend((!rest.is_unit()).then_some(rest));
    parts
}

/// Y, with its columns in reverse order.
fn reversed_numerators(kernel: Kernel, [rank, width]: [usize; 2], control: &Control) -> Result<Matrix> {
    let Kernel { denominator, mut blocks } = kernel;
    let scales: Vec<Int> = blocks.iter().map(|block| denominator.div_exact(&block.denominator)).collect();
    let nonzeros = blocks.iter().flat_map(|block| block.numerators.data()).filter(|value| !value.is_zero()).count();
    let mut entries = control.with_capacity(nonzeros)?;
    for row in 0..rank {
        control.checkpoint()?;
        let values = blocks.iter_mut().zip(&scales).rev().flat_map(|(block, scale)| {
            let scaled = move |value: &mut Int| if scale.is_unit() { std::mem::take(value) } else { &*value * scale };
            block.numerators.row_mut(row).iter_mut().rev().map(scaled)
        });
        let nonzero = (0..).zip(values).filter(|(_, value)| !value.is_zero());
        entries.extend(nonzero.map(|(col, value)| Entry { row: row as u32, col, value }));
    }
    Ok(Matrix::from_sorted(rank, width, entries))
}

/// Appends to each core column's line its image in the free factors, which are numbered from `first`.
pub(super) fn add_free_images(
    profile: &RankProfile,
    kernel: Kernel,
    first: usize,
    images: &mut [Line],
    control: &Control,
) -> Result<()> {
    let (rank, width) = (profile.rank(), profile.free.len());
    let denominator = kernel.denominator.clone();
    // In reverse order the basis has its few large entries in the first free columns, and so in the first factors.
    let numerators = reversed_numerators(kernel, [rank, width], control)?;
    let (on_free, scaled) = if denominator.is_unit() {
        (Matrix::identity(width), numerators)
    } else {
        let (orders, parts) = (vec![denominator.clone(); rank], coprime_parts(&denominator));
        let basis = annihilator(&numerators, &orders, parts, Representatives::Nearest, control)?;
        let basis = basis.into_transposed(control)?;
        let scaled = times_basis(numerators, &basis, control)?;
        (basis, scaled)
    };
    let minus_denominator = -denominator;
    let on_pivots = scaled.map_values(control, |_, value| value.div_exact(&minus_denominator))?;

    let free_cols: Vec<usize> = profile.free.iter().rev().copied().collect();
    for (values, cols) in [(on_free, &free_cols), (on_pivots, &profile.cols)] {
        for (turn, Entry { row, col, value }) in values.into_nonzeros().into_iter().rev().enumerate() {
            control.tick(turn)?;
            images[cols[row as usize]].push(((first + width - 1) as u32 - col, value));
        }
    }
    Ok(())
}

/// The product with a basis that is the identity outside a few rows. Those rows are dense.
fn times_basis(numerators: Matrix, basis: &Matrix, control: &Control) -> Result<Matrix> {
    let is_dense = |row: &&[Entry]| row.len() > 1 || row[0].value != Int::ONE;
    let dense: Vec<usize> = basis.nonzero_rows().filter(is_dense).map(|row| row[0].row as usize).collect();
    let (rows, cols) = (numerators.rows(), numerators.cols());
    let (mut kept, mut moved) = (numerators.into_nonzeros(), Vec::new());
    kept.retain_mut(|Entry { row, col, value }| {
        let place = dense.binary_search(&(*col as usize));
        moved.extend(place.map(|place| Entry { row: *row, col: place as u32, value: std::mem::take(value) }));
        place.is_err()
    });
    let moved = Matrix::from_sorted(rows, dense.len(), moved);
    let share = fast_product(&moved, &basis.selected_rows(&dense, control)?, control)?;
    Matrix::from_sorted(rows, cols, kept).plus(share, control)
}
