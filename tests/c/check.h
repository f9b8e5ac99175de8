/* Assertions for the C tests. They print only on failure. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zsnf.h>

#define CHECK(condition) check_at(__FILE__, __LINE__, #condition, condition)
#define OK(call) CHECK((call) == ZSNF_OK)
/* The call gives this status, and a message that contains `words`. */
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(zsnf_error_message(), words))

static inline void check_at(const char *file, int line, const char *text, int holds) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\nlatest message: %s\n", file, line, text, zsnf_error_message());
        exit(1);
    }
}

static inline int64_t at(const zsnf_matrix_t *matrix, size_t row, size_t col) {
    int64_t value;
    OK(zsnf_matrix_get_i64(matrix, row, col, &value));
    return value;
}

static inline int equals(const zsnf_matrix_t *matrix, size_t rows, size_t cols, const int64_t *row_major) {
    int same = zsnf_matrix_rows(matrix) == rows && zsnf_matrix_cols(matrix) == cols;
    for (size_t k = 0; same && k < rows * cols; k++) same = at(matrix, k / cols, k % cols) == row_major[k];
    return same;
}
