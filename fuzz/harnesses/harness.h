/* What the libFuzzer and AFL++ harnesses have in common. Both engines build the same files. */
#ifndef FUZZ_HARNESSES_HARNESS_H
#define FUZZ_HARNESSES_HARNESS_H

#include "oracle/subject.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* False if the input means nothing. The case lasts until the next call. */
bool harness_decode(const uint8_t *data, size_t size, Case *c);

/* These abort on a fault, which is what makes an engine keep the input. */
void harness_judge(const Subject *subjects, size_t count, const Case *c);
void harness_judge_builtins(const Case *c, bool (*wanted)(const Subject *subject));

#endif
