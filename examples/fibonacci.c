/* The Fibonacci group F(2,9) = <x_i | x_i x_(i+1) = x_(i+2)> and a subgroup of index 19, made abelian. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <zsnf.h>

enum { N = 9, INDEX = 19 };

static void check(zsnf_status status) {
    if (status != ZSNF_OK) {
        fprintf(stderr, "%s\n", zsnf_error_message());
        exit(1);
    }
}

static void print_group(const char *name, zsnf_t *z) {
    const zsnf_matrix_t *invariants;
    size_t free_rank;
    check(zsnf_free_rank(z, &free_rank));
    check(zsnf_invariants(z, &invariants));
    printf("%s: Z^%zu", name, free_rank);
    for (size_t k = 0; k < zsnf_matrix_rows(invariants); k++) {
        int64_t order, count;
        check(zsnf_matrix_get_i64(invariants, k, 0, &order));
        check(zsnf_matrix_get_i64(invariants, k, 1, &count));
        if (order > 1) printf(" x C%" PRId64 "^%" PRId64, order, count);
    }
    printf("\n");
}

int main(void) {
    size_t lengths[N], bases[3 * N], table[N * INDEX];
    int64_t exponents[3 * N];
    for (size_t i = 0; i < N; i++) {
        lengths[i] = 3;
        for (size_t s = 0; s < 3; s++) {
            bases[3 * i + s] = (i + s) % N;
            exponents[3 * i + s] = s < 2 ? 1 : -1;
        }
    }

    zsnf_t *z = zsnf_new(0, 0);
    check(zsnf_set_relators(z, N, N, lengths, bases, exponents, NULL, 0, NULL));
    check(zsnf_request(z, ZSNF_WANT_IMAGES));
    check(zsnf_run(z));
    print_group("F(2,9)", z);

    /* The last cyclic factor has order 38, so the generators act on the residues modulo 19 by addition. */
    const zsnf_matrix_t *images;
    check(zsnf_isomorphism(z, &images, NULL));
    for (size_t i = 0; i < N; i++) {
        int64_t shift;
        check(zsnf_matrix_get_i64(images, i, zsnf_matrix_cols(images) - 1, &shift));
        for (size_t coset = 0; coset < INDEX; coset++) table[i * INDEX + coset] = (coset + (size_t)shift) % INDEX;
    }
    check(zsnf_set_relators(z, N, N, lengths, bases, exponents, NULL, INDEX, table));
    check(zsnf_run(z));
    print_group("index 19", z);

    zsnf_free(z);
    return 0;
}
