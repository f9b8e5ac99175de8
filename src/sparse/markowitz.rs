//! Sparse elimination over Z. Unit pivots go first, by least predicted fill; when none is left,
//! Euclid's algorithm on the shortest columns makes more.

mod recorded;

use super::Definition;
use super::queue::{CostQueue, class_of};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Entry, Int, Matrix};

/// Codes below this in magnitude are values; from here up they are places in `Values`.
const WIDE: i32 = 1 << 30;

#[derive(Clone, Copy)]
struct Cell {
    col: u32,
    code: i32,
}

/// The entries that have outgrown their cells. Each belongs to one cell.
#[derive(Default)]
struct Values {
    wide: Vec<Int>,
    vacant: Vec<i32>,
}

impl Values {
    fn get(&self, code: i32) -> Int {
        if code < WIDE { code.into() } else { self.wide[(code - WIDE) as usize].clone() }
    }

    fn take(&mut self, code: i32) -> Int {
        if code < WIDE {
            return code.into();
        }
        self.vacant.push(code);
        std::mem::take(&mut self.wide[(code - WIDE) as usize])
    }

    fn put(&mut self, value: Int) -> i32 {
        if let Some(word) = narrow(&value) {
            return word as i32;
        }
        let code = self.vacant.pop().unwrap_or_else(|| {
            self.wide.push(Int::ZERO);
            WIDE.checked_add(self.wide.len() as i32 - 1).expect("2^30 wide entries are past any memory budget")
        });
        self.wide[(code - WIDE) as usize] = value;
        code
    }

    /// Replaces `code` by that of its value plus `factor` times the value of `other`. Also returns the
    /// work done.
    #[cold]
    fn add_mul(&mut self, code: i32, factor: &Int, other: i32) -> (i32, usize) {
        let mut sum = self.take(code);
        sum.add_mul(factor, &self.get(other));
        let work = 16 + (sum.bits() / 64 * (1 + factor.bits() / 64)) as usize;
        (self.put(sum), work)
    }
}

fn narrow(value: &Int) -> Option<i64> {
    value.word().filter(|word| word.abs() < i64::from(WIDE))
}

pub(crate) struct Markowitz {
    rows: Vec<Vec<Cell>>,
    values: Values,
    /// For each column, rows that have or once had an entry there, perhaps more than once.
    in_column: Vec<Vec<u32>>,
    counts: Vec<u32>,
    /// Rows with units, by the least fill that one of them promised when the row last changed.
    candidates: CostQueue<(u32, u32)>,
    versions: Vec<u32>,
    /// Columns that Euclid's algorithm has not been tried on, shortest first.
    untried: CostQueue<u32>,
    merged: Vec<Cell>,
    keep_terms: bool,
    work: usize,
    next_checkpoint: usize,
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
            next_checkpoint: 0,
            nonzeros: matrix.nonzeros().len(),
            keeps_minors: true,
            definitions: Vec::new(),
        };
        (0..).zip(&this.counts).for_each(|(col, &count)| this.untried.push(class_of(count.into()), col));
        for (index, row) in (0..).zip(matrix.nonzero_rows()) {
            control.tick(index as usize)?;
            row.iter().for_each(|entry| this.in_column[entry.col as usize].push(index));
            let cells = row.iter().map(|entry| Cell { col: entry.col, code: this.values.put(entry.value.clone()) });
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

    fn code_at(&self, row: u32, col: u32) -> Option<i32> {
        let cells = &self.rows[row as usize];
        cells.binary_search_by_key(&col, |cell| cell.col).ok().map(|at| cells[at].code)
    }

    /// `target += factor * source`.
    fn add_row(&mut self, target: u32, factor: &Int, source: &[Cell], control: &Control) -> Result<()> {
        let (own, merged, small) = (&mut self.rows[target as usize], &mut self.merged, narrow(factor));
        merged.clear();
        let mut next = 0;
        for &Cell { col, code } in source {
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
            self.work += work;
            if old == 0 {
                self.in_column[col as usize].push(target);
                self.counts[col as usize] += 1;
            }
            if new == 0 {
                self.counts[col as usize] -= 1;
            } else {
                merged.push(Cell { col, code: new });
            }
        }
        merged.extend_from_slice(&own[next..]);
        self.work += own.len() + 16;
        self.nonzeros = self.nonzeros + merged.len() - own.len();
        own.clear();
        own.extend_from_slice(merged);
        self.offer(target);
        if self.work >= self.next_checkpoint {
            self.next_checkpoint = self.work + (1 << 14);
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
        let (cells, mut terms) = (std::mem::take(&mut self.rows[row as usize]), Vec::new());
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
        let changed = (self.rows[row as usize].len() - 1).saturating_mul(self.counts[col as usize] as usize - 1);
        changed.saturating_sub(self.nonzeros) / 2 > nonzeros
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
            if let Some((promised, (row, version))) = self.candidates.pop() {
                match (version == self.versions[row as usize]).then(|| self.best_unit(row)).flatten() {
                    Some((fill, _)) if fill > promised => self.candidates.push(fill, (row, version)),
                    Some((fill, col)) if self.would_flood(row, col, nonzeros) => {
                        self.candidates.push(fill, (row, version));
                        break;
                    }
                    Some((_, col)) => {
                        self.reduce_column(row, col, control)?;
                        self.retire(row, col);
                    }
                    None => {}
                }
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

    /// What is left, on the original columns.
    pub fn rest(&self, control: &Control) -> Result<Matrix> {
        control.reserve(self.nonzeros * size_of::<Entry>())?;
        let (mut entries, mut rows) = (Vec::with_capacity(self.nonzeros), 0);
        for cells in self.rows.iter().filter(|cells| !cells.is_empty()) {
            control.tick(rows as usize)?;
            entries.extend(cells.iter().map(|cell| Entry {
                row: rows,
                col: cell.col,
                value: self.values.get(cell.code),
            }));
            rows += 1;
        }
        Ok(Matrix::from_sorted(rows as usize, self.counts.len(), entries))
    }
}
