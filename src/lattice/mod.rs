//! Lattice reduction of a matrix's rows, which may be dependent.

mod exact;
mod float;
mod pairwise;

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Dense, Int, Vector};
use crate::modular::kernels::Isa;
use crate::modular::{Echelon, Goal, Primes, Ring};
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

    /// True only if the vectors are independent, which floating point cannot prove.
    fn is_independent(&self, control: &Control) -> Result<bool> {
        let prime = Primes::new(&mut fastrand::Rng::with_seed(0)).draw()?;
        let width = self.vectors.first().map_or(0, Vector::len);
        let residue = |i, j| prime.reduce(self.at(i).get(j).rem_u32(prime.get()).into());
        let residues = Dense::build(self.len(), width, control, residue)?;
        Ok(Echelon::new(residues, Ring::field(prime), Goal::Rank, control)?.rank == self.len())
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
    if !(float::reduce(&mut lattice, delta, control)? && lattice.is_independent(control)?) {
        control.statistics().add("exact_reductions", 1);
        exact::reduce(&mut lattice, delta, control)?;
    }
    Ok(lattice.finish(matrix))
}

/// As `mlll` on independent rows, but it settles for what floating point achieves.
pub(crate) fn improve(matrix: &mut Dense<Int>, log: &mut Log, control: &Control) -> Result<Vec<usize>> {
    let mut lattice = Lattice::new(matrix, log, control)?;
    float::reduce(&mut lattice, DEFAULT_DELTA, control)?;
    Ok(lattice.finish(matrix))
}

/// Takes from each row of `vectors` a nearby vector of the lattice with this reduced `basis`, where
/// that shortens it. In the log, the basis comes first and the vectors follow.
pub(crate) fn shorten(basis: &Dense<Int>, vectors: &mut Dense<Int>, logged: bool, control: &Control) -> Result<Log> {
    let (first, width) = (basis.rows(), basis.cols());
    let basis = float::orthogonalised((0..first).map(|i| Vector::new(basis.row(i))), control)?;
    let shortened = control.map(vectors.data().len().saturating_mul(4 * first), vectors.rows(), |i| {
        let (before, mut steps) = (Vector::new(vectors.row(i)), Vec::new());
        let mut row = float::Row::new(before.clone(), i);
        float::size_reduce(Isa::best(), &mut row, &basis, control, &mut |j, factor| {
            steps.extend(logged.then(|| (j, factor.clone())))
        })?;
        Ok((row.vector.dot(&row.vector) < before.dot(&before)).then_some((row.vector, steps)))
    })?;
    let mut log = Log::new(logged);
    for (i, (vector, steps)) in shortened.into_iter().enumerate().filter_map(|(i, found)| Some((i, found?))) {
        vectors.row_mut(i).swap_with_slice(&mut vector.into_ints()[..width]);
        steps.iter().for_each(|(j, factor)| log.add(first + i, *j, factor));
    }
    Ok(log)
}
