//! What a running algorithm may ask of its surroundings: whether to go on, memory, and threads.

mod float_environment;
mod handoff;
mod memory;
mod meter;
mod placement;
mod pool;
mod statistics;
mod system;
mod threads;
mod usage;

use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crate::error::{Error, ErrorKind, Result};
use crate::simd;
use crate::tuning;
pub(crate) use float_environment::{HostReader, as_host, as_library};
use memory::MemoryBudget;
pub(crate) use meter::Meter;
pub(crate) use pool::Pool;
pub use statistics::Statistics;
use threads::Workers;

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// A short name for the current phase, for people to read.
    pub phase: &'static str,
    /// Steps done in this phase.
    pub done: u64,
    /// Steps expected in this phase; 0 if unknown.
    pub total: u64,
    /// Time since the run began.
    pub elapsed: Duration,
}

pub(crate) type Callback<'a> = dyn FnMut(&Progress) -> ControlFlow<()> + Send + 'a;

#[derive(Clone, Debug)]
pub(crate) struct Limits {
    /// 0 means one for each core.
    pub threads: usize,
    pub time: Option<Duration>,
    pub memory: Option<u64>,
    pub progress_interval: Duration,
}

impl Default for Limits {
    fn default() -> Self {
        Self { threads: 0, time: None, memory: None, progress_interval: tuning::PROGRESS_INTERVAL }
    }
}

/// The state that only the calling thread changes.
struct Watch<'a> {
    callback: Option<&'a mut Callback<'a>>,
    progress: Progress,
    phase_start: Duration,
    next_callback: Duration,
    next_memory_poll: Duration,
}

/// One run's link to its caller. Workers share it, but only the calling thread runs the callback.
pub(crate) struct Control<'a> {
    limits: Limits,
    caller: usize,
    start: Instant,
    /// The first reason to stop; every later checkpoint on every thread repeats it.
    stop: OnceLock<Error>,
    watch: Mutex<Watch<'a>>,
    statistics: Mutex<Statistics>,
    memory: MemoryBudget,
    workers: Workers,
}

/// A panic elsewhere already fails the run, so a poisoned lock needs no second report.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A number that no other live thread has. `thread::current` would leave an allocation behind on the
/// host's thread, which leak checkers report.
fn thread_mark() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| std::ptr::from_ref(mark).addr())
}

impl<'a> Control<'a> {
    /// Runs one computation in the library's floating-point environment. There is no other way to get a
    /// `Control`, so no algorithm can run outside it.
    pub fn run<T>(
        limits: Limits,
        callback: Option<&'a mut Callback<'a>>,
        compute: impl FnOnce(&Self) -> Result<T>,
    ) -> (Result<T>, Statistics) {
        as_library(|| {
            let control = Self::new(limits, callback);
            let ready = simd::prepare().map_err(Error::input).and_then(|()| control.checkpoint());
            let result = ready.and_then(|()| compute(&control));
            (result, control.finish())
        })
    }

    fn new(limits: Limits, callback: Option<&'a mut Callback<'a>>) -> Self {
        let watch = Watch {
            callback,
            progress: Progress { phase: "", done: 0, total: 0, elapsed: Duration::ZERO },
            phase_start: Duration::ZERO,
            next_callback: limits.progress_interval,
            next_memory_poll: tuning::MEMORY_POLL_INTERVAL,
        };
        Self {
            caller: thread_mark(),
            start: Instant::now(),
            stop: OnceLock::new(),
            watch: Mutex::new(watch),
            statistics: Mutex::default(),
            memory: MemoryBudget::new(limits.memory),
            workers: Workers::new(limits.threads),
            limits,
        }
    }

    #[cfg(test)]
    pub fn unlimited() -> Self {
        Self::new(Limits::default(), None)
    }

    fn on_calling_thread(&self) -> bool {
        thread_mark() == self.caller
    }

    fn stop_with(&self, error: Error) -> Error {
        self.stop.get_or_init(|| error).clone()
    }

    /// Fails if the run must end. Costs tens of nanoseconds; no loop may go much longer than
    /// 10 ms between two calls.
    pub fn checkpoint(&self) -> Result<()> {
        if let Some(error) = self.stop.get() {
            return Err(error.clone());
        }
        if self.on_calling_thread() {
            self.poll().map_err(|error| self.stop_with(error))?;
        }
        Ok(())
    }

    /// A checkpoint on every 256th turn of a loop with a light body.
    #[inline]
    pub fn tick(&self, turn: usize) -> Result<()> {
        if turn.is_multiple_of(256) { self.checkpoint() } else { Ok(()) }
    }

    fn poll(&self) -> Result<()> {
        let now = self.start.elapsed();
        if let Some(limit) = self.limits.time.filter(|&limit| now > limit) {
            let message = format!("the time limit of {} s was reached", limit.as_secs_f64());
            return Err(Error::new(ErrorKind::TimeLimit, message));
        }
        let watch = &mut *lock(&self.watch);
        if now >= watch.next_memory_poll {
            watch.next_memory_poll = now + tuning::MEMORY_POLL_INTERVAL;
            self.memory.admit(0)?;
        }
        if let Some(callback) = watch.callback.as_mut().filter(|_| now >= watch.next_callback) {
            watch.next_callback = now.saturating_add(self.limits.progress_interval);
            watch.progress.elapsed = now;
            if as_host(|| callback(&watch.progress)).is_break() {
                return Err(Error::new(ErrorKind::Cancelled, "the run was cancelled"));
            }
        }
        Ok(())
    }

    /// Starts a phase of `total` steps (0 if unknown), and books the time of the one before.
    pub fn phase(&self, name: &'static str, total: usize) {
        if self.on_calling_thread() {
            let now = self.start.elapsed();
            let mut watch = lock(&self.watch);
            if !watch.progress.phase.is_empty() {
                lock(&self.statistics).add_time(watch.progress.phase, now - watch.phase_start);
            }
            watch.phase_start = now;
            watch.progress = Progress { phase: name, done: 0, total: total as u64, elapsed: now };
        }
    }

    /// A checkpoint that also reports how many steps of the phase are done.
    pub fn progress(&self, done: usize) -> Result<()> {
        if self.on_calling_thread() {
            lock(&self.watch).progress.done = done as u64;
        }
        self.checkpoint()
    }

    /// Fails unless `bytes` more fit in the memory budget. Call it before any large allocation.
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        if bytes < tuning::RESERVE_THRESHOLD {
            return Ok(());
        }
        self.memory.admit(bytes as u64)
    }

    /// Fails unless there is room for the working copies that a run makes of an input of this size.
    pub fn admit_input(&self, bytes: usize) -> Result<()> {
        if bytes < tuning::RESERVE_THRESHOLD {
            return Ok(());
        }
        self.memory.admit_input(bytes as u64)
    }

    /// `vec![value; len]`, charged to the memory budget.
    pub fn filled<T: Clone>(&self, len: usize, value: T) -> Result<Vec<T>> {
        // Only zero words come from the system untouched. Other pages must be made huge before they are written.
        if size_of::<T>() > size_of::<u64>() {
            let mut filled = self.with_capacity(len)?;
            filled.resize(len, value);
            return Ok(filled);
        }
        self.reserve(len.saturating_mul(size_of::<T>()))?;
        let filled = vec![value; len];
        system::prefer_huge_pages(&filled);
        Ok(filled)
    }

    /// `Vec::with_capacity(len)`, charged to the memory budget.
    pub fn with_capacity<T>(&self, len: usize) -> Result<Vec<T>> {
        self.reserve(len.saturating_mul(size_of::<T>()))?;
        let mut empty = Vec::with_capacity(len);
        system::prefer_huge_pages(empty.spare_capacity_mut());
        Ok(empty)
    }

    /// The run's statistics, to add to. Do not hold them across other calls on `self`.
    pub fn statistics(&self) -> MutexGuard<'_, Statistics> {
        lock(&self.statistics)
    }

    /// Ends the run and joins its threads.
    fn finish(self) -> Statistics {
        self.phase("", 0);
        let mut statistics = std::mem::take(&mut *self.statistics());
        statistics.elapsed = self.start.elapsed();
        statistics
    }
}
