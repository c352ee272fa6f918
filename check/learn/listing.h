/* Machine code, as objdump lists it for x86-64.
 *
 * -fsanitize-coverage=trace-cmp would serve any CPU, but tells only what is compared, and only in a
 * source. Of the 270 numbers that are read here from corpus/faults it has 147, and no others. It lacks
 * sizes that are only added, such as that of drawn-block-edge.c, and all strings and tables. */
#ifndef CHECK_LEARN_LISTING_H
#define CHECK_LEARN_LISTING_H

#include "base/words.h"

typedef enum {
    ONWARD,
    BRANCH, /* to its target, or onward */
    JUMP,
    TABLE, /* a jump through a register or a pointer */
    END,
    PROBE, /* the call of the tracer that begins a block */
} Flow;

typedef struct {
    uint64_t address; /* first, for by_address */
    uint64_t target;  /* the code or data that it names, or 0 */
    Flow flow;
    bool starts_function;
    bool keeps_condition; /* as a value */
    int64_t constant;     /* 0 if it has none */
    bool compares;        /* it may be holding bytes of an argument against the constant */
    int at;               /* and if so at which offset, or -1 if that is not known */
    const char *file;     /* NULL unless it is of the subject's own source */
    unsigned line;
    bool reached; /* from the search */
} Instruction;

typedef LIST_OF(Instruction) Listing;

/* Whether the next instruction in the list cannot follow it. */
bool never_goes_onward(const Instruction *in);

/* Appends the instructions from one address to another, or all for 0 and 0. False if objdump fails.
 * `own` is a source file that counts as the subject's own wherever it lies, or NULL for no lines. */
bool list_instructions(const char *path, uint64_t from, uint64_t to, const char *own, Listing *out);

#endif
