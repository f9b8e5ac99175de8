//! Chains in eight bytes a term, since the generators of a complex can have hundreds of millions of terms.

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Line, Matrix};

/// A *short* coefficient has at most this many bits. No sum of 2^31 of them leaves a word.
pub(super) const SHORT_BITS: u64 = 30;

/// Nonzero terms at distinct cells, in any order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Chain {
    short: Vec<(u32, i32)>,
    long: Line,
}

impl Chain {
    #[inline]
    pub fn push_word(&mut self, cell: u32, value: i64) {
        if value.unsigned_abs() >> SHORT_BITS == 0 {
            self.short.push((cell, value as i32));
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

    pub fn shrink_to_fit(&mut self) {
        self.short.shrink_to_fit();
    }

    pub fn len(&self) -> usize {
        self.short.len() + self.long.len()
    }

    pub fn terms(&self) -> impl Iterator<Item = (u32, Int)> {
        self.short.iter().map(|&(cell, value)| (cell, value.into())).chain(self.long.iter().cloned())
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
        let short = self.short.iter().fold(0, |bits, term| bits | term.1.unsigned_abs());
        self.long.iter().map(|term| term.1.bits()).max().unwrap_or((u32::BITS - short.leading_zeros()).into())
    }

    /// The sum of the coefficients' absolute values, roughly.
    pub fn length(&self) -> f64 {
        let short: u64 = self.short.iter().map(|term| u64::from(term.1.unsigned_abs())).sum();
        short as f64 + self.long.iter().map(|term| term.1.to_f64().abs()).sum::<f64>()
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

/// The matrix with these rows.
pub(super) fn matrix_of(mut chains: Vec<Chain>, cols: usize, control: &Control) -> Result<Matrix> {
    let (rows, count) = (chains.len(), chains.iter().map(Chain::len).sum());
    let mut entries = control.with_capacity(count)?;
    // A chain is often a few ascending runs, which the stable sort merges in linear time.
    control.for_each(16 * count, chains.chunks_mut(16), |chains| {
        chains.iter_mut().for_each(|chain| chain.short.sort_by_key(|term| term.0));
        Ok(())
    })?;
    for (row, Chain { short, long }) in (0..).zip(chains) {
        control.tick(row as usize * short.len().next_power_of_two())?;
        let first = entries.len();
        entries.extend(short.into_iter().map(|(col, value)| Entry { row, col, value: value.into() }));
        if !long.is_empty() {
            entries.extend(long.into_iter().map(|(col, value)| Entry { row, col, value }));
            entries[first..].sort_by_key(|entry| entry.col);
        }
    }
    Ok(Matrix::from_sorted(rows, cols, entries))
}
