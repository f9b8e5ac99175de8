//! The record of an elimination's operations, and the transforms that follow from it.

mod record;

pub(crate) use record::{Log, Operation, Pivot, Record};
