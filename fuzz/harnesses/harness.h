/* What the libFuzzer and AFL++ harnesses have in common. Both engines build the same files. */
#ifndef FUZZ_HARNESSES_HARNESS_H
#define FUZZ_HARNESSES_HARNESS_H

#include "fuzz/inputs/input.h"
#include "oracle/subject.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    InputFormat format;
    size_t usual_work, most_work; /* see pace.h; 0 for no bound of its own */
    enum { ANSWERS, TABLES_WITHOUT_TEXT, INVARIANTS } checks; /* answers are always checked */

    unsigned unasked; /* questions to leave out */

    /* One outside subject, or else the built-ins that `takes` picks for each call. */
    const Subject *subject;
    bool (*takes)(const Subject *builtin, const Case *c, Bytes input);
} Harness;

/* These abort on a fault, which is what makes an engine keep the input. */
void harness_run(const Harness *harness, const uint8_t *data, size_t size);
void require(bool holds, const char *rule);

#endif
