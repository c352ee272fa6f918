/* The numbers and literals that stand in a subject's code, and the cases that try them. */
#ifndef CHECK_LEARN_CONSTANTS_H
#define CHECK_LEARN_CONSTANTS_H

#include "check/learn/code.h"
#include "fuzz/stages/sizes.h"

/* All zeros is an empty one. The first to be added are kept, if there are too many. */
typedef struct {
    Lengths numbers;
    LIST_OF(Bytes) literals;
} Constants;

void constants_add_number(Constants *constants, uint64_t number);
void constants_add_literal(Constants *constants, Bytes literal);

void constants_of_code(Constants *constants, const Code *code);
void constants_of_text(Constants *constants, const char *text);
void constants_of_source(Constants *constants, const char *text); /* in C, without its comments */

Learned constants_sorted(Constants *constants);

uint64_t magnitude_of_constant(int64_t constant);

/* The fewest bytes that hold it, the lowest first. Returns how many. */
size_t bytes_of_constant(int64_t constant, uint8_t bytes[8]);

/* Tries the constants and data that stand just before the decision, as lengths and as bytes. */
void mutate_for_decision(Generator *g, const Case *c, const Code *code,
                         const Instruction *decision);

/* A long case gets fewer rounds. */
void mutate_at_random(Generator *g, const Case *c, size_t rounds);

#endif
