//! Writes vectors as small integer combinations of the rows of a matrix of full column rank.
//!
//! Let B be a nonsingular square block of rows, and E a few more rows with which it spans the whole
//! row lattice. Then v = z E + x B has an integer solution x exactly if z solves a congruence in the
//! finite group Z^r / rowspace(B). The solutions of the homogeneous congruence are a lattice of
//! determinant at most det B; with t rows in E, reduction by it leaves z about a t-th of det B's bits.
//! Reduction takes time quadratic in those bits, so a long determinant gets fewer rows.

use super::finite_group;
use crate::auto::AutoOptions;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::lattice;
use crate::matrix::{Dense, Matrix, others, product};
use crate::modular::Subgroup;
use crate::oplog::{Log, Unimodular};
use crate::solve::ExactSolver;
use crate::tuning;

pub(super) struct RowLattice<'a> {
    matrix: &'a Matrix,
    /// The rows of B.
    square: &'a [usize],
    solver: ExactSolver,
    /// The orders and images of the group that B presents; left trivial when B is the whole matrix.
    orders: Vec<Int>,
    images: Matrix,
    subgroup: Subgroup,
    /// The rows of E: the subgroup's generators, then spare ones.
    extra: Vec<usize>,
    essential: usize,
    /// A basis of the z for which z E is in B's row space.
    relations: Dense<Int>,
    /// The group's exponent times the inverse of that basis, if MLLL has reduced it. Otherwise it is lower triangular.
    dual: Option<Matrix>,
}

impl<'a> RowLattice<'a> {
    /// Prefers the rows of low index for E.
    pub fn new(matrix: &'a Matrix, square: &'a [usize], options: &AutoOptions, control: &Control) -> Result<Self> {
        let block = matrix.selected_rows(square, control)?;
        let (orders, images) = match matrix.rows() == square.len() {
            true => (Vec::new(), Matrix::diagonal(square.len(), 0, [])),
            false => finite_group(&block, options, control)?,
        };
        let mut lattice = Self {
            matrix,
            square,
            solver: ExactSolver::new(&block, control)?,
            subgroup: Subgroup::trivial(orders.clone()),
            orders,
            images,
            extra: Vec::new(),
            essential: 0,
            relations: Dense::default(),
            dual: None,
        };
        if !lattice.orders.is_empty() {
            lattice.choose_extra_rows(options, control)?;
        }
        Ok(lattice)
    }

    fn exponent(&self) -> Int {
        self.orders.last().cloned().unwrap_or(Int::ONE)
    }

    /// The rows in neither B nor E.
    fn others(&self) -> Vec<usize> {
        others(&[self.square, &self.extra].concat(), self.matrix.rows())
    }

    fn choose_extra_rows(&mut self, options: &AutoOptions, control: &Control) -> Result<()> {
        control.phase("relations", 0);
        let classes = product(self.matrix, &self.images, control)?.to_dense(control)?;
        let mut relations = Vec::new();
        for i in self.others() {
            if let Some(relation) = self.subgroup.adjoin(classes.row(i), control)? {
                self.extra.push(i);
                relations.push(relation);
            }
        }
        self.essential = self.extra.len();
        let bits: u64 = relations.iter().enumerate().map(|(k, relation)| relation[k].bits()).sum();
        let per_row = if options.small { tuning::SMALL_BITS_PER_EXTRA_ROW } else { tuning::BITS_PER_EXTRA_ROW };
        let wanted = ((bits / per_row) as usize).min(tuning::SPARE_ROWS).min(self.others().len());
        let shape = [self.matrix.rows(), self.square.len()];
        let pays = |spare: &usize| options.small || tuning::reduction_pays(self.essential + spare, bits, shape);
        let spare = (0..=wanted).rev().find(pays).filter(|_| self.essential + wanted <= tuning::REDUCED_ROWS);
        for i in self.others().into_iter().take(spare.unwrap_or(0)) {
            let mut relation = self.subgroup.express(classes.row(i), control)?.expect("every row was adjoined");
            relation.resize(self.extra.len(), Int::ZERO);
            relation.push(-Int::ONE);
            self.extra.push(i);
            relations.push(relation);
        }
        let size = relations.len();
        self.relations = Dense::build(size, size, control, |i, j| relations[i].get(j).cloned().unwrap_or_default())?;
        if spare.is_none() {
            return (0..size).try_for_each(|i| {
                let (above, rest) = self.relations.data_mut().split_at_mut(i * size);
                reduce_by_triangle(&mut rest[..size], above, control)
            });
        }
        let order = lattice::improve(&mut self.relations, tuning::RELATIONS_DELTA, &mut Log::new(false), control)?;
        self.relations = self.relations.select(&order, &Vec::from_iter(0..size), control)?;
        let scaled = Matrix::diagonal(size, size, vec![self.exponent(); size]);
        self.dual = Some(ExactSolver::new(&Matrix::from_dense(&self.relations), control)?.divide(&scaled, control)?);
        Ok(())
    }

    /// A small z for each row of `vectors`, or `None` if one of them is outside the row lattice.
    fn extra_coefficients(&self, vectors: &Matrix, control: &Control) -> Result<Option<Matrix>> {
        let count = vectors.rows();
        let size = self.extra.len();
        let exponent = self.exponent();
        let classes = product(vectors, &self.images, control)?.to_dense(control)?;
        let work = count * classes.cols() * (classes.cols() + size) * (1 + exponent.bits() as usize / 8);
        let solutions = control.map(work, count, |i| self.subgroup.express(classes.row(i), control))?;
        let Some(solutions) = solutions.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        let mut solutions =
            Dense::build(count, size, control, |i, j| solutions[i].get(j).cloned().unwrap_or_default())?;
        let Some(dual) = &self.dual else {
            let rows = solutions.data_mut().chunks_mut(size.max(1));
            control.for_each(work, rows, |z| reduce_by_triangle(z, self.relations.data(), control))?;
            return Ok(Some(Matrix::from_dense(&solutions)));
        };
        // The fractional parts of z's coordinates in the relations take off nearly all of it at once.
        let coordinates = product(&Matrix::from_dense(&solutions), dual, control)?;
        let fractions = coordinates.map_values(control, |_, value| value.rem_nearest(&exponent))?;
        let scaled = product(&fractions, &Matrix::from_dense(&self.relations), control)?;
        let mut reduced = scaled.map_values(control, |_, value| value.div_trunc(&exponent))?.to_dense(control)?;
        lattice::shorten(&self.relations, &mut reduced, false, control)?;
        Ok(Some(Matrix::from_dense(&reduced)))
    }

    /// The coefficients on all rows that give `vectors`, from those on E.
    fn complete(&self, vectors: &Matrix, on_extra: Matrix, control: &Control) -> Result<Option<Matrix>> {
        let on_square = self.solver.divide_difference(
            vectors,
            [&on_extra, &self.matrix.selected_rows(&self.extra, control)?],
            control,
        )?;
        let rows = self.matrix.rows();
        let Some(on_square) = on_square else { return Ok(None) };
        on_square
            .scatter_cols(rows, self.square, control)?
            .plus(on_extra.scatter_cols(rows, &self.extra, control)?, control)
            .map(Some)
    }

    /// An X with X A = `vectors`, or `None` if there is none.
    pub fn express(&self, vectors: &Matrix, control: &Control) -> Result<Option<Matrix>> {
        self.extra_coefficients(vectors, control)?
            .map_or(Ok(None), |on_extra| self.complete(vectors, on_extra, control))
    }

    /// A basis of the x with x A = 0: the relations of B and E, then one for each other row.
    pub fn kernel(&self, control: &Control) -> Result<Matrix> {
        let others = self.others();
        let size = self.extra.len();
        let vectors = self.matrix.selected_rows(&others, control)?.negated();
        let on_extra = self.extra_coefficients(&vectors, control)?.expect("the rows are in their own span");
        let vectors = Matrix::diagonal(size, vectors.cols(), []).stacked(vectors);
        let kernel = self.complete(&vectors, Matrix::from_dense(&self.relations).stacked(on_extra), control)?;
        let kernel = kernel.expect("each z solves its congruence");
        let ones = others.iter().enumerate().map(|(k, &i)| (size + k, i, 1));
        let ones = Matrix::from_entries(kernel.rows(), kernel.cols(), ones)?;
        kernel.plus(ones, control)
    }

    /// A triangular V with small entries such that V B / exponent is a basis of the row lattice, and
    /// that exponent.
    pub fn basis(&self, control: &Control) -> Result<(Matrix, Int)> {
        let size = self.square.len();
        let exponent = self.exponent();
        let scaled = self
            .matrix
            .selected_rows(&self.extra[..self.essential], control)?
            .map_values(control, |_, x| x * &exponent)?;
        let coordinates = self.solver.divide(&scaled, control)?.to_dense(control)?;
        let mut fractions = Subgroup::trivial(vec![exponent.clone(); size]);
        for i in 0..coordinates.rows() {
            fractions.adjoin(coordinates.row(i), control)?;
        }
        let mut entries = Vec::new();
        for j in 0..size {
            match fractions.row(j) {
                Some(row) => entries.extend((0..=j).map(|k| (j, k, row.get(k)))),
                None => entries.push((j, j, exponent.clone())),
            }
        }
        Ok((Matrix::from_entries(size, size, entries)?, exponent))
    }

    /// The U for which U A is `basis`, a basis of the row lattice, over zero rows. Its inverse is
    /// found too if A's `coordinates` in that basis are given.
    pub fn transform(&self, basis: &Matrix, coordinates: Option<Matrix>, control: &Control) -> Result<Unimodular> {
        let top = self.express(basis, control)?.expect("a basis lies in its lattice");
        let kernel = self.kernel(control)?;
        let inverse = coordinates.map(|left| self.inverse(left, &top, &kernel, control)).transpose()?;
        Ok(Unimodular { matrix: Some(top.stacked(kernel)), inverse })
    }

    /// Solves `left * top + right * kernel = I` for `right` on the columns outside B, where the
    /// kernel is block triangular.
    fn inverse(&self, left: Matrix, top: &Matrix, kernel: &Matrix, control: &Control) -> Result<Matrix> {
        let rows = self.matrix.rows();
        let rank = self.square.len();
        let size = self.extra.len();
        let others = self.others();
        let units = |lines: &[usize]| {
            Matrix::from_entries(rows, lines.len(), lines.iter().enumerate().map(|(k, &i)| (i, k, 1)))
        };
        let on_extra = |matrix: &Matrix| product(matrix, &units(&self.extra)?, control);
        let later = on_extra(kernel)?.block(size..rows - rank, 0..size, control)?;
        let known =
            product(&left, &on_extra(top)?, control)?.plus(product(&units(&others)?, &later, control)?, control)?;
        let relations = ExactSolver::new(&Matrix::from_dense(&self.relations), control)?;
        let middle = relations.divide(&units(&self.extra)?.minus(known, control)?, control)?;
        left.beside(middle, control)?.beside(units(&others)?, control)
    }
}

/// Reduces each entry of a vector by the diagonal entry in its column. `triangle` has the first rows of a lower triangular
/// matrix, each as long as the vector.
fn reduce_by_triangle(vector: &mut [Int], triangle: &[Int], control: &Control) -> Result<()> {
    for (j, row) in triangle.chunks(vector.len()).enumerate().rev() {
        control.checkpoint()?;
        let factor = -vector[j].div_nearest(&row[j]);
        if !factor.is_zero() {
            vector.iter_mut().zip(&row[..=j]).for_each(|(x, y)| x.add_mul(&factor, y));
        }
    }
    Ok(())
}
