//! The record of an elimination's operations, and the transforms that follow from it.

mod determinant;
mod line;
mod product;
mod record;
mod replay;
mod side;

pub(crate) use determinant::has_unit_determinant;
pub(crate) use product::product;
pub(crate) use record::{Log, Operation, Pivot, Record};
pub(crate) use replay::Factor;
pub(crate) use side::Side;
