# The part of zsnf.h that the package uses.

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

cdef extern from "zsnf.h" nogil:
    ctypedef struct zsnf_t
    ctypedef struct zsnf_matrix_t
    ctypedef struct zsnf_progress_t
    ctypedef int32_t zsnf_status
    ctypedef int32_t (*zsnf_progress_fn)(const zsnf_progress_t *, void *) noexcept nogil

    enum:
        ZSNF_OK
        ZSNF_ERROR_INPUT
        ZSNF_ERROR_STRATEGY
        ZSNF_ERROR_TIME_LIMIT
        ZSNF_ERROR_MEMORY_LIMIT
        ZSNF_ERROR_SIZE_LIMIT
        ZSNF_WANT_P
        ZSNF_WANT_Q
        ZSNF_WANT_IMAGES
        ZSNF_WANT_GENERATORS

    const char *zsnf_version()
    const char *zsnf_error_message()

    zsnf_t *zsnf_new(size_t rows, size_t cols)
    void zsnf_free(zsnf_t *z)
    zsnf_status zsnf_set_strategy(zsnf_t *z, const char *strategy)
    zsnf_status zsnf_set_threads(zsnf_t *z, size_t threads)
    zsnf_status zsnf_set_time_limit(zsnf_t *z, double seconds)
    zsnf_status zsnf_set_memory_limit(zsnf_t *z, uint64_t bytes)
    zsnf_status zsnf_set_progress(zsnf_t *z, zsnf_progress_fn callback, void *data)
    zsnf_status zsnf_add_entries(zsnf_t *z, size_t count, const size_t *rows, const size_t *cols,
                                 const int64_t *values, const uint64_t *limbs)
    zsnf_status zsnf_input(zsnf_t *z, const zsnf_matrix_t **matrix)

    zsnf_status zsnf_request(zsnf_t *z, uint32_t wanted)
    zsnf_status zsnf_run(zsnf_t *z)
    zsnf_status zsnf_invariants(const zsnf_t *z, const zsnf_matrix_t **invariants)
    zsnf_status zsnf_transforms(const zsnf_t *z, const zsnf_matrix_t **p, const zsnf_matrix_t **q)
    zsnf_status zsnf_isomorphism(const zsnf_t *z, const zsnf_matrix_t **images, const zsnf_matrix_t **generators)
    zsnf_status zsnf_kernel(zsnf_t *z, const zsnf_matrix_t **kernel)
    zsnf_status zsnf_solve(zsnf_t *z, size_t length, const int64_t *values, const uint64_t *limbs,
                           const zsnf_matrix_t **solution)
    zsnf_status zsnf_rank_mod(zsnf_t *z, int64_t p, const uint64_t *limbs, size_t *rank)
    zsnf_status zsnf_p_part(zsnf_t *z, int64_t p, const uint64_t *limbs, const zsnf_matrix_t **counts)
    zsnf_status zsnf_hermite_form(zsnf_t *z, const zsnf_matrix_t **form, const zsnf_matrix_t **transform)
    zsnf_status zsnf_mlll(zsnf_t *z, const zsnf_matrix_t **basis, const zsnf_matrix_t **transform,
                          const zsnf_matrix_t **relations)

    size_t zsnf_matrix_rows(const zsnf_matrix_t *matrix)
    size_t zsnf_matrix_cols(const zsnf_matrix_t *matrix)
    size_t zsnf_matrix_nonzeros(const zsnf_matrix_t *matrix)
    size_t zsnf_matrix_limbs(const zsnf_matrix_t *matrix)
    zsnf_status zsnf_matrix_get_entries(const zsnf_matrix_t *matrix, size_t *rows, size_t *cols,
                                        int64_t *values, uint64_t *limbs)
