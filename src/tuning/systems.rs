//! Rough models of the time that each method takes to solve B X = R exactly, in nanoseconds.

use super::costs::{PRIME_BITS, product_cost};

/// Before another method, lifting gets this share of its time. From this many unknowns on, it also gets the steps
/// that an integral solution would take.
const TRIAL_SHARE: f64 = 0.08;
const LEAST_INTEGRAL_TRIAL: f64 = 12.0;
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
    fn step_cost(&self, width: f64) -> f64 {
        600.0 + (self.slices + self.size) * (4.0 + 0.06 * self.size + width * (1.0 + 0.04 * self.size))
    }

    /// Lifting alone gains from an answer that is shorter than the bound.
    pub fn lifting_cost(&self, likely_bits: f64) -> f64 {
        let Self { size, width, .. } = *self;
        let log_bound = self.log_bound.min(likely_bits);
        let reconstruction = 8.0 * (log_bound / 64.0).powi(2) + size * width * 6.0 * product_cost(log_bound);
        2.0 * log_bound / PRIME_BITS * self.step_cost(width) + reconstruction
    }

    /// The steps of lifting on one right-hand side that are cheap beside a method of this cost.
    pub fn trial_steps(&self, cost: f64) -> usize {
        let change_of_base = 0.2 * self.size * self.slices * self.most_slices;
        let affordable = (TRIAL_SHARE * cost - change_of_base) / self.step_cost(1.0);
        let may_be_integral = self.size >= LEAST_INTEGRAL_TRIAL && 2.0 * self.side_slices >= self.most_slices;
        let steps = affordable.max(if may_be_integral { 1.1 * self.side_slices + 3.0 } else { 0.0 });
        // No solution is proved by fewer digits than the entries have.
        if steps < self.most_slices.max(3.0) { 0 } else { steps as usize }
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
