//! The choice of route for each request, and the results handed to users.

mod recorded;
mod relations;
mod route;
mod smith;
mod solver;
mod strategy;
mod wanted;

pub use relations::relation_matrix;
pub use smith::Smith;
pub use solver::{Solver, smith_form};
pub use wanted::Wanted;
