/* JUnit XML, valid whatever bytes the names and messages hold. */
#ifndef CHECK_REPORT_JUNIT_H
#define CHECK_REPORT_JUNIT_H

#include "oracle/finding.h"

typedef struct {
    const char *path;    /* NULL if no report is wanted */
    char part[48];       /* after each name, so that the reports of shards can be merged */
    const char *binding; /* fields that say how the subject was called, for it and each failure */
    Buffer cases;
    size_t counts[UNCHECKED + 1];
    double seconds;
} JUnit;

/* Writes a report that the run did not finish, to stand until junit_write replaces it. An older
 * report that passed can then not be taken for this run's. */
JUnit junit_begin(const char *path, size_t shard, size_t shards);

/* Whether a file that holds this is empty, or a JUnit report. */
bool junit_may_replace(Buffer *content);

void junit_add(JUnit *junit, const char *group, const char *name, double seconds, Status status,
               const char *message, const char *body);

/* Writes and frees it. If it cannot be written, here or at the beginning, the task is refused. */
void junit_write(JUnit *junit);

#endif
