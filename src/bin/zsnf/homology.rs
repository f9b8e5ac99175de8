//! `--homology`: reads a list of facets, and prints the homology of their simplicial complex.

use std::fmt::Display;
use std::io::{self, Write as _};
use std::path::PathBuf;

use lexopt::Parser;
use zsnf::{
    AbelianGroup, ChainComplex, Coefficients, Homology, HomologyGroup, HomologyOptions, Int, Solver, Statistics,
};

use crate::arguments::{Arguments, value};
use crate::cycles::{self, Notation};
use crate::failure::Failure;
use crate::report::object;
use crate::{Session, Stdout, print_with};

/// The options that mean something only with `--homology`.
pub const FLAGS: [&str; 5] = ["cohomology", "reduced", "cycles", "degrees", "subcomplex"];

#[derive(Default)]
pub struct Flags {
    /// The first of them that was given.
    pub first: Option<String>,
    cohomology: bool,
    reduced: bool,
    cycles: bool,
    degrees: Option<Vec<usize>>,
    subcomplex: Option<PathBuf>,
}

impl Flags {
    /// Takes one of `FLAGS`, with its value if it has one.
    pub fn read(&mut self, name: String, parser: &mut Parser) -> Result<(), Failure> {
        match name.as_str() {
            "cohomology" => self.cohomology = true,
            "reduced" => self.reduced = true,
            "cycles" => self.cycles = true,
            "degrees" => {
                let list = |text: &str| text.split(',').map(|degree| degree.trim().parse().ok()).collect();
                self.degrees = Some(value(parser, "--degrees", "whole numbers such as 1 or 0,2,3", list)?);
            }
            _ => self.subcomplex = Some(parser.value()?.into()),
        }
        self.first.get_or_insert(name);
        Ok(())
    }

    fn options(&self, modulus: Option<&Int>) -> HomologyOptions {
        let mut options = HomologyOptions::new();
        if self.cohomology {
            options = options.cohomology();
        }
        if self.reduced {
            options = options.reduced();
        }
        if self.cycles {
            options = options.packed_generators();
        }
        if let Some(degrees) = &self.degrees {
            options = options.degrees(degrees.iter().copied());
        }
        options.coefficients(modulus.map_or(Coefficients::Integers, |modulus| Coefficients::Modulo(modulus.clone())))
    }

    /// The highest dimension whose faces bear on the degrees asked for.
    fn dimension(&self) -> usize {
        self.degrees.iter().flatten().max().map_or(usize::MAX, |degree| degree.saturating_add(1))
    }
}

/// The statistics of the steps of one computation.
#[derive(Default)]
struct Steps(Vec<Statistics>);

impl Steps {
    fn run<T>(
        &mut self,
        session: &mut Session,
        step: impl FnOnce(&mut Solver) -> zsnf::Result<T>,
    ) -> Result<T, Failure> {
        let result = session.call(step);
        self.0.push(session.solver.statistics().clone());
        result
    }

    fn seconds(&self) -> f64 {
        self.0.iter().map(|step| step.elapsed().as_secs_f64()).sum()
    }

    fn phases(&self) -> impl Iterator<Item = (&'static str, f64)> {
        let mut phases: Vec<(&str, f64)> = Vec::new();
        for (phase, time) in self.0.iter().flat_map(Statistics::phases) {
            match phases.iter_mut().find(|known| known.0 == phase) {
                Some(known) => known.1 += time.as_secs_f64(),
                None => phases.push((phase, time.as_secs_f64())),
            }
        }
        phases.into_iter()
    }

    fn counts(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.0.iter().flat_map(Statistics::counts)
    }

    fn text(&self) -> String {
        let times = [("total", self.seconds())].into_iter().chain(self.phases());
        let times = times.map(|(phase, seconds)| format!("{phase}: {seconds:.6} s\n"));
        times.chain(self.counts().map(|(name, count)| format!("{name}: {count}\n"))).collect()
    }
}

pub fn run(session: &mut Session, arguments: &Arguments) -> Result<(), Failure> {
    let flags = &arguments.homology;
    let facets = session.call(|solver| match &arguments.file {
        Some(path) => solver.read_facets_file(path),
        None => solver.read_facets(io::stdin().lock()),
    })?;
    let subcomplex = flags.subcomplex.as_ref().map(|path| session.call(|solver| solver.read_facets_file(path)));
    let subcomplex = subcomplex.transpose()?;

    let mut steps = Steps::default();
    let compute = || {
        let mut complex = steps.run(session, |solver| solver.simplicial_skeleton(&facets, flags.dimension()))?;
        drop(facets);
        if let Some(subcomplex) = &subcomplex {
            complex = steps.run(session, |solver| solver.relative_complex(&complex, subcomplex))?;
        }
        let options = flags.options(arguments.modulus.as_ref());
        let homology = steps.run(session, |solver| solver.homology(&complex, &options))?;
        Ok::<_, Failure>(Answer { complex, homology, arguments })
    };
    let answer = compute();
    if arguments.statistics {
        // Without a standard error there is nowhere to complain.
        let _ = io::stderr().write_all(steps.text().as_bytes());
    }
    let answer = answer?;
    print_with(|out| if arguments.json { answer.write_json(&steps, out) } else { answer.write_text(out) })
}

struct Answer<'a> {
    complex: ChainComplex,
    homology: Homology,
    arguments: &'a Arguments,
}

fn join(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

impl Answer<'_> {
    fn faces(&self) -> String {
        join((0..self.complex.degrees()).map(|degree| self.complex.rank(degree).to_string()))
    }

    fn write_cycles(&self, group: &HomologyGroup, notation: Notation, out: &mut Stdout) -> io::Result<()> {
        if self.arguments.homology.cycles { cycles::write(&self.complex, group, notation, out) } else { Ok(()) }
    }

    fn write_text(&self, out: &mut Stdout) -> io::Result<()> {
        let line = |out: &mut Stdout, label: &str, text: &dyn Display| writeln!(out, "{label:11} {text}");
        line(out, "faces:", &if self.complex.degrees() == 0 { "none".into() } else { self.faces() })?;
        self.arguments.modulus.iter().try_for_each(|modulus| line(out, "modulus:", modulus))?;
        for group in self.homology.groups() {
            let index = if self.arguments.homology.cohomology { '^' } else { '_' };
            let is_trivial = *group.group() == AbelianGroup::default();
            line(out, &format!("H{index}{}:", group.degree()), if is_trivial { &0 } else { group.group() })?;
            self.write_cycles(group, Notation::Text, out)?;
        }
        line(out, "proved:", &if self.homology.is_proved() { "yes" } else { "no" })
    }

    fn write_json_group(&self, group: &HomologyGroup, out: &mut Stdout) -> io::Result<()> {
        let torsion = join(group.group().torsion().iter().map(|(order, count)| format!("[\"{order}\", {count}]")));
        let (degree, free_rank) = (group.degree(), group.group().free_rank());
        write!(out, "{{\"degree\": {degree}, \"free_rank\": {free_rank}, \"torsion\": [{torsion}]")?;
        if self.arguments.homology.cycles {
            write!(out, ", \"cycles\": [")?;
            cycles::write(&self.complex, group, Notation::Json, out)?;
            write!(out, "]")?;
        }
        write!(out, "}}")
    }

    fn write_json(&self, steps: &Steps, out: &mut Stdout) -> io::Result<()> {
        write!(out, "{{")?;
        self.arguments.modulus.iter().try_for_each(|modulus| write!(out, "\"modulus\": \"{modulus}\", "))?;
        write!(out, "\"faces\": [{}], \"homology\": [", self.faces())?;
        for (number, group) in self.homology.groups().iter().enumerate() {
            write!(out, "{}", if number == 0 { "" } else { ", " })?;
            self.write_json_group(group, out)?;
        }
        let (proved, seconds) = (self.homology.is_proved(), steps.seconds());
        let (counts, phases) = (object(steps.counts()), object(steps.phases()));
        writeln!(out, "], \"proved\": {proved}, \"seconds\": {seconds}, \"counts\": {counts}, \"phases\": {phases}}}")
    }
}
