//! Substitution for several chains at once, in floating point, through every pivot in turn.
//!
//! Where each chain reaches a good share of the pivots, that is far quicker than following the chains one by one.
//! All numbers are whole and stay below 2^53, so the terms are the same.

use super::chain::Chain;
use super::incidence::{Incidence, Term};
use super::matching::MatchedPair;
use crate::control::{Control, Pool};
use crate::error::Result;
use crate::int::Int;
use crate::simd::{Isa, one_at_a_time, vectorized};

/// The most chains in one sweep.
pub(super) const SWEPT_CHAINS: usize = 16;
/// Single precision holds an entry of this many bits.
const SWEPT_ENTRY_BITS: u64 = f32::MANTISSA_DIGITS as u64;
/// Half of 2^53, which leaves room for the rounding of the limit itself.
const LARGEST_SUM: f64 = (1u64 << 52) as f64;
/// Nodes between two checkpoints.
const STRIDE: usize = 1 << 10;

type Lanes = [f64; SWEPT_CHAINS];
/// A node, and a row's entry there.
type NodeEntry = (u32, f32);

/// What is wanted of a chain on the unmatched rows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    /// The reduced form of its image.
    Reduced,
    /// The chain itself, completed by the pivots' rows.
    Lifted,
}

/// A pivot's row, less the pivot.
struct PivotRow {
    /// Where its entries start and end.
    span: [u32; 2],
    /// Takes the value at the pivot's node to the multiple of the row that clears it.
    factor: f32,
}

/// A map whose columns are numbered as the nodes of a `Substitution`.
#[derive(Clone, Copy)]
pub(super) struct NodeMap<'a> {
    pub map: &'a Incidence,
    pub nodes: &'a [u32],
}

impl NodeMap<'_> {
    /// The entries of a row at the nodes below `limit`.
    fn entries(self, row: usize, limit: usize) -> impl Iterator<Item = NodeEntry> {
        let entry = move |(term, size): (Term, &Int)| (self.nodes[term.index()], term.sign() * size.to_f64() as f32);
        self.map.weighted_terms(row).map(entry).filter(move |entry| (entry.0 as usize) < limit)
    }
}

/// The pivots of a `Substitution`, laid out to be read in order.
pub(super) struct Sweep {
    kept: usize,
    outcome: Outcome,
    pivots: Vec<PivotRow>,
    entries: Vec<NodeEntry>,
    /// Each cell of the outcome with the node that holds its coefficient in the end, by ascending cell.
    outputs: Vec<(u32, u32)>,
    /// No sum is past `LARGEST_SUM` while every row's multiple is at most this.
    largest_multiple: f64,
    /// A value for each node; all zero between two sweeps.
    spaces: Pool<Vec<Lanes>>,
}

#[inline(always)]
fn add_multiples(values: &mut [Lanes], entries: &[NodeEntry], multiples: &Lanes) {
    for &(node, entry) in entries {
        values[node as usize].iter_mut().zip(multiples).for_each(|(sum, x)| *sum += f64::from(entry) * x);
    }
}

#[inline(always)]
fn sum_of_magnitudes(lanes: &Lanes) -> f64 {
    let quarters = lanes.as_chunks::<4>().0.iter();
    quarters.fold([0.0; 4], |sums, x| std::array::from_fn(|k| sums[k] + x[k].abs())).into_iter().sum()
}

vectorized! {
    fn add_row(values: &mut [Lanes], entries: &[NodeEntry], multiples: &Lanes) {
        add_multiples(values, entries, multiples);
    }
}

vectorized! {
    /// Clears the last nodes of `values` by their `pivots`, and leaves the multiples there. False if one is too large.
    fn clear(values: &mut [Lanes], pivots: &[PivotRow], entries: &[NodeEntry], largest: f64) -> bool {
        for (node, &PivotRow { span: [start, end], factor }) in (0..values.len()).rev().zip(pivots.iter().rev()) {
            let size = sum_of_magnitudes(&values[node]);
            if size > largest {
                return false;
            }
            if size > 0.0 {
                let multiples = values[node].map(|value| f64::from(factor) * value);
                values[node] = multiples;
                add_multiples(values, &entries[start as usize..end as usize], &multiples);
            }
        }
        true
    }
}

vectorized! {
    /// Appends the nonzero values of these outputs to the chains of their lanes.
    fn collect(values: &[Lanes], outputs: &[(u32, u32)], chains: &mut [Chain]) {
        for &(cell, node) in outputs {
            let lanes = &values[node as usize];
            let mut nonzero = (0..SWEPT_CHAINS).fold(0u32, |mask, lane| mask | u32::from(lanes[lane] != 0.0) << lane);
            while nonzero != 0 {
                let lane = nonzero.trailing_zeros() as usize;
                chains[lane].push_word(cell, lanes[lane] as i64);
                nonzero &= nonzero - 1;
            }
        }
    }
}

vectorized! {
    /// How many of these values are not zero, in each lane.
    fn count_nonzeros(values: &[Lanes]) -> [usize; SWEPT_CHAINS] {
        let mut counts = [0; SWEPT_CHAINS];
        for lanes in one_at_a_time(values.iter()) {
            counts.iter_mut().zip(lanes).for_each(|(count, &value)| *count += usize::from(value != 0.0));
        }
        counts
    }
}

impl Sweep {
    /// `None` if the map's entries are too long. The pivots' rows have `pivot_entries` entries.
    pub fn new(
        map: NodeMap,
        (pivots, pivot_entries): (&[MatchedPair], usize),
        kept: usize,
        outcome: Outcome,
        control: &Control,
    ) -> Result<Option<Self>> {
        if map.map.bits() > SWEPT_ENTRY_BITS {
            return Ok(None);
        }
        let mut weights = control.filled(kept + pivots.len(), 0u64)?;
        for row in 0..map.map.rows() {
            control.tick(row)?;
            let entries = map.entries(row, weights.len());
            entries.for_each(|(node, entry)| weights[node as usize] += entry.abs() as u64);
        }
        let largest_multiple = LARGEST_SUM / weights.into_iter().fold(1, u64::max) as f64;

        let mut rows = control.with_capacity(pivots.len())?;
        let mut entries = control.with_capacity(pivot_entries)?;
        for (node, pivot) in (kept..).zip(pivots) {
            control.tick(node)?;
            let start = entries.len() as u32;
            entries.extend(map.entries(pivot.row as usize, node));
            rows.push(PivotRow { span: [start, entries.len() as u32], factor: -pivot.term.sign() });
        }
        let mut outputs: Vec<(u32, u32)> = match outcome {
            Outcome::Reduced => (0..kept as u32).zip(0..).collect(),
            Outcome::Lifted => pivots.iter().map(|pivot| pivot.row).zip(kept as u32..).collect(),
        };
        outputs.sort_unstable();
        Ok(Some(Self { kept, outcome, pivots: rows, entries, outputs, largest_multiple, spaces: Pool::new() }))
    }

    /// Adds the chains' images to their lanes, each row once for all. False if a coefficient is too large.
    fn load(&self, map: NodeMap, chains: &[Chain], values: &mut [Lanes], control: &Control) -> Result<bool> {
        let mut terms = control.with_capacity(chains.iter().map(Chain::len).sum())?;
        for (lane, chain) in chains.iter().enumerate() {
            terms.extend(chain.terms().map(|(row, multiple)| (row, lane as u32, multiple.to_f64())));
        }
        if terms.iter().any(|term| term.2.abs() > self.largest_multiple) {
            return Ok(false);
        }
        terms.sort_by_key(|term| term.0);
        let mut entries = Vec::new();
        for (turn, of_row) in terms.chunk_by(|a, b| a.0 == b.0).enumerate() {
            control.tick(turn)?;
            let mut multiples = Lanes::default();
            of_row.iter().for_each(|&(_, lane, multiple)| multiples[lane as usize] = multiple);
            entries.clear();
            entries.extend(map.entries(of_row[0].0 as usize, values.len()));
            add_row(Isa::best(), values, &entries, &multiples);
        }
        Ok(true)
    }

    fn run_in(
        &self,
        map: NodeMap,
        chains: &[Chain],
        values: &mut [Lanes],
        control: &Control,
    ) -> Result<Option<Vec<Chain>>> {
        if !self.load(map, chains, values, control)? {
            return Ok(None);
        }
        for (number, pivots) in self.pivots.chunks(STRIDE).enumerate().rev() {
            control.checkpoint()?;
            let end = self.kept + number * STRIDE + pivots.len();
            if !clear(Isa::best(), &mut values[..end], pivots, &self.entries, self.largest_multiple) {
                return Ok(None);
            }
        }
        let (mut outcomes, read) = match self.outcome {
            Outcome::Reduced => (vec![Chain::default(); chains.len()], &values[..self.kept]),
            Outcome::Lifted => (chains.to_vec(), &values[self.kept..]),
        };
        let counts = count_nonzeros(Isa::best(), read);
        outcomes.iter_mut().zip(counts).for_each(|(outcome, count)| outcome.reserve(count));
        for outputs in self.outputs.chunks(STRIDE) {
            control.checkpoint()?;
            collect(Isa::best(), values, outputs, &mut outcomes);
        }
        Ok(Some(outcomes))
    }

    /// The outcomes of up to `SWEPT_CHAINS` chains; `None` if a coefficient is too large.
    pub fn run(&self, map: NodeMap, chains: &[Chain], control: &Control) -> Result<Option<Vec<Chain>>> {
        let zeros = || control.filled(self.kept + self.pivots.len(), Lanes::default());
        self.spaces.with(zeros, |values| {
            let outcomes = self.run_in(map, chains, values, control)?;
            values.fill(Lanes::default());
            Ok(outcomes)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix::{Line, Matrix};

    /// Row i has minus ones in the two columns before its pivot, so the multiples are Fibonacci numbers.
    fn reduced_last_row(pivots: usize, entry: i64, coefficient: Int) -> Option<Line> {
        let control = Control::unlimited();
        let entries = (0..pivots).flat_map(|i| [(i, i, -1), (i, i + 1, -1), (i, i + 2, 1)]);
        let matrix = Matrix::from_entries(pivots + 1, pivots + 2, entries.chain([(pivots, pivots + 1, entry)]));
        let map = Incidence::from_matrix(&matrix.unwrap(), &control).unwrap();
        let pairs =
            Vec::from_iter((0..pivots).map(|i| MatchedPair { row: i as u32, term: Term::alternating(i + 2, 0) }));
        let nodes = Vec::from_iter(0..pivots as u32 + 2);
        let map = NodeMap { map: &map, nodes: &nodes };
        let sweep = Sweep::new(map, (&pairs, 3 * pivots), 2, Outcome::Reduced, &control).unwrap()?;
        let outcomes = sweep.run(map, &[Chain::from_iter([(pivots as u32, coefficient)])], &control).unwrap();
        outcomes.map(|chains| chains[0].terms().collect())
    }

    #[test]
    fn a_sweep_gives_up_before_a_sum_is_rounded() {
        assert_eq!(reduced_last_row(10, 1, Int::ONE), Some(vec![(0, 55.into()), (1, 89.into())]));
        assert_eq!(reduced_last_row(100, 1, Int::ONE), None);
        assert_eq!(reduced_last_row(0, 1, i64::MAX.into()), None);
        // Each factor is exact, but their product is odd and has 60 bits.
        assert_eq!(reduced_last_row(0, (1 << 20) + 1, ((1i64 << 39) + 1).into()), None);
    }

    #[test]
    fn a_sweep_refuses_an_entry_that_single_precision_would_round() {
        assert_eq!(reduced_last_row(0, (1 << 24) - 1, Int::ONE), Some(vec![(1, ((1 << 24) - 1).into())]));
        assert_eq!(reduced_last_row(0, (1 << 24) + 1, Int::ONE), None);
    }
}
