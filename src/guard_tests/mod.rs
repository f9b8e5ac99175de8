//! A constructed case for each check that a proof rests on.
//!
//! Random input almost never needs these checks, so each test here builds the input that does, and fails if
//! the check is taken away. Where a case depends on luck, the test also asserts that the luck was bad.
//! `make mutants` looks for checks that still have no case.

mod bounds;
mod congruences;
mod dense;
mod lattice;
mod operator;
mod primes;
mod solve;
mod symmetric;
mod verify;

use fastrand::Rng;

use crate::control::Control;
use crate::int::Int;
use crate::matrix::{Dense, Matrix};
use crate::modular::{DigitMatrix, Primes};

/// The order of primes that every case is built against.
pub(crate) fn primes() -> Primes {
    Primes::new(&mut Rng::with_seed(0))
}

pub(crate) fn first_primes(count: usize) -> Vec<Int> {
    let mut primes = primes();
    (0..count).map(|_| primes.draw().unwrap().get().into()).collect()
}

pub(crate) fn matrix_of<T: Into<Int>>(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> T) -> Matrix {
    let entries = (0..rows * cols).map(|at| entry(at / cols, at % cols).into());
    Matrix::from_dense(&Dense::from_vec(rows, cols, entries.collect()))
}

pub(crate) fn digits_of(matrix: &Matrix) -> DigitMatrix {
    DigitMatrix::from_matrix(matrix, &Control::unlimited()).unwrap()
}

fn times(left: &Matrix, right: &Matrix) -> Matrix {
    crate::matrix::product(left, right, &Control::unlimited()).unwrap()
}

/// L U for unitriangular L and U with entries below `bound`.
fn unimodular(rng: &mut Rng, size: usize, bound: &Int) -> Matrix {
    let mut lower = || {
        matrix_of(size, size, |i, j| match i.cmp(&j) {
            std::cmp::Ordering::Less => Int::ZERO,
            std::cmp::Ordering::Equal => Int::ONE,
            std::cmp::Ordering::Greater => &(bound * &rng.i32(-1000..=1000).into()) / &1000.into(),
        })
    };
    times(&lower(), &lower().transposed())
}

/// A matrix with this diagonal as its Smith form, between factors that `unimodular` makes.
pub(crate) fn planted(rng: &mut Rng, (rows, cols): (usize, usize), diagonal: &[Int], bound: &Int) -> Matrix {
    let form = Matrix::diagonal(rows, cols, diagonal.iter().cloned());
    times(&times(&unimodular(rng, rows, bound), &form), &unimodular(rng, cols, bound))
}

/// The absolute determinant of the leading square block, by an elimination that shares nothing with the library.
pub(crate) fn leading_minor(matrix: &Matrix, size: usize) -> Int {
    let mut rows = matrix.to_rows();
    let mut previous = Int::ONE;
    for k in 0..size {
        let Some(found) = (k..size).find(|&i| !rows[i][k].is_zero()) else { return Int::ZERO };
        rows.swap(k, found);
        let pivot = rows[k].clone();
        for row in &mut rows[k + 1..size] {
            for j in k + 1..size {
                row[j] = (&row[j] * &pivot[k] - &row[k] * &pivot[j]) / &previous;
            }
        }
        previous = pivot[k].clone();
    }
    previous.abs()
}
