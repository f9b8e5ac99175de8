//! The Schur complement of a triangular block, as a straight-line program.

use crate::control::Control;
use crate::dense::Minors;
use crate::error::Result;
use crate::matrix::PackedLines;
use crate::solve::MinorProgram;
use crate::sparse::peel::Peeling;
use crate::sparse::small_sparse::SmallSparse;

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

    pub fn terms(&self) -> usize {
        self.lines.terms.len()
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

impl Minors for SchurProgram {
    fn minor(&self, rows: &[usize], cols: &[usize], control: &Control) -> Result<MinorProgram> {
        const ZERO: u32 = u32::MAX;
        let outputs = || rows.iter().map(|&row| self.inner + row);
        let mut is_needed = control.filled(self.inputs + self.inner, false)?;
        for (turn, k) in outputs().chain((0..self.inner).rev()).enumerate() {
            control.tick(turn)?;
            if k >= self.inner || is_needed[self.inputs + k] {
                self.lines.line(k).iter().for_each(|term| is_needed[term.0 as usize] = true);
            }
        }
        let mut nodes = control.filled(self.inputs + self.lines.len(), ZERO)?;
        (0..).zip(cols).for_each(|(node, &col)| nodes[col] = node);
        let mut lines = PackedLines::with_capacity(self.lines.terms.len(), control)?;
        for k in (0..self.inner).filter(|k| is_needed[self.inputs + k]).chain(outputs()) {
            control.tick(lines.len())?;
            nodes[self.inputs + k] = (cols.len() + lines.len()) as u32;
            let renumbered = self.lines.line(k).iter().map(|&(node, factor)| (nodes[node as usize], factor));
            lines.push(renumbered.filter(|term| term.0 != ZERO));
        }
        Ok(MinorProgram { size: cols.len(), lines })
    }
}
