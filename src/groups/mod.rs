//! Relation matrices of finitely presented groups and their subgroups of finite index.

mod coset_table;
mod rewrite;

pub use coset_table::CosetTable;
pub(crate) use rewrite::relation_matrix;
