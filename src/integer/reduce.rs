//! Lattice reduction of the working matrix, and what sets it off.

use crate::control::Control;
use crate::error::Result;
use crate::lattice;
use crate::matrix::{Int, Matrix};
use crate::transform::{Log, Record};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reduction {
    None,
    Pairwise,
    Mlll { delta: f64 },
}

/// What sets off a reduction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Trigger {
    /// An entry above this magnitude, which doubles after each use.
    Size(Int),
    /// The lack of a unit entry, at most once for each pivot.
    NoUnits,
}

/// Which lines are the lattice's vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Vectors {
    Rows,
    Cols,
}

/// `matrix` with its rows or columns reduced, each in its place.
pub(crate) fn reduce(
    matrix: &Matrix,
    reduction: Reduction,
    vectors: Vectors,
    record: &mut Record,
    control: &Control,
) -> Result<Matrix> {
    control.phase("reduction", 0);
    control.statistics().add("reductions", 1);
    match vectors {
        Vectors::Rows => reduce_rows(matrix, reduction, &mut record.rows, control),
        Vectors::Cols => Ok(reduce_rows(&matrix.transposed(), reduction, &mut record.cols, control)?.transposed()),
    }
}

fn reduce_rows(matrix: &Matrix, reduction: Reduction, log: &mut Log, control: &Control) -> Result<Matrix> {
    let occupied = matrix.occupied();
    let (mut dense, mut inner) = (occupied.matrix.to_dense(control)?, Log::new(log.is_kept()));
    match reduction {
        Reduction::None => {}
        Reduction::Pairwise => drop(lattice::pairwise(&mut dense, &mut inner, control)?),
        Reduction::Mlll { delta } => drop(lattice::mlll(&mut dense, delta, &mut inner, control)?),
    }
    log.append(inner, &occupied.rows);
    control.reserve(2 * size_of_val(dense.data()))?;
    let mut entries = Matrix::from_dense(&dense).into_nonzeros();
    for entry in &mut entries {
        (entry.row, entry.col) = (occupied.rows[entry.row as usize], occupied.cols[entry.col as usize]);
    }
    Ok(Matrix::assemble(matrix.rows(), matrix.cols(), entries))
}
