//! The isomorphism with a generator of each factor, or with short images.
//!
//! The generators are found before the cyclic factors are made a divisibility chain, since that mixes the blocks of a
//! direct sum.

use super::AutoOptions;
use super::invariants::{CyclicSum, PrimaryChain, cyclic_sum};
use super::transforms::{factor_generators, reduced_basis};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Matrix, product};
use crate::smith::{Smith, Wanted, least_nonnegative};

/// It is always proved: guessed images need not be an isomorphism.
pub(super) fn smith_form(matrix: &Matrix, wanted: Wanted, options: &AutoOptions, control: &Control) -> Result<Smith> {
    let CyclicSum { rank, mut orders, mut images } = cyclic_sum(matrix, &options.proving(), control)?;
    if options.small && orders.len() < images.cols() {
        images = with_reduced_free_part(&images, orders.len(), control)?;
    }
    let with_generators = wanted.intersects(Wanted::GENERATORS);
    let mut generators = with_generators.then(|| factor_generators(&images, &orders, options, control)).transpose()?;
    let free_rank = images.cols() - orders.len();
    let mut images = wanted.intersects(Wanted::IMAGES).then_some(images);
    if !orders.is_sorted_by(|a, b| b.is_multiple_of(a)) {
        orders.resize(orders.len() + free_rank, Int::ZERO);
        let chain = PrimaryChain::new(&orders, control)?;
        if let Some(images) = &mut images {
            *images = least_nonnegative(product(images, &chain.images(control)?, control)?, &chain.invariants);
        }
        if let Some(generators) = &mut generators {
            *generators = product(&chain.generators(control)?, generators, control)?;
        }
        orders = chain.invariants;
    }
    let ones = std::iter::repeat_n(Int::ONE, rank - orders.len());
    let mut smith = Smith::new(matrix.rows(), matrix.cols(), ones.chain(orders));
    (smith.images, smith.generators) = (images, generators);
    Ok(smith)
}

/// The images after a change of basis that shortens their columns from `first_free` on.
fn with_reduced_free_part(images: &Matrix, first_free: usize, control: &Control) -> Result<Matrix> {
    let generators = 0..images.rows();
    let free = images.block(generators.clone(), first_free..images.cols(), control)?;
    let free = reduced_basis(free.into_transposed(control)?, control)?.into_transposed(control)?;
    images.block(generators, 0..first_free, control)?.beside(free, control)
}
