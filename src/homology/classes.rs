//! The classes of given cycles, and the maps that chain maps induce.

use super::chain::{chains_of, matrix_of};
use super::chain_map::ChainMap;
use super::generators::Generators;
use super::groups::Homology;
use super::round::Direction;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, product};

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
        let chart = self.charts.as_ref().and_then(|(reduction, bases)| Some((reduction, bases.get(&degree)?)));
        let Some((reduction, basis)) = chart else { return Ok(Matrix::diagonal(cycles.rows(), 0, [])) };

        control.phase("classes", 0);
        let level = degree + 1;
        let direction = self.options.direction;
        let modulus = self.options.coefficients.modulus();
        let excluded = self.complex.excluded_cells(&self.options)?;
        let is_excluded = |level: usize, cell: u32| excluded[level].get(cell as usize) == Some(&true);
        let leaving = direction.map_from(level);
        let target = direction.ends(leaving).1;
        let mut chains = chains_of(cycles, control)?;
        for (number, chain) in chains.iter_mut().enumerate() {
            control.checkpoint()?;
            // A relative chain counts for nothing on the subcomplex, while a relative cochain must vanish there.
            if direction == Direction::Up
                && let Some(term) =
                    chain.terms().find(|term| is_excluded(level, term.0) && !term.1.is_multiple_of(&modulus))
            {
                let cell = self.complex.describe(level, term.0 as usize);
                return Err(Error::input(format!(
                    "cochain {number} is not zero on {cell}, which is in the subcomplex"
                )));
            }
            *chain = chain.terms().filter(|term| !is_excluded(level, term.0)).collect();
            let image = reduction.original(leaving).read(direction).image(chain.terms());
            if let Some(term) =
                image.iter().find(|term| !is_excluded(target, term.0) && !term.1.is_multiple_of(&modulus))
            {
                let co = if direction == Direction::Up { "co" } else { "" };
                let cell = self.complex.describe(target, term.0 as usize);
                return Err(Error::input(format!(
                    "{co}chain {number} of degree {degree} is not a {co}cycle: its {co}boundary is {:.40} at {cell}",
                    term.1.to_string()
                )));
            }
        }
        let projected = reduction.project(level, direction, chains, control)?;
        basis.coordinates(&matrix_of(projected, basis.cells(), control)?, control)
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
        let matrix = map.matrix(degree);
        let images =
            |side: &Self, matrix: &Matrix| product(&*side.generators(degree)?.to_matrix(control)?, matrix, control);
        match source.options.direction {
            Direction::Down => target.classes(degree, &images(source, &matrix)?, control),
            Direction::Up => source.classes(degree, &images(target, &matrix.transposed())?, control),
        }
    }
}
