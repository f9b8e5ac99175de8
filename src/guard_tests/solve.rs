//! Lifting, on digits that are as large as they can be and on solutions that only look finished.

use super::*;
use crate::modular::Modulus;
use crate::solve::{Lifting, RightHandSides, System};

/// Solves B X = R, and checks it by multiplying out.
fn check_solution(matrix: &Matrix, sides: &Matrix) {
    let control = Control::unlimited();
    let all = Vec::from_iter(0..matrix.rows());
    let (system, rows, _) =
        System::select(&digits_of(matrix), (&all, &all), &[], primes().draw().unwrap(), &control).unwrap();
    let sides = sides.selected_rows(&rows, &control).unwrap();
    let solution = system.lift(&digits_of(&sides), usize::MAX, &control).unwrap().unwrap();
    let columns = solution.numerators.transposed(&control).unwrap();
    for (i, row) in sides.to_rows().iter().enumerate() {
        for (k, side) in row.iter().enumerate() {
            assert!(system.matrix.dot(i, columns.row(k)) == side * &solution.denominator, "entry ({i}, {k})");
        }
    }
}

/// A place of the residual gains one product for each unknown at each step on its way down. Here all those
/// products are as large as can be and of one sign, and there are enough of them to overflow a word.
#[test]
fn lifting_carries_before_a_word_overflows() {
    let control = Control::unlimited();
    // The largest working prime, whose digits overflow soonest.
    let prime = Modulus::new(11_799_979);
    let digit = Int::from(prime.get() / 2);
    let size = 400;
    let length = (1.02 * 2f64.powi(63) / digit.to_f64().powi(2) / size as f64) as u32;
    let long = Int::from(prime.get()).pow(length) / Int::from(2);

    // B is the identity, and each unknown is `long`. So is each coefficient of one further equation.
    let matrix = matrix_of(size + 1, size, |i, j| if i == size { long.clone() } else { u8::from(i == j).into() });
    let all = Vec::from_iter(0..size);
    let system = System::select(&digits_of(&matrix), (&all, &all), &[size], prime, &control).unwrap().0;
    let sum = &long.pow(2) * &Int::from(size);
    let further_side = digits_of(&matrix_of(size + 1, 1, |i, _| if i == size { sum.clone() } else { Int::ZERO }));
    let next_digits = digits_of(&matrix_of(size + 1, 1, |i, _| if i < size { digit.clone() } else { Int::ZERO }));
    let [further_side, next_digits] =
        [&further_side, &next_digits].map(|sides| RightHandSides::new(sides, size + 1, prime, &control).unwrap());

    let mut lifting = Lifting::new(&system, size + 1, 1, &control).unwrap();
    lifting.feed(&further_side, 0, 0..further_side.length, 1);
    for step in 0..length {
        lifting.feed(&next_digits, 0, 0..1, 1);
        assert!(lifting.step(&control).unwrap(), "the further equation fails at step {step}");
    }
    assert!(lifting.is_exact());
}

/// Many right-hand sides are multiplied in doubles, and these sums pass 2^53 unless they are cut in time.
#[test]
fn lifting_in_doubles_cuts_its_sums_while_they_are_exact() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(7);
    let (size, width) = (260, 9);
    let prime = primes().draw().unwrap();
    let matrix =
        matrix_of(size + 1, size, |i, j| if i == size { (1 << 23) - rng.i32(1..99) } else { i32::from(i == j) });
    let solution = matrix_of(size, width, |_, _| prime.get() / 2 - rng.u32(1..99));
    let all = Vec::from_iter(0..size);
    let system = System::select(&digits_of(&matrix), (&all, &all), &[size], prime, &control).unwrap().0;
    let sides = digits_of(&times(&matrix, &solution));
    let sides = RightHandSides::new(&sides, size + 1, prime, &control).unwrap();
    let mut lifting = Lifting::new(&system, size + 1, width, &control).unwrap();
    lifting.feed(&sides, 0, 0..sides.length, 1);
    assert!(lifting.step(&control).unwrap() && lifting.is_exact());
}

/// Modulo p^k the matrix is the identity, so for k digits the solution looks like the right-hand side.
#[test]
fn a_solution_is_not_taken_from_digits_that_only_look_final() {
    let prime = first_primes(1).remove(0);
    for k in 1..24 {
        for (coefficient, side) in
            [(&prime.pow(k) + &Int::ONE, Int::from(5)), (Int::from(7), &prime.pow(k) + &Int::ONE)]
        {
            let matrix = Matrix::diagonal(3, 3, [Int::ONE, coefficient, Int::from(3)]);
            check_solution(&matrix, &matrix_of(3, 2, |_, _| side.clone()));
        }
    }
}

/// The denominator is first taken from a sample of the entries, which misses most of these.
#[test]
fn denominators_that_few_entries_have_are_found() {
    let size = 150;
    let diagonal = (0..size).map(|i| if i % 15 == 0 { Int::from(1_000_003 + 2 * i).pow(2) } else { Int::ONE });
    check_solution(&Matrix::diagonal(size, size, diagonal), &matrix_of(size, 1, |i, _| i + 1));
}
