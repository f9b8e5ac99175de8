//! The two routes against each other. `guard_tests` checks the dense one by a count of all solutions.

use fastrand::Rng;

use super::*;
use crate::guard_tests::matrix_of;
use crate::tuning::AnnihilatorBudget;

#[test]
fn sparse_steps_give_the_basis_that_dense_ones_give() {
    let (rng, control) = (&mut Rng::with_seed(1), &Control::unlimited());
    let moduli = [Int::from(7).pow(30), Int::from(5).pow(20), Int::from(72)];
    let mut refusals = 0;
    for turn in 0..60 {
        let (rows, cols) = (rng.usize(1..12), rng.usize(1..if turn % 10 == 0 { 300 } else { 20 }));
        let divisor = |rng: &mut Rng| -> Int {
            [(2, 3), (3, 2), (5, 20), (7, 30)].iter().map(|&(p, most)| Int::from(p).pow(rng.u32(..=most))).product()
        };
        let orders = Vec::from_iter((0..rows).map(|_| divisor(rng)));
        let values =
            matrix_of(rows, cols, |_, _| if rng.u8(..4) == 0 { divisor(rng) * rng.i64(-99..99) } else { Int::ZERO });
        let characters = Characters { values: &values, orders: &orders };
        for representatives in [Representatives::Nonnegative, Representatives::Nearest] {
            let within = |howell, rows| {
                sparse::basis(characters, &moduli, representatives, AnnihilatorBudget { howell, rows }, control)
                    .unwrap()
            };
            let expected = dense::basis(characters, moduli.to_vec(), representatives, control).unwrap();
            assert_eq!(within(usize::MAX, usize::MAX).as_ref(), Some(&expected), "turn {turn}");
            for found in [within(30, usize::MAX), within(usize::MAX, 30)] {
                refusals += usize::from(found.is_none());
                assert!(found.is_none_or(|found| found == expected), "turn {turn}");
            }
        }
    }
    assert!(refusals > 100, "{refusals}");
}
