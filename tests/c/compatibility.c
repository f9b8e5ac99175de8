/* A program written for release 0.1 that calls every function of it. Later releases pass it unchanged. */
#include "check.h"

#define WORDS(...) ((const int64_t[]){__VA_ARGS__})
#define SIZES(...) ((const size_t[]){__VA_ARGS__})

/* Rank 2, group C2 x C6 x Z; the last row is the sum of the others. */
static const int64_t A[] = {2, 4, 0, 6, 6, 0, 8, 10, 0};
static const int64_t IDENTITY[] = {1, 0, 0, 0, 1, 0, 0, 0, 1};

static zsnf_t *example(void) {
    zsnf_t *z = zsnf_new(3, 3);
    OK(zsnf_set_dense_i64(z, A));
    return z;
}

/* product = left * right, where right is 3 x 3. */
static void multiply(const zsnf_matrix_t *left, const int64_t *right, int64_t *product) {
    CHECK(zsnf_matrix_cols(left) == 3);
    for (size_t k = 0; k < 3 * zsnf_matrix_rows(left); k++) {
        product[k] = 0;
        for (size_t j = 0; j < 3; j++) product[k] += at(left, k / 3, j) * right[3 * j + k % 3];
    }
}

static int product_is(const zsnf_matrix_t *left, const int64_t *right, size_t rows, const int64_t *expected) {
    int64_t product[9];
    CHECK(zsnf_matrix_rows(left) == rows);
    multiply(left, right, product);
    return memcmp(product, expected, 3 * rows * sizeof *product) == 0;
}

static void fixed_numbers(void) {
    const zsnf_status statuses[] = {ZSNF_OK, ZSNF_ERROR_NULL, ZSNF_ERROR_INPUT, ZSNF_ERROR_STRATEGY, ZSNF_ERROR_STATE,
                                    ZSNF_ERROR_OVERFLOW, ZSNF_ERROR_IO, ZSNF_ERROR_CANCELLED, ZSNF_ERROR_TIME_LIMIT,
                                    ZSNF_ERROR_MEMORY_LIMIT, ZSNF_ERROR_SIZE_LIMIT, ZSNF_ERROR_VERIFICATION,
                                    ZSNF_ERROR_INTERNAL};
    const uint32_t flags[] = {ZSNF_WANT_P, ZSNF_WANT_Q, ZSNF_WANT_P_INVERSE, ZSNF_WANT_Q_INVERSE, ZSNF_WANT_IMAGES,
                              ZSNF_WANT_GENERATORS};
    for (int k = 0; k < 13; k++) CHECK(statuses[k] == k);
    for (int k = 0; k < 6; k++) CHECK(flags[k] == 1u << k);
    CHECK(offsetof(zsnf_progress_t, done) == 8 && offsetof(zsnf_progress_t, total) == 16);
    CHECK(offsetof(zsnf_progress_t, seconds) == 24 && sizeof(zsnf_status) == 4);

    char version[40];
    sprintf(version, "%d.%d.%d", ZSNF_VERSION_MAJOR, ZSNF_VERSION_MINOR, ZSNF_VERSION_PATCH);
    CHECK(strcmp(zsnf_version(), version) == 0);
}

static void smith_form(void) {
    zsnf_t *z = example();
    const zsnf_matrix_t *m, *p, *q, *p_inverse, *q_inverse, *generators;
    size_t rank, free_rank;
    int32_t proved;
    OK(zsnf_request(z, 63));
    OK(zsnf_run(z));
    OK(zsnf_verify(z));
    OK(zsnf_rank(z, &rank));
    OK(zsnf_free_rank(z, &free_rank));
    OK(zsnf_is_proved(z, &proved));
    OK(zsnf_invariants(z, &m));
    CHECK(rank == 2 && free_rank == 1 && proved == 1 && equals(m, 2, 2, WORDS(2, 1, 6, 1)));

    int64_t pa[9], dense[9];
    OK(zsnf_transforms(z, &p, &q));
    OK(zsnf_inverse_transforms(z, &p_inverse, &q_inverse));
    multiply(p, A, pa);
    for (size_t k = 0; k < 9; k++) CHECK(pa[k] == WORDS(2, 6, 0)[k / 3] * at(q_inverse, k / 3, k % 3));
    OK(zsnf_matrix_get_dense(p_inverse, dense, NULL));
    CHECK(product_is(p, dense, 3, IDENTITY));
    OK(zsnf_matrix_get_dense(q_inverse, dense, NULL));
    CHECK(product_is(q, dense, 3, IDENTITY));

    OK(zsnf_isomorphism(z, &m, &generators));
    CHECK(zsnf_matrix_rows(m) == 3 && zsnf_matrix_cols(m) == 3);
    OK(zsnf_matrix_get_dense(generators, dense, NULL));
    for (size_t k = 0; k < 3; k++) {
        OK(zsnf_coordinates(z, 3, dense + 3 * k, NULL, &m));
        CHECK(equals(m, 1, 3, IDENTITY + 3 * k));
        OK(zsnf_order(z, 3, dense + 3 * k, NULL, &m));
        CHECK(equals(m, 1, 1, WORDS(2, 6, 0) + k));
    }
    zsnf_free(z);
}

static void other_computations(void) {
    zsnf_t *z = example();
    const zsnf_matrix_t *m, *transform, *relations;
    int64_t dense[9];
    size_t rank;
    OK(zsnf_kernel(z, &m));
    CHECK(equals(m, 1, 3, WORDS(1, 1, -1)) || equals(m, 1, 3, WORDS(-1, -1, 1)));
    OK(zsnf_solve(z, 3, WORDS(4, 2, 0), NULL, &m));
    CHECK(product_is(m, A, 1, WORDS(4, 2, 0)));
    OK(zsnf_solve(z, 3, WORDS(1, 0, 0), NULL, &m));
    CHECK(m == NULL);

    OK(zsnf_rank_mod(z, 3, NULL, &rank));
    CHECK(rank == 1);
    OK(zsnf_rank_mod(z, 2, (const uint64_t[]){13, 1}, &rank)); /* the prime 2^64 + 13 */
    CHECK(rank == 2);
    OK(zsnf_p_part(z, 2, NULL, &m));
    CHECK(equals(m, 1, 2, WORDS(0, 2)));

    const int64_t hermite[] = {2, 4, 0, 0, 6, 0, 0, 0, 0};
    OK(zsnf_hermite_form(z, &m, &transform));
    CHECK(equals(m, 3, 3, hermite) && product_is(transform, A, 3, hermite));

    OK(zsnf_mlll(z, &m, &transform, &relations));
    OK(zsnf_matrix_get_dense(m, dense, NULL));
    CHECK(product_is(transform, A, 2, dense) && product_is(relations, A, 1, WORDS(0, 0, 0)));
    CHECK(llabs(dense[0]) == 2 && llabs(dense[1]) == 2);
    OK(zsnf_set_matrix(z, m));
    OK(zsnf_input(z, &m));
    CHECK(equals(m, 2, 3, dense));
    zsnf_free(z);
}

static void big_entries(void) {
    /* [5, 0; -2^64, -2^63] */
    const int64_t sizes[] = {1, 0, -2, -1};
    const uint64_t limbs[] = {5, 0, 1, UINT64_C(1) << 63};
    zsnf_t *z = zsnf_new(2, 2);
    const zsnf_matrix_t *m;
    int64_t values[4], size;
    uint64_t copy[4];
    size_t rows[3], cols[3], bytes;
    char text[22];

    OK(zsnf_set_dense(z, sizes, limbs));
    OK(zsnf_input(z, &m));
    CHECK(zsnf_matrix_nonzeros(m) == 3 && zsnf_matrix_limbs(m) == 4 && zsnf_matrix_bits(m) == 65);
    OK(zsnf_matrix_get_dense(m, values, copy));
    CHECK(!memcmp(values, sizes, sizeof sizes) && !memcmp(copy, limbs, sizeof limbs) && at(m, 1, 1) == INT64_MIN);
    OK(zsnf_matrix_get_limbs(m, 1, 0, copy, 2, &size));
    CHECK(size == -2 && copy[0] == 0 && copy[1] == 1);
    OK(zsnf_matrix_get_decimal(m, 1, 0, text, sizeof text, &bytes));
    CHECK(bytes == 22 && strcmp(text, "-18446744073709551616") == 0);

    OK(zsnf_matrix_get_entries(m, rows, cols, values, copy));
    for (size_t k = 0; k < 3; k++) values[k] = -values[k];
    OK(zsnf_add_entries(z, 3, rows, cols, values, copy));
    OK(zsnf_add_entries(z, 2, SIZES(0, 0), SIZES(1, 1), WORDS(INT64_MAX, INT64_MAX), NULL));
    OK(zsnf_add_decimal(z, 0, 1, "-18446744073709551607"));
    OK(zsnf_input(z, &m));
    CHECK(zsnf_matrix_nonzeros(m) == 1 && equals(m, 2, 2, WORDS(0, 7, 0, 0)));
    zsnf_free(z);
}

static void files_and_relators(void) {
    zsnf_t *z = zsnf_new(0, 0);
    const zsnf_matrix_t *m;
    OK(zsnf_read_bytes(z, "1 2 3\n4 5 6\n", 12));
    OK(zsnf_input(z, &m));
    OK(zsnf_matrix_write_file(m, "compatibility.sms"));

    /* <x, y | x^6, y^2 x^-2>, then the subgroup with two cosets that x swaps. */
    OK(zsnf_set_relators(z, 2, 2, SIZES(1, 2), SIZES(0, 1, 0), WORDS(6, 2, -2), NULL, 0, NULL));
    OK(zsnf_input(z, &m));
    CHECK(equals(m, 2, 2, WORDS(6, 0, -2, 2)));
    OK(zsnf_set_relators(z, 2, 2, SIZES(1, 2), SIZES(0, 1, 0), WORDS(6, 2, -2), NULL, 2, SIZES(1, 0, 0, 1)));
    OK(zsnf_schreier_generators(z, &m));
    CHECK(zsnf_matrix_rows(m) == 3 && zsnf_matrix_cols(m) == 2);
    OK(zsnf_run(z));
    OK(zsnf_invariants(z, &m));
    CHECK(equals(m, 3, 2, WORDS(1, 1, 2, 1, 6, 1)));

    OK(zsnf_read_file(z, "compatibility.sms"));
    OK(zsnf_input(z, &m));
    CHECK(equals(m, 2, 3, WORDS(1, 2, 3, 4, 5, 6)) && remove("compatibility.sms") == 0);
    zsnf_free(z);
}

static int32_t stop(const zsnf_progress_t *progress, void *calls) {
    CHECK(progress->phase != NULL && progress->seconds >= 0);
    return ++*(int *)calls;
}

static void settings_and_statistics(void) {
    zsnf_t *z = example();
    const zsnf_matrix_t *m;
    int calls = 0;
    double value;
    OK(zsnf_set_strategy(z, "integer:pivot=markowitz1"));
    OK(zsnf_set_threads(z, 1));
    OK(zsnf_set_time_limit(z, 1000));
    OK(zsnf_set_memory_limit(z, 1 << 30));
    OK(zsnf_set_progress(z, stop, &calls));
    OK(zsnf_set_progress_interval(z, 0));
    CHECK(zsnf_run(z) == ZSNF_ERROR_CANCELLED && calls == 1 && *zsnf_error_message());
    OK(zsnf_set_progress(z, NULL, NULL));
    OK(zsnf_run(z));

    size_t count = 0;
    for (const char *name; (name = zsnf_statistic_name(z, count)); count++) OK(zsnf_statistic(z, name, &value));
    OK(zsnf_statistic(z, "seconds", &value));
    OK(zsnf_max_entry(z, &m));
    CHECK(count > 1 && value > 0 && at(m, 0, 0) >= 10);
    zsnf_free(z);
}

int main(void) {
    fixed_numbers();
    smith_form();
    other_computations();
    big_entries();
    files_and_relators();
    settings_and_statistics();
    return 0;
}
