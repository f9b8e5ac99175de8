//! The gcds of a matrix's rows, of its columns and of all its entries.

use super::{Entry, Matrix};
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;

impl Matrix {
    /// The gcd of all entries; 0 for a zero matrix.
    pub(crate) fn content(&self, control: &Control) -> Result<Int> {
        Ok(self.contents(1, |_| 0, control)?.swap_remove(0))
    }

    pub(crate) fn row_contents(&self, control: &Control) -> Result<Vec<Int>> {
        self.contents(self.rows(), |entry| entry.row as usize, control)
    }

    pub(crate) fn col_contents(&self, control: &Control) -> Result<Vec<Int>> {
        self.contents(self.cols(), |entry| entry.col as usize, control)
    }

    /// About the bits in the product of the rows' contents, and in that of the columns'.
    pub(crate) fn bits_of_contents(&self, control: &Control) -> Result<[u64; 2]> {
        let bits = |contents: Vec<Int>| contents.iter().map(|content| content.bits().saturating_sub(1)).sum();
        Ok([bits(self.row_contents(control)?), bits(self.col_contents(control)?)])
    }

    /// Whether the columns have longer contents than the rows. This never holds for both a matrix and its transpose.
    pub(crate) fn is_scaled_by_columns(&self, control: &Control) -> Result<bool> {
        self.bits_of_contents(control).map(|[of_rows, of_cols]| of_cols > of_rows)
    }

    /// The gcd of each of `count` parts of the entries. It stops reading once all are 1.
    fn contents(&self, count: usize, part_of: impl Fn(&Entry) -> usize, control: &Control) -> Result<Vec<Int>> {
        let (mut contents, mut open_parts) = (control.filled(count, Int::ZERO)?, count);
        for (turn, entry) in self.nonzeros().iter().enumerate() {
            let content = &mut contents[part_of(entry)];
            if !content.is_unit() {
                *content = content.gcd(&entry.value);
                open_parts -= usize::from(content.is_unit());
            }
            if open_parts == 0 {
                break;
            }
            if entry.value.word().is_some() { control.tick(turn)? } else { control.checkpoint()? }
        }
        Ok(contents)
    }

    /// A copy over a number that divides every entry.
    pub(crate) fn divided_by(&self, divisor: &Int, control: &Control) -> Result<Self> {
        control.reserve(self.bytes())?;
        self.clone().map_values(control, |_, value| value.div_exact(divisor))
    }

    /// A copy with each column over a number that divides it.
    pub(crate) fn with_cols_divided(&self, divisors: &[Int], control: &Control) -> Result<Self> {
        control.reserve(self.bytes())?;
        self.clone().map_values(control, |col, value| value.div_exact(&divisors[col]))
    }

    /// The same for the rows.
    pub(crate) fn with_rows_divided(&self, divisors: &[Int], control: &Control) -> Result<Self> {
        control.reserve(self.bytes())?;
        self.clone().map_by_row(control, |row, value| value.div_exact(&divisors[row]))
    }
}
