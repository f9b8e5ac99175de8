//! Numbers the packed cubes of one dimension, in the order in which they are first met.
//!
//! The table is a hash table with linear probing. Where the cubes fill much of their bounding box, as the voxels of an image
//! do, each has a slot of its own instead, and neighbours share the cache.

use crate::control::Control;
use crate::error::Result;
use crate::homology::incidence::check_entries;

/// Where one coordinate lies in a packed cube.
#[derive(Clone)]
pub(super) struct CubeAxis {
    pub origin: i64,
    /// The largest coordinate, which is twice the length of the bounding box.
    pub largest: u64,
    pub word: usize,
    pub shift: u32,
    pub mask: u64,
}

impl CubeAxis {
    #[inline]
    pub fn coordinate(&self, key: &[u64]) -> u64 {
        key[self.word] >> self.shift & self.mask
    }

    /// The vertices along the bounding box.
    fn points(&self) -> usize {
        self.largest as usize / 2 + 1
    }
}

/// The slots of a grid in all dimensions together; `usize::MAX` if there are more.
pub(super) fn grid_slots(axes: &[CubeAxis]) -> usize {
    axes.iter().fold(1, |slots: usize, axis| slots.saturating_mul(2 * axis.points()))
}

/// A slot for each cube of one dimension in the bounding box, by its lowest vertex and the axes along which it extends.
struct Grid {
    axes: Vec<CubeAxis>,
    /// For each set of axes as a bit mask, how many earlier sets have this dimension.
    places: Vec<usize>,
    /// How many have it in all.
    sets: usize,
}

impl Grid {
    fn new(axes: &[CubeAxis], dimension: usize, control: &Control) -> Result<Self> {
        let (mut places, mut sets) = (control.with_capacity(1 << axes.len())?, 0);
        for set in 0..1usize << axes.len() {
            places.push(sets);
            sets += usize::from(set.count_ones() as usize == dimension);
        }
        Ok(Self { axes: axes.to_vec(), places, sets })
    }

    fn len(&self) -> usize {
        self.axes.iter().map(CubeAxis::points).product::<usize>() * self.sets
    }

    #[inline]
    fn slot(&self, key: &[u64]) -> usize {
        let (mut vertex, mut set) = (0, 0);
        for axis in &self.axes {
            let coordinate = axis.coordinate(key) as usize;
            vertex = vertex * axis.points() + coordinate / 2;
            set = 2 * set + coordinate % 2;
        }
        vertex * self.sets + self.places[set]
    }
}

pub(super) struct CubeTable {
    pub words: usize,
    pub keys: Vec<u64>,
    /// 0, or 1 plus a number. Without a grid, the length is a power of two, and at least twice the number of keys.
    slots: Vec<u32>,
    grid: Option<Grid>,
}

impl CubeTable {
    pub fn hashed(words: usize) -> Self {
        Self { words, keys: Vec::new(), slots: vec![0], grid: None }
    }

    /// All its keys must have this dimension, and lie in the bounding box.
    pub fn on_grid(words: usize, axes: &[CubeAxis], dimension: usize, control: &Control) -> Result<Self> {
        let grid = Grid::new(axes, dimension, control)?;
        Ok(Self { words, keys: Vec::new(), slots: control.filled(grid.len(), 0)?, grid: Some(grid) })
    }

    pub fn len(&self) -> usize {
        self.keys.len() / self.words
    }

    pub fn key(&self, number: usize) -> &[u64] {
        &self.keys[number * self.words..][..self.words]
    }

    #[inline]
    fn first_slot(&self, key: &[u64]) -> usize {
        let mix = |hash: u64, word: &u64| {
            let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
            product as u64 ^ (product >> 64) as u64
        };
        mix(key.iter().fold(0, mix), &0) as usize & (self.slots.len() - 1)
    }

    /// Reads what these keys will need. No branch depends on that, so the waits for memory overlap.
    pub fn warm_up(&self, keys: &[u64]) {
        if self.grid.is_some() {
            return;
        }
        let slots = keys.chunks_exact(self.words).map(|key| self.slots[self.first_slot(key)] as usize);
        let words = slots.map(|slot| self.keys.get(slot.saturating_sub(1) * self.words).copied().unwrap_or(0));
        std::hint::black_box(words.fold(0, u64::wrapping_add));
    }

    /// The number of a key, or else the empty slot where it belongs.
    #[inline]
    pub fn probe(&self, key: &[u64]) -> std::result::Result<usize, usize> {
        if let Some(grid) = &self.grid {
            let slot = grid.slot(key);
            return (self.slots[slot] as usize).checked_sub(1).ok_or(slot);
        }
        let mut slot = self.first_slot(key);
        while let Some(number) = (self.slots[slot] as usize).checked_sub(1) {
            if self.key(number).iter().eq(key) {
                return Ok(number);
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        Err(slot)
    }

    /// The number of a key, which is added if it is new.
    #[inline]
    pub fn number(&mut self, key: &[u64], control: &Control) -> Result<usize> {
        self.probe(key).or_else(|slot| {
            self.keys.extend_from_slice(key);
            self.slots[slot] = self.len() as u32;
            self.make_room(self.len(), control)?;
            Ok(self.len() - 1)
        })
    }

    pub fn make_room(&mut self, count: usize, control: &Control) -> Result<()> {
        check_entries(count)?;
        if self.grid.is_some() || 2 * count < self.slots.len() {
            return Ok(());
        }
        self.slots = control.filled((2 * count + 1).next_power_of_two(), 0)?;
        for number in 0..self.len() {
            control.tick(number)?;
            let slot = self.probe(self.key(number)).expect_err("the keys are distinct");
            self.slots[slot] = number as u32 + 1;
        }
        Ok(())
    }
}
