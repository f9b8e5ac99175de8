//! A group as a direct sum of cyclic ones, with the images of its generators.

use crate::control::Control;
use crate::error::Result;
use crate::int::{Int, without_primes_of};
use crate::matrix::{Accumulator, Entry, Line, Matrix};

#[derive(Debug, Default)]
pub(crate) struct Decomposition {
    /// The rank of the relations.
    pub rank: usize,
    /// The orders of the factors, none of them 1. The free ones are listed, as 0, only with images.
    pub orders: Vec<Int>,
    /// If the question needs them, each generator's image.
    pub images: Vec<Line>,
    /// Whether any of this went without proof.
    pub guessed: bool,
}

impl Decomposition {
    /// No factor yet, with the images of this many generators.
    pub fn trivial(generators: usize) -> Self {
        Self { images: vec![Line::new(); generators], ..Self::default() }
    }

    /// The images in the free factors, with a row for each generator.
    pub fn into_free_images(self, control: &Control) -> Result<Matrix> {
        let free = Vec::from_iter((0..self.orders.len() as u32).filter(|&k| self.orders[k as usize].is_zero()));
        let rows = self.images.len();
        let entries = (0..).zip(self.images).flat_map(|(row, mut image)| {
            image.sort_unstable_by_key(|term| term.0);
            let placed = |(factor, value)| Some((free.binary_search(&factor).ok()? as u32, value));
            image.into_iter().filter_map(placed).map(move |(col, value)| Entry { row, col, value })
        });
        Matrix::gather(rows, free.len(), entries, control)
    }

    /// Appends a factor, with the image in it of each generator that has one.
    pub fn push_factor(&mut self, order: Int, values: impl IntoIterator<Item = Int>) {
        let factor = self.orders.len() as u32;
        self.orders.push(order);
        let nonzero = self.images.iter_mut().zip(values).filter(|(_, value)| !value.is_zero());
        nonzero.for_each(|(image, value)| image.push((factor, value)));
    }

    /// Takes the quotient by the torsion at the primes of a positive number.
    pub fn drop_primes_of(&mut self, number: &Int, control: &Control) -> Result<()> {
        let mut places = Vec::with_capacity(self.orders.len());
        for order in std::mem::take(&mut self.orders) {
            control.checkpoint()?;
            let rest = if order.is_zero() { order } else { without_primes_of(&order, number) };
            places.push((!rest.is_unit()).then_some(self.orders.len() as u32));
            self.orders.extend((!rest.is_unit()).then_some(rest));
        }
        for image in &mut self.images {
            control.checkpoint()?;
            let kept = image.drain(..).filter_map(|(factor, value)| Some((places[factor as usize]?, value)));
            *image = reduced(kept, &self.orders);
        }
        Ok(())
    }

    /// Adds a finite group on the same generators, whose order is coprime to that of the torsion so far.
    /// The largest factors of the two are joined, then the next, and so on, which keeps a chain a chain.
    pub fn add_coprime(&mut self, other: Self, control: &Control) -> Result<()> {
        let descending = |orders: &[Int]| {
            let mut finite: Vec<usize> = (0..orders.len()).filter(|&k| !orders[k].is_zero()).collect();
            finite.sort_by(|&a, &b| orders[b].cmp_abs(&orders[a]));
            finite
        };
        // Z/a + Z/b is Z/ab by (x, y) -> b x + a y. Each factor gets its new place and its multiplier.
        let mut own_scales = vec![Int::ONE; self.orders.len()];
        let mut targets = vec![(0, Int::ONE); other.orders.len()];
        let mut partners = descending(&self.orders).into_iter();
        for k in descending(&other.orders) {
            let place = partners.next().unwrap_or_else(|| {
                self.orders.push(Int::ONE);
                own_scales.push(Int::ONE);
                self.orders.len() - 1
            });
            targets[k] = (place as u32, self.orders[place].clone());
            own_scales[place] = other.orders[k].clone();
            self.orders[place] = &self.orders[place] * &other.orders[k];
        }
        let mut sum = Accumulator::new(self.orders.len(), control)?;
        for (image, more) in self.images.iter_mut().zip(other.images).filter(|_| !targets.is_empty()) {
            control.checkpoint()?;
            image.iter().for_each(|(factor, value)| sum.add_mul(*factor, &own_scales[*factor as usize], value));
            for (factor, value) in more {
                let (place, scale) = &targets[factor as usize];
                sum.add_mul(*place, scale, &value);
            }
            *image = reduced(sum.drain(), &self.orders);
        }
        Ok(())
    }

    /// The image of the element with these coefficients on the generators. `sum` has a place for each factor.
    pub fn image_of<'a>(&self, terms: impl Iterator<Item = (u32, &'a Int)>, sum: &mut Accumulator) -> Line {
        for (generator, multiple) in terms {
            self.images[generator as usize].iter().for_each(|(factor, value)| sum.add_mul(*factor, multiple, value));
        }
        reduced(sum.drain(), &self.orders)
    }

    /// The rows of a matrix whose images are not zero.
    pub fn rows_not_zero(&self, matrix: &Matrix, control: &Control) -> Result<Vec<u32>> {
        let mut sum = Accumulator::new(self.orders.len(), control)?;
        let mut rows = Vec::new();
        for row in matrix.nonzero_rows().take_while(|_| !self.orders.is_empty()) {
            control.checkpoint()?;
            let image = self.image_of(row.iter().map(|entry| (entry.col, &entry.value)), &mut sum);
            rows.extend((!image.is_empty()).then_some(row[0].row));
        }
        Ok(rows)
    }
}

fn reduced(terms: impl Iterator<Item = (u32, Int)>, orders: &[Int]) -> Line {
    let reduce = |(factor, value): (u32, Int)| match &orders[factor as usize] {
        order if order.is_zero() => (factor, value),
        order => (factor, value.rem_euclid(order)),
    };
    terms.map(reduce).filter(|term| !term.1.is_zero()).collect()
}
