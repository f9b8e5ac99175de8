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

    /// Integer solutions on these columns, if these rows give one for every target.
    fn solve_on_cols(&self, targets: &Matrix, control: &Control) -> Result<Option<Matrix>> {
        match &self.cols {
            Some(cols) => self.solve_on_rows(&cols.matrix, &selected_cols(targets, &cols.numbers, control)?, control),
            None => self.solve_on_rows(self.whole, targets, control),
        }
    }

    /// Whether such solutions hold on the other columns too.
    fn hold_on_all(&self, solutions: &Matrix, targets: &Matrix, control: &Control) -> Result<bool> {
        Ok(self.cols.is_none() || product(solutions, self.whole, control)? == *targets)
    }

    /// Integer solutions for the whole matrix, if this part gives one for every target.
    fn solve(&self, targets: &Matrix, control: &Control) -> Result<Option<Matrix>> {
        let Some(found) = self.solve_on_cols(targets, control)? else { return Ok(None) };
        Ok(self.hold_on_all(&found, targets, control)?.then_some(found))
    }

    /// As `solve_all`, if this part gives integer solutions; or if the matrix is wide and these columns have its rank,
    /// which spares its many free factors.
    fn solve_all(&self, targets: &Matrix, control: &Control) -> Result<Option<RationalRows>> {
        let Self { whole, seed, .. } = *self;
        let integral = |numerators| RationalRows { numerators, denominators: vec![Int::ONE; targets.rows()] };
        control.reserve(targets.rows() * size_of::<Int>())?;
        let on_cols = match self.solve_on_cols(targets, control)? {
            Some(found) if self.hold_on_all(&found, targets, control)? => return Ok(Some(integral(found))),
            found => found.map(integral),
        };
        let is_wide = tuning::has_surplus_rows(whole.cols(), whole.rows());
        let Some(cols) = self.cols.as_ref().filter(|_| is_wide) else { return Ok(None) };
        if !cols.span_all(whole, seed, control)? {
            return Ok(None);
        }
        let with_multiples = || {
            let solve = |multiples: &Matrix| self.solve_on_rows(&cols.matrix, multiples, control);
            by_orders(&cols.matrix, &selected_cols(targets, &cols.numbers, control)?, solve, seed, control)
        };
        on_cols.map_or_else(with_multiples, Ok)?.checked_beside(&cols.numbers, whole, targets, control).map(Some)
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
    match part.solve_all(targets, control)? {
        Some(solutions) => Ok(solutions),
        None => by_orders(matrix, targets, |multiples| part.solve(multiples, control), seed, control),
    }
}

/// As `solve_all`. `solve_on_part` is a quick try at integer solutions, which has failed on these targets.
fn by_orders(
    matrix: &Matrix,
    targets: &Matrix,
    solve_on_part: impl Fn(&Matrix) -> Result<Option<Matrix>>,
    seed: u64,
    control: &Control,
) -> Result<RationalRows> {
    let denominators = orders(matrix, targets, seed, control)?;
    let multiples = multiples(targets.clone(), &denominators, control)?;
    // Where every d is 1, the multiples are the targets that have just been tried.
    let found = if denominators.iter().all(Int::is_unit) { None } else { solve_on_part(&multiples)? };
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
        if let Some(found) = part.solve_all(target, control)? {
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
