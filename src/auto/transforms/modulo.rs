//! Transforms over Z/N for a sparse matrix. Its unit pivots are taken as over Z, and the caller has the rest.

use super::Transforms;
use super::partial_diagonal::PartialDiagonal;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Matrix;
use crate::oplog::{Log, Record, Unimodular};

/// Which transforms are wanted.
#[derive(Clone, Copy)]
pub(crate) struct ModularSides {
    pub left: bool,
    pub right: bool,
}

/// P A Q = D modulo N.
pub(crate) struct Diagonalized {
    /// D's nonzero entries: a divisibility chain of proper divisors of N.
    pub diagonal: Vec<Int>,
    pub p: Option<Matrix>,
    pub q: Option<Matrix>,
}

/// For a matrix of least residues. `of_rest` takes the smaller matrix that is left beside the unit pivots.
pub(crate) fn diagonalize_beside_units(
    matrix: &Matrix,
    modulus: &Int,
    sides: ModularSides,
    of_rest: impl FnOnce(&Matrix) -> Result<Diagonalized>,
    control: &Control,
) -> Result<Diagonalized> {
    let record = Record { rows: Log::new(sides.left), cols: Log::new(sides.right) };
    let partial = PartialDiagonal::by_cheap_units(matrix, record, control)?;
    let Diagonalized { diagonal, p, q } = of_rest(&partial.core.matrix)?;
    let transposed = |q: Option<Matrix>| q.map(|q| q.into_transposed(control)).transpose();
    let [left, right] = [p, transposed(q)?].map(|matrix| Unimodular { matrix, inverse: None });
    let Transforms { left, right, diagonal } =
        partial.extend(Transforms { left, right, diagonal }, Some(modulus), control)?;
    let nonnegative =
        |side: Unimodular| side.matrix.map(|x| x.map_values(control, |_, value| value.rem_euclid(modulus))).transpose();
    Ok(Diagonalized { diagonal, p: nonnegative(left)?, q: transposed(nonnegative(right)?)? })
}
