//! The scaled core of a thin matrix, by elimination over the rationals in a balanced order.
//!
//! A row is held as integers over one denominator. Any entry may be a pivot, and its cost is its fill
//! times the price of a product of the numbers that it meets. So all parts of the matrix shrink at the
//! same pace, as in a product tree, and only a few steps see long numbers. For a band matrix the memory
//! is linear in its length, and the time nearly so. The elimination gives up if the matrix fills.

use super::{ScaledCore, ScaledDefinition, gcd_with};
use crate::bounds::log_length;
use crate::control::{Control, Meter};
use crate::dense::Scaling;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Matrix;
use crate::sparse::working::{PivotChoice, Working};
use crate::tuning;

struct RationalElimination {
    working: Working<Int>,
    /// A row of the Schur complement is the working row over this positive number, in lowest terms.
    denominators: Vec<Int>,
    /// For each column, the most words that a number in one of its rows has had.
    column_words: Vec<u32>,
    /// The numerator and the denominator of each pivot.
    pivots: Vec<(Int, Int)>,
    /// About the nanoseconds spent.
    work: u64,
}

impl RationalElimination {
    fn cheapest_pivot(&mut self, control: &Control) -> Result<Option<PivotChoice>> {
        let column_words = &self.column_words;
        let best_in = |working: &Working<Int>, row: u32| {
            let length = u64::from(working.row_count(row));
            let choice = |&(col, _): &(u32, Int)| {
                let updates = length * u64::from(working.column_count(col) - 1);
                PivotChoice { row, col, cost: updates.saturating_mul(tuning::update_cost(column_words[col as usize])) }
            };
            working.row(row).map(choice).min_by_key(|choice| choice.cost)
        };
        self.working.next_pivot(best_in, control)
    }

    fn note_length(&mut self, row: u32) {
        let words = self.working.row(row).map(|cell| cell.1.words() as u32).max().unwrap_or(0);
        for (col, _) in self.working.row(row) {
            let known = &mut self.column_words[*col as usize];
            *known = words.max(*known);
        }
    }

    fn eliminate(&mut self, choice: PivotChoice, meter: &mut Meter, control: &Control) -> Result<ScaledDefinition> {
        let (pivot, terms) = self.working.take_row(choice);
        let relation = ScaledDefinition::of_row(choice.col, &pivot, terms);
        self.pivots.push((pivot.abs(), std::mem::take(&mut self.denominators[choice.row as usize])));
        let cost = tuning::update_cost(self.column_words[choice.col as usize]);
        for (row, entry) in self.working.take_column(choice.col) {
            let common = entry.gcd(&relation.divisor);
            let scale = relation.divisor.div_trunc(&common);
            let multiple = entry.div_trunc(&common);
            if !scale.is_unit() {
                self.working.values_mut(row).for_each(|value| *value = &*value * &scale);
            }
            self.working.combine(row, &relation.terms, |sum, term| sum.add_mul(&multiple, term));
            self.reduce(row, &scale);
            self.note_length(row);
            let work = cost * u64::from(self.working.row_count(row) + 1);
            self.work += work;
            meter.spend(work as usize, control)?;
        }
        Ok(relation)
    }

    /// Multiplies a row's denominator by `scale`, and brings the row to lowest terms.
    fn reduce(&mut self, row: u32, scale: &Int) {
        let denominator = &self.denominators[row as usize] * scale;
        // Each entry is divided just once: by the divisor common to those before it, which seldom shrinks.
        let mut common = denominator.clone();
        let mut values: Vec<&mut Int> = self.working.values_mut(row).collect();
        for at in 0..values.len() {
            if common.is_unit() {
                break;
            }
            let (quotient, remainder) = values[at].div_rem(&common);
            if remainder.is_zero() {
                *values[at] = quotient;
                continue;
            }
            let smaller = gcd_with(common.clone(), &remainder);
            if at > 0 {
                let restored = common.div_trunc(&smaller);
                values[..at].iter_mut().for_each(|value| **value = &**value * &restored);
            }
            *values[at] = values[at].div_trunc(&smaller);
            common = smaller;
        }
        self.denominators[row as usize] = denominator.div_trunc(&common);
    }
}

impl ScaledCore {
    /// For a matrix without zero rows. `None` if it fills, or if that takes about `budget` nanoseconds.
    pub fn balanced(matrix: &Matrix, budget: f64, with_images: bool, control: &Control) -> Result<Option<Self>> {
        control.phase("balanced elimination", matrix.rows().min(matrix.cols()));
        let mut elimination = RationalElimination {
            working: Working::new(matrix, Int::clone, control)?,
            denominators: vec![Int::ONE; matrix.rows()],
            column_words: vec![0; matrix.cols()],
            pivots: Vec::new(),
            work: 0,
        };
        elimination.working.row_indices().for_each(|row| elimination.note_length(row));
        let mut is_core = vec![true; matrix.cols()];
        let mut is_pivot_row = vec![false; matrix.rows()];
        let mut relations = Vec::new();
        let mut meter = Meter::new(tuning::INTEGER_CHECKPOINT_WORK);
        loop {
            let (rows, cols) = elimination.working.shape();
            if rows.min(cols) <= tuning::BALANCED_CORE_SIDE {
                break;
            }
            let choice = elimination.cheapest_pivot(control)?.expect("every entry may be a pivot");
            let has_filled = elimination.working.nonzeros() > tuning::BALANCED_FILL * matrix.nonzeros().len();
            if has_filled || elimination.work as f64 + choice.cost as f64 > budget {
                return Ok(None);
            }
            is_core[choice.col as usize] = false;
            is_pivot_row[choice.row as usize] = true;
            let relation = elimination.eliminate(choice, &mut meter, control)?;
            relations.extend(with_images.then_some(relation));
            control.progress(elimination.pivots.len())?;
        }
        relations.reverse();

        let rest = elimination.working.rest(control)?;
        let cols: Vec<u32> = (0..matrix.cols() as u32).filter(|&col| is_core[col as usize]).collect();
        let places: Vec<usize> = rest.cols.iter().map(|col| cols.partition_point(|other| other < col)).collect();
        let lengths: Vec<f64> = matrix.nonzero_rows().map(|row| log_length(row.iter().map(|x| &x.value))).collect();
        let pivots = elimination.pivots.len();
        let (numerators, denominators): (Vec<Int>, Vec<Int>) = elimination.pivots.into_iter().unzip();
        let numerator = Int::product_of(numerators);
        control.checkpoint()?;
        let determinant = numerator.div_trunc(&Int::product_of(denominators));
        let scaling = Scaling {
            // Back-substitution divides by each pivot, though a prime of one may cancel in the determinant.
            inverted: if with_images { numerator } else { determinant.clone() },
            determinant: determinant.clone(),
            row_scales: rest.rows.iter().map(|&row| elimination.denominators[row as usize].clone()).collect(),
            log_pivot_rows: lengths.iter().zip(is_pivot_row).filter(|(_, is_pivot)| *is_pivot).map(|row| row.0).sum(),
            log_rows: rest.rows.iter().map(|&row| lengths[row as usize]).collect(),
        };
        let matrix = rest.matrix.scatter_cols(cols.len(), &places, control)?;
        Ok(Some(Self { matrix, scaling, pivots, cols, relations, denominator: determinant }))
    }
}
