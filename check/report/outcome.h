/* What became of each search of a run, and the reports on them all. */
#ifndef CHECK_REPORT_OUTCOME_H
#define CHECK_REPORT_OUTCOME_H

#include "base/packet.h"
#include "check/project/project.h"
#include "check/report/verdict.h"

typedef struct {
    Status status; /* SKIPPED if it was set aside */
    const char
        *reason; /* the kinds of its faults, how far its pass goes, or why it has no verdict */
    const char *function;
    /* Its part of each report: an object, a <testsuite>, and results with commas between. */
    const char *json, *junit, *sarif;
} Outcome;

/* `spec` is the lead's as JSON, and is freed. `is_one_of_several` gives its test cases the function's name. */
Outcome outcome_of_verdict(const Lead *lead, const Verdict *v, cJSON *spec, bool is_one_of_several);
Outcome outcome_without_verdict(const Lead *lead, const VerifySettings *settings);

void carry_outcome(Packet *packet, Outcome *outcome);

typedef struct {
    const Project *project;
    const Outcome *outcomes; /* one for each lead */
    bool is_one_file;
} Outcomes;

size_t count_outcomes(const Outcomes *all, Status status);

/* The functions that were set aside, as a field. */
void print_set_aside(const Outcomes *all);

/* Why each search without a verdict has none, and then the table. */
void print_outcomes(const Outcomes *all, bool verbose);

/* `status` is the exit code's: it decides which search comes first, unless one has failed. */
void print_outcomes_as_json(const Outcomes *all, Status status);

void write_outcomes_as_junit(const Outcomes *all, const char *path);

/* SARIF 2.1.0. Until the first replaces it, the second stands for a run that did not finish. */
void write_outcomes_as_sarif(const Outcomes *all, const char *path, bool is_conclusive);
void sarif_begin(const char *path);
bool sarif_may_replace(Buffer *content);

/* For an Outcome. */
const char *sarif_of_verdict(const Lead *lead, const Verdict *v);
const char *sarif_of_unchecked(const Lead *lead);

#endif
