//! The default method. `invariants` finds the group and its generators' images; `transforms` builds
//! P, Q, kernels and solutions on those, and `isomorphism` a generator of each factor.

mod contraction;
mod invariants;
mod isomorphism;
mod options;
mod transforms;

use crate::control::Control;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::smith::{Smith, Wanted, with_advice};
pub(crate) use invariants::decompose;
use invariants::invariants_and_images;
pub(crate) use options::AutoOptions;
use transforms::with_transforms;
pub(crate) use transforms::{
    Diagonalized, ModularSides, diagonalize_beside_units, factor_generators, kernel, solve, solve_beside_units,
    solve_one,
};

/// The Smith form of `matrix`, by the shortest route to what is `wanted`.
pub(crate) fn smith_form(matrix: &Matrix, wanted: Wanted, options: &AutoOptions, control: &Control) -> Result<Smith> {
    if wanted.intersects(Wanted::P | Wanted::Q | Wanted::P_INVERSE | Wanted::Q_INVERSE) {
        return with_transforms(matrix, wanted, options, control).map_err(with_advice);
    }
    let of_contraction = |smaller: &Matrix| invariants_and_images(smaller, wanted, options, control);
    if wanted.is_empty()
        && let Some(smith) = contraction::by_contraction(matrix, control, of_contraction)?
    {
        return Ok(smith);
    }
    if wanted.intersects(Wanted::GENERATORS) || options.small && wanted.intersects(Wanted::IMAGES) {
        return isomorphism::smith_form(matrix, wanted, options, control);
    }
    invariants_and_images(matrix, wanted, options, control)
}
