//! From words to coordinates, and back.

use super::{AbelianSection, reduce};
use crate::auto;
use crate::control::{Control, Meter};
use crate::error::{Error, Result};
use crate::groups::{Syllable, Tracer, Word, check_generators};
use crate::int::Int;
use crate::matrix::{Accumulator, Line, Matrix};
use crate::tuning;

impl AbelianSection {
    /// Follows a word from `start`, and adds `times` the labels on its way to `sum`. Returns where it ends.
    pub(super) fn add_labels(
        &self,
        start: usize,
        word: &[Syllable],
        times: &Int,
        sum: &mut Accumulator,
        control: &Control,
    ) -> Result<usize> {
        let mut crossed = Line::new();
        let end = Tracer::new(self.tree.table(), control)
            .trace(start, word, |column, crossings| crossed.push((column, crossings * times)))?;
        let mut meter = Meter::new(tuning::GROUP_CHECKPOINT_WORK);
        for (column, crossings) in crossed {
            let label = &self.images[column as usize];
            meter.spend(label.len(), control)?;
            label.iter().for_each(|(factor, value)| sum.add_mul(*factor, value, &crossings));
        }
        Ok(end)
    }

    /// Empties `sum` into an element.
    pub(super) fn element_of(&self, sum: &mut Accumulator) -> Line {
        let mut element = sum.drain_sorted().collect();
        reduce(&mut element, &self.orders);
        element
    }

    /// The nonzero coordinates of a word's image, or `None` if the word is not in the subgroup.
    pub(crate) fn image(&self, word: &[Syllable], control: &Control) -> Result<Option<Line>> {
        check_generators(word, self.tree.table().generators(), || "the word".into())?;
        let mut sum = Accumulator::new(self.orders.len(), control)?;
        let end = self.add_labels(0, word, &Int::ONE, &mut sum, control)?;
        Ok((end == 0).then(|| self.element_of(&mut sum)))
    }

    /// A word of the subgroup whose image has these coordinates.
    pub(crate) fn lift(&self, coordinates: &[Int], control: &Control) -> Result<Vec<Syllable>> {
        if coordinates.len() != self.orders.len() {
            let (found, factors) = (coordinates.len(), self.orders.len());
            return Err(Error::input(format!("the element has {found} coordinates, but there are {factors} factors")));
        }
        let least =
            |(value, order): (&Int, &Int)| if order.is_zero() { value.clone() } else { value.rem_nearest(order) };
        let coordinates: &[Int] = &Vec::from_iter(coordinates.iter().zip(&self.orders).map(least));
        let mut terms = Line::new();
        for (factor, times) in coordinates.iter().enumerate() {
            if !times.is_zero() {
                terms.extend(self.lift_of(factor, control)?.iter().map(|(column, power)| (*column, power * times)));
            }
        }
        terms.sort_by_key(|term| term.0);
        let mut sum = Line::new();
        for powers in terms.chunk_by(|a, b| a.0 == b.0) {
            let column = powers[0].0;
            let power: Int = powers.iter().map(|term| &term.1).sum();
            let order = self.order_of(&self.images[column as usize]);
            sum.push((column, order.map(|order| power.rem_nearest(&order)).unwrap_or(power)));
        }
        if self.letters(&sum) > tuning::LONG_LIFT_LETTERS
            && let Some(spread) = self.spread_lift(&sum, coordinates, control)?
            && self.letters(&spread) < self.letters(&sum)
        {
            sum = spread;
        }
        let mut word = Word::default();
        for (turn, (column, power)) in sum.iter().enumerate() {
            control.tick(turn)?;
            word.append_power(&self.tree.word(*column), power, control)?;
        }
        Ok(word.into_syllables())
    }

    fn letters(&self, sum: &Line) -> f64 {
        sum.iter().map(|(column, power)| power.to_f64().abs() * f64::from(self.tree.length(*column))).sum()
    }

    /// Another lift of the element that `sum` lifts, unless the section has too many factors. In a finite group of
    /// order n, a few generators need large powers; but k of them have relations that bring the powers down to
    /// about the k-th root of n. Neighbours in the table are often dependent, so the others are taken from all over.
    fn spread_lift(&self, sum: &Line, coordinates: &[Int], control: &Control) -> Result<Option<Line>> {
        let finite = self.finite_orders();
        let room = tuning::REDUCED_LIFT_ROWS.saturating_sub(sum.len() + self.orders.len());
        let others = room.min(finite.iter().map(Int::bits).sum::<u64>() as usize);
        if others == 0 {
            return Ok(None);
        }
        let count = self.images.len();
        let nontrivial_from = |start: usize| (start..count).find(|&column| !self.images[column].is_empty());
        let spread = (0..others).filter_map(|k| nontrivial_from(k * count / others)).map(|column| column as u32);
        let mut columns: Vec<u32> = sum.iter().map(|term| term.0).chain(spread).collect();
        columns.sort_unstable();
        columns.dedup();

        let mut rows: Vec<Line> = columns.iter().map(|&column| self.images[column as usize].clone()).collect();
        rows.extend((0..).zip(finite).map(|(factor, order)| vec![(factor, order.clone())]));
        let system = Matrix::from_lines(rows, self.orders.len(), control)?;
        let solution = auto::solve_one(&system, coordinates, &self.options, control)?;
        Ok(solution.map(|powers| columns.into_iter().zip(powers).collect()))
    }

    /// The order of an element, if it is finite.
    fn order_of(&self, element: &Line) -> Option<Int> {
        element.iter().try_fold(Int::ONE, |multiple, (factor, value)| {
            let order = Some(&self.orders[*factor as usize]).filter(|order| !order.is_zero())?;
            Some(crate::int::lcm(&multiple, &(order / &order.gcd(value))))
        })
    }
}
