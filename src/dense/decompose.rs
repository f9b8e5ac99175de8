//! The questions that can be asked of a core, and the sequence of phases that answers them.

use fastrand::Rng;

use super::characters::Characters;
use super::core::Core;
use super::decomposition::Decomposition;
use super::deficient::Deficient;
use super::nullspace::Kernel;
use super::rank_profile::RankProfile;
use super::saturate::add_free_images;
use super::scaling::Scaling;
use super::torsion::TorsionSearch;
use crate::control::Control;
use crate::error::Result;
use crate::int::Int;
use crate::modular::{DigitMatrix, Modulus, Primes, Ring, SmithModN, SmithModPrimePower};

/// How much of a group is asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    Invariants,
    Images,
    /// As `Images`, for the group or for any quotient of it by some of its torsion.
    FreeImages,
    /// The rank, and the orders as far as this prime divides them.
    PrimePart(Int),
    /// Only the rank less the number of orders that this prime divides need be right.
    RankModulo(Int),
    /// Only the rank need be right.
    Rank,
    /// Only the rank and the product of the orders need be right.
    Order,
}

impl Question {
    pub fn needs_images(&self) -> bool {
        matches!(self, Self::Images | Self::FreeImages)
    }

    pub fn needs_torsion(&self) -> bool {
        !matches!(self, Self::Rank | Self::FreeImages)
    }
}

/// A question, and the choices that every part of the answer shares.
pub(crate) struct Query {
    pub question: Question,
    pub proof: bool,
    pub rng: Rng,
}

fn rank_modulo(matrix: &DigitMatrix, prime: &Int, rng: &mut Rng, control: &Control) -> Result<usize> {
    if let Some(small) = Modulus::if_small(prime) {
        let rows = Vec::from_iter(0..matrix.rows());
        let field = Ring::field(small);
        return Ok(SmithModPrimePower::new(matrix, &rows, field, false, control)?.pivots.len());
    }
    let form = SmithModN::new(matrix.to_dense(control)?, prime, rng, control)?;
    Ok(form.divisors.iter().filter(|divisor| divisor.is_unit()).count())
}

/// Answers the question for a core none of whose minors exceeds 2^`log_bound`. `None` means that the
/// first prime, or an implicit core's choice of columns, lost rank: try again.
pub(crate) fn decompose(
    core: &Core,
    log_bound: f64,
    query: &mut Query,
    primes: &mut Primes,
    control: &Control,
) -> Result<Option<Decomposition>> {
    control.phase("rank", 0);
    control.statistics().add("primes", 1);
    if let (Question::RankModulo(prime), Core::Explicit(matrix) | Core::Mapped { entries: matrix, .. }) =
        (&query.question, core)
    {
        let rank = rank_modulo(matrix, prime, &mut query.rng, control)?;
        return Ok(Some(Decomposition { rank, ..Decomposition::default() }));
    }
    let profile = RankProfile::new(core, log_bound, primes.draw()?, control)?;
    let with_images = query.question.needs_images();
    if !with_images {
        match profile.without_kernel(log_bound, query, primes, control)? {
            Deficient::Torsion(torsion) => {
                let orders = torsion.0.into_iter().map(|character| character.order).collect();
                return Ok(Some(Decomposition { rank: profile.rank(), orders, ..Decomposition::default() }));
            }
            Deficient::RankIsHigher => return Ok(None),
            Deficient::Declined => {}
        }
    }
    let Some(kernel) = profile.kernel(with_images, query.proof, &mut query.rng, control)? else { return Ok(None) };
    let torsion = TorsionSearch::new(&profile, &kernel.denominator, with_images, &mut query.rng, control);
    let is_nonsingular = core.shape() == (profile.rank(), profile.rank());
    let torsion = match &query.question {
        Question::Rank | Question::FreeImages => Characters::default(),
        Question::PrimePart(prime) | Question::RankModulo(prime) => torsion.at_prime(prime)?,
        Question::Order if is_nonsingular => {
            Characters::cyclic(torsion.determinant_alone(log_bound, query.proof, primes)?)
        }
        Question::Invariants | Question::Images | Question::Order => torsion.compute(log_bound, query.proof, primes)?.0,
    };
    let group = with_free_part(&profile, kernel, torsion, with_images, control)?;
    Ok(Some(Decomposition { guessed: !query.proof, ..group }))
}

/// The group of a scaled core away from the inverted primes, always proved; and, if the question needs the
/// torsion, the magnitude of a largest nonzero minor of the matrix that it came from. `log_bound` is for that
/// matrix's minors. `None` means try again.
pub(crate) fn decompose_scaled(
    entries: &DigitMatrix,
    scaling: &Scaling,
    log_bound: f64,
    query: &mut Query,
    primes: &mut Primes,
    control: &Control,
) -> Result<Option<(Decomposition, Option<Int>)>> {
    control.phase("rank", 0);
    control.statistics().add("primes", 1);
    let core = Core::Explicit(entries);
    let profile = RankProfile::new(&core, log_bound, primes.draw()?, control)?;
    let with_images = query.question.needs_images();
    let Some(kernel) = profile.kernel(with_images, true, &mut query.rng, control)? else { return Ok(None) };
    if !query.question.needs_torsion() {
        return Ok(Some((with_free_part(&profile, kernel, Characters::default(), with_images, control)?, None)));
    }
    let ratio = scaling.ratio(&profile.rows[..profile.rank()], log_bound);
    let (torsion, determinant) =
        TorsionSearch::new(&profile, &kernel.denominator, with_images, &mut query.rng, control)
            .away_from(&scaling.inverted, &ratio.numerator)
            .compute(ratio.log_bound, true, primes)?;
    let minor = &determinant.div_trunc(&ratio.numerator) * &ratio.denominator;
    Ok(Some((with_free_part(&profile, kernel, torsion, with_images, control)?, Some(minor))))
}

/// The group with this torsion. The free factors come last.
fn with_free_part(
    profile: &RankProfile,
    kernel: Kernel,
    torsion: Characters,
    with_images: bool,
    control: &Control,
) -> Result<Decomposition> {
    let mut group = Decomposition::trivial(if with_images { profile.core.shape().1 } else { 0 });
    group.rank = profile.rank();
    torsion.0.into_iter().for_each(|character| group.push_factor(character.order, character.values));
    if with_images {
        control.phase("images", 0);
        add_free_images(profile, kernel, group.orders.len(), &mut group.images, control)?;
        group.orders.resize(group.orders.len() + profile.free.len(), Int::ZERO);
    }
    Ok(group)
}
