//! Finds the unit pivots of one boundary map by coreduction, from its pattern alone.
//!
//! A face is *settled* once it is dropped, set aside or matched. A cell with just one unsettled face, at which it has
//! a unit, is matched with that face. When no such cell is left, a face is set aside. So the row of a pivot holds only
//! faces that were settled before its own, and the pivots form a triangular block.
//!
//! Cells are taken first come, first served, and the face that is set aside is the one whose own boundary was settled
//! first. The settled part then grows like a ball, and a face is seldom set aside unless the ball has closed a cycle.
//!
//! The cost is linear in the entries. Coreduction is due to Mrozek and Batko; see docs/proofs/homology.md.

use super::incidence::{Incidence, Term};
use crate::control::Control;
use crate::error::Result;
use crate::tuning;

/// An entry 1 or -1 of a map.
#[derive(Clone, Copy)]
pub(super) struct MatchedPair {
    pub row: u32,
    pub term: Term,
}

impl MatchedPair {
    /// The same entry in the transposed map.
    pub fn transposed(self) -> Self {
        Self { row: self.term.index() as u32, term: self.term.moved_to(self.row as usize) }
    }
}

pub(super) struct Matching {
    /// In the order in which they were found.
    pub pivots: Vec<MatchedPair>,
    /// The cells that are neither excluded nor matched, in the order in which their boundaries were settled.
    pub unmatched: Vec<u32>,
    /// The faces that are neither dropped nor matched.
    pub set_aside: Vec<u32>,
}

/// A cell's unsettled faces.
#[derive(Clone, Copy)]
struct Unsettled {
    count: u32,
    /// The exclusive or of their terms, which is the term itself when one is left.
    terms: u32,
}

/// A count that no cell's faces can bring down to 1.
const EXCLUDED: u32 = u32::MAX;

struct Coreduction<'a> {
    down: &'a Incidence,
    up: &'a Incidence,
    cells: Vec<Unsettled>,
    is_unsettled: Vec<bool>,
    /// The cells that have come down to one unsettled face, each with that face, until it is their turn.
    ready: Vec<MatchedPair>,
    /// How many cells have had their turn.
    turns: usize,
    /// Faces that were just settled, as their number and the list of their cofaces.
    settled: Vec<(usize, &'a [u32])>,
    matching: Matching,
}

impl Coreduction<'_> {
    fn settle(&mut self, face: usize) {
        self.is_unsettled[face] = false;
        self.settled.push((face, self.up.codes(face)));
    }

    /// Tells the cofaces of the faces just settled. The time goes into waiting for memory, so this is done for many
    /// faces at once and with no branch on what is read, which lets the processor overlap the waits.
    fn tell_cofaces(&mut self) {
        let first = self.ready.len();
        let most = first + self.settled.iter().map(|(_, cofaces)| cofaces.len()).sum::<usize>();
        self.ready.resize(most, MatchedPair { row: 0, term: Term(0) });
        let mut slots = self.ready[first..].iter_mut();
        for (face, cofaces) in self.settled.drain(..) {
            for (&code, slot) in cofaces.iter().zip(&mut slots) {
                *slot = MatchedPair { row: face as u32, term: Term(code) }.transposed();
            }
        }
        let mut count = first;
        for at in first..most {
            let MatchedPair { row, term } = self.ready[at];
            let cell = &mut self.cells[row as usize];
            cell.count -= 1;
            cell.terms ^= term.0;
            self.ready[count] = MatchedPair { row, term: Term(cell.terms) };
            count += usize::from(cell.count == 1);
        }
        self.ready.truncate(count);
    }

    fn is_unit(&self, MatchedPair { row, term }: MatchedPair) -> bool {
        self.down.has_only_units()
            || self.down.weighted_terms(row as usize).any(|(other, size)| other.0 == term.0 && size.is_unit())
    }

    /// Gives each ready cell its turn, and then those that become ready meanwhile. `wave` is an empty buffer.
    fn match_ready_cells(&mut self, wave: &mut Vec<MatchedPair>, control: &Control) -> Result<()> {
        let is_graph = self.down.nonzeros() <= 2 * self.down.rows();
        let mut depth = 0;
        while !self.ready.is_empty() {
            std::mem::swap(wave, &mut self.ready);
            depth += 1;
            if is_graph && depth > tuning::PLAIN_TREE_DEPTH {
                promote_a_few(wave, self.turns);
            }
            for batch in wave.chunks(tuning::MATCHING_BATCH) {
                for &pivot in batch {
                    self.turns += 1;
                    control.tick(self.turns)?;
                    if self.is_unsettled[pivot.term.index()] && self.is_unit(pivot) {
                        self.matching.pivots.push(pivot);
                        self.settle(pivot.term.index());
                    } else {
                        self.matching.unmatched.push(pivot.row);
                    }
                }
                self.tell_cofaces();
            }
            wave.clear();
        }
        Ok(())
    }
}

/// Moves a few cells to the front of a wave that follows so many turns.
///
/// On a grid, a spanning tree that is grown in a fixed order has parallel branches, which close long cycles. A branch
/// that is put first wins every tie, and so spreads over its neighbours.
fn promote_a_few(wave: &mut [MatchedPair], turns: usize) {
    let places =
        (turns.next_multiple_of(tuning::PROMOTION_STRIDE) - turns..wave.len()).step_by(tuning::PROMOTION_STRIDE);
    places.enumerate().for_each(|(front, place)| wave.swap(front, place));
}

/// Matches the cells of the map `down`, whose transpose is `up`, with some of `faces`. The other faces are dropped.
/// `excluded` marks the cells to leave out, and may be empty.
pub(super) fn coreduce(
    down: &Incidence,
    up: &Incidence,
    faces: &[u32],
    excluded: &[bool],
    control: &Control,
) -> Result<Matching> {
    let mut is_unsettled = control.filled(down.cols(), false)?;
    faces.iter().for_each(|&face| is_unsettled[face as usize] = true);
    let mut cells = control.with_capacity(down.rows())?;
    let mut unmatched = control.with_capacity(down.rows())?;
    let mut ready = Vec::new();
    for row in 0..down.rows() {
        control.tick(row)?;
        let mut cell = Unsettled { count: 0, terms: 0 };
        for term in down.terms(row) {
            let weight = u32::from(is_unsettled[term.index()]);
            cell.count += weight;
            cell.terms ^= weight * term.0;
        }
        match cell.count {
            _ if excluded.get(row) == Some(&true) => cell.count = EXCLUDED,
            0 => unmatched.push(row as u32),
            1 => ready.push(MatchedPair { row: row as u32, term: Term(cell.terms) }),
            _ => {}
        }
        cells.push(cell);
    }

    let pivots = control.with_capacity(faces.len().min(down.rows()))?;
    let matching = Matching { pivots, unmatched, set_aside: Vec::new() };
    let mut state = Coreduction { down, up, cells, is_unsettled, ready, turns: 0, settled: Vec::new(), matching };
    let mut wave = Vec::new();
    state.match_ready_cells(&mut wave, control)?;
    for (turn, &face) in faces.iter().enumerate() {
        control.tick(turn)?;
        if state.is_unsettled[face as usize] {
            state.matching.set_aside.push(face);
            state.settle(face as usize);
            state.tell_cofaces();
            state.match_ready_cells(&mut wave, control)?;
        }
    }

    // A few pivots in a map that is nearly all core would only lengthen its entries.
    let mut matching = state.matching;
    let occupied_faces = matching.set_aside.iter().filter(|&&face| !up.codes(face as usize).is_empty()).count();
    if matching.pivots.len() * tuning::MATCHING_PIVOT_SHARE < occupied_faces.min(state.turns) {
        matching.unmatched.extend(matching.pivots.drain(..).map(|pivot| pivot.row));
        matching.set_aside = faces.to_vec();
    }
    Ok(matching)
}
