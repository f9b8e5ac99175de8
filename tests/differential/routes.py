"""Checks the routes that only larger matrices reach, with PARI and FLINT: `routes.py LIBRARY COUNT [FIRST_SEED]`.

Each kind gives a matrix, and a test of its invariants that does not depend on zsnf.
"""

import sys
from collections import Counter
from math import prod
from random import Random

import checks
from flint import fmpz_mat, nmod_mat
from library import Handle, Library
from outcome import finish

ROUTES = {
    "sparse elimination": "sparse_rounds",
    "contents of lines": "primitive_matrices",
    "scaled core": "scaled_cores",
    "balanced elimination": "balanced_cores",
    "shown exponent": "shown_exponents",
    "sparse prime powers": "seconds:sparse local forms",
    "tall core": "tall_cores",
    "repeats dropped": "repeated_rows",
    "long lines last": "long_lines",
    "compression": "compressions",
    "lifting through the program": "wrapping_liftings",
    "rank without a kernel": "ranks_without_kernel",
    "definite factors": "definite_factors",
    "factors of the Gram matrix": "gram_factors",
}
PRIME = 2**61 - 1


def equal_to_reference(rows):
    return checks.reference(rows).__eq__


def of_order(square):
    """For a matrix whose torsion has the order |det square|. With an isomorphism that settles the group."""
    determinant = int(nmod_mat(square, PRIME).det())
    return lambda diagonal: (
        len(diagonal) == len(square) and prod(diagonal) % PRIME in (determinant, PRIME - determinant)
    )


def banded(rows, cols, reach, draw):
    return [[draw() if abs(i * cols // rows - j) <= reach else 0 for j in range(cols)] for i in range(rows)]


def scattered(rng, rows, cols, per_row, pool):
    matrix = [[0] * cols for _ in range(rows)]
    for i, row in enumerate(matrix):
        for j in [i % cols, *rng.sample(range(cols), per_row - 1)]:
            row[j] = rng.choice(pool)
    return matrix


def band(rng):
    cols = rng.randint(130, 170)
    pool = rng.choice([[2, -2, 3, 4, -5, 6, 9], [2, -4, 6, 8, 3], [2, -3, 5003, 5003 * 5009, 4, 6]])
    rows = banded(cols + rng.choice([0, 0, 1, 3]), cols, rng.randint(1, 2), lambda: rng.choice(pool))
    return rows, equal_to_reference(rows)


def wide_band(rng):
    """Its zeros stop a sweep, and some rows share a factor."""
    size, factor = rng.randint(700, 800), rng.choice([1, 2, 6])
    rows = banded(size, size, rng.randint(6, 9), lambda: rng.randint(-3, 3))
    rows = [[x * factor for x in row] if i % 50 == 0 else row for i, row in enumerate(rows)]
    return rows, of_order(rows)


def band_of_long_entries(rng):
    size, factor = rng.randint(190, 220), rng.choice([2, 6, 2**31 - 1])
    rows = banded(size, size, 1, lambda: rng.randint(1, 2**30) * rng.choice([1, 1, 1, factor]))
    return rows, of_order(rows)


def without_units(rng):
    cols = rng.randint(120, 150)
    rows = scattered(rng, 2 * cols, cols, 3, rng.choice([[2, -2, 3, 4, 5, 6], [2, 4, 6, -2, 9]]))
    for row in rows:
        row[0] *= 7
    return rows, equal_to_reference(rows)


def modulo(rng):
    cols, order = rng.randint(30, 70), rng.choice([12, 2**30, 5003 * 5009, 2**64 + 2])
    rows = scattered(rng, rng.randint(20, cols), cols, 4, [1, 2, -2, 6, 5003])
    rows += [[order * (i == j) for j in range(cols)] for i in range(cols)]
    return rows, equal_to_reference(rows)


def one_long(rng):
    size = rng.randint(33, 40)
    rows = [[rng.randint(-3, 3) for _ in range(size)] for _ in range(size + rng.randint(0, 1))]
    for i in rng.sample(range(size), rng.randint(1, 2)):
        rows[i][rng.randrange(size)] = rng.getrandbits(1000)
    return rows, equal_to_reference(rows)


def tall(rng):
    """Many sums of a few rows, which are all there too."""
    base = scattered(rng, 120 - rng.randint(0, 1), 120, 40, [1, -1, 2, 3, -2])
    sums = [[x + y for x, y in zip(*rng.sample(base, 2), strict=True)] for _ in range(2800)]
    return base + sums, equal_to_reference(base)


def repeating(rng):
    cols = rng.randint(60, 90)
    base = scattered(rng, cols // 2, cols, 2, [1, -1]) + scattered(rng, cols // 2, cols, 4, [1, -1, 2])
    return base + [rng.choice(base) for _ in range(1000)], equal_to_reference(base)


def dense_with_repeated_factors(rng):
    size, factor = 450, rng.choice([2, 12, 5003])
    scales = [factor if i < rng.choice([2, 9]) else 1 for i in range(size)]
    rows = [[scale * rng.randint(-2, 2) for _ in range(size)] for scale in scales]
    return rows, of_order(rows)


def low_rank(rng):
    """Both factors have all invariants 1, but for a chance of about 2^-50."""
    rank, cols = 200, 255
    scales = sorted(rng.choice([1, 1, 2, 6, 6 * 5003]) if k < 4 else 1 for k in range(rank))
    left = fmpz_mat([[rng.randint(-30, 30) * scale for scale in scales] for _ in range(cols)])
    right = fmpz_mat([[rng.randint(-30, 30) for _ in range(cols)] for _ in range(rank)])
    return [[int(x) for x in row] for row in (left * right).tolist()], scales.__eq__


def filling(rng):
    """Its core is dear enough for elimination with fill to pay."""
    size = rng.randint(250, 350)
    rows = scattered(rng, size, size, 4, [1, -1, 2, 3, -5, 2**29 + 11])
    for i, row in enumerate(rows):
        row[i] = rng.choice([7, -11, 13])
    return rows, of_order(rows)


def expander(rng):
    rows = scattered(rng, 1000, 1000, 14, [1, -1])
    return rows, of_order(rows)


def network(rng):
    """The Laplacian of a graph whose new vertices join older ones, and in which some vertices are twins."""
    size, twins = 1500, rng.choice([0, 3, 12])
    edges = [(v, rng.randrange(v)) for v in range(1, size) for _ in range(3)]
    edges += [(size + twin, v) for twin in range(twins) for v in (0, 1, 2)]
    rows = [[0] * (size + twins) for _ in range(size + twins)]
    for a, b in edges + [(b, a) for a, b in edges]:
        rows[a][a] += 1
        rows[a][b] -= 1
    return rows, of_order([row[1:] for row in rows[1:]])


def scaled_lines(rng):
    """Its units show only once the factors of its rows and columns are gone."""
    size = rng.randint(500, 600)
    rows = scattered(rng, size, size, 5, [1, -1])
    for i, row in enumerate(rows):
        row[i] = 7
    down, across = ([rng.choice(pool) for _ in range(size)] for pool in ([1, 2, 3, 5003], [1, 1, 4]))
    rows = [[x * a * b for x, a in zip(row, across, strict=True)] for row, b in zip(rows, down, strict=True)]
    return rows, of_order(rows)


KINDS = [band, modulo, without_units, one_long, band_of_long_entries, repeating, tall]
KINDS += [dense_with_repeated_factors, low_rank, expander, network, filling, wide_band, scaled_lines]


def main():
    sys.set_int_max_str_digits(0)
    library = Library(sys.argv[1])
    count = int(sys.argv[2])
    first = int(sys.argv[3]) if len(sys.argv) > 3 else 0
    reached, failed = Counter(), 0
    for seed in range(first, first + count):
        rng = Random(seed)
        kind = KINDS[seed % len(KINDS)]
        rows, is_right = kind(rng)
        if kind not in (tall, repeating) and rng.random() < 0.3:
            rows = [list(column) for column in zip(*rows, strict=True)]
        rng.shuffle(rows)
        with Handle(library, rows, f"auto:seed={seed}") as handle:
            diagonal = handle.diagonal()
            reached.update(handle.statistic_names())
            # A long kernel makes the images too dear, and they take the usual route anyway.
            if not (is_right(diagonal) and (kind is low_rank or checks.images(handle, rows, diagonal))):
                failed += 1
                print(f"seed {seed} ({kind.__name__}) is wrong", flush=True)
    finish(ROUTES, reached, count, failed)


if __name__ == "__main__":
    main()
