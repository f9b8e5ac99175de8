//! Sends a request to the method that its strategy names.

use super::strategy::Strategy;
use super::{Smith, Wanted, hybrid, transforms};
use crate::control::Control;
use crate::error::Result;
use crate::integer::{self, HermiteMethod};
use crate::lattice::DEFAULT_DELTA;
use crate::matrix::Matrix;
use crate::transform::{Pivot, Record};

pub(super) fn smith_form(matrix: &Matrix, wanted: Wanted, strategy: &Strategy, control: &Control) -> Result<Smith> {
    wanted.admit(matrix, control)?;
    let by_hermite = |method, max_bits| {
        over_z(matrix, wanted, control, |record| {
            integer::diagonalize_by_hermite(matrix, method, Some(max_bits), record, control)
        })
    };
    match strategy {
        Strategy::Auto(options) => transforms::smith_form(matrix, wanted, options, control),
        Strategy::Integer(options) => by_elimination(matrix, wanted, options, control),
        Strategy::KannanBachem { max_bits } => by_hermite(HermiteMethod::KannanBachem, *max_bits),
        Strategy::ChouCollins { max_bits } => by_hermite(HermiteMethod::ChouCollins, *max_bits),
        Strategy::Modular(options) => hybrid::by_modular(matrix, wanted, options, control),
        Strategy::Mlll { delta } => hybrid::by_mlll(matrix, wanted, delta.unwrap_or(DEFAULT_DELTA), control),
    }
}

pub(super) fn by_elimination(
    matrix: &Matrix,
    wanted: Wanted,
    options: &integer::Options,
    control: &Control,
) -> Result<Smith> {
    control.phase("elimination", matrix.rows().min(matrix.cols()));
    over_z(matrix, wanted, control, |record| integer::diagonalize(matrix, options, record, control))
}

/// Serves any request from a method that reaches a diagonal form by recorded operations.
pub(super) fn over_z(
    matrix: &Matrix,
    wanted: Wanted,
    control: &Control,
    diagonalize: impl FnOnce(&mut Record) -> Result<Vec<Pivot>>,
) -> Result<Smith> {
    let mut record = wanted.record();
    let mut pivots = diagonalize(&mut record)?;
    integer::make_chain(&mut pivots, &mut record, control)?;
    Smith::from_record(matrix.rows(), matrix.cols(), &pivots, &record, wanted, control)
}
