//! Proved Smith normal forms of integer matrices, and the abelian groups they present.
//!
//! Rows are relations and columns are generators: an m x n matrix A presents Z^n / rowspace(A).

#[doc(hidden)]
pub mod capi;
mod control;
mod engine;
mod error;
mod formats;
mod groups;
mod integer;
mod lattice;
mod matrix;
mod modular;
mod sparse;
mod transform;
mod tuning;

/// Runs the manual's examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/transforms.md")]
#[doc = include_str!("../docs/lattice.md")]
struct Manual;

pub use control::{Progress, Statistics};
pub use engine::{Hermite, ReducedBasis, Smith, Solver, Wanted, relation_matrix, smith_form};
pub use error::{Error, ErrorKind, Result};
pub use groups::CosetTable;
pub use matrix::{Int, Matrix};
