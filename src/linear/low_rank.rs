//! A very low rank of a matrix of short entries, by fraction-free elimination in words.
//!
//! Let B be the independent rows so far, and S their square block on the pivot columns. What is kept is the reduced
//! form S^-1 B times det S, whose entries are minors. A row lies in B's span exactly if it is the combination of the
//! form's rows that its own entries on the pivot columns name. That costs one product for each entry and pivot.

use crate::control::{Control, Meter};
use crate::error::Result;
use crate::matrix::{Entry, Matrix};
use crate::simd::{Isa, vectorized};
use crate::tuning;

struct ReducedForm {
    /// Each with its pivot column.
    rows: Vec<(usize, Vec<i64>)>,
    /// det S, which stands at each pivot.
    minor: i64,
    /// The largest magnitude of an entry, and at least 1.
    largest: u64,
}

vectorized! {
    /// Replaces a row by `minor` times what the form leaves of it, and tells whether that is zero. No sum may overflow.
    fn clear(row: &mut [i64], form: &ReducedForm, factors: &[i64]) -> bool {
        row.iter_mut().for_each(|x| *x *= form.minor);
        for ((_, source), factor) in form.rows.iter().zip(factors) {
            row.iter_mut().zip(source).for_each(|(x, y)| *x -= factor * y);
        }
        row.iter().fold(0, |bits, x| bits | x) == 0
    }
}

impl ReducedForm {
    /// Takes in a row, unless a number would leave a word. `space` has a zero for each column, before and after.
    fn insert(&mut self, entries: &[Entry], space: &mut [i64]) -> Option<()> {
        let mut largest = 0;
        for entry in entries {
            let word = entry.value.word()?;
            (space[entry.col as usize], largest) = (word, word.unsigned_abs().max(largest));
        }
        i64::try_from(largest.checked_mul(self.largest)?.checked_mul(self.rows.len() as u64 + 1)?).ok()?;
        let factors = Vec::from_iter(self.rows.iter().map(|(pivot, _)| space[*pivot]));
        if clear(Isa::best(), space, self, &factors) {
            return Some(());
        }
        let new = Vec::from_iter(space.iter_mut().map(std::mem::take));
        let pivot = new.iter().position(|&x| x != 0).expect("the row was not cleared");
        let [old_minor, minor] = [self.minor, new[pivot]].map(i128::from);
        for (_, row) in &mut self.rows {
            let factor = i128::from(row[pivot]);
            for (x, &y) in row.iter_mut().zip(&new) {
                *x = i64::try_from((minor * i128::from(*x) - factor * i128::from(y)) / old_minor).ok()?;
            }
        }
        self.minor = new[pivot];
        self.rows.push((pivot, new));
        self.largest = self.rows.iter().flat_map(|(_, row)| row).map(|x| x.unsigned_abs()).fold(1, u64::max);
        Some(())
    }
}

/// The rank, unless it is above `most` or the minors grow too long.
pub(super) fn rank_in_words(matrix: &Matrix, most: usize, control: &Control) -> Result<Option<usize>> {
    control.reserve((most + 2) * matrix.cols() * size_of::<i64>())?;
    let mut form = ReducedForm { rows: Vec::new(), minor: 1, largest: 1 };
    let mut space = vec![0; matrix.cols()];
    let mut meter = Meter::new(tuning::LINEAR_CHECKPOINT_WORK);
    for row in matrix.nonzero_rows() {
        meter.spend(space.len() * (1 + form.rows.len()), control)?;
        if form.insert(row, &mut space).is_none() || form.rows.len() > most {
            return Ok(None);
        }
    }
    Ok(Some(form.rows.len()))
}
