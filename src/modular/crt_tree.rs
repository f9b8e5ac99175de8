//! Chinese remainders for many primes at once, by a tree of their products.
//!
//! With M the product of the primes, a number is congruent to the sum of y M / p, where y is its residue times
//! the inverse of M / p modulo p. The sum is formed by halves, which gets GMP's fast multiplication.

use rug::Integer;

use super::modulus::Modulus;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;

const LEAF_PRIMES: usize = 64;

struct Node {
    product: Integer,
    parts: Parts,
}

enum Parts {
    /// Two primes share a word's multiplication: each pair, the last perhaps with 1, and the node's product over it.
    Pairs(Vec<([u32; 2], Integer)>),
    Halves(Box<[Node; 2]>),
}

impl Node {
    fn new(primes: &[Modulus], control: &Control) -> Result<Self> {
        control.checkpoint()?;
        if primes.len() <= LEAF_PRIMES {
            let product: Integer = primes.iter().map(|prime| prime.get()).product();
            let pairs = primes.chunks(2).map(|pair| [pair[0].get(), pair.get(1).map_or(1, |second| second.get())]);
            let pairs = pairs.map(|[p, q]| ([p, q], Integer::from(&product / (u64::from(p) * u64::from(q))))).collect();
            return Ok(Self { product, parts: Parts::Pairs(pairs) });
        }
        // Only the very last prime may be without a partner.
        let (low, high) = primes.split_at((primes.len() / 2).next_multiple_of(2));
        let halves = [Self::new(low, control)?, Self::new(high, control)?];
        Ok(Self { product: (&halves[0].product * &halves[1].product).into(), parts: Parts::Halves(halves.into()) })
    }

    /// Appends the inverse of M / p modulo each of the node's primes. `outside` is congruent to M over the node's
    /// product, modulo that product.
    fn inverses(&self, outside: &Integer, found: &mut Vec<f64>, control: &Control) -> Result<()> {
        control.checkpoint()?;
        match &self.parts {
            Parts::Pairs(pairs) => {
                let each = pairs.iter().flat_map(|([p, q], cofactor)| [(*p, *q, cofactor), (*q, *p, cofactor)]);
                for (own, other, cofactor) in each.filter(|&(own, ..)| own > 1) {
                    let (own, other) = (u64::from(own), u64::from(other));
                    let residue = |number: &Integer| u64::from(number.mod_u(own as u32));
                    let all_others = residue(outside) * residue(cofactor) % own * other % own;
                    found.push(Modulus::new(own as u32).invert(all_others as f64));
                }
            }
            Parts::Halves(halves) => {
                for (own, other) in halves.iter().zip(halves.iter().rev()) {
                    let outside = Integer::from(outside % &own.product) * &other.product % &own.product;
                    own.inverses(&outside, found, control)?;
                }
            }
        }
        Ok(())
    }

    /// The sum of each next weight times the node's product over its prime.
    fn sum(&self, weights: &mut impl Iterator<Item = u32>, control: &Control) -> Result<Integer> {
        match &self.parts {
            Parts::Pairs(pairs) => {
                let mut sum = Integer::with_capacity(self.product.significant_bits() as usize + 128);
                let mut next_times = |other: u32| u64::from(weights.next().unwrap_or(0)) * u64::from(other);
                pairs.iter().for_each(|([p, q], cofactor)| sum += cofactor * (next_times(*q) + next_times(*p)));
                Ok(sum)
            }
            Parts::Halves(halves) => {
                let [low, high] = &**halves;
                let sums = [low.sum(weights, control)?, high.sum(weights, control)?];
                control.checkpoint()?;
                Ok(Integer::from(&sums[0] * &high.product) + &sums[1] * &low.product)
            }
        }
    }
}

pub(crate) struct CrtTree {
    primes: Vec<Modulus>,
    /// Of M / p modulo each prime.
    inverses: Vec<f64>,
    root: Node,
}

impl CrtTree {
    /// For distinct primes.
    pub fn new(primes: Vec<Modulus>, control: &Control) -> Result<Self> {
        control.reserve(256 * primes.len())?;
        let root = Node::new(&primes, control)?;
        let mut inverses = Vec::with_capacity(primes.len());
        root.inverses(Integer::ONE, &mut inverses, control)?;
        Ok(Self { primes, inverses, root })
    }

    /// The number of least magnitude that has these residues.
    pub fn number(&self, residues: impl Iterator<Item = f64>, control: &Control) -> Result<Int> {
        let scaled = residues.zip(&self.primes).zip(&self.inverses);
        // Weights of one sign spare GMP the negation of a sum.
        let mut weights = scaled.map(|((x, prime), inverse)| (prime.reduce(x * inverse) + prime.value) as u32);
        let (_, mut number) = self.root.sum(&mut weights, control)?.div_rem_round(self.root.product.clone());
        number.shrink_to_fit();
        Ok(Int::from_big(number))
    }
}
