//! Integers that widen from words to GMP, and sparse and dense matrices of them.

mod blocks;
mod dense;
mod int;
mod sparse;
mod vector;

pub(crate) use dense::Dense;
pub use int::Int;
pub use sparse::Matrix;
pub(crate) use sparse::{Entry, MAX_DIMENSION, Occupied};
pub(crate) use vector::Vector;

/// The nonzero entries of a row or column, each with its index.
pub(crate) type Line = Vec<(u32, Int)>;
