//! Shortens generating cycles: by `least_squares` if their coefficients are large, by `exchange`, and last cell by cell.
//!
//! There the boundary of a single cell is added or subtracted wherever that lowers the sum of the coefficients' absolute
//! values, until no cell does. The result is a local minimum: the shortest cycle of a class is hard to find in general.
//! The cost of a cycle follows its support, and is capped at a multiple of it.
//!
//! Where the cycles together are far larger than the complex, a step is tried on a sample, and goes on only if it pays.

use std::collections::VecDeque;

use super::chain::{Chain, SHORT_BITS, task_height};
use super::exchange::Exchange;
use super::incidence::Incidence;
use super::least_squares::{DEFLATED_CYCLES, inflated_cycles};
use crate::control::{Control, Pool};
use crate::error::Result;
use crate::int::Int;
use crate::tuning;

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

    fn shorten(&self, cycle: &mut Chain, space: &mut Space, control: &Control) -> Result<()> {
        let mut support = Vec::new();
        for (cell, value) in cycle.words() {
            space.coefficients[cell] = value;
            self.offer_moves_at(cell, space);
            support.push(cell);
        }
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
                support.push(cell);
            }
        }
        *cycle = Chain::drained(support.into_iter(), &mut space.coefficients);
        Ok(())
    }
}

/// Takes each coefficient to its residue of least magnitude, unless the modulus is 0.
pub(super) fn reduce(cycles: &mut [Chain], modulus: &Int, control: &Control) -> Result<()> {
    if modulus.is_zero() {
        return Ok(());
    }
    let (work, height) = (cycles.iter().map(|cycle| 8 * cycle.len()).sum(), task_height(cycles.len()));
    control.for_each(work, cycles.chunks_mut(height), |cycles| {
        cycles.iter_mut().for_each(|cycle| cycle.reduce(modulus));
        Ok(())
    })
}

/// Applies `step` to all the cycles if they have at most `allowance` terms, or if it takes enough off the `size` of a
/// sample. The sample is spread evenly over the terms, so it favours the long cycles.
fn if_it_pays(
    mut cycles: Vec<&mut Chain>,
    allowance: usize,
    size: impl Fn(&Chain) -> f64,
    step: impl Fn(&mut [&mut Chain]) -> Result<()>,
) -> Result<()> {
    let terms: usize = cycles.iter().map(|cycle| cycle.len()).sum();
    if terms > allowance {
        let (spacing, mut passed) = (terms.div_ceil(tuning::SHORTENING_SAMPLE), 0);
        let is_sampled = |cycle: &mut &mut Chain| {
            passed += cycle.len();
            (passed + spacing / 2) / spacing > (passed - cycle.len() + spacing / 2) / spacing
        };
        let mut sample: Vec<&mut Chain> = cycles.extract_if(.., is_sampled).collect();
        let total = |sample: &[&mut Chain]| sample.iter().map(|cycle| size(cycle)).sum::<f64>();
        let before = total(&sample);
        step(&mut sample)?;
        if total(&sample) > tuning::SHORTENING_PAYING_SHARE * before {
            return Ok(());
        }
    }
    step(&mut cycles)
}

impl Boundaries<'_> {
    fn deflate_all(&self, cycles: &mut [Chain], control: &Control) -> Result<()> {
        let deflate = |cycles: &mut [&mut Chain]| {
            let work = cycles.len() * self.map.nonzeros() * tuning::LEAST_SQUARES_STEPS;
            control.for_each(work, cycles.chunks_mut(DEFLATED_CYCLES), |batch| self.deflate(batch, control))
        };
        let inflated = inflated_cycles(cycles, self.map);
        if_it_pays(inflated, tuning::shortening_allowance(self.map.cols()), |cycle| cycle.bits() as f64, deflate)
    }

    fn shorten_all(&self, cycles: &mut [Chain], control: &Control) -> Result<()> {
        let new_space = || {
            let coefficients = control.filled(self.map.cols(), 0)?;
            Ok(Space { coefficients, is_waiting: control.filled(self.map.rows(), false)?, waiting: VecDeque::new() })
        };
        let spaces = Pool::new();
        let shorten = |cycles: &mut [&mut Chain]| {
            let work = cycles.iter().map(|cycle| 64 * cycle.len()).sum();
            control.for_each(work, cycles.chunks_mut(task_height(cycles.len())), |cycles| {
                spaces.with(new_space, |space| {
                    cycles.iter_mut().try_for_each(|cycle| self.shorten(cycle, space, control))
                })
            })
        };
        // Single boundaries would take far too many moves to wear down large coefficients.
        let small = cycles.iter_mut().filter(|cycle| cycle.bits() <= tuning::SHORTENING_BITS.min(SHORT_BITS)).collect();
        if_it_pays(small, tuning::shortening_allowance(self.map.cols()), Chain::length, shorten)
    }
}

/// Shortens cycles, and says how it changed those from `first_free` on, which must have the order of the ring.
pub(super) fn shorten(
    cycles: &mut [Chain],
    first_free: usize,
    boundaries: &Boundaries,
    modulus: &Int,
    control: &Control,
) -> Result<Exchange> {
    let map = boundaries.map;
    let has_moves = map.nonzeros() > 0 && map.bits() <= SHORT_BITS;
    reduce(cycles, modulus, control)?;
    if has_moves && modulus.is_zero() {
        boundaries.deflate_all(cycles, control)?;
    }
    let exchange = Exchange::shorten(cycles, first_free, map.cols(), control)?;
    if has_moves {
        boundaries.shorten_all(cycles, control)?;
    }
    reduce(cycles, modulus, control)?;
    Ok(exchange)
}
