//! The faces of a cubical complex, and its boundary maps.
//!
//! A cube is stored as twice its centre, packed into a few words. Its odd coordinates are the axes along which it
//! extends, and its faces lie one step away along those. Each dimension is numbered, from the highest down, in the
//! order in which its cubes are first met. The cost is linear in the size of the boundary maps.

use super::CellList;
use super::cube_table::{CubeAxis, CubeTable, grid_slots};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::homology::incidence::{Incidence, Term, check_entries};
use crate::tuning;

/// The ends of intervals have at most this magnitude, so that twice a distance fits in a word.
const FARTHEST: u64 = 1 << 61;

pub(in crate::homology) struct Cubes {
    axes: Vec<CubeAxis>,
    /// By dimension.
    tables: Vec<CubeTable>,
}

/// The dimension of a cube, or what is wrong with it.
fn dimension_of(cube: &[i64], axes: usize) -> std::result::Result<usize, String> {
    if cube.len() != 2 * axes {
        return Err(format!("has {} numbers, but intervals on {axes} axes have {} ends", cube.len(), 2 * axes));
    }
    for (axis, ends) in cube.chunks_exact(2).enumerate() {
        if ends[0].unsigned_abs() > FARTHEST {
            return Err(format!("has the interval {ends:?} on axis {axis}, past the limit of 2^61"));
        }
        if ends[1] != ends[0] && ends[1] != ends[0] + 1 {
            return Err(format!("has the interval {ends:?} on axis {axis}, but an interval is [n, n] or [n, n + 1]"));
        }
    }
    Ok(cube.chunks_exact(2).filter(|ends| ends[0] != ends[1]).count())
}

/// The least packing of the coordinates that these cubes have, with no axis across two words.
fn pack_axes(cubes: &CellList, count: usize) -> Vec<CubeAxis> {
    let (mut word, mut shift) = (0, 0);
    let axis = |axis: usize| {
        let ends = cubes.iter().filter_map(|cube| cube.get(2 * axis..2 * axis + 2));
        let origin = ends.clone().map(|ends| ends[0]).min().unwrap_or(0);
        let largest = ends.map(|ends| 2 * ends[1].abs_diff(origin)).max().unwrap_or(0);
        let bits = 1 + largest.max(1).ilog2();
        if shift + bits > u64::BITS {
            word += 1;
            shift = 0;
        }
        shift += bits;
        CubeAxis { origin, largest, word, shift: shift - bits, mask: u64::MAX >> (u64::BITS - bits) }
    };
    (0..count).map(axis).collect()
}

impl Cubes {
    /// The faces of these cubes, and the maps that leave the dimensions 1, 2, ... A cube without intervals is the
    /// empty cell, and is passed over.
    pub fn new(cubes: &CellList, control: &Control) -> Result<(Self, Vec<Incidence>)> {
        control.phase("faces", 0);
        let given = || cubes.iter().enumerate().filter(|(_, cube)| !cube.is_empty());
        let axes = given().next().map_or(0, |(_, cube)| cube.len().div_ceil(2));
        let mut depth = 0;
        for (number, cube) in given() {
            control.tick(number)?;
            let fault = |cause| Error::input(format!("cube {number} (counted from 0) {cause}"));
            depth = depth.max(1 + dimension_of(cube, axes).map_err(fault)?);
        }
        // One cube of dimension d has 3^d faces, and each takes a word at the very least.
        control.reserve(3usize.saturating_pow(depth as u32).saturating_mul(8))?;

        let axes = pack_axes(cubes, axes);
        let words = axes.last().map_or(1, |axis| axis.word + 1);
        let fills_box = grid_slots(&axes) <= tuning::GRID_SLOTS_PER_CUBE * cubes.len();
        let table = |dimension| match fills_box {
            true => CubeTable::on_grid(words, &axes, dimension, control),
            false => Ok(CubeTable::hashed(words)),
        };
        let tables = (0..depth).map(table).collect::<Result<_>>()?;
        let mut this = Self { axes, tables };
        let mut key = vec![0; words];
        for (number, cube) in given() {
            control.tick(number)?;
            let dimension = this.pack(cube, &mut key).expect("the axes were made for these cubes");
            this.tables[dimension].number(&key, control)?;
        }
        let maps = (1..depth).rev().map(|dimension| this.add_faces(dimension, control));
        let mut maps = maps.collect::<Result<Vec<_>>>()?;
        maps.reverse();
        Ok((this, maps))
    }

    /// Numbers the faces of the cubes of one dimension. Along a cube's k-th axis, counted from 0, its upper face has
    /// the sign (-1)^k and its lower face the other.
    fn add_faces(&mut self, dimension: usize, control: &Control) -> Result<Incidence> {
        let [faces, cubes] = &mut self.tables[dimension - 1..=dimension] else { unreachable!("two tables") };
        check_entries(cubes.len() * 2 * dimension)?;
        let mut terms = control.with_capacity(cubes.len() * 2 * dimension)?;
        // A face has at most two cofaces on each axis along which it does not extend.
        faces.make_room(cubes.len() * dimension / (self.axes.len() - dimension + 1), control)?;
        let mut keys = Vec::new();
        for (turn, batch) in cubes.keys.chunks(tuning::CUBE_BATCH * cubes.words).enumerate() {
            control.tick(turn * tuning::CUBE_BATCH)?;
            keys.clear();
            for cube in batch.chunks_exact(cubes.words) {
                for axis in self.axes.iter().filter(|axis| cube[axis.word] >> axis.shift & 1 == 1) {
                    for word in [cube[axis.word] - (1 << axis.shift), cube[axis.word] + (1 << axis.shift)] {
                        keys.extend(cube.iter().enumerate().map(|(k, &old)| if k == axis.word { word } else { old }));
                    }
                }
            }
            faces.warm_up(&keys);
            for (face, place) in keys.chunks_exact(cubes.words).zip((0..2 * dimension).cycle()) {
                terms.push(Term::alternating(faces.number(face, control)?, place / 2 + 1 - place % 2).0);
            }
        }
        Ok(Incidence::uniform(cubes.len(), faces.len(), 2 * dimension, terms))
    }

    /// Packs a cube into `key` and gives its dimension, unless it is no cube or lies outside the bounding box.
    fn pack(&self, cube: &[i64], key: &mut [u64]) -> Option<usize> {
        let dimension = dimension_of(cube, self.axes.len()).ok()?;
        key.fill(0);
        for (axis, ends) in self.axes.iter().zip(cube.chunks_exact(2)) {
            let centre = u64::try_from(ends[0] - axis.origin).ok()? + u64::try_from(ends[1] - axis.origin).ok()?;
            key[axis.word] |= (centre <= axis.largest).then_some(centre)? << axis.shift;
        }
        Some(dimension)
    }

    /// `None` for the empty complex, which has no degree 0.
    pub fn vertex_count(&self) -> Option<usize> {
        self.tables.first().map(CubeTable::len)
    }

    /// Both ends of a cube's interval on each axis.
    pub fn intervals(&self, dimension: usize, number: usize) -> Vec<i64> {
        let key = self.tables[dimension].key(number);
        let ends = |axis: &CubeAxis| {
            let centre = axis.coordinate(key);
            [centre / 2, centre.div_ceil(2)].map(|distance| axis.origin + distance as i64)
        };
        self.axes.iter().flat_map(ends).collect()
    }

    /// The dimension and the number of a cube.
    pub fn find(&self, cube: &[i64]) -> Option<(usize, usize)> {
        let mut key = vec![0; self.tables.first()?.words];
        let dimension = self.pack(cube, &mut key)?;
        Some((dimension, self.tables.get(dimension)?.probe(&key).ok()?))
    }
}
