//! A core that exists only as a program, on values around each width at which its arithmetic changes.

use super::*;
use crate::dense::{KernelVectors, Minors, Operator};
use crate::modular::BASE;
use crate::solve::Radix;
use crate::sparse::{Peeling, Pivots, SchurOperator, SchurProgram, SmallSparse};

/// The core (x, y) -> g^2 x + y, which passes through the node g x.
fn program(g: i64) -> SchurProgram {
    let control = Control::unlimited();
    let matrix = Matrix::from_rows(&[[-g, 0, 1], [0, 1, g]]).unwrap();
    let small = SmallSparse::new(&matrix, &control).unwrap().unwrap();
    let mut peeling = Peeling::new(&small, Pivots::Units { max_growth: f64::INFINITY }, &control).unwrap();
    peeling.pivots = vec![(0, 2)];
    peeling.core_cols = vec![0, 1];
    SchurProgram::new(&small, &peeling, &control).unwrap()
}

fn annihilates(program: &SchurProgram, x: &Int, y: &Int) -> bool {
    let control = Control::unlimited();
    let prime = primes().draw().unwrap();
    let [x_digits, y_digits] = [x, y].map(|value| Radix::digits(prime, value, &control).unwrap());
    let pivot_digits: Vec<_> = x_digits.into_iter().map(|digit| Dense::from_vec(1, 1, vec![digit])).collect();
    let vectors = KernelVectors { prime, pivots: &[0], pivot_digits: &pivot_digits, own: &[1], own_digits: &y_digits };
    SchurOperator::new(program).annihilates(&vectors, &control).unwrap()
}

#[test]
fn a_vector_passes_exactly_if_its_image_is_zero() {
    let p = first_primes(1).remove(0);
    let two = Int::from(2);
    let moduli = [p.clone(), p.pow(2), p.pow(3), p.pow(4), two.pow(32), two.pow(64)];
    for g in [1, 3, 1000, 46_341, (1 << 24) + 1] {
        let program = program(g);
        for x in [Int::ONE, Int::from(-5), &p / &two, two.pow(31), two.pow(44) + Int::ONE, p.pow(2) + Int::ONE] {
            let y = -(&x * &Int::from(g * g));
            assert!(annihilates(&program, &x, &y), "g = {g}, x = {x}");
            // Each of these is right but for its lowest bit, or modulo a word or some digits.
            let near = moduli.iter().flat_map(|modulus| [&y + modulus, y.rem_nearest(modulus)]).chain([&y + &Int::ONE]);
            for wrong in near.filter(|wrong| *wrong != y) {
                assert!(!annihilates(&program, &x, &wrong), "g = {g}, x = {x}, y = {wrong}");
            }
        }
    }
}

/// Sums of products of digits are exact only while the digits are small.
#[test]
fn a_column_is_written_exactly_and_in_small_digits() {
    for g in [3, 2896, 2897, 4096, 5793, 46_340, 46_341, 1 << 24, (1 << 26) + 1] {
        let column = program(g).columns(&[0], &Control::unlimited()).unwrap();
        assert_eq!(column.entry(0, 0), Int::from(g * g));
        assert!(column.slices(0).flatten().all(|&digit| i64::from(digit).abs() <= BASE / 2), "g = {g}");
    }
}

/// The Cholesky bound takes this product as exact. It is computed a few columns at a time.
#[test]
fn a_gram_matrix_through_the_program_is_exact_in_every_pass() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(10);
    let size = 150;
    let matrix = matrix_of(size, size, |i, j| if (i + 2 * j) % 7 == 0 { rng.i32(1..99) } else { 0 });
    let small = SmallSparse::new(&matrix, &control).unwrap().unwrap();
    let mut peeling = Peeling::new(&small, Pivots::Units { max_growth: f64::INFINITY }, &control).unwrap();
    peeling.pivots.clear();
    peeling.core_cols = (0..size as u32).collect();
    let program = SchurProgram::new(&small, &peeling, &control).unwrap();
    let all = Vec::from_iter(0..size);
    let weights: Vec<i64> = (0..size).map(|_| rng.i64(1..9)).collect();
    let mut gram = Dense::zeros(size, size, &control).unwrap();
    program.minor(&all, &all, &control).unwrap().gram(&digits_of(&matrix), &weights, &mut gram, &control).unwrap();
    let weighted = times(&matrix, &Matrix::diagonal(size, size, weights.into_iter().map(Int::from)));
    for (i, row) in times(&weighted, &matrix.transposed()).to_rows().iter().enumerate() {
        assert!((i..size).all(|j| gram[(i, j)] == row[j].to_f64()), "row {i}");
    }
}
