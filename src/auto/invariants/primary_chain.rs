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

/// The invariants above 1, ascending, and the matrix whose row k is the image of factor k in them and then in the free
/// factors, which are those of order 0.
pub(super) fn by_primary_parts(orders: &[Int], control: &Control) -> Result<(Vec<Int>, Matrix)> {
    // The powers that make up each invariant, from the last one down.
    let mut layers: Vec<Vec<(Int, u32)>> = Vec::new();
    for mut powers in powers_by_base(orders, control)?.into_values() {
        powers.sort_by(|a, b| b.cmp(a));
        layers.resize(layers.len().max(powers.len()), Vec::new());
        layers.iter_mut().zip(powers).for_each(|(layer, power)| layer.push(power));
    }
    let (mut chain, mut entries) = (Vec::new(), Vec::new());
    for (col, layer) in (0..).zip(layers.into_iter().rev()) {
        let invariant = Int::product_of(layer.iter().map(|(power, _)| power.clone()).collect());
        control.reserve(layer.len().saturating_mul(64 + invariant.bits() as usize / 8))?;
        for (power, row) in layer {
            control.tick(entries.len())?;
            entries.push(Entry { row, col, value: invariant.div_exact(&power) });
        }
        chain.push(invariant);
    }
    let free = (0..).zip(orders).filter(|(_, order)| order.is_zero()).map(|(row, _)| row);
    let cols = chain.len() + free.clone().count();
    entries.extend(free.zip(chain.len() as u32..).map(|(row, col)| Entry { row, col, value: Int::ONE }));
    Ok((chain, Matrix::assemble(orders.len(), cols, entries)))
}
