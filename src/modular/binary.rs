//! The rank modulo 2 of a matrix that is given in blocks of columns, each a vector of bits for every row.
//!
//! A block's independent rows are its pivots, and each of its rows is a sum of those. Subtracting the same sums from the
//! rows of all later blocks leaves the Schur complement. Such a product of bit matrices takes one vector operation for
//! every four bits, by tables of sums, as in the method of the Four Russians.

use std::ops::BitXorAssign;

use crate::control::Control;
use crate::error::Result;
use crate::simd::{Isa, vectorized};

const WORDS: usize = 8;
/// Rows between two checkpoints.
const STRIDE: usize = 1 << 12;

/// One row of a block.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(align(64))]
pub(crate) struct Bits(pub [u64; WORDS]);

impl Bits {
    pub const LEN: usize = 64 * WORDS;

    pub fn unit(place: usize) -> Self {
        let mut unit = Self::default();
        unit.0[place / 64] = 1 << (place % 64);
        unit
    }

    fn has(&self, place: usize) -> bool {
        self.0[place / 64] >> (place % 64) & 1 == 1
    }

    /// The places of the ones that `mask` has too.
    fn ones_in(self, mask: Self) -> impl Iterator<Item = usize> {
        (0..WORDS).flat_map(move |word| {
            let without_lowest = |&rest: &u64| Some(rest & rest.wrapping_sub(1));
            let rests = std::iter::successors(Some(self.0[word] & mask.0[word]), without_lowest);
            rests.take_while(|&rest| rest != 0).map(move |rest| 64 * word + rest.trailing_zeros() as usize)
        })
    }
}

impl BitXorAssign for Bits {
    #[inline(always)]
    fn bitxor_assign(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(x, y)| *x ^= y);
    }
}

/// For each four of the 64 rows that a word selects from, the 16 sums of them.
type WordTables = [[Bits; 16]; 16];

vectorized! {
    fn add_selected(targets: &mut [Bits], selections: &[Bits], tables: &[WordTables]) {
        for (target, selection) in targets.iter_mut().zip(selections) {
            let mut sum = *target;
            for (word, tables) in selection.0.into_iter().zip(tables).filter(|(word, _)| *word != 0) {
                (0..16).for_each(|k| sum ^= tables[k][(word >> (4 * k) & 15) as usize]);
            }
            *target = sum;
        }
    }
}

/// `targets += left * right`. The rows of `left` have no ones past the number of rows of `right`.
fn add_product(targets: &mut [Bits], left: &[Bits], right: &[Bits], control: &Control) -> Result<()> {
    let mut tables = vec![WordTables::default(); right.len().div_ceil(64)];
    for (table, four) in tables.as_flattened_mut().iter_mut().zip(right.chunks(4)) {
        for subset in 1..1usize << four.len() {
            table[subset] = table[subset & (subset - 1)];
            table[subset] ^= four[subset.trailing_zeros() as usize];
        }
    }
    for (targets, left) in targets.chunks_mut(STRIDE).zip(left.chunks(STRIDE)) {
        control.checkpoint()?;
        add_selected(Isa::best(), targets, left, &tables);
    }
    Ok(())
}

/// What one block has added to the rank.
struct Panel {
    pivot_rows: Vec<usize>,
    /// For each row of the block, the pivots that add up to it.
    sums: Vec<Bits>,
}

impl Panel {
    /// `None` if the block is zero.
    fn new(block: &[Bits], control: &Control) -> Result<Option<Self>> {
        // By leading place: a reduced echelon basis of the rows, and the pivots that add up to each of its vectors.
        let (mut basis, mut made_of) = (vec![Bits::default(); Bits::LEN], vec![Bits::default(); Bits::LEN]);
        let (mut leading, mut pivot_rows) = (Bits::default(), Vec::new());
        for (number, &row) in block.iter().enumerate() {
            control.tick(number)?;
            let mut rest = row;
            row.ones_in(leading).for_each(|place| rest ^= basis[place]);
            let Some(place) = rest.ones_in(rest).next() else { continue };
            let mut parts = Bits::unit(pivot_rows.len());
            row.ones_in(leading).for_each(|place| parts ^= made_of[place]);
            for other in leading.ones_in(leading) {
                if basis[other].has(place) {
                    basis[other] ^= rest;
                    made_of[other] ^= parts;
                }
            }
            (basis[place], made_of[place]) = (rest, parts);
            leading ^= Bits::unit(place);
            pivot_rows.push(number);
            if pivot_rows.len() == Bits::LEN {
                break;
            }
        }
        if pivot_rows.is_empty() {
            return Ok(None);
        }
        let mut sums = control.filled(block.len(), Bits::default())?;
        add_product(&mut sums, block, &made_of, control)?;
        Ok(Some(Self { pivot_rows, sums }))
    }

    fn clear(&self, block: &mut [Bits], control: &Control) -> Result<()> {
        let pivots = Vec::from_iter(self.pivot_rows.iter().map(|&row| block[row]));
        add_product(block, &self.sums, &pivots, control)
    }
}

/// The span of the columns so far. All blocks have the same number of rows.
#[derive(Default)]
pub(crate) struct BinarySpan {
    panels: Vec<Panel>,
}

impl BinarySpan {
    pub fn rank(&self) -> usize {
        self.panels.iter().map(|panel| panel.pivot_rows.len()).sum()
    }

    /// Adds so many blocks, which are made side by side. Each takes about `work` word operations to make.
    pub fn extend(
        &mut self,
        (count, work): (usize, usize),
        block: impl Fn(usize) -> Result<Vec<Bits>> + Sync,
        control: &Control,
    ) -> Result<()> {
        let cleared = |mut block: Vec<Bits>, panels: &[Panel]| {
            panels.iter().try_for_each(|panel| panel.clear(&mut block, control)).map(|()| block)
        };
        let (earlier, rows) = (self.panels.len(), self.panels.first().map_or(0, |panel| panel.sums.len()));
        let work = count * (work + rows * self.rank() / 4);
        for block in control.map(work, count, |k| cleared(block(k)?, &self.panels))? {
            let block = cleared(block, &self.panels[earlier..])?;
            self.panels.extend(Panel::new(&block, control)?);
        }
        Ok(())
    }
}
