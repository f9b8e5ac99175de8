//! What is asked about a complex.

use super::generators::Storage;
use super::round::Direction;
use crate::int::Int;

/// The ring in which chains have their coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coefficients {
    /// Z.
    #[default]
    Integers,
    /// Q. The groups have no torsion, and chains are still written with integers.
    Rationals,
    /// Z/N, for any positive N. The groups are finite, so their free rank is 0.
    Modulo(Int),
}

impl Coefficients {
    /// N for Z/N, and otherwise 0.
    pub(super) fn modulus(&self) -> Int {
        match self {
            Self::Modulo(modulus) => modulus.clone(),
            Self::Integers | Self::Rationals => Int::ZERO,
        }
    }
}

/// A question about a complex. The default is its unreduced integral homology in every degree, without generators.
#[derive(Clone, Debug)]
pub struct HomologyOptions {
    pub(super) direction: Direction,
    pub(super) is_reduced: bool,
    pub(super) generators: Option<Storage>,
    pub(super) coefficients: Coefficients,
    pub(super) degrees: Option<Vec<usize>>,
}

impl Default for HomologyOptions {
    fn default() -> Self {
        Self {
            direction: Direction::Down,
            is_reduced: false,
            generators: None,
            coefficients: Coefficients::Integers,
            degrees: None,
        }
    }
}

impl HomologyOptions {
    /// The default question.
    pub fn new() -> Self {
        Self::default()
    }

    /// Cohomology in place of homology. Cycles are then cocycles.
    #[must_use]
    pub fn cohomology(self) -> Self {
        Self { direction: Direction::Up, ..self }
    }

    /// Reduced groups, of the complex with the map that adds up a chain's coefficients in degree 0. That changes
    /// nothing relative to a subcomplex with a cell in degree 0.
    #[must_use]
    pub fn reduced(self) -> Self {
        Self { is_reduced: true, ..self }
    }

    /// A generating cycle for each cyclic factor. The classes of cycles and induced maps need this too.
    #[must_use]
    pub fn generators(self) -> Self {
        Self { generators: Some(Storage::Matrix), ..self }
    }

    /// Like [`generators`](Self::generators), in a third of the memory. There is then no matrix of them, and each is
    /// read with [`HomologyGroup::generator`](crate::HomologyGroup::generator).
    #[must_use]
    pub fn packed_generators(self) -> Self {
        Self { generators: Some(Storage::Packed), ..self }
    }

    /// Other coefficients than Z.
    #[must_use]
    pub fn coefficients(self, coefficients: Coefficients) -> Self {
        Self { coefficients, ..self }
    }

    /// These degrees alone. Any that are past the complex's dimension have the trivial group.
    #[must_use]
    pub fn degrees(self, degrees: impl IntoIterator<Item = usize>) -> Self {
        Self { degrees: Some(degrees.into_iter().collect()), ..self }
    }
}
