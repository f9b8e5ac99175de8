/*
 * Conversions between zsnf and mpz_t. SPDX-License-Identifier: LGPL-3.0-or-later
 *
 * They are inline and use the caller's own GMP, so link with -lgmp. The GMP inside libzsnf is private.
 */
#ifndef ZSNF_GMP_H
#define ZSNF_GMP_H

#include <gmp.h>

#include "zsnf.h"

#if GMP_NUMB_BITS != 64
#error "zsnf_gmp.h needs a GMP with 64-bit limbs"
#endif

/* What stands for `value` in the `values` of a list in limb form. */
static inline int64_t zsnf_mpz_size(mpz_srcptr value) {
    return mpz_sgn(value) * (int64_t)mpz_size(value);
}

/* The limbs of `value`, valid until it changes. */
static inline const uint64_t *zsnf_mpz_limbs(mpz_srcptr value) {
    return (const uint64_t *)mpz_limbs_read(value);
}

/* Adds `value` to one entry of A. */
static inline zsnf_status zsnf_add_mpz(zsnf_t *z, size_t row, size_t col, mpz_srcptr value) {
    int64_t size = zsnf_mpz_size(value);
    return zsnf_add_entries(z, 1, &row, &col, &size, zsnf_mpz_limbs(value));
}

/* Sets `value`, which is initialised, to one entry of a matrix. */
static inline zsnf_status zsnf_matrix_get_mpz(const zsnf_matrix_t *matrix, size_t row, size_t col, mpz_ptr value) {
    int64_t size = 0;
    zsnf_status status = zsnf_matrix_get_limbs(matrix, row, col, NULL, 0, &size);
    if (status == ZSNF_OK) {
        mp_size_t room = size == 0 ? 1 : size < 0 ? -size : size;
        uint64_t *limbs = (uint64_t *)mpz_limbs_write(value, room);
        status = zsnf_matrix_get_limbs(matrix, row, col, limbs, (size_t)room, &size);
        mpz_limbs_finish(value, status == ZSNF_OK ? size : 0);
    }
    return status;
}

#endif /* ZSNF_GMP_H */
