//! The cokernel of a reduced map as a sum of cyclic groups: by a Smith form, or over a field by an echelon form.

use super::reduction::MapRemainder;
use crate::auto;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::matrix::{Entry, Matrix, others};
use crate::modular::{Echelon, Goal, Modulus, Ring, residues};
use crate::smith::Wanted;
use crate::strategy::Strategy;
use crate::tuning;

/// It holds at least after tensoring with the ring of coefficients.
pub(super) struct Isomorphism {
    /// The finite orders come first. The free factors have order 0.
    pub orders: Vec<Int>,
    /// Both have a row for each factor, and a column for each column of the matrix.
    pub images: Matrix,
    pub generators: Matrix,
    pub is_proved: bool,
}

impl Isomorphism {
    /// Of the chains of the last complex modulo the boundaries, for coefficients modulo `modulus`, which may be 0.
    pub fn of_remainder(map: &MapRemainder, modulus: &Int, strategy: &Strategy, control: &Control) -> Result<Self> {
        let Some(cells) = &map.cell_cols else { return Self::of_cokernel(&map.matrix, modulus, strategy, control) };
        // The map still has its pivots, which write their columns in the cells. So those generate its group.
        let options = strategy.auto_options().proving();
        control.admit_input(map.matrix.bytes())?;
        let smith = auto::smith_form(&map.matrix, Wanted::IMAGES, &options, control)?;
        let mut orders = Vec::from_iter(smith.torsion().cloned());
        let images = smith.images.expect("the images were wanted").selected_rows(cells, control)?;
        let generators = auto::factor_generators(&images, &orders, &options, control)?;
        orders.resize(generators.rows(), Int::ZERO);
        Ok(Self { orders, images: images.into_transposed(control)?, generators, is_proved: true })
    }

    /// Most columns of a reduced map are zero, and each of those is a free factor as it stands.
    pub fn of_cokernel(matrix: &Matrix, modulus: &Int, strategy: &Strategy, control: &Control) -> Result<Self> {
        let size = matrix.cols();
        let occupied = matrix.without_zero_lines();
        let cols: Vec<usize> = occupied.cols.iter().map(|&col| col as usize).collect();
        control.reserve(size)?;
        let zero_cols = others(&cols, size);
        let units = Matrix::identity(zero_cols.len()).scatter_cols(size, &zero_cols, control)?;
        if occupied.cols.is_empty() {
            return Ok(Self::free(units.clone(), units));
        }

        let core = &occupied.matrix;
        control.admit_input(core.bytes())?;
        let is_dense = tuning::is_dense_over_field(core.rows(), core.cols(), core.nonzeros().len());
        let Self { mut orders, images, generators, is_proved } = match Modulus::if_small_prime(modulus) {
            Some(prime) if is_dense => Self::by_echelon_form(core, prime, control)?,
            _ => Self::by_smith_form(core, strategy, control)?,
        };
        let generators = generators.scatter_cols(size, &cols, control)?.stacked(units.clone());
        let images = images.scatter_cols(size, &cols, control)?.stacked(units);
        orders.resize(generators.rows(), Int::ZERO);
        Ok(Self { orders, images, generators, is_proved })
    }

    fn free(images: Matrix, generators: Matrix) -> Self {
        Self { orders: vec![Int::ZERO; images.rows()], images, generators, is_proved: true }
    }

    fn by_smith_form(matrix: &Matrix, strategy: &Strategy, control: &Control) -> Result<Self> {
        let smith = strategy.smith_form(matrix, Wanted::IMAGES | Wanted::GENERATORS, control)?;
        let (mut orders, is_proved) = (Vec::from_iter(smith.torsion().cloned()), smith.is_proved());
        let (images, generators) = smith.images.zip(smith.generators).expect("both were wanted");
        orders.resize(generators.rows(), Int::ZERO);
        Ok(Self { orders, images: images.into_transposed(control)?, generators, is_proved })
    }

    /// Each column without a pivot generates a factor, and the reduced rows write the other columns in those.
    fn by_echelon_form(matrix: &Matrix, prime: Modulus, control: &Control) -> Result<Self> {
        control.statistics().add("maps_over_a_field", 1);
        let echelon = Echelon::new(residues(matrix, prime, control)?, Ring::field(prime), Goal::Reduced, control)?;
        let (rank, cols) = (echelon.rank, matrix.cols());
        let mut places = vec![0; cols];
        echelon.cols.iter().enumerate().for_each(|(place, &col)| places[col] = place);
        let image = |(col, &place): (u32, &usize)| {
            let own = place.checked_sub(rank).map(|factor| (factor, 1));
            let reduced_row = if place < rank { &echelon.matrix.row(place)[rank..] } else { &[] };
            let terms = reduced_row.iter().map(|&residue| -residue as i64).enumerate().chain(own);
            let entry =
                move |(factor, value): (usize, i64)| Entry { row: col, col: factor as u32, value: value.into() };
            terms.filter(|term| term.1 != 0).map(entry)
        };
        let images = Matrix::gather(cols, cols - rank, (0..).zip(&places).flat_map(image), control)?;
        let generators =
            Matrix::from_entries(cols - rank, cols, (0..).zip(&echelon.cols[rank..]).map(|(k, &col)| (k, col, 1)))?;
        Ok(Self::free(images.into_transposed(control)?, generators))
    }
}
