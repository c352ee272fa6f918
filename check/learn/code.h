/* The machine code that a search can reach, and the data that this names. */
#ifndef CHECK_LEARN_CODE_H
#define CHECK_LEARN_CODE_H

#include "check/elf/symbols.h"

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

/* NULL if none that reads this target's code is installed. */
const char *disassembler_for(const Target *target);

/* For a target other than x86. */
void read_other_operation(const Target *target, const char *text, Instruction *in);

/* Appends the instructions from one address to another, or all for 0 and 0. False if objdump fails.
 * `own` is a source file that counts as the subject's own wherever it lies, or NULL for no lines. */
bool list_instructions(const Image *image, uint64_t from, uint64_t to, const char *own,
                       Listing *out);

typedef struct {
    Image image;
    bool has_lines;
    Listing listing;       /* with lines all instructions, in order; else some stretches of them */
    LIST_OF(size_t) order; /* the indices of those reached, from the search's own outward */
    size_t stretches;
} Code;

/* `own` is as for list_instructions. It lasts as long as the task. */
bool code_open(Code *code, const char *path, const char *own);

/* Marks the function at this address as reached, and all that it names. */
void code_reach(Code *code, uint64_t address);

/* For code with lines. NULL if no instruction begins there. */
Instruction *code_at(const Code *code, uint64_t address);

/* Tells of the data at this address, or of what that points to. Its end is not always known. */
typedef void DataVisitor(void *context, Bytes data, bool is_whole);
void code_visit_data(const Code *code, uint64_t address, DataVisitor *visit, void *context);

#endif
