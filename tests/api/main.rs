//! Tests of the public Rust interface and the command, in one binary.

mod auto;
mod cancelling;
mod command;
mod edges;
mod formats;
mod groups;
mod homology;
mod interface;
mod lattice;
mod limits;
mod linear;
mod linear_command;
mod oblong_systems;
mod presentations;
mod sections;
mod strategies;
mod support;
mod transforms;
mod zmod;
