//! Conversions between `Int` and the primitive integers, rug's, and text.

use std::fmt;
use std::str::FromStr;

use rug::Integer;

use super::Int;
use super::Repr::{Big, Word};
use crate::error::Error;

macro_rules! primitive_conversions {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Int {
            #[inline]
            fn from(value: $primitive) -> Self {
                match i64::try_from(value) {
                    Ok(x) if x != i64::MIN => Self(Word(x)),
                    _ => Self(Big(Integer::from(value))),
                }
            }
        }

        impl TryFrom<&Int> for $primitive {
            type Error = Error;

            fn try_from(value: &Int) -> Result<Self, Error> {
                let converted = match &value.0 {
                    Word(x) => Self::try_from(*x).ok(),
                    Big(x) => Self::try_from(x).ok(),
                };
                converted.ok_or_else(|| out_of_range(value, stringify!($primitive)))
            }
        }

        impl TryFrom<Int> for $primitive {
            type Error = Error;

            fn try_from(value: Int) -> Result<Self, Error> {
                Self::try_from(&value)
            }
        }
    )*};
}
primitive_conversions!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

fn out_of_range(value: &Int, primitive: &str) -> Error {
    match value.word() {
        Some(word) => Error::input(format!("{word} does not fit in {primitive}")),
        None => Error::input(format!("an integer of {} bits does not fit in {primitive}", value.bits())),
    }
}

impl From<&Int> for Int {
    fn from(value: &Int) -> Self {
        value.clone()
    }
}

impl From<Integer> for Int {
    fn from(value: Integer) -> Self {
        Self::from_big(value)
    }
}

impl From<&Integer> for Int {
    fn from(value: &Integer) -> Self {
        Self::from_big(value.clone())
    }
}

impl From<Int> for Integer {
    fn from(value: Int) -> Self {
        value.into_big()
    }
}

impl From<&Int> for Integer {
    fn from(value: &Int) -> Self {
        value.big().into_owned()
    }
}

impl FromStr for Int {
    type Err = Error;

    /// Reads an optional sign and decimal digits, and nothing else.
    fn from_str(text: &str) -> Result<Self, Error> {
        if let Ok(word) = text.parse::<i64>() {
            return Ok(Self::from(word));
        }
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        match digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse()) {
            Some(Ok(value)) => Ok(Self::from_big(value)),
            _ => Err(Error::input(format!("`{text:.40}` is not a decimal integer"))),
        }
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Word(x) => fmt::Display::fmt(x, f),
            Big(x) => fmt::Display::fmt(x, f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
