//! Diagonalisation by unimodular operations over Z.

mod chain;
mod dense;
mod eliminate;
mod growth;
mod hermite;
mod reduce;
mod rule;
mod sparse;
#[cfg(test)]
mod tests;
mod tietze;
mod tiny;
mod working;

pub(crate) use chain::make_chain;
pub(crate) use eliminate::{Options, Remainder, diagonalize, eliminate_units};
pub(crate) use hermite::{HermiteMethod, diagonalize_by_hermite, hermite_form};
pub(crate) use reduce::{Reduction, Trigger, Vectors, reduce};
pub(crate) use rule::{Combination, Norm, PivotRule};

// Lines in this module are kept by ascending index.
use crate::matrix::{Line, Matrix};
use crate::transform::Pivot;

/// A matrix part of the way to a diagonal form: its pivots so far, and the rest in the same shape.
pub(crate) struct Reduced {
    pub pivots: Vec<Pivot>,
    pub rest: Matrix,
}
