//! A sparse matrix in four bytes an entry, as long as its entries are 1 and -1.

use std::ops::Range;

use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::int::Int;
use crate::matrix::{Entry, Matrix};

/// The column and the sign of an entry.
#[derive(Clone, Copy, Default)]
pub(super) struct Term(pub u32);

impl Term {
    /// Entry `position` of a row whose signs alternate, beginning with plus.
    #[inline]
    pub fn alternating(index: usize, position: usize) -> Self {
        Self((index as u32) << 1 | (position as u32 & 1))
    }

    #[inline]
    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    pub fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    /// Without a branch, which could not be predicted.
    #[inline]
    pub fn sign(self) -> f32 {
        f32::from_bits(1f32.to_bits() | self.0 << 31)
    }

    /// The same sign at another index.
    #[inline]
    pub fn moved_to(self, index: usize) -> Self {
        Self::alternating(index, self.0 as usize)
    }
}

enum Layout {
    /// Every row has this many entries.
    Uniform(usize),
    /// Where each row starts, and where the last one ends.
    Starts(Vec<u32>),
}

/// A boundary map or its transpose. A row names no column twice.
pub(super) struct Incidence {
    rows: usize,
    cols: usize,
    layout: Layout,
    terms: Vec<u32>,
    /// The absolute value of each entry; empty if they are all 1.
    magnitudes: Vec<Int>,
}

/// Fails unless a map with this many entries can be stored. That also keeps the cells' numbers below 2^31.
pub(super) fn check_entries(count: usize) -> Result<()> {
    if count > i32::MAX as usize {
        let message = format!("a boundary map with {count} entries is past the limit of {}", i32::MAX);
        return Err(Error::new(ErrorKind::SizeLimit, message));
    }
    Ok(())
}

impl Incidence {
    /// From the codes of `width` terms for each row.
    pub fn uniform(rows: usize, cols: usize, width: usize, terms: Vec<u32>) -> Self {
        debug_assert_eq!(terms.len(), rows * width);
        Self { rows, cols, layout: Layout::Uniform(width), terms, magnitudes: Vec::new() }
    }

    pub fn zero(rows: usize, cols: usize) -> Self {
        Self::uniform(rows, cols, 0, Vec::new())
    }

    pub fn from_matrix(matrix: &Matrix, control: &Control) -> Result<Self> {
        let entries = matrix.nonzeros();
        check_entries(entries.len())?;
        let mut starts = control.filled(matrix.rows() + 1, 0)?;
        let mut terms = control.with_capacity(entries.len())?;
        for entry in entries {
            starts[entry.row as usize + 1] += 1;
            terms.push(Term::alternating(entry.col as usize, entry.value.is_negative().into()).0);
        }
        accumulate(&mut starts);
        let mut magnitudes = Vec::new();
        if !entries.iter().all(|entry| entry.value.is_unit()) {
            control.reserve(matrix.bytes())?;
            magnitudes.extend(entries.iter().map(|entry| entry.value.abs()));
        }
        Ok(Self { rows: matrix.rows(), cols: matrix.cols(), layout: Layout::Starts(starts), terms, magnitudes })
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn cols(&self) -> usize {
        self.cols
    }

    pub fn nonzeros(&self) -> usize {
        self.terms.len()
    }

    /// Whether every entry is 1 or -1.
    pub fn has_only_units(&self) -> bool {
        self.magnitudes.is_empty()
    }

    /// The bit length of the largest entry.
    pub fn bits(&self) -> u64 {
        self.magnitudes.iter().map(Int::bits).max().unwrap_or(1)
    }

    #[inline]
    fn span(&self, row: usize) -> Range<usize> {
        match &self.layout {
            Layout::Uniform(width) => row * width..(row + 1) * width,
            Layout::Starts(starts) => starts[row] as usize..starts[row + 1] as usize,
        }
    }

    /// The codes of a row's terms.
    #[inline]
    pub fn codes(&self, row: usize) -> &[u32] {
        &self.terms[self.span(row)]
    }

    #[inline]
    pub fn terms(&self, row: usize) -> impl ExactSizeIterator<Item = Term> + Clone {
        self.codes(row).iter().map(|&code| Term(code))
    }

    /// The terms of a row, each with its absolute value.
    #[inline]
    pub fn weighted_terms(&self, row: usize) -> impl ExactSizeIterator<Item = (Term, &Int)> + Clone {
        static ONE: Int = Int::ONE;
        self.span(row).map(|at| (Term(self.terms[at]), self.magnitudes.get(at).unwrap_or(&ONE)))
    }

    /// The columns and values of a row.
    pub fn entries(&self, row: usize) -> impl Iterator<Item = (usize, Int)> {
        let signed = |(term, size): (Term, &Int)| (term.index(), if term.is_negative() { -size } else { size.clone() });
        self.weighted_terms(row).map(signed)
    }

    pub fn transposed(&self, control: &Control) -> Result<Self> {
        // Column j is counted in place j + 2, so that filling it moves place j + 1 from its start to its end.
        let mut starts = control.filled(self.cols + 2, 0u32)?;
        for chunk in self.terms.chunks(1 << 16) {
            control.checkpoint()?;
            chunk.iter().for_each(|&code| starts[Term(code).index() + 2] += 1);
        }
        accumulate(&mut starts);
        let mut terms = control.filled(self.terms.len(), 0)?;
        let mut magnitudes = control.filled(self.magnitudes.len(), Int::ZERO)?;
        for row in 0..self.rows {
            control.tick(row)?;
            for at in self.span(row) {
                let term = Term(self.terms[at]);
                let next = &mut starts[term.index() + 1];
                terms[*next as usize] = term.moved_to(row).0;
                if let Some(magnitude) = self.magnitudes.get(at) {
                    magnitudes[*next as usize] = magnitude.clone();
                }
                *next += 1;
            }
        }
        starts.pop();
        Ok(Self { rows: self.cols, cols: self.rows, layout: Layout::Starts(starts), terms, magnitudes })
    }

    /// The submatrix on these rows and columns, in the order given.
    pub fn submatrix(&self, rows: &[u32], cols: &[u32], control: &Control) -> Result<Matrix> {
        let mut places = control.filled(self.cols, None)?;
        (0..).zip(cols).for_each(|(place, &col)| places[col as usize] = Some(place));
        let kept = |&row: &u32| self.terms(row as usize).filter(|term| places[term.index()].is_some()).count();
        let mut entries = control.with_capacity(rows.iter().map(kept).sum())?;
        for (row, &source) in (0..).zip(rows) {
            control.tick(row as usize)?;
            let first = entries.len();
            let placed = |(col, value): (usize, Int)| Some(Entry { row, col: places[col]?, value });
            entries.extend(self.entries(source as usize).filter_map(placed));
            entries[first..].sort_unstable_by_key(|entry| entry.col);
        }
        Ok(Matrix::from_sorted(rows.len(), cols.len(), entries))
    }
}

/// Replaces each count by the sum of the counts up to and including it.
pub(super) fn accumulate(counts: &mut [u32]) {
    let mut sum = 0;
    for count in counts {
        sum += *count;
        *count = sum;
    }
}
