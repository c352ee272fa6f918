/* Offers changed copies of a case that came close to code which has not run. */
#ifndef CHECK_LEARN_MUTATE_H
#define CHECK_LEARN_MUTATE_H

#include "check/learn/code.h"
#include "fuzz/stages/generator.h"

/* Tries the constants and data that stand just before the decision, as lengths and as bytes. */
void mutate_for_decision(Generator *g, const Case *c, const Code *code,
                         const Instruction *decision);

/* A long case gets fewer rounds. */
void mutate_at_random(Generator *g, const Case *c, size_t rounds);

#endif
