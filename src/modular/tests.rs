//! Every vector routine, on every instruction set of this processor, against plain integer arithmetic.

use fastrand::Rng;

use super::*;
use crate::control::Control;
use crate::matrix::Dense;
use crate::simd::{Isa, dot_products};

const MODULI: [u32; 6] = [2, 3, MAX_NARROW_MODULUS, 1 << 23, 9_765_625, MAX_MODULUS];

fn residues(rng: &mut Rng, count: usize, modulus: u32) -> Vec<f64> {
    let half = (modulus / 2) as i32;
    (0..count).map(|_| f64::from(rng.i32(-half..=half))).collect()
}

fn assert_residue(found: f64, expected: i128, modulus: u32) {
    assert!(found.fract() == 0.0 && found.abs() <= f64::from(modulus) * 0.501, "{found} modulo {modulus}");
    assert_eq!((found as i128 - expected) % i128::from(modulus), 0);
}

#[test]
fn products_agree_with_plain_arithmetic() {
    let control = Control::unlimited();
    let rng = &mut Rng::with_seed(1);
    let shapes =
        [(1, 1, 1), (8, 3, 24), (9, 257, 25), (5, 600, 7), (33, 40, 14), (50, 9, 1000), (600, 20, 30), (25, 301, 97)];
    for (isa, modulus) in Isa::available().flat_map(|isa| MODULI.map(|modulus| (isa, modulus))) {
        for (m, k, n) in shapes {
            let mut random = |rows, cols| Dense::from_vec(rows, cols, residues(rng, rows * cols, modulus));
            let a = random(m, k);
            let b = random(k, n);
            let c = random(m, n + 2);
            let b_transposed = b.transposed(&control).unwrap();
            let plain = Gemm::subtract().modulo(Modulus::new(modulus)).on(isa);
            for (product, b_given) in [(plain, &b), (plain.transposed(), &b_transposed)] {
                let mut found = c.clone();
                let target = ViewMut::new(found.data_mut(), n + 2, 1..n + 1);
                product.run(target, View::of(&a), View::of(b_given), &control).unwrap();
                for i in 0..m {
                    assert_eq!((found[(i, 0)], found[(i, n + 1)]), (c[(i, 0)], c[(i, n + 1)]));
                    for j in 0..n {
                        let sum: i128 = (0..k).map(|l| a[(i, l)] as i128 * b[(l, j)] as i128).sum();
                        assert_residue(found[(i, j + 1)], c[(i, j + 1)] as i128 - sum, modulus);
                    }
                }
            }
        }
    }
}

#[test]
fn the_largest_sums_are_exact() {
    let control = Control::unlimited();
    let depth = 3 * DEPTH;
    for (isa, modulus) in Isa::available().flat_map(|isa| [(isa, MAX_NARROW_MODULUS), (isa, MAX_MODULUS)]) {
        let largest = (f64::from(modulus) * 0.501).floor() - 1.0;
        let filled = |rows, cols| Dense::from_vec(rows, cols, vec![largest; rows * cols]);
        let (a, b, mut c) = (filled(48, depth), filled(depth, 48), filled(48, 48));
        let product = Gemm::add().modulo(Modulus::new(modulus)).on(isa);
        product.run(ViewMut::of(&mut c), View::of(&a), View::of(&b), &control).unwrap();
        assert_residue(c[(0, 0)], largest as i128 * (1 + depth as i128 * largest as i128), modulus);
    }
}

#[test]
fn row_operations_agree_with_plain_arithmetic() {
    let rng = &mut Rng::with_seed(2);
    for (isa, modulus) in Isa::available().flat_map(|isa| MODULI.map(|modulus| (isa, modulus))) {
        for len in [0, 1, 7, 64, 131] {
            let x = residues(rng, len, modulus);
            let y = residues(rng, len, modulus);
            let factor = residues(rng, 1, modulus)[0];
            let digits: Vec<i32> = (0..len).map(|_| rng.i32(-(1 << 23)..=1 << 23)).collect();
            let mut difference = x.clone();
            let mut scaled = x.clone();
            let mut shifted = x.clone();
            rows::subtract_multiple(isa, &mut difference, factor, &y);
            rows::reduce(isa, &mut difference, Modulus::new(modulus));
            rows::scale(isa, &mut scaled, factor, Modulus::new(modulus));
            rows::shift_in(isa, &mut shifted, factor, &digits, Modulus::new(modulus));
            for k in 0..len {
                let x = x[k] as i128;
                let y = y[k] as i128;
                let factor = factor as i128;
                assert_residue(difference[k], x - factor * y, modulus);
                assert_residue(scaled[k], x * factor, modulus);
                assert_residue(shifted[k], x * factor + i128::from(digits[k]), modulus);
            }

            let mut multiples: Vec<f64> = x.iter().map(|x| 3.0 * x).collect();
            assert_eq!(rows::first_unit(isa, &multiples, Modulus::new(3)), None);
            multiples.push(1.0);
            assert_eq!(rows::first_unit(isa, &multiples, Modulus::new(3)), Some(len));

            let words: Vec<Vec<i32>> = (0..7).map(|_| (0..len).map(|_| rng.i32(..) >> 8).collect()).collect();
            let words: Vec<&[i32]> = words.iter().map(Vec::as_slice).collect();
            let mut products = [0; 42];
            dot_products(isa, &words, &words[..6], &mut products);
            for (at, found) in products.into_iter().enumerate() {
                let terms = words[at / 6].iter().zip(words[at % 6]);
                assert_eq!(found, terms.map(|(a, b)| i64::from(*a) * i64::from(*b)).sum::<i64>());
            }

            let exact: Vec<i64> = (0..len).map(|_| rng.i64(..) >> 10).collect();
            let mut numbers = exact.iter().map(|&x| x as f64).collect::<Vec<_>>();
            let mut sums = vec![0; len];
            rows::drain_into(isa, &mut numbers, &mut sums);
            assert_eq!(sums, exact);
        }
    }
}
