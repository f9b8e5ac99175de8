//! What this folder asks of `auto`. These answers have no way to say that they are guesses, so they are always proved.

use crate::auto::{self, AutoOptions};
use crate::control::Control;
use crate::dense::{Decomposition, Question};
use crate::error::Result;
use crate::int::{Int, lcm};
use crate::matrix::{Matrix, product};
use crate::smith::{Smith, Wanted};

/// The group that a matrix presents, with the generators' images.
pub(super) struct Presented {
    pub rank: usize,
    /// Those of the finite factors, ascending by divisibility.
    pub orders: Vec<Int>,
    pub images: Matrix,
}

impl Presented {
    /// The images in the free factors. Its columns are a basis of the solutions of A x = 0.
    pub fn free_images(&self, control: &Control) -> Result<Matrix> {
        self.images.block(0..self.images.rows(), self.orders.len()..self.images.cols(), control)
    }

    /// The order of each row of `elements`; 0 if it is infinite.
    pub fn orders_of(&self, elements: &Matrix, control: &Control) -> Result<Vec<Int>> {
        let mut orders = control.filled(elements.rows(), Int::ONE)?;
        for (turn, (row, factor, value)) in product(elements, &self.images, control)?.entries().enumerate() {
            control.tick(turn)?;
            orders[row] = match self.orders.get(factor) {
                Some(modulus) => lcm(&orders[row], &modulus.div_trunc(&modulus.gcd(value))),
                None => Int::ZERO,
            };
        }
        Ok(orders)
    }
}

pub(super) fn proving(seed: u64) -> AutoOptions {
    AutoOptions { seed, ..AutoOptions::default() }
}

pub(super) fn answer(matrix: &Matrix, question: Question, seed: u64, control: &Control) -> Result<Decomposition> {
    auto::decompose(matrix, question, &proving(seed), control)
}

pub(super) fn smith_form(matrix: &Matrix, wanted: Wanted, seed: u64, control: &Control) -> Result<Smith> {
    auto::smith_form(matrix, wanted, &proving(seed), control)
}

pub(super) fn with_images(matrix: &Matrix, seed: u64, control: &Control) -> Result<Presented> {
    let smith = smith_form(matrix, Wanted::IMAGES, seed, control)?;
    let orders = smith.torsion().cloned().collect();
    Ok(Presented { rank: smith.rank(), orders, images: smith.images.expect("the images were wanted") })
}

/// As `Presented::free_images`, without the search for the torsion.
pub(super) fn free_images(matrix: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    answer(matrix, Question::FreeImages, seed, control)?.into_free_images(control)
}

pub(super) fn kernel(matrix: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    auto::kernel(matrix, &proving(seed), control)
}

pub(super) fn solve(matrix: &Matrix, targets: &Matrix, seed: u64, control: &Control) -> Result<Option<Matrix>> {
    auto::solve(matrix, targets, &proving(seed), control)
}
