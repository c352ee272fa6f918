/* What the papers prove, at each step of the algorithms that mark their steps; and the oracle itself
 * in guarded memory. */
#include "oracle/invariants.h"
#include "fuzz/harnesses/harness.h"

static bool is_watched(const Subject *builtin, const Case *c, Bytes input)
{
    (void)input;
    return (builtin->watched || !builtin->algorithm) &&
           c->pattern.size <= LONGEST_WATCHED_PATTERN && c->text.size <= LONGEST_WATCHED_TEXT;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    harness_run(
        &(Harness){FIRST_FORMAT, .usual_work = 64, .checks = INVARIANTS, .takes = is_watched}, data,
        size);
    return 0;
}
