//! Thresholds of the homology of a complex, measured on the complexes of `benches/homology`.

/// A loop over faces or chains is cut into this many tasks...
pub const HOMOLOGY_TASKS: usize = 64;
/// ...of at least this many faces.
pub const LEAST_FACE_TASK: usize = 256;
/// Cubes whose faces are looked up together.
pub const CUBE_BATCH: usize = 32;
/// Cubes are numbered on a grid, not by hashing, if that takes at most this many slots for each that is given.
pub const GRID_SLOTS_PER_CUBE: usize = 32;
/// Repeated tails of facets are dropped once one of them has this many vertices.
pub const LONG_FACET_TAIL: u32 = 7;
/// Cells that take their turn in a matching before their neighbours are told.
pub const MATCHING_BATCH: usize = 128;
/// Past this depth of a spanning tree, one edge in so many is taken ahead of its turn.
pub const PLAIN_TREE_DEPTH: usize = 24;
pub const PROMOTION_STRIDE: usize = 701;
/// A map's pivots are taken if there is one for this many lines of its shorter side.
pub const MATCHING_PIVOT_SHARE: usize = 16;
/// The length of cocycles is foreseen from so many in each degree. A matching from the top must shorten them by this factor.
pub const COCYCLE_SAMPLE: usize = 16;
pub const TOP_MATCHING_GAIN: usize = 2;
/// Two matchings are about as good if their critical cells differ by at most one in this many.
pub const CRITICAL_MARGIN_SHARE: usize = 16;
/// A Schur complement may have as many entries as its map, or this many...
pub const COMPLEMENT_LEAST_ENTRIES: usize = 1 << 12;
/// ...and entries as long as the map's, or of this many bits.
pub const COMPLEMENT_BITS: u64 = 24;
/// It may cost this many passes over the map...
pub const COMPLEMENT_PASSES: usize = 16;
/// ...and one more for this many lines of its shorter side, which is what the Smith form would spend on them.
pub const COMPLEMENT_LINES_PER_PASS: usize = 32;
/// The direction that is likely to reach few pivots is first tried for one part in this many of a pass.
pub const COMPLEMENT_TRIAL_SHARE: usize = 2;
/// For generators, the top map may be held back if it has this many rows for each column.
pub const TALL_MAP_RATIO: usize = 2;
/// A loop over generators is cut into this many tasks.
pub const CHAIN_TASKS: usize = 1024;
/// Entries added between two checkpoints of a substitution.
pub const CHAIN_CHECKPOINT_WORK: usize = 1 << 14;
/// Chains are swept together if each of the first few reaches one entry of the pivots' rows in this many, with at most so
/// many sweeps in a task. One alone may be an outlier, like the largest component of a space.
pub const SWEEP_PROBES: usize = 2;
pub const SWEPT_REACH_SHARE: usize = 32;
pub const SWEEPS_PER_TASK: usize = 16;
/// A cycle with coefficients of at most this many bits is shortened by at most so many boundaries for each of its cells.
pub const SHORTENING_BITS: u64 = 8;
pub const SHORTENING_MOVES_PER_CELL: usize = 8;
/// Past the allowance, a step of shortening is tried on about this many cycles, and must leave at most this share.
pub const SHORTENING_SAMPLE: usize = 8;
pub const SHORTENING_PAYING_SHARE: f64 = 0.75;
/// Past the allowance, the exchange may read this many terms for each that it saves.
pub const EXCHANGE_TERMS_PER_SAVING: usize = 8;
/// A generator is tried against this many of the shorter ones that it overlaps.
pub const EXCHANGE_CANDIDATES: usize = 4;
/// A cycle with a coefficient of this many bits is reduced by least squares...
pub const LEAST_SQUARES_BITS: u64 = 5;
/// ...with at most this many steps of conjugate gradients for each rounding.
pub const LEAST_SQUARES_STEPS: usize = 40;
/// Those pass over the whole map, so a cycle counts as narrow unless it has one cell in this many.
pub const LEAST_SQUARES_SUPPORT_SHARE: usize = 16;

/// How many narrow cycles get least squares on a map with so many entries.
pub fn most_narrow_cycles(nonzeros: usize) -> usize {
    64 + (1 << 17) / nonzeros
}

/// Whether a map between critical cells with this shorter side may cost more than a second matching of so many cells.
pub fn may_leave_dear_map(side: usize, cells: usize) -> bool {
    side >= 64 && 256 * side > cells
}

/// Cycles with this many terms in all, in a degree with so many cells, are shortened whatever the gain.
pub fn shortening_allowance(cells: usize) -> usize {
    (1 << 13) + 4 * cells
}

/// Whether generators over a field are best found by a dense echelon form of a reduced map.
pub fn is_dense_over_field(rows: usize, cols: usize, nonzeros: usize) -> bool {
    rows.saturating_mul(cols) <= (1 << 16) + 128 * nonzeros
}
