//! The Smith form modulo any number, with no factorisation.
//!
//! A unit pivot is taken where there is one, and a common factor of all entries and the modulus is
//! divided out. If neither exists, the entries together are still coprime to the modulus, and random
//! combinations of rows and columns soon give a unit. Rank r takes m n r products of residues, which in a large
//! matrix are mostly those of a `panel`, at the speed of the floating-point product.
//!
//! `classic::gauss_jordan` does the same job by other means, so that one can check the other.

mod panel;
#[cfg(test)]
mod tests;

use fastrand::Rng;

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Dense;

/// One pivot's column operations. Columns are numbered by their place at that time, which is final for
/// all up to the pivot's.
struct ColumnStep {
    /// The column that was swapped into the pivot's place.
    swapped: usize,
    /// How many times each later column was then added to the pivot's; empty if none was.
    mixed: Vec<i32>,
    /// The pivot row right of the pivot, divided by the pivot.
    row: Vec<Int>,
}

pub(crate) struct SmithModN {
    /// For each column of P A Q = D, the gcd of its diagonal entry and the modulus: a divisibility
    /// chain that ends in the modulus itself if there are too few pivots.
    pub divisors: Vec<Int>,
    steps: Vec<ColumnStep>,
}

/// `target += factor * source` modulo `modulus`. Words are kept in `0..modulus`; wider numbers are
/// left unreduced, since a division costs more than the product and they grow only by a few bits.
fn add_multiple(target: &mut [Int], factor: &Int, source: &[Int], modulus: &Int) {
    let Some(modulus) = modulus.word().map(|word| word as u64) else {
        target.iter_mut().zip(source).for_each(|(x, y)| x.add_mul(factor, y));
        return;
    };
    let word = |x: &Int| x.word().expect("entries are reduced") as u64;
    let factor = word(factor);
    // Shoup's product: the scaled factor gives a quotient that is at most 1 too small.
    let scaled = ((u128::from(factor) << 64) / u128::from(modulus)) as u64;
    for (x, y) in target.iter_mut().zip(source) {
        let quotient = ((u128::from(scaled) * u128::from(word(y))) >> 64) as u64;
        let product = factor.wrapping_mul(word(y)).wrapping_sub(quotient.wrapping_mul(modulus));
        let sum = product.min(product.wrapping_sub(modulus)) + word(x);
        *x = Int::from(sum.min(sum.wrapping_sub(modulus)) as i64);
    }
}

/// The word operations in a product of two residues, roughly.
pub(crate) fn product_work(modulus: &Int) -> usize {
    let limbs = modulus.bits().div_ceil(64) as usize;
    if limbs > 1 { 60 + 2 * limbs * limbs } else { 2 }
}

enum PivotSearch {
    Unit(usize, usize),
    CommonFactor(Int),
    Coprime,
}

/// The part of the matrix from `(done, done)` on, modulo `modulus`.
struct Submatrix {
    matrix: Dense<Int>,
    done: usize,
    modulus: Int,
}

impl Submatrix {
    fn search(&self, control: &Control) -> Result<PivotSearch> {
        let mut common = self.modulus.clone();
        for i in self.done..self.matrix.rows() {
            control.checkpoint()?;
            for (j, value) in self.matrix.row(i).iter().enumerate().skip(self.done) {
                if !value.is_multiple_of(&common) {
                    let own = value.gcd(&self.modulus);
                    common = common.gcd(&own);
                    if common.is_unit() {
                        return Ok(if own.is_unit() { PivotSearch::Unit(i, j) } else { PivotSearch::Coprime });
                    }
                }
            }
        }
        Ok(PivotSearch::CommonFactor(common))
    }

    /// Divides by a common factor, and reduces.
    fn divide(&mut self, factor: &Int, control: &Control) -> Result<()> {
        self.modulus = self.modulus.div_trunc(factor);
        let first = self.done;
        let modulus = &self.modulus;
        let width = self.matrix.cols();
        let rows = &mut self.matrix.data_mut()[first * width..];
        control.for_each(rows.len() * (16 + product_work(modulus)), rows.chunks_mut(width), |row| {
            row[first..].iter_mut().for_each(|x| *x = x.div_trunc(factor).rem_euclid(modulus));
            Ok(())
        })
    }

    /// Adds random multiples of the other columns and rows to the first ones until their entry is a
    /// unit. Returns the total multiple of each column.
    fn mix(&mut self, rng: &mut Rng, control: &Control) -> Result<Vec<i32>> {
        let first = self.done;
        let modulus = &self.modulus;
        let mut mixed = vec![0; self.matrix.cols() - first - 1];
        while !self.matrix[(first, first)].gcd(modulus).is_unit() {
            let changes: Vec<Int> = (mixed.iter_mut())
                .map(|old| {
                    let new = rng.i32(0..1 << 16);
                    Int::from(new - std::mem::replace(old, new))
                })
                .collect();
            for i in first..self.matrix.rows() {
                control.checkpoint()?;
                let (entry, later) = self.matrix.row_mut(i)[first..].split_first_mut().expect("a column is left");
                later.iter().zip(&changes).for_each(|(x, change)| entry.add_mul(change, x));
                *entry = entry.rem_euclid(modulus);
                if i > first {
                    let (target, source) = self.matrix.row_pair(first, i);
                    let factor = Int::from(rng.u32(..1 << 16)).rem_euclid(modulus);
                    add_multiple(&mut target[first..], &factor, &source[first..], modulus);
                }
            }
        }
        Ok(mixed)
    }

    /// Clears the first column by its unit entry, in the rows before `end`. Returns the rest of the normalised pivot row.
    fn pivot(&mut self, end: usize, control: &Control) -> Result<Vec<Int>> {
        let first = self.done;
        let modulus = &self.modulus;
        let width = self.matrix.cols();
        self.done += 1;
        if first + 1 == width {
            return Ok(Vec::new());
        }
        let inverse = self.matrix[(first, first)].extended_gcd(modulus).1;
        let normalise = |x: &Int| (&x.rem_euclid(modulus) * &inverse).rem_euclid(modulus);
        let row: Vec<Int> = self.matrix.row(first)[first + 1..].iter().map(normalise).collect();
        let row_work = row.len() * product_work(modulus);
        let below = &mut self.matrix.data_mut()[(first + 1) * width..end * width];
        let height = (20_000 / row_work).max(1);
        control.for_each(below.len() / width * row_work, below.chunks_mut(height * width), |targets| {
            for target in targets.chunks_mut(width) {
                let factor = (-std::mem::take(&mut target[first])).rem_euclid(modulus);
                if !factor.is_zero() {
                    add_multiple(&mut target[first + 1..], &factor, &row, modulus);
                }
            }
            Ok(())
        })?;
        Ok(row)
    }
}

impl SmithModN {
    pub fn new(mut matrix: Dense<Int>, modulus: &Int, rng: &mut Rng, control: &Control) -> Result<Self> {
        let (rows, cols) = (matrix.rows(), matrix.cols());
        if modulus.word().is_none() {
            control.reserve((rows * cols).saturating_mul(64 + modulus.bits() as usize / 4))?;
        }
        control.for_each(rows * cols * product_work(modulus), matrix.data_mut().chunks_mut(cols.max(1)), |row| {
            row.iter_mut().for_each(|x| *x = x.rem_euclid(modulus));
            Ok(())
        })?;
        let mut rest = Submatrix { matrix, done: 0, modulus: modulus.clone() };
        let mut divisor = Int::ONE;
        let mut divisors = Vec::new();
        let mut steps = Vec::new();
        while rest.done < rows.min(cols) && !rest.modulus.is_unit() {
            let panel = rest.pivot_panel(control)?;
            if !panel.is_empty() {
                steps.extend(panel);
                divisors.resize(steps.len(), divisor.clone());
                continue;
            }
            let (swapped, mixed) = match rest.search(control)? {
                PivotSearch::CommonFactor(factor) if factor == rest.modulus => break,
                PivotSearch::CommonFactor(factor) => {
                    rest.divide(&factor, control)?;
                    divisor = &divisor * &factor;
                    continue;
                }
                PivotSearch::Unit(i, j) => {
                    rest.matrix.swap_rows(rest.done, i);
                    rest.matrix.swap_cols(rest.done, j);
                    (j, Vec::new())
                }
                PivotSearch::Coprime => (rest.done, rest.mix(rng, control)?),
            };
            steps.push(ColumnStep { swapped, mixed, row: rest.pivot(rows, control)? });
            divisors.push(divisor.clone());
        }
        divisors.resize(cols, modulus.clone());
        Ok(Self { divisors, steps })
    }

    /// Column `index` of Q, reduced by a divisor of the modulus.
    pub fn column(&self, index: usize, modulus: &Int, control: &Control) -> Result<Vec<Int>> {
        let mut column = vec![Int::ZERO; self.divisors.len()];
        column[index] = Int::ONE;
        for (place, step) in self.steps.iter().enumerate().take(index + 1).rev() {
            control.checkpoint()?;
            let (entry, later) = column[place..].split_first_mut().expect("a step has a column");
            *entry = (&*entry - &Int::dot(&step.row, later)).rem_euclid(modulus);
            for (x, &multiple) in later.iter_mut().zip(&step.mixed) {
                x.add_mul(&multiple.into(), entry);
                *x = x.rem_euclid(modulus);
            }
            column.swap(place, step.swapped);
        }
        Ok(column)
    }
}
