//! The route for a positive definite matrix, or a Laplacian, whose peeled core would be wide. Any other square
//! matrix A with a sparse factor takes it through the positive definite A^t A.
//!
//! 1. A sparse Cholesky factor bounds the determinant, and a sparse factor modulo a prime gives its residue.
//! 2. Lifting through that factor maps the group onto one with a few generators, likely its largest factors.
//! 3. Primes that divide all of those are settled by sparse elimination. The order found so far divides the
//!    determinant, and Chinese remainders give the cofactor, whose primes are settled too.

use super::Decomposer;
use crate::dense::{Decomposition, Determinant};
use crate::error::Result;
use crate::int::{Int, without_primes_of};
use crate::matrix::Line;
use crate::modular::{Primes, without_small_primes};
use crate::solve::{Compression, SmallCharacter};
use crate::sparse::{Factors, Known, Ordered, PrimaryParts, Symmetric};
use crate::tuning;

impl Decomposer<'_, '_> {
    /// The group of the matrix that `symmetric` was recognised in, unless it is not definite after all.
    pub(super) fn by_definite_factors(
        &mut self,
        symmetric: &Symmetric,
        ordered: &Ordered,
    ) -> Result<Option<Decomposition>> {
        let group = if self.query.question.needs_torsion() {
            self.of_definite(symmetric, ordered)?
        } else {
            // Any factorisation modulo a prime shows that the matrix is nonsingular.
            self.factors_of(ordered)?.map(|_| self.trivial(symmetric.matrix.rows()))
        };
        let Some(mut group) = group else { return Ok(None) };
        self.control.statistics().add(if symmetric.root.is_some() { "gram_factors" } else { "definite_factors" }, 1);
        self.note_core((ordered.tail(), ordered.tail()));
        group.rank = symmetric.matrix.rows();
        if let Some(sink) = symmetric.sink.filter(|_| self.with_images()) {
            group.images.insert(sink as usize, Line::new());
            group.push_factor(Int::ZERO, std::iter::repeat(Int::ONE));
        }
        Ok(Some(group))
    }

    /// The factors modulo a random prime, and the primes still unused. Only a singular matrix is likely to fail.
    fn factors_of<'o>(&mut self, ordered: &'o Ordered) -> Result<Option<(Factors<'o>, Primes)>> {
        self.control.phase("rank", 0);
        let mut primes = Primes::new(&mut self.query.rng);
        let mut attempts = (0..tuning::DEFINITE_PRIMES).map(|_| ordered.factor(primes.draw()?, self.control));
        Ok(attempts.find_map(Result::transpose).transpose()?.map(|factors| (factors, primes)))
    }

    fn of_definite(&mut self, symmetric: &Symmetric, ordered: &Ordered) -> Result<Option<Decomposition>> {
        let control = self.control;
        let matrix = symmetric.relations();
        // The determinant of the factored matrix is the order of the group to this power.
        let power = if symmetric.root.is_some() { 2 } else { 1 };
        let Some(log_bound) = ordered.log_determinant_bound(control)? else { return Ok(None) };
        let Some((factors, mut primes)) = self.factors_of(ordered)? else { return Ok(None) };
        let mut determinant = Determinant::new(factors.determinant, factors.prime);
        let log_order = log_bound / f64::from(power);
        let Some(mut compression) = factors.compress(log_order, &mut self.query.rng, control)? else { return Ok(None) };
        let samples = factors.samples(log_order);
        drop(factors);

        let sampled = std::mem::take(&mut compression.characters);
        let parts = PrimaryParts { matrix, known: Known::Rank(matrix.rows()), with_images: self.with_images() };
        let repeated = sampled.len().checked_sub(samples).map_or(Int::ONE, |k| sampled[k].order.clone());
        // Long repeated factors, which symmetry brings, are cheaper to sample on the usual route.
        let is_too_long = |number: &Int| without_small_primes(number).bits() > tuning::MOST_DEFINITE_COMPOSITE_BITS;
        if is_too_long(&repeated) {
            return Ok(None);
        }
        let mut group = parts.at_primes_of(&repeated, &mut self.query.rng, control)?;
        let others = sampled.iter().map(|character| without_primes_of(&character.order, &repeated));
        let known = Int::product_of(others.chain(group.orders.iter().cloned()).collect()).pow(power);
        while determinant.missing_bits(&known, log_bound) > 0.0 {
            let modulo = |prime| Ok(ordered.factor(prime, control)?.map(|factors| factors.determinant));
            determinant.refine(&known, determinant.missing_bits(&known, log_bound), 0, modulo, &mut primes, control)?;
        }
        let cofactor = determinant.cofactor(&known).0.abs();
        group.add_coprime(parts.at_primes_of(&cofactor, &mut self.query.rng, control)?, control)?;
        group
            .add_coprime(self.sampled_away_from(&(&repeated * &cofactor), sampled, &compression, ordered)?, control)?;
        Ok(Some(group))
    }

    /// The part of the compressed group at the primes that do not divide `settled`.
    fn sampled_away_from(
        &self,
        settled: &Int,
        mut sampled: Vec<SmallCharacter>,
        compression: &Compression,
        ordered: &Ordered,
    ) -> Result<Decomposition> {
        sampled.iter_mut().for_each(|character| character.order = without_primes_of(&character.order, settled));
        sampled.retain(|character| !character.order.is_unit());
        if !self.with_images() {
            let orders = sampled.into_iter().map(|character| character.order).collect();
            return Ok(Decomposition { orders, ..Decomposition::default() });
        }
        self.control.phase("images", 0);
        compression
            .pull_back(sampled.iter_mut().map(|each| (&each.order, &mut each.values)).collect(), self.control)?;
        let mut group = Decomposition::trivial(ordered.order.len());
        for SmallCharacter { order, values } in sampled {
            let mut in_place = vec![Int::ZERO; values.len()];
            ordered.order.iter().zip(values).for_each(|(&col, value)| in_place[col as usize] = value);
            group.push_factor(order, in_place);
        }
        Ok(group)
    }
}
