//! Chains in eight bytes a term, since the generators of a complex can have hundreds of millions of terms.

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Line, Matrix};
use crate::tuning;

/// A *short* coefficient has at most this many bits. No sum of 2^31 of them leaves a word.
pub(super) const SHORT_BITS: u64 = 30;

/// Nonzero terms at distinct cells, in any order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Chain {
    short: Vec<(u32, i32)>,
    /// The bitwise or of their magnitudes.
    short_bits: u32,
    long: Line,
}

impl Chain {
    #[inline]
    pub fn push_word(&mut self, cell: u32, value: i64) {
        if value.unsigned_abs() >> SHORT_BITS == 0 {
            self.short.push((cell, value as i32));
            self.short_bits |= value.unsigned_abs() as u32;
        } else {
            self.long.push((cell, value.into()));
        }
    }

    #[inline]
    pub fn push(&mut self, cell: u32, value: Int) {
        match value.word() {
            Some(word) => self.push_word(cell, word),
            None => self.long.push((cell, value)),
        }
    }

    /// Takes the nonzero `coefficients` of these cells, which may repeat, and leaves zeros.
    pub fn drained(cells: impl Iterator<Item = usize>, coefficients: &mut [i64]) -> Self {
        let mut chain = Self::default();
        for cell in cells {
            match std::mem::take(&mut coefficients[cell]) {
                0 => {}
                value => chain.push_word(cell as u32, value),
            }
        }
        chain
    }

    /// Makes room for so many more short terms, and no more.
    pub fn reserve(&mut self, count: usize) {
        self.short.reserve_exact(count);
    }

    pub fn len(&self) -> usize {
        self.short.len() + self.long.len()
    }

    pub fn terms(&self) -> impl Iterator<Item = (u32, Int)> {
        self.short.iter().map(|&(cell, value)| (cell, value.into())).chain(self.long.iter().cloned())
    }

    pub fn into_terms(self) -> impl Iterator<Item = (u32, Int)> {
        self.short.into_iter().map(|(cell, value)| (cell, value.into())).chain(self.long)
    }

    /// The terms by ascending cell, after `sort_terms`.
    pub fn merged_terms(&self) -> impl Iterator<Item = (u32, Int)> {
        let (mut short, mut long) = (self.short.iter().peekable(), self.long.iter().peekable());
        std::iter::from_fn(move || {
            let earlier = long.next_if(|long| short.peek().is_none_or(|short| long.0 < short.0));
            earlier.cloned().or_else(|| short.next().map(|&(cell, value)| (cell, value.into())))
        })
    }

    pub fn is_short(&self) -> bool {
        self.long.is_empty()
    }

    /// The terms of a chain that `is_short`.
    pub fn words(&self) -> impl Iterator<Item = (usize, i64)> + Clone {
        assert!(self.is_short());
        self.short.iter().map(|&(cell, value)| (cell as usize, value.into()))
    }

    /// The bit length of the largest coefficient.
    pub fn bits(&self) -> u64 {
        self.long.iter().map(|term| term.1.bits()).max().unwrap_or((u32::BITS - self.short_bits.leading_zeros()).into())
    }

    /// The sum of the coefficients' absolute values, roughly.
    pub fn length(&self) -> f64 {
        let short: u64 = self.short.iter().map(|term| u64::from(term.1.unsigned_abs())).sum();
        short as f64 + self.long.iter().map(|term| term.1.to_f64().abs()).sum::<f64>()
    }

    /// Takes each coefficient to its residue of least magnitude, of which a half is positive.
    pub fn reduce(&mut self, modulus: &Int) {
        if let Some(modulus) = modulus.word().and_then(|word| i32::try_from(word).ok()) {
            self.short_bits = 0;
            self.short.retain_mut(|(_, value)| {
                let residue = value.rem_euclid(modulus);
                *value = if residue > modulus / 2 { residue - modulus } else { residue };
                self.short_bits |= value.unsigned_abs();
                residue != 0
            });
        }
        let long = std::mem::take(&mut self.long).into_iter().map(|(cell, value)| (cell, value.rem_nearest(modulus)));
        long.filter(|term| !term.1.is_zero()).for_each(|(cell, value)| self.push(cell, value));
    }

    /// Moves the term of each cell k to `cells[k]`.
    pub fn renumber(&mut self, cells: &[u32]) {
        self.short.iter_mut().for_each(|term| term.0 = cells[term.0 as usize]);
        self.long.iter_mut().for_each(|term| term.0 = cells[term.0 as usize]);
    }
}

/// Zero terms are dropped.
impl FromIterator<(u32, Int)> for Chain {
    fn from_iter<I: IntoIterator<Item = (u32, Int)>>(terms: I) -> Self {
        let mut chain = Self::default();
        terms.into_iter().filter(|term| !term.1.is_zero()).for_each(|(cell, value)| chain.push(cell, value));
        chain
    }
}

/// Every row of a matrix, the zero ones included.
pub(super) fn chains_of(matrix: &Matrix, control: &Control) -> Result<Vec<Chain>> {
    control.reserve(matrix.bytes())?;
    let mut chains = control.filled(matrix.rows(), Chain::default())?;
    for row in matrix.nonzero_rows() {
        chains[row[0].row as usize] = row.iter().map(|entry| (entry.col, entry.value.clone())).collect();
    }
    Ok(chains)
}

/// How many of so many chains make a task. A task for each of very many short chains would cost more than they do.
pub(super) fn task_height(count: usize) -> usize {
    count.div_ceil(tuning::CHAIN_TASKS).max(1)
}

pub(super) fn sort_terms(chains: &mut [Chain], control: &Control) -> Result<()> {
    let work = chains.iter().map(|chain| 16 * chain.len()).sum();
    control.for_each(work, chains.chunks_mut(task_height(chains.len())), |chains| {
        for chain in chains {
            // A chain is often a few ascending runs, which the stable sort merges in linear time.
            chain.short.sort_by_key(|term| term.0);
            chain.long.sort_by_key(|term| term.0);
        }
        Ok(())
    })
}

/// The matrix with these rows.
pub(super) fn matrix_of(mut chains: Vec<Chain>, cols: usize, control: &Control) -> Result<Matrix> {
    let rows = chains.len();
    let mut entries = control.with_capacity(chains.iter().map(Chain::len).sum())?;
    sort_terms(&mut chains, control)?;
    for (row, chain) in (0..).zip(chains) {
        control.tick(row as usize * chain.len().next_power_of_two())?;
        if chain.is_short() {
            entries.extend(chain.short.into_iter().map(|(col, value)| Entry { row, col, value: value.into() }));
        } else {
            entries.extend(chain.merged_terms().map(|(col, value)| Entry { row, col, value }));
        }
    }
    Ok(Matrix::from_sorted(rows, cols, entries))
}
