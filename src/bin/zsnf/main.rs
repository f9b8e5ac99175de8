//! The `zsnf` command: reads a matrix, and prints the abelian group that it presents.

mod arguments;
mod cycles;
mod defect;
mod failure;
mod homology;
mod interrupt;
mod linear;
mod output;
mod progress;
mod report;
mod subgroup;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use arguments::{Arguments, Request, Task};
use failure::Failure;
use output::Outputs;
use report::Report;
use zsnf::{ErrorKind, Format, Matrix, Reading, Solver};

fn main() -> ExitCode {
    interrupt::install();
    defect::install();
    let outcome = defect::caught(|| match arguments::parse(std::env::args_os().skip(1))? {
        Request::Print(text) => print(text),
        Request::Run(arguments) => run(&arguments),
    });
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn print(text: &str) -> Result<(), Failure> {
    print_with(|stdout| stdout.write_all(text.as_bytes()))
}

type Stdout = BufWriter<io::StdoutLock<'static>>;

/// Prints what `write` writes, which need not fit in memory.
fn print_with(write: impl FnOnce(&mut Stdout) -> io::Result<()>) -> Result<(), Failure> {
    let mut stdout = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let written = write(&mut stdout).and_then(|()| stdout.flush());
    written.map_err(|error| Failure::usage(format!("cannot write to standard output: {error}")))
}

/// A solver whose calls share one time limit and one progress bar.
struct Session<'a> {
    solver: Solver<'static>,
    arguments: &'a Arguments,
    start: Instant,
}

impl<'a> Session<'a> {
    fn new(arguments: &'a Arguments) -> Result<Self, Failure> {
        let mut solver = Solver::new();
        let start = Instant::now();
        solver.strategy(&arguments.strategy)?.threads(arguments.threads).memory_limit(arguments.memory_limit);
        if !arguments.quiet && io::stderr().is_terminal() {
            solver.on_progress(move |progress| progress::draw(progress, start.elapsed()));
        }
        Ok(Self { solver, arguments, start })
    }

    fn call<T>(&mut self, step: impl FnOnce(&mut Solver) -> zsnf::Result<T>) -> Result<T, Failure> {
        let limit = self.arguments.time_limit;
        self.solver.time_limit(limit.map(|limit| limit.saturating_sub(self.start.elapsed())));
        let result = step(&mut self.solver);
        progress::erase();
        result.map_err(|error| match limit {
            // The library's message would name the time that was left for this step.
            Some(limit) if error.kind() == ErrorKind::TimeLimit => {
                Failure::limit(format!("the time limit of {} s was reached", limit.as_secs_f64()))
            }
            _ => error.into(),
        })
    }

    fn read(&mut self, file: Option<&Path>, format: Format) -> Result<Matrix, Failure> {
        Ok(self.reading(file, format)?.matrix)
    }

    /// Reads a file or standard input, and passes any doubts about its text on to standard error.
    fn reading(&mut self, file: Option<&Path>, format: Format) -> Result<Reading, Failure> {
        let reading = self.call(|solver| match file {
            Some(path) => solver.read_file_as(path, format),
            None => solver.read_as(io::stdin().lock(), format),
        })?;
        for warning in &reading.warnings {
            // Without a standard error there is nowhere to warn.
            let _ = writeln!(io::stderr(), "zsnf: warning: {warning}");
        }
        Ok(reading)
    }

    /// The main computation, whose statistics are reported even if it stops.
    fn compute<T>(
        &mut self,
        report: &mut Report,
        step: impl FnOnce(&mut Solver) -> zsnf::Result<T>,
    ) -> Result<T, Failure> {
        let result = self.call(step);
        report.statistics = self.solver.statistics().clone();
        if self.arguments.statistics {
            // Without a standard error there is nowhere to complain.
            let _ = io::stderr().write_all(report.statistics_text().as_bytes());
        }
        result
    }
}

fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut session = Session::new(arguments)?;
    if matches!(arguments.task, Task::Homology) {
        return homology::run(&mut session, arguments);
    }
    let outputs = Outputs::plan(arguments)?;
    let (matrix, mut report) = if let Some(action) = &arguments.action {
        action.relations(&mut session, arguments)?
    } else {
        let matrix = session.read(arguments.file.as_deref(), arguments.format)?;
        let report = Report::new(&matrix);
        (matrix, report)
    };
    match (&arguments.task, &arguments.modulus) {
        (Task::Smith, Some(modulus)) => linear::smith_form_mod(&mut session, modulus, &matrix, &mut report)?,
        (Task::Smith, None) => {
            let smith = session.compute(&mut report, |solver| solver.smith_form(&matrix, outputs.wanted()))?;
            report.add_group(&smith);
            if arguments.verify {
                session.call(|solver| solver.verify(&matrix, &smith))?;
                report.add_verified(&smith);
            }
            outputs.write_parts(&smith)?;
        }
        (Task::Homology, _) => unreachable!("it reads facets, not a matrix"),
        (Task::RankMod(prime), _) => {
            let rank = session.compute(&mut report, |solver| solver.rank_mod(&matrix, prime))?;
            report.add_rank_mod(prime, rank);
        }
        (Task::PPart(prime), _) => {
            let counts = session.compute(&mut report, |solver| solver.p_part(&matrix, prime))?;
            report.add_p_part(prime, &counts, matrix.cols());
        }
        (Task::Linear(mode), _) => linear::run(&mut session, *mode, &matrix, &mut report)?,
    }
    print(&if arguments.json { report.json() } else { report.text() })
}
