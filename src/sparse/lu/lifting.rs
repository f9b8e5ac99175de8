//! Dixon's lifting through sparse factors, for a few right-hand sides at a time.
//!
//! A digit takes a pass through each factor, a dense solution in the tail, and a product with the sparse matrix itself.
//! Equations and unknowns are numbered by their *places* in the order of elimination.

use super::SparseLu;
use crate::bounds::log_minor_bound;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::int::Int;
use crate::matrix::{Dense, Entry, Matrix, PackedLines};
use crate::modular::{MAX_RESIDUE, Modulus};
use crate::simd::{Isa, vectorized};
use crate::solve::{DigitSource, Fractions, Sizes, from_digits};
use crate::sparse::SmallSparse;
use crate::sparse::lanes::{WIDTH, advance, less_line, reduced};

/// So many products of residues, and one more, add up within a word.
const SUMMED_TERMS: usize = 1 << 16;
const _: () = assert!((SUMMED_TERMS as u128 + 1) * (MAX_RESIDUE as u128).pow(2) < 1 << 62);

/// The residues of `sums` less a line of any length times the vectors.
#[inline(always)]
fn reduced_difference(
    sums: [i64; WIDTH],
    line: &[(u32, i32)],
    vectors: &[[i32; WIDTH]],
    prime: Modulus,
) -> [i32; WIDTH] {
    let (first, rest) = line.split_at(line.len().min(SUMMED_TERMS));
    let mut residues = reduced(less_line(sums, first, vectors), prime);
    for terms in rest.chunks(SUMMED_TERMS) {
        residues = reduced(less_line(residues.map(i64::from), terms, vectors), prime);
    }
    residues
}

vectorized! {
    /// Multiplies the residual by L^-1, into `digit`.
    fn forward(lower: &PackedLines, residual: &[[i64; WIDTH]], digit: &mut [[i32; WIDTH]], prime: Modulus) {
        for (place, line) in lower.iter().enumerate().take(digit.len()) {
            digit[place] = reduced_difference(residual[place], line, digit, prime);
        }
    }
}

vectorized! {
    /// Solves for the sparse pivots, once the tail is solved.
    fn backward(factors: &SparseLu, digit: &mut [[i32; WIDTH]]) {
        for (place, &inverse) in factors.inverses.iter().enumerate().rev() {
            let sums = digit[place].map(|value| i64::from(value) * i64::from(inverse));
            digit[place] = reduced_difference(sums, factors.upper.line(place), digit, factors.prime);
        }
    }
}

/// Equations B x = r, where B is the block of a sparse matrix that `SparseLu` finds.
pub(crate) struct SparseSystem {
    /// Its upper factor is numbered by places, as are L and B here.
    factors: SparseLu,
    lower: PackedLines,
    rows: PackedLines,
    log_bound: f64,
    /// The matrix's row for each equation.
    pub equations: Vec<usize>,
}

/// The place of each of `count` lines. Those that are not in the `order` share the place after the last.
fn places_in(order: &[usize], count: usize, control: &Control) -> Result<Vec<u32>> {
    let mut places = control.filled(count, order.len() as u32)?;
    (0..).zip(order).for_each(|(place, &line)| places[line] = place);
    Ok(places)
}

impl SparseSystem {
    /// The most right-hand sides that `solve` takes.
    pub const WIDTH: usize = WIDTH;

    /// `None` if the entries are long, or the block is empty.
    pub fn new(matrix: &Matrix, prime: Modulus, control: &Control) -> Result<Option<Self>> {
        let Some(small) = SmallSparse::new(matrix, control)? else { return Ok(None) };
        let mut factors = SparseLu::new(matrix, prime, control)?;
        let size = factors.size();
        let nonzero = Vec::from_iter(matrix.nonzero_rows().map(|row| row[0].row as usize));
        let equations = Vec::from_iter(factors.rows.iter().map(|&row| nonzero[row]));
        let of_rows = places_in(&factors.rows, nonzero.len(), control)?;
        let of_cols = places_in(&factors.cols, matrix.cols(), control)?;
        let place_of = |row: u32| of_rows[row as usize] as usize;
        let lower = factors.multiples.transposed(size + 1, place_of, |pivot| pivot as u32, control)?;
        let in_block = |lines: &PackedLines, chosen: &mut dyn Iterator<Item = usize>| {
            let mut block = PackedLines::with_capacity(lines.terms.len(), control)?;
            for line in chosen.map(|number| lines.line(number)) {
                let placed = line.iter().map(|&(col, value)| (of_cols[col as usize], value));
                block.push(placed.filter(|term| (term.0 as usize) < size));
            }
            Ok::<_, Error>(block)
        };
        factors.upper = in_block(&factors.upper, &mut (0..factors.upper.len()))?;
        let rows = in_block(&small.rows, &mut equations.iter().copied())?;
        Ok((size > 0).then(|| Self { factors, lower, rows, log_bound: log_minor_bound(matrix), equations }))
    }

    /// The matrix's column for each unknown.
    pub fn unknowns(&self) -> &[usize] {
        &self.factors.cols
    }

    /// B^-1 R, where R has a row for each equation, and from 1 to `WIDTH` columns.
    pub fn solve(&self, sides: Matrix, control: &Control) -> Result<Fractions> {
        let (size, width, prime) = (self.rows.len(), sides.cols(), self.factors.prime);
        let terms = self.lower.terms.len() + self.factors.upper.terms.len() + self.rows.terms.len();
        let sizes = Sizes {
            prime,
            shape: (size, width),
            matrix_bits: Int::from(self.rows.largest_norm()).bits(),
            side_bits: sides.bits(),
            side_length: sides.bits().div_ceil(prime.get().ilog2().into()) as usize,
            minor_bits: self.log_bound,
            step_work: WIDTH * (4 * terms + self.factors.tail.rows.len().pow(2)),
        };
        let residual = control.filled(size, [0; WIDTH])?;
        let lifting = Lifting { system: self, width, residual, unfed: sides.into_nonzeros() };
        Ok(from_digits(lifting, sizes, usize::MAX, control)?.expect("there is no limit"))
    }
}

/// Invariant: after t steps, R = B X + p^t (`residual` + `unfed`), where X has the digits so far.
struct Lifting<'a> {
    system: &'a SparseSystem,
    width: usize,
    residual: Vec<[i64; WIDTH]>,
    unfed: Vec<Entry>,
}

impl DigitSource for Lifting<'_> {
    fn next_digit(&mut self, control: &Control) -> Result<Dense<i32>> {
        let SparseSystem { factors, lower, rows, .. } = self.system;
        let (isa, width, prime) = (Isa::best(), self.width, factors.prime);
        for (turn, Entry { row, col, value }) in self.unfed.iter_mut().enumerate() {
            control.tick(turn)?;
            let lowest;
            (*value, lowest) = value.div_rem(&prime.get().into());
            self.residual[*row as usize][*col as usize] += lowest.word().expect("a remainder is a word");
        }
        self.unfed.retain(|entry| !entry.value.is_zero());

        let mut digit = control.filled(rows.len(), [0; WIDTH])?;
        forward(isa, lower, &self.residual, &mut digit, prime);
        let tail = &mut digit[factors.inverses.len()..];
        let mut solved = Dense::build(tail.len(), width, control, |i, k| tail[i][k])?;
        factors.tail.solve(solved.data_mut(), width, control)?;
        tail.iter_mut().zip(solved.data().chunks(width)).for_each(|(lanes, row)| lanes[..width].copy_from_slice(row));
        backward(isa, factors, &mut digit);
        advance(isa, rows, &mut self.residual, &digit, prime);
        Dense::build(digit.len(), width, control, |i, k| digit[i][k])
    }

    fn is_exact(&self) -> bool {
        self.unfed.is_empty() && self.residual.iter().all(|lanes| *lanes == [0; WIDTH])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::guard_tests::primes;

    #[test]
    fn a_long_line_is_reduced_before_its_sum_outgrows_a_word() {
        let prime = primes().draw().unwrap();
        let (half, count) = ((prime.get() / 2) as i32, 16 * SUMMED_TERMS);
        let found = reduced_difference([0; WIDTH], &vec![(0, half); count], &[[-half; WIDTH]], prime);
        let expected = Int::from(half).pow(2) * count as i64;
        assert!((expected - i64::from(found[0])).is_multiple_of(&prime.get().into()));
    }
}
