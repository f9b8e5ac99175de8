//! A matrix as the pivots that elimination takes cheaply and the core that is left, and the
//! transforms, kernels and solutions that follow from the two.

use super::direct::{Core, Parts, Settings, Transforms, seems_full_rank};
use super::{Factor, Log, Pivot, Record, Side, Unimodular, blocks};
use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::integer;
use crate::matrix::{Entry, Matrix, Occupied};
use crate::sparse::Markowitz;
use crate::tuning;

pub(crate) struct Split {
    rows: usize,
    cols: usize,
    record: Record,
    pivots: Vec<Pivot>,
    core: Occupied,
}

fn indices(lines: &[u32]) -> Vec<usize> {
    lines.iter().map(|&line| line as usize).collect()
}

impl Split {
    /// `rest` is what the `record`'s operations leave beside the pivots.
    pub fn new(rest: &Matrix, pivots: Vec<Pivot>, record: Record) -> Self {
        Self { rows: rest.rows(), cols: rest.cols(), record, pivots, core: rest.occupied() }
    }

    /// Adds to an empty `record` the operations of the sparse phase.
    pub fn by_elimination(matrix: &Matrix, record: Record, control: &Control) -> Result<Self> {
        control.phase("elimination", 0);
        let mut split = Self::new(matrix, Vec::new(), record);
        split.pivot_on_units(tuning::DEAR_PIVOT_SHARE, control)?;
        // Dependencies on both sides are dear for the direct method, and units often make them vanish.
        if split.has_pivots() && split.has_units() && !seems_full_rank(&split.core.matrix, control)? {
            split.pivot_on_units(0, control)?;
        }
        split.try_to_finish(control)?;
        Ok(split)
    }

    fn has_units(&self) -> bool {
        self.core.matrix.entries().any(|(_, _, value)| value.is_unit())
    }

    fn empty_record(&self) -> Record {
        Record { rows: Log::new(self.record.rows.is_kept()), cols: Log::new(self.record.cols.is_kept()) }
    }

    /// Takes over an elimination of the core.
    fn advance(&mut self, inner: Self) {
        let Occupied { rows, cols, .. } = std::mem::replace(&mut self.core, inner.core);
        self.record.rows.append(inner.record.rows, &rows);
        self.record.cols.append(inner.record.cols, &cols);
        let placed = |pivot: Pivot| Pivot { row: rows[pivot.row] as usize, col: cols[pivot.col] as usize, ..pivot };
        self.pivots.extend(inner.pivots.into_iter().map(placed));
        self.core.rows.iter_mut().for_each(|row| *row = rows[*row as usize]);
        self.core.cols.iter_mut().for_each(|col| *col = cols[*col as usize]);
    }

    fn pivot_on_units(&mut self, share: usize, control: &Control) -> Result<()> {
        let core = &self.core.matrix;
        // In a matrix this full, every pivot is dear.
        let is_full = share > 0 && core.nonzeros().len() > core.rows().saturating_mul(core.cols()) / 2;
        if self.has_units() && !is_full {
            let mut record = self.empty_record();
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
        let max_bits = Some(core.bits() + tuning::CORE_GROWTH_BITS);
        let (options, mut record) = (integer::Options { max_bits, ..Default::default() }, self.empty_record());
        match integer::diagonalize(core, &options, &mut record, control) {
            Err(error) if error.kind() == ErrorKind::SizeLimit => {}
            pivots => self.advance(Self::new(&Matrix::diagonal(0, 0, []), pivots?, record)),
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

    fn left(&self) -> Side<'_> {
        let pivots = self.pivots.iter().map(|pivot| (pivot.row, pivot.value.is_negative()));
        Side::new(&self.record.rows, self.rows, pivots.chain(self.core.rows.iter().map(|&row| (row as usize, false))))
    }

    fn right(&self) -> Side<'_> {
        let lines = self.pivots.iter().map(|pivot| pivot.col).chain(indices(&self.core.cols));
        Side::new(&self.record.cols, self.cols, lines.map(|col| (col, false)))
    }

    pub fn transforms(&self, left: Parts, right: Parts, settings: &Settings, control: &Control) -> Result<Transforms> {
        let found = match blocks::transforms(&self.core.matrix, left, right, settings, control)? {
            Some(core) => self.extend(core, control)?,
            None => self.transforms_as_one(left, right, settings, control)?,
        };
        found.chained(left, right, settings, control)
    }

    /// Takes the core as it is. The diagonal is a chain if the pivots are one that divides the core.
    pub fn transforms_as_one(
        &self,
        left: Parts,
        right: Parts,
        settings: &Settings,
        control: &Control,
    ) -> Result<Transforms> {
        let nothing = |parts: Parts| {
            let empty = |wanted: bool| wanted.then(|| Matrix::identity(0));
            Unimodular { matrix: empty(parts.matrix), inverse: empty(parts.inverse) }
        };
        let core = match self.core_size() {
            0 => Transforms { left: nothing(left), right: nothing(right), diagonal: Vec::new() },
            _ => Core::new(&self.core.matrix, settings, control)?.transforms(left, right, control)?,
        };
        self.extend(core, control)
    }

    fn extend(&self, core: Transforms, control: &Control) -> Result<Transforms> {
        control.phase("transforms", 0);
        Ok(Transforms {
            left: self.left().extend(core.left, control)?,
            right: self.right().extend(core.right, control)?,
            diagonal: self.pivots.iter().map(|pivot| pivot.value.abs()).chain(core.diagonal).collect(),
        })
    }

    /// Rows of coefficients on the eliminated matrix's rows, as coefficients on the original ones.
    fn on_original_rows(&self, coefficients: Matrix, control: &Control) -> Result<Matrix> {
        control.phase("transforms", 0);
        self.record
            .rows
            .multiply(Factor::Transpose, coefficients.into_transposed(control)?, &[], control)?
            .into_transposed(control)
    }
}

/// A basis of the x with x A = 0.
pub(crate) fn kernel(matrix: &Matrix, settings: &Settings, control: &Control) -> Result<Matrix> {
    let split = Split::by_elimination(matrix, Record { rows: Log::new(true), cols: Log::new(false) }, control)?;
    let core_rows = indices(&split.core.rows);
    let of_core =
        Core::new(&split.core.matrix, settings, control)?.kernel(control)?.spread(split.rows, &core_rows, control)?;
    let mut is_zero = control.filled(split.rows, true)?;
    split.pivots.iter().map(|pivot| pivot.row).chain(core_rows).for_each(|row| is_zero[row] = false);
    control.reserve(split.rows.saturating_mul(2 * size_of::<Entry>()))?;
    let zero_rows: Vec<usize> = (0..split.rows).filter(|&row| is_zero[row]).collect();
    split.on_original_rows(
        of_core.stacked(Matrix::identity(zero_rows.len()).spread(split.rows, &zero_rows, control)?),
        control,
    )
}

/// An X with X A = `vectors`, or `None` if there is none.
pub(crate) fn solve(
    matrix: &Matrix,
    vectors: &Matrix,
    settings: &Settings,
    control: &Control,
) -> Result<Option<Matrix>> {
    let split = Split::by_elimination(matrix, Record { rows: Log::new(true), cols: Log::new(true) }, control)?;
    let mut pivots: Vec<&Pivot> = split.pivots.iter().collect();
    pivots.sort_unstable_by_key(|pivot| pivot.col);
    let (count, mut on_pivots, mut in_core) = (vectors.rows(), Vec::new(), Vec::new());
    let transformed = split.record.cols.multiply(Factor::Direct, vectors.transposed(), &[], control)?;
    for Entry { row: col, col: row, value } in transformed.into_nonzeros() {
        let pivot = pivots.binary_search_by_key(&(col as usize), |pivot| pivot.col).map(|at| pivots[at]);
        match (pivot, split.core.cols.binary_search(&col)) {
            (Ok(pivot), _) if value.is_multiple_of(&pivot.value) => {
                on_pivots.push(Entry { row, col: pivot.row as u32, value: value.div_trunc(&pivot.value) });
            }
            (_, Ok(at)) => in_core.push(Entry { row, col: at as u32, value }),
            _ => return Ok(None),
        }
    }
    let mut coefficients = Matrix::assemble(count, split.rows, on_pivots);
    if !in_core.is_empty() {
        let in_core = Matrix::assemble(count, split.core.cols.len(), in_core);
        let core = Core::new(&split.core.matrix, settings, control)?;
        let Some(on_core) = core.solve(&in_core, control)? else { return Ok(None) };
        coefficients = coefficients.plus(on_core.spread(split.rows, &indices(&split.core.rows), control)?, control)?;
    }
    split.on_original_rows(coefficients, control).map(Some)
}
