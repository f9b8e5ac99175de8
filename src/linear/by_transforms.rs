//! Solutions by the route of the transforms, which takes any system.
//!
//! The least d for which x A = d b has a solution is the order of b in A's group, and `auto` writes d b in A's rows.
//! Of a tall matrix it first gets only the `useful_rows`.

use super::independent::RationalRows;
use super::useful_rows::UsefulRows;
use super::{group, map_by_row};
use crate::auto::{self, AutoOptions};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Matrix;

/// Where there is no d, the denominator and the row are zero.
pub(super) fn solve_all(matrix: &Matrix, targets: &Matrix, seed: u64, control: &Control) -> Result<RationalRows> {
    let useful = UsefulRows::new(matrix, seed, control)?;
    let first_try = |targets: &Matrix| match &useful {
        Some(useful) => solve_in(useful, targets, seed, control),
        None => group::solve(matrix, targets, seed, control),
    };
    if let Some(numerators) = first_try(targets)? {
        return Ok(RationalRows { numerators, denominators: control.filled(targets.rows(), Int::ONE)? });
    }
    let denominators = orders(matrix, targets, seed, control)?;
    let multiples = without_unsolvable(targets.clone(), &denominators, control)?;
    let multiples = map_by_row(multiples, control, |row, value| value * &denominators[row])?;
    // Where every d is 1, the multiples are the targets that have just been tried.
    let found = if denominators.iter().all(Int::is_unit) { None } else { first_try(&multiples)? };
    let numerators = match found {
        Some(numerators) => numerators,
        None => group::solve(matrix, &multiples, seed, control)?.expect("each multiple is in the lattice"),
    };
    Ok(RationalRows { numerators, denominators })
}

/// An integer x with x A = b, if there is one.
pub(super) fn solve_one(
    matrix: &Matrix,
    b: &[Int],
    options: &AutoOptions,
    control: &Control,
) -> Result<Option<Vec<Int>>> {
    if !options.small
        && let Some(useful) = UsefulRows::new(matrix, options.seed, control)?
    {
        let target = &Matrix::from_rows(&[b])?;
        if let Some(solution) = solve_in(&useful, target, options.seed, control)? {
            return Ok(solution.to_rows().pop());
        }
        if !orders(matrix, target, options.seed, control)?[0].is_unit() {
            return Ok(None);
        }
    }
    auto::solve_one(matrix, b, options, control)
}

/// Integer solutions in the useful rows alone, if all targets have one.
fn solve_in(useful: &UsefulRows, targets: &Matrix, seed: u64, control: &Control) -> Result<Option<Matrix>> {
    group::solve(&useful.matrix, targets, seed, control)?.map(|found| useful.on_all_rows(found, control)).transpose()
}

/// The rows, with zero for each whose denominator is.
pub(super) fn without_unsolvable(rows: Matrix, denominators: &[Int], control: &Control) -> Result<Matrix> {
    let (count, cols) = (rows.rows(), rows.cols());
    let mut entries = rows.into_nonzeros();
    control.checkpoint()?;
    entries.retain(|entry| !denominators[entry.row as usize].is_zero());
    Ok(Matrix::from_sorted(count, cols, entries))
}

/// The order of each target in the matrix's group; 0 if it is infinite.
fn orders(matrix: &Matrix, targets: &Matrix, seed: u64, control: &Control) -> Result<Vec<Int>> {
    group::with_images(matrix, seed, control)?.orders_of(targets, control)
}
