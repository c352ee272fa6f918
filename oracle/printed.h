/* For a search that prints its matches: its output, as offsets. */
#ifndef ORACLE_PRINTED_H
#define ORACLE_PRINTED_H

#include "oracle/subject.h"

/* From now on, this process's standard output is kept and not shown. */
void capture_printing(void);

enum {
    ONLY_LABELLED = 1 << 0,  /* a number counts only after a word such as "at" */
    WITH_THOUSANDS = 1 << 1, /* 1,000 is one number */
};

/* Fills `offsets` with the numbers in the output, each as an intmax_t. */
void read_printed(const uint8_t *output, size_t size, unsigned style, Buffer *offsets);

/* The same in the search's own style. Easy calls do not show all that it may print, so where it has more
 * numbers than there are matches, a stricter style is taken if that leaves just as many. */
void read_printed_answer(const uint8_t *output, size_t size, const Claims *claims, size_t matches,
                         Buffer *offsets);

/* The same for what was printed since the last time. False if there was no room for all of it. */
bool take_printed(const Claims *claims, size_t matches, Buffer *offsets);

/* Whether the pattern or the text, if the search prints it, could make another number seem an offset. */
bool case_holds_label(const Case *c);

#endif
