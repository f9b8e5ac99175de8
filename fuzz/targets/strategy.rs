//! Any text is refused as a strategy, or runs to the right answer or to a limit.
#![no_main]

use std::time::Duration;

use libfuzzer_sys::fuzz_target;
use zsnf::{ErrorKind, Matrix, Solver, Wanted};

fuzz_target!(|text: &str| {
    let mut solver = Solver::new();
    if let Err(error) = solver.strategy(text) {
        return assert_eq!(error.kind(), ErrorKind::Strategy);
    }
    solver.time_limit(Some(Duration::from_millis(200)));
    let matrix = Matrix::from_rows(&[[2, 4, 4, 0], [-6, 6, 12, 0], [10, -4, -16, 0], [6, 6, 0, 0]]).unwrap();
    for wanted in [Wanted::INVARIANTS, Wanted::P | Wanted::Q] {
        match solver.smith_form(&matrix, wanted) {
            Ok(smith) if smith.is_proved() => {
                assert_eq!(smith.invariants(), [(2.into(), 1), (6.into(), 1), (12.into(), 1)]);
                Solver::new().verify(&matrix, &smith).unwrap();
            }
            Ok(_) => assert!(text.contains("proof")),
            Err(error) => {
                assert!(matches!(error.kind(), ErrorKind::SizeLimit | ErrorKind::Strategy | ErrorKind::TimeLimit));
            }
        }
    }
});
