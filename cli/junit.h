/* JUnit XML, valid whatever bytes the names and messages hold. */
#ifndef CLI_JUNIT_H
#define CLI_JUNIT_H

#include "support.h"

typedef enum { TEST_PASSED, TEST_FAILED, TEST_SKIPPED, TEST_ERROR } TestStatus;

typedef struct {
    const char *path; /* NULL if no report is wanted */
    Buffer cases;
    size_t counts[TEST_ERROR + 1];
    double seconds;
} JUnit;

/* Writes a report that the run did not finish, to stand until junit_write replaces it. An older
 * report that passed can then not be taken for this run's. */
JUnit junit_begin(const char *path);

void junit_add(JUnit *junit, const char *group, const char *name, double seconds, TestStatus status,
               const char *message, const char *body);

/* Writes and frees it. */
void junit_write(JUnit *junit);

#endif
