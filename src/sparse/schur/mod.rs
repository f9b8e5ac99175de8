//! The Schur complement that peeling leaves, as an operator: exact parts of it, and exact tests of kernel vectors.
//!
//! `program` keeps it as the back-substitution that computes it, `evaluate` runs that on 32 vectors at once,
//! and `rank_estimate` guesses which columns span it, unless `parity` shows its rank to be high. A column or a test
//! costs one pass over the nonzeros of the peeled matrix for each digit. Where columns reach little of the matrix, `thin`
//! writes them all for less.

mod evaluate;
mod parity;
mod program;
mod rank_estimate;
mod tall;
#[cfg(test)]
mod tests;
mod thin;

use std::sync::{Mutex, PoisonError};

use once_cell::sync::OnceCell;

use crate::control::Control;
use crate::dense::{KernelVectors, Operator};
use crate::error::Result;
use crate::modular::{BASE, DigitMatrix, Modulus, to_word};
use evaluate::{Evaluator, EvaluatorPool, LANES, Lane, Node, Nodes};
pub(crate) use program::SchurProgram;

/// Where one pass's outputs go: `count` columns from `first` on.
struct Destination<'a> {
    matrix: &'a Mutex<DigitMatrix>,
    first: usize,
    count: usize,
}

impl Destination<'_> {
    fn store_digits<T: Lane>(&self, outputs: &[Node<T>], slice: usize, digit: impl Fn(T) -> i32) {
        let mut matrix = self.matrix.lock().unwrap_or_else(PoisonError::into_inner);
        for (i, node) in outputs.iter().enumerate() {
            let digits: [i32; LANES] = std::array::from_fn(|lane| digit(node.0[lane]));
            if digits.iter().fold(0, |any, digit| any | digit) != 0 {
                matrix.set_digits(i, self.first, slice, &digits[..self.count]);
            }
        }
    }

    fn store_words<T: Lane>(&self, outputs: &[Node<T>]) {
        let mut matrix = self.matrix.lock().unwrap_or_else(PoisonError::into_inner);
        for (i, node) in outputs.iter().enumerate() {
            (self.first..).zip(&node.0[..self.count]).for_each(|(j, &x)| matrix.set_word(i, j, to_word(x.into())));
        }
    }
}

/// Sets the inputs to unit vectors.
fn select<T: Lane + From<i8>>(nodes: &mut Nodes<T>, cols: &[usize], control: &Control) -> Result<()> {
    let inputs = nodes.inputs(control)?;
    cols.iter().enumerate().for_each(|(lane, &col)| inputs[col].0[lane] = 1.into());
    Ok(())
}

/// Every call tries the narrowest numbers first, whatever its evaluator has met before. The digits then do not
/// depend on which thread took which columns.
fn write_columns(
    evaluator: &mut Evaluator,
    cols: &[usize],
    destination: &Destination,
    control: &Control,
) -> Result<()> {
    select(&mut evaluator.words, cols, control)?;
    if let Some(largest) = evaluator.words.run() {
        match largest <= (BASE / 2) as f64 {
            true => destination.store_digits(evaluator.words.outputs(), 0, |digit| digit),
            false => destination.store_words(evaluator.words.outputs()),
        }
        return Ok(());
    }
    select(&mut evaluator.floats, cols, control)?;
    if evaluator.floats.run().is_some() {
        destination.store_words(evaluator.floats.outputs());
        return Ok(());
    }
    evaluator.clear_carries(control)?;
    for slice in 0.. {
        control.checkpoint()?;
        let [carrying, _] = evaluator.digit(Modulus::new(BASE as u32));
        destination.store_digits(evaluator.floats.outputs(), slice, |digit| to_word(digit) as i32);
        if !carrying {
            break;
        }
        evaluator.floats.inputs(control)?;
    }
    Ok(())
}

impl SchurProgram {
    /// These columns of the map's matrix.
    pub fn columns(&self, cols: &[usize], control: &Control) -> Result<DigitMatrix> {
        let pool = EvaluatorPool::new(self, true);
        let matrix = Mutex::new(DigitMatrix::zeros(self.outputs(), cols.len(), control)?);
        let work = self.lines.terms.len() * cols.len() / 4;
        control.for_each(work, cols.chunks(LANES).zip((0..).step_by(LANES)), |(cols, first)| {
            control.progress(first)?;
            let destination = Destination { matrix: &matrix, first, count: cols.len() };
            pool.with(|evaluator| write_columns(evaluator, cols, &destination, control))
        })?;
        Ok(matrix.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    /// The map's whole matrix. A wide one takes fewer passes by rows.
    pub fn matrix(&self, control: &Control) -> Result<DigitMatrix> {
        if self.outputs() < self.inputs / 2 {
            return self.transposed(control)?.matrix(control)?.transposed(control);
        }
        self.columns(&Vec::from_iter(0..self.inputs), control)
    }
}

/// A core that exists only as a program.
pub(crate) struct SchurOperator<'a> {
    program: &'a SchurProgram,
    transposed: OnceCell<SchurProgram>,
    checks: EvaluatorPool<'a>,
}

impl<'a> SchurOperator<'a> {
    pub fn new(program: &'a SchurProgram) -> Self {
        Self { program, transposed: OnceCell::new(), checks: EvaluatorPool::new(program, false) }
    }

    fn transposed(&self, control: &Control) -> Result<&SchurProgram> {
        self.transposed.get_or_try_init(|| self.program.transposed(control))
    }
}

/// Sets the inputs to the vectors from `first` on, as far as two digits from `place` on make them; the
/// second counts `weight` times.
fn load<T: Lane>(
    inputs: &mut [Node<T>],
    vectors: &KernelVectors,
    (first, place, weight): (usize, usize, f64),
    convert: impl Fn(f64) -> T,
) {
    let value = |low: Option<i32>, high: Option<i32>| {
        convert(f64::from(low.unwrap_or(0)) + weight * f64::from(high.unwrap_or(0)))
    };
    let own = &vectors.own[first..vectors.own.len().min(first + LANES)];
    let [low, high] = [place, place + 1].map(|place| vectors.pivot_digits.get(place));
    for (i, &col) in vectors.pivots.iter().enumerate() {
        for (x, k) in inputs[col].0.iter_mut().zip(first..first + own.len()) {
            *x = value(low.map(|digits| digits[(i, k)]), high.map(|digits| digits[(i, k)]));
        }
    }
    let own_value = value(vectors.own_digits.get(place).copied(), vectors.own_digits.get(place + 1).copied());
    own.iter().enumerate().for_each(|(lane, &col)| inputs[col].0[lane] = own_value);
}

fn annihilates_block(
    evaluator: &mut Evaluator,
    vectors: &KernelVectors,
    first: usize,
    control: &Control,
) -> Result<bool> {
    let length = vectors.pivot_digits.len().max(vectors.own_digits.len());
    let both_digits = (first, 0, vectors.prime.get().into());
    if length <= 2 && !evaluator.words.too_narrow {
        // A value that does not fit is clamped, and then seen to be too large.
        load(evaluator.words.inputs(control)?, vectors, both_digits, |x| (x as i32).max(-i32::MAX));
        if let Some(largest) = evaluator.words.run() {
            return Ok(largest == 0.0);
        }
    }
    if length <= 2 && !evaluator.floats.too_narrow {
        load(evaluator.floats.inputs(control)?, vectors, both_digits, |x| x);
        if let Some(largest) = evaluator.floats.run() {
            return Ok(largest == 0.0);
        }
    }
    let load_digit = |inputs: &mut [Node<f64>], place| load(inputs, vectors, (first, place, 0.0), |x| x);
    evaluator.annihilates_digits(vectors.prime, length, control, load_digit)
}

impl Operator for SchurOperator<'_> {
    fn shape(&self) -> (usize, usize) {
        (self.program.outputs(), self.program.inputs)
    }

    fn rows(&self, rows: &[usize], control: &Control) -> Result<DigitMatrix> {
        self.transposed(control)?.columns(rows, control)?.transposed(control)
    }

    fn annihilates(&self, vectors: &KernelVectors, control: &Control) -> Result<bool> {
        let work = self.program.lines.terms.len() * vectors.own.len() / 4;
        let check = |block| self.checks.with(|evaluator| annihilates_block(evaluator, vectors, block * LANES, control));
        Ok(control.map(work, vectors.own.len().div_ceil(LANES), check)?.into_iter().all(|passed| passed))
    }
}
