"""libzsnf through ctypes, with matrices as lists of rows."""

import ctypes
import sys

WANT_P, WANT_Q, WANT_IMAGES = 1, 2, 16
size = ctypes.c_size_t


class Library:
    def __init__(self, path):
        self.c = ctypes.CDLL(path)
        self.c.zsnf_new.restype = ctypes.c_void_p
        self.c.zsnf_error_message.restype = self.c.zsnf_statistic_name.restype = ctypes.c_char_p

    def call(self, name, *arguments):
        assert getattr(self.c, "zsnf_" + name)(*arguments) == 0, self.c.zsnf_error_message()

    def rows_of(self, matrix):
        rows, cols = self.c.zsnf_matrix_rows(matrix), self.c.zsnf_matrix_cols(matrix)
        values = (ctypes.c_int64 * (rows * cols))()
        limbs = (ctypes.c_uint64 * (self.c.zsnf_matrix_limbs(matrix) + 1))()
        self.call("matrix_get_dense", matrix, values, limbs)
        data, start, entries = bytes(limbs), 0, []
        for value in values:
            magnitude = int.from_bytes(data[start : start + 8 * abs(value)], sys.byteorder)
            entries.append(-magnitude if value < 0 else magnitude)
            start += 8 * abs(value)
        return [entries[i * cols : (i + 1) * cols] for i in range(rows)]


class Handle:
    """One matrix, given by its rows or as a file's text, for the length of a `with` block."""

    def __init__(self, library, rows, strategy):
        self.library = library
        self.pointer = ctypes.c_void_p(library.c.zsnf_new(size(0), size(0)))
        text = str(rows).encode()
        self.call("read_bytes", text, size(len(text)))
        self.call("set_strategy", strategy.encode())

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.library.c.zsnf_free(self.pointer)

    def call(self, name, *arguments):
        self.library.call(name, self.pointer, *arguments)

    def matrices(self, name, *asked):
        """Calls a function that lends matrices, with a flag for each that says whether to ask for it."""
        lent = [ctypes.c_void_p() if flag else None for flag in asked]
        self.call(name, *(None if matrix is None else ctypes.byref(matrix) for matrix in lent))
        return [self.library.rows_of(matrix) for matrix in lent if matrix is not None]

    def diagonal(self, wanted=0):
        """Runs, and gives the nonzero invariants."""
        self.call("request", wanted)
        self.call("run")
        [invariants] = self.matrices("invariants", True)
        return [value for value, count in invariants for _ in range(count)]

    def rank_modulo(self, prime):
        rank = size()
        self.call("rank_mod", ctypes.c_int64(prime), None, ctypes.byref(rank))
        return rank.value

    def statistic_names(self):
        names = []
        while name := self.library.c.zsnf_statistic_name(self.pointer, size(len(names))):
            names.append(name.decode())
        return names
