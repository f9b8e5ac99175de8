//! The diagonal blocks of a square matrix, once its rows and columns are ordered to make it block triangular.
//!
//! 1. A matching gives each column a row with an entry there, by augmenting paths (Pothen and Fan).
//! 2. A column leads to the other columns of its row. The blocks are the strong components of that graph (Tarjan).
//!
//! Step 2 reads each entry once, and step 1 once in each of its rounds, of which there is a limit.

use std::borrow::Cow;

use super::components::Component;
use super::sparse::{Entry, Matrix};
use crate::control::{Control, Meter};
use crate::error::Result;
use crate::tuning;

const NONE: u32 = u32::MAX;

struct Matching<'a> {
    rows: &'a [&'a [Entry]],
    /// The row of each column.
    owners: Vec<u32>,
    /// For each row, the entries that may still be in columns without an owner.
    untried: Vec<&'a [Entry]>,
    /// The last round whose paths went through each column.
    rounds: Vec<u32>,
    meter: Meter,
}

impl Matching<'_> {
    fn unowned_col(&mut self, row: u32) -> Option<u32> {
        let untried = &mut self.untried[row as usize];
        std::iter::from_fn(|| untried.split_off_first().map(|entry| entry.col))
            .find(|&col| self.owners[col as usize] == NONE)
    }

    /// Finds a column for a row, whose owner moves on to another, and so on. False if there is no such path through
    /// columns that this round has not seen.
    fn augment(&mut self, first: u32, round: u32, control: &Control) -> Result<bool> {
        // Each row on the path, with the column by which it was reached and its entries that are left to follow.
        let mut path = vec![(first, NONE, self.rows[first as usize].iter())];
        while let Some((row, _, entries)) = path.last_mut() {
            self.meter.spend(8, control)?;
            if let Some(mut col) = self.unowned_col(*row) {
                for (row, reached_by, _) in path.into_iter().rev() {
                    self.owners[std::mem::replace(&mut col, reached_by) as usize] = row;
                }
                return Ok(true);
            }
            // The rounds read rows in alternate directions, so that no order of the columns is always bad.
            let is_new = |entry: &&Entry| self.rounds[entry.col as usize] != round;
            match if round.is_multiple_of(2) { entries.find(is_new) } else { entries.rfind(is_new) } {
                Some(&Entry { col, .. }) => {
                    self.rounds[col as usize] = round;
                    let owner = self.owners[col as usize];
                    path.push((owner, col, self.rows[owner as usize].iter()));
                }
                None => drop(path.pop()),
            }
        }
        Ok(false)
    }
}

/// A different row for each column, with an entry there; `None` unless a few rounds find that.
fn owners(rows: &[&[Entry]], control: &Control) -> Result<Option<Vec<u32>>> {
    let (owners, rounds) = (control.filled(rows.len(), NONE)?, control.filled(rows.len(), NONE)?);
    let meter = Meter::new(tuning::LINEAR_CHECKPOINT_WORK);
    let mut matching = Matching { rows, owners, untried: rows.to_vec(), rounds, meter };
    let mut waiting = Vec::from_iter(0..rows.len() as u32);
    waiting.sort_by_key(|&row| rows[row as usize].len());
    for round in 0..tuning::MOST_MATCHING_ROUNDS {
        let mut failed = Vec::new();
        for &row in &waiting {
            failed.extend((!matching.augment(row, round, control)?).then_some(row));
        }
        if failed.is_empty() {
            return Ok(Some(matching.owners));
        }
        if failed.len() == waiting.len() {
            break;
        }
        waiting = failed;
    }
    Ok(None)
}

/// The strong components of the graph in which node k leads to the columns of `edges(k)`.
fn strong_components<'a>(size: usize, edges: impl Fn(u32) -> &'a [Entry], control: &Control) -> Result<Vec<Vec<u32>>> {
    /// Above every place on the stack.
    const FINISHED: u32 = NONE - 1;
    let (mut components, mut stack, mut path) = (Vec::new(), Vec::new(), Vec::new());
    // For each node on the stack, the lowest place there that it is known to reach.
    let mut lowest = control.filled(size, NONE)?;
    let mut meter = Meter::new(tuning::LINEAR_CHECKPOINT_WORK);
    for root in 0..size as u32 {
        let mut next = (lowest[root as usize] == NONE).then_some(root);
        loop {
            if let Some(node) = next.take() {
                meter.spend(edges(node).len(), control)?;
                lowest[node as usize] = stack.len() as u32;
                path.push((node, stack.len(), edges(node)));
                stack.push(node);
            }
            let Some((node, place, left)) = path.last_mut() else { break };
            let mut own = lowest[*node as usize];
            // The edge to a new node stays, and is read again once that node is done.
            while let Some(entry) = left.first().filter(|entry| lowest[entry.col as usize] != NONE) {
                own = own.min(lowest[entry.col as usize]);
                *left = &left[1..];
            }
            lowest[*node as usize] = own;
            next = left.first().map(|entry| entry.col);
            if next.is_none() {
                if own as usize == *place {
                    stack[*place..].iter().for_each(|&member| lowest[member as usize] = FINISHED);
                    components.push(stack.split_off(*place));
                }
                path.pop();
            }
        }
    }
    Ok(components)
}

/// The finest blocks, each with its rows and columns ascending. `None` if there is only one, or no matching is found.
pub(crate) fn diagonal_blocks(matrix: &Matrix, control: &Control) -> Result<Option<Vec<Component<'static>>>> {
    let size = matrix.rows();
    control.reserve(size.saturating_mul(160))?;
    let rows = Vec::from_iter(matrix.nonzero_rows());
    if rows.len() < size {
        return Ok(None);
    }
    let Some(owners) = owners(&rows, control)? else { return Ok(None) };
    let components = strong_components(size, |col| rows[owners[col as usize] as usize], control)?;
    if components.len() < 2 {
        return Ok(None);
    }
    // The place of each column in its block, while that block is being written.
    let mut places = control.filled(size, None)?;
    let block = |mut cols: Vec<u32>| {
        let mut own_rows = Vec::from_iter(cols.iter().map(|&col| owners[col as usize]));
        own_rows.sort_unstable();
        cols.sort_unstable();
        (0..).zip(&cols).for_each(|(place, &col)| places[col as usize] = Some(place));
        let entries = (0..).zip(&own_rows).flat_map(|(row, &own)| rows[own as usize].iter().map(move |x| (row, x)));
        let inside =
            |(row, x): (u32, &Entry)| Some(Entry { row, col: places[x.col as usize]?, value: x.value.clone() });
        let block = Matrix::gather(cols.len(), cols.len(), entries.filter_map(inside), control)?;
        cols.iter().for_each(|&col| places[col as usize] = None);
        Ok(Component { matrix: Cow::Owned(block), rows: own_rows, cols })
    };
    components.into_iter().map(block).collect::<Result<_>>().map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each block is a cycle, so none is finer, and the entries outside them point to earlier blocks.
    #[test]
    fn planted_blocks_are_found_in_any_order() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let sizes = Vec::from_iter((0..rng.usize(2..12)).map(|_| rng.u32(1..6)));
            let size = sizes.iter().sum::<u32>();
            let [mut rows, mut cols] = [(); 2].map(|()| Vec::from_iter(0..size));
            rng.shuffle(&mut rows);
            rng.shuffle(&mut cols);
            let (mut entries, mut expected, mut first) = (Vec::new(), Vec::new(), 0);
            for count in sizes.into_iter().map(|count| count as usize) {
                for k in 0..count {
                    let reached = [first + k, first + (k + 1) % count, rng.usize(..=first), rng.usize(..=first)];
                    entries.extend(reached.map(|j| (rows[first + k] as usize, cols[j] as usize, 1)));
                }
                let mut lines = [&rows, &cols].map(|lines| lines[first..first + count].to_vec());
                lines.iter_mut().for_each(|lines| lines.sort_unstable());
                expected.push(lines);
                first += count;
            }
            let matrix = Matrix::from_entries(first, first, entries).unwrap();
            let blocks = diagonal_blocks(&matrix, &Control::unlimited()).unwrap().unwrap();
            let mut found = Vec::from_iter(blocks.into_iter().map(|block| [block.rows, block.cols]));
            found.sort();
            expected.sort();
            assert_eq!(found, expected, "{matrix}");
        }
    }

    #[test]
    fn three_rows_on_two_columns_leave_no_blocks() {
        let matrix = Matrix::from_rows(&[[1, 1, 0, 0], [1, 1, 1, 1], [0, 1, 0, 0], [1, 1, 0, 0]]).unwrap();
        assert!(diagonal_blocks(&matrix, &Control::unlimited()).unwrap().is_none());
    }
}
