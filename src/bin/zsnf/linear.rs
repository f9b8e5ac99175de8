//! The modes for linear algebra: the Hermite form, rank, determinant, kernels, solutions, lattices and Z/N.

use std::borrow::Cow;
use std::path::PathBuf;

use lexopt::Parser;
use zsnf::{AbelianGroup, Int, Matrix, Solver, Wanted};

use crate::arguments::{Arguments, Task, path};
use crate::failure::Failure;
use crate::report::Report;
use crate::{Session, output};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Rank,
    Determinant,
    Hermite,
    Howell,
    Kernel,
    HermiteKernel,
    Saturation,
    Solve,
    Sum,
    Intersection,
    Index,
    Complement,
}
use Mode::*;

const MODES: [(&str, Mode); 12] = [
    ("rank", Rank),
    ("determinant", Determinant),
    ("hermite", Hermite),
    ("howell", Howell),
    ("kernel", Kernel),
    ("hermite-kernel", HermiteKernel),
    ("saturation", Saturation),
    ("solve", Solve),
    ("sum", Sum),
    ("intersection", Intersection),
    ("index", Index),
    ("complement", Complement),
];

impl Mode {
    /// The mode that the option `--name` chooses.
    pub fn named(name: &str) -> Option<Self> {
        MODES.iter().find(|(known, _)| *known == name).map(|&(_, mode)| mode)
    }

    fn name(self) -> &'static str {
        MODES.iter().find(|(_, mode)| *mode == self).map_or("", |(name, _)| name)
    }

    /// Whether the option's value is the file for the result.
    fn names_result(self) -> bool {
        matches!(self, Hermite | Howell | Kernel | HermiteKernel | Saturation)
    }

    /// Whether the option's value is the file of a second matrix.
    fn names_operand(self) -> bool {
        matches!(self, Solve | Sum | Intersection | Index | Complement)
    }
}

#[derive(Default)]
pub struct LinearOptions {
    /// The value of the option that chose the mode.
    file: Option<PathBuf>,
    pub output: Option<PathBuf>,
    pub transform: Option<PathBuf>,
    pub columns: bool,
}

impl LinearOptions {
    pub fn read_value(&mut self, mode: Mode, parser: &mut Parser) -> Result<(), Failure> {
        if mode.names_result() {
            self.file = Some(path(parser)?);
        } else if mode.names_operand() {
            self.file = Some(parser.value()?.into());
        }
        Ok(())
    }

    fn result(&self, mode: Mode) -> Option<&PathBuf> {
        if mode.names_result() { self.file.as_ref() } else { self.output.as_ref() }
    }

    /// The files that a mode writes: its result, then its transform.
    pub fn destinations(&self, mode: Mode) -> impl Iterator<Item = &PathBuf> {
        self.result(mode).into_iter().chain(&self.transform)
    }
}

/// Refuses options that would otherwise be ignored, and modes that lack one.
pub fn check_combination(arguments: &Arguments) -> Result<(), Failure> {
    let options = &arguments.linear;
    let is_one_of = |modes: &[Mode]| matches!(arguments.task, Task::Linear(mode) if modes.contains(&mode));
    let needs_output = is_one_of(&[Solve, Sum, Intersection, Complement]);
    let has_modulus = arguments.modulus.is_some();
    let rules = [
        (
            options.transform.is_some() && !is_one_of(&[Hermite, Howell]),
            "--hermite-transform needs --hermite or --howell",
        ),
        (options.output.is_some() && !needs_output, "--output needs --solve, --sum, --intersection or --complement"),
        (options.columns && !matches!(arguments.task, Task::Linear(_)), "--columns does not apply to this task"),
        (is_one_of(&[Howell]) && !has_modulus, "--howell needs --modulus"),
        (is_one_of(&[Hermite]) && has_modulus, "there is no Hermite form modulo a number; see --howell"),
        (
            has_modulus
                && (is_one_of(&[Determinant, HermiteKernel, Saturation, Sum, Intersection, Index, Complement])
                    || matches!(arguments.task, Task::RankMod(_) | Task::PPart(_))),
            "--modulus does not apply to this task",
        ),
        (
            has_modulus
                && matches!(arguments.task, Task::Smith)
                && (arguments.verify
                    || [&arguments.inverses, &arguments.isomorphism, &arguments.generators]
                        .iter()
                        .any(|x| x.is_some())),
            "with --modulus, the Smith form offers only --transforms",
        ),
    ];
    if let Some((_, message)) = rules.iter().find(|(is_broken, _)| *is_broken) {
        return Err(Failure::usage(*message));
    }
    match arguments.task {
        Task::Linear(mode) if needs_output && options.output.is_none() => {
            Err(Failure::usage(format!("--{} needs --output FILE for its result", mode.name())))
        }
        _ => Ok(()),
    }
}

/// What a mode found beside its matrices.
enum Fact {
    Rank(usize),
    Rows(usize),
    Number(&'static str, Int),
    Denominators(Vec<Int>),
    Moduli(Vec<Int>),
}

fn quoted(numbers: &[Int]) -> String {
    format!("{:?}", numbers.iter().map(Int::to_string).collect::<Vec<_>>())
}

impl Fact {
    fn add_to(self, report: &mut Report) {
        match self {
            Self::Rank(rank) => report.add_rank(rank),
            Self::Rows(count) => {
                report.line("generators", count);
                report.field("generators", count);
            }
            Self::Number(key, value) => {
                report.line(key, if key == "index" && value.is_zero() { "infinite".into() } else { value.to_string() });
                report.field(key, format!("\"{value}\""));
            }
            Self::Denominators(denominators) => {
                let count = |value: Int| denominators.iter().filter(|denominator| **denominator == value).count();
                let (solved, outside) = (count(Int::ONE), count(Int::ZERO));
                report.line("solved", format!("{solved} of {}", denominators.len()));
                if solved < denominators.len() {
                    let multiples = denominators.len() - solved - outside;
                    report
                        .line("others", format!("{multiples} solved for a multiple d > 1, {outside} for none (d = 0)"));
                    report.line("d", denominators.iter().map(Int::to_string).collect::<Vec<_>>().join(" "));
                }
                report.field("solved", solved);
                report.field("denominators", quoted(&denominators));
            }
            Self::Moduli(moduli) => {
                report.line("moduli", format!("{moduli:?}"));
                report.field("moduli", quoted(&moduli));
            }
        }
    }
}

/// Runs a mode by rows. The matrices are those for its destinations.
fn compute(
    solver: &mut Solver,
    mode: Mode,
    [matrix, second]: [&Matrix; 2],
    arguments: &Arguments,
) -> zsnf::Result<(Fact, Vec<Matrix>)> {
    let with_transform = arguments.linear.transform.is_some();
    let basis = |basis: Matrix| (Fact::Rows(basis.rows()), vec![basis]);
    Ok(match (mode, &arguments.modulus) {
        (Rank, None) => (Fact::Rank(solver.rank(matrix)?), Vec::new()),
        (Rank, Some(n)) => (Fact::Rank(solver.smith_form_mod(matrix, n, Wanted::INVARIANTS)?.rank()), Vec::new()),
        (Determinant, _) => (Fact::Number("determinant", solver.determinant(matrix)?), Vec::new()),
        (Hermite | Howell, None) => {
            let hermite = solver.hermite_form(matrix, with_transform)?;
            let rank = hermite.rank();
            let (form, transform) = hermite.into_parts();
            (Fact::Rank(rank), [form].into_iter().chain(transform).collect())
        }
        (Hermite | Howell, Some(n)) => {
            let howell = solver.howell_form(matrix, n, with_transform)?;
            (Fact::Rows(howell.form().rows()), [howell.form()].into_iter().chain(howell.transform()).cloned().collect())
        }
        (Kernel, None) => basis(solver.kernel(matrix)?),
        (Kernel, Some(n)) => basis(solver.kernel_mod(matrix, n)?),
        (HermiteKernel, _) => basis(solver.hermite_kernel(matrix)?),
        (Solve, modulus) => {
            let (numerators, denominators) = match modulus {
                Some(n) => solver.solve_mod(matrix, second, n)?.into_parts(),
                None => solver.solve_all(matrix, second)?.into_parts(),
            };
            (Fact::Denominators(denominators), vec![numerators])
        }
        (Saturation, _) => basis(solver.saturation(matrix)?),
        (Sum, _) => basis(solver.lattice_sum(matrix, second)?),
        (Intersection, _) => basis(solver.lattice_intersection(matrix, second)?),
        (Index, _) => (Fact::Number("index", solver.lattice_index(matrix, second)?), Vec::new()),
        (Complement, _) => {
            let complement = solver.lattice_complement(matrix, second)?;
            (Fact::Moduli(complement.moduli().to_vec()), vec![complement.basis().clone()])
        }
    })
}

fn add_modulus(report: &mut Report, modulus: &Int) {
    report.line("modulus", modulus);
    report.field("modulus", format!("\"{modulus}\""));
}

pub fn run(session: &mut Session, mode: Mode, matrix: &Matrix, report: &mut Report) -> Result<(), Failure> {
    let arguments = session.arguments;
    let options = &arguments.linear;
    let operand = options.file.as_ref().filter(|_| mode.names_operand());
    let second = operand.map(|path| session.read(Some(path), zsnf::Format::Auto)).transpose()?;
    let second = second.unwrap_or_else(|| Matrix::identity(0));
    // By columns, every matrix is transposed on its way in and on its way out.
    let oriented =
        |matrix| if options.columns { Cow::Owned(Matrix::transposed(matrix)) } else { Cow::Borrowed(matrix) };
    let operands = [oriented(matrix), oriented(&second)];
    let (fact, results) =
        session.compute(report, |solver| compute(solver, mode, [&operands[0], &operands[1]], arguments))?;
    let results: Vec<Cow<Matrix>> = results.iter().map(oriented).collect();
    output::write(options.destinations(mode).zip(results.iter().map(|result| &**result)))?;

    arguments.modulus.iter().for_each(|modulus| add_modulus(report, modulus));
    let alone = if let (Rank, Fact::Rank(rank)) = (mode, &fact) { Some(*rank) } else { None };
    fact.add_to(report);
    report.field("proved", true);
    alone.into_iter().for_each(|rank| report.replace_text(rank));
    Ok(())
}

/// The Smith form over Z/N. The module has a factor Z/N for each zero of the diagonal.
pub fn smith_form_mod(
    session: &mut Session,
    modulus: &Int,
    matrix: &Matrix,
    report: &mut Report,
) -> Result<(), Failure> {
    let folder = session.arguments.transforms.as_ref();
    let wanted = if folder.is_some() { Wanted::P | Wanted::Q } else { Wanted::INVARIANTS };
    let smith = session.compute(report, |solver| solver.smith_form_mod(matrix, modulus, wanted))?;
    let paths: Vec<PathBuf> =
        folder.iter().flat_map(|folder| ["P.sms", "Q.sms"].map(|name| folder.join(name))).collect();
    output::write(paths.iter().zip([smith.p(), smith.q()].into_iter().flatten()))?;

    let free_rank = matrix.cols() - smith.rank();
    let orders = smith.invariants().iter().cloned().chain([(modulus.clone(), free_rank)]);
    add_modulus(report, modulus);
    report.add_rank(smith.rank());
    report.add_free_rank(free_rank);
    report.line("group", AbelianGroup::new(orders, 0)?);
    report.add_invariants(smith.invariants());
    report.line("proved", "yes");
    report.field("proved", true);
    Ok(())
}
