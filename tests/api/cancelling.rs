//! `auto` can be cancelled in each of its phases, on one thread or several.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Duration;

use fastrand::Rng;
use zsnf::{ErrorKind, Int, Matrix, Solver, Wanted};

use crate::support::*;

/// Cancels at ever later checkpoints until a run ends, and returns the phases that were interrupted.
fn cancel_throughout(matrix: &Matrix, expected: &[Int]) -> BTreeSet<&'static str> {
    let (state, mut solver) = (Mutex::new((0, BTreeSet::new())), Solver::new());
    solver.threads(3).progress_interval(Duration::ZERO).on_progress(|progress| {
        let (allowed, interrupted) = &mut *state.lock().unwrap();
        *allowed -= 1;
        // The first checkpoint of a phase is never let pass, so that short phases are hit too.
        if interrupted.insert(progress.phase) || *allowed < 0 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    for allowed in (0..).map(|k| 1.3f64.powi(k) as i64 + i64::from(k)) {
        state.lock().unwrap().0 = allowed;
        match solver.smith_form(matrix, Wanted::IMAGES) {
            Ok(smith) => {
                assert_eq!(diagonal(&smith), expected);
                break;
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::Cancelled),
        }
    }
    drop(solver);
    state.into_inner().unwrap().1
}

#[test]
fn every_phase_stops_and_the_next_run_is_right() {
    let rng = &mut Rng::with_seed(1);
    let mut phases = cancel_throughout(&matching_boundary(9, 3), &[vec![Int::ONE; 867], vec![3.into(); 8]].concat());
    let expected = [vec![Int::ONE; 20], vec![(1i64 << 61).into(); 20]].concat();
    phases.extend(cancel_throughout(&planted(rng, 50, 42, &expected, 5), &expected));
    let dense = random_matrix(rng, 330, 330, 1.0, 1);
    phases.extend(cancel_throughout(&dense, &diagonal(&zsnf::smith_form(&dense).unwrap())));
    let all = ["sparse", "probe", "core", "rank", "kernel", "lifting", "characters", "bound", "determinant"];
    for phase in all.into_iter().chain(["local forms", "composite form", "images"]) {
        assert!(phases.contains(phase), "no checkpoint in {phase}; there are some in {phases:?}");
    }
}
