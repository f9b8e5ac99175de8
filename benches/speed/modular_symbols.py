"""Relations among the Manin symbols of Gamma_0(p), whose entries are binomial coefficients."""

from collections.abc import Iterator
from math import comb

from matrices import Matrix
from subgroups import TwoByTwo, mobius

IDENTITY = (1, 0, 0, 1)
ORDER_TWO = (0, -1, 1, 0)
ORDER_THREE = (0, -1, 1, -1)
ORDER_THREE_SQUARED = (-1, 1, -1, 0)


def substituted(power: int, degree: int, matrix: TwoByTwo) -> Iterator[tuple[int, int]]:
    """The terms of (aX + bY)^power (cX + dY)^(degree - power), each as its power of X and its coefficient."""
    a, b, c, d = matrix
    rest = degree - power
    for i in range(power + 1):
        for j in range(rest + 1):
            yield i + j, comb(power, i) * a**i * b ** (power - i) * comb(rest, j) * c**j * d ** (rest - j)


def modular_symbols(weight: int, level: int) -> Matrix:
    """For an even weight and a prime level. A symbol is a point of the projective line and a monomial."""
    monomials = weight - 1
    rows: list[list[tuple[int, int]]] = []
    for subgroup in ([IDENTITY, ORDER_TWO], [IDENTITY, ORDER_THREE, ORDER_THREE_SQUARED]):
        moves = [mobius(element, level) for element in subgroup]
        for power in range(monomials):
            polynomials = [[term for term in substituted(power, weight - 2, g) if term[1]] for g in subgroup]
            for point in range(level + 1):
                parts = zip(moves, polynomials, strict=True)
                rows.append([(move[point] * monomials + k, value) for move, terms in parts for k, value in terms])
    return Matrix.of_rows(rows, (level + 1) * monomials)
