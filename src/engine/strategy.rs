//! The strategy text, `METHOD[:key=value,...]`.

use std::str::FromStr;

use crate::error::{Error, ErrorKind};

#[derive(Clone, Debug)]
pub(crate) struct AutoOptions {
    pub proof: bool,
    pub seed: u64,
    pub small: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Strategy {
    Auto(AutoOptions),
}

impl Default for Strategy {
    fn default() -> Self {
        Self::Auto(AutoOptions { proof: true, seed: 0, small: false })
    }
}

impl FromStr for Strategy {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "auto" => Ok(Self::default()),
            _ => Err(Error::new(ErrorKind::Strategy, format!("unknown method `{text}`; the methods are: auto"))),
        }
    }
}
