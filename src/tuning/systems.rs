//! Rough models of the time that each method takes to solve B X = R exactly, in nanoseconds.

use super::costs::{PRIME_BITS, product_cost};

/// From this many unknowns on, lifting looks for an integral solution before another method is used.
pub const LEAST_PROBED_SIZE: usize = 12;
/// Answers up to this length leave working primes to spare.
const MOST_MULTIMODULAR_BITS: f64 = 4e6;

/// Nanoseconds to put a number of this length together from its residues.
pub fn recombination_cost(bits: f64) -> f64 {
    bits + 2.0 * product_cost(bits)
}

pub struct SystemSize {
    /// The numbers of unknowns and of right-hand sides.
    pub size: f64,
    pub width: f64,
    /// The slices of all B's rows together, of its longest row, and of R's.
    pub slices: f64,
    pub most_slices: f64,
    pub side_slices: f64,
    /// Bounds log2 of the denominator and the numerators.
    pub log_bound: f64,
}

impl SystemSize {
    pub fn lifting_cost(&self) -> f64 {
        let Self { size, width, slices, log_bound, .. } = *self;
        let step = 600.0 + (slices + size) * (4.0 + 0.06 * size + width * (1.0 + 0.04 * size));
        let reconstruction = 8.0 * (log_bound / 64.0).powi(2) + size * width * 6.0 * product_cost(log_bound);
        2.0 * log_bound / PRIME_BITS * step + reconstruction
    }

    pub fn fraction_free_cost(&self) -> f64 {
        let Self { size, width, log_bound, .. } = *self;
        let update = |k: f64| 100.0 + 3.5 * product_cost(log_bound * k / size);
        let elimination = (1..size as usize).map(|k| k as f64).map(|k| (size - k) * (size - k + width) * update(k));
        elimination.sum::<f64>() + width * size * (size + 3.0) / 2.0 * product_cost(0.8 * log_bound)
    }

    pub fn multimodular_cost(&self) -> f64 {
        let Self { size, width, log_bound, .. } = *self;
        if log_bound > MOST_MULTIMODULAR_BITS {
            return f64::INFINITY;
        }
        let residues = size * size * (1.5 + 0.05 * self.most_slices) + size * width * (1.5 + 0.05 * self.side_slices);
        let elimination = size * (20.0 + size * (size / 3.0 + width) * (0.05 + size / 2000.0));
        let each_prime = 500.0 + 0.5 * self.most_slices + residues + elimination;
        (24.0 + log_bound / PRIME_BITS) * each_prime + (6.0 + size * width) * recombination_cost(log_bound)
    }
}
