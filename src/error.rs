//! The one error type of the library.

use std::fmt;

/// The result of any fallible call.
pub type Result<T> = std::result::Result<T, Error>;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A matrix, file, index or argument is malformed.
    Input,
    /// The strategy text is malformed, or the strategy cannot serve the request.
    Strategy,
    /// Reading or writing failed.
    Io,
    /// The progress callback asked to stop.
    Cancelled,
    /// The time budget ran out.
    TimeLimit,
    /// The memory budget would be exceeded.
    MemoryLimit,
    /// An entry outgrew `max-bits`, or the input is past a documented size limit.
    SizeLimit,
    /// A result did not pass verification.
    Verification,
}

/// A failure, with a message that names its cause and place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
