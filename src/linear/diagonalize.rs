//! The Smith form over Z/N with its transforms, by elimination.
//!
//! Each step makes the corner entry generate the ideal of all entries left, scales it to a divisor of N, and
//! clears its row and column. Any a and b have a c for which a + c b generates the ideal (a, b), and gcds
//! find it. So each repair of the corner is one row or column operation that lowers its gcd with N.
//! The cost is about m n min(m, n) / 3 products, and for each transform at most as much again.

use super::transform_lines::{Sources, TransformLine};
use crate::auto::{Diagonalized, ModularSides};
use crate::error::Result;
use crate::int::{Int, without_primes_of};
use crate::matrix::Matrix;
use crate::modular::{ResidueRow, Residues};

/// A c with gcd(a + c b, N) = gcd(a, b, N): modulo each prime of N, exactly one of a and c b is a unit
/// once that gcd is taken out.
fn stabilizer(a: &Int, b: &Int, modulus: &Int) -> Int {
    let common = a.gcd(b).gcd(modulus);
    without_primes_of(&modulus.div_trunc(&common), &a.div_trunc(&common))
}

/// A unit u with u `value` = `gcd` modulo N, where `gcd` is that of the value and N.
fn normalizer(value: &Int, gcd: &Int, modulus: &Int) -> Int {
    let cofactor = modulus.div_trunc(gcd);
    let inverse = value.div_trunc(gcd).extended_gcd(&cofactor).1.rem_euclid(&cofactor);
    &inverse + &(&stabilizer(&inverse, &cofactor, modulus) * &cofactor)
}

/// A row of what is left, and its row of P.
struct TrackedRow {
    entries: ResidueRow,
    transform: TransformLine,
}

impl TrackedRow {
    fn add_multiple(&mut self, factor: &Int, source: &Self, ring: &Residues) -> Result<()> {
        ring.add_multiple(&mut self.entries, factor, &source.entries)?;
        self.transform.add_multiple(factor, &source.transform, ring)
    }

    /// Makes the row fit to be added to others.
    fn prepare(&mut self, sources: &mut Sources, ring: &Residues) -> Result<()> {
        ring.reduce(&mut self.entries)?;
        sources.prepare(&mut self.transform, ring)
    }
}

/// What is left to eliminate. Its corner is the last entry of the pivot row, which is held apart.
struct Uneliminated<'a, 'c> {
    ring: &'a Residues<'a, 'c>,
    rows: Vec<TrackedRow>,
    /// For each column that is left, its column of Q.
    columns: Vec<TransformLine>,
    row_sources: Sources,
    col_sources: Sources,
    /// Where the search for a better entry goes on, so that it does not meet the same rows each time.
    cursor: usize,
}

impl Uneliminated<'_, '_> {
    fn corner(&self, row: &TrackedRow) -> Int {
        self.ring.get(&row.entries, self.columns.len() - 1)
    }

    fn column_outside(&self, row: &TrackedRow, ideal: &Int) -> Option<usize> {
        (0..self.columns.len()).rfind(|&col| !self.ring.get(&row.entries, col).is_multiple_of(ideal))
    }

    /// Adds the multiple of a column to the last one that brings its entry of the pivot row into the corner.
    fn add_column(&mut self, col: usize, pivot: &mut TrackedRow) -> Result<()> {
        let (ring, last) = (self.ring, self.columns.len() - 1);
        let factor = stabilizer(&self.corner(pivot), &ring.get(&pivot.entries, col), ring.modulus());
        for (turn, row) in self.rows.iter_mut().chain([pivot]).enumerate() {
            ring.control().tick(turn + 1)?;
            let sum = &ring.get(&row.entries, last) + &(&factor * &ring.get(&row.entries, col));
            ring.set(&mut row.entries, last, &sum);
        }
        let [source, target] = self.columns.get_disjoint_mut([col, last]).expect("the corner is in its own ideal");
        self.col_sources.prepare(source, ring)?;
        target.add_multiple(&factor, source, ring)?;
        self.col_sources.prepare(target, ring)
    }

    fn add_row(&mut self, row: usize, factor: &Int, pivot: &mut TrackedRow) -> Result<()> {
        self.rows[row].prepare(&mut self.row_sources, self.ring)?;
        pivot.add_multiple(factor, &self.rows[row], self.ring)?;
        pivot.prepare(&mut self.row_sources, self.ring)
    }

    /// Lowers `gcd`, that of the corner and N, unless it divides every entry. The pivot row stays reduced.
    fn improve(&mut self, pivot: &mut TrackedRow, gcd: &Int) -> Result<bool> {
        let ring = self.ring;
        if let Some(row) = self.rows.iter().rposition(|row| !self.corner(row).is_multiple_of(gcd)) {
            let factor = stabilizer(&self.corner(pivot), &self.corner(&self.rows[row]), ring.modulus());
            return self.add_row(row, &factor, pivot).map(|()| true);
        }
        if let Some(col) = self.column_outside(pivot, gcd) {
            return self.add_column(col, pivot).map(|()| true);
        }
        for _ in 0..self.rows.len() {
            ring.control().checkpoint()?;
            self.cursor = (self.cursor + 1) % self.rows.len();
            let Some(col) = self.column_outside(&self.rows[self.cursor], gcd) else { continue };
            // Once that row is zero in the last column, it can join the pivot row and leave the corner as it is.
            let unit = normalizer(&self.corner(pivot), gcd, ring.modulus());
            let factor = -(&self.corner(&self.rows[self.cursor]).div_trunc(gcd) * &unit);
            self.rows[self.cursor].add_multiple(&factor, pivot, ring)?;
            self.add_row(self.cursor, &Int::ONE, pivot)?;
            return self.add_column(col, pivot).map(|()| true);
        }
        Ok(false)
    }

    /// Clears the corner's row and column, where it is `gcd` times a unit. Returns its row of P and column of Q.
    fn clear(&mut self, pivot: TrackedRow, gcd: &Int) -> Result<(TransformLine, TransformLine)> {
        let (ring, last) = (self.ring, self.columns.len() - 1);
        let unit = normalizer(&self.corner(&pivot), gcd, ring.modulus());
        let pivot =
            TrackedRow { entries: ring.scaled(pivot.entries, &unit)?, transform: pivot.transform.scaled(&unit, ring)? };
        let work = self.rows.len() * (last + pivot.transform.len()) * ring.product_work() / 4;
        ring.control().for_each(work, self.rows.chunks_mut(16), |rows| {
            rows.iter_mut().try_for_each(|row| {
                row.add_multiple(&-ring.get(&row.entries, last).div_trunc(gcd), &pivot, ring)?;
                row.entries.truncate(last);
                Ok(())
            })
        })?;
        let mut column = self.columns.pop().expect("the corner has a column");
        self.col_sources.prepare(&mut column, ring)?;
        let work = last * column.len() * ring.product_work() / 4;
        ring.control().for_each(work, self.columns.chunks_mut(16).enumerate(), |(block, columns)| {
            let factor = |col| -ring.get(&pivot.entries, col).div_trunc(gcd);
            (16 * block..).zip(columns).try_for_each(|(col, target)| target.add_multiple(&factor(col), &column, ring))
        })?;
        Ok((pivot.transform, column))
    }
}

/// The ring must allow as many additions as the matrix's shorter side.
pub(super) fn diagonalize(matrix: &Matrix, sides: ModularSides, ring: &Residues) -> Result<Diagonalized> {
    let (rows, cols, control) = (matrix.rows(), matrix.cols(), ring.control());
    control.phase("elimination", rows.min(cols));
    let lines = usize::from(sides.left) * rows + usize::from(sides.right) * cols;
    let places = rows.saturating_mul(cols).saturating_add(lines.saturating_mul(rows.min(cols)));
    control.reserve(ring.bytes(places).saturating_add((rows + cols).saturating_mul(size_of::<TrackedRow>())))?;
    let relation =
        |row| Ok(TrackedRow { entries: ring.zeros(cols)?, transform: TransformLine::new(row, sides.left, ring)? });
    let mut rest = Uneliminated {
        ring,
        rows: (0..rows).map(relation).collect::<Result<_>>()?,
        columns: (0..cols).map(|col| TransformLine::new(col, sides.right, ring)).collect::<Result<_>>()?,
        row_sources: Sources::default(),
        col_sources: Sources::default(),
        cursor: 0,
    };
    for (turn, (row, col, value)) in matrix.entries().enumerate() {
        control.tick(turn)?;
        ring.set(&mut rest.rows[row].entries, col, value);
    }

    let (mut diagonal, mut p_rows, mut q_columns) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(mut pivot) = rest.rows.pop_if(|_| !rest.columns.is_empty()) {
        control.progress(diagonal.len())?;
        pivot.prepare(&mut rest.row_sources, ring)?;
        // The pivot before divides every entry, so the corner can do no better than that.
        let least = diagonal.last().unwrap_or(&Int::ONE).clone();
        let mut gcd = rest.corner(&pivot).gcd(ring.modulus());
        while gcd != least && rest.improve(&mut pivot, &gcd)? {
            gcd = rest.corner(&pivot).gcd(ring.modulus());
        }
        if gcd == *ring.modulus() {
            rest.rows.push(pivot);
            break;
        }
        let (p_row, q_column) = rest.clear(pivot, &gcd)?;
        p_rows.push(p_row);
        q_columns.push(q_column);
        diagonal.push(gcd);
    }
    p_rows.extend(rest.rows.into_iter().map(|row| row.transform));
    q_columns.extend(rest.columns);
    let p = sides.left.then(|| rest.row_sources.matrix(p_rows, ring)).transpose()?;
    let q = sides.right.then(|| rest.col_sources.matrix(q_columns, ring)?.into_transposed(control)).transpose()?;
    Ok(Diagonalized { diagonal, p, q })
}
