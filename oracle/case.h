/* A case: a pattern, a text, where they lie in memory, and the terms on which it is searched. */
#ifndef ORACLE_CASE_H
#define ORACLE_CASE_H

#include "base/text.h"
#include "oracle/contract/alphabet.h"
#include "oracle/contract/clauses.h"

#define NONE SIZE_MAX

/* data[0..size), with run_length copies of run_byte put in before data[run_at]. The run is how
 * gigabytes fit in a case; a case with one is called huge. */
typedef struct {
    uint8_t *data;
    size_t size;
    size_t run_at, run_length;
    uint8_t run_byte;
} Bytes;

enum { SPOT_PAGE = 4096, MAX_CHUNKS = 8 };

typedef enum {
    GUARD_AFTER,  /* ends where an unreadable page begins */
    GUARD_BEFORE, /* begins where an unreadable page ends */
    AT_OFFSET,    /* begins `offset` bytes into a page of SPOT_PAGE, among readable bytes */
} Side;

typedef struct {
    Side side;
    unsigned offset;
} Spot;

typedef struct {
    Spot pattern, text;
    /* If not 0, the pattern's last `bait` bytes follow each argument and its first `bait` bytes
     * precede it, with whole copies further out. Otherwise zeros lie around them. */
    size_t bait;
    uint8_t stack; /* what the stack is filled with before the call */
    /* A stream gets chunks of these sizes, round and round; with none, the text whole. */
    uint8_t chunk_count;
    uint32_t chunks[MAX_CHUNKS];
    uint32_t failed_allocation; /* if not 0, that allocation of the call fails, counting from 1 */
    bool tracks_unset;          /* the call runs under MemorySanitizer */
    /* The pattern then begins `pattern_at` units from the text's start, and the two lie at the text's spot. */
    bool is_shared;
    int64_t pattern_at;
} Placement;

/* All zeros is the plain contract. Lengths and offsets count units. */
typedef struct {
    /* With THREADS, another thread makes this call and the one before it meanwhile. */
    unsigned contract;
    uint64_t from;      /* with FROM_START */
    uint64_t bound;     /* with BOUNDED. If it lies past the text's end, a NUL follows the text. */
    Alphabet *alphabet; /* with WIDE, or NULL */
} Terms;

typedef struct {
    Bytes pattern, text;
    Placement placement;
    Terms terms;
} Case;

/* Calls made in order in one process. The last is the one that matters. It owns their bytes and
 * alphabets. */
typedef struct {
    Case *cases;
    size_t count;
} Calls;

static inline size_t bytes_length(const Bytes *bytes)
{
    return bytes->size + bytes->run_length;
}

static inline Bytes bytes_of(const void *data, size_t size)
{
    return (Bytes){.data = (uint8_t *)data, .size = size};
}

static inline bool case_is_huge(const Case *c)
{
    return c->pattern.run_length || c->text.run_length;
}

static inline Case *calls_last(const Calls *calls)
{
    return &calls->cases[calls->count - 1];
}

bool bytes_equal(const Bytes *a, const Bytes *b);
bool bytes_contain(const Bytes *bytes, uint8_t byte);

/* Reverses the pattern and the text in place. */
void case_mirror(Case *c);

/* Appends the bytes with their run cut to `run_length`. */
void bytes_flatten(const Bytes *bytes, size_t run_length, Buffer *out);

bool placement_is_default(const Placement *placement);

/* Appends a copy of the case. */
void calls_add(Calls *calls, const Case *c);
Calls calls_copy(const Calls *calls);
void calls_free(Calls *calls);

/* Bytes cut into repeats and what lies between them, to be shown or saved in little room. */
typedef struct {
    const uint8_t *data;
    size_t size, times;
} Piece;

/* Returns the number of pieces. The caller frees *pieces, which point into `bytes`. */
size_t bytes_in_pieces(const Bytes *bytes, Piece **pieces);

#endif
