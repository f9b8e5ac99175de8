//! The action of the group on a section, read off the coset table.
//!
//! The conjugate w^-1 n w goes from coset 0 to c = 0 w^-1, round the loop n from there, and back the way it
//! came. The way there and the way back cancel, so the image of n^w is the sum of the labels that n meets
//! from c. A matrix costs a pass over the table, to prove that w normalises the subgroup, and one short loop for
//! each term of each lift.

use super::AbelianSection;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::groups::{Syllable, Tracer, check_generators};
use crate::matrix::{Accumulator, Matrix};

impl AbelianSection {
    /// The matrix of n -> w^-1 n w on rows of coordinates.
    pub(crate) fn conjugation(&self, word: &[Syllable], control: &Control) -> Result<Matrix> {
        let table = self.tree.table();
        check_generators(word, table.generators(), || "the word".into())?;
        control.phase("conjugation", self.orders.len());
        let inverse: Vec<Syllable> = word.iter().rev().map(|(generator, exponent)| (*generator, -exponent)).collect();
        let start = Tracer::new(table, control).trace(0, &inverse, |_, _| ())?;
        if !self.tree.has_symmetry_to(start, control)? {
            return Err(Error::input("the subgroup is not normal: conjugation moves it"));
        }
        let mut sum = Accumulator::new(self.orders.len(), control)?;
        let mut rows = Vec::new();
        for factor in 0..self.orders.len() {
            control.progress(factor)?;
            for (turn, (column, times)) in self.lift_of(factor, control)?.iter().enumerate() {
                control.tick(turn + 1)?;
                self.add_labels(start, &self.tree.word(*column).into_syllables(), times, &mut sum, control)?;
            }
            rows.push(self.element_of(&mut sum));
        }
        Matrix::from_lines(rows, self.orders.len(), control)
    }
}
