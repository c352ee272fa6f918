/* Every table against its definition. With no text, all the effort goes into patterns. */
#include "fuzz/harnesses/harness.h"

static bool has_table(const Subject *subject)
{
    return subject->algorithm && kmpcheck_table_name(subject->algorithm);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Case c;
    if (harness_decode(data, size, &c)) {
        c.text.size = 0;
        harness_judge_builtins(&c, has_table);
    }
    return 0;
}
