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
        [NO_CODE] = "missing-code",
        [NOT_RUN] = "not-run",
    };
    return (size_t)kind < COUNT_OF(names) ? names[kind] : "crash";
}

void finding_update(Finding *finding, const Finding *seen)
{
    memcpy(finding, seen, offsetof(Finding, claims));
}

Answer answer_of_offset(size_t offset)
{
    return offset == SIZE_MAX ? (Answer){ANSWER_NONE, 0} : (Answer){ANSWER_NUMBER, offset};
}

Answer answer_of_integer(intmax_t integer)
{
    if (integer < 0)
        return (Answer){ANSWER_NEGATIVE, 0 - (uint64_t)integer};
    return (Answer){ANSWER_NUMBER, (uint64_t)integer};
}

static void describe_answer(char *out, size_t size, Answer answer)
{
    if (answer.form == ANSWER_NONE)
        describe(out, size, "none");
    else if (answer.form == ANSWER_BOOLEAN)
        describe(out, size, "%s", answer.value ? "true" : "false");
    else
        describe(out, size, "%s%ju", answer.form == ANSWER_NEGATIVE ? "-" : "",
                 (uintmax_t)answer.value);
}

void expect_answer(Finding *finding, Answer right)
{
    finding->right = right;
    describe_answer(finding->expected, sizeof finding->expected, right);
}

bool set_wrong_answer(Finding *finding, Kind kind, Answer given)
{
    finding->kind = kind;
    finding->given = given;
    describe_answer(finding->actual, sizeof finding->actual, given);
    return false;
}
