//! How long a cancel can have to wait: `cargo bench --bench cancel -- SECONDS FILE...`.
//!
//! Each strategy and request runs on each matrix until it ends or is cancelled after SECONDS. A line gives
//! the longest time between two checkpoints and its phase, and the time from the cancel to the return.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use zsnf::{Matrix, Solver, Wanted};

#[derive(Default)]
struct Watch {
    latest: (Duration, &'static str),
    longest: (Duration, &'static str),
}

fn main() -> zsnf::Result<()> {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let limit = Duration::from_secs_f64(arguments.next().and_then(|text| text.parse().ok()).unwrap_or(1.0));
    let named = ["integer", "integer:tietze=true,reduce=pairwise", "integer:reduce=mlll", "modular"];
    let named = named.into_iter().chain(["modular:primary=true", "mlll", "kannan-bachem", "chou-collins"]);
    let mut runs = vec![
        ("auto", "images and generators", Wanted::IMAGES | Wanted::GENERATORS),
        ("auto", "P and Q", Wanted::P | Wanted::Q),
        ("auto:small=true", "inverses", Wanted::P_INVERSE | Wanted::Q_INVERSE),
    ];
    runs.extend(named.chain(["auto"]).map(|strategy| (strategy, "invariants", Wanted::INVARIANTS)));
    for path in arguments {
        let matrix = Matrix::read_file(&path)?;
        for &(strategy, request, wanted) in &runs {
            let (watch, mut solver) = (Mutex::new(Watch::default()), Solver::new());
            solver.strategy(strategy)?.progress_interval(Duration::from_millis(1)).on_progress(|progress| {
                let watch = &mut *watch.lock().expect("no holder panics");
                watch.longest = watch.longest.max((progress.elapsed - watch.latest.0, watch.latest.1));
                watch.latest = (progress.elapsed, progress.phase);
                if progress.elapsed > limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            let start = Instant::now();
            let outcome = solver.smith_form(&matrix, wanted);
            let end = start.elapsed();
            drop(solver);
            let Watch { latest, longest: (gap, phase) } = watch.into_inner().expect("no holder panics");
            let outcome = outcome.map_or_else(|error| format!("{:?}", error.kind()), |_| "Done".into());
            let (gap, last) = (gap.as_secs_f64(), (end - latest.0).as_secs_f64());
            println!("{gap:.3} s in {phase:?}, {last:.3} s to return: {path}, {strategy}, {request}, {outcome}");
        }
    }
    Ok(())
}
