//! Parallel loops. A run starts its own threads when the work first pays for them and joins them
//! when it ends, so nothing outlives a call and a forked child finds no stale pool.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use once_cell::sync::OnceCell;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::handoff::Board;
use super::placement::Placement;
use super::{Control, MemoryBudget, as_library, lock};
use crate::error::Result;
use crate::tuning;

pub(super) struct Workers {
    requested: usize,
    work_seen: AtomicUsize,
    /// Set during a parallel loop; loops nested in it stay on their own thread.
    busy: AtomicBool,
    /// `None` inside once it is known that the caller works alone.
    pool: OnceCell<Option<(ThreadPool, Arc<Board>)>>,
    handles: Mutex<Vec<JoinHandle<()>>>,
    placement: Mutex<Placement>,
}

/// Runs `spawn` with every signal blocked. New threads inherit the mask, so the host's handlers
/// never run on a worker.
fn with_signals_blocked<T>(spawn: impl FnOnce() -> T) -> T {
    // SAFETY: both sets are plain data that live through the calls which fill and read them, and the
    // calling thread's mask is put back as it was.
    unsafe {
        let mut all = std::mem::zeroed();
        let mut before = std::mem::zeroed();
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut before);
        let result = spawn();
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, std::ptr::null_mut());
        result
    }
}

impl Workers {
    pub fn new(requested: usize) -> Self {
        Self {
            requested,
            work_seen: AtomicUsize::new(0),
            busy: AtomicBool::new(false),
            pool: OnceCell::new(),
            handles: Mutex::default(),
            placement: Mutex::default(),
        }
    }

    fn pool_for(&self, work: usize, memory: &MemoryBudget) -> Option<&(ThreadPool, Arc<Board>)> {
        if work < tuning::PARALLEL_WORK {
            return None;
        }
        if self.pool.get().is_none() {
            let work = work.min(tuning::THREAD_START_WORK);
            if self.work_seen.fetch_add(work, Relaxed) + work < tuning::THREAD_START_WORK {
                return None;
            }
        }
        self.pool.get_or_init(|| self.start(memory)).as_ref()
    }

    fn start(&self, memory: &MemoryBudget) -> Option<(ThreadPool, Arc<Board>)> {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let threads = if self.requested == 0 { cores() } else { self.requested };
        let workers = memory.admit_workers(threads - 1);
        let builder = ThreadPoolBuilder::new().num_threads(workers).spawn_handler(|worker| {
            let named = thread::Builder::new().name("zsnf".into());
            lock(&self.handles).push(with_signals_blocked(|| named.spawn(|| as_library(|| worker.run())))?);
            Ok(())
        });
        (workers > 0).then(|| builder.build().ok()).flatten().map(|pool| (pool, Arc::default()))
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        if let Some(Some((_pool, board))) = self.pool.take() {
            board.close();
        }
        for handle in lock(&self.handles).drain(..) {
            // A task's panic has already been passed to the caller.
            let _ = handle.join();
        }
    }
}

impl Control<'_> {
    /// How many threads a loop would be shared among now, if none has to be started.
    pub fn threads(&self) -> usize {
        let pool = self.workers.pool.get().and_then(Option::as_ref).filter(|_| !self.workers.busy.load(Relaxed));
        pool.map_or(1, |(pool, _)| 1 + pool.current_num_threads())
    }

    /// Runs `task` on every item, on several threads if `work` (a rough count of word operations in
    /// all) pays for it. There is a checkpoint before each item.
    pub fn for_each<I>(&self, work: usize, mut items: I, task: impl Fn(I::Item) -> Result<()> + Sync) -> Result<()>
    where
        I: Iterator + Send,
    {
        let count = items.size_hint().1.unwrap_or(usize::MAX);
        let pool = (count > 1).then(|| self.workers.pool_for(work, &self.memory)).flatten();
        let Some((pool, board)) = pool.filter(|_| !self.workers.busy.swap(true, Relaxed)) else {
            return items.try_for_each(|item| self.checkpoint().and_then(|()| task(item)));
        };
        lock(&self.workers.placement).avoid_caller(&lock(&self.workers.handles));
        let queue = Mutex::new(items);
        let failure = OnceCell::new();
        let drain = || {
            while failure.get().is_none() {
                let Some(item) = lock(&queue).next() else { break };
                if let Err(error) = self.checkpoint().and_then(|()| task(item)) {
                    failure.get_or_init(|| error);
                }
            }
        };
        let helpers = pool.current_num_threads().min(count - 1).min(work / tuning::PARALLEL_WORK);
        // The caller alone can poll the host, so it keeps doing so while workers finish. A stop is latched,
        // and reaches them at their next checkpoint.
        board.share(pool, helpers, &drain, || drop(self.checkpoint()));
        self.workers.busy.store(false, Relaxed);
        failure.into_inner().or_else(|| self.stop.get().cloned()).map_or(Ok(()), Err)
    }

    /// `task(0), ..., task(count - 1)`, in that order whatever the threads did.
    pub fn map<T: Send>(&self, work: usize, count: usize, task: impl Fn(usize) -> Result<T> + Sync) -> Result<Vec<T>> {
        let mut results: Vec<Option<T>> = (0..count).map(|_| None).collect();
        self.for_each(work, results.iter_mut().enumerate(), |(index, slot)| {
            *slot = Some(task(index)?);
            Ok(())
        })?;
        Ok(results.into_iter().flatten().collect())
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};

    use super::*;
    use crate::control::Limits;
    use crate::error::Error;

    fn four_threads() -> Control<'static> {
        Control::new(Limits { threads: 4, ..Limits::default() }, None)
    }

    #[test]
    fn results_keep_their_order_through_many_short_loops() {
        let control = four_threads();
        for count in 0..300 {
            let squares = control.map(usize::MAX, count, |k| Ok(k * k)).unwrap();
            assert!(squares.into_iter().eq((0..count).map(|k| k * k)));
        }
        assert_eq!(control.threads(), 4);
    }

    #[test]
    fn a_failure_or_panic_on_a_worker_reaches_the_caller() {
        let on_worker = |fail: fn() -> Result<()>| {
            let control = four_threads();
            let reached = AtomicBool::new(false);
            control.for_each(usize::MAX, 0..8, |_| {
                while control.on_calling_thread() && !reached.load(Relaxed) {
                    thread::yield_now();
                }
                if reached.swap(true, Relaxed) { Ok(()) } else { fail() }
            })
        };
        assert_eq!(on_worker(|| Err(Error::input("no"))), Err(Error::input("no")));
        assert!(catch_unwind(AssertUnwindSafe(|| on_worker(|| std::panic::resume_unwind(Box::new(()))))).is_err());
    }
}
