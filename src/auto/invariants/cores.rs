//! Forms the core that a plan leads to, and hands it to the dense phase.

use super::Decomposer;
use super::plan::{Peeled, Plan};
use crate::bounds::log_minor_bound;
use crate::dense::{self, Core, Decomposition, Question};
use crate::error::Result;
use crate::integer::Allowance;
use crate::matrix::{Matrix, components};
use crate::modular::{DigitMatrix, Primes};
use crate::sparse::{SchurOperator, SchurProgram};
use crate::tuning;

impl Decomposer<'_, '_> {
    /// The group of a matrix that is too full for the sparse phase.
    pub(super) fn of_dense(&mut self, matrix: &Matrix, mut log_bound: f64) -> Result<Decomposition> {
        let bits = matrix.bits();
        if bits > tuning::LONG_ENTRY_BITS {
            // Long entries are often a sign of structure, as in a Vandermonde matrix, and then do not grow over Z.
            let updates = matrix.rows().min(matrix.cols()).saturating_mul(matrix.nonzeros().len());
            let allowance = Allowance {
                max_bits: Some(bits + tuning::LONG_ENTRY_GROWTH_BITS),
                max_work: Some(updates.saturating_mul(tuning::long_update_work(bits))),
            };
            if let Some(group) = self.over_integers(matrix, allowance)? {
                return Ok(group);
            }
            // They may also sit in a few columns, which the core's own bound by rows would not see.
            log_bound = log_bound.min(log_minor_bound(matrix));
        }
        self.of_unpeeled(matrix, log_bound)
    }

    /// The group of a planned matrix, with its core written out: in full, unless it is tall.
    pub(super) fn by_explicit_core(&mut self, matrix: &Matrix, plan: &mut Plan) -> Result<Decomposition> {
        let Some(peeled) = &mut plan.peeled else { return self.of_unpeeled(matrix, plan.log_bound) };
        let program = self.program_of(peeled)?;
        if self.asks_for_rank_modulo_two() {
            let group = self.modulo_two(program, usize::MAX)?.expect("there is no limit");
            return self.before_peeling(group, matrix, peeled);
        }
        if tuning::is_tall(program.outputs(), program.inputs()) {
            let group = self.of_tall(matrix, program)?;
            return self.before_peeling(group, matrix, peeled);
        }
        self.control.phase("core", program.inputs());
        let core = program.matrix(self.control)?;
        let group = self.of_explicit(matrix, &Core::Mapped { entries: &core, map: program }, plan.log_bound)?;
        self.before_peeling(group, matrix, peeled)
    }

    /// The group of a planned matrix, if its core has so low a rank that it need not be written out.
    pub(super) fn by_implicit_core(&mut self, matrix: &Matrix, plan: &mut Plan) -> Result<Option<Decomposition>> {
        let Some(peeled) = &mut plan.peeled else { return Ok(None) };
        let program = self.program_of(peeled)?;
        let group = match self.asks_for_rank_modulo_two() {
            true => self.modulo_two(program, program.inputs() / tuning::LOW_RANK_RATIO)?,
            false => self.of_implicit(matrix, program, plan.log_bound)?,
        };
        group.map(|group| self.before_peeling(group, matrix, peeled)).transpose()
    }

    fn asks_for_rank_modulo_two(&self) -> bool {
        self.query.question == Question::RankModulo(2.into())
    }

    /// The answer to that question for a core. It may give up if the rank is above `most`.
    fn modulo_two(&self, program: &SchurProgram, most: usize) -> Result<Option<Decomposition>> {
        let Some(rank) = program.rank_modulo_two(most, self.control)? else { return Ok(None) };
        self.note_core((program.outputs(), program.inputs()));
        self.control.statistics().add("binary_cores", 1);
        Ok(Some(Decomposition { rank, ..Decomposition::default() }))
    }

    /// The group of a planned matrix, if its core is quickly written as a sparse matrix.
    pub(super) fn by_thin_core(&mut self, matrix: &Matrix, plan: &mut Plan) -> Result<Option<Decomposition>> {
        let has_many_pivots =
            |peeled: &&mut Peeled| peeled.peeling.pivots.len() * tuning::THIN_COLS_PER_PIVOT > plan.width;
        let Some(peeled) = plan.peeled.as_mut().filter(has_many_pivots) else { return Ok(None) };
        self.control.phase("core", 0);
        let Some(core) = self.program_of(peeled)?.thin_matrix(self.control)? else { return Ok(None) };
        peeled.program = None;
        self.control.statistics().add("thin_cores", 1);
        let groups = self.of_blocks(components(&core, self.control)?, plan.log_bound)?;
        let group = self.assemble(core.cols(), groups, &[])?;
        self.before_peeling(group, matrix, peeled).map(Some)
    }

    /// The core as a program, which is built at the first need.
    fn program_of<'p>(&self, peeled: &'p mut Peeled) -> Result<&'p SchurProgram> {
        match &mut peeled.program {
            Some(program) => Ok(program),
            none => {
                let mut program = SchurProgram::new(&peeled.matrix, &peeled.peeling, self.control)?;
                if self.prefers_transpose(program.outputs(), program.inputs()) {
                    program = program.transposed(self.control)?;
                }
                Ok(none.insert(program))
            }
        }
    }

    /// Carries the group of a core back to the matrix that was peeled.
    fn before_peeling(&self, group: Decomposition, matrix: &Matrix, peeled: &Peeled) -> Result<Decomposition> {
        let peeling = &peeled.peeling;
        self.control.statistics().add("peeled", peeling.pivots.len());
        if !self.with_images() {
            return Ok(Decomposition { rank: group.rank + peeling.pivots.len(), ..group });
        }
        self.assemble(matrix.cols(), vec![(group, peeling.core_cols.clone())], &peeling.definitions(&peeled.matrix))
    }

    /// Takes the matrix itself as the core.
    fn of_unpeeled(&mut self, matrix: &Matrix, log_bound: f64) -> Result<Decomposition> {
        self.control.phase("core", 0);
        let mut core = DigitMatrix::from_matrix(matrix, self.control)?;
        // A row is stored at the length of its longest entry, so long entries had better share rows.
        let size_if_transposed = || {
            let mut slices = vec![0; matrix.cols()];
            matrix.entries().for_each(|(_, j, value)| slices[j] = slices[j].max(DigitMatrix::slices_for(value.bits())));
            slices.iter().sum::<usize>() * matrix.rows()
        };
        let is_lopsided = core.size() > tuning::LOPSIDED_RATIO * core.rows() * core.cols()
            && core.size() > tuning::LOPSIDED_RATIO * size_if_transposed();
        let spare = if is_lopsided { tuning::LOPSIDED_SPARE_ROWS } else { 0 };
        if self.prefers_transpose(core.rows(), core.cols() + spare) {
            core = core.transposed(self.control)?;
        }
        self.of_explicit(matrix, &Core::Explicit(&core), log_bound)
    }

    /// The invariants are those of the transpose, and a tall core has the smaller kernel to find.
    pub(super) fn prefers_transpose(&self, rows: usize, cols: usize) -> bool {
        rows < cols && !self.with_images()
    }

    pub(super) fn note_core(&self, (rows, cols): (usize, usize)) {
        let mut statistics = self.control.statistics();
        statistics.add("core_rows", rows);
        statistics.add("core_cols", cols);
    }

    /// Decomposes a core of `source` that is written out.
    pub(super) fn of_explicit(&mut self, source: &Matrix, core: &Core, log_bound: f64) -> Result<Decomposition> {
        self.note_core(core.shape());
        Primes::new(&mut self.query.rng)
            .until_lucky(source, |primes| dense::decompose(core, log_bound, &mut self.query, primes, self.control))
    }

    /// Decomposes a core of `source` whose rank is low, and gives up on any other. It is written down only if
    /// it has very few rows.
    fn of_implicit(
        &mut self,
        source: &Matrix,
        program: &SchurProgram,
        log_bound: f64,
    ) -> Result<Option<Decomposition>> {
        let control = self.control;
        let most = program.inputs() / tuning::LOW_RANK_RATIO;
        if most < tuning::LEAST_ESTIMATED_RANK {
            return Ok(None);
        }
        let operator = SchurOperator::new(program);
        Primes::new(&mut self.query.rng).until_lucky(source, |primes| {
            control.phase("probe", 0);
            let Some(columns) = operator.spanning_columns(most, primes.draw()?, &mut self.query.rng, control)? else {
                // The rank is too high, and no other prime would change that.
                return Ok(Some(None));
            };
            let is_whole = tuning::few_rows_pay((program.outputs(), program.inputs()), program.terms());
            control.phase("core", if is_whole { program.outputs() } else { columns.len() });
            let entries = &if is_whole { program.matrix(control)? } else { program.columns(&columns, control)? };
            let core = match is_whole {
                true => Core::Explicit(entries),
                false => Core::Implicit { operator: &operator, columns: &columns, entries },
            };
            let Some(group) = dense::decompose(&core, log_bound, &mut self.query, primes, control)? else {
                return Ok(None);
            };
            self.note_core(core.shape());
            control.statistics().add("implicit_cores", usize::from(!is_whole));
            Ok(Some(Some(group)))
        })
    }
}
