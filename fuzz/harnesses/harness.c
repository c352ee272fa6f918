#include "fuzz/harnesses/harness.h"

#include "fuzz/harnesses/decode.h"
#include "oracle/judge.h"

#include <stdio.h>
#include <stdlib.h>

bool harness_decode(const uint8_t *data, size_t size, Case *c)
{
    static CaseBuilder builder;
    return decode_case(data, size, &builder, c);
}

static Judge judge;

/* To AFL++, a process that exits has ended well. */
static void abort_if_subject_exits(void)
{
    if (judge.inside_subject)
        abort();
}

void harness_judge(const Subject *subjects, size_t count, const Case *c)
{
    static Buffer offsets;
    static bool watching;
    if (!watching)
        watching =
            atexit(abort_if_subject_exits) == 0 && at_quick_exit(abort_if_subject_exits) == 0;
    Truth truth = truth_of(c, EVERY_QUESTION, &offsets);
    for (const Subject *subject = subjects; subject < subjects + count; subject++) {
        if (!claims_cover(&subject->claims, c) || judge_case(&judge, subject, c, &truth))
            continue;
        fprintf(stderr, "kmpcheck: %s in %s: %s %s\n", kind_name(judge.finding.kind), subject->name,
                judge.finding.actual, judge.finding.detail);
        abort();
    }
}

void harness_judge_builtins(const Case *c, bool (*wanted)(const Subject *subject))
{
    static Buffer subjects;
    Subject subject;
    if (subjects.size == 0)
        for (size_t index = 0; builtin_at(index, &subject); index++)
            if (!wanted || wanted(&subject))
                buffer_add(&subjects, &subject, sizeof subject);
    if (subjects.size == 0)
        die("this harness has no implementation to judge");
    harness_judge((const Subject *)(void *)subjects.data, subjects.size / sizeof subject, c);
}
