/* Fills in the templates that the program carries, whose names end in ".in".
 *
 * @name@ stands for a fact, or for nothing if there is none. A value is never read as a template, and its
 * further lines get the indent of the first. A line with only an empty fact is left out.
 * Lines between "@if WORDS", "@else" and "@end" count if each word holds. A word is a name, which holds if
 * its fact is not empty; or !name; or several of those with | between. */
#ifndef CHECK_REPRO_TEMPLATE_H
#define CHECK_REPRO_TEMPLATE_H

#include "base/words.h"

typedef struct {
    const char *name, *value;
} Fact;

typedef LIST_OF(Fact) Facts;

/* A later fact replaces an earlier one of its name. NULL is as good as "". */
void add_fact(Facts *facts, const char *name, const char *value);
void add_condition(Facts *facts, const char *name, bool holds);

const char *fill_in(const char *template, const Facts *facts);
const char *fill_in_bundled(const char *name, const Facts *facts);

#endif
