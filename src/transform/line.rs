//! One row or column of a transform: a list of its nonzeros until it fills up.

use crate::matrix::{Entry, Int, Vector};
use crate::tuning;

#[derive(Clone, Debug)]
pub(crate) enum Line {
    /// Nonzeros by ascending index.
    Sparse(Vec<(u32, Int)>),
    Full(Vector),
}
use Line::{Full, Sparse};

impl Default for Line {
    fn default() -> Self {
        Sparse(Vec::new())
    }
}

impl Line {
    /// One row of a matrix with `width` columns.
    pub fn new(row: &[Entry], width: usize) -> Self {
        let mut line = Self::default();
        line.add_mul(&Int::ONE, &Sparse(row.iter().map(|entry| (entry.col, entry.value.clone())).collect()), width);
        line
    }

    /// Entries that an operation on this line touches.
    pub fn stored(&self) -> usize {
        match self {
            Sparse(entries) => entries.len(),
            Full(vector) => vector.len(),
        }
    }

    pub fn into_nonzeros(self) -> Vec<(u32, Int)> {
        match self {
            Sparse(entries) => entries,
            Full(vector) => (0..).zip(vector.into_ints()).filter(|(_, value)| !value.is_zero()).collect(),
        }
    }

    /// `self += factor * source`, for lines of length `width`.
    pub fn add_mul(&mut self, factor: &Int, source: &Self, width: usize) {
        if source.stored() == 0 || factor.is_zero() {
            return;
        }
        if let Sparse(entries) = self
            && (entries.len() + source.stored()) * tuning::FULL_LINE_SHARE > width
        {
            let mut vector = Vector::zeros(width);
            entries.iter().for_each(|(index, value)| vector.add_mul_at(*index as usize, value, &Int::ONE));
            *self = Full(vector);
        }
        match (self, source) {
            (Full(vector), Full(other)) => vector.add_mul(factor, other),
            (Full(vector), Sparse(other)) => {
                other.iter().for_each(|(index, value)| vector.add_mul_at(*index as usize, factor, value));
            }
            (Sparse(entries), Sparse(other)) => merge(entries, factor, other),
            (Sparse(_), Full(_)) => unreachable!("a full source fills its target"),
        }
    }

    /// Takes entry k to its least residue in magnitude modulo `moduli[k]`, where there is one.
    pub fn reduce(&mut self, moduli: &[Int]) {
        let reduce = |value: &mut Int, modulus: &Int| {
            if value.bits() + 1 >= modulus.bits() {
                *value = value.rem_nearest(modulus);
            }
        };
        match self {
            Full(vector) if moduli.is_empty() => vector.tighten(),
            Full(vector) => vector.edit(|values| values.iter_mut().zip(moduli).for_each(|(x, d)| reduce(x, d))),
            Sparse(_) if moduli.is_empty() => {}
            Sparse(entries) => entries.retain_mut(|(index, value)| {
                moduli.get(*index as usize).inspect(|modulus| reduce(value, modulus));
                !value.is_zero()
            }),
        }
    }
}

fn merge(entries: &mut Vec<(u32, Int)>, factor: &Int, other: &[(u32, Int)]) {
    // Long runs of operations add one entry each, near an end; they must not copy the line each time.
    if let [(index, value)] = other {
        match entries.binary_search_by_key(index, |entry| entry.0) {
            Err(at) => entries.insert(at, (*index, factor * value)),
            Ok(at) => {
                entries[at].1.add_mul(factor, value);
                if entries[at].1.is_zero() {
                    entries.remove(at);
                }
            }
        }
        return;
    }
    let merged = Vec::with_capacity(entries.len() + other.len());
    let mut own = std::mem::replace(entries, merged).into_iter().peekable();
    for (index, value) in other {
        while let Some(entry) = own.next_if(|entry| entry.0 < *index) {
            entries.push(entry);
        }
        let mut sum = own.next_if(|entry| entry.0 == *index).map_or(Int::ZERO, |entry| entry.1);
        sum.add_mul(factor, value);
        if !sum.is_zero() {
            entries.push((*index, sum));
        }
    }
    entries.extend(own);
}
