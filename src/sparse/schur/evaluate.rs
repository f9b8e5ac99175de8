//! Runs a program on many vectors at once, exactly.
//!
//! A pass is tried in 32-bit words, then in floating point, and is discarded if a sum may have overflowed.
//! Beyond that each pass yields one digit, with a carry at each node (docs/proofs.md, "Exact evaluation").

use std::sync::{Mutex, PoisonError};

use super::program::SchurProgram;
use crate::control::Control;
use crate::error::Result;
use crate::modular::Modulus;
use crate::simd::{Isa, vectorized};

pub(super) const LANES: usize = 32;

pub(super) trait Lane: Copy + Default + PartialOrd + Into<f64> {
    /// Sums up to this magnitude are exact.
    const EXACT: f64;
    fn plus_product(self, factor: i32, x: Self) -> Self;
    fn magnitude(self) -> Self;
    fn pass(program: &SchurProgram, nodes: &mut [Node<Self>]) -> [f64; 2];
}

/// A node's values in `LANES` vectors.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Node<T>(pub [T; LANES]);

impl<T: Lane> Node<T> {
    #[inline(always)]
    fn plus(mut self, line: &[(u32, i32)], nodes: &[Self]) -> Self {
        for &(node, factor) in line {
            self.0.iter_mut().zip(&nodes[node as usize].0).for_each(|(sum, x)| *sum = sum.plus_product(factor, *x));
        }
        self
    }

    /// Raises each lane to the magnitude of the other's.
    #[inline(always)]
    fn cover(&mut self, other: &Self) {
        let larger = |top: T, x: T| if x > top { x } else { top };
        self.0.iter_mut().zip(&other.0).for_each(|(top, x)| *top = larger(*top, x.magnitude()));
    }

    #[inline(always)]
    fn largest(&self) -> f64 {
        self.0.iter().fold(0.0, |top, &x| top.max(x.into()))
    }
}

/// Returns the largest magnitudes among the inputs and inner nodes, and among the outputs. Outputs are
/// stored as far as `nodes` reaches.
#[inline(always)]
fn plain_pass<T: Lane>(program: &SchurProgram, nodes: &mut [Node<T>]) -> [f64; 2] {
    let (mut inner, mut outer) = (Node::default(), Node::default());
    nodes[..program.inputs].iter().for_each(|input| inner.cover(input));
    for k in 0..program.inner {
        let sum = Node::default().plus(program.lines.line_in_pass(k, nodes), nodes);
        inner.cover(&sum);
        nodes[program.inputs + k] = sum;
    }
    for k in program.inner..program.lines.len() {
        let sum = Node::default().plus(program.lines.line_in_pass(k, nodes), nodes);
        outer.cover(&sum);
        if let Some(node) = nodes.get_mut(program.inputs + k) {
            *node = sum;
        }
    }
    [inner.largest(), outer.largest()]
}

vectorized! {
    fn word_pass(program: &SchurProgram, nodes: &mut [Node<i32>]) -> [f64; 2] {
        plain_pass(program, nodes)
    }
}

vectorized! {
    fn float_pass(program: &SchurProgram, nodes: &mut [Node<f64>]) -> [f64; 2] {
        plain_pass(program, nodes)
    }
}

impl Lane for i32 {
    const EXACT: f64 = i32::MAX as f64;
    #[inline(always)]
    fn plus_product(self, factor: i32, x: Self) -> Self {
        self.wrapping_add(factor.wrapping_mul(x))
    }
    #[inline(always)]
    fn magnitude(self) -> Self {
        self.wrapping_abs()
    }
    fn pass(program: &SchurProgram, nodes: &mut [Node<Self>]) -> [f64; 2] {
        word_pass(Isa::best(), program, nodes)
    }
}

impl Lane for f64 {
    const EXACT: f64 = (1u64 << 51) as f64;
    #[inline(always)]
    fn plus_product(self, factor: i32, x: Self) -> Self {
        self + f64::from(factor) * x
    }
    #[inline(always)]
    fn magnitude(self) -> Self {
        self.abs()
    }
    fn pass(program: &SchurProgram, nodes: &mut [Node<Self>]) -> [f64; 2] {
        float_pass(Isa::best(), program, nodes)
    }
}

vectorized! {
    /// Takes the inputs' next digits to those of all nodes, given the carries of the digits before, if
    /// any are kept. Returns the largest magnitudes among the new carries and among the outputs' digits.
    fn digit_pass(program: &SchurProgram, nodes: &mut [Node<f64>], carries: &mut [Node<f64>], base: Modulus) -> [f64; 2] {
        let mut carried = Node::default();
        let mut outer = Node::default();
        for k in 0..program.lines.len() {
            let mut sum = carries.get(k).copied().unwrap_or_default().plus(program.lines.line_in_pass(k, nodes), nodes);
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

/// A program's nodes in one kind of number, allocated at first use.
pub(super) struct Nodes<'a, T> {
    program: &'a SchurProgram,
    stored: usize,
    nodes: Vec<Node<T>>,
    /// Set once a pass has overflowed, since the next would likely do so too.
    pub too_narrow: bool,
}

impl<'a, T: Lane> Nodes<'a, T> {
    fn new(program: &'a SchurProgram, with_outputs: bool) -> Self {
        let stored = program.inputs + if with_outputs { program.lines.len() } else { program.inner };
        Self { program, stored, nodes: Vec::new(), too_narrow: false }
    }

    /// The inputs, cleared.
    pub fn inputs(&mut self, control: &Control) -> Result<&mut [Node<T>]> {
        if self.nodes.is_empty() {
            self.nodes = control.with_capacity(self.stored)?;
            self.nodes.resize(self.stored, Node::default());
        }
        let inputs = &mut self.nodes[..self.program.inputs];
        inputs.fill(Node::default());
        Ok(inputs)
    }

    pub fn outputs(&self) -> &[Node<T>] {
        &self.nodes[self.program.inputs + self.program.inner..]
    }

    /// Runs one pass, and gives the largest output if it was exact. The first sum to overflow would have an
    /// exact operand of at least `EXACT / norm`, so it is enough to test the largest node.
    pub fn run(&mut self) -> Option<f64> {
        let [inner, outer] = T::pass(self.program, &mut self.nodes);
        self.too_narrow = inner * self.program.norm >= T::EXACT;
        (!self.too_narrow).then_some(outer)
    }
}

/// The working space of one run of a program.
pub(super) struct Evaluator<'a> {
    pub words: Nodes<'a, i32>,
    pub floats: Nodes<'a, f64>,
    carries: Vec<Node<f64>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a SchurProgram, with_outputs: bool) -> Self {
        Self {
            words: Nodes::new(program, with_outputs),
            floats: Nodes::new(program, with_outputs),
            carries: Vec::new(),
        }
    }

    /// Runs on the residues in `floats`.
    pub fn modular(&mut self, modulus: Modulus) {
        digit_pass(Isa::best(), self.floats.program, &mut self.floats.nodes, &mut [], modulus);
    }

    pub fn clear_carries(&mut self, control: &Control) -> Result<()> {
        if self.carries.is_empty() {
            self.carries = control.filled(self.floats.program.lines.len(), Node::default())?;
        }
        self.carries.fill(Node::default());
        Ok(())
    }

    /// Runs on the digits in `floats`. Says whether any carry, and any digit of an output, is nonzero.
    pub fn digit(&mut self, base: Modulus) -> [bool; 2] {
        let Nodes { program, nodes, .. } = &mut self.floats;
        digit_pass(Isa::best(), program, nodes, &mut self.carries, base).map(|largest| largest != 0.0)
    }

    /// Whether all outputs are zero for inputs of `length` digits. `load` writes the digits of one place.
    pub fn annihilates_digits(
        &mut self,
        base: Modulus,
        length: usize,
        control: &Control,
        load: impl Fn(&mut [Node<f64>], usize),
    ) -> Result<bool> {
        self.clear_carries(control)?;
        let mut place = 0;
        loop {
            control.checkpoint()?;
            load(self.floats.inputs(control)?, place);
            place += 1;
            match self.digit(base) {
                [_, true] => return Ok(false),
                [false, _] if place >= length => return Ok(true),
                _ => {}
            }
        }
    }
}

/// Working spaces that tasks borrow in turn.
pub(super) struct EvaluatorPool<'a> {
    program: &'a SchurProgram,
    with_outputs: bool,
    idle: Mutex<Vec<Evaluator<'a>>>,
}

impl<'a> EvaluatorPool<'a> {
    pub fn new(program: &'a SchurProgram, with_outputs: bool) -> Self {
        Self { program, with_outputs, idle: Mutex::default() }
    }

    pub fn with<T>(&self, task: impl FnOnce(&mut Evaluator<'a>) -> T) -> T {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let taken = idle().pop();
        let mut evaluator = taken.unwrap_or_else(|| Evaluator::new(self.program, self.with_outputs));
        let result = task(&mut evaluator);
        idle().push(evaluator);
        result
    }
}
