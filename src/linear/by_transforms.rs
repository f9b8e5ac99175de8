//! Solutions by the route of the transforms, which takes any system.
//!
//! The least d for which x A = d b has a solution is the order of b in A's group, and `auto` writes d b in A's rows.
//! Of a sparse matrix it first gets only the `useful_cols`, and of a tall one only the `useful_rows`.

use super::independent::{RationalRows, multiples};
use super::useful_cols::UsefulCols;
use super::useful_rows::UsefulRows;
use super::{group, selected_cols};
use crate::auto::{self, AutoOptions};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Matrix, product};
use crate::tuning;

/// Some rows and columns of a matrix, which likely have its solutions.
struct UsefulPart<'a> {
    whole: &'a Matrix,
    /// `None` keeps all.
    cols: Option<UsefulCols>,
    /// Of the matrix on those columns.
    rows: Option<UsefulRows>,
    seed: u64,
}

impl<'a> UsefulPart<'a> {
    fn new(whole: &'a Matrix, seed: u64, control: &Control) -> Result<Self> {
        let cols = UsefulCols::new(whole, seed, control)?;
        let rows = UsefulRows::new(cols.as_ref().map_or(whole, |cols| &cols.matrix), seed, control)?;
        Ok(Self { whole, cols, rows, seed })
    }

    fn is_whole(&self) -> bool {
        self.cols.is_none() && self.rows.is_none()
    }

    /// Integer solutions for the whole matrix, if this part gives one for every target.
    fn solve(&self, targets: &Matrix, control: &Control) -> Result<Option<Matrix>> {
        let Some(cols) = &self.cols else { return self.solve_on_rows(self.whole, targets, control) };
        let on_cols = selected_cols(targets, &cols.numbers, control)?;
        let Some(found) = self.solve_on_rows(&cols.matrix, &on_cols, control)? else { return Ok(None) };
        Ok((product(&found, self.whole, control)? == *targets).then_some(found))
    }

    /// As `solve_all`, if the matrix is wide and these columns have its rank. That spares its many free factors.
    fn solve_all_if_wide(&self, targets: &Matrix, control: &Control) -> Result<Option<RationalRows>> {
        let Self { whole, seed, .. } = *self;
        let is_wide = tuning::has_surplus_rows(whole.cols(), whole.rows());
        match &self.cols {
            Some(cols) if is_wide && cols.span_all(whole, seed, control)? => {
                let found = solve_all(&cols.matrix, &selected_cols(targets, &cols.numbers, control)?, seed, control)?;
                found.checked_beside(&cols.numbers, whole, targets, control).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn solve_on_rows(&self, matrix: &Matrix, targets: &Matrix, control: &Control) -> Result<Option<Matrix>> {
        let Some(rows) = &self.rows else { return group::solve(matrix, targets, self.seed, control) };
        let found = group::solve(&rows.matrix, targets, self.seed, control)?;
        found.map(|found| rows.on_all_rows(found, control)).transpose()
    }
}

/// Where there is no d, the denominator and the row are zero.
pub(super) fn solve_all(matrix: &Matrix, targets: &Matrix, seed: u64, control: &Control) -> Result<RationalRows> {
    let part = UsefulPart::new(matrix, seed, control)?;
    if let Some(numerators) = part.solve(targets, control)? {
        return Ok(RationalRows { numerators, denominators: control.filled(targets.rows(), Int::ONE)? });
    }
    if let Some(solutions) = part.solve_all_if_wide(targets, control)? {
        return Ok(solutions);
    }
    let denominators = orders(matrix, targets, seed, control)?;
    let multiples = multiples(targets.clone(), &denominators, control)?;
    // Where every d is 1, the multiples are the targets that have just been tried.
    let found = if denominators.iter().all(Int::is_unit) { None } else { part.solve(&multiples, control)? };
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
        && let part = UsefulPart::new(matrix, options.seed, control)?
        && !part.is_whole()
    {
        let target = &Matrix::from_rows(&[b])?;
        if let Some(solution) = part.solve(target, control)? {
            return Ok(solution.to_rows().pop());
        }
        if let Some(found) = part.solve_all_if_wide(target, control)? {
            return Ok(found.into_integer_row());
        }
        if !orders(matrix, target, options.seed, control)?[0].is_unit() {
            return Ok(None);
        }
    }
    auto::solve_one(matrix, b, options, control)
}

/// The order of each target in the matrix's group; 0 if it is infinite.
fn orders(matrix: &Matrix, targets: &Matrix, seed: u64, control: &Control) -> Result<Vec<Int>> {
    group::with_images(matrix, seed, control)?.orders_of(targets, control)
}
