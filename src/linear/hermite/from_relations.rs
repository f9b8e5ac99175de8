//! The Hermite form of a sparse lattice of full rank, whose group has a few long factors.
//!
//! From the characters, each entry would cost several long products. But where the last few columns generate the
//! group, a row of the form only writes its own generator in those. A relation with a unit gives one such row as a
//! short combination of others. So the characters are needed only for the *seeds*: the last columns, and those that
//! peeling sets aside.

use super::from_group;
use crate::control::{Control, Meter};
use crate::error::Result;
use crate::int::Int;
use crate::linear::group::Presented;
use crate::linear::{is_sparse, peel_units};
use crate::matrix::{Dense, Entry, Matrix};
use crate::tuning;

/// The part of a Hermite form in the columns whose pivots are above 1.
struct Tails {
    cols: Vec<usize>,
    /// For each row that is known, its entries in those columns.
    rows: Dense<Int>,
}

impl Tails {
    /// Those of the `seeds`, which are ascending and include all columns from `last` on. `None` unless those last
    /// columns generate the group.
    fn of_seeds(seeds: &[usize], last: usize, group: &Presented, control: &Control) -> Result<Option<Self>> {
        let images = group.images.selected_rows(seeds, control)?;
        let form =
            from_group::hermite_form(Presented { rank: seeds.len(), orders: group.orders.clone(), images }, control)?;
        let pivots = form.nonzero_rows().map(|row| (seeds[row[0].col as usize], row[0].value.clone()));
        let (cols, diagonal): (Vec<usize>, Vec<Int>) =
            pivots.filter(|(col, pivot)| *col >= last && !pivot.is_unit()).unzip();
        if Int::product_of(diagonal) != Int::product_of(group.orders.clone()) {
            return Ok(None);
        }
        let size = group.images.rows();
        let mut tails = Self { rows: Dense::zeros(size, cols.len(), control)?, cols };
        for Entry { row, col, value } in form.into_nonzeros() {
            if let Ok(place) = tails.cols.binary_search(&seeds[col as usize]) {
                tails.rows[(seeds[row as usize], place)] = value;
            }
        }
        Ok(Some(tails))
    }

    /// Finds the row of `col` from a relation that has a unit there, and otherwise only columns whose rows are known.
    fn derive(&mut self, col: usize, relation: &[Entry]) {
        let unit = &relation.iter().find(|term| term.col as usize == col).expect("a pivot is an entry").value;
        let mut tail = vec![Int::ZERO; self.cols.len()];
        for term in relation.iter().filter(|term| term.col as usize != col) {
            let factor = &term.value * unit;
            match self.cols.binary_search(&(term.col as usize)) {
                Ok(place) => tail[place] += factor,
                Err(_) => subtract_multiple(&mut tail, factor, self.rows.row(term.col as usize)),
            }
        }
        for (place, &pivot_col) in self.cols.iter().enumerate() {
            let pivot_row = &self.rows.row(pivot_col)[place..];
            let quotient = tail[place].div_floor(&pivot_row[0]);
            subtract_multiple(&mut tail[place..], quotient, pivot_row);
        }
        self.rows.row_mut(col).swap_with_slice(&mut tail);
    }

    fn into_form(mut self, control: &Control) -> Result<Matrix> {
        let size = self.rows.rows();
        let mut entries = control.with_capacity(size * (1 + self.cols.len()))?;
        for row in 0..size {
            control.tick(row)?;
            let entry = |col: usize, value| Entry { row: row as u32, col: col as u32, value };
            entries.extend(self.cols.binary_search(&row).is_err().then(|| entry(row, Int::ONE)));
            let tail = self.cols.iter().zip(self.rows.row_mut(row)).filter(|(_, value)| !value.is_zero());
            entries.extend(tail.map(|(&col, value)| entry(col, std::mem::take(value))));
        }
        Ok(Matrix::from_sorted(size, size, entries))
    }
}

fn subtract_multiple(target: &mut [Int], factor: Int, source: &[Int]) {
    let negated = -factor;
    target.iter_mut().zip(source).for_each(|(x, y)| x.add_mul(&negated, y));
}

/// The form of a matrix with independent columns and this group; `None` where the characters alone are quicker.
pub(in crate::linear) fn hermite_form(matrix: &Matrix, group: &Presented, control: &Control) -> Result<Option<Matrix>> {
    let (size, count) = (matrix.cols(), group.orders.len());
    let bits = group.orders.last().map_or(0, Int::bits);
    if !is_sparse(matrix) || bits <= tuning::RELATIONS_BITS_PER_FACTOR * count as u64 {
        return Ok(None);
    }
    let Some(peeling) = peel_units(matrix, control)? else { return Ok(None) };
    let last = size.saturating_sub(2 * count + tuning::SPANNING_SPARE_ROWS);
    let mut seeds = Vec::from_iter(peeling.core_cols.iter().map(|&col| col as usize).filter(|&col| col < last));
    seeds.extend(last..size);
    seeds.sort_unstable();
    if tuning::RELATIONS_SEED_SHARE * seeds.len() > size {
        return Ok(None);
    }
    let Some(mut tails) = Tails::of_seeds(&seeds, last, group, control)? else { return Ok(None) };
    let words = group.orders.iter().map(Int::words).sum::<usize>();
    control.reserve(size.saturating_mul(8 * words + 32 * tails.cols.len()))?;
    control.statistics().add("hermite_rows_from_relations", size - seeds.len());
    let mut meter = Meter::new(tuning::LINEAR_CHECKPOINT_WORK);
    for &(row, col) in &peeling.pivots {
        if seeds.binary_search(&(col as usize)).is_err() {
            let relation = matrix.row(row as usize);
            meter.spend((relation.len() + tails.cols.len()) * words, control)?;
            tails.derive(col as usize, relation);
        }
    }
    tails.into_form(control).map(Some)
}
