/* What a built-in search really does with one pattern and text. */
#ifndef ORACLE_TRACE_H
#define ORACLE_TRACE_H

#include "oracle/subject.h"

typedef struct {
    size_t alignment; /* where in the text the pattern starts */
    size_t index;     /* in the pattern */
    bool equal;
} Comparison;

typedef struct {
    Subject subject;
    bool traced; /* false if the algorithm does not mark its comparisons */
    ptrdiff_t *table;
    size_t table_length, table_comparisons;
    Comparison *comparisons;
    size_t comparison_count;
    size_t *matches;
    size_t match_count;
} Trace;

Trace trace_search(const Subject *builtin, Bytes pattern, Bytes text);
void trace_free(Trace *trace);

/* Where the comparisons at the alignment of comparisons[from] end. */
size_t trace_alignment_end(const Trace *trace, size_t from);
bool trace_matched_at(const Trace *trace, size_t alignment);

#endif
