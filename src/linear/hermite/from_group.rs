//! The Hermite form of a lattice of full rank, from the generators' images in its finite group.
//!
//! The lattice is the `annihilator` of the group's characters. Its exponent is split by gcds, so that many small
//! factors do not share the arithmetic of one long one.

use crate::control::Control;
use crate::error::Result;
use crate::int::{Int, at_primes_of};
use crate::linear::group::Presented;
use crate::matrix::Matrix;
use crate::modular::{Representatives, annihilator, without_small_primes};
use crate::tuning;

/// Coprime numbers above 1 whose product is the last of a divisibility chain. Within one, either
/// all primes divide equally many of the orders, or the arithmetic is in short words.
fn coprime_parts(orders: &[Int], control: &Control) -> Result<Vec<Int>> {
    let mut rest = orders.last().cloned().unwrap_or(Int::ONE);
    let mut parts: Vec<Int> = Vec::new();
    for equal in orders.chunk_by(|a, b| a == b) {
        control.checkpoint()?;
        let part = at_primes_of(&rest, &equal[0]);
        rest = rest.div_trunc(&part);
        match parts.last_mut() {
            _ if part.is_unit() => {}
            Some(last) if last.bits() + part.bits() <= tuning::MERGED_PART_BITS => *last = &*last * &part,
            _ => parts.push(part),
        }
    }
    // Without its small primes, a long part nearly always has a unit in the last column, and needs one pivot.
    if let Some(last) = parts.last_mut().filter(|last| last.word().is_none()) {
        let rough = without_small_primes(last);
        if rough != *last && rough.bits() > tuning::ROUGH_PART_RATIO * (last.bits() - rough.bits()) {
            *last = last.div_exact(&rough);
            parts.push(rough);
        }
    }
    Ok(parts)
}

pub(super) fn hermite_form(group: Presented, control: &Control) -> Result<Matrix> {
    control.phase("hermite", 0);
    let values = group.images.into_transposed(control)?;
    annihilator(&values, &group.orders, coprime_parts(&group.orders, control)?, Representatives::Nonnegative, control)
}
