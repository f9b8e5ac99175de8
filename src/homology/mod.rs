//! Chain complexes, the cell complexes that give them, and their homology.
//!
//! The complex is reduced as a whole, and only what is left is handed to a Smith normal form:
//!
//! 1. `cells` builds the faces of a simplicial or cubical complex, and their boundary maps.
//! 2. `matching` pairs cells of neighbouring degrees by unit pivots, from the pattern alone.
//! 3. `substitution` writes the maps between the unpaired cells. Steps 2 and 3 are a `round`, which `reduction` repeats.
//! 4. `groups` reads the homology off the Smith forms of the maps that are left.
//! 5. On request `basis` finds generators there, `reduction` carries them back and `shorten` tightens them.
//!
//! Chains are row vectors, so a boundary map has a row for each cell and a column for each face. Inside this folder
//! cells are counted by *level*, which is the degree plus one: level 0 holds the empty cell of reduced homology.
//!
//! docs/proofs/homology.md has the proofs.

mod basis;
mod cells;
mod chain;
mod chain_map;
mod classes;
mod complex;
mod exchange;
mod generators;
mod groups;
mod incidence;
mod isomorphism;
mod least_squares;
mod matching;
mod options;
mod reduction;
mod round;
mod shorten;
mod substitution;
mod sweep;

pub use cells::CellList;
pub use chain_map::ChainMap;
pub use complex::ChainComplex;
pub use groups::{Homology, HomologyGroup};
pub use options::{Coefficients, HomologyOptions};
