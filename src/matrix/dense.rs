//! A row-major dense matrix of any element type.

use std::ops::{Index, IndexMut, Range};

use crate::control::Control;
use crate::error::Result;
use crate::tuning;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dense<T> {
    rows: usize,
    cols: usize,
    data: Vec<T>,
}

impl<T: Clone + Default> Dense<T> {
    /// A zero matrix, charged to the memory budget.
    pub fn zeros(rows: usize, cols: usize, control: &Control) -> Result<Self> {
        Ok(Self { rows, cols, data: control.filled(rows.saturating_mul(cols), T::default())? })
    }

    /// A zero matrix that is to be added to. A fresh page that is read before it is written faults twice, and the
    /// second fault stops all threads.
    pub fn sums(rows: usize, cols: usize, control: &Control) -> Result<Self>
    where
        T: Send,
    {
        let mut sums = Self::zeros(rows, cols, control)?;
        control.for_each(sums.data.len() / 4, sums.data.chunks_mut(tuning::CLEARED_PLACES), |piece| {
            piece.fill(T::default());
            Ok(())
        })?;
        Ok(sums)
    }

    /// A matrix to be overwritten, in `space` if that is large enough.
    pub fn in_space(rows: usize, cols: usize, mut space: Vec<T>, control: &Control) -> Result<Self> {
        if space.capacity() < rows.saturating_mul(cols) {
            return Self::zeros(rows, cols, control);
        }
        space.resize(rows * cols, T::default());
        Ok(Self { rows, cols, data: space })
    }

    /// The matrix with `entry(i, j)` in row i and column j, charged to the memory budget.
    pub fn build(
        rows: usize,
        cols: usize,
        control: &Control,
        mut entry: impl FnMut(usize, usize) -> T,
    ) -> Result<Self> {
        let mut data = control.with_capacity(rows.saturating_mul(cols))?;
        for i in 0..rows {
            if i % 64 == 63 {
                control.checkpoint()?;
            }
            data.extend((0..cols).map(|j| entry(i, j)));
        }
        Ok(Self { rows, cols, data })
    }

    #[cfg(test)]
    pub fn transposed(&self, control: &Control) -> Result<Self> {
        Self::build(self.cols, self.rows, control, |i, j| self[(j, i)].clone())
    }

    /// The submatrix on these rows and columns, in the order given.
    pub fn select(&self, rows: &[usize], cols: &[usize], control: &Control) -> Result<Self> {
        Self::build(rows.len(), cols.len(), control, |i, j| self[(rows[i], cols[j])].clone())
    }
}

impl<T> Dense<T> {
    pub fn from_vec(rows: usize, cols: usize, data: Vec<T>) -> Self {
        assert_eq!(data.len(), rows * cols);
        Self { rows, cols, data }
    }

    pub fn into_vec(self) -> Vec<T> {
        self.data
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline]
    pub fn cols(&self) -> usize {
        self.cols
    }

    #[inline]
    pub fn data(&self) -> &[T] {
        &self.data
    }

    #[inline]
    pub fn data_mut(&mut self) -> &mut [T] {
        &mut self.data
    }

    #[inline]
    pub fn row(&self, i: usize) -> &[T] {
        &self.data[i * self.cols..(i + 1) * self.cols]
    }

    #[inline]
    pub fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.data[i * self.cols..(i + 1) * self.cols]
    }

    /// Two different rows at once.
    #[inline]
    pub fn row_pair(&mut self, a: usize, b: usize) -> (&mut [T], &mut [T]) {
        let cols = self.cols;
        let (low, high) = self.data.split_at_mut(a.max(b) * cols);
        let (low, high) = (&mut low[a.min(b) * cols..][..cols], &mut high[..cols]);
        if a < b { (low, high) } else { (high, low) }
    }

    /// Frees the other rows.
    pub fn keep_rows(&mut self, rows: Range<usize>) {
        self.data.truncate(rows.end * self.cols);
        self.data.drain(..rows.start * self.cols);
        self.data.shrink_to_fit();
        self.rows = rows.len();
    }

    pub fn swap_rows(&mut self, a: usize, b: usize) {
        if a != b {
            let (first, second) = self.row_pair(a, b);
            first.swap_with_slice(second);
        }
    }

    pub fn swap_cols(&mut self, a: usize, b: usize) {
        if a != b {
            self.data.chunks_exact_mut(self.cols).for_each(|row| row.swap(a, b));
        }
    }
}

impl<T> Index<(usize, usize)> for Dense<T> {
    type Output = T;
    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        debug_assert!(j < self.cols);
        &self.data[i * self.cols + j]
    }
}

impl<T> IndexMut<(usize, usize)> for Dense<T> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        debug_assert!(j < self.cols);
        &mut self.data[i * self.cols + j]
    }
}
