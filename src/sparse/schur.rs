//! The core that peeling leaves, as an operator: exact parts of it, and exact tests of kernel vectors.

use std::sync::{Mutex, PoisonError};

use once_cell::sync::OnceCell;

use super::program::Program;
use super::sweep::{LANES, Lane, Node, Nodes, Sweep, Sweeps};
use crate::control::Control;
use crate::error::Result;
use crate::modular::kernels::{Modulus, whole};
use crate::modular::{BASE, KernelVectors, Operator, Sliced};

/// Where one sweep's outputs go: `count` columns from `first` on.
struct Destination<'a> {
    matrix: &'a Mutex<Sliced>,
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
            (self.first..).zip(&node.0[..self.count]).for_each(|(j, &x)| matrix.set_word(i, j, whole(x.into())));
        }
    }
}

/// Sets the inputs to unit vectors.
fn select<T: Lane + From<i8>>(nodes: &mut Nodes<T>, cols: &[usize], control: &Control) -> Result<()> {
    let inputs = nodes.inputs(control)?;
    cols.iter().enumerate().for_each(|(lane, &col)| inputs[col].0[lane] = 1.into());
    Ok(())
}

/// Every call tries the narrowest numbers first, whatever its sweep has met before. The digits then do not
/// depend on which thread took which columns.
fn write_columns(sweep: &mut Sweep, cols: &[usize], destination: &Destination, control: &Control) -> Result<()> {
    select(&mut sweep.words, cols, control)?;
    if let Some(largest) = sweep.words.run() {
        match largest <= (BASE / 2) as f64 {
            true => destination.store_digits(sweep.words.outputs(), 0, |digit| digit),
            false => destination.store_words(sweep.words.outputs()),
        }
        return Ok(());
    }
    select(&mut sweep.floats, cols, control)?;
    if sweep.floats.run().is_some() {
        destination.store_words(sweep.floats.outputs());
        return Ok(());
    }
    sweep.clear_carries(control)?;
    for slice in 0.. {
        control.checkpoint()?;
        let [carrying, _] = sweep.digit(Modulus::new(BASE as u32));
        destination.store_digits(sweep.floats.outputs(), slice, |digit| whole(digit) as i32);
        if !carrying {
            break;
        }
        sweep.floats.inputs(control)?;
    }
    Ok(())
}

impl Program {
    /// These columns of the map's matrix.
    pub fn columns(&self, cols: &[usize], control: &Control) -> Result<Sliced> {
        let (sweeps, matrix) =
            (Sweeps::new(self, true), Mutex::new(Sliced::zeros(self.outputs(), cols.len(), control)?));
        let work = self.lines.terms.len() * cols.len() / 4;
        control.for_each(work, cols.chunks(LANES).zip((0..).step_by(LANES)), |(cols, first)| {
            control.progress(first)?;
            let destination = Destination { matrix: &matrix, first, count: cols.len() };
            sweeps.with(|sweep| write_columns(sweep, cols, &destination, control))
        })?;
        Ok(matrix.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}

/// A core that exists only as a program.
pub(crate) struct Schur<'a> {
    pub(super) program: &'a Program,
    transposed: OnceCell<Program>,
    checks: Sweeps<'a>,
}

impl<'a> Schur<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, transposed: OnceCell::new(), checks: Sweeps::new(program, false) }
    }

    pub(super) fn transposed(&self, control: &Control) -> Result<&Program> {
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

fn annihilates_block(sweep: &mut Sweep, vectors: &KernelVectors, first: usize, control: &Control) -> Result<bool> {
    let length = vectors.pivot_digits.len().max(vectors.own_digits.len());
    let both_digits = (first, 0, vectors.prime.get().into());
    if length <= 2 && !sweep.words.too_narrow {
        // A value that does not fit is clamped, and then seen to be too large.
        load(sweep.words.inputs(control)?, vectors, both_digits, |x| (x as i32).max(-i32::MAX));
        if let Some(largest) = sweep.words.run() {
            return Ok(largest == 0.0);
        }
    }
    if length <= 2 && !sweep.floats.too_narrow {
        load(sweep.floats.inputs(control)?, vectors, both_digits, |x| x);
        if let Some(largest) = sweep.floats.run() {
            return Ok(largest == 0.0);
        }
    }
    sweep.clear_carries(control)?;
    let mut place = 0;
    loop {
        control.checkpoint()?;
        load(sweep.floats.inputs(control)?, vectors, (first, place, 0.0), |x| x);
        place += 1;
        match sweep.digit(vectors.prime) {
            [_, true] => return Ok(false),
            [false, _] if place >= length => return Ok(true),
            _ => {}
        }
    }
}

impl Operator for Schur<'_> {
    fn shape(&self) -> (usize, usize) {
        (self.program.outputs(), self.program.inputs)
    }

    fn rows(&self, rows: &[usize], control: &Control) -> Result<Sliced> {
        self.transposed(control)?.columns(rows, control)?.transposed(control)
    }

    fn annihilates(&self, vectors: &KernelVectors, control: &Control) -> Result<bool> {
        let work = self.program.lines.terms.len() * vectors.own.len() / 4;
        let check = |block| self.checks.with(|sweep| annihilates_block(sweep, vectors, block * LANES, control));
        Ok(control.map(work, vectors.own.len().div_ceil(LANES), check)?.into_iter().all(|passed| passed))
    }
}
