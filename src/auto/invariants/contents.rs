//! The route for a matrix whose rows or columns have common factors, which hide its units.
//!
//! Away from the primes of those factors it has the group of the matrix without them. At those primes sparse
//! elimination gives the rest. See docs/proofs/sparse.md, "Contents of lines".

use std::collections::BTreeSet;

use super::Decomposer;
use super::plan::Plan;
use crate::control::Control;
use crate::dense::{Decomposition, Query, Question};
use crate::error::Result;
use crate::int::{Int, lcm};
use crate::matrix::Matrix;
use crate::sparse::{Known, PrimaryParts, saturate_free_images};

/// A matrix as the product of a diagonal one, a primitive one and another diagonal one.
struct LineContents {
    /// The entries of each of its rows and columns have the gcd 1.
    primitive: Matrix,
    of_rows: Vec<Int>,
    of_cols: Vec<Int>,
    /// The lcm of both.
    multiple: Int,
}

fn lcm_of<'a>(numbers: impl Iterator<Item = &'a Int>) -> Int {
    BTreeSet::from_iter(numbers.filter(|number| !number.is_unit()))
        .into_iter()
        .fold(Int::ONE, |all, one| lcm(&all, one))
}

impl LineContents {
    /// For a matrix without zero lines; `None` if it is primitive already.
    ///
    /// A line has a content by chance if all those across it have one. Dividing it first would hide theirs, so both orders
    /// are tried.
    fn new(matrix: &Matrix, control: &Control) -> Result<Option<Self>> {
        let [in_rows, in_cols] = matrix.bits_of_contents(control)?;
        let orders = [(true, in_rows), (false, in_cols)].into_iter().filter(|&(_, bits)| bits > 0);
        let found = orders.map(|(rows_first, _)| Self::in_order(matrix, rows_first, control));
        let non_units = |found: &Self| found.primitive.entries().filter(|(.., value)| !value.is_unit()).count();
        Ok(found.collect::<Result<Vec<_>>>()?.into_iter().min_by_key(non_units))
    }

    fn in_order(matrix: &Matrix, rows_first: bool, control: &Control) -> Result<Self> {
        let (of_rows, of_cols);
        let primitive = if rows_first {
            of_rows = matrix.row_contents(control)?;
            let halfway = matrix.with_rows_divided(&of_rows, control)?;
            of_cols = halfway.col_contents(control)?;
            halfway.with_cols_divided(&of_cols, control)?
        } else {
            of_cols = matrix.col_contents(control)?;
            let halfway = matrix.with_cols_divided(&of_cols, control)?;
            of_rows = halfway.row_contents(control)?;
            halfway.with_rows_divided(&of_rows, control)?
        };
        Ok(Self { primitive, multiple: lcm_of(of_rows.iter().chain(&of_cols)), of_rows, of_cols })
    }

    /// Carries images from the primitive matrix's generators to the whole one's. No order shares a prime with a content.
    fn carry_images(&self, group: &mut Decomposition, control: &Control) -> Result<()> {
        let denominator = lcm_of(self.of_cols.iter());
        for (image, content) in
            group.images.iter_mut().zip(&self.of_cols).filter(|(_, content)| **content != denominator)
        {
            control.checkpoint()?;
            let scale = denominator.div_exact(content);
            for (factor, value) in image {
                let (scaled, order) = (&*value * &scale, &group.orders[*factor as usize]);
                *value = if order.is_zero() { scaled } else { scaled.rem_euclid(order) };
            }
        }
        saturate_free_images(group, &denominator, control)
    }
}

impl Decomposer<'_, '_> {
    /// The group of a matrix, if without its contents the core would cost less than `most_cost`.
    pub(super) fn by_line_contents(
        &mut self,
        matrix: &Matrix,
        most_cost: f64,
        log_bound: f64,
    ) -> Result<Option<Decomposition>> {
        let Some(contents) = LineContents::new(matrix, self.control)? else { return Ok(None) };
        // The answer to this question need not have the true rank, which the eliminations need.
        let lacks_rank = matches!(&self.query.question, Question::RankModulo(p) if contents.multiple.is_multiple_of(p));
        if lacks_rank || Plan::new(&contents.primitive, log_bound, self.control)?.cost >= most_cost {
            return Ok(None);
        }
        self.with_contents(matrix, &contents, log_bound).map(Some)
    }

    fn with_contents(&mut self, matrix: &Matrix, contents: &LineContents, log_bound: f64) -> Result<Decomposition> {
        let (control, question) = (self.control, self.query.question.clone());
        control.statistics().add("primitive_matrices", 1);
        // The eliminations would not end with a rank that was guessed too low.
        let query = Query { question: question.clone(), proof: true, rng: self.query.rng.fork() };
        let mut group = Decomposer { query, control }.by_best_route(&contents.primitive, log_bound)?;
        let is_nonsingular = group.rank == matrix.rows() && group.rank == matrix.cols();
        let order = (is_nonsingular && question == Question::Invariants)
            .then(|| Int::product_of([&group.orders[..], &contents.of_rows, &contents.of_cols].concat()));
        group.drop_primes_of(&contents.multiple, control)?;
        if self.with_images() {
            control.phase("images", 0);
            contents.carry_images(&mut group, control)?;
        }
        let unsettled = match &question {
            Question::Rank | Question::FreeImages => return Ok(group),
            Question::PrimePart(prime) | Question::RankModulo(prime) => contents.multiple.gcd(prime),
            Question::Invariants | Question::Images | Question::Order => contents.multiple.clone(),
        };
        let known = order.as_ref().map_or(Known::Rank(group.rank), Known::Order);
        let parts = PrimaryParts { matrix, known, with_images: self.with_images() };
        group.add_coprime(parts.at_primes_of(&unsettled, &mut self.query.rng, control)?, control)?;
        Ok(group)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::tests::{check, decomposer, over_integers, random_matrices};
    use super::*;
    use crate::guard_tests::matrix_of;
    use crate::int::at_primes_of;
    use crate::matrix::components;

    /// Connected matrices, whose own torsion often shares a prime with the factors of their lines.
    fn scaled_matrices() -> Vec<Matrix> {
        let (mut rng, mut scaled) = (Rng::with_seed(0), Vec::new());
        for matrix in random_matrices(150) {
            for block in components(&matrix, &Control::unlimited()).unwrap() {
                let mut draw = |_| Int::from(rng.choice([1, 1, 1, 2, 4, 15, 5003 * 5009]).unwrap());
                let (rows, cols) = (block.matrix.rows(), block.matrix.cols());
                let [left, right] = [rows, cols].map(|count| Vec::from_iter((0..count).map(&mut draw)));
                let entries = block.matrix.entries().map(|(i, j, value)| (i, j, &(value * &left[i]) * &right[j]));
                scaled.push(Matrix::from_entries(rows, cols, entries).unwrap());
            }
        }
        scaled.retain(|matrix| matrix.bits_of_contents(&Control::unlimited()).unwrap() != [0, 0]);
        scaled
    }

    fn by_contents(decomposer: &mut Decomposer, matrix: &Matrix) -> Option<Decomposition> {
        decomposer.by_line_contents(matrix, f64::INFINITY, f64::INFINITY).unwrap()
    }

    #[test]
    fn scaled_lines_agree_with_elimination() {
        for matrix in scaled_matrices() {
            check(&matrix, |decomposer| Ok(by_contents(decomposer, &matrix).unwrap()));
        }
    }

    #[test]
    fn so_do_the_questions_that_need_less() {
        let control = &Control::unlimited();
        for matrix in scaled_matrices() {
            let whole = over_integers(&matrix);
            let answer = |question| by_contents(&mut decomposer(question, control), &matrix);
            assert_eq!(Int::product_of(answer(Question::Order).unwrap().orders), Int::product_of(whole.orders.clone()));
            for prime in [2, 3, 5003].map(Int::from) {
                let parts = |group: &Decomposition| {
                    let parts = group.orders.iter().map(|order| at_primes_of(order, &prime));
                    let mut parts = Vec::from_iter(parts.filter(|part| !part.is_unit()));
                    parts.sort();
                    (group.rank, parts)
                };
                assert_eq!(parts(&answer(Question::PrimePart(prime.clone())).unwrap()), parts(&whole), "{matrix}");
                if let Some(group) = answer(Question::RankModulo(prime.clone())) {
                    assert_eq!(group.rank - parts(&group).1.len(), whole.rank - parts(&whole).1.len(), "{matrix}");
                }
            }
        }
    }

    /// Two columns have the content 2. So has the first row, which meets no other column.
    #[test]
    fn the_order_that_leaves_more_units_is_taken() {
        let matrix = Matrix::from_rows(&[[2, 2, 0], [2, 0, 1], [0, 2, 1]]).unwrap();
        for matrix in [matrix.transposed(), matrix] {
            assert_eq!(LineContents::new(&matrix, &Control::unlimited()).unwrap().unwrap().primitive.bits(), 1);
        }
    }

    #[test]
    fn a_rank_that_the_eliminations_need_is_neither_guessed_nor_taken_modulo_a_prime() {
        let (control, rng) = (&Control::unlimited(), &mut Rng::with_seed(1));
        let matrix = matrix_of(40, 40, |i, _| rng.i32(1..=4) * if i == 0 { 3 } else { 1 });
        assert!(by_contents(&mut decomposer(Question::RankModulo(3.into()), control), &matrix).is_none());
        let mut guessing = decomposer(Question::Invariants, control);
        guessing.query.proof = false;
        assert!(!by_contents(&mut guessing, &matrix).unwrap().guessed);
    }
}
