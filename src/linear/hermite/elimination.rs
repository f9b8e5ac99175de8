//! Attempts at the Hermite form by elimination over Z, and at the Howell form over Z/N, given up once they go badly.
//!
//! 1. `sparse_echelon` or `dense_echelon` finds an echelon form, within a `budget`. The `unit_pivots` may go first.
//! 2. `reduce` takes that to the normal form.
//!
//! It suits tiny matrices, graphs, boundary maps, and whatever is close to an echelon form.

use super::budget::Budget;
use super::reduce::{by_leading_col, reduced};
use super::sparse_echelon::Way;
use super::tries::short_budget;
use super::unit_pivots::UnitPivots;
use super::{dense_echelon, hermite_basis, sparse_echelon};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Line, Matrix, indices};
use crate::modular::without_modulus_rows;
use crate::tuning;

/// The nonzero rows of the Hermite form, unless phase 1 is past the budget.
pub(super) fn attempt(matrix: &Matrix, way: Way, budget: Budget, control: &Control) -> Result<Option<Matrix>> {
    control.phase("hermite", 0);
    sparse_echelon::attempt(matrix, None, way, budget, control)?.map(|rows| reduced(rows, control)).transpose()
}

/// The same by leading units first, for a matrix of at most this rank. If most columns of their core are free, any route
/// has to fill those, so the core gets the best one, without a budget.
pub(super) fn attempt_by_units(
    matrix: &Matrix,
    rank: usize,
    budget: Budget,
    seed: u64,
    control: &Control,
) -> Result<Option<Matrix>> {
    control.phase("hermite", 0);
    let Some(units) = UnitPivots::attempt(matrix, budget, control)? else { return Ok(None) };
    let (count, core, work_left) = (units.count(), &units.core, units.work_left);
    let core_rank = core.rows().min(rank - count);
    let of_core = if tuning::is_easier_core(count, core_rank, matrix.cols() - count) {
        Some(by_leading_col(hermite_basis(core, seed, control)?, control)?)
    } else {
        sparse_echelon::attempt(core, None, Way::ByColumns, Budget { work: work_left, ..budget }, control)?
    };
    let Some(of_core) = of_core else { return Ok(None) };
    control.statistics().add("hermite_unit_pivots", count);
    reduced(units.into_echelon_form(of_core, control)?, control).map(Some)
}

/// The Hermite basis of the x with x A = 0, or their Howell form modulo N, unless the work is out of proportion to its size.
pub(in crate::linear) fn kernel_attempt(
    matrix: &Matrix,
    modulus: Option<&Int>,
    control: &Control,
) -> Result<Option<Matrix>> {
    control.phase("kernel", 0);
    sparse_echelon::kernel_attempt(matrix, modulus, usize::MAX, control)?
        .map(|rows| normal_form(rows, modulus, control))
        .transpose()
}

/// The same over Z, unless its vectors are long or have many terms. Another basis is then likely quicker and shorter.
pub(in crate::linear) fn short_kernel_attempt(matrix: &Matrix, control: &Control) -> Result<Option<Matrix>> {
    control.phase("kernel", 0);
    let rows = sparse_echelon::kernel_attempt(matrix, None, tuning::SHORT_KERNEL_TERMS, control)?;
    let basis = rows.map(|rows| reduced(rows, control)).transpose()?;
    Ok(basis.filter(|basis| basis.bits() <= matrix.bits() + tuning::LONG_KERNEL_GROWTH_BITS))
}

/// The nonzero rows of the Howell form, unless phase 1 would take more than `budget`.
pub(in crate::linear) fn howell_attempt(
    matrix: &Matrix,
    modulus: &Int,
    budget: usize,
    control: &Control,
) -> Result<Option<Matrix>> {
    control.phase("howell", 0);
    let attempt = |way| sparse_echelon::attempt(matrix, Some(modulus), way, Budget::new(matrix, budget), control);
    let rows = attempt(Way::FirstUnits)?.map_or_else(|| attempt(Way::ByColumns), |rows| Ok(Some(rows)))?;
    rows.map(|rows| normal_form(rows, Some(modulus), control)).transpose()
}

/// The Hermite form of an echelon form, or modulo N its Howell form.
fn normal_form(rows: Vec<Line>, modulus: Option<&Int>, control: &Control) -> Result<Matrix> {
    let form = reduced(rows, control)?;
    match modulus {
        Some(modulus) => without_modulus_rows(form, modulus, control),
        None => Ok(form),
    }
}

/// The Hermite form of a dense matrix, which has a budget of its own.
pub(super) fn dense_attempt(matrix: &Matrix, control: &Control) -> Result<Option<Matrix>> {
    control.phase("hermite", matrix.cols());
    dense_echelon::attempt(matrix, control)?.map(|rows| reduced(rows, control)).transpose()
}

/// The outcome of phase 1, for callers that need less than the whole Hermite form.
pub(in crate::linear) struct EchelonForm {
    /// For each nonzero column of the matrix, the row that leads there. Their columns are numbered in the same way.
    rows: Vec<Line>,
    nonzero_cols: Vec<usize>,
    cols: usize,
}

impl EchelonForm {
    /// `None` unless a short elimination gets there.
    pub fn attempt(matrix: &Matrix, control: &Control) -> Result<Option<Self>> {
        let occupied = matrix.without_zero_lines();
        control.phase("hermite", 0);
        let rows =
            sparse_echelon::attempt(&occupied.matrix, None, Way::ByColumns, short_budget(&occupied.matrix), control)?;
        Ok(rows.map(|rows| Self { rows, nonzero_cols: indices(&occupied.cols), cols: matrix.cols() }))
    }

    /// The columns and values of the Hermite form's pivots.
    pub fn pivots(&self) -> Vec<(usize, Int)> {
        let leading = self.rows.iter().filter_map(|row| row.first());
        leading.map(|(col, value)| (self.nonzero_cols[*col as usize], value.abs())).collect()
    }

    /// The rows of the Hermite form that are zero before column `first`.
    pub fn into_rows_from(mut self, first: usize, control: &Control) -> Result<Matrix> {
        self.rows[..self.nonzero_cols.partition_point(|&col| col < first)].fill(Line::new());
        reduced(self.rows, control)?.scatter_cols(self.cols, &self.nonzero_cols, control)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::linear::tests::classical_basis;

    fn by_units(matrix: &Matrix, work: usize) -> Option<Matrix> {
        attempt_by_units(matrix, matrix.rows(), Budget::with_long_growth(work), 0, &Control::unlimited()).unwrap()
    }

    /// Tall and wide ones, whose cores take either route.
    #[test]
    fn leading_units_give_the_form_of_any_matrix() {
        for seed in 0..400 {
            let mut rng = Rng::with_seed(seed);
            let (rows, cols, most) = (rng.usize(1..30), rng.usize(1..30), [1, 1, 2, 5][seed as usize % 4]);
            let entries = (0..3 * rows).map(|_| (rng.usize(..rows), rng.usize(..cols), rng.i32(-most..=most)));
            let matrix = Matrix::from_entries(rows, cols, entries).unwrap();
            assert_eq!(
                by_units(&matrix, usize::MAX),
                Some(classical_basis(&matrix, &Control::unlimited())),
                "{matrix}"
            );
        }
    }

    /// The second row makes a pivot of column 2, which the value of column 1 has a term for. The last row uses that value.
    #[test]
    fn a_value_is_brought_up_to_date_after_each_new_pivot() {
        let matrix = Matrix::from_rows(&[[0, 1, 1, 0], [0, 1, 2, 1], [2, 1, 0, 0]]).unwrap();
        let control = &Control::unlimited();
        let units = UnitPivots::attempt(&matrix, Budget::with_long_growth(usize::MAX), control).unwrap().unwrap();
        assert_eq!((units.count(), units.core), (2, Matrix::from_rows(&[[2, 0, 0, 1]]).unwrap()));
    }

    /// Each chord of a path depends on all the edges between its ends.
    #[test]
    fn a_dependent_row_costs_the_same_however_long_the_chain_behind_it() {
        let size = 2000;
        let edges = (0..size - 1).flat_map(|from| [(from, from + 1), (from / 2, size - 1)]);
        let entries = edges.enumerate().flat_map(|(row, (from, to))| [(row, from, 1), (row, to, -1)]);
        let graph = Matrix::from_entries(2 * size, size, entries).unwrap();
        assert_eq!(by_units(&graph, 30 * size).map(|form| form.rows()), Some(size - 1));
        assert_eq!(by_units(&graph, size), None);
    }

    /// Nearly all its pivots are above 1, so the upper rows are divided by rows that are not reduced.
    #[test]
    fn a_wide_band_gets_its_form() {
        let (mut rng, control) = (Rng::with_seed(0), &Control::unlimited());
        let places = (0..120).flat_map(|row| (0..6).map(move |step| (row, 4 * row / 3 + step)));
        let band = Matrix::from_entries(120, 165, places.map(|(row, col)| (row, col, rng.i32(20..99)))).unwrap();
        assert_eq!(by_units(&band, usize::MAX), Some(classical_basis(&band, control)));
    }
}
