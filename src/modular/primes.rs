//! Word-size primes, and the parts of a number that belong to given primes.

use fastrand::Rng;
use rug::Integer;
use rug::integer::Order;

use super::modulus::{MAX_MODULUS, Modulus};
use crate::error::{Error, ErrorKind, Result};
use crate::int::{Int, without_primes_of};
use crate::matrix::Matrix;

/// Working primes are above this, so that each brings more than 22 bits.
const LEAST_WORKING_PRIME: u32 = 1 << 22;

/// The square root of `MAX_MODULUS`: up to here, word-size arithmetic can work modulo a prime's square.
const LARGEST_SMALL_PRIME: u32 = MAX_MODULUS.isqrt();

/// These spare most candidates the strong test.
const TRIAL_DIVISORS: [u32; 16] = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59];

/// Once a sixteenth as many have been tested one by one, this many candidates are sieved together.
const SIEVE_LENGTH: u32 = 1 << 12;

const _: () = assert!(MAX_MODULUS <= 25_326_000, "`is_odd_prime` needs more bases");

/// The strong test to the bases 2, 3 and 5 is exact for odd numbers from 7 to 25,326,000.
fn is_odd_prime(n: u32) -> bool {
    let (modulus, twos) = (Modulus::new(n), (n - 1).trailing_zeros());
    let odd_part = (n - 1) >> twos;
    let (mut powers, mut squares) = ([1.0; 3], [2.0, 3.0, 5.0]);
    for bit in 0..=odd_part.ilog2() {
        let factors = if odd_part >> bit & 1 == 1 { squares } else { [1.0; 3] };
        powers = std::array::from_fn(|k| modulus.reduce(powers[k] * factors[k]));
        squares = squares.map(|x| modulus.reduce(x * x));
    }
    let squarings = |x: f64| std::iter::successors(Some(x), |x| Some(modulus.reduce(x * x))).take(twos as usize);
    powers.into_iter().all(|x| x == 1.0 || squarings(x).any(|x| x == -1.0))
}

/// A hash of all entries.
fn fingerprint(matrix: &Matrix) -> u64 {
    let mix = |hash: u64, word: u64| Rng::with_seed(hash ^ word).u64(..);
    matrix.entries().fold(0, |hash, (_, _, value)| match value.word() {
        Some(word) => mix(hash, word as u64),
        None => value.big().to_digits(Order::Lsf).into_iter().fold(hash, mix),
    })
}

/// Every working prime once. The odd candidates are numbered from the largest down, and are visited from
/// `start` in steps of `stride`, which is coprime to their number.
#[derive(Clone)]
pub(crate) struct Primes {
    start: u32,
    stride: u32,
    tried: u32,
    /// Primes that are tried but not yet drawn, the next one last.
    sieved: Vec<u32>,
}

impl Primes {
    const CANDIDATES: u32 = (MAX_MODULUS - LEAST_WORKING_PRIME) / 2;

    /// From a random one of the largest downward.
    pub fn new(rng: &mut Rng) -> Self {
        Self { start: rng.u32(..Self::CANDIDATES / 2), stride: 1, tried: 0, sieved: Vec::new() }
    }

    /// In a random order of long strides.
    fn scattered(rng: &mut Rng) -> Self {
        loop {
            let stride = rng.u32(1..Self::CANDIDATES);
            if Int::from(stride).gcd(&Self::CANDIDATES.into()).is_unit() {
                return Self { start: rng.u32(..Self::CANDIDATES), stride, tried: 0, sieved: Vec::new() };
            }
        }
    }

    /// Repeats an `attempt` on `matrix` for as long as it gives `None`, which means that it drew an unlucky prime.
    ///
    /// A matrix that one prime fails on may well hold that prime's neighbours too, or all that a seed leads to.
    /// So the order for the retries is drawn from the matrix itself.
    pub fn until_lucky<T>(
        mut self,
        matrix: &Matrix,
        mut attempt: impl FnMut(&mut Self) -> Result<Option<T>>,
    ) -> Result<T> {
        if let Some(found) = attempt(&mut self)? {
            return Ok(found);
        }
        let mut retries = Self::scattered(&mut Rng::with_seed(fingerprint(matrix) ^ u64::from(self.start)));
        loop {
            if let Some(found) = attempt(&mut retries)? {
                return Ok(found);
            }
        }
    }

    /// Tries a run of consecutive candidates at once, from number `place` on.
    fn sieve(&mut self, place: u32) {
        let count = SIEVE_LENGTH.min(Self::CANDIDATES - place.max(self.tried));
        let least = MAX_MODULUS + 1 - 2 * (place + count);
        let mut is_prime = vec![true; count as usize];
        for divisor in (3..=LARGEST_SMALL_PRIME).step_by(2).filter(|&odd| odd == 3 || odd % 3 != 0) {
            let first_odd_multiple = (least.div_ceil(divisor) | 1) * divisor;
            let multiples = is_prime.iter_mut().skip((first_odd_multiple - least) as usize / 2);
            multiples.step_by(divisor as usize).for_each(|is_prime| *is_prime = false);
        }
        self.sieved.extend((least..).step_by(2).zip(is_prime).filter(|pair| pair.1).map(|pair| pair.0));
        self.tried += count;
    }

    pub fn draw(&mut self) -> Result<Modulus> {
        loop {
            if let Some(prime) = self.sieved.pop() {
                return Ok(Modulus::new(prime));
            }
            if self.tried == Self::CANDIDATES {
                break;
            }
            let place = u64::from(self.start) + u64::from(self.tried) * u64::from(self.stride);
            let place = (place % u64::from(Self::CANDIDATES)) as u32;
            if self.stride == 1 && self.tried >= SIEVE_LENGTH / 16 {
                self.sieve(place);
                continue;
            }
            let candidate = MAX_MODULUS - 1 - 2 * place;
            self.tried += 1;
            let has_factor = TRIAL_DIVISORS.iter().fold(false, |has, &small| has | candidate.is_multiple_of(small));
            if !has_factor && is_odd_prime(candidate) {
                return Ok(Modulus::new(candidate));
            }
        }
        let message =
            "the minors have over 10 million bits, too many for the modular method; try the strategy `integer`";
        Err(Error::new(ErrorKind::SizeLimit, message))
    }
}

/// The primes up to `LARGEST_SMALL_PRIME` that divide a positive number, ascending.
pub(crate) fn small_prime_factors(number: &Int) -> Vec<u32> {
    let mut rest = number.clone();
    let mut factors = Vec::new();
    if rest.word().is_none() {
        rest = rest.gcd(&Int::from_big(Integer::primorial(LARGEST_SMALL_PRIME).into()));
    }
    for candidate in std::iter::once(2).chain((3..=LARGEST_SMALL_PRIME).step_by(2)) {
        // What is left is then 1 or a prime.
        if let Some(last) = rest.word().filter(|&word| word < i64::from(candidate * candidate)) {
            factors.extend((2..=LARGEST_SMALL_PRIME.into()).contains(&last).then_some(last as u32));
            break;
        }
        if rest.rem_u32(candidate) == 0 {
            factors.push(candidate);
            rest = without_primes_of(&rest, &candidate.into());
        }
    }
    factors
}

/// The largest divisor of a positive number that has none of those primes.
pub(crate) fn without_small_primes(number: &Int) -> Int {
    without_primes_of(number, &Int::product_of(small_prime_factors(number).into_iter().map(Int::from).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::int::at_primes_of;

    #[test]
    fn working_primes_are_distinct_primes() {
        let mut primes = Primes::new(&mut Rng::with_seed(0));
        let drawn: Vec<u32> = (0..300).map(|_| primes.draw().unwrap().get()).collect();
        assert!(drawn.is_sorted_by(|a, b| a > b));
        assert!(drawn.iter().all(|&p| (2..=p.isqrt()).all(|d| p % d != 0)));
    }

    #[test]
    fn every_working_prime_is_drawn_once() {
        let mut primes = Primes::new(&mut Rng::with_seed(0));
        let mut drawn = Vec::from_iter(std::iter::from_fn(|| primes.draw().ok().map(Modulus::get)));
        drawn.sort_unstable();
        assert!(drawn.into_iter().eq((LEAST_WORKING_PRIME + 1..MAX_MODULUS).step_by(2).filter(|&n| is_odd_prime(n))));
    }

    #[test]
    fn numbers_split_by_primes() {
        let number = &Int::from(1u64 << 63) * &Int::from(9 * 3433 * 10007);
        assert_eq!(small_prime_factors(&number), [2, 3, 3433]);
        assert_eq!(without_primes_of(&number, &6.into()), (3433 * 10007).into());
        assert_eq!(at_primes_of(&number, &15.into()), 9.into());
    }
}
