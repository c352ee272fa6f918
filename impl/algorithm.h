/* What an algorithm gives the library. Not installed. */
#ifndef KMPCHECK_ALGORITHM_H
#define KMPCHECK_ALGORITHM_H

#include "kmpcheck.h"

#include <stdbool.h>

#define NONE KMPCHECK_NONE

/* These mark the steps that the papers reason about, and cost nothing here. The checker compiles
 * each marked file a second time with its own definitions, to test invariants and draw traces. */
#ifndef STEP
#define STEP(...) ((void)0)
#define ASSERT(condition) ((void)0)
#define EQUAL(a, i, b, j) ((a)[i] == (b)[j])
#define WATCHED(symbol) symbol
#endif

typedef unsigned char u8;

/* Where a search goes on after a match. It starts as zeros; what it means is up to the algorithm. */
typedef struct {
    size_t i, j;
} Cursor;

struct kmpcheck_pattern {
    const kmpcheck_algorithm *algorithm;
    const u8 *bytes;
    size_t m;
    void *table;
};

struct kmpcheck_algorithm {
    const char *name, *summary;
    bool (*supported)(void); /* NULL: runs on any CPU */

    /* The table takes table_bytes + m * table_bytes_per_byte. */
    size_t table_bytes, table_bytes_per_byte;
    void (*build)(const u8 *pattern, size_t m, void *table);

    /* The next match, or NONE, after which it is not called again. */
    size_t (*next)(const kmpcheck_pattern *pattern, const u8 *text, size_t n, Cursor *cursor);

    /* Or, in place of `next`, all three of these. */
    size_t (*first)(const kmpcheck_pattern *pattern, const u8 *text, size_t n);
    size_t (*count)(const kmpcheck_pattern *pattern, const u8 *text, size_t n);
    void (*all)(const kmpcheck_pattern *pattern, const u8 *text, size_t n, kmpcheck_found *found,
                void *context);

    /* From the end of the text. NULL: the last match is found by going through all of them. */
    size_t (*last)(const kmpcheck_pattern *pattern, const u8 *text, size_t n);

    /* The table shown to callers: m entries if it grows with the pattern, else one a byte value. */
    const char *table_name;
    ptrdiff_t (*table_entry)(const void *table, size_t index);

    /* Reads a chunk from cursor->i on, in the state cursor->j that the chunks before it left.
     * Stops with true just after a match ends. Only for m > 0. */
    bool (*feed)(const kmpcheck_pattern *pattern, const u8 *chunk, size_t n, Cursor *cursor);
};

#endif
