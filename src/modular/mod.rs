//! Arithmetic and elimination modulo primes, prime powers and composites.
//!
//! Residues of a small modulus are whole numbers held in `f64`, of about the least magnitude. Every sum
//! formed from them stays below 2^53, so it is exact with or without fused multiply-add.

mod annihilator;
mod binary;
mod composite;
mod congruences;
mod crt;
mod crt_tree;
mod dense_product;
mod digit_matrix;
mod echelon;
mod gemm;
mod howell_basis;
mod howell_panels;
mod modulus;
mod prime_power;
mod primes;
mod residue_rows;
mod residues;
pub(crate) mod rows;
mod stored;
mod subgroup;
#[cfg(test)]
mod tests;

pub(crate) use annihilator::{Representatives, annihilator, howell_annihilator, without_modulus_rows};
pub(crate) use binary::{BinarySpan, Bits};
pub(crate) use composite::{SmithModN, product_work};
pub(crate) use congruences::Congruences;
pub(crate) use crt::CrtStep;
pub(crate) use crt_tree::CrtTree;
pub(crate) use dense_product::fast_product;
pub(crate) use digit_matrix::{BASE, DIGIT_BITS, DigitMatrix};
pub(crate) use echelon::{Echelon, Goal, Ring};
pub(crate) use gemm::{DEPTH, Gemm, View, ViewMut};
pub(crate) use howell_basis::HowellBasis;
pub(crate) use modulus::{MAX_MODULUS, MAX_NARROW_MODULUS, MAX_RESIDUE, Modulus, to_word};
pub(crate) use prime_power::{LocalPivot, SmithModPrimePower};
pub(crate) use primes::{Primes, small_prime_factors, without_small_primes};
pub(crate) use residue_rows::{ResidueRow, Residues};
pub(crate) use residues::{corner_residues, rank_mod_p, residues};
pub(crate) use subgroup::Subgroup;
