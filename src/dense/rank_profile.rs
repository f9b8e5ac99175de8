//! A largest minor of a core that is invertible modulo a prime.
//!
//! Short rows are preferred, since they give a small determinant. The factorisation costs about r^3 / 3
//! word operations for rank r.

use once_cell::sync::OnceCell;

use super::core::Core;
use crate::bounds::{ExactGram, log_determinant_bound, log_product_of_lengths, log_sparse_determinant_bound};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Dense, others};
use crate::modular::Modulus;
use crate::solve::{MinorProgram, System};
use crate::tuning;

/// The core on the columns of a minor B of full rank, with B's rows first and zero rows left out.
pub(super) struct RankProfile<'a> {
    pub core: &'a Core<'a>,
    pub system: System,
    /// Where the system's rows and columns are in the core.
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
    pub free: Vec<usize>,
    /// Hadamard's bound on log2 |det B|.
    pub log_bound: f64,
    program: OnceCell<MinorProgram>,
}

impl<'a> RankProfile<'a> {
    /// Finds a largest minor that `prime` does not divide, from short rows if it can. `source_bound` bounds log2 of
    /// the minors of the matrix that the core came from.
    pub fn new(core: &'a Core<'a>, source_bound: f64, prime: Modulus, control: &Control) -> Result<Self> {
        let (Core::Explicit(matrix) | Core::Mapped { entries: matrix, .. } | Core::Implicit { entries: matrix, .. }) =
            core;
        let lengths = matrix.log_lengths(control)?;
        let mut rows: Vec<usize> = (0..matrix.rows()).filter(|&i| lengths[i].is_finite()).collect();
        rows.sort_by(|&a, &b| lengths[a].total_cmp(&lengths[b]));
        let cols = Vec::from_iter(0..matrix.cols());
        let (mut system, rows, mut cols) = System::select(matrix, (&rows, &cols), &[], prime, control)?;
        system.likely_bits = source_bound + system.matrix.bits(0..system.size()) as f64;
        if let Core::Implicit { columns, .. } = core {
            cols.iter_mut().for_each(|j| *j = columns[*j]);
        }
        let free = others(&cols, core.shape().1);
        let log_bound = log_product_of_lengths(rows[..cols.len()].iter().map(|&i| lengths[i]));
        Ok(Self { core, system, rows, cols, free, log_bound, program: OnceCell::new() })
    }

    pub fn rank(&self) -> usize {
        self.cols.len()
    }

    /// A way to apply B without reading it, if the core has one.
    pub fn program(&self, control: &Control) -> Result<Option<&MinorProgram>> {
        let Core::Mapped { map, .. } = *self.core else { return Ok(None) };
        self.program.get_or_try_init(|| map.minor(&self.rows[..self.rank()], &self.cols, control)).map(Some)
    }

    /// The floating-point bound on log2 |det B|. No more work is done once it is at most `enough`.
    pub fn tight_log_bound(&self, enough: f64, control: &Control) -> Result<f64> {
        let (matrix, rank) = (&self.system.matrix, self.rank());
        let program = if rank < tuning::LEAST_PROGRAM_BOUND { None } else { self.program(control)? };
        // Substitution makes B ill-conditioned, which the equations of its program need not be.
        let by_equations = |most_flops: f64| match program {
            Some(program) if tuning::sparse_bound_flops(program.lines.len(), program.terms()) < most_flops => {
                log_sparse_determinant_bound(&program.equations(control)?, enough, control)
            }
            _ => Ok(f64::INFINITY),
        };
        let first = by_equations(tuning::dense_bound_flops(rank))?;
        if first <= enough + tuning::PRECONDITIONING_BITS {
            return Ok(first);
        }
        let gram =
            program.filter(|program| program.terms() * tuning::GRAM_PLACES_PER_TERM < rank * rank).map(|program| {
                move |diagonal: &[i64], gram: &mut Dense<f64>| program.gram(matrix, diagonal, gram, control)
            });
        let second = log_determinant_bound(matrix, gram.as_ref().map(|gram| gram as &ExactGram), enough, control)?;
        if second <= enough || first.is_finite() {
            return Ok(first.min(second));
        }
        Ok(second.min(by_equations(tuning::determinant_flops(rank, second.min(self.log_bound) - enough))?))
    }
}
