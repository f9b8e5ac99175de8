//! The Hermite normal form.

use super::Solver;
use crate::control::Control;
use crate::error::Result;
use crate::integer::{self, HermiteMethod};
use crate::linear;
use crate::matrix::Matrix;
use crate::oplog::{Log, LoggedTransform};
use crate::strategy::Strategy;

/// The Hermite normal form of an m x n matrix A: H = U A by rows, or H = A U by columns.
#[derive(Clone, Debug)]
pub struct Hermite {
    form: Matrix,
    transform: Option<Matrix>,
    rank: usize,
}

impl Hermite {
    /// H (m x n). By rows, each nonzero row leads with a positive entry d, to the right of the one before,
    /// and the entries above it lie in `0..d`; zero rows come last. By columns, that holds of H's transpose.
    pub fn form(&self) -> &Matrix {
        &self.form
    }

    /// The unimodular U, if it was wanted: m x m by rows, n x n by columns.
    pub fn transform(&self) -> Option<&Matrix> {
        self.transform.as_ref()
    }

    /// The rank of A: the number of H's nonzero rows, or columns.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// H and U, without a copy.
    pub fn into_parts(self) -> (Matrix, Option<Matrix>) {
        (self.form, self.transform)
    }

    fn by_rows(matrix: &Matrix, with_transform: bool, strategy: &Strategy, control: &Control) -> Result<Self> {
        let (basis, transform) = match *strategy {
            Strategy::KannanBachem { max_bits } => {
                return Self::row_by_row(
                    matrix,
                    HermiteMethod::KannanBachem,
                    max_bits,
                    Log::new(with_transform),
                    control,
                );
            }
            Strategy::ChouCollins { max_bits } => {
                return Self::row_by_row(
                    matrix,
                    HermiteMethod::ChouCollins,
                    max_bits,
                    Log::new(with_transform),
                    control,
                );
            }
            _ if with_transform => {
                let (basis, transform) = linear::hermite_with_transform(matrix, strategy.auto_options().seed, control)?;
                (basis, Some(transform))
            }
            _ => (linear::hermite_basis(matrix, strategy.auto_options().seed, control)?, None),
        };
        let rank = basis.rows();
        Ok(Self { form: Matrix::from_sorted(matrix.rows(), matrix.cols(), basis.into_nonzeros()), transform, rank })
    }

    /// By one of the classical methods, with U if `log` is kept.
    fn row_by_row(
        matrix: &Matrix,
        method: HermiteMethod,
        max_bits: u64,
        mut log: Log,
        control: &Control,
    ) -> Result<Self> {
        let echelon = integer::hermite_form(matrix, method, Some(max_bits), &mut log, control)?;
        let replay = || {
            control.phase("transforms", 0);
            let order = echelon.lines.iter().map(|&line| (line as usize, false));
            LoggedTransform::new(&log, matrix.rows(), order).transpose(0, &[], control)?.into_transposed(control)
        };
        let transform = log.is_kept().then(replay).transpose()?;
        Ok(Self { transform, rank: echelon.lines.len(), form: echelon.form })
    }
}

impl Solver<'_> {
    /// The row Hermite normal form H = U A of `matrix`, with U if `transform` is set. The strategies
    /// `kannan-bachem` and `chou-collins` select those methods; any other takes the fast route.
    ///
    /// ```
    /// let matrix = zsnf::Matrix::from_rows(&[[2, 4], [6, 6]])?;
    /// let hermite = zsnf::Solver::new().hermite_form(&matrix, false)?;
    /// assert_eq!(*hermite.form(), zsnf::Matrix::from_rows(&[[2, 4], [0, 6]])?);
    /// # Ok::<(), zsnf::Error>(())
    /// ```
    pub fn hermite_form(&mut self, matrix: &Matrix, transform: bool) -> Result<Hermite> {
        self.run_on(matrix, |strategy, control| Hermite::by_rows(matrix, transform, strategy, control))
    }

    /// The basis in Hermite form of the integer solutions of x A = 0. It is unique, but its entries are
    /// often far longer than those of [`kernel`](Self::kernel).
    pub fn hermite_kernel(&mut self, matrix: &Matrix) -> Result<Matrix> {
        self.run_on(matrix, |strategy, control| linear::hermite_kernel(matrix, strategy.auto_options().seed, control))
    }

    /// The column Hermite normal form H = A U: the transpose of the row form of the transpose.
    pub fn column_hermite_form(&mut self, matrix: &Matrix, transform: bool) -> Result<Hermite> {
        self.run_on(matrix, |strategy, control| {
            let found = Hermite::by_rows(&matrix.transposed_within(control)?, transform, strategy, control)?;
            let transform = found.transform.map(|transform| transform.into_transposed(control)).transpose()?;
            Ok(Hermite { form: found.form.into_transposed(control)?, transform, rank: found.rank })
        })
    }
}
