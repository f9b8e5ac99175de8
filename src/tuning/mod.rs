//! Thresholds that affect speed, memory and the size of transforms, but never an invariant.
//!
//! They were set by timing the families of `make bench` on two cores with AVX-512. Where exactness limits
//! a value, the file that relies on it has a compile-time assertion.

mod bounds;
mod control;
mod costs;
mod dense;
mod groups;
mod homology;
mod integer;
mod lattice;
mod linear;
mod routes;
mod sparse;
mod systems;
mod transforms;

pub use bounds::*;
pub use control::*;
pub use costs::*;
pub use dense::*;
pub use groups::*;
pub use homology::*;
pub use integer::*;
pub use lattice::*;
pub use linear::*;
pub use routes::*;
pub use sparse::*;
pub use systems::*;
pub use transforms::*;
