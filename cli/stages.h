/* Runs the stages of `verify` against a target, until one finds a fault. */
#ifndef CLI_STAGES_H
#define CLI_STAGES_H

#include "examine.h"

enum { MOST_STAGES = 24 };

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
    StageResult stages[MOST_STAGES];
    size_t stage_count;
    Fault fault; /* it has a story if there is one */
} Verdict;

/* `runner` is left open, and can be used again if there was no fault. */
void run_stages(const Options *options, Runner *runner, Verdict *verdict);

#endif
