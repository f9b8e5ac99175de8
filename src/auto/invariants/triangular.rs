//! The route for a matrix that is triangular in some order, but for surplus lines on one side. A Hermite basis is one.
//!
//! The torsion divides the product of the pivots. At the primes that divide only one pivot it is cyclic, and one
//! back-substitution finds it. Each of the other primes takes a sparse elimination. No entry need be short. See
//! docs/proofs/sparse.md, "Triangular matrices".

use std::cmp::Ordering;

use super::Decomposer;
use crate::control::{Control, Meter};
use crate::dense::Decomposition;
use crate::error::Result;
use crate::int::{Int, divide_modulo, lcm, without_primes_of};
use crate::matrix::{Entry, Matrix, echelon_pivots};
use crate::modular::{small_prime_factors, without_small_primes};
use crate::sparse::{Known, Peeling, PrimaryParts, ScaledCore};
use crate::tuning;

/// A triangular block with a pivot for each line of a matrix's shorter side.
pub(super) struct Triangle {
    /// For the matrix, or for its transpose if it is wide.
    peeling: Peeling,
    /// The magnitudes of those pivots.
    pivots: Vec<Int>,
    /// A number with the primes that divide more than one pivot.
    shared: Int,
    /// In nanoseconds, roughly.
    pub cost: f64,
}

/// The pivots of the matrix, or of its transpose if it is wide, in the order of a `Peeling`.
fn pivots_of_tall(matrix: &Matrix, control: &Control) -> Result<Option<Vec<Entry>>> {
    let mirrored = |pivots: Vec<&Entry>| {
        pivots.into_iter().map(|pivot| Entry { row: pivot.col, col: pivot.row, value: pivot.value.clone() }).collect()
    };
    Ok(match matrix.rows().cmp(&matrix.cols()) {
        Ordering::Less => echelon_pivots(matrix, control)?.map(mirrored),
        // The block starts at a row with one entry, which spares most matrices a search.
        _ if !matrix.nonzero_rows().any(|row| row.len() == 1) => None,
        Ordering::Equal => echelon_pivots(matrix, control)?.map(|pivots| pivots.into_iter().rev().cloned().collect()),
        Ordering::Greater => echelon_pivots(&matrix.transposed_within(control)?, control)?.map(mirrored),
    })
}

impl Triangle {
    /// `None` unless the matrix has such a block, with at least `least` pivots that are no units.
    pub fn new(matrix: &Matrix, least: usize, with_images: bool, control: &Control) -> Result<Option<Self>> {
        let Some(entries) = pivots_of_tall(matrix, control)? else { return Ok(None) };
        let pivots = Vec::from_iter(entries.iter().map(|pivot| pivot.value.abs()));
        if pivots.iter().filter(|pivot| !pivot.is_unit()).count() < least {
            return Ok(None);
        }
        let (mut seen, mut shared) = (Int::ONE, Int::ONE);
        for pivot in pivots.iter().filter(|pivot| !pivot.is_unit()) {
            control.checkpoint()?;
            let common = seen.gcd(pivot);
            seen *= pivot.div_exact(&common);
            shared = lcm(&common, &shared);
        }
        let places = entries.iter().map(|pivot| (pivot.row, pivot.col)).collect();
        let peeling = Peeling { pivots: places, core_cols: Vec::new(), growth: 0.0, refused: 0 };
        let primes = (small_prime_factors(&shared).len(), without_small_primes(&shared).bits() - 1);
        let free = if with_images { matrix.cols().saturating_sub(matrix.rows()) } else { 0 };
        let bits = pivots.iter().map(|pivot| pivot.bits() - 1).sum();
        let cost = tuning::triangle_cost(matrix.nonzeros().len(), primes, free, bits);
        Ok(Some(Self { peeling, pivots, shared, cost }))
    }

    /// The values modulo `order` of a character of the block's group. The order is that group's part at the primes that
    /// are not shared, and the character maps it onto Z/`order`.
    fn character(&self, tall: &Matrix, order: &Int, control: &Control) -> Result<Vec<Int>> {
        let mut values = control.filled(tall.cols(), Int::ZERO)?;
        control.reserve(tall.cols().saturating_mul(order.words() * size_of::<u64>()))?;
        let mut meter = Meter::new(tuning::SUBSTITUTION_CHECKPOINT_WORK);
        for (&(row, col), magnitude) in self.peeling.pivots.iter().zip(&self.pivots) {
            let is_negative = tall.get(row as usize, col as usize).is_some_and(Int::is_negative);
            let row = tall.row(row as usize);
            meter.spend(row.len() * order.words(), control)?;
            // The pivot's own value is still zero.
            let mut rest = -value_of(row, &values);
            let own = magnitude.gcd(order);
            if !own.is_unit() {
                // Of the quotients modulo the order, this takes one that is a unit modulo `own`.
                rest = rest.div_exact(&own);
                let cofactor = order.div_exact(&own);
                let excess = rest.rem_euclid(&own);
                let multiple =
                    if excess.is_zero() { Int::ONE } else { Int::ONE - divide_modulo(excess, &cofactor, &own) };
                rest.add_mul(&multiple, &cofactor);
            }
            if is_negative {
                rest.negate();
            }
            values[col as usize] = divide_modulo(rest, &magnitude.div_exact(&own), order);
        }
        Ok(values)
    }

    /// The cyclic group that a matrix with no more columns than rows has at the primes that are not shared: its order,
    /// and the generators' values in it.
    fn cyclic_part(&self, tall: &Matrix, mut order: Int, control: &Control) -> Result<(Int, Vec<Int>)> {
        let mut values = self.character(tall, &order, control)?;
        for row in self.peeling.transposed(tall.rows()).core_cols {
            control.checkpoint()?;
            if order.is_unit() {
                break;
            }
            order = order.gcd(&value_of(tall.row(row as usize), &values));
        }
        values.iter_mut().filter(|value| **value >= order).for_each(|value| *value = value.rem_euclid(&order));
        Ok((order, values))
    }
}

fn value_of(row: &[Entry], values: &[Int]) -> Int {
    let mut sum = Int::ZERO;
    row.iter().for_each(|entry| sum.add_mul(&entry.value, &values[entry.col as usize]));
    sum
}

impl Decomposer<'_, '_> {
    /// The group of a matrix without zero lines that has this block.
    pub(super) fn by_triangle(&mut self, matrix: &Matrix, triangle: &Triangle) -> Result<Decomposition> {
        let (control, rank) = (self.control, triangle.pivots.len());
        control.statistics().add("triangles", 1);
        let (is_square, is_wide) = (matrix.rows() == matrix.cols(), matrix.rows() < matrix.cols());
        let has_free_images = is_wide && self.with_images();
        let mut group = self.trivial(rank);
        if has_free_images {
            let core = ScaledCore::of_peeling(matrix, &triangle.peeling.transposed(matrix.cols()), &[], control)?;
            group = self.away_from_pivots(matrix, &core, f64::INFINITY)?.0;
        }
        if !self.query.question.needs_torsion() {
            return Ok(group);
        }
        let determinant = Int::product_of(triangle.pivots.clone());
        let transposed = is_wide.then(|| matrix.transposed_within(control)).transpose()?;
        let tall = transposed.as_ref().unwrap_or(matrix);
        let (mut order, mut values) = (without_primes_of(&determinant, &triangle.shared), Vec::new());
        if !order.is_unit() && (self.with_images() || !is_square) {
            control.phase("characters", 0);
            (order, values) = triangle.cyclic_part(tall, order, control)?;
        }

        let known = if is_square { Known::Order(&determinant) } else { Known::Rank(rank) };
        let mut parts = PrimaryParts { matrix: tall, known, with_images: self.with_images() };
        let mut primes = triangle.shared.clone();
        if has_free_images {
            // Those values belong to the transpose, so the cyclic part takes eliminations too.
            (parts.matrix, primes) = (matrix, primes * order);
        } else if !order.is_unit() {
            group.push_factor(order, values);
        }
        group.add_coprime(parts.at_primes_of(&primes, &mut self.query.rng, control)?, control)?;
        Ok(group)
    }
}
