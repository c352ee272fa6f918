/* Runs the stages against a subject, going on after each fault, and then measures growth. */
#ifndef CHECK_VERIFY_VERIFY_H
#define CHECK_VERIFY_VERIFY_H

#include "check/learn/hashes.h"
#include "check/learn/study.h"
#include "check/supervise/recheck.h"

/* Faults that an option could allow are counted apart, so that they take no place from the others. */
enum { MOST_STAGES = 28, MOST_FAULTS = 10, MOST_FINDINGS = 2 * MOST_FAULTS };

typedef enum { UNCLAIMED, GIGABYTES, SLOW, SET_ASIDE, MISSING_CODE, SKIP_REASONS } SkipReason;

typedef struct {
    const char *name, *covers;
    const char *not_run; /* why the whole stage was left out, or NULL */
    bool loses_nothing;  /* by that, since the stage does not apply to it */
    size_t cases, skipped[SKIP_REASONS];
    size_t longest_pattern, longest_text;
    double seconds;
    bool failed, cut_short;
} StageResult;

/* Those that a search has passed already, whole, in the company of others. */
typedef struct {
    StageResult list[MOST_STAGES];
    size_t count;
    bool has_matched;
} PassedStages;

typedef struct {
    Finding finding;
    StageResult *stage;
    const Program *program;    /* on the CPU that showed it */
    Words suspects;            /* where to look, if it has no line */
    Words other_lines;         /* at which the same check fails */
    LIST_OF(Finding) symptoms; /* the other ways in which the fault shows */
} StageFinding;

typedef struct {
    bool deep, linear, fail_fast;
    uint64_t seed;
    size_t shard, shards; /* shard counts from 0 */
    size_t jobs;
    const PassedStages *passed; /* NULL if there are none */
} VerifySettings;

typedef struct VerifyListener VerifyListener;
struct VerifyListener {
    void (*found)(VerifyListener *self, const StageFinding *finding); /* as soon as it is shrunk */
    void (*studied)(VerifyListener *self,
                    const StageFinding *finding); /* once it has its suspects */
};

typedef struct {
    bool measured, quadratic;
    const char *method;
    const char *obstacle; /* why it could not be measured */
    size_t families;
    const char *cpu; /* if it is quadratic only on another than the first */
    double factor;   /* by which quadratic work grew when the input was last doubled */
    Calls witness;   /* for a quadratic search, the largest input tried */
    Finding finding; /* if the search broke on the way */
} GrowthResult;

/* `runner` is open on its program. */
GrowthResult measure_growth(Runner *runner, const Setup *setup);

typedef struct {
    Cpu cpu;
    const char *checks; /* see Program */
    size_t cases;
    const char *not_run; /* why it was left out, or given up; or NULL */
} CpuResult;

typedef struct {
    StageResult stages[MOST_STAGES]; /* with the cases of all CPUs */
    size_t stage_count, cases;
    LIST_OF(CpuResult) cpus;
    Omissions omissions; /* of a search that has passed */
    bool has_matched;    /* in a case that was judged */
    StageFinding findings[MOST_FINDINGS];
    size_t finding_count;
    const char *ended_early; /* why, or NULL */
    size_t hidden;           /* cases that were put down to a reported fault, unseen */
    bool lets_through;       /* every fault of some kind, since it has reported one */
    bool has_unreported;     /* faults that an option could allow, beyond the limit */
    Coverage coverage;
    bool trusts_hash; /* or seems to */
    GrowthResult growth;
} VerifyResult;

/* False if the task is refused before a fault is found. After one, that only ends the run early. */
bool verify(const Setup *setup, const VerifySettings *settings, VerifyListener *listener,
            VerifyResult *result);

/* For a program with companions: runs the stages that need nothing of any one search, as far as `passed` lacks
 * them, and adds each that all pass. It stops at the first trouble, shrinks nothing and refuses nothing.
 * Gives the culprit (see BatchResult), or NONE if there was no trouble or it is no one's. */
size_t verify_in_company(const Setup *setup, const VerifySettings *settings, PassedStages *passed);

#endif
