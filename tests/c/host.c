/* The library as a guest: threads, fork, signals and cancelling. `host cancel` runs the last alone. */
#define _GNU_SOURCE
#include <dirent.h>
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

/* Large enough for a run to start threads. */
enum { LARGE = 400 };

/* L D U for random unitriangular L and U, and D = (2, ..., 2, 6, 6, 0). */
static zsnf_t *planted(size_t n) {
    int64_t *random = malloc(n * n * sizeof *random), *product = calloc(n * n, sizeof *product);
    unsigned seed = 1;
    for (size_t k = 0; k < n * n; k++) random[k] = k / n == k % n ? 1 : rand_r(&seed) % 5 - 2;
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k <= i && k < n - 1; k++) {
            int64_t factor = random[i * n + k] * (k < n - 3 ? 2 : 6);
            for (size_t j = k; j < n; j++) product[(n - 1 - i) * n + j] += factor * random[k * n + j];
        }
    }
    zsnf_t *z = zsnf_new(n, n);
    OK(zsnf_set_dense_i64(z, product));
    OK(zsnf_set_threads(z, 3));
    free(random);
    free(product);
    return z;
}

static void check_answer(const zsnf_t *z, size_t n) {
    const zsnf_matrix_t *invariants;
    OK(zsnf_invariants(z, &invariants));
    CHECK(equals(invariants, 2, 2, (const int64_t[]){2, (int64_t)n - 3, 6, 2}));
}

static int thread_count(void) {
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;
    for (struct dirent *task; (task = readdir(tasks));) count += task->d_name[0] != '.';
    closedir(tasks);
    return count;
}

typedef struct {
    pthread_t caller;
    int most_threads;
} Watch;

static int32_t watch(const zsnf_progress_t *progress, void *data) {
    Watch *seen = data;
    int count = thread_count();
    (void)progress;
    CHECK(pthread_equal(seen->caller, pthread_self()));
    if (count > seen->most_threads) seen->most_threads = count;
    return 0;
}

/* Returns the most threads that the process had during the run. */
static int large_run(void) {
    Watch seen = {pthread_self(), 0};
    zsnf_t *z = planted(LARGE);
    OK(zsnf_set_progress(z, watch, &seen));
    OK(zsnf_set_progress_interval(z, 1e-4));
    OK(zsnf_run(z));
    check_answer(z, LARGE);
    zsnf_free(z);
    return seen.most_threads;
}

static void on_signal(int number) { (void)number; }

static void signals_are_left_alone(void) {
    struct sigaction before[NSIG], after;
    sigset_t mask;
    signal(SIGINT, on_signal);
    sigemptyset(&mask);
    sigaddset(&mask, SIGUSR1);
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    for (int number = 1; number < 32; number++) sigaction(number, NULL, &before[number]);
    CHECK(before[SIGSEGV].sa_handler == SIG_DFL);

    CHECK(large_run() == 3);
    pthread_sigmask(SIG_SETMASK, NULL, &mask);
    for (int number = 1; number < 32; number++) {
        sigaction(number, NULL, &after);
        CHECK(after.sa_handler == before[number].sa_handler && sigismember(&mask, number) == (number == SIGUSR1));
    }
}

static void *own_handle(void *name) {
    zsnf_t *z = zsnf_new(1, 1);
    CHECK(zsnf_set_strategy(z, name) == ZSNF_ERROR_STRATEGY);
    large_run();
    CHECK(strstr(zsnf_error_message(), name) != NULL);
    zsnf_free(z);
    return NULL;
}

static void handles_on_separate_threads(void) {
    char names[][8] = {"apple", "pear", "plum"};
    pthread_t threads[3];
    for (int k = 0; k < 3; k++) CHECK(pthread_create(&threads[k], NULL, own_handle, names[k]) == 0);
    for (int k = 0; k < 3; k++) pthread_join(threads[k], NULL);
}

static void in_child(int threads_allowed) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        alarm(120);
        if (!threads_allowed) {
            /* The limit on processes does not bind root. */
            CHECK(getuid() != 0 || setuid(65534) == 0);
            CHECK(setrlimit(RLIMIT_NPROC, &(struct rlimit){0, 0}) == 0);
        }
        CHECK(large_run() == (threads_allowed ? 3 : 1));
        _exit(0);
    }
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

static int32_t count_down(const zsnf_progress_t *progress, void *left) {
    (void)progress;
    return (*(long *)left)-- == 0;
}

/* One handle is cancelled at ever later checkpoints until it reaches the answer. */
static void cancelling(const char *strategy, uint32_t wanted, size_t n) {
    zsnf_t *z = planted(n);
    long left, stop = 0;
    OK(zsnf_set_strategy(z, strategy));
    OK(zsnf_request(z, wanted));
    OK(zsnf_set_progress(z, count_down, &left));
    OK(zsnf_set_progress_interval(z, 0));
    for (zsnf_status status; left = stop, (status = zsnf_run(z)) != ZSNF_OK; stop += 1 + stop / 4) {
        CHECK(status == ZSNF_ERROR_CANCELLED && left == -1);
    }
    CHECK(stop > 0 && left >= 0);
    check_answer(z, n);
    zsnf_free(z);
}

int main(int argc, char **argv) {
    const char *methods[] = {"auto", "integer", "modular", "mlll", "kannan-bachem", "chou-collins"};
    for (size_t k = 0; k < sizeof methods / sizeof *methods; k++) cancelling(methods[k], 0, 12);
    cancelling("auto", 0, 50);
    cancelling("auto:small=true", ZSNF_WANT_P | ZSNF_WANT_Q | ZSNF_WANT_IMAGES, 12);
    if (argc > 1 && strcmp(argv[1], "cancel") == 0) return 0;

    signals_are_left_alone();
    in_child(1);
    in_child(0);
    handles_on_separate_threads();
    return 0;
}
