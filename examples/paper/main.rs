//! Rebuilds the matrices of Havas, Holt and Rees, "Recognizing badly presented Z-modules", and prints
//! the tables of its sections 6.4 to 6.6 in Markdown, beside the published figures.
//!
//! An argument names a file for the plot of entry size by step.

mod groups;
mod plot;
mod published;
mod runs;

use runs::{Case, count_span, outcome, span};
use zsnf::{Int, Matrix, Result, Solver, Wanted};

/// The paper's machine overflows past a signed 32-bit word.
const WORD: &str = "max-bits=31";

fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

fn pivot_rules(a1: &Case) -> Result<()> {
    heading("Pivot rules on A1", &["`pivot`", "zsnf", "published"]);
    for (rule, published, _) in published::RULES {
        let runs = a1.run_permutations(&format!("integer:pivot={rule},{WORD}"))?;
        println!("| `{rule}` | {} | {published} |", outcome(&runs));
    }
    heading("Other methods on A1", &["strategy", "zsnf", "published"]);
    for (strategy, published) in [
        ("integer:pivot=markowitz1,remainder=first", "50 to 60 digits"),
        ("kannan-bachem:max-bits=31", "overflows, 77 left"),
        ("kannan-bachem", "35 digits"),
        ("chou-collins", "no figure"),
    ] {
        println!("| `{strategy}` | {} | {published} |", outcome(&a1.run_permutations(strategy)?));
    }
    Ok(())
}

fn knot() -> Result<()> {
    let matrix = Matrix::read(include_str!("../../tests/data/knot-r1-stage11.sms").as_bytes())?;
    let case = Case { matrix, torsion: (3, 1) };
    heading("The knot matrix", &["strategy", "zsnf, from pivot 12 on", "published, all of R1"]);
    let rules = published::RULES.map(|(rule, _, largest)| (format!("integer:pivot={rule}"), largest.to_string()));
    let baselines = published::BASELINES.map(|(strategy, largest)| (strategy.into(), largest.into()));
    for (strategy, published) in baselines.into_iter().chain(rules) {
        println!("| `{strategy}` | {} | {published} |", outcome(&case.run_permutations(&strategy)?));
    }
    Ok(())
}

fn sparsity(cases: &[Case]) -> Result<()> {
    let columns = ["generators", "rows", "columns", "nonzeros", "zsnf", "published size", "published"];
    heading("The Tietze phase, then least pivots", &columns);
    for ((generators, case), (shape, nonzeros, published)) in (2..).zip(cases).zip(published::SPARSITY) {
        let runs = case.run_permutations(&format!("integer:pivot=min,tietze=true,{WORD}"))?;
        let size = ["tietze_rows", "tietze_cols", "tietze_nonzeros"].map(|name| count_span(&runs, name)).join(" | ");
        println!("| {generators} | {size} | {} | {shape}, {nonzeros} | {published} |", outcome(&runs));
    }
    Ok(())
}

fn reduction(heineken: &Case, a1: &Case) -> Result<()> {
    heading("Reduction on the Heineken matrix", &["`reduce`", "zsnf", "reductions", "published"]);
    for (reduce, published) in
        [("none", "overflows, 8 left"), ("pairwise", "1319, after 1 reduction"), ("mlll", "no figure")]
    {
        let runs =
            heineken.run_permutations(&format!("integer:pivot=markowitz1,remainder=best,reduce={reduce},{WORD}"))?;
        println!("| `{reduce}` | {} | {} | {published} |", outcome(&runs), count_span(&runs, "reductions"));
    }
    heading("Transforms of A1", &["strategy", "working matrix", "Q", "P", "published"]);
    for (strategy, published) in [
        ("integer", "no figure"),
        ("integer:reduce=mlll,trigger=200", "385, 145, 9243"),
        ("integer:reduce=mlll,trigger=4", "101, 90, 572"),
    ] {
        let sizes =
            a1.permutations()?.iter().map(|case| transform_sizes(case, strategy)).collect::<Result<Vec<_>>>()?;
        let spans = [0, 1, 2].map(|k| span(sizes.iter().map(|sizes| sizes[k].clone())).unwrap_or_default());
        println!("| `{strategy}` | {} | {published} |", spans.join(" | "));
    }
    Ok(())
}

/// The largest magnitudes in the working matrix, in Q and in P.
fn transform_sizes(case: &Case, strategy: &str) -> Result<[Int; 3]> {
    let mut solver = Solver::new();
    let smith = solver.strategy(strategy)?.smith_form(&case.matrix, Wanted::P | Wanted::Q)?;
    let largest = |matrix: Option<&Matrix>| matrix?.entries().map(|(_, _, x)| x.clone().max(-x)).max();
    let sizes = [solver.statistics().max_entry().cloned(), largest(smith.q()), largest(smith.p())];
    solver.verify(&case.matrix, &smith)?;
    Ok(sizes.map(Option::unwrap_or_default))
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let fibonacci: Vec<Case> =
        groups::fibonacci()?.into_iter().map(|matrix| Case { matrix, torsion: (5, 18) }).collect();
    let (a1, heineken) = (&fibonacci[0], Case { matrix: groups::heineken()?, torsion: (2, 4) });
    for (name, Case { matrix, .. }) in [("A1", a1), ("The Heineken matrix", &heineken)] {
        println!("{name} is {} x {}, with {} nonzeros.", matrix.rows(), matrix.cols(), matrix.entries().len());
    }
    pivot_rules(a1)?;
    knot()?;
    sparsity(&fibonacci)?;
    reduction(&heineken, a1)?;
    if let Some(path) = std::env::args_os().nth(1) {
        std::fs::write(path, plot::entry_size_by_step(&a1.permutations()?[0])?)?;
    }
    Ok(())
}
