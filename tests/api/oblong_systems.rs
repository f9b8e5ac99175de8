//! Systems that are far from square, where a first try leaves most rows or columns out.

use zsnf::{Int, Matrix, Solver};

use crate::linear::{least_multiple, scaled_rows, stacked};
use crate::support::*;

/// Checks each way to solve, over Z and modulo a number. Returns the least multiples over Z.
fn check_solutions(matrix: &Matrix, targets: &Matrix) -> Vec<Int> {
    let (mut solver, modulus, cols) = (Solver::new(), Int::from(12_000), matrix.cols());
    let with_modulus = stacked(matrix, &diagonal_matrix(cols, cols, &vec![modulus.clone(); cols]));
    let mut multiples = Vec::new();
    for row in to_rows(targets) {
        let (target, multiple) = (from_rows(std::slice::from_ref(&row), cols), least_multiple(matrix, &row));
        let image = solver.solve(matrix, &row).unwrap().map(|x| product(&from_rows(&[x], matrix.rows()), matrix));
        assert_eq!(image, (multiple == Int::ONE).then(|| target.clone()));
        multiples.push(multiple);

        let found = solver.solve_mod(matrix, &target, &modulus).unwrap();
        assert_eq!(found.denominators(), [least_multiple(&with_modulus, &row)]);
        let [left, right] = [product(found.numerators(), matrix), scaled_rows(&target, found.denominators())]
            .map(|side| Vec::from_iter(to_rows(&side)[0].iter().map(|value| value.rem_euclid(&modulus))));
        assert_eq!(left, right);
    }
    let found = solver.solve_all(matrix, targets).unwrap();
    assert_eq!(found.denominators(), multiples);
    assert_eq!(product(found.numerators(), matrix), scaled_rows(targets, &multiples));
    let left_out = if matrix.rows() > cols { "rows_left_out" } else { "cols_left_out" };
    assert!(solver.statistics().count(left_out).is_some());
    multiples
}

#[test]
fn tall_sparse_systems_get_their_least_denominators() {
    for (_, mut rng) in cases(4) {
        // Signed edges, of which a few are doubled, on all vertices but the last.
        let (rows, cols) = (400, 60);
        let mut edge = |row: usize| {
            let scale = if row.is_multiple_of(9) { 2 } else { 1 };
            [(row, rng.usize(..cols - 1), scale), (row, rng.usize(..cols - 1), scale * [1, -1][rng.usize(..2)])]
        };
        let matrix = Matrix::from_entries(rows, cols, Vec::from_iter((0..rows).flat_map(&mut edge))).unwrap();
        let inside = product(&random_matrix(&mut rng, 2, rows, 0.1, 5), &matrix);
        let outside = Matrix::from_entries(2, cols, [(0, 7, 1), (1, cols - 1, 1)]).unwrap();
        assert_eq!(check_solutions(&matrix, &stacked(&inside, &outside)), ints(&[1, 1, 2, 0]));
    }
}

/// The coboundary of a graph with 40 isolated vertices, whose other vertices 40 and 41 count twice.
#[test]
fn wide_sparse_systems_get_their_least_denominators() {
    for (_, mut rng) in cases(3) {
        let (rows, cols) = (100, 400);
        let mut edge = |col: usize| [1, -1].map(|sign| (rng.usize(40..rows), col, sign));
        let graph = Matrix::from_entries(rows, cols, Vec::from_iter((0..cols).flat_map(&mut edge))).unwrap();
        let matrix = scaled_rows(&graph, &Vec::from_iter((0..rows).map(|row| Int::from(1 + i32::from(row / 2 == 20)))));
        let inside = product(&random_matrix(&mut rng, 1, rows, 0.1, 5), &matrix);
        let half = from_rows(&to_rows(&graph)[40..41], cols);
        let single_edges = Matrix::from_entries(3, cols, [(0, 0, 1), (1, 200, 1), (2, cols - 1, 1)]).unwrap();
        let targets = stacked(&stacked(&inside, &half), &single_edges);
        assert_eq!(check_solutions(&matrix, &targets), ints(&[1, 2, 0, 0, 0]));
    }
}

/// All generators are equal, and 500 rows give even multiples of them. A sample seldom holds the one odd multiple.
#[test]
fn a_row_that_was_left_out_still_counts() {
    let cols = 50;
    for odd in [0, 200, 499] {
        let links = (1..cols).flat_map(|col| [(col - 1, col - 1, 1), (col - 1, col, -1)]);
        let multiples = (0..500).map(|k| (cols - 1 + k, k % cols, 2 * k + 2 + usize::from(k == odd)));
        let entries = links.chain(multiples.map(|(row, col, value)| (row, col, value as i32)));
        let matrix = Matrix::from_entries(cols + 499, cols, entries).unwrap();
        assert_eq!(check_solutions(&matrix, &Matrix::from_entries(1, cols, [(0, 3, 1)]).unwrap()), [Int::ONE]);
    }
}

/// The boundary map has torsion, so columns that span it over Q do not modulo 3. Some of its rows are scaled for more.
#[test]
fn a_boundary_map_is_solved_on_few_columns() {
    let rng = &mut fastrand::Rng::with_seed(0);
    let plain = matching_boundary(9, 3);
    let scales = Vec::from_iter((0..plain.rows()).map(|row| Int::from(if row % 100 == 0 { 10 } else { 1 })));
    let matrix = scaled_rows(&plain, &scales);
    let inside = product(&random_matrix(rng, 2, plain.rows(), 0.1, 5), &plain);
    let outside = random_matrix(rng, 1, plain.cols(), 0.01, 2);
    let multiples = check_solutions(&matrix, &stacked(&inside, &outside));
    assert!(!multiples[0].is_zero() && multiples[2].is_zero());
}

/// The rows that show the exponent are shuffled in, have either sign, and are not all the least that would do.
#[test]
fn systems_whose_rows_show_the_exponent_are_solved_modulo_it() {
    for (case, mut rng) in cases(12) {
        let (cols, density) = [(5, 0.8), (70, 0.04)][case as usize % 2];
        let orders = Vec::from_iter((0..cols).map(|_| Int::from(rng.choice([1, 4, -6, 12, -35]).unwrap())));
        let mut rows = to_rows(&random_matrix(&mut rng, cols / 2 + 1, cols, density, 5));
        rows.extend(to_rows(&diagonal_matrix(cols, cols, &orders)));
        rows.extend(to_rows(&diagonal_matrix(cols, cols, &vec![90.into(); cols])));
        rng.shuffle(&mut rows);
        let (matrix, targets) = (from_rows(&rows, cols), random_matrix(&mut rng, 3, cols, 0.3, 1000));

        let mut solver = Solver::new();
        let found = solver.solve_all(&matrix, &targets).unwrap();
        assert_eq!(solver.statistics().count("shown_exponents"), Some(1));
        let multiples = Vec::from_iter(to_rows(&targets).iter().map(|row| least_multiple(&matrix, row)));
        assert_eq!(found.denominators(), multiples);
        assert_eq!(product(found.numerators(), &matrix), scaled_rows(&targets, &multiples));
    }
}

/// Each block lacks units and needs its own multiple. The last column is in none, and decides that of the second target.
#[test]
fn a_direct_sum_modulo_a_number_gets_the_lcm_of_its_blocks_multiples() {
    let (blocks, modulus) = (60, Int::from(360));
    let entries = (0..blocks).flat_map(|k| [(k, 2 * k, [2, 3][k % 2]), (k, 2 * k + 1, 6)]);
    let matrix = Matrix::from_entries(blocks, 2 * blocks + 1, entries).unwrap();
    let parts = [(0, 1), (1, 3), (2, 1), (3, 2), (4, 2), (5, 6)];
    let entries = (0..2).flat_map(|row| parts.map(|(col, value)| (row, col, value))).chain([(1, 2 * blocks, 72)]);
    let targets = Matrix::from_entries(2, 2 * blocks + 1, entries).unwrap();

    let found = Solver::new().solve_mod(&matrix, &targets, &modulus).unwrap();
    assert_eq!(found.denominators(), ints(&[6, 30]));
    let [left, right] = [product(found.numerators(), &matrix), scaled_rows(&targets, found.denominators())]
        .map(|side| Vec::from_iter(to_rows(&side).concat().iter().map(|value| value.rem_euclid(&modulus))));
    assert_eq!(left, right);
}
