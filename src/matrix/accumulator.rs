//! A sum of sparse lines, at a cost that follows their entries and not their length.

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;

/// One entry in this many must have been touched before a scan of all is quicker than sorting.
const SCAN_SHARE: usize = 16;

/// A dense line that is zero outside the `touched` indices, which may repeat.
pub(crate) struct Accumulator {
    sums: Vec<Int>,
    touched: Vec<u32>,
}

impl Accumulator {
    pub fn new(len: usize, control: &Control) -> Result<Self> {
        Ok(Self { sums: control.filled(len, Int::ZERO)?, touched: Vec::new() })
    }

    /// Makes room for one more index.
    pub fn lengthen(&mut self) {
        self.sums.push(Int::ZERO);
    }

    /// At least the number of nonzero entries.
    pub fn touched(&self) -> usize {
        self.touched.len()
    }

    /// Adds `a * b` to the entry at `index`.
    #[inline]
    pub fn add_mul(&mut self, index: u32, a: &Int, b: &Int) {
        let sum = &mut self.sums[index as usize];
        if sum.is_zero() {
            self.touched.push(index);
        }
        sum.add_mul(a, b);
    }

    /// Takes out the nonzero entries, in the order in which they were first touched. The iterator must
    /// be run to its end.
    pub fn drain(&mut self) -> impl Iterator<Item = (u32, Int)> {
        let entries = self.touched.drain(..).map(|index| (index, std::mem::take(&mut self.sums[index as usize])));
        entries.filter(|(_, sum)| !sum.is_zero())
    }

    /// As `drain`, by ascending index.
    pub fn drain_sorted(&mut self) -> impl Iterator<Item = (u32, Int)> {
        if self.touched.len() > self.sums.len() / SCAN_SHARE {
            self.touched.clear();
            self.touched.extend(0..self.sums.len() as u32);
        } else {
            self.touched.retain(|&index| !self.sums[index as usize].is_zero());
            self.touched.sort_unstable();
        }
        self.drain()
    }
}
