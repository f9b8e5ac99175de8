//! Abelian sections of a finitely presented group G: for H of finite index, the group H/H' or H/H'H^m.
//!
//! The coset table is a graph whose loops at coset 0 are the elements of H. The Smith form of H's relation
//! matrix labels each edge with an element of the section, and a loop's image is the sum of its labels.
//! Everything here reads those labels: elements and their lifts (`elements`, `basis`), the action of G
//! (`conjugation`), a subgroup one layer down (`layer`) and Newman's criterion (`newman`).
//! docs/proofs/groups.md has the proofs.

mod basis;
mod conjugation;
mod elements;
mod layer;
mod newman;

use std::sync::OnceLock;

use crate::auto::{self, AutoOptions};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::groups::{CosetTable, SchreierTree, Syllable, relation_matrix};
use crate::int::Int;
use crate::matrix::{Entry, Line, Matrix};
use crate::smith::{Smith, Wanted};
use crate::strategy::Strategy;
pub(crate) use newman::NewmanCounts;

/// The group H/H', or H/H'H^m, for a subgroup H of finite index in a finitely presented group.
///
/// It is a direct sum of cyclic factors, and its elements are rows of coordinates. A coordinate in a factor
/// of order d lies in `0..d`. [`Solver::abelian_section`](crate::Solver::abelian_section) makes one.
#[derive(Clone, Debug)]
pub struct AbelianSection {
    tree: SchreierTree,
    orders: Vec<Int>,
    /// The image of each Schreier generator.
    images: Vec<Line>,
    /// For each factor, Schreier generators whose sum generates it, if a short sum was found.
    short_lifts: Vec<Option<Line>>,
    /// Such sums for all the factors. They are solved for when a factor without a short one first needs them.
    solved_lifts: OnceLock<Vec<Line>>,
    /// For lifts that are solved for.
    options: AutoOptions,
}

impl AbelianSection {
    /// The orders of the cyclic factors. Each is above 1 and divides the next; 0, for Z, comes last.
    pub fn orders(&self) -> &[Int] {
        &self.orders
    }

    pub(crate) fn new(
        relators: &[impl AsRef<[Syllable]>],
        table: CosetTable,
        modulus: &Int,
        strategy: &Strategy,
        control: &Control,
    ) -> Result<Self> {
        if modulus.is_negative() {
            return Err(Error::input("the modulus must be positive, or 0 for none"));
        }
        let relations = relation_matrix(table.generators(), relators, Some(&table), control)?;
        let (orders, images) = proved_images(&relations, strategy, control)?;
        drop(relations);
        let (orders, mut images) = modulo(orders, images, modulus, control)?;

        control.phase("lifts", 0);
        let tree = SchreierTree::new(table, control)?;
        let lengths: Vec<u32> = (0..images.len() as u32).map(|column| tree.length(column)).collect();
        let short_lifts = basis::shorten(&mut images, &orders, &lengths, control)?;
        let options = AutoOptions { small: true, ..strategy.auto_options().proving() };
        Ok(Self { tree, orders, images, short_lifts, solved_lifts: OnceLock::new(), options })
    }

    fn finite_orders(&self) -> &[Int] {
        &self.orders[..self.orders.partition_point(|order| !order.is_zero())]
    }

    /// A sum of Schreier generators that generates a factor.
    fn lift_of(&self, factor: usize, control: &Control) -> Result<&Line> {
        if let Some(short) = &self.short_lifts[factor] {
            return Ok(short);
        }
        if let Some(solved) = self.solved_lifts.get() {
            return Ok(&solved[factor]);
        }
        let terms = (0..).zip(&self.images).flat_map(|(row, line)| line.iter().map(move |term| (row, term.clone())));
        let entries = terms.map(|(row, (col, value))| Entry { row, col, value });
        let images = Matrix::gather(self.images.len(), self.orders.len(), entries, control)?;
        let solved =
            into_lines(auto::factor_generators(&images, self.finite_orders(), &self.options, control)?, control)?;
        Ok(&self.solved_lifts.get_or_init(|| solved)[factor])
    }
}

/// The orders of the cyclic factors of the group that a matrix presents, and its generators' images.
/// What is built on them has no way to say that it is a guess.
fn proved_images(relations: &Matrix, strategy: &Strategy, control: &Control) -> Result<(Vec<Int>, Matrix)> {
    let mut smith: Smith = strategy.smith_form(relations, Wanted::IMAGES, control)?;
    if !smith.is_proved() {
        smith = auto::smith_form(relations, Wanted::IMAGES, &strategy.auto_options().proving(), control)?;
    }
    let orders = smith.torsion().cloned().chain(std::iter::repeat_n(Int::ZERO, smith.free_rank())).collect();
    Ok((orders, smith.images.expect("the images were wanted")))
}

/// The orders and images in the quotient by the multiples of `modulus`.
fn modulo(orders: Vec<Int>, images: Matrix, modulus: &Int, control: &Control) -> Result<(Vec<Int>, Vec<Line>)> {
    let mut images = into_lines(images, control)?;
    if modulus.is_zero() {
        return Ok((orders, images));
    }
    let mut orders: Vec<Int> = orders.iter().map(|order| order.gcd(modulus)).collect();
    let trivial = orders.partition_point(Int::is_unit);
    for (turn, image) in images.iter_mut().enumerate() {
        control.tick(turn)?;
        reduce(image, &orders);
        image.iter_mut().for_each(|(factor, _)| *factor -= trivial as u32);
    }
    Ok((orders.split_off(trivial), images))
}

/// The coordinate that stands for `value` in a factor of this order.
fn residue(value: Int, order: &Int) -> Int {
    if order.is_zero() { value } else { value.rem_euclid(order) }
}

/// Reduces an element's coordinates, and drops those that vanish.
fn reduce(element: &mut Line, orders: &[Int]) {
    element.retain_mut(|(factor, value)| {
        *value = residue(std::mem::take(value), &orders[*factor as usize]);
        !value.is_zero()
    });
}

fn into_lines(matrix: Matrix, control: &Control) -> Result<Vec<Line>> {
    let mut lines = control.filled(matrix.rows(), Line::new())?;
    let mut entries = matrix.into_nonzeros();
    // From the end, so that the matrix can give its memory back as the lines take theirs.
    while let Some(&Entry { row, .. }) = entries.last() {
        control.tick(row as usize)?;
        let start = entries.iter().rposition(|entry| entry.row != row).map_or(0, |before| before + 1);
        lines[row as usize] = entries.drain(start..).map(|entry| (entry.col, entry.value)).collect();
        if entries.len() < entries.capacity() / 4 * 3 {
            entries.shrink_to_fit();
        }
    }
    Ok(lines)
}
