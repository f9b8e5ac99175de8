//! What the sparse phase leaves, and a largest nonsingular minor of it.

use super::echelon::Ring;
use super::kernels::Modulus;
use super::lifting::System;
use super::local::{Local, LocalPivot};
use super::sliced::Sliced;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Dense;
use crate::tuning;

/// Column vectors given by their digits in base `prime`, lowest first. Vector k is `pivot_digits`'
/// column k at the places `pivots`, `own_digits` at the place `own[k]`, and zero elsewhere.
pub(crate) struct KernelVectors<'a> {
    pub prime: Modulus,
    pub pivots: &'a [usize],
    pub pivot_digits: &'a [Dense<i32>],
    pub own: &'a [usize],
    pub own_digits: &'a [i32],
}

/// A matrix that is cheaper to apply than to write down.
pub(crate) trait Operator: Sync {
    fn shape(&self) -> (usize, usize);
    fn rows(&self, rows: &[usize], control: &Control) -> Result<Sliced>;
    /// Whether it takes all the vectors to exactly zero.
    fn annihilates(&self, vectors: &KernelVectors, control: &Control) -> Result<bool>;
}

pub(crate) enum Core<'a> {
    Explicit(&'a Sliced),
    /// An operator, and those of its columns that are believed to span the others.
    Implicit {
        operator: &'a dyn Operator,
        columns: &'a [usize],
        entries: &'a Sliced,
    },
}

/// The core on the columns of a minor B of full rank, with B's rows first and zero rows left out.
pub(super) struct Profile<'a> {
    pub core: &'a Core<'a>,
    pub system: System,
    /// Where the system's rows and columns are in the core.
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
    pub free: Vec<usize>,
    /// Hadamard's bound on log2 |det B|.
    pub log_bound: f64,
}

impl Core<'_> {
    pub fn shape(&self) -> (usize, usize) {
        match self {
            Self::Explicit(matrix) => (matrix.rows(), matrix.cols()),
            Self::Implicit { operator, .. } => operator.shape(),
        }
    }

    pub(super) fn block(&self, rows: &[usize], cols: &[usize], control: &Control) -> Result<Sliced> {
        match self {
            Self::Explicit(matrix) => matrix.select(rows, cols, control),
            Self::Implicit { operator, .. } => {
                operator.rows(rows, control)?.select(&Vec::from_iter(0..rows.len()), cols, control)
            }
        }
    }
}

/// Pivots among the first rows and a sample of the others. The shortest rows of a tall core are often far
/// from spanning it, and carrying every other row along from so early a stage would be dear. None are
/// sought if the sample would be most of the rows.
fn spread_pivots(matrix: &Sliced, rows: &[usize], prime: Modulus, control: &Control) -> Result<Vec<LocalPivot>> {
    let count = matrix.cols() + tuning::SURPLUS_ROWS;
    if rows.len() < 5 * count {
        return Ok(Vec::new());
    }
    let (first, later) = rows.split_at(count);
    let sample = first.iter().chain(later.iter().step_by(later.len() / (2 * count)));
    Ok(Local::new(matrix, &Vec::from_iter(sample.copied()), Ring::field(prime), false, control)?.pivots)
}

impl<'a> Profile<'a> {
    /// Finds a largest minor that `prime` does not divide, from short rows if it can.
    pub fn new(core: &'a Core<'a>, prime: Modulus, control: &Control) -> Result<Self> {
        let (Core::Explicit(matrix) | Core::Implicit { entries: matrix, .. }) = core;
        let lengths = matrix.log_lengths(control)?;
        let mut rows: Vec<usize> = (0..matrix.rows()).filter(|&i| lengths[i].is_finite()).collect();
        rows.sort_by(|&a, &b| lengths[a].total_cmp(&lengths[b]));
        let (mut cols, mut others) = (Vec::from_iter(0..matrix.cols()), Vec::new());
        if rows.len() > cols.len() + cols.len() / 4 + tuning::SURPLUS_ROWS {
            let mut pivots = spread_pivots(matrix, &rows, prime, control)?;
            let mut is_pivot = vec![false; matrix.rows()];
            if pivots.len() < cols.len() {
                pivots.iter().for_each(|pivot| is_pivot[pivot.row] = true);
                let all = pivots.iter().map(|pivot| pivot.row).chain(rows.iter().copied().filter(|&i| !is_pivot[i]));
                pivots = Local::new(matrix, &Vec::from_iter(all), Ring::field(prime), false, control)?.pivots;
                is_pivot.fill(false);
            }
            pivots.iter().for_each(|pivot| is_pivot[pivot.row] = true);
            others = rows.into_iter().filter(|&i| !is_pivot[i]).collect();
            (rows, cols) = pivots.iter().map(|pivot| (pivot.row, pivot.col)).unzip();
        }
        let (system, rows, mut cols) = System::select(matrix, (&rows, &cols), &others, prime, control)?;
        if let Core::Implicit { columns, .. } = core {
            cols.iter_mut().for_each(|j| *j = columns[*j]);
        }
        let mut is_free = vec![true; core.shape().1];
        cols.iter().for_each(|&j| is_free[j] = false);
        let free = (0..is_free.len()).filter(|&j| is_free[j]).collect();
        let log_bound = rows[..cols.len()].iter().map(|&i| lengths[i] + 1e-9).sum();
        Ok(Self { core, system, rows, cols, free, log_bound })
    }

    pub fn rank(&self) -> usize {
        self.cols.len()
    }
}
