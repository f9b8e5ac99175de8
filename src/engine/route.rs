//! Sends a request to the method that its strategy names.

use super::strategy::Strategy;
use super::{Smith, Wanted};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::matrix::Matrix;

pub(super) fn smith_form(_matrix: &Matrix, _wanted: Wanted, _strategy: &Strategy, _control: &Control) -> Result<Smith> {
    Err(Error::new(ErrorKind::Strategy, "no method is built in"))
}
