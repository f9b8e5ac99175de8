//! Sends a request to the method that its strategy names.

use super::strategy::Strategy;
use super::{Smith, Wanted};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::integer;
use crate::matrix::Matrix;

pub(super) fn smith_form(matrix: &Matrix, wanted: Wanted, strategy: &Strategy, control: &Control) -> Result<Smith> {
    wanted.admit(matrix, control)?;
    match strategy {
        Strategy::Auto(_) => by_elimination(matrix, wanted, &integer::Options::default(), control),
        Strategy::Integer(options) => by_elimination(matrix, wanted, options, control),
        _ => Err(Error::new(ErrorKind::Strategy, "this method is not built in")),
    }
}

fn by_elimination(matrix: &Matrix, wanted: Wanted, options: &integer::Options, control: &Control) -> Result<Smith> {
    let mut record = wanted.record();
    control.phase("elimination", matrix.rows().min(matrix.cols()));
    let mut pivots = integer::diagonalize(matrix, options, &mut record, control)?;
    integer::make_chain(&mut pivots, &mut record, control)?;
    Smith::from_record(matrix.rows(), matrix.cols(), &pivots, &record, wanted, control)
}
