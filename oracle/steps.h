/* Watches an algorithm run, for the invariants and for `explain`.
 *
 * Each algorithm marks its steps with STEP, ASSERT and EQUAL. In the library they cost nothing. The
 * suite compiles the same files once more with this header forced in and WATCHING defined; that copy
 * reports to the observer, and its symbols begin with watched_. */
#ifndef ORACLE_STEPS_H
#define ORACLE_STEPS_H

#include "impl/kmpcheck.h"

#include <stdbool.h>

/* Named as in the papers, after an invariant or else the function that holds it. */
typedef enum {
    STEP_I_out_cb,
    STEP_I_in_cb,
    STEP_I_outer,
    STEP_I_in_na,
    STEP_shift_safe,
    STEP_buildtab_invariant,
    STEP_KMP_invariant,
    STEP_MPS,
    STEP_my,
    STEP_update_bc,
    STEP_boyer_moore_horspool,
    STEP_horspool,
} StepName;

typedef struct {
    StepName name;
    size_t i, j, pos;
    const void *table;
} Step;

/* Any of the functions may be NULL. Comparisons are of the text with the pattern, in that order,
 * except while the table is built. */
typedef struct Observer Observer;
struct Observer {
    void (*step)(Observer *self, const Step *step);
    void (*compared)(Observer *self, size_t i, size_t j, bool equal);
    void (*assertion_failed)(Observer *self, const char *condition);
};

/* NULL stops the watching. */
void observe(Observer *observer);

void report_step(const Step *step);
void report_assertion(bool holds, const char *condition);
bool report_comparison(const unsigned char *a, size_t i, const unsigned char *b, size_t j);

/* The watched copy of an algorithm, or the algorithm itself if it marks no steps. */
const kmpcheck_algorithm *watched_kmpcheck_algorithm_named(const char *name);
size_t watched_naive_search(const unsigned char *s, size_t m, const unsigned char *t, size_t n,
                            size_t from);

#ifdef WATCHING
#define STEP(event, ...) report_step(&(Step){.name = STEP_##event, __VA_ARGS__})
#define ASSERT(condition) report_assertion(condition, #condition)
#define EQUAL(a, i, b, j) report_comparison(a, i, b, j)
#define WATCHED(symbol) watched_##symbol
#endif

#endif
