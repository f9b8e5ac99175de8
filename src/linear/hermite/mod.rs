//! The row Hermite form, by way of the matrix's group.
//!
//! 1. A `sample` of the rows may do for all. Plain elimination gets a short try (`tries`), and the
//!    matrix is split into connected blocks (`direct_sum`), whose columns lose their contents. A sparse
//!    block with many free columns gets longer tries.
//! 2. The pivot columns are guessed modulo a prime: from the matrix if it is dense, from its kernel otherwise.
//! 3. On those columns the lattice has full rank, and its group gives the form (`from_group`, `from_relations`).
//! 4. The other columns are rational combinations of those (`free_columns`).
//!
//! The result is a basis of the lattice whatever was guessed. If it is not in echelon form, the prime was
//! unlucky and another is drawn. The cost is that of the group's isomorphism, and one long product for
//! each entry outside the pivot columns.

mod budget;
mod dense_echelon;
mod direct_sum;
mod elimination;
mod estimate;
mod fixed_point;
mod free_columns;
mod from_group;
pub(super) mod from_relations;
pub(super) mod kernel;
mod membership;
mod reduce;
mod sample;
mod sparse_echelon;
mod tries;
mod unit_pivots;

use super::group::{self, Presented};
use super::independent::{IndependentRows, independent_rows, working_primes};
use super::{is_sparse, others, rank, selected_cols, solve_all};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::matrix::{Entry, Matrix, indices};
use crate::modular::{DigitMatrix, Modulus, fast_product};
use crate::tuning;
use direct_sum::by_blocks;
pub(super) use elimination::{EchelonForm, howell_attempt, kernel_attempt, short_kernel_attempt};
use free_columns::{SplitColumns, exact_product};
pub(crate) use kernel::hermite_kernel;
pub(super) use reduce::reduce_echelon_form;
pub(super) use sample::{basis_by_sample, rank_by_sample};
use tries::{growing_elimination, long_elimination, short_elimination};

/// The nonzero rows of the Hermite form: the canonical basis of the row lattice.
pub(crate) fn hermite_basis(matrix: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    if matrix.cols() > 2 * matrix.nonzeros().len() {
        let occupied = matrix.without_zero_lines();
        return hermite_basis(&occupied.matrix, seed, control)?.scatter_cols(
            matrix.cols(),
            &indices(&occupied.cols),
            control,
        );
    }
    if let Some(basis) = basis_by_sample(matrix, seed, control)? {
        return Ok(basis);
    }
    match short_elimination(matrix, control)? {
        Some(basis) => Ok(basis),
        None => by_blocks(matrix, seed, control),
    }
}

/// The basis, and a unimodular U for which U A is that basis over zero rows.
pub(crate) fn hermite_with_transform(matrix: &Matrix, seed: u64, control: &Control) -> Result<(Matrix, Matrix)> {
    let (rows, cols) = (matrix.rows(), matrix.cols());
    control.reserve(matrix.bytes() + rows * size_of::<Entry>())?;
    Matrix::check_shape(rows, cols + rows)?;
    // The Hermite form of [A | I] is [U A | U]. It has a dense block for each relation among the rows.
    let augmented = matrix.clone().beside(Matrix::identity(rows), control)?;
    let is_cheap = || -> Result<bool> {
        let is_squat = !is_sparse(matrix) && rows <= tuning::AUGMENTED_ROWS_PER_COL * cols;
        Ok(is_squat || (rows <= cols && rank(matrix, seed, control)? == rows))
    };
    let both = match short_elimination(&augmented, control)? {
        Some(both) => both,
        None if is_cheap()? => by_blocks(&augmented, seed, control)?,
        None => {
            let basis = hermite_basis(matrix, seed, control)?;
            let top = solve_all(matrix, &basis, seed, control)?.numerators;
            return Ok((basis, top.stacked(super::kernel(matrix, &group::proving(seed), control)?)));
        }
    };
    let rank = leading_cols(&both).take_while(|&col| col < cols).count();
    let (mut basis, mut transform) = (Vec::new(), control.with_capacity(both.nonzeros().len())?);
    for (turn, entry) in both.into_nonzeros().into_iter().enumerate() {
        control.tick(turn + 1)?;
        match entry.col.checked_sub(cols as u32) {
            Some(col) => transform.push(Entry { col, ..entry }),
            None => basis.push(entry),
        }
    }
    Ok((Matrix::from_sorted(rank, cols, basis), Matrix::from_sorted(rows, rows, transform)))
}

/// The Hermite basis of the vectors of a lattice that vanish in a group. `basis` is in Hermite form.
pub(super) fn vanishing_part(basis: &Matrix, group: Presented, seed: u64, control: &Control) -> Result<Matrix> {
    let images = fast_product(basis, &group.images, control)?;
    let part = |factors| images.block(0..images.rows(), factors, control);
    let (finite, free) = (part(0..group.orders.len())?, part(group.orders.len()..images.cols())?);
    let coordinates = if free.nonzeros().is_empty() {
        from_group::hermite_form(Presented { images: finite, ..group }, control)?
    } else {
        let kernel = hermite_kernel(&free, seed, control)?;
        let images = fast_product(&kernel, &finite, control)?;
        fast_product(&from_group::hermite_form(Presented { images, ..group }, control)?, &kernel, control)?
    };
    // All factors are in echelon form, so the product only has to be reduced.
    hermite_basis(&fast_product(&coordinates, basis, control)?, seed, control)
}

/// The column of each nonzero row's first entry.
pub(super) fn leading_cols(matrix: &Matrix) -> impl Iterator<Item = usize> {
    matrix.nonzero_rows().map(|row| row[0].col as usize)
}

/// The nonzero rows, with those first that lie far to the right. Inserted so, most lead in a column that is still free.
fn rightmost_first(matrix: &Matrix) -> Vec<&[Entry]> {
    let mut rows = Vec::from_iter(matrix.nonzero_rows());
    rows.sort_by(|a, b| b.iter().map(|entry| entry.col).cmp(a.iter().map(|entry| entry.col)));
    rows
}

fn connected(matrix: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    if let Some(basis) = without_contents(matrix, seed, control)? {
        return Ok(basis);
    }
    if !is_sparse(matrix) {
        return by_minor(matrix, seed, control);
    }
    if let Some(basis) = growing_elimination(matrix, seed, control)? {
        return Ok(basis);
    }
    // The kernel is the better guide to the pivot columns only while it is smaller than the rank.
    if 2 * matrix.rows() < matrix.cols() {
        return by_minor(matrix, seed, control);
    }
    let group = group::with_images(matrix, seed, control)?;
    match long_elimination(matrix, group.rank, seed, control)? {
        Some(basis) => Ok(basis),
        None if group.rank == matrix.cols() => with_group(matrix, group, control),
        None if 2 * group.rank >= matrix.cols() => by_kernel(matrix, &group, seed, control),
        None => by_minor(matrix, seed, control),
    }
}

/// Scaling a column scales that of the form, so contents that would hide units are left out; `None` if there are few.
pub(super) fn without_contents(matrix: &Matrix, seed: u64, control: &Control) -> Result<Option<Matrix>> {
    let contents = matrix.col_contents(control)?;
    let scaled = contents.iter().filter(|content| !content.is_unit()).count();
    // Where the rows are scaled, some columns have a content by chance, and dividing by it would hide the rows'.
    let are_many =
        || Ok::<_, Error>(scaled * tuning::SCALED_COL_SHARE >= contents.len() && matrix.is_scaled_by_columns(control)?);
    if scaled < contents.len() && !are_many()? {
        return Ok(None);
    }
    let primitive = matrix.with_cols_divided(&contents, control)?;
    hermite_basis(&primitive, seed, control)?.map_values(control, |col, value| value * &contents[col]).map(Some)
}

fn of_full_rank(matrix: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    with_group(matrix, group::with_images(matrix, seed, control)?, control)
}

/// The form of a matrix with independent columns, given its group.
fn with_group(matrix: &Matrix, group: Presented, control: &Control) -> Result<Matrix> {
    match from_relations::hermite_form(matrix, &group, control)? {
        Some(form) => Ok(form),
        None => from_group::hermite_form(group, control),
    }
}

/// Puts the form on the `pivots` together with blocks that have the `free` columns in order; `None` if one of
/// those has an entry left of a row's pivot.
fn joined(
    form: Matrix,
    pivots: &[usize],
    blocks: Vec<Matrix>,
    mut free: &[usize],
    control: &Control,
) -> Result<Option<Matrix>> {
    let (rank, cols) = (pivots.len(), pivots.len() + free.len());
    let mut entries = control.with_capacity(blocks.iter().chain([&form]).map(|part| part.nonzeros().len()).sum())?;
    let mut parts = vec![(pivots, form.into_nonzeros().into_iter())];
    for block in blocks {
        let places = free.split_off(..block.cols()).expect("the blocks have the free columns");
        parts.push((places, block.into_nonzeros().into_iter()));
    }
    for (row, &pivot) in (0..).zip(pivots) {
        control.checkpoint()?;
        let first = entries.len();
        for (places, rest) in &mut parts {
            let count = rest.as_slice().partition_point(|entry| entry.row == row);
            entries.extend(rest.take(count).map(|entry| Entry { col: places[entry.col as usize] as u32, ..entry }));
        }
        entries[first..].sort_by_key(|entry| entry.col);
        if entries[first].col as usize != pivot {
            return Ok(None);
        }
    }
    Ok(Some(Matrix::from_sorted(rank, cols, entries)))
}

/// The leftmost independent columns of rows that are independent modulo the prime. They are often among the first.
fn pivot_cols(matrix: &DigitMatrix, rows: &[usize], prime: Modulus, control: &Control) -> Result<Vec<usize>> {
    let among_first = |count: usize| {
        let columns = matrix.select(rows, &Vec::from_iter(0..count), control)?.transposed(control)?;
        independent_rows(&columns, 0..count, prime, control)
    };
    let few = rows.len() + tuning::SPANNING_SPARE_ROWS;
    match (2 * few <= matrix.cols()).then(|| among_first(few)).transpose()? {
        Some(pivots) if pivots.len() == rows.len() => Ok(pivots),
        _ => among_first(matrix.cols()),
    }
}

/// Takes the pivot columns of the matrix modulo a prime.
pub(super) fn by_minor(matrix: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    let digits = DigitMatrix::from_matrix(matrix, control)?;
    working_primes(seed).until_lucky(matrix, |primes| {
        let prime = primes.draw()?;
        let rows = independent_rows(&digits, 0..matrix.rows(), prime, control)?;
        if rows.len() == matrix.cols() {
            return of_full_rank(matrix, seed, control).map(Some);
        }
        if rows.is_empty() {
            return Ok(None);
        }
        let pivots = pivot_cols(&digits, &rows, prime, control)?;
        let free = others(&pivots, matrix.cols());
        let pivot_cols = &selected_cols(matrix, &pivots, control)?;
        let form = of_full_rank(pivot_cols, seed, control)?;
        let split = SplitColumns { matrix, free: &free, pivot_cols, form: &form, rows: &rows, seed };
        let Some(blocks) = split.free_part(primes, control)? else { return Ok(None) };
        joined(form, &pivots, blocks, &free, control)
    })
}

/// The images in the free factors are a basis F of the solutions of A x = 0. A column has no pivot exactly if
/// its row of F is independent of the later ones, and A F = 0 writes such columns in the others. Many columns of long
/// fractions are left to `by_minor`, which need not lift them.
pub(super) fn by_kernel(matrix: &Matrix, group: &Presented, seed: u64, control: &Control) -> Result<Matrix> {
    let kernel = group.free_images(control)?;
    let digits = DigitMatrix::from_matrix(&kernel, control)?;
    working_primes(seed).until_lucky(matrix, |primes| {
        // F is a basis of all integer solutions, so it keeps its rank modulo every prime.
        let prime = primes.draw()?;
        let free = independent_rows(&digits, (0..matrix.cols()).rev(), prime, control)?;
        let pivots = others(&free, matrix.cols());
        let targets = kernel.selected_rows(&pivots, control)?.negated();
        let divisor = IndependentRows::of_nonsingular(&kernel.selected_rows(&free, control)?, seed, control)?;
        if tuning::MANY_FREE_COLS_SHARE * free.len() >= pivots.len() && divisor.has_long_solutions(&targets, control)? {
            return by_minor(matrix, seed, control).map(Some);
        }
        let (numerators, denominator) = divisor.solve(&targets, control)?.over_one_denominator(control)?;
        let pivot_cols = selected_cols(matrix, &pivots, control)?;
        let form = if denominator.is_unit() {
            // The free columns generate a complement of the torsion, which is then the group on the pivot columns.
            let torsion = group.images.block(0..matrix.cols(), 0..group.orders.len(), control)?;
            let moved = fast_product(&numerators, &torsion.selected_rows(&free, control)?, control)?;
            let images = torsion.selected_rows(&pivots, control)?.plus(moved, control)?;
            with_group(&pivot_cols, Presented { rank: group.rank, orders: group.orders.clone(), images }, control)?
        } else {
            of_full_rank(&pivot_cols, seed, control)?
        };
        let free_part = exact_product(&form, &numerators, &denominator, control)?;
        joined(form, &pivots, vec![free_part], &free, control)
    })
}
