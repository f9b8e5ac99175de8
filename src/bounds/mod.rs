//! Proved upper bounds on determinants and minors. They decide how many primes a proof needs.

mod cholesky;
mod equilibrate;
mod hadamard;
mod projection;
mod shifted;
mod sparse;
mod triangular;

pub(crate) use cholesky::{log_determinant_bound, log_volume_bound};
pub(crate) use equilibrate::ExactGram;
pub(crate) use hadamard::{hadamard_bits, log_length, log_minor_bound, log_product_of_lengths};
pub(crate) use sparse::log_sparse_determinant_bound;
pub(crate) use triangular::log_cholesky_determinant;
