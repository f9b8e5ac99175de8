"""Compares libzsnf with PARI and FLINT on seeded matrices: `compare.py LIBRARY COUNT [FIRST_SEED]`."""

import ctypes
import sys
from collections import Counter
from random import Random

import cypari2
import flint
from kinds import KINDS

WANT_IMAGES = 16
# Statistics that only one route of `auto` leaves. A run must have reached them all.
ROUTES = {
    "elimination over Z": "fill",
    "sparse elimination": "sparse_rounds",
    "peeling": "peeled",
    "implicit core": "implicit_cores",
    "kernel": "seconds:kernel",
    "lifting": "seconds:lifting",
    "floating-point bound": "seconds:bound",
    "Chinese remainders": "seconds:determinant",
    "prime powers": "seconds:local forms",
    "composite modulus": "seconds:composite form",
}

library, pari = ctypes.CDLL(sys.argv[1]), cypari2.Pari(size=1 << 28, sizemax=1 << 32)
library.zsnf_new.restype = ctypes.c_void_p
library.zsnf_error_message.restype = library.zsnf_statistic_name.restype = ctypes.c_char_p
size = ctypes.c_size_t


def call(name, *arguments):
    assert getattr(library, "zsnf_" + name)(*arguments) == 0, library.zsnf_error_message()


def rows_of(matrix):
    rows, cols = library.zsnf_matrix_rows(matrix), library.zsnf_matrix_cols(matrix)
    values, limbs = (ctypes.c_int64 * (rows * cols))(), (ctypes.c_uint64 * (library.zsnf_matrix_limbs(matrix) + 1))()
    call("matrix_get_dense", matrix, values, limbs)
    data, start, entries = bytes(limbs), 0, []
    for value in values:
        magnitude = int.from_bytes(data[start : start + 8 * abs(value)], sys.byteorder)
        entries.append(-magnitude if value < 0 else magnitude)
        start += 8 * abs(value)
    return [entries[i * cols : (i + 1) * cols] for i in range(rows)]


def own_answer(rows, seed, with_images):
    handle, matrix = ctypes.c_void_p(library.zsnf_new(size(0), size(0))), ctypes.c_void_p()
    text = str(rows).encode()
    call("read_bytes", handle, text, size(len(text)))
    call("set_strategy", handle, b"auto:seed=%d" % seed)
    call("request", handle, WANT_IMAGES * with_images)
    call("run", handle)
    call("invariants", handle, ctypes.byref(matrix))
    diagonal, images, names = [value for value, count in rows_of(matrix) for _ in range(count)], None, []
    if with_images:
        call("isomorphism", handle, ctypes.byref(matrix), None)
        images = rows_of(matrix)
    while name := library.zsnf_statistic_name(handle, size(len(names))):
        names.append(name.decode())
    library.zsnf_free(handle)
    return diagonal, images, names


def reference(rows):
    """PARI's invariants, from FLINT's Hermite form where that spares PARI an explosion of entries."""
    if min(len(rows), len(rows[0])) > 12:
        rows = [row for row in flint.fmpz_mat(rows).hnf().tolist() if any(row)]
    if not rows:
        return []
    transposed = pari.matrix(len(rows[0]), len(rows), [int(row[j]) for j in range(len(rows[0])) for row in rows])
    return sorted(int(d) for d in transposed.matsnf() if d)


def is_isomorphism(rows, diagonal, images):
    """A well-defined map onto a group with the right invariants is one."""
    orders = [d for d in diagonal if d > 1] + [0] * (len(rows[0]) - len(diagonal))
    if not orders:
        return True
    sums = (flint.fmpz_mat(rows) * flint.fmpz_mat(images)).tolist()
    span = flint.fmpz_mat(images + [[d * (i == k) for k in range(len(orders))] for i, d in enumerate(orders)]).hnf()
    well_defined = all(x % d == 0 if d else x == 0 for row in sums for x, d in zip(row, orders, strict=True))
    return well_defined and all(span[i, i] == 1 for i in range(len(orders)))


def main():
    sys.set_int_max_str_digits(0)
    count, first = int(sys.argv[2]), int(sys.argv[3]) if len(sys.argv) > 3 else 0
    reached, failed = Counter(), 0
    for seed in range(first, first + count):
        rng = Random(seed)
        kind = rng.choices(list(KINDS), KINDS.values())[0]
        rows = kind(rng)
        rows = [list(column) for column in zip(*rows, strict=True)] if rng.random() < 0.5 else rows
        diagonal, images, names = own_answer(rows, seed, rng.random() < 0.25)
        reached.update(names)
        if diagonal != reference(rows) or (images is not None and not is_isomorphism(rows, diagonal, images)):
            failed += 1
            print(f"seed {seed} ({kind.__name__}) is wrong", flush=True)
    print("matrices by route: " + ", ".join(f"{route} {reached[name]}" for route, name in ROUTES.items()))
    print(f"{count - failed} passed, {failed} failed")
    sys.exit(failed > 0 or not all(reached[name] for name in ROUTES.values()))


if __name__ == "__main__":
    main()
