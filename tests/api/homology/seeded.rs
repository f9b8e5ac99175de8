//! Seeded complexes under every option, and spaces whose homology is known.

use fastrand::Rng;
use zsnf::{ChainComplex, HomologyOptions, Int, Matrix, Solver};

use super::definitions::{Question, all_cells, cells_outside, check};
use super::spaces::*;
use crate::support::{cases, ints};

/// Checks a complex whose cells are the closure of `given`, half of the time relative to a few of them.
fn check_cells(whole: &ChainComplex, given: &[Vec<i64>], boundary: Boundary, rng: &mut Rng) {
    let all = closure(given, boundary);
    let maps = boundary_maps(whole, &all, boundary);
    let share = if rng.bool() { 0.0 } else { rng.f64() / 4.0 };
    let chosen: Facets = all.iter().filter(|_| rng.f64() < share).cloned().collect();
    let cells = cells_outside(whole, &closure(&chosen, boundary));
    check(&relative(whole, &chosen), &maps, &cells, &Question::random(rng), rng);
}

#[test]
fn simplicial_complexes_meet_the_definitions() {
    for (_, mut rng) in cases(150) {
        let mut facets = random_facets(&mut rng);
        let complex = simplicial(&facets);
        facets.iter_mut().for_each(|facet| facet.sort_unstable());
        check_cells(&complex, &facets, simplex_boundary, &mut rng);
    }
}

#[test]
fn cubical_complexes_meet_the_definitions() {
    for (_, mut rng) in cases(40) {
        let cubes = random_cubes(&mut rng);
        let complex = Solver::new().cubical_complex(&cubes.iter().collect()).unwrap();
        check_cells(&complex, &cubes, cube_boundary, &mut rng);
    }
}

#[test]
fn complexes_of_matrices_meet_the_definitions() {
    let mut multipliers = ints(&[1, 1, 1, -1, -1, 2, 3, 4, 6, 9]);
    multipliers.push(Int::from(3i128 << 80));
    for (_, mut rng) in cases(250) {
        let kinds = rng.usize(1..=multipliers.len());
        let maps = planted_maps(&mut rng, &multipliers[..kinds]);
        let complex = Solver::new().chain_complex(&maps).unwrap();
        let question = Question { is_reduced: false, ..Question::random(&mut rng) };
        check(&complex, &maps, &all_cells(&complex), &question, &mut rng);
    }
}

#[test]
fn a_skeleton_has_the_homology_below_its_dimension() {
    for (seed, mut rng) in cases(60) {
        let facets = random_facets(&mut rng);
        let subcomplex: Facets = facets.iter().filter(|_| rng.u8(..4) == 0).cloned().collect();
        let dimension = rng.usize(0..4);
        let skeleton = Solver::new().simplicial_skeleton(&facets.iter().collect(), dimension).unwrap();
        assert!(skeleton.degrees() <= dimension + 1);
        let options = HomologyOptions::new().degrees(0..dimension);
        let groups = |complex: &ChainComplex| written(&homology(&relative(complex, &subcomplex), &options));
        assert_eq!(groups(&skeleton), groups(&simplicial(&facets)), "seed {seed}");
    }
}

#[test]
fn facets_that_share_long_tails_give_each_face_once() {
    // All 9-subsets of 12 points: a wedge of C(11, 9) spheres.
    let subsets = (0u32..1 << 12).filter(|mask| mask.count_ones() == 9);
    let complex = simplicial(&subsets.map(|mask| (0..12).filter(|k| mask >> k & 1 == 1).collect()).collect::<Facets>());
    assert_eq!(
        (0..9).map(|degree| complex.rank(degree)).collect::<Vec<_>>(),
        [12, 66, 220, 495, 792, 924, 792, 495, 220]
    );
    assert_eq!(written(&homology(&complex, &HomologyOptions::new())), "Z, 0, 0, 0, 0, 0, 0, 0, Z^55");
}

#[test]
fn matching_complexes_have_their_known_torsion() {
    let known = [(7, "Z, C3, Z^20"), (9, "Z, 0, C3^8 x Z^42, Z^70"), (10, "Z, 0, C3, Z^1216, 0")];
    for (points, groups) in known {
        let complex = simplicial(&matching_complex(points));
        assert_eq!(written(&homology(&complex, &HomologyOptions::new())), groups);
        assert_eq!(written(&homology(&complex, &HomologyOptions::new().generators())), groups);
    }
}

#[test]
fn the_cycles_of_a_torus_are_short_on_any_number_of_threads() {
    let facets = torus(200).into_iter().collect();
    let groups = |threads| {
        let mut solver = Solver::new();
        let complex = solver.threads(threads).simplicial_complex(&facets).unwrap();
        solver.homology(&complex, &HomologyOptions::new().generators()).unwrap().groups().to_vec()
    };
    let alone = groups(1);
    let lengths: Vec<usize> = alone.iter().map(|group| group.generators().unwrap().entries().len()).collect();
    assert_eq!(lengths, [1, 2 * 200, 2 * 200 * 200]);
    assert_eq!(alone, groups(4));
}

#[test]
fn no_single_boundary_shortens_a_generator() {
    for facets in [matching_complex(7), matching_complex(9), projective_plane()] {
        let complex = simplicial(&facets);
        let maps = boundary_maps(&complex, &closure(&facets, simplex_boundary), simplex_boundary);
        for (group, arriving) in homology(&complex, &HomologyOptions::new().generators()).groups().iter().zip(&maps) {
            let generators = group.generators().unwrap();
            for (row, sign) in (0..generators.rows()).flat_map(|row| [(row, 1), (row, -1)]) {
                let mut growth = vec![0; arriving.rows()];
                for (cell, face, value) in arriving.entries() {
                    let old = generators.get(row, face).unwrap().to_i64().unwrap();
                    growth[cell] += (old + sign * value.to_i64().unwrap()).abs() - old.abs();
                }
                assert!(growth.iter().all(|&growth| growth >= 0));
            }
        }
    }
}

#[test]
fn the_cycles_round_many_holes_are_short_and_have_their_own_classes() {
    let mut rng = Rng::with_seed(0);
    let facets: Facets = torus(60).into_iter().filter(|_| rng.u8(..5) > 0).collect();
    let groups = homology(&simplicial(&facets), &HomologyOptions::new().generators());
    let cycles = groups.in_degree(1).unwrap().generators().unwrap();
    assert!(cycles.rows() > 500 && cycles.entries().len() < 10 * cycles.rows(), "{}", cycles.entries().len());
    let classes = Solver::new().homology_classes(&groups, 1, cycles).unwrap();
    assert!(classes.entries().map(|(i, j, x)| (i, j, x.to_i64())).eq((0..cycles.rows()).map(|k| (k, k, Some(1)))));
}

#[test]
fn generators_from_a_dense_remainder_have_small_coefficients() {
    let groups = homology(&simplicial(&matching_complex(11)), &HomologyOptions::new().generators().degrees([3]));
    assert_eq!(written(&groups), "C3^45 x Z^1188");
    let cycles = groups.groups()[0].generators().unwrap();
    assert!(cycles.entries().all(|(.., value)| value.bits() <= 8));
    let torsion = Matrix::from_entries(
        1,
        cycles.cols(),
        cycles.entries().filter(|entry| entry.0 == 0).map(|(i, j, x)| (i, j, x.clone())),
    );
    let class = Solver::new().homology_classes(&groups, 3, &torsion.unwrap()).unwrap();
    assert_eq!(class, Matrix::from_entries(1, cycles.rows(), [(0, 0, 1)]).unwrap());
}

/// Only a sample of these is shortened, and most are lifted in sweeps.
#[test]
fn generators_far_larger_than_their_complex_have_their_own_classes() {
    let complex = simplicial(&matching_complex(10));
    for options in [HomologyOptions::new(), HomologyOptions::new().cohomology()] {
        let options = options.generators().degrees([3]);
        let [alone, shared] =
            [1, 4].map(|threads| Solver::new().threads(threads).homology(&complex, &options).unwrap());
        assert_eq!(alone.groups(), shared.groups());
        let cycles = alone.groups()[0].generators().unwrap();
        assert_eq!(Solver::new().homology_classes(&alone, 3, cycles).unwrap(), Matrix::identity(cycles.rows()));
    }
}
