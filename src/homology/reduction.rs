//! Reduces a complex as a whole to a small one with the same homology.
//!
//! A round matches each map in turn, from the lowest up. A cell that is matched with one of its faces is dropped from
//! the columns of the map above, and that face from the rows of the map below; this is where d d = 0 is used. The cells
//! that stay unmatched are *critical*, and the Schur complements between them are the maps of the next round. Rounds
//! end when no map has pivots worth taking.
//!
//! A Schur complement that would be much fuller than its map is not written, unless generators are wanted. The map is
//! then *held back*: its pivots still clear its neighbours, and it goes to the Smith form as the sparse matrix it is.

use std::sync::Arc;

use super::chain::{Chain, matrix_of};
use super::incidence::Incidence;
use super::matching::{MatchedPair, coreduce};
use super::substitution::{Attempt, Budget, Substitution};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::tuning;

/// Which way the maps of a complex are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    /// From a cell to its faces: homology.
    Down,
    /// From a cell to its cofaces: cohomology.
    Up,
}

impl Direction {
    pub fn opposite(self) -> Self {
        if self == Self::Down { Self::Up } else { Self::Down }
    }

    /// The number of the map that leaves a level. Map l lies between the levels l and l - 1.
    pub fn map_from(self, level: usize) -> usize {
        if self == Self::Down { level } else { level + 1 }
    }

    /// The number of the map that arrives at a level.
    pub fn map_into(self, level: usize) -> usize {
        if self == Self::Down { level + 1 } else { level }
    }

    /// The levels from which and to which a map leads.
    pub fn ends(self, map: usize) -> (usize, usize) {
        if self == Self::Down { (map, map - 1) } else { (map - 1, map) }
    }
}

/// A boundary map with its transpose.
pub(super) struct TwoWay {
    down: Arc<Incidence>,
    up: Incidence,
}

impl TwoWay {
    pub fn read(&self, direction: Direction) -> &Incidence {
        if direction == Direction::Down { &self.down } else { &self.up }
    }

    /// Transposes the maps side by side, the largest first.
    fn all(maps: &[Arc<Incidence>], control: &Control) -> Result<Vec<Self>> {
        let mut all: Vec<Self> = maps.iter().map(|map| Self { down: map.clone(), up: Incidence::zero(0, 0) }).collect();
        let mut tasks: Vec<&mut Self> = all.iter_mut().collect();
        tasks.sort_by_key(|map| std::cmp::Reverse(map.down.nonzeros()));
        let work = maps.iter().map(|map| 16 * map.nonzeros()).sum();
        control.for_each(work, tasks.into_iter(), |map| {
            map.up = map.down.transposed(control)?;
            Ok(())
        })?;
        Ok(all)
    }
}

/// A complex with a matching.
struct MatchingRound {
    maps: Vec<TwoWay>,
    pivots: Vec<Vec<MatchedPair>>,
    /// For each level, the cells that make up the next complex.
    critical: Vec<Vec<u32>>,
}

impl MatchingRound {
    fn new(maps: &[Arc<Incidence>], excluded: &[&[bool]], control: &Control) -> Result<Self> {
        control.phase("matching", maps.len());
        let maps = TwoWay::all(maps, control)?;
        let mut pivots = Vec::new();
        let mut critical: Vec<Vec<u32>> = Vec::new();
        for (level, map) in maps.iter().enumerate() {
            control.progress(level)?;
            let faces = critical.last().map_or(&[][..], Vec::as_slice);
            let excluded = excluded.get(level).copied().unwrap_or_default();
            let matching = coreduce(&map.down, &map.up, faces, excluded, control)?;
            if let Some(faces) = critical.last_mut() {
                *faces = matching.set_aside;
            }
            pivots.push(matching.pivots);
            critical.push(matching.unmatched);
        }
        Ok(Self { maps, pivots, critical })
    }

    /// The pivots of a map, in an order that suits a `Substitution` in this direction.
    fn pivots(&self, map: usize, direction: Direction, control: &Control) -> Result<Vec<MatchedPair>> {
        let mut pivots = control.with_capacity(self.pivots[map].len())?;
        match direction {
            Direction::Down => pivots.extend(&self.pivots[map]),
            Direction::Up => pivots.extend(self.pivots[map].iter().rev().map(|pivot| pivot.transposed())),
        }
        Ok(pivots)
    }

    fn substitution(&self, map: usize, direction: Direction, control: &Control) -> Result<Substitution<'_>> {
        let kept = &self.critical[direction.ends(map).1];
        Substitution::new(self.maps[map].read(direction), self.pivots(map, direction, control)?, kept, control)
    }

    /// The Schur complement of a map's pivots on the critical cells, unless it is past the budget.
    fn complement(&self, map: usize, budget: Budget, control: &Control) -> Result<Option<Matrix>> {
        let (rows, cols) = (self.critical[map].len(), self.critical[map - 1].len());
        if rows == 0 || cols == 0 {
            return Ok(Some(Matrix::diagonal(rows, cols, [])));
        }
        // On a manifold, a low cell reaches few pivots on its way down and a high one few on its way up. Otherwise each
        // line may reach most of them, so the side with fewer lines goes first.
        let short_way = if 2 * map <= self.maps.len() { Direction::Down } else { Direction::Up };
        let fewer_lines = if rows <= cols { Direction::Down } else { Direction::Up };
        let trial = Budget { work: self.maps[map].down.nonzeros() / tuning::COMPLEMENT_TRIAL_SHARE, ..budget };
        let attempts = [(short_way, trial), (fewer_lines, budget), (fewer_lines.opposite(), budget)];
        for (direction, budget) in attempts.into_iter().skip(usize::from(short_way == fewer_lines)) {
            let (from, to) = direction.ends(map);
            match self.substitution(map, direction, control)?.reduced_rows(&self.critical[from], budget, control)? {
                Attempt::Done(lines) => {
                    let matrix = matrix_of(lines, self.critical[to].len(), control)?;
                    return Ok(Some(if direction == Direction::Up {
                        matrix.into_transposed(control)?
                    } else {
                        matrix
                    }));
                }
                Attempt::TooDear => {}
                Attempt::TooLarge => break,
            }
        }
        Ok(None)
    }

    /// What a Schur complement may cost before the sparse matrix is the better thing to hand on.
    fn budget(&self, map: usize) -> Budget {
        let down = &self.maps[map].down;
        let size = down.nonzeros().max(tuning::COMPLEMENT_LEAST_ENTRIES);
        let lines = self.critical[map].len().min(self.critical[map - 1].len());
        let sweeps = tuning::COMPLEMENT_PASSES + lines / tuning::COMPLEMENT_LINES_PER_PASS;
        Budget { work: size.saturating_mul(sweeps), nonzeros: size, bits: down.bits().max(tuning::COMPLEMENT_BITS) }
    }
}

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
}

/// Whether the maps that are left must form a complex, as generators need, or may be held back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Groups,
    Generators,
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
        let mut round = MatchingRound::new(maps, excluded, control)?;
        control.statistics().add("critical_cells", round.critical.iter().map(Vec::len).sum());
        loop {
            let maps = this.advance(round, purpose, control)?;
            round = MatchingRound::new(&maps, &[], control)?;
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
        for (map, fate) in self.fates.iter_mut().enumerate() {
            control.progress(map)?;
            if let Fate::Written(_) = fate {
                let mut matrix = round.complement(map, round.budget(map), control)?;
                if matrix.is_none() && purpose == Purpose::Generators {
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
    fn held_back(&self, map: usize, number: usize, control: &Control) -> Result<Matrix> {
        let round = &self.rounds[number];
        let pivot_rows = |map: usize| round.pivots[map].iter().map(|pivot| pivot.row);
        let pivot_cols = |map: usize| round.pivots.get(map).into_iter().flatten().map(|pivot| pivot.transposed().row);
        let mut rows = self.survivors(map, number);
        let mut cols = self.survivors(map - 1, number);
        if rows.len() >= cols.len() {
            rows = round.critical[map].iter().copied().chain(pivot_cols(map + 1)).collect();
        } else {
            cols = round.critical[map - 1].iter().copied().chain(pivot_rows(map - 1)).collect();
        }
        rows.extend(pivot_rows(map));
        cols.extend(pivot_cols(map));
        rows.sort_unstable();
        cols.sort_unstable();
        round.maps[map].down.submatrix(&rows, &cols, control)
    }

    /// Gives up what is left of a wanted map.
    pub fn take_remainder(&mut self, map: usize, control: &Control) -> Result<Option<MapRemainder>> {
        let pivots_in = |rounds: &[MatchingRound]| rounds.iter().map(|round| round.pivots[map].len()).sum();
        Ok(match std::mem::replace(&mut self.fates[map], Fate::Unwanted) {
            Fate::Unwanted => None,
            Fate::Written(matrix) => Some(MapRemainder { matrix, pivots: pivots_in(&self.rounds) }),
            Fate::HeldBack(number) => {
                let matrix = self.held_back(map, number, control)?;
                Some(MapRemainder { matrix, pivots: pivots_in(&self.rounds[..number]) })
            }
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
        mut chains: Vec<Chain>,
        control: &Control,
    ) -> Result<Vec<Chain>> {
        let map = direction.map_from(level);
        for round in self.rounds.iter().rev() {
            chains.iter_mut().for_each(|chain| chain.renumber(&round.critical[level]));
            if !chains.is_empty() {
                let pivots = round.pivots(map, direction, control)?;
                chains = Substitution::lift(round.maps[map].read(direction), pivots, &chains, control)?;
            }
        }
        Ok(chains)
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
