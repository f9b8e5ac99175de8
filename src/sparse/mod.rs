//! The sparse phase: exact steps over Z that shrink a sparse matrix to its core.

mod components;
mod markowitz;
mod pattern;
mod peel;
mod probe;
mod program;
mod queue;
mod schur;
mod substitute;
mod sweep;
#[cfg(test)]
mod tests;

pub(crate) use components::{Component, components};
pub(crate) use markowitz::Markowitz;
pub(crate) use pattern::Pattern;
pub(crate) use peel::Peeling;
pub(crate) use program::Program;
pub(crate) use schur::Schur;
pub(crate) use substitute::{Definition, substitute};
