//! The Schur complement of a triangular block, as a straight-line program.

use crate::control::Control;
use crate::error::Result;
use crate::simd::prefetch;
use crate::sparse::peel::Peeling;
use crate::sparse::small_sparse::{PackedLines, SmallSparse};
use crate::tuning;

/// A linear map. Its nodes are the inputs, then the inner nodes, then the outputs; line k gives node
/// `inputs + k` as a combination of earlier inputs and inner nodes.
pub(crate) struct SchurProgram {
    pub(super) inputs: usize,
    pub(super) inner: usize,
    pub(super) lines: PackedLines,
    /// The largest 1-norm of a line.
    pub(super) norm: f64,
}

impl SchurProgram {
    /// Takes values of the core's columns to the values of the core's rows. Nodes that are always zero,
    /// or that no output needs, are left out.
    pub fn new(pattern: &SmallSparse, peeling: &Peeling, control: &Control) -> Result<Self> {
        const ZERO: u32 = u32::MAX;
        let rows = &pattern.rows;
        control.reserve(8 * (rows.terms.len() + 2 * rows.len() + pattern.cols.len()))?;
        let mut is_pivot = vec![false; rows.len()];
        peeling.pivots.iter().for_each(|&(row, _)| is_pivot[row as usize] = true);
        let outputs = || (0..rows.len()).filter(|&row| !is_pivot[row]);

        let mut needed = vec![false; pattern.cols.len()];
        outputs().flat_map(|row| rows.line(row)).for_each(|term| needed[term.0 as usize] = true);
        for &(row, col) in peeling.pivots.iter().rev() {
            if needed[col as usize] {
                rows.line(row as usize).iter().for_each(|term| needed[term.0 as usize] = true);
            }
        }

        let inputs = peeling.core_cols.len();
        let mut nodes = vec![ZERO; pattern.cols.len()];
        (0..).zip(&peeling.core_cols).for_each(|(node, &col)| nodes[col as usize] = node);
        let mut lines = PackedLines { starts: vec![0], terms: Vec::with_capacity(rows.terms.len()) };
        // Returns the new node, unless it is zero.
        let append = |lines: &mut PackedLines, nodes: &[u32], row: usize, factor: i32| {
            let terms = rows.line(row).iter().map(|&(col, value)| (nodes[col as usize], factor * value));
            lines.terms.extend(terms.filter(|term| term.0 != ZERO));
            if lines.starts[lines.len()] == lines.terms.len() {
                return ZERO;
            }
            lines.starts.push(lines.terms.len());
            (inputs + lines.len() - 1) as u32
        };
        for (index, &(row, col)) in peeling.pivots.iter().enumerate().filter(|(_, pivot)| needed[pivot.1 as usize]) {
            control.tick(index)?;
            nodes[col as usize] = append(&mut lines, &nodes, row as usize, -pattern.entry(row, col));
        }
        let inner = lines.len();
        for row in outputs() {
            control.tick(row)?;
            append(&mut lines, &nodes, row, 1);
        }
        Ok(Self { inputs, inner, norm: lines.largest_norm() as f64, lines })
    }

    pub fn inputs(&self) -> usize {
        self.inputs
    }

    pub fn outputs(&self) -> usize {
        self.lines.len() - self.inner
    }

    /// Line k, for a pass over these nodes. A large program waits for memory, so a later line's nodes are fetched.
    #[inline(always)]
    pub(super) fn line_in_pass<T>(&self, k: usize, nodes: &[T]) -> &[(u32, i32)] {
        if size_of_val(nodes) > tuning::CACHED_NODE_BYTES && k + tuning::PREFETCHED_LINES < self.lines.len() {
            for &(node, _) in self.lines.line(k + tuning::PREFETCHED_LINES) {
                prefetch(nodes, node as usize);
            }
        }
        self.lines.line(k)
    }

    /// The transposed map: the same graph, run backward.
    pub fn transposed(&self, control: &Control) -> Result<Self> {
        let inputs = self.inputs;
        let inner = self.inner;
        let outputs = self.outputs();
        let to_line = |node: u32| (node as usize).checked_sub(inputs).map_or(inner + node as usize, |k| inner - 1 - k);
        let to_node = |line: usize| line.checked_sub(inner).unwrap_or_else(|| outputs + inner - 1 - line) as u32;
        let lines = self.lines.transposed(inner + inputs, to_line, to_node, control)?;
        Ok(Self { inputs: outputs, inner, norm: lines.largest_norm() as f64, lines })
    }
}
