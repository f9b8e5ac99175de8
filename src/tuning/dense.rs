//! Elimination modulo primes, lifting and the dense phase.

/// The largest block of a matrix product that one task takes; its share of B stays in the level-2 cache.
pub const PRODUCT_BLOCK_ROWS: usize = 768;
pub const PRODUCT_BLOCK_COLS: usize = 480;
/// A product worth sharing is cut into at least this many blocks for each thread.
pub const PRODUCT_TASKS: usize = 3;
/// A product modulo a small number is formed in 16 bits if all its sides are this long.
#[cfg(target_arch = "x86_64")]
pub const LEAST_NARROW_PRODUCT: usize = 24;
/// From this rank on, a local form is first tried modulo such a number.
pub const LEAST_NARROW_FORM: usize = 256;
/// Rows at which the recursion of an elimination turns to row operations.
pub const ECHELON_BASE_ROWS: usize = 8;
/// Rows cleared by one product, which bounds the copy of their factors.
pub const ECHELON_UPDATE_ROWS: usize = 1536;
/// Rows beyond the number of columns that an elimination starts with.
pub const SURPLUS_ROWS: usize = 12;
/// Modulo any number: the rows of a panel, the fewest pivots that are applied by a product, and how many gcds may go
/// into the search of a row for a unit.
pub const COMPOSITE_PANEL_ROWS: usize = 64;
pub const LEAST_PANEL_PIVOTS: usize = 24;
pub const PANEL_UNIT_TRIES: usize = 32;
/// Rows of a Schur complement in one task.
pub const SCHUR_BLOCK_ROWS: usize = 256;
/// From this many right-hand sides on, lifting uses the blocked product.
pub const LIFT_BLOCK_WIDTH: usize = 9;
/// The size of one task of a lifting step, with few and with many right-hand sides.
pub const LIFT_TASK_DIGITS: usize = 1 << 16;
pub const LIFT_TASK_ROWS: usize = 192;
/// Rows are fetched from memory ahead of their turn, but not from one task to the next. So a task has this many.
pub const LEAST_LIFT_TASK_ROWS: usize = 32;
/// A task of a product by digits has about this many rows of them, and sums this many places at a time.
pub const DIGIT_PRODUCT_ROWS: usize = 192;
pub const DIGIT_PRODUCT_PLACES: usize = 1 << 14;
/// Kernel vectors that are lifted together.
pub const KERNEL_BLOCK_COLS: usize = 96;
/// Bits of a determinant that are cheaper to get from more primes than in any other way.
pub const AFFORDABLE_DETERMINANT_BITS: f64 = 70.0;
/// Up to this size, eliminations modulo different primes run side by side.
pub const LARGEST_PARALLEL_MINOR: usize = 1500;
/// High powers of a prime are reached by lifting if it divides at most one invariant in this many.
pub const ROWS_PER_DEEP_FACTOR: usize = 4;
/// Its first try goes at most about this far, since other rows may leave much less than the samples show.
pub const FIRST_DEEP_BITS: u64 = 512;
/// Sampling characters gives way to elimination at one sample for this many rows.
pub const ROWS_PER_SAMPLE: usize = 8;
/// With `proof=false`: how many further primes may go into guessing a determinant, and by how many bits
/// its cofactor must be shorter than their product.
pub const GUESS_PRIMES: usize = 4;
pub const GUESS_MARGIN_BITS: u64 = 32;
/// Below this rank three local forms run side by side. From here on that would idle one of two threads.
pub const LARGEST_UNEVEN_MINOR: usize = 300;
/// The most rows in a panel of the block LU factorisation, and the rows that one task tests for being new.
pub const LU_PANEL_ROWS: usize = 512;
pub const LU_TEST_ROWS: usize = 64;
/// A compression takes this many random combinations for each generator, in at most so many tries.
pub const COMBINATIONS_PER_COLUMN: usize = 2;
pub const COMPRESSION_TRIES: usize = 4;
/// Spare rows of a core that are mapped to the compressed group.
pub const COMPRESSED_SPARE_ROWS: usize = 24;
/// An exponent with fewer bits than one for this many rows suggests repeated factors in the determinant.
pub const ROWS_PER_EXPONENT_BIT: u64 = 8;
/// With this many rows beside it, a minor may have far more of those than the core has.
pub const LEAST_HIDING_ROWS: usize = 32;
/// The largest entry of a random right-hand side, and of the weights in a random combination of columns.
pub const SAMPLE_ENTRY: i64 = 1024;
pub const COMBINATION_WEIGHT: i32 = 4096;
/// A kernel's denominator is sought from one combination for so many columns, and from at most so many.
pub const COLS_PER_COMBINATION: usize = 16;
pub const MOST_COMBINATIONS: usize = 4;
/// Blocks of kernel vectors that are lifted at once: after one success, and after more.
pub const KERNEL_WAVES: [usize; 2] = [4, 16];
/// A term of a core's program costs as much as this many products with the core's digits.
pub const DIGITS_PER_TERM: usize = 30;
/// The same for a core times its transpose, whose tasks each make this many passes.
pub const GRAM_PLACES_PER_TERM: usize = 20;
pub const GRAM_TASK_PASSES: usize = 16;
/// A rank is proved without a kernel if that has this many vectors, of this many entries and bits...
pub const LEAST_DEFICIENT_KERNEL: usize = 48;
pub const LEAST_DEFICIENT_RANK: usize = 200;
pub const LEAST_DEFICIENT_BITS: u64 = 1200;
/// ...and the torsion's large primes have at most this many bits together.
pub const MOST_DEFICIENT_COMPOSITE_BITS: u64 = 31;

/// The fewest and the most generators that a group is compressed to.
pub const COMPRESSED_WIDTHS: [usize; 2] = [4, 8];

/// To how many generators the group of a minor is compressed, if at all, given its digits and a bound on log2 of its
/// determinant. More generators save passes over the digits, but cost lattice work that grows with the determinant.
pub fn compressed_width(digits: usize, log_bound: f64) -> Option<usize> {
    let least_digits = [200_000.0 + 12.0 * log_bound, 5_000_000.0 + 20.0 * log_bound];
    COMPRESSED_WIDTHS.into_iter().zip(least_digits).rfind(|&(_, least)| digits as f64 >= least).map(|(width, _)| width)
}

/// Whether a matrix of this shape, modulo a number of this length, is best eliminated by panels.
pub fn panel_pays(rows: usize, cols: usize, bits: u64) -> bool {
    rows.min(cols) >= 2 * COMPOSITE_PANEL_ROWS && bits <= 400
}
