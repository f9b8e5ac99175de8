//! Each route, forced on small matrices and compared with elimination over Z; and the guards that random
//! matrices do not reach.

use super::plan::Plan;
use super::scaled::shown_exponent;
use super::triangular::Triangle;
use super::*;
use crate::integer::Allowance;
use crate::matrix::{Entry, components, diagonal_blocks};
use crate::modular::Primes;
use crate::sparse::{Ordered, Peeling, Pivots, SchurProgram, SmallSparse, Symmetric};

pub(super) fn decomposer<'a, 'c>(question: Question, control: &'a Control<'c>) -> Decomposer<'a, 'c> {
    Decomposer { query: Query { question, proof: true, rng: Rng::with_seed(0) }, control }
}

pub(super) fn over_integers(matrix: &Matrix) -> Decomposition {
    let unlimited = Allowance { max_bits: None, max_work: None };
    decomposer(Question::Invariants, &Control::unlimited()).over_integers(matrix, unlimited).unwrap().unwrap()
}

/// The rank, and the invariants above 1.
fn invariants(group: &Decomposition) -> (usize, Vec<Int>) {
    let count = group.orders.len();
    (group.rank, over_integers(&Matrix::diagonal(count, count, group.orders.iter().cloned())).orders)
}

/// Checks a route's answer to each question.
pub(super) fn check(matrix: &Matrix, route: impl Fn(&mut Decomposer) -> Result<Decomposition>) {
    let control = Control::unlimited();
    let expected = invariants(&over_integers(matrix));
    assert_eq!(invariants(&route(&mut decomposer(Question::Invariants, &control)).unwrap()), expected, "{matrix}");
    assert_eq!(route(&mut decomposer(Question::Rank, &control)).unwrap().rank, expected.0, "{matrix}");
    let group = route(&mut decomposer(Question::Images, &control)).unwrap();
    assert_eq!(invariants(&group), expected, "{matrix}");
    check_images(matrix, group);
    let free_part = route(&mut decomposer(Question::FreeImages, &control)).unwrap();
    assert_eq!(free_part.rank, expected.0, "{matrix}");
    check_images(matrix, free_part);
}

/// Checks that the images respect the relations and generate the group, which has all the free factors.
fn check_images(matrix: &Matrix, group: Decomposition) {
    assert_eq!(group.orders.iter().filter(|order| order.is_zero()).count(), matrix.cols() - group.rank);
    assert_eq!(group.rows_not_zero(matrix, &Control::unlimited()).unwrap(), [0; 0], "{matrix}");
    let count = group.orders.len();
    let images = (0..)
        .zip(group.images)
        .flat_map(|(row, image)| image.into_iter().map(move |(col, value)| Entry { row, col, value }));
    let images = Matrix::assemble(matrix.cols(), count, images.collect());
    let cokernel = over_integers(&Matrix::diagonal(count, count, group.orders).stacked(images));
    assert_eq!((cokernel.rank, cokernel.orders), (count, vec![]), "{matrix}");
}

/// Sparse matrices of all shapes and ranks, without zero lines.
pub(super) fn random_matrices(count: u64) -> impl Iterator<Item = Matrix> {
    let pools: [&[i64]; 5] =
        [&[2, -3, 4, 6, 9], &[1, -1, 2, -2], &[2, 4, -8, 1 << 22, 3], &[5003, 5009, -5003 * 5009, 2, 1], &[1, -1]];
    (0..count)
        .map(move |seed| {
            let mut rng = Rng::with_seed(seed);
            let cols = rng.usize(1..14);
            let rows = [cols, cols, rng.usize(1..14), 2 * cols][rng.usize(..4)];
            let pool = pools[seed as usize % pools.len()];
            let mut entries = vec![(0, 0, 1 << 25)];
            for row in 0..rows {
                entries.extend((0..rng.usize(1..4)).map(|_| (row, rng.usize(..cols), pool[rng.usize(..pool.len())])));
            }
            entries[0].2 *= i64::from(rng.u8(..8) == 0);
            Matrix::from_entries(rows, cols, entries).unwrap().without_zero_lines().matrix
        })
        .filter(|matrix| matrix.rows() > 0)
}

fn by_any_pivots(decomposer: &mut Decomposer, matrix: &Matrix) -> Result<Decomposition> {
    let small = SmallSparse::new(matrix, decomposer.control)?.expect("the entries are short");
    decomposer.by_scaled_peeling(matrix, &Peeling::new(&small, Pivots::Any, decomposer.control)?, f64::INFINITY)
}

#[test]
fn scaled_peeling_agrees_with_elimination() {
    random_matrices(300).for_each(|matrix| check(&matrix, |decomposer| by_any_pivots(decomposer, &matrix)));
}

#[test]
fn a_matrix_with_scaled_columns_is_peeled_as_its_transpose() {
    let places = (0..12).flat_map(|i| [(i, i, 3), (i, (i + 1) % 12, -1), (i, (i + 5) % 12, -2)]);
    let matrix = Matrix::from_entries(12, 12, places.map(|(i, j, value)| (i, j, value * [2, 3, 6][j % 3]))).unwrap();
    let is_scaled_by_columns = |matrix: &Matrix| matrix.is_scaled_by_columns(&Control::unlimited()).unwrap();
    assert!(is_scaled_by_columns(&matrix) && !is_scaled_by_columns(&matrix.transposed()));
    check(&matrix, |decomposer| by_any_pivots(decomposer, &matrix));
}

/// Some primes divide one pivot and some several, and the surplus lines often leave a part of the former.
#[test]
fn triangles_agree_with_elimination() {
    let long = Int::from(1_000_003).pow(4);
    let pivots = [1, -1, 2, 4, -6, 9, 25, -7, 11 * 13, 5003, -5003 * 5009, 17].map(Int::from);
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let (size, surplus) = (rng.usize(1..9), rng.usize(..3));
        let [mut rows, mut cols] = [size, size + surplus].map(|count| Vec::from_iter(0..count));
        rng.shuffle(&mut rows);
        rng.shuffle(&mut cols);
        let mut entries = Vec::new();
        for i in 0..size {
            let pivot = if rng.u8(..12) == 0 { &long } else { &pivots[rng.usize(..pivots.len())] };
            entries.push((rows[i], cols[i], pivot.clone()));
            for (j, &col) in cols.iter().enumerate().skip(i + 1) {
                let scale = if j >= size && seed % 4 < 2 { 5 * 7 * 11 * 5003 } else { 1 };
                entries.push((rows[i], col, (scale * rng.i64(-3..4)).into()));
            }
        }
        let wide = Matrix::from_entries(size, size + surplus, entries).unwrap().without_zero_lines().matrix;
        let matrix = if seed % 2 == 0 { wide } else { wide.transposed() };
        check(&matrix, |decomposer| {
            let triangle = Triangle::new(&matrix, 0, false, decomposer.control)?.expect("the matrix is triangular");
            decomposer.by_triangle(&matrix, &triangle)
        });
    }
}

fn by_blocks(decomposer: &mut Decomposer, matrix: &Matrix) -> Result<Option<Decomposition>> {
    let blocks = diagonal_blocks(matrix, decomposer.control)?.expect("the matrix is block triangular");
    decomposer.by_diagonal_blocks(matrix, &blocks)
}

/// Repeated blocks leave primes, short and long, that one solution cannot settle.
#[test]
fn block_triangles_agree_with_elimination() {
    let blocks = [[[2, 1], [1, 2]], [[4, 2], [2, 4]], [[5003, 1], [1, 5009]], [[0, 3], [1, 0]], [[1, 1], [1, 2]]];
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let size = 2 * rng.usize(2..7);
        let mut rows = vec![vec![0; size]; size];
        for first in (0..size).step_by(2) {
            for (row, own) in rows[first..].iter_mut().zip(blocks[rng.usize(..blocks.len())]) {
                row[rng.usize(first..size)] = rng.i64(-2..3);
                row[first..first + 2].copy_from_slice(&own);
            }
        }
        rng.shuffle(&mut rows);
        let matrix = Matrix::from_rows(&rows).unwrap();
        check(&matrix, |decomposer| Ok(by_blocks(decomposer, &matrix)?.unwrap()));
    }
}

#[test]
fn blocks_give_no_group_if_one_is_singular_over_z_or_modulo_the_prime() {
    let first = i64::from(Primes::new(&mut Rng::with_seed(0)).draw().unwrap().get());
    for (question, last) in [(Question::Rank, 1), (Question::Order, 1), (Question::Invariants, 1 + first)] {
        let matrix = Matrix::from_rows(&[[2, 1, 0], [0, 1, 1], [0, 1, last]]).unwrap();
        assert!(by_blocks(&mut decomposer(question, &Control::unlimited()), &matrix).unwrap().is_none());
    }
}

#[test]
fn balanced_elimination_agrees_with_elimination() {
    // In a tridiagonal matrix a prime of one pivot often cancels against the next, and yet divides the order.
    let tridiagonal = |seed| {
        let mut rng = Rng::with_seed(seed);
        let places = (0..12).flat_map(|i| [(i, i), (i, (i + 1) % 12), ((i + 1) % 12, i)]);
        Matrix::from_entries(12, 12, places.map(|(i, j)| (i, j, rng.i32(1..6)))).unwrap()
    };
    for matrix in random_matrices(300).chain((0..60).map(tridiagonal)) {
        check(&matrix, |decomposer| {
            Ok(decomposer.by_balanced_elimination(&matrix, f64::INFINITY, f64::INFINITY)?.unwrap())
        });
    }
}

#[test]
fn dropping_repeats_keeps_the_group() {
    for matrix in random_matrices(300) {
        let matrix = matrix.clone().stacked(matrix.negated());
        check(&matrix, |decomposer| Ok(decomposer.by_dropping_repeats(&matrix, f64::INFINITY)?.unwrap()));
    }
    // These two rows have the same hash.
    let long = Int::from(1u64 << 63) * Int::from(u32::MAX);
    let rows = [long.clone(), long.clone(), long.clone(), &long + &Int::from(u32::MAX)].map(|entry| [entry]);
    let matrix = Matrix::from_rows(&rows).unwrap();
    check(&matrix, |decomposer| Ok(decomposer.by_dropping_repeats(&matrix, f64::INFINITY)?.unwrap()));
}

#[test]
fn the_order_of_the_fronts_keeps_the_group() {
    for matrix in random_matrices(300) {
        for block in components(&matrix, &Control::unlimited()).unwrap() {
            check(&block.matrix, |decomposer| decomposer.by_search_in_order(&block.matrix, f64::INFINITY));
        }
    }
}

#[test]
fn primary_parts_make_a_chain_and_an_isomorphism() {
    // The large primes are seen only in products, or alone in one order and squared in another.
    let primes = [2, 2, 3, 3433, 3449, 3449, 10007, 1_000_000_007, 998_244_353];
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let mut order = |_| match rng.usize(..5) {
            0 => Int::ZERO,
            count => (0..count).map(|_| Int::from(primes[rng.usize(..primes.len())])).product(),
        };
        let orders: Vec<Int> = (0..9).map(&mut order).collect();
        check(&Matrix::diagonal(9, 9, orders.clone()), |decomposer| {
            let found = PrimaryChain::new(&orders, decomposer.control)?;
            let (change, chain) = (found.images(decomposer.control)?, found.invariants);
            assert!(chain.is_sorted_by(|a, b| b.is_multiple_of(a)));
            let mut group = Decomposition::trivial(9);
            group.rank = orders.iter().filter(|order| !order.is_zero()).count();
            group.orders = [chain, vec![Int::ZERO; 9 - group.rank]].concat();
            change.entries().for_each(|(k, col, value)| group.images[k].push((col as u32, value.clone())));
            Ok(decomposer.as_asked(group))
        });
    }
}

#[test]
fn a_long_row_is_summed_in_pieces() {
    let spokes = (1..60).flat_map(|i| [(0, i, 1 + i as i64 % 4), (i, i - 1, 1), (i, i, 2 + i as i64 % 2)]);
    let matrix = Matrix::from_entries(60, 60, spokes).unwrap();
    check(&matrix, |decomposer| by_any_pivots(decomposer, &matrix));
}

#[test]
fn rows_left_out_of_a_scaled_core_still_count() {
    // Any few of these rows give Z/7 or Z/11 more than all of them do, and then Z.
    for (common, rare) in [((77, 0), (7, 0)), ((0, 0), (11, 0)), ((0, 0), (5, 3))] {
        let rows = (0..900).map(|i| if i == 450 { rare } else { common }).map(|(x, y)| [2 + x, 3 + y]);
        let matrix = Matrix::from_rows(&Vec::from_iter([[2, 3]].into_iter().chain(rows))).unwrap();
        check(&matrix, |decomposer| by_any_pivots(decomposer, &matrix));
    }
}

#[test]
fn a_shown_exponent_gives_the_group() {
    let orders: [i64; 5] = [12, 1 << 30, 5003 * 5009 * 5009, 8, i64::MAX];
    for (turn, matrix) in random_matrices(150).enumerate() {
        let size = matrix.cols();
        let own = (0..size).map(|col| Int::from(orders[(turn + col % 2 * (turn / 5)) % 5]));
        let matrix = matrix.stacked(Matrix::diagonal(size, size, own));
        check(&matrix, |decomposer| decomposer.by_exponent(&matrix, &shown_exponent(&matrix).unwrap()));
    }
    let second_has_none = Matrix::from_rows(&[[4, 0], [6, 0], [1, 5]]).unwrap();
    assert_eq!(shown_exponent(&second_has_none), None);
}

fn by_definite(decomposer: &mut Decomposer, matrix: &Matrix) -> Result<Option<Decomposition>> {
    let symmetric = Symmetric::recognise(matrix, decomposer.control)?.expect("the matrix is symmetric");
    let ordered = Ordered::new(&symmetric, f64::INFINITY, decomposer.control)?.expect("there is no limit");
    decomposer.by_definite_factors(&symmetric, &ordered)
}

#[test]
fn laplacians_in_any_order_agree_with_elimination() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let size = rng.usize(4..40);
        // Twins give a factor as many times as there are, which a few samples do not exhaust.
        let twins = rng.usize(..size / 2);
        let mut edges: Vec<(usize, usize)> = (1..size - twins).map(|v| (v, rng.usize(..v))).collect();
        edges.extend((0..size / 3).map(|_| (rng.usize(..size - twins), rng.usize(..size - twins))));
        edges.extend((size - twins..size).flat_map(|v| [(v, 0), (v, 1)]));
        let mut places = Vec::from_iter(0..size);
        rng.shuffle(&mut places);
        let sign = if rng.bool() { 1 } else { -1 };
        let both_ways = edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
        let entries = both_ways.flat_map(|(a, b)| [(places[a], a, sign), (places[a], b, -sign)]);
        let grounding = (places[0], 0, sign * rng.i64(0..2));
        let matrix = Matrix::from_entries(size, size, entries.chain([grounding])).unwrap();
        check(&matrix, |decomposer| Ok(by_definite(decomposer, &matrix)?.unwrap()));
    }
}

#[test]
fn square_bands_agree_with_elimination_through_their_gram_matrices() {
    let mut singular = 0;
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let size = rng.usize(4..50);
        // Scaled rows repeat a factor more often than there are samples. Equal rows make the matrix singular.
        let scale = [1, 2, 6][rng.usize(..3)];
        let mut rows = vec![vec![0; size]; size];
        for (i, j) in (0..size).flat_map(|i| (i.saturating_sub(2)..size.min(i + 3)).map(move |j| (i, j))) {
            rows[i][j] = if i == j { 7 } else { rng.i64(-3..=3) } * if i % 3 == 0 { scale } else { 1 };
        }
        let is_singular = seed % 10 == 0;
        if is_singular {
            rows[1] = rows[0].iter().zip(&rows[1]).map(|(x, y)| x + y).collect();
            rows[0] = rows[1].clone();
        }
        rng.shuffle(&mut rows);
        let matrix = Matrix::from_rows(&rows).unwrap();
        let by_gram = |decomposer: &mut Decomposer| {
            let gram = Symmetric::gram(&matrix, decomposer.control)?.expect("the entries are short");
            let ordered = Ordered::new(&gram, f64::INFINITY, decomposer.control)?.expect("there is no limit");
            decomposer.by_definite_factors(&gram, &ordered)
        };
        if is_singular {
            singular += usize::from(by_gram(&mut decomposer(Question::Rank, &Control::unlimited())).unwrap().is_none());
        } else {
            check(&matrix, |decomposer| Ok(by_gram(decomposer)?.unwrap()));
        }
    }
    assert_eq!(singular, 6);
}

#[test]
fn a_prime_that_divides_a_pivot_is_passed_over() {
    let first = i64::from(Primes::new(&mut Rng::with_seed(0)).draw().unwrap().get());
    let path = (1..20).flat_map(|i| [(i, i, 3), (i, i - 1, 1), (i - 1, i, 1)]);
    let matrix = Matrix::from_entries(20, 20, path.chain([(0, 0, first)])).unwrap();
    check(&matrix, |decomposer| Ok(by_definite(decomposer, &matrix)?.unwrap()));
}

#[test]
fn symmetric_factors_give_a_full_rank_and_no_other() {
    let rank_of_path = |size: usize| {
        let path = (1..size).flat_map(|i| [(i, i, 1), (i, i - 1, 1), (i - 1, i, 1)]);
        let matrix = Matrix::from_entries(size, size, path.chain([(0, 0, 1)])).unwrap();
        by_definite(&mut decomposer(Question::Rank, &Control::unlimited()), &matrix).unwrap().map(|group| group.rank)
    };
    // Neither is definite. The determinant is 0 exactly if the size is 2 modulo 3.
    assert_eq!([rank_of_path(4), rank_of_path(5)], [Some(4), None]);
}

#[test]
fn rows_left_out_of_a_tall_core_still_count() {
    let control = Control::unlimited();
    for matrix in random_matrices(200) {
        let small = SmallSparse::new(&matrix, &control).unwrap().unwrap();
        let peeling = Peeling::new(&small, Pivots::Units { max_growth: f64::INFINITY }, &control).unwrap();
        let program = SchurProgram::new(&small, &peeling, &control).unwrap();
        let width = program.inputs();
        let core = Matrix::from_dense(
            &program.columns(&Vec::from_iter(0..width), &control).unwrap().to_dense(&control).unwrap(),
        );
        check(&core, |decomposer| decomposer.of_tall(&matrix, &program));
        // From no rows at all, every turn has to find rows that were missed.
        check(&core, |decomposer| {
            let free = decomposer.for_images(|this| this.of_matrix(&Matrix::diagonal(0, width, [])))?;
            let group = decomposer.for_images(|this| this.modulo_all_rows(free, &program))?;
            Ok(decomposer.as_asked(group))
        });
    }
}

/// The cuts of a complete graph, of which two are scaled and the last is in the span of the others.
#[test]
fn a_wide_core_is_written_by_its_few_rows() {
    let edges = (0..20).flat_map(|a| (0..a).map(move |b| [(a, 1), (b, -1)])).enumerate();
    let entries = edges.flat_map(|(col, ends)| ends.map(|(row, sign)| (row, col, sign * if row < 2 { 6 } else { 1 })));
    let matrix = Matrix::from_entries(20, 190, entries).unwrap();
    check(&matrix, |decomposer| {
        let mut plan = Plan::new(&matrix, f64::INFINITY, decomposer.control)?;
        let implicit = decomposer.by_implicit_core(&matrix, &mut plan)?;
        assert_eq!(implicit.is_some(), decomposer.with_images());
        implicit.map_or_else(|| decomposer.by_explicit_core(&matrix, &mut plan), Ok)
    });
}

/// The squares and edges of a cubical grid on the product of a Klein bottle and a circle, with H_1 = Z^2 + Z/2.
fn twisted_grid(side: usize) -> Matrix {
    // An edge starts at a point, and runs along an axis. A step past the end of axis 0 mirrors axis 1.
    let edge = |[x, y, z]: [usize; 3], axis: usize| {
        let is_reversed = x == side && axis == 1;
        let y = if x == side { 2 * side - y - usize::from(is_reversed) } else { y };
        (3 * ((x % side * side + y % side) * side + z % side) + axis, if is_reversed { -1 } else { 1 })
    };
    let size = 3 * side.pow(3);
    let boundary = |square: usize| {
        let corner = [square / 3 / side / side, square / 3 / side % side, square / 3 % side];
        let [a, b] = [square % 3, (square + 1) % 3];
        let past = |axis: usize| std::array::from_fn(|k| corner[k] + usize::from(k == axis));
        [(edge(corner, a), 1), (edge(past(a), b), 1), (edge(past(b), a), -1), (edge(corner, b), -1)]
            .map(|((col, direction), sign)| (square, col, direction * sign))
    };
    Matrix::from_entries(size, size, (0..size).flat_map(boundary)).unwrap()
}

#[test]
fn the_core_of_a_manifold_is_written_sparsely() {
    let matrix = twisted_grid(12);
    assert_eq!(invariants(&over_integers(&matrix)), (2 * 12 * 12 * 12 - 1, vec![2.into()]));
    check(&matrix, |decomposer| {
        let mut plan = Plan::new(&matrix, f64::INFINITY, decomposer.control)?;
        Ok(decomposer.by_thin_core(&matrix, &mut plan)?.expect("each edge reaches few others"))
    });
    let control = Control::unlimited();
    decomposer(Question::Invariants, &control).of_matrix(&twisted_grid(16)).unwrap();
    assert_eq!(control.statistics().count("thin_cores"), Some(1));
}

#[test]
fn long_lines_are_taken_last_unless_that_gains_nothing() {
    let control = Control::unlimited();
    let long = Int::from(3).pow(400);
    for (factor, is_taken) in [(1, true), (2, false)] {
        let entry = |i: usize, j: usize| match (i, j) {
            (0, 1) => long.clone(),
            _ => Int::from(factor * ([3, 1, 0, 0, 0][(i + 20 - j) % 20 % 5] * i64::from(i.abs_diff(j) < 3))),
        };
        let matrix =
            Matrix::from_entries(20, 20, (0..400).map(|at| (at / 20, at % 20, entry(at / 20, at % 20)))).unwrap();
        assert_eq!(decomposer(Question::Invariants, &control).by_long_lines_last(&matrix).unwrap().is_some(), is_taken);
        check(&matrix, |decomposer| decomposer.of_matrix(&matrix));
    }
}

#[test]
fn merged_chains_agree_with_inserted_ones() {
    let control = Control::unlimited();
    let mut rng = Rng::with_seed(1);
    for count in [17, 40, 300] {
        let mut random = || Int::from(rng.u32(1..60)) * Int::from(rng.u32(1..4)).pow(rng.u32(..50));
        let pivots: Vec<Pivot> = (0..count).map(|k| Pivot { row: k, col: k, value: random() }).collect();
        let [merged, inserted] = [false, true].map(|is_recorded| {
            let mut pivots = pivots.clone();
            make_chain(&mut pivots, &mut Record { rows: Log::new(false), cols: Log::new(is_recorded) }, &control)
                .unwrap();
            Vec::from_iter(pivots.into_iter().map(|pivot| pivot.value))
        });
        assert_eq!(merged, inserted);
    }
}
