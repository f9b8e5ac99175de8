//! P, Q, kernels, solutions and verification.

use super::costs::product_cost;

/// Ahead of transforms, no unit is a pivot whose row has an entry larger than this.
pub const UNIT_ROW_LIMIT: i32 = 1 << 8;
/// That elimination ends at a pivot that would change over one place in this many.
pub const DEAR_PIVOT_SHARE: usize = 300;
/// It does not begin if over one place in this many is filled.
pub const FULL_CORE_SHARE: usize = 2;
/// Gcds and lcms may sort a diagonal if their transforms have this many bits beyond twice the exponent's.
pub const CHAIN_GROWTH_BITS: u64 = 24;
/// They do so regardless if more entries than this are above 1.
pub const DIRECT_CHAIN_SIZE: usize = 1500;
/// A core of at most this many places is first tried by elimination over Z.
pub const TINY_CORE: usize = 25;
/// So is a core in which at most one place in this many is filled.
pub const SPARSE_CORE_SHARE: usize = 20;
/// That try ends when the entries have grown by this many bits.
pub const CORE_GROWTH_BITS: u64 = 8;
/// A column of right-hand sides is long if it has this many bits more than the matrix.
pub const LONG_COLUMN_BITS: u64 = 100;
/// Past this size each single product gets a checkpoint.
pub const SLOW_PRODUCT_BITS: u32 = 4096;
/// Right-hand sides that are lifted together.
pub const LIFTING_ROWS: usize = 96;
/// A spare row is brought in for every so many bits of the relations' determinant.
pub const BITS_PER_EXTRA_ROW: u64 = 20;
/// The same with `small=true`.
pub const SMALL_BITS_PER_EXTRA_ROW: u64 = 4;
/// The most spare rows.
pub const SPARE_ROWS: usize = 32;
/// The most rows whose relations are reduced by MLLL.
pub const REDUCED_ROWS: usize = 250;
/// Lovász's constant for those relations.
pub const RELATIONS_DELTA: f64 = 0.75;
/// The most vectors that `small=true` reduces together.
pub const SMALL_REDUCED_ROWS: usize = 160;
/// The longest side of a matrix that `small=true` also tries without the sparse phase.
pub const SMALL_WHOLE_SIZE: usize = 2000;
/// It does not try that if P and Q already have entries of at most this many bits.
pub const SMALL_ENOUGH_BITS: u64 = 2;
/// A request is refused at once if it would not fit with one place in this many of a transform filled.
pub const TRANSFORM_FILL_SHARE: usize = 16;
/// Verification pivots on units until an entry has more bits than this.
pub const VERIFY_UNIT_BITS: u64 = 8;
/// The longest side of a core whose transforms verification multiplies out.
pub const CERTIFIED_SIZE: usize = 4000;
/// A line of a transform is stored in full once one entry in this many is nonzero.
pub const FULL_LINE_SHARE: usize = 12;
/// A sparse product is added up term by term if its right factor has at most this many lines for each entry of the two...
pub const ACCUMULATED_LINES_PER_ENTRY: usize = 4;
/// ...in this many tasks.
pub const SPARSE_PRODUCT_TASKS: usize = 64;
/// Entries touched between two checkpoints while a log is replayed.
pub const REPLAY_CHECKPOINT_WORK: usize = 4096;

/// Whether to reduce so many relations, whose determinant has these bits, for a matrix with so many rows and this rank.
/// That may take as long as writing all rows with unreduced coefficients would. The costs are nanoseconds.
pub fn reduction_pays(relations: usize, bits: u64, [rows, rank]: [usize; 2]) -> bool {
    let [relations, bits, rows, rank] = [relations as f64, bits as f64, rows as f64, rank as f64];
    let reduction = 7e-4 * relations.powi(3) * bits * bits;
    let unreduced = rows * rank * (bits * rank / 200.0 + product_cost(bits));
    bits <= 64.0 * relations || reduction <= unreduced
}
