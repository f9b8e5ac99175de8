//! Tests of the public Rust interface and the command, in one binary.

mod groups;
mod strategies;
mod support;
