# cython: language_level=3, annotation_typing=False
"""libzsnf's handle, on Python integers.

Nothing here is compiled against Sage or cysignals, so one binary serves every Sage. cysignals passes
Ctrl-C and `alarm()` on to Python's own signal check, which the progress callback polls. `sig_on` must
never be used: it would jump over the library's destructors and leave its threads running.
"""

from cpython.exc cimport PyErr_CheckSignals
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcpy

from zsnf._header cimport *

import threading

from zsnf._sparse import Sparse

cdef extern from "Python.h":
    long long PyLong_AsLongLongAndOverflow(object value, int *overflow) except? -1

VERSION = zsnf_version().decode()

cdef enum:
    # Entries converted between two looks at the signals.
    BATCH = 4096

cdef dict EXCEPTIONS = {
    ZSNF_ERROR_INPUT: ValueError,
    ZSNF_ERROR_STRATEGY: ValueError,
    ZSNF_ERROR_TIME_LIMIT: TimeoutError,
    ZSNF_ERROR_MEMORY_LIMIT: MemoryError,
    ZSNF_ERROR_SIZE_LIMIT: OverflowError,
}


cdef int check(zsnf_status status) except -1:
    if status != ZSNF_OK:
        raise EXCEPTIONS.get(status, RuntimeError)(zsnf_error_message().decode("utf-8", "replace"))
    return 0


cdef void *resized(void *block, size_t words) except NULL:
    cdef void *grown = PyMem_Realloc(block, 8 * words)
    if grown == NULL:
        raise MemoryError("no memory left to convert the matrix")
    return grown


cdef class Entries:
    """Places and integers in the library's limb form."""

    cdef size_t *rows
    cdef size_t *cols
    cdef int64_t *sizes
    cdef uint64_t *limbs
    cdef size_t count, limb_count, limb_capacity

    def __cinit__(self, size_t capacity, size_t limb_capacity):
        self.rows = <size_t *>resized(NULL, capacity)
        self.cols = <size_t *>resized(NULL, capacity)
        self.sizes = <int64_t *>resized(NULL, capacity)
        self.limbs = <uint64_t *>resized(NULL, limb_capacity)
        self.limb_capacity = limb_capacity

    def __dealloc__(self):
        PyMem_Free(self.rows)
        PyMem_Free(self.cols)
        PyMem_Free(self.sizes)
        PyMem_Free(self.limbs)

    cdef int append(self, object value) except -1:
        """The caller sees to it that `count` is below the capacity."""
        cdef int overflow = 0
        cdef long long word = PyLong_AsLongLongAndOverflow(value, &overflow)
        cdef size_t size = (value.bit_length() + 63) // 64 if overflow else word != 0
        cdef bytes magnitude
        if self.limb_count + size > self.limb_capacity:
            self.limbs = <uint64_t *>resized(self.limbs, 2 * (self.limb_count + size))
            self.limb_capacity = 2 * (self.limb_count + size)
        if overflow:
            magnitude = abs(value).to_bytes(8 * size, "little")
            memcpy(self.limbs + self.limb_count, <const char *>magnitude, 8 * size)
        elif word:
            self.limbs[self.limb_count] = -<uint64_t>word if word < 0 else <uint64_t>word
        self.sizes[self.count] = -<int64_t>size if (overflow if overflow else word) < 0 else <int64_t>size
        self.count += 1
        self.limb_count += size
        return 0


cdef Entries packed(list values):
    cdef Entries entries = Entries(len(values), len(values))
    for value in values:
        entries.append(value)
    return entries


cdef object unpacked(const zsnf_matrix_t *matrix):
    """A `Sparse` copy of a lent matrix, or None for null."""
    if matrix == NULL:
        return None
    cdef size_t k, size, count = zsnf_matrix_nonzeros(matrix)
    cdef Entries entries = Entries(count, zsnf_matrix_limbs(matrix))
    cdef const uint64_t *limbs = entries.limbs
    cdef list triples = []
    check(zsnf_matrix_get_entries(matrix, entries.rows, entries.cols, entries.sizes, entries.limbs))
    for k in range(count):
        if k % BATCH == 0:
            PyErr_CheckSignals()
        size = abs(entries.sizes[k])
        value = limbs[0] if size == 1 else int.from_bytes((<const char *>limbs)[: 8 * size], "little")
        triples.append((entries.rows[k], entries.cols[k], -value if entries.sizes[k] < 0 else value))
        limbs += size
    return Sparse(zsnf_matrix_rows(matrix), zsnf_matrix_cols(matrix), triples)


cdef int32_t poll_signals(const zsnf_progress_t *progress, void *handle) noexcept nogil:
    with gil:
        return (<Handle>handle).interrupted()


cdef class Handle:
    """A matrix inside the library. One thread at a time may use it."""

    cdef zsnf_t *z
    cdef readonly size_t nrows, ncols
    # What a signal handler raised during a computation, until the library has returned.
    cdef object interruption

    def __cinit__(self, size_t nrows, size_t ncols, entries: object):
        self.z, self.nrows, self.ncols = zsnf_new(nrows, ncols), nrows, ncols
        if self.z == NULL:
            check(ZSNF_ERROR_SIZE_LIMIT)
        cdef Entries batch = Entries(BATCH, BATCH)
        for row, col, value in entries:
            batch.rows[batch.count], batch.cols[batch.count] = row, col
            batch.append(value)
            if batch.count == BATCH:
                self.add(batch)
        self.add(batch)

    def __dealloc__(self):
        zsnf_free(self.z)

    def __reduce__(self) -> tuple:
        cdef const zsnf_matrix_t *matrix = NULL
        check(zsnf_input(self.z, &matrix))
        return Handle, tuple(unpacked(matrix))

    cdef int add(self, Entries batch) except -1:
        check(zsnf_add_entries(self.z, batch.count, batch.rows, batch.cols, batch.sizes, batch.limbs))
        batch.count = batch.limb_count = 0
        return PyErr_CheckSignals()

    cdef bint interrupted(self) noexcept:
        try:
            PyErr_CheckSignals()
        except BaseException as error:
            self.interruption = error
        return self.interruption is not None

    cdef int prepare(self) except -1:
        # Python runs signal handlers on the main thread only. Other threads leave the GIL alone, which
        # also keeps a daemon thread from being ended inside the library when the interpreter exits.
        if threading.current_thread() is threading.main_thread():
            return check(zsnf_set_progress(self.z, poll_signals, <void *>self))
        return check(zsnf_set_progress(self.z, NULL, NULL))

    cdef int finish(self, zsnf_status status) except -1:
        if self.interruption is not None:
            try:
                raise self.interruption
            finally:
                self.interruption = None
        return check(status)

    def configure(self, strategy: str, size_t threads, double seconds, uint64_t memory) -> None:
        check(zsnf_set_strategy(self.z, strategy.encode()))
        check(zsnf_set_threads(self.z, threads))
        check(zsnf_set_time_limit(self.z, seconds))
        check(zsnf_set_memory_limit(self.z, memory))

    cdef list run(self, uint32_t wanted):
        cdef const zsnf_matrix_t *table = NULL
        cdef zsnf_status status
        check(zsnf_request(self.z, wanted))
        self.prepare()
        with nogil:
            status = zsnf_run(self.z)
        self.finish(status)
        check(zsnf_invariants(self.z, &table))
        cells = [value for _, _, value in unpacked(table).entries]
        return list(zip(cells[::2], cells[1::2]))

    def invariants(self) -> list:
        return self.run(0)

    def transforms(self) -> tuple:
        cdef const zsnf_matrix_t *p = NULL
        cdef const zsnf_matrix_t *q = NULL
        invariants = self.run(ZSNF_WANT_P | ZSNF_WANT_Q)
        check(zsnf_transforms(self.z, &p, &q))
        return invariants, unpacked(p), unpacked(q)

    def generators(self) -> tuple:
        cdef const zsnf_matrix_t *generators = NULL
        invariants = self.run(ZSNF_WANT_GENERATORS)
        check(zsnf_isomorphism(self.z, NULL, &generators))
        return invariants, unpacked(generators)

    def isomorphism(self) -> tuple:
        cdef const zsnf_matrix_t *images = NULL
        cdef const zsnf_matrix_t *generators = NULL
        self.run(ZSNF_WANT_IMAGES | ZSNF_WANT_GENERATORS)
        check(zsnf_isomorphism(self.z, &images, &generators))
        return unpacked(images), unpacked(generators)

    def kernel(self) -> Sparse:
        cdef const zsnf_matrix_t *kernel = NULL
        cdef zsnf_status status
        self.prepare()
        with nogil:
            status = zsnf_kernel(self.z, &kernel)
        self.finish(status)
        return unpacked(kernel)

    def solve(self, list b) -> Sparse | None:
        cdef Entries target = packed(b)
        cdef const zsnf_matrix_t *solution = NULL
        cdef zsnf_status status
        self.prepare()
        with nogil:
            status = zsnf_solve(self.z, target.count, target.sizes, target.limbs, &solution)
        self.finish(status)
        return unpacked(solution)

    def rank_mod(self, p: int) -> int:
        cdef Entries prime = packed([p])
        cdef size_t rank = 0
        cdef zsnf_status status
        self.prepare()
        with nogil:
            status = zsnf_rank_mod(self.z, prime.sizes[0], prime.limbs, &rank)
        self.finish(status)
        return rank

    def p_part(self, p: int) -> Sparse:
        cdef Entries prime = packed([p])
        cdef const zsnf_matrix_t *counts = NULL
        cdef zsnf_status status
        self.prepare()
        with nogil:
            status = zsnf_p_part(self.z, prime.sizes[0], prime.limbs, &counts)
        self.finish(status)
        return unpacked(counts)

    def hermite_form(self, bint with_transform) -> tuple:
        cdef const zsnf_matrix_t *form = NULL
        cdef const zsnf_matrix_t *transform = NULL
        cdef zsnf_status status
        self.prepare()
        with nogil:
            status = zsnf_hermite_form(self.z, &form, &transform if with_transform else NULL)
        self.finish(status)
        return unpacked(form), unpacked(transform)

    def mlll(self, bint with_transform) -> tuple:
        cdef const zsnf_matrix_t *basis = NULL
        cdef const zsnf_matrix_t *transform = NULL
        cdef const zsnf_matrix_t *relations = NULL
        cdef zsnf_status status
        self.prepare()
        with nogil:
            status = zsnf_mlll(
                self.z, &basis, &transform if with_transform else NULL, &relations if with_transform else NULL
            )
        self.finish(status)
        return unpacked(basis), unpacked(transform), unpacked(relations)
