//! A priority queue that tells costs apart only to within an eighth, in constant time.

use std::collections::VecDeque;

pub(super) struct CostQueue<T> {
    classes: Vec<VecDeque<T>>,
    /// No class below this one has an item.
    lowest: usize,
}

/// Costs up to 16 have classes of their own; from there on each doubling has eight.
pub(super) fn class_of(cost: u64) -> usize {
    let shift = (cost | 8).ilog2() - 3;
    8 * shift as usize + (cost >> shift) as usize
}

impl<T> CostQueue<T> {
    pub fn new() -> Self {
        Self { classes: Vec::new(), lowest: 0 }
    }

    pub fn push(&mut self, class: usize, item: T) {
        if class >= self.classes.len() {
            self.classes.resize_with(class + 1, VecDeque::new);
        }
        self.classes[class].push_back(item);
        self.lowest = self.lowest.min(class);
    }

    /// The oldest item of the lowest class, and that class.
    pub fn pop(&mut self) -> Option<(usize, T)> {
        loop {
            if let Some(item) = self.classes.get_mut(self.lowest)?.pop_front() {
                return Some((self.lowest, item));
            }
            self.lowest += 1;
        }
    }
}
