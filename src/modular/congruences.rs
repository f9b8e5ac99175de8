//! The integer solutions of sparse linear congruences modulo any number, by way of a Howell form.
//!
//! Extended gcds bring the congruences to an echelon form in which every solution of the later ones
//! extends to the earlier ones (Howell), so back-substitution never gets stuck. For m congruences in n
//! unknowns that takes at most m n^2 products of residues, far fewer if they are sparse, and no factorisation.

use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Line, plus_multiple};

/// The nonzero residues of least magnitude.
fn reduced(mut row: Line, modulus: &Int) -> Line {
    row.iter_mut().for_each(|term| term.1 = term.1.rem_nearest(modulus));
    row.retain(|term| !term.1.is_zero());
    row
}

/// Makes `pivot` lead with the gcd of both leading entries, and returns the combination that is zero there.
fn euclid(pivot: &mut Line, row: Line, modulus: &Int) -> Line {
    if row[0].1.is_multiple_of(&pivot[0].1) {
        let quotient = -row[0].1.div_trunc(&pivot[0].1);
        return reduced(plus_multiple(row, &quotient, pivot), modulus);
    }
    let combination = |a: &Int, b: &Int| {
        let scaled = pivot.iter().map(|(col, value)| (*col, a * value)).collect();
        reduced(plus_multiple(scaled, b, &row), modulus)
    };
    let (gcd, s, t) = pivot[0].1.extended_gcd(&row[0].1);
    let rest = combination(&-row[0].1.div_trunc(&gcd), &pivot[0].1.div_trunc(&gcd));
    *pivot = combination(&s, &t);
    rest
}

/// The sum of the products of two lines' terms; the first is ascending and the second descending.
fn dot(row: &Line, vector: &Line) -> Int {
    let mut sum = Int::ZERO;
    if row.len() < vector.len() {
        for (col, value) in row {
            if let Ok(at) = vector.binary_search_by(|term| col.cmp(&term.0)) {
                sum.add_mul(value, &vector[at].1);
            }
        }
    } else {
        for (col, value) in vector {
            if let Ok(at) = row.binary_search_by_key(col, |term| term.0) {
                sum.add_mul(value, &row[at].1);
            }
        }
    }
    sum
}

/// Congruences `row . w = 0` in Howell form.
pub(crate) struct Congruences {
    /// By ascending first column. Each leads with a proper divisor of the modulus.
    form: Vec<Line>,
    modulus: Int,
}

impl Congruences {
    /// Those that these rows state, each by ascending column, on `cols` unknowns.
    pub fn new(rows: impl Iterator<Item = Line>, cols: usize, modulus: &Int, control: &Control) -> Result<Self> {
        Ok(Self::within(rows, cols, modulus, usize::MAX, control)?.expect("there is no limit"))
    }

    /// The same, unless that takes more than `budget` products of residues.
    pub fn within(
        rows: impl Iterator<Item = Line>,
        cols: usize,
        modulus: &Int,
        mut budget: usize,
        control: &Control,
    ) -> Result<Option<Self>> {
        let mut form = Vec::new();
        if modulus.is_unit() {
            return Ok(Some(Self { form, modulus: Int::ONE }));
        }
        let mut leading_in: Vec<Vec<Line>> = control.filled(cols, Vec::new())?;
        let file = |row: Line, leading_in: &mut [Vec<Line>]| {
            if let Some(&(col, _)) = row.first() {
                leading_in[col as usize].push(row);
            }
            control.checkpoint()
        };
        for row in rows {
            file(reduced(row, modulus), &mut leading_in)?;
        }
        for col in 0..cols {
            let mut rows = std::mem::take(&mut leading_in[col]);
            if rows.is_empty() {
                continue;
            }
            // Short rows first, so that the pivot stays short for as long as it can.
            rows.sort_by_key(Vec::len);
            let mut pivot = vec![(col as u32, modulus.clone())];
            for row in rows {
                let Some(rest) = budget.checked_sub(pivot.len() + row.len()) else { return Ok(None) };
                budget = rest;
                file(euclid(&mut pivot, row, modulus), &mut leading_in)?;
            }
            form.push(pivot);
        }
        Ok(Some(Self { form, modulus: modulus.clone() }))
    }

    pub fn into_rows(self) -> Vec<Line> {
        self.form
    }

    /// Column `col` of a triangular basis of the solutions, with small entries, by descending index.
    pub fn solution(&self, col: u32) -> Line {
        let Self { form, modulus } = self;
        let period = |row: &Line| modulus.div_trunc(&row[0].1);
        let earlier = form.partition_point(|row| row[0].0 < col);
        let own = form.get(earlier).filter(|row| row[0].0 == col);
        let mut vector = vec![(col, own.map_or(Int::ONE, period))];
        for row in form[..earlier].iter().rev() {
            let sum = dot(row, &vector);
            if !sum.is_zero() {
                let value = (-sum.div_trunc(&row[0].1)).rem_nearest(&period(row));
                vector.extend((!value.is_zero()).then_some((row[0].0, value)));
            }
        }
        vector
    }
}
