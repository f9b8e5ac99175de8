//! Shrinks a matrix to cores, has the modular phase decompose them, and carries the answer back.

use std::borrow::Cow;

use super::plan::{Plan, is_sparse};
use crate::control::Control;
use crate::engine::{Smith, Wanted};
use crate::error::{ErrorKind, Result};
use crate::integer;
use crate::matrix::{Entry, Int, Line, Matrix, Occupied};
use crate::modular::{self, Core, Decomposition, Primes, Question, Sliced, Task};
use crate::sparse::{Component, Definition, Markowitz, Program, Schur, components, substitute};
use crate::tuning;

pub(super) struct Reducer<'a, 'c> {
    task: Task,
    control: &'a Control<'c>,
}

/// Groups on some of a matrix's columns.
type Parts = Vec<(Decomposition, Vec<u32>)>;

impl<'a, 'c> Reducer<'a, 'c> {
    pub fn new(task: Task, control: &'a Control<'c>) -> Self {
        Self { task, control }
    }

    fn with_images(&self) -> bool {
        self.task.question == Question::Images
    }

    pub fn any(&mut self, matrix: &Matrix) -> Result<Decomposition> {
        if let Some(group) = self.tiny(matrix)? {
            return Ok(group);
        }
        self.control.phase("sparse", 0);
        let parts = self.each(components(matrix, self.control)?, f64::INFINITY)?;
        self.assemble(matrix.cols(), parts, &[])
    }

    fn each(&mut self, components: Vec<Component>, log_bound: f64) -> Result<Parts> {
        let one = |Component { matrix, cols }| {
            self.control.checkpoint()?;
            Ok((self.connected(&matrix, log_bound)?, cols))
        };
        components.into_iter().map(one).collect()
    }

    /// The group on `cols` generators, some in `parts`, some defined (the last first) and the others free.
    fn assemble(&self, cols: usize, parts: Parts, definitions: &[Definition]) -> Result<Decomposition> {
        let mut group = Decomposition { rank: definitions.len(), ..Decomposition::default() };
        let cols = if self.with_images() { cols } else { 0 };
        self.control.reserve(cols.saturating_mul(128))?;
        let mut is_free = vec![true; cols];
        group.images.resize(cols, Line::new());
        for (part, cols) in parts {
            let offset = group.orders.len() as u32;
            (group.rank, group.guessed) = (group.rank + part.rank, group.guessed || part.guessed);
            group.orders.extend(part.orders);
            for (mut image, col) in part.images.into_iter().zip(cols) {
                image.iter_mut().filter(|_| offset > 0).for_each(|term| term.0 += offset);
                (group.images[col as usize], is_free[col as usize]) = (image, false);
            }
        }
        if !self.with_images() {
            group.orders.extend(definitions.iter().map(|step| &step.order).filter(|order| !order.is_unit()).cloned());
            return Ok(group);
        }
        self.control.phase("images", 0);
        definitions.iter().for_each(|step| is_free[step.col as usize] = false);
        for (image, _) in group.images.iter_mut().zip(is_free).filter(|(_, is_free)| *is_free) {
            *image = vec![(group.orders.len() as u32, Int::ONE)];
            group.orders.push(Int::ZERO);
        }
        substitute(definitions.iter().rev(), &mut group.images, &mut group.orders, self.control)?;
        Ok(group)
    }

    /// Plain elimination over Z, for a matrix so small that it beats any set-up.
    fn tiny(&self, matrix: &Matrix) -> Result<Option<Decomposition>> {
        let (rows, cols) = (matrix.rows(), matrix.cols());
        let (short, long) = (rows.min(cols), rows.max(cols));
        if short > tuning::TINY_SIDE || long > tuning::TINY_LONG_SIDE {
            return Ok(None);
        }
        let max_bits = (short > tuning::TINY_SIDE_ANY_ENTRIES).then_some(tuning::TINY_MAX_BITS);
        let wanted = if self.with_images() { Wanted::IMAGES } else { Wanted::INVARIANTS };
        let (options, mut record) = (integer::Options { max_bits, ..integer::Options::default() }, wanted.record());
        let mut pivots = match integer::diagonalize(matrix, &options, &mut record, self.control) {
            Err(error) if error.kind() == ErrorKind::SizeLimit => return Ok(None),
            other => other?,
        };
        integer::make_chain(&mut pivots, &mut record, self.control)?;
        let orders = pivots.iter().map(|pivot| &pivot.value).filter(|value| !value.is_unit()).cloned().collect();
        let mut group = Decomposition { rank: pivots.len(), orders, ..Decomposition::default() };
        if self.with_images() {
            let images = Smith::from_record(rows, cols, &pivots, &record, wanted, self.control)?.images;
            group.orders.resize(group.orders.len() + cols - group.rank, Int::ZERO);
            group.images.resize(cols, Line::new());
            for Entry { row, col, value } in images.into_iter().flat_map(Matrix::into_nonzeros) {
                group.images[row as usize].push((col, value));
            }
        }
        Ok(Some(group))
    }

    fn connected(&mut self, matrix: &Matrix, log_bound: f64) -> Result<Decomposition> {
        if let Some(group) = self.tiny(matrix)? {
            return Ok(group);
        }
        self.control.phase("sparse", 0);
        if self.with_images() {
            return self.eliminate(matrix, log_bound);
        }
        let mut content = Int::ZERO;
        for entry in matrix.nonzeros() {
            content = content.gcd(&entry.value);
            if content.is_unit() {
                return self.eliminate(matrix, log_bound);
            }
        }
        self.control.reserve(matrix.bytes())?;
        let divide = |entry: &Entry| Entry { value: entry.value.div_trunc(&content), ..*entry };
        let divided = Matrix::from_sorted(matrix.rows(), matrix.cols(), matrix.nonzeros().iter().map(divide).collect());
        if let Question::RankModulo(prime) = &self.task.question
            && content.is_multiple_of(prime)
        {
            return Ok(Decomposition::default());
        }
        let mut group = self.eliminate(&divided, log_bound)?;
        group.orders.resize(group.rank, Int::ONE);
        group.orders.iter_mut().for_each(|order| *order = &*order * &content);
        Ok(group)
    }

    /// Peeling alone is often enough. While the core it leaves would cost far more than a round of
    /// elimination with fill, such rounds are tried, and each one's result is peeled anew.
    fn eliminate(&mut self, matrix: &Matrix, log_bound: f64) -> Result<Decomposition> {
        let control = self.control;
        if !is_sparse(matrix) {
            return self.whole(matrix, log_bound);
        }
        let whole = Component { matrix: Cow::Borrowed(matrix), cols: (0..matrix.cols() as u32).collect() };
        let mut best = (Plan::new(matrix, log_bound, control)?, whole, 0);
        let (mut markowitz, mut probed) = (None::<Markowitz>, false);
        let mut nonzeros = matrix.nonzeros().len();
        let mut more = true;
        let group = loop {
            let (plan, component, _) = &best;
            let worthwhile = more && plan.cost > tuning::ROUND_COST * nonzeros as f64;
            // Checking a wide core's rank is dear, so one round first sees whether the matrix just collapses.
            let probe = !probed && (!worthwhile || markowitz.is_some() || plan.width <= tuning::EARLY_PROBE_COLS);
            probed |= probe;
            if let Some(group) = self.finish(&component.matrix, plan, probe, !worthwhile)? {
                break group;
            }

            control.phase("sparse", matrix.cols());
            control.statistics().add("sparse_rounds", 1);
            let markowitz = match &mut markowitz {
                Some(markowitz) => markowitz,
                none => none.insert(Markowitz::new(matrix, self.with_images(), control)?),
            };
            more = markowitz.run(nonzeros, (plan.cost / tuning::ROUND_WORK_COST) as usize, control)?;
            if more
                && markowitz.definitions.len() < matrix.rows().min(matrix.cols()) / 8
                && nonzeros == matrix.nonzeros().len()
            {
                nonzeros *= 2;
                continue;
            }
            let rest = markowitz.rest(control)?;
            let log_bound = if markowitz.keeps_minors { plan.log_bound } else { f64::INFINITY };
            let mut blocks = components(&rest, control)?;
            if blocks.iter().all(|block| 2 * block.matrix.nonzeros().len() <= matrix.nonzeros().len()) {
                let parts = self.each(blocks, log_bound)?;
                return self.assemble(matrix.cols(), parts, &markowitz.definitions);
            }
            let (block, cols) = match blocks.pop().filter(|_| blocks.is_empty()) {
                Some(Component { matrix, cols }) => (matrix.into_owned(), cols),
                None => {
                    let Occupied { matrix, cols, .. } = rest.occupied();
                    (matrix, cols)
                }
            };
            let plan = Plan::new(&block, log_bound, control)?;
            nonzeros = 2 * markowitz.nonzeros;
            more &= is_sparse(&block) && best.0.cost - plan.cost > tuning::ROUND_GAIN * markowitz.nonzeros as f64;
            if plan.cost < best.0.cost {
                best = (plan, Component { matrix: Cow::Owned(block), cols }, markowitz.definitions.len());
            }
        };
        match markowitz {
            Some(markowitz) => {
                self.assemble(matrix.cols(), vec![(group, best.1.cols)], &markowitz.definitions[..best.2])
            }
            None => Ok(group),
        }
    }

    /// Carries out a plan: if `probe`, provided that its core has low rank; if `regardless`, in any case.
    fn finish(&mut self, matrix: &Matrix, plan: &Plan, probe: bool, regardless: bool) -> Result<Option<Decomposition>> {
        let control = self.control;
        let Some((pattern, peeling)) = plan.peeled.as_ref().filter(|_| probe || regardless) else {
            return regardless.then(|| self.whole(matrix, plan.log_bound)).transpose();
        };
        let mut program = Program::new(pattern, peeling, control)?;
        if self.prefers_transpose(program.outputs(), program.inputs()) {
            program = program.transposed(control)?;
        }
        let group = match probe.then(|| self.implicit(&program, plan.log_bound)).transpose()?.flatten() {
            Some(group) => group,
            None if regardless => {
                control.phase("core", program.inputs());
                self.explicit(&program.columns(&Vec::from_iter(0..program.inputs()), control)?, plan.log_bound)?
            }
            None => return Ok(None),
        };
        control.statistics().add("peeled", peeling.pivots.len());
        if !self.with_images() {
            return Ok(Some(Decomposition { rank: group.rank + peeling.pivots.len(), ..group }));
        }
        let definitions = peeling.definitions(pattern);
        self.assemble(matrix.cols(), vec![(group, peeling.core_cols.clone())], &definitions).map(Some)
    }

    /// Takes the matrix itself as the core.
    fn whole(&mut self, matrix: &Matrix, log_bound: f64) -> Result<Decomposition> {
        self.control.phase("core", 0);
        let mut core = Sliced::from_matrix(matrix, self.control)?;
        if self.prefers_transpose(core.rows(), core.cols()) {
            core = core.transposed(self.control)?;
        }
        self.explicit(&core, log_bound)
    }

    /// The invariants are those of the transpose, and a tall core has the smaller kernel to find.
    fn prefers_transpose(&self, rows: usize, cols: usize) -> bool {
        rows < cols && !self.with_images()
    }

    fn note_core(&self, (rows, cols): (usize, usize)) {
        let mut statistics = self.control.statistics();
        statistics.add("core_rows", rows);
        statistics.add("core_cols", cols);
    }

    fn explicit(&mut self, matrix: &Sliced, log_bound: f64) -> Result<Decomposition> {
        self.note_core((matrix.rows(), matrix.cols()));
        let (core, mut primes) = (Core::Explicit(matrix), Primes::new(&mut self.task.rng));
        loop {
            if let Some(group) = modular::decompose(&core, log_bound, &mut self.task, &mut primes, self.control)? {
                return Ok(group);
            }
        }
    }

    /// Decomposes a core without writing it down, unless its rank is too high for that to pay.
    fn implicit(&mut self, program: &Program, log_bound: f64) -> Result<Option<Decomposition>> {
        let (control, most) = (self.control, program.inputs() / tuning::LOW_RANK_RATIO);
        if most < tuning::LEAST_PROBE {
            return Ok(None);
        }
        let (operator, mut primes) = (Schur::new(program), Primes::new(&mut self.task.rng));
        loop {
            control.phase("probe", 0);
            let Some(columns) = operator.spanning_columns(most, primes.draw()?, &mut self.task.rng, control)? else {
                return Ok(None);
            };
            control.phase("core", columns.len());
            let entries = program.columns(&columns, control)?;
            let core = Core::Implicit { operator: &operator, columns: &columns, entries: &entries };
            if let Some(group) = modular::decompose(&core, log_bound, &mut self.task, &mut primes, control)? {
                self.note_core(core.shape());
                control.statistics().add("implicit_cores", 1);
                return Ok(Some(group));
            }
        }
    }
}
