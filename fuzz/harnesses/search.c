/* Every implementation against the oracle: first, last, all and count. */
#include "fuzz/harnesses/harness.h"

static bool is_not_the_oracle(const Subject *builtin, const Case *c, Bytes input)
{
    (void)c, (void)input;
    return builtin->algorithm;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    harness_run(&(Harness){FIRST_FORMAT, .usual_work = 128, .takes = is_not_the_oracle}, data,
                size);
    return 0;
}
