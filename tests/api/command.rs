//! The command, run as a user runs it.

use std::fs;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

use fastrand::Rng;
use zsnf::Matrix;

use crate::support::{diagonal_matrix, identity, ints, product, random_matrix};

/// Z^3 modulo these rows is C2 x C6 x Z.
const SMALL: &str = "2 4 0\n6 6 0\n";
/// Entries explode under this strategy, so that `endless_input` never finishes.
const ENDLESS: &str = "--strategy integer:pivot=max,remainder=first";

/// An empty folder for one test.
pub fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Starts a shell line in `folder`, with `$ZSNF` standing for the command.
fn start(folder: &Path, line: &str) -> Child {
    let mut shell = Command::new("sh");
    shell.args(["-c", line]).env("ZSNF", env!("CARGO_BIN_EXE_zsnf")).current_dir(folder);
    shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

pub fn shell(folder: &Path, line: &str, input: &str) -> Output {
    let mut child = start(folder, line);
    // The command may refuse its arguments before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap()
}

pub fn printed(output: Output) -> String {
    assert_eq!((output.status.code(), String::from_utf8_lossy(&output.stderr)), (Some(0), "".into()));
    String::from_utf8(output.stdout).unwrap()
}

pub fn assert_fails(output: &Output, status: i32, cause: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(status) && message.contains(cause), "{}: {message}", output.status);
    assert!(output.stdout.is_empty());
}

fn endless_input(folder: &Path) {
    random_matrix(&mut Rng::with_seed(1), 150, 150, 1.0, 30).write_file(folder.join("a.sms")).unwrap();
}

#[test]
fn prints_the_group() {
    let folder = &scratch("prints");
    let expected =
        "matrix:     2 x 3, 4 nonzero\nrank:       2\nfree rank:  1\ngroup:      C2 x C6 x Z\nproved:     yes\n";
    assert_eq!(printed(shell(folder, "$ZSNF -", SMALL)), expected);
    assert!(printed(shell(folder, "$ZSNF -", "1")).contains("group:      trivial\n"));
    let subgroup = format!("$ZSNF '{}/tests/data/fib152-a1.sms.gz'", env!("CARGO_MANIFEST_DIR"));
    assert!(printed(shell(folder, &subgroup, "")).contains("group:      C5^18\n"));
    assert!(printed(shell(folder, "$ZSNF --version", "")).contains(env!("CARGO_PKG_VERSION")));
}

#[test]
fn prints_json() {
    let json = printed(shell(&scratch("json"), "$ZSNF - --json --strategy=integer --threads 1 --verify", SMALL));
    let start = r#"{"rows": 2, "cols": 3, "rank": 2, "free_rank": 1, "invariants": [["2", 1], ["6", 1]], "proved": true, "verified": true, "seconds": "#;
    assert!(json.starts_with(start) && json.contains(r#", "max_entry": "6", "counts": {"#), "{json}");
    assert!(json.contains(r#", "phases": {"#) && json.ends_with("}}\n"), "{json}");
}

#[test]
fn prints_what_one_prime_sees() {
    let run =
        |options: &str| printed(shell(&scratch("prime"), &format!("$ZSNF - {options}"), "3 0 0 0\n0 2 0 0\n0 0 8 0"));
    assert!(run("--rank-mod 2").ends_with("\nrank mod 2: 1\n"));
    assert!(run("--rank-mod 3 --json").contains(r#""prime": "3", "rank_mod": 2, "#));
    assert!(run("--p-part 2").ends_with("\nrank:       3\nfree rank:  1\n2-part:     C2 x C8\n"));
    assert!(run("--p-part 2 --json").contains(r#""prime": "2", "p_part": [1, 1, 0, 1], "#));
    assert!(run("--p-part 618970019642690137449562111").ends_with("-part: trivial\n"));
}

#[test]
fn writes_every_result() {
    let folder = &scratch("writes");
    let options = "--transforms new/t --inverses new/t --isomorphism i.sms --generators g.sms.gz";
    printed(shell(folder, &format!("$ZSNF - {options}"), SMALL));
    printed(shell(folder, "$ZSNF - --hermite h.sms --hermite-transform u.sms", SMALL));
    let (a, file) = (Matrix::read(SMALL.as_bytes()).unwrap(), |name| Matrix::read_file(folder.join(name)).unwrap());
    let (p, q) = (file("new/t/P.sms"), file("new/t/Q.sms"));
    assert_eq!(product(&product(&p, &a), &q), diagonal_matrix(2, 3, &ints(&[2, 6])));
    assert_eq!(product(&p, &file("new/t/P-inverse.sms")), identity(2));
    assert_eq!(product(&q, &file("new/t/Q-inverse.sms")), identity(3));
    let there_and_back = product(&file("g.sms.gz"), &file("i.sms"));
    for (i, j) in (0..3).flat_map(|i| (0..3).map(move |j| (i, j))) {
        let difference = there_and_back.get(i, j).unwrap().to_i64().unwrap() - i64::from(i == j);
        assert_eq!(difference % [2, 6, i64::MAX][j], 0);
    }
    assert!(fs::read(folder.join("g.sms.gz")).unwrap().starts_with(b"\x1f\x8b"));
    assert_eq!(file("h.sms"), Matrix::from_rows(&[[2, 4, 0], [0, 6, 0]]).unwrap());
    assert_eq!(product(&file("u.sms"), &a), file("h.sms"));
    let both = printed(shell(folder, "$ZSNF - --hermite /dev/stdout >both; cat both", "-3"));
    assert_eq!(both, "1 1 M\n1 1 3\n0 0 0\nmatrix:     1 x 1, 1 nonzero\nrank:       1\n");
}

#[test]
fn bad_usage_and_input_are_status_2() {
    let folder = &scratch("usage");
    fs::write(folder.join("bad.txt"), "1 2\n3 x\n").unwrap();
    let refusals = [
        ("", "no FILE"),
        ("- --jsno", "--jsno"),
        ("- other", "other"),
        ("missing.sms", "missing.sms: cannot read"),
        (".", "cannot read"),
        ("bad.txt", "bad.txt: line 2, column 3: `x` is not an integer"),
        ("- --strategy fast", "auto"),
        ("- --threads -1", "--threads needs"),
        ("- --time-limit soon", "--time-limit needs"),
        ("- --memory-limit 4X", "--memory-limit needs"),
        ("- --transforms --json", "expected a path"),
        ("- --isomorphism nowhere/i.sms", "no folder nowhere"),
        ("- --isomorphism x --generators x", "two results"),
        ("- --hermite h --verify", "--verify needs the Smith form"),
        ("- --rank-mod 6", "prime"),
        ("- --rank-mod 2 --p-part 2", "only one of"),
        ("- --hermite-transform u", "needs --hermite"),
    ];
    for (arguments, cause) in refusals {
        assert_fails(&shell(folder, &format!("$ZSNF {arguments}"), SMALL), 2, cause);
    }
}

#[test]
fn limits_are_status_3() {
    let folder = &scratch("status3");
    endless_input(folder);
    assert_fails(&shell(folder, &format!("$ZSNF a.sms {ENDLESS} --time-limit 0.2s"), ""), 3, "time limit of 0.2 s");
    assert_fails(&shell(folder, &format!("$ZSNF a.sms {ENDLESS} --memory-limit 1MiB"), ""), 3, "budget of 1.0 MiB");
    assert_fails(&shell(folder, &format!("$ZSNF a.sms {ENDLESS},max-bits=64 --statistics"), ""), 3, "pivots_left: ");
}

#[test]
fn a_failed_write_keeps_the_old_file_and_leaves_no_draft() {
    let folder = &scratch("failed-write");
    fs::write(folder.join("i.sms"), "old").unwrap();
    let wide = "2000 2000 M\n0 0 0\n";
    assert_fails(&shell(folder, "ulimit -f 1; $ZSNF - --isomorphism i.sms", wide), 2, "i.sms: cannot write");
    assert_eq!(fs::read_to_string(folder.join("i.sms")).unwrap(), "old");
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
    printed(shell(folder, "ln -s i.sms link; $ZSNF - --isomorphism link", wide));
    assert!(folder.join("link").is_symlink() && Matrix::read_file(folder.join("i.sms")).unwrap().cols() == 2000);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_and_a_closed_pipe_are_clean_errors() {
    let folder = &scratch("full");
    assert_fails(&shell(folder, "$ZSNF - --isomorphism /dev/full", SMALL), 2, "No space left");
    assert_fails(&shell(folder, "$ZSNF - >/dev/full", SMALL), 2, "No space left");
    // The reader is gone before the input, and so before the answer, exists.
    let mut child = start(folder, "mkfifo pipe; { exec <pipe; } & exec >pipe; wait; exec $ZSNF -");
    child.stdin.take().unwrap().write_all(SMALL.as_bytes()).unwrap();
    assert_fails(&child.wait_with_output().unwrap(), 2, "Broken pipe");
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_shows_progress_and_ctrl_c_is_status_130() {
    use std::os::fd::FromRawFd;
    let folder = &scratch("terminal");
    endless_input(folder);
    let (mut screen, mut device) = (0, 0);
    // SAFETY: `openpty` fills two descriptors, which nothing else owns; the null settings are optional.
    let (mut screen, device) = unsafe {
        let none = std::ptr::null_mut();
        assert_eq!(libc::openpty(&mut screen, &mut device, none, std::ptr::null(), std::ptr::null()), 0);
        (fs::File::from_raw_fd(screen), fs::File::from_raw_fd(device))
    };
    let mut command = Command::new(env!("CARGO_BIN_EXE_zsnf"));
    command.args(["a.sms", "--time-limit", "60"]).args(ENDLESS.split(' ')).current_dir(folder).stderr(device);
    let mut child = command.spawn().unwrap();
    let mut read_until = |text: &str| {
        let (mut shown, mut byte) = (Vec::new(), [0]);
        while !shown.ends_with(text.as_bytes()) {
            screen.read_exact(&mut byte).unwrap();
            assert!(byte != *b"\n", "{}", String::from_utf8_lossy(&shown));
            shown.extend(byte);
        }
    };
    read_until(" s  ");
    printed(shell(folder, &format!("kill -INT {}", child.id()), ""));
    read_until("\r\x1b[Kzsnf: interrupted");
    assert_eq!(child.wait().unwrap().code(), Some(130));
}
