/* The outcome of `verify` as a whole, as text, JSON and JUnit. */
#ifndef CHECK_REPORT_VERDICT_H
#define CHECK_REPORT_VERDICT_H

#include "check/report/report.h"
#include "check/verify/verify.h"

typedef struct {
    const VerifySettings *settings;
    Search search;
    VerifyResult result;
    Report reports[MOST_FINDINGS];
    double seconds;
} Verdict;

bool verdict_fails_as_quadratic(const Verdict *v);
bool verdict_passes(const Verdict *v);

/* Once the run is over, completes each finding's text, with the other ways in which its fault has shown. */
void verdict_add_symptoms(Verdict *v);

/* Adds the finding's suspects to its report, and returns that field. */
const char *add_suspects(Report *report, const StageFinding *finding);

/* All but the findings, which have been printed by then. */
void verdict_print(const Verdict *v, bool verbose);
cJSON *verdict_json(const Verdict *v);
void verdict_add_to_junit(const Verdict *v, JUnit *junit);

/* The CPUs that it ran on, or "" if that was just this machine's; and why it did not run on each other. */
const char *cpus_text(const Verdict *v);
Words cpus_not_run(const VerifyResult *result);

/* A field for each of the first so many. */
const char *omissions_text(const Omissions *omissions, size_t most);
void add_cpus_to_json(cJSON *json, const VerifyResult *result);

/* Such as ", with 5 cases unchecked", or "". */
const char *verdict_caveat(const Verdict *v);
const char *growth_in_words(const GrowthResult *growth);

#endif
