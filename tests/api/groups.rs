//! Relation matrices from relators and coset tables.

use std::collections::BTreeSet;

use zsnf::{CosetTable, ErrorKind, Int, Matrix, Solver, Wanted, relation_matrix};

use crate::support::{cases, to_rows};

fn word(syllables: &[(usize, i64)]) -> Vec<(usize, Int)> {
    syllables.iter().map(|&(generator, exponent)| (generator, exponent.into())).collect()
}

/// Traces a word letter by letter: where it ends, and how often it crossed each Schreier generator.
fn trace(action: &[Vec<usize>], columns: &[(usize, usize)], word: &[(usize, i64)], start: usize) -> (usize, Vec<Int>) {
    let (mut coset, mut sums) = (start, vec![0; columns.len()]);
    for &(generator, exponent) in word {
        for _ in 0..exponent.abs() {
            let images = &action[generator];
            let tail = if exponent > 0 { coset } else { images.iter().position(|&image| image == coset).unwrap() };
            coset = if exponent > 0 { images[tail] } else { tail };
            if let Some(column) = columns.iter().position(|&edge| edge == (tail, generator)) {
                sums[column] += exponent.signum();
            }
        }
    }
    (coset, sums.into_iter().map(Int::from).collect())
}

#[test]
fn rows_are_those_of_tracing_letter_by_letter() {
    for (seed, mut rng) in cases(300) {
        let (generators, index) = (rng.usize(1..4), rng.usize(1..7));
        let mut action = vec![(0..index).collect::<Vec<_>>(); generators];
        action[0].rotate_left(1);
        action[1..].iter_mut().for_each(|images| rng.shuffle(images));
        rng.shuffle(&mut action);
        let table = CosetTable::new(&action).unwrap();
        let columns: Vec<_> = table.schreier_generators().collect();
        assert_eq!(columns.len(), index * (generators - 1) + 1);

        let root: Vec<_> = (0..rng.usize(0..5)).map(|_| (rng.usize(..generators), rng.i64(-20..=20))).collect();
        let holds = |word: &Vec<_>| (0..index).all(|coset| trace(&action, &columns, word, coset).0 == coset);
        let relator = (1..).map(|power| root.repeat(power)).find(holds).unwrap();
        let expected: BTreeSet<_> = (0..index).map(|coset| trace(&action, &columns, &relator, coset).1).collect();
        let matrix = relation_matrix(generators, &[word(&relator)], Some(&table)).unwrap();
        assert_eq!(BTreeSet::from_iter(to_rows(&matrix)), expected, "seed {seed}");
        assert_eq!(relation_matrix(generators, &[word(&root)], Some(&table)).is_ok(), holds(&root), "seed {seed}");
    }
}

#[test]
fn huge_exponents_are_exact() {
    let sums = relation_matrix(2, &[word(&[(1, i64::MAX), (0, -3), (1, i64::MAX)])], None).unwrap();
    assert_eq!(sums, Matrix::from_rows(&[[-3, 2 * i128::from(i64::MAX)]]).unwrap());

    let cycle = CosetTable::new(&[(1..=100_000).map(|coset| coset % 100_000).collect::<Vec<_>>()]).unwrap();
    let matrix = relation_matrix(1, &[[(0, Int::from(-10i128.pow(35)))]], Some(&cycle)).unwrap();
    assert_eq!(matrix, Matrix::from_rows(&[[-10i128.pow(30)]]).unwrap());
}

#[test]
fn a_wrong_table_is_refused_with_its_cause() {
    let refusal = |action: &[&[usize]], relator: &[(usize, i64)]| {
        let built = CosetTable::new(action).and_then(|table| relation_matrix(2, &[word(relator)], Some(&table)));
        let error = built.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input);
        error.to_string()
    };
    assert!(refusal(&[&[], &[]], &[]).contains("at least one coset"));
    assert!(refusal(&[&[1, 0], &[0]], &[]).contains("generator 1 acts on 1 cosets"));
    assert!(refusal(&[&[1, 2], &[0, 1]], &[]).contains("takes coset 1 to 2"));
    assert!(refusal(&[&[1, 0], &[1, 1]], &[]).contains("both coset 0 and coset 1"));
    assert!(refusal(&[&[1, 0, 2], &[0, 1, 2]], &[]).contains("not transitive"));
    assert!(refusal(&[&[1, 0]], &[]).contains("has 1 generators"));
    assert!(refusal(&[&[1, 0], &[0, 1]], &[(0, 2), (2, 1)]).contains("syllable 1 of relator 0"));
    assert!(refusal(&[&[1, 2, 0], &[0, 2, 1]], &[(1, 3)]).contains("relator 0, which takes coset 1 to coset 2"));
}

/// Asking for the images takes the ordinary route.
#[test]
fn contracting_the_columns_of_two_units_keeps_the_invariants() {
    for (seed, mut rng) in cases(20) {
        // Trees of about 40 rows, with edges that close cycles, edges to the ground, and other columns.
        let rows = 2400;
        let mut columns: Vec<Vec<(usize, i64)>> = Vec::new();
        for row in 1..rows {
            let signs = [(); 2].map(|()| [1, -1][rng.usize(..2)]);
            let near = row - rng.usize(1..=row.min(2));
            match rng.usize(..200) {
                0..5 => columns.push(vec![(row, 3 * signs[0]), (near, signs[1])]),
                5 => columns.extend([vec![(row, signs[0])], vec![(near, 4)]]),
                6 => columns.extend([vec![(row, 1), (near, signs[0])], vec![(row, 1), (near, signs[1])]]),
                7 => columns.push(vec![(row, 2), (near, 2), (rng.usize(..rows), 6)]),
                _ => columns.push(vec![(row, signs[0]), (near, signs[1])]),
            }
        }
        rng.shuffle(&mut columns);
        let entries = columns.iter().enumerate().flat_map(|(j, column)| column.iter().map(move |&(i, x)| (i, j, x)));
        let matrix = Matrix::from_entries(rows, columns.len(), entries).unwrap();
        let mut solver = Solver::new();
        let contracted = solver.smith_form(&matrix, Wanted::INVARIANTS).unwrap();
        assert!(solver.statistics().count("contracted").is_some(), "seed {seed}");
        let ordinary = solver.smith_form(&matrix, Wanted::IMAGES).unwrap();
        assert_eq!(contracted.group(), ordinary.group(), "seed {seed}");
        assert_eq!(contracted.rank(), ordinary.rank(), "seed {seed}");
        let transposed = solver.smith_form(&matrix.transposed(), Wanted::INVARIANTS).unwrap();
        assert!(solver.statistics().count("contracted").is_some(), "seed {seed}");
        assert_eq!(transposed.invariants(), ordinary.invariants(), "seed {seed}");
    }
}
