/* A program with its own GMP, whose allocator it replaces as Sage does, and its own FLINT. */
#include "check.h"

#include <zsnf_gmp.h>
/* FLINT declares its mpz_t functions only if gmp.h came first. */
#include <flint/fmpz_mat.h>

enum { N = 6 };

static size_t allocations;

static void *counted(size_t bytes) {
    allocations++;
    return malloc(bytes);
}

int main(void) {
    mp_set_memory_functions(counted, NULL, NULL);
    zsnf_t *z = zsnf_new(N, N);
    fmpz_mat_t a, form;
    mpz_t x, y;
    fmpz_mat_init(a, N, N);
    fmpz_mat_init(form, N, N);
    mpz_inits(x, y, NULL);
    for (size_t i = 0; i < N; i++) {
        for (size_t j = 0; j < N; j++) {
            mpz_ui_pow_ui(x, 6 * (i + 1), 20 * j);
            mpz_mul_si(x, x, (long)((i * j + i + 1) % 5) - 2);
            fmpz_set_mpz(fmpz_mat_entry(a, i, j), x);
            OK(zsnf_add_mpz(z, i, j, x));
        }
    }

    const zsnf_matrix_t *m;
    OK(zsnf_input(z, &m));
    for (size_t k = 0; k < N * N; k++) {
        OK(zsnf_matrix_get_mpz(m, k / N, k % N, x));
        fmpz_get_mpz(y, fmpz_mat_entry(a, k / N, k % N));
        CHECK(mpz_cmp(x, y) == 0);
    }

    size_t before = allocations, done = 0;
    void *(*allocator)(size_t);
    OK(zsnf_run(z));
    mp_get_memory_functions(&allocator, NULL, NULL);
    CHECK(before > 0 && allocations == before && allocator == counted);

    fmpz_mat_snf(form, a);
    OK(zsnf_invariants(z, &m));
    for (size_t k = 0; k < zsnf_matrix_rows(m); k++) {
        OK(zsnf_matrix_get_mpz(m, k, 0, x));
        for (int64_t left = at(m, k, 1); left > 0; left--, done++) {
            fmpz_get_mpz(y, fmpz_mat_entry(form, done, done));
            CHECK(mpz_cmp(x, y) == 0);
        }
    }
    CHECK(done == N && zsnf_matrix_bits(m) > 64);

    mpz_clears(x, y, NULL);
    fmpz_mat_clear(a);
    fmpz_mat_clear(form);
    zsnf_free(z);
    return 0;
}
