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

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Dense;
use crate::modular::{BASE, CrtTree, DigitMatrix, Gemm, MAX_RESIDUE, Modulus, Primes, View, ViewMut};
use crate::simd::Isa;
use crate::tuning;
pub(super) use lanes::MAX_SIZE;
use lanes::{LANES, Lanes, Moduli};

/// The primes of one task: a multiple of `LANES` and of the product's tile.
const BATCH: usize = 3 * LANES;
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

/// The digits of a matrix's first rows, with a row for each entry.
struct EntryDigits(Dense<f64>);

impl EntryDigits {
    fn new(matrix: &DigitMatrix, rows: usize, control: &Control) -> Result<Self> {
        let cols = matrix.cols();
        let length = (0..rows).map(|i| matrix.slices(i).len()).max().unwrap_or(0);
        let mut digits = Dense::zeros(rows * cols, length, control)?;
        for i in 0..rows {
            control.checkpoint()?;
            for (place, slice) in matrix.slices(i).enumerate() {
                (i * cols..).zip(slice).for_each(|(entry, &digit)| digits[(entry, place)] = digit.into());
            }
        }
        Ok(Self(digits))
    }

    /// Each entry's residue modulo each prime of a batch.
    fn residues(&self, batch: &[Moduli], control: &Control) -> Result<Dense<f64>> {
        let Self(digits) = self;
        let isa = Isa::best();
        let mut residues = Dense::zeros(digits.rows(), BATCH, control)?;
        let mut powers = Dense::zeros(digits.cols().min(DIGITS_AT_ONCE), BATCH, control)?;
        let mut next_power = [[1.0; LANES]; BATCH / LANES];
        for first in (0..digits.cols()).step_by(DIGITS_AT_ONCE) {
            let places = first..digits.cols().min(first + DIGITS_AT_ONCE);
            let powers = &mut powers.data_mut()[..places.len() * BATCH];
            lanes::write_powers(isa, powers.as_chunks_mut().0, &mut next_power, batch);
            let left = View::new(digits.data(), digits.cols(), places);
            Gemm::add().run(ViewMut::of(&mut residues), left, View::new(powers, BATCH, 0..BATCH), control)?;
            lanes::reduce_all(isa, residues.data_mut().as_chunks_mut().0, batch);
        }
        Ok(residues)
    }
}

/// The system B X = R.
struct Equations {
    size: usize,
    width: usize,
    matrix: EntryDigits,
    sides: EntryDigits,
}

/// The answer modulo the primes of one vector: det B, and then adj(B) R row by row.
struct Answer {
    primes: [Modulus; LANES],
    /// Single precision holds a residue exactly. The determinant's is zero if its prime met a zero pivot.
    residues: Vec<[f32; LANES]>,
}

/// The number of an answer, and a lane in it.
type Place = (usize, usize);

impl Equations {
    fn solve_modulo(&self, primes: &[Modulus], control: &Control) -> Result<Vec<Answer>> {
        let &Self { size, width, .. } = self;
        let primes = primes.as_chunks::<LANES>().0;
        let batch: Vec<Moduli> = primes.iter().map(Moduli::new).collect();
        let (matrix, sides) = (self.matrix.residues(&batch, control)?, self.sides.residues(&batch, control)?);
        let mut columns = control.filled(size * (size + width), [0.0; LANES])?;
        let solve = |part: usize| {
            let in_lanes = |residues: &[f64]| -> Lanes { residues.as_chunks().0[part] };
            for i in 0..size {
                (0..size).for_each(|j| columns[j * size + i] = in_lanes(matrix.row(i * size + j)));
                (0..width).for_each(|k| columns[(size + k) * size + i] = in_lanes(sides.row(i * width + k)));
            }
            control.checkpoint()?;
            let determinant = lanes::cramer(Isa::best(), &mut columns, size, &batch[part]);
            let numerators = (0..size * width).map(|at| &columns[(size + at % width) * size + at / width]);
            let residues = std::iter::once(&determinant).chain(numerators).map(|lanes| lanes.map(|x| x as f32));
            Ok(Answer { primes: primes[part], residues: residues.collect() })
        };
        (0..batch.len()).map(solve).collect()
    }

    /// Answers whose usable primes have a product of at least 2^`bits`, and the places of those primes.
    fn answers(&self, bits: f64, primes: &mut Primes, control: &Control) -> Result<(Vec<Answer>, Vec<Place>)> {
        let log = |prime: Modulus| f64::from(prime.get()).log2();
        let (mut answers, mut usable) = (Vec::new(), Vec::new());
        let mut missing = bits;
        while missing > 0.0 {
            let (mut drawn, mut gained) = (Vec::new(), 0.0);
            while gained < missing || !drawn.len().is_multiple_of(BATCH) {
                control.tick(drawn.len())?;
                drawn.push(primes.draw()?);
                gained += log(drawn[drawn.len() - 1]);
            }
            control.reserve(drawn.len() * (1 + self.size * self.width) * size_of::<f32>())?;
            let digits = self.matrix.0.data().len() + self.sides.0.data().len();
            let work = drawn.len() * (digits + self.size.pow(2) * (self.size / 3 + self.width + 8)) / 8;
            let solve = |k: usize| self.solve_modulo(&drawn[k * BATCH..][..BATCH], control);
            for answer in control.map(work, drawn.len() / BATCH, solve)?.into_iter().flatten() {
                for lane in (0..LANES).filter(|&lane| answer.residues[0][lane] != 0.0) {
                    usable.extend((missing > 0.0).then_some((answers.len(), lane)));
                    missing -= log(answer.primes[lane]);
                }
                answers.push(answer);
            }
        }
        Ok((answers, usable))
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
    };
    // One bit for the sign, and one against rounding.
    let bits = log_bound(matrix, sides.bits(0..size)) + 2.0;
    let (answers, usable) = equations.answers(bits, &mut Primes::new(&mut Rng::with_seed(0)), control)?;
    control.statistics().add("primes", usable.len());

    let tree = CrtTree::new(usable.iter().map(|&(k, lane)| answers[k].primes[lane]).collect(), control)?;
    let count = 1 + size * width;
    control.reserve(count.saturating_mul(64 + bits as usize / 8))?;
    let mut numbers = control.map(count * tuning::recombination_cost(bits) as usize, count, |at| {
        tree.number(usable.iter().map(|&(k, lane)| answers[k].residues[at][lane].into()), control)
    })?;
    if numbers[0].is_negative() {
        numbers.iter_mut().for_each(Int::negate);
    }
    let determinant = numbers.remove(0);
    Ok((Dense::from_vec(size, width, numbers), determinant))
}
