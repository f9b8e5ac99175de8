//! A growing subgroup of a finite abelian group, which can write its elements in its generators.
//!
//! It keeps a triangular basis, into which each new element is sifted by extended gcds: about k^2 products
//! for k cyclic factors. Unlike `howell_basis`, it takes elements one by one and tracks their coefficients.

use crate::control::Control;
use crate::error::Result;
use crate::int::{Int, lcm};
use crate::matrix::Vector;

/// An element, and a way to write it in the generators.
#[derive(Default)]
struct Element {
    values: Vector,
    coefficients: Vector,
}

impl Element {
    fn add_mul(&mut self, factor: &Int, other: &Self) {
        self.values.add_mul(factor, &other.values);
        self.coefficients.add_mul(factor, &other.coefficients);
    }
}

/// A subgroup of the sum of cyclic groups of orders `moduli`.
pub(crate) struct Subgroup {
    moduli: Vec<Int>,
    exponent: Int,
    /// A triangular basis of the subgroup's preimage in Z^k. Row j ends at place j, in a divisor of
    /// `moduli[j]`; `None` stands for that modulus times the unit vector.
    rows: Vec<Option<Element>>,
    generators: usize,
}

impl Subgroup {
    pub fn trivial(moduli: Vec<Int>) -> Self {
        let exponent = moduli.iter().fold(Int::ONE, |exponent, order| {
            if order.is_multiple_of(&exponent) { order.clone() } else { lcm(&exponent, order) }
        });
        Self { exponent, rows: moduli.iter().map(|_| None).collect(), moduli, generators: 0 }
    }

    pub fn is_whole(&self) -> bool {
        (0..self.rows.len()).rev().all(|j| self.row(j).is_some_and(|row| row.get(j).is_unit()))
    }

    /// Row j of the triangular basis, unless it is the modulus times the unit vector.
    pub fn row(&self, j: usize) -> Option<&Vector> {
        self.rows[j].as_ref().map(|row| &row.values)
    }

    fn reduce_coefficients(&self, coefficients: &mut Vector) {
        coefficients.reduce(std::iter::repeat(&self.exponent));
    }

    /// `a * first + b * second`, reduced.
    fn combination(&self, a: &Int, first: &Element, b: &Int, second: Option<&Element>) -> Element {
        let mut sum =
            Element { values: Vector::zeros(self.moduli.len()), coefficients: Vector::zeros(self.generators) };
        sum.add_mul(a, first);
        second.inspect(|second| sum.add_mul(b, second));
        sum.values.reduce(self.moduli.iter());
        self.reduce_coefficients(&mut sum.coefficients);
        sum
    }

    /// Clears the places below `end` from the top, and stops at one that the basis cannot clear.
    fn sift(&self, element: &mut Element, end: usize, control: &Control) -> Result<Option<(usize, Int)>> {
        for j in (0..end).rev() {
            if j % 16 == 0 || self.moduli[j].word().is_none() {
                control.checkpoint()?;
            }
            let value = element.values.get(j).rem_nearest(&self.moduli[j]);
            match &self.rows[j] {
                _ if value.is_zero() => {}
                Some(row) if value.is_multiple_of(&row.values.get(j)) => {
                    element.add_mul(&-value.div_trunc(&row.values.get(j)), row);
                }
                _ => return Ok(Some((j, value))),
            }
        }
        Ok(None)
    }

    /// Coefficients that write an element in the generators, if it is in the subgroup.
    pub fn express(&self, values: &[Int], control: &Control) -> Result<Option<Vec<Int>>> {
        let mut element = Element { values: Vector::new(values), coefficients: Vector::zeros(self.generators) };
        if self.sift(&mut element, self.moduli.len(), control)?.is_some() {
            return Ok(None);
        }
        self.reduce_coefficients(&mut element.coefficients);
        Ok(Some(element.coefficients.into_ints().into_iter().map(|x| -x).collect()))
    }

    /// Makes an element the next generator, unless it is in the subgroup already. Returns its relation
    /// with the earlier ones, which ends in its order modulo them. These relations are a basis of all.
    pub fn adjoin(&mut self, values: &[Int], control: &Control) -> Result<Option<Vec<Int>>> {
        let mut element = Element { values: Vector::new(values), coefficients: Vector::zeros(self.generators + 1) };
        element.coefficients.add_mul_at(self.generators, &Int::ONE, &Int::ONE);
        let mut stuck = self.sift(&mut element, self.moduli.len(), control)?;
        if stuck.is_none() {
            return Ok(None);
        }
        self.generators += 1;
        let mut order = Int::ONE;
        while let Some((j, value)) = stuck {
            let row = self.rows[j].take();
            let end = row.as_ref().map_or_else(|| self.moduli[j].clone(), |row| row.values.get(j));
            let (gcd, s, t) = value.extended_gcd(&end);
            let index = end.div_trunc(&gcd);
            self.rows[j] = Some(self.combination(&s, &element, &t, row.as_ref()));
            element = self.combination(&index, &element, &-value.div_trunc(&gcd), row.as_ref());
            order = &order * &index;
            stuck = self.sift(&mut element, j, control)?;
        }
        self.reduce_coefficients(&mut element.coefficients);
        let mut relation = element.coefficients.into_ints();
        relation[self.generators - 1] = order;
        Ok(Some(relation))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coefficients_count_modulo_the_exponent_where_the_orders_are_no_chain() {
        let (mut subgroup, control) = (Subgroup::trivial(vec![2.into(), 3.into()]), &Control::unlimited());
        subgroup.adjoin(&[Int::ONE, Int::ONE], control).unwrap();
        let coefficients = subgroup.express(&[Int::ONE, Int::ZERO], control).unwrap().unwrap();
        assert_eq!(coefficients[0].rem_euclid(&6.into()), 3.into());
    }
}
