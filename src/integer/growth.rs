//! The watch that the methods over Z keep on the size of their entries and on the work done.

use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::matrix::Int;
use crate::tuning;

/// The words that an integer takes, at least one.
#[inline]
pub(super) fn words(value: &Int) -> usize {
    if value.word().is_some() { 1 } else { value.big().as_limbs().len() }
}

/// Its figures reach the run's statistics when it is dropped, so a stopped run has them too.
pub(super) struct Growth<'r, 'c> {
    pub control: &'r Control<'c>,
    max_bits: Option<u64>,
    pub reports_overflow: bool,
    /// The largest magnitude before the latest `restart`.
    earlier: Int,
    /// The largest magnitude since then.
    recent: Int,
    work: usize,
    pub work_left: Option<usize>,
    /// The progress to report at the next checkpoint, if any.
    done: Option<usize>,
    /// How often a zero became nonzero.
    pub fill: usize,
}

impl<'r, 'c> Growth<'r, 'c> {
    pub fn new(max_bits: Option<u64>, control: &'r Control<'c>) -> Self {
        Self {
            control,
            max_bits,
            reports_overflow: true,
            earlier: Int::ZERO,
            recent: Int::ZERO,
            work: 0,
            work_left: None,
            done: None,
            fill: 0,
        }
    }

    /// A bound on every entry of the working matrix.
    #[inline]
    pub fn recent(&self) -> &Int {
        &self.recent
    }

    /// Forgets the bound; the caller must `see` every entry again.
    pub fn restart(&mut self) {
        self.earlier = std::mem::take(&mut self.earlier).max(std::mem::take(&mut self.recent));
    }

    #[inline]
    pub fn see(&mut self, value: &Int) {
        if value.cmp_abs(&self.recent).is_gt() {
            self.recent = value.abs();
        }
    }

    /// Counts word operations, and makes a checkpoint when enough have passed.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.work = self.work.saturating_add(work);
        if self.work < tuning::INTEGER_CHECKPOINT_WORK {
            return Ok(());
        }
        if let Some(left) = &mut self.work_left {
            *left = left
                .checked_sub(self.work)
                .ok_or_else(|| Error::new(ErrorKind::SizeLimit, "the attempt was given up"))?;
        }
        self.work = 0;
        self.done.take().map_or_else(|| self.control.checkpoint(), |done| self.control.progress(done))
    }

    /// Notes how many steps of the phase are done.
    #[inline]
    pub fn reach(&mut self, done: usize) {
        self.done = Some(done);
    }

    /// `entry += a * b`, watched.
    #[inline]
    pub fn add_mul(&mut self, entry: &mut Int, a: &Int, b: &Int) -> Result<()> {
        self.fill += usize::from(entry.is_zero());
        entry.add_mul(a, b);
        self.see(entry);
        self.spend(words(a) * words(b) + words(entry))
    }

    /// Fails if an entry has outgrown the limit. `pivots_left` is asked only then.
    #[inline]
    pub fn check(&self, pivots_left: impl FnOnce() -> usize) -> Result<()> {
        match self.max_bits {
            Some(limit) if self.recent.bits() > limit => Err(self.overflow(limit, pivots_left())),
            _ => Ok(()),
        }
    }

    fn overflow(&self, limit: u64, pivots_left: usize) -> Error {
        if self.reports_overflow {
            self.control.statistics().set("pivots_left", pivots_left);
        }
        let bits = self.recent.bits();
        let message = format!("an entry reached {bits} bits, past max-bits={limit}, with {pivots_left} pivots left");
        Error::new(ErrorKind::SizeLimit, message)
    }
}

impl Drop for Growth<'_, '_> {
    fn drop(&mut self) {
        let mut statistics = self.control.statistics();
        statistics.see_entry((&self.earlier).max(&self.recent));
        statistics.add("fill", self.fill);
    }
}
