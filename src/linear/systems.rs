//! Solutions of x A = d b for many b at once, each with the least d > 0 that has one.
//!
//! If A's rows are independent, the rational solution is unique. Substitution finds it if A is triangular, and
//! otherwise lifting does, through sparse or dense factors. A few more rows that those generate do no harm.
//! Failing that, a few targets beside a large sparse matrix are solved for in the kernel of both together.
//! Whatever is left goes `by_transforms`.
//!
//! A matrix that is not triangular, and whose rows show its exponent, goes `by_exponent` before all of those.

use super::independent::{IndependentRows, RationalRows, working_primes};
use super::kernel::kernel_from_group;
use super::substitution::PermutedEchelon;
use super::{by_exponent, by_transforms, has_few_units, is_sparse, may_have_small_kernel, others, peel_units, rank};
use crate::auto::AutoOptions;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix, product};
use crate::tuning;

/// Where there is no d, the denominator and the row are zero.
pub(crate) fn solve_all(matrix: &Matrix, targets: &Matrix, seed: u64, control: &Control) -> Result<RationalRows> {
    match solve_by_short_route(matrix, targets, seed, control)? {
        Some(solutions) => Ok(solutions),
        None => by_transforms::solve_all(matrix, targets, seed, control),
    }
}

/// An integer x with x A = b, if there is one.
pub(crate) fn solve_one(
    matrix: &Matrix,
    b: &[Int],
    options: &AutoOptions,
    control: &Control,
) -> Result<Option<Vec<Int>>> {
    let (target, seed) = (&Matrix::from_rows(&[b])?, options.seed);
    let found = match options.small {
        true => solve_if_unique(matrix, None, target, seed, control)?,
        false => solve_by_short_route(matrix, target, seed, control)?,
    };
    match found {
        Some(found) => Ok(found.into_integer_row()),
        None => by_transforms::solve_one(matrix, b, options, control),
    }
}

/// As `solve_all`, unless the route of the transforms is needed.
fn solve_by_short_route(
    matrix: &Matrix,
    targets: &Matrix,
    seed: u64,
    control: &Control,
) -> Result<Option<RationalRows>> {
    let (rows, count) = (matrix.rows(), targets.rows());
    if (is_sparse(matrix) || count <= tuning::MOST_DENSE_SUBSTITUTIONS)
        && let Some(echelon) = PermutedEchelon::new(matrix, control)?
    {
        return echelon.solve(targets, control).map(Some);
    }
    if let Some(solutions) = by_exponent::solve_all(matrix, targets, seed, control)? {
        return Ok(Some(solutions));
    }
    let known_rank = may_have_small_kernel(matrix).then(|| rank(matrix, seed, control)).transpose()?;
    if known_rank.is_none_or(|rank| rows - rank > tuning::MOST_KERNEL_IMAGES) {
        return solve_if_unique(matrix, known_rank, targets, seed, control);
    }
    let is_small = rows <= tuning::DENSE_SOLVING_SIDE;
    let group_is_quicker = !is_small && count <= tuning::MOST_NARROW_CORE_TARGETS && has_narrow_core(matrix, control)?;
    if !group_is_quicker && let Some(solutions) = solve_by_sparse_factors(matrix, targets, seed, control)? {
        return Ok(Some(solutions));
    }
    if is_small || count > tuning::MOST_KERNEL_IMAGES {
        return solve_if_unique(matrix, known_rank, targets, seed, control);
    }
    // The kernel is all (x, c) with x A = c B. Its few vectors are combined so that c is d times a unit vector.
    let kernel = kernel_from_group(&matrix.clone().stacked(targets.clone().negated()), seed, control)?;
    let part = |cols| kernel.block(0..kernel.rows(), cols, control);
    let RationalRows { numerators, denominators } =
        solve_all(&part(rows..rows + count)?, &Matrix::identity(count), seed, control)?;
    Ok(Some(RationalRows { numerators: product(&numerators, &part(0..rows)?, control)?, denominators }))
}

fn has_narrow_core(matrix: &Matrix, control: &Control) -> Result<bool> {
    if matrix.cols() > matrix.nonzeros().len() {
        return Ok(false);
    }
    let peeling = peel_units(matrix, control)?;
    Ok(peeling.is_some_and(|peeling| matrix.rows() - peeling.pivots.len() <= tuning::NARROW_SOLVING_CORE))
}

/// As `solve_all`, if the entries are short, and the rows that one prime shows to be independent generate the others.
pub(super) fn solve_by_sparse_factors(
    matrix: &Matrix,
    targets: &Matrix,
    seed: u64,
    control: &Control,
) -> Result<Option<RationalRows>> {
    if matrix.cols() > tuning::MOST_SOLVING_COLS_PER_ENTRY * matrix.nonzeros().len() {
        return Ok(None);
    }
    let Some((independent, rows)) = IndependentRows::among_sparse(matrix, working_primes(seed).draw()?, control)?
    else {
        return Ok(None);
    };
    let basis = matrix.selected_rows(&rows, control)?;
    let dependent = matrix.selected_rows(&others(&rows, matrix.rows()), control)?;
    if !solve_on(&independent, &basis, &dependent, control)?.denominators.iter().all(Int::is_unit) {
        return Ok(None);
    }
    // Lifting visits every unknown for every target, while the route of the transforms follows the nonzeros.
    if targets.rows() > tuning::FEW_LIFTED_TARGETS {
        let stride = targets.rows() / tuning::SPARSITY_PROBES;
        let sample =
            targets.selected_rows(&Vec::from_iter((0..tuning::SPARSITY_PROBES).map(|k| k * stride)), control)?;
        let terms = independent.solve(&sample, control)?.numerators.nonzeros().len();
        if terms * tuning::LIFTED_SOLUTION_SHARE < sample.rows() * rows.len() {
            return Ok(None);
        }
    }
    control.statistics().add("sparse_solutions", targets.rows());
    let RationalRows { numerators, denominators } = solve_on(&independent, &basis, targets, control)?;
    Ok(Some(RationalRows { numerators: numerators.scatter_cols(matrix.rows(), &rows, control)?, denominators }))
}

/// Whether dense work modulo a prime is worth a try at showing that.
fn may_have_independent_rows(matrix: &Matrix) -> bool {
    matrix.rows() <= matrix.cols() && matrix.cols() <= matrix.nonzeros().len() && !is_sparse(matrix)
}

/// Whether a sparse matrix has independent rows, and is small or would leave most of them to a dense core anyway.
fn is_better_dense(matrix: &Matrix, known_rank: Option<usize>, seed: u64, control: &Control) -> Result<bool> {
    let (rows, cols) = (matrix.rows(), matrix.cols());
    let gains_little = || cols <= tuning::DENSE_SOLVING_SIDE || has_few_units(matrix);
    // A matrix that is nearly diagonal falls apart, whatever its entries.
    let is_candidate = is_sparse(matrix) && (rows..=2 * rows).contains(&cols) && matrix.nonzeros().len() > 2 * cols;
    Ok(is_candidate
        && cols <= tuning::MOST_DENSE_SOLVING_SIDE
        && gains_little()
        && known_rank.map_or_else(|| rank(matrix, seed, control), Ok)? == rows)
}

/// As `solve_all`, if dense work pays and one prime shows the rows to be independent.
fn solve_if_unique(
    matrix: &Matrix,
    known_rank: Option<usize>,
    targets: &Matrix,
    seed: u64,
    control: &Control,
) -> Result<Option<RationalRows>> {
    if !may_have_independent_rows(matrix) && !is_better_dense(matrix, known_rank, seed, control)? {
        return Ok(None);
    }
    let Some(rows) = IndependentRows::new(matrix, working_primes(seed).draw()?, control)? else { return Ok(None) };
    solve_on(&rows, matrix, targets, control).map(Some)
}

/// As `solve_all`, for the `rows` of this matrix.
fn solve_on(rows: &IndependentRows, matrix: &Matrix, targets: &Matrix, control: &Control) -> Result<RationalRows> {
    let found = rows.solve(targets, control)?.checked_beside(&rows.cols, matrix, targets, control)?;
    lowest_terms(found.numerators, found.denominators, control)
}

fn lowest_terms(numerators: Matrix, mut denominators: Vec<Int>, control: &Control) -> Result<RationalRows> {
    let (count, cols, work) = (numerators.rows(), numerators.cols(), numerators.bytes());
    let mut entries = numerators.into_nonzeros();
    let mut nonzero_rows = entries.chunk_by_mut(|a, b| a.row == b.row).peekable();
    let row_of = |row| nonzero_rows.next_if(|entries| entries[0].row == row).unwrap_or_default();
    let rows: Vec<&mut [Entry]> = (0..count as u32).map(row_of).collect();
    control.for_each(work, rows.into_iter().zip(&mut denominators), |(row, denominator)| {
        let mut common = denominator.clone();
        for (turn, entry) in row.iter().enumerate() {
            if common.is_unit() {
                break;
            }
            control.tick(turn + 1)?;
            common = common.gcd(&entry.value);
        }
        if !common.is_unit() && !common.is_zero() {
            row.iter_mut().for_each(|entry| entry.value = entry.value.div_trunc(&common));
            *denominator = denominator.div_trunc(&common);
        }
        Ok(())
    })?;
    Ok(RationalRows { numerators: Matrix::from_sorted(count, cols, entries), denominators })
}
