//! A determinant by Chinese remainders, given a divisor of it and a bound.
//!
//! Only the cofactor has to be reconstructed (Abbott, Bronstein and Mulders), so a large divisor and a tight
//! bound leave one or two primes. Each prime costs an elimination.

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::modular::{CrtStep, Echelon, Goal, Modulus, Primes, Ring, SmithModPrimePower};
use crate::solve::System;
use crate::tuning;

/// A power of a small prime that divides det B: all of it, unless an invariant has a high power.
pub(super) fn divisor_at(system: &System, prime: u32, control: &Control) -> Result<Int> {
    let ring = Ring::narrow(prime).unwrap_or_else(|| Ring::deepest(prime));
    let form = SmithModPrimePower::new(&system.matrix, &Vec::from_iter(0..system.size()), ring, false, control)?;
    // The modulus divides each invariant that has no pivot.
    let unseen = (system.size() - form.pivots.len()) as u32 * ring.modulus.get().ilog(prime);
    Ok(Int::from(prime).pow(unseen + form.pivots.iter().map(|pivot| pivot.valuation).sum::<u32>()))
}

/// |det B|, if B is triangular in some order of its rows and columns. Any other B usually shows that in O(n) steps.
pub(super) fn of_triangular(system: &System, control: &Control) -> Result<Option<Int>> {
    let (matrix, size) = (&system.matrix, system.size());
    let support = |row: usize| (0..size).filter(move |&col| matrix.slices(row).any(|slice| slice[col] != 0));
    if (0..size).all(|row| support(row).nth(1).is_some()) {
        return Ok(None);
    }
    let mut counts = control.map(size * size, size, |row| Ok(support(row).count()))?;
    let mut is_taken = vec![false; size];
    let mut diagonal = Vec::new();
    // A row with one entry outside the columns taken gives the next entry of the diagonal.
    while let Some(row) = counts.iter().position(|&count| count == 1) {
        control.checkpoint()?;
        let col = support(row).find(|&col| !is_taken[col]).expect("the row has one such entry");
        is_taken[col] = true;
        diagonal.push(matrix.entry(row, col).abs());
        for (row, count) in counts.iter_mut().enumerate().filter(|(_, count)| **count > 0) {
            *count -= usize::from(matrix.slices(row).any(|slice| slice[col] != 0));
        }
    }
    Ok((diagonal.len() == size).then(|| Int::product_of(diagonal)))
}

/// A determinant, known modulo a growing product of primes.
pub(crate) struct Determinant {
    residue: Int,
    modulus: Int,
}

impl Determinant {
    pub fn new(residue: f64, prime: Modulus) -> Self {
        Self { residue: Int::from(residue as i64), modulus: prime.get().into() }
    }

    /// How many bits are still unknown, if the determinant is a multiple of `divisor` and at most 2^`bound`.
    pub fn missing_bits(&self, divisor: &Int, bound: f64) -> f64 {
        // One bit for the sign, and one against rounding.
        bound + 2.0 - divisor.log2() - self.modulus.div_trunc(&self.modulus.gcd(divisor)).log2()
    }

    /// The determinant over `divisor`, as the least number that fits the residues, and their modulus.
    pub fn cofactor(&self, divisor: &Int) -> (Int, Int) {
        let modulus = self.modulus.div_trunc(&self.modulus.gcd(divisor));
        let inverse = divisor.rem_euclid(&modulus).extended_gcd(&modulus).1;
        ((&self.residue * &inverse).rem_nearest(&modulus), modulus)
    }

    /// As `refine`, for the determinant of a system's B.
    pub(super) fn refine_system(
        &mut self,
        system: &System,
        divisor: &Int,
        bits: f64,
        primes: &mut Primes,
        control: &Control,
    ) -> Result<()> {
        let n = system.size();
        let modulo = |prime| {
            let residues = system.matrix.reduced(0..n, prime, control)?;
            Ok(Some(Echelon::new(residues, Ring::field(prime), Goal::Rank, control)?.determinant()))
        };
        // Large eliminations share the threads one at a time, to bound memory.
        let work = if n > tuning::LARGEST_PARALLEL_MINOR {
            0
        } else {
            tuning::elimination_work(n * n, n) + system.matrix.size()
        };
        self.refine(divisor, bits, work, modulo, primes, control)
    }

    /// Draws enough further primes for `bits` more bits of the determinant over `divisor`. `modulo` gives the
    /// residue, if it can, in `work` word operations.
    pub fn refine(
        &mut self,
        divisor: &Int,
        bits: f64,
        work: usize,
        modulo: impl Fn(Modulus) -> Result<Option<f64>> + Sync,
        primes: &mut Primes,
        control: &Control,
    ) -> Result<()> {
        let mut drawn = Vec::<Modulus>::new();
        let mut gained = 0.0;
        while gained < bits {
            control.checkpoint()?;
            let prime = primes.draw()?;
            // Modulo a prime of the divisor the determinant is zero, which says nothing.
            if divisor.rem_u32(prime.get()) != 0 {
                drawn.push(prime);
                gained += f64::from(prime.get()).log2();
            }
        }
        control.phase("determinant", drawn.len());
        control.statistics().add("primes", drawn.len());
        let residues =
            control.map(work * drawn.len(), drawn.len(), |k| control.progress(k).and_then(|()| modulo(drawn[k])))?;
        for (prime, residue) in drawn.into_iter().zip(residues) {
            control.checkpoint()?;
            let Some(residue) = residue else { continue };
            let step = CrtStep::new(&self.modulus, prime);
            step.extend(&mut self.residue, residue);
            self.modulus = step.product();
        }
        Ok(())
    }
}
