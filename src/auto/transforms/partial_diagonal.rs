//! A matrix as the pivots that elimination takes cheaply and the core that is left, and the transforms that
//! follow from the two.

use super::from_group::{WithMinor, seems_full_rank};
use super::{SideRequest, Transforms, direct_sum};
use crate::auto::AutoOptions;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::integer::{self, Allowance};
use crate::matrix::{Matrix, WithoutZeroLines, indices};
use crate::oplog::{LoggedTransform, Pivot, Record, Unimodular};
use crate::sparse::Markowitz;
use crate::tuning;

pub(super) struct PartialDiagonal {
    pub rows: usize,
    cols: usize,
    pub record: Record,
    pub pivots: Vec<Pivot>,
    pub core: WithoutZeroLines,
}

impl PartialDiagonal {
    /// `rest` is what the `record`'s operations leave beside the pivots.
    pub fn new(rest: &Matrix, pivots: Vec<Pivot>, record: Record) -> Self {
        Self { rows: rest.rows(), cols: rest.cols(), record, pivots, core: rest.without_zero_lines() }
    }

    /// Adds to an empty `record` the operations of the sparse phase.
    pub fn by_elimination(matrix: &Matrix, record: Record, control: &Control) -> Result<Self> {
        let mut partial = Self::by_cheap_units(matrix, record, control)?;
        // A core whose rows and columns are both dependent is dear, and further units often remove one dependency.
        if partial.has_pivots() && partial.has_units() && !seems_full_rank(&partial.core.matrix, control)? {
            partial.pivot_on_units(0, control)?;
        }
        partial.try_to_finish(control)?;
        Ok(partial)
    }

    /// The first step of that, whose pivots are all 1 or -1.
    pub fn by_cheap_units(matrix: &Matrix, record: Record, control: &Control) -> Result<Self> {
        control.phase("elimination", 0);
        let mut partial = Self::new(matrix, Vec::new(), record);
        partial.pivot_on_units(tuning::DEAR_PIVOT_SHARE, control)?;
        Ok(partial)
    }

    fn has_units(&self) -> bool {
        self.core.matrix.entries().any(|(_, _, value)| value.is_unit())
    }

    /// Takes over an elimination of the core.
    fn advance(&mut self, inner: Self) {
        let WithoutZeroLines { rows, cols, .. } = std::mem::replace(&mut self.core, inner.core);
        self.record.rows.append(inner.record.rows, &rows);
        self.record.cols.append(inner.record.cols, &cols);
        let placed = |pivot: Pivot| Pivot { row: rows[pivot.row] as usize, col: cols[pivot.col] as usize, ..pivot };
        self.pivots.extend(inner.pivots.into_iter().map(placed));
        self.core.rows.iter_mut().for_each(|row| *row = rows[*row as usize]);
        self.core.cols.iter_mut().for_each(|col| *col = cols[*col as usize]);
    }

    /// Stops at a pivot that would change one place in `share`; with 0, only when no unit is left.
    fn pivot_on_units(&mut self, share: usize, control: &Control) -> Result<()> {
        let core = &self.core.matrix;
        // In a matrix this full, every pivot is dear.
        let is_full =
            share > 0 && core.nonzeros().len() > core.rows().saturating_mul(core.cols()) / tuning::FULL_CORE_SHARE;
        if self.has_units() && !is_full {
            let mut record = self.record.emptied();
            let (pivots, rest) = Markowitz::recorded_units(core, share, &mut record, control)?;
            self.advance(Self::new(&rest, pivots, record));
        }
        Ok(())
    }

    /// A core that is tiny, or sparse though it has no units, is better eliminated too, unless its
    /// entries grow.
    fn try_to_finish(&mut self, control: &Control) -> Result<()> {
        let core = &self.core.matrix;
        let places = core.rows().saturating_mul(core.cols());
        if places == 0 || (places > tuning::TINY_CORE && core.nonzeros().len() > places / tuning::SPARSE_CORE_SHARE) {
            return Ok(());
        }
        let allowance = Allowance { max_bits: Some(core.bits() + tuning::CORE_GROWTH_BITS), max_work: None };
        let mut record = self.record.emptied();
        if let Some(pivots) = integer::attempt(core, allowance, &mut record, control)? {
            self.advance(Self::new(&Matrix::diagonal(0, 0, []), pivots, record));
        }
        Ok(())
    }

    pub fn has_pivots(&self) -> bool {
        !self.pivots.is_empty()
    }

    /// The longer side of the core.
    pub fn core_size(&self) -> usize {
        self.core.rows.len().max(self.core.cols.len())
    }

    fn left(&self) -> LoggedTransform<'_> {
        let pivots = self.pivots.iter().map(|pivot| (pivot.row, pivot.value.is_negative()));
        LoggedTransform::new(
            &self.record.rows,
            self.rows,
            pivots.chain(self.core.rows.iter().map(|&row| (row as usize, false))),
        )
    }

    fn right(&self) -> LoggedTransform<'_> {
        let lines = self.pivots.iter().map(|pivot| pivot.col).chain(indices(&self.core.cols));
        LoggedTransform::new(&self.record.cols, self.cols, lines.map(|col| (col, false)))
    }

    pub fn transforms(
        &self,
        left: SideRequest,
        right: SideRequest,
        options: &AutoOptions,
        control: &Control,
    ) -> Result<Transforms> {
        let found = match direct_sum::transforms_by_blocks(&self.core.matrix, left, right, options, control)? {
            Some(core) => self.extend(core, None, control)?,
            None => self.transforms_as_one(left, right, options, control)?,
        };
        found.chained(left, right, options, control)
    }

    /// Takes the core as it is. The diagonal is a chain if the pivots are one that divides the core.
    pub fn transforms_as_one(
        &self,
        left: SideRequest,
        right: SideRequest,
        options: &AutoOptions,
        control: &Control,
    ) -> Result<Transforms> {
        let nothing = |parts: SideRequest| {
            let empty = |wanted: bool| wanted.then(|| Matrix::identity(0));
            Unimodular { matrix: empty(parts.matrix), inverse: empty(parts.inverse) }
        };
        let core = match self.core_size() {
            0 => Transforms { left: nothing(left), right: nothing(right), diagonal: Vec::new() },
            _ => WithMinor::new(&self.core.matrix, options, control)?.transforms(left, right, control)?,
        };
        self.extend(core, None, control)
    }

    /// The transforms of the whole from those of the core, over Z or modulo a number.
    pub fn extend(&self, core: Transforms, modulus: Option<&Int>, control: &Control) -> Result<Transforms> {
        control.phase("transforms", 0);
        Ok(Transforms {
            left: self.left().extend(core.left, modulus, control)?,
            right: self.right().extend(core.right, modulus, control)?,
            diagonal: self.pivots.iter().map(|pivot| pivot.value.abs()).chain(core.diagonal).collect(),
        })
    }
}
