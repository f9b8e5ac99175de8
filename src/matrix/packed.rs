//! Sparse lines of small entries, one after another.

use std::ops::Range;

use crate::control::Control;
use crate::error::Result;
use crate::simd::prefetch;
use crate::tuning;

pub(crate) struct PackedLines {
    /// Where each line begins in `terms`, and where the last one ends.
    pub starts: Vec<usize>,
    /// Indices and values.
    pub terms: Vec<(u32, i32)>,
}

impl PackedLines {
    /// No lines yet, with room for this many terms.
    pub fn with_capacity(terms: usize, control: &Control) -> Result<Self> {
        Ok(Self { starts: vec![0], terms: control.with_capacity(terms)? })
    }

    pub fn push(&mut self, line: impl IntoIterator<Item = (u32, i32)>) {
        self.terms.extend(line);
        self.starts.push(self.terms.len());
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn line(&self, index: usize) -> &[(u32, i32)] {
        &self.terms[self.starts[index]..self.starts[index + 1]]
    }

    /// Line k, for a pass that looks its indices up in `nodes`. A large pass waits for memory, so the nodes of a later
    /// line are fetched.
    #[inline(always)]
    pub fn line_in_pass<T>(&self, k: usize, nodes: &[T]) -> &[(u32, i32)] {
        if size_of_val(nodes) > tuning::CACHED_NODE_BYTES && k + tuning::PREFETCHED_LINES < self.len() {
            for &(node, _) in self.line(k + tuning::PREFETCHED_LINES) {
                prefetch(nodes, node as usize);
            }
        }
        self.line(k)
    }

    /// The lines, in pieces that need no checkpoint within.
    pub fn pieces(&self) -> impl Iterator<Item = Range<usize>> {
        let step = tuning::PROGRAM_CHECKPOINT_LINES;
        (0..self.len()).step_by(step).map(move |k| k..self.len().min(k + step))
    }

    pub fn iter(&self) -> impl Iterator<Item = &[(u32, i32)]> {
        self.starts.windows(2).map(|ends| &self.terms[ends[0]..ends[1]])
    }

    pub fn largest_norm(&self) -> u64 {
        self.iter().map(|line| line.iter().map(|term| u64::from(term.1.unsigned_abs())).sum()).max().unwrap_or(0)
    }

    /// The transpose, with `count` lines: a term of line i on index j becomes a term of line
    /// `to_line(j)` on index `to_index(i)`.
    pub fn transposed(
        &self,
        count: usize,
        to_line: impl Fn(u32) -> usize,
        to_index: impl Fn(usize) -> u32,
        control: &Control,
    ) -> Result<Self> {
        let mut starts = control.filled(count + 2, 0)?;
        let mut terms = control.filled(self.terms.len(), (0, 0))?;
        self.terms.iter().for_each(|term| starts[to_line(term.0) + 2] += 1);
        (2..count + 2).for_each(|k| starts[k] += starts[k - 1]);
        for (i, line) in self.iter().enumerate() {
            control.tick(i)?;
            for &(j, value) in line {
                let next = &mut starts[to_line(j) + 1];
                terms[*next] = (to_index(i), value);
                *next += 1;
            }
        }
        starts.pop();
        Ok(Self { starts, terms })
    }
}
