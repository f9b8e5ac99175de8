//! The named strategies, each checked against planted answers and against the others.

use zsnf::{Solver, Wanted};

use crate::support::*;

#[test]
fn elimination_finds_planted_forms() {
    for (seed, mut rng) in cases(300) {
        let (matrix, expected) = random_planted(&mut rng, 20, &ints(&[2, 3, 5, 1 << 40]));
        let smith = Solver::new().strategy("integer").unwrap().smith_form(&matrix, Wanted::INVARIANTS).unwrap();
        assert_eq!(diagonal(&smith), expected, "seed {seed}");
    }
}
