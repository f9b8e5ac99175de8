//! Checks a result by the definition of homology, with Smith forms of the unreduced maps.

use std::collections::BTreeSet;

use fastrand::Rng;
use zsnf::{ChainComplex, Coefficients, Homology, HomologyGroup, HomologyOptions, Int, Matrix, Solver, smith_form};

use crate::support::{diagonal, diagonal_matrix, from_rows, product, random_matrix, to_rows};

/// The options of a question, in a form that the checks can read.
#[derive(Clone, Debug)]
pub struct Question {
    pub is_cohomology: bool,
    pub is_reduced: bool,
    pub coefficients: Coefficients,
}

impl Question {
    pub const PLAIN: Self = Self { is_cohomology: false, is_reduced: false, coefficients: Coefficients::Integers };

    pub fn random(rng: &mut Rng) -> Self {
        let coefficients = match rng.usize(..10) {
            0..4 => Coefficients::Integers,
            4 => Coefficients::Rationals,
            _ => Coefficients::Modulo([1, 2, 3, 4, 6, 12, 36, (1i128 << 70) * 3][rng.usize(..8)].into()),
        };
        Self { is_cohomology: rng.bool(), is_reduced: rng.bool(), coefficients }
    }

    pub fn options(&self) -> HomologyOptions {
        let options = HomologyOptions::new().coefficients(self.coefficients.clone());
        let options = if self.is_cohomology { options.cohomology() } else { options };
        if self.is_reduced { options.reduced() } else { options }
    }

    fn modulus(&self) -> Int {
        if let Coefficients::Modulo(modulus) = &self.coefficients { modulus.clone() } else { Int::ZERO }
    }
}

pub fn stacked(matrices: &[&Matrix]) -> Matrix {
    from_rows(&matrices.iter().flat_map(|matrix| to_rows(matrix)).collect::<Vec<_>>(), matrices[0].cols())
}

fn scalar(size: usize, value: &Int) -> Matrix {
    diagonal_matrix(size, size, &vec![value.clone(); size])
}

fn submatrix(matrix: &Matrix, rows: &[usize], cols: &[usize]) -> Matrix {
    let place =
        |(i, j, x): (usize, usize, &Int)| Some((rows.binary_search(&i).ok()?, cols.binary_search(&j).ok()?, x.clone()));
    Matrix::from_entries(rows.len(), cols.len(), matrix.entries().filter_map(place)).unwrap()
}

/// Whether the rows of `extra` lie in the lattice that those of `basis` span. A finitely generated abelian group is
/// no proper quotient of itself.
pub fn spans(basis: &Matrix, extra: &Matrix) -> bool {
    smith_form(basis).unwrap().invariants() == smith_form(&stacked(&[basis, extra])).unwrap().invariants()
}

pub fn orders(group: &HomologyGroup) -> Vec<Int> {
    let finite = group.group().torsion().iter().flat_map(|(order, count)| vec![order.clone(); *count]);
    finite.chain(vec![Int::ZERO; group.group().free_rank()]).collect()
}

/// The cycles and the boundaries of one degree, on its cells outside the subcomplex.
pub struct Degree {
    pub cells: Vec<usize>,
    pub cycles: Matrix,
    pub boundaries: Matrix,
}

impl Degree {
    /// `maps[k]` leads from degree k + 1 to degree k, and `cells[k]` lists the cells of degree k that count.
    pub fn new(maps: &[Matrix], cells: &[Vec<usize>], degree: usize, question: &Question) -> Self {
        let here = &cells[degree];
        let map = |k: usize| match maps.get(k) {
            Some(map) => submatrix(map, cells.get(k + 1).map_or(&[], Vec::as_slice), &cells[k]),
            None => diagonal_matrix(0, here.len(), &[]),
        };
        let is_augmented = question.is_reduced && cells[0].len() == maps[0].cols();
        let sums = || from_rows(&vec![vec![Int::ONE; is_augmented.into()]; here.len()], is_augmented.into());
        let (below, above) = (degree.checked_sub(1).map_or_else(sums, map), map(degree));
        let (leaving, arriving) =
            if question.is_cohomology { (above.transposed(), below.transposed()) } else { (below, above) };

        // x is a cycle modulo N if x leaving + N y = 0 for some y.
        let modulus = question.modulus();
        let solutions = Solver::new().kernel(&stacked(&[&leaving, &scalar(leaving.cols(), &modulus)])).unwrap();
        let cycles = submatrix(&solutions, &Vec::from_iter(0..solutions.rows()), &Vec::from_iter(0..here.len()));
        let mut boundaries = stacked(&[&arriving, &scalar(here.len(), &modulus)]);
        if question.coefficients == Coefficients::Rationals {
            let kernel = |matrix: &Matrix| Solver::new().kernel(&matrix.transposed()).unwrap();
            boundaries = kernel(&kernel(&boundaries));
        }
        Self { cells: here.clone(), cycles, boundaries }
    }

    pub fn restricted(&self, chains: &Matrix) -> Matrix {
        submatrix(chains, &Vec::from_iter(0..chains.rows()), &self.cells)
    }

    fn extended(&self, chains: &Matrix, cols: usize) -> Matrix {
        Matrix::from_entries(chains.rows(), cols, chains.entries().map(|(i, j, x)| (i, self.cells[j], x.clone())))
            .unwrap()
    }

    /// Whether two lists of chains differ by boundaries.
    pub fn are_homologous(&self, left: &Matrix, right: &Matrix) -> bool {
        let negated = right.entries().map(|(i, j, x)| (i, j, -x));
        let entries = left.entries().map(|(i, j, x)| (i, j, x.clone())).chain(negated);
        spans(&self.boundaries, &self.restricted(&Matrix::from_entries(left.rows(), left.cols(), entries).unwrap()))
    }

    pub fn check_basis(&self, homology: &Homology, group: &HomologyGroup, rng: &mut Rng) {
        self.check_generators(group);
        self.check_classes(homology, group, rng);
    }

    /// The generators span the cycles modulo the boundaries, and their relations are just their orders.
    fn check_generators(&self, group: &HomologyGroup) {
        let (generators, orders) = (self.restricted(group.generators().unwrap()), orders(group));
        assert_eq!(generators.entries().len(), group.generators().unwrap().entries().len());
        let spanning = stacked(&[&generators, &self.boundaries]);
        assert!(spans(&self.cycles, &generators) && spans(&spanning, &self.cycles));
        let kernel = Solver::new().kernel(&spanning).unwrap();
        let relations = submatrix(&kernel, &Vec::from_iter(0..kernel.rows()), &Vec::from_iter(0..orders.len()));
        let claimed = diagonal_matrix(orders.len(), orders.len(), &orders);
        assert!(spans(&relations, &claimed) && spans(&claimed, &relations));
        assert_eq!(diagonal(&smith_form(&claimed).unwrap()), orders[..orders.len() - group.group().free_rank()]);
    }

    fn check_classes(&self, homology: &Homology, group: &HomologyGroup, rng: &mut Rng) {
        let generators = group.generators().unwrap();
        let cycles = product(&random_matrix(rng, 3, self.cycles.rows(), 0.7, 4), &self.cycles);
        let cycles = self.extended(&cycles, generators.cols());
        let classes = Solver::new().homology_classes(homology, group.degree(), &cycles).unwrap();
        assert!(self.are_homologous(&cycles, &product(&classes, generators)));
        let orders = orders(group);
        assert!(classes.entries().all(|(_, j, x)| orders[j].is_zero() || (!x.is_negative() && *x < orders[j])));
    }
}

/// Packed generators are those of the matrix, and have their own classes.
fn check_packed(packed: &Homology, group: &HomologyGroup) {
    let (own, matrix) = (packed.in_degree(group.degree()).unwrap(), group.generators().unwrap());
    assert!(own.generators().is_none());
    for group in [own, group] {
        let terms = (0..matrix.rows()).flat_map(|k| group.generator(k).unwrap().map(move |(cell, x)| (k, cell, x)));
        assert!(terms.eq(matrix.entries().map(|(k, cell, x)| (k, cell, x.clone()))));
        assert!(group.generator(matrix.rows()).is_none());
    }
    assert_eq!(
        Solver::new().homology_classes(packed, group.degree(), matrix).unwrap(),
        Matrix::identity(matrix.rows())
    );
}

/// Checks the groups, the generators and the classes of random cycles, in all degrees and in a few chosen ones.
pub fn check(complex: &ChainComplex, maps: &[Matrix], cells: &[Vec<usize>], question: &Question, rng: &mut Rng) {
    let solve = |options: HomologyOptions| Solver::new().homology(complex, &options).unwrap();
    let plain = solve(question.options());
    assert!(plain.is_proved() && plain.groups().len() == complex.degrees());
    let chosen: Vec<usize> = (0..2).map(|_| rng.usize(..complex.degrees() + 2)).collect();
    let few = solve(question.options().degrees(chosen.clone()));
    let asked = if rng.bool() { question.options() } else { question.options().degrees(chosen.clone()) };
    let (full, packed) = (solve(asked.clone().generators()), solve(asked.packed_generators()));
    assert!(chosen.iter().all(|&degree| few.in_degree(degree).is_some()));
    for group in few.groups().iter().chain(full.groups()) {
        assert_eq!(orders(group), plain.in_degree(group.degree()).map(orders).unwrap_or_default(), "{question:?}");
    }
    for group in full.groups().iter().filter(|group| group.degree() < complex.degrees()) {
        let degree = Degree::new(maps, cells, group.degree(), question);
        degree.check_basis(&full, group, rng);
        check_packed(&packed, group);
    }
}

pub fn all_cells(complex: &ChainComplex) -> Vec<Vec<usize>> {
    (0..complex.degrees()).map(|degree| (0..complex.rank(degree)).collect()).collect()
}

pub fn cells_outside(complex: &ChainComplex, subcomplex: &BTreeSet<Vec<i64>>) -> Vec<Vec<usize>> {
    let mut cells = all_cells(complex);
    for (degree, cells) in cells.iter_mut().enumerate() {
        cells.retain(|&number| !subcomplex.contains(&complex.cell(degree, number).unwrap()));
    }
    cells
}
