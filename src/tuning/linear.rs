//! Thresholds of the Hermite form, the rank, the determinant and solving. They affect speed alone.

use super::costs::product_cost;

/// A matrix is treated as sparse if less than one place in this many is filled...
pub const LINEAR_SPARSE_SHARE: usize = 8;
/// ...and both its sides are longer than this.
pub const LINEAR_DENSE_SIDE: usize = 48;
/// Up to this many rows and columns, ranks and determinants come from fraction-free elimination.
pub const BAREISS_SIDE: usize = 8;
/// Word operations between two checkpoints.
pub const LINEAR_CHECKPOINT_WORK: usize = 1 << 14;
/// A sparse system is solved densely up to this size, or up to the second if few of its rows have a unit.
pub const DENSE_SOLVING_SIDE: usize = 600;
pub const MOST_DENSE_SOLVING_SIDE: usize = 8000;
/// A sparse matrix with few units gets its rank densely up to this size.
pub const DENSE_RANK_SIDE: usize = 400;
/// Solutions count as long if one of so many has a denominator of more bits than the second number.
pub const PROBED_TARGETS: usize = 2;
pub const LONG_DENOMINATOR_BITS: u64 = 200;
/// With more right-hand sides than this for each unknown, long solutions come from a product with the inverse.
pub const TARGETS_PER_INVERSE_ROW: usize = 4;
/// Up to this many kernel vectors or solutions of a sparse matrix come from the group of its transpose.
pub const MOST_KERNEL_IMAGES: usize = 32;
/// The try at a kernel over Z may add so many entries for each that the matrix has, or that it has found.
pub const KERNEL_TRY_WORK_PER_ENTRY: usize = 64;
/// Where any basis will do, at most so many entries of each vector count for that.
pub const SHORT_KERNEL_TERMS: usize = 32;
/// A kernel basis counts as long if its entries have this many more bits than the matrix's.
pub const LONG_KERNEL_GROWTH_BITS: u64 = 8;
/// A sparse matrix is taken densely for the Hermite basis of a kernel with a vector for so many pivots, if another basis
/// is long, or up to this rank and this many places.
pub const LARGE_KERNEL_SHARE: usize = 3;
pub const DENSE_KERNEL_RANK: usize = 600;
pub const DENSE_KERNEL_PLACES: usize = 1 << 24;
/// A saturation that this many equations cut out is found as their kernel.
pub const MOST_SATURATING_EQUATIONS: usize = 4;
/// A saturation comes from a Hermite form if at most one pivot in this many is above 1.
pub const LACKING_ROW_SHARE: usize = 8;
/// For a complement, a sublattice with more generators than this for each column is replaced by its Hermite basis.
pub const COMPLEMENT_ROWS_PER_COL: usize = 2;
/// So many targets are solved for in a group rather than lifted, if unit pivots leave at most the second number of columns.
pub const MOST_NARROW_CORE_TARGETS: usize = 2;
pub const NARROW_SOLVING_CORE: usize = 64;
/// A dense triangular system is solved by substitution for up to this many right-hand sides.
pub const MOST_DENSE_SUBSTITUTIONS: usize = 8;
/// Substitution and sparse factors take memory for each column, so a matrix may have only this many for each entry.
pub const MOST_SOLVING_COLS_PER_ENTRY: usize = 64;
/// Sparse factors take more right-hand sides than this only if a sample of so many solutions has a nonzero in one place
/// out of the third number.
pub const FEW_LIFTED_TARGETS: usize = 256;
pub const SPARSITY_PROBES: usize = 8;
pub const LIFTED_SOLUTION_SHARE: usize = 64;
/// Right-hand sides that are lifted together.
pub const TARGETS_AT_ONCE: usize = 96;

/// A sample of a dense matrix has this many more rows than columns. It is taken from this many times as many.
pub const SPANNING_SPARE_ROWS: usize = 12;
pub const SPANNING_ROW_RATIO: usize = 3;
/// A low rank is looked for in samples from this many rows on, and of at most one row in the second number.
pub const LEAST_RANK_SAMPLE: usize = 16;
pub const ROWS_PER_RANK_SAMPLE: usize = 4;
/// For a Hermite form it is not looked for among entries of more bits, which could not be checked in floating point.
pub const RANK_SAMPLE_BITS: u64 = 22;
/// Up to this rank, that of a tall matrix is proved by its Hermite form.
pub const MOST_SAMPLED_RANK: usize = 200;
/// The other rows are checked in blocks of about this many entries, but of at least so many rows.
pub const SPANNING_BLOCK_PLACES: usize = 1 << 11;
pub const SPANNING_BLOCK_ROWS: usize = 48;

/// A try at a Hermite form over Z ends when the entries have grown by this many bits, or by the second number for a
/// small matrix.
pub const HERMITE_TRY_GROWTH_BITS: u64 = 24;
pub const HERMITE_TRY_SMALL_GROWTH_BITS: u64 = 56;
/// Beside many free columns they may grow by so many. Beyond, a product costs far more than the budget counts for it.
pub const HERMITE_TRY_LONG_GROWTH_BITS: u64 = 1024;
/// A matrix gets the first try if it has at most this many nonzeros in all, or this many a row.
pub const HERMITE_TRY_SMALL_NONZEROS: usize = 100;
pub const HERMITE_TRY_ROW_LENGTH: usize = 12;
/// One that `is_too_tall_to_try` gets it only if some row begins in all but one column in this many.
pub const TALL_TRY_GAP_SHARE: usize = 16;
/// The contents of the columns are divided out if one column in this many has one.
pub const SCALED_COL_SHARE: usize = 8;
/// A dense matrix gets the try if a corner with this many rows, and twice the columns, grows by at most so many bits.
pub const DENSE_ECHELON_CORNER: usize = 24;
pub const CORNER_GROWTH_BITS: u64 = 10;
/// Rows of an echelon form that are reduced side by side.
pub const ROWS_REDUCED_AT_ONCE: usize = 8;
/// The transform of a dense matrix comes from the normal form of all of [A | I] up to this many rows a column.
pub const AUGMENTED_ROWS_PER_COL: usize = 3;
/// Coprime parts of an exponent are kept together up to this many bits.
pub const MERGED_PART_BITS: u64 = 23;
/// The small primes of a part are split off if the rest is this many times as long.
pub const ROUGH_PART_RATIO: u64 = 8;
/// Parts are taken side by side if a product of residues costs at most this many word operations in each.
pub const PARALLEL_PART_WORK: usize = 300;
/// Most rows of a Hermite form come from the matrix's own relations if the exponent has this many bits a factor.
pub const RELATIONS_BITS_PER_FACTOR: u64 = 128;
/// The characters then give at most one row in this many.
pub const RELATIONS_SEED_SHARE: usize = 4;
/// The rows of a Hermite form that one task gets from the characters.
pub const HERMITE_BLOCK_ROWS: usize = 128;
/// A pivot with more bits than this has its column's share of the free columns estimated.
pub const LONG_PIVOT_BITS: u64 = 40;
/// A sparse matrix is taken densely if it has a free column for so many pivots, and their entries are long fractions.
pub const MANY_FREE_COLS_SHARE: usize = 8;
/// Numbers known modulo a product of primes are checked once they are shorter than it by this many bits.
pub const SETTLED_MARGIN_BITS: u64 = 4;

/// A sparse try at a Howell form may spend a word operation for this many places of the dense rows that it would save.
pub const HOWELL_TRY_PLACES_PER_WORK: usize = 32;
/// A nearly square matrix over Z/N with more columns than this is looked at for a core of low rank.
pub const PROBED_MODULE_COLS: usize = 4000;
/// The transform to the Howell form of a sparse matrix is found densely if all its places take at most so many bytes.
pub const DENSE_HOWELL_TRANSFORM_BYTES: usize = 1 << 26;
/// The places of a Howell form that all rows pass before any goes on.
pub const HOWELL_STRETCH: usize = 128;
/// The most and the fewest rows that are reduced together.
pub const HOWELL_BATCH_ROWS: usize = 256;
pub const LEAST_HOWELL_BATCH: usize = 8;
/// They are reduced by this many pivots at a time, in tiles of at most so many rows and places.
pub const HOWELL_PANEL_PIVOTS: usize = 256;
pub const HOWELL_TILE_ROWS: usize = 128;
pub const HOWELL_TILE_PLACES: usize = 288;

/// The work of sparse characters is foreseen from this many rows of the basis...
pub const SPARSE_ANNIHILATOR_SAMPLE: usize = 64;
/// ...each of whose entries costs as much as this many products.
pub const SPARSE_ANNIHILATOR_ENTRY_WORK: usize = 16;

/// The products that sparse characters may take before dense ones would have been quicker.
#[derive(Clone, Copy)]
pub struct AnnihilatorBudget {
    /// For the Howell form of each part.
    pub howell: usize,
    /// For the rows of the basis.
    pub rows: usize,
}

/// `None` if so many characters on so many columns are too few, or too full, for a sparse try.
pub fn sparse_annihilator_budget(count: usize, cols: usize, nonzeros: usize) -> Option<AnnihilatorBudget> {
    let places = count.saturating_mul(cols);
    let budget = AnnihilatorBudget { howell: places / 4, rows: places.saturating_mul(8) };
    (count >= 32 && nonzeros < places / 32).then_some(budget)
}

/// Whether rows that each take so many row operations with so many pivots are best reduced together.
pub fn howell_panels_pay(operations: usize, pivots: usize) -> bool {
    operations >= 16 + pivots / 32
}

/// The word operations that the first try over Z may take: a few for each nonzero, and in a large matrix less
/// than it would take to write all its `places`.
pub fn short_elimination_work(nonzeros: usize, places: usize) -> usize {
    2000 + (24 * nonzeros).min(50_000 + places / 4)
}

/// The word operations and the bits of growth for a try at a matrix whose entries have so many bits. With shorter ones the
/// usual limit is enough.
pub fn growing_elimination_budget(nonzeros: usize, bits: u64) -> Option<(usize, u64)> {
    (6..=64).contains(&bits).then(|| (nonzeros.saturating_mul(16 * bits as usize), 32 + 16 * bits))
}

/// The word operations for a try at a matrix whose shape alone shows free columns; 0 if it shows too few to pay for one.
pub fn wide_elimination_work(nonzeros: usize, rows: usize, cols: usize) -> usize {
    let free_places = rows.saturating_mul(cols.saturating_sub(rows));
    let for_band = nonzeros.saturating_mul(128).min(free_places.saturating_mul(64));
    if 2 * free_places < nonzeros { 0 } else { for_band.max(long_elimination_work(rows, cols - rows)) }
}

/// The word operations that a division by reduced rows must take before one by rows with so many terms in all is tried.
pub fn least_work_for_given_rows(terms: usize) -> usize {
    2000 + 6 * terms
}

/// Whether a core of at most this rank on so many columns, beside so many unit pivots, is far easier than its matrix.
pub fn is_easier_core(pivots: usize, rank: usize, cols: usize) -> bool {
    2 * rank <= cols && 2 * rank < pivots
}

/// Whether a sparse matrix has so many rows for each column that its group costs less than a try at elimination.
pub fn is_too_tall_to_try(rows: usize, cols: usize) -> bool {
    rows > 2 * cols.max(500)
}

/// Whether so many relations can leave few enough factors for a Howell form to come from the characters.
pub fn may_have_few_factors(rows: usize, cols: usize) -> bool {
    4 * rows >= 3 * cols
}

/// Whether a kernel modulo N should first be tried by insertion. The columns of a graph's edges never fill in.
pub fn has_dear_characters(rows: usize, cols: usize, nonzeros: usize) -> bool {
    rows.saturating_mul(cols) > 1 << 28 && nonzeros > cols.max(2 * rows)
}

/// Whether the saturation of a sparse matrix needs so many equations that its Hermite form is the better start.
pub fn are_many_equations(equations: usize, cols: usize) -> bool {
    equations >= 512.min(cols / 8)
}

/// Whether a matrix has half as many rows again as columns.
pub fn has_surplus_rows(rows: usize, cols: usize) -> bool {
    2 * rows >= 3 * cols
}

/// The most columns of a core with so many, beside so many unit pivots, that a system is solved on; `None` if the core is too
/// narrow to gain by that. Looking for them takes dense work.
pub fn most_useful_core_cols(core_cols: usize, pivots: usize) -> Option<usize> {
    let most = || (core_cols / 2).min(pivots / 8).min(1024).min((1 << 25) / core_cols);
    (core_cols > 2 * NARROW_SOLVING_CORE).then(most)
}

/// For each try at a system modulo N without so many of its columns, how many of those may join if it fails.
pub fn added_useful_cols(left_out: usize) -> impl Iterator<Item = usize> {
    [32, 32, 64, 128, 256, 512].into_iter().take_while(move |&added| 2 * added <= left_out)
}

/// How many rows of a core with so many columns a tall system keeps at first. A sample of a wide core would give long
/// solutions.
pub fn most_useful_core_rows(core_cols: usize) -> usize {
    if core_cols <= NARROW_SOLVING_CORE { 16 * (core_cols + 2) } else { usize::MAX }
}

/// Whether a sparse matrix with many units, this shape and entries of these bits is unlikely to have a long determinant
/// in its group, as a square one has.
pub fn group_is_likely_small(rows: usize, cols: usize, bits: u64) -> bool {
    bits <= 8 && 8 * rows.abs_diff(cols) >= rows.min(cols)
}

/// Whether so many of a matrix's entries are no units over Z that elimination modulo a number of these bits leaves a far
/// smaller core.
pub fn gains_units_modulo(bits: u64, non_units: usize, nonzeros: usize) -> bool {
    bits <= 24 && 4 * non_units >= nonzeros
}

/// Whether a row with so many nonzeros in so many places is best added as a dense vector.
pub fn is_dense_divisor(nonzeros: usize, places: usize) -> bool {
    nonzeros >= 16 && 4 * nonzeros >= places
}

/// The row operations that the try on a dense matrix may take: a few for each row and pivot.
pub fn dense_echelon_operations(rows: usize, cols: usize) -> usize {
    2 * rows * rows.min(cols)
}

/// The word operations that the second try over Z may take: about the time of dense work on the free columns.
pub fn long_elimination_work(rank: usize, free: usize) -> usize {
    (rank * free).saturating_mul(4 + rank.min(free) / 128)
}

/// How many of the `free` columns of a matrix with these `rows` make a task. A few tasks would share out badly.
pub fn free_block_width(rows: usize, rank: usize, free: usize) -> usize {
    let tasks = free / rank.max(4096 / rows);
    if tasks < 4 { free } else { free.div_ceil(tasks.next_multiple_of(2)) }
}

/// Whether to lift the `free` columns of a Hermite form with `long` long pivots, for entries of `bits` bits.
pub fn lifting_pays(rank: usize, free: usize, long: usize, bits: u64) -> bool {
    free <= 2 * long + 2 || (long == 0 && 8 * free <= rank) || bits as usize > 64 + 2 * rank * rank * rank
}

/// Whether the `free` columns beside a square matrix of this rank are best multiplied by its Hermite transform.
pub fn transform_pays(rank: usize, free: usize, bits: u64) -> bool {
    let (rank, free) = (rank as f64, free as f64);
    // The digits of an entry, and of one in the transform. The costs are nanoseconds for each entry of a row.
    let (short, long) = (((bits + 2) as f64 / 24.0).ceil(), rank * (bits as f64 + rank.log2() / 2.0) / 24.0);
    let solving = rank * (1000.0 + long * short * (20.0 + 0.2 * rank));
    let by_transform = free * (150.0 + long * (3.0 + short * (1.5 + 0.07 * rank)));
    solving + by_transform < free * (150.0 + 250.0 * short + product_cost(24.0 * long))
}
