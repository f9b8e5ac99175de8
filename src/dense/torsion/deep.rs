//! The part of a group at a prime p whose powers in it are too high for a word, if p divides few invariants.
//!
//! Modulo p the matrix is [U C; E F] with U invertible and F of only k columns. At p its group is that of the Schur
//! complement F - E U^-1 C, which is needed only modulo a power of p above the exponent. Lifting finds U^-1 C that
//! far, a word's worth of digits at a time, and what is left is an elimination of k columns.

use fastrand::Rng;

use crate::control::Control;
use crate::dense::characters::{Character, Characters, combine};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Dense, Matrix, others};
use crate::modular::{DigitMatrix, LocalPivot, Ring, SmithModN, fast_product};
use crate::solve::{Lifting, Radix, RightHandSides, System};

/// The characters of the Schur complement's `form`, extended to U's columns by `solution`, which is U^-1 C.
fn characters(
    form: &SmithModN,
    solution: &Dense<Int>,
    [unit_cols, other_cols]: [&[usize]; 2],
    control: &Control,
) -> Result<Vec<Character>> {
    let mut characters = Vec::new();
    for (k, order) in form.divisors.iter().enumerate() {
        let column = form.column(k, order, control)?;
        let mut values = control.filled(unit_cols.len() + other_cols.len(), Int::ZERO)?;
        let on_units = combine(solution, &column, &Int::from(-1), order, control)?;
        unit_cols.iter().zip(on_units).for_each(|(&col, value)| values[col] = value);
        other_cols.iter().zip(column).for_each(|(&col, value)| values[col] = value);
        characters.push(Character { order: order.clone(), values });
    }
    Ok(characters)
}

/// The part at `prime` of the group of a matrix with independent columns. `units` are the pivots of an elimination
/// modulo the prime, and the part's exponent is likely to have `likely_bits`. `None` if U could not be factored.
pub(super) fn deep_part(
    matrix: &DigitMatrix,
    (prime, units): (u32, &[LocalPivot]),
    likely_bits: u64,
    with_values: bool,
    control: &Control,
) -> Result<Option<Characters>> {
    let ring = Ring::deepest(prime);
    let (rows, cols): (Vec<usize>, Vec<usize>) = units.iter().map(|pivot| (pivot.row, pivot.col)).unzip();
    let (system, rows, cols) = System::select_over(matrix, (&rows, &cols), &[], ring, control)?;
    if system.size() < units.len() {
        return Ok(None);
    }
    let (other_rows, other_cols) = (others(&rows, matrix.rows()), others(&cols, matrix.cols()));
    let block = |cols| Ok(Matrix::from_dense(&matrix.select(&other_rows, cols, control)?.to_dense(control)?));
    let (below, corner) = (block(&cols)?, block(&other_cols)?);
    let beside = matrix.select(&rows, &other_cols, control)?;
    let sides = RightHandSides::new(&beside, rows.len(), ring.modulus, control)?;
    let mut lifting = Lifting::new(&system, rows.len(), other_cols.len(), control)?;
    lifting.feed(&sides, 0, 0..sides.length, 1);

    let mut digits = Vec::new();
    let mut length = 2 + (likely_bits / u64::from(ring.modulus.get().ilog2())) as usize;
    loop {
        while digits.len() < length {
            digits.push(lifting.next_digit(control)?);
        }
        let solution =
            Radix::new(ring.modulus, length).compose_all(&digits, (cols.len(), other_cols.len()), |x| x, control)?;
        let taken = fast_product(&below, &Matrix::from_dense(&solution), control)?;
        let complement = corner.clone().minus(taken, control)?.to_dense(control)?;
        let power = Int::from(ring.modulus.get()).pow(length as u32);
        // Modulo a prime power no pivot is sought at random.
        let form = SmithModN::new(complement, &power, &mut Rng::with_seed(0), control)?;
        if form.divisors.last() != Some(&power) {
            return Ok(Some(Characters(match with_values {
                true => characters(&form, &solution, [&cols, &other_cols], control)?,
                false => form.divisors.into_iter().map(|order| Character { order, values: Vec::new() }).collect(),
            })));
        }
        length *= 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::guard_tests::{digits_of, planted};
    use crate::modular::{Modulus, SmithModPrimePower, rank_mod_p};

    /// The first power that is tried is far too low for the last invariant.
    #[test]
    fn lifting_goes_on_until_every_invariant_is_seen() {
        let control = &Control::unlimited();
        for (prime, bound) in [(2, 3.into()), (229, 3.into()), (3, Int::from(7).pow(30)), (1_000_003, 3.into())] {
            let expected = [1, 1, 30, 200].map(|exponent| Int::from(prime).pow(exponent));
            let diagonal = Vec::from_iter(vec![Int::ONE; 16].into_iter().chain(expected.iter().map(|x| x * &5.into())));
            let matrix = digits_of(&planted(&mut Rng::with_seed(1), (23, 20), &diagonal, &bound));
            let field = Modulus::new(prime);
            let local = SmithModPrimePower::new(&matrix, &Vec::from_iter(0..23), Ring::field(field), false, control);
            let part = deep_part(&matrix, (prime, &local.unwrap().pivots), 0, true, control).unwrap().unwrap().0;

            assert!(part.iter().map(|each| &each.order).eq(&expected), "{prime}");
            assert!(part.iter().all(|each| (0..23).all(|i| matrix.dot(i, &each.values).is_multiple_of(&each.order))));
            let values = Dense::build(4, 20, control, |k, j| field.residue(&part[k].values[j])).unwrap();
            assert_eq!(rank_mod_p(values, field, control).unwrap(), 4, "the characters are independent");
        }
    }
}
