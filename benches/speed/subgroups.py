"""Relation matrices of subgroups of finite index, from permutation actions of their groups."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import product
from random import Random
from typing import TypeVar

import flint
from matrices import Matrix

# A word's letters are 1, 2, ... for the generators and -1, -2, ... for their inverses.
Word = list[int]
# The image of each point under each generator.
Action = list[list[int]]
Point = TypeVar("Point", bound=Hashable)
TwoByTwo = tuple[int, int, int, int]


def orbit(start: Point, moves: Sequence[Callable[[Point], Point]]) -> Action:
    points, numbers, action = [start], {start: 0}, list[list[int]]([] for _ in moves)
    for point in points:
        for move, images in zip(moves, action, strict=True):
            image = move(point)
            if image not in numbers:
                numbers[image] = len(points)
                points.append(image)
            images.append(numbers[image])
    return action


def schreier_generators(action: Action) -> dict[tuple[int, int], int]:
    """Numbers the (generator, point) edges that are outside a breadth-first spanning tree."""
    points, seen, columns = [0], {0}, dict[tuple[int, int], int]()
    for point in points:
        for generator, images in enumerate(action):
            if images[point] in seen:
                columns[generator, point] = len(columns)
            else:
                seen.add(images[point])
                points.append(images[point])
    return columns


def relation_matrix(relators: list[Word], action: Action) -> Matrix:
    columns, points = schreier_generators(action), range(len(action[0]))
    inverses = [sorted(points, key=images.__getitem__) for images in action]

    def trace(relator: Word, start: int) -> Iterator[tuple[int, int]]:
        point = start
        for letter in relator:
            generator, source = abs(letter) - 1, point
            point = (action if letter > 0 else inverses)[generator][point]
            column = columns.get((generator, source if letter > 0 else point))
            if column is not None:
                yield column, 1 if letter > 0 else -1
        assert point == start, "the action does not satisfy the relators"

    return Matrix.of_rows((trace(relator, point) for point in points for relator in relators), len(columns))


def cover(relators: list[Word], action: Action, prime: int, depth: int, rng: Random) -> Action:
    """The action on the cosets of the kernel of a random map from the subgroup onto (Z/prime)^depth."""
    matrix, columns = relation_matrix(relators, action), schreier_generators(action)
    residues = flint.nmod_mat(matrix.rows, matrix.cols, prime)
    for i, j, value in matrix.entries:
        residues[i, j] = value
    basis, nullity = residues.nullspace()
    while True:
        weights = [rng.randrange(prime) * (k < nullity) for k in range(matrix.cols) for _ in range(depth)]
        maps = basis * flint.nmod_mat(matrix.cols, depth, weights, prime)
        if maps.rank() == min(depth, nullity):
            break
    shifts = {edge: [int(maps[j, k]) for k in range(depth)] for edge, j in columns.items()}

    def move(generator: int) -> Callable[[tuple[int, ...]], tuple[int, ...]]:
        def moved(point: tuple[int, ...]) -> tuple[int, ...]:
            shift = shifts.get((generator, point[0]), [0] * depth)
            return action[generator][point[0]], *((x + y) % prime for x, y in zip(point[1:], shift, strict=True))

        return moved

    return orbit((0,) * (depth + 1), [move(generator) for generator in range(len(action))])


def multiply(a: TwoByTwo, b: TwoByTwo, p: int) -> TwoByTwo:
    top = (a[0] * b[0] + a[1] * b[2]) % p, (a[0] * b[1] + a[1] * b[3]) % p
    return *top, (a[2] * b[0] + a[3] * b[2]) % p, (a[2] * b[1] + a[3] * b[3]) % p


def regular_action(generators: list[TwoByTwo], p: int) -> Action:
    def times(generator: TwoByTwo) -> Callable[[TwoByTwo], TwoByTwo]:
        return lambda element: multiply(element, generator, p)

    return orbit((1, 0, 0, 1), [times(generator) for generator in generators])


def fibonacci(depth: int) -> Matrix:
    """A subgroup of index 152 * 5^depth in F(2,9), which maps onto Q8 x C19 within GL(2,191)."""
    p = 191
    a, b = next((a, b) for a, b in product(range(p), repeat=2) if (a * a + b * b + 1) % p == 0)
    root = pow(2, (p - 1) // 19, p)
    # 5 is a golden ratio modulo 19.
    images = [multiply((0, 1, p - 1, 0), (root, 0, 0, root), p), multiply((a, b, b, -a), (root**5, 0, 0, root**5), p)]
    for _ in range(7):
        images.append(multiply(images[-2], images[-1], p))
    relators = [[k + 1, (k + 1) % 9 + 1, -((k + 2) % 9 + 1)] for k in range(9)]
    action = regular_action(images, p)
    return relation_matrix(relators, cover(relators, action, 5, depth, Random(depth)) if depth else action)


def inverse(word: Word) -> Word:
    return [-letter for letter in reversed(word)]


def heineken(depth: int) -> Matrix:
    """A subgroup of index 120 * 2^depth in the Heineken group, which maps onto SL(2,5)."""

    def commutator(a: Word, b: Word) -> Word:
        return inverse(a) + inverse(b) + a + b

    def engel(x: TwoByTwo, y: TwoByTwo) -> TwoByTwo:
        for _ in range(2):
            back = multiply(y, x, 5)
            y = multiply((back[3], -back[1], -back[2], back[0]), multiply(x, y, 5), 5)
        return y

    relators = [commutator([x], commutator([x], [y])) + [-z] for x, y, z in [(1, 2, 3), (2, 3, 1), (3, 1, 2)]]
    group = [(a, b, c, d) for a, b, c, d in product(range(5), repeat=4) if (a * d - b * c) % 5 == 1]
    triples = ((x, y, engel(x, y)) for x, y in product(group, repeat=2) if x != y)
    action = regular_action(next([x, y, z] for x, y, z in triples if engel(y, z) == x and engel(z, x) == y), 5)
    while len(action[0]) < 120 << depth:
        missing = ((120 << depth) // len(action[0])).bit_length() - 1
        action = cover(relators, action, 2, min(missing, 4), Random(depth))
    return relation_matrix(relators, action)


def mobius(matrix: TwoByTwo, p: int) -> list[int]:
    """The action on the projective line over F_p, whose last point is infinity."""
    a, b, c, d = matrix
    pairs = [(a * x + c, (b * x + d) % p) for x in range(p)] + [(a, b % p)]
    return [top * pow(bottom, -1, p) % p if bottom else p for top, bottom in pairs]


# A presentation of SL_2(Z[i]), with capitals for inverses.
PICARD_GENERATORS = "altuj"
PICARD_RELATORS = "aaj llj alalj tltlj ululj atatatj ualualual tuTU jj ajAJ ljLJ tjTJ ujUJ"


def picard_action(p: int) -> Action:
    """The action of that group on the projective line modulo a prime of norm p, for a prime p that is 1 modulo 4."""
    i = next(x for x in range(p) if (x * x + 1) % p == 0)
    return [mobius(m, p) for m in [(0, -1, 1, 0), (i, 0, 0, -i), (1, 1, 0, 1), (1, i, 0, 1), (-1, 0, 0, -1)]]


def bianchi(p: int) -> Matrix:
    """Gamma_0 of that prime."""
    letters = {name: k for k, name in enumerate(PICARD_GENERATORS, 1)}
    letters |= {name.upper(): -k for name, k in letters.items()}
    return relation_matrix([[letters[name] for name in word] for word in PICARD_RELATORS.split()], picard_action(p))


def knot_cover(p: int) -> Matrix:
    """The figure-eight knot group on the projective line over F_p, for a prime p that is 1 modulo 3."""
    omega = next(x for x in range(p) if (x * x + x + 1) % p == 0)

    word = [-1, 2, 1, -2]
    return relation_matrix([word + [1] + inverse(word) + [-2]], [mobius((1, 1, 0, 1), p), mobius((1, 0, -omega, 1), p)])
