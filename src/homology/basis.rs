//! Generators and coordinates for the homology in one degree of a small complex, by two cokernels.
//!
//! 1. Chains modulo boundaries are T + F, with T finite and F free. All of T consists of cycles.
//! 2. Let B be the leaving map on F. Its kernel over a ring R is Hom(coker B^t, R), so the isomorphism of coker B^t
//!    with a sum of cyclic groups gives a cycle for each factor, and the factors' generators read off coordinates.
//! 3. Modulo N both steps give finite factors, and a third Smith form puts their orders into a divisibility chain.
//!
//! Cohomology comes from the same two cokernels, with generators and coordinates in each other's places.

use super::chain::{Chain, chains_of, matrix_of};
use super::exchange::Exchange;
use super::isomorphism::Isomorphism;
use super::options::{Coefficients, HomologyOptions};
use super::reduction::MapRemainder;
use super::round::Direction;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix, product};
use crate::strategy::Strategy;

/// The outcome of steps 1 and 2.
struct Factors {
    /// The orders of T, and those of coker B^t.
    torsion: Vec<Int>,
    dual: Vec<Int>,
    /// Both have a row for each of those orders, and a column for each cell.
    cycles: Matrix,
    readings: Matrix,
    is_proved: bool,
}

impl Factors {
    /// Usually one of the maps is zero, and its step changes nothing.
    fn new(
        leaving: &Matrix,
        arriving: &MapRemainder,
        modulus: &Int,
        strategy: &Strategy,
        control: &Control,
    ) -> Result<Self> {
        let of_cokernel = |matrix: &Matrix| Isomorphism::of_cokernel(matrix, modulus, strategy, control);
        if arriving.matrix.nonzeros().is_empty() {
            let Isomorphism { orders, images, generators, is_proved } =
                of_cokernel(&leaving.transposed_within(control)?)?;
            return Ok(Self { torsion: Vec::new(), dual: orders, cycles: images, readings: generators, is_proved });
        }
        let Isomorphism { orders: mut torsion, images, generators, is_proved } =
            Isomorphism::of_remainder(arriving, modulus, strategy, control)?;
        let free_orders = torsion.split_off(torsion.partition_point(|order| !order.is_zero()));
        if leaving.nonzeros().is_empty() {
            return Ok(Self { torsion, dual: free_orders, cycles: generators, readings: images, is_proved });
        }

        let finite_part = |rows: &Matrix| rows.block(0..torsion.len(), 0..rows.cols(), control);
        let free_part = |rows: &Matrix| rows.block(torsion.len()..rows.rows(), 0..rows.cols(), control);
        let free_chains = free_part(&generators)?;
        let on_free = product(&free_chains, leaving, control)?;
        let dual = of_cokernel(&on_free.into_transposed(control)?)?;
        let cycles = finite_part(&generators)?.stacked(product(&dual.images, &free_chains, control)?);
        let readings = finite_part(&images)?.stacked(product(&dual.generators, &free_part(&images)?, control)?);
        Ok(Self { torsion, dual: dual.orders, cycles, readings, is_proved: is_proved && dual.is_proved })
    }
}

/// A cyclic factor that step 1 or 2 has found.
struct CyclicFactor {
    /// Its row among the cycles of both steps.
    source: usize,
    order: Int,
    /// The multiple of that row which generates it.
    scale: Int,
}

/// Coordinates for the homology in one degree.
pub(super) struct HomologyBasis {
    /// Of the cyclic factors, with 0 for a free one.
    pub orders: Vec<Int>,
    pub is_proved: bool,
    /// Takes a cycle to its coordinates in the factors of steps 1 and 2, each times its scale.
    readings: Matrix,
    scales: Vec<Int>,
    /// Takes those coordinates to the final ones, if step 3 was needed.
    change: Option<Matrix>,
    /// What became of the generators when they were shortened, once lifted.
    pub exchange: Exchange,
}

/// The factors of the homology or cohomology, ascending by order with the free ones last. `torsion` has the orders of T,
/// and `dual` those of coker B^t.
fn cyclic_factors(torsion: &[Int], dual: &[Int], options: &HomologyOptions) -> Vec<CyclicFactor> {
    let modulus = options.coefficients.modulus();
    let mut factors = Vec::new();
    for (source, found) in torsion.iter().chain(dual).enumerate() {
        // Z/d gives either its tensor product with the ring, or its maps to the ring.
        let is_tensored = (source < torsion.len()) == (options.direction == Direction::Down);
        let order = found.gcd(&modulus);
        if found.is_zero() || is_tensored && options.coefficients != Coefficients::Rationals {
            factors.push(CyclicFactor { source, order, scale: Int::ONE });
        } else if !modulus.is_zero() {
            factors.push(CyclicFactor { source, scale: modulus.div_trunc(&order), order });
        }
    }
    factors.retain(|factor| !factor.order.is_unit());
    factors.sort_by(|a, b| (a.order.is_zero(), &a.order).cmp(&(b.order.is_zero(), &b.order)));
    factors
}

impl HomologyBasis {
    /// The basis between these two boundary maps, and a cycle or cocycle for each of its factors.
    pub fn new(
        leaving: &Matrix,
        arriving: &MapRemainder,
        options: &HomologyOptions,
        strategy: &Strategy,
        control: &Control,
    ) -> Result<(Self, Vec<Chain>)> {
        control.phase("basis", 0);
        let modulus = options.coefficients.modulus();
        let Factors { torsion, dual, mut cycles, mut readings, is_proved } =
            Factors::new(leaving, arriving, &modulus, strategy, control)?;
        if options.direction == Direction::Up {
            std::mem::swap(&mut cycles, &mut readings);
        }
        let factors = cyclic_factors(&torsion, &dual, options);
        let sources: Vec<usize> = factors.iter().map(|factor| factor.source).collect();
        let (orders, scales): (Vec<Int>, Vec<Int>) = factors.into_iter().map(|each| (each.order, each.scale)).unzip();
        let is_every_row = sources.iter().copied().eq(0..cycles.rows());
        let chosen = |rows: Matrix| if is_every_row { Ok(rows) } else { rows.selected_rows(&sources, control) };
        let (mut cycles, readings) = (chosen(cycles)?, chosen(readings)?.into_transposed(control)?);
        if !scales.iter().all(Int::is_unit) {
            cycles = product(&Matrix::diagonal(scales.len(), scales.len(), scales.clone()), &cycles, control)?;
        }
        let mut basis = Self { orders, is_proved, readings, scales, change: None, exchange: Exchange::default() };
        if !basis.orders.is_sorted_by(|a, b| b.is_multiple_of(a)) {
            let generators = basis.make_chain(&modulus, strategy, control)?;
            cycles = product(&generators, &cycles, control)?;
        }
        Ok((basis, chains_of(&cycles, control)?))
    }

    /// Step 3. Gives the new generators in the old ones. Every order divides the modulus, so the factors that have
    /// the modulus as their order stay as they are.
    fn make_chain(&mut self, modulus: &Int, strategy: &Strategy, control: &Control) -> Result<Matrix> {
        let proper = self.orders.iter().filter(|&order| order != modulus).count();
        let relations = Matrix::diagonal(proper, self.orders.len(), self.orders[..proper].iter().cloned());
        let chain = Isomorphism::of_cokernel(&relations, modulus, strategy, control)?;
        self.orders = chain.orders.into_iter().map(|order| order.gcd(modulus)).collect();
        self.is_proved &= chain.is_proved;
        self.change = Some(chain.images.into_transposed(control)?);
        Ok(chain.generators)
    }

    /// The number of cells that the small complex has in this degree.
    pub fn cells(&self) -> usize {
        self.readings.rows()
    }

    /// The coordinates of each row of `cycles`. Those in a factor of order d lie in `0..d`.
    pub fn coordinates(&self, cycles: &Matrix, control: &Control) -> Result<Matrix> {
        let scaled = product(cycles, &self.readings, control)?;
        let mut coordinates = scaled.map_values(control, |factor, value| value.div_trunc(&self.scales[factor]))?;
        if let Some(change) = &self.change {
            coordinates = product(&coordinates, change, control)?;
        }
        let (rows, cols) = (coordinates.rows(), coordinates.cols());
        let exchange = |line| control.checkpoint().map(|()| self.exchange.apply(line));
        let lines = chains_of(&coordinates, control)?.into_iter().map(exchange).collect::<Result<_>>()?;
        let coordinates = matrix_of(lines, cols, control)?;
        coordinates.filter_map_entries(control, rows, cols, |entry| {
            let order = &self.orders[entry.col as usize];
            Some(if order.is_zero() { entry } else { Entry { value: entry.value.rem_euclid(order), ..entry } })
        })
    }
}
