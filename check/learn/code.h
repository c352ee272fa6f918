/* The machine code that a search can reach, and the data that this names. */
#ifndef CHECK_LEARN_CODE_H
#define CHECK_LEARN_CODE_H

#include "check/elf/image.h"
#include "check/learn/listing.h"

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
