//! G / b^k G for the group G of a sparse matrix, by elimination modulo b^k.
//!
//! 1. Entries coprime to b are pivots, in the order of least fill (Markowitz). So is any entry of a short row and
//!    column that divides both, as at the leaf of a weighted tree. Left for later, it would gather fill.
//! 2. When none is left, all entries are divided by b, and later pivots give factors of b times the order.
//!    If b does not divide them all, it is no prime, and a factor of it is returned instead.
//! 3. Once a sparse step would cost more than a dense one, the rest goes to the dense elimination.

use fastrand::Rng;

use super::residues::{Longs, PowerRing, Words};
use crate::control::{Control, Meter};
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Line, Matrix, WithoutZeroLines};
use crate::modular::{DigitMatrix, MAX_MODULUS, Modulus, Ring, SmithModN, SmithModPrimePower, product_work, to_word};
use crate::sparse::substitute::{Definition, substitute};
use crate::sparse::working::{PivotChoice, Value, Working};
use crate::tuning;

/// Which cyclic factors need their images.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Images {
    None,
    /// Those whose order is below the modulus.
    OfProperFactors,
    All,
}

/// A direct sum of cyclic groups whose orders divide the modulus.
#[derive(Default)]
pub(super) struct Quotient {
    /// The orders above 1 and below the modulus; for `Images::All`, those equal to it too.
    pub orders: Vec<Int>,
    /// How many factors have the modulus as their order.
    pub full: usize,
    /// Each generator's image in the factors `orders`, if any were asked for.
    pub images: Vec<Line>,
}

pub(super) enum PrimaryOutcome {
    Quotient(Quotient),
    /// A divisor of the base, other than 1 and itself.
    Divisor(Int),
}

struct PrimaryElimination<'a, 'c, R: PowerRing> {
    working: Working<R::Value>,
    ring: R,
    base: &'a Int,
    is_small_prime: bool,
    /// The entries have been divided by `order`, and are known modulo `modulus`.
    order: Int,
    modulus: Int,
    images: Images,
    /// The sparse pivots. Their terms are kept only for images.
    definitions: Vec<Definition>,
    control: &'a Control<'c>,
}

/// How often the base divides a nonzero value, if what is left is a unit.
fn depth_of<R: PowerRing>(ring: &R, value: &R::Value) -> Option<usize> {
    let quotients = std::iter::successors(Some(value.clone()), |value| ring.over_base(value));
    quotients.enumerate().last().filter(|(_, rest)| ring.is_unit(rest)).map(|(depth, _)| depth)
}

/// The value over this power of the base, if that divides it.
fn over_power<R: PowerRing>(ring: &R, value: R::Value, depth: usize) -> Option<R::Value> {
    (0..depth).try_fold(value, |value, _| ring.over_base(&value))
}

/// An entry of a short row that divides that row and its own column, in the shortest such column.
fn dividing_pivot<R: PowerRing>(ring: &R, working: &Working<R::Value>, row: u32) -> Option<PivotChoice> {
    if working.row_count(row) > tuning::DIVIDING_PIVOT_LINE {
        return None;
    }
    let divides_its_lines = |(col, value): &&(u32, R::Value)| {
        working.column_count(*col) <= tuning::DIVIDING_PIVOT_LINE
            && depth_of(ring, value).is_some_and(|depth| {
                let mut others = working.row(row).map(|cell| &cell.1).chain(working.column(*col));
                others.all(|other| over_power(ring, other.clone(), depth).is_some())
            })
    };
    let (col, _) = working.row(row).filter(divides_its_lines).min_by_key(|cell| working.column_count(cell.0))?;
    Some(working.markowitz_choice(row, *col))
}

impl<R: PowerRing> PrimaryElimination<'_, '_, R> {
    fn cheapest_pivot(&mut self) -> Result<Option<PivotChoice>> {
        let ring = &self.ring;
        let best_in = |working: &Working<R::Value>, row: u32| {
            let mut best: Option<(u32, u32)> = None;
            for (col, value) in working.row(row) {
                let count = working.column_count(*col);
                if best.is_none_or(|(least, _)| count < least) && ring.is_unit(value) {
                    best = Some((count, *col));
                }
            }
            best.map(|(_, col)| working.markowitz_choice(row, col)).or_else(|| dividing_pivot(ring, working, row))
        };
        self.working.next_pivot(best_in, self.control)
    }

    fn has_fast_kernels(&self) -> bool {
        self.is_small_prime && self.modulus <= MAX_MODULUS.into()
    }

    fn dense_is_cheaper(&self, pivot: PivotChoice) -> bool {
        let advantage = match self.has_fast_kernels() {
            true => tuning::DENSE_KERNEL_ADVANTAGE,
            false => tuning::DENSE_WORD_ADVANTAGE,
        };
        tuning::dense_tail_pays(pivot.cost, self.working.shape(), advantage)
    }

    fn eliminate(&mut self, pivot: PivotChoice, meter: &mut Meter) -> Result<()> {
        let ring = &self.ring;
        let (value, mut terms) = self.working.take_row(pivot);
        let depth = depth_of(ring, &value).expect("a pivot is a unit times a power of the base");
        let divided = |value| over_power(ring, value, depth).expect("a pivot divides its row and its column");
        let scale = ring.factor(ring.minus_inverse(&divided(value)));
        for (_, value) in &mut terms {
            let entry = std::mem::take(value);
            ring.add_mul(value, &scale, &entry);
        }
        let work = (terms.len() + 1) * product_work(&self.modulus);
        meter.spend(work, self.control)?;
        for (row, multiple) in self.working.take_column(pivot.col) {
            let multiple = ring.factor(divided(multiple));
            self.working.combine(row, &terms, |sum, term| ring.add_mul(sum, &multiple, term));
            meter.spend(work, self.control)?;
        }
        let kept = terms.into_iter().filter(|_| self.images != Images::None);
        let terms = kept.map(|(col, value)| (col, divided(value).to_int())).collect();
        let order = (0..depth).fold(self.order.clone(), |order, _| &order * self.base);
        self.definitions.push(Definition { col: pivot.col, order, terms });
        Ok(())
    }

    /// Divides all entries by the base, or returns a proper divisor of it. No entry is a unit.
    fn divide(&mut self) -> Result<Option<Int>> {
        for row in self.working.row_indices() {
            self.control.tick(row as usize)?;
            for value in self.working.values_mut(row) {
                match self.ring.over_base(value) {
                    Some(quotient) => *value = quotient,
                    None => return Ok(Some(value.to_int().gcd(self.base))),
                }
            }
            self.working.offer(row);
        }
        self.order = &self.order * self.base;
        self.modulus = self.modulus.div_trunc(self.base);
        self.ring = R::new(self.base, &self.modulus);
        Ok(None)
    }

    /// Whether a dense factor with this divisor of the present modulus needs its images.
    fn wants_images(&self, divisor: &Int) -> bool {
        match self.images {
            Images::None => false,
            _ if divisor.is_unit() && self.order.is_unit() => false,
            Images::OfProperFactors => *divisor != self.modulus,
            Images::All => true,
        }
    }

    /// The rest's divisor of the modulus for each of its columns, and the characters of those that want images.
    fn dense_by_kernels(&self, rest: &Matrix) -> Result<(Vec<Int>, Vec<Vec<Int>>)> {
        let control = self.control;
        let small = |number: &Int| Modulus::new(number.word().expect("the modulus is small") as u32);
        let ring = Ring { prime: small(self.base), modulus: small(&self.modulus) };
        let digits = DigitMatrix::from_matrix(rest, control)?;
        let rows = Vec::from_iter(0..rest.rows());
        let form = SmithModPrimePower::new(&digits, &rows, ring, self.images != Images::None, control)?;
        let mut divisors = vec![self.modulus.clone(); rest.cols()];
        form.pivots.iter().for_each(|pivot| divisors[pivot.col] = ring.prime.get().pow(pivot.valuation).into());
        let wanted: Vec<usize> = (0..rest.cols()).filter(|&col| self.wants_images(&divisors[col])).collect();
        let values = form.columns_of_q(&wanted, control)?;
        let character = |k| (0..values.rows()).map(|j| to_word(values[(j, k)]).into()).collect();
        control.reserve(values.data().len() * size_of::<Int>())?;
        Ok((divisors, (0..wanted.len()).map(character).collect()))
    }

    /// The same for any modulus.
    fn dense_by_integers(&self, rest: &Matrix, rng: &mut Rng) -> Result<(Vec<Int>, Vec<Vec<Int>>)> {
        let form = SmithModN::new(rest.to_dense(self.control)?, &self.modulus, rng, self.control)?;
        let wanted = Vec::from_iter((0..rest.cols()).filter(|&col| self.wants_images(&form.divisors[col])));
        let (order, control) = (&self.order, self.control);
        let character = |k: usize| form.column(wanted[k], &(&form.divisors[wanted[k]] * order), control);
        let work = (wanted.len() * rest.cols()).saturating_mul(rest.cols() * product_work(&self.modulus) / 4);
        let characters = control.map(work, wanted.len(), character)?;
        Ok((form.divisors, characters))
    }

    /// Eliminates the rest densely, and carries its factors back through the sparse pivots.
    fn finish(self, cols: usize, rng: &mut Rng) -> Result<Quotient> {
        let WithoutZeroLines { matrix: rest, cols: rest_cols, .. } = self.working.rest(self.control)?;
        let (divisors, characters) = match self.has_fast_kernels() && !rest_cols.is_empty() {
            true => self.dense_by_kernels(&rest)?,
            false => self.dense_by_integers(&rest, rng)?,
        };
        let untouched = cols - self.definitions.len() - rest_cols.len();
        let full = untouched + divisors.iter().filter(|divisor| **divisor == self.modulus).count();
        if self.images == Images::None {
            let dense =
                divisors.iter().filter(|divisor| **divisor != self.modulus).map(|divisor| divisor * &self.order);
            let orders = self.definitions.iter().map(|pivot| pivot.order.clone()).chain(dense);
            return Ok(Quotient {
                orders: orders.filter(|order| !order.is_unit()).collect(),
                full,
                images: Vec::new(),
            });
        }

        let mut images = self.control.filled(cols, Line::new())?;
        let mut orders = Vec::new();
        for (divisor, values) in divisors.iter().filter(|divisor| self.wants_images(divisor)).zip(characters) {
            self.control.checkpoint()?;
            let order = divisor * &self.order;
            for (&col, value) in rest_cols.iter().zip(values) {
                let value = value.rem_euclid(&order);
                images[col as usize].extend((!value.is_zero()).then_some((orders.len() as u32, value)));
            }
            orders.push(order);
        }
        if self.images == Images::All {
            let mut is_untouched = vec![true; cols];
            let touched = self.definitions.iter().map(|pivot| pivot.col).chain(rest_cols);
            touched.for_each(|col| is_untouched[col as usize] = false);
            for (image, _) in images.iter_mut().zip(is_untouched).filter(|(_, is_untouched)| *is_untouched) {
                image.push((orders.len() as u32, Int::ONE));
                orders.push(&self.modulus * &self.order);
            }
        }
        substitute(self.definitions.iter().rev(), &mut images, &mut orders, self.control)?;
        Ok(Quotient { orders, full, images })
    }

    fn run(mut self, cols: usize, rng: &mut Rng) -> Result<PrimaryOutcome> {
        let mut meter = Meter::new(tuning::MARKOWITZ_CHECKPOINT_WORK);
        while self.working.nonzeros() > 0 {
            match self.cheapest_pivot()? {
                Some(pivot) if self.dense_is_cheaper(pivot) => break,
                Some(pivot) => self.eliminate(pivot, &mut meter)?,
                None => {
                    if let Some(divisor) = self.divide()? {
                        return Ok(PrimaryOutcome::Divisor(divisor));
                    }
                }
            }
        }
        self.finish(cols, rng).map(PrimaryOutcome::Quotient)
    }
}

fn start<'a, 'c, R: PowerRing>(
    matrix: &Matrix,
    (base, modulus): (&'a Int, &Int),
    images: Images,
    control: &'a Control<'c>,
) -> Result<PrimaryElimination<'a, 'c, R>> {
    let ring = R::new(base, modulus);
    Ok(PrimaryElimination {
        working: Working::new(matrix, |value| ring.residue(value), control)?,
        ring,
        base,
        is_small_prime: Modulus::if_small_prime(base).is_some(),
        order: Int::ONE,
        modulus: modulus.clone(),
        images,
        definitions: Vec::new(),
        control,
    })
}

/// G / `modulus` G, where the modulus is a positive power of `base`.
pub(super) fn quotient(
    matrix: &Matrix,
    base: &Int,
    modulus: &Int,
    images: Images,
    rng: &mut Rng,
    control: &Control,
) -> Result<PrimaryOutcome> {
    match modulus.bits() <= Words::BITS {
        true => start::<Words>(matrix, (base, modulus), images, control)?.run(matrix.cols(), rng),
        false => start::<Longs>(matrix, (base, modulus), images, control)?.run(matrix.cols(), rng),
    }
}
