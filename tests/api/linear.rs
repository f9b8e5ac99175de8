//! The Hermite form, rank, determinant, solving and lattices, against the classical methods and by their definitions.

use std::ops::ControlFlow;
use std::time::Duration;

use fastrand::Rng;
use zsnf::{ErrorKind, Int, Matrix, Solver, Wanted};

use crate::support::*;

fn solver() -> Solver<'static> {
    Solver::new()
}

pub fn stacked(top: &Matrix, bottom: &Matrix) -> Matrix {
    from_rows(&[to_rows(top), to_rows(bottom)].concat(), top.cols())
}

pub fn scaled_rows(matrix: &Matrix, factors: &[Int]) -> Matrix {
    product(&diagonal_matrix(factors.len(), matrix.rows(), factors), matrix)
}

/// The nonzero rows of Chou and Collins's Hermite form, which shares nothing with the default route.
pub fn classical_basis(matrix: &Matrix) -> Matrix {
    let mut solver = solver();
    solver.strategy("chou-collins:max-bits=10000000").unwrap();
    let hermite = solver.hermite_form(matrix, false).unwrap();
    from_rows(&to_rows(hermite.form())[..hermite.rank()], matrix.cols())
}

fn is_unimodular(matrix: &Matrix) -> bool {
    solver().smith_form(matrix, Wanted::INVARIANTS).unwrap().invariants().iter().all(|(value, _)| *value == Int::ONE)
        && solver().rank_mod(matrix, &2.into()).unwrap() == matrix.rows()
}

/// A matrix of this shape from one of several families: dense, deficient, with large torsion, sparse, triangular.
pub fn varied(rng: &mut Rng, rows: usize, cols: usize) -> Matrix {
    let bits = [1, 3, 8, 30, 70][rng.usize(..5)];
    let rank = rng.usize(0..=rows.min(cols));
    match rng.usize(..6) {
        0 => random_matrix(rng, rows, cols, 1.0, bits),
        1 => product(&random_matrix(rng, rows, rank, 1.0, 3), &random_matrix(rng, rank, cols, 0.8, bits)),
        2 | 3 => {
            let steps = [2.into(), 3.into(), 12.into(), 1_000_003.into(), &random_int(rng, 90) * &2.into()];
            let steps = steps.map(|step: Int| if step.is_negative() { -step } else { step });
            let rank = if rng.bool() { rank } else { rows.min(cols) };
            let chain = random_chain(rng, rank, &steps);
            planted(rng, rows, cols, &chain, 3)
        }
        4 => random_matrix(rng, rows, cols, 3.0 / cols as f64, bits.min(4)),
        _ => {
            let full = random_matrix(rng, rows, cols, 0.9, bits.min(8));
            let mut lines = to_rows(&full);
            lines.iter_mut().enumerate().for_each(|(i, row)| row[..i.min(cols)].fill(Int::ZERO));
            rng.shuffle(&mut lines);
            from_rows(&lines, cols)
        }
    }
}

fn check_hermite(matrix: &Matrix, context: &str) {
    let expected = classical_basis(matrix);
    let padded = stacked(&expected, &diagonal_matrix(matrix.rows() - expected.rows(), matrix.cols(), &[]));
    let plain = solver().hermite_form(matrix, false).unwrap();
    assert_eq!((plain.form(), plain.rank()), (&padded, expected.rows()), "{context}");
    assert_eq!(solver().rank(matrix).unwrap(), expected.rows(), "{context}");
    let both = solver().hermite_form(matrix, true).unwrap();
    let transform = both.transform().unwrap();
    assert_eq!((both.form(), &product(transform, matrix)), (&padded, &padded), "{context}");
    // With independent rows, U A = H and equal lattices leave U no choice.
    assert!(expected.rows() == matrix.rows() || is_unimodular(transform), "{context}");
}

#[test]
fn hermite_forms_and_ranks_agree_with_the_classical_method() {
    for (seed, mut rng) in cases(300) {
        let size = [3, 8, 22][seed as usize % 3];
        let (rows, cols) = (rng.usize(0..=size), rng.usize(0..=size));
        check_hermite(&varied(&mut rng, rows, cols), &format!("seed {seed}"));
    }
}

#[test]
fn sparse_hermite_forms_agree_with_the_classical_method() {
    for (seed, mut rng) in cases(12) {
        let (rows, cols) = [(60, 60), (90, 55), (55, 70), (50, 120)][seed as usize % 4];
        let mut lines = to_rows(&random_matrix(&mut rng, rows, cols, 6.0 / cols as f64, 4));
        if seed % 3 == 0 {
            // Columns without a pivot, early and late.
            for row in &mut lines {
                (row[3], row[cols - 2]) = (&row[0] + &row[1], &row[7] - &row[9]);
            }
        }
        check_hermite(&from_rows(&lines, cols), &format!("seed {seed}"));
    }
    check_hermite(&matching_boundary(7, 2), "a boundary map");
}

fn check_form(matrix: &Matrix, context: &str) {
    let hermite = solver().hermite_form(matrix, false).unwrap();
    assert_eq!(
        from_rows(&to_rows(hermite.form())[..hermite.rank()], matrix.cols()),
        classical_basis(matrix),
        "{context}"
    );
    assert_eq!(solver().rank(matrix).unwrap(), hermite.rank(), "{context}");
}

#[test]
fn hermite_forms_with_many_rows_or_columns_beyond_the_rank_agree_with_the_classical_method() {
    for (seed, mut rng) in cases(60) {
        let rank = rng.usize(1..=12);
        let (rows, cols) = [(rank, 2500), (400, rank + 3), (90, 70), (rank + 9, 1000)][seed as usize % 4];
        let mut left = to_rows(&random_matrix(&mut rng, rows, rank, 1.0, 4));
        if seed % 3 == 0 {
            // Only the last row has the last factor, and only the first an odd multiple of the first.
            left[..rows - 1].iter_mut().for_each(|row| row[rank - 1] = Int::ZERO);
            left[1..].iter_mut().for_each(|row| row[0] = &row[0] + &row[0]);
        }
        let right = random_matrix(&mut rng, rank, cols, 1.0, [2, 8, 20, 45, 130][seed as usize % 5]);
        check_form(&product(&from_rows(&left, rank), &right), &format!("seed {seed}"));
    }
}

#[test]
fn hermite_forms_of_dense_matrices_whose_entries_do_not_grow_agree_with_the_classical_method() {
    type Formula = fn(u32, u32) -> Int;
    let families: [(&str, Formula); 4] = [
        ("Hadamard", |i, j| Int::from(-1).pow((i & j).count_ones())),
        ("Vandermonde", |i, j| Int::from(i + 1).pow(j)),
        ("gcds", |i, j| Int::from(i + 1).gcd(&(j + 1).into())),
        ("distances", |i, j| i.abs_diff(j).into()),
    ];
    for (name, entry) in families {
        for (rows, cols) in [(40, 40), (55, 30), (28, 52)] {
            let lines = Vec::from_iter((0..rows).map(|i| Vec::from_iter((0..cols).map(|j| entry(i, j)))));
            check_form(&from_rows(&lines, cols as usize), &format!("{name}, {rows} x {cols}"));
        }
    }
}

/// Dense rows are added as vectors of words. Long entries, sparse rows and free columns are mixed in among them.
#[test]
fn dense_echelon_forms_are_reduced_as_by_the_classical_method() {
    let rng = &mut Rng::with_seed(5);
    for (cols, bits) in [(40, 6), (40, 40), (55, 6), (55, 61), (40, 70)] {
        let mut rows = vec![vec![Int::ZERO; cols]; 40];
        for (i, row) in rows.iter_mut().enumerate() {
            let bound = Int::from(2).pow(if i % 5 == 0 { bits } else { 6 });
            let step = if i % 7 == 3 { 9 } else { 1 };
            (i..cols).step_by(step).for_each(|j| row[j] = bound.clone() * rng.i64(-999..1000) / 1000);
            row[i] = rng.i32(1..60).into();
        }
        let matrix = Matrix::from_rows(&rows).unwrap();
        check_form(&matrix, &format!("{cols} columns, {bits} bits"));
    }
}

/// Circulant bands, with and without a kernel, whose groups have one long factor or a few.
#[test]
fn hermite_forms_of_cyclic_covers_agree_with_the_classical_method() {
    let mut derived = 0;
    for (seed, mut rng) in cases(9) {
        let (size, middle) = (rng.usize(110..130), rng.i32(200..900));
        let polynomial = [[1, -middle, 1], [-1, middle, 1 - middle], [2, middle, -1]][seed as usize % 3];
        let entries = (0..size).flat_map(|i| (0..3).map(move |k| (i, (i + k) % size, polynomial[k])));
        let matrix = Matrix::from_entries(size, size, entries).unwrap();
        let mut solver = solver();
        let hermite = solver.hermite_form(&matrix, false).unwrap();
        assert_eq!(
            from_rows(&to_rows(hermite.form())[..hermite.rank()], size),
            classical_basis(&matrix),
            "seed {seed}"
        );
        derived += usize::from(solver.statistics().count("hermite_rows_from_relations").is_some());
    }
    assert!(derived >= 6, "{derived}");
}

#[test]
fn the_hermite_form_of_a_direct_sum_interleaves_its_blocks() {
    let mut rng = Rng::with_seed(0);
    let blocks = [(20, 20), (14, 19), (25, 17)].map(|(rows, cols)| random_matrix(&mut rng, rows, cols, 1.0, 6));
    let spread = |k: usize| blocks[k].entries().map(move |(i, j, x)| (3 * i + k, 4 * j + k, x.clone()));
    check_hermite(&Matrix::from_entries(75, 80, (0..3).flat_map(spread)).unwrap(), "three blocks");
}

#[test]
fn a_common_factor_scales_the_hermite_form() {
    let matrix = random_matrix(&mut Rng::with_seed(0), 14, 18, 1.0, 8);
    check_hermite(&scaled_rows(&matrix, &vec![(-3i64 << 50).into(); 14]), "a common factor");
}

#[test]
fn a_cancel_anywhere_is_an_error_and_never_a_wrong_answer() {
    let mut rng = Rng::with_seed(0);
    let (wide, modulus) = (&random_matrix(&mut rng, 16, 30, 1.0, 8), &Int::from(6).pow(40));
    type Task<'a> = &'a dyn Fn(&mut Solver) -> zsnf::Result<Matrix>;
    let tasks: [Task; 4] = [
        &|solver| Ok(solver.hermite_form(wide, true)?.into_parts().0),
        &|solver| Ok(solver.solve_all(wide, wide)?.into_parts().0),
        &|solver| solver.saturation(wide),
        &|solver| solver.kernel_mod(&wide.transposed(), modulus),
    ];
    for task in tasks {
        let expected = task(&mut solver()).unwrap();
        let mut cancels = 0;
        let found = loop {
            let mut allowed = 1.5f64.powi(cancels) as i32;
            let mut solver = solver();
            solver.progress_interval(Duration::ZERO).on_progress(move |_| {
                allowed -= 1;
                if allowed < 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            match task(&mut solver) {
                Ok(found) => break found,
                Err(error) => assert_eq!(error.kind(), ErrorKind::Cancelled),
            }
            cancels += 1;
        };
        assert!(cancels > 5 && found == expected);
    }
}

#[test]
fn the_column_form_is_the_transpose_of_the_row_form() {
    for (seed, mut rng) in cases(20) {
        let matrix = varied(&mut rng, 7, 11);
        let by_columns = solver().column_hermite_form(&matrix, true).unwrap();
        let by_rows = solver().hermite_form(&matrix.transposed(), false).unwrap();
        assert_eq!(by_columns.form().transposed(), *by_rows.form(), "seed {seed}");
        assert_eq!(product(&matrix, by_columns.transform().unwrap()), *by_columns.form(), "seed {seed}");
    }
}

#[test]
fn huge_shapes_with_few_entries_cost_nothing() {
    let size = 2_000_000_000;
    let matrix = Matrix::from_entries(size, size, [(5, size - 1, 4), (size - 1, size - 1, 6), (9, 7, -3)]).unwrap();
    assert_eq!(solver().rank(&matrix).unwrap(), 2);
    assert_eq!(solver().determinant(&matrix).unwrap(), Int::ZERO);
    let expected = Matrix::from_entries(size, size, [(0, 7, 3), (1, size - 1, 2)]).unwrap();
    assert_eq!(*solver().hermite_form(&matrix, false).unwrap().form(), expected);

    let line = |value| Matrix::from_entries(size / 4, size / 2, [(5, 9, value)]).unwrap();
    assert_eq!(solver().lattice_index(&line(4), &line(12)).unwrap(), Int::from(3));
    let common = solver().lattice_intersection(&line(4), &line(6)).unwrap();
    assert_eq!(common, Matrix::from_entries(1, size / 2, [(0, 9, 12)]).unwrap());
}

#[test]
fn determinants_of_products_of_triangular_matrices_have_the_right_sign() {
    for (seed, mut rng) in cases(150) {
        let size = rng.usize(0..=[8, 20, 70][seed as usize % 3]);
        let density = [1.0, 1.5 / size as f64, 0.0][rng.usize(..3)];
        let mut expected = Int::ONE;
        let mut triangular = |rng: &mut Rng, density: f64| {
            let mut rows = to_rows(&random_matrix(rng, size, size, density, 4));
            for (i, row) in rows.iter_mut().enumerate() {
                row[..i].fill(Int::ZERO);
                row[i] = if rng.usize(..8 * size) == 0 { 0 } else { [1, -1, 2, -3, 1 << 30][rng.usize(..5)] }.into();
                expected = &expected * &row[i];
            }
            from_rows(&rows, size)
        };
        let lower = triangular(&mut rng, density).transposed();
        let upper = triangular(&mut rng, density.max(1.5 / size as f64));
        let mut rows = to_rows(&product(&lower, &upper));
        for i in 1..size {
            let other = rng.usize(..=i);
            rows.swap(i, other);
            expected = if other == i { expected } else { -expected };
        }
        assert_eq!(solver().determinant(&from_rows(&rows, size)).unwrap(), expected, "seed {seed}");
    }
}

#[test]
fn low_ranks_of_large_matrices_are_found_though_the_last_row_raises_them() {
    for (seed, mut rng) in cases(60) {
        let (rank, size, bits) = (rng.usize(1..=18), rng.usize(64..=80), [1, 2, 6, 20][seed as usize % 4]);
        let factor =
            |rng: &mut Rng, count| stacked(&random_matrix(rng, size - count, count, 1.0, bits), &identity(count));
        let mut left = to_rows(&factor(&mut rng, rank));
        left[..size - 1].iter_mut().for_each(|row| row[rank - 1] = Int::ZERO);
        let matrix = product(&from_rows(&left, rank), &factor(&mut rng, rank).transposed());
        assert_eq!(solver().rank(&matrix).unwrap(), rank, "seed {seed}");
        assert_eq!(solver().determinant(&matrix).unwrap(), Int::ZERO, "seed {seed}");
    }
}

#[test]
fn the_determinant_of_a_shuffled_block_triangle_is_that_of_its_blocks_with_a_sign() {
    for (seed, mut rng) in cases(60) {
        let (side, count) = (rng.usize(2..8), rng.usize(2..20));
        let size = side * count;
        let mut rows = to_rows(&random_matrix(&mut rng, size, size, [1.0, 0.02][seed as usize % 2], 4));
        let mut expected = Int::ONE;
        for first in (0..size).step_by(side) {
            let block = random_matrix(&mut rng, side, side, 1.0, 6);
            expected = &expected * &solver().determinant(&block).unwrap();
            for (row, own) in rows[first..].iter_mut().zip(to_rows(&block)) {
                row[..first].fill(Int::ZERO);
                row[first..first + side].clone_from_slice(&own);
            }
        }
        for i in 1..size {
            let [row, col] = [rng.usize(..=i), rng.usize(..=i)];
            rows.swap(i, row);
            rows.iter_mut().for_each(|row| row.swap(i, col));
            expected = if (row == i) == (col == i) { expected } else { -expected };
        }
        assert_eq!(solver().determinant(&from_rows(&rows, size)).unwrap(), expected, "seed {seed}");
    }
}

#[test]
fn sparse_determinants_agree_with_dense_ones() {
    for (seed, mut rng) in cases(10) {
        let size = rng.usize(100..160);
        let mut rows = to_rows(&random_matrix(&mut rng, size, size, 2.0 / size as f64, 3));
        for (i, row) in rows.iter_mut().enumerate() {
            (row[i], row[(i + 1) % size]) = (rng.i32(1..4).into(), rng.i32(-3..0).into());
        }
        rng.shuffle(&mut rows);
        let sparse = from_rows(&rows, size);
        // Adding each row to the next keeps the determinant, and fills half of the matrix.
        for i in 1..size {
            rows[i] = rows[i].iter().zip(&rows[i - 1]).map(|(x, y)| x + y).collect();
        }
        let dense = from_rows(&rows, size);
        assert_eq!(solver().determinant(&sparse).unwrap(), solver().determinant(&dense).unwrap(), "seed {seed}");
    }
}

/// The least d > 0 with d b in the lattice, or 0, from the Hermite form of [A 0; b 1].
pub fn least_multiple(matrix: &Matrix, target: &[Int]) -> Int {
    let mut rows = to_rows(matrix);
    rows.iter_mut().for_each(|row| row.push(Int::ZERO));
    rows.push([target, &[Int::ONE]].concat());
    let last = to_rows(&classical_basis(&from_rows(&rows, matrix.cols() + 1))).pop().unwrap();
    let (leading, multiple) = last.split_at(matrix.cols());
    if leading.iter().all(Int::is_zero) { multiple[0].clone() } else { Int::ZERO }
}

#[test]
fn each_solution_has_the_least_denominator() {
    for (seed, mut rng) in cases(120) {
        let (rows, cols) = (rng.usize(0..=10), rng.usize(0..=10));
        let matrix = varied(&mut rng, rows, cols);
        let saturated = solver().saturation(&matrix).unwrap();
        let inside = product(&random_matrix(&mut rng, 2, rows, 0.7, 5), &matrix);
        let rational = product(&random_matrix(&mut rng, 2, saturated.rows(), 0.7, 5), &saturated);
        let targets = stacked(&stacked(&inside, &rational), &random_matrix(&mut rng, 2, cols, 0.7, 5));
        let solutions = solver().solve_all(&matrix, &targets).unwrap();
        let expected: Vec<Int> = to_rows(&targets).iter().map(|target| least_multiple(&matrix, target)).collect();
        assert_eq!(solutions.denominators(), expected, "seed {seed}");
        assert_eq!(product(solutions.numerators(), &matrix), scaled_rows(&targets, &expected), "seed {seed}");
        assert!(solutions.numerators().entries().all(|(row, ..)| !expected[row].is_zero()), "seed {seed}");
        let exact = solver().solve_all(&matrix, &inside).unwrap();
        assert_eq!(product(exact.exact().unwrap(), &matrix), inside, "seed {seed}");
    }
}

#[test]
fn sparse_systems_are_solved_whether_or_not_their_rows_are_independent() {
    for (seed, mut rng) in cases(6) {
        let (rows, cols) = [(52, 52), (50, 54), (54, 50)][seed as usize % 3];
        let band = (0..rows).flat_map(|i| (i.max(1) - 1..cols.min(i + 3)).map(move |j| (i, j)));
        let matrix = Matrix::from_entries(rows, cols, band.map(|(i, j)| (i, j, rng.i32(-4..=4) | 1))).unwrap();
        let inside = product(&random_matrix(&mut rng, 1, rows, 0.7, 5), &matrix);
        let targets = stacked(&inside, &random_matrix(&mut rng, 1, cols, 0.7, 5));
        let solutions = solver().solve_all(&matrix, &targets).unwrap();
        let expected: Vec<Int> = to_rows(&targets).iter().map(|target| least_multiple(&matrix, target)).collect();
        assert_eq!(solutions.denominators(), expected, "seed {seed}");
        assert_eq!(product(solutions.numerators(), &matrix), scaled_rows(&targets, &expected), "seed {seed}");
    }
}

#[test]
fn triangular_systems_in_any_order_get_their_least_denominators() {
    for (seed, mut rng) in cases(60) {
        let (rows, density) = if seed % 10 == 0 { (55, 0.04) } else { (rng.usize(1..=12), 0.7) };
        let (cols, bits) = (rows + rng.usize(..3), if seed % 10 == 1 { 70 } else { 3 });
        let mut lines = to_rows(&random_matrix(&mut rng, rows, cols, density, bits));
        for (i, line) in lines.iter_mut().enumerate() {
            line[..i].fill(Int::ZERO);
            line[i] = [1, -1, 2, -3, 4, 6][rng.usize(..6)].into();
        }
        lines.extend(vec![vec![Int::ZERO; cols]; rng.usize(..3)]);
        rng.shuffle(&mut lines);
        let mut columns = to_rows(&from_rows(&lines, cols).transposed());
        rng.shuffle(&mut columns);
        let matrix = from_rows(&columns, lines.len()).transposed();

        let saturated = solver().saturation(&matrix).unwrap();
        let inside = product(&random_matrix(&mut rng, 2, lines.len(), 0.3, 5), &matrix);
        let rational = product(&random_matrix(&mut rng, 2, rows, 0.7, 5), &saturated);
        let targets = stacked(&stacked(&random_matrix(&mut rng, 2, cols, 0.7, 5), &inside), &rational);
        let mut solver = solver();
        let solutions = solver.solve_all(&matrix, &targets).unwrap();
        assert!(solver.statistics().phases().any(|(name, _)| name == "substitution"), "seed {seed}");
        let expected: Vec<Int> = to_rows(&targets).iter().map(|target| least_multiple(&matrix, target)).collect();
        assert_eq!(solutions.denominators(), expected, "seed {seed}");
        assert_eq!(product(solutions.numerators(), &matrix), scaled_rows(&targets, &expected), "seed {seed}");
        let kernel = solver.kernel(&matrix).unwrap();
        assert_eq!((kernel.rows(), product(&kernel, &matrix).entries().len()), (lines.len() - rows, 0), "seed {seed}");
        assert_eq!(solver.saturation(&kernel).unwrap(), classical_basis(&kernel), "seed {seed}");
    }
}

/// The Laplacian of a cycle has the group Z + Z/n, where a vector of sum 0 is the sum of entry times place.
#[test]
fn a_few_targets_of_a_large_sparse_matrix_get_their_least_denominators() {
    let size = 720;
    let entries = (0..size).flat_map(|i| [(i, i, 2), (i, (i + 1) % size, -1), ((i + 1) % size, i, -1)]);
    let matrix = Matrix::from_entries(size, size, entries).unwrap();
    let steps = [(0, 1, 1), (1, 48, 1), (2, 8, 90), (4, 360, 1)];
    let differences = steps.into_iter().flat_map(|(row, place, chips)| [(row, 0, -chips), (row, place, chips)]);
    let targets = Matrix::from_entries(6, size, differences.chain([(3, 5, 1)])).unwrap();
    let solutions = solver().solve_all(&matrix, &targets).unwrap();
    assert_eq!(solutions.denominators(), ints(&[720, 15, 1, 0, 2, 1]));
    assert_eq!(product(solutions.numerators(), &matrix), scaled_rows(&targets, solutions.denominators()));
    assert!(solutions.numerators().entries().all(|(row, ..)| row != 3));
    for (target, denominator) in to_rows(&targets).into_iter().zip(solutions.denominators()) {
        let image = solver().solve(&matrix, &target).unwrap().map(|x| product(&from_rows(&[x], size), &matrix));
        assert_eq!(image, (*denominator == Int::ONE).then(|| from_rows(&[target], size)));
    }
}

/// A cycle's Laplacian with its rows scaled by 2 and 3 in turn. No row is then an integer combination of the others.
#[test]
fn a_sparse_matrix_is_solved_though_it_needs_all_its_dependent_rows() {
    let size = 720;
    let entries = (0..size).flat_map(|i| [(i, i, 2), (i, (i + 1) % size, -1), ((i + 1) % size, i, -1)]);
    let scales = Vec::from_iter((0..size).map(|i| Int::from([2, 3][i % 2])));
    let matrix = scaled_rows(&Matrix::from_entries(size, size, entries).unwrap(), &scales);
    let rng = &mut Rng::with_seed(0);
    let inside = product(&random_matrix(rng, 2, size, 0.5, 4), &matrix);
    let first_row_halved = Matrix::from_entries(1, size, [(0, 0, 2), (0, 1, -1), (0, size - 1, -1)]).unwrap();
    let targets = stacked(&inside, &first_row_halved);
    let mut solver = solver();
    let solutions = solver.solve_all(&matrix, &targets).unwrap();
    assert_eq!(solver.statistics().count("sparse_solutions"), None);
    assert_eq!(solutions.denominators(), ints(&[1, 1, 2]));
    assert_eq!(product(solutions.numerators(), &matrix), scaled_rows(&targets, solutions.denominators()));
}

/// These leave a dense tail. Times a long number, they take the dense route instead.
#[test]
fn sparse_factors_give_the_solutions_that_dense_ones_give() {
    for (seed, mut rng) in cases(6) {
        let (rows, cols) = (200, 200 + seed as usize % 2);
        let places =
            Vec::from_iter((0..rows).flat_map(|i| [i, rng.usize(..cols), rng.usize(..cols), cols - 1].map(|j| (i, j))));
        let entries = places.into_iter().map(|(i, j)| (i, j, rng.i32(1..9)));
        let matrix = Matrix::from_entries(rows, cols, entries).unwrap();
        let inside = product(&random_matrix(&mut rng, 9, rows, 0.5, [3, 200][seed as usize / 3]), &matrix);
        let targets = stacked(&inside, &random_matrix(&mut rng, [2, 2, 260][seed as usize % 3], cols, 0.1, 40));
        let mut solver = solver();
        let solutions = solver.solve_all(&matrix, &targets).unwrap();
        assert_eq!(solver.statistics().count("sparse_solutions"), Some(targets.rows() as u64), "seed {seed}");
        let long = |matrix: &Matrix| scaled_rows(matrix, &vec![Int::from(1i64 << 40); matrix.rows()]);
        assert!(
            solver.solve_all(&long(&matrix), &long(&targets)).unwrap().into_parts() == solutions.into_parts(),
            "seed {seed}"
        );
    }
}

/// Long solutions come from the inverse, and short ones are lifted. The first column is zero, so it is no pivot's.
#[test]
fn hundreds_of_targets_are_solved_at_once() {
    let mut rng = Rng::with_seed(0);
    let shift = Matrix::from_entries(12, 13, (0..12).map(|k| (k, k + 1, 1))).unwrap();
    for bits in [8, 60] {
        let matrix = product(&random_matrix(&mut rng, 12, 12, 1.0, bits), &shift);
        let targets = product(&random_matrix(&mut rng, 250, 12, 0.3, 8), &shift);
        let solutions = solver().solve_all(&matrix, &targets).unwrap();
        assert!(solutions.exact().is_none() && !solutions.denominators().contains(&Int::ZERO));
        assert_eq!(product(solutions.numerators(), &matrix), scaled_rows(&targets, solutions.denominators()));
        assert_eq!(solutions.denominators()[249], least_multiple(&matrix, &to_rows(&targets)[249]));
    }
}

#[test]
fn saturations_of_matrices_with_many_rows_are_the_kernels_of_their_kernels() {
    for (seed, mut rng) in cases(24) {
        let (rows, rank, cols) = [(60, 8, 9), (30, 9, 9), (70, 45, 60), (130, 60, 60)][seed as usize % 4];
        let density = if cols > 9 { 2.0 / rank as f64 } else { 1.0 };
        let matrix =
            product(&random_matrix(&mut rng, rows, rank, density, 3), &random_matrix(&mut rng, rank, cols, density, 3));
        let orthogonal = solver().kernel(&matrix.transposed()).unwrap();
        let saturated = classical_basis(&solver().kernel(&orthogonal.transposed()).unwrap());
        assert_eq!(solver().saturation(&matrix).unwrap(), saturated, "seed {seed}");
    }
}

#[test]
fn small_kernels_of_sparse_matrices_are_saturated() {
    for (seed, mut rng) in cases(12) {
        let matrix = random_matrix(&mut rng, 70, [55, 70, 90][seed as usize % 3], 0.04, 3);
        let kernel = solver().kernel(&matrix).unwrap();
        assert_eq!(product(&kernel, &matrix).entries().len(), 0, "seed {seed}");
        let invariants = diagonal(&solver().smith_form(&kernel, Wanted::INVARIANTS).unwrap());
        assert_eq!(invariants, vec![Int::ONE; 70 - classical_basis(&matrix).rows()], "seed {seed}");
        assert_eq!(kernel.rows(), invariants.len(), "seed {seed}");
    }
}

/// The relations of such entries are reduced only in part, or not at all if the minor's group has many factors.
#[test]
fn kernels_of_long_entries_are_saturated() {
    for (seed, mut rng) in cases(4) {
        let (rows, cols) = (30, 12);
        let mut lines = to_rows(&random_matrix(&mut rng, rows, cols, 1.0, 400));
        if seed % 2 == 0 {
            let common = random_int(&mut rng, 300);
            lines[..cols].iter_mut().flatten().for_each(|entry| *entry = &common * &rng.i32(-9..=9).into());
        }
        let matrix = from_rows(&lines, cols);
        let kernel = solver().kernel(&matrix).unwrap();
        assert_eq!(product(&kernel, &matrix).entries().len(), 0, "seed {seed}");
        let invariants = diagonal(&solver().smith_form(&kernel, Wanted::INVARIANTS).unwrap());
        assert_eq!(invariants, vec![Int::ONE; rows - cols], "seed {seed}");
    }
}

/// The inverse of a band is dense and long, so the form of [A | I] leaves the sparse route.
#[test]
fn the_hermite_transform_of_a_band_is_unimodular() {
    let (size, rng) = (70usize, &mut Rng::with_seed(2));
    let places = (0..size).flat_map(|i| (i.saturating_sub(2)..size.min(i + 3)).map(move |j| (i, j)));
    let band = Matrix::from_entries(size, size, places.map(|(i, j)| (i, j, rng.i32(2..99)))).unwrap();
    check_hermite(&band, "a band");
}

/// Each generator is written in two of the next layer, so the last relation grows by ten bits a layer and then no more.
#[test]
fn entries_may_grow_for_a_while_in_a_sparse_elimination() {
    let (width, defined, rng) = (12, 72, &mut Rng::with_seed(0));
    let mut entries = vec![(defined, 0, 1), (defined, 1, -1)];
    for row in 0..defined {
        let next = |k: usize| (row / width + 1) * width + (row + k) % width;
        entries.extend([(row, row, 1), (row, next(0), rng.i32(512..1024)), (row, next(1), rng.i32(512..1024))]);
    }
    let matrix = Matrix::from_entries(defined + 1, defined + width, entries).unwrap();
    check_hermite(&matrix, "layers");
    let mut solver = solver();
    solver.hermite_form(&matrix, false).unwrap();
    assert!(solver.statistics().phases().all(|(name, _)| name == "hermite"));
}

#[test]
fn lattice_operations_meet_their_definitions() {
    for (seed, mut rng) in cases(100) {
        let (rows, more, cols) = (rng.usize(0..=9), rng.usize(0..=9), rng.usize(0..=9));
        let (first, second) = (varied(&mut rng, rows, cols), varied(&mut rng, more, cols));
        let both = stacked(&first, &second);
        assert_eq!(solver().lattice_sum(&first, &second).unwrap(), classical_basis(&both), "seed {seed}");

        let relations = solver().kernel(&both).unwrap();
        let common = product(&relations, &stacked(&first, &diagonal_matrix(more, cols, &[])));
        assert_eq!(solver().lattice_intersection(&first, &second).unwrap(), classical_basis(&common), "seed {seed}");

        let orthogonal = solver().kernel(&first.transposed()).unwrap();
        let saturated = classical_basis(&solver().kernel(&orthogonal.transposed()).unwrap());
        assert_eq!(solver().saturation(&first).unwrap(), saturated, "seed {seed}");

        let basis = classical_basis(&first);
        let coordinates = varied(&mut rng, more, basis.rows());
        let sublattice = product(&coordinates, &basis);
        let moduli = diagonal(&solver().smith_form(&coordinates, Wanted::INVARIANTS).unwrap());
        let index = moduli.iter().fold(Int::from(i32::from(moduli.len() == basis.rows())), |all, d| &all * d);
        assert_eq!(solver().lattice_index(&first, &sublattice).unwrap(), index, "seed {seed}");
        let complement = solver().lattice_complement(&first, &sublattice).unwrap();
        assert_eq!((complement.moduli(), complement.basis().rows()), (&moduli[..], basis.rows()), "seed {seed}");
        assert_eq!(classical_basis(complement.basis()), basis, "seed {seed}");
        assert_eq!(classical_basis(&scaled_rows(complement.basis(), &moduli)), classical_basis(&sublattice));
    }
}

/// The matching complex on 7 points has H_1 = Z/3, and those on 6 and 8 points have no torsion there.
#[test]
fn the_boundaries_of_a_complex_are_saturated_by_its_torsion() {
    for points in [6, 7, 8] {
        let boundaries = matching_boundary(points, 2);
        let orthogonal = solver().kernel(&boundaries.transposed()).unwrap();
        let saturated = solver().saturation(&boundaries).unwrap();
        assert_eq!(saturated, classical_basis(&solver().kernel(&orthogonal.transposed()).unwrap()));
        assert_eq!(solver().lattice_index(&saturated, &boundaries).unwrap(), if points == 7 { 3 } else { 1 }.into());
    }
}

#[test]
fn sparse_lattices_of_lower_rank_meet_as_their_relations_say() {
    for (seed, mut rng) in cases(12) {
        let (rows, more) = [(60, 50), (50, 60), (55, 10), (55, 0)][seed as usize % 4];
        let [first, second] = [rows, more].map(|rows| random_matrix(&mut rng, rows, 70, 0.1, 2));
        let second = if seed % 3 == 0 { stacked(&second, &scaled_rows(&first, &ints(&[6; 9]))) } else { second };
        let relations = solver().kernel(&stacked(&first, &second)).unwrap();
        let common = product(&relations, &stacked(&first, &diagonal_matrix(second.rows(), 70, &[])));
        assert_eq!(solver().lattice_intersection(&first, &second).unwrap(), classical_basis(&common), "seed {seed}");
    }
}

#[test]
fn the_index_of_sparse_lattices_is_a_determinant_of_coordinates() {
    for (seed, mut rng) in cases(12) {
        let lattice = random_matrix(&mut rng, 60, 75, [0.04, 0.1][seed as usize % 2], 2);
        let lattice = stacked(&lattice, &lattice);
        let basis = classical_basis(&lattice);
        let rank = basis.rows();
        // A cycle with the diagonal d has the determinant d^rank - 1.
        let d = rng.i32(2..9);
        let cycle = (0..rank).flat_map(|i| [(i, i, d), (i, (i + 1) % rank, -1)]);
        let sublattice = product(&Matrix::from_entries(rank, rank, cycle).unwrap(), &basis);
        let index = |outer, inner| solver().lattice_index(outer, inner).map_err(|error| error.to_string());
        assert_eq!(index(&lattice, &sublattice), Ok(Int::from(d).pow(rank as u32) - 1), "seed {seed}");

        let square = random_matrix(&mut rng, 70, 70, 0.1, 2);
        let determinant = solver().determinant(&square).unwrap().abs();
        assert_eq!(solver().lattice_index(&identity(70), &square).unwrap(), determinant, "seed {seed}");

        let (thinner, doubled) =
            (from_rows(&to_rows(&basis)[1..], basis.cols()), scaled_rows(&lattice, &ints(&[2; 120])));
        assert_eq!(index(&lattice, &thinner), Ok(Int::ZERO), "seed {seed}");
        for (outer, inner) in [(&doubled, &lattice), (&thinner, &lattice), (&doubled, &thinner)] {
            assert!(index(outer, inner).unwrap_err().contains("not contained"), "seed {seed}");
        }
    }
}

#[test]
fn bad_arguments_are_named() {
    let matrix = |rows: &[[i32; 2]]| Matrix::from_rows(rows).unwrap();
    let (even, line, wide) = (matrix(&[[2, 0], [0, 2]]), matrix(&[[1, 0]]), identity(3));
    let refusals = [
        (solver().determinant(&line).err(), "square matrix, not 1 x 2"),
        (solver().solve_all(&even, &wide).err(), "right-hand sides have 3 entries"),
        (solver().lattice_sum(&even, &wide).err(), "second lattice have 3 entries"),
        (solver().lattice_index(&even, &line).err(), "not contained"),
        (solver().lattice_complement(&line, &even).err(), "not contained"),
        (solver().kernel_mod(&even, &Int::ZERO).err(), "must be positive, not 0"),
        (solver().smith_form_mod(&even, &(-4).into(), Wanted::P).err(), "must be positive, not -4"),
        (solver().smith_form_mod(&even, &4.into(), Wanted::IMAGES).err(), "only the transforms P and Q"),
    ];
    for (error, words) in refusals {
        let error = error.unwrap();
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(words), "{error}");
    }
}
