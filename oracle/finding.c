#include "oracle/finding.h"

#include <string.h>

const char *kind_name(Kind kind)
{
    static const char *const names[] = {
        [NO_FINDING] = "none",
        [WRONG_ANSWER] = "wrong-answer",
        [WRONG_TABLE] = "wrong-table",
        [WRONG_RECORD] = "wrong-record",
        [BROKEN_INVARIANT] = "broken-invariant",
        [STRAY_POINTER] = "stray-pointer",
        [READ_OUTSIDE] = "out-of-bounds",
        [WROTE_ARGUMENT] = "write-to-argument",
        [SANITIZER_REPORT] = "sanitizer-report",
        [CRASH] = "crash",
        [STACK_OVERFLOW] = "stack-overflow",
        [LEAK] = "leak",
        [HANG] = "hang",
        [CALLED_EXIT] = "exit",
        [BAD_REPLY] = "bad-reply",
        [EXCEPTION] = "exception",
        [DATA_RACE] = "data-race",
        [TOO_SLOW] = "too-slow",
        [TOO_BIG] = "too-big",
        [GAVE_UP] = "gave-up",
    };
    return (size_t)kind < COUNT_OF(names) ? names[kind] : "crash";
}

void finding_update(Finding *finding, const Finding *seen)
{
    memcpy(finding, seen, offsetof(Finding, subject));
}

void expect_number(Finding *finding, size_t number)
{
    if (number == SIZE_MAX)
        DESCRIBE(finding->expected, "none");
    else
        DESCRIBE(finding->expected, "%zu", number);
}
