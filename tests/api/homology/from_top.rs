//! Complexes that are matched from the top, since that gives shorter cocycles or leaves fewer cells.

use fastrand::Rng;
use zsnf::{ChainComplex, HomologyOptions, Matrix, Solver};

use super::definitions::{Question, cells_outside, check};
use super::spaces::*;
use crate::support::cases;

fn is_matched_from_top(complex: &ChainComplex, options: HomologyOptions) -> bool {
    let mut solver = Solver::new();
    solver.homology(complex, &options.generators()).unwrap();
    solver.statistics().count("matchings_from_top") == Some(1)
}

/// Random triangles, about as many as can be without closing a surface.
#[test]
fn a_matching_from_the_top_meets_the_definitions() {
    let mut checked = [0, 0];
    for (seed, mut rng) in cases(60) {
        let triples = (0..24).flat_map(|c| (0..c).flat_map(move |b| (0..b).map(move |a| vec![a, b, c])));
        let facets: Facets = triples.filter(|_| rng.f64() < 0.095).collect();
        let (whole, is_relative) = (simplicial(&facets), seed % 2 == 1);
        let chosen = &facets[..usize::from(is_relative)];
        let complex = relative(&whole, chosen);
        let question = Question { is_cohomology: true, ..Question::random(&mut rng) };
        if checked[usize::from(is_relative)] == 3 || !is_matched_from_top(&complex, question.options()) {
            continue;
        }
        let cells = cells_outside(&whole, &closure(chosen, simplex_boundary));
        let maps = boundary_maps(&whole, &closure(&facets, simplex_boundary), simplex_boundary);
        check(&complex, &maps, &cells, &question, &mut rng);
        checked[usize::from(is_relative)] += 1;
    }
    assert_eq!(checked, [3, 3]);
}

#[test]
fn the_cocycles_of_a_porous_solid_are_short_and_have_their_own_classes() {
    let (side, mut rng) = (40, Rng::with_seed(0));
    let voxels = (0..side * side * side).filter(|_| rng.f64() < 0.55);
    let cubes = voxels.map(|k| [k % side, k / side % side, k / side / side].map(|x| [x, x + 1]).concat());
    let complex = Solver::new().cubical_complex(&cubes.collect()).unwrap();
    let groups = homology(&complex, &HomologyOptions::new().cohomology().generators().degrees([1]));
    let cocycles = groups.groups()[0].generators().unwrap();
    assert!(cocycles.rows() > 2000 && cocycles.entries().len() < 20 * cocycles.rows(), "{}", cocycles.entries().len());
    assert_eq!(Solver::new().homology_classes(&groups, 1, cocycles).unwrap(), Matrix::identity(cocycles.rows()));
}

#[test]
fn a_matching_from_the_top_serves_for_cycles_if_it_leaves_fewer_cells() {
    let complex = simplicial(&matching_complex(11));
    assert!(is_matched_from_top(&complex, HomologyOptions::new()));
    let groups = homology(&complex, &HomologyOptions::new().generators());
    assert_eq!(written(&groups), "Z, 0, 0, C3^45 x Z^1188, Z^252");
    let cycles = groups.groups()[4].generators().unwrap();
    assert_eq!(Solver::new().homology_classes(&groups, 4, cycles).unwrap(), Matrix::identity(252));
}
