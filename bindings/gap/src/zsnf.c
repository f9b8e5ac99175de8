/* The kernel module's entry points. Other files add the tasks; conventions and policy are in lib/. */
#include "job.h"

#include <string.h>

static Task *tasks;

void register_task(Task *task) {
    task->next = tasks;
    tasks = task;
}

static void perform(Job *job, Obj name, Obj input, Obj argument, Obj result) {
    const zsnf_matrix_t *matrix;
    const Task *task = tasks;
    while (task && strcmp(task->name, CONST_CSTR_STRING(name)) != 0) task = task->next;
    if (!task) refuse(job, "unknown task");
    task->load(job, input);
    check(job, zsnf_input(job->z, &matrix));
    set_field(result, "rows", INTOBJ_INT(zsnf_matrix_rows(matrix)));
    set_field(result, "cols", INTOBJ_INT(zsnf_matrix_cols(matrix)));
    task->run(job, argument, result);
    if (job->report != Fail) set_field(result, "statistics", statistics(job));
}

/* Apart from its caller, whose job would otherwise be a local changed between setjmp and longjmp. */
static __attribute__((noinline)) void attempt(Job *job, Obj name, Obj input, Obj argument, Obj result) {
    GAP_TRY {
        perform(job, name, input, argument, result);
    }
    GAP_CATCH {
        job->thrown = !job->interrupted && job->failure == ZSNF_OK;
    }
}

static const char *kind_of(zsnf_status failure) {
    switch (failure) {
    case ZSNF_ERROR_NULL: return "lost";
    case ZSNF_ERROR_STRATEGY: return "strategy";
    case ZSNF_ERROR_TIME_LIMIT: return "time";
    case ZSNF_ERROR_MEMORY_LIMIT: return "memory";
    case ZSNF_ERROR_SIZE_LIMIT: return "size";
    default: return "other";
    }
}

/* A record of results, a record with `failure` and `message`, or `fail` after Ctrl-C. However it
 * ends, the job is released first. */
static Obj Func_ZSNF_Attempt(Obj self, Obj task, Obj input, Obj argument, Obj settings) {
    RequireStringRep(SELF_NAME, task);
    RequireStringRep(SELF_NAME, ELM_LIST(settings, 1));
    Job job = {.settings = settings, .report = ELM_LIST(settings, 5)};
    Obj result = NEW_PREC(4);
    HostHandlers host;
    defer_signals(&host);
    attempt(&job, task, input, argument, result);
    release(&job);
    deliver_signals(&host);
    if (job.thrown) GAP_THROW();
    if (job.interrupted) return Fail;
    if (job.failure != ZSNF_OK) {
        result = NEW_PREC(2);
        set_field(result, "failure", MakeImmString(kind_of(job.failure)));
        set_field(result, "message", MakeImmString(job.message));
    }
    return result;
}

/* `widest` is the last of the types of number that are allowed. */
static inline BOOL is_plain_row(Obj row, Int length, UInt widest) {
    if (!row || !(IS_PLIST(row) || IS_RANGE(row)) || LEN_LIST(row) != length) return FALSE;
    if (!IS_PLIST(row)) return TRUE;
    for (Int j = 1; j <= length; j++) {
        Obj value = ELM_PLIST(row, j);
        if (!value || TNUM_OBJ(value) > widest) return FALSE;
    }
    return TRUE;
}

_Static_assert(T_INT == 0 && T_INTPOS == 1 && T_INTNEG == 2 && T_RAT == 3 && T_CYC == 4, "GAP's numbers come first");

/* Whether `mat` is a plain list of plain lists of numbers, all of one positive length. Any other kind
 * of matrix may give its operations a meaning or a result type of its own. No GAP code runs. */
static BOOL is_plain_matrix(Obj mat, UInt widest) {
    Obj first = IS_PLIST(mat) && LEN_PLIST(mat) > 0 ? ELM_PLIST(mat, 1) : NULL;
    if (!first || !(IS_PLIST(first) || IS_RANGE(first)) || LEN_LIST(first) == 0) return FALSE;
    for (Int i = 1; i <= LEN_PLIST(mat); i++) {
        if (!is_plain_row(ELM_PLIST(mat, i), LEN_LIST(first), widest)) return FALSE;
    }
    return TRUE;
}

static Obj Func_ZSNF_IsIntegerMatrix(Obj self, Obj mat) {
    (void)self;
    return is_plain_matrix(mat, T_INTNEG) ? True : False;
}

static Obj Func_ZSNF_IsRationalMatrix(Obj self, Obj mat) {
    (void)self;
    return is_plain_matrix(mat, T_RAT) ? True : False;
}

static Obj Func_ZSNF_IsCyclotomicMatrix(Obj self, Obj mat) {
    (void)self;
    return is_plain_matrix(mat, T_CYC) ? True : False;
}

static Obj Func_ZSNF_ReduceGram(Obj self, Obj gram, Obj y) {
    BOOL is_empty = IS_PLIST(gram) && LEN_PLIST(gram) == 0;
    if (!is_empty && !(is_plain_matrix(gram, T_INTNEG) && LEN_LIST(ELM_PLIST(gram, 1)) == LEN_PLIST(gram))) {
        RequireArgument(SELF_NAME, gram, "must be a square integer matrix");
    }
    return TNUM_OBJ(y) == T_RAT ? reduce_gram(gram, NUM_RAT(y), DEN_RAT(y)) : reduce_gram(gram, y, INTOBJ_INT(1));
}

static StructGVarFunc FUNCTIONS[] = {
    GVAR_FUNC_4ARGS(_ZSNF_Attempt, task, input, argument, settings),
    GVAR_FUNC_1ARGS(_ZSNF_IsIntegerMatrix, mat),
    GVAR_FUNC_1ARGS(_ZSNF_IsRationalMatrix, mat),
    GVAR_FUNC_1ARGS(_ZSNF_IsCyclotomicMatrix, mat),
    GVAR_FUNC_2ARGS(_ZSNF_ReduceGram, gram, y),
    {0},
};

static Int init_kernel(StructInitInfo *module) {
    (void)module;
    InitHdlrFuncsFromTable(FUNCTIONS);
    init_handles();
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
