/* Runs the stages against a subject until one finds a fault, and then measures growth. */
#ifndef CHECK_VERIFY_VERIFY_H
#define CHECK_VERIFY_VERIFY_H

#include "check/supervise/recheck.h"

enum { MOST_STAGES = 24 };

typedef struct {
    bool deep, linear;
    uint64_t seed;
    size_t shard, shards; /* shard counts from 0 */
} VerifySettings;

typedef enum { UNCLAIMED, GIGABYTES, SLOW, SKIP_REASONS } SkipReason;

typedef struct {
    const char *name, *covers;
    const char *not_run; /* why the whole stage was left out, or NULL */
    size_t cases, skipped[SKIP_REASONS];
    size_t longest_pattern, longest_text;
    double seconds;
    bool failed;
} StageResult;

typedef struct {
    bool measured, quadratic;
    const char *method;
    const char *obstacle; /* why it could not be measured */
    size_t families;
    double factor;   /* by which quadratic work grew when the input was last doubled */
    Calls witness;   /* for a quadratic search, the largest input tried */
    Finding finding; /* if the search broke on the way */
} GrowthResult;

/* `runner` is open on the subject. */
GrowthResult measure_growth(Runner *runner);

typedef struct {
    StageResult stages[MOST_STAGES];
    size_t stage_count, cases;
    Finding finding; /* it has calls if there is one */
    GrowthResult growth;
} VerifyResult;

/* Dies if it cannot check. */
void verify_subject(const Subject *subject, const VerifySettings *settings, VerifyResult *result);

#endif
