//! Sparse elimination over Z.
//!
//! 1. Unit pivots go first, by Markowitz's rule: the least product of the other entries in the pivot's row
//!    and in its column, which bounds the fill. Havas, Holt and Rees found that rule to keep entries small too.
//! 2. When no unit is left, Euclid's algorithm on the shortest columns makes more.
//!
//! A pivot costs the entries that it changes. The caller limits fill and work, and can resume.

mod recorded;
mod values;

use super::queue::{CostQueue, class_of};
use super::substitute::Definition;
use crate::control::{Control, Meter};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix};
use crate::tuning;
use values::{PackedEntry, Values, WIDE, narrow};

/// A unit entry that is ready to be a pivot.
struct UnitPivot {
    row: u32,
    col: u32,
    /// The cost class of its predicted fill.
    class: usize,
}

pub(crate) struct Markowitz {
    rows: Vec<Vec<PackedEntry>>,
    values: Values,
    /// For each column, rows that have or once had an entry there, perhaps more than once.
    in_column: Vec<Vec<u32>>,
    counts: Vec<u32>,
    /// Rows with units, by the least fill that one of them promised when the row last changed.
    candidates: CostQueue<(u32, u32)>,
    /// Counts each row's changes. A candidate with an older count is stale.
    versions: Vec<u32>,
    /// Columns that Euclid's algorithm has not been tried on, shortest first.
    untried: CostQueue<u32>,
    merged: Vec<PackedEntry>,
    keep_terms: bool,
    /// Word operations so far.
    work: usize,
    meter: Meter,
    pub nonzeros: usize,
    /// Whether every minor of the rest still divides a minor of the input, as it does after pivots alone.
    pub keeps_minors: bool,
    /// The pivots so far. Their terms are kept only on request.
    pub definitions: Vec<Definition>,
}

impl Markowitz {
    pub fn new(matrix: &Matrix, keep_terms: bool, control: &Control) -> Result<Self> {
        control.reserve(16 * matrix.nonzeros().len() + 80 * (matrix.rows() + matrix.cols()))?;
        let mut counts = vec![0; matrix.cols()];
        matrix.nonzeros().iter().for_each(|entry| counts[entry.col as usize] += 1);
        let mut this = Self {
            rows: Vec::with_capacity(matrix.rows()),
            values: Values::default(),
            in_column: counts.iter().map(|&count| Vec::with_capacity(count as usize + 2)).collect(),
            untried: CostQueue::new(),
            counts,
            candidates: CostQueue::new(),
            versions: vec![0; matrix.rows()],
            merged: Vec::new(),
            keep_terms,
            work: 0,
            meter: Meter::new(tuning::MARKOWITZ_CHECKPOINT_WORK),
            nonzeros: matrix.nonzeros().len(),
            keeps_minors: true,
            definitions: Vec::new(),
        };
        (0..).zip(&this.counts).for_each(|(col, &count)| this.untried.push(class_of(count.into()), col));
        for (index, row) in (0..).zip(matrix.nonzero_rows()) {
            control.tick(index as usize)?;
            row.iter().for_each(|entry| this.in_column[entry.col as usize].push(index));
            let cells =
                row.iter().map(|entry| PackedEntry { col: entry.col, code: this.values.put(entry.value.clone()) });
            this.rows.push(cells.collect());
            this.offer(index);
        }
        Ok(this)
    }

    /// The class of the least fill among the row's units, and that unit's column.
    fn best_unit(&self, row: u32) -> Option<(usize, u32)> {
        let cells = &self.rows[row as usize];
        let units = cells.iter().filter(|cell| cell.code.abs() == 1);
        let (count, col) = units.map(|cell| (self.counts[cell.col as usize], cell.col)).min()?;
        Some((class_of((cells.len() as u64 - 1) * u64::from(count - 1)), col))
    }

    fn offer(&mut self, row: u32) {
        self.versions[row as usize] = self.versions[row as usize].wrapping_add(1);
        if let Some((fill, _)) = self.best_unit(row) {
            self.candidates.push(fill, (row, self.versions[row as usize]));
        }
    }

    /// Takes the unit of about the least fill out of the queue. Columns lengthen without notice, so a
    /// candidate's fill is measured again, and it goes back if that has grown.
    fn next_unit_pivot(&mut self, control: &Control) -> Result<Option<UnitPivot>> {
        while let Some((promised, (row, version))) = self.candidates.pop() {
            self.meter.spend(16, control)?;
            if version != self.versions[row as usize] {
                continue;
            }
            match self.best_unit(row) {
                Some((class, _)) if class > promised => self.candidates.push(class, (row, version)),
                Some((class, col)) => return Ok(Some(UnitPivot { row, col, class })),
                None => {}
            }
        }
        Ok(None)
    }

    /// How many entries a pivot would change.
    fn fill(&self, row: u32, col: u32) -> usize {
        (self.rows[row as usize].len() - 1).saturating_mul(self.counts[col as usize] as usize - 1)
    }

    fn code_at(&self, row: u32, col: u32) -> Option<i32> {
        let cells = &self.rows[row as usize];
        cells.binary_search_by_key(&col, |cell| cell.col).ok().map(|at| cells[at].code)
    }

    /// `target += factor * source`.
    fn add_row(&mut self, target: u32, factor: &Int, source: &[PackedEntry], control: &Control) -> Result<()> {
        let own = &mut self.rows[target as usize];
        let merged = &mut self.merged;
        let small = narrow(factor);
        merged.clear();
        let mut next = 0;
        let mut row_work = own.len() + 16;
        for &PackedEntry { col, code } in source {
            while let Some(&cell) = own.get(next).filter(|cell| cell.col < col) {
                merged.push(cell);
                next += 1;
            }
            let old = own.get(next).filter(|cell| cell.col == col).map_or(0, |cell| cell.code);
            next += usize::from(old != 0);
            let sum = small.filter(|_| old.max(code) < WIDE).map(|small| i64::from(old) + small * i64::from(code));
            let (new, work) = match sum {
                Some(sum) if sum.abs() < i64::from(WIDE) => (sum as i32, 1),
                _ => self.values.add_mul(old, factor, code),
            };
            row_work += work;
            if old == 0 {
                self.in_column[col as usize].push(target);
                self.counts[col as usize] += 1;
            }
            if new == 0 {
                self.counts[col as usize] -= 1;
            } else {
                merged.push(PackedEntry { col, code: new });
            }
        }
        merged.extend_from_slice(&own[next..]);
        self.work += row_work;
        self.nonzeros = self.nonzeros + merged.len() - own.len();
        own.clear();
        own.extend_from_slice(merged);
        self.offer(target);
        if self.meter.add(row_work).is_some() {
            control.progress(self.definitions.len())?;
        }
        Ok(())
    }

    /// Reduces every other entry of a column by the one in `row`, to its least remainder.
    fn reduce_column(&mut self, row: u32, col: u32, control: &Control) -> Result<()> {
        let divisor = self.values.get(self.code_at(row, col).expect("the pivot is an entry"));
        let source = std::mem::take(&mut self.rows[row as usize]);
        let mut targets = std::mem::take(&mut self.in_column[col as usize]);
        for &target in &targets {
            let Some(code) = self.code_at(target, col) else { continue };
            let value = self.values.get(code);
            let quotient = if divisor.is_unit() { &value * &divisor } else { value.div_nearest(&divisor) };
            if !quotient.is_zero() {
                self.add_row(target, &-quotient, &source, control)?;
            }
        }
        self.rows[row as usize] = source;
        targets.retain(|&target| target == row || !divisor.is_unit() && self.code_at(target, col).is_some());
        self.in_column[col as usize] = targets;
        Ok(())
    }

    /// Removes a row that is alone in a column, and whose entry there divides the others.
    fn retire(&mut self, row: u32, col: u32) {
        let pivot = self.values.get(self.code_at(row, col).expect("the pivot is an entry"));
        let cells = std::mem::take(&mut self.rows[row as usize]);
        let mut terms = Vec::new();
        self.nonzeros -= cells.len();
        self.in_column[col as usize] = Vec::new();
        for cell in cells {
            let value = self.values.take(cell.code);
            self.counts[cell.col as usize] -= 1;
            if self.keep_terms && cell.col != col {
                terms.push((cell.col, -value.div_trunc(&pivot)));
            }
            // A column that is down to one entry offers a pivot without fill.
            if self.counts[cell.col as usize] == 1 {
                let mut rows = std::mem::take(&mut self.in_column[cell.col as usize]);
                rows.retain(|&other| self.code_at(other, cell.col).is_some());
                self.offer(rows[0]);
                self.in_column[cell.col as usize] = rows;
            }
        }
        self.definitions.push(Definition { col, order: pivot.abs(), terms });
    }

    /// Whether reducing a column by this row is sure to leave over twice as many as `nonzeros` entries. A long
    /// row and a long column fill their whole product at once.
    fn would_flood(&self, row: u32, col: u32, nonzeros: usize) -> bool {
        self.fill(row, col).saturating_sub(self.nonzeros) / 2 > nonzeros
    }

    /// Brings a column down to one entry, and takes that as a pivot if it divides its row. Gives up rather than
    /// go far past `nonzeros` entries in one step.
    fn euclid(&mut self, col: u32, nonzeros: usize, control: &Control) -> Result<()> {
        loop {
            let entries = self.in_column[col as usize].iter().filter_map(|&row| {
                Some((self.values.get(self.code_at(row, col)?).abs(), self.rows[row as usize].len(), row))
            });
            let Some((least, _, row)) = entries.min() else { return Ok(()) };
            if self.counts[col as usize] == 1 {
                if self.rows[row as usize].iter().all(|cell| self.values.get(cell.code).is_multiple_of(&least)) {
                    self.retire(row, col);
                }
                return Ok(());
            }
            if self.would_flood(row, col, nonzeros) {
                return Ok(());
            }
            self.keeps_minors = false;
            self.reduce_column(row, col, control)?;
        }
    }

    /// Eliminates until there are more than `nonzeros` entries or `work` more word operations are spent.
    /// Returns false if nothing is left to try.
    pub fn run(&mut self, nonzeros: usize, work: usize, control: &Control) -> Result<bool> {
        let work = self.work.saturating_add(work);
        for turn in 0.. {
            control.tick(turn)?;
            if self.nonzeros > nonzeros || self.work > work {
                break;
            }
            if let Some(UnitPivot { row, col, class }) = self.next_unit_pivot(control)? {
                if self.would_flood(row, col, nonzeros) {
                    self.candidates.push(class, (row, self.versions[row as usize]));
                    break;
                }
                self.reduce_column(row, col, control)?;
                self.retire(row, col);
            } else if let Some((count, col)) = self.untried.pop() {
                match class_of(self.counts[col as usize].into()) {
                    now if now > count => self.untried.push(now, col),
                    _ => self.euclid(col, nonzeros, control)?,
                }
            } else {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// What is left without its zero lines, and where its columns are in the input.
    pub fn rest(&self, control: &Control) -> Result<(Matrix, Vec<u32>)> {
        let cols: Vec<u32> = (0..self.counts.len() as u32).filter(|&col| self.counts[col as usize] > 0).collect();
        let mut places = control.filled(self.counts.len(), 0)?;
        (0..).zip(&cols).for_each(|(place, &col)| places[col as usize] = place);
        let nonzero_rows = || self.rows.iter().filter(|cells| !cells.is_empty());
        let entries = self.unpacked((0..).zip(nonzero_rows()), |col| places[col as usize], control)?;
        Ok((Matrix::from_sorted(nonzero_rows().count(), cols.len(), entries), cols))
    }

    /// The entries of these rows, under the row numbers given and with the columns renumbered.
    fn unpacked<'a>(
        &self,
        rows: impl Iterator<Item = (u32, &'a Vec<PackedEntry>)>,
        renumber: impl Fn(u32) -> u32,
        control: &Control,
    ) -> Result<Vec<Entry>> {
        let mut entries = control.with_capacity(self.nonzeros)?;
        for (turn, (row, cells)) in rows.enumerate() {
            control.tick(turn)?;
            entries.extend(cells.iter().map(|cell| Entry {
                row,
                col: renumber(cell.col),
                value: self.values.get(cell.code),
            }));
        }
        Ok(entries)
    }
}
