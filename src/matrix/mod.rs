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
