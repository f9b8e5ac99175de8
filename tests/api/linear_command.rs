//! The command's modes for linear algebra.

use std::fs;

use zsnf::Matrix;

use crate::command::{assert_fails, printed, scratch, shell};

/// Of rank 2, with the relation (1, 1, -1).
const DEPENDENT: &str = "2 4 0\n6 6 0\n8 10 0\n";

#[test]
fn each_mode_prints_and_writes_its_result() {
    let folder = &scratch("linear-modes");
    fs::write(folder.join("b"), "4 2 0\n1 2 0\n0 0 1\n").unwrap();
    fs::write(folder.join("sub"), "2 4 0\n0 18 0\n").unwrap();
    let cases: [(&str, &str, &[[i32; 3]]); 13] = [
        ("--rank", r#""rank": 2, "proved": true"#, &[]),
        ("--rank --modulus 3", r#""modulus": "3", "rank": 1"#, &[]),
        ("--determinant", r#""determinant": "0""#, &[]),
        ("--hermite out", r#""rank": 2"#, &[[2, 4, 0], [0, 6, 0], [0, 0, 0]]),
        ("--hermite out --columns", r#""rank": 2"#, &[[2, 0, 0], [0, 6, 0], [2, 6, 0]]),
        ("--howell out --modulus 4", r#""generators": 2"#, &[[2, 0, 0], [0, 2, 0]]),
        ("--kernel out --modulus 5", r#""generators": 1"#, &[[1, 1, 4]]),
        ("--hermite-kernel out", r#""generators": 1"#, &[[1, 1, -1]]),
        ("--saturation out", r#""generators": 2"#, &[[1, 0, 0], [0, 1, 0]]),
        ("--sum b --output out", r#""generators": 3"#, &[[1, 2, 0], [0, 6, 0], [0, 0, 1]]),
        ("--intersection sub --output out", r#""generators": 2"#, &[[2, 4, 0], [0, 18, 0]]),
        ("--index sub", r#""index": "3""#, &[]),
        ("--complement sub --output other", r#""moduli": ["1", "3"]"#, &[]),
    ];
    for (options, fact, rows) in cases {
        let json = printed(shell(folder, &format!("$ZSNF - --json {options}"), DEPENDENT));
        assert!(json.contains(fact), "{options}: {json}");
        if !rows.is_empty() {
            assert_eq!(Matrix::read_file(folder.join("out")).unwrap(), Matrix::from_rows(rows).unwrap(), "{options}");
        }
    }
    assert_eq!(printed(shell(folder, "$ZSNF - --rank", DEPENDENT)), "2\n");

    let read = |name: &str| Matrix::read_file(folder.join(name)).unwrap();
    let matrix = Matrix::from_rows(&[[2, 4, 0], [6, 6, 0], [8, 10, 0]]).unwrap();
    let text = printed(shell(folder, "$ZSNF - --solve b --output x", DEPENDENT));
    assert!(text.contains("solved:     1 of 3") && text.contains("d:          1 2 0"), "{text}");
    assert_eq!(&read("x") * &matrix, Matrix::from_rows(&[[4, 2, 0], [2, 4, 0], [0, 0, 0]]).unwrap());
    printed(shell(folder, "$ZSNF - --kernel k --columns", DEPENDENT));
    assert_eq!((read("k").entries().len(), (&matrix * &read("k")).entries().len()), (1, 0));
}

#[test]
fn a_modulus_gives_the_module_over_it() {
    let folder = &scratch("linear-modulus");
    let text = printed(shell(folder, "$ZSNF - --modulus 12", DEPENDENT));
    assert!(text.contains("group:      C2 x C6 x C12\n"), "{text}");
    let json = printed(shell(folder, "$ZSNF - --modulus 7 --transforms t --json", "3\n"));
    assert!(json.contains(r#""rank": 1, "free_rank": 0, "invariants": [["1", 1]], "proved": true"#), "{json}");
    let [p, q] = ["t/P.sms", "t/Q.sms"].map(|name| Matrix::read_file(folder.join(name)).unwrap());
    assert_eq!((&p * &q).get(0, 0).unwrap().rem_euclid(&7.into()), 5.into());
}

#[test]
fn bad_combinations_are_refused() {
    let folder = &scratch("linear-refusals");
    fs::write(folder.join("b"), "1 0\n").unwrap();
    for (options, cause) in [
        ("--rank --determinant", "only one of"),
        ("--solve b", "--solve needs --output"),
        ("--solve b --output x", "have 2 entries, but the matrix's have 3"),
        ("--solve missing --output x", "missing"),
        ("--rank --output x", "--output needs"),
        ("--columns", "--columns does not apply"),
        ("--howell h", "--howell needs --modulus"),
        ("--hermite h --modulus 4", "see --howell"),
        ("--hermite h --hermite-transform h", "two results"),
        ("--determinant --modulus 4", "--modulus does not apply"),
        ("--modulus 0", "a positive integer"),
        ("--modulus 4 --isomorphism i", "only --transforms"),
        ("--hermite-kernel k --modulus 5", "--modulus does not apply"),
        ("--kernel k --transforms t", "needs the Smith form"),
    ] {
        assert_fails(&shell(folder, &format!("$ZSNF - {options}"), DEPENDENT), 2, cause);
    }
}
