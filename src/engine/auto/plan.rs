//! Ways to turn a connected matrix into a core, and what each is likely to cost.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::sparse::{Pattern, Peeling};
use crate::tuning;

/// An upper bound on log2 of every minor: Hadamard's, by the longest rows or the longest columns.
pub(super) fn log_minor_bound(matrix: &Matrix) -> f64 {
    // A line's entries are at most 2^`shift` times the numbers whose squares are summed.
    let mut sides = [matrix.rows(), matrix.cols()].map(|lines| vec![(0u64, 0.0); lines]);
    for entry in matrix.nonzeros() {
        for (side, line) in sides.iter_mut().zip([entry.row, entry.col]) {
            let (shift, sum) = &mut side[line as usize];
            match entry.value.word() {
                Some(word) if *shift == 0 => *sum += word as f64 * word as f64,
                _ => {
                    let larger = entry.value.bits().max(*shift);
                    *sum *= (-2.0 * (larger - *shift) as f64).exp2();
                    *sum += (2.0 * (entry.value.log2() - larger as f64)).exp2();
                    *shift = larger;
                }
            }
        }
    }
    let most = matrix.rows().min(matrix.cols());
    let bound = |side: Vec<(u64, f64)>| {
        let mut logs: Vec<f64> = side.iter().map(|&(shift, sum)| (shift as f64 + sum.log2() / 2.0).max(0.0)).collect();
        if most < logs.len() {
            logs.select_nth_unstable_by(most, |a, b| b.total_cmp(a));
        }
        logs[..most].iter().sum::<f64>() * (1.0 + 1e-6)
    };
    sides.map(bound).into_iter().fold(f64::INFINITY, f64::min)
}

pub(super) struct Plan {
    /// `None` takes the whole matrix as the core.
    pub peeled: Option<(Pattern, Peeling)>,
    /// The shorter side of the core.
    pub width: usize,
    /// In nanoseconds, roughly, if the core has full rank.
    pub cost: f64,
    /// Bounds log2 of every minor of the matrix, and so of the core.
    pub log_bound: f64,
}

/// The time for a dense core with entries of this size, and minors of at most `log_bound` bits.
fn core_cost(rows: usize, cols: usize, bits: f64, ill_conditioned: bool, log_bound: f64) -> f64 {
    let (area, n, slices) = (rows as f64 * cols as f64, rows.min(cols) as f64, 1.0 + (bits / 24.0).floor());
    let elimination = n * n * (n / 70.0 + 8.0 + slices);
    let log_determinant = log_bound.min(n * (bits + 4.0)) / 3.0;
    let eliminations = if ill_conditioned { 6.0 + log_determinant / 23.0 } else { 10.0 };
    area * (4.0 + 3.0 * slices) + eliminations * elimination + log_determinant / 60.0 * n * n * (1.0 + slices)
}

impl Plan {
    /// `log_bound` is a bound on the minors that is known already, from the matrix that this one came from.
    pub fn new(matrix: &Matrix, log_bound: f64, control: &Control) -> Result<Self> {
        control.reserve(24 * (matrix.rows() + matrix.cols()))?;
        let log_bound = log_bound.min(log_minor_bound(matrix));
        let (rows, cols, nonzeros) = (matrix.rows(), matrix.cols(), matrix.nonzeros().len());
        let bits = matrix.bits() as f64;
        let cost = core_cost(rows, cols, bits, bits > tuning::PEEL_GROWTH, log_bound);
        let mut plan = Self { peeled: None, width: rows.min(cols), cost, log_bound };
        let Some(pattern) = is_sparse(matrix).then(|| Pattern::new(matrix, control)).transpose()?.flatten() else {
            return Ok(plan);
        };
        let mut best = None;
        for max_growth in [tuning::PEEL_GROWTH, f64::INFINITY] {
            let peeling = Peeling::new(&pattern, max_growth, control)?;
            let (pivots, refused) = (peeling.pivots.len(), peeling.refused);
            let width = rows.min(cols) - pivots;
            let passes = if peeling.growth < 24.0 { 1.0 } else { peeling.growth / 6.0 };
            let sweeps = (nonzeros * width.next_multiple_of(32)) as f64 / 16.0 * passes;
            let ill_conditioned = peeling.growth.max(bits) > tuning::PEEL_GROWTH;
            let cost =
                sweeps + core_cost(rows - pivots, cols - pivots, peeling.growth.max(bits), ill_conditioned, log_bound);
            if cost < plan.cost {
                (best, plan.width, plan.cost) = (Some(peeling), width, cost);
            }
            if refused <= width / 8 {
                break;
            }
        }
        plan.peeled = best.map(|peeling| (pattern, peeling));
        Ok(plan)
    }
}

pub(super) fn is_sparse(matrix: &Matrix) -> bool {
    (matrix.nonzeros().len() as f64) < tuning::SPARSE_DENSITY * matrix.rows() as f64 * matrix.cols() as f64
}
