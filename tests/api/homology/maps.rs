//! Induced maps, by their definition and on maps whose effect is known.

use zsnf::{ChainComplex, ChainMap, HomologyOptions, Matrix, Solver};

use super::definitions::{Degree, Question, all_cells};
use super::spaces::*;
use crate::support::{cases, ints, product, random_matrix};

/// In each degree, the image of each generator is homologous to the combination that the induced map names.
fn check_induced(map: &ChainMap, sides: [(&ChainComplex, &[Matrix]); 2], matrices: &[Matrix], question: &Question) {
    let options = question.options().generators().degrees(0..matrices.len());
    let [source, target] = sides.map(|(complex, _)| homology(complex, &options));
    let packed = sides.map(|(complex, _)| homology(complex, &options.clone().packed_generators()));
    for (degree, matrix) in matrices.iter().enumerate().take(sides[0].0.degrees().min(sides[1].0.degrees())) {
        let induced = Solver::new().induced_map(map, &source, &target, degree).unwrap();
        assert_eq!(Solver::new().induced_map(map, &packed[0], &packed[1], degree).unwrap(), induced);
        let mut generators = [&source, &target].map(|side| side.in_degree(degree).unwrap().generators().unwrap());
        let (mut matrix, mut codomain) = (matrix.clone(), sides[1]);
        if question.is_cohomology {
            generators.reverse();
            (matrix, codomain) = (matrix.transposed(), sides[0]);
        }
        let plain = Degree::new(codomain.1, &all_cells(codomain.0), degree, question);
        assert!(plain.are_homologous(&product(generators[0], &matrix), &product(&induced, generators[1])));
    }
}

#[test]
fn simplicial_maps_induce_what_the_definition_says() {
    for (_, mut rng) in cases(60) {
        let mut facets = random_facets(&mut rng);
        facets.extend(circle(4));
        let mut pairs: Vec<(i64, i64)> = facets.iter().flatten().map(|&vertex| (vertex, 0)).collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs.iter_mut().for_each(|pair| pair.1 = rng.i64(0..30));
        let image =
            |cell: &[i64]| cell.iter().map(|v| pairs.iter().find(|pair| pair.0 == *v).unwrap().1).collect::<Vec<_>>();
        let mut images: Facets = facets.iter().map(|facet| image(facet)).collect();
        for facet in facets.iter_mut().chain(&mut images) {
            facet.sort_unstable();
            facet.dedup();
        }
        let [source, target] = [&facets, &images].map(|facets| simplicial(facets));
        let in_degree = |degree| {
            let entry = |row| {
                let vertices = image(&source.cell(degree, row).unwrap());
                let signs = (0..=degree)
                    .flat_map(|k| (0..k).map(move |j| (j, k)))
                    .map(|(j, k)| (vertices[k] - vertices[j]).signum());
                Some((row, target.find_cell(&vertices)?.1, signs.product::<i64>()))
            };
            Matrix::from_entries(source.rank(degree), target.rank(degree), (0..source.rank(degree)).filter_map(entry))
                .unwrap()
        };
        let matrices: Vec<Matrix> = (0..source.degrees()).map(in_degree).collect();
        let maps = |complex, facets| boundary_maps(complex, &closure(facets, simplex_boundary), simplex_boundary);
        let sides = [(&source, &maps(&source, &facets)[..]), (&target, &maps(&target, &images)[..])];
        let question = Question::random(&mut rng);
        check_induced(&Solver::new().simplicial_map(&source, &target, &pairs).unwrap(), sides, &matrices, &question);
        check_induced(&Solver::new().chain_map(&source, &target, &matrices).unwrap(), sides, &matrices, &question);
    }
}

#[test]
fn a_map_that_is_homotopic_to_a_multiple_induces_that_multiple() {
    for (_, mut rng) in cases(40) {
        let maps = planted_maps(&mut rng, &ints(&[1, 1, 2, 4, 6]));
        let complex = Solver::new().chain_complex(&maps).unwrap();
        let homotopy: Vec<Matrix> =
            maps.iter().map(|map| random_matrix(&mut rng, map.cols(), map.rows(), 0.3, 2)).collect();
        let in_degree = |degree: usize| {
            let upward = maps.get(degree).map(|map| product(&homotopy[degree], map));
            let downward = degree.checked_sub(1).map(|below| product(&maps[below], &homotopy[below]));
            let terms = upward.iter().chain(&downward).flat_map(Matrix::entries).map(|(i, j, x)| (i, j, x.clone()));
            let size = complex.rank(degree);
            Matrix::from_entries(size, size, terms.chain((0..size).map(|k| (k, k, 5.into())))).unwrap()
        };
        let matrices: Vec<Matrix> = (0..complex.degrees()).map(in_degree).collect();
        let map = Solver::new().chain_map(&complex, &complex, &matrices).unwrap();
        let groups = homology(&complex, &HomologyOptions::new().generators());
        for group in groups.groups() {
            let orders = super::definitions::orders(group);
            let five = |k: usize| (k, k, 5i64.checked_rem(orders[k].to_i64().unwrap()).unwrap_or(5));
            let expected = Matrix::from_entries(orders.len(), orders.len(), (0..orders.len()).map(five)).unwrap();
            assert_eq!(Solver::new().induced_map(&map, &groups, &groups, group.degree()).unwrap(), expected);
        }
    }
}

#[test]
fn a_triple_cover_of_a_circle_has_degree_three_and_so_has_its_cone_relative_to_it() {
    let cone = |length| circle(length).into_iter().map(|edge| [edge, vec![-1]].concat()).collect::<Facets>();
    let pairs: Vec<(i64, i64)> = (-1..12).map(|vertex| (vertex, vertex % 4)).collect();
    let circles = [12, 4].map(|length| simplicial(&circle(length)));
    let discs = [12, 4].map(|length| relative(&simplicial(&cone(length)), &circle(length)));
    for (degree, [source, target]) in [(1, circles), (2, discs)] {
        let map = Solver::new().simplicial_map(&source, &target, &pairs).unwrap();
        let [source, target] = [source, target].map(|complex| homology(&complex, &HomologyOptions::new().generators()));
        let induced = Solver::new().induced_map(&map, &source, &target, degree).unwrap();
        assert_eq!(induced.entries().map(|(.., x)| x.to_i64().unwrap().abs()).collect::<Vec<_>>(), [3]);
    }
}
