#include "oracle/invariants.h"

#include "base/fatal.h"
#include "oracle/naive.h"
#include "oracle/steps.h"
#include "oracle/tables.h"

#include <setjmp.h>

typedef struct {
    Observer observer;
    const uint8_t *p, *t;
    size_t m, n;
    size_t border[LONGEST_WATCHED_PATTERN + 1]; /* the longest of each prefix */
    size_t upcoming;                            /* the least match not reported yet */
    size_t comparisons;                         /* in the table, and then in the search */
    Step now, before;
    bool resumed; /* no step since the start or the last match, so `before` says nothing */
    kmpcheck_pattern *prepared;
    char *violation;
    size_t violation_size;
    jmp_buf stop;
} Watch;

static void require(Watch *w, bool holds, const char *name)
{
    if (holds)
        return;
    const Step *s = &w->now;
    if (s->name == STEP_MPS || s->name == STEP_my)
        describe(w->violation, w->violation_size, "%s fails at n = %zu, m = %zu", name, s->i, s->j);
    else
        describe(w->violation, w->violation_size, "%s fails at i = %zu, %c = %zu", name, s->i,
                 s->name == STEP_boyer_moore_horspool ? 'k' : 'j', s->j);
    longjmp(w->stop, 1);
}

/* Paulson's `matches`, with the pattern's start as its second string: a[i..i+count) = p[0..count). */
static bool matches(const Watch *w, const uint8_t *a, size_t length, size_t i, size_t count)
{
    if (i > length || count > length - i || count > w->m)
        return false;
    for (size_t k = 0; k < count; k++)
        if (a[i + k] != w->p[k])
            return false;
    return true;
}

static bool no_match_before(const Watch *w, size_t i)
{
    return w->upcoming == NONE || i <= w->upcoming;
}

/* Isabelle */

static size_t f(const Watch *w, size_t j)
{
    return j == 0 ? 0 : w->border[j] + 1;
}

static size_t minus_one(size_t natural)
{
    return natural ? natural - 1 : 0;
}

static bool I_out_cb(const Watch *w, const size_t *fs, size_t i, size_t j)
{
    if (j == 0 || j > w->m)
        return false;
    for (size_t jj = 0; jj < j; jj++)
        if (fs[jj] != f(w, jj))
            return false;
    return fs[j - 1] == i;
}

static bool I_in_cb(const Watch *w, size_t i, size_t j)
{
    if (j == 1)
        return i == 0;
    return minus_one(i) < j - 1 && is_border(w->p, j - 1, minus_one(i)) && f(w, j) <= i + 1;
}

static bool I_in_na(const Watch *w, size_t i, size_t j, size_t pos)
{
    if (pos != NONE)
        return matches(w, w->t, w->n, i, w->m);
    return j < w->m && matches(w, w->t, w->n, i, j);
}

static bool I_outer(const Watch *w, size_t i, size_t j, size_t pos)
{
    return no_match_before(w, i) && (pos == NONE || pos == i) && I_in_na(w, i, j, pos);
}

static void check_shift(Watch *w, size_t i, size_t j)
{
    require(w, no_match_before(w, i), "shift_safe");
    require(w, matches(w, w->t, w->n, i, j), "reuse_matches");
    size_t old_j = w->before.j;
    require(w, i == w->before.i + old_j - f(w, old_j) + 1,
            "the assignment i' = i + (j - f j + 1) of shift_safe");
    require(w, j == minus_one(f(w, old_j)), "the length f j - 1 of reuse_matches");
}

/* Paulson */

static void check_buildtab(Watch *w, const size_t *nxt, size_t i, size_t j)
{
    require(w, i < w->m && j < i && matches(w, w->p, w->m, i - j, j), "buildtab_invariant");
    for (size_t k = 1; k <= i; k++)
        require(w, nxt[k] == w->border[k], "is_next");
    for (size_t k = j + 2; k < i + 1; k++)
        require(w, !matches(w, w->p, w->m, i + 1 - k, k), "buildtab_invariant");
    require(w, w->comparisons <= 2 * (w->m - 1), "T_buildtab_linear, at most 2(m - 1) steps,");
}

static bool KMP_invariant(const Watch *w, size_t i, size_t j)
{
    return j <= i && matches(w, w->t, w->n, i - j, j) && no_match_before(w, i - j);
}

/* Morris */

static bool q_is_mx(const Watch *w, const size_t *q, size_t n)
{
    for (size_t i = 1; i <= n; i++)
        if (i > w->m || q[i] != w->border[i])
            return false;
    return true;
}

static size_t my(const Watch *w, size_t n)
{
    size_t k = smaller(n, w->m);
    while (k > 0 && !matches(w, w->t, w->n, n - k, k))
        k--;
    return k;
}

/* The F* thesis, and Horspool */

static ptrdiff_t defined(const Watch *w, const char *table, size_t byte)
{
    return table_definition(table)->value(w->p, w->m, byte);
}

static bool bc_holds_last_positions(const Watch *w, const ptrdiff_t *bc)
{
    for (size_t byte = 0; byte < BYTE_VALUES; byte++)
        if (bc[byte] != defined(w, "bc", byte))
            return false;
    return true;
}

static void check_window(Watch *w, size_t i, size_t k)
{
    require(w, no_match_before(w, i), "bmh_belongs_false_if_less_than_shiftbc");
    for (size_t back = 1; back <= k; back++)
        require(w, k <= w->m && i + w->m <= w->n && w->t[i + w->m - back] == w->p[w->m - back],
                "zero_to_k_then_all_indices_are_equal");
    if (w->resumed || i == w->before.i)
        return;
    size_t mismatch = w->m - 1 - w->before.j;
    ptrdiff_t shiftbc = (ptrdiff_t)mismatch - defined(w, "bc", w->t[w->before.i + mismatch]);
    require(w, i == w->before.i + (shiftbc > 1 ? (size_t)shiftbc : 1),
            "the shift by maximum 1 shiftbc");
}

static void check_horspool(Watch *w, size_t i)
{
    require(w, no_match_before(w, i), "Horspool's rule that no shift passes a match");
    if (!w->resumed)
        require(w, i == w->before.i + (size_t)defined(w, "shift", w->t[w->before.i + w->m - 1]),
                "Horspool's shift on the last byte");
}

static void check_step(Observer *self, const Step *step)
{
    Watch *w = (Watch *)self;
    size_t i = step->i;
    size_t j = step->j;
    w->now = *step;
    switch (step->name) {
    case STEP_I_out_cb:
        require(w, I_out_cb(w, step->table, i, j), "I_out_cb");
        break;
    case STEP_I_in_cb:
        require(w, I_in_cb(w, i, j), "I_in_cb");
        break;
    case STEP_I_outer:
        require(w, I_outer(w, i, j, step->pos), "I_outer");
        break;
    case STEP_I_in_na:
        require(w, I_in_na(w, i, j, step->pos), "I_in_na");
        break;
    case STEP_shift_safe:
        check_shift(w, i, j);
        break;
    case STEP_buildtab_invariant:
        check_buildtab(w, step->table, i, j);
        break;
    case STEP_KMP_invariant:
        require(w, KMP_invariant(w, i, j), "KMP_invariant");
        break;
    case STEP_MPS:
        require(w, q_is_mx(w, step->table, i), "MPS's invariant q.i = mx.i");
        break;
    case STEP_my:
        require(w, i <= w->n && j == my(w, i), "the invariant m = my.n");
        break;
    case STEP_update_bc:
        require(w, bc_holds_last_positions(w, step->table), "update_bc");
        break;
    case STEP_boyer_moore_horspool:
        check_window(w, i, j);
        break;
    case STEP_horspool:
        check_horspool(w, i);
        break;
    }
    if (step->name == STEP_I_outer || step->name == STEP_KMP_invariant || step->name == STEP_my)
        require(w, w->comparisons <= 2 * w->n, "the bound of 2n search steps");
    w->before = *step;
    w->resumed = false;
}

static void count_comparison(Observer *self, size_t i, size_t j, bool equal)
{
    (void)i, (void)j, (void)equal;
    ((Watch *)self)->comparisons++;
}

static void fail_assertion(Observer *self, const char *condition)
{
    char name[100];
    DESCRIBE(name, "ASSERT(%s)", condition);
    require((Watch *)self, false, name);
}

static void pass_match(void *watch, uint64_t offset)
{
    Watch *w = watch;
    require(w, offset == w->upcoming, "kmp_SPEC, that the result is the least match,");
    w->upcoming = naive_search(w->p, w->m, w->t, w->n, w->upcoming + 1);
    w->resumed = true;
}

/* After a violation the algorithm could go anywhere, so `require` jumps out of it. */
static bool run(Watch *w, const kmpcheck_algorithm *watched)
{
    if (setjmp(w->stop))
        return false;
    w->prepared = kmpcheck_prepare(watched, w->p, w->m);
    if (!w->prepared)
        die("out of memory");
    w->comparisons = 0;
    w->resumed = true;
    kmpcheck_all(w->prepared, w->t, w->n, pass_match, w);
    return true;
}

bool invariants_hold(const kmpcheck_algorithm *watched, Bytes pattern, Bytes text, char *violation,
                     size_t size)
{
    Watch w = {.observer = {check_step, count_comparison, fail_assertion},
               .p = pattern.data,
               .m = pattern.size,
               .t = text.data,
               .n = text.size,
               .violation_size = size};
    w.violation = violation;
    for (size_t j = 0; j <= w.m; j++)
        w.border[j] = longest_border(w.p, j);
    w.upcoming = naive_search(w.p, w.m, w.t, w.n, 0);
    observe(&w.observer);
    bool held = run(&w, watched);
    observe(NULL);
    kmpcheck_free(w.prepared);
    return held;
}
