//! Substitution for several chains at once, in machine words, through every pivot in turn.
//!
//! Where each chain reaches a good share of the pivots, that is far quicker than following the chains one by one.
//! It gives the same terms in the same order.

use super::incidence::Incidence;
use super::matching::MatchedPair;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Line;

/// The most chains in one sweep.
pub(super) const SWEPT_CHAINS: usize = 16;
/// A column has fewer than 2^31 entries, so no sum leaves a word while the rows' multiples have at most this many bits.
const MOST_BITS: u32 = 31;

type Lanes = [i64; SWEPT_CHAINS];

/// What is wanted of a chain on the unmatched rows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    /// The reduced form of its image.
    Reduced,
    /// The chain itself, completed by the pivots' rows.
    Lifted,
}

/// The parts of a `Substitution` in a map whose entries are all units.
pub(super) struct Sweep<'a> {
    pub map: &'a Incidence,
    pub pivots: &'a [MatchedPair],
    pub kept: usize,
    pub nodes: &'a [u32],
}

fn is_short(multiple: i64) -> bool {
    multiple.unsigned_abs() >> MOST_BITS == 0
}

impl Sweep<'_> {
    /// Adds multiples of a row to the nodes that `values` reaches.
    fn add_row(&self, values: &mut [Lanes], row: u32, multiples: &Lanes) {
        for term in self.map.terms(row as usize) {
            let Some(sums) = values.get_mut(self.nodes[term.index()] as usize) else { continue };
            let pairs = sums.iter_mut().zip(multiples);
            if term.is_negative() { pairs.for_each(|(sum, x)| *sum -= x) } else { pairs.for_each(|(sum, x)| *sum += x) }
        }
    }

    /// `None` if a coefficient is too long.
    pub fn run(&self, chains: &[Line], outcome: Outcome, control: &Control) -> Result<Option<Vec<Line>>> {
        let mut values: Vec<Lanes> = control.filled(self.kept + self.pivots.len(), [0; SWEPT_CHAINS])?;
        for (lane, chain) in chains.iter().enumerate() {
            control.checkpoint()?;
            for (row, coefficient) in chain {
                let Some(multiple) = coefficient.word().filter(|&word| is_short(word)) else { return Ok(None) };
                self.add_row(&mut values, *row, &std::array::from_fn(|other| if other == lane { multiple } else { 0 }));
            }
        }
        let mut lines = if outcome == Outcome::Lifted { chains.to_vec() } else { vec![Line::new(); chains.len()] };
        let mut append = |index: u32, values: Lanes| {
            let nonzero = lines.iter_mut().zip(values).filter(|(_, value)| *value != 0);
            nonzero.for_each(|(line, value)| line.push((index, value.into())));
        };
        for (turn, pivot) in self.pivots.iter().rev().enumerate() {
            control.tick(turn)?;
            let own = values.pop().expect("each pivot has a node");
            if own == [0; SWEPT_CHAINS] {
                continue;
            }
            if !own.into_iter().all(is_short) {
                return Ok(None);
            }
            let multiples = if pivot.term.is_negative() { own } else { own.map(|value| -value) };
            self.add_row(&mut values, pivot.row, &multiples);
            if outcome == Outcome::Lifted {
                append(pivot.row, multiples);
            }
        }
        if outcome == Outcome::Reduced {
            values.into_iter().enumerate().rev().for_each(|(node, values)| append(node as u32, values));
        }
        Ok(Some(lines))
    }
}

#[cfg(test)]
mod tests {
    use super::super::incidence::Term;
    use super::*;
    use crate::int::Int;
    use crate::matrix::Matrix;

    /// Row i has minus ones in the two columns before its pivot, so the multiples are Fibonacci numbers.
    fn reduced_last_row(pivots: usize, coefficient: Int) -> Option<Vec<Line>> {
        let control = Control::unlimited();
        let entries = (0..pivots).flat_map(|i| [(i, i, -1), (i, i + 1, -1), (i, i + 2, 1)]);
        let matrix = Matrix::from_entries(pivots + 1, pivots + 2, entries.chain([(pivots, pivots + 1, 1)])).unwrap();
        let map = Incidence::from_matrix(&matrix, &control).unwrap();
        let pairs =
            Vec::from_iter((0..pivots).map(|i| MatchedPair { row: i as u32, term: Term::alternating(i + 2, 0) }));
        let sweep = Sweep { map: &map, pivots: &pairs, kept: 2, nodes: &Vec::from_iter(0..pivots as u32 + 2) };
        sweep.run(&[vec![(pivots as u32, coefficient)]], Outcome::Reduced, &control).unwrap()
    }

    #[test]
    fn a_sweep_gives_up_before_a_sum_leaves_a_word() {
        assert_eq!(reduced_last_row(10, Int::ONE), Some(vec![vec![(1, 89.into()), (0, 55.into())]]));
        assert_eq!(reduced_last_row(100, Int::ONE), None);
        assert_eq!(reduced_last_row(0, i64::MAX.into()), None);
    }
}
