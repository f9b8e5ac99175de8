//! Dixon's p-adic lifting: the digits of B^-1 R, one matrix of them a step.
//!
//! B is factored once modulo a prime p, in about n^3 / 3 word operations. A step solves for the residual
//! modulo p to get a digit, subtracts B times the digit, and divides by p. It takes n^2 word operations
//! for each right-hand side and each slice of B. The residual is exact, and stays as short as B's entries.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use once_cell::sync::OnceCell;

use super::block_lu::BlockLu;
use super::operand::{Operand, residues_of};
use super::radix::Padic;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Dense;
use crate::modular::{BASE, DigitMatrix, MAX_RESIDUE, Modulus, Ring};
use crate::simd::{Isa, vectorized};

/// This many products of a digit and a residue add up within a word.
const MAX_SIZE: usize = 1 << 17;
const _: () = assert!((MAX_SIZE as u128) * (BASE as u128 / 2) * (MAX_RESIDUE as u128) < 1 << 63);

/// Equations whose first `cols` rows form a matrix B that is invertible modulo a prime.
pub(crate) struct System {
    pub matrix: DigitMatrix,
    pub prime: Modulus,
    /// The determinant of B modulo the prime.
    pub determinant: f64,
    /// |det B| itself, once a solution by minors has brought it along.
    pub exact_determinant: OnceCell<Int>,
    /// About the most bits that a solution's denominator has, if that is known. It only guides the choice of method.
    pub likely_bits: f64,
    pub(super) factors: BlockLu,
    /// B's rows, and all rows, once they are needed.
    in_base_p: [OnceCell<Padic>; 2],
}

impl System {
    /// Finds pivots among `rows`, modulo the prime. Returns the system on their columns, with their
    /// rows first and then `others`, and the rows and columns that it was taken from.
    pub fn select(
        matrix: &DigitMatrix,
        lines: (&[usize], &[usize]),
        others: &[usize],
        prime: Modulus,
        control: &Control,
    ) -> Result<(Self, Vec<usize>, Vec<usize>)> {
        Self::select_over(matrix, lines, others, Ring::field(prime), control)
    }

    /// The same modulo a prime power, which then stands for p in a `Lifting`. Unless that is the prime itself, the
    /// rows and columns must make a square block that is invertible.
    pub fn select_over(
        matrix: &DigitMatrix,
        (rows, cols): (&[usize], &[usize]),
        others: &[usize],
        ring: Ring,
        control: &Control,
    ) -> Result<(Self, Vec<usize>, Vec<usize>)> {
        let prime = ring.modulus;
        let load = |i: usize, row: &mut [f64]| matrix.residues(i, prime, row);
        let factors = BlockLu::new((rows, cols), matrix.cols(), &load, ring, control)?;
        assert!(factors.rows.len() < MAX_SIZE, "a core this large is past any memory budget");
        let mut is_pivot = vec![false; matrix.rows()];
        factors.rows.iter().for_each(|&i| is_pivot[i] = true);
        let spare = rows.iter().filter(|&&i| !is_pivot[i]);
        let rows: Vec<usize> = factors.rows.iter().chain(spare).chain(others).copied().collect();
        let cols = factors.cols.clone();
        let matrix = matrix.select(&rows, &cols, control)?;
        let system = Self {
            matrix,
            prime,
            determinant: factors.determinant,
            exact_determinant: OnceCell::new(),
            likely_bits: f64::INFINITY,
            factors,
            in_base_p: Default::default(),
        };
        Ok((system, rows, cols))
    }

    pub fn size(&self) -> usize {
        self.matrix.cols()
    }
}

vectorized! {
    /// `places = (places - products) / prime`, for rows of `width` numbers that count 1, p, p^2, ... times.
    /// Says whether the division was exact.
    fn shift_out(places: &mut [i64], products: &[i64], width: usize, prime: Modulus) -> bool {
        places.iter_mut().zip(products).for_each(|(x, product)| *x -= product);
        let mut remainders = 0;
        for x in &mut places[..width] {
            let remainder;
            (*x, remainder) = prime.divide_word(*x);
            remainders |= remainder;
        }
        let length = places.len();
        if length > width {
            let (lowest, higher) = places.split_at_mut(width);
            lowest.iter_mut().zip(&*higher).for_each(|(x, next)| *x += next);
            places.copy_within(2 * width.., width);
            places[length - width..].fill(0);
        }
        remainders == 0
    }
}

/// Carries upward, which leaves a residue in every place but the last.
fn normalise(places: &mut [i64], width: usize, prime: Modulus) {
    for at in width..places.len() {
        let carry;
        (carry, places[at - width]) = prime.divide_word(places[at - width]);
        places[at] += carry;
    }
}

/// Right-hand sides, ready to be fed.
pub(crate) struct RightHandSides<'a> {
    matrix: &'a DigitMatrix,
    padic: Padic,
    /// The most digits in any entry.
    pub length: usize,
}

impl<'a> RightHandSides<'a> {
    pub fn new(matrix: &'a DigitMatrix, rows: usize, prime: Modulus, control: &Control) -> Result<Self> {
        let padic = Padic::new(matrix, rows, prime, control)?;
        let length = (0..rows).map(|i| padic.slices(matrix, i).len()).max().unwrap_or(0);
        Ok(Self { matrix, padic, length })
    }
}

/// Invariant: after t steps, (what was fed) = A X + p^t (residual) over Z, where X has the digits so
/// far and each feed counts p^s times if it came after s steps.
pub(crate) struct Lifting<'a> {
    system: &'a System,
    padic: &'a Padic,
    width: usize,
    /// For each equation, rows of `width` numbers that count 1, p, p^2, ... times.
    residual: Vec<Vec<i64>>,
    /// The number of slices in all those equations.
    slices: usize,
    steps: usize,
    /// The digits of X in base p, lowest first, of either sign.
    pub digits: Vec<Dense<i32>>,
}

impl<'a> Lifting<'a> {
    /// For the first `equations` of the system, at least those of B, and `width` right-hand sides.
    pub fn new(system: &'a System, equations: usize, width: usize, control: &Control) -> Result<Self> {
        let matrix = &system.matrix;
        let prime = system.prime;
        let (which, rows) = if equations > system.size() { (1, matrix.rows()) } else { (0, system.size()) };
        let padic = system.in_base_p[which].get_or_try_init(|| Padic::new(matrix, rows, prime, control))?;
        let count = |i| padic.slices(matrix, i).len();
        let slices: usize = (0..equations).map(count).sum();
        control.reserve((slices + equations) * width * size_of::<i64>())?;
        let residual = (0..equations).map(|i| vec![0; count(i).max(1) * width]).collect();
        Ok(Self { system, padic, width, residual, slices, steps: 0, digits: Vec::new() })
    }

    /// Adds `factor` times the number that the digits `places` of `sides` make, on its columns from
    /// `first` on. `factor` is a residue.
    pub fn feed(&mut self, sides: &RightHandSides, first: usize, places: Range<usize>, factor: i32) {
        for (i, residual) in self.residual.iter_mut().enumerate() {
            let slices = sides.padic.slices(sides.matrix, i).take(places.end).skip(places.start);
            residual.resize(residual.len().max(slices.len() * self.width), 0);
            for (place, slice) in residual.chunks_exact_mut(self.width).zip(slices) {
                place.iter_mut().zip(&slice[first..]).for_each(|(x, y)| *x += i64::from(factor) * i64::from(*y));
            }
        }
    }

    /// Whether the digits so far solve every equation exactly.
    pub fn is_exact(&self) -> bool {
        let is_zero = |places: &[i64], k: usize| {
            let carry_on = |carry, x: &i64| match self.system.prime.divide_word(carry + x) {
                (carry, 0) => Some(carry),
                _ => None,
            };
            places[k..].iter().step_by(self.width).try_fold(0, carry_on) == Some(0)
        };
        let all_zero =
            |places: &Vec<i64>| places.iter().all(|&x| x == 0) || (0..self.width).all(|k| is_zero(places, k));
        self.residual.iter().all(all_zero)
    }

    /// Finds the next digit of a solution of B's equations, and does not keep it.
    pub fn next_digit(&mut self, control: &Control) -> Result<Dense<i32>> {
        assert!(self.step(control)?, "every digit solves B's equations");
        Ok(self.digits.pop().expect("a step leaves a digit"))
    }

    /// Finds the next digit. False if it fails an equation outside B, which then has no solution.
    pub fn step(&mut self, control: &Control) -> Result<bool> {
        let system = self.system;
        let padic = self.padic;
        let width = self.width;
        let isa = Isa::best();
        let size = system.size();
        let prime = system.prime;

        let mut digit = Dense::zeros(size, width, control)?;
        for (residues, places) in digit.data_mut().chunks_mut(width).zip(&self.residual) {
            match residues {
                [residue] => *residue = prime.divide_word(places[0]).1 as i32,
                _ => residues_of(isa, places, prime, residues),
            }
        }
        system.factors.solve(digit.data_mut(), width, control)?;

        let solution = Operand::new(digit.data(), width, control)?;
        let height = solution.task_rows();
        self.digits.push(digit);
        self.steps += 1;
        // A step adds `size` products to a place, and a feed one more; `MAX_SIZE` of them fit in a word.
        let is_due = self.steps.is_multiple_of((MAX_SIZE / (size + 1) - 1).max(1));
        let height = (height * self.residual.len() / self.slices.max(1)).clamp(1, height);
        let consistent = AtomicBool::new(true);
        control.for_each(
            Operand::work(self.slices * size, width),
            self.residual.chunks_mut(height).enumerate(),
            |(task, residual)| {
                let equations = task * height..task * height + residual.len();
                let mut left = Vec::with_capacity(residual.len());
                equations.clone().for_each(|i| left.extend(padic.slices(&system.matrix, i)));
                let products = solution.left_multiply(&left, prime, control)?;
                let mut products = &products[..];
                for (i, places) in equations.zip(residual) {
                    let own;
                    (own, products) = products.split_at(padic.slices(&system.matrix, i).len() * width);
                    if !shift_out(isa, places, own, width, prime) {
                        consistent.store(false, Relaxed);
                    }
                    if is_due {
                        normalise(places, width, prime);
                    }
                }
                Ok(())
            },
        )?;
        Ok(consistent.into_inner())
    }
}
