//! Sparse elimination with pivots other than units, tall cores, and symmetric factors.

/// A row this many times longer than the one added to it is changed in place.
pub const IN_PLACE_ROW_RATIO: usize = 16;
/// How many times quicker than a sparse update a dense one is: in the vector kernels, and otherwise.
pub const DENSE_KERNEL_ADVANTAGE: u64 = 1500;
pub const DENSE_WORD_ADVANTAGE: u64 = 24;
/// A pivot with at most this many updates never starts the dense tail.
const LEAST_DENSE_STEP: u64 = 64;
/// Modulo a prime power, a pivot that is no unit is sought only in rows and columns of at most this length.
pub const DIVIDING_PIVOT_LINE: u32 = 4;
/// Word operations for each entry of a sparse matrix in an elimination modulo a prime power, at the least.
pub const LOCAL_WORK_PER_ENTRY: usize = 100;
/// The longest exponent that is read off the relations.
pub const SHOWN_EXPONENT_BITS: u64 = 256;

/// A longer sum is cut into partial sums of this many terms.
pub const PARTIAL_SUM_TERMS: usize = 16;
/// A scaled core's columns are worked out in about this many tasks, of at most so many columns.
pub const SCALED_TASKS: usize = 4;
pub const SCALED_BLOCK_COLS: usize = 16;
/// Peeling with any pivot is tried if the core would cost this many nanoseconds an entry, over the square of
/// the share of entries that are not units.
pub const ANY_PIVOT_COST: f64 = 400.0;
/// It is not tried if units alone leave a core this narrow.
pub const NARROW_CORE_COLS: usize = 4;

/// A triangular matrix takes its own route if at least this many of its pivots are no units.
pub const LEAST_TRIANGLE_PIVOTS: usize = 32;
/// A block triangular one does if it has at most so many entries a row, and the usual route would cost this many times
/// as much as all its blocks.
pub const DIAGONAL_BLOCKS_LINE: f64 = 16.0;
pub const DIAGONAL_BLOCKS_GAIN: f64 = 8.0;
/// The search for those blocks is given up after this many passes over the matrix.
pub const MOST_MATCHING_ROUNDS: u32 = 64;

/// A matrix is like a band if no more rows than this are equally far from the first.
pub const NARROW_FRONT: usize = 96;
/// A square matrix may be factored sparsely if it has this many rows for each of those.
pub const LINES_PER_FRONT_ROW: usize = 8;
/// A band is not, if a solution would have more bits than this in all.
pub const MOST_NARROW_SOLUTION_BITS: f64 = 2e9;
/// Any other gets balanced elimination last of all, if every other route would cost this many nanoseconds an
/// entry, and it has at most so many entries for each line of its shorter side.
pub const BALANCED_COST: f64 = 20_000.0;
pub const TREE_LIKE_LINE: f64 = 3.5;
/// It gives up at this many times the input's entries, and ends at a core with a side this short.
pub const BALANCED_FILL: usize = 3;
pub const BALANCED_CORE_SIDE: usize = 4;

/// Columns further apart than this do not share the cache.
pub const NEAR_COLS: u32 = 1024;

/// A core is tall if it has this many rows for each column, and this many places.
pub const TALL_CORE_RATIO: usize = 4;
pub const TALL_CORE_PLACES: usize = 1 << 18;
/// Rows beyond the number of columns in each half of its condensed form.
pub const CONDENSED_SPARE_ROWS: usize = 32;

/// The blocks of a core modulo 2 that are worked out side by side.
pub const BINARY_BLOCKS_AT_ONCE: usize = 4;

/// From this many maps to Z on, they are tested on its rows in batches.
pub const LEAST_BATCHED_MAPS: usize = 4;

/// A line is long if its entries have this many times the usual bits.
pub const LONG_LINE_RATIO: u64 = 16;
/// So many of them are left for last, and only one for so many lines.
pub const MOST_LONG_LINES: usize = 8;
pub const LINES_PER_LONG_LINE: usize = 16;

/// A symmetric matrix is factored sparsely only if its peeled core has this many places for each of its entries; in a
/// planar graph it has fewer.
pub const DEFINITE_PLACES_PER_ENTRY: usize = 4;
/// With more entries than this in a row, it first gets the rounds of elimination that pay.
pub const EARLY_FACTOR_LINE: f64 = 32.0;
/// A dense tail beyond `longest_definite_tail` must promise to be this many times quicker.
pub const DEFINITE_GAIN: f64 = 2.0;
/// Its sparse pivots may take one multiplication for this many nanoseconds that the core would cost.
pub const DEFINITE_WORK_COST: f64 = 20.0;
/// In lifting, an entry of the sparse factor costs as much as this many digits of the tail.
pub const DIGITS_PER_FACTOR_ENTRY: usize = 30;
/// The tail starts at a pivot that touches one row in this many.
pub const DENSE_TAIL_SHARE: usize = 6;
/// It is given up if the large primes that need an elimination have more bits than this.
pub const MOST_DEFINITE_COMPOSITE_BITS: u64 = 31;
/// A matrix that this many primes fail on is taken to be singular.
pub const DEFINITE_PRIMES: usize = 3;
/// Lines of a program between two checkpoints.
pub const PROGRAM_CHECKPOINT_LINES: usize = 1 << 12;
/// A pass fetches its nodes this many lines ahead, if they take more than this many bytes.
pub const PREFETCHED_LINES: usize = 3;
pub const CACHED_NODE_BYTES: usize = 2 << 20;

/// Repeated rows are dropped first if one row in this many is one, as seen in one first column in so many.
pub const REPEATED_ROW_SHARE: usize = 5;
pub const REPEAT_SAMPLE_STRIDE: u32 = 61;

/// The narrowest peeled core beside which a symmetric matrix is factored sparsely. That of a tree never fills.
pub fn least_definite_width(size: usize, entries: usize) -> usize {
    if entries <= 3 * size { 64 } else { 300 }
}

/// The dense tail of symmetric factors that takes about as long as a peeled core of this width.
pub fn longest_definite_tail(width: usize) -> f64 {
    1.2 * width as f64 - 120.0
}

/// Whether a matrix is tall and large enough to look for repeated rows.
pub fn may_repeat(rows: usize, cols: usize) -> bool {
    rows >= 2 * cols.max(500)
}

/// Whether a sparse pivot with this many updates costs more than a dense one. Spare rows cost that little.
pub fn dense_tail_pays(updates: u64, (rows, cols): (usize, usize), advantage: u64) -> bool {
    updates > LEAST_DENSE_STEP && updates.saturating_mul(advantage) > (rows.min(cols) * cols) as u64
}

/// Whether a square matrix is large and sparse enough for the factors of its Gram matrix to leave a much smaller tail.
pub fn may_have_sparse_gram(size: usize, entries: usize) -> bool {
    size >= 600 && entries <= 5 * size
}

/// Whether a matrix is worth putting in order: it is past the cache, and so thin and square that the time goes into
/// many passes over it.
pub fn order_matters(rows: usize, cols: usize, entries: usize) -> bool {
    rows >= 1 << 15 && rows.abs_diff(cols) <= 16 && entries <= 8 * rows
}
