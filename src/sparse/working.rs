//! A sparse matrix under elimination by rows, with any kind of entry, and a queue of pivots by their cost.

use super::queue::{CostQueue, class_of};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix, WithoutZeroLines};
use crate::tuning;

pub(super) trait Value: Default + Clone {
    fn is_zero(&self) -> bool;
    fn to_int(&self) -> Int;
}

impl Value for u64 {
    #[inline]
    fn is_zero(&self) -> bool {
        *self == 0
    }
    fn to_int(&self) -> Int {
        (*self).into()
    }
}

/// A residue.
impl Value for f64 {
    #[inline]
    fn is_zero(&self) -> bool {
        *self == 0.0
    }
    fn to_int(&self) -> Int {
        (*self as i64).into()
    }
}

impl Value for Int {
    #[inline]
    fn is_zero(&self) -> bool {
        Int::is_zero(self)
    }
    fn to_int(&self) -> Int {
        self.clone()
    }
}

/// Columns and values, by ascending column.
pub(super) type WorkingRow<T> = Vec<(u32, T)>;

#[derive(Clone, Copy)]
pub(super) struct PivotChoice {
    pub row: u32,
    pub col: u32,
    pub cost: u64,
}

pub(super) struct Working<T> {
    /// A cell with the value zero counts as absent.
    rows: Vec<WorkingRow<T>>,
    /// For each column, rows that have or once had an entry there, perhaps more than once.
    in_column: Vec<Vec<u32>>,
    column_counts: Vec<u32>,
    row_counts: Vec<u32>,
    /// Rows by a guess at the cost of their best pivot. An item counts only if it has the row's version.
    candidates: CostQueue<(u32, u32)>,
    versions: Vec<u32>,
    merged: WorkingRow<T>,
    nonzeros: usize,
    live_rows: usize,
    live_cols: usize,
}

impl<T: Value> Working<T> {
    /// Row i is the matrix's i-th nonzero row.
    pub fn new(matrix: &Matrix, convert: impl Fn(&Int) -> T, control: &Control) -> Result<Self> {
        control.reserve(48 * matrix.nonzeros().len() + 96 * (matrix.rows() + matrix.cols()))?;
        let mut working = Self {
            rows: Vec::with_capacity(matrix.rows()),
            in_column: vec![Vec::new(); matrix.cols()],
            column_counts: vec![0; matrix.cols()],
            row_counts: vec![0; matrix.rows()],
            candidates: CostQueue::new(),
            versions: vec![0; matrix.rows()],
            merged: Vec::new(),
            nonzeros: 0,
            live_rows: 0,
            live_cols: 0,
        };
        for (row, entries) in (0..).zip(matrix.nonzero_rows()) {
            control.tick(row as usize)?;
            let cells = entries.iter().map(|entry| (entry.col, convert(&entry.value)));
            let cells: WorkingRow<T> = cells.filter(|cell| !cell.1.is_zero()).collect();
            cells.iter().for_each(|cell| working.count_in(row, cell.0));
            working.rows.push(cells);
            working.offer(row);
        }
        Ok(working)
    }

    pub fn nonzeros(&self) -> usize {
        self.nonzeros
    }

    /// The numbers of nonzero rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.live_rows, self.live_cols)
    }

    #[inline]
    pub fn column_count(&self, col: u32) -> u32 {
        self.column_counts[col as usize]
    }

    #[inline]
    pub fn row_count(&self, row: u32) -> u32 {
        self.row_counts[row as usize]
    }

    #[inline]
    pub fn row(&self, row: u32) -> impl Iterator<Item = &(u32, T)> {
        self.rows[row as usize].iter().filter(|cell| !cell.1.is_zero())
    }

    /// A column's values, some perhaps more than once.
    pub fn column(&self, col: u32) -> impl Iterator<Item = &T> {
        let value_in = move |&row: &u32| {
            let cells = &self.rows[row as usize];
            cells.binary_search_by_key(&col, |cell| cell.0).ok().map(|at| &cells[at].1)
        };
        self.in_column[col as usize].iter().filter_map(value_in).filter(|value| !value.is_zero())
    }

    /// An entry as a pivot, at the cost of its updates (Markowitz).
    #[inline]
    pub fn markowitz_choice(&self, row: u32, col: u32) -> PivotChoice {
        PivotChoice { row, col, cost: u64::from(self.row_count(row) - 1) * u64::from(self.column_count(col) - 1) }
    }

    /// A row's values, to be changed into other nonzero ones.
    pub fn values_mut(&mut self, row: u32) -> impl Iterator<Item = &mut T> {
        self.rows[row as usize].iter_mut().map(|cell| &mut cell.1).filter(|value| !value.is_zero())
    }

    pub fn row_indices(&self) -> std::ops::Range<u32> {
        0..self.rows.len() as u32
    }

    #[inline]
    fn count_in(&mut self, row: u32, col: u32) {
        self.in_column[col as usize].push(row);
        self.live_cols += usize::from(self.column_counts[col as usize] == 0);
        self.live_rows += usize::from(self.row_counts[row as usize] == 0);
        self.column_counts[col as usize] += 1;
        self.row_counts[row as usize] += 1;
        self.nonzeros += 1;
    }

    #[inline]
    fn count_out(&mut self, row: u32, col: u32) {
        self.column_counts[col as usize] -= 1;
        self.row_counts[row as usize] -= 1;
        self.live_cols -= usize::from(self.column_counts[col as usize] == 0);
        self.live_rows -= usize::from(self.row_counts[row as usize] == 0);
        self.nonzeros -= 1;
    }

    /// Queues a row by its length alone. Its entries are looked at when its turn comes, so that a long row
    /// which changes often is not searched each time.
    pub fn offer(&mut self, row: u32) {
        let version = &mut self.versions[row as usize];
        *version = version.wrapping_add(1);
        if let Some(others) = self.row_counts[row as usize].checked_sub(1) {
            self.candidates.push(class_of(others.into()), (row, *version));
        }
    }

    /// About the cheapest pivot. `best_in` gives the cheapest of one row; a row without any is not asked
    /// again until it is offered.
    pub fn next_pivot(
        &mut self,
        best_in: impl Fn(&Self, u32) -> Option<PivotChoice>,
        control: &Control,
    ) -> Result<Option<PivotChoice>> {
        let mut turn = 0;
        while let Some((promised, (row, version))) = self.candidates.pop() {
            turn += 1;
            control.tick(turn)?;
            if version != self.versions[row as usize] {
                continue;
            }
            match best_in(self, row) {
                Some(choice) if class_of(choice.cost) > promised => {
                    self.candidates.push(class_of(choice.cost), (row, version));
                }
                Some(choice) => return Ok(Some(choice)),
                None => {}
            }
        }
        Ok(None)
    }

    /// Removes a pivot's row. Returns the pivot and the row's other cells.
    pub fn take_row(&mut self, pivot: PivotChoice) -> (T, WorkingRow<T>) {
        let mut cells = std::mem::take(&mut self.rows[pivot.row as usize]);
        cells.retain(|cell| !cell.1.is_zero());
        cells.iter().for_each(|cell| self.count_out(pivot.row, cell.0));
        let at = cells.binary_search_by_key(&pivot.col, |cell| cell.0).expect("the pivot is an entry");
        (cells.remove(at).1, cells)
    }

    /// Removes a column. Returns its rows and values.
    pub fn take_column(&mut self, col: u32) -> Vec<(u32, T)> {
        let mut taken = Vec::with_capacity(self.column_counts[col as usize] as usize);
        for row in std::mem::take(&mut self.in_column[col as usize]) {
            let cells = &mut self.rows[row as usize];
            let Ok(at) = cells.binary_search_by_key(&col, |cell| cell.0) else { continue };
            let value = std::mem::take(&mut cells[at].1);
            if !value.is_zero() {
                self.count_out(row, col);
                taken.push((row, value));
            }
        }
        taken
    }

    /// Applies `update` to the row's entry in each column of `source`, and offers the row.
    #[inline]
    pub fn combine(&mut self, row: u32, source: &[(u32, T)], update: impl Fn(&mut T, &T)) {
        let mut own = std::mem::take(&mut self.rows[row as usize]);
        let change = |this: &mut Self, col: u32, value: &mut T, other: &T| {
            let was_zero = value.is_zero();
            update(value, other);
            match (was_zero, value.is_zero()) {
                (true, false) => this.count_in(row, col),
                (false, true) => this.count_out(row, col),
                _ => {}
            }
        };
        if own.len() > tuning::IN_PLACE_ROW_RATIO * (source.len() + 1) {
            for (col, other) in source {
                let at = own.partition_point(|cell| cell.0 < *col);
                if own.get(at).is_none_or(|cell| cell.0 != *col) {
                    own.insert(at, (*col, T::default()));
                }
                change(self, *col, &mut own[at].1, other);
            }
        } else {
            let mut merged = std::mem::take(&mut self.merged);
            let mut old = own.drain(..).filter(|cell| !cell.1.is_zero()).peekable();
            for (col, other) in source {
                while let Some(cell) = old.next_if(|cell| cell.0 < *col) {
                    merged.push(cell);
                }
                let mut value = old.next_if(|cell| cell.0 == *col).map(|cell| cell.1).unwrap_or_default();
                change(self, *col, &mut value, other);
                if !value.is_zero() {
                    merged.push((*col, value));
                }
            }
            merged.extend(old);
            own.append(&mut merged);
            self.merged = merged;
        }
        self.rows[row as usize] = own;
        self.offer(row);
    }

    /// The nonzero rows and columns that are left.
    pub fn rest(&self, control: &Control) -> Result<WithoutZeroLines> {
        let cols: Vec<u32> = (0..self.column_counts.len() as u32).filter(|&col| self.column_count(col) > 0).collect();
        let rows: Vec<u32> = self.row_indices().filter(|&row| self.row_count(row) > 0).collect();
        let mut places = vec![0; self.column_counts.len()];
        (0..).zip(&cols).for_each(|(place, &col)| places[col as usize] = place);
        let mut entries = control.with_capacity(self.nonzeros)?;
        for (place, &row) in (0..).zip(&rows) {
            control.tick(place as usize)?;
            let entry =
                |(col, value): &(u32, T)| Entry { row: place, col: places[*col as usize], value: value.to_int() };
            entries.extend(self.row(row).map(entry));
        }
        Ok(WithoutZeroLines { matrix: Matrix::from_sorted(rows.len(), cols.len(), entries), rows, cols })
    }
}
