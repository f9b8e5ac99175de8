//! Substitution through the triangular block of pivots that a matching has found in one map.
//!
//! A chain on the map's columns is *reduced* by adding multiples of the pivots' rows, the last pivot first, until it is
//! zero at every pivot's column. That one step gives all three maps of a reduction: the reduced rows of the unmatched
//! cells are the new boundary map, the multiples used lift a cell to the original complex, and reducing a cycle
//! projects it to the new complex.
//!
//! The cost of one chain follows the pivots that it reaches. Chains that reach many go to `sweep`.

use super::incidence::Incidence;
use super::matching::MatchedPair;
use super::pool::Pool;
use super::sweep::{Outcome, SWEPT_CHAINS, Sweep};
use crate::control::{Control, Meter};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Line;
use crate::tuning;

/// A set of numbers that gives up its largest. Each layer has a bit for each nonzero word of the layer before.
struct MaxSet {
    layers: Vec<Vec<u64>>,
}

impl MaxSet {
    fn new(bound: usize) -> Self {
        let words = std::iter::successors(Some(bound / 64 + 1), |&words| (words > 1).then(|| words.div_ceil(64)));
        Self { layers: words.map(|words| vec![0; words]).collect() }
    }

    #[inline]
    fn insert(&mut self, mut number: usize) {
        for layer in &mut self.layers {
            let word = &mut layer[number / 64];
            let was_occupied = *word != 0;
            *word |= 1 << (number % 64);
            if was_occupied {
                break;
            }
            number /= 64;
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<usize> {
        let mut largest = 0;
        for layer in self.layers.iter().rev() {
            largest = 64 * largest + layer[largest].checked_ilog2()? as usize;
        }
        let mut number = largest;
        for layer in &mut self.layers {
            layer[number / 64] &= !(1 << (number % 64));
            number /= 64;
            if layer[number] != 0 {
                break;
            }
        }
        Some(largest)
    }
}

/// The chain that is being reduced, by node.
struct WorkingChain {
    values: Vec<Int>,
    support: MaxSet,
    /// Entries added so far, long ones by their length.
    work: usize,
    meter: Meter,
    /// Once the work or a coefficient is past this, pivots are dropped, which spoils the result.
    budget: Budget,
    is_spoilt: bool,
}

/// The node of a column whose entries are ignored.
const DROPPED: u32 = u32::MAX;

/// Limits on the writing of a new boundary map.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Budget {
    pub work: usize,
    pub nonzeros: usize,
    pub bits: u64,
}

impl Budget {
    pub const UNLIMITED: Self = Self { work: usize::MAX, nonzeros: usize::MAX, bits: u64::MAX };
}

pub(super) enum Attempt {
    Done(Vec<Line>),
    /// The work or the coefficients on the way outgrew the budget.
    TooDear,
    /// The result has too many entries or too long ones, which the other direction would not change.
    TooLarge,
}

pub(super) struct Substitution<'a> {
    map: &'a Incidence,
    pivots: Vec<MatchedPair>,
    /// The first nodes are the columns that are kept; the pivots' columns follow.
    kept: usize,
    nodes: Vec<u32>,
    chains: Pool<WorkingChain>,
}

impl<'a> Substitution<'a> {
    /// The row of each pivot must be zero at the columns of the later ones. Columns that are neither a pivot's nor
    /// `kept` are dropped.
    pub fn new(map: &'a Incidence, pivots: Vec<MatchedPair>, kept: &[u32], control: &Control) -> Result<Self> {
        let mut nodes = control.filled(map.cols(), DROPPED)?;
        let columns = kept.iter().map(|&col| col as usize).chain(pivots.iter().map(|pivot| pivot.term.index()));
        (0..).zip(columns).for_each(|(node, col)| nodes[col] = node);
        Ok(Self { map, pivots, kept: kept.len(), nodes, chains: Pool::new() })
    }

    fn with_chain<T>(&self, control: &Control, task: impl FnOnce(&mut WorkingChain) -> Result<T>) -> Result<T> {
        let size = self.kept + self.pivots.len();
        let zero = || {
            let values = control.filled(size, Int::ZERO)?;
            Ok(WorkingChain {
                values,
                support: MaxSet::new(size),
                work: 0,
                meter: Meter::new(tuning::CHAIN_CHECKPOINT_WORK),
                budget: Budget::UNLIMITED,
                is_spoilt: false,
            })
        };
        self.chains.with(zero, task)
    }

    /// Adds `factor` times a row, at the nodes below `limit`.
    #[inline]
    fn add_row(&self, chain: &mut WorkingChain, row: u32, factor: &Int, limit: u32, control: &Control) -> Result<()> {
        let factors = [factor, &-factor];
        let terms = self.map.weighted_terms(row as usize);
        let work = terms.len() * (1 + factor.bits() as usize / 16);
        chain.work += work;
        for (term, magnitude) in terms {
            let node = self.nodes[term.index()];
            if node < limit {
                chain.values[node as usize].add_mul(factors[usize::from(term.is_negative())], magnitude);
                chain.support.insert(node as usize);
            }
        }
        chain.meter.spend(work, control)
    }

    /// Empties `chain` into its reduced form, on the kept columns. `on_row` is told each multiple of a row added.
    fn reduce(&self, chain: &mut WorkingChain, mut on_row: impl FnMut(u32, Int), control: &Control) -> Result<Line> {
        let mut reduced = Line::new();
        while let Some(node) = chain.support.pop() {
            let value = std::mem::take(&mut chain.values[node]);
            if value.is_zero() {
                continue;
            }
            let Some(pivot) = node.checked_sub(self.kept).map(|number| self.pivots[number]) else {
                reduced.push((node as u32, value));
                continue;
            };
            if chain.work > chain.budget.work || value.bits() > chain.budget.bits {
                chain.is_spoilt = true;
                continue;
            }
            let factor = if pivot.term.is_negative() { value } else { -value };
            self.add_row(chain, pivot.row, &factor, node as u32, control)?;
            on_row(pivot.row, factor);
        }
        Ok(reduced)
    }

    /// Runs `task` on each item, with a zero chain that it must leave zero. Gives the results and the work done, or
    /// `None` if a task went past the budget's work or bits.
    fn each_within<I: Sync>(
        &self,
        budget: Budget,
        items: &[I],
        control: &Control,
        task: impl Fn(&mut WorkingChain, &I) -> Result<Line> + Sync,
    ) -> Result<Option<(Vec<Line>, usize)>> {
        let chunks: Vec<&[I]> = items.chunks(items.len().div_ceil(tuning::HOMOLOGY_TASKS).max(1)).collect();
        let parts = control.map(self.map.nonzeros(), chunks.len(), |number| {
            self.with_chain(control, |chain| {
                chain.work = 0;
                chain.budget = budget;
                let lines = chunks[number].iter().map(|item| task(chain, item)).collect::<Result<Vec<_>>>()?;
                Ok((!std::mem::take(&mut chain.is_spoilt)).then_some((lines, chain.work)))
            })
        })?;
        let Some(parts) = parts.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        let work = parts.iter().map(|part| part.1).sum();
        Ok(Some((parts.into_iter().flat_map(|part| part.0).collect(), work)))
    }

    /// The reduced forms of chains on the columns.
    pub fn project(&self, chains: &[Line], control: &Control) -> Result<Vec<Line>> {
        let project = |chain: &mut WorkingChain, terms: &Line| {
            for (col, value) in terms {
                let node = self.nodes[*col as usize];
                if node != DROPPED {
                    chain.values[node as usize] = value.clone();
                    chain.support.insert(node as usize);
                }
            }
            self.reduce(chain, |_, _| {}, control)
        };
        Ok(self.each_within(Budget::UNLIMITED, chains, control, project)?.expect("there is no limit").0)
    }

    /// The outcome for one chain on unmatched rows.
    fn follow(&self, chain: &mut WorkingChain, terms: &Line, outcome: Outcome, control: &Control) -> Result<Line> {
        terms.iter().try_for_each(|(row, factor)| self.add_row(chain, *row, factor, DROPPED, control))?;
        if outcome == Outcome::Reduced {
            return self.reduce(chain, |_, _| {}, control);
        }
        let mut lifted = terms.clone();
        self.reduce(chain, |row, factor| lifted.push((row, factor)), control)?;
        Ok(lifted)
    }

    /// The outcomes for many. In each task, the first chain shows whether sweeps would pay for the others.
    fn follow_all(&self, chains: &[Line], outcome: Outcome, control: &Control) -> Result<Vec<Line>> {
        let sweep = Sweep { map: self.map, pivots: &self.pivots, kept: self.kept, nodes: &self.nodes };
        let tasks: Vec<&[Line]> = chains.chunks(1 + tuning::SWEEPS_PER_TASK * SWEPT_CHAINS).collect();
        let follow_task = |chain: &mut WorkingChain, task: &[Line]| {
            (chain.work, chain.budget) = (0, Budget::UNLIMITED);
            let mut lines = vec![self.follow(chain, &task[0], outcome, control)?];
            let pays = self.map.has_only_units() && chain.work * tuning::SWEPT_REACH_SHARE > self.map.nonzeros();
            for batch in task[1..].chunks(SWEPT_CHAINS) {
                let swept = (pays && batch.len() > 1).then(|| sweep.run(batch, outcome, control)).transpose()?;
                let one_by_one = || batch.iter().map(|terms| self.follow(chain, terms, outcome, control)).collect();
                lines.append(&mut swept.flatten().map_or_else(one_by_one, Ok)?);
            }
            Ok(lines)
        };
        let task = |number: usize| self.with_chain(control, |chain| follow_task(chain, tasks[number]));
        let work = self.map.nonzeros() * tasks.len();
        Ok(control.map(work, tasks.len(), task)?.into_iter().flatten().collect())
    }

    /// Completes chains on unmatched rows by the pivots' rows, so that their images are zero at the pivots' columns.
    pub fn lift(&self, chains: &[Line], control: &Control) -> Result<Vec<Line>> {
        self.follow_all(chains, Outcome::Lifted, control)
    }

    /// The reduced forms of these rows. They are taken in waves that double in size, each a sample of all the rows,
    /// so that a budget that will not hold is soon seen not to, and in the same way on any number of threads.
    pub fn reduced_rows(&self, rows: &[u32], budget: Budget, control: &Control) -> Result<Attempt> {
        if budget == Budget::UNLIMITED {
            let chains = Vec::from_iter(rows.iter().map(|&row| vec![(row, Int::ONE)]));
            return self.follow_all(&chains, Outcome::Reduced, control).map(Attempt::Done);
        }
        let reduce = |chain: &mut WorkingChain, &number: &usize| {
            self.add_row(chain, rows[number], &Int::ONE, DROPPED, control)?;
            self.reduce(chain, |_, _| {}, control)
        };
        let mut reduced = control.filled(rows.len(), Line::new())?;
        let (mut done, mut work, mut nonzeros) = (0, 0, 0);
        // Wave k has the numbers whose lowest set bit is k, and 0 comes before them all.
        for bit in (0..=rows.len().next_power_of_two().ilog2()).rev() {
            let first = (1 << bit) % rows.len().next_power_of_two();
            let wave: Vec<usize> = (first..rows.len()).step_by(2 << bit).collect();
            let Some((lines, wave_work)) = self.each_within(budget, &wave, control, reduce)? else {
                return Ok(Attempt::TooDear);
            };
            done += wave.len();
            work += wave_work;
            nonzeros += lines.iter().map(Vec::len).sum::<usize>();
            // The next wave would about double both figures, and the first waves are too small to go by.
            let foreseen = |spent: usize| spent.saturating_mul((rows.len() / done.max(1)).clamp(1, 8));
            if foreseen(nonzeros) > budget.nonzeros || lines.iter().flatten().any(|term| term.1.bits() > budget.bits) {
                return Ok(Attempt::TooLarge);
            }
            if done < rows.len() && foreseen(work) > budget.work {
                return Ok(Attempt::TooDear);
            }
            wave.into_iter().zip(lines).for_each(|(number, line)| reduced[number] = line);
        }
        Ok(Attempt::Done(reduced))
    }
}
