"""`plain.homology` and `plain.homology_basis` on each kind of input."""

import tempfile
import unittest
from collections import Counter
from itertools import combinations
from pathlib import Path

import numpy as np
import scipy.sparse
from zsnf import plain

PLANE = [tuple(map(int, digits)) for digits in ("013", "015", "024", "025", "034", "123", "124", "145", "235", "345")]


def boundary(chain):
    terms = Counter()
    for cell, value in chain.items():
        for k in range(len(cell)):
            terms[cell[:k] + cell[k + 1 :]] += (-1) ** k * value
    return {face: value for face, value in terms.items() if value}


class Homology(unittest.TestCase):
    def test_every_form_of_facets(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "plane.txt")
            path.write_text(f"facets := {[list(facet) for facet in PLANE]};")
            forms = [
                PLANE,
                np.array(PLANE, dtype=np.int32),
                np.array(PLANE, dtype=np.uint64) + np.uint64(2**63),
                path,
                map(frozenset, PLANE),
                [[(vertex, "x") if vertex % 2 else str(vertex) for vertex in facet] for facet in PLANE],
                [[vertex << 70 for vertex in facet] for facet in PLANE],
            ]
            for X in forms:
                self.assertEqual(str(plain.homology(X)), "{0: 0, 1: C2, 2: 0}")

    def test_options(self):
        self.assertEqual(str(plain.homology(PLANE, reduced=False, cohomology=True)), "{0: Z, 1: 0, 2: C2}")
        self.assertEqual(str(plain.homology(PLANE, base_ring="QQ", reduced=False)), "{0: Z, 1: 0, 2: 0}")
        self.assertEqual(str(plain.homology(PLANE, range(-1, 4), 6)), "{-1: 0, 0: 0, 1: C2, 2: C2, 3: 0}")
        self.assertEqual(str(plain.homology(PLANE, 2, subcomplex=combinations(range(6), 2))), "Z^10")
        self.assertEqual((plain.homology([]), str(plain.homology([], -1))), ({}, "Z"))
        self.assertEqual(str(plain.homology([range(80)], 1)), "0")

    def test_cubes_in_an_array(self):
        ring = [[(x, x + 1), (y - 5, y - 4)] for x in range(3) for y in range(3) if (x, y) != (1, 1)]
        expected = plain.homology(ring, cubical=True, generators=True)
        self.assertEqual([len(cycles) for cycles in expected.values()], [0, 1, 0])
        for X in (np.array(ring), np.array(ring, dtype=np.int8, order="F"), np.array(ring, dtype=">i4")):
            self.assertEqual(plain.homology(X, cubical=True, generators=True), expected)
            self.assertEqual(str(plain.homology(X, 1, cubical=True, subcomplex=X[::7])), "Z^2")
        self.assertEqual(plain.homology(np.zeros((0, 2, 2), dtype=int), cubical=True), {})
        self.assertRaisesRegex(ValueError, "cube 0", plain.homology, np.array([[[0, 2]]]), cubical=True)

    def test_matrices_in_any_degrees(self):
        for low in (-3, 1, 5, 1000):
            maps = {low: scipy.sparse.csr_matrix((2, 1), dtype=int), low + 1: [[2, 2]], low + 3: np.array([[3]])}
            groups = plain.homology(maps)
            self.assertEqual(list(groups), list(range(low - 1, low + 4)))
            self.assertEqual(str(list(groups.values())), "[Z, C2 x Z, 0, C3, 0]")
            self.assertEqual(str(plain.homology(maps, low, subcomplex={low: [0]})), "C2")

    def test_generators_and_their_classes(self):
        X = [*PLANE, (0, 7), (7, 8), (8, 0)]
        basis = plain.homology_basis(X)
        torsion, free = basis.generators(1)
        self.assertEqual([cycle for _, cycle in plain.homology(X, generators=True)[1]], [torsion, free])
        self.assertEqual((boundary(torsion), boundary(free)), ({}, {}))
        self.assertEqual((basis.coordinates(1, torsion), basis.coordinates(1, free)), ([1, 0], [0, 1]))
        self.assertEqual(basis.coordinates(1, boundary({(3, 1, 0): 7})), [0, 0])
        self.assertEqual(basis.coordinates(1, {cell[::-1]: 3 * value for cell, value in free.items()}), [0, -3])

    def test_induced_maps(self):
        sphere = plain.homology_basis(combinations("abcd", 3))
        self.assertEqual(sphere.induced_map(dict(zip("abcd", "bacd")), 2).tolist(), [[-1]])
        moore = plain.homology_basis({1: [[0]], 2: [[5]]})
        self.assertEqual(moore.induced_map({0: [[1]], 1: [[7]], 2: [[7]]}, 1).tolist(), [[2]])

    def test_refusals(self):
        refusals = [
            (ValueError, "facet 1 .* vertex 3 twice", lambda: plain.homology([[1, 2], [3, 3]])),
            (ValueError, "stand for 'a', 'b'", lambda: plain.homology([["a", "b", "b"]])),
            (TypeError, "facet 1 must be a list", lambda: plain.homology([[1], 2])),
            (ValueError, r"\[0, 1, 2\] of degree 2", lambda: plain.homology(PLANE, subcomplex=[(0, 1, 2)])),
            (ValueError, "cell 0 of degree 3 is 1", lambda: plain.homology({2: [[1]], 3: [[1]]})),
            (ValueError, "do not fit in degree 1", lambda: plain.homology({1: [[1]], 2: [[0, 0]]})),
            (ValueError, "interval", lambda: plain.homology([[(0, 2)]], cubical=True)),
            (ValueError, "base_ring", lambda: plain.homology(PLANE, base_ring="RR")),
            (MemoryError, "too many faces", lambda: plain.homology([range(80)])),
            (ValueError, "not a cycle", lambda: plain.homology_basis(PLANE).coordinates(1, {(0, 1): 1})),
            (ValueError, "not a cell", lambda: plain.homology_basis(PLANE).coordinates(2, {(0, 1, 2): 1})),
            (ValueError, "not a simplicial map", lambda: plain.homology_basis(PLANE).induced_map(lambda v: v % 3, 1)),
        ]
        for kind, message, call in refusals:
            self.assertRaisesRegex(kind, message, call)
