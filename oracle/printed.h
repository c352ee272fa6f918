/* For a search that prints its matches: its output, as offsets. */
#ifndef ORACLE_PRINTED_H
#define ORACLE_PRINTED_H

#include "oracle/reply.h"

/* From now on, this process's standard output is kept and not shown. */
void capture_printing(void);

/* The words that make a number after them an offset, with this between. */
const char *printed_labels(const char *joint);

/* Which numbers count. A number's wording is a fingerprint of the words before it, such as "Found at". */
typedef struct {
    bool only_labelled;  /* those after a word such as "at" */
    bool with_thousands; /* 1,000 is one */
    uint64_t wording;    /* if not 0, only those that have it */
} PrintStyle;

/* Fills `offsets` with them, each as an intmax_t. Returns the wording that they share, or 0. */
uint64_t read_printed(const uint8_t *output, size_t size, PrintStyle style, Buffer *offsets);

/* Easy calls do not show all that a search may print, such as "Spurious hit at 3". So where it has more
 * numbers than there are matches, a stricter style is taken if that leaves just as many. */
Reply reply_of_printed(const uint8_t *output, size_t size, const Claims *claims, size_t matches,
                       Buffer *offsets);

/* The same for what was printed since the last time. False if there was no room for all of it. */
bool take_printed(const Claims *claims, size_t matches, Buffer *offsets, Reply *reply);

/* Whether the pattern or the text, if the search prints it, could make another number seem an offset. */
bool case_holds_label(const Case *c);

#endif
