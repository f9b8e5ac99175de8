//! Dense work modulo primes, prime powers and composites, and the exact answers that follow from it.

mod bound;
mod characters;
pub(crate) mod classic;
mod composite;
mod core;
mod decompose;
mod determinant;
mod echelon;
mod fraction_free;
pub(crate) mod kernels;
mod lifting;
mod local;
mod nullspace;
mod primes;
mod radix;
mod rational;
mod saturate;
mod sliced;
#[cfg(test)]
mod tests;
mod torsion;

pub(crate) use self::core::{Core, KernelVectors, Operator};
pub(crate) use decompose::{Decomposition, Question, Task, decompose};
pub(crate) use echelon::{Echelon, Goal, Ring};
pub(crate) use lifting::System;
pub(crate) use primes::Primes;
pub(crate) use sliced::{BASE, Sliced};
