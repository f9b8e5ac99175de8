//! A block LU factorisation modulo a prime, which finds a largest invertible minor B and solves with it.
//!
//! Rows are taken a panel at a time: the earlier pivots are cleared from it by matrix products, and its own
//! pivot block is inverted. That takes n^3 / 3 multiplications where an inverse takes n^3, and a solution
//! reads as many numbers as an inverse has. Before each panel a random kernel vector of the pivot rows sorts
//! out the rows that they span, so a tall matrix costs little more than a square one.

use std::collections::VecDeque;
use std::convert::identity;
use std::ops::Range;

use fastrand::Rng;

use super::operand::Operand;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Dense;
use crate::modular::{Echelon, Gemm, Goal, Ring, View, ViewMut, rows, to_word};
use crate::simd::Isa;
use crate::tuning;

/// Consecutive pivots. Their rows of B are `lower` times the earlier rows of U, plus D times their own, where U
/// is upper triangular with identity blocks on its diagonal.
struct PivotBlock {
    lower: Dense<i32>,
    /// The inverse of D.
    inverse: Dense<i32>,
    /// U's rows, right of the identity.
    upper: Dense<i32>,
}

pub(crate) struct BlockLu {
    ring: Ring,
    blocks: Vec<PivotBlock>,
    /// The rows and the columns of B. In this order its leading minors are invertible.
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
    pub determinant: f64,
}

/// Writes the residues of a row, on all columns of the source.
pub(crate) type LoadRow<'a> = dyn Fn(usize, &mut [f64]) + Sync + 'a;

struct Factoring<'a, 'c> {
    lu: BlockLu,
    load: &'a LoadRow<'a>,
    source_cols: usize,
    /// The candidate columns, the pivots' first.
    order: Vec<usize>,
    /// Each block's rows of U, on all later candidates.
    uppers: Vec<Dense<f64>>,
    /// Space that every panel uses again, since fresh pages are slow.
    spare: [Vec<f64>; 3],
    control: &'a Control<'c>,
}

/// The block of `matrix` on its first `count` rows and the columns `cols`, converted, in `space` if that is large enough.
fn copied<T: Clone + Default + Send>(
    matrix: &Dense<f64>,
    (count, cols): (usize, Range<usize>),
    space: Vec<T>,
    convert: impl Fn(f64) -> T + Sync,
    control: &Control,
) -> Result<Dense<T>> {
    let mut block = Dense::in_space(count, cols.len(), space, control)?;
    let tasks = block.data_mut().chunks_mut(16 * cols.len().max(1)).zip((0..).step_by(16));
    control.for_each(count * cols.len(), tasks, |(rows, first)| {
        for (row, i) in rows.chunks_mut(cols.len()).zip(first..) {
            row.iter_mut().zip(&matrix.row(i)[cols.clone()]).for_each(|(to, x)| *to = convert(*x));
        }
        Ok(())
    })?;
    Ok(block)
}

/// The same in words.
fn narrowed(matrix: &Dense<f64>, count: usize, cols: Range<usize>, control: &Control) -> Result<Dense<i32>> {
    copied(matrix, (count, cols), Vec::new(), |x| to_word(x) as i32, control)
}

impl Factoring<'_, '_> {
    /// A random vector on the source's columns that the pivot rows take to zero.
    fn kernel_vector(&self, rng: &mut Rng) -> Result<Vec<f64>> {
        let prime = self.lu.ring.modulus;
        let mut values: Vec<f64> = self.order.iter().map(|_| prime.reduce(rng.u32(..).into())).collect();
        for upper in self.uppers.iter().rev() {
            let (earlier, later) = values.split_at_mut(self.order.len() - upper.cols());
            let own = earlier.len() - upper.rows();
            let tasks = earlier[own..].chunks_mut(tuning::LU_TEST_ROWS).zip((0..).step_by(tuning::LU_TEST_ROWS));
            self.control.for_each(upper.data().len(), tasks, |(values, first)| {
                let solved = (first..).map(|i| -rows::dot_modulo(Isa::best(), upper.row(i), later, prime));
                values.iter_mut().zip(solved).for_each(|(value, x)| *value = x);
                Ok(())
            })?;
        }
        let mut vector = vec![0.0; self.source_cols];
        self.order.iter().zip(values).for_each(|(&col, value)| vector[col] = value);
        Ok(vector)
    }

    /// Takes up to `count` rows from `waiting` that the pivot rows do not span, one of every `stride`. Those that
    /// they seem to span are dropped.
    fn next_panel(
        &self,
        waiting: &mut VecDeque<usize>,
        count: usize,
        stride: usize,
        rng: &mut Rng,
    ) -> Result<Vec<usize>> {
        let vector = self.kernel_vector(rng)?;
        let mut useful = Vec::new();
        while useful.len() < count * stride && !waiting.is_empty() {
            let batch = (count * stride - useful.len()).max(tuning::LU_TEST_ROWS).min(waiting.len());
            let batch: Vec<usize> = waiting.drain(..batch).collect();
            let tasks: Vec<&[usize]> = batch.chunks(tuning::LU_TEST_ROWS).collect();
            let found = self.control.map(batch.len() * self.source_cols, tasks.len(), |task| {
                let mut row = vec![0.0; self.source_cols];
                let is_new = |&i: &usize| {
                    (self.load)(i, &mut row);
                    rows::dot_modulo(Isa::best(), &row, &vector, self.lu.ring.modulus) != 0.0
                };
                Ok(tasks[task].iter().copied().filter(is_new).collect::<Vec<_>>())
            })?;
            useful.extend(found.into_iter().flatten());
        }
        let stride = stride.min(useful.len() / count).max(1);
        let is_taken = |place: usize| place.is_multiple_of(stride) && place / stride < count;
        useful.iter().enumerate().rev().filter(|row| !is_taken(row.0)).for_each(|row| waiting.push_front(*row.1));
        Ok(useful.into_iter().step_by(stride).take(count).collect())
    }

    /// The panel's rows of `lower`, and what is left of it on the other columns.
    fn cleared(&mut self, panel: &[usize]) -> Result<(Dense<i32>, Dense<f64>)> {
        let control = self.control;
        let (rank, width) = (self.lu.rows.len(), self.order.len());
        let [whole_space, mut factor_space, rest_space] = std::mem::take(&mut self.spare);
        let mut matrix = Dense::in_space(panel.len(), width, whole_space, control)?;
        let tasks = matrix.data_mut().chunks_mut(32 * width).zip(panel.chunks(32));
        control.for_each(2 * panel.len() * width, tasks, |(targets, sources)| {
            let mut row = vec![0.0; self.source_cols];
            for (target, &i) in targets.chunks_mut(width).zip(sources) {
                (self.load)(i, &mut row);
                target.iter_mut().zip(&self.order).for_each(|(x, &col)| *x = row[col]);
            }
            Ok(())
        })?;
        if rank == 0 {
            return Ok((Dense::zeros(panel.len(), 0, control)?, matrix));
        }
        for upper in &self.uppers {
            let end = width - upper.cols();
            let factors = copied(&matrix, (panel.len(), end - upper.rows()..end), factor_space, identity, control)?;
            let later = ViewMut::new(matrix.data_mut(), width, end..width);
            Gemm::subtract().modulo(self.lu.ring.modulus).run(later, View::of(&factors), View::of(upper), control)?;
            factor_space = factors.into_vec();
        }
        let lower = narrowed(&matrix, panel.len(), 0..rank, control)?;
        let rest = copied(&matrix, (panel.len(), rank..width), rest_space, identity, control)?;
        self.spare = [matrix.into_vec(), factor_space, Vec::new()];
        Ok((lower, rest))
    }

    /// Makes a block of the pivots in these rows, and returns how many there are.
    fn add_block(&mut self, panel: &[usize]) -> Result<usize> {
        let control = self.control;
        let prime = self.lu.ring.modulus;
        let (lower, rest) = self.cleared(panel)?;
        let echelon = Echelon::new(rest, self.lu.ring, Goal::Inverse, control)?;
        let (count, width) = (echelon.rank, echelon.cols.len());
        if count == 0 {
            return Ok(0);
        }
        let moves: Vec<(usize, usize)> =
            echelon.cols.iter().copied().enumerate().filter(|(to, from)| to != from).collect();
        fn permute<T: Copy>(line: &mut [T], width: usize, moves: &[(usize, usize)], spare: &mut Vec<T>) {
            let start = line.len() - width;
            spare.clear();
            spare.extend(moves.iter().map(|&(_, from)| line[start + from]));
            moves.iter().zip(spare).for_each(|(&(to, _), value)| line[start + to] = *value);
        }
        permute(&mut self.order, width, &moves, &mut Vec::new());
        control.for_each(self.lu.rows.len() * moves.len(), self.uppers.iter_mut(), |upper| {
            let mut spare = Vec::new();
            (0..upper.rows()).for_each(|i| permute(upper.row_mut(i), width, &moves, &mut spare));
            Ok(())
        })?;

        let pivot_rows = &echelon.rows[..count];
        let lower = match pivot_rows.iter().copied().eq(0..panel.len()) {
            true => lower,
            false => lower.select(pivot_rows, &Vec::from_iter(0..lower.cols()), control)?,
        };
        self.lu.blocks.push(PivotBlock {
            lower,
            inverse: narrowed(&echelon.matrix, count, 0..count, control)?,
            upper: Dense::default(),
        });
        self.uppers.push(copied(&echelon.matrix, (count, count..width), Vec::new(), identity, control)?);
        self.lu.rows.extend(pivot_rows.iter().map(|&i| panel[i]));
        self.lu.determinant = prime.reduce(self.lu.determinant * echelon.pivot_minor());
        self.spare[2] = echelon.matrix.into_vec();
        Ok(count)
    }
}

impl BlockLu {
    /// Finds pivots among these rows and columns of a source with `source_cols` columns, preferring the earlier
    /// ones. Once in about p times it overlooks a row, as if the prime had been unlucky. Over a ring that is no
    /// field, the rows must be independent modulo its prime.
    pub fn new(
        (rows, cols): (&[usize], &[usize]),
        source_cols: usize,
        load: &LoadRow,
        ring: Ring,
        control: &Control,
    ) -> Result<Self> {
        let lu = Self { ring, blocks: Vec::new(), rows: Vec::new(), cols: Vec::new(), determinant: 1.0 };
        let mut factoring = Factoring {
            lu,
            load,
            source_cols,
            order: cols.to_vec(),
            uppers: Vec::new(),
            spare: Default::default(),
            control,
        };
        let mut waiting: VecDeque<usize> = rows.iter().copied().collect();
        let mut rng = Rng::with_seed(ring.modulus.get().into());
        let mut stride = 1;
        while factoring.lu.rows.len() < cols.len() && !waiting.is_empty() {
            let missing = cols.len() - factoring.lu.rows.len();
            let count = match missing.div_ceil(tuning::LU_PANEL_ROWS) {
                1 => missing + tuning::SURPLUS_ROWS,
                panels => missing.div_ceil(panels),
            };
            let panel = match waiting.len() == rows.len() {
                true => waiting.drain(..count.min(rows.len())).collect(),
                false => factoring.next_panel(&mut waiting, count, stride, &mut rng)?,
            };
            // Neighbouring rows that depend on each other are a sign to look further apart.
            if !panel.is_empty() && 2 * factoring.add_block(&panel)? < panel.len() {
                stride = (2 * stride).min(rows.len());
            }
        }
        let Factoring { mut lu, mut order, uppers, .. } = factoring;
        order.truncate(lu.rows.len());
        for (block, upper) in lu.blocks.iter_mut().zip(uppers) {
            block.upper = narrowed(&upper, upper.rows(), 0..upper.cols() + order.len() - cols.len(), control)?;
        }
        Ok(Self { cols: order, ..lu })
    }

    /// Replaces residues R, given row by row with `width` in each, by B^-1 R.
    pub fn solve(&self, residues: &mut [i32], width: usize, control: &Control) -> Result<()> {
        let prime = self.ring.modulus;
        for block in &self.blocks {
            let (earlier, later) = residues.split_at_mut(block.lower.cols() * width);
            let own = &mut later[..block.inverse.rows() * width];
            Operand::subtract_product(own, &block.lower, earlier, prime, control)?;
            let negated: Vec<i32> = own.iter_mut().map(|x| -std::mem::take(x)).collect();
            Operand::subtract_product(own, &block.inverse, &negated, prime, control)?;
        }
        for block in self.blocks.iter().rev() {
            let (earlier, later) = residues.split_at_mut(residues.len() - block.upper.cols() * width);
            let own = &mut earlier[block.lower.cols() * width..];
            Operand::subtract_product(own, &block.upper, later, prime, control)?;
        }
        Ok(())
    }
}
