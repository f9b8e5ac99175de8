//! Times MLLL beside fplll and PARI's `qflll`, all with delta 0.99 and without the transform.
//!
//!     cargo bench --bench lattice
//!
//! Needs `fplll` and `gp` on the path (Debian's fplll-tools and pari-gp).

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use fastrand::Rng;
use zsnf::{Int, Matrix, Solver};

type Rows = Vec<Vec<Int>>;

/// Each time is the least of this many runs.
const RUNS: usize = 3;

fn rows_of(matrix: &Matrix) -> Rows {
    let mut rows = vec![vec![Int::ZERO; matrix.cols()]; matrix.rows()];
    matrix.entries().for_each(|(i, j, value)| rows[i][j] = value.clone());
    rows
}

fn stored(name: &str) -> Matrix {
    Matrix::read_file(format!("{}/tests/data/{name}.sms.gz", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// What unit pivots with short rows leave of a matrix when an entry first passes 1000, which is where
/// an elimination calls for reduction.
fn core(matrix: &Matrix) -> Rows {
    let words = |row: &Vec<Int>| row.iter().map(|x| x.to_i64().unwrap()).collect();
    let mut rows: Vec<Vec<i64>> = rows_of(matrix).iter().map(words).collect();
    while rows.iter().flatten().all(|x| x.abs() <= 1000) {
        let heights: Vec<i64> = (0..rows[0].len()).map(|j| rows.iter().map(|row| row[j].abs()).sum()).collect();
        let units = rows.iter().enumerate().flat_map(|(i, row)| {
            let (length, heights): (i64, _) = (row.iter().map(|x| x.abs()).sum(), &heights);
            (0..row.len()).filter(|&j| row[j].abs() == 1).map(move |j| ((length - 1) * (heights[j] - 1), i, j))
        });
        let Some((_, i, j)) = units.min() else { break };
        let pivot = rows.remove(i);
        for row in &mut rows {
            let factor = row[j] * pivot[j];
            row.iter_mut().zip(&pivot).for_each(|(x, y)| *x -= factor * y);
            row.remove(j);
        }
    }
    rows.into_iter().map(|row| row.into_iter().map(Int::from).collect()).collect()
}

/// The solutions of one random congruence, in Hermite form: the lattice that keeps P small.
fn congruence(size: usize, limbs: usize) -> Rows {
    let mut rng = Rng::with_seed(0);
    let mut row = |i| {
        let first = Int::from_limbs(false, &(0..limbs).map(|_| rng.u64(..)).collect::<Vec<_>>());
        [first].into_iter().chain((1..size).map(|j| Int::from(u32::from(i == j)))).collect()
    };
    (0..size).map(&mut row).collect()
}

fn least_seconds(mut run: impl FnMut()) -> f64 {
    let mut once = |_| {
        let start = Instant::now();
        run();
        start.elapsed().as_secs_f64()
    };
    (0..RUNS).map(&mut once).fold(f64::INFINITY, f64::min)
}

fn output(program: &str, arguments: &[&str], input: &str) -> String {
    let command = Command::new(program).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = command.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let done = child.wait_with_output().unwrap();
    assert!(done.status.success(), "{program} failed");
    String::from_utf8(done.stdout).unwrap()
}

fn joined(rows: &[Vec<Int>], between_entries: &str, between_rows: &str) -> String {
    let line = |row: &Vec<Int>| row.iter().map(Int::to_string).collect::<Vec<_>>().join(between_entries);
    rows.iter().map(line).collect::<Vec<_>>().join(between_rows)
}

/// The time of the process, less that of one which reads and writes as many zeros in one row.
fn fplll(rows: &[Vec<Int>], rank: usize) -> f64 {
    let mut printed = String::new();
    let input = format!("[[{}]]", joined(rows, " ", "]["));
    let seconds = least_seconds(|| printed = output("fplll", &[], &input));
    assert_eq!(printed.lines().filter(|line| line.contains(|c| ('1'..='9').contains(&c))).count(), rank);
    let zeros = format!("[[{}]]", vec!["0"; rows.len() * rows[0].len()].join(" "));
    seconds - least_seconds(|| drop(output("fplll", &[], &zeros)))
}

/// By gp's own clock, repeated until that can resolve it.
fn pari(rows: &[Vec<Int>], rank: usize) -> f64 {
    let timed = "my(n = 0, t = getwalltime()); until(getwalltime() - t > 100, b = qflll(m, 3); n++)";
    let once = format!("once() = {timed}; (getwalltime() - t) / n / 1000.");
    let script = format!(
        "m = [{}]~;\n{once};\nprintf(\"%.9f %d\", vecmin(vector({RUNS}, k, once())), #b)\n",
        joined(rows, ",", ";")
    );
    let printed = output("gp", &["-q", "-f", "-s", "1G"], &script);
    let (seconds, found) = printed.trim().split_once(' ').unwrap();
    assert_eq!(found.parse(), Ok(rank));
    seconds.parse().unwrap()
}

fn main() {
    let (fibonacci, heineken) = (stored("fib152-a1"), stored("heineken120"));
    let kernel = rows_of(&Solver::new().kernel(&fibonacci).unwrap());
    let lattices = [
        ("core of fib152-a1", core(&fibonacci)),
        ("core of heineken120", core(&heineken)),
        ("fib152-a1", rows_of(&fibonacci)),
        ("heineken120", rows_of(&heineken)),
        ("60 rows of fib152-a1's kernel", kernel[..60].to_vec()),
        ("congruence of 1024 bits", congruence(32, 16)),
    ];
    println!(
        "| lattice | shape | zsnf (ms) | fplll (ms) | PARI (ms) | zsnf / faster peer |\n| --- | --- | --- | --- | --- | --- |"
    );
    for (name, rows) in lattices {
        let (matrix, mut rank) = (Matrix::from_rows(&rows).unwrap(), 0);
        let own = least_seconds(|| rank = Solver::new().threads(1).mlll(&matrix, false).unwrap().basis().rows());
        let [own, fplll, pari] = [own, fplll(&rows, rank), pari(&rows, rank)].map(|seconds| 1000.0 * seconds);
        let (shape, ratio) = (format!("{} x {}", matrix.rows(), matrix.cols()), own / fplll.min(pari));
        println!("| {name} | {shape} | {own:.1} | {fplll:.1} | {pari:.1} | {ratio:.2} |");
    }
}
