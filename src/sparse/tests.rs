//! A wrong guess about an implicit core must never pass its proof.

use fastrand::Rng;

use super::*;
use crate::bounds::log_determinant_bound;
use crate::control::Control;
use crate::dense::{Core, Minors, Query, Question, decompose};
use crate::guard_tests::{leading_minor, matrix_of};
use crate::matrix::Matrix;
use crate::modular::Primes;

/// Sixty generators, each `growth` times the one before plus a free one, and relations on the last two.
fn chain(growth: i64) -> Matrix {
    let links = (0..60).flat_map(|i| [(i, i + 1, 1), (i, i, -growth), (i, 61 + i, 2)]);
    Matrix::from_entries(62, 121, links.chain([(60, 60, 4), (61, 59, 6)])).unwrap()
}

#[test]
fn too_few_spanning_columns_are_found_out() {
    let control = Control::unlimited();
    // These growths take the evaluation to words, to floating point and to digits.
    for growth in [1, -2, 1000] {
        let pattern = SmallSparse::new(&chain(growth), &control).unwrap().unwrap();
        let mut peeling = Peeling::new(&pattern, Pivots::Units { max_growth: f64::INFINITY }, &control).unwrap();
        peeling.pivots = (0..60).map(|i| (i, i + 1)).collect();
        peeling.core_cols = [0].into_iter().chain(61..121).collect();
        let program = SchurProgram::new(&pattern, &peeling, &control).unwrap();
        let operator = SchurOperator::new(&program);
        for (columns, rank) in [(&[][..], None), (&[0], None), (&[20], None), (&[59, 60], Some(2)), (&[0, 60], Some(2))]
        {
            let entries = program.columns(columns, &control).unwrap();
            let core = Core::Implicit { operator: &operator, columns, entries: &entries };
            let mut query = Query { question: Question::Invariants, proof: true, rng: Rng::with_seed(0) };
            let mut primes = Primes::new(&mut query.rng);
            let group = decompose(&core, f64::INFINITY, &mut query, &mut primes, &control).unwrap();
            assert_eq!(group.map(|group| group.rank), rank, "growth {growth}, columns {columns:?}");
        }
    }
}

#[test]
fn a_gram_matrix_through_the_program_gives_a_true_bound() {
    let control = Control::unlimited();
    // The first row defines the last generator. The largest core has products that no word holds.
    for large in [1 << 3, 1 << 12, 1 << 20] {
        let matrix =
            Matrix::from_rows(&[[0, large, 0, -1], [1, 0, 3, large], [2, 5, large, 0], [0, large, 7, 0]]).unwrap();
        let truth = (matrix_determinant([[1, large * large, 3], [2, 5, large], [0, large, 7]]) as f64).abs().log2();
        let peeling = Peeling { pivots: vec![(0, 3)], core_cols: vec![0, 1, 2], growth: 0.0, refused: 0 };
        let small = SmallSparse::new(&matrix, &control).unwrap().unwrap();
        let program = SchurProgram::new(&small, &peeling, &control).unwrap();
        let digits = program.columns(&[0, 1, 2], &control).unwrap();
        let minor = program.minor(&[0, 1, 2], &[0, 1, 2], &control).unwrap();
        let gram = |diagonal: &[i64], gram: &mut _| minor.gram(&digits, diagonal, gram, &control);
        for enough in [f64::INFINITY, 0.0] {
            let bound = log_determinant_bound(&digits, Some(&gram), enough, &control).unwrap();
            assert!(truth <= bound && bound < truth + 1.0, "{large}: {bound} for {truth}");
        }
    }
}

fn matrix_determinant([[a, b, c], [d, e, f], [g, h, i]]: [[i64; 3]; 3]) -> i64 {
    a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
}

#[test]
fn the_equations_of_a_minor_have_its_determinant() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(6);
    let matrix =
        matrix_of(60, 50, |i, j| if i % 50 == j || rng.u8(..12) == 0 { rng.choice([1, -1, 2]).unwrap() } else { 0 });
    let small = SmallSparse::new(&matrix, &control).unwrap().unwrap();
    let peeling = Peeling::new(&small, Pivots::Units { max_growth: f64::INFINITY }, &control).unwrap();
    let program = SchurProgram::new(&small, &peeling, &control).unwrap();
    // The rows are in another order, and some rows and a column are left out.
    let cols = Vec::from_iter(1..program.inputs());
    let rows = Vec::from_iter((2..2 + cols.len()).rev());
    let core = program.columns(&cols, &control).unwrap();
    let minor = leading_minor(&matrix_of(cols.len(), cols.len(), |i, j| core.entry(rows[i], j)), cols.len());

    let equations = program.minor(&rows, &cols, &control).unwrap().equations(&control).unwrap();
    let size = equations.len();
    let entries = equations.iter().enumerate().flat_map(|(i, line)| line.iter().map(move |&(j, x)| (i, j as usize, x)));
    assert!(minor.bits() > 1 && size > cols.len());
    assert_eq!(leading_minor(&Matrix::from_entries(size, size, entries).unwrap(), size), minor);
}
