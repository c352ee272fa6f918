/* The right answers to a case, from the naive search. */
#ifndef ORACLE_TRUTH_H
#define ORACLE_TRUTH_H

#include "oracle/case.h"

typedef enum { FIRST, LAST, ALL, COUNT } Question;

#define ASKING(question) (1U << (question))
#define EVERY_QUESTION (ASKING(FIRST) | ASKING(LAST) | ASKING(ALL) | ASKING(COUNT))

/* Past this many matches, "all" is judged by the listed ones, the count and the last. */
#define MOST_LISTED (4 * MIB)

typedef struct {
    unsigned known; /* the questions that it can answer */
    size_t first, last, count;
    const size_t *all;
    size_t listed;
} Truth;

extern const char *const question_names[4];

/* `offsets` is emptied and then holds what the result's `all` points to. */
Truth truth_of(const Case *c, unsigned questions, Buffer *offsets);

/* For FIRST, LAST or COUNT. */
size_t truth_answer(const Truth *truth, Question question);

#endif
