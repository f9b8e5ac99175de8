//! Routes that take the relations in two stages: the group of most of them, with its images, and then that
//! group modulo the others, which is a small presentation.
//!
//! A tall core starts from a few combinations of its rows, and usually finds that the others add nothing.
//! A matrix with a few very long rows leaves those for last. See docs/proofs/sparse.md, "Relations in stages".

use super::Decomposer;
use crate::dense::{Core, Decomposition, Operator, Question};
use crate::error::Result;
use crate::matrix::{Accumulator, Entry, Matrix};
use crate::sparse::{SchurOperator, SchurProgram};
use crate::tuning;

/// The few lines that hold most of the bits of a minor, given the bit length of each line's longest entry.
fn dominant_lines(bits: &[u64], rank: usize) -> Option<Vec<usize>> {
    let mut lines = Vec::from_iter(0..bits.len());
    lines.sort_by_key(|&line| std::cmp::Reverse(bits[line]));
    let most = tuning::MOST_LONG_LINES.min(rank / tuning::LINES_PER_LONG_LINE);
    let usual = bits[lines[most]] + u64::from(rank.ilog2());
    lines.truncate(lines.partition_point(|&line| bits[line] > tuning::LONG_LINE_RATIO * usual));
    (lines.iter().map(|&line| bits[line]).sum::<u64>() > rank as u64 * usual).then_some(lines)
}

impl Decomposer<'_, '_> {
    /// Runs `task` for the images: in the free factors, and in the finite ones if the question needs those.
    pub(super) fn for_images<T>(&mut self, task: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let images = if self.query.question.needs_torsion() { Question::Images } else { Question::FreeImages };
        let question = std::mem::replace(&mut self.query.question, images);
        let result = task(self);
        self.query.question = question;
        result
    }

    /// A group with images, modulo further relations among its generators.
    fn modulo_relations(&mut self, group: Decomposition, relations: &Matrix) -> Result<Decomposition> {
        let control = self.control;
        let factors = group.orders.len();
        let own = (0..).zip(&group.orders).map(|(k, order)| Entry { row: k, col: k, value: order.clone() });
        let mut entries: Vec<Entry> = own.collect();
        let mut sum = Accumulator::new(factors, control)?;
        for (row, relation) in (factors as u32..).zip(relations.nonzero_rows()) {
            control.checkpoint()?;
            let image = group.image_of(relation.iter().map(|entry| (entry.col, &entry.value)), &mut sum);
            entries.extend(image.into_iter().map(|(col, value)| Entry { row, col, value }));
        }
        let small = self.of_matrix(&Matrix::assemble(factors + relations.rows(), factors, entries))?;
        let mut sum = Accumulator::new(small.orders.len(), control)?;
        let mut images = Vec::new();
        for image in group.images.iter().filter(|_| self.with_images()) {
            control.checkpoint()?;
            images.push(small.image_of(image.iter().map(|(factor, value)| (*factor, value)), &mut sum));
        }
        let rank = relations.cols() - (factors - small.rank);
        Ok(Decomposition { rank, images, guessed: group.guessed || small.guessed, orders: small.orders })
    }

    /// Drops what only the question of the images needs, unless that is the question.
    pub(super) fn as_asked(&self, mut group: Decomposition) -> Decomposition {
        if !self.with_images() {
            group.orders.retain(|order| !order.is_zero());
            group.images = Vec::new();
        }
        group
    }

    /// The group of a core of `source` that has many more rows than columns.
    pub(super) fn of_tall(&mut self, source: &Matrix, program: &SchurProgram) -> Result<Decomposition> {
        let control = self.control;
        control.phase("core", program.inputs());
        control.statistics().add("tall_cores", 1);
        let condensed = program.condensed(&mut self.query.rng, control)?;
        let entries = condensed.matrix(control)?;
        // Minors of combined rows are no minors of the source, so its bound does not hold for them.
        let core = Core::Mapped { entries: &entries, map: &condensed };
        // Combinations of rows have at most the core's rank, so a full one needs no images.
        if self.query.question == Question::Rank {
            let group = self.of_explicit(source, &core, f64::INFINITY)?;
            if group.rank == program.inputs() {
                return Ok(group);
            }
        }
        let group = self.for_images(|this| this.of_explicit(source, &core, f64::INFINITY))?;
        drop((entries, condensed));
        let group = self.for_images(|this| this.modulo_all_rows(group, program))?;
        Ok(self.as_asked(group))
    }

    /// A group with images, modulo all rows of a core.
    pub(super) fn modulo_all_rows(
        &mut self,
        mut group: Decomposition,
        program: &SchurProgram,
    ) -> Result<Decomposition> {
        let control = self.control;
        let operator = SchurOperator::new(program);
        // Each turn takes a proper quotient, and a finitely generated abelian group has no endless chain of those.
        loop {
            control.phase("other rows", 0);
            let mut missed = program.outputs_nonzero_in(&group, control)?;
            if missed.is_empty() {
                return Ok(group);
            }
            control.statistics().add("missed_rows", missed.len());
            self.query.rng.shuffle(&mut missed);
            missed.truncate(group.orders.len() + tuning::CONDENSED_SPARE_ROWS);
            let relations = Matrix::from_dense(&operator.rows(&missed, control)?.to_dense(control)?);
            group = self.modulo_relations(group, &relations)?;
        }
    }

    /// The group of a matrix, if a few long lines would make all its numbers long.
    pub(super) fn by_long_lines_last(&mut self, matrix: &Matrix) -> Result<Option<Decomposition>> {
        let mut row_bits = self.control.filled(matrix.rows(), 0)?;
        let mut col_bits = self.control.filled(matrix.cols(), 0)?;
        for (i, j, value) in matrix.entries() {
            row_bits[i] = value.bits().max(row_bits[i]);
            col_bits[j] = value.bits().max(col_bits[j]);
        }
        let rank = matrix.rows().min(matrix.cols());
        // Each missing row of a wide matrix would add a long kernel vector to the first stage.
        let is_narrow = |rows: usize, cols: usize| cols <= rows + tuning::MOST_LONG_LINES;
        let rows =
            dominant_lines(&row_bits, rank).filter(|_| self.with_images() || is_narrow(matrix.rows(), matrix.cols()));
        let cols =
            dominant_lines(&col_bits, rank).filter(|_| !self.with_images() && is_narrow(matrix.cols(), matrix.rows()));
        match (rows, cols) {
            (Some(rows), cols) if cols.as_ref().is_none_or(|cols| rows.len() <= cols.len()) => {
                self.with_rows_last(matrix, rows)
            }
            (_, Some(cols)) => self.with_rows_last(&matrix.transposed(), cols),
            _ => Ok(None),
        }
    }

    fn with_rows_last(&mut self, matrix: &Matrix, last: Vec<usize>) -> Result<Option<Decomposition>> {
        let first: Vec<usize> = (0..matrix.rows()).filter(|row| !last.contains(row)).collect();
        let first = matrix.selected_rows(&first, self.control)?;
        let group = self.for_images(|this| this.of_matrix(&first))?;
        // The second stage must be smaller than the matrix, or the recursion might not end.
        if 2 * group.orders.len() > matrix.cols() {
            return Ok(None);
        }
        self.control.statistics().add("long_lines", last.len());
        self.modulo_relations(group, &matrix.selected_rows(&last, self.control)?).map(Some)
    }
}
