"""`install_methods()` changes no result, does reach the library, and can be undone."""

import gc
import random
import sys
import unittest

import zsnf
from environment import (
    GF,
    QQ,
    ZZ,
    AdditiveAbelianGroup,
    ChainComplex,
    FreeGroup,
    Sandpile,
    SimplicialComplex,
    cubical_complexes,
    graphs,
    matrix,
)


def complex_of(seed):
    """A projective plane, with some random faces beside it."""
    draw = random.Random(seed)
    plane = [
        [0, 1, 2],
        [0, 2, 3],
        [0, 3, 4],
        [0, 4, 5],
        [0, 5, 1],
        [1, 2, 4],
        [2, 3, 5],
        [3, 4, 1],
        [4, 5, 2],
        [5, 1, 3],
    ]
    return SimplicialComplex(plane + [draw.sample(range(5, 12), draw.randint(1, 3)) for _ in range(5)])


def even_matrix(seed, nrows, ncols, sparse=False):
    draw = random.Random(seed)
    return matrix(ZZ, nrows, ncols, [2 * draw.randint(-5, 5) for _ in range(nrows * ncols)], sparse=sparse)


def lattice(seed, sparse=False):
    return even_matrix(seed, 20, 24, sparse).row_module()


def presented_group():
    free = FreeGroup(33)
    return free / [free([1] * 12), free([2] * 18 + [3, 1, -3, -1])]


def fresh(group):
    """Equal presentations give the same object, which remembers its invariants."""
    vars(group).pop("abelian_invariants", None)
    return group


CALLS = [
    lambda: complex_of(1).homology(),
    lambda: complex_of(2).homology(1, base_ring=GF(2)),
    lambda: [complex_of(3).homology(dim, reduced=False) for dim in (0, 5)],
    lambda: [complex_of(4).cohomology(base_ring=ring, reduced=flag) for ring in (ZZ, QQ) for flag in (True, False)],
    lambda: complex_of(5).barycentric_subdivision().homology(subcomplex=SimplicialComplex(), enlarge=False),
    lambda: (cubical_complexes.KleinBottle().cohomology(), cubical_complexes.Torus().homology(base_ring=GF(3))),
    lambda: [ChainComplex({0: even_matrix(4, 30, 33)}).homology(base_ring=ring) for ring in (ZZ, QQ, GF(2))],
    lambda: Sandpile(graphs.PetersenGraph(), 0).invariant_factors(),
    lambda: Sandpile(graphs.WheelGraph(90), 0).group_order(),
    lambda: fresh(presented_group()).abelian_invariants(),
    lambda: [(module.basis(), module.basis_matrix(), module.is_sparse()) for module in (lattice(1), lattice(2, True))],
    lambda: [(ZZ**3 / (ZZ**3).span([[2, 4, 0], [1, 1, 0]])).invariants(ones) for ones in (True, False)],
    lambda: (lattice(3).saturation() / lattice(3)).invariants(),
]
# Sage's own method must be the one to answer these.
FOREIGN_CALLS = [
    lambda: SimplicialComplex(complex_of(1), is_mutable=False).homology(1, generators=True),
    lambda: ChainComplex({0: even_matrix(5, 30, 33) / 4}).homology(),
    lambda: ChainComplex({0: (even_matrix(6, 30, 33) / 2).change_ring(GF(4))}).homology(),
    lambda: (ZZ**24).span([v / 4 for v in (ZZ**24).basis()]),
]


class Methods(unittest.TestCase):
    def answers(self, calls):
        """Each result as it prints, and whether the library was used."""
        # Until it is collected, an earlier quotient module is handed out again, with the invariants that it remembers.
        gc.collect()
        found = []
        for call in calls:
            modules = set()
            sys.setprofile(lambda frame, event, argument, seen=modules: seen.add(frame.f_globals.get("__name__")))
            try:
                result = call()
            finally:
                sys.setprofile(None)
            found.append((str(result), any(str(name).startswith("zsnf.plain") for name in modules)))
        return found

    def test_results_stay_and_the_undo_is_whole(self):
        own = self.answers(CALLS + FOREIGN_CALLS)
        self.addCleanup(zsnf.uninstall_methods)
        zsnf.install_methods()
        zsnf.install_methods()
        hooked = self.answers(CALLS + FOREIGN_CALLS)
        self.assertEqual([text for text, _ in hooked], [text for text, _ in own])
        self.assertEqual([used for _, used in hooked], [True] * len(CALLS) + [False] * len(FOREIGN_CALLS))
        zsnf.uninstall_methods()
        self.assertEqual(self.answers(CALLS + FOREIGN_CALLS), own)

    def assert_unchanged(self, calls, used):
        own = self.answers(calls)
        self.addCleanup(zsnf.uninstall_methods)
        zsnf.install_methods()
        self.assertEqual(self.answers(calls), [(text, used) for text, _ in own])

    def test_presentations_of_any_shape(self):
        draw, free = random.Random(7), FreeGroup(31)
        letters = [letter for letter in range(-31, 32) if letter]
        words = [free(draw.choices(letters, k=draw.randint(0, 40))) ** draw.randint(1, 4) for _ in range(40)]
        groups = [free / words[:count] for count in (1, 5, 30, 40)] + [free / [free([1, 2, -1, -2])]]
        self.assert_unchanged([lambda group=group: fresh(group).abelian_invariants() for group in groups], True)

    def test_large_sparse_maps_over_fields(self):
        def chains(ring, size):
            entries = {(i, (i * k + 1) % size): k for i in range(size) for k in (2, 3)}
            return ChainComplex({0: matrix(ring, size, size, entries, sparse=True)})

        self.assert_unchanged([lambda: chains(QQ, 120).homology(), lambda: chains(GF(5), 2010).homology()], True)

    def test_small_complexes_in_any_grading_and_ring(self):
        def chains(seed, grading, step, ring):
            draw = random.Random(seed)
            first = even_matrix(seed, draw.randint(0, 6), draw.randint(0, 5), sparse=draw.random() < 0.5)
            second = 3 * first.left_kernel().basis_matrix()[: draw.randint(0, 3)]
            maps = {grading.zero(): first.change_ring(ring), step: second.change_ring(ring)}
            return ChainComplex(maps, grading_group=grading, degree=step, base_ring=ring)

        plane = AdditiveAbelianGroup([0, 0])
        calls = [
            lambda arguments=(seed, grading, step, own), ring=ring: chains(*arguments).homology(base_ring=ring)
            for seed in range(12)
            for grading, step in [(ZZ, ZZ(1)), (ZZ, ZZ(-1)), (plane, plane.gen(0))]
            for own, ring in [(ZZ, ZZ), (ZZ, QQ), (ZZ, GF(3)), (QQ, QQ), (GF(2), GF(2))]
        ]
        own = [str(call()) for call in calls]
        self.addCleanup(zsnf.uninstall_methods)
        zsnf.install_methods()
        self.assertEqual([str(call()) for call in calls], own)

    def test_what_sage_does_sooner_stays_with_it(self):
        calls = [
            lambda: ChainComplex({0: even_matrix(7, 120, 130).change_ring(QQ)}).homology(),
            lambda: ChainComplex({0: even_matrix(8, 30, 33, sparse=True).change_ring(GF(3))}).homology(),
            lambda: ChainComplex({2 * k: even_matrix(k, 4, 4) for k in range(30)}).homology(),
            lambda: ChainComplex({0: even_matrix(9, 30, 33)}).homology(5),
            lambda: SimplicialComplex([range(12)]).homology(),
        ]
        self.assert_unchanged(calls, False)
