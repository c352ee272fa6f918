#include "oracle/trace.h"

#include "base/fatal.h"
#include "oracle/steps.h"

#include <stdlib.h>

typedef struct {
    Observer observer;
    Buffer comparisons, matches;
} Recorder;

static void record_comparison(Observer *self, size_t i, size_t j, bool equal)
{
    buffer_add(&((Recorder *)self)->comparisons, &(Comparison){i - j, j, equal},
               sizeof(Comparison));
}

static void record_match(void *recorder, uint64_t offset)
{
    buffer_add(&((Recorder *)recorder)->matches, &(size_t){(size_t)offset}, sizeof(size_t));
}

static void run_algorithm(Trace *trace, Recorder *recorder, Bytes p, Bytes t)
{
    const Subject *subject = &trace->subject;
    kmpcheck_pattern *prepared =
        kmpcheck_prepare(subject->watched ? subject->watched : subject->algorithm, p.data, p.size);
    if (!prepared)
        die("out of memory");
    trace->table_comparisons = recorder->comparisons.size / sizeof(Comparison);
    buffer_cut(&recorder->comparisons, 0);
    trace->table_length = kmpcheck_table(prepared, NULL, 0);
    trace->table = allocate(trace->table_length, sizeof *trace->table);
    kmpcheck_table(prepared, trace->table, trace->table_length);
    kmpcheck_all(prepared, t.data, t.size, record_match, recorder);
    kmpcheck_free(prepared);
}

Trace trace_search(const Subject *builtin, Bytes pattern, Bytes text)
{
    Trace trace = {.subject = *builtin, .traced = builtin->watched || !builtin->algorithm};
    Recorder recorder = {.observer.compared = record_comparison};
    observe(&recorder.observer);
    if (builtin->algorithm)
        run_algorithm(&trace, &recorder, pattern, text);
    for (size_t at = 0; !builtin->algorithm; at++) {
        at = watched_naive_search(pattern.data, pattern.size, text.data, text.size, at);
        if (at == NONE)
            break;
        record_match(&recorder, at);
    }
    observe(NULL);
    trace.comparisons = (Comparison *)(void *)recorder.comparisons.data;
    trace.comparison_count = recorder.comparisons.size / sizeof(Comparison);
    trace.matches = (size_t *)(void *)recorder.matches.data;
    trace.match_count = recorder.matches.size / sizeof(size_t);
    return trace;
}

void trace_free(Trace *trace)
{
    free(trace->table);
    free(trace->comparisons);
    free(trace->matches);
}

size_t trace_alignment_end(const Trace *trace, size_t from)
{
    size_t end = from;
    while (end < trace->comparison_count &&
           trace->comparisons[end].alignment == trace->comparisons[from].alignment)
        end++;
    return end;
}

bool trace_matched_at(const Trace *trace, size_t alignment)
{
    for (size_t i = 0; i < trace->match_count; i++)
        if (trace->matches[i] == alignment)
            return true;
    return false;
}
