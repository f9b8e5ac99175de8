//! The record of an elimination's operations, and the transforms that follow from it.

mod blocks;
mod chain;
mod determinant;
mod direct;
mod line;
mod product;
mod record;
mod replay;
mod section;
mod side;
mod split;
mod subgroup;
mod unimodular;

pub(crate) use determinant::has_unit_determinant;
pub(crate) use direct::{Group, Parts, Settings, Transforms};
pub(crate) use product::product;
pub(crate) use record::{Log, Operation, Pivot, Record};
pub(crate) use replay::Factor;
pub(crate) use section::generators;
pub(crate) use side::Side;
pub(crate) use split::{Split, kernel, solve};
pub(crate) use unimodular::Unimodular;
