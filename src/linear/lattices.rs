//! Operations on lattices, each given by rows that generate it. Every basis returned is in Hermite form.

use super::hermite::{EchelonForm, hermite_basis, leading_cols, vanishing_part};
use super::independent::rank_modulo_prime;
use super::triangular::coordinates;
use super::{group, is_sparse, product_of, rank, selected_cols};
use crate::control::Control;
use crate::dense::Question;
use crate::error::{Error, Result};
use crate::int::Int;
use crate::matrix::Matrix;
use crate::modular::fast_product;
use crate::smith::Wanted;
use crate::tuning;

pub(crate) fn sum(first: &Matrix, second: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    Matrix::check_shape(first.rows() + second.rows(), first.cols())?;
    hermite_basis(&first.clone().stacked(second.clone()), seed, control)
}

/// A lattice is the set of vectors that vanish in its group.
pub(crate) fn intersection(first: &Matrix, second: &Matrix, seed: u64, control: &Control) -> Result<Matrix> {
    let (pair, cols) = ([first, second], first.cols());
    // The vectors of Zassenhaus's matrix that are zero on the left have their right half in both lattices.
    let right_half = |basis: Matrix| {
        let rank_of_sum = leading_cols(&basis).take_while(|&col| col < cols).count();
        basis.block(rank_of_sum..basis.rows(), cols..2 * cols, control)
    };
    let tried = pair.into_iter().any(is_sparse).then(|| zassenhaus_matrix(first, second, control)).transpose()?;
    if let Some(both) = &tried
        && let Some(echelon) = EchelonForm::attempt(both, control)?
    {
        return right_half(echelon.into_rows_from(cols, control)?);
    }
    let Some(chosen) = best_given_by_group(pair, seed, control)? else {
        let both = tried.map_or_else(|| zassenhaus_matrix(first, second, control), Ok)?;
        return right_half(hermite_basis(&both, seed, control)?);
    };
    drop(tried);
    let group = group::with_images(pair[chosen], seed, control)?;
    vanishing_part(&hermite_basis(pair[1 - chosen], seed, control)?, group, seed, control)
}

/// Which of two lattices, if either, has a group that gives their intersection sooner than Zassenhaus's matrix does.
fn best_given_by_group(pair: [&Matrix; 2], seed: u64, control: &Control) -> Result<Option<usize>> {
    let [first, second] = pair;
    for (number, lattice) in pair.into_iter().enumerate() {
        if seems_full(lattice, seed, control)? {
            return Ok(Some(number));
        }
    }
    // Free factors cost a kernel, which is dear if they are many, or if many vectors are dense.
    if pair.into_iter().any(|matrix| !is_sparse(matrix) && matrix.rows() > tuning::LINEAR_DENSE_SIDE) {
        return Ok(None);
    }
    let sparse_rank = |matrix| if is_sparse(matrix) { rank(matrix, seed, control) } else { Ok(0) };
    let ranks = [sparse_rank(first)?, sparse_rank(second)?];
    let larger = usize::from(ranks[1] > ranks[0]);
    Ok((2 * ranks[larger] >= first.cols()).then_some(larger))
}

/// The rank, or less if a prime is unlucky.
pub(super) fn least_rank(matrix: &Matrix, seed: u64, control: &Control) -> Result<usize> {
    if is_sparse(matrix) { rank(matrix, seed, control) } else { rank_modulo_prime(matrix, seed, control) }
}

/// Whether the columns are independent. An unlucky prime may deny that.
fn seems_full(matrix: &Matrix, seed: u64, control: &Control) -> Result<bool> {
    let is_candidate = (matrix.cols()..=matrix.nonzeros().len()).contains(&matrix.rows());
    Ok(is_candidate && least_rank(matrix, seed, control)? == matrix.cols())
}

/// Its rows generate the vectors (a + b, a), with a in the first lattice and b in the second.
fn zassenhaus_matrix(first: &Matrix, second: &Matrix, control: &Control) -> Result<Matrix> {
    Matrix::check_shape(first.rows() + second.rows(), 2 * first.cols())?;
    let padded = second.clone().beside(Matrix::diagonal(second.rows(), first.cols(), []), control)?;
    Ok(first.clone().beside(first.clone(), control)?.stacked(padded))
}

/// The coordinates in a Hermite basis of vectors that are known to be in its lattice. The pivot columns decide them.
pub(super) fn coordinates_on_pivots(vectors: &Matrix, basis: &Matrix, control: &Control) -> Result<Matrix> {
    let pivots: Vec<usize> = leading_cols(basis).collect();
    coordinates(&selected_cols(vectors, &pivots, control)?, &selected_cols(basis, &pivots, control)?, control)
}

fn not_contained() -> Error {
    Error::input("the second lattice is not contained in the first")
}

/// The columns and values of the pivots of a Hermite form.
type Pivots = Vec<(usize, Int)>;

fn pivots_of(basis: &Matrix) -> Pivots {
    basis.nonzero_rows().map(|row| (row[0].col as usize, row[0].value.clone())).collect()
}

/// `None` for a sparse matrix that is far from an echelon form, whose group is quicker to find.
fn pivots_if_cheap(matrix: &Matrix, seed: u64, control: &Control) -> Result<Option<Pivots>> {
    if is_sparse(matrix) {
        return Ok(EchelonForm::attempt(matrix, control)?.map(|echelon| echelon.pivots()));
    }
    Ok(Some(pivots_of(&hermite_basis(matrix, seed, control)?)))
}

/// Fails unless `lattice`, which has these pivots, contains `sublattice`. Their sum then has the same pivots.
fn check_inside(lattice: &Matrix, pivots: &Pivots, sublattice: &Matrix, seed: u64, control: &Control) -> Result<()> {
    if pivots.len() == lattice.cols() && pivots.iter().all(|(_, value)| value.is_unit()) {
        return Ok(());
    }
    Matrix::check_shape(lattice.rows() + sublattice.rows(), lattice.cols())?;
    let both = lattice.clone().stacked(sublattice.clone());
    let of_sum = match pivots_if_cheap(&both, seed, control)? {
        Some(of_sum) => of_sum,
        None => pivots_of(&hermite_basis(&both, seed, control)?),
    };
    if of_sum == *pivots { Ok(()) } else { Err(not_contained()) }
}

/// The index of `sublattice` in `lattice`; 0 if it is infinite.
pub(crate) fn index(lattice: &Matrix, sublattice: &Matrix, seed: u64, control: &Control) -> Result<Int> {
    let Some(outer) = pivots_if_cheap(lattice, seed, control)? else {
        return index_by_groups(lattice, sublattice, seed, control);
    };
    check_inside(lattice, &outer, sublattice, seed, control)?;
    let volume = |pivots: &Pivots| product_of(&Vec::from_iter(pivots.iter().map(|(_, value)| value)), control);
    let inner = selected_cols(sublattice, &Vec::from_iter(outer.iter().map(|(col, _)| *col)), control)?;
    let (rank, inner_volume) = match pivots_if_cheap(&inner, seed, control)? {
        Some(pivots) => (pivots.len(), volume(&pivots)?),
        None => rank_and_torsion(&inner, seed, control)?,
    };
    Ok(if rank < outer.len() { Int::ZERO } else { inner_volume.div_exact(&volume(&outer)?) })
}

/// A lattice's rank, and the order of its group's torsion, which is its index in its saturation.
fn rank_and_torsion(matrix: &Matrix, seed: u64, control: &Control) -> Result<(usize, Int)> {
    let found = group::answer(matrix, Question::Order, seed, control)?;
    Ok((found.rank, product_of(&Vec::from_iter(&found.orders), control)?))
}

/// As `index`, without the Hermite forms, which can be far denser than a sparse matrix.
pub(super) fn index_by_groups(lattice: &Matrix, sublattice: &Matrix, seed: u64, control: &Control) -> Result<Int> {
    Matrix::check_shape(lattice.rows() + sublattice.rows(), lattice.cols())?;
    let outer = rank_and_torsion(lattice, seed, control)?;
    if rank_and_torsion(&lattice.clone().stacked(sublattice.clone()), seed, control)? != outer {
        return Err(not_contained());
    }
    if rank(sublattice, seed, control)? < outer.0 {
        return Ok(Int::ZERO);
    }
    Ok(rank_and_torsion(sublattice, seed, control)?.1.div_exact(&outer.1))
}

/// A basis of `lattice`, and the multiples of its first vectors that are a basis of `sublattice`.
///
/// If P C Q = D for the coordinates C of the sublattice's rows, those generate what the rows of D Q^-1 do.
pub(crate) fn complement(
    lattice: &Matrix,
    sublattice: &Matrix,
    seed: u64,
    control: &Control,
) -> Result<(Matrix, Vec<Int>)> {
    let basis = hermite_basis(lattice, seed, control)?;
    let is_tall = sublattice.rows() > tuning::COMPLEMENT_ROWS_PER_COL * sublattice.cols();
    let fewer_rows = is_tall.then(|| hermite_basis(sublattice, seed, control)).transpose()?;
    let sublattice = fewer_rows.as_ref().unwrap_or(sublattice);
    check_inside(lattice, &pivots_of(&basis), sublattice, seed, control)?;
    let coordinates = coordinates_on_pivots(sublattice, &basis, control)?;
    let smith = group::smith_form(&coordinates, Wanted::Q_INVERSE, seed, control)?;
    let adapted = fast_product(smith.q_inverse().expect("it was wanted"), &basis, control)?;
    Ok((adapted, smith.diagonal().cloned().collect()))
}
