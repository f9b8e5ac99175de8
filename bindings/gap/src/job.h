/* One call from GAP into the library, and the conversions that it needs. */
#ifndef ZSNF_GAP_JOB_H
#define ZSNF_GAP_JOB_H

/* GAP's own headers do not pass -Wextra. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-parameter"
#include <gap_all.h>
#pragma GCC diagnostic pop
#include <signal.h>
#include <zsnf.h>

_Static_assert(sizeof(UInt) == sizeof(uint64_t) && sizeof(size_t) == sizeof(uint64_t), "zsnf needs a 64-bit GAP");

/* A growing array of words outside GAP's heap, so that no garbage collection moves it. */
typedef struct {
    uint64_t *words;
    size_t length, capacity;
} Words;

/* Everything that a call must free. It lives on the C stack, where the collector sees its objects. */
typedef struct {
    zsnf_t *z;
    /* The handle that holds a second matrix, for the tasks that take two. */
    zsnf_t *second;
    /* A handle that belongs to a GAP object, and so outlives the job. */
    zsnf_t *kept;
    Words rows, cols, sizes, limbs, table;
    /* [strategy, threads, microseconds, bytes, report] */
    Obj settings;
    /* The GAP function that is told of progress, or `fail`. */
    Obj report;
    /* Whether the input was a sparse record, as the resulting matrices then are. */
    BOOL sparse;
    /* Why the job ended early: Ctrl-C, an error in GAP code that it ran, or a failure with a message. */
    BOOL interrupted, thrown;
    zsnf_status failure;
    char message[1000];
} Job;

/* What `_ZSNF_Compute(name, input, argument)` runs. `load` starts the job on the input; `run` computes,
 * and adds what it finds to the record `result`. */
typedef struct Task {
    const char *name;
    void (*load)(Job *job, Obj input);
    void (*run)(Job *job, Obj argument, Obj result);
    struct Task *next;
} Task;

/* Adds a task to the module, from any file. */
#define TASK(name, load, run)                                                 \
    __attribute__((constructor)) static void register_##load##_##run(void) {  \
        static Task task = {name, load, run, NULL};                           \
        register_task(&task);                                                 \
    }

/* zsnf.c */

void register_task(Task *task);

/* signals.c */

/* A host that embeds GAP has handlers of its own for Ctrl-C and for alarms. Sage's either jump over
 * the library's frames or set a flag that no kernel module can read, so they wait while a job runs. */
typedef struct {
    BOOL deferred[2];
    struct sigaction actions[2];
} HostHandlers;

void defer_signals(HostHandlers *host);
/* Whether the user has asked to stop. */
BOOL is_interrupted(void);
/* Puts the host's handlers back, and hands them a signal that came meanwhile. It may not return. */
void deliver_signals(const HostHandlers *host);

/* job.c */

/* Frees all that the job holds. It may be called again. */
void release(Job *job);
/* Ends the job with this message. GAP code raises the error, once the job has been released. */
void refuse(Job *job, const char *format, ...) __attribute__((noreturn, format(printf, 2, 3)));
void check(Job *job, zsnf_status status);
/* Makes room for `count` more words. */
void grow(Job *job, Words *array, size_t count);
/* Gives the job its handle, under its settings. */
void start(Job *job, size_t rows, size_t cols);
/* Applies the job's settings to the handle that it has. */
void configure(Job *job);

/* handles.c */

void init_handles(void);
/* Moves the job's handle into a new GAP object. It holds about `bytes` outside GAP's workspace. */
Obj keep_handle(Job *job, size_t bytes);
/* Starts the job on such an object. It fails with ZSNF_ERROR_NULL on one from a saved workspace. */
void load_handle(Job *job, Obj handle);

/* gram.c */

/* A record with the LLL-reduced `basis` for the sensitivity numerator / denominator, and its `minors` and `lambda`;
 * or `fail` if the square integer matrix `gram`, whose lower triangle is read, is not positive definite. */
Obj reduce_gram(Obj gram, Obj numerator, Obj denominator);

/* groups.c */

/* Starts the job on a record of `_ZSNF_Presentation`. */
void load_presentation(Job *job, Obj presentation);

/* input.c */

/* Starts the job on a list of rows or a sparse record. */
void load_matrix(Job *job, Obj mat);
/* A further matrix for a job that has started. It lasts until the next one, or the job's end. */
const zsnf_matrix_t *load_second_matrix(Job *job, Obj mat);
/* Appends an integer to `sizes` and `limbs`. */
void push_integer(Job *job, Obj value);
/* Makes `sizes` and `limbs` the list of integers `vec`. */
void load_vector(Job *job, Obj vec);

/* output.c */

Obj new_list(size_t capacity);
Obj zero_row(size_t length);
Obj dense_matrix(Job *job, const zsnf_matrix_t *matrix);
/* The matrix in the form that the input had. */
Obj matrix_like_input(Job *job, const zsnf_matrix_t *matrix);
/* The nonzero entries of a matrix with one row, as [column, value, ...]. */
Obj sparse_row(Job *job, const zsnf_matrix_t *matrix);
Obj statistics(Job *job);

/* Makes `array` longer by `count` words, and returns the first of them. */
static inline uint64_t *extend(Job *job, Words *array, size_t count) {
    if (count >= array->capacity - array->length) grow(job, array, count);
    array->length += count;
    return array->words + (array->length - count);
}

static inline void push(Job *job, Words *array, uint64_t word) {
    *extend(job, array, 1) = word;
}

static inline void set_field(Obj record, const char *name, Obj value) {
    AssPRec(record, RNamName(name), value);
}

static inline int64_t *sizes(Job *job) {
    return (int64_t *)job->sizes.words;
}

#endif
