//! The test of a tall core's rows, on values that miss a multiple of the order by as little as possible.

use super::SchurProgram;
use crate::control::Control;
use crate::dense::Decomposition;
use crate::int::Int;
use crate::matrix::Matrix;
use crate::sparse::{Peeling, SmallSparse};

/// A core on generators x and y whose rows are g x - y, y - g x and g x, for g = `growth`^90.
fn program(growth: i64) -> SchurProgram {
    let control = Control::unlimited();
    let links = (0..90).flat_map(|i| [(i, i + 1, 1), (i, i, -growth)]);
    let outputs = [(90, 90, 1), (90, 91, -1), (91, 90, -1), (91, 91, 1), (92, 90, 1)];
    let matrix =
        SmallSparse::new(&Matrix::from_entries(93, 92, links.chain(outputs)).unwrap(), &control).unwrap().unwrap();
    let peeling =
        Peeling { pivots: (0..90).map(|i| (i, i + 1)).collect(), core_cols: vec![0, 91], growth: 0.0, refused: 0 };
    SchurProgram::new(&matrix, &peeling, &control).unwrap()
}

#[test]
fn one_map_in_a_batch_can_miss_a_row() {
    // The lengths take the evaluation to words, to floating point and to digits.
    for (growth, bits) in [1, -3, 100_003].into_iter().flat_map(|growth| [0, 32, 300].map(|bits| (growth, bits))) {
        let mut group = Decomposition::trivial(2);
        for k in 0..40 {
            let last = if k == 37 { Int::from(2).pow(bits) } else { Int::ZERO };
            group.push_factor(Int::ZERO, [Int::ZERO, last]);
        }
        assert_eq!(program(growth).outputs_nonzero_in(&group, &Control::unlimited()).unwrap(), [0, 1]);
    }
}

#[test]
fn a_row_is_missed_exactly_if_it_is_not_zero_in_the_group() {
    let control = Control::unlimited();
    let long = Int::from(7).pow(300);
    // A large growth magnifies the inputs' rounding errors by thousands of bits.
    for growth in [1, -3, 100_003] {
        for order in [Int::from(35), Int::from(1u64 << 40), long.clone(), Int::from(2).pow(448), Int::ZERO] {
            for (offset, missed) in [(0, &[2][..]), (1, &[0, 1, 2]), (-1, &[0, 1, 2])] {
                let x = Int::from(11);
                let y = &(&x * &Int::from(growth).pow(90)) + &Int::from(offset);
                let mut group = Decomposition::trivial(2);
                group.push_factor(order.clone(), [x, if order.is_zero() { y } else { y.rem_euclid(&order) }]);
                assert_eq!(program(growth).outputs_nonzero_in(&group, &control).unwrap(), missed, "{growth} {order}");
            }
        }
    }
}

#[test]
fn maps_that_differ_only_past_a_word_or_a_mantissa_are_told_apart() {
    let control = Control::unlimited();
    let small = SmallSparse::new(&Matrix::from_rows(&[[1, -1]]).unwrap(), &control).unwrap().unwrap();
    let peeling = Peeling { pivots: Vec::new(), core_cols: vec![0, 1], growth: 0.0, refused: 0 };
    let program = SchurProgram::new(&small, &peeling, &control).unwrap();
    for bits in [31, 40, 53, 60] {
        let mut group = Decomposition::trivial(2);
        (0..8).for_each(|_| group.push_factor(Int::ZERO, [0, 1].map(|offset| -Int::from(2).pow(bits) - offset)));
        assert_eq!(program.outputs_nonzero_in(&group, &control).unwrap(), [0], "{bits} bits");
    }
}

#[test]
fn the_rank_modulo_two_is_seen_past_the_first_pass() {
    let control = Control::unlimited();
    // The other diagonal entries are even.
    let matrix = Matrix::diagonal(1200, 1200, (0..1200).map(|k| Int::from(if k < 700 { -3 } else { 2 })));
    let peeling = Peeling { pivots: Vec::new(), core_cols: (0..1200).collect(), growth: 0.0, refused: 0 };
    let program =
        SchurProgram::new(&SmallSparse::new(&matrix, &control).unwrap().unwrap(), &peeling, &control).unwrap();
    let reached = [10, 256, 700, 701, 1100].map(|rank| program.reaches_rank_modulo_two(rank, &control).unwrap());
    assert_eq!(reached, [true, true, true, false, false]);
}

/// Each of 20,000 generators is multiplied by `factor` twice, on the way to an output of its own.
#[test]
fn a_thin_core_is_given_up_before_a_value_leaves_its_word() {
    let (count, control) = (20_000, Control::unlimited());
    let core = |factor: i64| {
        let links = (0..count).flat_map(|k| [(k, k, -factor), (k, count + k, 1), (count + k, count + k, factor)]);
        let matrix = Matrix::from_entries(2 * count, 2 * count, links).unwrap();
        let pivots = (0..count as u32).map(|k| (k, count as u32 + k)).collect();
        let peeling = Peeling { pivots, core_cols: (0..count as u32).collect(), growth: 0.0, refused: 0 };
        let program = SchurProgram::new(&SmallSparse::new(&matrix, &control).unwrap().unwrap(), &peeling, &control);
        program.unwrap().thin_matrix(&control).unwrap()
    };
    assert!(core(46_340) == Some(Matrix::diagonal(count, count, vec![Int::from(46_340 * 46_340); count])));
    assert!(core(46_341).is_none());
}

/// A triangular matrix with `rank` odd pivots, whose lines are mixed and then shuffled.
fn with_rank_modulo_two([rows, cols]: [usize; 2], rank: usize, rng: &mut fastrand::Rng) -> Matrix {
    let mut triangle = |size: usize| {
        let mut order = Vec::from_iter(0..size);
        rng.shuffle(&mut order);
        let below = Vec::from_iter((1..size).flat_map(|i| [i; 4]).map(|i| (i, rng.usize(..i), rng.i32(-3..=3))));
        let entries = (0..size).map(|i| (i, i, 1)).chain(below);
        Matrix::from_entries(size, size, entries.map(|(i, j, value)| (order[i], j, value))).unwrap()
    };
    let middle = Matrix::diagonal(rows, cols, (0..rows.min(cols)).map(|k| Int::from(if k < rank { 3 } else { 2 })));
    triangle(rows) * middle * triangle(cols).transposed()
}

/// The ranks lie on both sides of a block's width, and the widths on both sides of a first random block.
#[test]
fn the_rank_modulo_two_of_a_core_is_exact() {
    let (control, rng) = (Control::unlimited(), &mut fastrand::Rng::with_seed(0));
    for shape @ [_, cols] in [[1, 1], [700, 600], [1400, 2100], [3100, 3000]] {
        for rank in [0, 1, 70, 511, 512, 513, 1399, 3000].into_iter().filter(|&rank| rank <= shape[0].min(cols)) {
            let small = SmallSparse::new(&with_rank_modulo_two(shape, rank, rng), &control).unwrap().unwrap();
            let peeling =
                Peeling { pivots: Vec::new(), core_cols: (0..cols as u32).collect(), growth: 0.0, refused: 0 };
            let program = SchurProgram::new(&small, &peeling, &control).unwrap();
            assert_eq!(program.rank_modulo_two(usize::MAX, &control).unwrap(), Some(rank), "{shape:?}");
        }
    }
}
