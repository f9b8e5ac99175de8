//! One round of a reduction: a matching of the whole complex, and the maps between the cells that it leaves.
//!
//! The maps are matched in turn, usually from the lowest up. A cell that is matched with one of its faces is dropped from
//! the columns of the map above, and that face from the rows of the map below; this is where d d = 0 is used. The cells
//! that stay unmatched are *critical*.

use std::sync::Arc;

use super::chain::{Chain, matrix_of};
use super::incidence::Incidence;
use super::matching::{MatchedPair, coreduce};
use super::substitution::{Attempt, Budget, Substitution};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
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
#[derive(Clone)]
pub(super) struct TwoWay {
    pub down: Arc<Incidence>,
    up: Arc<Incidence>,
}

impl TwoWay {
    pub fn read(&self, direction: Direction) -> &Incidence {
        if direction == Direction::Down { &self.down } else { &self.up }
    }

    /// Transposes the maps side by side, the largest first.
    pub fn all(maps: &[Arc<Incidence>], control: &Control) -> Result<Vec<Self>> {
        control.phase("matching", 0);
        let mut all: Vec<Self> = maps.iter().map(|map| Self { down: map.clone(), up: map.clone() }).collect();
        let mut tasks: Vec<&mut Self> = all.iter_mut().collect();
        tasks.sort_by_key(|map| std::cmp::Reverse(map.down.nonzeros()));
        let work = maps.iter().map(|map| 16 * map.nonzeros()).sum();
        control.for_each(work, tasks.into_iter(), |map| {
            map.up = Arc::new(map.down.transposed(control)?);
            Ok(())
        })?;
        Ok(all)
    }
}

/// A complex with a matching.
pub(super) struct MatchingRound {
    pub maps: Vec<TwoWay>,
    /// How the complex was read when it was matched.
    pub direction: Direction,
    /// As if it had been read down.
    pub pivots: Vec<Vec<MatchedPair>>,
    /// For each level, the cells that make up the next complex.
    pub critical: Vec<Vec<u32>>,
}

impl MatchingRound {
    /// Coreduces the complex as it is read in this direction, from the end that its maps lead to.
    pub fn new(maps: Vec<TwoWay>, excluded: &[&[bool]], direction: Direction, control: &Control) -> Result<Self> {
        control.phase("matching", maps.len());
        let excluded = |level: usize| excluded.get(level).copied().unwrap_or_default();
        let (mut pivots, mut critical) = (vec![Vec::new(); maps.len()], vec![Vec::new(); maps.len()]);
        let last = maps.len() - 1;
        let (first, numbers) = match direction {
            Direction::Down => (0, Vec::from_iter(1..=last)),
            Direction::Up => (last, Vec::from_iter((1..=last).rev())),
        };
        critical[first] = control.with_capacity(maps[first].down.rows())?;
        let cells = 0..maps[first].down.rows() as u32;
        critical[first].extend(cells.filter(|&cell| excluded(first).get(cell as usize) != Some(&true)));
        for (done, map) in numbers.into_iter().enumerate() {
            control.progress(done)?;
            let (from, to) = direction.ends(map);
            let [forth, back] = [direction, direction.opposite()].map(|direction| maps[map].read(direction));
            let matching = coreduce(forth, back, &critical[to], excluded(from), control)?;
            (pivots[map], critical[from], critical[to]) = (matching.pivots, matching.unmatched, matching.set_aside);
            if direction == Direction::Up {
                pivots[map].reverse();
                pivots[map].iter_mut().for_each(|pivot| *pivot = pivot.transposed());
            }
        }
        Ok(Self { maps, direction, pivots, critical })
    }

    pub fn critical_cells(&self) -> usize {
        self.critical.iter().map(Vec::len).sum()
    }

    /// Whether a map has far more critical rows than it has columns left, its pivots' included.
    pub fn is_tall(&self, map: usize) -> bool {
        self.critical[map].len() >= tuning::TALL_MAP_RATIO * (self.critical[map - 1].len() + self.pivots[map].len())
    }

    /// This matching from the bottom, or one from the top if that is far better for generators in this direction.
    ///
    /// Fewer critical cells leave smaller dense maps. And a cycle is lifted toward the cells that were matched first, which
    /// are few, while a cocycle goes the other way: in a porous solid it may spread over most of the complex.
    pub fn for_generators(
        self,
        direction: Direction,
        excluded: &[&[bool]],
        wanted: &[bool],
        control: &Control,
    ) -> Result<Self> {
        let (cells, critical) = (self.maps.iter().map(|map| map.down.rows()).sum::<usize>(), self.critical_cells());
        if critical <= tuning::COCYCLE_SAMPLE {
            return Ok(self);
        }
        let widest_map = self.critical.windows(2).map(|pair| pair[0].len().min(pair[1].len())).max().unwrap_or(0);
        let terms = if direction == Direction::Up { self.cocycle_terms(wanted, control)? } else { 0 };
        if terms <= cells && !tuning::may_leave_dear_map(widest_map, cells) {
            return Ok(self);
        }
        let other = Self::new(self.maps.clone(), excluded, Direction::Up, control)?;
        let margin = critical / tuning::CRITICAL_MARGIN_SHARE;
        let is_better = other.critical_cells() + margin < critical
            || terms > cells
                && other.critical_cells() <= critical + margin
                && tuning::TOP_MATCHING_GAIN * other.cocycle_terms(wanted, control)? < terms;
        control.statistics().add("matchings_from_top", is_better.into());
        Ok(if is_better { other } else { self })
    }

    /// About how many terms the critical cells between two `wanted` maps have in all, when they are lifted as cochains.
    fn cocycle_terms(&self, wanted: &[bool], control: &Control) -> Result<usize> {
        let mut terms = 0;
        for level in (0..self.maps.len() - 1).filter(|&level| wanted[level] && wanted[level + 1]) {
            let cells = &self.critical[level];
            let stride = cells.len().div_ceil(tuning::COCYCLE_SAMPLE).max(1);
            let sample = (stride / 2..cells.len()).step_by(stride).map(|k| Chain::from_iter([(k as u32, Int::ONE)]));
            let lifted = self.lift(level, Direction::Up, sample.collect(), control)?;
            terms += stride * lifted.iter().map(Chain::len).sum::<usize>();
        }
        Ok(terms)
    }

    /// Carries chains on the critical cells of a level, by their places in that list, to all of its cells.
    pub fn lift(
        &self,
        level: usize,
        direction: Direction,
        mut chains: Vec<Chain>,
        control: &Control,
    ) -> Result<Vec<Chain>> {
        if chains.is_empty() {
            return Ok(chains);
        }
        let map = direction.map_from(level);
        chains.iter_mut().for_each(|chain| chain.renumber(&self.critical[level]));
        Substitution::lift(self.maps[map].read(direction), self.pivots(map, direction, control)?, &chains, control)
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

    pub fn substitution(&self, map: usize, direction: Direction, control: &Control) -> Result<Substitution<'_>> {
        let kept = &self.critical[direction.ends(map).1];
        Substitution::new(self.maps[map].read(direction), self.pivots(map, direction, control)?, kept, control)
    }

    /// The Schur complement of a map's pivots on the critical cells, unless it is past the budget.
    pub fn complement(&self, map: usize, budget: Budget, control: &Control) -> Result<Option<Matrix>> {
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
    pub fn budget(&self, map: usize) -> Budget {
        let down = &self.maps[map].down;
        let size = down.nonzeros().max(tuning::COMPLEMENT_LEAST_ENTRIES);
        let lines = self.critical[map].len().min(self.critical[map - 1].len());
        let sweeps = tuning::COMPLEMENT_PASSES + lines / tuning::COMPLEMENT_LINES_PER_PASS;
        Budget { work: size.saturating_mul(sweeps), nonzeros: size, bits: down.bits().max(tuning::COMPLEMENT_BITS) }
    }
}
