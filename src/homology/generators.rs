//! The generating cycles of one group, in either of the two forms that can be asked for.

use super::chain::{Chain, matrix_of, sort_terms};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Matrix;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Storage {
    Matrix,
    /// A third of a matrix's memory.
    Packed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Generators {
    Matrix(Matrix),
    /// Each cycle's terms are sorted.
    Packed {
        cycles: Vec<Chain>,
        cells: usize,
    },
}

impl Generators {
    pub fn new(mut cycles: Vec<Chain>, cells: usize, storage: Storage, control: &Control) -> Result<Self> {
        Ok(match storage {
            Storage::Matrix => Self::Matrix(matrix_of(cycles, cells, control)?),
            Storage::Packed => {
                sort_terms(&mut cycles, control)?;
                Self::Packed { cycles, cells }
            }
        })
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Matrix(matrix) => matrix.rows(),
            Self::Packed { cycles, .. } => cycles.len(),
        }
    }

    pub fn cells(&self) -> usize {
        match self {
            Self::Matrix(matrix) => matrix.cols(),
            Self::Packed { cells, .. } => *cells,
        }
    }

    /// The terms of one cycle, by ascending cell.
    pub fn terms(&self, number: usize) -> impl Iterator<Item = (u32, Int)> {
        let (row, cycle) = match self {
            Self::Matrix(matrix) => (matrix.row(number), None),
            Self::Packed { cycles, .. } => (&[][..], Some(&cycles[number])),
        };
        row.iter().map(|entry| (entry.col, entry.value.clone())).chain(cycle.into_iter().flat_map(Chain::merged_terms))
    }
}
