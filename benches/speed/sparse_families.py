"""Sparse families on which unit pivots alone leave a large core, or one with long entries."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from random import Random

from matrices import Matrix


def band(size: int, reach: int, least: int) -> Matrix:
    """Random entries of magnitude `least` to 9, within `reach` of the diagonal."""
    rng, values = Random(size), [x for x in range(-9, 10) if abs(x) >= least]
    places = (range(max(0, i - reach), min(size, i + reach + 1)) for i in range(size))
    return Matrix.of_rows(([(j, rng.choice(values)) for j in row] for row in places), size)


def cyclic_cover(degree: int) -> Matrix:
    """Of the figure-eight knot: the circulant of t^2 - 3t + 1."""
    return Matrix.of_rows(([((i + k) % degree, x) for k, x in enumerate([1, -3, 1])] for i in range(degree)), degree)


def arrow(size: int) -> Matrix:
    """A diagonal matrix with one full row and column."""
    rng = Random(size)
    first = [(j, rng.choice([1, -1, 2, 3])) for j in range(size)]
    others = [[(0, rng.choice([1, -1, 2, 3])), (i, rng.choice([2, 3, 5]))] for i in range(1, size)]
    return Matrix.of_rows([first, *others], size)


def diagonal(size: int) -> Matrix:
    return Matrix.of_rows(([(i, i + 1)] for i in range(size)), size)


def graph(size: int, edges: Iterable[tuple[int, int]]) -> Matrix:
    """The Laplacian."""
    rows: list[list[tuple[int, int]]] = [[] for _ in range(size)]
    for a, b in edges:
        rows[a] += [(a, 1), (b, -1)]
        rows[b] += [(b, 1), (a, -1)]
    return Matrix.of_rows(rows, size)


def grid(side: int) -> Matrix:
    """The sandpile group of a square grid whose border is the sink."""

    def row(x: int, y: int) -> list[tuple[int, int]]:
        around = [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]
        return [(x * side + y, 4), *((a * side + b, -1) for a, b in around if 0 <= a < side and 0 <= b < side)]

    return Matrix.of_rows((row(x, y) for x, y in product(range(side), repeat=2)), side * side)


def wheel(spokes: int) -> Matrix:
    return graph(spokes + 1, (edge for v in range(spokes) for edge in [(v, (v + 1) % spokes), (v, spokes)]))


def cubic_graph(size: int) -> Matrix:
    """A random pairing of three ends at each vertex."""
    ends = Random(size).sample([v for v in range(size) for _ in range(3)], 3 * size)
    return graph(size, zip(ends[::2], ends[1::2], strict=True))


def scale_free(size: int) -> Matrix:
    """Each new vertex joins two older ones, chosen in proportion to their degrees."""
    rng, ends = Random(size), [0, 1]
    for v in range(2, size):
        older: set[int] = set()
        while len(older) < 2:
            older.add(rng.choice(ends))
        ends += [end for w in sorted(older) for end in (v, w)]
    return graph(size, zip(ends[::2], ends[1::2], strict=True))


def weighted_tree(size: int) -> Matrix:
    """Each new vertex joins an older one by up to five edges."""
    rng = Random(size)
    return graph(size, [edge for v in range(1, size) for edge in [(v, rng.randrange(v))] * rng.randint(1, 5)])


def scattered(rows: int, cols: int, per_row: int, values: Sequence[int]) -> Iterator[list[tuple[int, int]]]:
    """Rows with random entries, one of them on the diagonal as it wraps round."""
    rng = Random(cols)
    for i in range(rows):
        yield [(j, rng.choice(values)) for j in sorted({i % cols, *rng.sample(range(cols), per_row - 1)})]


def no_units(cols: int) -> Matrix:
    return Matrix.of_rows(scattered(2 * cols, cols, 4, [2, -2, 3, -3, 4, 5, 6]), cols)


def modulo(order: int, rows: int, cols: int) -> Matrix:
    """Sparse relations over Z/order."""
    return Matrix.of_rows([*scattered(rows, cols, 5, [1, -1, 2]), *([(j, order)] for j in range(cols))], cols)


def ten_bits(size: int) -> Matrix:
    """Square, with hundreds of primes among its entries."""
    return Matrix.of_rows(scattered(size, size, 4, range(2, 1000)), size)


def sparse_tall(cols: int) -> Matrix:
    return Matrix.of_rows(scattered(11 * cols // 10, cols, 5, [1, -1]), cols)
