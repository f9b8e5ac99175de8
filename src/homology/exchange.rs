//! Shortens generators by one another, which changes the basis of the homology.
//!
//! The lifts of a complex with many holes are nested: a cycle goes round its own hole and round those of some shorter
//! cycles, with which it shares most of its cells. So the cycles are taken by ascending length, and each cell of a
//! cycle votes for the longest earlier cycle through it. The few with the most votes are added or subtracted where that
//! shortens the cycle. The change of basis is unitriangular. The cost is linear in the cycles' lengths, and past a
//! fixed allowance it must be earned by the terms that are saved.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::chain::Chain;
use super::shorten::shortening_sign;
use crate::control::{Control, Meter};
use crate::error::Result;
use crate::int::Int;
use crate::tuning;

/// A change of generators: each new one is the old one plus or minus some old ones that had their turn before it.
#[derive(Default)]
pub(super) struct Exchange {
    /// By generator: its turn, or 0 if it takes no part. Empty if nothing was changed.
    turns: Vec<u32>,
    /// By generator: the generators that were added to it, each with its sign.
    added: Vec<Vec<(u32, i64)>>,
}

/// Elects, for each cycle in turn, the earlier ones that it overlaps most.
struct Election {
    /// By cell: the latest cycle through it.
    latest: Vec<Option<u32>>,
    /// By cycle; all zero between two turns.
    votes: Vec<u32>,
}

impl Election {
    fn candidates(&mut self, number: u32, cycle: &Chain) -> Vec<u32> {
        let mut candidates = Vec::new();
        for earlier in cycle.words().filter_map(|term| self.latest[term.0].replace(number)) {
            self.votes[earlier as usize] += 1;
            if self.votes[earlier as usize] == 1 {
                candidates.push(earlier);
            }
        }
        candidates.sort_by_key(|&earlier| Reverse(self.votes[earlier as usize]));
        candidates.iter().for_each(|&earlier| self.votes[earlier as usize] = 0);
        candidates.truncate(tuning::EXCHANGE_CANDIDATES);
        candidates
    }
}

impl Exchange {
    /// Shortens the cycles from number `first` on, which have `cells` columns and must all have the same order.
    pub fn shorten(cycles: &mut [Chain], first: usize, cells: usize, control: &Control) -> Result<Self> {
        let mut numbers: Vec<usize> = (first..cycles.len()).filter(|&k| cycles[k].is_short()).collect();
        if numbers.len() < 2 {
            return Ok(Self::default());
        }
        numbers.sort_by_key(|&number| cycles[number].len());
        let mut election = Election { latest: control.filled(cells, None)?, votes: vec![0; cycles.len()] };
        let mut coefficients = control.filled(cells, 0)?;
        let mut this = Self { turns: vec![0; cycles.len()], added: vec![Vec::new(); cycles.len()] };
        let mut shortened = Vec::new();
        let mut meter = Meter::new(tuning::CHAIN_CHECKPOINT_WORK);
        let mut credit = tuning::shortening_allowance(cells);
        for (turn, &number) in (1..).zip(&numbers) {
            let Some(rest) = credit.checked_sub(cycles[number].len()) else { break };
            credit = rest;
            meter.spend(cycles[number].len(), control)?;
            this.turns[number] = turn;
            cycles[number].words().for_each(|(cell, value)| coefficients[cell] = value);
            for earlier in election.candidates(number as u32, &cycles[number]) {
                let terms = cycles[earlier as usize].words();
                if let Some(sign) = shortening_sign(terms.clone(), &coefficients) {
                    terms.for_each(|(cell, value)| coefficients[cell] += sign * value);
                    this.added[number].push((earlier, sign));
                }
            }
            if this.added[number].is_empty() {
                cycles[number].words().for_each(|(cell, _)| coefficients[cell] = 0);
                continue;
            }
            let parts = this.added[number].iter().map(|part| part.0 as usize).chain([number]);
            let support = parts.flat_map(|part| cycles[part].words()).map(|term| term.0);
            let sum = Chain::drained(support, &mut coefficients);
            credit += tuning::EXCHANGE_TERMS_PER_SAVING * cycles[number].len().saturating_sub(sum.len());
            shortened.push((number, sum));
        }
        shortened.into_iter().for_each(|(number, sum)| cycles[number] = sum);
        Ok(this)
    }

    /// Takes the coordinates of a class from the old generators to the new ones.
    pub fn apply(&self, old: Chain) -> Chain {
        if self.turns.is_empty() {
            return old;
        }
        let key = |number: u32| (self.turns[number as usize], number);
        let mut rest: BTreeMap<_, Int> = old.terms().map(|(number, value)| (key(number), value)).collect();
        let mut new = Chain::default();
        while let Some(((_, number), value)) = rest.pop_last() {
            if !value.is_zero() {
                for &(earlier, sign) in &self.added[number as usize] {
                    rest.entry(key(earlier)).or_default().add_mul(&value, &(-sign).into());
                }
                new.push(number, value);
            }
        }
        new
    }
}
