//! Substitution through the triangular block of pivots that a matching has found in one map.
//!
//! A chain on the map's columns is *reduced* by adding multiples of the pivots' rows, the last pivot first, until it is
//! zero at every pivot's column. That one step gives all three maps of a reduction: the reduced rows of the unmatched
//! cells are the new boundary map, the multiples used lift a cell to the original complex, and reducing a cycle
//! projects it to the new complex.
//!
//! The cost of one chain follows the pivots that it reaches. Chains that reach many go to `sweep`.

use once_cell::sync::OnceCell;

use super::chain::Chain;
use super::incidence::Incidence;
use super::matching::MatchedPair;
use super::sweep::{NodeMap, Outcome, SWEPT_CHAINS, Sweep};
use crate::control::{Control, Meter, Pool};
use crate::error::Result;
use crate::int::Int;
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
    Done(Vec<Chain>),
    /// The work or the coefficients on the way outgrew the budget.
    TooDear,
    /// The result has too many entries or too long ones, which the other direction would not change.
    TooLarge,
}

pub(super) struct Substitution<'a> {
    map: &'a Incidence,
    pivots: Vec<MatchedPair>,
    /// How many entries the pivots' rows have.
    pivot_entries: usize,
    /// The first nodes are the columns that are kept; the pivots' columns follow.
    kept: usize,
    nodes: Vec<u32>,
    chains: Pool<WorkingChain>,
    outcome: Outcome,
    /// Made when it is first wanted; `None` inside if the map's entries are too long.
    sweep: OnceCell<Option<Sweep>>,
}

impl<'a> Substitution<'a> {
    /// The row of each pivot must be zero at the columns of the later ones. Columns that are neither a pivot's nor
    /// `kept` are dropped.
    pub fn new(map: &'a Incidence, pivots: Vec<MatchedPair>, kept: &[u32], control: &Control) -> Result<Self> {
        let mut nodes = control.filled(map.cols(), DROPPED)?;
        let columns = kept.iter().map(|&col| col as usize).chain(pivots.iter().map(|pivot| pivot.term.index()));
        (0..).zip(columns).for_each(|(node, col)| nodes[col] = node);
        let pivot_entries = pivots.iter().map(|pivot| map.codes(pivot.row as usize).len()).sum();
        let (chains, sweep) = (Pool::new(), OnceCell::new());
        Ok(Self { map, pivots, pivot_entries, kept: kept.len(), nodes, chains, outcome: Outcome::Reduced, sweep })
    }

    /// Runs `task` with a zero chain, which it must leave zero.
    fn with_chain<T>(
        &self,
        budget: Budget,
        control: &Control,
        task: impl FnOnce(&mut WorkingChain) -> Result<T>,
    ) -> Result<T> {
        let size = self.kept + self.pivots.len();
        let zero = || {
            let values = control.filled(size, Int::ZERO)?;
            Ok(WorkingChain {
                values,
                support: MaxSet::new(size),
                work: 0,
                meter: Meter::new(tuning::CHAIN_CHECKPOINT_WORK),
                budget,
                is_spoilt: false,
            })
        };
        self.chains.with(zero, |chain| {
            (chain.work, chain.budget, chain.is_spoilt) = (0, budget, false);
            task(chain)
        })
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
    fn reduce(&self, chain: &mut WorkingChain, mut on_row: impl FnMut(u32, Int), control: &Control) -> Result<Chain> {
        let mut reduced = Chain::default();
        while let Some(node) = chain.support.pop() {
            let value = std::mem::take(&mut chain.values[node]);
            if value.is_zero() {
                continue;
            }
            let Some(pivot) = node.checked_sub(self.kept).map(|number| self.pivots[number]) else {
                reduced.push(node as u32, value);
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

    /// The reduced forms of chains on the columns.
    pub fn project(&self, chains: &[Chain], control: &Control) -> Result<Vec<Chain>> {
        let project = |chain: &mut WorkingChain, terms: &Chain| {
            for (col, value) in terms.terms() {
                let node = self.nodes[col as usize];
                if node != DROPPED {
                    chain.values[node as usize] = value;
                    chain.support.insert(node as usize);
                }
            }
            self.reduce(chain, |_, _| {}, control)
        };
        let task = |k: usize| self.with_chain(Budget::UNLIMITED, control, |chain| project(chain, &chains[k]));
        control.map(self.map.nonzeros(), chains.len(), task)
    }

    /// The outcome for one chain on unmatched rows.
    fn follow(&self, chain: &mut WorkingChain, terms: &Chain, control: &Control) -> Result<Chain> {
        terms.terms().try_for_each(|(row, factor)| self.add_row(chain, row, &factor, DROPPED, control))?;
        if self.outcome == Outcome::Reduced {
            return self.reduce(chain, |_, _| {}, control);
        }
        let mut lifted = terms.clone();
        self.reduce(chain, |row, factor| lifted.push(row, factor), control)?;
        Ok(lifted)
    }

    /// The outcomes of a batch, unless some number is too long for a sweep.
    fn swept(&self, batch: &[Chain], control: &Control) -> Result<Option<Vec<Chain>>> {
        let map = NodeMap { map: self.map, nodes: &self.nodes };
        let new = || Sweep::new(map, (&self.pivots, self.pivot_entries), self.kept, self.outcome, control);
        match self.sweep.get_or_try_init(new)? {
            Some(sweep) => sweep.run(map, batch, control),
            None => Ok(None),
        }
    }

    /// The outcomes for a task's chains. The first few show whether sweeps would pay for the others, and the cheapest of
    /// them stands for those in the count of work.
    fn follow_task(&self, chain: &mut WorkingChain, task: &[Chain], control: &Control) -> Result<Vec<Chain>> {
        let (probes, others) = task.split_at(task.len().min(tuning::SWEEP_PROBES));
        let (mut outcomes, mut work) = (Vec::new(), usize::MAX);
        for terms in probes {
            let before = chain.work;
            outcomes.push(self.follow(chain, terms, control)?);
            work = work.min(chain.work - before);
        }
        let pays = !chain.is_spoilt && work * tuning::SWEPT_REACH_SHARE > self.pivot_entries;
        for batch in others.chunks(SWEPT_CHAINS) {
            if pays
                && batch.len() > 1
                && let Some(mut swept) = self.swept(batch, control)?
            {
                chain.work += work * batch.len();
                outcomes.append(&mut swept);
            } else {
                for terms in batch {
                    outcomes.push(self.follow(chain, terms, control)?);
                }
            }
        }
        Ok(outcomes)
    }

    /// The outcomes for many chains and the work done, or `None` if a task went past the budget's work or bits.
    fn follow_all(&self, chains: &[Chain], budget: Budget, control: &Control) -> Result<Option<(Vec<Chain>, usize)>> {
        let sweeps = (chains.len() / SWEPT_CHAINS).div_ceil(4).min(tuning::SWEEPS_PER_TASK);
        let tasks: Vec<&[Chain]> =
            chains.chunks(if sweeps == 0 { 1 } else { tuning::SWEEP_PROBES + sweeps * SWEPT_CHAINS }).collect();
        let parts = control.map(self.map.nonzeros() * tasks.len(), tasks.len(), |number| {
            self.with_chain(budget, control, |chain| {
                let outcomes = self.follow_task(chain, tasks[number], control)?;
                Ok((!chain.is_spoilt).then_some((outcomes, chain.work)))
            })
        })?;
        let Some(parts) = parts.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        let work = parts.iter().map(|part| part.1).sum();
        Ok(Some((parts.into_iter().flat_map(|part| part.0).collect(), work)))
    }

    /// Completes chains on unmatched rows by the pivots' rows, so that their images are zero at the pivots' columns.
    pub fn lift(map: &Incidence, pivots: Vec<MatchedPair>, chains: &[Chain], control: &Control) -> Result<Vec<Chain>> {
        let this = Substitution { outcome: Outcome::Lifted, ..Substitution::new(map, pivots, &[], control)? };
        Ok(this.follow_all(chains, Budget::UNLIMITED, control)?.expect("there is no limit").0)
    }

    /// The reduced forms of these rows. They are taken in waves that double in size, each a sample of all the rows,
    /// so that a budget that will not hold is soon seen not to, and in the same way on any number of threads.
    pub fn reduced_rows(&self, rows: &[u32], budget: Budget, control: &Control) -> Result<Attempt> {
        let mut reduced = control.filled(rows.len(), Chain::default())?;
        let (mut done, mut work, mut nonzeros) = (0, 0, 0);
        // Wave k has the numbers whose lowest set bit is k, and 0 comes before them all.
        for bit in (0..=rows.len().next_power_of_two().ilog2()).rev() {
            let first = (1 << bit) % rows.len().next_power_of_two();
            let wave: Vec<usize> = (first..rows.len()).step_by(2 << bit).collect();
            let cells = Vec::from_iter(wave.iter().map(|&number| Chain::from_iter([(rows[number], Int::ONE)])));
            let Some((lines, wave_work)) = self.follow_all(&cells, budget, control)? else {
                return Ok(Attempt::TooDear);
            };
            done += wave.len();
            work += wave_work;
            nonzeros += lines.iter().map(Chain::len).sum::<usize>();
            // The next wave would about double both figures, and the first waves are too small to go by.
            let foreseen = |spent: usize| spent.saturating_mul((rows.len() / done.max(1)).clamp(1, 8));
            if foreseen(nonzeros) > budget.nonzeros || lines.iter().any(|line| line.bits() > budget.bits) {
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
