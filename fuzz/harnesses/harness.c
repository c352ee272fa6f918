#include "fuzz/harnesses/harness.h"

#include "fuzz/harnesses/pace.h"
#include "fuzz/harnesses/signpost.h"
#include "oracle/judge.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_SUBJECTS = 64 };

static Judge judge;
static Subject subjects[MOST_SUBJECTS];
static size_t subject_count;

/* A large quarantine makes every allocation touch new memory, and long stacks are slow to record. */
const char *__asan_default_options(void)
{
    return "quarantine_size_mb=4:malloc_context_size=4";
}

void require(bool holds, const char *rule)
{
    if (!holds) {
        fprintf(stderr, "kmpcheck: this input breaks the rule that %s\n", rule);
        abort();
    }
}

/* To AFL++, a process that exits has ended well. */
static void abort_if_subject_exits(void)
{
    if (judge.inside_subject)
        abort();
}

static void set_up(const Harness *harness)
{
    atexit(abort_if_subject_exits);
    at_quick_exit(abort_if_subject_exits);
    judge.without_tables = harness->checks != TABLES_WITHOUT_TEXT;
    if (harness->subject)
        subjects[subject_count++] = *harness->subject;
    while (!harness->subject && builtin_at(subject_count, &subjects[subject_count]))
        require(++subject_count < MOST_SUBJECTS, "the list of algorithms ends");
    for (size_t i = 0; harness->checks != INVARIANTS && i < subject_count; i++)
        subjects[i].watched = NULL;
}

/* Edges say nothing of how far a loop went, so each power of two of these is made an edge. */
static void mark_distances(const Case *c, const Truth *truth, size_t depth)
{
    size_t m = c->pattern.size;
    size_t n = c->text.size;
    bool found = truth->count;
    size_t distances[] = {m,
                          n,
                          truth->count,
                          found ? truth->first : 0,
                          found ? n - m - truth->list_end : 0,
                          found ? m : 0,
                          found ? depth : 0,
                          found ? 0 : depth};
    size_t room = SIGNPOSTS / COUNT_OF(distances);
    for (size_t i = 0; i < COUNT_OF(distances); i++) {
        size_t bits = 0;
        while (bits + 1 < room && distances[i] >> bits)
            bits++;
        signpost((unsigned)(i * room + bits));
    }
}

/* Returns the subjects that were judged, a bit each. */
static uint64_t judge_call(const Harness *harness, const Case *c, Bytes input, size_t depth)
{
    static Buffer offsets;
    Truth truth = {0};
    uint64_t judged = 0;
    for (size_t i = 0; i < subject_count; i++) {
        const Subject *subject = &subjects[i];
        if (!claims_cover(&subject->claims, c) ||
            (harness->takes && !harness->takes(subject, c, input)))
            continue;
        if (!judged)
            truth =
                truth_of(c, shape_questions(subject->claims.shape) & ~harness->unasked, &offsets);
        judged |= (uint64_t)1 << i;
        if (judge_case(&judge, subject, c, &truth))
            continue;
        fprintf(stderr, "kmpcheck: %s in %s: %s %s\n", kind_name(judge.finding.kind), subject->name,
                judge.finding.actual, judge.finding.detail);
        abort();
    }
    if (judged)
        mark_distances(c, &truth, depth);
    return judged;
}

void harness_run(const Harness *harness, const uint8_t *data, size_t size)
{
    static CaseBuilder builder;
    if (subject_count == 0)
        set_up(harness);
    Bytes bytes = bytes_of(data, size);
    size_t allowance = pace_begin(bytes, harness->usual_work, harness->subject);
    FuzzInput input =
        input_begin(harness->format, bytes, &builder,
                    harness->most_work ? smaller(allowance, harness->most_work) : allowance);
    input.claims = harness->subject ? &harness->subject->claims : NULL;
    uint64_t judged = 0;
    for (Case c; input_next_call_or_encore(&input, &c);) {
        c.text.size = harness->checks == TABLES_WITHOUT_TEXT ? 0 : c.text.size;
        judged |= judge_call(harness, &c, bytes, input.depth);
    }
    pace_end((uint64_t)__builtin_popcountll(judged));
}
