"""What each result must be, by PARI and FLINT. A check takes a handle, its rows and their invariants."""

from math import gcd

import cypari2
from flint import fmpz, fmpz_mat, nmod_mat
from library import WANT_IMAGES, WANT_P, WANT_Q

pari = cypari2.Pari(size=1 << 28, sizemax=1 << 32)


def reference(rows):
    """PARI's invariants, from FLINT's Hermite form where that spares PARI an explosion of entries."""
    if min(len(rows), len(rows[0])) > 12:
        rows = [row for row in fmpz_mat(rows).hnf().tolist() if any(row)]
    if not rows:
        return []
    transposed = pari.matrix(len(rows[0]), len(rows), [int(row[j]) for j in range(len(rows[0])) for row in rows])
    return sorted(int(d) for d in transposed.matsnf() if d)


def diagonal_rows(rows, cols, diagonal):
    return [[diagonal[i] if i == j < len(diagonal) else 0 for j in range(cols)] for i in range(rows)]


def spans(matrix):
    """Whether the rows span all integer vectors."""
    form = matrix.hnf()
    return form.nrows() >= form.ncols() and all(form[i, i] == 1 for i in range(form.ncols()))


def generates(elements, orders):
    """Whether these rows generate the sum of cyclic groups whose orders ascend by divisibility, with 0 for Z."""
    if len(orders) < 100 or orders[-1] == 0:
        return spans(fmpz_mat(elements + diagonal_rows(len(orders), len(orders), orders)))
    # FLINT's Hermite form would take minutes. It is enough to generate the quotient by each prime, and the primes
    # of the last order alone are taken together, since they are too long to find.
    for prime, _ in fmpz(orders[-2]).factor():
        first = next(k for k, order in enumerate(orders) if order % prime == 0)
        if nmod_mat([row[first:] for row in elements], int(prime)).rank() < len(orders) - first:
            return False
    return gcd(orders[-1], *(row[-1] for row in elements)) == 1


def invariants(handle, _rows, diagonal):
    return handle.diagonal() == diagonal


def images(handle, rows, diagonal):
    """A well-defined map onto a group with the right invariants is an isomorphism."""
    if handle.diagonal(WANT_IMAGES) != diagonal:
        return False
    [found] = handle.matrices("isomorphism", True, False)
    orders = [d for d in diagonal if d > 1] + [0] * (len(rows[0]) - len(diagonal))
    if not orders:
        return not any(found)
    sums = (fmpz_mat(rows) * fmpz_mat(found)).tolist()
    well_defined = all(x % d == 0 if d else x == 0 for row in sums for x, d in zip(row, orders, strict=True))
    return well_defined and generates(found, orders)


def transforms(handle, rows, diagonal):
    if handle.diagonal(WANT_P | WANT_Q) != diagonal:
        return False
    p, q = map(fmpz_mat, handle.matrices("transforms", True, True))
    form = fmpz_mat(diagonal_rows(len(rows), len(rows[0]), diagonal))
    return p * fmpz_mat(rows) * q == form and abs(p.det()) == abs(q.det()) == 1


def hermite_form(handle, rows, _diagonal):
    [form] = handle.matrices("hermite_form", True, False)
    return fmpz_mat(form) == fmpz_mat(rows).hnf()


def hermite_transform(handle, rows, _diagonal):
    form, transform = map(fmpz_mat, handle.matrices("hermite_form", True, True))
    return form == fmpz_mat(rows).hnf() == transform * fmpz_mat(rows) and abs(transform.det()) == 1


def kernel(handle, rows, diagonal):
    """Enough solutions are a basis of all if their columns span, so that no rational combination is missing."""
    [basis] = handle.matrices("kernel", True)
    if len(basis) != len(rows) - len(diagonal):
        return False
    return not basis or ((fmpz_mat(basis) * fmpz_mat(rows)).is_zero() and spans(fmpz_mat(basis).transpose()))
