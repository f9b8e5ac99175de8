"""Times Sage's own calls without and with `zsnf.install_methods()`, from the smallest input up."""

import itertools
import random
import time

import zsnf
from environment import GF, ZZ, ChainComplex, FreeGroup, Sandpile, graphs, matrix, simplicial_complexes
from sage.modules.fg_pid.fgp_module import FGP_Module_class

SIZES = [1, 3, 10, 30, 100]
LEAST_TURNS, MOST_TURNS, SECONDS_FOR_EACH = 3, 200, 2
# Every turn gets the same input, but in a new object: equal groups are one object, with its invariants cached.
NAMES = (f"x{k}_" for k in itertools.count())


def square(size):
    draw = random.Random(size)
    return matrix(ZZ, size, size, [draw.randint(1, 99) for _ in range(size * size)])


def presented_group(size):
    free = FreeGroup(size, next(NAMES))
    return free / ([free([k + 1] * 3 + [(k + 1) % size + 1] * 2) for k in range(size)] + [free([1] * 7)])


def quotient(size):
    # The operator `/` would look in a cache.
    return FGP_Module_class(ZZ**size, square(size).row_module())


# For each call: how to make a fresh object, which has nothing cached, and the call itself.
CALLS = {
    "span": (lambda size: square(size).rows(), lambda rows: rows[0].parent().span(rows)),
    "invariants of a quotient": (quotient, lambda group: group.invariants()),
    "homology of a chain complex": (lambda size: ChainComplex({0: square(size)}), lambda chains: chains.homology()),
    "the same over GF(101)": (
        lambda size: ChainComplex({0: square(size).change_ring(GF(101))}),
        lambda chains: chains.homology(),
    ),
    "homology of a surface": (
        lambda size: simplicial_complexes.SurfaceOfGenus(size // 10).disjoint_union(simplicial_complexes.Simplex(0)),
        lambda surface: surface.homology(),
    ),
    "sandpile invariants": (lambda size: Sandpile(graphs.CompleteGraph(size + 1), 0), Sandpile.invariant_factors),
    "sandpile order": (lambda size: Sandpile(graphs.CompleteGraph(size + 1), 0), Sandpile.group_order),
    "abelian invariants": (presented_group, lambda group: group.abelian_invariants()),
}


def seconds(build, call, size):
    argument = build(size)
    start = time.perf_counter()
    call(argument)
    return time.perf_counter() - start


def compare(build, call, size):
    """The least microseconds without and with the hooks. They take turns, so that a drift in speed reaches both."""
    times = {zsnf.uninstall_methods: [], zsnf.install_methods: []}
    deadline = time.perf_counter() + SECONDS_FOR_EACH
    for turn in range(MOST_TURNS):
        for switch in list(times)[:: (-1) ** turn]:
            switch()
            # Changing a class empties Python's caches for it, which a first call fills again.
            call(build(1))
            times[switch].append(seconds(build, call, size))
        if turn + 1 >= LEAST_TURNS and time.perf_counter() > deadline:
            break
    return [1e6 * min(found) for found in times.values()]


print("Microseconds by size, without and with the hooks:\n")
print("| call |", " | ".join(map(str, SIZES)), "|\n| --- |" + " ---: |" * len(SIZES))
for name, (build, call) in CALLS.items():
    print(f"| {name} |", " | ".join("{:.0f}, {:.0f}".format(*compare(build, call, size)) for size in SIZES), "|")
