/* Every implementation against the oracle: first, last, all, count and the invariants. */
#include "fuzz/harnesses/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Case c;
    if (harness_decode(data, size, &c))
        harness_judge_builtins(&c, NULL);
    return 0;
}
