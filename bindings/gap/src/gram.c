/* LLL on a positive definite Gram matrix, in de Weger's integral form: nothing is rounded and no fraction is reduced.
 * All its memory is GAP's, so an error or Ctrl-C may jump out at any point. */
#include "job.h"

/* The Gram-Schmidt data exist for the first `known` rows of `basis`; the later rows are still unit vectors.
 * minors[i + 1] is the Gram determinant of the first i rows, and lambda[i][j] is mu[i][j] * minors[j + 1]. */
typedef struct {
    Obj gram, basis, minors, lambda;
    Int known;
} Reduction;

#define NOUGHT INTOBJ_INT(0)

static void put(Obj list, Int i, Obj value) {
    SET_ELM_PLIST(list, i, value);
    CHANGED_BAG(list);
}

static void exchange(Obj list, Int i, Obj other, Int j) {
    Obj value = ELM_PLIST(list, i);
    put(list, i, ELM_PLIST(other, j));
    put(other, j, value);
}

static Obj leading_minor(const Reduction *r, Int size) {
    return ELM_PLIST(r->minors, size + 1);
}

/* Adds the Gram-Schmidt data of one more row. It is false if the form is not positive definite on the rows so far. */
static BOOL take_row(Reduction *r) {
    Int k = ++r->known;
    Obj products = ELM_PLIST(r->gram, k), lambda = ELM_PLIST(r->lambda, k);
    for (Int j = 1; j <= k; j++) {
        Obj row = ELM_PLIST(r->basis, j), other = ELM_PLIST(r->lambda, j), value = NOUGHT;
        for (Int i = 1; i <= k; i++) {
            if (ELM_PLIST(row, i) != NOUGHT) value = SUM(value, PROD(ELM_PLIST(row, i), ELM_LIST(products, i)));
        }
        for (Int i = 1; i < j; i++) {
            value = DIFF(PROD(leading_minor(r, i), value), PROD(ELM_PLIST(lambda, i), ELM_PLIST(other, i)));
            if (value != NOUGHT) value = QuoInt(value, leading_minor(r, i - 1));
        }
        if (j < k) put(lambda, j, value);
        else put(r->minors, k + 1, value);
    }
    return IS_POS_INT(leading_minor(r, k));
}

static void subtract_multiple(Obj row, Obj factor, Obj other, Int length) {
    for (Int i = 1; i <= length; i++) {
        if (ELM_PLIST(other, i) != NOUGHT) put(row, i, DIFF(ELM_PLIST(row, i), PROD(factor, ELM_PLIST(other, i))));
    }
}

/* Makes |mu[k][j]| at most 1/2. A tie is rounded towards zero. */
static void size_reduce(Reduction *r, Int k, Int j) {
    Obj lambda = ELM_PLIST(r->lambda, k), value = ELM_PLIST(lambda, j), minor = leading_minor(r, j);
    Obj twice = SUM(value, value);
    if (!LT(minor, AbsInt(twice))) return;
    Obj offset = DIFF(minor, INTOBJ_INT(1));
    Obj factor = QuoInt(IS_NEG_INT(value) ? DIFF(twice, offset) : SUM(twice, offset), SUM(minor, minor));
    subtract_multiple(ELM_PLIST(r->basis, k), factor, ELM_PLIST(r->basis, j), r->known);
    subtract_multiple(lambda, factor, ELM_PLIST(r->lambda, j), j - 1);
    put(lambda, j, DIFF(value, PROD(factor, minor)));
}

/* Exchanges the rows k - 1 and k if they fail Lovasz's condition, and says whether they did. */
static BOOL swap_if_shorter(Reduction *r, Int k, Obj numerator, Obj denominator) {
    Obj between = ELM_PLIST(ELM_PLIST(r->lambda, k), k - 1), old = leading_minor(r, k - 1), both = leading_minor(r, k);
    Obj swapped = QuoInt(SUM(PROD(leading_minor(r, k - 2), both), PROD(between, between)), old);
    if (!LT(PROD(denominator, swapped), PROD(numerator, old))) return FALSE;
    exchange(r->basis, k - 1, r->basis, k);
    for (Int j = 1; j < k - 1; j++) exchange(ELM_PLIST(r->lambda, k - 1), j, ELM_PLIST(r->lambda, k), j);
    for (Int i = k + 1; i <= r->known; i++) {
        Obj lambda = ELM_PLIST(r->lambda, i), last = ELM_PLIST(lambda, k);
        put(lambda, k, QuoInt(DIFF(PROD(both, ELM_PLIST(lambda, k - 1)), PROD(between, last)), old));
        put(lambda, k - 1, QuoInt(SUM(PROD(swapped, last), PROD(between, ELM_PLIST(lambda, k))), both));
    }
    put(r->minors, k, swapped);
    return TRUE;
}

Obj reduce_gram(Obj gram, Obj numerator, Obj denominator) {
    Int n = LEN_PLIST(gram);
    Reduction r = {.gram = gram, .basis = new_list(n), .minors = zero_row(n + 1), .lambda = new_list(n)};
    put(r.minors, 1, INTOBJ_INT(1));
    for (Int i = 1; i <= n; i++) {
        PushPlist(r.basis, zero_row(n));
        put(ELM_PLIST(r.basis, i), i, INTOBJ_INT(1));
        PushPlist(r.lambda, zero_row(i - 1));
    }
    for (Int k = 1; k <= n;) {
        TakeInterrupt();
        if (k > r.known && !take_row(&r)) return Fail;
        if (k > 1) size_reduce(&r, k, k - 1);
        if (k > 1 && swap_if_shorter(&r, k, numerator, denominator)) {
            k--;
            continue;
        }
        for (Int j = k - 2; j >= 1; j--) size_reduce(&r, k, j);
        k++;
    }
    Obj result = NEW_PREC(3);
    set_field(result, "basis", r.basis);
    set_field(result, "minors", r.minors);
    set_field(result, "lambda", r.lambda);
    return result;
}
