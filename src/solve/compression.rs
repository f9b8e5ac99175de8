//! A map from the group of a large nonsingular matrix B onto that of a k x k matrix M.
//!
//! 1. Lifting gives the digits of X = B^-1 V, for k random columns V.
//! 2. From a few combinations of X's rows, `approximant` guesses an M for which Y = X M is integral.
//! 3. The top digits of X M vanish, which proves that, without Y being formed. Then B Y = V M, so sending
//!    generator j to row j of Y takes B's relations into M's.
//! 4. The images of those combinations show that the map is onto.
//!
//! Likely |det M| is the product of B's k largest invariants. That takes fewer digits in all than a single
//! solution does, and a k-th of the passes over the matrix. See docs/proofs/sparse.md, "Compression".

use fastrand::Rng;

use super::approximant::{Approximant, Guess};
use super::fraction_free;
use super::lifting::{Lifting, RightHandSides, System};
use super::radix::Radix;
use super::wrapping::{MOST_ROW_BITS, MinorProgram, WRAPPING_LANES, WrappingLifting};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Dense;
use crate::modular::{BASE, DigitMatrix, MAX_RESIDUE, Modulus, SmithModN, product_work};
use crate::simd::{Isa, dot_products, vectorized};
use crate::tuning;

/// This many products of two residues add up within a word, with room for a carry.
const MOST_PRODUCTS: usize = 1 << 17;
const _: () = assert!((MOST_PRODUCTS as u128) * (MAX_RESIDUE as u128).pow(2) < 1 << 62);
/// Every working prime has more bits than this.
const PRIME_BITS: u64 = 22;
/// The weights of the random combinations have at most this many bits.
const WEIGHT_BITS: u64 = 4;
/// Generators whose top digits are worked out together.
const BATCH: usize = 64;

/// The system B X = V whose digits are to be compressed.
pub(crate) struct Lifted {
    pub prime: Modulus,
    /// The numbers of V's rows and columns.
    pub size: usize,
    pub width: usize,
    /// The 1-norms of V's rows, of B's, and of any whose images will be asked for, are below 2^`row_bits`.
    pub row_bits: u64,
    /// Bounds log2 |det B|.
    pub log_bound: f64,
}

/// A character of M's group: the map x -> x . `values` / `order`.
pub(crate) struct SmallCharacter {
    pub order: Int,
    pub values: Vec<Int>,
}

pub(crate) struct Compression {
    solution: Digits,
    /// M.
    relations: Dense<Int>,
    /// A basis of the characters of M's group, whose orders are above 1 and form a chain.
    pub characters: Vec<SmallCharacter>,
}

/// X's transpose in base p, lowest digit first.
pub(super) struct Digits {
    pub prime: Modulus,
    pub digits: Vec<Dense<i32>>,
}

vectorized! {
    fn add_multiple(sums: &mut [i64; BATCH], factor: i32, digits: &[i32; BATCH]) {
        sums.iter_mut().zip(digits).for_each(|(sum, &digit)| *sum += i64::from(factor) * i64::from(digit));
    }
}

/// The products of each slice of each row with each column of a digit of X.
fn project(slices: &[&[i32]], digit: &Dense<i32>) -> Vec<i64> {
    let columns: Vec<&[i32]> = (0..digit.rows()).map(|k| digit.row(k)).collect();
    let mut products = vec![0; slices.len() * columns.len()];
    dot_products(Isa::best(), slices, &columns, &mut products);
    products
}

/// How many top digits of X M are looked at: all but the lowest two must vanish.
fn window(row_bits: u64) -> usize {
    2 + (row_bits + 1).div_ceil(PRIME_BITS) as usize
}

impl Digits {
    /// Whether this proves X M integral: modulo p^t, each entry of X M and of M is so small that its product with
    /// a row of 1-norm below 2^`row_bits` stays below p^t / 2.
    pub(super) fn are_cleared_by(&self, relations: &Dense<Int>, row_bits: u64, control: &Control) -> Result<bool> {
        let length = self.digits.len();
        let (width, size) = (self.digits[0].rows(), self.digits[0].cols());
        let window = window(row_bits);
        let relation_bits = relations.data().iter().map(Int::bits).max().unwrap_or(0);
        if length < window || length * width > MOST_PRODUCTS || relation_bits + row_bits >= PRIME_BITS * length as u64 {
            return Ok(false);
        }
        let in_base_p = |entry| Radix::digits(self.prime, entry, control);
        let factors = relations.data().iter().map(in_base_p).collect::<Result<Vec<_>>>()?;
        let isa = Isa::best();
        let batch_is_small = |batch: usize| {
            // For each column of M, the top places of the product of the two expansions.
            let mut places = vec![[0; BATCH]; width * window];
            let mut digits = [0; BATCH];
            for ((s, digit), j) in self.digits.iter().enumerate().flat_map(|digit| (0..width).map(move |j| (digit, j)))
            {
                let own = &digit.row(j)[batch * BATCH..size.min((batch + 1) * BATCH)];
                digits[..own.len()].copy_from_slice(own);
                for (places, factor) in places.chunks_mut(window).zip(&factors[j * width..]) {
                    for (place, sums) in (length - window..).zip(places) {
                        if let Some(&factor) = place.checked_sub(s).and_then(|r| factor.get(r)) {
                            add_multiple(isa, sums, factor, &digits);
                        }
                    }
                }
            }
            let vanishes = |places: &[[i64; BATCH]], lane: usize| {
                let mut carry = 0;
                places.iter().enumerate().all(|(place, sums)| {
                    let digit;
                    (carry, digit) = self.prime.divide_word(carry + sums[lane]);
                    place < 2 || digit == 0
                })
            };
            Ok(places.chunks(window).all(|places| (0..BATCH).all(|lane| vanishes(places, lane))))
        };
        let work = size * length * width * width * window / 4;
        Ok(control.map(work, size.div_ceil(BATCH), batch_is_small)?.into_iter().all(|is_small| is_small))
    }

    /// The least residues of Z M modulo p^t, for a matrix Z with `entry(j, i)` in row i and column j.
    fn times<'a>(
        &self,
        count: usize,
        entry: impl Fn(usize, usize) -> &'a Int + Sync,
        relations: &Dense<Int>,
        control: &Control,
    ) -> Result<Dense<Int>> {
        let modulus = Int::from_big(rug::Integer::u_pow_u(self.prime.get(), self.digits.len() as u32).into());
        let width = relations.cols();
        control.reserve(count * width * (64 + modulus.bits() as usize / 4))?;
        let mut products = Dense::<Int>::zeros(count, width, control)?;
        let work = count * width * width * product_work(&modulus);
        control.for_each(work, products.data_mut().chunks_mut(width).enumerate(), |(i, row)| {
            for (k, product) in row.iter_mut().enumerate() {
                (0..width).for_each(|j| product.add_mul(entry(j, i), &relations[(j, k)]));
                *product = product.rem_nearest(&modulus);
            }
            Ok(())
        })?;
        Ok(products)
    }

    /// These rows times X M.
    fn images_of(&self, rows: &DigitMatrix, relations: &Dense<Int>, control: &Control) -> Result<Dense<Int>> {
        let width = relations.cols();
        let slices: Vec<&[i32]> = (0..rows.rows()).flat_map(|i| rows.slices(i)).collect();
        let work = rows.size() * width * self.digits.len() / 4;
        let products = control.map(work, self.digits.len(), |s| Ok(project(&slices, &self.digits[s])))?;
        let radix = Radix::new(self.prime, self.digits.len());
        let compose = |at: usize| {
            let mut carry = 0;
            let carried = products.iter().map(|products| {
                let digit;
                (carry, digit) = self.prime.divide_word(carry + products[at]);
                digit
            });
            radix.compose(&carried.collect::<Vec<_>>())
        };
        let mut sums = Dense::<Int>::zeros(rows.rows(), width, control)?;
        let mut first = 0;
        for i in 0..rows.rows() {
            let own = first..first + rows.slices(i).len();
            first = own.end;
            for (slice, j) in own.rev().flat_map(|slice| (0..width).map(move |j| (slice, j))) {
                control.checkpoint()?;
                sums[(i, j)] = &(&sums[(i, j)] * &Int::from(BASE)) + &compose(slice * width + j);
            }
        }
        self.times(rows.rows(), |j, i| &sums[(i, j)], relations, control)
    }
}

/// |det| of a small square matrix; `None` if the prime divides it.
fn determinant(matrix: &Dense<Int>, prime: Modulus, control: &Control) -> Result<Option<Int>> {
    let all = Vec::from_iter(0..matrix.rows());
    let system = System::select(&DigitMatrix::from_dense(matrix, control)?, (&all, &all), &[], prime, control)?.0;
    if system.size() < all.len() {
        return Ok(None);
    }
    Ok(Some(fraction_free::solve(&system.matrix, &DigitMatrix::zeros(all.len(), 0, control)?, control)?.1))
}

/// The characters of the group of `relations`, if the rows of `images` generate it.
pub(super) fn characters_if_generated(
    relations: &Dense<Int>,
    images: &Dense<Int>,
    prime: Modulus,
    rng: &mut Rng,
    control: &Control,
) -> Result<Option<Vec<SmallCharacter>>> {
    let width = relations.cols();
    let Some(order) = determinant(relations, prime, control)? else { return Ok(None) };
    // The index of what they generate divides both determinants, and their gcd is likely short.
    let mixed = Dense::build(width, width, control, |i, j| &relations[(i, j)] + &images[(i, j)])?;
    let index = determinant(&mixed, prime, control)?.map_or(order.clone(), |other| other.gcd(&order));
    let stacked = Dense::from_vec(width + images.rows(), width, [relations.data(), images.data()].concat());
    if !SmithModN::new(stacked, &index, rng, control)?.divisors.iter().all(Int::is_unit) {
        return Ok(None);
    }
    let form = SmithModN::new(relations.clone(), &order, rng, control)?;
    let factors = form.divisors.iter().enumerate().filter(|(_, order)| !order.is_unit());
    let character = |(k, order): (usize, &Int)| {
        Ok(SmallCharacter { values: form.column(k, order, control)?, order: order.clone() })
    };
    factors.map(character).collect::<Result<_>>().map(Some)
}

impl Compression {
    /// `next_digit` gives the digits of X in turn. `None` if no guess could be proved, which is rare.
    pub fn new(
        lifted: &Lifted,
        mut next_digit: impl FnMut() -> Result<Dense<i32>>,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<Option<Self>> {
        let &Lifted { prime, size, width, .. } = lifted;
        let row_bits = lifted.row_bits.max(WEIGHT_BITS + u64::from(size.ilog2()) + 1);
        // Even a single fraction would be found by then.
        let most_digits = (2.0 * (lifted.log_bound + row_bits as f64) / PRIME_BITS as f64) as usize + 8;
        let most_digits = most_digits.min(MOST_PRODUCTS / width);
        let mut solution = Digits { prime, digits: Vec::new() };
        let mut lift_to = |solution: &mut Digits, length: usize| {
            while solution.digits.len() < length {
                control.progress(solution.digits.len())?;
                let digit = next_digit()?;
                solution.digits.push(Dense::build(width, size, control, |k, i| digit[(i, k)])?);
            }
            Ok(())
        };
        for _ in 0..tuning::COMPRESSION_TRIES {
            let count = tuning::COMBINATIONS_PER_COLUMN * width;
            let mut weights = DigitMatrix::zeros(count, size, control)?;
            for i in 0..count {
                let row: Vec<i32> = (0..size).map(|_| rng.i32(1 - (1 << WEIGHT_BITS)..1 << WEIGHT_BITS)).collect();
                weights.set_digits(i, 0, 0, &row);
            }
            let slices: Vec<&[i32]> = (0..count).flat_map(|i| weights.slices(i)).collect();
            let mut approximant = Approximant::new(count, width, prime);
            let mut used = 0;
            let (relations, bits) = loop {
                used += 1;
                lift_to(&mut solution, used)?;
                match approximant.feed(&project(&slices, &solution.digits[used - 1]), control)? {
                    Guess::Found(relations, bits) => break (relations, bits),
                    Guess::NotYet if used < most_digits => {}
                    Guess::NotYet | Guess::Lost => return Ok(None),
                }
            };
            lift_to(&mut solution, (bits / PRIME_BITS) as usize + window(row_bits))?;
            if !solution.are_cleared_by(&relations, row_bits, control)? {
                continue;
            }
            let images = solution.images_of(&weights, &relations, control)?;
            if let Some(characters) = characters_if_generated(&relations, &images, prime, rng, control)? {
                control.statistics().add("compressions", 1);
                return Ok(Some(Self { solution, relations, characters }));
            }
        }
        Ok(None)
    }

    /// The images in M's group of these combinations of B's generators.
    pub fn images_of(&self, rows: &DigitMatrix, control: &Control) -> Result<Dense<Int>> {
        self.solution.images_of(rows, &self.relations, control)
    }

    /// Turns characters of M's group into characters of B's, with a value on each of its generators.
    pub fn pull_back(&self, characters: Vec<(&Int, &mut Vec<Int>)>, control: &Control) -> Result<()> {
        if characters.is_empty() {
            return Ok(());
        }
        let Digits { prime, digits } = &self.solution;
        let (width, size) = (digits[0].rows(), digits[0].cols());
        let entries = Radix::new(*prime, digits.len()).compose_all(digits, (width, size), |x| x, control)?;
        let images = self.solution.times(size, |j, i| &entries[(j, i)], &self.relations, control)?;
        for (order, values) in characters {
            let value = |i| Ok(Int::dot(images.row(i), values).rem_euclid(order));
            *values = control.map(size * width * product_work(order), size, value)?;
        }
        Ok(())
    }
}

impl System {
    /// Compresses B's group to `width` generators. The images of all the system's rows may be asked for.
    pub fn compress(
        &self,
        width: usize,
        program: Option<&MinorProgram>,
        log_bound: f64,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<Option<Compression>> {
        let size = self.size();
        let sides = DigitMatrix::random(size, width, tuning::SAMPLE_ENTRY, rng, control)?;
        let entry_bits = self.matrix.bits(0..self.matrix.rows()).max(sides.bits(0..size));
        let row_bits = entry_bits + u64::from(size.max(width).ilog2()) + 1;
        let lifted = Lifted { prime: self.prime, size, width, row_bits, log_bound };
        let pays = |program: &&MinorProgram| program.terms() * tuning::DIGITS_PER_TERM < size * size * width;
        if let Some(program) = program.filter(pays).filter(|_| row_bits <= MOST_ROW_BITS && width <= WRAPPING_LANES) {
            let sides =
                Dense::build(size, width, control, |i, k| sides.entry(i, k).word().expect("the sides are short"))?;
            let mut lifting = WrappingLifting::new(self, program, sides, control)?;
            control.statistics().add("wrapping_liftings", 1);
            return Compression::new(&lifted, || lifting.next_digit(control), rng, control);
        }
        let sides = RightHandSides::new(&sides, size, self.prime, control)?;
        let mut lifting = Lifting::new(self, size, width, control)?;
        lifting.feed(&sides, 0, 0..sides.length, 1);
        Compression::new(&lifted, || lifting.next_digit(control), rng, control)
    }
}
