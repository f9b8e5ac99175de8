//! The proved group of a core, which is what the sparse phase leaves.
//!
//! Let the core C have n columns. The phases, each with its proof in docs/proofs.md:
//!
//! 1. `rank_profile` finds an r x r minor B that is invertible modulo a prime, so the rank is at least r.
//! 2. `nullspace` finds an exact kernel vector for each of the other n - r columns, so the rank is r.
//!    Where those are many and long, `deficient` proves the rank without them.
//! 3. `torsion` finds det B, and from it the torsion subgroup T. If G is the finite group that C
//!    presents on B's columns alone and k is the kernel's denominator, then T embeds in G and k |T|
//!    divides |G|. So T and G agree at every prime that does not divide k.
//! 4. `saturate` turns the kernel into the maps onto the free part, if the isomorphism is wanted.
//!
//! Random choices change the time alone. The cost is a few eliminations of r^3 word operations, and
//! r^2 for each digit of each solution.

mod characters;
mod core;
mod decompose;
mod decomposition;
mod deficient;
mod determinant;
mod nullspace;
mod rank_profile;
mod saturate;
mod scaling;
#[cfg(test)]
mod tests;
mod torsion;

pub(crate) use self::core::{Core, KernelVectors, Minors, Operator};
pub(crate) use decompose::{Query, Question, decompose, decompose_scaled};
pub(crate) use decomposition::Decomposition;
pub(crate) use deficient::random_weights;
pub(crate) use determinant::Determinant;
pub(crate) use scaling::Scaling;
