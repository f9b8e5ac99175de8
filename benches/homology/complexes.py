"""The simplicial complexes of the homology benchmark, as lists of facets."""

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import accumulate, combinations, permutations
from random import Random

Facets = list[tuple[int, ...]]

PROJECTIVE_PLANE: Facets = [
    tuple(map(int, digits)) for digits in ("013", "015", "024", "025", "034", "123", "124", "145", "235", "345")
]


def circle(length: int) -> Facets:
    return [*((k, k + 1) for k in range(length - 1)), (0, length - 1)]


def sphere(dimension: int) -> Facets:
    return list(combinations(range(dimension + 2), dimension + 1))


def times(left: Facets, right: Facets) -> Facets:
    """The product, with each pair of facets cut into staircases. Facets must be ascending, and of one size."""
    width = 1 + max(map(max, right))
    steps = len(left[0]) + len(right[0]) - 2
    staircases = []
    for turns in combinations(range(steps), len(left[0]) - 1):
        heights = accumulate((step in turns for step in range(steps)), initial=0)
        staircases.append([(height, step - height) for step, height in enumerate(heights)])
    return [tuple(a[i] * width + b[j] for i, j in stairs) for a in left for b in right for stairs in staircases]


def product(*factors: Facets) -> Facets:
    return reduce(times, factors)


def subdivided(facets: Facets, rounds: int) -> Facets:
    """The barycentric subdivision, repeated."""
    for _ in range(rounds):
        centres: dict[frozenset[int], int] = {}
        flags = (order for facet in facets for order in permutations(facet))
        facets = [
            tuple(sorted(centres.setdefault(frozenset(flag[: k + 1]), len(centres)) for k in range(len(flag))))
            for flag in flags
        ]
    return facets


def shuffled(facets: Facets) -> Facets:
    """The same complex with its vertices and its facets in random order."""
    random = Random(0)
    names = list(range(1 + max(map(max, facets))))
    random.shuffle(names)
    return random.sample([tuple(names[vertex] for vertex in facet) for facet in facets], len(facets))


def matching(points: int) -> Facets:
    """The vertices are the pairs of points, and the faces are the sets of disjoint pairs."""
    pairs = {pair: number for number, pair in enumerate(combinations(range(points), 2))}

    def matchings(rest: list[int]) -> Iterator[tuple[int, ...]]:
        if len(rest) < 2:
            yield ()
            return
        for partner in rest[1:]:
            for others in matchings([point for point in rest[1:] if point != partner]):
                yield (pairs[rest[0], partner], *others)
        if len(rest) % 2 == 1:
            yield from matchings(rest[1:])

    return list(matchings(list(range(points))))


USUAL: dict[str, Callable[[], Facets]] = {
    "torus2-130": lambda: product(circle(130), circle(130)),
    "torus3-16": lambda: product(circle(16), circle(16), circle(16)),
    "torus3-34": lambda: product(circle(34), circle(34), circle(34)),
    "torus3-34-shuffled": lambda: shuffled(product(circle(34), circle(34), circle(34))),
    "rp2-subdivided5": lambda: subdivided(PROJECTIVE_PLANE, 5),
    "s3-subdivided3": lambda: subdivided(sphere(3), 3),
    "rp2xrp2-subdivided1": lambda: subdivided(product(PROJECTIVE_PLANE, PROJECTIVE_PLANE), 1),
    "rp2xrp2xrp2": lambda: product(PROJECTIVE_PLANE, PROJECTIVE_PLANE, PROJECTIVE_PLANE),
    "s2xs2xs1-10": lambda: product(subdivided(sphere(2), 1), subdivided(sphere(2), 1), circle(10)),
    "matching11": lambda: matching(11),
    "matching12": lambda: matching(12),
    "matching13": lambda: matching(13),
}

# Ten times the faces of `torus3-34` and six times those of `s2xs2xs1-10`, to show how time and memory grow.
LARGER: dict[str, Callable[[], Facets]] = {
    "torus3-73": lambda: product(circle(73), circle(73), circle(73)),
    "s2xs2xs1-64": lambda: product(subdivided(sphere(2), 1), subdivided(sphere(2), 1), circle(64)),
}

# Only on request.
OTHERS: dict[str, Callable[[], Facets]] = {"matching14": lambda: matching(14)}
