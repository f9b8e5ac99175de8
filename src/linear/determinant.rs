//! The rank and the determinant.
//!
//! A tiny matrix is eliminated over Z. A full rank shows in the pattern or modulo one prime, a very low one
//! in `low_rank` or the Hermite form of a sample, and `auto` proves any other by a kernel. The determinant's
//! magnitude is the order of the matrix's group, and its residue modulo one odd prime gives the sign. Singletons are
//! taken away before `auto` is asked, and a block triangular matrix has its determinant from its blocks.

use super::hermite::rank_by_sample;
use super::independent::{rank_modulo_prime, working_primes};
use super::singletons::Singletons;
use super::{fraction_free, group, has_few_units, is_sparse, product_of, selected_cols};
use crate::control::Control;
use crate::dense::Question;
use crate::error::{Error, Result};
use crate::int::Int;
use crate::matrix::{Component, Matrix, diagonal_blocks, is_odd_permutation};
use crate::modular::{DigitMatrix, Echelon, Goal, Modulus, Ring};
use crate::sparse::SparseLu;
use crate::tuning;

pub(crate) fn rank(matrix: &Matrix, seed: u64, control: &Control) -> Result<usize> {
    if fraction_free::is_tiny(matrix) && matrix.bits() < 64 {
        return Ok(fraction_free::eliminate(matrix, control)?.0);
    }
    if matrix.rows().max(matrix.cols()) > matrix.nonzeros().len() {
        return rank(&matrix.without_zero_lines().matrix, seed, control);
    }
    let full = matrix.rows().min(matrix.cols());
    if rank_by_pattern(matrix) == full {
        return Ok(full);
    }
    let is_small = matrix.rows().max(matrix.cols()) <= tuning::DENSE_RANK_SIDE;
    if is_sparse(matrix) {
        if is_small && has_few_units(matrix) && rank_modulo_prime(matrix, seed, control)? == full {
            return Ok(full);
        }
    } else if let Some(rank) = rank_by_sample(matrix, seed, control)? {
        return Ok(rank);
    }
    let Singletons { pivots, rest, .. } = Singletons::new(matrix, control)?;
    Ok(pivots.len() + group::answer(&rest, Question::Rank, seed, control)?.rank)
}

/// A lower bound: rows that begin in different columns are independent, and so are rows that end in different ones.
fn rank_by_pattern(matrix: &Matrix) -> usize {
    let mut is_first = vec![false; matrix.cols()];
    let mut is_last = is_first.clone();
    for row in matrix.nonzero_rows() {
        is_first[row[0].col as usize] = true;
        is_last[row[row.len() - 1].col as usize] = true;
    }
    let count = |marks: Vec<bool>| marks.into_iter().filter(|&mark| mark).count();
    count(is_first).max(count(is_last))
}

pub(crate) fn determinant(matrix: &Matrix, seed: u64, control: &Control) -> Result<Int> {
    let size = matrix.rows();
    if size != matrix.cols() {
        return Err(Error::input(format!("a determinant needs a square matrix, not {size} x {}", matrix.cols())));
    }
    if matrix.nonzeros().len() < size {
        return Ok(Int::ZERO);
    }
    if fraction_free::is_tiny(matrix) {
        return of_block(matrix, seed, control);
    }
    // A low rank shows in the first few rows.
    let few = tuning::LEAST_RANK_SAMPLE;
    let is_large = size >= tuning::ROWS_PER_RANK_SAMPLE * few && !is_sparse(matrix);
    if is_large && rank(&matrix.block(0..few, 0..size, control)?, seed, control)? < few {
        return Ok(Int::ZERO);
    }
    let singletons = Singletons::new(matrix, control)?;
    let Singletons { pivots, rest, .. } = &singletons;
    if pivots.len() + rest.rows().min(rest.cols()) < size {
        return Ok(Int::ZERO);
    }
    let factors: Vec<&Int> = pivots.iter().map(|pivot| &pivot.value).collect();
    let product = &product_of(&factors, control)? * &by_diagonal_blocks(rest, seed, control)?;
    Ok(if singletons.is_odd() { -product } else { product })
}

fn by_diagonal_blocks(matrix: &Matrix, seed: u64, control: &Control) -> Result<Int> {
    let Some(blocks) = diagonal_blocks(matrix, control)? else { return of_block(matrix, seed, control) };
    let (mut factors, mut images) = (Vec::new(), control.filled(matrix.rows(), 0)?);
    for Component { matrix: block, rows, cols } in blocks {
        control.tick(factors.len())?;
        rows.into_iter().zip(cols).for_each(|(row, col)| images[row as usize] = col as usize);
        match of_block(&block, seed, control)? {
            factor if factor.is_zero() => return Ok(factor),
            factor => factors.push(factor),
        }
    }
    let product = product_of(&Vec::from_iter(&factors), control)?;
    Ok(if is_odd_permutation(images) { -product } else { product })
}

fn of_block(matrix: &Matrix, seed: u64, control: &Control) -> Result<Int> {
    let size = matrix.rows();
    if fraction_free::is_tiny(matrix) {
        let (rank, minor) = fraction_free::eliminate(matrix, control)?;
        return Ok(if rank == size { minor } else { Int::ZERO });
    }
    if is_sparse(matrix) {
        return of_sparse(matrix, seed, control);
    }
    let digits = DigitMatrix::from_matrix(matrix, control)?;
    working_primes(seed).until_lucky(matrix, |primes| {
        control.phase("rank", 0);
        let prime = primes.draw()?;
        let echelon = Echelon::new(digits.reduced(0..size, prime, control)?, Ring::field(prime), Goal::Rank, control)?;
        if echelon.rank == size {
            return Ok(Some(signed(magnitude(matrix, seed, control)?, echelon.determinant(), prime)));
        }
        // One relation among the columns is enough, however low the rank is.
        let mut cols = echelon.cols[..=echelon.rank].to_vec();
        cols.sort_unstable();
        Ok((rank(&selected_cols(matrix, &cols, control)?, seed, control)? < cols.len()).then_some(Int::ZERO))
    })
}

fn of_sparse(matrix: &Matrix, seed: u64, control: &Control) -> Result<Int> {
    if rank(matrix, seed, control)? < matrix.rows() {
        return Ok(Int::ZERO);
    }
    let magnitude = magnitude(matrix, seed, control)?;
    control.phase("sign", 0);
    let (residue, prime) = working_primes(seed).until_lucky(matrix, |primes| {
        let prime = primes.draw()?;
        let factors = SparseLu::new(matrix, prime, control)?;
        Ok((factors.size() == matrix.rows()).then(|| (factors.determinant(), prime)))
    })?;
    Ok(signed(magnitude, residue, prime))
}

/// That of the determinant of a nonsingular matrix.
fn magnitude(matrix: &Matrix, seed: u64, control: &Control) -> Result<Int> {
    let orders = group::answer(matrix, Question::Order, seed, control)?.orders;
    product_of(&Vec::from_iter(&orders), control)
}

/// The number of this magnitude that has this nonzero residue.
fn signed(magnitude: Int, residue: f64, prime: Modulus) -> Int {
    if prime.reduce(prime.residue(&magnitude) - residue) == 0.0 { magnitude } else { -magnitude }
}
