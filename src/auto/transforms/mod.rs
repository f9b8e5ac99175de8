//! P, Q and their inverses for `auto`.
//!
//! 1. `partial_diagonal` takes unit pivots while they are cheap, and logs its operations.
//! 2. `direct_sum` splits the core that is left into blocks, and `from_group` finds each block's transforms.
//! 3. The log is replayed onto those, and `to_smith_form` makes the diagonal a divisibility chain.
//! 4. With `small=true`, `shorten` reduces the result.
//!
//! This elimination is apart from that of `invariants`, which keeps only the pivots' definitions and no log.

mod direct_sum;
mod from_group;
mod generators;
mod modulo;
mod partial_diagonal;
mod shorten;
mod systems;
mod to_smith_form;

use super::AutoOptions;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Matrix;
use crate::oplog::{Record, Unimodular};
use crate::smith::{Smith, Wanted, least_nonnegative};
use crate::tuning;
pub(crate) use generators::factor_generators;
pub(crate) use modulo::{Diagonalized, ModularSides, diagonalize_beside_units};
use partial_diagonal::PartialDiagonal;
pub(super) use shorten::reduced_basis;
pub(crate) use systems::{kernel, solve, solve_beside_units, solve_one};

/// Which of a transform and its inverse are wanted.
#[derive(Clone, Copy)]
struct SideRequest {
    pub matrix: bool,
    pub inverse: bool,
}

impl SideRequest {
    pub fn any(self) -> bool {
        self.matrix || self.inverse
    }
}

/// P, the transpose of Q, and D's nonzero diagonal.
struct Transforms {
    pub left: Unimodular,
    pub right: Unimodular,
    pub diagonal: Vec<Int>,
}

/// The Smith form with at least one of P, Q and their inverses. It is always proved.
pub(super) fn with_transforms(
    matrix: &Matrix,
    wanted: Wanted,
    options: &AutoOptions,
    control: &Control,
) -> Result<Smith> {
    Smith::from_transforms(matrix, find_transforms(matrix, wanted, options, control)?, wanted, control)
}

fn find_transforms(matrix: &Matrix, wanted: Wanted, options: &AutoOptions, control: &Control) -> Result<Transforms> {
    // A multiple of a matrix has its transforms, but none of its unit pivots.
    let content = matrix.content(control)?;
    if content > Int::ONE {
        let mut found = find_transforms(&matrix.divided_by(&content, control)?, wanted, options, control)?;
        found.diagonal.iter_mut().for_each(|entry| *entry *= &content);
        return Ok(found);
    }
    // Reduction reads the transform itself, even where only its inverse is wanted.
    let parts = |matrix: Wanted, inverse: Wanted| {
        let inverse = wanted.intersects(inverse);
        SideRequest { matrix: wanted.intersects(matrix) || (options.small && inverse), inverse }
    };
    let left = parts(Wanted::P, Wanted::P_INVERSE);
    let right = parts(Wanted::Q | Wanted::IMAGES, Wanted::Q_INVERSE | Wanted::GENERATORS);
    let finish = |mut found: Transforms| {
        if options.small {
            found.left.shorten(found.diagonal.len(), control)?;
            found.right.shorten(found.diagonal.len(), control)?;
        }
        Ok(found)
    };
    let partial = PartialDiagonal::by_elimination(matrix, wanted.record(), control)?;
    let eliminated = partial.has_pivots();
    let found = finish(partial.transforms(left, right, options, control)?)?;
    drop(partial);
    let bits =
        |found: &Transforms| [&found.left, &found.right].map(|side| side.matrix.as_ref().map_or(0, Matrix::bits));
    if !(options.small && eliminated) || bits(&found).iter().all(|&bits| bits <= tuning::SMALL_ENOUGH_BITS) {
        return Ok(found);
    }
    // Without the sparse phase Q's entries stay below the exponent, but sparsity is lost.
    let whole = PartialDiagonal::new(matrix, Vec::new(), Record::default());
    if whole.core_size() > tuning::SMALL_WHOLE_SIZE {
        return Ok(found);
    }
    let other = finish(whole.transforms_as_one(left, right, options, control)?)?;
    // Q counts more than P, since it also gives the isomorphism.
    let cost = |[p, q]: [u64; 2]| (p.max(q) + q, p);
    Ok(if cost(bits(&other)) < cost(bits(&found)) { other } else { found })
}

impl Smith {
    fn from_transforms(matrix: &Matrix, transforms: Transforms, wanted: Wanted, control: &Control) -> Result<Self> {
        let Transforms { left, right, diagonal } = transforms;
        let cols = matrix.cols();
        let mut smith = Self::new(matrix.rows(), matrix.cols(), diagonal);
        let orders: Vec<Int> = smith.torsion().cloned().collect();
        let factors = smith.rank() - orders.len()..cols;
        if let Some(q) = right.matrix.as_ref().filter(|_| wanted.intersects(Wanted::IMAGES)) {
            smith.images =
                Some(least_nonnegative(q.block(factors.clone(), 0..cols, control)?.into_transposed(control)?, &orders));
        }
        if let Some(inverse) = right.inverse.as_ref().filter(|_| wanted.intersects(Wanted::GENERATORS)) {
            smith.generators = Some(inverse.block(0..cols, factors, control)?.into_transposed(control)?);
        }
        smith.p = left.matrix.filter(|_| wanted.intersects(Wanted::P));
        smith.p_inverse = left.inverse;
        smith.q = right
            .matrix
            .filter(|_| wanted.intersects(Wanted::Q))
            .map(|matrix| matrix.into_transposed(control))
            .transpose()?;
        smith.q_inverse = right
            .inverse
            .filter(|_| wanted.intersects(Wanted::Q_INVERSE))
            .map(|matrix| matrix.into_transposed(control))
            .transpose()?;
        Ok(smith)
    }
}
