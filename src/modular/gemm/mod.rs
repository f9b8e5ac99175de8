//! The blocked matrix product in floating point, on which all dense work rests.
//!
//! C is cut into blocks, one for each task. For each `DEPTH` columns of A, the block's part of B is packed
//! into panels, and a register tile sums the products, adds them to C and reduces. The order of summation
//! does not depend on the threads, and `bounds::cholesky` relies on it. Holding residues in doubles follows
//! FFLAS-FFPACK.

mod lanes;
#[cfg(target_arch = "x86_64")]
mod narrow;
mod view;

use std::ops::Range;

use super::modulus::{MAX_RESIDUE, Modulus};
use crate::control::Control;
use crate::error::Result;
use crate::simd::{Isa, Level};
use crate::tuning;
use lanes::{Lanes, Tile, multiply_tile};
pub(crate) use view::{View, ViewMut};

/// How many products are summed before the sum is added to C, and reduced. Both exactness and the
/// rounding error of the floating-point product depend on it.
pub(crate) const DEPTH: usize = 256;
const _: () = assert!(DEPTH as u64 * MAX_RESIDUE * MAX_RESIDUE + MAX_RESIDUE < 1 << 53);

/// A multiple of every register tile's width and height.
const TILE_MULTIPLE: usize = 24;

/// `C += A B` or `C -= A B`, with options.
#[derive(Clone, Copy)]
pub(crate) struct Gemm {
    isa: Isa,
    sign: f64,
    modulus: Option<Modulus>,
    transposed: bool,
    upper: bool,
}

/// One task's share of C.
struct Block<'a> {
    c: *mut f64,
    c_stride: usize,
    rows: Range<usize>,
    cols: Range<usize>,
    a: View<'a>,
    b: View<'a>,
}

// SAFETY: the blocks of one product cover disjoint parts of C, which the product borrows mutably.
unsafe impl Send for Block<'_> {}

/// Splits `0..len` into about equal pieces of at most about `most`.
fn pieces(len: usize, most: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let size = len.div_ceil(len.div_ceil(most)).next_multiple_of(TILE_MULTIPLE);
    (0..len).step_by(size).map(move |start| start..len.min(start + size))
}

impl Gemm {
    pub fn add() -> Self {
        Self { isa: Isa::best(), sign: 1.0, modulus: None, transposed: false, upper: false }
    }

    pub fn subtract() -> Self {
        Self { sign: -1.0, ..Self::add() }
    }

    /// All three matrices hold residues.
    pub fn modulo(self, modulus: Modulus) -> Self {
        Self { modulus: Some(modulus), ..self }
    }

    /// The second factor is given by its transpose.
    pub fn transposed(self) -> Self {
        Self { transposed: true, ..self }
    }

    /// Entries of C below its diagonal may be left as they are.
    pub fn upper(self) -> Self {
        Self { upper: true, ..self }
    }

    #[cfg(test)]
    pub fn on(self, isa: Isa) -> Self {
        Self { isa, ..self }
    }

    pub fn run(self, c: ViewMut, a: View, b: View, control: &Control) -> Result<()> {
        if c.rows == 0 || c.cols == 0 || a.cols == 0 {
            return Ok(());
        }
        let b_shape = if self.transposed { (b.cols, b.rows) } else { (b.rows, b.cols) };
        assert_eq!((a.rows, b_shape), (c.rows, (a.cols, c.cols)));
        // A multiply-add in the tile costs about an eighth of a word operation, and a pass over C two.
        let work = (c.rows * c.cols).saturating_mul(a.cols + 16) / 8;
        let (mut height, mut width) = (tuning::PRODUCT_BLOCK_ROWS, tuning::PRODUCT_BLOCK_COLS);
        while work >= tuning::PARALLEL_WORK
            && control.threads() > 1
            && c.rows.div_ceil(height) * c.cols.div_ceil(width) < tuning::PRODUCT_TASKS * control.threads()
            && height.max(width) > 4 * TILE_MULTIPLE
        {
            *(if height > width { &mut height } else { &mut width }) /= 2;
        }
        let start = c.data.as_mut_ptr();
        let c_stride = c.stride;
        let places =
            pieces(c.rows, height).flat_map(|rows| pieces(c.cols, width).map(move |cols| (rows.clone(), cols)));
        let blocks: Vec<Block> = places
            .filter(|(rows, cols)| !self.upper || rows.start < cols.end)
            .map(|(rows, cols)| Block { c: start, c_stride, rows, cols, a, b })
            .collect();
        control.for_each(work, blocks.into_iter(), |block| {
            // SAFETY: an `Isa` exists only for features that the processor has; the shapes were checked
            // above, and each block is a part of C that no other block has.
            unsafe {
                match self.isa.level() {
                    Level::Portable => self.multiply::<[f64; 2], 4, 2>(&block),
                    #[cfg(target_arch = "x86_64")]
                    Level::Avx2 => self.multiply_avx2(&block),
                    #[cfg(target_arch = "x86_64")]
                    Level::Avx512 => self.multiply_avx512(&block),
                    #[cfg(target_arch = "aarch64")]
                    Level::Neon => self.multiply_neon(&block),
                }
            }
            Ok(())
        })
    }

    /// The tile leaves two of the 16 registers for A. With only one, the compiler keeps a sum in memory.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,fma")]
    unsafe fn multiply_avx2(&self, block: &Block) {
        // SAFETY: the caller's promises are passed on.
        unsafe {
            match self.narrow_modulus(block) {
                Some(modulus) => self.multiply_narrow_avx2(block, modulus),
                None => self.multiply::<std::arch::x86_64::__m256d, 6, 2>(block),
            }
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512bw")]
    unsafe fn multiply_avx512(&self, block: &Block) {
        use std::arch::x86_64::__m512d;
        // SAFETY: the caller's promises are passed on.
        unsafe {
            if let Some(modulus) = self.narrow_modulus(block) {
                return match std::arch::is_x86_feature_detected!("avx512vnni") {
                    true => self.multiply_narrow_vnni(block, modulus),
                    false => self.multiply_narrow_avx512(block, modulus),
                };
            }
            match block.cols.len() {
                ..=8 => self.multiply::<__m512d, 8, 1>(block),
                9..=16 | 25..=32 => self.multiply::<__m512d, 8, 2>(block),
                _ => self.multiply::<__m512d, 8, 3>(block),
            }
        }
    }

    /// The wide tile keeps 24 sums and 4 vectors of B in NEON's 32 registers, and leaves 4 for A.
    #[cfg(target_arch = "aarch64")]
    #[target_feature(enable = "neon")]
    unsafe fn multiply_neon(&self, block: &Block) {
        use std::arch::aarch64::float64x2_t;
        // SAFETY: the caller's promises are passed on.
        unsafe {
            match block.cols.len() {
                ..=4 => self.multiply::<float64x2_t, 8, 2>(block),
                _ => self.multiply::<float64x2_t, 6, 4>(block),
            }
        }
    }

    /// Copies rows `depth` of B's block into panels `width` wide. The padding keeps old finite
    /// values, whose products are thrown away.
    #[inline(always)]
    fn pack(&self, block: &Block, depth: Range<usize>, width: usize, packed: &mut [f64]) {
        let b = &block.b;
        let panel_len = depth.len() * width;
        if self.transposed {
            for (j, col) in block.cols.clone().enumerate() {
                let source = &b.data[col * b.stride..][depth.clone()];
                let panel = &mut packed[j / width * panel_len..][..panel_len];
                panel.chunks_exact_mut(width).zip(source).for_each(|(row, x)| row[j % width] = *x);
            }
            return;
        }
        for (k, row) in depth.enumerate() {
            let mut source = b.data[row * b.stride..][block.cols.clone()].chunks_exact(width);
            let mut at = k * width;
            for piece in &mut source {
                packed[at..at + width].copy_from_slice(piece);
                at += panel_len;
            }
            if let rest @ [_, ..] = source.remainder() {
                packed[at..at + rest.len()].copy_from_slice(rest);
            }
        }
    }

    /// # Safety
    /// The processor must have `L`'s instruction set, the shapes must agree, and nothing else may
    /// touch the block's part of C.
    #[inline(always)]
    unsafe fn multiply<L: Lanes, const ROWS: usize, const VECTORS: usize>(&self, block: &Block) {
        let a = &block.a;
        let width = VECTORS * L::WIDTH;
        let mut buffer = vec![0.0; DEPTH.min(a.cols) * block.cols.len().next_multiple_of(width) + 8];
        let alignment = buffer.as_ptr().align_offset(64).min(8);
        let packed = &mut buffer[alignment..];
        let mut edge = [[0.0; TILE_MULTIPLE]; ROWS];
        for first in (0..a.cols).step_by(DEPTH) {
            let depth = DEPTH.min(a.cols - first);
            self.pack(block, first..first + depth, width, packed);
            for top in block.rows.clone().step_by(ROWS) {
                let height = ROWS.min(block.rows.end - top);
                let row_of_a = |i: usize| a.data[(top + i.min(height - 1)) * a.stride + first..][..depth].as_ptr();
                let rows_of_a = std::array::from_fn(row_of_a);
                for (left, panel) in block.cols.clone().step_by(width).zip(packed.chunks_exact(depth * width)) {
                    if self.upper && left + width <= top {
                        continue;
                    }
                    let used = width.min(block.cols.end - left);
                    let c = block.c.wrapping_add(top * block.c_stride + left);
                    let mut tile = Tile { a: rows_of_a, b: panel.as_ptr(), depth, c, c_stride: block.c_stride };
                    let partial = if height == ROWS && used == width { 0 } else { height };
                    // SAFETY: a whole tile lies within the block; a partial one is worked in `edge`, and
                    // only its `height` x `used` part within the block is copied in and out.
                    unsafe {
                        for (i, row) in edge[..partial].iter_mut().enumerate() {
                            c.add(i * block.c_stride).copy_to_nonoverlapping(row.as_mut_ptr(), used);
                        }
                        if partial > 0 {
                            (tile.c, tile.c_stride) = (edge.as_mut_ptr().cast(), TILE_MULTIPLE);
                        }
                        multiply_tile::<L, ROWS, VECTORS>(&tile, self.sign, self.modulus);
                        for (i, row) in edge[..partial].iter().enumerate() {
                            c.add(i * block.c_stride).copy_from_nonoverlapping(row.as_ptr(), used);
                        }
                    }
                }
            }
        }
    }
}
