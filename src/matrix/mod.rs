//! Sparse and dense integer matrices, and exact operations on them that need no elimination.

mod accumulator;
mod adaptive_line;
mod blocks;
mod components;
mod contents;
mod dense;
mod diagonal_blocks;
mod display;
mod echelon_order;
mod line;
mod ordered_sum;
mod packed;
mod permutation;
mod product;
mod sparse;
mod transpose;
mod vector;

pub(crate) use accumulator::Accumulator;
pub(crate) use adaptive_line::AdaptiveLine;
pub(crate) use components::{Component, Partition, components};
pub(crate) use dense::Dense;
pub(crate) use diagonal_blocks::diagonal_blocks;
pub(crate) use echelon_order::echelon_pivots;
pub(crate) use line::{Line, plus_multiple};
pub(crate) use ordered_sum::OrderedSum;
pub(crate) use packed::PackedLines;
pub(crate) use permutation::{indices, is_odd_permutation, others};
pub(crate) use product::product;
pub use sparse::Matrix;
pub(crate) use sparse::{Entry, MAX_DIMENSION, WithoutZeroLines};
pub(crate) use vector::Vector;
