//! The steps that precede any route: splitting a matrix into connected blocks, and dividing each by the
//! gcd of its entries.

use super::Decomposer;
use super::images::BlockGroups;
use crate::dense::{Decomposition, Question};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Component, Matrix, components};

impl Decomposer<'_, '_> {
    /// The group of any matrix.
    pub(super) fn of_matrix(&mut self, matrix: &Matrix) -> Result<Decomposition> {
        if let Some(group) = self.of_tiny(matrix)? {
            return Ok(group);
        }
        self.control.phase("sparse", 0);
        let groups = self.of_blocks(components(matrix, self.control)?, f64::INFINITY)?;
        self.assemble(matrix.cols(), groups, &[])
    }

    /// The group of each block. `log_bound` bounds log2 of all their minors.
    pub(super) fn of_blocks(&mut self, blocks: Vec<Component>, log_bound: f64) -> Result<BlockGroups> {
        let of_block = |Component { matrix, cols, .. }| {
            self.control.checkpoint()?;
            Ok((self.of_connected(&matrix, log_bound)?, cols))
        };
        blocks.into_iter().map(of_block).collect()
    }

    fn of_connected(&mut self, matrix: &Matrix, log_bound: f64) -> Result<Decomposition> {
        if let Some(group) = self.of_tiny(matrix)? {
            return Ok(group);
        }
        self.control.phase("sparse", 0);
        // Dividing by the content scales the invariants, but loses the images in the factors of order 1.
        let content = if self.with_images() { Int::ONE } else { matrix.content(self.control)? };
        if content.is_unit() {
            return self.by_best_route(matrix, log_bound);
        }
        if let Question::RankModulo(prime) = &self.query.question
            && content.is_multiple_of(prime)
        {
            return Ok(Decomposition::default());
        }
        let divided = matrix.divided_by(&content, self.control)?;
        // The division makes no minor larger, so the bound still holds.
        let mut group = self.by_best_route(&divided, log_bound)?;
        group.orders.resize(group.rank, Int::ONE);
        group.orders.iter_mut().for_each(|order| *order = &*order * &content);
        Ok(group)
    }
}
