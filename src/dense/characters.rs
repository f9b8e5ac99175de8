//! Finite groups of characters, that is, of homomorphisms from Z^n to Q/Z.
//!
//! The characters that vanish on a matrix's rows are the dual of its group, and a basis of them is an
//! isomorphism onto a sum of cyclic groups. Every operation here is a Smith form modulo the exponent, of a
//! matrix with a column for each character.

use std::ops::Range;

use fastrand::Rng;

use crate::control::Control;
use crate::error::Result;
use crate::int::{Int, lcm, without_primes_of};
use crate::matrix::Dense;
use crate::modular::rows::dot_modulo;
use crate::modular::{DigitMatrix, Modulus, SmithModN, product_work, to_word};
use crate::simd::Isa;
use crate::solve::Fractions;

/// The map x -> x . `values` / `order`, of exactly that order. `values` is empty where only the order
/// is needed.
#[derive(Clone, Debug)]
pub(super) struct Character {
    pub order: Int,
    pub values: Vec<Int>,
}

/// A basis of a group of characters, whose orders are above 1 and form a divisibility chain.
#[derive(Clone, Debug, Default)]
pub(super) struct Characters(pub Vec<Character>);

/// `matrix * vector`, divided exactly by `divisor` and reduced.
pub(super) fn combine(
    matrix: &Dense<Int>,
    vector: &[Int],
    divisor: &Int,
    modulus: &Int,
    control: &Control,
) -> Result<Vec<Int>> {
    let entry = |i| Ok(Int::dot(matrix.row(i), vector).div_trunc(divisor).rem_euclid(modulus));
    control.map(matrix.data().len() * product_work(modulus), matrix.rows(), entry)
}

impl Characters {
    /// The group that the columns of `numerators / modulus` generate.
    fn generated(numerators: &Dense<Int>, modulus: &Int, rng: &mut Rng, control: &Control) -> Result<Self> {
        let form = SmithModN::new(numerators.clone(), modulus, rng, control)?;
        let count = form.divisors.partition_point(|divisor| divisor != modulus);
        let character = |index: usize| {
            let k = count - 1 - index;
            let divisor = &form.divisors[count - 1 - index];
            let order = modulus.div_trunc(divisor);
            let values = combine(numerators, &form.column(k, modulus, control)?, divisor, &order, control)?;
            Ok(Character { order, values })
        };
        control.map(count * numerators.data().len() * product_work(modulus), count, character).map(Self)
    }

    /// One cyclic factor of this order, without values.
    pub fn cyclic(order: Int) -> Self {
        Self(Vec::from_iter((!order.is_unit()).then_some(Character { order, values: Vec::new() })))
    }

    pub fn exponent(&self) -> Int {
        self.0.last().map_or(Int::ONE, |last| last.order.clone())
    }

    pub fn size(&self) -> Int {
        Int::product_of(self.0.iter().map(|character| character.order.clone()).collect())
    }

    /// The basis as columns over a common denominator.
    fn numerators(&self, length: usize, modulus: &Int, control: &Control) -> Result<Dense<Int>> {
        let scales: Vec<Int> = self.0.iter().map(|character| modulus.div_trunc(&character.order)).collect();
        let mut numerators = Dense::zeros(length, scales.len(), control)?;
        let work = numerators.data().len() * product_work(modulus);
        let width = scales.len().max(1);
        control.for_each(work, numerators.data_mut().chunks_mut(width).enumerate(), |(i, row)| {
            (0..width).for_each(|k| row[k] = &self.0[k].values[i] * &scales[k]);
            Ok(())
        })?;
        Ok(numerators)
    }

    /// Adds the columns of a rational matrix to the generators.
    pub fn adjoin(&mut self, more: &Fractions, rng: &mut Rng, control: &Control) -> Result<()> {
        let Fractions { numerators, denominator: order } = more;
        // A single column in lowest terms has its denominator as its order, which spares a long gcd.
        if self.0.is_empty() && numerators.cols() == 1 && !order.is_unit() {
            let work = numerators.rows() * order.words();
            let values = control.map(work, numerators.rows(), |i| Ok(numerators[(i, 0)].rem_euclid(order)))?;
            self.0.push(Character { order: order.clone(), values });
            return Ok(());
        }
        let modulus = lcm(&self.exponent(), &more.denominator);
        let length = more.numerators.rows();
        let old = self.numerators(length, &modulus, control)?;
        let scale = modulus.div_trunc(&more.denominator);
        let all = Dense::build(length, old.cols() + more.numerators.cols(), control, |i, k| {
            old.row(i).get(k).cloned().unwrap_or_else(|| &more.numerators[(i, k - old.cols())] * &scale)
        })?;
        *self = Self::generated(&all, &modulus, rng, control)?;
        Ok(())
    }

    /// Keeps the part of the group at the primes that do not divide `number`.
    pub fn drop_primes_of(&mut self, number: &Int) {
        self.0.retain_mut(|Character { order, values }| {
            let kept = without_primes_of(order, number);
            if kept != *order {
                values.iter_mut().for_each(|x| *x = x.rem_euclid(&kept));
                *order = kept;
            }
            !order.is_unit()
        });
    }

    /// Each character's values on these rows, as numerators over the exponent.
    fn values_on(&self, matrix: &DigitMatrix, rows: Range<usize>, control: &Control) -> Result<Dense<Int>> {
        let (exponent, width) = (self.exponent(), self.0.len());
        let mut images = Dense::zeros(rows.len(), width, control)?;
        let small = Modulus::if_small(&exponent);
        let in_residues = |modulus: Modulus| {
            Dense::build(width, matrix.cols(), control, |k, j| modulus.residue(&self.0[k].values[j]))
        };
        let small = small.map(|modulus| in_residues(modulus).map(|values| (modulus, values))).transpose()?;
        let limbs = exponent.bits() as usize / 64;
        let work = images.data().len() * matrix.cols() * if limbs == 0 { 1 } else { 20 + limbs };
        control.for_each(work, images.data_mut().chunks_mut(width).zip(rows), |(images, i)| {
            if let Some((modulus, values)) = &small {
                let mut row = vec![0.0; matrix.cols()];
                matrix.residues(i, *modulus, &mut row);
                let dot = |k: usize| to_word(dot_modulo(Isa::best(), &row, values.row(k), *modulus));
                images.iter_mut().enumerate().for_each(|(k, image)| *image = dot(k).into());
            } else {
                images.iter_mut().zip(&self.0).for_each(|(image, each)| *image = matrix.dot(i, &each.values));
            }
            for (image, Character { order, .. }) in images.iter_mut().zip(&self.0) {
                *image = &image.rem_euclid(order) * &exponent.div_trunc(order);
            }
            Ok(())
        })?;
        Ok(images)
    }

    /// Keeps the characters that vanish on the matrix's rows from `first` on. A few rows usually shrink
    /// the group to what it will be, so the batches start small.
    pub fn restrict(&mut self, matrix: &DigitMatrix, first: usize, rng: &mut Rng, control: &Control) -> Result<()> {
        let mut first = first;
        let mut batch = self.0.len() + 2;
        while first < matrix.rows() && !self.0.is_empty() {
            let count = batch.min(matrix.rows() - first);
            let modulus = self.exponent();
            let width = self.0.len();
            let images = self.values_on(matrix, first..first + count, control)?;
            first += count;
            batch *= 4;
            if images.data().iter().all(Int::is_zero) {
                continue;
            }
            let form = SmithModN::new(images, &modulus, rng, control)?;
            let old = self.numerators(matrix.cols(), &modulus, control)?;
            let mut kept = Dense::zeros(matrix.cols(), width, control)?;
            for (k, divisor) in form.divisors.iter().enumerate().filter(|(_, divisor)| !divisor.is_unit()) {
                let scale = modulus.div_trunc(divisor);
                let values = combine(&old, &form.column(k, divisor, control)?, &Int::ONE, divisor, control)?;
                values.iter().enumerate().for_each(|(i, value)| kept[(i, k)] = value * &scale);
            }
            *self = Self::generated(&kept, &modulus, rng, control)?;
        }
        Ok(())
    }

    /// The direct sum with a group of coprime size.
    pub fn merge(&mut self, mut other: Self) {
        if other.0.len() > self.0.len() {
            std::mem::swap(self, &mut other);
        }
        for (own, more) in self.0.iter_mut().rev().zip(other.0.iter().rev()) {
            let order = &own.order * &more.order;
            for (x, y) in own.values.iter_mut().zip(&more.values) {
                *x = (&(&*x * &more.order) + &(y * &own.order)).rem_euclid(&order);
            }
            own.order = order;
        }
    }
}
