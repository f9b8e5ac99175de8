//! Transforms of a core that elimination would blow up, found from the group instead.
//!
//! 1. If the columns are dependent, a unimodular matrix takes them to a basis and zero columns.
//! 2. The group of that basis is finite, and its generators' images give the rest of Q (`echelon`).
//! 3. The rows of D Q^-1 are a basis of the row lattice. P writes them in A's rows (`span`).

mod block;
mod divider;
mod echelon;
mod span;

use super::{Log, Side, Unimodular, product};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Entry, Int, Matrix};
use crate::{lattice, tuning};
pub(super) use block::seems_full_rank;
use span::Span;

/// The proved group that a matrix presents.
pub(crate) struct Group {
    pub rank: usize,
    /// The invariants above 1.
    pub orders: Vec<Int>,
    /// The generators' images, if they were asked for; otherwise empty.
    pub images: Matrix,
}

/// The caller's options, and its route to groups.
pub(crate) struct Settings<'a> {
    pub small: bool,
    pub seed: u64,
    /// The flag asks for the images.
    pub group_of: &'a dyn Fn(&Matrix, bool) -> Result<Group>,
}

/// Which of a transform and its inverse are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Parts {
    pub matrix: bool,
    pub inverse: bool,
}

impl Parts {
    pub fn any(self) -> bool {
        self.matrix || self.inverse
    }
}

/// P, the transpose of Q, and D's nonzero diagonal.
pub(crate) struct Transforms {
    pub left: Unimodular,
    pub right: Unimodular,
    pub diagonal: Vec<Int>,
}

/// A matrix with a nonsingular block of its full rank.
pub(crate) struct Core<'a> {
    matrix: &'a Matrix,
    rows: Vec<usize>,
    cols: Vec<usize>,
    settings: &'a Settings<'a>,
}

impl<'a> Core<'a> {
    pub fn new(matrix: &'a Matrix, settings: &'a Settings<'a>, control: &Control) -> Result<Self> {
        let (rows, cols) = block::full_rank_block(matrix, settings, control)?;
        Ok(Self { matrix, rows, cols, settings })
    }

    /// The block's columns of a matrix with as many columns as the core.
    fn independent_columns(&self, matrix: &Matrix, control: &Control) -> Result<Matrix> {
        matrix.clone().mapped(control, matrix.rows(), self.cols.len(), |entry| {
            Some(Entry { col: self.cols.binary_search(&(entry.col as usize)).ok()? as u32, ..entry })
        })
    }

    /// A basis of the x with x A = 0.
    pub fn kernel(&self, control: &Control) -> Result<Matrix> {
        Span::new(&self.independent_columns(self.matrix, control)?, &self.rows, self.settings, control)?.kernel(control)
    }

    /// An X with X A = `vectors`, or `None` if there is none.
    pub fn solve(&self, vectors: &Matrix, control: &Control) -> Result<Option<Matrix>> {
        let tall = self.independent_columns(self.matrix, control)?;
        let span = Span::new(&tall, &self.rows, self.settings, control)?;
        let Some(x) = span.express(&self.independent_columns(vectors, control)?, control)? else { return Ok(None) };
        // The independent columns decide a vector of the row space, so if this x fails, every x does.
        Ok((product(&x, self.matrix, control)? == *vectors).then_some(x))
    }

    /// A basis of the column lattice, and the transposed transform that leads to it.
    fn column_basis(&self, parts: Parts, control: &Control) -> Result<(Matrix, Unimodular)> {
        let columns = self.matrix.selected_rows(&self.rows, control)?.into_transposed(control)?;
        let span = Span::new(&columns, &self.cols, self.settings, control)?;
        let (scaled, denominator) = span.basis(control)?;
        let independent = self.independent_columns(self.matrix, control)?.into_transposed(control)?;
        let mut basis = product(&scaled, &independent, control)?.changed(control, |_, x| x.div_trunc(&denominator))?;
        if self.settings.small && self.cols.len() <= tuning::SMALL_REDUCED_ROWS {
            control.phase("lattice reduction", 0);
            let mut dense = basis.to_dense(control)?;
            lattice::improve(&mut dense, lattice::DEFAULT_DELTA, &mut Log::new(false), control)?;
            basis = Matrix::from_dense(&dense);
        }
        let basis = basis.into_transposed(control)?;
        if !parts.any() {
            return Ok((basis, Unimodular::default()));
        }
        let block = basis.selected_rows(&self.rows, control)?.into_transposed(control)?;
        let coordinates = parts.inverse.then(|| divider::Divider::new(&block, control)?.divide(&columns, control));
        Ok((basis, span.transform(&block, coordinates.transpose()?, control)?))
    }

    pub fn transforms(&self, left: Parts, right: Parts, control: &Control) -> Result<Transforms> {
        let (rank, cols) = (self.rows.len(), self.matrix.cols());
        let compressed = (rank < cols).then(|| self.column_basis(right, control)).transpose()?;
        let (basis, outer) = compressed.unzip();
        let tall = basis.as_ref().unwrap_or(self.matrix);

        let Group { orders, images, .. } = (self.settings.group_of)(tall, true)?;
        control.phase("transforms", 0);
        if left.matrix {
            // P's entries are about as large as the exponent.
            control.reserve((rank * rank).saturating_mul(orders.last().map_or(0, Int::bits) as usize / 8))?;
        }
        let (log, lines) = echelon::right_transform(&images, &orders, control)?;
        let side = Side::new(&log, rank, lines.into_iter().map(|line| (line, false)));
        let (q, q_inverse) = (side.transpose(0, &[], control)?, side.inverse(0, &[], control)?);
        let diagonal = [vec![Int::ONE; rank - orders.len()], orders].concat();

        let mut p = Unimodular::default();
        if left.any() {
            let target = q_inverse.clone().changed(control, |j, x| x * &diagonal[j])?.into_transposed(control)?;
            let coordinates =
                left.inverse.then(|| product(tall, &q, control)?.changed(control, |j, x| x.div_trunc(&diagonal[j])));
            let coordinates = coordinates.transpose()?;
            p = match coordinates {
                Some(inverse) if tall.rows() == rank && !left.matrix => {
                    Unimodular { matrix: None, inverse: Some(inverse) }
                }
                _ => Span::new(tall, &self.rows, self.settings, control)?.transform(&target, coordinates, control)?,
            };
        }

        let inner = Unimodular {
            matrix: right.matrix.then(|| q.into_transposed(control)).transpose()?,
            inverse: right.inverse.then_some(q_inverse),
        };
        let right = match outer {
            Some(outer) => inner.after(outer, control)?,
            None => inner,
        };
        Ok(Transforms { left: p, right, diagonal })
    }
}
