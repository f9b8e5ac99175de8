//! A sum of sparse lines whose entries are taken out from the lowest index up, as a substitution needs them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;

/// A dense line that is zero outside the queued indices.
pub(crate) struct OrderedSum {
    values: Vec<Int>,
    queue: BinaryHeap<Reverse<u32>>,
    is_queued: Vec<bool>,
}

impl OrderedSum {
    pub fn new(len: usize, control: &Control) -> Result<Self> {
        let (values, is_queued) = (control.filled(len, Int::ZERO)?, control.filled(len, false)?);
        Ok(Self { values, queue: BinaryHeap::new(), is_queued })
    }

    pub fn values(&self) -> &[Int] {
        &self.values
    }

    /// The entry at an index, which is queued from now on.
    #[inline]
    pub fn entry(&mut self, index: u32) -> &mut Int {
        if !std::mem::replace(&mut self.is_queued[index as usize], true) {
            self.queue.push(Reverse(index));
        }
        &mut self.values[index as usize]
    }

    /// How many indices are queued.
    pub fn queued(&self) -> usize {
        self.queue.len()
    }

    /// The lowest queued index. Its entry may have cancelled.
    #[inline]
    pub fn first(&self) -> Option<u32> {
        self.queue.peek().map(|first| first.0)
    }

    /// Takes out the entry at an index that is not after the first.
    #[inline]
    pub fn take(&mut self, index: u32) -> Int {
        if std::mem::take(&mut self.is_queued[index as usize]) {
            self.queue.pop();
        }
        std::mem::take(&mut self.values[index as usize])
    }

    /// Calls `change` on each queued entry, in no particular order.
    pub fn try_for_each(&mut self, mut change: impl FnMut(&mut Int) -> Result<()>) -> Result<()> {
        self.queue.iter().try_for_each(|index| change(&mut self.values[index.0 as usize]))
    }

    /// Takes out all queued entries, in no particular order. The iterator must be run to its end.
    pub fn drain(&mut self) -> impl Iterator<Item = (u32, Int)> {
        self.queue.drain().map(|Reverse(index)| {
            self.is_queued[index as usize] = false;
            (index, std::mem::take(&mut self.values[index as usize]))
        })
    }
}
