//! From a rational basis of the kernel to a basis of all its integer vectors, which are the maps from the
//! group onto its free part.

use super::core::Profile;
use super::nullspace::Kernel;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Dense, Int, Line};

/// A congruence `row . w = 0` that is zero before `col` and there divides the modulus.
struct Congruence {
    col: usize,
    row: Vec<Int>,
}

/// `target = a * target + b * source`, from `first` on.
fn combine(target: &mut [Int], [a, b]: [&Int; 2], source: &[Int], first: usize, modulus: &Int) {
    for (x, y) in target.iter_mut().zip(source).skip(first) {
        if !a.is_unit() || a.is_negative() {
            *x = a * x;
        }
        x.add_mul(b, y);
        *x = x.rem_euclid(modulus);
    }
}

/// The Howell form of the rows modulo `modulus`: any solution of the later congruences extends to the
/// earlier ones.
fn howell_form(matrix: &Dense<Int>, modulus: &Int, control: &Control) -> Result<Vec<Congruence>> {
    let (mut rows, mut form) = (Vec::<Vec<Int>>::new(), Vec::new());
    for i in 0..matrix.rows() {
        control.checkpoint()?;
        rows.push(matrix.row(i).iter().map(|x| x.rem_euclid(modulus)).collect());
    }
    for col in 0..matrix.cols() {
        if rows.iter().all(|row| row[col].is_zero()) {
            continue;
        }
        let mut pivot = vec![Int::ZERO; matrix.cols()];
        pivot[col] = modulus.clone();
        for row in rows.iter_mut().filter(|row| !row[col].is_zero()) {
            control.checkpoint()?;
            if row[col].is_multiple_of(&pivot[col]) {
                let quotient = -row[col].div_trunc(&pivot[col]);
                combine(row, [&Int::ONE, &quotient], &pivot, col, modulus);
            } else {
                let ((gcd, s, t), old) = (pivot[col].extended_gcd(&row[col]), pivot.clone());
                let (a, b) = (old[col].div_trunc(&gcd), -row[col].div_trunc(&gcd));
                combine(&mut pivot, [&s, &t], row, col, modulus);
                combine(row, [&a, &b], &old, col, modulus);
            }
        }
        rows.retain(|row| row[col..].iter().any(|x| !x.is_zero()));
        form.push(Congruence { col, row: pivot });
    }
    Ok(form)
}

/// Column `col` of a triangular basis of the solutions, with small entries.
fn solution(form: &[Congruence], col: usize, modulus: &Int) -> Vec<(usize, Int)> {
    let earlier = form.partition_point(|congruence| congruence.col < col);
    let own = form.get(earlier).filter(|congruence| congruence.col == col);
    let mut vector = vec![(col, own.map_or(Int::ONE, |own| modulus.div_trunc(&own.row[col])))];
    for Congruence { col, row } in form[..earlier].iter().rev() {
        let mut sum = Int::ZERO;
        vector.iter().for_each(|(j, x)| sum.add_mul(&row[*j], x));
        let value = (-sum.div_trunc(&row[*col])).rem_nearest(&modulus.div_trunc(&row[*col]));
        vector.extend((!value.is_zero()).then_some((*col, value)));
    }
    vector
}

/// Appends to each core column's line its image in the free factors, which are numbered from `first`.
pub(super) fn add_free_images(
    profile: &Profile,
    kernel: Kernel,
    first: usize,
    images: &mut [Line],
    control: &Control,
) -> Result<()> {
    let (denominator, width) = (&kernel.denominator, profile.free.len());
    let (mut numerators, mut start) = (Dense::<Int>::zeros(profile.rank(), width, control)?, 0);
    for mut block in kernel.blocks {
        let scale = denominator.div_trunc(&block.denominator);
        for i in 0..profile.rank() {
            control.checkpoint()?;
            for (to, from) in numerators.row_mut(i)[start..].iter_mut().zip(block.numerators.row_mut(i)) {
                *to = if scale.is_unit() { std::mem::take(from) } else { &*from * &scale };
            }
        }
        start += block.numerators.cols();
    }
    let form = if denominator.is_unit() { Vec::new() } else { howell_form(&numerators, denominator, control)? };
    let mut vectors = Vec::new();
    for k in 0..width {
        control.checkpoint()?;
        vectors.push(solution(&form, k, denominator));
        vectors[k].iter().for_each(|(j, x)| images[profile.free[*j]].push(((first + k) as u32, x.clone())));
    }
    let minus_denominator = -denominator;
    for (i, &col) in profile.cols.iter().enumerate() {
        control.checkpoint()?;
        for (factor, vector) in (first as u32..).zip(&vectors) {
            let mut sum = Int::ZERO;
            vector.iter().for_each(|(j, x)| sum.add_mul(&numerators[(i, *j)], x));
            images[col].extend((!sum.is_zero()).then(|| (factor, sum.div_trunc(&minus_denominator))));
        }
    }
    Ok(())
}
