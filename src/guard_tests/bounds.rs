//! Bounds on determinants, on the matrices that reach them and on those that defeat floating point.

use super::*;
use crate::bounds::{
    hadamard_bits, log_determinant_bound, log_minor_bound, log_product_of_lengths, log_sparse_determinant_bound,
};
use crate::matrix::PackedLines;

/// Sylvester's matrix of order 8 has orthogonal rows, so Hadamard's inequality is an equation for it.
fn orthogonal(scale: impl Fn(usize, usize) -> Int) -> Matrix {
    matrix_of(8, 8, |i, j| if (i & j).count_ones() % 2 == 0 { scale(i, j) } else { -scale(i, j) })
}

#[test]
fn every_bound_is_just_above_the_determinant_of_orthogonal_lines() {
    let control = Control::unlimited();
    let scales = [
        [0; 8],
        [5; 8],
        [0, 3, 17, 25, 39, 40, 41, 7],
        [90, 2, 700, 41, 0, 800, 44, 43],
        [43, 41, 42, 40, 39, 44, 0, 45],
    ];
    for exponents in scales {
        let by_rows = orthogonal(|i, _| Int::from(3).pow(exponents[i]));
        let truth = leading_minor(&by_rows, 8).log2();
        let lengths = digits_of(&by_rows).log_lengths(&control).unwrap();
        let bounds = [
            log_product_of_lengths(lengths.into_iter()),
            log_determinant_bound(&digits_of(&by_rows), None, f64::INFINITY, &control).unwrap(),
            log_determinant_bound(&digits_of(&by_rows), None, 0.0, &control).unwrap(),
            log_minor_bound(&by_rows),
            log_minor_bound(&by_rows.transposed()),
            // This one includes the bit for the sign.
            hadamard_bits(&by_rows, 8, &control).unwrap() - 1.0,
            hadamard_bits(&by_rows.transposed(), 8, &control).unwrap() - 1.0,
        ];
        assert!(bounds.iter().all(|&bound| truth < bound && bound < truth + 1.5), "{bounds:?} for {truth}");
    }
}

#[test]
fn the_bound_on_all_minors_follows_lines_of_mixed_lengths() {
    // Rows (a, b) and (-b, a) are orthogonal. Short rows beside them must not lower the bound.
    let entries = [0, 1, 38, 39, 40, 41, 42, 200].map(|exponent| Int::from(3).pow(exponent));
    for (a, b) in entries.iter().flat_map(|a| entries.iter().map(move |b| (a, b))) {
        let rows = [[Int::ONE, Int::ZERO], [a.clone(), b.clone()], [Int::ZERO, Int::ZERO], [-b, a.clone()]];
        let bound = log_minor_bound(&Matrix::from_rows(&rows).unwrap());
        let truth = (a * a + b * b).log2();
        assert!(truth < bound && bound < truth + 0.01, "{bound} for {truth}");
    }
}

/// Rows that differ by 1 part in 2^k lose 2k bits in their Gram matrix. Around k = 26 its Cholesky factor is
/// mostly rounding error, which falls short of the truth as often as not. The second factorisation meets
/// the same around k = 50.
#[test]
fn the_cholesky_bound_holds_where_rounding_hides_the_determinant() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(1);
    for (size, bits) in [2, 3, 10].into_iter().flat_map(|size| (20..62).map(move |bits| (size, bits))) {
        for _ in 0..30 / size {
            let common: Vec<i64> = (0..size).map(|_| rng.i64(1 << (bits - 1)..1 << bits)).collect();
            let matrix = matrix_of(size, size, |_, j| common[j] + rng.i64(-8..=8));
            let truth = leading_minor(&matrix, size).log2();
            for enough in [f64::INFINITY, 0.0] {
                let bound = log_determinant_bound(&digits_of(&matrix), None, enough, &control).unwrap();
                assert!(bound >= truth, "size {size}, {bits} bits: {bound} < {truth}");
            }
        }
    }
}

/// The shifts cover the worst rounding, which no matrix at hand comes near. But a singular matrix shows them:
/// its bounds must be what docs/proofs.md derives, with a shift for each missing eigenvalue.
#[test]
fn the_cholesky_bound_makes_the_shifts_that_its_proof_needs() {
    let control = Control::unlimited();
    for size in [4, 64] {
        let n = size as f64;
        let g = (n + 64.0) * f64::EPSILON / 2.0;
        // The rows are scaled to length 1, which takes out n^(n/2) and leaves the one eigenvalue n.
        let first = (n + 1.0) / 2.0 * n.log2() + (n - 1.0) / 2.0 * (4.1 * g * n).log2();
        // Then the one eigenvalue is 1.
        let (e, t) = (1.1 * g.sqrt() * 2.0, 16.0 / n);
        let second = first + (n - 1.0) / 2.0 * (e * e / t + 2.1 * g).log2() + n / 2.0 * (1.0 + t).log2();
        for (enough, derived) in [(f64::INFINITY, first), (f64::NEG_INFINITY, second)] {
            let bound =
                log_determinant_bound(&digits_of(&matrix_of(size, size, |_, _| 1)), None, enough, &control).unwrap();
            assert!((bound - derived).abs() < 0.02 * n, "size {size}: {bound} for {derived}");
        }
    }
}

/// Long leading rows, and then their combinations plus short rows of entries up to `noise`.
fn nearly_spanned(rng: &mut Rng, (leading, size): (usize, usize), bits: u32, noise: i64) -> Matrix {
    let long = matrix_of(leading, size, |_, _| rng.i64(-(1 << bits)..1 << bits));
    let sums = times(&matrix_of(size - leading, leading, |_, _| rng.i64(-3..=3)), &long).to_rows();
    long.stacked(matrix_of(size - leading, size, |i, j| &sums[i][j] + &rng.i64(-noise..=noise).into()))
}

/// The bound, if projection gave it, for a caller that hopes for `hope`.
fn projected_bound(matrix: &Matrix, hope: f64) -> Option<f64> {
    let control = Control::unlimited();
    let bound = log_determinant_bound(&digits_of(matrix), None, hope, &control).unwrap();
    control.statistics().count("projected_bounds").map(|_| bound)
}

#[test]
fn projection_recovers_what_the_shift_hides_in_the_later_rows() {
    let rng = &mut Rng::with_seed(2);
    for shape in [(2, 4), (9, 30), (40, 60)] {
        let matrix = nearly_spanned(rng, shape, 30, 8);
        let truth = leading_minor(&matrix, shape.1).log2();
        let first = log_determinant_bound(&digits_of(&matrix), None, f64::INFINITY, &Control::unlimited()).unwrap();
        let bound = projected_bound(&matrix, truth).unwrap();
        assert!(truth < bound && bound < truth + 4.0 && bound + 8.0 < first, "{truth}, {bound}, {first}");
    }
}

#[test]
fn a_large_matrix_is_projected_without_a_whole_factor() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(4);
    let (leading, size) = (20, 600);
    let long = matrix_of(leading, size, |_, _| rng.i64(-(1 << 30)..1 << 30));
    let sums = times(&matrix_of(size - leading, leading, |_, _| rng.i64(-3..=3)), &long).to_rows();
    // Less the long rows, the others are 2^14 times unit vectors.
    let truth = leading_minor(&long, leading).log2() + 14.0 * (size - leading) as f64;
    let short = |i: usize, j: usize| Int::from(i64::from(i + leading == j) << 14);
    let matrix = long.stacked(matrix_of(size - leading, size, |i, j| &sums[i][j] + &short(i, j)));
    let bound = log_determinant_bound(&digits_of(&matrix), None, truth, &control).unwrap();
    assert_eq!(control.statistics().count("early_projections"), Some(1));
    assert!(truth < bound && bound < truth + 10.0, "{bound} for {truth}");
}

/// From 53 bits on, conversion loses the short rows, and the projected rows are nothing but rounding error.
#[test]
fn a_projected_bound_holds_where_rounding_hides_the_later_rows() {
    let rng = &mut Rng::with_seed(3);
    for (shape, bits) in [(1, 2), (2, 3), (3, 6)].into_iter().flat_map(|shape| (45..62).map(move |bits| (shape, bits)))
    {
        for _ in 0..10 {
            let matrix = nearly_spanned(rng, shape, bits, 8);
            let truth = leading_minor(&matrix, shape.1).log2();
            assert!(projected_bound(&matrix, truth).is_none_or(|bound| bound >= truth), "{matrix}");
        }
    }
    // Here the rows become equal, so only the drift keeps the bound up.
    let matrix = matrix_of(2, 2, |i, j| (1i64 << 60) + i64::from(i + j == 2));
    let bound = projected_bound(&matrix, 60.0).unwrap();
    // Both rows are scaled by 2^-60.5 to length 1, and X is 1.
    let (e, t) = (1.1 * 66.0 * f64::EPSILON / 2.0 * 2.0, 4.0);
    let derived = 121.0 + (e * e / t * (1.0 + t)).log2() / 2.0;
    assert!((bound - derived).abs() < 0.05, "{bound} for {derived}");
}

/// The `modular` strategy may stop only when its primes exceed a bound on the minors of the next size.
#[test]
fn a_rank_is_not_proved_by_primes_that_all_divide_the_next_minor() {
    let hidden: Int = first_primes(40).into_iter().product();
    let matrix = Matrix::diagonal(3, 3, [Int::ONE, hidden.clone()]);
    let mut solver = crate::Solver::new();
    let smith = solver.strategy("modular").unwrap().smith_form(&matrix, crate::Wanted::INVARIANTS).unwrap();
    assert_eq!(smith.invariants(), [(Int::ONE, 1), (hidden.clone(), 1)]);
    let smith = solver.smith_form(&Matrix::diagonal(1, 1, [hidden.clone()]), crate::Wanted::INVARIANTS).unwrap();
    assert_eq!(smith.invariants(), [(hidden, 1)]);
}

fn sparse_bound(matrix: &Matrix) -> f64 {
    let control = Control::unlimited();
    let mut rows = PackedLines::with_capacity(0, &control).unwrap();
    matrix.nonzero_rows().for_each(|row| rows.push(row.iter().map(|entry| (entry.col, entry.value.to_f64() as i32))));
    log_sparse_determinant_bound(&rows, f64::INFINITY, &control).unwrap()
}

/// Without the shift, the last pivot of these is rounding error, and often too small.
#[test]
fn a_sparse_bound_allows_for_rounding_in_the_factor() {
    for k in (1 << 13..1 << 24).step_by(40_009) {
        let bound = sparse_bound(&Matrix::from_rows(&[[k, k + 1], [k - 1, k]]).unwrap());
        assert!(bound.is_finite() && bound >= 0.0, "{bound} for {k}");
    }
}

#[test]
fn a_sparse_bound_is_tight_unless_its_gram_matrix_could_be_rounded() {
    let rng = &mut Rng::with_seed(5);
    let matrix = matrix_of(40, 40, |i, j| if i == j || rng.u8(..8) == 0 { rng.i64(1..9) << (i / 2) } else { 0 });
    let (truth, bound) = (leading_minor(&matrix, 40).log2(), sparse_bound(&matrix));
    assert!(truth < bound && bound < truth + 0.1, "{bound} for {truth}");
    assert_eq!(sparse_bound(&Matrix::from_rows(&[[(1 << 27) + 1, 1], [1, 2]]).unwrap()), f64::INFINITY);
}
