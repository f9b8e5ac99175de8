//! Bareiss's elimination, for a few equations with very long entries. The other methods take time quadratic
//! in their length, while this gets GMP's fast multiplication.

use rug::Integer;

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::Dense;
use crate::modular::DigitMatrix;

/// Numerators Y and d = |det B| with B Y = d R, where B is the matrix's leading square block. Its
/// leading minors must be nonzero, as they are for a block in pivot order.
pub(super) fn solve(matrix: &DigitMatrix, sides: &DigitMatrix, control: &Control) -> Result<(Dense<Int>, Int)> {
    let size = matrix.cols();
    let width = sides.cols();
    let bits = (matrix.bits(0..size) + 32) * size as u64 + sides.bits(0..size);
    control.reserve((size * (size + width)).saturating_mul(bits as usize / 4))?;
    let entry = |i, j| if j < size { matrix.entry(i, j) } else { sides.entry(i, j - size) }.into_big();
    let mut rows = Dense::build(size, size + width, control, entry)?;
    let stride = size + width;
    let mut previous = Integer::from(1);
    for k in 0..size {
        let (pivot_row, below) = rows.data_mut()[k * stride..].split_at_mut(stride);
        control.for_each(below.len() * bits as usize, below.chunks_mut(stride), |row| {
            let factor = std::mem::take(&mut row[k]);
            for (x, y) in row.iter_mut().zip(&*pivot_row).skip(k + 1) {
                control.checkpoint()?;
                *x *= &pivot_row[k];
                *x -= &factor * y;
                x.div_exact_mut(&previous);
            }
            Ok(())
        })?;
        previous = pivot_row[k].clone();
    }
    let mut numerators = Dense::<Integer>::zeros(size, width, control)?;
    for (i, k) in (0..size).rev().flat_map(|i| (0..width).map(move |k| (i, k))) {
        let term = |offset: usize| match offset {
            0 => Ok(Integer::from(&previous * &rows[(i, size + k)])),
            _ => Ok(-Integer::from(&rows[(i, i + offset)] * &numerators[(i + offset, k)])),
        };
        let sum: Integer = control.map((size - i) * bits as usize, size - i, term)?.into_iter().sum();
        numerators[(i, k)] = sum.div_exact(&rows[(i, i)]);
    }
    let sign = previous.clone().signum();
    let signed = |i, k| Int::from_big(std::mem::take(&mut numerators[(i, k)]) * &sign);
    Ok((Dense::build(size, width, control, signed)?, Int::from_big(previous.abs())))
}
