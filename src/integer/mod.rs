//! Diagonalisation by unimodular operations over Z.

mod chain;
mod dense;
mod eliminate;
mod growth;
mod rule;
mod sparse;
mod working;

pub(crate) use chain::make_chain;
pub(crate) use eliminate::{Options, Reduction, Remainder, Trigger, diagonalize};
pub(crate) use rule::{Combination, Norm, PivotRule};

use crate::matrix::Int;

/// The nonzero entries of a row or column, by ascending index.
type Line = Vec<(u32, Int)>;
