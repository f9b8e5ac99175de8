//! Limits on input and memory, met by the command under real caps on its memory and processor time.
#![cfg(target_os = "linux")]

use std::fs;

use fastrand::Rng;
use zsnf::{ErrorKind, Int, Matrix, Solver};

use crate::command::{assert_fails, printed, scratch, shell};
use crate::formats::gzip;
use crate::support::random_matrix;

const CAPS: &str = "ulimit -v 200000; ulimit -t 60;";

#[test]
fn input_past_a_limit_is_refused() {
    let folder = &scratch("past-limits");
    let refusals = [
        ("echo 1000000000000 5 M", "line 1, column 1: a 1000000000000 x 5 matrix is past the limit"),
        ("echo 5 100000000000000000000000 M", "line 1, column 3: the number of columns is past the limit"),
        ("printf '%%%%MatrixMarket matrix array real general\\n1000000000000 2'", "past the limit"),
        ("yes 7 | tr -d '\\n'", "10000000 digits"),
        ("yes ''", "32 MiB"),
        ("yes title", "32 MiB"),
        ("echo 1 2; yes '# note'", "32 MiB"),
        ("echo 1,2; yes ,", "32 MiB"),
        ("yes 'matrix(' | tr -d '\\n'", "8 nested calls"),
        ("yes 1 2 3", "address-space limit"),
    ];
    for (writer, cause) in refusals {
        assert_fails(&shell(folder, &format!("{CAPS} ({writer}) | $ZSNF -"), ""), 3, cause);
    }
    assert_fails(&shell(folder, &format!("{CAPS} yes [ | $ZSNF -"), ""), 2, "nested too deep");
}

#[test]
fn gzip_without_end_is_refused() {
    let folder = &scratch("endless-gzip");
    let zeros = format!("0 #{}\n", "-".repeat(1000)).repeat(1000);
    for (packed, cause) in
        [(gzip(zeros.as_bytes()), "expands more than 100 times"), (gzip(b"").repeat(9999), "no text")]
    {
        fs::write(folder.join("part.gz"), packed).unwrap();
        assert_fails(&shell(folder, &format!("{CAPS} while cat part.gz; do :; done | $ZSNF -"), ""), 3, cause);
    }
}

#[test]
fn cost_follows_the_content() {
    for size in [10_000_000, i32::MAX] {
        let file = format!("{size} {size} M\n1 1 2\n{size} {size} 3\n5 70000 4\n5 9 6\n800 9 10\n0 0 0\n");
        let json = printed(shell(&scratch("content"), &format!("{CAPS} $ZSNF - --json"), &file));
        assert!(json.contains(r#""invariants": [["1", 1], ["2", 2], ["60", 1]]"#), "{json}");
    }
}

#[test]
fn reading_obeys_the_solvers_budgets() {
    let endless = || std::io::Read::chain(&b"1 "[..], Repeat);
    struct Repeat;
    impl std::io::Read for Repeat {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            (&b"1 1 1 1 1 1 1 1 "[..]).read(buffer)
        }
    }
    let stopped = |solver: &mut Solver| solver.read(endless()).unwrap_err().kind();
    assert_eq!(stopped(Solver::new().memory_limit(Some(8 << 20))), ErrorKind::MemoryLimit);
    assert_eq!(stopped(Solver::new().time_limit(Some(std::time::Duration::from_millis(5)))), ErrorKind::TimeLimit);
    assert_eq!(stopped(Solver::new().on_progress(|_| std::ops::ControlFlow::Break(()))), ErrorKind::Cancelled);
}

#[test]
fn running_out_of_memory_is_a_status_under_any_cap() {
    let (folder, rng) = (&scratch("caps"), &mut Rng::with_seed(3));
    let scattered = (0..400_000).map(|k| (k / 10, rng.usize(..40_000), Int::from(rng.i32(1..3))));
    Matrix::from_entries(40_000, 40_000, scattered).unwrap().write_file(folder.join("fills.sms")).unwrap();
    random_matrix(rng, 200, 200, 1.0, 400).write_file(folder.join("explodes.sms")).unwrap();
    let runs = [
        "fills.sms",
        "fills.sms --strategy integer:pivot=first",
        "fills.sms --transforms t",
        "explodes.sms --strategy integer:pivot=first,remainder=first",
    ];
    for (cap, name) in [("-v 40000", "address-space"), ("-v 110000", "address-space"), ("-d 90000", "data-size")] {
        for run in runs {
            let output = shell(folder, &format!("ulimit {cap}; ulimit -t 60; exec $ZSNF {run} --threads 8"), "");
            assert_fails(&output, 3, name);
        }
    }
}
