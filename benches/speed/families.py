"""The families of matrices that the benchmark generates."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, permutations, product
from random import Random

import flint
from matrices import Matrix
from modular_symbols import modular_symbols
from sparse_families import (
    arrow,
    band,
    cubic_graph,
    cyclic_cover,
    diagonal,
    grid,
    modulo,
    no_units,
    scale_free,
    sparse_tall,
    ten_bits,
    weighted_tree,
    wheel,
)
from subgroups import bianchi, fibonacci, heineken, knot_cover


def boundary(faces: Iterable[tuple[object, ...]]) -> Matrix:
    """The boundary map of simplices given as ordered tuples of vertices."""
    columns: dict[tuple[object, ...], int] = {}
    rows = [
        [(columns.setdefault(face[:k] + face[k + 1 :], len(columns)), (-1) ** k) for k in range(len(face))]
        for face in faces
    ]
    return Matrix.of_rows(rows, len(columns))


def matching(points: int) -> Matrix:
    """The boundary map that carries the first torsion of the matching complex."""

    def matchings(free: list[int], size: int) -> Iterator[tuple[object, ...]]:
        if size == 0:
            yield ()
            return
        for a, b in combinations(free, 2):
            for rest in matchings([x for x in free if x > a and x != b], size - 1):
                yield (a, b), *rest

    return boundary(matchings(list(range(points)), (points + 4) // 3))


def chessboard(side: int) -> Matrix:
    """From placements of five rooks on a board with `side` by 6 squares to placements of four."""
    placements = product(combinations(range(side), 5), permutations(range(6), 5))
    return boundary(tuple(zip(rows, cols, strict=True)) for rows, cols in placements)


def random_complex(points: int) -> Matrix:
    """Random triangles, just as many as bring the burst of torsion in the first homology group."""
    count = round(0.917 * points * (points - 1) / 2)
    return boundary(Random(points).sample(list(combinations(range(points), 3)), count))


def klein_bottle(side: int) -> Matrix:
    def vertex(x: int, y: int) -> tuple[int, int]:
        return (0, -y % side) if x == side else (x, y % side)

    corners = [(x, y, step) for x, y in product(range(side), repeat=2) for step in (0, 1)]
    return boundary(
        tuple(sorted([vertex(x, y), vertex(x + s, y + 1 - s), vertex(x + 1, y + 1)])) for x, y, s in corners
    )


def three_torus(side: int) -> Matrix:
    """From the triangles of a grid on the 3-torus to its edges. Both kernels are large."""

    def moved(point: tuple[int, ...], step: tuple[int, ...]) -> tuple[int, ...]:
        return tuple((x + d) % side for x, d in zip(point, step, strict=True))

    steps = [step for step in product((0, 1), repeat=3) if any(step)]
    pairs = [(a, b) for a, b in product(steps, repeat=2) if not any(x and y for x, y in zip(a, b, strict=True))]
    points = product(range(side), repeat=3)
    return boundary((point, moved(point, a), moved(moved(point, a), b)) for point in points for a, b in pairs)


def laplacian(size: int, neighbours: Callable[[int], Iterable[int]]) -> Matrix:
    return Matrix.of_rows(([term for w in neighbours(v) for term in ((v, 1), (w, -1))] for v in range(size)), size)


def cube(dimension: int) -> Matrix:
    return laplacian(1 << dimension, lambda v: (v ^ 1 << k for k in range(dimension)))


def torus(side: int) -> Matrix:
    steps = [(0, 1), (0, -1), (1, 0), (-1, 0)]
    return laplacian(side * side, lambda v: ((v // side + x) % side * side + (v + y) % side for x, y in steps))


def random_graph(size: int) -> Matrix:
    """The Laplacian of the union of two random permutations."""
    rng = Random(size)
    forward = [rng.sample(range(size), size) for _ in range(2)]
    both = forward + [sorted(range(size), key=images.__getitem__) for images in forward]
    return laplacian(size, lambda v: (images[v] for images in both))


def random_rows(rows: int, cols: int, bound: int, rng: Random) -> list[list[int]]:
    return [[rng.randint(-bound, bound) for _ in range(cols)] for _ in range(rows)]


def dense(size: int) -> Matrix:
    return Matrix.of_dense(random_rows(size, size, 100, Random(size)))


def big_entries(bits: int) -> Matrix:
    return Matrix.of_dense(random_rows(50, 50, 1 << bits, Random(bits)))


def one_long(bits: int) -> Matrix:
    """Dense, with a single entry of this many bits."""
    rng = Random(bits)
    rows = random_rows(300, 300, 100, rng)
    rows[100][200] = rng.getrandbits(bits)
    return Matrix.of_dense(rows)


def with_scaled_rows(matrix: Matrix, rng: Random) -> Matrix:
    """Each row times 2, 3 or 6."""
    scales = [rng.choice([2, 3, 6]) for _ in range(matrix.rows)]
    return Matrix(matrix.rows, matrix.cols, [(i, j, scales[i] * value) for i, j, value in matrix.entries])


def scaled_torus(side: int) -> Matrix:
    return with_scaled_rows(torus(side), Random(side))


def weighted_edges(side: int) -> Matrix:
    """A boundary map of the 3-torus with scaled columns, as in weighted homology. It has no unit."""
    return with_scaled_rows(three_torus(side).transposed(), Random(side)).transposed()


def low_rank(size: int) -> Matrix:
    """A product through a diagonal matrix of three quarters the size."""
    rng, rank = Random(size), 3 * size // 4
    scales = [rng.choice([1, 1, 1, 2, 6, 30]) for _ in range(rank)]
    right = [[scale * x for x in row] for scale, row in zip(scales, random_rows(rank, size, 3, rng), strict=True)]
    rows = (flint.fmpz_mat(random_rows(size + size // 10, rank, 3, rng)) * flint.fmpz_mat(right)).tolist()
    return Matrix.of_dense([[int(x) for x in row] for row in rows])


def powers(size: int) -> Matrix:
    return Matrix.of_dense([[pow(i, j, size) for j in range(size)] for i in range(size)])


@dataclass
class Family:
    kind: str
    build: Callable[[int], Matrix]
    # Parameters that the peers are run on, and larger ones that show the growth.
    usual: list[int]
    larger: list[int]


FAMILIES = {
    "fibonacci": Family("subgroups", fibonacci, [0], [1, 2, 3]),
    "heineken": Family("subgroups", heineken, [0, 2], [4, 5, 6]),
    "knot-cover": Family("knot covers", knot_cover, [307, 1009], [3001, 10009, 20011]),
    "bianchi": Family("subgroups", bianchi, [101], [13381, 50021, 200009]),
    "cyclic-cover": Family("knot covers", cyclic_cover, [500], [10000, 100000]),
    "matching": Family("homology", matching, [9, 10], [11, 12]),
    "chessboard": Family("homology", chessboard, [6], [7, 8, 9]),
    "random-complex": Family("homology", random_complex, [40], [80, 130, 200]),
    "klein-bottle": Family("homology", klein_bottle, [20], [60, 200, 400]),
    "three-torus": Family("homology", three_torus, [], [20, 40]),
    "weighted-edges": Family("homology", weighted_edges, [], [12, 20]),
    "cube": Family("Laplacians", cube, [8, 10], [11, 12]),
    "torus": Family("Laplacians", torus, [20], [40, 64, 100]),
    "random-graph": Family("Laplacians", random_graph, [400], [1200, 4000]),
    "scaled-torus": Family("Laplacians", scaled_torus, [20], [60, 100]),
    "grid": Family("Laplacians", grid, [20], [100, 200, 300]),
    "wheel": Family("Laplacians", wheel, [500], [5000, 50000]),
    "cubic-graph": Family("Laplacians", cubic_graph, [500], [5000, 20000]),
    "scale-free": Family("Laplacians", scale_free, [500], [5000, 20000]),
    "weighted-tree": Family("Laplacians", weighted_tree, [500], [100000]),
    "tridiagonal": Family("thin", lambda size: band(size, 1, least=2), [500], [20000, 200000]),
    "band": Family("thin", lambda size: band(size, 5, least=2), [500], [5000, 50000]),
    "band-with-zeros": Family("thin", lambda size: band(size, 3, least=0), [500], [5000, 20000]),
    "wide-band": Family("thin", lambda size: band(size, 20, least=0), [500], [4000, 12000]),
    "arrow": Family("thin", arrow, [500], [30000, 300000]),
    "diagonal": Family("thin", diagonal, [500], [100000]),
    "no-units": Family("sparse relations", no_units, [250], [2000, 6000]),
    "modulo-12": Family("sparse relations", lambda cols: modulo(12, 5 * cols // 8, cols), [300], [8000, 20000]),
    "modulo-prime": Family("sparse relations", lambda cols: modulo(10**9 + 7, cols, cols), [300], [6000]),
    "ten-bits": Family("sparse relations", ten_bits, [300], [4000]),
    "sparse-tall": Family("sparse relations", sparse_tall, [500], [10000, 20000]),
    "modular-symbols": Family("sparse relations", lambda level: modular_symbols(12, level), [], [307, 1009]),
    "dense": Family("dense", dense, [100, 300], [1000, 3000]),
    "powers": Family("dense", powers, [211], [503, 1009, 2111]),
    "low-rank": Family("low rank", low_rank, [200], [600, 2000]),
    "big-entries": Family("big entries", big_entries, [256], [800, 2560]),
    "one-long": Family("big entries", one_long, [10000], [100000, 1000000]),
}
