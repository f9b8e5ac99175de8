//! The invariant factors of a sum of cyclic groups of many different orders, with the isomorphism.
//!
//! Each order is written as a product of powers of pairwise coprime *bases*. The highest power of each base goes to
//! the last invariant, the next to the one before, and so on. The bases are the small primes, and what gcds make of the
//! cofactors, so nothing large is factored. The time follows the size of the answer, but for one gcd for each pair of
//! long cofactors.

use std::collections::{BTreeMap, BTreeSet};

use crate::control::Control;
use crate::error::Result;
use crate::int::{Int, at_primes_of, refine_coprime, without_primes_of};
use crate::matrix::{Entry, Matrix};
use crate::modular::{MAX_MODULUS, small_prime_factors};

/// For each base, its power in each order that it divides, with that order's number.
fn powers_by_base(orders: &[Int], control: &Control) -> Result<BTreeMap<Int, Vec<(Int, u32)>>> {
    let mut powers: BTreeMap<Int, Vec<(Int, u32)>> = BTreeMap::new();
    let mut long = Vec::new();
    for (factor, order) in (0..).zip(orders).filter(|(_, order)| !order.is_zero()) {
        control.checkpoint()?;
        let mut rest = order.clone();
        for prime in small_prime_factors(order).into_iter().map(Int::from) {
            rest = without_primes_of(&rest, &prime);
            let power = at_primes_of(order, &prime);
            powers.entry(prime).or_default().push((power, factor));
        }
        // A cofactor this small has no room for two primes.
        if rest > MAX_MODULUS.into() {
            long.push((rest, factor));
        } else if !rest.is_unit() {
            powers.entry(rest.clone()).or_default().push((rest, factor));
        }
    }
    let mut bases: Vec<Int> = powers.keys().cloned().collect();
    for cofactor in BTreeSet::from_iter(long.iter().map(|(cofactor, _)| cofactor)) {
        control.checkpoint()?;
        refine_coprime(&mut bases, cofactor.clone());
    }
    for (cofactor, factor) in &long {
        control.checkpoint()?;
        for base in bases.iter().filter(|base| cofactor.is_multiple_of(base)) {
            powers.entry(base.clone()).or_default().push((at_primes_of(cofactor, base), *factor));
        }
    }
    Ok(powers)
}

/// The invariant factors of the sum of cyclic groups of some orders. The free factors, of order 0, follow them.
pub(in crate::auto) struct PrimaryChain<'a> {
    /// Those above 1, ascending.
    pub invariants: Vec<Int>,
    /// For each, its coprime powers, with the number of the order that each is a part of.
    parts: Vec<Vec<(Int, u32)>>,
    orders: &'a [Int],
}

impl<'a> PrimaryChain<'a> {
    pub fn new(orders: &'a [Int], control: &Control) -> Result<Self> {
        let mut parts: Vec<Vec<(Int, u32)>> = Vec::new();
        for mut powers in powers_by_base(orders, control)?.into_values() {
            powers.sort_by(|a, b| b.cmp(a));
            parts.resize(parts.len().max(powers.len()), Vec::new());
            parts.iter_mut().zip(powers).for_each(|(part, power)| part.push(power));
        }
        parts.reverse();
        let product = |powers: &Vec<(Int, u32)>| {
            control.checkpoint().map(|()| Int::product_of(powers.iter().map(|(power, _)| power.clone()).collect()))
        };
        Ok(Self { invariants: parts.iter().map(product).collect::<Result<_>>()?, parts, orders })
    }

    /// Row k is the image of the given factor k.
    pub fn images(&self, control: &Control) -> Result<Matrix> {
        self.matrix(control, |invariant, power, _| invariant.div_exact(power))
    }

    /// Row k generates the new factor k. Each of its terms has a power as its order, and maps to 1 modulo that.
    pub fn generators(&self, control: &Control) -> Result<Matrix> {
        let coefficient = |invariant: &Int, power: &Int, order: &Int| {
            let cofactor = order.div_exact(power);
            let image = &cofactor * &invariant.rem_euclid(&(power * power)).div_exact(power);
            &cofactor * &image.extended_gcd(power).1.rem_nearest(power)
        };
        self.matrix(control, coefficient)?.into_transposed(control)
    }

    /// It has a row for each given factor, and adds up `value(invariant, power, order)` for the powers.
    fn matrix(&self, control: &Control, value: impl Fn(&Int, &Int, &Int) -> Int) -> Result<Matrix> {
        let mut entries = Vec::new();
        for (col, (invariant, powers)) in (0..).zip(self.invariants.iter().zip(&self.parts)) {
            control.reserve(powers.len().saturating_mul(64 + invariant.bits() as usize / 8))?;
            for &(ref power, row) in powers {
                control.tick(entries.len())?;
                entries.push(Entry { row, col, value: value(invariant, power, &self.orders[row as usize]) });
            }
        }
        let free = (0..).zip(self.orders).filter(|(_, order)| order.is_zero()).map(|(row, _)| row);
        let cols = self.invariants.len() + free.clone().count();
        entries.extend(free.zip(self.invariants.len() as u32..).map(|(row, col)| Entry { row, col, value: Int::ONE }));
        Ok(Matrix::assemble(self.orders.len(), cols, entries))
    }
}
