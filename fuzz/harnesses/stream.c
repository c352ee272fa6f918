/* A text in chunks against the oracle's answer for the whole. */
#include "fuzz/harnesses/harness.h"

static bool streams(const Subject *subject)
{
    return subject->open;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Case c;
    if (harness_decode(data, size, &c) && c.placement.chunk_count)
        harness_judge_builtins(&c, streams);
    return 0;
}
