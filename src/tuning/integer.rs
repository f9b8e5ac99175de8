//! The methods that work over Z, and the classic modular one.

/// Word operations between two checkpoints.
pub const INTEGER_CHECKPOINT_WORK: usize = 1 << 15;
/// With at most this many rows and columns, a diagonal form without a record is found on the stack.
pub const INTEGER_TINY_SIDE: usize = 8;
/// A matrix with at most this many places is stored densely, zero lines and all.
pub const INTEGER_SMALL_AREA: usize = 256;
/// Storage turns dense when one place in this many is nonzero.
pub const INTEGER_DENSE_RATIO: usize = 8;
/// Longer rows stay out of the substring search, which may shorten a row by only one at a time.
pub const TIETZE_LONGEST_RELATOR: u64 = 1 << 12;
/// A pairwise reduction ends after this many passes in which no row has become a bit shorter.
pub const PAIRWISE_PATIENCE: usize = 64;
/// An elimination tries no pairwise reduction on entries longer than this.
pub const PAIRWISE_ENTRY_BITS: u64 = 48;
/// It keeps one that leaves entries of at most this many bits, or of a third of their length before.
pub const PAIRWISE_KEPT_BITS: u64 = 4;
/// The hybrid leaves its integer steps once an entry is longer than this.
pub const HYBRID_ENTRY_BITS: u64 = 10;
/// The classic modular method takes at most this many primes at a time.
pub const CLASSIC_PRIME_BATCH: usize = 8;
/// Its primary route starts from the greatest power of each prime up to this.
pub const CLASSIC_FIRST_POWER: u32 = 1 << 31;
/// Without a record, more pivots than this are put in a chain by merging rather than by insertion.
pub const MOST_INSERTED_PIVOTS: usize = 16;
/// With images, they are inserted unless more of their distinct values than this fail to divide the next.
pub const MOST_INSERTED_ORDERS: usize = 32;
