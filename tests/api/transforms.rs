//! Transforms, the isomorphism, kernels and solutions, checked by plain arithmetic.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use fastrand::Rng;
use zsnf::{ErrorKind, Int, Matrix, Smith, Solver, Wanted, smith_form};

use crate::support::*;

const PARTS: [Wanted; 6] =
    [Wanted::P, Wanted::Q, Wanted::P_INVERSE, Wanted::Q_INVERSE, Wanted::IMAGES, Wanted::GENERATORS];

fn subset(mask: usize) -> Wanted {
    (0..6).filter(|k| mask >> k & 1 == 1).fold(Wanted::INVARIANTS, |wanted, k| wanted | PARTS[k])
}

fn parts(smith: &Smith) -> [Option<&Matrix>; 6] {
    [smith.p(), smith.q(), smith.p_inverse(), smith.q_inverse(), smith.images(), smith.generators()]
}

fn solver(strategy: &str) -> Solver<'static> {
    let mut solver = Solver::new();
    solver.strategy(strategy).unwrap();
    solver
}

fn bits(matrix: &Matrix) -> u64 {
    matrix.entries().map(|(_, _, value)| value.bits()).max().unwrap_or(0)
}

fn unit(size: usize, at: usize) -> Vec<Int> {
    (0..size).map(|k| Int::from(u32::from(k == at))).collect()
}

/// Planted, dense, sparse, low-rank and block matrices of any shape, some with no unit entry.
fn mixed_matrix(rng: &mut Rng, size: usize) -> Matrix {
    let (rows, cols) = (rng.usize(0..=size), rng.usize(0..=size));
    let bits = [2, 4, 9, 33, 70][rng.usize(..5)];
    match rng.usize(..7) {
        0 => random_matrix(rng, rows, cols, 1.0, bits),
        1 => random_matrix(rng, rows, cols, 0.2, bits.min(4)),
        2 => {
            let rank = rng.usize(0..=rows.min(cols));
            product(&random_matrix(rng, rows, rank, 1.0, 3), &random_matrix(rng, rank, cols, 1.0, bits))
        }
        3 => {
            let scales: Vec<Int> = (0..rows).map(|_| Int::from([2, 3, 4, 6, 10, 15][rng.usize(..6)])).collect();
            product(&diagonal_matrix(rows, rows, &scales), &random_matrix(rng, rows, cols, 0.5, 2))
        }
        4 if size > 2 => {
            let (blocks, mut corner, mut entries) = (rng.usize(2..=size / 2 + 1), (0, 0), Vec::new());
            for _ in 0..blocks {
                let block = mixed_matrix(rng, 2 * size / (blocks + 1));
                entries.extend(block.entries().map(|(i, j, value)| (corner.0 + i, corner.1 + j, value.clone())));
                corner = (corner.0 + block.rows(), corner.1 + block.cols());
            }
            Matrix::from_entries(corner.0, corner.1, entries).unwrap()
        }
        _ => random_planted(rng, size, &ints(&[2, 3, 6, 35, (1 << 61) - 1])).0,
    }
}

/// Checks all six parts against one another, which proves the invariants too.
fn check_everything(matrix: &Matrix, smith: &Smith, context: &str) {
    let (m, n) = (matrix.rows(), matrix.cols());
    let [p, q, p_inverse, q_inverse, images, generators] = parts(smith).map(Option::unwrap);
    assert_eq!(product(&product(p, matrix), q), diagonal_matrix(m, n, &diagonal(smith)), "{context}");
    assert!(is_divisibility_chain(&diagonal(smith)), "{context}");
    assert_eq!((product(p, p_inverse), product(q, q_inverse)), (identity(m), identity(n)), "{context}");
    let factors = images.cols();
    for relation in to_rows(matrix) {
        assert_eq!(smith.coordinates(&relation).unwrap(), vec![Int::ZERO; factors], "{context}");
    }
    let orders: Vec<&Int> = smith.torsion().collect();
    for (k, generator) in to_rows(generators).iter().enumerate() {
        assert_eq!(smith.coordinates(generator).unwrap(), unit(factors, k), "{context}");
        assert_eq!(smith.order(generator).unwrap(), **orders.get(k).unwrap_or(&&Int::ZERO), "{context}");
    }
}

#[test]
fn every_strategy_gives_transforms_that_multiply_out() {
    let by_size = [
        ("auto", 24),
        ("auto:small=true", 16),
        ("integer", 7),
        ("integer:pivot=markowitz1,reduce=pairwise,trigger=8", 7),
        ("integer:pivot=min,reduce=mlll,trigger=no-units", 7),
        ("mlll", 7),
        ("kannan-bachem", 7),
        ("chou-collins", 7),
    ];
    for (strategy, size) in by_size {
        for (seed, mut rng) in cases(if strategy.starts_with("auto") { 150 } else { 30 }) {
            let matrix = mixed_matrix(&mut rng, size);
            let smith = solver(strategy).smith_form(&matrix, subset(63)).unwrap();
            check_everything(&matrix, &smith, &format!("{strategy}, seed {seed}"));
        }
    }
}

#[test]
fn any_subset_holds_what_was_asked_and_passes_verification() {
    for (seed, mut rng) in cases(256) {
        let (matrix, mask) = (mixed_matrix(&mut rng, 9), seed as usize % 64);
        let mut solver = solver(["auto", "auto:small=true", "auto:seed=7", "integer"][seed as usize / 64 % 4]);
        let smith = solver.smith_form(&matrix, subset(mask)).unwrap();
        assert_eq!(parts(&smith).map(|part| part.is_some()), std::array::from_fn(|k| mask >> k & 1 == 1));
        solver.verify(&matrix, &smith).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    }
}

#[test]
fn a_transform_is_the_same_whatever_else_is_asked() {
    for (seed, mut rng) in cases(40) {
        let matrix = mixed_matrix(&mut rng, 12);
        let all = Solver::new().smith_form(&matrix, subset(63)).unwrap();
        for (k, &part) in PARTS[..4].iter().enumerate() {
            let alone = Solver::new().smith_form(&matrix, part).unwrap();
            assert_eq!(parts(&alone)[k], parts(&all)[k], "seed {seed}");
        }
    }
}

fn check_section(matrix: &Matrix, solver: &mut Solver, seed: u64) {
    let smith = solver.smith_form(matrix, Wanted::IMAGES | Wanted::GENERATORS).unwrap();
    assert_eq!(smith.invariants(), smith_form(matrix).unwrap().invariants(), "seed {seed}");
    let factors = smith.torsion().count() + smith.free_rank();
    for relation in to_rows(matrix) {
        assert_eq!(smith.order(&relation).unwrap(), Int::ONE, "seed {seed}");
    }
    let mapped: Rows = to_rows(smith.generators().unwrap()).iter().map(|g| smith.coordinates(g).unwrap()).collect();
    assert_eq!(from_rows(&mapped, factors), identity(factors), "seed {seed}");
}

#[test]
fn generators_are_a_section_of_the_images() {
    for (seed, mut rng) in cases(150) {
        let matrix = mixed_matrix(&mut rng, 24);
        let mut solver = solver(["auto", "auto:small=true"][seed as usize % 2]);
        check_section(&matrix, &mut solver, seed);
    }
}

/// The blocks' orders are no divisibility chain, and share short and long primes.
#[test]
fn generators_of_a_direct_sum_are_a_section_of_the_images() {
    let steps = ints(&[1, 2, 3, 4, 5, 3449, 1_000_000_007, 998_244_353 * 1_000_000_007]);
    for (seed, mut rng) in cases(40) {
        let mut entries = Vec::new();
        for first in (0..24).step_by(4) {
            let rank = rng.usize(2..=4);
            let chain = random_chain(&mut rng, rank, &steps);
            let block = planted(&mut rng, 4, 4, &chain, 3);
            entries.extend(block.entries().map(|(i, j, x)| (first + i, first + j, x.clone())));
        }
        let matrix = Matrix::from_entries(24, 25, entries).unwrap();
        check_section(&matrix, &mut solver(["auto", "auto:small=true"][seed as usize % 2]), seed);
    }
}

#[test]
fn the_kernel_is_a_basis_of_all_solutions() {
    for (seed, mut rng) in cases(150) {
        let matrix = mixed_matrix(&mut rng, 20);
        let kernel = solver(["auto", "auto:small=true"][seed as usize % 2]).kernel(&matrix).unwrap();
        let nullity = matrix.rows() - smith_form(&matrix).unwrap().rank();
        assert_eq!((kernel.rows(), product(&kernel, &matrix).entries().len()), (nullity, 0), "seed {seed}");
        assert_eq!(diagonal(&smith_form(&kernel).unwrap()), vec![Int::ONE; nullity], "seed {seed}");
    }
}

#[test]
fn a_system_is_solved_exactly_when_its_right_side_is_trivial_in_the_group() {
    let mut outcomes = [0; 2];
    for (seed, mut rng) in cases(200) {
        let matrix = mixed_matrix(&mut rng, 16);
        let mut b = to_rows(&product(&random_matrix(&mut rng, 1, matrix.rows(), 0.8, 70), &matrix)).remove(0);
        if let Some(entry) = b.last_mut().filter(|_| rng.bool()) {
            *entry = &*entry + &Int::from(rng.i32(1..4));
        }
        let trivial = Solver::new().smith_form(&matrix, Wanted::IMAGES).unwrap().order(&b).unwrap() == Int::ONE;
        let solution = solver(["auto", "auto:small=true"][seed as usize % 2]).solve(&matrix, &b).unwrap();
        let reached = solution.map(|x| to_rows(&product(&from_rows(&[x], matrix.rows()), &matrix)).remove(0));
        assert_eq!(reached, trivial.then_some(b), "seed {seed}");
        outcomes[usize::from(trivial)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 30), "{outcomes:?}");
}

#[test]
fn verification_rejects_the_result_of_a_slightly_different_matrix() {
    // The tall one is past the size at which verification multiplies transforms out.
    for (rows, strategy) in [(12, "auto"), (12, "chou-collins"), (4100, "auto")] {
        let random = random_matrix(&mut Rng::with_seed(5), rows, 6, 1.0, 4);
        let [matrix, other] = [6, 12].map(|d| product(&random, &diagonal_matrix(6, 6, &ints(&[2, 2, 2, 2, 6, d]))));
        let smith = solver(strategy).smith_form(&matrix, Wanted::INVARIANTS).unwrap();
        Solver::new().verify(&matrix, &smith).unwrap();
        assert_eq!(Solver::new().verify(&other, &smith).unwrap_err().kind(), ErrorKind::Verification);
    }
}

#[test]
fn vectors_of_the_wrong_length_and_missing_images_are_errors() {
    let matrix = Matrix::from_rows(&[[2, 4, 0], [6, 6, 0]]).unwrap();
    let short = ints(&[1, 2]);
    assert!(Solver::new().solve(&matrix, &short).unwrap_err().to_string().contains("2 entries"));
    let smith = Solver::new().smith_form(&matrix, Wanted::IMAGES).unwrap();
    assert!(smith.order(&short).unwrap_err().to_string().contains("3 generators"));
    assert_eq!(smith_form(&matrix).unwrap().coordinates(&ints(&[1, 2, 3])).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn dense_transforms_are_no_larger_than_the_determinant() {
    let matrix = random_matrix(&mut Rng::with_seed(1), 40, 40, 1.0, 7);
    let smith = Solver::new().smith_form(&matrix, subset(63)).unwrap();
    check_everything(&matrix, &smith, "dense");
    let exponent = smith.torsion().last().unwrap().bits();
    assert!(bits(smith.p().unwrap()).max(bits(smith.q().unwrap())) <= exponent + 4);
}

#[test]
fn few_long_invariants_give_transforms_that_multiply_out() {
    for (seed, mut rng) in cases(12) {
        let (size, bits) = (rng.usize(24..40), [2, 30, 70][seed as usize % 3]);
        let mut diagonal = vec![Int::ONE; size - 2];
        diagonal.extend([
            &Int::from(3) * &Int::from(u64::MAX),
            &Int::from(i128::MAX) * &Int::from(3 * i128::from(u64::MAX)),
        ]);
        let matrix = match seed % 2 {
            0 => planted(&mut rng, size + seed as usize % 4, size, &diagonal, 3),
            _ => random_matrix(&mut rng, size, size + seed as usize % 3, 1.0, bits),
        };
        check_everything(&matrix, &Solver::new().smith_form(&matrix, subset(63)).unwrap(), &format!("seed {seed}"));
    }
}

#[test]
fn sorting_a_diagonal_does_not_blow_up_the_transforms() {
    let matrix = diagonal_matrix(60, 60, &ints(&Vec::from_iter(1..=60)));
    let smith = Solver::new().smith_form(&matrix, subset(63)).unwrap();
    check_everything(&matrix, &smith, "diagonal");
    let exponent = smith.torsion().last().unwrap().bits();
    assert!(bits(smith.p().unwrap()).max(bits(smith.q().unwrap())) <= 2 * exponent);
}

#[test]
fn small_transforms_of_the_fibonacci_subgroup_beat_the_paper() {
    let matrix = Matrix::read_file(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/fib152-a1.sms.gz")).unwrap();
    let smith = solver("auto:small=true").smith_form(&matrix, Wanted::P | Wanted::Q).unwrap();
    Solver::new().verify(&matrix, &smith).unwrap();
    assert!(bits(smith.q().unwrap()) <= 3 && bits(smith.p().unwrap()) <= 9);
}

#[test]
fn transforms_do_not_depend_on_the_number_of_threads() {
    let mut rng = Rng::with_seed(2);
    let matrix = product(&random_matrix(&mut rng, 110, 70, 1.0, 3), &random_matrix(&mut rng, 70, 90, 1.0, 3));
    let [one, three] = [1, 3].map(|threads| Solver::new().threads(threads).smith_form(&matrix, subset(63)).unwrap());
    assert!(parts(&one) == parts(&three));
}

#[test]
fn sparse_transforms_of_a_large_matrix_stay_sparse() {
    let size = 100_000;
    let entries = (0..size - 10).map(|k| (k, (k * 7 + 3) % size, [1, -1, 2, 4][k % 4]));
    let matrix = Matrix::from_entries(size, size, entries).unwrap();
    let mut solver = Solver::new();
    let smith = solver.memory_limit(Some(2 << 30)).smith_form(&matrix, subset(15)).unwrap();
    assert!(parts(&smith)[..4].iter().all(|part| part.unwrap().entries().len() == size));
    solver.verify(&matrix, &smith).unwrap();
}

#[test]
fn a_transform_too_large_for_memory_is_refused_before_any_work() {
    let mut rng = Rng::with_seed(3);
    let entries = (0..600_000).map(|k| (k / 3, rng.usize(..17_000), 1));
    let matrix = Matrix::from_entries(200_000, 17_000, entries).unwrap();
    let mut solver = Solver::new();
    let error = solver.memory_limit(Some(8 << 30)).smith_form(&matrix, Wanted::P).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MemoryLimit);
    assert!(error.to_string().contains("isomorphism"), "{error}");
    assert_eq!(solver.statistics().phases().count(), 0);
}

#[test]
fn cancelling_at_any_checkpoint_is_an_error_and_never_a_wrong_answer() {
    let mut rng = Rng::with_seed(4);
    let matrix = product(&random_matrix(&mut rng, 16, 9, 1.0, 3), &random_matrix(&mut rng, 9, 13, 0.7, 2));
    for wanted in [subset(63), Wanted::GENERATORS] {
        let run = |limit: usize| {
            let (calls, mut solver) = (AtomicUsize::new(0), Solver::new());
            let count = |_: &_| match calls.fetch_add(1, Relaxed) == limit {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            };
            solver.strategy("auto:small=true").unwrap().progress_interval(Duration::ZERO).on_progress(count);
            let result = solver.smith_form(&matrix, wanted).map(drop).map_err(|error| error.kind());
            drop(solver);
            (result, calls.into_inner())
        };
        let total = run(usize::MAX).1;
        (0..total).step_by(total / 40 + 1).for_each(|limit| assert_eq!(run(limit).0, Err(ErrorKind::Cancelled)));
    }
}
