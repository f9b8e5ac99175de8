//! What an attempt at elimination may take, and how it is given up.

use crate::control::{Control, Meter};
use crate::error::{Error, Result};
use crate::int::Int;
use crate::matrix::Matrix;
use crate::tuning;

#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// In word operations.
    pub work: usize,
    /// The bits by which the entries may grow over Z.
    pub growth: u64,
}

impl Budget {
    /// With the usual limit on growth.
    pub fn new(matrix: &Matrix, work: usize) -> Self {
        let is_small = matrix.nonzeros().len() <= tuning::HERMITE_TRY_SMALL_NONZEROS;
        let growth = if is_small { tuning::HERMITE_TRY_SMALL_GROWTH_BITS } else { tuning::HERMITE_TRY_GROWTH_BITS };
        Self { work, growth }
    }

    /// For an attempt whose answer may well have long entries.
    pub fn with_long_growth(work: usize) -> Self {
        Self { work, growth: tuning::HERMITE_TRY_LONG_GROWTH_BITS }
    }
}

/// Why an attempt ends early.
pub(super) enum Stop {
    GivenUp,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(super) type Step<T> = std::result::Result<T, Stop>;

pub(super) fn unless_given_up<T>(outcome: Step<T>) -> Result<Option<T>> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Stop::GivenUp) => Ok(None),
        Err(Stop::Failed(error)) => Err(error),
    }
}

/// A budget while it is being spent.
pub(super) struct Spending<'a, 'c> {
    pub work_left: usize,
    max_bits: u64,
    /// Those of the longest value so far.
    pub bits: u64,
    meter: Meter,
    control: &'a Control<'c>,
}

impl<'a, 'c> Spending<'a, 'c> {
    /// For values that start with so many bits.
    pub fn new(budget: Budget, bits: u64, control: &'a Control<'c>) -> Self {
        let meter = Meter::new(tuning::LINEAR_CHECKPOINT_WORK);
        Self { work_left: budget.work, max_bits: bits + budget.growth, bits, meter, control }
    }

    pub fn spend(&mut self, work: usize) -> Step<()> {
        self.work_left = self.work_left.checked_sub(work).ok_or(Stop::GivenUp)?;
        self.spend_freely(4 * work)
    }

    /// Counts towards the next checkpoint alone.
    pub fn spend_freely(&mut self, work: usize) -> Step<()> {
        Ok(self.meter.spend(work, self.control)?)
    }

    /// Gives up if a value is too long.
    pub fn admit(&mut self, value: &Int) -> Step<()> {
        self.bits = self.bits.max(value.bits());
        if self.bits > self.max_bits { Err(Stop::GivenUp) } else { Ok(()) }
    }
}
