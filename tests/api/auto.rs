//! The `auto` route against answers known by construction, on matrices sized to reach each of its paths.

use fastrand::Rng;
use zsnf::{Int, Matrix, Smith, Solver, Wanted};

use crate::support::*;

fn steps() -> Vec<Int> {
    let wide = ["170141183460469231731687303715884105727", "18446744073709551616", "11799979", "3433", "3449"];
    ints(&[2, 2, 3, 5, 6, 1 << 25, 1_000_003]).into_iter().chain(wide.map(|text| text.parse().unwrap())).collect()
}

/// A well-defined map onto a group with the right invariants is an isomorphism.
fn assert_isomorphism(matrix: &Matrix, smith: &Smith, seed: u64) {
    let (images, orders) = (smith.images().unwrap(), Vec::from_iter(smith.torsion().cloned()));
    let width = orders.len() + smith.free_rank();
    assert_eq!((images.rows(), images.cols()), (matrix.cols(), width), "seed {seed}");
    let in_range = |(_, k, x): (usize, usize, &Int)| orders.get(k).is_none_or(|d| !x.is_negative() && x < d);
    assert!(images.entries().all(in_range), "seed {seed}");
    let big = |x: &Int| x.to_string().parse::<rug::Integer>().unwrap();
    for (_, k, sum) in product(matrix, images).entries() {
        assert!(orders.get(k).is_some_and(|order| big(sum).is_divisible(&big(order))), "seed {seed}");
    }
    let mut span = to_rows(images);
    span.extend(to_rows(&diagonal_matrix(orders.len(), width, &orders)));
    let cokernel = zsnf::smith_form(&from_rows(&span, width)).unwrap();
    assert_eq!(diagonal(&cokernel), vec![Int::ONE; width], "seed {seed}: not onto");
}

fn valuations(diagonal: &[Int], prime: &Int) -> Vec<usize> {
    let (big, mut counts) = (|x: &Int| x.to_string().parse::<rug::Integer>().unwrap(), vec![0]);
    for valuation in diagonal.iter().map(|d| big(d).remove_factor(&big(prime)).1 as usize) {
        counts.resize(counts.len().max(valuation + 1), 0);
        counts[valuation] += 1;
    }
    counts
}

fn check(matrix: &Matrix, expected: &[Int], seed: u64) {
    let mut solver = Solver::new();
    solver.strategy(&format!("auto:seed={seed}")).unwrap();
    let smith = solver.smith_form(matrix, Wanted::INVARIANTS).unwrap();
    assert_eq!((diagonal(&smith), smith.is_proved()), (expected.to_vec(), true), "seed {seed}");
    assert_eq!(smith.free_rank(), matrix.cols() - expected.len());
    let smith = solver.smith_form(matrix, Wanted::IMAGES).unwrap();
    assert_eq!(diagonal(&smith), expected, "seed {seed}");
    assert_isomorphism(matrix, &smith, seed);

    let prime = ["2", "3", "1000003", "170141183460469231731687303715884105727"][seed as usize % 4].parse().unwrap();
    let counts = valuations(expected, &prime);
    assert_eq!(solver.rank_mod(matrix, &prime).unwrap(), counts[0], "seed {seed}");
    assert_eq!(solver.p_part(matrix, &prime).unwrap(), counts, "seed {seed}");

    solver.strategy(&format!("auto:proof=false,seed={seed}")).unwrap();
    assert_eq!(diagonal(&solver.smith_form(matrix, Wanted::INVARIANTS).unwrap()), expected, "seed {seed}");
}

#[test]
fn planted_forms_are_found() {
    for (seed, mut rng) in cases(400) {
        let (matrix, expected) = random_planted(&mut rng, [6, 24, 48][seed as usize % 3], &steps());
        check(&matrix, &expected, seed);
    }
}

#[test]
fn planted_forms_with_many_divisors_are_found() {
    for (seed, mut rng) in cases(12) {
        let (rows, cols) = (rng.usize(70..130), rng.usize(70..130));
        let expected = random_chain(&mut rng, rows.min(cols) - seed as usize % 3, &steps());
        check(&planted(&mut rng, rows, cols, &expected, 1 + seed as usize % 6), &expected, seed);
    }
}

#[test]
fn a_core_of_low_rank_keeps_its_torsion() {
    // The second homology group of the matching complex on 9 points has torsion (Z/3)^8.
    let matrix = matching_boundary(9, 3);
    let expected = [vec![Int::ONE; 867], vec![3.into(); 8]].concat();
    for (seed, mut rng) in cases(2) {
        let mut rows = to_rows(&matrix);
        rng.shuffle(&mut rows);
        let shuffled = from_rows(&rows, matrix.cols());
        check(&if seed % 2 == 0 { shuffled } else { shuffled.transposed() }, &expected, seed);
    }
}

/// Multiples of one relation of content `prime`, in which `prime` divides all but one coefficient once more.
/// Only the last multiple is coprime to `prime`.
fn multiples_of_one_relation(prime: i64, rows: usize, cols: usize) -> Matrix {
    let sum = (0..cols).map(|j| (0, j, prime + i64::from(j == 1)));
    let links = [(0, cols, -1), (1, cols, prime), (1, cols + 1, -1), (rows + 2, cols + 1, 6 * prime + 1)];
    let multiples = (0..rows).map(|i| (i + 2, cols + 1, prime * (2 + i as i64 % 2)));
    Matrix::from_entries(rows + 3, cols + 2, sum.chain(links).chain(multiples)).unwrap()
}

#[test]
fn a_large_prime_may_divide_both_the_torsion_and_the_kernel_denominator() {
    check(&multiples_of_one_relation(3449, 300, 120), &ints(&[1, 1, 3449]), 0);
    // This core takes over 2 GB if a sparse pivot fills it in, or an elimination takes all its rows.
    let tall = multiples_of_one_relation(3449, 30_000, 4000);
    let smith = Solver::new().memory_limit(Some(1 << 30)).smith_form(&tall, Wanted::INVARIANTS).unwrap();
    assert_eq!(diagonal(&smith), ints(&[1, 1, 3449]));
}

#[test]
fn sparse_matrices_agree_with_elimination_over_z() {
    let pools: [&[i64]; 4] = [&[1, -1], &[1, -1, 1, 2, -3], &[2, 3, -4, 6], &[1, -1, 1, 1 << 31, i64::MIN]];
    for (seed, mut rng) in cases(120) {
        let (rows, cols, pool) = (rng.usize(1..120), rng.usize(1..120), pools[seed as usize % 4]);
        let count = rng.usize(..=5 * rows.min(cols) / 2);
        let entries: Vec<_> =
            (0..count).map(|_| (rng.usize(..rows), rng.usize(..cols), pool[rng.usize(..pool.len())])).collect();
        let matrix = Matrix::from_entries(rows, cols, entries).unwrap();
        let reference = Solver::new().strategy("chou-collins").unwrap().smith_form(&matrix, Wanted::INVARIANTS);
        check(&matrix, &diagonal(&reference.unwrap()), seed);
    }
}

#[test]
fn long_recurrences_grow_past_any_word() {
    // The sandpile group of the wheel with n spokes, n odd, is (Z/L)^2 for the Lucas number L = L(n).
    for spokes in [41usize, 1001] {
        let row = |i: usize| [(i, i, 3), (i, (i + 1) % spokes, -1), (i, (i + spokes - 1) % spokes, -1)];
        let matrix = Matrix::from_entries(spokes, spokes, (0..spokes).flat_map(row)).unwrap();
        let (lucas, _) = (0..spokes).fold((Int::from(2), Int::ONE), |(a, b), _| (b.clone(), &a + &b));
        check(&matrix, &[vec![Int::ONE; spokes - 2], vec![lucas; 2]].concat(), 0);
    }
}

fn determinant(rows: &[Vec<i128>]) -> i128 {
    let Some((first, rest)) = rows.split_first() else { return 1 };
    let minor = |j: usize| Vec::from_iter(rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()));
    (0..first.len()).map(|j| [1, -1][j % 2] * first[j] * determinant(&minor(j))).sum()
}

#[test]
fn invariants_are_quotients_of_gcds_of_minors() {
    for (seed, mut rng) in cases(500) {
        let (rows, cols, factor) = (rng.usize(0..=5), rng.usize(0..=5), rng.i128(1..4));
        let entries: Vec<Vec<i128>> =
            (0..rows).map(|_| (0..cols).map(|_| rng.i128(-4..=4) * [1, factor][rng.usize(..2)]).collect()).collect();
        let subsets = |of: usize, size| (0u32..1 << of).filter(move |set| set.count_ones() as usize == size);
        let members = |set: u32| (0..5).filter(move |k| set >> k & 1 == 1);
        let gcd_of_minors = |size| {
            let pairs = subsets(rows, size).flat_map(|r| subsets(cols, size).map(move |c| (r, c)));
            let minor = |(r, c)| Vec::from_iter(members(r).map(|i| Vec::from_iter(members(c).map(|j| entries[i][j]))));
            pairs.fold(rug::Integer::ZERO, |gcd, pair| gcd.gcd(&determinant(&minor(pair)).into())).to_i128().unwrap()
        };
        let gcds: Vec<i128> = (0..=rows.min(cols)).map(gcd_of_minors).take_while(|&gcd| gcd != 0).collect();
        let expected: Vec<Int> = gcds.windows(2).map(|pair| (pair[1] / pair[0]).into()).collect();
        let places = (0..rows).flat_map(|i| (0..cols).map(move |j| (i, j)));
        check(&Matrix::from_entries(rows, cols, places.map(|(i, j)| (i, j, entries[i][j]))).unwrap(), &expected, seed);
    }
}

#[test]
fn empty_and_zero_shapes_are_free() {
    for (rows, cols) in [(0, 0), (0, 3), (3, 0), (1, 1), (40, 50), (0, 100), (100, 0)] {
        check(&diagonal_matrix(rows, cols, &[]), &[], 0);
    }
    let vast = Matrix::from_entries(2_000_000_000, 2_000_000_000, [(5, 1_999_999_999, 6), (1_000_000, 7, 4)]).unwrap();
    let smith = zsnf::smith_form(&vast).unwrap();
    assert_eq!((diagonal(&smith), smith.free_rank()), (ints(&[2, 12]), 1_999_999_998));
}

fn edge_value(rng: &mut Rng) -> Int {
    let bits = [23, 24, 28, 30, 31, 32, 53, 63, 64, 127, 128][rng.usize(..11)];
    let mut limbs = vec![0; bits / 64];
    limbs.push(1 << (bits % 64));
    &Int::from_limbs(rng.bool(), &limbs) + &rng.i32(-1..=1).into()
}

#[test]
fn entries_at_word_edges_are_exact() {
    for (seed, mut rng) in cases(60) {
        let (rows, cols, edges) = (rng.usize(1..22), rng.usize(1..22), rng.f64());
        let mut entry = || if rng.f64() < edges * edges { edge_value(&mut rng) } else { rng.i32(-1..=1).into() };
        let matrix = from_rows(&Vec::from_iter((0..rows).map(|_| (0..cols).map(|_| entry()).collect())), cols);
        let reference = Solver::new().strategy("chou-collins").unwrap().smith_form(&matrix, Wanted::INVARIANTS);
        check(&matrix, &diagonal(&reference.unwrap()), seed);
    }
}

#[test]
fn images_do_not_depend_on_the_threads() {
    let matrix = random_matrix(&mut Rng::with_seed(1), 260, 263, 1.0, 3);
    let images =
        |threads| Solver::new().threads(threads).smith_form(&matrix, Wanted::IMAGES).unwrap().images().cloned();
    assert_eq!(images(1), images(3));
}

#[test]
fn only_primes_are_taken_as_primes() {
    for number in [-3, 0, 1, 91] {
        let error = Solver::new().rank_mod(&identity(2), &number.into()).unwrap_err();
        assert_eq!(error.to_string(), format!("{number} is not a prime"));
    }
}
