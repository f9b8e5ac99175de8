//! Lattice reduction of a matrix's rows, which may be dependent.

mod exact;
mod pairwise;

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Dense, Int, Vector};
use crate::transform::Log;
pub(crate) use pairwise::pairwise;

/// The constant of Lovász's condition where the caller names none.
pub(crate) const DEFAULT_DELTA: f64 = 0.99;

/// Vectors under reduction. They keep their indices, for the log's sake; `order` gives their positions.
struct Lattice<'a> {
    vectors: Vec<Vector>,
    order: Vec<usize>,
    log: &'a mut Log,
}

impl<'a> Lattice<'a> {
    fn new(matrix: &Dense<Int>, log: &'a mut Log, control: &Control) -> Result<Self> {
        control.reserve(size_of_val(matrix.data()))?;
        let vectors: Vec<Vector> = (0..matrix.rows()).map(|i| Vector::new(matrix.row(i))).collect();
        Ok(Self { order: (0..vectors.len()).filter(|&i| !vectors[i].is_zero()).collect(), vectors, log })
    }

    fn len(&self) -> usize {
        self.order.len()
    }

    fn at(&self, position: usize) -> &Vector {
        &self.vectors[self.order[position]]
    }

    fn add(&mut self, target: usize, source: usize, factor: &Int) {
        let (target, source) = (self.order[target], self.order[source]);
        let [vector, other] = self.vectors.get_disjoint_mut([target, source]).expect("two different positions");
        vector.add_mul(factor, other);
        self.log.add(target, source, factor);
    }

    /// Moves a vector to an earlier position.
    fn insert(&mut self, from: usize, to: usize) {
        self.order[to..=from].rotate_right(1);
    }

    fn drop_zero(&mut self, position: usize) {
        self.order.remove(position);
    }

    /// Writes the vectors back, and returns their order.
    fn finish(self, matrix: &mut Dense<Int>) -> Vec<usize> {
        for (i, vector) in self.vectors.into_iter().enumerate() {
            matrix.row_mut(i).swap_with_slice(&mut vector.into_ints());
        }
        self.order
    }
}

/// Reduces the rows in place. Returns the rows that now form an LLL-reduced basis, in its order; all
/// others are zero.
pub(crate) fn mlll(matrix: &mut Dense<Int>, delta: f64, log: &mut Log, control: &Control) -> Result<Vec<usize>> {
    let mut lattice = Lattice::new(matrix, log, control)?;
    exact::reduce(&mut lattice, delta, control)?;
    Ok(lattice.finish(matrix))
}
