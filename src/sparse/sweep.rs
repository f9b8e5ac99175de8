//! Runs a program on many vectors at once, exactly: in plain floating point while the values are small,
//! and otherwise one digit a pass, with a carry at each node.

use std::sync::{Mutex, PoisonError};

use once_cell::sync::OnceCell;

use super::program::Program;
use crate::control::Control;
use crate::error::Result;
use crate::modular::kernels::{Isa, Modulus, vectorized, whole};
use crate::modular::{BASE, KernelVectors, Operator, Sliced};

pub(super) const LANES: usize = 16;

/// A node's values in `LANES` vectors.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Node(pub [f64; LANES]);

impl Node {
    #[inline(always)]
    fn plus(mut self, line: &[(u32, i32)], nodes: &[Self]) -> Self {
        for &(node, factor) in line {
            let (term, factor) = (&nodes[node as usize].0, f64::from(factor));
            self.0.iter_mut().zip(term).for_each(|(sum, x)| *sum += factor * x);
        }
        self
    }

    #[inline(always)]
    fn cover(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(top, x)| *top = if x.abs() > *top { x.abs() } else { *top });
    }

    #[inline(always)]
    fn largest(&self) -> f64 {
        self.0.iter().fold(0.0, |top, x| top.max(x.abs()))
    }
}

vectorized! {
    /// Returns the largest magnitudes among the inner nodes and among the outputs. Outputs are stored
    /// as far as `nodes` reaches.
    fn plain_pass(program: &Program, nodes: &mut [Node]) -> [f64; 2] {
        let (mut inner, mut outer) = (Node::default(), Node::default());
        for k in 0..program.inner {
            let sum = Node::default().plus(program.lines.line(k), nodes);
            inner.cover(&sum);
            nodes[program.inputs + k] = sum;
        }
        for k in program.inner..program.lines.len() {
            let sum = Node::default().plus(program.lines.line(k), nodes);
            outer.cover(&sum);
            if let Some(node) = nodes.get_mut(program.inputs + k) {
                *node = sum;
            }
        }
        [inner.largest(), outer.largest()]
    }
}

vectorized! {
    /// Takes the inputs' next digits to those of all nodes, given the carries of the digits before, if
    /// any are kept. Returns the largest magnitudes among the new carries and among the outputs' digits.
    fn digit_pass(program: &Program, nodes: &mut [Node], carries: &mut [Node], base: Modulus) -> [f64; 2] {
        let (mut carried, mut outer) = (Node::default(), Node::default());
        for k in 0..program.lines.len() {
            let mut sum = carries.get(k).copied().unwrap_or_default().plus(program.lines.line(k), nodes);
            let mut carry = Node::default();
            sum.0.iter_mut().zip(&mut carry.0).for_each(|(x, carry)| (*carry, *x) = base.divide(*x));
            carried.cover(&carry);
            if let Some(kept) = carries.get_mut(k) {
                *kept = carry;
            }
            if k >= program.inner {
                outer.cover(&sum);
            }
            if let Some(node) = nodes.get_mut(program.inputs + k) {
                *node = sum;
            }
        }
        [carried.largest(), outer.largest()]
    }
}

/// The working space of one run of a program.
pub(super) struct Sweep<'a> {
    program: &'a Program,
    nodes: Vec<Node>,
    carries: Vec<Node>,
}

impl<'a> Sweep<'a> {
    pub fn new(program: &'a Program, with_outputs: bool, control: &Control) -> Result<Self> {
        let stored = program.inputs + if with_outputs { program.lines.len() } else { program.inner };
        Ok(Self { program, nodes: control.filled(stored, Node::default())?, carries: Vec::new() })
    }

    /// The inputs, cleared.
    pub fn inputs(&mut self) -> &mut [Node] {
        let inputs = &mut self.nodes[..self.program.inputs];
        inputs.fill(Node::default());
        inputs
    }

    pub fn outputs(&self) -> &[Node] {
        &self.nodes[self.program.inputs + self.program.inner..]
    }

    /// The largest output, if the pass was exact, for inputs of at most this magnitude. No sum is rounded
    /// until some node is within the factor `norm` of 2^53, and such a node would have been seen.
    pub fn plain(&mut self, largest_input: f64) -> Option<f64> {
        let [inner, outer] = plain_pass(Isa::best(), self.program, &mut self.nodes);
        (inner.max(largest_input) * self.program.norm < 2f64.powi(51)).then_some(outer)
    }

    pub fn modular(&mut self, modulus: Modulus) {
        digit_pass(Isa::best(), self.program, &mut self.nodes, &mut [], modulus);
    }

    fn clear_carries(&mut self, control: &Control) -> Result<()> {
        if self.carries.is_empty() {
            self.carries = control.filled(self.program.lines.len(), Node::default())?;
        }
        self.carries.fill(Node::default());
        Ok(())
    }

    /// Whether any carry, and any digit of an output, is nonzero.
    fn digit(&mut self, base: Modulus) -> [bool; 2] {
        digit_pass(Isa::best(), self.program, &mut self.nodes, &mut self.carries, base).map(|largest| largest != 0.0)
    }
}

/// Working spaces that tasks borrow in turn.
struct Sweeps<'a> {
    program: &'a Program,
    with_outputs: bool,
    idle: Mutex<Vec<Sweep<'a>>>,
}

impl<'a> Sweeps<'a> {
    fn new(program: &'a Program, with_outputs: bool) -> Self {
        Self { program, with_outputs, idle: Mutex::default() }
    }

    fn with<T>(&self, control: &Control, task: impl FnOnce(&mut Sweep<'a>) -> Result<T>) -> Result<T> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let taken = idle().pop();
        let mut sweep = taken.map_or_else(|| Sweep::new(self.program, self.with_outputs, control), Ok)?;
        let result = task(&mut sweep);
        idle().push(sweep);
        result
    }
}

impl Program {
    /// These columns of the map's matrix.
    pub fn columns(&self, cols: &[usize], control: &Control) -> Result<Sliced> {
        let (sweeps, matrix) =
            (Sweeps::new(self, true), Mutex::new(Sliced::zeros(self.outputs(), cols.len(), control)?));
        let locked = || matrix.lock().unwrap_or_else(PoisonError::into_inner);
        let store_digits = |sweep: &Sweep, first: usize, count: usize, slice: usize| {
            let mut matrix = locked();
            for (i, node) in sweep.outputs().iter().enumerate() {
                let digits = node.0.map(|x| whole(x) as i32);
                if digits != [0; LANES] {
                    matrix.set_digits(i, first, slice, &digits[..count]);
                }
            }
        };
        let work = self.lines.terms.len() * cols.len() / 4;
        control.for_each(work, cols.chunks(LANES).zip((0..).step_by(LANES)), |(cols, first)| {
            control.progress(first)?;
            sweeps.with(control, |sweep| {
                let inputs = sweep.inputs();
                cols.iter().enumerate().for_each(|(lane, &col)| inputs[col].0[lane] = 1.0);
                match sweep.plain(1.0) {
                    Some(largest) if largest <= (BASE / 2) as f64 => store_digits(sweep, first, cols.len(), 0),
                    Some(_) => {
                        let mut matrix = locked();
                        for (i, node) in sweep.outputs().iter().enumerate() {
                            (first..).zip(&node.0[..cols.len()]).for_each(|(j, &x)| matrix.set_word(i, j, whole(x)));
                        }
                    }
                    None => {
                        sweep.clear_carries(control)?;
                        for slice in 0.. {
                            control.checkpoint()?;
                            let [carrying, _] = sweep.digit(Modulus::new(BASE as u32));
                            store_digits(sweep, first, cols.len(), slice);
                            sweep.inputs();
                            if !carrying {
                                break;
                            }
                        }
                    }
                }
                Ok(())
            })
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

/// Adds `weight` times one digit of the vectors from `first` on to the inputs.
fn add_digit(inputs: &mut [Node], vectors: &KernelVectors, first: usize, place: usize, weight: f64) {
    if let Some(digits) = vectors.pivot_digits.get(place) {
        for (i, &col) in vectors.pivots.iter().enumerate() {
            let lanes = inputs[col].0.iter_mut().zip(&digits.row(i)[first..]);
            lanes.for_each(|(x, digit)| *x += weight * f64::from(*digit));
        }
    }
    if let Some(&digit) = vectors.own_digits.get(place) {
        (0..LANES).zip(&vectors.own[first..]).for_each(|(lane, &col)| inputs[col].0[lane] += weight * f64::from(digit));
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
        let length = vectors.pivot_digits.len().max(vectors.own_digits.len());
        let annihilates_block = |sweep: &mut Sweep, first: usize| {
            if length <= 2 {
                let inputs = sweep.inputs();
                add_digit(inputs, vectors, first, 0, 1.0);
                add_digit(inputs, vectors, first, 1, vectors.prime.get().into());
                let given = vectors.pivots.iter().chain(&vectors.own[first..=first]);
                let largest = given.fold(0.0, |top, &col| inputs[col].largest().max(top));
                if let Some(largest) = sweep.plain(largest) {
                    return Ok(largest == 0.0);
                }
            }
            sweep.clear_carries(control)?;
            for place in 0.. {
                control.checkpoint()?;
                add_digit(sweep.inputs(), vectors, first, place, 1.0);
                match sweep.digit(vectors.prime) {
                    [_, true] => return Ok(false),
                    [false, _] if place + 1 >= length => break,
                    _ => {}
                }
            }
            Ok(true)
        };
        let blocks = vectors.own.len().div_ceil(LANES);
        let work = self.program.lines.terms.len() * vectors.own.len() / 4;
        let check = |block| self.checks.with(control, |sweep| annihilates_block(sweep, block * LANES));
        Ok(control.map(work, blocks, check)?.into_iter().all(|passed| passed))
    }
}
