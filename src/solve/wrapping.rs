//! Exact products modulo 2^64, for a matrix that is quicker to apply than to read.
//!
//! Lifting's residual is never longer than a row's 1-norm, so its residue modulo 2^64 is the residual itself, however
//! large the numbers on the way to it. The exact division by p is a product with p's inverse modulo 2^64.

use super::lifting::System;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Dense;
use crate::modular::{BASE, DigitMatrix};
use crate::tuning;

/// Vectors that a `WrappingMap` takes at once.
pub(crate) const WRAPPING_LANES: usize = 8;
/// The 1-norms of the rows and of the right-hand sides must be below 2 to this power.
pub(super) const MOST_ROW_BITS: u64 = 60;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct WrappingNode(pub [i64; WRAPPING_LANES]);

/// A matrix that can be applied modulo 2^64.
pub(crate) trait WrappingMap: Sync {
    /// The products in one application.
    fn terms(&self) -> usize;
    /// The working nodes: the first are the columns, and the last the rows.
    fn nodes(&self) -> usize;
    fn rows(&self) -> usize;
    /// Computes all other nodes from the columns'.
    fn apply(&self, nodes: &mut [WrappingNode], control: &Control) -> Result<()>;
}

/// A system's B as a submatrix of a map.
#[derive(Clone, Copy)]
pub(crate) struct Shortcut<'a> {
    pub map: &'a dyn WrappingMap,
    pub rows: &'a [usize],
    pub cols: &'a [usize],
}

impl Shortcut<'_> {
    /// Overwrites `gram` with the first rows of B D B^t modulo 2^64, for the diagonal D. `matrix` starts with B.
    pub fn gram(&self, matrix: &DigitMatrix, diagonal: &[i64], gram: &mut Dense<f64>, control: &Control) -> Result<()> {
        let Self { map, rows, cols } = *self;
        let size = cols.len();
        let height = WRAPPING_LANES * tuning::GRAM_TASK_PASSES;
        let tasks = gram.data_mut().chunks_mut(height * size).zip((0..).step_by(height));
        control.for_each(size * map.terms(), tasks, |(block, first)| {
            let mut nodes = control.filled(map.nodes(), WrappingNode::default())?;
            for (targets, first) in block.chunks_mut(WRAPPING_LANES * size).zip((first..).step_by(WRAPPING_LANES)) {
                cols.iter().for_each(|&col| nodes[col] = WrappingNode::default());
                for (lane, i) in (first..first + targets.len() / size).enumerate() {
                    for slice in matrix.slices(i).rev() {
                        for ((&col, &digit), &weight) in cols.iter().zip(slice).zip(diagonal) {
                            let x = &mut nodes[col].0[lane];
                            *x = x.wrapping_mul(BASE).wrapping_add(weight.wrapping_mul(digit.into()));
                        }
                    }
                }
                map.apply(&mut nodes, control)?;
                let products = &nodes[map.nodes() - map.rows()..];
                for (lane, target) in targets.chunks_mut(size).enumerate() {
                    target.iter_mut().zip(rows).for_each(|(x, &row)| *x = products[row].0[lane] as f64);
                }
            }
            Ok(())
        })
    }
}

pub(super) struct WrappingLifting<'a> {
    system: &'a System,
    shortcut: Shortcut<'a>,
    residual: Dense<i64>,
    nodes: Vec<WrappingNode>,
    /// The prime's inverse modulo 2^64.
    inverse: i64,
}

impl<'a> WrappingLifting<'a> {
    /// For at most `WRAPPING_LANES` right-hand sides.
    pub fn new(system: &'a System, shortcut: Shortcut<'a>, sides: Dense<i64>, control: &Control) -> Result<Self> {
        let prime = i64::from(system.prime.get());
        // An odd number is its own inverse to 3 bits, and each of Newton's steps doubles that.
        let inverse = (0..5).fold(prime, |x, _| x.wrapping_mul(2i64.wrapping_sub(prime.wrapping_mul(x))));
        let nodes = control.filled(shortcut.map.nodes(), WrappingNode::default())?;
        Ok(Self { system, shortcut, residual: sides, nodes, inverse })
    }

    pub fn next_digit(&mut self, control: &Control) -> Result<Dense<i32>> {
        let Shortcut { map, rows, cols } = self.shortcut;
        let width = self.residual.cols();
        let residues = self.residual.data().iter().map(|&x| self.system.prime.divide_word(x).1 as i32);
        let mut digit = Dense::from_vec(cols.len(), width, residues.collect());
        self.system.factors.solve(digit.data_mut(), width, control)?;
        for (&col, digits) in cols.iter().zip(digit.data().chunks(width)) {
            self.nodes[col].0.iter_mut().zip(digits).for_each(|(x, &digit)| *x = digit.into());
        }
        map.apply(&mut self.nodes, control)?;
        let products = &self.nodes[map.nodes() - map.rows()..];
        for (residual, &row) in self.residual.data_mut().chunks_mut(width).zip(rows) {
            for (x, &product) in residual.iter_mut().zip(&products[row].0) {
                *x = x.wrapping_sub(product).wrapping_mul(self.inverse);
                assert!(x.unsigned_abs() >> MOST_ROW_BITS == 0, "the digit solves the system");
            }
        }
        Ok(digit)
    }
}
