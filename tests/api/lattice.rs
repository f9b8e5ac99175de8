//! MLLL on its own, checked with exact Gram determinants.

use zsnf::{Int, Matrix, Solver};

use crate::support::*;

/// The determinant by expansion in minors of the leading rows, which needs no division.
fn determinant(rows: &[Vec<Int>]) -> Int {
    let mut minors = vec![Int::ONE];
    for columns in 1usize..1 << rows.len() {
        let row = &rows[columns.count_ones() as usize - 1];
        let members = (0..rows.len()).filter(|j| columns >> j & 1 == 1);
        minors.push(members.fold(Int::ZERO, |sum, j| &(&row[j] * &minors[columns ^ 1 << j]) - &sum));
    }
    minors.pop().unwrap()
}

/// Whether the basis is reduced with coefficients up to 0.52 and this constant, in hundredths.
fn is_reduced(basis: &Matrix, delta: i64) -> bool {
    let gram = to_rows(&product(basis, &basis.transposed()));
    // The Gram determinant of the first j + 1 vectors, with vector k in the last row.
    let lambda = |k: usize, j: usize| determinant(&(0..j).chain([k]).map(|i| gram[i][..=j].to_vec()).collect::<Rows>());
    let d: Vec<Int> = [Int::ONE].into_iter().chain((0..gram.len()).map(|k| lambda(k, k))).collect();
    let times = |factor: i64, a: &Int, b: &Int| &Int::from(factor) * &(a * b);
    let size_reduced = |k, j| times(10_000, &lambda(k, j), &lambda(k, j)) <= times(52 * 52, &d[j + 1], &d[j + 1]);
    let lovasz = |k: usize| {
        let mu = lambda(k, k - 1);
        &times(100, &d[k + 1], &d[k - 1]) + &times(100, &mu, &mu) >= times(delta, &d[k], &d[k])
    };
    d.iter().all(|d| *d > Int::ZERO) && (1..gram.len()).all(|k| lovasz(k) && (0..k).all(|j| size_reduced(k, j)))
}

fn check(matrix: &Matrix, strategy: &str, delta: i64, seed: u64) {
    let reduced = Solver::new().strategy(strategy).unwrap().mlll(matrix, true).unwrap();
    let (basis, transform, relations) = (reduced.basis(), reduced.transform().unwrap(), reduced.relations().unwrap());
    assert!(is_reduced(basis, delta), "seed {seed}");
    assert_eq!(product(transform, matrix), *basis, "seed {seed}");
    assert_eq!(product(relations, matrix).entries().len(), 0, "seed {seed}");
    let whole = determinant(&[to_rows(transform), to_rows(relations)].concat());
    assert_eq!(&whole * &whole, Int::ONE, "seed {seed}");
    let alone = Solver::new().strategy(strategy).unwrap().mlll(matrix, false).unwrap();
    assert_eq!((alone.basis(), alone.transform(), alone.relations()), (basis, None, None), "seed {seed}");
}

#[test]
fn dependent_rows_give_a_reduced_basis_a_transform_and_relations() {
    for (seed, mut rng) in cases(150) {
        check(&random_planted(&mut rng, 8, &ints(&[2, 3, 1 << 40])).0, "auto", 98, seed);
    }
}

#[test]
fn entries_of_any_size_are_reduced() {
    for (seed, mut rng) in cases(40) {
        let (rows, cols) = (rng.usize(1..6), rng.usize(1..5));
        let bits = [31, 52, 63, 64, 130, 450, 1100, 2500][seed as usize % 8];
        check(&random_matrix(&mut rng, rows, cols, 0.8, bits), "mlll:delta=0.75", 74, seed);
    }
}

#[test]
fn rows_of_very_different_lengths_are_reduced() {
    for (seed, mut rng) in cases(20) {
        let bits = [60, 200, 900, 2000, 5000][seed as usize % 5];
        let long = random_int(&mut rng, bits);
        let row = |k| vec![random_int(&mut rng, 20), random_int(&mut rng, 20), &long * &Int::from(k / 2)];
        check(&from_rows(&(0..4).map(row).collect::<Rows>(), 3), "auto", 98, seed);
    }
}

#[test]
fn exact_arithmetic_takes_over_where_doubles_cannot_reach() {
    // The coefficient to reduce is 2^-4000 of its vector's length.
    let long = Int::from_limbs(false, &[1; 63]);
    let matrix = from_rows(&[ints(&[3, 0]), vec![100.into(), long]], 2);
    let mut solver = Solver::new();
    solver.mlll(&matrix, false).unwrap();
    assert_eq!(solver.statistics().count("exact_reductions"), Some(1));
    check(&matrix, "auto", 98, 0);
}

#[test]
fn zero_lines_cost_nothing() {
    let matrix = Matrix::from_entries(1 << 30, 1 << 30, [(5, 1 << 29, 6), (1 << 29, 1 << 29, 10)]).unwrap();
    let reduced = Solver::new().mlll(&matrix, false).unwrap();
    let entries: Vec<_> =
        reduced.basis().entries().map(|(i, j, value)| (i, j, value.to_i64().unwrap().abs())).collect();
    assert_eq!(entries, [(0, 1 << 29, 2)]);
}
