//! The proof of a solution by its size. Its callers ask for sizes that it grants, so it is called directly.

use super::*;
use crate::guard_tests::{digits_of, first_primes, matrix_of, primes};

/// What the first `length` digits are taken to prove about the equation b x = r, if x's numerator may have `bits` bits.
fn proved_solution(b: &Int, r: &Int, length: usize, bits: u64) -> Option<(Int, Int)> {
    let control = Control::unlimited();
    let prime = primes().draw().unwrap();
    let [matrix, sides] = [b, r].map(|value| digits_of(&matrix_of(1, 1, |_, _| value.clone())));
    let system = System::select(&matrix, (&[0], &[0]), &[], prime, &control).unwrap().0;
    let sides = RightHandSides::new(&sides, 1, prime, &control).unwrap();
    let mut lifting = Lifting::new(&system, 1, 1, &control).unwrap();
    lifting.feed(&sides, 0, 0..sides.length, 1);
    let digits = (0..length).map(|_| lifting.next_digit(&control).unwrap()).collect();
    let (matrix_bits, side_bits) = (b.bits(), r.bits());
    let sizes = Sizes { prime, shape: (1, 1), matrix_bits, side_bits, side_length: 0, minor_bits: 0.0, step_work: 0 };
    let pending = Reconstruction { sizes, digits, witness: Vec::new() };
    let found = pending.numerators(&Radix::new(prime, length), length, Int::ONE, bits, &control).unwrap()?;
    Some((found.numerators[(0, 0)].clone(), found.denominator))
}

#[test]
fn a_congruence_proves_nothing_until_the_modulus_exceeds_both_sides() {
    // Modulo p^4 each equation says x = 1.
    let like_one = first_primes(1)[0].pow(4) + Int::ONE;
    for (b, r) in [(&like_one, &Int::ONE), (&Int::ONE, &like_one)] {
        for (length, bits) in (1..=10).flat_map(|length| [1, 8, 40, 100].map(|bits| (length, bits))) {
            let found = proved_solution(b, r, length, bits);
            assert!(found.is_none_or(|found| found == (r.clone(), b.clone())), "{length} digits, {bits} bits");
        }
        assert_eq!(proved_solution(b, r, 10, 100), Some((r.clone(), b.clone())));
    }
}

#[test]
fn no_size_of_numerator_lets_a_wrong_fraction_pass() {
    let rng = &mut Rng::with_seed(0);
    for (b_bits, r_bits) in [(3, 40), (12, 12), (20, 30), (30, 3), (40, 40)] {
        for bits in (1..48).flat_map(|bits| [bits; 4]) {
            let [b, r] = [b_bits, r_bits].map(|bits| Int::from(rng.u64(1 << (bits - 1)..1 << bits)));
            if let Some((y, d)) = proved_solution(&b, &r, 2, bits) {
                assert_eq!(&b * &y, &r * &d, "{b} x = {r}, {bits} bits");
            }
        }
    }
}
