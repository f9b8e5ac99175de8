//! Bad input gets an error that names its cause and its place.

use std::fmt::Debug;
use std::ops::ControlFlow;
use std::time::Duration;

use zsnf::{CellList, Coefficients, ErrorKind, HomologyOptions, Matrix, Result, Solver};

use super::spaces::*;
use crate::support::identity;

#[track_caller]
fn assert_refused(result: Result<impl Debug>, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == ErrorKind::Input && error.to_string().contains(cause), "{error}");
}

fn list(cells: &[&[i64]]) -> CellList {
    cells.iter().collect()
}

fn matrix(rows: &[&[i32]]) -> Matrix {
    Matrix::from_rows(rows).unwrap()
}

#[test]
fn matrices_that_are_no_complex_are_refused() {
    let solver = &mut Solver::new();
    let edges = matrix(&[&[1, -1], &[1, -1]]);
    assert_refused(solver.chain_complex(&[&edges, &identity(3)]), "do not fit in degree 1");
    let cause = "of cell 1 of degree 2 is 2 at cell 0 of degree 0";
    assert_refused(solver.chain_complex(&[&edges, &matrix(&[&[1, -1], &[1, 1]])]), cause);
    let complex = solver.chain_complex(&[matrix(&[&[1, -1], &[1, 1]])]).unwrap();
    assert_refused(solver.homology(&complex, &HomologyOptions::new().reduced()), "cell 1 of degree 1 do not add up");
    let negative = HomologyOptions::new().coefficients(Coefficients::Modulo(0.into()));
    assert_refused(solver.homology(&complex, &negative), "the modulus must be positive, not 0");
}

#[test]
fn bad_cells_are_refused() {
    let solver = &mut Solver::new();
    let cause = "facet 1 (counted from 0), of degree 2, has the vertex 7 twice";
    assert_refused(solver.simplicial_complex(&list(&[&[1, 2], &[7, 3, 7]])), cause);
    assert_refused(
        solver.cubical_complex(&list(&[&[0, 1], &[0, 2]])),
        "cube 1 (counted from 0) has the interval [0, 2]",
    );
    assert_refused(solver.cubical_complex(&list(&[&[0, 1], &[0, 1, 0, 0]])), "cube 1 (counted from 0) has 4 numbers");
    assert_refused(solver.cubical_complex(&list(&[&[i64::MAX, i64::MIN]])), "past the limit");
}

#[test]
fn a_subcomplex_that_is_none_is_refused() {
    let solver = &mut Solver::new();
    let cause = "it has the simplex [0, 2] of degree 1, which the complex lacks";
    assert_refused(solver.relative_complex(&simplicial(&circle(4)), &list(&[&[0, 1], &[0, 2]])), cause);
    let square = solver.cubical_complex(&list(&[&[0, 1, 0, 1]])).unwrap();
    assert_refused(solver.relative_complex(&square, &list(&[&[1, 2, 0, 0]])), "the cube [1, 2] x [0, 0] of degree 1");
    let edge = solver.chain_complex(&[matrix(&[&[1, -1]])]).unwrap();
    let cause = "it has cell 0 of degree 1, but not its face, cell 1 of degree 0";
    assert_refused(solver.relative_complex(&edge, &list(&[&[1, 0], &[0, 0]])), cause);
    let pair = solver.relative_complex(&edge, &list(&[&[0, 1], &[0, 0]])).unwrap();
    assert_eq!(written(&homology(&pair, &HomologyOptions::new())), "0, Z");
}

#[test]
fn a_chain_that_is_no_cycle_has_no_class() {
    let solver = &mut Solver::new();
    let complex = simplicial(&circle(3));
    let groups = homology(&complex, &HomologyOptions::new().generators());
    let cause = "chain 1 of degree 1 is not a cycle: its boundary is -1 at the simplex [0] of degree 0";
    assert_refused(solver.homology_classes(&groups, 1, &matrix(&[&[1, -1, 1], &[1, 0, 0]])), cause);
    assert_refused(solver.homology_classes(&groups, 1, &identity(2)), "have 2 columns, but degree 1 has 3 cells");
    assert_refused(solver.homology_classes(&groups, 2, &identity(0)), "degree 2 was not asked for");
    assert_refused(
        solver.homology_classes(&homology(&complex, &HomologyOptions::new()), 1, &identity(3)),
        "need generators",
    );
    let cogroups = homology(&relative(&complex, &[vec![0]]), &HomologyOptions::new().generators().cohomology());
    assert_refused(solver.homology_classes(&cogroups, 0, &matrix(&[&[1, 1, 1]])), "not zero on the simplex [0]");
}

#[test]
fn a_map_that_is_no_chain_map_is_refused() {
    let solver = &mut Solver::new();
    let (triangle, square) = (simplicial(&circle(3)), simplicial(&circle(4)));
    assert_refused(solver.chain_map(&triangle, &square, &[identity(3)]), "in degree 0 is 3 x 3");
    assert_refused(solver.chain_map(&triangle, &triangle, &[identity(3)]), "on the simplex [0, 1] of degree 1");
    let same = [(0, 0), (1, 1), (2, 2)];
    assert_refused(solver.simplicial_map(&triangle, &square, &same), "the simplex [0, 2] of degree 1 goes to [0, 2]");
    assert_refused(solver.simplicial_map(&triangle, &square, &same[..2]), "the vertex 2 has no image");
    assert_refused(solver.simplicial_map(&triangle, &square, &[(0, 0), (0, 1)]), "the vertex 0 is given two images");
    assert_refused(solver.simplicial_map(&relative(&triangle, &[vec![1]]), &triangle, &same), "outside the target's");

    let map = solver.simplicial_map(&triangle, &triangle, &same).unwrap();
    let options = HomologyOptions::new().generators();
    let groups = homology(&triangle, &options);
    assert_refused(solver.induced_map(&map, &groups, &homology(&square, &options), 1), "the target homology is not");
    assert_refused(solver.induced_map(&map, &groups, &homology(&triangle, &options.cohomology()), 1), "must agree");

    let points = simplicial(&[vec![0], vec![1]]);
    let uneven = solver.chain_map(&points, &points, &[Matrix::from_rows(&[[1, 0], [0, 2]]).unwrap()]).unwrap();
    let groups = homology(&points, &HomologyOptions::new().generators().reduced());
    assert_refused(solver.induced_map(&uneven, &groups, &groups, 0), "is not a cycle");
}

#[test]
fn too_many_faces_are_refused_before_they_are_built() {
    let one_huge: CellList = [Vec::from_iter(0..2000)].into_iter().collect();
    let many_large: CellList = (0..5000).map(|k| Vec::from_iter(16 * k..16 * k + 16)).collect();
    for facets in [&one_huge, &many_large] {
        let error = Solver::new().memory_limit(Some(1 << 30)).simplicial_complex(facets).unwrap_err();
        assert!(error.kind() == ErrorKind::MemoryLimit && error.to_string().contains("too many faces"), "{error}");
    }
    // Facets that share their faces are let through, and so is a low skeleton.
    let repeated: CellList = (0..5000).map(|_| Vec::from_iter(0..16)).collect();
    assert_eq!(Solver::new().memory_limit(Some(1 << 30)).simplicial_complex(&repeated).unwrap().rank(7), 12870);
    assert_eq!(Solver::new().simplicial_skeleton(&many_large, 1).unwrap().rank(1), 5000 * 120);
}

#[test]
fn a_run_can_be_cancelled_in_each_phase() {
    let facets: CellList = torus(40).into_iter().collect();
    for phase in ["faces", "matching", "reduction", "cycles", "shortening"] {
        let mut solver = Solver::new();
        solver.progress_interval(Duration::ZERO);
        solver.on_progress(|at| if at.phase == phase { ControlFlow::Break(()) } else { ControlFlow::Continue(()) });
        let complex = solver.simplicial_complex(&facets);
        let outcome = complex.and_then(|complex| solver.homology(&complex, &HomologyOptions::new().generators()));
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled, "{phase}");
    }
}

#[test]
fn lists_of_facets_are_read_in_each_notation() {
    let texts = [
        "### a comment\nfacets:=[ [ 1, 2,\n 3 ], [ 3, -4 ] ];\n",
        "1 2 3\n\n3 -4",
        "1,2,3\r\n3,-4\r\n",
        "{1 2 3}\n{3 -4}\n",
        "[1, 2, 3],\n[3, -4],\n",
        "X = SimplicialComplex([(1, 2, 3), (3, -4)])",
        "name := {{1, 2, 3}, {3, -4}}",
    ];
    for text in texts {
        assert_eq!(Solver::new().read_facets(text.as_bytes()).unwrap(), list(&[&[1, 2, 3], &[3, -4]]), "{text}");
    }
    let faults = [
        ("1 2\n3 4 3\n", "line 2, column 1: this facet of degree 2 has the vertex 3 twice"),
        ("[[1, 2], [2, x]]", "line 1, column 14: expected a vertex"),
        ("[[1, 2], [2,, 3]]", "line 1, column 13: expected a vertex"),
        ("[[1, 2], [2, 3]", "cut short"),
        ("[[1, 2], 3]", "line 1, column 10: expected a facet or `]`"),
        ("[[1, 2]] [[3]]", "expected the end of the file"),
        ("1 2.5", "expected a vertex"),
        ("X = Suspension([[1, 2]])", "line 1, column 5: expected a list of facets, found"),
        ("a b\n", "expected a list of facets"),
        ("", "cut short"),
    ];
    for (text, cause) in faults {
        assert_refused(Solver::new().read_facets(text.as_bytes()), cause);
    }
}
