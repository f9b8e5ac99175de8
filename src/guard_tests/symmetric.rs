//! What the route for positive definite matrices must turn away.

use super::*;
use crate::sparse::{Ordered, Symmetric};

/// A path of this many vertices, which is eliminated sparsely but for a short tail.
fn path(size: usize, diagonal: impl Fn(usize) -> i64) -> Matrix {
    let links = (1..size).flat_map(|i| [(i, i - 1, 2), (i - 1, i, 2)]);
    Matrix::from_entries(size, size, links.chain((0..size).map(|i| (i, i, diagonal(i))))).unwrap()
}

/// The logarithm of a negative pivot is not a number, which every comparison with a bound would pass.
#[test]
fn a_negative_pivot_gives_no_bound_wherever_it_comes() {
    let control = Control::unlimited();
    for weak in [0, 100, 298] {
        let matrix = path(300, |i| if i == weak || i == weak + 1 { 1 } else { 9 });
        let symmetric = Symmetric::recognise(&matrix, &control).unwrap().unwrap();
        let ordered = Ordered::new(&symmetric, f64::INFINITY, &control).unwrap().unwrap();
        assert_eq!(ordered.log_determinant_bound(&control).unwrap(), None, "at {weak}");
    }
}

#[test]
fn entries_too_long_for_exact_sums_are_not_taken() {
    let is_taken = |corner| {
        let matrix = path(5, |i| if i == 0 { corner } else { 9 });
        Symmetric::recognise(&matrix, &Control::unlimited()).unwrap().is_some()
    };
    assert!(is_taken(1 << 20) && !is_taken((1 << 32) + 9));
    let has_gram = |corner| {
        let matrix = path(5, |i| if i == 0 { corner } else { 9 });
        Symmetric::gram(&matrix, &Control::unlimited()).unwrap().is_some()
    };
    assert!(has_gram(1 << 13) && !has_gram(1 << 16));
}
