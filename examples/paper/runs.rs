//! Runs a strategy over seeded permutations of a matrix, and sums up the outcomes.

use zsnf::{ErrorKind, Int, Matrix, Result, Solver, Statistics, Wanted};

const PERMUTATIONS: u64 = 8;

/// A matrix and the torsion that the paper gives for it, as `(order, count)`.
pub struct Case {
    pub matrix: Matrix,
    pub torsion: (i32, usize),
}

impl Case {
    pub fn permutations(&self) -> Result<Vec<Self>> {
        (0..PERMUTATIONS).map(|seed| self.permuted(seed)).collect()
    }

    fn permuted(&self, seed: u64) -> Result<Self> {
        let mut rng = fastrand::Rng::with_seed(seed);
        let [rows, cols] = [self.matrix.rows(), self.matrix.cols()].map(|count| {
            let mut order: Vec<usize> = (0..count).collect();
            rng.shuffle(&mut order);
            order
        });
        let entries = self.matrix.entries().map(|(i, j, value)| (rows[i], cols[j], value.clone()));
        Ok(Self { matrix: Matrix::from_entries(rows.len(), cols.len(), entries)?, torsion: self.torsion })
    }

    /// The run must find the paper's torsion, or stop at `max-bits`.
    pub fn run(&self, strategy: &str) -> Result<Statistics> {
        let mut solver = Solver::new();
        match solver.strategy(strategy)?.smith_form(&self.matrix, Wanted::INVARIANTS) {
            Ok(smith) => {
                let expected = vec![Int::from(self.torsion.0); self.torsion.1];
                assert!(smith.torsion().eq(&expected), "`{strategy}` found {:?}", smith.invariants());
            }
            Err(error) if error.kind() == ErrorKind::SizeLimit => {}
            Err(error) => return Err(error),
        }
        Ok(solver.statistics().clone())
    }

    pub fn run_permutations(&self, strategy: &str) -> Result<Vec<Statistics>> {
        self.permutations()?.iter().map(|case| case.run(strategy)).collect()
    }
}

/// A number in full or, if it is long, its first digit and exponent.
fn brief(number: &Int) -> String {
    let text = number.to_string();
    if text.len() > 12 { format!("{}e{}", &text[..1], text.len() - 1) } else { text }
}

/// The least and the greatest of some numbers, if there are any.
pub fn span(numbers: impl Iterator<Item = Int> + Clone) -> Option<String> {
    let (least, greatest) = (brief(&numbers.clone().min()?), brief(&numbers.max()?));
    Some(if least == greatest { least } else { format!("{least} to {greatest}") })
}

pub fn count_span(runs: &[Statistics], name: &str) -> String {
    span(runs.iter().map(|run| run.count(name).unwrap_or(0).into())).unwrap_or_default()
}

/// How many runs finished, with their largest entries, and how many overflowed, with the pivots left.
pub fn outcome(runs: &[Statistics]) -> String {
    let (stopped, finished): (Vec<_>, Vec<_>) = runs.iter().partition(|run| run.count("pivots_left").is_some());
    let largest = span(finished.iter().filter_map(|run| run.max_entry().cloned()));
    let left = span(stopped.iter().filter_map(|run| run.count("pivots_left").map(Int::from)));
    let successes = largest.map(|largest| format!("{} finish, {largest}", finished.len()));
    let overflows = left.map(|left| format!("{} overflow, {left} left", stopped.len()));
    successes.into_iter().chain(overflows).collect::<Vec<_>>().join("; ")
}
