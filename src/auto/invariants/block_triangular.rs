//! The route for a nonsingular matrix that is block triangular in some order, with blocks that are cheap.
//!
//! 1. The blocks' determinants give the group's order.
//! 2. One solution through sparse factors maps the group onto a cyclic one, which is likely its largest factor.
//! 3. Each prime that divides the order of that map's kernel takes a sparse elimination.
//!
//! See docs/proofs/sparse.md, "Block triangular matrices".

use super::Decomposer;
use crate::dense::{Decomposition, Query, Question, random_weights};
use crate::error::Result;
use crate::int::{Int, lcm, without_primes_of};
use crate::matrix::{Component, Matrix};
use crate::modular::Primes;
use crate::solve::Fractions;
use crate::sparse::{Known, PrimaryParts, SparseSystem};

impl Decomposer<'_, '_> {
    /// The group of a matrix with these diagonal blocks, unless it is singular or has long entries.
    pub(super) fn by_diagonal_blocks(
        &mut self,
        matrix: &Matrix,
        blocks: &[Component],
    ) -> Result<Option<Decomposition>> {
        let (control, rank) = (self.control, matrix.rows());
        let mut orders = Vec::new();
        let needs_torsion = self.query.question.needs_torsion();
        let question = if needs_torsion { Question::Order } else { Question::Rank };
        let mut of_block = Decomposer { query: Query { question, proof: true, rng: self.query.rng.clone() }, control };
        for block in blocks {
            let group = of_block.of_matrix(&block.matrix)?;
            if group.rank < block.rows.len() {
                return Ok(None);
            }
            orders.extend(group.orders);
        }
        if !needs_torsion {
            return Ok(Some(self.trivial(rank)));
        }
        if self.query.question == Question::Order {
            return Ok(Some(Decomposition { rank, orders, ..Decomposition::default() }));
        }
        let Some((cyclic, values)) = self.random_character(matrix)? else { return Ok(None) };
        control.statistics().add("diagonal_blocks", blocks.len());

        let determinant = Int::product_of(orders.clone());
        let cofactor = determinant.div_exact(&cyclic);
        // This has the cofactor's primes, and is far shorter where blocks repeat.
        let mut unsettled = Int::ONE;
        for order in &orders {
            control.checkpoint()?;
            unsettled = lcm(&order.gcd(&cofactor), &unsettled);
        }
        let mut group = self.trivial(rank);
        let order = without_primes_of(&cyclic, &unsettled);
        if !order.is_unit() {
            group.push_factor(order.clone(), values.iter().map(|value| value.rem_euclid(&order)));
        }
        let parts = PrimaryParts { matrix, known: Known::Order(&determinant), with_images: self.with_images() };
        group.add_coprime(parts.at_primes_of(&unsettled, &mut self.query.rng, control)?, control)?;
        Ok(Some(group))
    }

    /// A map from the group of a nonsingular matrix onto a cyclic one: its order, and the generators' values.
    fn random_character(&mut self, matrix: &Matrix) -> Result<Option<(Int, Vec<Int>)>> {
        let (control, size, rng) = (self.control, matrix.rows(), &mut self.query.rng);
        control.phase("rank", 0);
        let system = SparseSystem::new(matrix, Primes::new(rng).draw()?, control)?;
        let Some(system) = system.filter(|system| system.unknowns().len() == size) else { return Ok(None) };
        control.phase("lifting", 0);
        let weights = random_weights(size, rng).into_iter().enumerate().map(|(row, weight)| (row, 0, weight));
        let Fractions { numerators, denominator } = system.solve(Matrix::from_entries(size, 1, weights)?, control)?;
        let mut values = control.filled(size, Int::ZERO)?;
        system.unknowns().iter().zip(numerators.into_vec()).for_each(|(&col, value)| values[col] = value);
        Ok(Some((denominator, values)))
    }
}
