/* One call from GAP into the library, and the conversions that it needs. */
#ifndef ZSNF_GAP_JOB_H
#define ZSNF_GAP_JOB_H

/* GAP's own headers do not pass -Wextra. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-parameter"
#include <gap_all.h>
#pragma GCC diagnostic pop
#include <zsnf.h>

_Static_assert(sizeof(UInt) == sizeof(uint64_t) && sizeof(size_t) == sizeof(uint64_t), "zsnf needs a 64-bit GAP");

/* A growing array of words outside GAP's heap, so that no garbage collection moves it. */
typedef struct {
    uint64_t *words;
    size_t length, capacity;
} Words;

/* Everything that a call must free. It lives on the C stack, where the collector sees `report`. */
typedef struct {
    zsnf_t *z;
    Words rows, cols, sizes, limbs, table;
    /* The GAP function that is told of progress, or `fail`. */
    Obj report;
    /* Whether the input was a sparse record, as the resulting matrices then are. */
    BOOL sparse;
    /* Why the computation was cancelled: Ctrl-C, or an error in `report`. */
    BOOL interrupted, thrown;
} Job;

/* job.c */

/* Frees all that the job holds. It may be called again. */
void release(Job *job);
/* Releases the job and raises a GAP error, so that nothing is held during the break loop. */
void refuse(Job *job, const char *format, ...) __attribute__((noreturn, format(printf, 2, 3)));
void check(Job *job, zsnf_status status);
/* Makes room for `count` more words. */
void grow(Job *job, Words *array, size_t count);
/* Gives the job its handle, under `settings`: [strategy, threads, microseconds, bytes, report]. */
void start(Job *job, size_t rows, size_t cols, Obj settings);

/* input.c */

/* These start the job on a list of rows or a sparse record, and on a presentation. */
void load_matrix(Job *job, Obj mat, Obj settings);
void load_presentation(Job *job, Obj presentation, Obj settings);
/* Makes `sizes` and `limbs` the list of integers `vec`. */
void load_vector(Job *job, Obj vec);

/* output.c */

Obj dense_matrix(Job *job, const zsnf_matrix_t *matrix);
/* The matrix in the form that the input had. */
Obj matrix_like_input(Job *job, const zsnf_matrix_t *matrix);
Obj statistics(Job *job);

/* Makes `array` longer by `count` words, and returns the first of them. */
static inline uint64_t *extend(Job *job, Words *array, size_t count) {
    if (count >= array->capacity - array->length) grow(job, array, count);
    array->length += count;
    return array->words + (array->length - count);
}

static inline void set_field(Obj record, const char *name, Obj value) {
    AssPRec(record, RNamName(name), value);
}

static inline int64_t *sizes(Job *job) {
    return (int64_t *)job->sizes.words;
}

#endif
