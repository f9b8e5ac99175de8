//! Transforms of a core that is a multiple, or a direct sum, of simpler matrices.

use super::direct::{Parts, Settings, Transforms};
use super::{Log, Record, Split, Unimodular};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Entry, Int, Matrix};
use crate::sparse::components;

/// The transforms of one side of a direct sum, as they are collected.
struct Sum {
    parts: Parts,
    size: usize,
    matrix: Vec<Entry>,
    inverse: Vec<Entry>,
    /// The next place for a line with a pivot. The other lines are placed from the end.
    front: u32,
    back: u32,
}

impl Sum {
    fn new(parts: Parts, size: usize) -> Self {
        Self { parts, size, matrix: Vec::new(), inverse: Vec::new(), front: 0, back: size as u32 }
    }

    fn add(&mut self, block: Unimodular, lines: &[u32], rank: u32) {
        let (front, back) = (self.front, self.back - (lines.len() as u32 - rank));
        let place = |k: u32| if k < rank { front + k } else { back + k - rank };
        let entries = |matrix: Option<Matrix>| matrix.into_iter().flat_map(Matrix::into_nonzeros);
        self.matrix.extend(entries(block.matrix).map(|x| Entry { row: place(x.row), col: lines[x.col as usize], ..x }));
        self.inverse.extend(entries(block.inverse).map(|x| Entry {
            row: lines[x.row as usize],
            col: place(x.col),
            ..x
        }));
        (self.front, self.back) = (front + rank, back);
    }

    fn finish(self) -> Unimodular {
        let assemble = |wanted: bool, entries| wanted.then(|| Matrix::assemble(self.size, self.size, entries));
        Unimodular {
            matrix: assemble(self.parts.matrix, self.matrix),
            inverse: assemble(self.parts.inverse, self.inverse),
        }
    }
}

/// Transforms to a diagonal that need not be a chain; `None` if `core`, which has no zero line, is
/// connected and its entries are coprime.
pub(super) fn transforms(
    core: &Matrix,
    left: Parts,
    right: Parts,
    settings: &Settings,
    control: &Control,
) -> Result<Option<Transforms>> {
    let of = |block: &Matrix| {
        let record = Record { rows: Log::new(left.any()), cols: Log::new(right.any()) };
        Split::by_elimination(block, record, control)?.transforms(left, right, settings, control)
    };
    let blocks = components(core, control)?;
    if blocks.len() <= 1 {
        let mut content = Int::ZERO;
        for (_, _, value) in core.entries() {
            content = content.gcd(value);
            if content.is_unit() {
                break;
            }
            control.checkpoint()?;
        }
        if content <= Int::ONE {
            return Ok(None);
        }
        let mut found = of(&core.clone().changed(control, |_, value| value.div_trunc(&content))?)?;
        found.diagonal.iter_mut().for_each(|d| *d = &*d * &content);
        return Ok(Some(found));
    }
    let (mut block_of, mut rows) = (vec![0; core.cols()], vec![Vec::new(); blocks.len()]);
    blocks.iter().enumerate().for_each(|(k, block)| block.cols.iter().for_each(|&col| block_of[col as usize] = k));
    core.nonzero_rows().for_each(|row| rows[block_of[row[0].col as usize]].push(row[0].row));
    let (mut p, mut q, mut diagonal) = (Sum::new(left, core.rows()), Sum::new(right, core.cols()), Vec::new());
    for (block, rows) in blocks.iter().zip(rows) {
        let found = of(&block.matrix)?;
        p.add(found.left, &rows, found.diagonal.len() as u32);
        q.add(found.right, &block.cols, found.diagonal.len() as u32);
        diagonal.extend(found.diagonal);
    }
    Ok(Some(Transforms { left: p.finish(), right: q.finish(), diagonal }))
}
