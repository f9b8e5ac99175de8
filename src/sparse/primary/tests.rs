//! Groups whose invariants are deeper than the first power tried, or whose base is no prime.

use super::*;

/// A diagonal matrix, mixed by rows and columns. Much mixing fills it, and so reaches the dense tail.
fn planted(diagonal: &[Int], free: usize, mixing: usize) -> Matrix {
    let mut rng = Rng::with_seed(1);
    let size = diagonal.len() + free;
    let entry = |i: usize, j: usize| diagonal.get(i).filter(|_| i == j).cloned().unwrap_or_default();
    let mut rows: Vec<Vec<Int>> = (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
    for _side in 0..2 {
        for _ in 0..mixing * size {
            let target = rng.usize(..size);
            let source = rows[(target + rng.usize(1..size)) % size].clone();
            rows[target].iter_mut().zip(source).for_each(|(x, y)| *x += y);
        }
        rows = (0..size).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect();
    }
    Matrix::from_rows(&rows).unwrap()
}

/// Checks that the torsion at the primes of `number` has the orders `chain`, whatever is known.
fn check(chain: &[Int], number: &Int) {
    let control = Control::unlimited();
    let diagonal = [&vec![Int::ONE; 12], chain].concat();
    let order = Int::product_of(chain.to_vec());
    let rank = Known::Rank(diagonal.len());
    for (known, free) in [(rank, 0), (rank, 2), (Known::Order(&order), 0), (Known::Exponent(&order), 0)] {
        for (mixing, with_images) in [(1, false), (1, true), (9, false), (9, true)] {
            let matrix = planted(&diagonal, free, mixing);
            let parts = PrimaryParts { matrix: &matrix, known, with_images };
            let mut group = parts.at_primes_of(number, &mut Rng::with_seed(0), &control).unwrap();
            assert!(!with_images || group.rows_not_zero(&matrix, &control).unwrap().is_empty());
            group.orders.sort();
            assert_eq!(group.orders, chain);
        }
    }
}

#[test]
fn the_power_is_raised_until_every_invariant_is_seen() {
    let two = Int::from(2);
    for exponents in [[1, 2, 23], [1, 22, 61], [3, 70, 200]] {
        check(&exponents.map(|exponent| power(&two, exponent)), &two);
    }
}

#[test]
fn a_pivot_that_is_no_unit_must_divide_its_row_and_its_column() {
    let control = Control::unlimited();
    let rows = |rows: &[[i64; 2]]| Matrix::from_rows(rows).unwrap();
    // The 4 divides its row alone, its column alone, and both.
    let cases = [([[4, 0], [2, 8]], [2, 16]), ([[4, 2], [0, 8]], [2, 16]), ([[4, 8], [12, 8]], [4, 16])];
    for (matrix, chain) in cases.map(|(matrix, chain)| (rows(&matrix), chain.map(Int::from))) {
        let parts = PrimaryParts { matrix: &matrix, known: Known::Rank(2), with_images: true };
        let mut group = parts.at_primes_of(&2.into(), &mut Rng::with_seed(0), &control).unwrap();
        assert!(group.rows_not_zero(&matrix, &control).unwrap().is_empty());
        group.orders.sort();
        assert_eq!(group.orders, chain);
    }
}

#[test]
fn a_composite_base_is_right_at_each_of_its_primes() {
    let [p, q] = [5003, 5009].map(Int::from);
    // Modulo (p q)^2 the last invariant is neither zero nor seen in full.
    check(&[p.clone(), &p * &q, &power(&p, 5) * &q], &(&p * &q));
    check(&[&power(&p, 3) * &q], &(&p * &q));
    check(&[p.clone(), power(&p, 3)], &power(&p, 2));
}
