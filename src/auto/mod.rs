//! The default method. `invariants` finds the group and its generators' images; `transforms` builds
//! P, Q, kernels and solutions on those.

mod contraction;
mod invariants;
mod options;
mod transforms;

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Matrix;
use crate::smith::{Smith, Wanted, with_advice};
pub(crate) use invariants::decompose;
use invariants::invariants_and_images;
pub(crate) use options::AutoOptions;
pub(crate) use transforms::{
    Diagonalized, ModularSides, diagonalize_beside_units, factor_generators, kernel, solve, solve_beside_units,
    solve_one,
};
use transforms::{reduced_basis, with_transforms};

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
    let with_generators = wanted.intersects(Wanted::GENERATORS);
    let with_small_images = options.small && wanted.intersects(Wanted::IMAGES);
    if !(with_generators || with_small_images) {
        return invariants_and_images(matrix, wanted, options, control);
    }
    // What follows takes the images to be an isomorphism, which guessed ones need not be.
    let mut smith = invariants_and_images(matrix, Wanted::IMAGES, &options.proving(), control)?;
    let mut images = smith.images.take().expect("the images were wanted");
    let orders: Vec<Int> = smith.torsion().cloned().collect();
    if options.small && smith.free_rank() > 0 {
        images = with_reduced_free_part(&images, orders.len(), control)?;
    }
    if with_generators {
        smith.generators = Some(factor_generators(&images, &orders, options, control)?);
    }
    smith.images = wanted.intersects(Wanted::IMAGES).then_some(images);
    Ok(smith)
}

/// The images after a change of basis that shortens their columns from `first_free` on.
fn with_reduced_free_part(images: &Matrix, first_free: usize, control: &Control) -> Result<Matrix> {
    let generators = 0..images.rows();
    let free = images.block(generators.clone(), first_free..images.cols(), control)?;
    let free = reduced_basis(free.into_transposed(control)?, control)?.into_transposed(control)?;
    images.block(generators, 0..first_free, control)?.beside(free, control)
}
