//! A constructed case for each check that a proof rests on. Most are made of the primes that seed 0 draws.

use super::hermite::kernel::by_last_rows;
use super::hermite::{
    basis_by_sample, by_kernel, by_minor, from_relations, howell_attempt, kernel_attempt, vanishing_part,
    without_contents,
};
use super::independent::working_primes;
use super::kernel::by_useful_cols;
use super::lattices::index_by_groups;
use super::low_rank::rank_in_words;
use super::saturation::by_hermite_form;
use super::systems::solve_by_sparse_factors;
use super::useful_cols::useful_cols;
use super::{
    determinant, group, howell_with_transform, index, intersection, kernel, kernel_mod, rank, saturation, solve_all,
};
use crate::auto::AutoOptions;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::integer::{self, HermiteMethod};
use crate::matrix::Matrix;
use crate::modular::Residues;
use crate::oplog::Log;

const SIZE: usize = 12;

fn primes<const N: usize>() -> [Int; N] {
    let mut primes = working_primes(0);
    std::array::from_fn(|_| primes.draw().unwrap().get().into())
}

fn matrix(rows: usize, cols: usize, entry: impl Fn(usize, usize) -> Int) -> Matrix {
    Matrix::from_entries(rows, cols, (0..rows * cols).map(|at| (at / cols, at % cols, entry(at / cols, at % cols))))
        .unwrap()
}

/// Each row is the sum of the rows up to it of a unit upper triangular matrix of ones, whose last row is scaled.
/// So the matrix has no singletons, and the determinant of its first columns is the scale.
fn with_last_row_scaled(cols: usize, scale: &Int) -> Matrix {
    matrix(SIZE, cols, |i, j| match i.min(j) + 1 {
        SIZE => &Int::from(SIZE - 1) + scale,
        count => count.into(),
    })
}

pub(super) fn classical_basis(matrix: &Matrix, control: &Control) -> Matrix {
    let found = integer::hermite_form(matrix, HermiteMethod::ChouCollins, None, &mut Log::new(false), control).unwrap();
    found.form.block(0..found.lines.len(), 0..matrix.cols(), control).unwrap()
}

fn check_by_minor(matrix: &Matrix) {
    let control = &Control::unlimited();
    assert_eq!(by_minor(matrix, 0, control).unwrap(), classical_basis(matrix, control));
}

#[test]
fn a_rank_lost_modulo_the_prime_is_not_believed() {
    let ([prime], control) = (primes(), &Control::unlimited());
    let square = with_last_row_scaled(SIZE, &-&prime);
    assert_eq!(rank(&square, 0, control).unwrap(), SIZE);
    assert_eq!(determinant(&square, 0, control).unwrap(), -&prime);
    let last_unit = matrix(1, SIZE, |_, j| i32::from(j == SIZE - 1).into());
    assert_eq!(solve_all(&square, &last_unit, 0, control).unwrap().denominators, [prime]);
    let singular = with_last_row_scaled(SIZE, &Int::ZERO);
    assert_eq!(kernel(&singular, &AutoOptions::default(), control).unwrap().rows(), 1);
}

#[test]
fn a_minor_that_would_wrap_round_a_word_gives_no_rank() {
    let rank = |matrix: Result<Matrix>| rank_in_words(&matrix.unwrap(), 6, &Control::unlimited()).unwrap();
    // Only a minor c^4 keeps the last row out of the others' span. It arises in that row, or earlier in the form.
    for (c, ranks) in [(1i64 << 7, [Some(2), Some(6)]), (1 << 16, [None, None])] {
        assert_eq!(rank(Matrix::from_rows(&[[c * c, 0], [0, c * c]])), ranks[0]);
        let chains = [0, 1, 3, 4].into_iter().enumerate().flat_map(|(i, j)| [(i, j, 1), (i, j + 1, c)]);
        assert_eq!(rank(Matrix::from_entries(6, 6, chains.chain([(4, 2, 1), (4, 3, 1), (5, 0, 1)]))), ranks[1]);
    }
}

#[test]
fn the_sign_of_a_sparse_determinant_comes_from_a_prime_that_does_not_divide_it() {
    let ([prime], control) = (primes(), &Control::unlimited());
    // A direct sum of blocks [1 + d, 1; 1, 1], each of determinant d.
    for first in [prime.clone(), -prime] {
        let blocks = matrix(200, 200, |i, j| match (i, j) {
            (0, 0) => &first + &Int::ONE,
            _ => (i32::from(i / 2 == j / 2) + i32::from(i == j && i % 2 == 0)).into(),
        });
        assert_eq!(determinant(&blocks, 0, control).unwrap(), first);
    }
}

#[test]
fn free_columns_refute_a_rank_that_is_too_low() {
    let [prime] = primes();
    // One column too many is lifted, and a dozen are estimated.
    check_by_minor(&with_last_row_scaled(SIZE, &prime));
    check_by_minor(&with_last_row_scaled(2 * SIZE, &prime));
    check_by_minor(&matrix(2, 2, |i, j| &prime * &(i + 2 * j + 1).into()));
}

#[test]
fn scaled_columns_scale_those_of_the_form() {
    let (mut rng, control) = (fastrand::Rng::with_seed(0), &Control::unlimited());
    for rows in [SIZE, 2 * SIZE] {
        let entries = (0..rows * 20).map(|at| (at / 20, at % 20, rng.i32(-999..999) * [1, 6, 35][at % 20 % 3]));
        let matrix = Matrix::from_entries(rows, 20, entries).unwrap();
        assert_eq!(without_contents(&matrix, 0, control).unwrap(), Some(classical_basis(&matrix, control)));
        assert_eq!(without_contents(&matrix.transposed(), 0, control).unwrap(), None);
    }
}

#[test]
fn a_few_long_rows_get_their_free_columns_whether_independent_or_not() {
    let long = |i: usize, j: usize| Int::from(2 + 5 * i + j).pow(100 + j as u32);
    check_by_minor(&matrix(3, 8, long));
    check_by_minor(&matrix(4, 8, |i, j| if i == 0 { &long(1, j) + &long(2, j) } else { long(i, j) }));
}

#[test]
fn a_pivot_column_that_vanishes_modulo_the_prime_is_found() {
    let ([prime], control) = (primes(), &Control::unlimited());
    let row = Matrix::from_rows(&[[-prime, Int::ONE]]).unwrap();
    check_by_minor(&row);
    assert_eq!(by_kernel(&row, &group::with_images(&row, 0, control).unwrap(), 0, control).unwrap(), row.negated());
}

#[test]
fn the_torsion_is_the_group_on_the_pivot_columns_only_if_the_others_generate_a_complement() {
    let control = &Control::unlimited();
    for rows in [[[6, 0, 6], [2, 4, 10]], [[6, 0, 3], [2, 4, 5]]] {
        let matrix = Matrix::from_rows(&rows).unwrap();
        let group = group::with_images(&matrix, 0, control).unwrap();
        assert_eq!(by_kernel(&matrix, &group, 0, control).unwrap(), classical_basis(&matrix, control));
    }
}

#[test]
fn a_free_entry_that_vanishes_modulo_the_first_primes_is_found() {
    let multiple: Int = primes::<6>().iter().product();
    check_by_minor(&matrix(SIZE, 2 * SIZE, |i, j| match j {
        _ if j == SIZE + i => multiple.clone(),
        _ => i32::from(i == j).into(),
    }));
}

#[test]
fn free_entries_far_longer_than_the_matrix_s_are_found() {
    // The pivot columns are unimodular, with an inverse of 220 bits.
    check_by_minor(&matrix(SIZE, 2 * SIZE, |i, j| match j {
        _ if j == i + 1 && j < SIZE => (1 << 20).into(),
        _ => i32::from(j == i || j >= SIZE).into(),
    }));
}

/// The rows of the form of [A | I] that are zero on A.
fn classical_kernel(matrix: &Matrix) -> Matrix {
    let (control, rows, cols) = (&Control::unlimited(), matrix.rows(), matrix.cols());
    let rank = classical_basis(matrix, control).rows();
    let both = classical_basis(&matrix.clone().beside(Matrix::identity(rows), control).unwrap(), control);
    both.block(rank..rows, cols..cols + rows, control).unwrap()
}

fn check_hermite_kernel(matrix: &Matrix) {
    let expected = classical_kernel(matrix);
    let found = by_last_rows(matrix, matrix.rows() - expected.rows(), 0, &Control::unlimited()).unwrap();
    assert_eq!(found, expected, "{matrix}");
}

#[test]
fn sparse_elimination_gives_a_kernel_with_or_without_units_unless_entries_grow() {
    let control = &Control::unlimited();
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (rows, cols, most) = (rng.usize(1..16), rng.usize(1..6), [1, 4][seed as usize % 2]);
        let entries = (0..2 * rows).map(|_| (rng.usize(..rows), rng.usize(..cols), rng.i32(-most..=most)));
        let matrix = Matrix::from_entries(rows, cols, entries).unwrap();
        assert_eq!(kernel_attempt(&matrix, None, control).unwrap(), Some(classical_kernel(&matrix)), "{matrix}");
    }
    let growing = Matrix::from_entries(100, 100, long_cycle(7)).unwrap();
    assert_eq!(kernel_attempt(&growing, None, control).unwrap(), None);
}

/// Without the rows N e_j, a form would miss those multiples of a row that begin later.
#[test]
fn insertion_modulo_a_number_gives_the_howell_forms_of_the_rows_and_of_the_kernel() {
    let (control, mut kernels) = (&Control::unlimited(), 0);
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (rows, cols) = (rng.usize(1..10), rng.usize(1..10));
        let modulus =
            [1.into(), 2.into(), 12.into(), 64.into(), 7.into(), Int::from(6).pow(40)][seed as usize % 6].clone();
        let entries = (0..3 * rows).map(|_| (rng.usize(..rows), rng.usize(..cols), rng.i32(-70..70)));
        let matrix = Matrix::from_entries(rows, cols, entries).unwrap();
        let expected = howell_with_transform(&matrix, &modulus, 0, control).unwrap().0;
        assert_eq!(howell_attempt(&matrix, &modulus, usize::MAX, control).unwrap(), Some(expected), "{matrix}");
        let expected = kernel_mod(&matrix, &modulus, 0, control).unwrap();
        if let Some(found) = kernel_attempt(&matrix, Some(&modulus), control).unwrap() {
            assert_eq!(found, expected, "{matrix}");
            kernels += 1;
        }
    }
    assert!(kernels > 250);
}

#[test]
fn the_last_rows_give_a_kernel_whatever_the_first_prime_hides() {
    let ([prime], one) = (primes(), || Int::ONE);
    // It hides the rank, and then only that the last row is independent.
    check_hermite_kernel(&matrix(3, 2, |i, j| if j == 0 { one() } else { &prime * &(i * i).into() }));
    check_hermite_kernel(&Matrix::from_rows(&[[one()], [2.into()], [prime]]).unwrap());
}

#[test]
fn kernels_with_no_long_pivot_or_several_agree_with_elimination() {
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (rank, nullity) = (rng.usize(1..7), rng.usize(1..5));
        // A scaled column makes a long pivot of its own, and positive entries bring the estimate's error near its bound.
        let (least, scale) = [(-3i64, 1), (-(1 << 30), 1), ((1 << 20) - 9, 1), (-9, 1 << 45)][seed as usize % 4];
        let values = Vec::from_iter((0..rank * (rank + nullity)).map(|_| rng.i64(least..=least.abs() + 8)));
        let entry = |i: usize, j: usize| Int::from(values[i * rank + j]) * if i >= nullity { scale } else { 1 };
        let tall = matrix(rank + nullity, rank + 1, |i, j| if j == rank { entry(i, 0) * 3 } else { entry(i, j) });
        check_hermite_kernel(&tall);
    }
}

#[test]
fn no_row_that_a_sample_misses_is_lost() {
    let (rows, control) = (500, &Control::unlimited());
    // The usual rows have rank 2 and an index in it. From a place on, each of many rows halves the index, and one
    // more raises the rank.
    for (first, count) in [(1, 1), (rows - 2, 1), (101, 40), (rows - 61, 60)] {
        let tall = matrix(rows, 3, |i, j| match (i, j) {
            (_, 0) if (first..first + count).contains(&i) => Int::from(2).pow((60 + first - i) as u32),
            (_, 0) => Int::from(2).pow(61) * (1 + i as i64 % 3),
            (_, 1) => (1 + i % 5).into(),
            _ => (1 + i % 5 + usize::from(i == first + count)).into(),
        });
        assert_eq!(basis_by_sample(&tall, 0, control).unwrap(), Some(classical_basis(&tall, control)));
        assert_eq!(rank(&tall, 0, control).unwrap(), 3);
    }
}

#[test]
fn groups_give_an_index_only_for_a_sublattice() {
    let index = |outer: &[[i32; 3]], inner: &[[i32; 3]]| {
        let [outer, inner] = [outer, inner].map(|rows| Matrix::from_rows(rows).unwrap());
        index_by_groups(&outer, &inner, 0, &Control::unlimited()).ok()
    };
    let plane = [[2, 0, 2], [0, 3, 3]];
    assert_eq!(index(&plane, &[[2, 3, 5], [4, -9, -5], [0, 0, 0]]), Some(5.into()));
    assert_eq!(index(&plane, &[[2, 3, 5]]), Some(Int::ZERO));
    // The sum has another order, and then only another rank.
    assert_eq!(index(&plane, &[[3, 0, 3], [0, 2, 2]]), None);
    assert_eq!(index(&plane, &[[2, 0, 2], [0, 0, 1]]), None);
}

/// Without its free factor, the line's group would let the vector (0, 1) in.
#[test]
fn a_vector_of_an_intersection_vanishes_in_the_free_factors_too() {
    let (line, plane) = (Matrix::from_rows(&[[2, 0], [4, 0]]).unwrap(), Matrix::from_rows(&[[3, 0], [0, 1]]).unwrap());
    let control = &Control::unlimited();
    let common = vanishing_part(&plane, group::with_images(&line, 0, control).unwrap(), 0, control).unwrap();
    assert_eq!(common, Matrix::from_rows(&[[6, 0]]).unwrap());
    assert_eq!(intersection(&line, &plane, 0, control).unwrap(), common);
}

#[test]
fn a_hermite_form_is_saturated_by_its_rows_with_larger_pivots() {
    let (control, mut changed) = (&Control::unlimited(), 0);
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut entries = Vec::from_iter((0..30).flat_map(|i| [(i, i, 1), (i, rng.usize(i + 1..40), rng.i32(-2..3))]));
        let scaled = [rng.usize(..30), rng.usize(..30)];
        let saturated = Matrix::from_entries(30, 40, entries.clone()).unwrap();
        entries.iter_mut().filter(|entry| scaled.contains(&entry.0)).for_each(|entry| entry.2 *= seed as i32 % 6 + 1);
        let mixing = matrix(30, 30, |i, j| i32::from(i >= j).into());
        let lattice = &mixing * &Matrix::from_entries(30, 40, entries).unwrap();
        let found = by_hermite_form(&lattice, 0, control).unwrap();
        assert_eq!(found, classical_basis(&saturated, control));
        changed += usize::from(found != classical_basis(&lattice, control));
    }
    assert_eq!(changed, 50);
}

/// The second unit vector shows only in one row: a late one, or one in which the first prime hides it.
#[test]
fn the_saturation_of_a_tall_matrix_misses_no_row() {
    let ([prime], control) = (primes(), &Control::unlimited());
    for (row, entry) in [(39, Int::ONE), (1, prime)] {
        let tall = matrix(40, 3, |i, j| match j {
            0 => (2 + 2 * i).into(),
            _ if i == row => entry.clone(),
            _ => Int::ZERO,
        });
        assert_eq!(saturation(&tall, 0, control).unwrap(), Matrix::from_rows(&[[1, 0, 0], [0, 1, 1]]).unwrap());
    }
}

/// The usual rows are multiples of the `basis`, and one row that no sample holds is `odd`.
fn check_odd_row<const N: usize>(basis: &[[Int; N]], odd: [Int; N]) {
    let control = &Control::unlimited();
    let tall = matrix(100, N, |i, j| if i == 99 { odd[j].clone() } else { basis[i % basis.len()][j].clone() });
    assert_eq!(basis_by_sample(&tall, 0, control).unwrap(), Some(classical_basis(&tall, control)), "{odd:?}");
}

#[test]
fn a_row_that_is_off_in_one_digit_is_outside_the_sample_s_lattice() {
    let power = |bits: u32| Int::from(2).pow(bits);
    // The row differs from a multiple in its lowest digit, in its highest, and in a pivot's column.
    check_odd_row(&[[Int::ONE, power(40)]], [3.into(), power(40) * 3 + 1]);
    check_odd_row(&[[Int::ONE, power(40)]], [3.into(), power(42)]);
    check_odd_row(&[[Int::ONE, 5.into()], [Int::ZERO, power(30)]], [2.into(), power(29) + 10]);
}

#[test]
fn a_row_that_floating_point_would_round_into_the_lattice_is_outside() {
    let power = |bits: u32| Int::from(2).pow(bits);
    check_odd_row(&[[Int::ONE, power(60)]], [Int::ONE, power(60) + 1]);
    // The entries are exact, but a product of a coordinate and a digit has 67 bits, and its last decides.
    let digit = power(22) + 1;
    let basis = [[Int::ONE, Int::ZERO, digit.clone()], [Int::ZERO, Int::ONE, -digit]];
    check_odd_row(&basis, [power(44) + 1, power(44), power(22)]);
}

/// The last row has the coordinates of a vector whose free entry is -2^180.
#[test]
fn a_long_row_that_is_off_only_beyond_its_own_length_is_outside() {
    let long = || Int::from(2).pow(60);
    check_odd_row(&[[Int::ONE, long(), Int::ZERO], [Int::ZERO, Int::ONE, long()]], [long(), Int::ZERO, Int::ZERO]);
    // One that fits the free column leaves a remainder at a pivot.
    check_odd_row(&[[long(), Int::ZERO]], [long() + 1, Int::ZERO]);
}

#[test]
fn a_vector_that_fits_the_pivot_columns_alone_is_outside_the_lattice() {
    let control = &Control::unlimited();
    let (line, vector) = (Matrix::from_rows(&[[1, 1]]).unwrap(), Matrix::from_rows(&[[1, 2]]).unwrap());
    assert_eq!(solve_all(&line, &vector, 0, control).unwrap().denominators, [Int::ZERO]);
    assert!(index(&line, &vector, 0, control).is_err());
}

#[test]
fn sparse_factors_solve_only_if_their_rows_generate_the_others() {
    let ([prime], control) = (primes(), &Control::unlimited());
    let least_multiple = |rows: [[Int; 2]; 2], target: [i32; 2]| {
        let [matrix, targets] = [Matrix::from_rows(&rows).unwrap(), Matrix::from_rows(&[target]).unwrap()];
        solve_by_sparse_factors(&matrix, &targets, 0, control).unwrap().map(|found| found.denominators[0].clone())
    };
    let pair = |a: i32, b: i32| [a, b].map(Int::from);
    assert_eq!(least_multiple([pair(2, 4), pair(-2, -4)], [1, 2]), Some(2.into()));
    assert_eq!(least_multiple([pair(2, 4), pair(-2, -4)], [1, 3]), Some(Int::ZERO));
    // Neither row generates the other; and then the prime hides a row.
    assert_eq!(least_multiple([pair(2, 4), pair(3, 6)], [1, 2]), None);
    assert_eq!(least_multiple([pair(1, 0), [Int::ZERO, prime]], [0, 1]), None);
}

/// Each of 50 rows comes twice, on columns of its own. The last row has the prime, which hides its column.
#[test]
fn some_columns_decide_a_system_or_a_kernel_only_if_they_have_its_rank() {
    let (control, prime) = (&Control::unlimited(), i64::from(working_primes(0).draw().unwrap().get()));
    let copies = (0..100).flat_map(|row| (0..8).map(move |k| (row, row / 2 * 8 + k, 1)));
    let matrix = Matrix::from_entries(101, 401, copies.chain([(100, 400, prime)])).unwrap();
    assert_eq!(useful_cols(&matrix, 0, control).unwrap().unwrap().len(), 50);
    let target = Matrix::from_entries(1, 401, [(0, 400, 1)]).unwrap();
    assert_eq!(solve_all(&matrix, &target, 0, control).unwrap().denominators, [Int::from(prime)]);
    assert_eq!(by_useful_cols(&matrix, &AutoOptions::default(), control).unwrap().rows(), 50);
}

#[test]
fn the_most_additions_that_a_ring_allows_do_not_overflow() {
    let (control, additions) = (&Control::unlimited(), 13);
    // Sums of sixteen products fit in a word below the modulus 2^30, and no longer a little above it. Floating point
    // holds them below 2^23.
    let near_floats = [2, (1 << 23) - 1, 1 << 23, (1 << 25) - 1];
    for modulus in near_floats
        .into_iter()
        .chain([(1 << 30) - 1, 1 << 30, (1 << 30) + (1 << 26), (1 << 32) + 1, i64::MAX])
        .map(Int::from)
    {
        let ring = Residues::new(modulus.clone(), additions, control);
        let minus_one = -Int::ONE;
        let source = ring.row(1, [(0, &minus_one)].into_iter()).unwrap();
        let mut target = source.clone();
        (0..additions + 2).for_each(|_| ring.add_multiple(&mut target, &minus_one, &source).unwrap());
        let expected = Int::from(additions + 1).rem_euclid(&modulus);
        assert_eq!(ring.get(&target, 0), expected, "modulo {modulus}");
        assert_eq!(ring.values(target).unwrap(), [expected], "modulo {modulus}");
    }
}

/// The relations x_k = 1000 x_(k-1) and x_99 = -c x_0, whose group is cyclic of order 1000^99 + c.
fn long_cycle(c: i32) -> Vec<(usize, usize, Int)> {
    let path = (1..100).flat_map(|k| [(k, k, Int::from(-1)), (k, k - 1, 1000.into())]);
    path.chain([(0, 0, c.into()), (0, 99, 1.into())]).collect()
}

#[test]
fn relations_give_the_form_only_if_the_last_columns_generate_the_group() {
    let control = &Control::unlimited();
    let by_relations = |entries| {
        let matrix = Matrix::from_entries(100, 100, entries).unwrap();
        let found = from_relations::hermite_form(&matrix, &group::with_images(&matrix, 0, control).unwrap(), control);
        (found.unwrap(), classical_basis(&matrix, control))
    };
    let (found, expected) = by_relations(long_cycle(7));
    assert_eq!(found, Some(expected));
    // The order is now even, and so is every generator but the first.
    assert_eq!(by_relations(long_cycle(2)).0, None);
}
