//! The forms over Z/N, against those over Z of the matrix with N times the identity below it.

use std::ops::ControlFlow;
use std::time::Duration;

use fastrand::Rng;
use zsnf::{Int, Matrix, Solver, Wanted};

use crate::linear::{classical_basis, least_multiple, scaled_rows, stacked};
use crate::support::*;

fn reduced(matrix: &Matrix, modulus: &Int) -> Matrix {
    let big = |value: &Int| value.to_string().parse::<rug::Integer>().unwrap();
    let residue = |value| big(value).modulo(&big(modulus)).to_string().parse::<Int>().unwrap();
    Matrix::from_entries(matrix.rows(), matrix.cols(), matrix.entries().map(|(i, j, x)| (i, j, residue(x)))).unwrap()
}

fn with_modulus(matrix: &Matrix, modulus: &Int) -> Matrix {
    stacked(matrix, &scaled_rows(&identity(matrix.cols()), &vec![modulus.clone(); matrix.cols()]))
}

/// The Howell form by its definition over Z.
fn howell(matrix: &Matrix, modulus: &Int) -> Matrix {
    let mut rows =
        to_rows(&classical_basis(&with_modulus(matrix, modulus))).into_iter().enumerate().collect::<Vec<_>>();
    rows.retain(|(i, row)| row[*i] != *modulus);
    from_rows(&rows.into_iter().map(|(_, row)| row).collect::<Rows>(), matrix.cols())
}

/// Moduli on both sides of each change of arithmetic, and matrices rich in their zero divisors.
fn case(rng: &mut Rng) -> (Matrix, Int) {
    let factorings: [&[i64]; 11] = [
        &[1],
        &[2],
        &[7],
        &[2, 2, 3],
        &[2, 2, 2, 3, 3, 5, 7],
        &[32768, 32749],
        &[65521, 65537],
        &[2147483647, 2147483647, 2],
        &[7, 7, 73, 127, 337, 92737, 649657],
        &[1 << 31, 1 << 31, 2],
        &[2305843009213693951, 2305843009213693951, 1000003, 6],
    ];
    let factors = ints(factorings[rng.usize(..factorings.len())]);
    let (rows, cols) = (rng.usize(0..=9), rng.usize(0..=9));
    let mut lines = to_rows(&random_matrix(rng, rows, cols, [0.3, 1.0][rows % 2], 70));
    let share = rng.usize(..4);
    for entry in lines.iter_mut().flatten() {
        factors.iter().filter(|_| rng.usize(..4) < share).for_each(|factor| *entry = &*entry * factor);
    }
    (from_rows(&lines, cols), factors.iter().fold(Int::ONE, |product, factor| &product * factor))
}

fn expected_invariants(matrix: &Matrix, modulus: &Int) -> Vec<(Int, usize)> {
    let smith = Solver::new().smith_form(&with_modulus(matrix, modulus), Wanted::INVARIANTS).unwrap();
    smith.invariants().iter().filter(|(value, _)| value != modulus).cloned().collect()
}

fn check_smith_form(matrix: &Matrix, modulus: &Int, seed: u64) {
    let expected = expected_invariants(matrix, modulus);
    let plain = Solver::new().smith_form_mod(matrix, modulus, Wanted::INVARIANTS).unwrap();
    let full = Solver::new().smith_form_mod(matrix, modulus, Wanted::P | Wanted::Q).unwrap();
    assert_eq!((plain.invariants(), full.invariants()), (&expected[..], &expected[..]), "seed {seed}");
    let entries: Vec<Int> = expected.iter().flat_map(|(value, count)| vec![value.clone(); *count]).collect();
    let (p, q) = (full.p().unwrap(), full.q().unwrap());
    let form = diagonal_matrix(matrix.rows(), matrix.cols(), &entries);
    assert_eq!(reduced(&product(&product(p, matrix), q), modulus), form, "seed {seed}");
    for transform in [p, q] {
        assert_eq!(reduced(transform, modulus), *transform, "seed {seed}");
        assert_eq!(classical_basis(&with_modulus(transform, modulus)), identity(transform.rows()), "seed {seed}");
    }
    let one_side = Solver::new().smith_form_mod(matrix, modulus, Wanted::Q).unwrap();
    assert_eq!((one_side.p(), one_side.q()), (None, Some(q)), "seed {seed}");
}

#[test]
fn smith_forms_multiply_out() {
    for (seed, mut rng) in cases(400) {
        let (matrix, modulus) = case(&mut rng);
        check_smith_form(&matrix, &modulus, seed);
    }
}

/// Oblong matrices with many units go through their group over Z, and the others get the modulus as relations.
fn sparse_case(seed: u64, rng: &mut Rng) -> (Matrix, Int) {
    let (rows, cols) = [(70, 70), (60, 80), (80, 60)][seed as usize % 3];
    let moduli = [12.into(), 5.into(), (1 << 20).into(), 1.into(), Int::from(6).pow(30)];
    (random_matrix(rng, rows, cols, 0.05, [2, 4][seed as usize % 2]), moduli[seed as usize % 5].clone())
}

#[test]
fn sparse_smith_forms_multiply_out_and_agree_with_kernels() {
    for (seed, mut rng) in cases(30) {
        let (matrix, modulus) = sparse_case(seed, &mut rng);
        check_smith_form(&matrix, &modulus, seed);
        let smith = Solver::new().smith_form_mod(&matrix, &modulus, Wanted::P).unwrap();

        // Row k of P, times the modulus over entry k of the form, generates the kernel with the others.
        let diagonal = smith.invariants().iter().flat_map(|(entry, count)| vec![&modulus / entry; *count]);
        let scales = Vec::from_iter(diagonal.chain(std::iter::repeat(Int::ONE)).take(matrix.rows()));
        let expected = Solver::new().howell_form(&scaled_rows(smith.p().unwrap(), &scales), &modulus, false).unwrap();
        assert_eq!(Solver::new().kernel_mod(&matrix, &modulus).unwrap(), *expected.form(), "seed {seed}");
    }
}

/// Checks the Howell form and the solutions against those of the same system times a prime, modulo its product with N.
/// That has no units, and its modulus is too long for any route but plain elimination.
fn check_against_plain_elimination(matrix: &Matrix, modulus: &Int, rng: &mut Rng, seed: u64) {
    let prime = Int::from(16_777_259);
    let times_prime = |matrix: &Matrix| scaled_rows(matrix, &vec![prime.clone(); matrix.rows()]);
    let (multiple, long_modulus) = (times_prime(matrix), modulus * &prime);
    let expected = Solver::new().howell_form(&multiple, &long_modulus, true).unwrap();
    let [alone, both] = [false, true].map(|transform| Solver::new().howell_form(matrix, modulus, transform).unwrap());
    assert!(times_prime(alone.form()) == *expected.form() && both.form() == alone.form(), "seed {seed}");
    assert!(reduced(&product(both.transform().unwrap(), matrix), modulus) == *both.form(), "seed {seed}");

    let inside = product(&random_matrix(rng, 6, matrix.rows(), 0.7, 5), matrix);
    let targets = stacked(&inside, &random_matrix(rng, 6, matrix.cols(), 0.05, 5));
    let expected = Solver::new().solve_mod(&multiple, &times_prime(&targets), &long_modulus).unwrap();
    let found = Solver::new().solve_mod(matrix, &targets, modulus).unwrap();
    assert_eq!(found.denominators(), expected.denominators(), "seed {seed}");
    assert!(reduced(found.numerators(), modulus) == *found.numerators(), "seed {seed}");
    let sides = [product(found.numerators(), matrix), scaled_rows(&targets, found.denominators())];
    assert!(reduced(&sides[0], modulus) == reduced(&sides[1], modulus), "seed {seed}");
}

#[test]
fn sparse_howell_forms_and_solutions_agree_with_plain_elimination() {
    for (seed, mut rng) in cases(30) {
        let (matrix, modulus) = sparse_case(seed, &mut rng);
        check_against_plain_elimination(&matrix, &modulus, &mut rng, seed);
    }
}

#[test]
fn the_long_side_of_a_matrix_has_a_sparse_transform() {
    let (matrix, modulus) = (random_matrix(&mut Rng::with_seed(0), 40_000, 3, 1.0, 8), Int::from(360));
    for matrix in [matrix.transposed(), matrix] {
        let mut solver = Solver::new();
        let smith = solver.smith_form_mod(&matrix, &modulus, Wanted::P | Wanted::Q).unwrap();
        let (p, q) = (smith.p().unwrap(), smith.q().unwrap());
        assert!(p.entries().len() + q.entries().len() < 40_000 * 12);
        let form = diagonal_matrix(matrix.rows(), matrix.cols(), &ints(&[1, 1, 1]));
        assert!(reduced(&product(&product(p, &matrix), q), &modulus) == form);
    }
}

/// The long modulus makes dense rows dear, even for so small a matrix.
#[test]
fn a_sparse_howell_form_gets_its_transform_by_solving() {
    let (matrix, modulus) = (matching_boundary(9, 2), Int::from(6).pow(150));
    let mut solver = Solver::new();
    let both = solver.howell_form(&matrix, &modulus, true).unwrap();
    assert!(solver.statistics().phases().any(|(name, _)| name == "transforms"));
    assert!(*both.form() == howell(&matrix, &modulus));
    assert!(reduced(&product(both.transform().unwrap(), &matrix), &modulus) == *both.form());
}

/// The last modulus is the largest whose rows are reduced together. Scaled lines make pivots that are no units.
#[test]
fn rows_reduced_together_agree_with_plain_elimination() {
    for (seed, mut rng) in cases(15) {
        let (rows, cols) = [(150, 290), (520, 140), (170, 170)][seed as usize % 3];
        let modulus = Int::from([2, 240, 720, 5699, 11_800_000][seed as usize % 5]);
        let mut with_scaled_rows = |matrix: &Matrix| {
            let scales = (0..matrix.rows()).map(|_| Int::from([1, 1, 1, 2, 12, 40, 41, 0][rng.usize(..8)]));
            scaled_rows(matrix, &Vec::from_iter(scales)).transposed()
        };
        let matrix = random_matrix(&mut Rng::with_seed(seed), rows, cols, [1.0, 0.2][seed as usize / 6 % 2], 30);
        let matrix = with_scaled_rows(&matrix);
        let matrix = with_scaled_rows(&matrix);
        check_against_plain_elimination(&matrix, &modulus, &mut rng, seed);

        let kernel = Solver::new().kernel_mod(&matrix, &modulus).unwrap();
        assert_eq!(reduced(&product(&kernel, &matrix), &modulus).entries().len(), 0, "seed {seed}");
        // The orders of the kernel and of the row space multiply to that of all vectors.
        let order = |form: &Matrix| -> Int {
            to_rows(form).iter().map(|row| &modulus / row.iter().find(|x| !x.is_zero()).unwrap()).product()
        };
        let row_space = Solver::new().howell_form(&matrix, &modulus, false).unwrap();
        assert_eq!(order(&kernel) * order(row_space.form()), modulus.pow(rows as u32), "seed {seed}");
    }
}

#[test]
fn the_progress_of_a_howell_form_follows_its_elimination() {
    let matrix = random_matrix(&mut Rng::with_seed(0), 520, 520, 1.0, 4);
    let mut seen = Vec::new();
    let mut solver = Solver::new();
    solver.threads(1).progress_interval(Duration::ZERO).on_progress(|progress| {
        seen.push(progress.done);
        ControlFlow::Continue(())
    });
    solver.howell_form(&matrix, &12.into(), false).unwrap();
    drop(solver);
    assert!(seen.is_sorted());
    seen.dedup();
    assert_eq!(seen, [0, 104, 208, 312, 416]);
}

#[test]
fn howell_forms_kernels_and_solutions_meet_their_definitions() {
    for (seed, mut rng) in cases(400) {
        let (matrix, modulus) = case(&mut rng);
        let expected = howell(&matrix, &modulus);
        assert_eq!(*Solver::new().howell_form(&matrix, &modulus, false).unwrap().form(), expected, "seed {seed}");
        let both = Solver::new().howell_form(&matrix, &modulus, true).unwrap();
        let multiplied = reduced(&product(both.transform().unwrap(), &matrix), &modulus);
        assert_eq!((both.form(), &multiplied), (&expected, &expected), "seed {seed}");

        let lattice = with_modulus(&matrix, &modulus);
        let relations = Solver::new().kernel(&lattice).unwrap();
        let own_rows = diagonal_matrix(lattice.rows(), matrix.rows(), &vec![Int::ONE; matrix.rows()]);
        let kernel = howell(&product(&relations, &own_rows), &modulus);
        assert_eq!(Solver::new().kernel_mod(&matrix, &modulus).unwrap(), kernel, "seed {seed}");

        let inside = product(&random_matrix(&mut rng, 2, matrix.rows(), 0.7, 70), &matrix);
        let targets = stacked(&inside, &random_matrix(&mut rng, 2, matrix.cols(), 0.7, 70));
        let solutions = Solver::new().solve_mod(&matrix, &targets, &modulus).unwrap();
        let multiples: Vec<Int> = to_rows(&targets).iter().map(|target| least_multiple(&lattice, target)).collect();
        assert_eq!(solutions.denominators(), multiples, "seed {seed}");
        let sides = [product(solutions.numerators(), &matrix), scaled_rows(&targets, &multiples)];
        assert_eq!(reduced(&sides[0], &modulus), reduced(&sides[1], &modulus), "seed {seed}");
    }
}

/// A matrix over GF(p) comes as residues from 0 up. This one has eight invariants 3 among its 875.
#[test]
fn a_boundary_map_has_its_rank_whichever_residues_it_holds() {
    let signed = matching_boundary(9, 3);
    for (prime, rank) in [(2, 875), (3, 867), (1_000_003, 875)] {
        let (mut solver, prime) = (Solver::new(), Int::from(prime));
        let form = solver.howell_form(&signed, &prime, false).unwrap();
        for matrix in [reduced(&signed, &prime), signed.clone()] {
            assert_eq!(solver.rank_mod(&matrix, &prime).unwrap(), rank);
            assert!(solver.statistics().count("peeled") > Some(800));
            assert_eq!(solver.statistics().count("binary_cores").is_some(), prime == 2.into());
            assert!(solver.howell_form(&matrix, &prime, false).unwrap().form() == form.form());
        }
    }
}
