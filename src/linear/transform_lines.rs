//! The lines of a transform over Z/N, while an elimination builds it.
//!
//! A line is its own unit vector plus a combination of the *sources*: those that have been added to another line. There
//! are about as many sources as pivots, so the transform on the long side of a matrix stays far smaller than a square.

use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix};
use crate::modular::{ResidueRow, Residues};

pub(super) struct TransformLine {
    /// The place of its unit vector, until it becomes a source.
    own: Option<u32>,
    /// Zero past its end.
    on_sources: ResidueRow,
}

impl TransformLine {
    /// Line `number` of the identity, or an empty line that stays so if the transform is not wanted.
    pub fn new(number: usize, is_wanted: bool, ring: &Residues) -> Result<Self> {
        // Modulo 1 the identity is zero.
        let has_unit = is_wanted && !ring.modulus().is_unit();
        Ok(Self { own: has_unit.then_some(number as u32), on_sources: ring.zeros(0)? })
    }

    pub fn len(&self) -> usize {
        self.on_sources.len()
    }

    /// `source` has been through `Sources::prepare` since it last changed.
    pub fn add_multiple(&mut self, factor: &Int, source: &Self, ring: &Residues) -> Result<()> {
        debug_assert!(source.own.is_none());
        if !factor.is_zero() {
            ring.lengthen(&mut self.on_sources, source.len())?;
        }
        ring.add_multiple(&mut self.on_sources, factor, &source.on_sources)
    }

    /// The same must hold of this line.
    pub fn scaled(self, factor: &Int, ring: &Residues) -> Result<Self> {
        debug_assert!(self.own.is_none());
        Ok(Self { own: None, on_sources: ring.scaled(self.on_sources, factor)? })
    }
}

/// The places of the sources' unit vectors, in the order in which they were first used.
#[derive(Default)]
pub(super) struct Sources(Vec<u32>);

impl Sources {
    /// Reduces a line, and makes it a source if it is none.
    pub fn prepare(&mut self, line: &mut TransformLine, ring: &Residues) -> Result<()> {
        if let Some(own) = line.own.take() {
            ring.lengthen(&mut line.on_sources, self.0.len() + 1)?;
            ring.set(&mut line.on_sources, self.0.len(), &Int::ONE);
            self.0.push(own);
        }
        ring.reduce(&mut line.on_sources)
    }

    /// The square matrix that has all the lines as its rows.
    pub fn matrix(&self, lines: Vec<TransformLine>, ring: &Residues) -> Result<Matrix> {
        let size = lines.len();
        let mut entries = Vec::new();
        for (row, TransformLine { own, on_sources }) in (0..).zip(lines) {
            ring.control().checkpoint()?;
            let first = entries.len();
            let terms = self.0.iter().copied().zip(ring.values(on_sources)?).chain(own.map(|col| (col, Int::ONE)));
            entries.extend(terms.filter(|term| !term.1.is_zero()).map(|(col, value)| Entry { row, col, value }));
            entries[first..].sort_by_key(|entry| entry.col);
        }
        Ok(Matrix::from_sorted(size, size, entries))
    }
}
