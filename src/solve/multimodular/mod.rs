//! Cramer's rule modulo many primes, for equations with long entries.
//!
//! Lifting reads all digits of B twice for each digit of the answer, one step after another. Here the residues
//! of all entries modulo a batch of primes are one matrix product, the eliminations run side by side in the
//! lanes of a vector (`lanes`), and the batches are independent. The determinant comes along, proved.
//! See docs/proofs.md, "Exact solutions".

mod lanes;
#[cfg(test)]
mod tests;

use fastrand::Rng;
use once_cell::sync::OnceCell;

use crate::control::{Control, Pool};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Dense;
use crate::modular::{BASE, CrtTree, DigitMatrix, Gemm, MAX_RESIDUE, Modulus, Primes, View, ViewMut};
use crate::simd::Isa;
use crate::tuning;
pub(super) use lanes::MAX_SIZE;
use lanes::{LANES, Lanes, Moduli};

/// This many products of a digit and a residue, and one more residue, add up exactly.
const DIGITS_AT_ONCE: usize = 128;
const _: () = assert!(DIGITS_AT_ONCE as u64 * (BASE as u64 / 2) * MAX_RESIDUE + MAX_RESIDUE < 1 << 53);

/// An upper bound on log2 of |det B| and of every entry of adj(B) R, by Hadamard's inequality.
pub(super) fn log_bound(matrix: &DigitMatrix, side_bits: u64) -> f64 {
    let size = matrix.cols();
    let log_size = (size as f64).log2();
    let log_lengths = (0..size).map(|i| matrix.bits(i..i + 1) as f64 + log_size / 2.0);
    let determinant: f64 = log_lengths.clone().sum();
    let cofactor = determinant - log_lengths.fold(f64::INFINITY, f64::min);
    determinant.max(cofactor + side_bits as f64 + log_size)
}

/// The digits of a matrix's first rows, with a row for each entry, column by column.
struct EntryDigits(Dense<f64>);

impl EntryDigits {
    fn new(matrix: &DigitMatrix, rows: usize, control: &Control) -> Result<Self> {
        let length = (0..rows).map(|i| matrix.slices(i).len()).max().unwrap_or(0);
        let mut digits = Dense::zeros(rows * matrix.cols(), length, control)?;
        for i in 0..rows {
            control.checkpoint()?;
            for (place, slice) in matrix.slices(i).enumerate() {
                (i..).step_by(rows).zip(slice).for_each(|(entry, &digit)| digits[(entry, place)] = digit.into());
            }
        }
        Ok(Self(digits))
    }

    /// Writes each entry's residues.
    fn residues(&self, residues: &mut [Lanes], moduli: &Moduli, control: &Control) -> Result<()> {
        let Self(digits) = self;
        let isa = Isa::best();
        residues.fill([0.0; LANES]);
        let mut powers = vec![[0.0; LANES]; digits.cols().min(DIGITS_AT_ONCE)];
        let mut next_power = [1.0; LANES];
        for first in (0..digits.cols()).step_by(DIGITS_AT_ONCE) {
            let places = first..digits.cols().min(first + DIGITS_AT_ONCE);
            let powers = &mut powers[..places.len()];
            lanes::write_powers(isa, powers, &mut next_power, moduli);
            let (left, right) = (View::new(digits.data(), digits.cols(), places), powers.as_flattened());
            let sums = ViewMut::new(residues.as_flattened_mut(), LANES, 0..LANES);
            Gemm::add().run(sums, left, View::new(right, LANES, 0..LANES), control)?;
            lanes::reduce_all(isa, residues, moduli);
        }
        Ok(())
    }
}

/// The system B X = R.
struct Equations {
    size: usize,
    width: usize,
    matrix: EntryDigits,
    sides: EntryDigits,
    /// Room for the residues of [B | R].
    spaces: Pool<Vec<Lanes>>,
}

/// The answer modulo a batch of primes: det B, and then adj(B) R row by row. Single precision holds a residue
/// exactly. The determinant's is zero if its prime met a zero pivot.
type Answer = Vec<[f32; LANES]>;

/// The answers modulo enough primes.
struct Answers {
    /// One for each `LANES` primes that were drawn.
    batches: Vec<Answer>,
    /// The primes to use, by their numbers, and their tree.
    usable: Vec<usize>,
    tree: CrtTree,
}

impl Equations {
    fn solve_modulo(&self, primes: &[Modulus; LANES], control: &Control) -> Result<Answer> {
        let &Self { size, width, .. } = self;
        let moduli = &Moduli::new(primes);
        let solve = |space: &mut Vec<Lanes>| {
            let columns = lanes::aligned(space, size * (size + width));
            let (matrix, sides) = columns.split_at_mut(size * size);
            self.matrix.residues(matrix, moduli, control)?;
            self.sides.residues(sides, moduli, control)?;
            control.checkpoint()?;
            let determinant = lanes::cramer(Isa::best(), columns, size, moduli);
            let numerators = (0..size * width).map(|at| &columns[(size + at % width) * size + at / width]);
            Ok(std::iter::once(&determinant).chain(numerators).map(|lanes| lanes.map(|x| x as f32)).collect())
        };
        self.spaces.with(|| control.filled(size * (size + width) + 1, [0.0; LANES]), solve)
    }

    /// Answers whose usable primes have a product of at least 2^`bits`.
    fn answers(&self, bits: f64, primes: &mut Primes, control: &Control) -> Result<Answers> {
        let log = |prime: Modulus| f64::from(prime.get()).log2();
        let (mut drawn, mut batches, mut usable) = (Vec::new(), Vec::<Answer>::new(), Vec::<usize>::new());
        loop {
            let first = drawn.len();
            let mut missing = bits - usable.iter().map(|&k| log(drawn[k])).sum::<f64>();
            while missing > 0.0 || !drawn.len().is_multiple_of(LANES) {
                control.tick(drawn.len())?;
                let prime = primes.draw()?;
                usable.extend((missing > 0.0).then_some(drawn.len()));
                missing -= log(prime);
                drawn.push(prime);
            }
            let fresh = drawn[first..].as_chunks::<LANES>().0;
            control.reserve(fresh.len() * (1 + self.size * self.width) * size_of::<[f32; LANES]>())?;
            let digits = self.matrix.0.data().len() + self.sides.0.data().len();
            let work = fresh.len() * (digits + self.size.pow(2) * (self.size / 3 + self.width + 8)) * LANES / 4;
            // The tree is built meanwhile, in the hope that no prime meets a zero pivot.
            let tree = OnceCell::new();
            let build = || CrtTree::new(usable.iter().map(|&k| drawn[k]).collect(), control);
            let task = |number: usize| match number.checked_sub(1) {
                None => tree.get_or_try_init(build).map(|_| None),
                Some(batch) => self.solve_modulo(&fresh[batch], control).map(Some),
            };
            batches.extend(control.map(work, 1 + fresh.len(), task)?.into_iter().flatten());
            let hoped = usable.len();
            usable.retain(|k| batches[k / LANES][0][k % LANES] != 0.0);
            if let Some(tree) = tree.into_inner().filter(|_| usable.len() == hoped) {
                return Ok(Answers { batches, usable, tree });
            }
        }
    }
}

/// Numerators Y and d = |det B| with B Y = d R, where B is the matrix's leading square block, of at most
/// `MAX_SIZE` rows. Its leading minors must be nonzero, as they are for a block in pivot order.
pub(super) fn solve(matrix: &DigitMatrix, sides: &DigitMatrix, control: &Control) -> Result<(Dense<Int>, Int)> {
    let (size, width) = (matrix.cols(), sides.cols());
    let equations = Equations {
        size,
        width,
        matrix: EntryDigits::new(matrix, size, control)?,
        sides: EntryDigits::new(sides, size, control)?,
        spaces: Pool::new(),
    };
    // One bit for the sign, and one against rounding.
    let bits = log_bound(matrix, sides.bits(0..size)) + 2.0;
    let Answers { batches, usable, tree } =
        equations.answers(bits, &mut Primes::new(&mut Rng::with_seed(0)), control)?;
    control.statistics().add("primes", usable.len());

    let count = 1 + size * width;
    control.reserve(count.saturating_mul(64 + bits as usize / 8))?;
    let mut numbers = control.map(count * tuning::recombination_cost(bits) as usize, count, |at| {
        tree.number(usable.iter().map(|k| batches[k / LANES][at][k % LANES].into()), control)
    })?;
    if numbers[0].is_negative() {
        numbers.iter_mut().for_each(Int::negate);
    }
    let determinant = numbers.remove(0);
    Ok((Dense::from_vec(size, width, numbers), determinant))
}
