//! Every threshold that affects speed alone. No value here can change an invariant.

use std::time::Duration;

// Control

/// Default pause between two calls of the progress callback.
pub const PROGRESS_INTERVAL: Duration = Duration::from_millis(50);
/// Pause between two readings of the process's memory use.
pub const MEMORY_POLL_INTERVAL: Duration = Duration::from_millis(5);
/// Allocations below this many bytes are left to the periodic reading.
pub const RESERVE_THRESHOLD: usize = 1 << 20;
/// Work, in word operations, below which a loop stays on one thread.
pub const PARALLEL_WORK: usize = 300_000;
/// Parallel work that a run must have met before it pays for starting threads.
pub const THREAD_START_WORK: usize = 8_000_000;

// Sparse phase

// Modular core

// Integer methods

/// Word operations between two checkpoints.
pub const INTEGER_CHECKPOINT_WORK: usize = 1 << 15;
/// A matrix with at most this many places is stored densely, zero lines and all.
pub const INTEGER_SMALL_AREA: usize = 256;
/// Storage turns dense when one place in this many is nonzero.
pub const INTEGER_DENSE_RATIO: usize = 16;
/// Longer rows stay out of the substring search, which may shorten a row by only one at a time.
pub const TIETZE_LONGEST_RELATOR: u64 = 1 << 12;

// Lattice reduction

/// Rounds of floating-point size reduction that may fail to shorten a vector before it gives up.
pub const SIZE_REDUCTION_STALLS: usize = 8;
/// Floating-point operations between two checkpoints.
pub const LATTICE_CHECKPOINT_WORK: usize = 50_000;

// Transforms

/// A line of a transform is stored in full once one entry in this many is nonzero.
pub const FULL_LINE_SHARE: usize = 12;
/// Entries touched between two checkpoints while a log is replayed.
pub const REPLAY_CHECKPOINT_WORK: usize = 4096;
