/* The kernel module's entry points. Conventions and policy are in lib/. */
#include "job.h"

#include <string.h>

/* Computes on the loaded job, and adds what it finds to the record `result`. */
typedef void Task(Job *job, Obj argument, Obj result);

static void smith(Job *job, uint32_t wanted, Obj result) {
    const zsnf_matrix_t *invariants;
    check(job, zsnf_request(job->z, wanted));
    check(job, zsnf_run(job->z));
    check(job, zsnf_invariants(job->z, &invariants));
    set_field(result, "invariants", dense_matrix(job, invariants));
}

static void invariants(Job *job, Obj argument, Obj result) {
    (void)argument;
    smith(job, 0, result);
}

static void transforms(Job *job, Obj argument, Obj result) {
    const zsnf_matrix_t *p, *q;
    (void)argument;
    smith(job, ZSNF_WANT_P | ZSNF_WANT_Q, result);
    check(job, zsnf_transforms(job->z, &p, &q));
    set_field(result, "p", matrix_like_input(job, p));
    set_field(result, "q", matrix_like_input(job, q));
}

static void images(Job *job, Obj has_table, Obj result) {
    const zsnf_matrix_t *matrix;
    smith(job, ZSNF_WANT_IMAGES, result);
    check(job, zsnf_isomorphism(job->z, &matrix, NULL));
    set_field(result, "images", dense_matrix(job, matrix));
    if (has_table == True) {
        check(job, zsnf_schreier_generators(job->z, &matrix));
        set_field(result, "edges", dense_matrix(job, matrix));
    }
}

/* GAP gives a kernel by its Hermite basis. */
static void nullspace(Job *job, Obj argument, Obj result) {
    const zsnf_matrix_t *basis;
    (void)argument;
    check(job, zsnf_kernel(job->z, &basis));
    check(job, zsnf_set_matrix(job->z, basis));
    check(job, zsnf_hermite_form(job->z, &basis, NULL));
    set_field(result, "basis", matrix_like_input(job, basis));
}

static void solve(Job *job, Obj vec, Obj result) {
    const zsnf_matrix_t *matrix;
    load_vector(job, vec);
    check(job, zsnf_input(job->z, &matrix));
    if (job->sizes.length != zsnf_matrix_cols(matrix)) {
        refuse(job, "<vec> has length %zu, but <mat> has %zu columns", job->sizes.length, zsnf_matrix_cols(matrix));
    }
    check(job, zsnf_solve(job->z, job->sizes.length, sizes(job), job->limbs.words, &matrix));
    set_field(result, "solution", matrix ? ELM_LIST(dense_matrix(job, matrix), 1) : Fail);
}

static void mlll(Job *job, Obj linearcomb, Obj result) {
    const zsnf_matrix_t *basis, *transform, *relations;
    BOOL tracked = linearcomb == True;
    check(job, zsnf_mlll(job->z, &basis, tracked ? &transform : NULL, tracked ? &relations : NULL));
    set_field(result, "basis", matrix_like_input(job, basis));
    if (tracked) {
        set_field(result, "transformation", matrix_like_input(job, transform));
        set_field(result, "relations", matrix_like_input(job, relations));
    }
}

static void rank_mod(Job *job, Obj prime, Obj result) {
    size_t rank;
    load_vector(job, NewPlistFromArgs(prime));
    check(job, zsnf_rank_mod(job->z, *sizes(job), job->limbs.words, &rank));
    set_field(result, "rank", INTOBJ_INT(rank));
}

static void p_part(Job *job, Obj prime, Obj result) {
    const zsnf_matrix_t *counts;
    load_vector(job, NewPlistFromArgs(prime));
    check(job, zsnf_p_part(job->z, *sizes(job), job->limbs.words, &counts));
    set_field(result, "counts", ELM_LIST(dense_matrix(job, counts), 1));
}

static const struct {
    const char *name;
    void (*load)(Job *job, Obj input, Obj settings);
    Task *run;
} TASKS[] = {
    {"invariants", load_matrix, invariants},
    {"transforms", load_matrix, transforms},
    {"nullspace", load_matrix, nullspace},
    {"solve", load_matrix, solve},
    {"mlll", load_matrix, mlll},
    {"rank mod", load_matrix, rank_mod},
    {"p-part", load_matrix, p_part},
    {"group invariants", load_presentation, invariants},
    {"group images", load_presentation, images},
};

static void perform(Job *job, Obj name, Obj input, Obj argument, Obj settings, Obj result) {
    const zsnf_matrix_t *matrix;
    size_t k = 0;
    while (strcmp(TASKS[k].name, CONST_CSTR_STRING(name)) != 0) {
        if (++k == sizeof TASKS / sizeof *TASKS) refuse(job, "unknown task");
    }
    TASKS[k].load(job, input, settings);
    check(job, zsnf_input(job->z, &matrix));
    set_field(result, "rows", INTOBJ_INT(zsnf_matrix_rows(matrix)));
    set_field(result, "cols", INTOBJ_INT(zsnf_matrix_cols(matrix)));
    TASKS[k].run(job, argument, result);
    if (job->report != Fail) set_field(result, "statistics", statistics(job));
}

/* Apart from its caller, whose job would otherwise be a local changed between setjmp and longjmp. */
static __attribute__((noinline)) BOOL attempt(Job *job, Obj name, Obj input, Obj argument, Obj settings, Obj result) {
    GAP_TRY {
        perform(job, name, input, argument, settings, result);
    }
    GAP_CATCH {
        job->thrown = !job->interrupted;
    }
    return !job->thrown && !job->interrupted;
}

/* A record of results, or `fail` after Ctrl-C. However it ends, the job is released. */
static Obj Func_ZSNF_Attempt(Obj self, Obj task, Obj input, Obj argument, Obj settings) {
    Job job = {0};
    Obj result = NEW_PREC(4);
    RequireStringRep(SELF_NAME, task);
    RequireStringRep(SELF_NAME, ELM_LIST(settings, 1));
    BOOL finished = attempt(&job, task, input, argument, settings, result);
    release(&job);
    if (job.thrown) GAP_THROW();
    return finished ? result : Fail;
}

/* Whether `mat` is a plain rectangular table of integers, far faster than GAP code could tell. */
static Obj Func_ZSNF_IsIntegerMatrix(Obj self, Obj mat) {
    RequireSmallList(SELF_NAME, mat);
    for (Int i = 1, rows = LEN_LIST(mat); i <= rows; i++) {
        Obj row = ELM0_LIST(mat, i);
        if (!row || !IS_SMALL_LIST(row) || LEN_LIST(row) != LEN_LIST(ELM_LIST(mat, 1))) return False;
        for (Int j = 1, cols = LEN_LIST(row); j <= cols; j++) {
            Obj value = ELM0_LIST(row, j);
            if (!value || !IS_INT(value)) return False;
        }
    }
    return True;
}

static StructGVarFunc FUNCTIONS[] = {
    GVAR_FUNC_4ARGS(_ZSNF_Attempt, task, input, argument, settings),
    GVAR_FUNC_1ARGS(_ZSNF_IsIntegerMatrix, mat),
    {0},
};

static Int init_kernel(StructInitInfo *module) {
    (void)module;
    InitHdlrFuncsFromTable(FUNCTIONS);
    return 0;
}

static Int init_library(StructInitInfo *module) {
    (void)module;
    InitGVarFuncsFromTable(FUNCTIONS);
    return 0;
}

__attribute__((visibility("default"))) StructInitInfo *Init__Dynamic(void) {
    static StructInitInfo module = {
        .type = MODULE_DYNAMIC, .name = "zsnf", .initKernel = init_kernel, .initLibrary = init_library};
    return &module;
}
