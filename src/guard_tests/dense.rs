//! The proofs of a core's rank and determinant, against primes that mislead them.

use super::*;
use crate::dense::{Core, Decomposition, Query, Question, decompose};

fn attempt(matrix: &Matrix, question: Question, proof: bool, primes: &mut Primes) -> Option<Decomposition> {
    let mut query = Query { question, proof, rng: Rng::with_seed(1) };
    decompose(&Core::Explicit(&digits_of(matrix)), f64::INFINITY, &mut query, primes, &Control::unlimited()).unwrap()
}

/// A unimodular matrix with its first rows scaled. It is large enough to be solved by lifting, which does not bring
/// the determinant along.
fn with_long_rows(scales: &[Int]) -> Matrix {
    let size = 150;
    let diagonal = scales.iter().cloned().chain(std::iter::repeat(Int::ONE)).take(size);
    times(&Matrix::diagonal(size, size, diagonal), &unimodular(&mut Rng::with_seed(4), size, &3.into()))
}

/// One random solution shows the exponent c of C_c x C_c, and the first primes then all say that the rest of
/// the determinant is 1.
#[test]
fn a_proof_does_not_take_the_determinant_that_a_guess_does() {
    let step: Int = first_primes(8).into_iter().product();
    let candidates = (1..).map(|k| &step * &Int::from(2 * k) + Int::ONE);
    let is_prime = |c: &Int| c.big().is_probably_prime(20) != rug::integer::IsPrime::No;
    let c = candidates.into_iter().find(is_prime).unwrap();
    let diagonal = [c.clone(), c];
    let matrix = with_long_rows(&diagonal);

    let guess = attempt(&matrix, Question::Invariants, false, &mut primes()).unwrap();
    assert!(guess.guessed && guess.orders == diagonal[1..], "the case no longer misleads a guess");
    let proved = attempt(&matrix, Question::Invariants, true, &mut primes()).unwrap();
    assert!(!proved.guessed && proved.orders == diagonal);
}

/// Either matrix has a row with a single entry, but the second ends in a block that is not triangular.
#[test]
fn only_a_triangular_minor_has_the_product_of_its_diagonal_as_its_determinant() {
    let (size, rng) = (40, &mut Rng::with_seed(6));
    let mut order = Vec::from_iter(0..size);
    rng.shuffle(&mut order);
    for corner in [0, 7] {
        let matrix = matrix_of(size, size, |i, j| match (i, order[j]) {
            (i, j) if (i + 2, j + 1) == (size, size) => Int::from(corner),
            (i, j) if i < j => Int::ZERO,
            // This one has no low digit.
            (5, 5) => Int::from(1i64 << 48),
            _ => Int::from(rng.i32(2..50) * [1, -1][rng.usize(..2)]),
        });
        for question in [Question::Order, Question::Invariants] {
            let orders = attempt(&matrix, question, true, &mut primes()).unwrap().orders;
            assert_eq!(Int::product_of(orders), leading_minor(&matrix, size), "{corner}");
        }
    }
}

/// Entries this long are solved for by minors, which has a proof of the rank of its own.
#[test]
fn a_prime_that_loses_rank_is_found_out_on_entries_of_any_length() {
    let rng = &mut Rng::with_seed(3);
    let diagonal = [Int::ONE, Int::ONE, first_primes(1).remove(0)];
    for bound in [Int::from(5), Int::from(3).pow(40), Int::from(3).pow(700)] {
        for shape in [(3, 3), (5, 3), (3, 5), (4, 4)] {
            let matrix = planted(rng, shape, &diagonal, &bound);
            let primes = &mut primes();
            assert!(attempt(&matrix, Question::Invariants, true, primes).is_none(), "{shape:?}, {bound}");
            let group = attempt(&matrix, Question::Invariants, true, primes).unwrap();
            assert_eq!((group.rank, &group.orders[..]), (3, &diagonal[2..]), "{shape:?}, {bound}");
        }
    }
}

/// Only one entry shows that the rank is higher, and only in a high digit.
#[test]
fn the_proof_of_the_rank_looks_at_every_row_column_and_digit() {
    let prime = first_primes(1).remove(0);
    for (scale, cols) in [(Int::ONE, 200), (Int::from(3).pow(200), 4)] {
        for (row, col, power) in [(1, 1, 1), (4, cols - 1, 1), (2, cols / 2, 4), (4, 1, 9)] {
            let entry = |i: usize, j: usize| {
                let hidden = if (i, j) == (row, col) { prime.pow(power) } else { Int::ZERO };
                &scale * &Int::from((i + 2) * (j + 3)) + hidden
            };
            assert!(attempt(&matrix_of(5, cols, entry), Question::Invariants, true, &mut primes()).is_none());
        }
    }
}

/// Modulo a prime of the known divisor the determinant is zero, so such a prime must not cost an elimination.
#[test]
fn primes_that_divide_the_determinant_are_passed_over() {
    let control = Control::unlimited();
    let order: Int = first_primes(100).into_iter().skip(1).product();
    let orders = [order];
    let matrix = with_long_rows(&orders);
    let mut query = Query { question: Question::Invariants, proof: true, rng: Rng::with_seed(1) };
    let group = decompose(&Core::Explicit(&digits_of(&matrix)), f64::INFINITY, &mut query, &mut primes(), &control);
    assert_eq!(group.unwrap().unwrap().orders, orders);
    let used = control.statistics().count("primes").unwrap();
    assert!((2..20).contains(&used), "{used} primes");
}

/// Hadamard's bound is exact for one entry. Just below a product of primes, the entry is -1 modulo all of them.
#[test]
fn a_determinant_takes_a_further_prime_for_its_sign() {
    for count in [1, 2] {
        let entry = first_primes(count).into_iter().product::<Int>() - Int::ONE;
        let group = attempt(&matrix_of(1, 1, |_, _| entry.clone()), Question::Invariants, true, &mut primes()).unwrap();
        assert_eq!(group.orders, [entry]);
    }
}

/// A true kernel must pass its proof, with denominators, over several blocks of columns, and on long entries.
#[test]
fn the_kernel_of_a_wide_core_gives_an_isomorphism() {
    let rng = &mut Rng::with_seed(6);
    for (cols, scale) in [(300, Int::ONE), (7, Int::from(3).pow(900))] {
        let mut entry = |_, _| &scale * &Int::from(rng.i32(-9..9)) + Int::from(rng.i32(-9..9));
        let matrix = times(&matrix_of(5, 3, |i, j| (i + 1).pow(j as u32) + i / 4), &matrix_of(3, cols, &mut entry));
        let group = attempt(&matrix, Question::Images, true, &mut primes()).unwrap();
        let terms = group
            .images
            .iter()
            .enumerate()
            .flat_map(|(j, image)| image.iter().map(move |(k, x)| (j, *k as usize, x.clone())));
        let images = Matrix::from_entries(cols, group.orders.len(), terms).unwrap();
        assert_eq!(group.rank, 3);
        assert!(
            times(&matrix, &images)
                .entries()
                .all(|(_, k, sum)| !group.orders[k].is_zero() && sum.is_multiple_of(&group.orders[k]))
        );
        let orders =
            Matrix::diagonal(images.cols(), images.cols(), group.orders.iter().take_while(|d| !d.is_zero()).cloned());
        let mut solver = crate::Solver::new();
        let span =
            solver.strategy("integer").unwrap().smith_form(&images.stacked(orders), crate::Wanted::INVARIANTS).unwrap();
        assert_eq!(span.invariants(), [(Int::ONE, group.orders.len())]);
    }
}

/// A core this large is compressed. Its further rows, here of several digits, must cut the compressed group down
/// to the true one, whose characters must then be carried back to the columns.
#[test]
fn a_compressed_group_meets_the_further_rows_and_gives_the_images() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(9);
    let size = 500;
    let order = 10_007;
    // Each row sums to a multiple of the order, and nothing else holds for all of them.
    let mut row = |largest: i64| {
        let mut row: Vec<i64> = (1..size).map(|_| rng.i64(-largest..=largest)).collect();
        row.push(-row.iter().sum::<i64>() % order);
        row
    };
    let rows: Vec<Vec<i64>> = (0..size + 8).map(|i| row(if i < size { 1 } else { 1 << 50 })).collect();
    let digits = digits_of(&Matrix::from_rows(&rows).unwrap());
    let mut query = Query { question: Question::Images, proof: true, rng: Rng::with_seed(1) };
    let group =
        decompose(&Core::Explicit(&digits), f64::INFINITY, &mut query, &mut primes(), &control).unwrap().unwrap();
    assert_eq!(control.statistics().count("compressions"), Some(1));
    assert_eq!(group.orders, [order.into()]);
    assert!(!group.images[0].is_empty() && group.images.iter().all(|image| *image == group.images[0]));
}

/// On the minor's columns the group has the order 2^90, and the last column leaves 2^40 of that.
#[test]
fn a_high_power_in_the_minor_s_group_is_not_taken_for_the_torsion_s() {
    let (size, power) = (20, |bits| Int::from(2).pow(bits));
    let form = matrix_of(size, size + 1, |i, j| match (i + 1 == size, j.checked_sub(i)) {
        (false, Some(0)) => Int::ONE,
        (true, Some(0)) => power(90),
        (true, Some(1)) => power(40),
        _ => Int::ZERO,
    });
    let matrix = times(&unimodular(&mut Rng::with_seed(0), size, &3.into()), &form);
    assert_eq!(attempt(&matrix, Question::Invariants, true, &mut primes()).unwrap().orders, [power(40)]);
}
