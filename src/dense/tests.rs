//! The steps that a proof rests on, each against an exact computation, and with the worst of luck.

use fastrand::Rng;

use super::*;
use crate::bounds::log_determinant_bound;
use crate::control::Control;
use crate::int::Int;
use crate::matrix::Dense;
use crate::modular::{DigitMatrix, Echelon, Goal, Modulus, Primes, Ring};
use crate::solve::System;

fn random_int(rng: &mut Rng, bits: usize) -> Int {
    let limbs: Vec<u64> = (0..bits / 64).map(|_| rng.u64(..)).collect();
    Int::from_limbs(rng.bool(), &[&limbs[..], &[rng.u64(..1 << (bits % 64))]].concat())
}

fn random(rng: &mut Rng, rows: usize, cols: usize, bits: usize) -> Dense<Int> {
    Dense::from_vec(rows, cols, (0..rows * cols).map(|_| random_int(rng, bits)).collect())
}

/// U D V, with this many operations a line in U and in V.
fn planted(rng: &mut Rng, (rows, cols): (usize, usize), diagonal: &[Int], mixing: usize) -> Dense<Int> {
    let control = Control::unlimited();
    let mut matrix = Dense::zeros(rows, cols, &control).unwrap();
    diagonal.iter().enumerate().for_each(|(i, value)| matrix[(i, i)] = value.clone());
    for _side in 0..2 {
        let count = matrix.rows();
        for _ in 0..mixing * count {
            let target = rng.usize(..count);
            let factor = Int::from(rng.i32(-2..=2));
            let (target, source) = matrix.row_pair(target, (target + rng.usize(1..count)) % count);
            target.iter_mut().zip(source).for_each(|(x, y)| x.add_mul(&factor, y));
        }
        matrix = matrix.transposed(&control).unwrap();
    }
    matrix
}

fn system_of(matrix: &Dense<Int>, control: &Control) -> System {
    let sliced = DigitMatrix::from_dense(matrix, control).unwrap();
    let all = Vec::from_iter(0..matrix.rows());
    let prime = Primes::new(&mut Rng::with_seed(0)).draw().unwrap();
    System::select(&sliced, (&all, &all), &[], prime, control).unwrap().0
}

#[test]
fn the_determinant_bound_holds_at_any_condition_number() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(3);
    for (size, mixing) in [2, 9, 40, 150].into_iter().flat_map(|size| [0, 1, 3, 6, 12, 40].map(|mixing| (size, mixing)))
    {
        let diagonal: Vec<Int> = (0..size).map(|_| rng.i32(1..5).into()).collect();
        let truth: f64 = diagonal.iter().map(Int::log2).sum();
        let matrix = DigitMatrix::from_dense(&planted(rng, (size, size), &diagonal, mixing), &control).unwrap();
        for enough in [f64::INFINITY, 0.0] {
            let bound = log_determinant_bound(&matrix, None, enough, &control).unwrap();
            assert!(bound >= truth, "size {size}, mixing {mixing}: {bound} < {truth}");
            assert!(mixing > 1 || bound < truth + 15.0, "size {size}, mixing {mixing}: {bound} for {truth}");
        }
    }
}

#[test]
fn solutions_are_exact_and_in_lowest_terms() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(4);
    let shapes = [(1, 1, 5, 5), (30, 1, 3, 3), (30, 11, 23, 90), (12, 3, 200, 2), (3, 2, 3000, 70), (200, 9, 24, 24)];
    for (size, width, bits, side_bits) in shapes {
        let system = system_of(&random(rng, size, size, bits), &control);
        let sides = random(rng, size, width, side_bits);
        let solution = system.solve(&DigitMatrix::from_dense(&sides, &control).unwrap(), &control).unwrap();
        let columns = solution.numerators.transposed(&control).unwrap();
        for (i, k) in (0..size).flat_map(|i| (0..width).map(move |k| (i, k))) {
            assert_eq!(system.matrix.dot(i, columns.row(k)), &sides[(i, k)] * &solution.denominator);
        }
        assert_eq!(columns.data().iter().fold(solution.denominator, |gcd, y| gcd.gcd(y)), Int::ONE);
    }
}

#[test]
fn determinants_modulo_a_prime_have_the_right_sign() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(5);
    let prime = Modulus::new(7);
    for size in [2, 7, 8, 9, 50, 131] {
        let diagonal: Vec<Int> = (0..size).map(|_| rng.i32(1..7).into()).collect();
        let expected = diagonal.iter().fold(Int::ONE, |product, value| &product * value).rem_u32(7);
        let matrix = DigitMatrix::from_dense(&planted(rng, (size, size), &diagonal, 4), &control).unwrap();
        let residues = matrix.reduced(0..size, prime, &control).unwrap();
        let found = Echelon::new(residues, Ring::field(prime), Goal::Rank, &control).unwrap().determinant();
        assert_eq!(found.rem_euclid(7.0) as u32, expected, "size {size}");
    }
}

#[test]
fn invariants_made_of_the_primes_picked_are_found() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(6);
    let primes = || Primes::new(&mut Rng::with_seed(7));
    let mut picked = primes();
    let picked: Vec<Int> = (0..8).map(|_| picked.draw().unwrap().get().into()).collect();
    let product = |primes: &[Int]| primes.iter().fold(Int::ONE, |product, prime| &product * prime);
    // The first primes lose rank; the later ones divide the minor whose determinant they are to find.
    for (divisors, retries) in [(&picked[..3], 3), (&picked[1..], 0)] {
        for shape in [(20, 20), (45, 20), (20, 26), (30, 30)] {
            let orders = [divisors[0].clone(), product(divisors), &product(divisors) * &product(divisors)];
            let diagonal = [&vec![Int::ONE; 17], &orders[..]].concat();
            let matrix = DigitMatrix::from_dense(&planted(rng, shape, &diagonal, 4), &control).unwrap();
            let mut query = Query { question: Question::Invariants, proof: true, rng: rng.fork() };
            let mut primes = primes();
            let mut attempt = || decompose(&Core::Explicit(&matrix), f64::INFINITY, &mut query, &mut primes, &control);
            assert!((0..retries).all(|_| attempt().unwrap().is_none()));
            let group = attempt().unwrap().unwrap();
            assert_eq!((group.rank, group.orders), (20, orders.to_vec()));
        }
    }
}

#[test]
fn a_rank_hidden_behind_a_power_of_the_prime_is_not_accepted() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(8);
    let prime = Primes::new(&mut Rng::with_seed(0)).draw().unwrap();
    let [left, right] = [random(rng, 12, 6, 20), random(rng, 6, 10, 20)];
    let product =
        Dense::build(12, 10, &control, |i, j| (0..6).map(|k| &left[(i, k)] * &right[(k, j)]).sum::<Int>()).unwrap();
    // The sample of the other rows misses the changed one if its weight is 0, and then only the digits can tell.
    let weights = |seed| super::deficient::random_weights(6, &mut Rng::with_seed(seed));
    let blind = (0..).find(|&seed| weights(seed)[5].is_zero()).unwrap();
    for (power, seed) in [(0, 0), (0, blind), (1, 0), (1, blind), (9, blind)] {
        let mut matrix = product.clone();
        // This row becomes the longest, and so the last.
        matrix.row_mut(11).iter_mut().for_each(|x| *x *= Int::from(100));
        matrix[(11, 9)] += if power == 0 { Int::ZERO } else { Int::from(prime.get()).pow(power) };
        let digits = DigitMatrix::from_dense(&matrix, &control).unwrap();
        let core = Core::Explicit(&digits);
        let profile = super::rank_profile::RankProfile::new(&core, f64::INFINITY, prime, &control).unwrap();
        let free = core.block(&profile.rows, &profile.free, &control).unwrap();
        let search = super::torsion::TorsionSearch::new(&profile, &Int::ONE, false, rng, &control);
        let order = search.compute(f64::INFINITY, true, &mut Primes::new(&mut Rng::with_seed(1))).unwrap().0.size();
        let accepted = profile.has_rank_of_minor(&free, &order, &mut Rng::with_seed(seed), &control).unwrap();
        assert_eq!((profile.rank(), accepted), (6, power == 0), "power {power}");
    }
}

#[test]
fn a_denominator_counts_only_if_its_relation_holds_on_all_columns() {
    let control = Control::unlimited();
    let prime = Primes::new(&mut Rng::with_seed(0)).draw().unwrap();
    // The determinant is p^10. The long first entry does not divide it, and would leave only two digits to check.
    let p = Int::from(prime.get());
    let entries = vec![(p.pow(9) + Int::ONE) / Int::from(2), Int::ONE, p.clone(), &p + &p];
    let digits = DigitMatrix::from_dense(&Dense::from_vec(2, 2, entries), &control).unwrap();
    let core = Core::Explicit(&digits);
    let profile = super::rank_profile::RankProfile::new(&core, f64::INFINITY, prime, &control).unwrap();
    let free = core.block(&profile.rows, &profile.free, &control).unwrap();
    assert!(!profile.has_rank_of_minor(&free, &Int::ONE, &mut Rng::with_seed(0), &control).unwrap());
}

#[test]
fn the_bound_on_a_scaled_minor_is_reached_by_a_diagonal_matrix() {
    // A = diag(12, 5, 7) has the pivot 12, and its other rows times 9 and 10 are a core with determinant 45 * 70.
    let scaling = Scaling {
        inverted: 30.into(),
        determinant: 12.into(),
        row_scales: vec![9.into(), 10.into()],
        log_pivot_rows: 12f64.log2(),
        log_rows: vec![5f64.log2(), 7f64.log2()],
    };
    let ratio = scaling.ratio(&[0, 1], f64::INFINITY);
    assert_eq!((ratio.numerator, ratio.denominator), (15.into(), 2.into()));
    assert!((1e-7..1e-3).contains(&(ratio.log_bound - (45.0f64 * 70.0).log2())));
}

#[test]
fn a_minors_own_divisor_is_its_part_at_the_prime_or_falls_short() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(9);
    // The power 3^7 is the highest that the elimination sees.
    for (exponents, expected) in [([0, 0, 1, 1, 2, 6], 10), ([0, 1, 1, 7, 8, 30], 23)] {
        let diagonal = exponents.map(|exponent| Int::from(3).pow(exponent) * 2);
        let system = system_of(&planted(rng, (6, 6), &diagonal, 3), &control);
        assert_eq!(determinant::divisor_at(&system, 3, &control).unwrap(), Int::from(3).pow(expected));
    }
}
