//! Exact products modulo 2^64, for a matrix that is quicker to apply than to read.
//!
//! Lifting's residual is never longer than a row's 1-norm, so its residue modulo 2^64 is the residual itself, however
//! large the numbers on the way to it. The exact division by p is a product with p's inverse modulo 2^64.

use std::ops::Range;

use super::lifting::System;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Dense, PackedLines};
use crate::modular::{BASE, DigitMatrix};
use crate::simd::{Isa, vectorized};
use crate::tuning;

/// Vectors that a `MinorProgram` takes at once.
pub(super) const WRAPPING_LANES: usize = 8;
/// The 1-norms of the rows and of the right-hand sides must be below 2 to this power.
pub(super) const MOST_ROW_BITS: u64 = 60;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct WrappingNode([i64; WRAPPING_LANES]);

/// A system's B as a straight-line program. The first `size` nodes are B's columns, and the last its rows. Line k gives
/// node `size + k` as a combination of earlier nodes that are not rows.
pub(crate) struct MinorProgram {
    pub size: usize,
    pub lines: PackedLines,
}

vectorized! {
    fn wrapping_pass(program: &MinorProgram, lines: Range<usize>, nodes: &mut [WrappingNode]) {
        for k in lines {
            let mut sums = WrappingNode::default();
            for &(node, factor) in program.lines.line_in_pass(k, nodes) {
                let pairs = sums.0.iter_mut().zip(&nodes[node as usize].0);
                pairs.for_each(|(sum, x)| *sum = sum.wrapping_add(x.wrapping_mul(factor.into())));
            }
            nodes[program.size + k] = sums;
        }
    }
}

impl MinorProgram {
    /// The products in one application.
    pub fn terms(&self) -> usize {
        self.lines.terms.len()
    }

    fn zero_nodes(&self, control: &Control) -> Result<Vec<WrappingNode>> {
        control.filled(self.size + self.lines.len(), WrappingNode::default())
    }

    /// Computes all other nodes from the columns', and returns the rows'.
    fn apply<'n>(&self, nodes: &'n mut [WrappingNode], control: &Control) -> Result<&'n [WrappingNode]> {
        for lines in self.lines.pieces() {
            control.checkpoint()?;
            wrapping_pass(Isa::best(), self, lines, nodes);
        }
        Ok(&nodes[self.lines.len()..])
    }

    /// The square matrix with a row for each line, which defines its node or is a row of B. The definitions are a
    /// triangular block of units whose Schur complement is B, so the determinants agree up to sign.
    pub fn equations(&self, control: &Control) -> Result<PackedLines> {
        let mut equations = PackedLines::with_capacity(self.terms() + self.lines.len(), control)?;
        for (node, line) in (self.size..).zip(self.lines.iter()) {
            control.tick(node)?;
            equations.push(line.iter().copied().chain((node < self.lines.len()).then_some((node as u32, -1))));
        }
        Ok(equations)
    }

    /// Overwrites `gram` with the first rows of B D B^t modulo 2^64, for the diagonal D. `matrix` starts with B.
    pub fn gram(&self, matrix: &DigitMatrix, diagonal: &[i64], gram: &mut Dense<f64>, control: &Control) -> Result<()> {
        let size = self.size;
        let height = WRAPPING_LANES * tuning::GRAM_TASK_PASSES;
        let tasks = gram.data_mut().chunks_mut(height * size).zip((0..).step_by(height));
        control.for_each(size * self.terms(), tasks, |(block, first)| {
            let mut nodes = self.zero_nodes(control)?;
            for (targets, first) in block.chunks_mut(WRAPPING_LANES * size).zip((first..).step_by(WRAPPING_LANES)) {
                nodes[..size].fill(WrappingNode::default());
                for (lane, i) in (first..first + targets.len() / size).enumerate() {
                    for slice in matrix.slices(i).rev() {
                        for ((node, &digit), &weight) in nodes.iter_mut().zip(slice).zip(diagonal) {
                            let x = &mut node.0[lane];
                            *x = x.wrapping_mul(BASE).wrapping_add(weight.wrapping_mul(digit.into()));
                        }
                    }
                }
                let products = self.apply(&mut nodes, control)?;
                for (lane, target) in targets.chunks_mut(size).enumerate() {
                    target.iter_mut().zip(products).for_each(|(x, product)| *x = product.0[lane] as f64);
                }
            }
            Ok(())
        })
    }
}

pub(super) struct WrappingLifting<'a> {
    system: &'a System,
    program: &'a MinorProgram,
    residual: Dense<i64>,
    nodes: Vec<WrappingNode>,
    /// The prime's inverse modulo 2^64.
    inverse: i64,
}

impl<'a> WrappingLifting<'a> {
    /// For at most `WRAPPING_LANES` right-hand sides.
    pub fn new(system: &'a System, program: &'a MinorProgram, sides: Dense<i64>, control: &Control) -> Result<Self> {
        let prime = i64::from(system.prime.get());
        // An odd number is its own inverse to 3 bits, and each of Newton's steps doubles that.
        let inverse = (0..5).fold(prime, |x, _| x.wrapping_mul(2i64.wrapping_sub(prime.wrapping_mul(x))));
        Ok(Self { system, program, residual: sides, nodes: program.zero_nodes(control)?, inverse })
    }

    pub fn next_digit(&mut self, control: &Control) -> Result<Dense<i32>> {
        let width = self.residual.cols();
        let residues = self.residual.data().iter().map(|&x| self.system.prime.divide_word(x).1 as i32);
        let mut digit = Dense::from_vec(self.program.size, width, residues.collect());
        self.system.factors.solve(digit.data_mut(), width, control)?;
        for (node, digits) in self.nodes.iter_mut().zip(digit.data().chunks(width)) {
            node.0.iter_mut().zip(digits).for_each(|(x, &digit)| *x = digit.into());
        }
        let products = self.program.apply(&mut self.nodes, control)?;
        for (residual, products) in self.residual.data_mut().chunks_mut(width).zip(products) {
            for (x, &product) in residual.iter_mut().zip(&products.0) {
                *x = x.wrapping_sub(product).wrapping_mul(self.inverse);
                assert!(x.unsigned_abs() >> MOST_ROW_BITS == 0, "the digit solves the system");
            }
        }
        Ok(digit)
    }
}
