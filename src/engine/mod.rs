//! The choice of route for each request, and the results handed to users.

mod auto;
mod elements;
mod hermite;
mod hybrid;
mod local;
mod read;
mod recorded;
mod reduced_basis;
mod relations;
mod route;
mod smith;
mod solver;
mod strategy;
mod systems;
mod transforms;
mod verify;
mod wanted;

pub use hermite::Hermite;
pub use reduced_basis::ReducedBasis;
pub use relations::relation_matrix;
pub use smith::Smith;
pub use solver::{Solver, smith_form};
pub use wanted::Wanted;
