//! Shrinks a matrix to cores, has the modular phase decompose them, and carries the answer back.

use std::borrow::Cow;

use super::images::Parts;
use super::plan::{Plan, is_sparse, log_minor_bound};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Entry, Int, Matrix, Occupied};
use crate::modular::{Decomposition, Question, Task};
use crate::sparse::{Component, Markowitz, components};
use crate::tuning;

pub(super) struct Reducer<'a, 'c> {
    pub task: Task,
    pub control: &'a Control<'c>,
}

impl<'a, 'c> Reducer<'a, 'c> {
    pub fn new(task: Task, control: &'a Control<'c>) -> Self {
        Self { task, control }
    }

    pub fn with_images(&self) -> bool {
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
        if let Question::RankModulo(prime) = &self.task.question
            && content.is_multiple_of(prime)
        {
            return Ok(Decomposition::default());
        }
        self.control.reserve(matrix.bytes())?;
        let divide = |entry: &Entry| Entry { value: entry.value.div_trunc(&content), ..*entry };
        let divided = Matrix::from_sorted(matrix.rows(), matrix.cols(), matrix.nonzeros().iter().map(divide).collect());
        let mut group = self.eliminate(&divided, log_bound)?;
        group.orders.resize(group.rank, Int::ONE);
        group.orders.iter_mut().for_each(|order| *order = &*order * &content);
        Ok(group)
    }

    /// Long entries are often a sign of structure, as in a Vandermonde matrix, and then do not grow at all over
    /// Z. They may also sit in a few columns, which the core's own bound by rows would not see.
    fn dense(&mut self, matrix: &Matrix, mut log_bound: f64) -> Result<Decomposition> {
        let bits = matrix.bits();
        if bits > tuning::LONG_ENTRY_BITS {
            let side = matrix.rows().min(matrix.cols());
            let work = side.saturating_mul(matrix.nonzeros().len()).saturating_mul(2 + bits as usize / 16);
            if let Some(group) = self.over_z(matrix, Some(bits + 2), Some(work))? {
                return Ok(group);
            }
            log_bound = log_bound.min(log_minor_bound(matrix));
        }
        self.whole(matrix, log_bound)
    }

    /// Peeling alone is often enough. While the core it leaves would cost far more than a round of
    /// elimination with fill, such rounds are tried, and each one's result is peeled anew.
    fn eliminate(&mut self, matrix: &Matrix, log_bound: f64) -> Result<Decomposition> {
        let control = self.control;
        if !is_sparse(matrix) {
            return self.dense(matrix, log_bound);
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
            // What is left without units but still thin may yield to Euclid's algorithm on both sides.
            if !more && block.nonzeros().len() <= tuning::THIN_LINE * (block.rows() + block.cols()) {
                let work = plan.cost.min(best.0.cost) / tuning::ATTEMPT_WORK_COST;
                if let Some(group) = self.over_z(&block, None, Some(work as usize))? {
                    return self.assemble(matrix.cols(), vec![(group, cols)], &markowitz.definitions);
                }
            }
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
}
