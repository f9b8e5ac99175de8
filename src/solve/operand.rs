//! Exact products of a matrix of digits and a few columns of residues, on which lifting spends its time.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::Dense;
use crate::modular::{Gemm, Modulus, View, ViewMut, rows};
use crate::simd::{Isa, dot_products, vectorized};
use crate::tuning;

/// A matrix of residues, laid out to be multiplied from the left.
pub(super) enum Operand {
    Columns(Dense<i32>),
    Block(Dense<f64>),
}

impl Operand {
    /// From a matrix with `cols` columns, row by row.
    pub fn new(digits: &[i32], cols: usize, control: &Control) -> Result<Self> {
        let rows = digits.len() / cols;
        if cols < tuning::LIFT_BLOCK_WIDTH {
            return Ok(Self::Columns(Dense::build(cols, rows, control, |k, i| digits[i * cols + k])?));
        }
        let mut block = Dense::zeros(rows, cols, control)?;
        rows::widen(Isa::best(), digits, block.data_mut());
        Ok(Self::Block(block))
    }

    /// `target -= left * right` modulo the prime. The target and the right factor are given row by row.
    pub fn subtract_product(
        target: &mut [i32],
        left: &Dense<i32>,
        right: &[i32],
        prime: Modulus,
        control: &Control,
    ) -> Result<()> {
        if left.data().is_empty() {
            return Ok(());
        }
        let width = target.len() / left.rows();
        let right = Self::new(right, width, control)?;
        let height = right.task_rows();
        let tasks = target.chunks_mut(height * width).zip(left.data().chunks(height * left.cols()));
        control.for_each(Self::work(left.data().len(), width), tasks, |(target, rows)| {
            let mut products = right.left_multiply(&rows.chunks(left.cols()).collect::<Vec<_>>(), prime, control)?;
            products.iter_mut().zip(&*target).for_each(|(product, &old)| *product = i64::from(old) - *product);
            residues_of(Isa::best(), &products, prime, target);
            Ok(())
        })
    }

    /// The word operations in a product with a left factor of this many digits.
    pub fn work(digits: usize, width: usize) -> usize {
        digits * (width + 3) / 8
    }

    /// How many rows of the other factor make a task.
    pub fn task_rows(&self) -> usize {
        match self {
            Self::Columns(columns) => (tuning::LIFT_TASK_DIGITS / columns.data().len().max(1))
                .next_multiple_of(4)
                .max(tuning::LEAST_LIFT_TASK_ROWS),
            Self::Block(_) => tuning::LIFT_TASK_ROWS,
        }
    }

    /// The exact product of these rows of digits and the operand, row by row.
    pub fn left_multiply(&self, left: &[&[i32]], prime: Modulus, control: &Control) -> Result<Vec<i64>> {
        let isa = Isa::best();
        let block = match self {
            Self::Columns(columns) => {
                let mut products = vec![0; left.len() * columns.rows()];
                let columns: Vec<&[i32]> = (0..columns.rows()).map(|k| columns.row(k)).collect();
                dot_products(isa, left, &columns, &mut products);
                return Ok(products);
            }
            Self::Block(block) => block,
        };
        let depth = block.rows();
        let width = block.cols();
        let mut numbers = Dense::zeros(left.len(), depth, control)?;
        let largest = (0..left.len()).map(|i| rows::widen(isa, left[i], numbers.row_mut(i))).max().unwrap_or(0);
        let exact_depth = (2f64.powi(53) / (f64::from(largest.max(1)) * f64::from(prime.get()) * 0.501)) as usize;
        let mut partial = Dense::zeros(left.len(), width, control)?;
        let mut products = vec![0; left.len() * width];
        for first in (0..depth).step_by(exact_depth) {
            let last = depth.min(first + exact_depth);
            let right = View::new(&block.data()[first * width..last * width], width, 0..width);
            let left = View::new(numbers.data(), depth, first..last);
            Gemm::add().run(ViewMut::of(&mut partial), left, right, control)?;
            rows::drain_into(isa, partial.data_mut(), &mut products);
        }
        Ok(products)
    }
}

vectorized! {
    pub(super) fn residues_of(words: &[i64], prime: Modulus, residues: &mut [i32]) {
        residues.iter_mut().zip(words).for_each(|(residue, word)| *residue = prime.divide_word(*word).1 as i32);
    }
}
