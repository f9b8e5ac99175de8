//! What the sparse phase leaves: a matrix that is written out, or one that can only be applied to vectors.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::Dense;
use crate::modular::{DigitMatrix, Modulus};
use crate::solve::MinorProgram;

/// Column vectors given by their digits in base `prime`, lowest first. Vector k is `pivot_digits`'
/// column k at the places `pivots`, `own_digits` at the place `own[k]`, and zero elsewhere.
pub(crate) struct KernelVectors<'a> {
    pub prime: Modulus,
    pub pivots: &'a [usize],
    pub pivot_digits: &'a [Dense<i32>],
    pub own: &'a [usize],
    pub own_digits: &'a [i32],
}

/// A matrix that is cheaper to apply than to write down.
pub(crate) trait Operator: Sync {
    fn shape(&self) -> (usize, usize);
    fn rows(&self, rows: &[usize], control: &Control) -> Result<DigitMatrix>;
    /// Whether it takes all the vectors to exactly zero.
    fn annihilates(&self, vectors: &KernelVectors, control: &Control) -> Result<bool>;
}

/// A matrix that has a straight-line program.
pub(crate) trait Minors: Sync {
    /// The program of the square submatrix on these rows and columns, in the order given.
    fn minor(&self, rows: &[usize], cols: &[usize], control: &Control) -> Result<MinorProgram>;
}

pub(crate) enum Core<'a> {
    Explicit(&'a DigitMatrix),
    /// Written out, but quicker to apply as a map.
    Mapped {
        entries: &'a DigitMatrix,
        map: &'a dyn Minors,
    },
    /// An operator, and those of its columns that are believed to span the others.
    Implicit {
        operator: &'a dyn Operator,
        columns: &'a [usize],
        entries: &'a DigitMatrix,
    },
}

impl Core<'_> {
    pub fn shape(&self) -> (usize, usize) {
        match self {
            Self::Explicit(matrix) | Self::Mapped { entries: matrix, .. } => (matrix.rows(), matrix.cols()),
            Self::Implicit { operator, .. } => operator.shape(),
        }
    }

    pub(super) fn block(&self, rows: &[usize], cols: &[usize], control: &Control) -> Result<DigitMatrix> {
        match self {
            Self::Explicit(matrix) | Self::Mapped { entries: matrix, .. } => matrix.select(rows, cols, control),
            Self::Implicit { operator, .. } => {
                operator.rows(rows, control)?.select(&Vec::from_iter(0..rows.len()), cols, control)
            }
        }
    }
}
