//! Checkpoints, memory readings and threads.

use std::time::Duration;

/// Default pause between two calls of the progress callback.
pub const PROGRESS_INTERVAL: Duration = Duration::from_millis(50);
/// Pause between two readings of the process's memory use.
pub const MEMORY_POLL_INTERVAL: Duration = Duration::from_millis(5);
/// Allocations below this many bytes are left to the periodic reading.
pub const RESERVE_THRESHOLD: usize = 1 << 20;
/// Work, in word operations, below which a loop stays on one thread.
pub const PARALLEL_WORK: usize = 30_000;
/// How long a thread without work stays awake for more.
pub const WORKER_LINGER: Duration = Duration::from_millis(2);
/// Parallel work that a run must have met before it pays for starting threads.
pub const THREAD_START_WORK: usize = 3_000_000;
/// Numbers of a fresh matrix that one task clears: a huge page of them.
pub const CLEARED_PLACES: usize = 1 << 18;
