/* Has a stage's cases judged in batches, and goes on from whatever stops one. */
#ifndef CHECK_VERIFY_JUDGING_H
#define CHECK_VERIFY_JUDGING_H

#include "check/verify/error_paths.h"
#include "check/verify/pace.h"
#include "check/verify/triage.h"
#include "check/verify/verify.h"

typedef struct {
    Runner *runner;
    Batch batch;
    BatchSettings settings;
    unsigned version; /* of the triage, when it was started */
} Job;

/* Waits at most so long. A job whose batch is empty has nothing more to do. */
Progress job_progress(const Job *job, int milliseconds);

typedef struct {
    const Program *program;
    Job **jobs; /* the busy ones from the oldest, and then the idle ones */
    size_t busy, opened, most;
} Crew;

/* It may get fewer workers, if the program or the limit on open files asks for that. */
Crew crew_open(const Program *program, size_t workers);
void crew_close(Crew *crew);

/* Whether the oldest job is to be collected before another is begun. */
bool crew_is_due(const Crew *crew);

/* Makes an idle job the newest busy one. Its batch is traded for `filled`, which is left empty. */
Job *crew_assign(Crew *crew, Batch *filled);

/* Makes the oldest job idle. */
void crew_release(Crew *crew);

typedef struct {
    const VerifySettings *settings;
    VerifyListener *listener;
    VerifyResult *total;
    Triage triage;
    Crew crew;
    Pace pace;
    ErrorPaths error_paths;
    Batch filling;
    bool is_full;            /* so that it can take no further finding */
    size_t company, culprit; /* how many searches get each case; and see verify_in_company */
    size_t repeats;          /* what stepping over known faults has cost */

    /* For the stage at hand */
    const Stage *stage;
    StageResult *result;
    size_t added, repeats_before;
    bool abandoned;
} Judging;

/* It points into itself, so it cannot be moved. */
void judging_begin(Judging *j, const Setup *setup, const VerifySettings *settings,
                   VerifyListener *listener, VerifyResult *total);
void judging_end(Judging *j);

/* Goes on with the same search on another CPU. The faults that are known stay so. */
void judging_move(Judging *j, const Program *program);

void judging_begin_stage(Judging *j, const Stage *stage, StageResult *result);

/* False once there is no point in more cases of this stage. */
bool judging_add(Judging *j, const Case *c);
void judging_end_stage(Judging *j);

/* Reports a reduced finding of the stage at hand, as a fault or as a symptom of one, and sets it aside. */
void judging_note(Judging *j, const Recheck *recheck, Finding *finding);

/* The same for a finding that is known, but perhaps not at this line. */
void judging_note_line(Judging *j, size_t fault, const Finding *seen);

#endif
