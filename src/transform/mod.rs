//! The record of an elimination's operations, and the transforms that follow from it.

mod line;
mod record;
mod replay;
mod side;

pub(crate) use record::{Log, Operation, Pivot, Record};
pub(crate) use replay::Factor;
pub(crate) use side::Side;
