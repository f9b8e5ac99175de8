//! The sparse phase: exact steps over Z that shrink a sparse matrix to its core.

mod fronts;
mod lanes;
mod lu;
mod markowitz;
mod peel;
mod primary;
mod queue;
mod repeats;
mod scaled;
mod schur;
mod small_sparse;
mod substitute;
mod symmetric;
#[cfg(test)]
mod tests;
mod working;

pub(crate) use fronts::{fronts, in_order_of_fronts, is_scattered};
pub(crate) use lu::{SparseLu, SparseSystem};
pub(crate) use markowitz::Markowitz;
pub(crate) use peel::{Peeling, Pivots};
pub(crate) use primary::{Known, PrimaryParts, rank_modulo};
pub(crate) use repeats::{has_many_repeats, without_repeats};
pub(crate) use scaled::{ScaledCore, saturate_free_images};
pub(crate) use schur::{SchurOperator, SchurProgram};
pub(crate) use small_sparse::SmallSparse;
pub(crate) use substitute::{Definition, substitute};
pub(crate) use symmetric::{Factors, Ordered, Symmetric};
