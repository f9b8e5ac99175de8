//! The block factorisation, and the two checks that stand between a guessed denominator and a compression.

use fastrand::Rng;

use super::compression::{Digits, characters_if_generated};
use super::{BlockLu, Radix, System};
use crate::control::Control;
use crate::int::Int;
use crate::matrix::Dense;
use crate::modular::{DigitMatrix, Modulus, Primes, Ring};

fn prime() -> Modulus {
    Primes::new(&mut Rng::with_seed(0)).draw().unwrap()
}

fn single(value: Int) -> Dense<Int> {
    Dense::from_vec(1, 1, vec![value])
}

/// Twenty digits of a column of fractions.
fn digits_of(numerators: &[Int], denominator: &Int) -> Digits {
    let modulus = Int::from(prime().get()).pow(20);
    let inverse = denominator.extended_gcd(&modulus).1;
    let expand =
        |numerator: &Int| Radix::digits(prime(), &(numerator * &inverse).rem_nearest(&modulus), &Control::unlimited());
    let expansions: Vec<Vec<i32>> = numerators.iter().map(|numerator| expand(numerator).unwrap()).collect();
    let digit = |s: usize| {
        Dense::from_vec(1, numerators.len(), expansions.iter().map(|x| x.get(s).copied().unwrap_or(0)).collect())
    };
    Digits { prime: prime(), digits: (0..20).map(digit).collect() }
}

#[test]
fn only_a_short_common_denominator_is_accepted() {
    let control = Control::unlimited();
    let part = Int::from(3).pow(100);
    // Only the last of many entries has the whole denominator.
    let numerators: Vec<Int> = (0..150).map(|i| Int::from(if i == 149 { 1 } else { 2 * i - 100 })).collect();
    let whole = &part * &Int::from(2);
    let solution = digits_of(&numerators, &whole);
    let accepts = |relation: Int, row_bits| solution.are_cleared_by(&single(relation), row_bits, &control).unwrap();
    assert!(accepts(whole.clone(), 30));
    assert!(!accepts(part, 30));
    // With these the two sides could differ by a multiple of p^20.
    assert!(!accepts(&whole + &Int::from(prime().get()).pow(20), 30));
    let large = digits_of(&[Int::from(2).pow(380)], &Int::ONE);
    assert!(large.are_cleared_by(&single(Int::ONE), 20, &control).unwrap());
    assert!(!large.are_cleared_by(&single(Int::ONE), 100, &control).unwrap());
}

#[test]
fn a_denominator_that_is_too_large_is_refused() {
    let orders = |relation: i32, image: i32| {
        let [relation, image] = [relation, image].map(|value| single(value.into()));
        let found = characters_if_generated(&relation, &image, prime(), &mut Rng::with_seed(0), &Control::unlimited());
        found.unwrap().map(|characters| Vec::from_iter(characters.into_iter().map(|character| character.order)))
    };
    assert_eq!(orders(15, 4), Some(vec![15.into()]));
    assert_eq!(orders(30, 8), None);
}

#[test]
fn compression_finds_the_largest_invariants() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(2);
    for (size, largest, width) in [(30, 3, 4), (20, 1 << 50, 4), (40, 100, 7)] {
        let mut entries = DigitMatrix::random(size, size, largest, rng, &control).unwrap().to_dense(&control).unwrap();
        entries.data_mut()[..2 * size].iter_mut().for_each(|entry| *entry *= Int::from(10_007));
        let all = Vec::from_iter(0..size);
        let matrix = DigitMatrix::from_dense(&entries, &control).unwrap();
        let system = System::select(&matrix, (&all, &all), &[], prime(), &control).unwrap().0;
        let mut compression = system.compress(width, None, 2000.0, rng, &control).unwrap().unwrap();
        let mut characters = std::mem::take(&mut compression.characters);
        assert!(characters.iter().rev().take(2).filter(|each| each.order.rem_u32(10_007) == 0).count() == 2);
        let none = DigitMatrix::zeros(size, 0, &control).unwrap();
        let determinant = super::fraction_free::solve(&system.matrix, &none, &control).unwrap().1;
        let (cofactor, remainder) = determinant.div_rem(&characters.iter().map(|each| &each.order).product());
        assert!(remainder.is_zero() && cofactor.bits() < 5);
        compression
            .pull_back(characters.iter_mut().map(|each| (&each.order, &mut each.values)).collect(), &control)
            .unwrap();
        for character in characters {
            assert!(all.iter().all(|&i| system.matrix.dot(i, &character.values).is_multiple_of(&character.order)));
        }
    }
}

#[test]
fn block_factors_solve_past_dependent_rows_and_columns() {
    let control = Control::unlimited();
    let prime = prime();
    // Every row comes three times, every seventh column is zero, and the pivots are off the diagonal.
    let (rows, cols) = (2100, 700);
    let entry = |i: usize, j: usize| match j.is_multiple_of(7) || (i / 3 + j).is_multiple_of(2) {
        true => 0.0,
        false => f64::from(Rng::with_seed((i / 3 * cols + j) as u64).i32(-9..=9)),
    };
    let load = |i: usize, row: &mut [f64]| row.iter_mut().enumerate().for_each(|(j, x)| *x = entry(i, j));
    let lu =
        BlockLu::new((&Vec::from_iter(0..rows), &Vec::from_iter(0..cols)), cols, &load, Ring::field(prime), &control)
            .unwrap();
    assert_eq!(lu.rows.len(), 600);
    let expected: Vec<i32> = (0..600).map(|k| k % 11 - 5).collect();
    let product = |&i: &usize| lu.cols.iter().zip(&expected).map(|(&j, &x)| entry(i, j) as i32 * x).sum();
    let mut sides: Vec<i32> = lu.rows.iter().map(product).collect();
    lu.solve(&mut sides, 1, &control).unwrap();
    assert_eq!(sides, expected);
}

#[test]
fn no_size_of_entry_passes_whose_product_with_a_row_could_wrap_round() {
    let control = Control::unlimited();
    let half_modulus = Int::from(prime().get()).pow(20) / Int::from(2);
    for bits in 370..460 {
        let entry = Int::from(2).pow(bits);
        let solution = digits_of(std::slice::from_ref(&entry), &Int::ONE);
        for row_bits in [1, 21, 22, 23, 24, 43, 44, 45] {
            let is_accepted = solution.are_cleared_by(&single(Int::ONE), row_bits.into(), &control).unwrap();
            assert!(!is_accepted || &entry * &Int::from(2).pow(row_bits) < half_modulus, "{bits} and {row_bits} bits");
        }
    }
}

#[test]
fn an_order_that_the_prime_divides_is_not_taken_from_a_smaller_minor() {
    let order = Int::from(prime().get());
    let [relation, image] = [order.clone(), Int::ONE].map(single);
    let found = characters_if_generated(&relation, &image, prime(), &mut Rng::with_seed(0), &Control::unlimited());
    assert!(found.unwrap().is_none_or(|characters| characters.len() == 1 && characters[0].order == order));
}
