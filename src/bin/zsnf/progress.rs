//! A one-line progress bar on a terminal's standard error.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use zsnf::Progress;

pub const ERASE: &str = "\r\x1b[K";
/// Shorter runs show no bar.
const DELAY: Duration = Duration::from_millis(500);
const WIDTH: usize = 24;

static SHOWN: AtomicBool = AtomicBool::new(false);

pub fn is_shown() -> bool {
    SHOWN.load(Relaxed)
}

fn show(line: &str) {
    // A bar that cannot be drawn is no reason to stop.
    let _ = io::stderr().write_all(format!("{ERASE}{line}").as_bytes());
}

pub fn draw(progress: &Progress, elapsed: Duration) -> ControlFlow<()> {
    if elapsed >= DELAY {
        let steps = match (progress.done, progress.total) {
            (0, 0) => String::new(),
            (done, 0) => done.to_string(),
            (done, total) => {
                let share = (done as f64 / total as f64).min(1.0);
                format!("[{:WIDTH$}] {:3.0}%", "#".repeat((share * WIDTH as f64) as usize), share * 100.0)
            }
        };
        SHOWN.store(true, Relaxed);
        show(&format!("{:5.1} s  {:.30} {steps}", elapsed.as_secs_f64(), progress.phase));
    }
    ControlFlow::Continue(())
}

pub fn erase() {
    if SHOWN.swap(false, Relaxed) {
        show("");
    }
}
