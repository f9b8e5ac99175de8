//! The Howell form, which saturates a kernel, against a count of all solutions.

use super::*;
use crate::modular::{Congruences, Representatives, annihilator};

#[test]
fn the_basis_solves_every_congruence_and_reaches_every_solution() {
    const MODULUS: i64 = 12;
    let rng = &mut Rng::with_seed(8);
    for _ in 0..60 {
        let rows: Vec<[i64; 3]> = (0..rng.usize(1..4)).map(|_| [(); 3].map(|()| rng.i64(0..MODULUS))).collect();
        let solves = |w: [i64; 3]| rows.iter().all(|row| (0..3).map(|j| row[j] * w[j]).sum::<i64>() % MODULUS == 0);
        let all = (0..MODULUS.pow(3)).map(|k| [k % MODULUS, k / MODULUS % MODULUS, k / MODULUS.pow(2)]);
        let count = all.filter(|&w| solves(w)).count() as i64;

        let lines = rows.iter().map(|row| (0..).zip(row.map(Int::from)).collect());
        let congruences = Congruences::new(lines, 3, &MODULUS.into(), &Control::unlimited()).unwrap();
        let mut index = 1;
        for col in 0..3 {
            let mut w = [0; 3];
            congruences.solution(col as u32).iter().for_each(|(j, x)| w[*j as usize] = x.to_i64().unwrap());
            assert!(solves(w), "{w:?} for {rows:?}");
            index *= w[col].abs();
        }
        assert_eq!(index * count, MODULUS.pow(3), "{rows:?}");
    }
}

#[test]
fn coprime_parts_give_the_basis_that_the_whole_modulus_gives() {
    let (rng, control) = (&mut Rng::with_seed(9), &Control::unlimited());
    // One part for each kind of arithmetic: unreduced sums, reduced words and long numbers.
    let parts = vec![Int::from(72), Int::from(5).pow(20), Int::from(7).pow(30)];
    let modulus = Int::product_of(parts.clone());
    for _ in 0..40 {
        let (rows, cols) = (rng.usize(1..6), rng.usize(1..7));
        let mut power = |prime: i64, most: u32| Int::from(prime).pow(rng.u32(..most));
        let values =
            matrix_of(rows, cols, |_, _| power(-2, 4) * power(3, 3) * power(5, 22) * power(7, 32) * power(11, 40));
        let orders = vec![modulus.clone(); rows];
        let basis = annihilator(&values, &orders, parts.clone(), Representatives::Nearest, control).unwrap();

        let reversed = values.to_rows().into_iter().map(|row| (0..).zip(row.into_iter().rev()).collect());
        let congruences = Congruences::new(reversed, cols, &modulus, control).unwrap();
        let terms = (0..cols).flat_map(|row| {
            let solution = congruences.solution((cols - 1 - row) as u32);
            solution.into_iter().map(move |(col, value)| (row, cols - 1 - col as usize, value))
        });
        assert_eq!(basis, Matrix::from_entries(cols, cols, terms).unwrap());
    }
}
