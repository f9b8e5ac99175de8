"""Checks the routes of large boundary maps, by ranks modulo primes: `boundaries.py LIBRARY COUNT [FIRST_SEED]`.

These matrices are too large for FLINT's dense ones, so a plain sparse elimination finds the ranks.
"""

import sys
from collections import Counter
from itertools import combinations, permutations, product
from random import Random

from library import Handle, Library
from outcome import finish

ROUTES = {"thin core": "thin_cores", "rank modulo 2 in bits": "binary_cores", "contents of lines": "primitive_matrices"}
# The side of the torus, and the factors of the rows.
KINDS = [(14, [1]), (9, [1]), (13, [1, 1, 2, 3, 12])]
PRIMES = [2, 3, 5, 2**61 - 1]


def triangles(side, is_twisted):
    """Those of a torus of three dimensions. If it is twisted, a step past the end of one axis swaps the other two."""

    def vertex(x, y, z):
        y, z = (z, y) if is_twisted and x == side else (y, z)
        return (x % side * side + y % side) * side + z % side

    found = set()
    for corner, axes in product(product(range(side), repeat=3), permutations(range(3))):
        path = [[x + (axis in axes[:steps]) for axis, x in enumerate(corner)] for steps in range(4)]
        found.update(combinations(sorted(vertex(*point) for point in path), 3))
    return sorted(found)


def boundary_map(rng, side, scales):
    """A row for most triangles, each a dictionary from its edges' numbers, and multiplied by one of the scales."""
    numbers, rows, share = {}, [], rng.choice([1, 1, 0.9])
    for a, b, c in triangles(side, rng.random() < 0.5):
        if rng.random() < share:
            scale, edges = rng.choice(scales), {(b, c): 1, (a, c): -1, (a, b): 1}
            rows.append({numbers.setdefault(edge, len(numbers)): scale * sign for edge, sign in edges.items()})
    return rows, len(numbers)


def rank_modulo(rows, prime):
    pivots = {}
    for integers in rows:
        row = {col: value % prime for col, value in integers.items() if value % prime}
        while row and (last := max(row)) in pivots:
            factor = row[last]
            for col, value in pivots[last].items():
                row[col] = (row.get(col, 0) - factor * value) % prime
                if not row[col]:
                    del row[col]
        if row:
            inverse = pow(row[last], -1, prime)
            pivots[last] = {col: value * inverse % prime for col, value in row.items()}
    return len(pivots)


def sms_text(rows, cols):
    entries = (f"{i + 1} {col + 1} {value}\n" for i, row in enumerate(rows) for col, value in sorted(row.items()))
    return f"{len(rows)} {cols} M\n{''.join(entries)}0 0 0\n"


def main():
    library = Library(sys.argv[1])
    count = int(sys.argv[2])
    first = int(sys.argv[3]) if len(sys.argv) > 3 else 0
    reached, failed = Counter(), 0
    for seed in range(first, first + count):
        rows, cols = boundary_map(Random(seed), *KINDS[seed % len(KINDS)])
        expected = [rank_modulo(rows, prime) for prime in PRIMES]
        with Handle(library, sms_text(rows, cols), f"auto:seed={seed}") as handle:
            ranks = []
            for prime in PRIMES:
                ranks.append(handle.rank_modulo(prime))
                reached.update(handle.statistic_names())
            diagonal = handle.diagonal()
            reached.update(handle.statistic_names())
        if not ranks == expected == [sum(d % prime != 0 for d in diagonal) for prime in PRIMES]:
            failed += 1
            print(f"seed {seed} is wrong", flush=True)
    finish(ROUTES, reached, count, failed)


if __name__ == "__main__":
    main()
