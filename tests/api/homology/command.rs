//! `zsnf --homology`, run as a user runs it.

use std::fs;

use super::spaces::projective_plane;
use crate::command::{assert_fails, printed, scratch, shell};

#[test]
fn the_command_prints_each_degree() {
    let folder = scratch("homology-groups");
    let plane = format!("facets := {:?};", projective_plane());
    let run = |options: &str| printed(shell(&folder, &format!("$ZSNF - --homology {options}"), &plane));
    assert_eq!(run(""), "faces:      6, 15, 10\nH_0:        Z\nH_1:        C2\nH_2:        0\nproved:     yes\n");
    let json = run("--json");
    let groups = r#""homology": [{"degree": 0, "free_rank": 1, "torsion": []}, {"degree": 1, "free_rank": 0, "torsion": [["2", 1]]}, {"degree": 2, "free_rank": 0, "torsion": []}], "proved": true, "seconds": "#;
    assert!(json.contains(groups), "{json}");
    assert!(run("--modulus 4").contains("H_0:        C4\nH_1:        C2\nH_2:        C2\n"));
    assert!(run("--cohomology --reduced --degrees 2,0").contains("H^0:        0\nH^2:        C2\n"));
    fs::write(folder.join("disc"), "0 1 3\n").unwrap();
    assert!(run("--subcomplex disc").contains("H_0:        0\nH_1:        C2\n"));
}

#[test]
fn the_command_prints_cycles() {
    let folder = scratch("homology-cycles");
    let run =
        |options: &str| printed(shell(&folder, &format!("$ZSNF - --homology --cycles {options}"), "1 2\n2 3\n1 3"));
    assert!(run("").contains("H_1:        Z\n    + [1, 2] - [1, 3] + [2, 3]\n"));
    assert!(run("--json").contains(r#""cycles": [[["1", [1, 2]], ["-1", [1, 3]], ["1", [2, 3]]]]"#));
    assert!(run("--json --degrees 5").contains(r#""torsion": [], "cycles": []"#));
}

#[test]
fn the_command_prints_coefficients_of_any_size() {
    let folder = scratch("homology-coefficients");
    let facets = format!("{:?}", projective_plane());
    // Modulo 2 k, the cycle of the top degree is k times the sum of all triangles.
    for half in ["2", "256", "257", "100000000000000000000"] {
        let modulus = half.parse::<zsnf::Int>().unwrap() * 2;
        let command = format!("$ZSNF - --homology --cycles --degrees 2 --modulus {modulus}");
        let count = |options: &str, term: String| {
            printed(shell(&folder, &format!("{command} {options}"), &facets)).matches(&term).count()
        };
        assert_eq!(count("", format!(" + {half}[")), 10);
        assert_eq!(count("--json", format!("[\"{half}\", [")), 10);
    }
}

#[test]
fn the_command_refuses_what_it_cannot_do() {
    let folder = scratch("homology-errors");
    let run = |options: &str, input: &str| shell(&folder, &format!("$ZSNF - {options}"), input);
    assert_fails(
        &run("--homology", "1 2\n2 2\n"),
        2,
        "line 2, column 1: this facet of degree 1 has the vertex 2 twice",
    );
    assert_fails(&run("--cycles", "1 2\n"), 2, "--cycles needs --homology");
    assert_fails(&run("--homology --transforms out", "1 2\n"), 2, "--transforms");
    assert_fails(&run("--homology --degrees one", "1 2\n"), 2, "--degrees needs whole numbers");
    let huge: String = (0..60).map(|vertex| format!("{vertex} ")).collect();
    assert_fails(&run("--homology", &huge), 3, "these facets have too many faces");
    assert!(printed(run("--homology --degrees 1", &huge)).contains("H_1:        0\n"));
}
