/* A text in chunks against the oracle's answer for the whole. */
#include "fuzz/harnesses/harness.h"

static bool streams(const Subject *builtin, const Case *c, Bytes input)
{
    (void)input;
    return builtin->open && c->placement.chunk_count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    harness_run(&(Harness){FIRST_FORMAT, .usual_work = 256, .takes = streams}, data, size);
    return 0;
}
