/* The right answers to a case, from the naive search and the case's terms. */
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
    size_t list_end; /* the last of those that are counted, which with other terms is not `last` */
} Truth;

extern const char *const question_names[4];

/* `offsets` is emptied and then holds what the result's `all` points to. With NULL, none are listed. */
Truth truth_of(const Case *c, unsigned questions, Buffer *offsets);

/* Makes a truth of the places at which the bytes of case_as_searched match. */
typedef struct {
    Truth truth;
    uint64_t earliest, latest; /* at which the next of the list, and the last match, may start */
    size_t step;
    Buffer *offsets;
} Tally;

Tally tally_begin(const Case *c, unsigned questions, Buffer *offsets);

/* There is a match at each of from..to. They come in rising order. */
void tally_add(Tally *tally, size_t from, size_t to);

/* As far as one number tells: for ALL it is the count. */
size_t truth_answer(const Truth *truth, Question question);
size_t right_answer(const Case *c, Question question);

#endif
