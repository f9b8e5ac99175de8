//! Reduces a complex as a whole to a small one with the same homology.
//!
//! The Schur complements between the cells that a `round` leaves critical are the maps of the next round. Rounds end when
//! no map has pivots worth taking.
//!
//! A Schur complement that would be much fuller than its map is not written. The map is then *held back*: its pivots still
//! clear its neighbours, and it goes to the Smith form as the sparse matrix it is. For generators that is done only with
//! a tall map of the input that leaves no wanted degree, of which nothing counts but the lattice of its rows.

use std::sync::Arc;

use super::chain::Chain;
use super::incidence::Incidence;
use super::round::{Direction, MatchingRound, TwoWay};
use super::substitution::Budget;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::tuning;

// A map that is held back for generators must count as tall in `held_back`.
const _: () = assert!(tuning::TALL_MAP_RATIO >= 1);

/// What has become of a map.
#[derive(Clone)]
enum Fate {
    Unwanted,
    /// It is carried from round to round, and this is the latest Schur complement.
    Written(Matrix),
    /// Its Schur complement was not written in this round.
    HeldBack(usize),
}

/// What is left of a map. Its invariants are those of the original, less `pivots` ones.
pub(super) struct MapRemainder {
    pub matrix: Matrix,
    pub pivots: usize,
    /// For a map that was held back and is tall: its column for each cell of the last complex.
    pub cell_cols: Option<Vec<usize>>,
}

/// What the maps that are left must be good for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// The complex is matched in this direction.
    Groups(Direction),
    /// Of cycles or of cocycles.
    Generators(Direction),
}

pub(super) struct ReducedComplex {
    rounds: Vec<MatchingRound>,
    fates: Vec<Fate>,
}

impl ReducedComplex {
    /// Reduces the complex with these maps, without the `excluded` cells of each level. Only the `wanted` maps are
    /// carried on, and map 0, which leads nowhere, is not among them.
    pub fn new(
        maps: &[Arc<Incidence>],
        excluded: &[&[bool]],
        wanted: &[bool],
        purpose: Purpose,
        control: &Control,
    ) -> Result<Self> {
        let fate = |&wanted: &bool| if wanted { Fate::Written(Matrix::identity(0)) } else { Fate::Unwanted };
        let mut this = Self { rounds: Vec::new(), fates: wanted[..maps.len()].iter().map(fate).collect() };
        let first_direction = if let Purpose::Groups(direction) = purpose { direction } else { Direction::Down };
        let mut round = MatchingRound::new(TwoWay::all(maps, control)?, excluded, first_direction, control)?;
        if let Purpose::Generators(direction) = purpose {
            round = round.for_generators(direction, excluded, wanted, control)?;
        }
        control.statistics().add("critical_cells", round.critical_cells());
        let direction = round.direction;
        loop {
            let maps = this.advance(round, purpose, control)?;
            round = MatchingRound::new(TwoWay::all(&maps, control)?, &[], direction, control)?;
            if round.pivots.iter().all(Vec::is_empty) {
                control.statistics().add("matching_rounds", this.rounds.len());
                return Ok(this);
            }
        }
    }

    /// Writes the maps of the next complex. Those that are unwanted or held back are zero there, and get no pivots.
    fn advance(&mut self, round: MatchingRound, purpose: Purpose, control: &Control) -> Result<Vec<Arc<Incidence>>> {
        control.phase("reduction", round.maps.len());
        let mut maps = Vec::new();
        for map in 0..self.fates.len() {
            control.progress(map)?;
            let is_top = matches!(self.fates.get(map + 1), None | Some(Fate::Unwanted));
            let is_first_round = self.rounds.is_empty();
            let fate = &mut self.fates[map];
            if let Fate::Written(_) = fate {
                let mut matrix = round.complement(map, round.budget(map), control)?;
                let may_hold_back =
                    matches!(purpose, Purpose::Groups(_)) || is_first_round && is_top && round.is_tall(map);
                if matrix.is_none() && !may_hold_back {
                    matrix = round.complement(map, Budget::UNLIMITED, control)?;
                }
                control.statistics().add("maps_held_back", matrix.is_none().into());
                *fate = matrix.map_or(Fate::HeldBack(self.rounds.len()), Fate::Written);
            }
            let faces = map.checked_sub(1).map_or(0, |below| round.critical[below].len());
            maps.push(Arc::new(match fate {
                Fate::Written(matrix) => Incidence::from_matrix(matrix, control)?,
                _ => Incidence::zero(round.critical[map].len(), faces),
            }));
        }
        self.rounds.push(round);
        Ok(maps)
    }

    /// The cells of a level that outlast every round, by their numbers in round `first`.
    fn survivors(&self, level: usize, first: usize) -> Vec<u32> {
        let mut rounds = self.rounds[first..].iter().rev();
        let last = rounds.next().map(|round| round.critical[level].clone()).unwrap_or_default();
        rounds.fold(last, |cells, round| cells.iter().map(|&cell| round.critical[level][cell as usize]).collect())
    }

    /// A map as it stood in the round that held it back. Only its shorter side is cleared, which is the side on which
    /// the Smith form proves the rank. The other side's spare lines let its peeling find many more pivots.
    fn held_back(&self, map: usize, number: usize, pivots: usize, control: &Control) -> Result<MapRemainder> {
        let round = &self.rounds[number];
        let pivot_rows = |map: usize| round.pivots[map].iter().map(|pivot| pivot.row);
        let pivot_cols = |map: usize| round.pivots.get(map).into_iter().flatten().map(|pivot| pivot.transposed().row);
        let mut rows = self.survivors(map, number);
        let mut cols = self.survivors(map - 1, number);
        let cells = (rows.len() >= cols.len()).then(|| cols.clone());
        if cells.is_some() {
            rows = round.critical[map].iter().copied().chain(pivot_cols(map + 1)).collect();
        } else {
            cols = round.critical[map - 1].iter().copied().chain(pivot_rows(map - 1)).collect();
        }
        rows.extend(pivot_rows(map));
        cols.extend(pivot_cols(map));
        rows.sort_unstable();
        cols.sort_unstable();
        let cell_cols = cells.map(|cells| cells.iter().map(|cell| cols.partition_point(|col| col < cell)).collect());
        Ok(MapRemainder { matrix: round.maps[map].down.submatrix(&rows, &cols, control)?, pivots, cell_cols })
    }

    /// Gives up what is left of a wanted map.
    pub fn take_remainder(&mut self, map: usize, control: &Control) -> Result<Option<MapRemainder>> {
        let pivots_in = |rounds: &[MatchingRound]| rounds.iter().map(|round| round.pivots[map].len()).sum();
        Ok(match std::mem::replace(&mut self.fates[map], Fate::Unwanted) {
            Fate::Unwanted => None,
            Fate::Written(matrix) => Some(MapRemainder { matrix, pivots: pivots_in(&self.rounds), cell_cols: None }),
            Fate::HeldBack(number) => Some(self.held_back(map, number, pivots_in(&self.rounds[..number]), control)?),
        })
    }

    /// A map of the original complex.
    pub fn original(&self, map: usize) -> &TwoWay {
        &self.rounds[0].maps[map]
    }

    /// Carries chains of the last complex back to the original one. Cycles stay cycles.
    pub fn lift(
        &self,
        level: usize,
        direction: Direction,
        chains: Vec<Chain>,
        control: &Control,
    ) -> Result<Vec<Chain>> {
        self.rounds.iter().rev().try_fold(chains, |chains, round| round.lift(level, direction, chains, control))
    }

    /// Carries cycles of the original complex to the last one.
    pub fn project(
        &self,
        level: usize,
        direction: Direction,
        cycles: Vec<Chain>,
        control: &Control,
    ) -> Result<Vec<Chain>> {
        self.rounds.iter().try_fold(cycles, |cycles, round| {
            round.substitution(direction.map_into(level), direction, control)?.project(&cycles, control)
        })
    }
}
