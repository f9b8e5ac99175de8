//! The triangular basis of the integer vectors on which k characters vanish.
//!
//! 1. The caller splits the common order into coprime parts, each of which gets the cheapest arithmetic that it allows.
//! 2. For each part, the Howell form of the characters has at most one that ends at each column, with a
//!    value 1/h there. The `diagonal` entry of the column is the product of these h.
//! 3. From left to right, each such character gives the entries above the diagonal, modulo its h. The rows
//!    do not depend on one another, so they are taken side by side.
//!
//! Many characters with few nonzero values get a try by `sparse` steps, and all others go to `dense`.

mod dense;
mod diagonal;
mod sparse;
#[cfg(test)]
mod tests;

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix};
use crate::tuning;

/// Where the entries above a diagonal entry d lie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Representatives {
    /// In `0..d`, as in a Hermite form.
    Nonnegative,
    /// As near to zero as they can be.
    Nearest,
}

/// Row i of `values`, over `orders[i]`, is a character.
#[derive(Clone, Copy)]
struct Characters<'a> {
    values: &'a Matrix,
    orders: &'a [Int],
}

impl Characters<'_> {
    /// Those that are not trivial at the primes of a part, the last first. Each comes with the scale that makes it a
    /// row of residues.
    fn in_part(&self, modulus: &Int) -> impl Iterator<Item = (&[Entry], Int)> {
        let orders = self.orders.iter().map(|order| order.gcd(modulus)).enumerate().rev();
        let scaled = |(row, order): (usize, Int)| (self.values.row(row), modulus.div_trunc(&order));
        orders.filter(|(_, order)| !order.is_unit()).map(scaled)
    }
}

/// Row i of `values`, over `orders[i]`, is a character. The `moduli` are coprime and above 1, and every order divides
/// their product. The basis is upper triangular.
pub(crate) fn annihilator(
    values: &Matrix,
    orders: &[Int],
    mut moduli: Vec<Int>,
    representatives: Representatives,
    control: &Control,
) -> Result<Matrix> {
    moduli.sort_by(|a, b| b.cmp(a));
    let characters = Characters { values, orders };
    if let Some(budget) = tuning::sparse_annihilator_budget(values.rows(), values.cols(), values.nonzeros().len())
        && let Some(basis) = sparse::basis(characters, &moduli, representatives, budget, control)?
    {
        return Ok(basis);
    }
    dense::basis(characters, moduli, representatives, control)
}

/// The same vectors modulo N, as the nonzero rows of their Howell form. Every order divides N.
pub(crate) fn howell_annihilator(values: &Matrix, orders: &[Int], modulus: &Int, control: &Control) -> Result<Matrix> {
    control.phase("howell", 0);
    let moduli = Vec::from_iter((!modulus.is_unit()).then(|| modulus.clone()));
    without_modulus_rows(annihilator(values, orders, moduli, Representatives::Nonnegative, control)?, modulus, control)
}

/// The nonzero rows of a Howell form, from the Hermite form of its lattice.
pub(crate) fn without_modulus_rows(form: Matrix, modulus: &Int, control: &Control) -> Result<Matrix> {
    let cols = form.cols();
    let mut entries = form.into_nonzeros();
    // A row with N on the diagonal has no other entry.
    entries.retain(|entry| entry.value != *modulus);
    let mut count = 0;
    for row in entries.chunk_by_mut(|a, b| a.row == b.row) {
        control.tick(count as usize)?;
        row.iter_mut().for_each(|entry| entry.row = count);
        count += 1;
    }
    Ok(Matrix::from_sorted(count as usize, cols, entries))
}
