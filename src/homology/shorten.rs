//! Shortens generating cycles: by `least_squares` if their coefficients are large, by `exchange`, and last cell by cell.
//!
//! There the boundary of a single cell is added or subtracted wherever that lowers the sum of the coefficients' absolute
//! values, until no cell does. The result is a local minimum: the shortest cycle of a class is hard to find in general.
//! The cost of a cycle follows its support, and is capped at a multiple of it.

use std::collections::VecDeque;

use super::exchange::Exchange;
use super::incidence::Incidence;
use super::least_squares::{DEFLATED_CYCLES, is_inflated};
use super::pool::Pool;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Line;
use crate::tuning;

/// Cycles and maps with longer entries are left alone. No sum of 2^31 such entries leaves a word.
const MOST_BITS: u64 = 30;

pub(super) fn coefficient_bits(cycle: &Line) -> u64 {
    cycle.iter().map(|term| term.1.bits()).max().unwrap_or(0)
}

pub(super) fn has_short_coefficients(cycle: &Line) -> bool {
    coefficient_bits(cycle) <= MOST_BITS
}

/// The terms of a cycle with short coefficients.
pub(super) fn words_of(cycle: &Line) -> impl Iterator<Item = (usize, i64)> + Clone {
    cycle.iter().map(|(cell, value)| (*cell as usize, value.word().expect("the coefficients are short")))
}

/// The sign with which these terms shorten the cycle that has these coefficients, if there is one.
pub(super) fn shortening_sign(terms: impl Iterator<Item = (usize, i64)>, coefficients: &[i64]) -> Option<i64> {
    let (mut gain_by_adding, mut gain_by_subtracting) = (0, 0);
    for (cell, value) in terms {
        let old = coefficients[cell];
        gain_by_adding += old.abs() - (old + value).abs();
        gain_by_subtracting += old.abs() - (old - value).abs();
    }
    [(1, gain_by_adding), (-1, gain_by_subtracting)].into_iter().find(|choice| choice.1 > 0).map(|choice| choice.0)
}

/// All zero between two cycles.
struct Space {
    coefficients: Vec<i64>,
    is_waiting: Vec<bool>,
    waiting: VecDeque<u32>,
}

/// The boundaries that may be added to a cycle: the rows of a map, outside the subcomplex.
pub(super) struct Boundaries<'a> {
    pub map: &'a Incidence,
    pub transpose: &'a Incidence,
    pub excluded_rows: &'a [bool],
    pub excluded_cols: &'a [bool],
}

impl Boundaries<'_> {
    /// The cells and coefficients of one boundary.
    pub fn terms(&self, number: usize) -> impl Iterator<Item = (usize, i64)> {
        let terms = self.map.weighted_terms(number).map(|(term, magnitude)| {
            let magnitude = magnitude.word().expect("the entries are short");
            (term.index(), if term.is_negative() { -magnitude } else { magnitude })
        });
        terms.filter(|term| self.excluded_cols.get(term.0) != Some(&true))
    }

    fn offer_moves_at(&self, cell: usize, space: &mut Space) {
        for number in self.transpose.terms(cell).map(|term| term.index()) {
            if !space.is_waiting[number] && self.excluded_rows.get(number) != Some(&true) {
                space.is_waiting[number] = true;
                space.waiting.push_back(number as u32);
            }
        }
    }

    fn shorten(&self, cycle: &mut Line, space: &mut Space, control: &Control) -> Result<()> {
        let mut support = Vec::new();
        for (cell, value) in words_of(cycle) {
            space.coefficients[cell] = value;
            self.offer_moves_at(cell, space);
            support.push(cell as u32);
        }
        cycle.clear();
        let mut moves_left = tuning::SHORTENING_MOVES_PER_CELL * support.len();
        for turn in 1.. {
            control.tick(turn)?;
            let Some(number) = space.waiting.pop_front().map(|number| number as usize) else { break };
            space.is_waiting[number] = false;
            let Some(sign) = shortening_sign(self.terms(number), &space.coefficients).filter(|_| moves_left > 0) else {
                continue;
            };
            moves_left -= 1;
            for (cell, value) in self.terms(number) {
                space.coefficients[cell] += sign * value;
                self.offer_moves_at(cell, space);
                support.push(cell as u32);
            }
        }
        let terms = support.into_iter().map(|cell| (cell, std::mem::take(&mut space.coefficients[cell as usize])));
        cycle.extend(terms.filter(|term| term.1 != 0).map(|(cell, value)| (cell, value.into())));
        Ok(())
    }
}

/// Takes each coefficient to its residue of least magnitude, unless the modulus is 0.
fn reduce(cycle: &mut Line, modulus: &Int) {
    if !modulus.is_zero() {
        cycle.iter_mut().for_each(|term| term.1 = term.1.rem_nearest(modulus));
        cycle.retain(|term| !term.1.is_zero());
    }
}

/// Shortens cycles, and says how it changed those from `first_free` on, which must have the order of the ring.
pub(super) fn shorten(
    cycles: &mut [Line],
    first_free: usize,
    boundaries: &Boundaries,
    modulus: &Int,
    control: &Control,
) -> Result<Exchange> {
    let map = boundaries.map;
    let has_moves = map.nonzeros() > 0 && map.bits() <= MOST_BITS;
    let work = cycles.iter().map(|cycle| 64 * cycle.len()).sum();
    if !modulus.is_zero() {
        control.for_each(work, cycles.iter_mut(), |cycle| {
            reduce(cycle, modulus);
            Ok(())
        })?;
    } else if has_moves {
        let mut inflated: Vec<&mut Line> = cycles.iter_mut().filter(|cycle| is_inflated(cycle)).collect();
        let work = inflated.len() * map.nonzeros() * tuning::LEAST_SQUARES_STEPS;
        control.for_each(work, inflated.chunks_mut(DEFLATED_CYCLES), |batch| boundaries.deflate(batch, control))?;
    }
    let exchange = Exchange::shorten(cycles, first_free, map.cols(), control)?;

    let new_space = || {
        let coefficients = control.filled(map.cols(), 0)?;
        Ok(Space { coefficients, is_waiting: control.filled(map.rows(), false)?, waiting: VecDeque::new() })
    };
    let spaces = Pool::new();
    control.for_each(work, cycles.iter_mut(), |cycle| {
        // Single boundaries would take far too many moves to wear down large coefficients.
        if has_moves && coefficient_bits(cycle) <= tuning::SHORTENING_BITS.min(MOST_BITS) {
            spaces.with(new_space, |space| boundaries.shorten(cycle, space, control))?;
        }
        reduce(cycle, modulus);
        Ok(())
    })?;
    Ok(exchange)
}
