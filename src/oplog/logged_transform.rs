//! One side of a finished elimination: its log, and the order in which its lines meet D's diagonal.

use super::record::Log;
use super::replay::Apply;
use super::unimodular::Unimodular;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix};

/// Stands for the unimodular U that is P on the row side and the transpose of Q on the column side.
pub(crate) struct LoggedTransform<'a> {
    log: &'a Log,
    size: usize,
    /// Each pivot's line, and whether it is to be negated. The other lines follow, ascending.
    pivots: Vec<(usize, bool)>,
}

impl<'a> LoggedTransform<'a> {
    pub fn new(log: &'a Log, size: usize, pivots: impl Iterator<Item = (usize, bool)>) -> Self {
        Self { log, size, pivots: pivots.collect() }
    }

    /// The signed permutation that puts the lines in order, from its column `first` on.
    fn placement(&self, first: usize, control: &Control) -> Result<Matrix> {
        const PLACE_AFTER_PIVOTS: u32 = u32::MAX;
        control.reserve((self.size - first).saturating_mul(size_of::<Entry>()))?;
        let mut places = control.filled(self.size, PLACE_AFTER_PIVOTS)?;
        (0..).zip(&self.pivots).for_each(|(place, &(line, _))| places[line] = place);
        let mut later = self.pivots.len()..;
        let entries = (0..).zip(places).filter_map(|(row, place)| {
            let place = if place == PLACE_AFTER_PIVOTS { later.next()? } else { place as usize };
            let negated = self.pivots.get(place).is_some_and(|pivot| pivot.1);
            Some(Entry {
                row,
                col: place.checked_sub(first)? as u32,
                value: if negated { -Int::ONE } else { Int::ONE },
            })
        });
        Ok(Matrix::assemble(self.size, self.size - first, entries.collect()))
    }

    /// The columns of U's transpose from `first` on, the leading ones reduced by `moduli`.
    pub fn transpose(&self, first: usize, moduli: &[Int], control: &Control) -> Result<Matrix> {
        self.log.multiply(Apply::Transpose, self.placement(first, control)?, moduli, control)
    }

    /// The columns of U's inverse from `first` on, the leading ones reduced by `moduli`.
    pub fn inverse(&self, first: usize, moduli: &[Int], control: &Control) -> Result<Matrix> {
        self.log.multiply(Apply::Inverse, self.placement(first, control)?, moduli, control)
    }

    /// U and its inverse, when the last pivots' lines are a core with a transform of its own. With a `modulus`, they
    /// hold its residues of least magnitude.
    pub fn extend(&self, core: Unimodular, modulus: Option<&Int>, control: &Control) -> Result<Unimodular> {
        let moduli = modulus.map_or(Ok(Vec::new()), |modulus| control.filled(self.size, modulus.clone()))?;
        let multiply = |how: Apply, block: Matrix| {
            let (end, start) = (self.pivots.len(), self.pivots.len() - block.rows());
            let outside = |entry: Entry| (!(start..end).contains(&(entry.col as usize))).then_some(entry);
            let placement = self.placement(0, control)?.filter_map_entries(control, self.size, self.size, outside)?;
            let block = block.filter_map_entries(control, self.size, self.size, |Entry { row, col, value }| {
                Some(Entry { row: self.pivots[start + row as usize].0 as u32, col: start as u32 + col, value })
            })?;
            self.log.multiply(how, placement.plus(block, control)?, &moduli, control)
        };
        let transpose =
            core.matrix.map(|block| multiply(Apply::Transpose, block.into_transposed(control)?)).transpose()?;
        let inverse = core.inverse.map(|block| multiply(Apply::Inverse, block)).transpose()?;
        Ok(Unimodular { matrix: transpose.map(|matrix| matrix.into_transposed(control)).transpose()?, inverse })
    }
}
