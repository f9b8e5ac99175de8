//! The classes of given cycles, and the maps that chain maps induce.

use super::chain::{Chain, chains_of, matrix_of, task_height};
use super::chain_map::ChainMap;
use super::generators::Generators;
use super::groups::Homology;
use super::incidence::Incidence;
use super::round::Direction;
use crate::control::{Control, Meter, Pool};
use crate::error::{Error, Result};
use crate::int::Int;
use crate::matrix::{Accumulator, Matrix};
use crate::tuning;

/// The images under a map of so many chains, each given by its `terms`.
fn images<Terms: Iterator<Item = (u32, Int)>>(
    map: &Incidence,
    count: usize,
    terms: impl Fn(usize) -> Terms + Sync,
    control: &Control,
) -> Result<Vec<Chain>> {
    let mut images = control.filled(count, Chain::default())?;
    let fill = |images: &mut [Chain], first: usize, sum: &mut Accumulator| {
        let mut meter = Meter::new(tuning::CHAIN_CHECKPOINT_WORK);
        for (number, image) in (first..).zip(images) {
            for (row, factor) in terms(number) {
                map.entries(row as usize).for_each(|(col, value)| sum.add_mul(col as u32, &factor, &value));
                meter.spend(1 + map.codes(row as usize).len() * factor.words(), control)?;
            }
            *image = sum.drain().collect();
        }
        Ok(())
    };
    let (sums, height) = (Pool::new(), task_height(count));
    let tasks = images.chunks_mut(height).zip((0..).step_by(height));
    control.for_each(count.saturating_mul(map.nonzeros()), tasks, |(images, first)| {
        sums.with(|| Accumulator::new(map.cols(), control), |sum| fill(images, first, sum))
    })?;
    Ok(images)
}

impl Homology {
    fn generators(&self, degree: usize) -> Result<&Generators> {
        let group = self.in_degree(degree).ok_or_else(|| Error::input(format!("degree {degree} was not asked for")))?;
        group
            .generators
            .as_ref()
            .ok_or_else(|| Error::input("classes and induced maps need generators, which were not asked for"))
    }

    /// The coordinates of each row of `cycles` in the cyclic factors.
    pub(crate) fn classes(&self, degree: usize, cycles: &Matrix, control: &Control) -> Result<Matrix> {
        let cells = self.generators(degree)?.cells();
        if cycles.cols() != cells {
            let found = cycles.cols();
            return Err(Error::input(format!(
                "the cycles have {found} columns, but degree {degree} has {cells} cells"
            )));
        }
        self.classes_of_chains(degree, chains_of(cycles, control)?, false, control)
    }

    /// The same for chains, which are checked unless they are known to be cycles.
    fn classes_of_chains(
        &self,
        degree: usize,
        mut chains: Vec<Chain>,
        are_cycles: bool,
        control: &Control,
    ) -> Result<Matrix> {
        let chart = self.charts.as_ref().and_then(|(reduction, bases)| Some((reduction, bases.get(&degree)?)));
        let Some((reduction, basis)) = chart else { return Ok(Matrix::diagonal(chains.len(), 0, [])) };

        control.phase("classes", 0);
        let (level, direction) = (degree + 1, self.options.direction);
        self.drop_subcomplex(level, &mut chains, control)?;
        if !are_cycles {
            let leaving = reduction.original(direction.map_from(level)).read(direction);
            self.check_boundaries(degree, &images(leaving, chains.len(), |k| chains[k].terms(), control)?)?;
        }
        let projected = reduction.project(level, direction, chains, control)?;
        basis.coordinates(&matrix_of(projected, basis.cells(), control)?, control)
    }

    /// A relative chain counts for nothing on the subcomplex, while a relative cochain must vanish there.
    fn drop_subcomplex(&self, level: usize, chains: &mut [Chain], control: &Control) -> Result<()> {
        let is_excluded = self.complex.excluded_cells(&self.options)?[level];
        if is_excluded.is_empty() {
            return Ok(());
        }
        let modulus = self.options.coefficients.modulus();
        for (number, chain) in chains.iter_mut().enumerate() {
            control.checkpoint()?;
            if self.options.direction == Direction::Up
                && let Some((cell, _)) =
                    chain.terms().find(|(cell, value)| is_excluded[*cell as usize] && !value.is_multiple_of(&modulus))
            {
                let cell = self.complex.describe(level, cell as usize);
                return Err(Error::input(format!(
                    "cochain {number} is not zero on {cell}, which is in the subcomplex"
                )));
            }
            *chain = chain.terms().filter(|term| !is_excluded[term.0 as usize]).collect();
        }
        Ok(())
    }

    /// Fails unless the boundaries of some chains of this degree are zero outside the subcomplex.
    fn check_boundaries(&self, degree: usize, boundaries: &[Chain]) -> Result<()> {
        let (direction, modulus) = (self.options.direction, self.options.coefficients.modulus());
        let level = direction.ends(direction.map_from(degree + 1)).1;
        let is_excluded = self.complex.excluded_cells(&self.options)?[level];
        let counts = |(cell, value): &(u32, Int)| {
            is_excluded.get(*cell as usize) != Some(&true) && !value.is_multiple_of(&modulus)
        };
        for (number, boundary) in boundaries.iter().enumerate() {
            if let Some((cell, value)) = boundary.terms().filter(counts).min_by_key(|term| term.0) {
                let co = if direction == Direction::Up { "co" } else { "" };
                let cell = self.complex.describe(level, cell as usize);
                return Err(Error::input(format!(
                    "{co}chain {number} of degree {degree} is not a {co}cycle: its {co}boundary is {:.40} at {cell}",
                    value.to_string()
                )));
            }
        }
        Ok(())
    }

    /// The matrix of the map that `map` induces between the groups of its source and its target.
    pub(crate) fn induced(
        map: &ChainMap,
        source: &Self,
        target: &Self,
        degree: usize,
        control: &Control,
    ) -> Result<Matrix> {
        for (name, homology, complex) in [("source", source, map.source()), ("target", target, map.target())] {
            if !homology.complex.is_same(complex) {
                return Err(Error::input(format!("the {name} homology is not that of the map's {name} complex")));
            }
        }
        let kind = |homology: &Self| (homology.options.direction, homology.options.is_reduced);
        if kind(source) != kind(target) || source.options.coefficients != target.options.coefficients {
            let message = "the two sides must agree in their coefficients, in being reduced, and in being cohomology";
            return Err(Error::input(message));
        }
        let matrix = Incidence::from_matrix(&map.matrix(degree), control)?;
        let (domain, matrix, codomain) = match source.options.direction {
            Direction::Down => (source, matrix, target),
            Direction::Up => (target, matrix.transposed(control)?, source),
        };
        let generators = domain.generators(degree)?;
        // Without generators the other side has no coordinates either.
        codomain.generators(degree)?;
        let images = images(&matrix, generators.count(), |k| generators.terms(k), control)?;
        // A chain map takes cycles to cycles, but need not keep the sum of the coefficients in degree 0.
        codomain.classes_of_chains(degree, images, degree > 0, control)
    }
}
