//! The strategies `modular` and `mlll`. Both find the torsion by the classic modular method; MLLL on
//! the columns first turns the free part into zero columns, where that is called for.

use super::recorded::least_nonnegative;
use super::route::over_z;
use super::{Smith, Wanted};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::integer::{self, HermiteMethod, Reduced, Reduction, Vectors};
use crate::lattice::DEFAULT_DELTA;
use crate::matrix::{Entry, Int, Matrix, Occupied};
use crate::modular::classic::{Options, Rank, Torsion};
use crate::transform::{Factor, Pivot, Record};
use crate::tuning;

fn wants_transforms(wanted: Wanted) -> bool {
    wanted.any_of(Wanted::P | Wanted::Q | Wanted::P_INVERSE | Wanted::Q_INVERSE)
}

pub(super) fn by_modular(matrix: &Matrix, wanted: Wanted, options: &Options, control: &Control) -> Result<Smith> {
    if wants_transforms(wanted) {
        let message = "the strategy `modular` gives the invariants and the isomorphism, but not P, Q or their \
                       inverses; use `auto`, `integer`, `mlll` or `chou-collins` for those";
        return Err(Error::new(ErrorKind::Strategy, message));
    }
    let (core, with_maps) = (matrix.occupied(), wanted != Wanted::INVARIANTS);
    // Where maps are wanted, a rank short of full is settled by MLLL and needs no other proof.
    let rank = Rank::new(&core.matrix, &Options { proof: options.proof && !with_maps, ..*options }, control)?;
    if with_maps && rank.value() < core.cols.len() {
        return hybrid(matrix, wanted, DEFAULT_DELTA, options, control);
    }
    let split = Split { units: Vec::new(), core, rank };
    split.finish(matrix, wanted, &wanted.record(), options, control)
}

pub(super) fn by_mlll(matrix: &Matrix, wanted: Wanted, delta: f64, control: &Control) -> Result<Smith> {
    if !wants_transforms(wanted) {
        return hybrid(matrix, wanted, delta, &Options::default(), control);
    }
    // Modular work gives no P or Q, so the torsion is left to a Hermite method.
    over_z(matrix, wanted, control, |record| {
        let (mut rest, split) = Split::new(matrix, delta, &Options::default(), record, control)?;
        if split.core.rows.len() > split.rank.value() {
            rest = integer::reduce(&rest, Reduction::Mlll { delta }, Vectors::Rows, record, control)?;
        }
        let torsion = integer::diagonalize_by_hermite(&rest, HermiteMethod::ChouCollins, None, record, control)?;
        Ok([split.units, torsion].concat())
    })
}

fn hybrid(matrix: &Matrix, wanted: Wanted, delta: f64, options: &Options, control: &Control) -> Result<Smith> {
    let mut record = wanted.record();
    let (_, split) = Split::new(matrix, delta, options, &mut record, control)?;
    split.finish(matrix, wanted, &record, options, control)
}

/// Unit pivots, and a core that holds the torsion. Every other column is zero, and so free.
struct Split {
    units: Vec<Pivot>,
    core: Occupied,
    rank: Rank,
}

impl Split {
    /// Leaves a core of independent columns, which is also returned in the matrix's own shape.
    fn new(
        matrix: &Matrix,
        delta: f64,
        options: &Options,
        record: &mut Record,
        control: &Control,
    ) -> Result<(Matrix, Self)> {
        control.phase("elimination", matrix.rows().min(matrix.cols()));
        let Reduced { pivots, mut rest } =
            integer::eliminate_units(matrix, tuning::HYBRID_ENTRY_BITS, record, control)?;
        let mut core = rest.occupied();
        let mut rank = Rank::new(&core.matrix, &Options { proof: false, ..*options }, control)?;
        if rank.value() < core.cols.len() {
            rest = integer::reduce(&rest, Reduction::Mlll { delta }, Vectors::Cols, record, control)?;
            core = rest.occupied();
            rank = Rank::new(&core.matrix, &Options { proof: true, ..*options }, control)?;
        }
        Ok((rest, Self { units: pivots, core, rank }))
    }

    fn finish(
        &self,
        matrix: &Matrix,
        wanted: Wanted,
        record: &Record,
        options: &Options,
        control: &Control,
    ) -> Result<Smith> {
        let with_maps = wanted != Wanted::INVARIANTS;
        let torsion = Torsion::new(&self.core.matrix, &self.rank, options, with_maps, control)?;
        let diagonal = std::iter::repeat_n(Int::ONE, self.units.len()).chain(torsion.diagonal.iter().cloned());
        let mut smith = Smith::new(matrix.rows(), matrix.cols(), diagonal);
        smith.proved = torsion.proved;
        if !with_maps {
            return Ok(smith);
        }
        control.phase("transforms", 0);
        let orders: Vec<Int> = smith.torsion().cloned().collect();
        if wanted.any_of(Wanted::IMAGES) {
            let images = self.with_free_part(torsion.images(control)?, matrix.cols(), control)?;
            let images = record.cols.multiply(Factor::Transpose, images, &orders, control)?;
            smith.images = Some(least_nonnegative(images, &orders));
        }
        if wanted.any_of(Wanted::GENERATORS) {
            let generators = self.with_free_part(torsion.generators(control)?, matrix.cols(), control)?;
            smith.generators =
                Some(record.cols.multiply(Factor::Inverse, generators, &[], control)?.into_transposed(control)?);
        }
        Ok(smith)
    }

    /// Spreads a matrix with a row for each of the core's columns over all `cols` columns, and
    /// appends a unit vector for each free one.
    fn with_free_part(&self, torsion: Matrix, cols: usize, control: &Control) -> Result<Matrix> {
        let free_rank = cols - self.units.len() - self.core.cols.len();
        control.reserve(free_rank.saturating_mul(size_of::<Entry>()))?;
        let mut is_free = control.filled(cols, true)?;
        self.units.iter().for_each(|pivot| is_free[pivot.col] = false);
        self.core.cols.iter().for_each(|&col| is_free[col as usize] = false);
        let width = torsion.cols();
        let mut entries = torsion.into_nonzeros();
        entries.iter_mut().for_each(|entry| entry.row = self.core.cols[entry.row as usize]);
        let free = (0..cols as u32).filter(|&col| is_free[col as usize]);
        entries.extend(free.zip(width as u32..).map(|(row, col)| Entry { row, col, value: Int::ONE }));
        Ok(Matrix::assemble(cols, width + free_rank, entries))
    }
}
