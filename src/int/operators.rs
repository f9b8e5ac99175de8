//! The arithmetic operators. Each is written once, for two references; the other forms forward to that.

use std::borrow::Borrow;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign};

use rug::Integer;

use super::Int;
use super::Repr::{Big, Word};

macro_rules! binary_operator {
    ($trait:ident, $method:ident, $op:tt) => {
        impl $trait for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                match (&self.0, &other.0) {
                    (Word(a), Word(b)) => Int::from(i128::from(*a) $op i128::from(*b)),
                    (Word(a), Big(b)) => Int::from_big(Integer::from(*a $op b)),
                    (Big(a), Word(b)) => Int::from_big(Integer::from(a $op *b)),
                    (Big(a), Big(b)) => Int::from_big(Integer::from(a $op b)),
                }
            }
        }
    };
}
binary_operator!(Add, add, +);
binary_operator!(Sub, sub, -);
binary_operator!(Mul, mul, *);

impl Neg for Int {
    type Output = Int;
    #[inline]
    fn neg(mut self) -> Int {
        self.negate();
        self
    }
}

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        -self.clone()
    }
}

impl Div for &Int {
    type Output = Int;
    #[inline]
    fn div(self, divisor: &Int) -> Int {
        self.div_trunc(divisor)
    }
}

impl Rem for &Int {
    type Output = Int;
    fn rem(self, divisor: &Int) -> Int {
        match (&self.0, &divisor.0) {
            (Word(a), Word(b)) => Int(Word(a % b)),
            _ => Int::from_big(Integer::from(&*self.big() % &*divisor.big())),
        }
    }
}

/// One operator with a value on the left, and as an assignment.
///
/// `&Int` on the left takes only `&Int` on the right. A second impl for it would turn off the coercions that
/// existing programs use, as in `&a * b` for a `b` of type `&mut Int` or `&&Int`.
macro_rules! other_forms {
    ($trait:ident, $method:ident, $assign_trait:ident, $assign_method:ident) => {
        impl $trait<&Int> for Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                (&self).$method(other)
            }
        }

        impl $assign_trait<&Int> for Int {
            #[inline]
            fn $assign_method(&mut self, other: &Int) {
                *self = (&*self).$method(other);
            }
        }

        other_forms!($trait, $method, $assign_trait, $assign_method, Int);
        other_forms!($trait, $method, $assign_trait, $assign_method, i64);
    };
    ($trait:ident, $method:ident, $assign_trait:ident, $assign_method:ident, $right:ty) => {
        impl $trait<$right> for Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: $right) -> Int {
                self.$method(&Int::from(other))
            }
        }

        impl $assign_trait<$right> for Int {
            #[inline]
            fn $assign_method(&mut self, other: $right) {
                self.$assign_method(&Int::from(other));
            }
        }
    };
}
other_forms!(Add, add, AddAssign, add_assign);
other_forms!(Sub, sub, SubAssign, sub_assign);
other_forms!(Mul, mul, MulAssign, mul_assign);
other_forms!(Div, div, DivAssign, div_assign);
other_forms!(Rem, rem, RemAssign, rem_assign);

impl<T: Borrow<Int>> Sum<T> for Int {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term.borrow())
    }
}

impl<T: Borrow<Int>> Product<T> for Int {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        factors.fold(Self::ONE, |product, factor| product * factor.borrow())
    }
}
