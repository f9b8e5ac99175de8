//! A dense integer vector that stays in machine words while a bound proves that safe.

use crate::int::Int;
use crate::simd::{Isa, vectorized};

/// Every entry of `Words` is at most `bound` in magnitude, and `bound` is below 2^63.
#[derive(Clone, Debug)]
pub(crate) enum Vector {
    Words { entries: Vec<i64>, bound: u64 },
    Wide(Vec<Int>),
}
use Vector::{Wide, Words};

/// Less than twice the largest magnitude, and at least that.
#[inline(always)]
fn bound_of(entries: &[i64]) -> u64 {
    entries.iter().fold(0, |bound, x| bound | x.unsigned_abs())
}

impl Default for Vector {
    fn default() -> Self {
        Self::zeros(0)
    }
}

impl Vector {
    pub fn zeros(len: usize) -> Self {
        Words { entries: vec![0; len], bound: 0 }
    }

    pub fn new(values: &[Int]) -> Self {
        Self::narrow(values).unwrap_or_else(|| Wide(values.to_vec()))
    }

    pub fn from_nonzeros<'a>(len: usize, nonzeros: impl Iterator<Item = (u32, &'a Int)> + Clone) -> Self {
        let mut entries = vec![0; len];
        let mut bound = 0;
        for (index, value) in nonzeros.clone() {
            let Some(word) = value.word() else {
                let mut values = vec![Int::ZERO; len];
                nonzeros.for_each(|(index, value)| values[index as usize] = value.clone());
                return Wide(values);
            };
            entries[index as usize] = word;
            bound |= word.unsigned_abs();
        }
        Words { entries, bound }
    }

    fn narrow(values: &[Int]) -> Option<Self> {
        values.iter().all(|value| value.word().is_some()).then(|| {
            let entries: Vec<i64> = values.iter().filter_map(Int::word).collect();
            Words { bound: bound_of(&entries), entries }
        })
    }

    pub fn len(&self) -> usize {
        match self {
            Words { entries, .. } => entries.len(),
            Wide(values) => values.len(),
        }
    }

    pub fn truncate(&mut self, len: usize) {
        match self {
            Words { entries, .. } => entries.truncate(len),
            Wide(values) => values.truncate(len),
        }
    }

    pub fn get(&self, index: usize) -> Int {
        match self {
            Words { entries, .. } => entries[index].into(),
            Wide(values) => values[index].clone(),
        }
    }

    pub fn into_ints(self) -> Vec<Int> {
        match self {
            Words { entries, .. } => entries.into_iter().map(Int::from).collect(),
            Wide(values) => values,
        }
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Words { entries, .. } => entries.iter().all(|&x| x == 0),
            Wide(values) => values.iter().all(Int::is_zero),
        }
    }

    /// The bit length of the largest entry.
    pub fn bits(&self) -> u64 {
        match self {
            Words { entries, .. } => u64::from(64 - bound_of(entries).leading_zeros()),
            Wide(values) => values.iter().map(Int::bits).max().unwrap_or(0),
        }
    }

    /// Changes the entries as integers of any size, and returns to words if they then fit.
    pub fn edit(&mut self, change: impl FnOnce(&mut [Int])) {
        let mut values = std::mem::take(self).into_ints();
        change(&mut values);
        *self = Self::narrow(&values).unwrap_or(Wide(values));
    }

    /// `self[index] += a * b`.
    #[inline]
    pub fn add_mul_at(&mut self, index: usize, a: &Int, b: &Int) {
        match self {
            Words { entries, bound } => {
                let mut sum = Int::from(entries[index]);
                sum.add_mul(a, b);
                match sum.word() {
                    Some(word) => (entries[index], *bound) = (word, word.unsigned_abs().max(*bound)),
                    None => self.edit(|values| values[index] = sum),
                }
            }
            Wide(values) => values[index].add_mul(a, b),
        }
    }

    /// `self += factor * source`, where `source` may be the shorter.
    pub fn add_mul(&mut self, factor: &Int, source: &Self) {
        if factor.is_zero() {
            return;
        }
        if let (Words { entries, bound }, Words { entries: other, bound: other_bound }, Some(factor)) =
            (&mut *self, source, factor.word())
        {
            let sum = |own: u64, other: u64| {
                let sum = u128::from(own) + u128::from(factor.unsigned_abs()) * u128::from(other);
                (sum < 1 << 63).then_some(sum as u64)
            };
            // Bounds only ever add up, so they are measured afresh before giving up on words.
            if let Some(sum) = sum(*bound, *other_bound).or_else(|| sum(bound_of(entries), bound_of(other))) {
                *bound = sum;
                return add_mul_words(Isa::best(), entries, factor, other);
            }
        }
        self.edit(|values| match source {
            Words { entries, .. } => values.iter_mut().zip(entries).for_each(|(x, &y)| x.add_mul(factor, &y.into())),
            Wide(other) => values.iter_mut().zip(other).for_each(|(x, y)| x.add_mul(factor, y)),
        });
    }

    /// Takes the leading entries, one for each modulus, to their residues of least magnitude. A half
    /// is positive.
    pub fn reduce<'a>(&mut self, moduli: impl Iterator<Item = &'a Int>) {
        let Words { entries, bound } = self else {
            return self.edit(|values| values.iter_mut().zip(moduli).for_each(|(x, d)| *x = x.rem_nearest(d)));
        };
        let mut wide = Vec::new();
        for (index, (x, modulus)) in entries.iter_mut().zip(moduli).enumerate() {
            match modulus.word() {
                Some(d) if x.abs() < d - d / 2 => {}
                Some(d) => {
                    let residue = x.rem_euclid(d);
                    *x = if residue > d / 2 { residue - d } else { residue };
                }
                None if modulus.bits() == 64 => wide.push((index, modulus)),
                None => {}
            }
        }
        *bound = bound_of(entries);
        if !wide.is_empty() {
            self.edit(|values| wide.into_iter().for_each(|(index, d)| values[index] = values[index].rem_nearest(d)));
        }
    }

    /// Makes the bound tight, for a vector that is about to be added to many others.
    #[inline(always)]
    pub fn tighten(&mut self) {
        if let Words { entries, bound } = self {
            *bound = bound_of(entries);
        }
    }

    pub fn dot(&self, other: &Self) -> Int {
        let mut sum = Int::ZERO;
        match (self, other) {
            (Words { entries: a, bound: x }, Words { entries: b, bound: y })
                if (u128::from(*x) * u128::from(*y)).saturating_mul(a.len() as u128) < 1 << 127 =>
            {
                sum = a.iter().zip(b).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum::<i128>().into();
            }
            (Wide(a), Wide(b)) => sum = Int::dot(a, b),
            _ => (0..self.len()).for_each(|j| sum.add_mul(&self.get(j), &other.get(j))),
        }
        sum
    }
}

vectorized! {
    fn add_mul_words(target: &mut [i64], factor: i64, source: &[i64]) {
        let pairs = target.iter_mut().zip(source);
        match factor {
            1 => pairs.for_each(|(x, y)| *x = x.wrapping_add(*y)),
            -1 => pairs.for_each(|(x, y)| *x = x.wrapping_sub(*y)),
            _ => pairs.for_each(|(x, y)| *x = x.wrapping_add(factor.wrapping_mul(*y))),
        }
    }
}
