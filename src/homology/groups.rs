//! The homology groups, from the Smith forms of what a reduction leaves.
//!
//! With n cells in a degree, the free rank is n less the ranks of the maps that leave and arrive there, and the torsion
//! is that of the arriving map. Other coefficients follow by the universal coefficient theorem; modulo a prime, the
//! ranks modulo that prime are enough.

use std::collections::BTreeMap;
use std::fmt;

use super::basis::HomologyBasis;
use super::cells::Cells;
use super::chain::Chain;
use super::complex::ChainComplex;
use super::generators::{Generators, Storage};
use super::options::{Coefficients, HomologyOptions};
use super::reduction::{MapRemainder, Purpose, ReducedComplex};
use super::round::Direction;
use super::shorten::{Boundaries, reduce, shorten};
use crate::auto;
use crate::control::Control;
use crate::dense::Question;
use crate::error::{Error, Result};
use crate::int::Int;
use crate::matrix::Matrix;
use crate::smith::{AbelianGroup, Wanted};
use crate::strategy::Strategy;

/// The homology or cohomology in one degree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HomologyGroup {
    degree: usize,
    group: AbelianGroup,
    pub(super) generators: Option<Generators>,
}

impl HomologyGroup {
    /// The degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The group. With rational coefficients its free rank is the dimension.
    pub fn group(&self) -> &AbelianGroup {
        &self.group
    }

    /// If they were asked for, the matrix whose row k is a cycle that generates cyclic factor k, with a column for
    /// each cell of this degree. The finite factors come first, in ascending order.
    pub fn generators(&self) -> Option<&Matrix> {
        match &self.generators {
            Some(Generators::Matrix(matrix)) => Some(matrix),
            _ => None,
        }
    }

    /// The cells and coefficients of the cycle that generates cyclic factor `number`, by ascending cell. `None` past
    /// the last factor, or if no generators were asked for, packed or not.
    pub fn generator(&self, number: usize) -> Option<impl Iterator<Item = (usize, Int)>> {
        let generators = self.generators.as_ref().filter(|generators| number < generators.count())?;
        Some(generators.terms(number).map(|(cell, coefficient)| (cell as usize, coefficient)))
    }
}

/// The sum of cyclic groups with these orders, which ascend by divisibility, and `free_rank` copies of the ring.
fn with_free_part(finite: impl Iterator<Item = Int>, free_rank: usize, modulus: &Int) -> Result<AbelianGroup> {
    let finite = finite.map(|order| (order, 1));
    if modulus.is_zero() {
        AbelianGroup::new(finite, free_rank)
    } else {
        AbelianGroup::new(finite.chain([(modulus.clone(), free_rank)]), 0)
    }
}

/// What the homology needs to know of one map.
#[derive(Default)]
struct Invariants {
    rank: usize,
    /// Those above 1, ascending.
    torsion: Vec<Int>,
    is_guessed: bool,
}

impl Invariants {
    fn of(matrix: &Matrix, strategy: &Strategy, control: &Control) -> Result<Self> {
        let smith = strategy.smith_form(matrix, Wanted::INVARIANTS, control)?;
        Ok(Self { rank: smith.rank(), torsion: smith.torsion().cloned().collect(), is_guessed: !smith.is_proved() })
    }

    /// Over a field there is only the rank.
    fn modulo_prime(matrix: &Matrix, prime: &Int, strategy: &Strategy, control: &Control) -> Result<Self> {
        let question = Question::RankModulo(prime.clone());
        let group = auto::decompose(matrix, question, &strategy.auto_options().proving(), control)?;
        let lost = group.orders.iter().filter(|order| order.is_multiple_of(prime)).count();
        Ok(Self { rank: group.rank - lost, ..Self::default() })
    }
}

/// The homology or cohomology of a complex in the degrees that were asked for.
pub struct Homology {
    pub(super) complex: ChainComplex,
    pub(super) options: HomologyOptions,
    groups: Vec<HomologyGroup>,
    is_proved: bool,
    /// With generators: the way to the reduced complex, and for each degree the coordinates there.
    pub(super) charts: Option<(ReducedComplex, BTreeMap<usize, HomologyBasis>)>,
}

impl fmt::Debug for Homology {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Homology").field("groups", &self.groups).finish_non_exhaustive()
    }
}

impl Homology {
    /// The groups, by ascending degree.
    pub fn groups(&self) -> &[HomologyGroup] {
        &self.groups
    }

    /// The group in one degree, if that was asked for.
    pub fn in_degree(&self, degree: usize) -> Option<&HomologyGroup> {
        self.groups.binary_search_by_key(&degree, HomologyGroup::degree).ok().map(|at| &self.groups[at])
    }

    /// False only if `proof=false` let the run rely on a guess.
    pub fn is_proved(&self) -> bool {
        self.is_proved
    }

    pub(crate) fn new(
        complex: &ChainComplex,
        options: &HomologyOptions,
        strategy: &Strategy,
        control: &Control,
    ) -> Result<Self> {
        if let Coefficients::Modulo(modulus) = &options.coefficients
            && *modulus < Int::ONE
        {
            return Err(Error::input(format!("the modulus must be positive, not {:.40}", modulus.to_string())));
        }
        let mut degrees = options.degrees.clone().unwrap_or_else(|| (0..complex.degrees()).collect());
        degrees.sort_unstable();
        degrees.dedup();
        let none = options.generators.map(|storage| Generators::new(Vec::new(), 0, storage, control)).transpose()?;
        let trivial =
            |&degree: &usize| HomologyGroup { degree, group: AbelianGroup::default(), generators: none.clone() };
        let groups = degrees.iter().map(trivial).collect();
        let mut this =
            Self { complex: complex.clone(), options: options.clone(), groups, is_proved: true, charts: None };

        degrees.retain(|&degree| degree < complex.degrees());
        let maps = complex.maps();
        let mut wanted = vec![false; maps.len()];
        degrees.iter().for_each(|&degree| wanted[degree + 1..=degree + 2].fill(true));
        // One map more is matched, since its pivots clear the rows of the last one wanted.
        let reach = degrees.last().map_or(1, |&degree| maps.len().min(degree + 4));
        let excluded = complex.excluded_cells(options)?;
        let purpose = match options.generators {
            Some(_) => Purpose::Generators(options.direction),
            // Cubes always collapse from their boundary, which in a porous solid leaves far shorter paths to follow.
            None if matches!(complex.cells(), Cells::Cubes(_)) && reach + 1 >= maps.len() => {
                Purpose::Groups(Direction::Up)
            }
            None => Purpose::Groups(Direction::Down),
        };
        let mut reduction = ReducedComplex::new(&maps[..reach], &excluded, &wanted, purpose, control)?;
        let remainders = (0..reach).map(|map| reduction.take_remainder(map, control)).collect::<Result<Vec<_>>>()?;
        if let Some(storage) = options.generators {
            this.find_generators(reduction, &remainders, storage, strategy, control)?;
        } else {
            drop(reduction);
            this.find_groups(remainders, &excluded, strategy, control)?;
        }
        Ok(this)
    }

    fn find_groups(
        &mut self,
        remainders: Vec<Option<MapRemainder>>,
        excluded: &[&[bool]],
        strategy: &Strategy,
        control: &Control,
    ) -> Result<()> {
        let modulus = self.options.coefficients.modulus();
        let is_prime = modulus.is_word_prime();
        let mut forms = Vec::new();
        for remainder in remainders {
            let mut form = Invariants::default();
            if let Some(MapRemainder { matrix, pivots, .. }) = remainder {
                control.admit_input(matrix.bytes())?;
                match matrix.nonzeros() {
                    [] => {}
                    _ if is_prime => form = Invariants::modulo_prime(&matrix, &modulus, strategy, control)?,
                    _ => form = Invariants::of(&matrix, strategy, control)?,
                }
                form.rank += pivots;
            }
            self.is_proved &= !form.is_guessed;
            forms.push(form);
        }

        for group in self.groups.iter_mut().filter(|group| group.degree < self.complex.degrees()) {
            let level = group.degree + 1;
            let leaving = &forms[self.options.direction.map_from(level)];
            let arriving = &forms[self.options.direction.map_into(level)];
            let cells = self.complex.rank(group.degree) - excluded[level].iter().filter(|&&is_out| is_out).count();
            let free_rank = cells - leaving.rank - arriving.rank;
            let orders = match &self.options.coefficients {
                Coefficients::Integers => arriving.torsion.clone(),
                Coefficients::Rationals => Vec::new(),
                Coefficients::Modulo(modulus) => {
                    let orders = arriving.torsion.iter().chain(&leaving.torsion).map(|order| order.gcd(modulus));
                    let count = arriving.torsion.len() + leaving.torsion.len();
                    let sum = Invariants::of(&Matrix::diagonal(count, count, orders), strategy, control)?;
                    self.is_proved &= !sum.is_guessed;
                    sum.torsion
                }
            };
            group.group = with_free_part(orders.into_iter(), free_rank, &modulus)?;
        }
        Ok(())
    }

    fn find_generators(
        &mut self,
        reduction: ReducedComplex,
        remainders: &[Option<MapRemainder>],
        storage: Storage,
        strategy: &Strategy,
        control: &Control,
    ) -> Result<()> {
        let direction = self.options.direction;
        let modulus = self.options.coefficients.modulus();
        let remainder = |map: usize| remainders[map].as_ref().expect("both maps at a wanted degree are wanted");
        let excluded = self.complex.excluded_cells(&self.options)?;
        let mut bases = BTreeMap::new();
        for group in self.groups.iter_mut().filter(|group| group.degree < self.complex.degrees()) {
            let level = group.degree + 1;
            let (leaving, arriving) = (&remainder(level).matrix, remainder(level + 1));
            let (mut basis, mut generators) = HomologyBasis::new(leaving, arriving, &self.options, strategy, control)?;
            self.is_proved &= basis.is_proved;

            control.phase("cycles", 0);
            reduce(&mut generators, &modulus, control)?;
            let mut cycles = reduction.lift(level, direction, generators, control)?;
            let first_free = basis.orders.partition_point(|order| *order != modulus);
            let arriving = direction.map_into(level);
            let boundaries = Boundaries {
                map: reduction.original(arriving).read(direction),
                transpose: reduction.original(arriving).read(direction.opposite()),
                excluded_rows: excluded[direction.ends(arriving).0],
                excluded_cols: excluded[level],
            };
            control.phase("shortening", 0);
            basis.exchange = shorten(&mut cycles, first_free, &boundaries, &modulus, control)?;
            control.statistics().add("generator_terms", cycles.iter().map(Chain::len).sum());
            group.generators = Some(Generators::new(cycles, self.complex.rank(group.degree), storage, control)?);
            let free_rank = basis.orders.iter().filter(|order| order.is_zero()).count();
            let finite = basis.orders.iter().filter(|order| !order.is_zero()).cloned();
            group.group = with_free_part(finite, free_rank, &modulus)?;
            bases.insert(group.degree, basis);
        }
        self.charts = Some((reduction, bases));
        Ok(())
    }
}
