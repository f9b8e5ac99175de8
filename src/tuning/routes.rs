//! The sparse phase, and the choice among `auto`'s routes.

/// A matrix with at most this many rows or columns, and not more than `TINY_LONG_SIDE` of the other, is
/// eliminated over Z.
pub const TINY_SIDE: usize = 16;
pub const TINY_LONG_SIDE: usize = 32;
/// That is given up when an entry has more bits than this...
pub const TINY_MAX_BITS: u64 = 62;
/// ...unless the shorter side is at most this.
pub const TINY_SIDE_ANY_ENTRIES: usize = 1;
/// The share of nonzero entries up to which a matrix counts as sparse.
pub const SPARSE_DENSITY: f64 = 0.6;
/// Bits by which peeling may lengthen a column and leave the core fit for the floating-point bound.
pub const PEEL_GROWTH: f64 = 21.0;
/// A round of elimination with fill is tried if the core would cost this many nanoseconds an entry...
pub const ROUND_COST: f64 = 2000.0;
/// ...and the round before it saved this many...
pub const ROUND_GAIN: f64 = 1200.0;
/// ...or cancelled a line for this many on the shorter side of what it left.
pub const CANCELLED_LINE_SHARE: usize = 16;
/// A round may spend one word operation for this many nanoseconds that the core would cost.
pub const ROUND_WORK_COST: f64 = 20.0;
/// The contents of the lines are divided out if that makes the core this many times cheaper.
pub const CONTENTS_GAIN: f64 = 4.0;
/// A dense matrix with entries longer than this is first tried over Z.
pub const LONG_ENTRY_BITS: u64 = 48;
/// That attempt ends when they have grown by this many bits.
pub const LONG_ENTRY_GROWTH_BITS: u64 = 2;
/// An attempt is also made on what sparse elimination leaves with at most this many entries for each row and column...
pub const THIN_LINE: usize = 4;
/// ...with one word operation for this many nanoseconds that its core would cost.
pub const ATTEMPT_WORK_COST: f64 = 40.0;
/// A core is lopsided if its rows take this many slices on average, and its transpose this many times fewer.
pub const LOPSIDED_RATIO: usize = 4;
/// Such a core is transposed unless it has this many more rows than columns.
pub const LOPSIDED_SPARE_ROWS: usize = 8;
/// A core up to this wide has its rank estimated before any round.
pub const EARLY_ESTIMATE_COLS: usize = 2000;
/// A core is left implicit if it has this many times more columns than rank.
pub const LOW_RANK_RATIO: usize = 6;
/// A core too narrow to be left implicit at this rank has no estimate made.
pub const LEAST_ESTIMATED_RANK: usize = 8;
/// A first round that pivots on fewer than one line in this many goes on at once with more fill.
pub const FIRST_ROUND_SHARE: usize = 8;
/// Peeling is tried again without a limit on growth if the limit refused one pivot for this many core columns.
pub const REFUSED_PIVOT_SHARE: usize = 8;
/// Peeling does not rank columns by their length while that has at most this many bits.
pub const PEEL_SHORT_BITS: i32 = 3;
/// Word operations between two checkpoints of sparse elimination, and of back-substitution.
pub const MARKOWITZ_CHECKPOINT_WORK: usize = 1 << 14;
pub const SUBSTITUTION_CHECKPOINT_WORK: usize = 1 << 10;
/// From this many unresolved columns on, peeling picks half of a row's columns to set aside in one search.
pub const PEEL_LONG_ROW: usize = 64;
/// The columns that show whether a core is quickly written as a sparse matrix.
pub const THIN_SAMPLE_COLS: usize = 64;
/// That is tried if there is a pivot for so many of its columns, which keeps the recursion on such cores shallow.
pub const THIN_COLS_PER_PIVOT: usize = 4;

/// The terms that may be added for it, and the entries that it may have. Each takes under half the time of dense passes
/// over a program's `terms` for all its inputs.
pub fn thin_core_budget(terms: usize, inputs: usize) -> (usize, usize) {
    let work = terms.saturating_mul(inputs) / 100;
    (work, (work / 64).min(8 * terms))
}

/// How many tasks share so much of that work. Each takes a pass over the terms, and memory for its own share.
pub fn thin_core_tasks(work: usize, terms: usize) -> usize {
    (work / (8 * terms + 1) + 1).next_multiple_of(2)
}
