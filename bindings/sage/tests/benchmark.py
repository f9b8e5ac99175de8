"""Times the package beside Sage's own functions, and how soon an alarm ends a run."""

import time
from contextlib import suppress
from functools import partial
from itertools import permutations, product

import zsnf
from cysignals.alarm import AlarmInterrupt, alarm
from environment import ZZ, SimplicialComplex, matrix, simplicial_complexes
from test_session import dense, endless
from test_structures import matching_complex


def timed(function, *arguments):
    start = time.perf_counter()
    return function(*arguments), time.perf_counter() - start


def matching(n):
    return simplicial_complexes.MatchingComplex(n)


# Both sides import their modules before the clock starts.
zsnf.homology(matching(5)), matching(5).homology()
(ours, our_time), (theirs, their_time) = timed(zsnf.homology, matching(9)), timed(matching(9).homology)
assert ours == theirs
print(f"MatchingComplex(9): {our_time:.3f} s; Sage {their_time:.1f} s; {their_time / our_time:.0f} times as fast")
for n in (10, 11):
    groups, seconds = timed(zsnf.homology, matching_complex(n))
    print(f"MatchingComplex({n}): {seconds:.2f} s; {groups}")

# A three-dimensional torus, cut into simplices by stepping along its axes in every order.
SIDE = 34
paths = [
    [sum((corner[axis] + (axis in order[:steps])) % SIDE * SIDE**axis for axis in range(3)) for steps in range(4)]
    for corner in product(range(SIDE), repeat=3)
    for order in permutations(range(3))
]
torus = SimplicialComplex(paths, maximality_check=False, is_mutable=False)
generators, seconds = timed(partial(zsnf.homology, generators=True), torus)
assert [len(generators[degree]) for degree in (1, 2, 3)] == [3, 3, 1]
print(f"generators of a torus with {26 * SIDE**3:,} faces: {seconds:.2f} s")

_, seconds = timed(zsnf.plain.IntMatrix, matrix(ZZ, dense(1000, 8)))
print(f"converting a dense 1000 x 1000 matrix: {seconds:.2f} s")

alarm(1)
start = time.perf_counter()
with suppress(AlarmInterrupt):
    endless()
print(f"from an alarm to its exception: {time.perf_counter() - start - 1:.3f} s")
