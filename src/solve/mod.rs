//! Exact solutions of nonsingular systems: rational ones by `System`, integral ones by `ExactSolver`.

mod approximant;
mod block_lu;
mod compression;
mod exact_solver;
mod fraction_free;
mod lifting;
mod method;
mod multimodular;
mod operand;
mod radix;
mod rational;
#[cfg(test)]
mod tests;
mod wrapping;

pub(crate) use block_lu::BlockLu;
pub(crate) use compression::{Compression, Lifted, SmallCharacter};
pub(crate) use exact_solver::ExactSolver;
pub(crate) use lifting::{Lifting, RightHandSides, System};
pub(crate) use radix::Radix;
pub(crate) use rational::{DigitSource, Fractions, Sizes, from_digits};
pub(crate) use wrapping::MinorProgram;
