//! Against Bareiss's elimination, on random systems and on those that each guard is there for.

use super::*;
use crate::guard_tests::{digits_of, first_primes, matrix_of};
use crate::matrix::Matrix;
use crate::solve::fraction_free;

fn check(matrix: &Matrix, sides: &Matrix) {
    let control = &Control::unlimited();
    let (matrix, sides) = (&digits_of(matrix), &digits_of(sides));
    assert!(solve(matrix, sides, control).unwrap() == fraction_free::solve(matrix, sides, control).unwrap());
}

#[test]
fn random_systems_of_every_proportion_are_solved() {
    let rng = &mut Rng::with_seed(1);
    for (size, width, limbs, side_limbs) in [(1, 1, 1, 1), (2, 0, 3, 1), (7, 3, 60, 1), (5, 9, 2, 200), (20, 1, 1, 1)] {
        let mut random = |rows, cols, limbs| {
            matrix_of(rows, cols, |_, _| Int::from_limbs(rng.bool(), &Vec::from_iter((0..limbs).map(|_| rng.u64(..)))))
        };
        check(&random(size, size, limbs), &random(size, width, side_limbs));
    }
}

#[test]
fn primes_that_divide_a_leading_minor_are_passed_over() {
    let multiple: Int = first_primes(9 * LANES).iter().product();
    for diagonal in [[multiple.clone(), 7.into()], [1.into(), &multiple + &Int::ONE]] {
        let matrix = matrix_of(2, 2, |i, j| if i == j { diagonal[i].clone() } else { Int::ONE });
        check(&matrix, &matrix_of(2, 1, |i, _| i + 2));
    }
}

/// Sylvester's matrices attain Hadamard's bound, and their first column as a right-hand side attains the
/// numerators'. The lengths pass through every position between two products of primes.
#[test]
fn answers_that_attain_the_bound_are_recovered() {
    let sign = |i: usize, j: usize| Int::from(if (i & j).count_ones().is_multiple_of(2) { 1 } else { -1 });
    for bits in 1..50 {
        let largest = |bits| Int::from(2).pow(bits) - 2;
        let matrix = matrix_of(16, 16, |i, j| &sign(i, j) * &largest(bits + 1));
        check(&matrix, &matrix_of(16, 1, |_, _| Int::ONE));
        check(&matrix, &matrix_of(16, 1, |_, _| largest(3 * bits + 40)));
    }
}

/// Each digit is as large as can be, with the sign of its power of the base modulo the first prime.
#[test]
fn the_largest_sums_of_digits_are_exact() {
    let [prime, base] = [first_primes(1).remove(0), Int::from(BASE)];
    let term = |place| match base.pow(place) {
        power if power.rem_nearest(&prime).is_negative() => power * (1 - BASE / 2),
        power => power * (BASE / 2 - 1),
    };
    let entry: Int = (0..8 * DIGITS_AT_ONCE as u32).map(term).sum();
    check(&matrix_of(1, 1, |_, _| entry.clone()), &matrix_of(1, 1, |_, _| 1));
}
