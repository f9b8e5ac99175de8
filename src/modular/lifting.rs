//! Dixon's p-adic lifting: the digits of B^-1 R, one matrix of them a step.

use rug::Integer;

use super::echelon::{Echelon, Goal, Ring};
use super::kernels::{Isa, Modulus, Product, View, ViewMut, rows, vectorized, whole};
use super::sliced::{BASE, DIGIT_BITS, Sliced};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Dense, Int};
use crate::tuning;

/// Equations whose first `cols` rows form a matrix B that is invertible modulo a prime.
pub(crate) struct System {
    pub matrix: Sliced,
    pub prime: Modulus,
    /// The determinant of B modulo the prime.
    pub determinant: f64,
    inverse: Dense<i32>,
}

impl System {
    /// Finds pivots among `rows`, modulo the prime. Returns the system on their columns, with their
    /// rows first and then `others`, and the rows and columns that it was taken from.
    pub fn select(
        matrix: &Sliced,
        (rows, cols): (&[usize], &[usize]),
        others: &[usize],
        prime: Modulus,
        control: &Control,
    ) -> Result<(Self, Vec<usize>, Vec<usize>)> {
        let residues = matrix.select(rows, cols, control)?.reduced(0..rows.len(), prime, control)?;
        let echelon = Echelon::new(residues, Ring::field(prime), Goal::Inverse, control)?;
        let (rank, determinant) = (echelon.rank, echelon.pivot_minor());
        // Dot products of this length fit in a word.
        assert!(rank < 1 << 17, "a core this large is past any memory budget");
        let inverse = Dense::build(rank, rank, control, |i, j| whole(echelon.matrix[(i, j)]) as i32)?;
        let rows: Vec<usize> = echelon.rows.iter().map(|&i| rows[i]).chain(others.iter().copied()).collect();
        let cols: Vec<usize> = echelon.cols[..rank].iter().map(|&j| cols[j]).collect();
        drop(echelon);
        Ok((Self { matrix: matrix.select(&rows, &cols, control)?, prime, determinant, inverse }, rows, cols))
    }

    pub fn size(&self) -> usize {
        self.matrix.cols()
    }
}

/// A matrix of residues, laid out to be multiplied from the left.
enum Operand {
    Columns(Dense<i32>),
    Block(Dense<f64>),
}

impl Operand {
    fn new(digits: &Dense<i32>, control: &Control) -> Result<Self> {
        if digits.cols() < tuning::LIFT_BLOCK_WIDTH {
            return Ok(Self::Columns(digits.transposed(control)?));
        }
        let mut block = Dense::zeros(digits.rows(), digits.cols(), control)?;
        rows::widen(Isa::best(), digits.data(), block.data_mut());
        Ok(Self::Block(block))
    }

    /// How many rows of the other factor make a task.
    fn task_rows(&self) -> usize {
        match self {
            Self::Columns(columns) => {
                (tuning::LIFT_TASK_DIGITS / columns.data().len().max(1)).next_multiple_of(4).max(4)
            }
            Self::Block(_) => tuning::LIFT_TASK_ROWS,
        }
    }

    /// The exact product of these rows of digits and the operand, row by row.
    fn left_multiply(&self, left: &[&[i32]], prime: Modulus, control: &Control) -> Result<Vec<i64>> {
        let isa = Isa::best();
        let block = match self {
            Self::Columns(columns) => {
                let mut products = vec![0; left.len() * columns.rows()];
                let columns: Vec<&[i32]> = (0..columns.rows()).map(|k| columns.row(k)).collect();
                rows::dot_products(isa, left, &columns, &mut products);
                return Ok(products);
            }
            Self::Block(block) => block,
        };
        let (depth, width) = (block.rows(), block.cols());
        let mut numbers = Dense::zeros(left.len(), depth, control)?;
        let largest = (0..left.len()).map(|i| rows::widen(isa, left[i], numbers.row_mut(i))).max().unwrap_or(0);
        let exact_depth = (2f64.powi(53) / (f64::from(largest.max(1)) * f64::from(prime.get()) * 0.501)) as usize;
        let (mut partial, mut products) = (Dense::zeros(left.len(), width, control)?, vec![0; left.len() * width]);
        for first in (0..depth).step_by(exact_depth) {
            let last = depth.min(first + exact_depth);
            let right = View::new(&block.data()[first * width..last * width], width, 0..width);
            let left = View::new(numbers.data(), depth, first..last);
            Product::add().run(ViewMut::of(&mut partial), left, right, control)?;
            rows::drain_into(isa, partial.data_mut(), &mut products);
        }
        Ok(products)
    }
}

vectorized! {
    /// The residues of numbers given by rows of limbs in base `BASE`, lowest first.
    fn limb_residues(limbs: &[i64], prime: Modulus, residues: &mut [i32]) {
        for limb in limbs.rchunks_exact(residues.len()) {
            for (residue, limb) in residues.iter_mut().zip(limb) {
                *residue = prime.divide_word((i64::from(*residue) << DIGIT_BITS) + limb).1 as i32;
            }
        }
    }
}

vectorized! {
    /// `limbs = (limbs - products) / prime`. Says whether the division was exact; if so `carries` is
    /// zero, as it must be on entry.
    fn divide_limbs(limbs: &mut [i64], products: &[i64], prime: Modulus, carries: &mut [i64]) -> bool {
        limbs.iter_mut().zip(products).for_each(|(limb, product)| *limb -= product);
        for limb in limbs.rchunks_exact_mut(carries.len()) {
            for (limb, carry) in limb.iter_mut().zip(&mut *carries) {
                (*limb, *carry) = prime.divide_word(*carry * BASE + *limb);
            }
        }
        carries.iter().fold(0, |any, carry| any | carry) == 0
    }
}

/// Invariant: after t steps, (what was fed) = A X + p^t (residual) over Z, where X has the digits so
/// far and each feed counts p^s times if it came after s steps.
pub(crate) struct Lifting<'a> {
    system: &'a System,
    width: usize,
    /// For each equation, rows of `width` limbs in base `BASE`, lowest first, not normalised.
    residual: Vec<Vec<i64>>,
    /// The digits of X in base p, lowest first, of either sign.
    pub digits: Vec<Dense<i32>>,
}

impl<'a> Lifting<'a> {
    /// For the first `equations` of the system, at least those of B, and `width` right-hand sides.
    pub fn new(system: &'a System, equations: usize, width: usize, control: &Control) -> Result<Self> {
        let limbs = |i| system.matrix.slices(i).len() * width;
        control.reserve((0..equations).map(limbs).sum::<usize>() * size_of::<i64>())?;
        Ok(Self { system, width, residual: (0..equations).map(|i| vec![0; limbs(i)]).collect(), digits: Vec::new() })
    }

    /// Adds `digit` times the columns of `sides` from `first` on to the residual.
    pub fn feed(&mut self, sides: &Sliced, first: usize, digit: i32) {
        for (i, limbs) in self.residual.iter_mut().enumerate() {
            limbs.resize(limbs.len().max(sides.slices(i).len() * self.width), 0);
            for (limb, slice) in limbs.chunks_exact_mut(self.width).zip(sides.slices(i)) {
                limb.iter_mut().zip(&slice[first..]).for_each(|(x, y)| *x += i64::from(digit) * i64::from(*y));
            }
        }
    }

    /// Whether the digits so far solve every equation exactly.
    pub fn is_exact(&self) -> bool {
        self.residual.iter().flatten().all(|&limb| limb == 0)
    }

    /// Finds the next digit. False if it fails an equation outside B, which then has no solution.
    pub fn step(&mut self, control: &Control) -> Result<bool> {
        let (system, width, isa) = (self.system, self.width, Isa::best());
        let (size, prime) = (system.size(), system.prime);
        let work = |digits: usize| digits * (width + 3) / 8;

        let mut digit = Dense::zeros(size, width, control)?;
        for (residues, limbs) in digit.data_mut().chunks_mut(width).zip(&self.residual) {
            limb_residues(isa, limbs, prime, residues);
        }
        let residues = Operand::new(&digit, control)?;
        let height = residues.task_rows();
        let tasks = digit.data_mut().chunks_mut(height * width).zip(system.inverse.data().chunks(height * size.max(1)));
        control.for_each(work(size * size), tasks, |(digits, inverse)| {
            let products = residues.left_multiply(&inverse.chunks(size).collect::<Vec<_>>(), prime, control)?;
            digits.iter_mut().zip(products).for_each(|(digit, sum)| *digit = prime.divide_word(sum).1 as i32);
            Ok(())
        })?;

        let solution = Operand::new(&digit, control)?;
        self.digits.push(digit);
        let slices: usize = (0..self.residual.len()).map(|i| system.matrix.slices(i).len()).sum();
        let height = (height * self.residual.len() / slices.max(1)).clamp(1, height);
        let consistent = std::sync::atomic::AtomicBool::new(true);
        control.for_each(work(slices * size), self.residual.chunks_mut(height).enumerate(), |(task, residual)| {
            let equations = task * height..task * height + residual.len();
            let left: Vec<&[i32]> = equations.clone().flat_map(|i| system.matrix.slices(i)).collect();
            let (products, mut carries) = (solution.left_multiply(&left, prime, control)?, vec![0; width]);
            let mut products = &products[..];
            for (i, limbs) in equations.zip(residual) {
                let own;
                (own, products) = products.split_at(system.matrix.slices(i).len() * width);
                if !divide_limbs(isa, limbs, own, prime, &mut carries) {
                    consistent.store(false, std::sync::atomic::Ordering::Relaxed);
                    break;
                }
                if limbs.len() > own.len() && limbs[limbs.len() - width..].iter().all(|&limb| limb == 0) {
                    limbs.truncate(limbs.len() - width);
                }
            }
            Ok(())
        })?;
        Ok(consistent.into_inner())
    }
}

/// Converts between integers and their digits in base p.
pub(crate) struct Radix {
    prime: i64,
    /// p to the powers `LEAF`, 2 `LEAF`, 4 `LEAF` and so on.
    powers: Vec<Integer>,
}

impl Radix {
    const LEAF: usize = 32;

    /// For numbers of at most `length` digits.
    pub fn new(prime: Modulus, length: usize) -> Self {
        let mut powers: Vec<Integer> = Vec::new();
        while Self::LEAF << powers.len() < length {
            let first = || Integer::u_pow_u(prime.get(), Self::LEAF as u32).into();
            powers.push(powers.last().map_or_else(first, |last| last.square_ref().into()));
        }
        Self { prime: i64::from(prime.get()), powers }
    }

    /// The number with these digits, each below 2^38 in magnitude.
    pub fn compose(&self, digits: &[i64]) -> Int {
        match digits {
            [] => Int::ZERO,
            [low] => Int::from(*low),
            [low, high] => Int::from(low + high * self.prime),
            _ => Int::from_big(self.compose_big(digits)),
        }
    }

    fn compose_big(&self, digits: &[i64]) -> Integer {
        if digits.len() > Self::LEAF {
            let level = ((digits.len() - 1) / Self::LEAF).ilog2() as usize;
            let (low, high) = digits.split_at(Self::LEAF << level);
            return self.compose_big(high) * &self.powers[level] + self.compose_big(low);
        }
        let mut value = Integer::with_capacity(digits.len() * DIGIT_BITS as usize + 128);
        for pair in digits.chunks(2).rev() {
            value *= self.prime * self.prime;
            value += pair[0] + pair.get(1).map_or(0, |high| high * self.prime);
        }
        value
    }

    /// The matrix with these digits, each entry passed through `finish`.
    pub fn compose_all(
        &self,
        digits: &[Dense<i32>],
        (rows, cols): (usize, usize),
        finish: impl Fn(Int) -> Int + Sync,
        control: &Control,
    ) -> Result<Dense<Int>> {
        control.reserve((rows * cols).saturating_mul(if digits.len() > 2 { 64 + 6 * digits.len() } else { 0 }))?;
        let mut matrix = Dense::zeros(rows, cols, control)?;
        let each = 4 + digits.len() * (20 + digits.len() / 8);
        let share = (50_000 / each).max(1);
        control.for_each(rows * cols * each, matrix.data_mut().chunks_mut(share).enumerate(), |(task, entries)| {
            let mut own = Vec::new();
            for (at, entry) in (task * share..).zip(entries) {
                own.clear();
                own.extend(digits.iter().map(|digit| i64::from(digit.data()[at])));
                while own.pop_if(|top| *top == 0).is_some() {}
                *entry = finish(self.compose(&own));
            }
            Ok(())
        })?;
        Ok(matrix)
    }

    /// The digits of a number, lowest first, each of least magnitude.
    pub fn digits(prime: Modulus, value: &Int) -> Vec<i32> {
        let (prime, mut rest, mut digits) = (Int::from(prime.get()), value.clone(), Vec::new());
        while !rest.is_zero() {
            let digit = rest.rem_nearest(&prime);
            rest = (&rest - &digit).div_trunc(&prime);
            digits.push(digit.word().expect("a digit is a word") as i32);
        }
        digits
    }
}
