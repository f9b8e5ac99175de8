/* Each mistake gives a status and a message, and leaves the handle as it was. */
#include <math.h>

#include "check.h"

static const int64_t A[] = {2, 4, 6, 6};
static const zsnf_matrix_t *m;
static size_t size, indices[4];
static int64_t word, words[4];
static uint64_t limb;

#define NULL_FAILS(call, name) FAILS(call, ZSNF_ERROR_NULL, "`" name "`")

static void null_handles(void) {
    int32_t flag;
    double figure;
    const zsnf_status statuses[] = {
        zsnf_set_strategy(NULL, "auto"), zsnf_set_threads(NULL, 1), zsnf_set_time_limit(NULL, 1),
        zsnf_set_memory_limit(NULL, 1), zsnf_set_progress(NULL, NULL, NULL), zsnf_set_progress_interval(NULL, 1),
        zsnf_set_dense_i64(NULL, A), zsnf_set_dense(NULL, A, NULL), zsnf_add_entries(NULL, 0, NULL, NULL, NULL, NULL),
        zsnf_add_decimal(NULL, 0, 0, "1"), zsnf_set_matrix(NULL, NULL), zsnf_read_file(NULL, "x"),
        zsnf_read_bytes(NULL, "1", 1), zsnf_set_relators(NULL, 0, 0, NULL, NULL, NULL, NULL, 0, NULL),
        zsnf_schreier_generators(NULL, &m), zsnf_input(NULL, &m), zsnf_request(NULL, 0), zsnf_run(NULL),
        zsnf_rank(NULL, &size), zsnf_free_rank(NULL, &size), zsnf_is_proved(NULL, &flag), zsnf_invariants(NULL, &m),
        zsnf_transforms(NULL, &m, &m), zsnf_inverse_transforms(NULL, &m, &m), zsnf_isomorphism(NULL, &m, &m),
        zsnf_verify(NULL), zsnf_coordinates(NULL, 2, A, NULL, &m), zsnf_order(NULL, 2, A, NULL, &m),
        zsnf_kernel(NULL, &m), zsnf_solve(NULL, 2, A, NULL, &m), zsnf_rank_mod(NULL, 2, NULL, &size),
        zsnf_p_part(NULL, 2, NULL, &m), zsnf_hermite_form(NULL, &m, NULL), zsnf_mlll(NULL, &m, NULL, NULL),
        zsnf_statistic(NULL, "seconds", &figure), zsnf_max_entry(NULL, &m), zsnf_matrix_get_dense(NULL, words, NULL),
        zsnf_matrix_get_entries(NULL, NULL, NULL, NULL, NULL), zsnf_matrix_get_i64(NULL, 0, 0, &word),
        zsnf_matrix_get_limbs(NULL, 0, 0, NULL, 0, &word), zsnf_matrix_get_decimal(NULL, 0, 0, NULL, 0, &size),
        zsnf_matrix_write_file(NULL, "x")};
    for (size_t k = 0; k < sizeof statuses / sizeof *statuses; k++) CHECK(statuses[k] == ZSNF_ERROR_NULL);
    CHECK(zsnf_statistic_name(NULL, 0) == NULL && zsnf_matrix_rows(NULL) == 0 && zsnf_matrix_limbs(NULL) == 0);
    zsnf_free(NULL);
}

static void null_arguments(zsnf_t *z) {
    NULL_FAILS(zsnf_set_dense_i64(z, NULL), "row_major");
    NULL_FAILS(zsnf_add_entries(z, 1, indices, NULL, A, NULL), "cols");
    NULL_FAILS(zsnf_set_strategy(z, NULL), "strategy");
    NULL_FAILS(zsnf_read_file(z, NULL), "path");
    NULL_FAILS(zsnf_set_matrix(z, NULL), "matrix");
    NULL_FAILS(zsnf_set_relators(z, 1, 0, NULL, NULL, NULL, NULL, 2, NULL), "table");
    NULL_FAILS(zsnf_rank(z, NULL), "rank");
    NULL_FAILS(zsnf_kernel(z, NULL), "kernel");
    NULL_FAILS(zsnf_solve(z, 2, A, NULL, NULL), "solution");
}

static void bad_arguments(zsnf_t *z) {
    const size_t rows[] = {0, 1}, cols[] = {1, 2}, stuck[] = {0, 1}, swap[] = {1, 0}, one = 1, zero = 0;
    const int64_t three = 3;
    FAILS(zsnf_add_entries(z, 2, rows, cols, A, NULL), ZSNF_ERROR_INPUT, "entry 1: (1, 2) is outside a 2 x 2");
    FAILS(zsnf_add_decimal(z, 0, 0, "1.5"), ZSNF_ERROR_INPUT, "1.5");
    FAILS(zsnf_set_strategy(z, "fast"), ZSNF_ERROR_STRATEGY, "modular");
    FAILS(zsnf_set_strategy(z, "\xff"), ZSNF_ERROR_STRATEGY, "auto");
    FAILS(zsnf_request(z, 64 | ZSNF_WANT_P), ZSNF_ERROR_INPUT, "0x40");
    FAILS(zsnf_set_time_limit(z, -1), ZSNF_ERROR_INPUT, "seconds");
    FAILS(zsnf_set_progress_interval(z, NAN), ZSNF_ERROR_INPUT, "seconds");
    FAILS(zsnf_read_file(z, "no/such/file"), ZSNF_ERROR_IO, "no/such/file");
    FAILS(zsnf_read_bytes(z, "1 2\n3\n", 6), ZSNF_ERROR_INPUT, "line 2");
    FAILS(zsnf_solve(z, 3, A, NULL, &m), ZSNF_ERROR_INPUT, "3");
    FAILS(zsnf_rank_mod(z, 6, NULL, &size), ZSNF_ERROR_INPUT, "prime");
    FAILS(zsnf_set_relators(z, 1, 1, &one, &one, &three, NULL, 0, NULL), ZSNF_ERROR_INPUT, "generator 1");
    FAILS(zsnf_set_relators(z, 1, 1, &one, &zero, &three, NULL, 2, stuck), ZSNF_ERROR_INPUT, "not transitive");
    FAILS(zsnf_set_relators(z, 0, 0, NULL, NULL, NULL, NULL, 2, NULL), ZSNF_ERROR_INPUT, "not transitive");
    FAILS(zsnf_set_relators(z, 1, 1, &one, &zero, &three, NULL, 2, swap), ZSNF_ERROR_INPUT, "relator 0");
}

static int32_t meddle(const zsnf_progress_t *progress, void *z) {
    (void)progress;
    FAILS(zsnf_run(z), ZSNF_ERROR_STATE, "in the middle");
    FAILS(zsnf_rank(z, &size), ZSNF_ERROR_STATE, "in the middle");
    zsnf_free(z);
    return 1;
}

static void calls_out_of_order(zsnf_t *z) {
    double figure;
    FAILS(zsnf_invariants(z, &m), ZSNF_ERROR_STATE, "zsnf_run");
    FAILS(zsnf_verify(z), ZSNF_ERROR_STATE, "zsnf_run");
    FAILS(zsnf_schreier_generators(z, &m), ZSNF_ERROR_STATE, "coset table");
    OK(zsnf_request(z, ZSNF_WANT_Q));
    OK(zsnf_run(z));
    OK(zsnf_transforms(z, NULL, &m));
    FAILS(zsnf_transforms(z, &m, NULL), ZSNF_ERROR_STATE, "ZSNF_WANT_P");
    FAILS(zsnf_order(z, 2, A, NULL, &m), ZSNF_ERROR_STATE, "ZSNF_WANT_IMAGES");
    FAILS(zsnf_statistic(z, "luck", &figure), ZSNF_ERROR_STATE, "luck");
    OK(zsnf_add_decimal(z, 0, 0, "0"));
    FAILS(zsnf_rank(z, &size), ZSNF_ERROR_STATE, "changed");

    OK(zsnf_set_progress_interval(z, 0));
    OK(zsnf_set_progress(z, meddle, z));
    FAILS(zsnf_run(z), ZSNF_ERROR_CANCELLED, "cancelled");
    OK(zsnf_set_progress(z, NULL, NULL));
    OK(zsnf_set_time_limit(z, 1e-9));
    FAILS(zsnf_run(z), ZSNF_ERROR_TIME_LIMIT, "time");
    OK(zsnf_set_time_limit(z, INFINITY));
}

static void short_buffers(void) {
    zsnf_t *z = zsnf_new(1, 2);
    char text[20];
    OK(zsnf_add_decimal(z, 0, 1, "18446744073709551616"));
    OK(zsnf_input(z, &m));
    FAILS(zsnf_matrix_get_i64(m, 1, 0, &word), ZSNF_ERROR_INPUT, "(1, 0)");
    FAILS(zsnf_matrix_get_i64(m, 0, 1, &word), ZSNF_ERROR_OVERFLOW, "(0, 1)");
    FAILS(zsnf_matrix_get_dense(m, words, NULL), ZSNF_ERROR_OVERFLOW, "(0, 1)");
    FAILS(zsnf_matrix_get_limbs(m, 0, 1, &limb, 1, &word), ZSNF_ERROR_OVERFLOW, "capacity of 2");
    FAILS(zsnf_matrix_get_decimal(m, 0, 1, text, sizeof text, NULL), ZSNF_ERROR_OVERFLOW, "capacity of 21");
    FAILS(zsnf_matrix_write_file(m, "no/such/file"), ZSNF_ERROR_IO, "no/such/file");
    zsnf_free(z);
}

static void huge_sizes(void) {
    const size_t most = INT32_MAX, last = most - 1, endless[] = {SIZE_MAX, SIZE_MAX};
    const int64_t absurd = INT64_MIN;
    CHECK(zsnf_new(most + 1, 1) == NULL && strstr(zsnf_error_message(), "limit"));
    zsnf_t *z = zsnf_new(most, most);
    FAILS(zsnf_set_dense_i64(z, A), ZSNF_ERROR_SIZE_LIMIT, "row_major");
    FAILS(zsnf_add_entries(z, SIZE_MAX, indices, indices, A, NULL), ZSNF_ERROR_SIZE_LIMIT, "rows");
    FAILS(zsnf_add_entries(z, 1, indices, indices, &absurd, &limb), ZSNF_ERROR_SIZE_LIMIT, "values[0]");
    FAILS(zsnf_set_relators(z, 1, 2, endless, indices, A, NULL, 0, NULL), ZSNF_ERROR_SIZE_LIMIT, "bases");
    FAILS(zsnf_set_relators(z, SIZE_MAX, 0, NULL, NULL, NULL, NULL, 0, NULL), ZSNF_ERROR_SIZE_LIMIT, "limit");

    OK(zsnf_add_entries(z, 1, &last, &last, A, NULL));
    OK(zsnf_set_threads(z, SIZE_MAX));
    OK(zsnf_run(z));
    OK(zsnf_free_rank(z, &size));
    CHECK(size == last);
    OK(zsnf_set_memory_limit(z, 1 << 28));
    for (uint32_t flag = ZSNF_WANT_P; flag <= ZSNF_WANT_GENERATORS; flag *= 2) {
        OK(zsnf_request(z, flag));
        CHECK(zsnf_run(z) == ZSNF_ERROR_MEMORY_LIMIT);
    }
    CHECK(zsnf_kernel(z, &m) == ZSNF_ERROR_MEMORY_LIMIT);
    CHECK(zsnf_hermite_form(z, &m, &m) == ZSNF_ERROR_MEMORY_LIMIT);
    CHECK(zsnf_mlll(z, &m, NULL, &m) == ZSNF_ERROR_MEMORY_LIMIT);
    zsnf_free(z);
}

static void empty_shapes(void) {
    for (size_t cols = 0; cols <= 3; cols += 3) {
        zsnf_t *z = zsnf_new(3 - cols, cols);
        OK(zsnf_set_dense_i64(z, NULL));
        OK(zsnf_run(z));
        OK(zsnf_free_rank(z, &size));
        OK(zsnf_invariants(z, &m));
        OK(zsnf_matrix_get_dense(m, NULL, NULL));
        CHECK(size == cols && equals(m, 0, 2, NULL));
        zsnf_free(z);
    }
}

int main(void) {
    CHECK(*zsnf_error_message() == '\0');
    null_handles();

    zsnf_t *z = zsnf_new(2, 2);
    OK(zsnf_set_dense_i64(z, A));
    null_arguments(z);
    bad_arguments(z);
    calls_out_of_order(z);
    OK(zsnf_run(z));
    OK(zsnf_input(z, &m));
    CHECK(equals(m, 2, 2, A));
    zsnf_free(z);

    short_buffers();
    huge_sizes();
    empty_shapes();
    return 0;
}
