//! Writes a core as a sparse matrix, where each input reaches few nodes.
//!
//! Every node is written in the inputs, as a sparse line of words. The cost is the lengths of the lines that are added,
//! where `evaluate` visits every node for every input. For the boundary map of a manifold that is about linear in place of
//! quadratic. The inputs are taken in classes modulo a stride, and one class shows first whether the whole will pay.

use super::SchurProgram;
use crate::control::{Control, Meter};
use crate::error::Result;
use crate::matrix::{Entry, Matrix, PackedLines};
use crate::sparse::small_sparse::MAX_LINE_NORM;
use crate::tuning;

// A line of a program, or of its transpose, has a norm below this. So its sums of 32-bit values fit a word.
const _: () = assert!(MAX_LINE_NORM <= 1 << 31);

/// What some columns of a core may cost.
#[derive(Clone, Copy)]
struct Budget {
    /// The terms that are added.
    work: usize,
    /// The entries of the core.
    nonzeros: usize,
}

impl Budget {
    fn over(self, parts: usize) -> Self {
        Self { work: self.work / parts, nonzeros: self.nonzeros / parts }
    }
}

impl SchurProgram {
    /// The entries in the columns that are `class` modulo `stride`, and the work that they took. `None` if that is past the
    /// budget, or a value is past 32 bits.
    fn thin_columns(
        &self,
        (class, stride): (usize, usize),
        budget: Budget,
        control: &Control,
    ) -> Result<Option<(Vec<Entry>, usize)>> {
        control.reserve((self.inputs + self.inner) * size_of::<u64>())?;
        let mut nodes = PackedLines::with_capacity(0, control)?;
        (0..self.inputs).for_each(|col| nodes.push((col % stride == class).then_some(((col / stride) as u32, 1))));
        let mut sums = control.filled(self.inputs.div_ceil(stride), 0i64)?;
        let (mut touched, mut entries, mut work) = (Vec::new(), Vec::new(), 0);
        let mut meter = Meter::new(tuning::MARKOWITZ_CHECKPOINT_WORK);
        for (k, line) in self.lines.iter().enumerate() {
            for &(node, factor) in line {
                for &(place, value) in nodes.line(node as usize) {
                    sums[place as usize] += i64::from(factor) * i64::from(value);
                    touched.push(place);
                }
            }
            work += touched.len();
            meter.spend(line.len() + touched.len(), control)?;
            if nodes.terms.len() + touched.len() > nodes.terms.capacity() {
                control.reserve(2 * size_of_val(&nodes.terms[..]))?;
                nodes.terms.reserve(touched.len());
            }
            for place in touched.drain(..) {
                let Ok(value) = i32::try_from(std::mem::take(&mut sums[place as usize])) else { return Ok(None) };
                match k.checked_sub(self.inner) {
                    _ if value == 0 => {}
                    None => nodes.terms.push((place, value)),
                    Some(row) => {
                        let col = (place as usize * stride + class) as u32;
                        entries.push(Entry { row: row as u32, col, value: value.into() });
                    }
                }
            }
            if work > budget.work || entries.len() > budget.nonzeros {
                return Ok(None);
            }
            if k < self.inner {
                nodes.push([]);
            }
        }
        Ok(Some((entries, work)))
    }

    /// The map's matrix, unless that seems to be dearer than dense passes.
    pub fn thin_matrix(&self, control: &Control) -> Result<Option<Matrix>> {
        let stride = self.inputs.div_ceil(tuning::THIN_SAMPLE_COLS).max(1);
        let (work, nonzeros) = tuning::thin_core_budget(self.terms(), self.inputs);
        let budget = Budget { work, nonzeros };
        let Some((_, work)) = self.thin_columns((stride / 2, stride), budget.over(stride), control)? else {
            return Ok(None);
        };
        let classes = tuning::thin_core_tasks(work * stride, self.terms());
        let share = Budget { work: 2 * budget.work, nonzeros: 2 * budget.nonzeros }.over(classes);
        let task = |class| self.thin_columns((class, classes), share, control);
        let parts = control.map(8 * (work * stride + self.terms()), classes, task)?;
        let Some(parts) = parts.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        let mut entries = control.with_capacity(parts.iter().map(|(entries, _)| entries.len()).sum())?;
        entries.extend(parts.into_iter().flat_map(|(entries, _)| entries));
        Ok(Some(Matrix::assemble(self.outputs(), self.inputs, entries)))
    }
}
