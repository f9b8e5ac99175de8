//! The factorisation of a symmetric matrix modulo a prime, and Dixon's lifting through it.
//!
//! A digit takes a pass down and up the sparse factor, a dense solution in the tail, and a product with the
//! sparse matrix itself for the residual. If the factors are those of A^t A, then A^-1 is their inverse times A^t.

use fastrand::Rng;

use super::{Arithmetic, Ordered, Partial};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Dense, PackedLines, is_odd_permutation};
use crate::modular::{Modulus, Ring, to_word};
use crate::simd::{Isa, one_at_a_time, vectorized};
use crate::solve::{BlockLu, Compression, Lifted};
use crate::sparse::lanes::{WIDTH, advance, less_line, reduced, subtract};
use crate::sparse::small_sparse::MAX_LINE_NORM;
use crate::tuning;

impl Arithmetic for Modulus {
    #[inline]
    fn reduce(&self, number: f64) -> f64 {
        Modulus::reduce(*self, number)
    }
    fn invert(&self, pivot: f64) -> Option<f64> {
        (pivot != 0.0).then(|| Modulus::invert(*self, pivot))
    }
    fn diagonal_scale(&self) -> f64 {
        1.0
    }
}

/// The matrix as L D L^t modulo a prime, but for the tail.
pub(crate) struct Factors<'a> {
    ordered: &'a Ordered,
    pub prime: Modulus,
    /// The inverses of D's entries.
    inverses: Vec<i32>,
    /// L's entries by columns, as in `Ordered::later`.
    multipliers: Vec<i32>,
    tail: BlockLu,
    pub determinant: f64,
}

vectorized! {
    /// Replaces `sums` by the matrix with these rows times their residues. `scratch` is as long.
    fn multiply(rows: &PackedLines, sums: &mut [[i64; WIDTH]], scratch: &mut [[i32; WIDTH]], prime: Modulus) {
        for (negated, sums) in one_at_a_time(scratch.iter_mut().zip(&*sums)) {
            *negated = reduced(sums.map(|sum| -sum), prime);
        }
        for (sums, line) in sums.iter_mut().zip(rows.iter()) {
            *sums = less_line([0; WIDTH], line, scratch);
        }
    }
}

vectorized! {
    /// Multiplies `sums` by L^-1, into `digit`.
    fn forward(factors: &Factors, sums: &mut [[i64; WIDTH]], digit: &mut [[i32; WIDTH]]) {
        let Ordered { starts, later, .. } = factors.ordered;
        for (k, own) in digit.iter_mut().enumerate() {
            *own = reduced(sums[k], factors.prime);
            if let Some(&end) = starts.get(k + 1) {
                for (&j, &multiplier) in later[starts[k]..end].iter().zip(&factors.multipliers[starts[k]..end]) {
                    subtract(&mut sums[j as usize], multiplier, own);
                }
            }
        }
    }
}

vectorized! {
    /// Solves for the sparse pivots, once the tail is solved.
    fn backward(factors: &Factors, digit: &mut [[i32; WIDTH]]) {
        let Ordered { starts, later, .. } = factors.ordered;
        for (k, &inverse) in factors.inverses.iter().enumerate().rev() {
            let mut sums = [0; WIDTH];
            subtract(&mut sums, -inverse, &digit[k]);
            let places = starts[k]..starts[k + 1];
            for (&j, &multiplier) in later[places.clone()].iter().zip(&factors.multipliers[places]) {
                subtract(&mut sums, multiplier, &digit[j as usize]);
            }
            digit[k] = reduced(sums, factors.prime);
        }
    }
}

impl Ordered {
    /// `None` if the prime divides a sparse pivot or the determinant.
    pub fn factor(&self, prime: Modulus, control: &Control) -> Result<Option<Factors<'_>>> {
        control.statistics().add("primes", 1);
        let Some(Partial { pivots, inverses, values, tail }) = self.eliminate(&prime, control)? else {
            return Ok(None);
        };
        let all = Vec::from_iter(0..self.tail());
        let load = |i: usize, row: &mut [f64]| {
            row[i..].copy_from_slice(&tail.row(i)[i..]);
            row[..i].iter_mut().enumerate().for_each(|(j, x)| *x = tail[(j, i)]);
        };
        let tail = BlockLu::new((&all, &all), all.len(), &load, Ring::field(prime), control)?;
        if tail.rows.len() < all.len() {
            return Ok(None);
        }
        let sign =
            if is_odd_permutation(tail.rows.clone()) == is_odd_permutation(tail.cols.clone()) { 1.0 } else { -1.0 };
        let determinant = pivots.iter().fold(sign * tail.determinant, |product, pivot| prime.reduce(product * pivot));
        let mut multipliers = control.with_capacity(values.len())?;
        for (ends, inverse) in self.starts.windows(2).zip(&inverses) {
            multipliers
                .extend(values[ends[0]..ends[1]].iter().map(|value| to_word(prime.reduce(value * inverse)) as i32));
        }
        let inverses = inverses.into_iter().map(|inverse| inverse as i32).collect();
        Ok(Some(Factors { ordered: self, prime, inverses, multipliers, tail, determinant }))
    }
}

impl Factors<'_> {
    /// How many right-hand sides are lifted, and so how many cyclic factors `compress` can find.
    pub fn samples(&self, log_bound: f64) -> usize {
        let digits = self.ordered.tail().pow(2) + tuning::DIGITS_PER_FACTOR_ENTRY * self.multipliers.len();
        tuning::compressed_width(digits, log_bound).unwrap_or(tuning::COMPRESSED_WIDTHS[0]).min(WIDTH)
    }

    fn next_digit(&self, residual: &mut [[i64; WIDTH]], width: usize, control: &Control) -> Result<Dense<i32>> {
        let isa = Isa::best();
        let mut digit = vec![[0; WIDTH]; residual.len()];
        let mut sums = residual.to_vec();
        if let Some(root) = &self.ordered.root {
            multiply(isa, &root.cols, &mut sums, &mut digit, self.prime);
        }
        forward(isa, self, &mut sums, &mut digit);
        let tail = &mut digit[self.inverses.len()..];
        let mut permuted = Dense::build(tail.len(), width, control, |i, k| tail[self.tail.rows[i]][k])?;
        self.tail.solve(permuted.data_mut(), width, control)?;
        self.tail.cols.iter().enumerate().for_each(|(i, &j)| tail[j][..width].copy_from_slice(permuted.row(i)));
        backward(isa, self, &mut digit);
        let Ordered { rows, root, .. } = self.ordered;
        advance(isa, root.as_ref().map_or(rows, |root| &root.rows), residual, &digit, self.prime);
        Dense::build(digit.len(), width, control, |i, k| digit[i][k])
    }

    /// Compresses the group, with the generators in the order of elimination. `log_bound` bounds log2 of its order.
    pub fn compress(&self, log_bound: f64, rng: &mut Rng, control: &Control) -> Result<Option<Compression>> {
        const _: () = assert!(WIDTH as u64 * (tuning::SAMPLE_ENTRY as u64) < MAX_LINE_NORM);
        control.phase("lifting", 0);
        let size = self.ordered.order.len();
        let width = self.samples(log_bound);
        let mut entry = |k| i64::from(k < width) * rng.i64(-tuning::SAMPLE_ENTRY..=tuning::SAMPLE_ENTRY);
        let mut residual: Vec<[i64; WIDTH]> = (0..size).map(|_| std::array::from_fn(&mut entry)).collect();
        let lifted = Lifted { prime: self.prime, size, width, row_bits: MAX_LINE_NORM.ilog2().into(), log_bound };
        Compression::new(&lifted, || self.next_digit(&mut residual, width, control), rng, control)
    }
}
