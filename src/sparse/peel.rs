//! Finds a large triangular block of unit pivots from the pattern alone, with no fill.
//!
//! A column is *resolved* once it is a pivot's or has been set aside for the core.
//!
//! 1. A row with one unresolved column, in which it has a unit, defines that column by resolved ones. Of such
//!    rows, the one whose column would be shortest in the core's columns goes first.
//! 2. When no such row is left, a column is set aside: one that frees many rows with two unresolved columns
//!    if there is any, and otherwise one from a row with the fewest.
//!
//! Every tie goes to the oldest candidate. The resolved part then grows like a ball, and in a boundary
//! map few columns are set aside beyond the nullity; growing it along a thin path sets aside many times more.
//!
//! With `Pivots::Any` every entry counts as a unit, as it is once the pivots are inverted.
//!
//! The time is nearly linear in the nonzeros. The idea is that of LaMacchia and Odlyzko's structured Gaussian
//! elimination. Floating point only ranks the candidates.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, VecDeque};

use fastrand::Rng;

use super::small_sparse::SmallSparse;
use super::substitute::Definition;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{PackedLines, Partition};
use crate::tuning;

/// Which entries may be pivots.
#[derive(Clone, Copy)]
pub(crate) enum Pivots {
    /// Units, unless they would make a column's length exceed about 2 to this power.
    Units {
        max_growth: f64,
    },
    Any,
}

impl Pivots {
    #[inline]
    fn admit(self, value: i32) -> bool {
        matches!(self, Self::Any) || value.abs() == 1
    }
}

#[derive(Clone)]
pub(crate) struct Peeling {
    /// Rows and columns, in an order in which each row needs only earlier pivots' columns and the core's.
    pub pivots: Vec<(u32, u32)>,
    pub core_cols: Vec<u32>,
    /// About log2 of the greatest length of a column written in the core's columns, with its denominator cleared.
    pub growth: f64,
    /// How many pivots were passed over for their growth.
    pub refused: usize,
}

/// Values drawn evenly from a range this wide have a variance of about 1, as a unit vector's length requires.
const SKETCH_RANGE: f32 = 3.4;

/// A column's values under a few random values of the core's columns, which tell its length with
/// cancellation included.
#[derive(Clone, Copy, Default)]
struct Sketch {
    values: [f32; 4],
    /// The values count 2^(32 `scale`) times.
    scale: i32,
    /// About log2 of the column's denominator.
    log_denominator: f32,
}

impl Sketch {
    /// Whether the values alone tell the length.
    fn is_plain(&self) -> bool {
        self.scale == 0 && self.log_denominator == 0.0
    }

    /// log2 of the length, but at least `PEEL_SHORT_BITS`. Rounding down makes nearly equal lengths tie, so that age
    /// decides among them.
    fn length_class(&self) -> i32 {
        let square = self.values.iter().map(|x| x * x).sum::<f32>() / 4.0 + 1e-6;
        if self.is_plain() && square < (2 << (2 * tuning::PEEL_SHORT_BITS)) as f32 {
            return tuning::PEEL_SHORT_BITS;
        }
        let log = square.log2() / 2.0 + 32.0 * self.scale as f32;
        ((log.max(0.0) + self.log_denominator) as i32).max(tuning::PEEL_SHORT_BITS)
    }
}

struct Peeler<'a> {
    rows: &'a PackedLines,
    cols: &'a PackedLines,
    pivots: Pivots,
    /// The number of unresolved columns in each row.
    unresolved: Vec<u32>,
    resolved: Vec<bool>,
    sketches: Vec<Sketch>,
    /// Whether all sketches so far are plain, as they usually stay.
    are_plain: bool,
    /// Rows with one unresolved column, not yet looked at.
    single: Vec<u32>,
    /// Rows that can define a column, with that column, by the bit length that it would get.
    ready: BTreeMap<i32, VecDeque<(u32, u32)>>,
    /// Rows that have come down to two unresolved columns, not yet looked at.
    double: Vec<u32>,
    /// Columns linked by such rows fall together. The heaviest set has the most entries.
    linked: Partition,
    weights: Vec<u32>,
    heaviest: BinaryHeap<(u32, Reverse<u32>, u32)>,
    /// Counts the candidates, to order them by age.
    clock: u32,
    /// Rows by their number of unresolved columns, from 3 on; some have since moved on.
    longer: Vec<VecDeque<u32>>,
    shortest: usize,
    /// The last long row that a column was set aside from, and its other spare columns, the best last.
    spares: (u32, Vec<u32>),
}

impl Peeler<'_> {
    /// Puts a row in the list for its number of unresolved columns.
    #[inline]
    fn file(&mut self, row: u32) {
        match self.unresolved[row as usize] as usize {
            0 => {}
            1 => self.single.push(row),
            2 => self.double.push(row),
            count => {
                // Long rows are filed by rough length, since they change often and matter little.
                if count < 16 || count.is_power_of_two() {
                    self.file_long(row, count);
                }
            }
        }
    }

    fn file_long(&mut self, row: u32, count: usize) {
        let class = if count < 16 { count } else { 12 + count.next_power_of_two().ilog2() as usize };
        self.longer[class].push_back(row);
        self.shortest = self.shortest.min(class);
    }

    fn resolve(&mut self, col: u32, sketch: Sketch) {
        self.resolved[col as usize] = true;
        self.sketches[col as usize] = sketch;
        self.are_plain &= sketch.is_plain();
        for &(row, _) in self.cols.line(col as usize) {
            self.unresolved[row as usize] -= 1;
            self.file(row);
        }
    }

    fn open_terms(&self, row: u32) -> impl Iterator<Item = (u32, i32)> {
        self.rows.line(row as usize).iter().copied().filter(|term| !self.resolved[term.0 as usize])
    }

    /// The sketch of the column that this row defines, with this pivot.
    fn sketch(&self, row: u32, pivot: i32) -> Sketch {
        let line = self.rows.line(row as usize);
        let scales = line.iter().take_while(|_| !self.are_plain).map(|term| self.sketches[term.0 as usize].scale);
        let scale = scales.max().unwrap_or(0);
        let mut sum = Sketch { scale, ..Sketch::default() };
        let minus_inverse = -(pivot as f32).recip();
        for &(col, value) in line {
            let term = &self.sketches[col as usize];
            let mut factor = minus_inverse * value as f32;
            if !self.are_plain {
                factor *= [1.0, 2f32.powi(-32)].get((scale - term.scale) as usize).copied().unwrap_or(0.0);
                sum.log_denominator = sum.log_denominator.max(term.log_denominator);
            }
            sum.values.iter_mut().zip(term.values).for_each(|(x, y)| *x += factor * y);
        }
        if sum.values.iter().any(|x| x.abs() > 2f32.powi(32)) {
            sum = Sketch { values: sum.values.map(|x| x * 2f32.powi(-32)), scale: scale + 1, ..sum };
        }
        if pivot.abs() > 1 {
            let content = line.iter().fold(Int::ZERO, |content, term| content.gcd(&term.1.into()));
            sum.log_denominator += (f64::from(pivot).abs() / content.to_f64()).log2() as f32;
        }
        sum
    }

    fn next_ready(&mut self) -> Option<(i32, u32, u32)> {
        loop {
            let alone = self.ready.len() == 1;
            let mut shortest = self.ready.first_entry()?;
            match shortest.get_mut().pop_front() {
                Some((row, col)) if !self.resolved[col as usize] => return Some((*shortest.key(), row, col)),
                Some(_) => {}
                // The last queue stays in the map, to save allocating it again.
                None if alone => return None,
                None => drop(shortest.remove()),
            }
        }
    }

    /// The column whose setting aside promises the most pivots.
    fn choose(&mut self) -> Option<u32> {
        for at in 0..self.double.len() {
            let row = self.double[at];
            if self.unresolved[row as usize] != 2 {
                continue;
            }
            let (a, b) = {
                let mut open = self.open_terms(row);
                (open.next()?, open.next()?)
            };
            self.clock += 1;
            let (defines_a, defines_b) = (self.pivots.admit(a.1), self.pivots.admit(b.1));
            if defines_a && defines_b {
                if let Some((root, absorbed)) = self.linked.join(a.0, b.0) {
                    self.weights[root as usize] += self.weights[absorbed as usize];
                    self.heaviest.push((self.weights[root as usize], Reverse(self.clock), root));
                }
            } else if defines_a || defines_b {
                let source = if defines_a { b.0 } else { a.0 };
                let weight = |col: u32| self.cols.line(col as usize).len() as u32;
                self.heaviest.push((weight(a.0) + weight(b.0), Reverse(self.clock), source));
            }
        }
        self.double.clear();
        while let Some((_, _, col)) = self.heaviest.pop() {
            if !self.resolved[col as usize] {
                return Some(col);
            }
        }
        while let Some(rows) = self.longer.get_mut(self.shortest) {
            let Some(row) = rows.pop_front() else {
                self.shortest += 1;
                continue;
            };
            if self.unresolved[row as usize] > 2
                && let Some(col) = self.spare_column(row)
            {
                self.longer[self.shortest].push_front(row);
                return Some(col);
            }
        }
        None
    }

    /// The row's longest unresolved column, provided that the row can still become a pivot without it.
    fn spare_column(&mut self, row: u32) -> Option<u32> {
        if self.spares.0 == row {
            while let Some(col) = self.spares.1.pop() {
                if !self.resolved[col as usize] {
                    return Some(col);
                }
            }
        }
        let units = self.open_terms(row).filter(|term| self.pivots.admit(term.1)).count();
        let spare = self.open_terms(row).filter(|term| units > 1 || units == 1 && !self.pivots.admit(term.1));
        let longest_first = |col: &u32| Reverse(self.cols.line(*col as usize).len());
        if (self.unresolved[row as usize] as usize) < tuning::PEEL_LONG_ROW {
            return spare.map(|term| term.0).min_by_key(longest_first);
        }
        // Searching a long row anew for each column would take quadratic time.
        let mut cols: Vec<u32> = spare.map(|term| term.0).collect();
        cols.sort_by_key(longest_first);
        cols.truncate(cols.len().div_ceil(2));
        cols.reverse();
        self.spares = (row, cols);
        self.spares.1.pop()
    }
}

impl Peeling {
    pub fn new(pattern: &SmallSparse, pivots: Pivots, control: &Control) -> Result<Self> {
        // A stuck peeling is freed by a spare row, so a wide matrix is peeled as its transpose.
        if pattern.rows.len() >= pattern.cols.len() {
            return Self::of_lines(&pattern.rows, &pattern.cols, pivots, control);
        }
        Ok(Self::of_lines(&pattern.cols, &pattern.rows, pivots, control)?.transposed(pattern.cols.len()))
    }

    /// The same block in the transpose of a matrix with this many rows.
    pub fn transposed(&self, rows: usize) -> Self {
        let pivots: Vec<(u32, u32)> = self.pivots.iter().rev().map(|&(row, col)| (col, row)).collect();
        let mut in_core = vec![true; rows];
        pivots.iter().for_each(|&(_, col)| in_core[col as usize] = false);
        let core_cols = (0..).zip(in_core).filter_map(|(col, in_core)| in_core.then_some(col)).collect();
        Self { pivots, core_cols, ..*self }
    }

    fn of_lines(by_row: &PackedLines, by_col: &PackedLines, pivots: Pivots, control: &Control) -> Result<Self> {
        let rows = by_row.len();
        let cols = by_col.len();
        let mut rng = Rng::with_seed(0);
        control.reserve(32 * (rows + cols))?;
        let mut peeler = Peeler {
            rows: by_row,
            cols: by_col,
            pivots,
            unresolved: by_row.iter().map(|line| line.len() as u32).collect(),
            resolved: vec![false; cols],
            sketches: vec![Sketch::default(); cols],
            are_plain: true,
            single: Vec::new(),
            ready: BTreeMap::new(),
            double: Vec::new(),
            linked: Partition::new(cols),
            weights: by_col.iter().map(|line| line.len() as u32).collect(),
            heaviest: BinaryHeap::new(),
            clock: 0,
            longer: vec![VecDeque::new(); 48],
            shortest: 0,
            spares: (0, Vec::new()),
        };
        for row in 0..rows as u32 {
            match peeler.unresolved[row as usize] as usize {
                count @ 3.. => peeler.file_long(row, count),
                _ => peeler.file(row),
            }
        }
        let mut peeling = Self { pivots: Vec::new(), core_cols: Vec::new(), growth: 0.0, refused: 0 };
        for turn in 0.. {
            control.tick(turn)?;
            for at in 0..peeler.single.len() {
                let row = peeler.single[at];
                if peeler.unresolved[row as usize] == 1
                    && let Some((col, pivot)) = { peeler.open_terms(row).next() }
                    && pivots.admit(pivot)
                {
                    let length = peeler.sketch(row, pivot).length_class();
                    peeler.ready.entry(length).or_default().push_back((row, col));
                }
            }
            peeler.single.clear();
            if let Some((length, row, col)) = peeler.next_ready() {
                if matches!(pivots, Pivots::Units { max_growth } if f64::from(length) >= max_growth) {
                    peeling.refused += 1;
                    continue;
                }
                let pivot = peeler.open_terms(row).next().expect("the column is unresolved").1;
                peeling.pivots.push((row, col));
                peeling.growth = peeling.growth.max(f64::from(length + 1));
                peeler.resolve(col, peeler.sketch(row, pivot));
            } else if let Some(col) = peeler.choose() {
                peeling.core_cols.push(col);
                let values = std::array::from_fn(|_| SKETCH_RANGE * (rng.f32() - 0.5));
                peeler.resolve(col, Sketch { values, ..Sketch::default() });
            } else {
                break;
            }
        }
        peeling.core_cols.extend((0..cols as u32).filter(|&col| !peeler.resolved[col as usize]));
        Ok(peeling)
    }

    /// What each unit pivot says about its column, the last pivot first.
    pub fn definitions(&self, pattern: &SmallSparse) -> Vec<Definition> {
        let define = |&(row, col): &(u32, u32)| {
            let line = pattern.rows.line(row as usize);
            let unit = pattern.entry(row, col);
            let terms = line.iter().filter(|term| term.0 != col).map(|&(other, value)| (other, (-unit * value).into()));
            Definition { col, order: Int::ONE, terms: terms.collect() }
        };
        self.pivots.iter().rev().map(define).collect()
    }
}
