//! A constructed complex for each step of docs/proofs/homology.md that random input seldom reaches.

use fastrand::Rng;
use zsnf::{Coefficients, HomologyOptions, Int, Matrix, Solver};

use super::definitions::{Degree, Question, all_cells, check};
use super::spaces::*;
use crate::support::cases;

fn of_matrices(maps: &[Matrix], options: &HomologyOptions) -> String {
    written(&homology(&Solver::new().chain_complex(maps).unwrap(), options))
}

#[test]
fn an_entry_that_is_no_unit_is_no_pivot() {
    let maps = [Matrix::from_rows(&[[1, 0], [1, 2]]).unwrap()];
    assert_eq!(of_matrices(&maps, &HomologyOptions::new()), "C2, 0");
}

/// Generator k + 1 is twice generator k, and the last is zero: a cyclic group of order 2^`length`.
fn doubling(length: usize) -> Vec<(usize, usize, i32)> {
    (0..length).flat_map(|k| [(k, k, 2), (k, k + 1, -1)]).filter(|entry| entry.1 < length).collect()
}

#[test]
fn a_substitution_that_outgrows_its_budget_is_not_used() {
    let matrix = Matrix::from_entries(100, 100, doubling(100)).unwrap();
    let mut solver = Solver::new();
    let complex = solver.chain_complex(&[matrix]).unwrap();
    let expected = format!("C{}, 0", 1u128 << 100);
    assert_eq!(written(&solver.homology(&complex, &HomologyOptions::new()).unwrap()), expected);
    assert_eq!(solver.statistics().count("maps_held_back"), Some(1));
    assert_eq!(written(&solver.homology(&complex, &HomologyOptions::new().generators()).unwrap()), expected);
}

#[test]
fn the_pivots_of_a_map_that_is_held_back_count_once() {
    // The doubling map gets two more rows, which are boundaries. Only a second round finds the pivot for one of them.
    let lower = Matrix::from_entries(102, 100, doubling(100)).unwrap();
    let upper = Matrix::from_entries(3, 102, [(0, 100, 1), (0, 101, 2), (1, 100, 1), (1, 101, 3)]).unwrap();
    let mut solver = Solver::new();
    let complex = solver.chain_complex(&[lower, upper]).unwrap();
    let groups = solver.homology(&complex, &HomologyOptions::new()).unwrap();
    assert_eq!(written(&groups), format!("C{}, 0, Z", 1u128 << 100));
    assert_eq!(solver.statistics().count("maps_held_back"), Some(1));
}

#[test]
fn a_map_that_is_held_back_does_not_get_its_subcomplex_back() {
    let mut solver = Solver::new();
    let whole = solver.chain_complex(&[Matrix::from_entries(100, 103, doubling(100)).unwrap()]).unwrap();
    let groups = solver.homology(&relative(&whole, &[vec![0, 99]]), &HomologyOptions::new()).unwrap();
    assert_eq!(written(&groups), format!("C{} x Z^3, Z", 1u128 << 99));
    assert_eq!(solver.statistics().count("maps_held_back"), Some(1));
}

#[test]
fn orders_modulo_a_composite_are_put_into_a_chain() {
    // H_1 modulo 6 gets C2 from the torsion in degree 1 and C3 from that in degree 0.
    let maps = [Matrix::from_rows(&[[3], [0], [0]]).unwrap(), Matrix::from_rows(&[[0, 2, 0]]).unwrap()];
    let question = Question { coefficients: Coefficients::Modulo(6.into()), ..Question::PLAIN };
    assert_eq!(of_matrices(&maps, &question.options()), "C3, C6^2, C2");
    let complex = Solver::new().chain_complex(&maps).unwrap();
    (0..4).for_each(|seed| check(&complex, &maps, &all_cells(&complex), &question, &mut Rng::with_seed(seed)));
}

#[test]
fn a_composite_modulus_is_not_taken_for_a_prime() {
    // A strong pseudoprime to the bases 2, 3, 5 and 7.
    let options = HomologyOptions::new().coefficients(Coefficients::Modulo(3_215_031_751u32.into()));
    assert_eq!(of_matrices(&[Matrix::from_rows(&[[151]]).unwrap()], &options), "C151, C151");
}

/// Modulo 9 no entry of the map is a unit, and the last prime is too large for floating point.
#[test]
fn only_a_small_prime_gets_its_generators_from_an_echelon_form() {
    let maps = [Matrix::from_rows(&[[3, 6, 21, 0], [12, 0, 33, 15], [9, 30, 3, 6], [15, 6, 54, 15]]).unwrap()];
    let complex = Solver::new().chain_complex(&maps).unwrap();
    for (modulus, echelon_forms) in [(2, Some(2)), (11_799_979, Some(2)), (9, None), (i32::MAX, None)] {
        let question = Question { coefficients: Coefficients::Modulo(modulus.into()), ..Question::PLAIN };
        check(&complex, &maps, &all_cells(&complex), &question, &mut Rng::with_seed(0));
        let mut solver = Solver::new();
        solver.homology(&complex, &question.options().generators()).unwrap();
        assert_eq!(solver.statistics().count("maps_over_a_field"), echelon_forms, "modulo {modulus}");
    }
}

#[test]
fn a_cycle_with_long_coefficients_is_not_shortened_in_words() {
    let long = Int::from(1i128 << 70);
    let leaving = Matrix::from_rows(&[[Int::ONE], [-&long], [Int::ZERO]]).unwrap();
    let maps = [leaving, Matrix::from_rows(&[[0, 0, 2]]).unwrap()];
    let complex = Solver::new().chain_complex(&maps).unwrap();
    (0..4).for_each(|seed| check(&complex, &maps, &all_cells(&complex), &Question::PLAIN, &mut Rng::with_seed(seed)));
}

#[test]
fn a_subcomplex_with_a_vertex_takes_the_empty_cell_along() {
    let pair = relative(&simplicial(&[vec![0], vec![1], vec![2]]), &[vec![0]]);
    assert_eq!(written(&homology(&pair, &HomologyOptions::new().reduced())), "Z^2");
}

#[test]
fn a_cube_beyond_the_packed_range_is_not_mistaken_for_another() {
    let complex = Solver::new().cubical_complex(&[[0, 1, 0, 1]].into_iter().collect()).unwrap();
    assert!(complex.find_cell(&[0, 0, 0, 1]).is_some());
    assert_eq!(complex.find_cell(&[4, 4, 0, 0]), None);
    assert_eq!(complex.find_cell(&[-1, 0, 0, 0]), None);
    // This fits the bits of its axis, but on the grid it would have the slot of the vertex (1, 0).
    let row = Solver::new().cubical_complex(&[[0, 1, 0, 1], [0, 1, 1, 2]].into_iter().collect()).unwrap();
    assert_eq!(row.find_cell(&[0, 0, 3, 3]), None);
}

#[test]
fn a_free_generator_is_not_added_to_one_of_finite_order() {
    // The class of order 2 is the sum of all three cells, and dropping one of them would shorten it.
    let maps = [Matrix::from_entries::<i32>(3, 1, []).unwrap(), Matrix::from_rows(&[[2, 2, 2]]).unwrap()];
    let complex = Solver::new().chain_complex(&maps).unwrap();
    check(&complex, &maps, &all_cells(&complex), &Question::PLAIN, &mut Rng::with_seed(0));
}

/// The pivots double a generator 40 times, and 200 further rows each give a multiple of one of those. Two more
/// generators are joined by the lower map.
#[test]
fn a_tall_map_is_held_back_for_generators_only_above_the_degrees_wanted() {
    let doublings = (0..40).flat_map(|k| [(k, k, 2), (k, k + 1, -1)]);
    let multiples = (0..200).map(|k| (40 + k, k % 41, 12 * (1 + k as i32 % 5)));
    let tall = Matrix::from_entries(240, 43, doublings.chain(multiples)).unwrap();
    let maps = [Matrix::from_entries(43, 1, [(41, 0, 4), (42, 0, 6)]).unwrap(), tall];
    let complex = Solver::new().chain_complex(&maps).unwrap();
    for (degrees, held_back) in [(0..2, 1), (0..3, 0)] {
        let mut solver = Solver::new();
        let groups = solver.homology(&complex, &HomologyOptions::new().generators().degrees(degrees)).unwrap();
        assert!(written(&groups).starts_with("C2, C12 x Z"), "{}", written(&groups));
        assert_eq!(solver.statistics().count("maps_held_back"), Some(held_back));
    }
    let cells = all_cells(&complex);
    for (_, mut rng) in cases(20) {
        let question = Question { is_reduced: false, ..Question::random(&mut rng) };
        let found = homology(&complex, &question.options().generators().degrees([1]));
        Degree::new(&maps, &cells, 1, &question).check_basis(&found, &found.groups()[0], &mut rng);
    }
}
