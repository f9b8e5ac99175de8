//! The scaled core of a triangular block, by back-substitution in long integers.
//!
//! Each generator is a vector over the core's generators, with one denominator. The denominators are worked
//! out first, which leaves a straight-line program with short coefficients. That is run on a few of the
//! core's columns at a time, and a value is dropped after its last use. The time is the number of
//! nonzeros, times the core's width, times the length of its entries.

use rug::{Assign, Integer};

use super::{ScaledCore, ScaledDefinition};
use crate::bounds::log_length;
use crate::control::{Control, Meter};
use crate::dense::Scaling;
use crate::error::Result;
use crate::int::{Int, lcm};
use crate::matrix::{Entry, Line, Matrix};
use crate::sparse::Peeling;
use crate::tuning;

/// A new node: the combination `terms` of earlier ones, over a divisor. The core's columns are the first nodes.
struct ScaledStep {
    node: u32,
    terms: Line,
    divisor: Int,
    /// The core's row that the node is, if any.
    output: Option<u32>,
}

struct Program {
    inputs: usize,
    steps: Vec<ScaledStep>,
    /// For each node, how many terms refer to it.
    uses: Vec<u32>,
}

/// The lcm, which is quick if one number divides the other.
fn common_multiple(a: Int, b: &Int) -> Int {
    match a.cmp_abs(b).is_ge() {
        true if a.is_multiple_of(b) => a,
        false if b.is_multiple_of(&a) => b.clone(),
        _ => lcm(&a, b),
    }
}

impl Program {
    fn new<'a>(
        core_cols: &[u32],
        relations: &[ScaledDefinition],
        outputs: impl Iterator<Item = &'a [Entry]>,
        control: &Control,
    ) -> Result<Self> {
        let inputs = core_cols.len();
        let cols = inputs + relations.len();
        let mut nodes = control.filled(cols, 0)?;
        let in_order = core_cols.iter().copied().chain(relations.iter().map(|relation| relation.col));
        (0..).zip(in_order).for_each(|(node, col)| nodes[col as usize] = node);

        // Each step is timed by the last generator that it needs. A long sum is cut into partial sums, or it
        // would keep all its terms alive.
        let mut timed: Vec<(u32, ScaledStep)> = Vec::new();
        let mut next_node = cols as u32;
        let mut add = |mut terms: Line, divisor: Int, node: Option<u32>, output: Option<u32>| {
            terms.iter_mut().for_each(|term| term.0 = nodes[term.0 as usize]);
            terms.sort_unstable_by_key(|term| term.0);
            let mut partial = None;
            let mut pieces = terms.chunks(tuning::PARTIAL_SUM_TERMS);
            let last = pieces.next_back().unwrap_or(&[]);
            for piece in pieces {
                let terms = piece.iter().cloned().chain(partial).collect();
                timed.push((
                    piece[piece.len() - 1].0,
                    ScaledStep { node: next_node, terms, divisor: Int::ONE, output: None },
                ));
                partial = Some((next_node, Int::ONE));
                next_node += 1;
            }
            let time = node.or(last.last().map(|term| term.0)).unwrap_or(0);
            let terms = last.iter().cloned().chain(partial).collect();
            timed.push((time, ScaledStep { node: node.unwrap_or(next_node), terms, divisor, output }));
            next_node += u32::from(node.is_none());
        };
        for (node, relation) in (inputs as u32..).zip(relations) {
            control.tick(node as usize)?;
            add(relation.terms.clone(), relation.divisor.clone(), Some(node), None);
        }
        for (output, row) in (0..).zip(outputs) {
            control.tick(output as usize)?;
            add(row.iter().map(|entry| (entry.col, entry.value.clone())).collect(), Int::ONE, None, Some(output));
        }
        // The sort is stable, so a generator comes before the sums that are timed by it.
        timed.sort_by_key(|(time, _)| *time);
        let steps: Vec<ScaledStep> = timed.into_iter().map(|(_, step)| step).collect();
        let mut uses = vec![0; next_node as usize];
        steps.iter().flat_map(|step| &step.terms).for_each(|term| uses[term.0 as usize] += 1);
        Ok(Self { inputs, steps, uses })
    }

    /// Rewrites the steps to act on numerators. Returns the outputs' denominators, and one common to all nodes.
    fn clear_denominators(&mut self, outputs: usize, control: &Control) -> Result<(Vec<Int>, Int)> {
        let mut denominators = control.filled(self.uses.len(), Int::ONE)?;
        let mut uses = self.uses.clone();
        let mut of_outputs = vec![Int::ONE; outputs];
        let mut of_all = Int::ONE;
        let mut meter = Meter::new(tuning::INTEGER_CHECKPOINT_WORK);
        for step in &mut self.steps {
            let latest_first = step.terms.iter().rev().map(|term| &denominators[term.0 as usize]);
            let common = latest_first.fold(Int::ONE, common_multiple);
            meter.spend(8 * common.words() * (step.terms.len() + 1), control)?;
            for (node, factor) in &mut step.terms {
                let node = *node as usize;
                *factor = &*factor * &common.div_trunc(&denominators[node]);
                uses[node] -= 1;
                if uses[node] == 0 {
                    denominators[node] = Int::ONE;
                }
            }
            let denominator = &common * &step.divisor;
            // Any other node's denominator divides that of a node that uses it.
            if uses[step.node as usize] > 0 {
                denominators[step.node as usize] = denominator;
                continue;
            }
            of_all = common_multiple(of_all, &denominator);
            if let Some(output) = step.output {
                of_outputs[output as usize] = denominator;
            }
        }
        Ok((of_outputs, of_all))
    }

    /// The core's rows on these columns.
    fn run(&self, outputs: usize, cols: std::ops::Range<usize>, control: &Control) -> Result<Vec<Line>> {
        // A node without numbers is zero in all these columns.
        let mut nodes: Vec<Vec<Integer>> = control.filled(self.uses.len(), Vec::new())?;
        cols.clone().for_each(|col| nodes[col] = cols.clone().map(|other| u8::from(other == col).into()).collect());
        let mut uses = self.uses.clone();
        let mut spare: Vec<Vec<Integer>> = Vec::new();
        let mut rows = control.filled(outputs, Line::new())?;
        let mut meter = Meter::new(tuning::INTEGER_CHECKPOINT_WORK);
        for step in &self.steps {
            let is_needed = step.output.is_some() || uses[step.node as usize] > 0;
            let mut sums = Vec::new();
            for (node, factor) in &step.terms {
                let values = &nodes[*node as usize];
                if is_needed && sums.is_empty() && !values.is_empty() {
                    sums = spare.pop().unwrap_or_else(|| vec![Integer::new(); cols.len()]);
                    sums.iter_mut().for_each(|sum| sum.assign(0));
                }
                let pairs = sums.iter_mut().zip(values);
                match factor.word() {
                    Some(word) => pairs.for_each(|(sum, value)| *sum += value * word),
                    None => pairs.for_each(|(sum, value)| *sum += value * &*factor.big()),
                }
                let words = sums.iter().map(|sum| 4 + sum.significant_digits::<u64>()).sum::<usize>();
                meter.spend(1 + words * factor.words(), control)?;
                uses[*node as usize] -= 1;
                if uses[*node as usize] == 0 && !values.is_empty() {
                    spare.push(std::mem::take(&mut nodes[*node as usize]));
                }
            }
            let Some(row) = step.output else {
                nodes[step.node as usize] = sums;
                continue;
            };
            let nonzero = (cols.start as u32..).zip(&sums).filter(|(_, sum)| !sum.is_zero());
            rows[row as usize] = nonzero.map(|(col, sum)| (col, Int::from_big(sum.clone()))).collect();
            spare.extend((!sums.is_empty()).then_some(sums));
        }
        Ok(rows)
    }

    fn matrix(&self, outputs: usize, control: &Control) -> Result<Matrix> {
        if outputs == 0 {
            return Ok(Matrix::diagonal(0, self.inputs, []));
        }
        let width = self.inputs.div_ceil(tuning::SCALED_TASKS).clamp(1, tuning::SCALED_BLOCK_COLS);
        let work = self.inputs * self.steps.len() * tuning::PARTIAL_SUM_TERMS;
        let mut blocks = control.map(work, self.inputs.div_ceil(width), |block| {
            control.progress(block * width)?;
            self.run(outputs, block * width..self.inputs.min((block + 1) * width), control)
        })?;
        let entries = (0..outputs as u32).flat_map(|row| {
            let pieces: Vec<Line> = blocks.iter_mut().map(|block| std::mem::take(&mut block[row as usize])).collect();
            pieces.into_iter().flatten().map(move |(col, value)| Entry { row, col, value })
        });
        Matrix::gather(outputs, self.inputs, entries, control)
    }
}

impl ScaledCore {
    /// For a peeling of a matrix without zero rows. Of the rows that are no pivots, only `outputs` are taken.
    pub fn of_peeling(matrix: &Matrix, peeling: &Peeling, outputs: &[u32], control: &Control) -> Result<Self> {
        control.phase("core", peeling.core_cols.len());
        control.reserve(3 * matrix.bytes())?;
        let rows: Vec<&[Entry]> = matrix.nonzero_rows().collect();
        let log_length_of = |row: &[Entry]| log_length(row.iter().map(|entry| &entry.value));
        let mut relations = Vec::with_capacity(peeling.pivots.len());
        let mut pivots = Vec::with_capacity(peeling.pivots.len());
        let mut log_pivot_rows = 0.0;
        for &(row, col) in &peeling.pivots {
            control.tick(relations.len())?;
            let row = rows[row as usize];
            let pivot = &row[row.partition_point(|entry| entry.col < col)].value;
            let others = row.iter().filter(|entry| entry.col != col).map(|entry| (entry.col, entry.value.clone()));
            relations.push(ScaledDefinition::of_row(col, pivot, others.collect()));
            pivots.push(pivot.abs());
            log_pivot_rows += log_length_of(row);
        }
        let count = outputs.len();
        let outputs = || outputs.iter().map(|&row| rows[row as usize]);
        let mut program = Program::new(&peeling.core_cols, &relations, outputs(), control)?;
        let (row_scales, denominator) = program.clear_denominators(count, control)?;

        let determinant = Int::product_of(pivots.clone());
        pivots.sort_unstable();
        pivots.dedup();
        let scaling = Scaling {
            inverted: Int::product_of(pivots),
            determinant,
            row_scales,
            log_pivot_rows,
            log_rows: outputs().map(log_length_of).collect(),
        };
        Ok(Self {
            matrix: program.matrix(count, control)?,
            scaling,
            pivots: relations.len(),
            cols: peeling.core_cols.clone(),
            relations,
            denominator,
        })
    }
}
