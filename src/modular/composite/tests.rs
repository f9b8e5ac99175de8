//! Planted forms that are large enough for panels.

use super::*;
use crate::guard_tests::{matrix_of, planted};

#[test]
fn panels_find_a_planted_form_and_its_characters() {
    let (rng, control) = (&mut Rng::with_seed(1), &Control::unlimited());
    let (rows, cols) = (150, 140);
    let words = [Int::from(36), Int::from(36) * 1_000_000_007, Int::from(i64::MAX / 36 * 36)];
    for modulus in words.into_iter().chain([Int::from(6).pow(25), Int::from(36) * Int::from(7).pow(60)]) {
        // The first panel gets few pivots, a whole one and a part, or all that there are.
        for units in [5, 100, cols] {
            let order = |k: usize| Int::from([1, 6, 36][usize::from(k >= units) + usize::from(k >= units + 20)]);
            let chain = Vec::from_iter((0..cols).map(order));
            let matrix = planted(rng, (rows, cols), &chain, &3.into());
            let form = SmithModN::new(matrix.to_dense(control).unwrap(), &modulus, rng, control).unwrap();
            assert_eq!(form.divisors, chain, "modulo {modulus}");
            for k in (units..cols).step_by(7) {
                let character = form.column(k, &order(k), control).unwrap();
                assert!(character.iter().fold(order(k), |common, x| common.gcd(x)).is_unit());
                let values = &matrix * matrix_of(cols, 1, |i, _| character[i].clone());
                assert!(values.entries().all(|(_, _, value)| value.is_multiple_of(&order(k))), "modulo {modulus}");
            }
        }
    }
}
