/* From the library to GAP's lists. Any allocation may collect garbage, so a new object is made
 * before the address of the list that takes it is read. */
#include "job.h"

#include <stdlib.h>

/* Copies the nonzero entries into the job's arrays, and returns their number. */
static size_t fetch(Job *job, const zsnf_matrix_t *matrix) {
    size_t count = zsnf_matrix_nonzeros(matrix);
    job->rows.length = job->cols.length = job->sizes.length = job->limbs.length = 0;
    size_t *rows = (size_t *)extend(job, &job->rows, count), *cols = (size_t *)extend(job, &job->cols, count);
    uint64_t *limbs = extend(job, &job->limbs, zsnf_matrix_limbs(matrix));
    extend(job, &job->sizes, count);
    check(job, zsnf_matrix_get_entries(matrix, rows, cols, sizes(job), limbs));
    return count;
}

/* Entry k, whose limbs start at `*limbs`; moves that on to the next entry's. */
static Obj next_integer(Job *job, size_t k, const uint64_t **limbs) {
    Obj value = MakeObjInt((const UInt *)*limbs, sizes(job)[k]);
    *limbs += llabs(sizes(job)[k]);
    return value;
}

Obj new_list(size_t capacity) {
    return capacity ? NEW_PLIST(T_PLIST, capacity) : NewEmptyPlist();
}

Obj zero_row(size_t length) {
    Obj row = NEW_PLIST(length ? T_PLIST_CYC : T_PLIST_EMPTY, length);
    SET_LEN_PLIST(row, length);
    for (size_t j = 1; j <= length; j++) SET_ELM_PLIST(row, j, INTOBJ_INT(0));
    return row;
}

Obj dense_matrix(Job *job, const zsnf_matrix_t *matrix) {
    size_t count = fetch(job, matrix), rows = zsnf_matrix_rows(matrix), k = 0;
    const uint64_t *limbs = job->limbs.words;
    Obj result = new_list(rows);
    for (size_t i = 0; i < rows; i++) {
        Obj row = zero_row(zsnf_matrix_cols(matrix));
        for (; k < count && job->rows.words[k] == i; k++) {
            Obj value = next_integer(job, k, &limbs);
            SET_ELM_PLIST(row, job->cols.words[k] + 1, value);
            CHANGED_BAG(row);
        }
        PushPlist(result, row);
    }
    return result;
}

static Obj sparse_matrix(Job *job, const zsnf_matrix_t *matrix) {
    size_t count = fetch(job, matrix);
    const uint64_t *limbs = job->limbs.words;
    Obj result = NEW_PREC(3), entries = new_list(count);
    for (size_t k = 0; k < count; k++) {
        Obj entry = new_list(3);
        PushPlist(entry, INTOBJ_INT(job->rows.words[k] + 1));
        PushPlist(entry, INTOBJ_INT(job->cols.words[k] + 1));
        PushPlist(entry, next_integer(job, k, &limbs));
        PushPlist(entries, entry);
    }
    set_field(result, "rows", INTOBJ_INT(zsnf_matrix_rows(matrix)));
    set_field(result, "cols", INTOBJ_INT(zsnf_matrix_cols(matrix)));
    set_field(result, "entries", entries);
    return result;
}

Obj matrix_like_input(Job *job, const zsnf_matrix_t *matrix) {
    return job->sparse ? sparse_matrix(job, matrix) : dense_matrix(job, matrix);
}

Obj sparse_row(Job *job, const zsnf_matrix_t *matrix) {
    size_t count = fetch(job, matrix);
    const uint64_t *limbs = job->limbs.words;
    Obj result = new_list(2 * count);
    for (size_t k = 0; k < count; k++) {
        PushPlist(result, INTOBJ_INT(job->cols.words[k] + 1));
        PushPlist(result, next_integer(job, k, &limbs));
    }
    return result;
}

Obj statistics(Job *job) {
    Obj result = NEW_PREC(0);
    const zsnf_matrix_t *max_entry;
    const char *name;
    for (size_t k = 0; (name = zsnf_statistic_name(job->z, k)); k++) {
        double value;
        check(job, zsnf_statistic(job->z, name, &value));
        set_field(result, name, value == (UInt8)value ? ObjInt_UInt8(value) : NEW_MACFLOAT(value));
    }
    check(job, zsnf_max_entry(job->z, &max_entry));
    if (max_entry) set_field(result, "max_entry", ELM_LIST(ELM_LIST(dense_matrix(job, max_entry), 1), 1));
    return result;
}
