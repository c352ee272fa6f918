/* A few easy calls choose among the ways to call a function and to read its answer. They give no
 * verdict: whatever is chosen then faces every case. */
#ifndef CHECK_BINDING_SETTLE_H
#define CHECK_BINDING_SETTLE_H

#include "oracle/finding.h"
#include "oracle/subject.h"

#define READ_AS(shape) (1U << (shape))

typedef struct {
    Subject subject; /* ready to run, with its `call` */
    unsigned shapes; /* READ_AS each shape that its answer may have */
    bool usual_none; /* only NULL, -1 or the type's maximum may say none */
    bool doubtful;   /* it may be ignoring what it is given for a length */

    /* What `settle` adds. It also sets the subject's shape, none and reading. */
    bool is_mute;           /* it gave only nulls or empty lists */
    bool prints_more;       /* it printed too many or too large numbers for offsets */
    Kind fault;             /* what ended the easy calls, if anything */
    const char *answered;   /* such as: for "4567" in "014567", it gave 9 */
    const char *unreadable; /* the same, for a call whose result is no answer of any kind */
} Candidate;

/* Tries all, and returns the one that fits, or NULL. Dies if several do. */
Candidate *settle(Candidate *candidates, size_t count, const char *signature);

/* How its answer is read, in words. */
const char *describe_reading(const Subject *subject);

/* For one that did not fit: dies unless what it printed, if anything, can be taken for offsets. */
void require_readable_printing(const Candidate *candidate, const char *signature);

/* `reason` goes on from the signature. `call` is the best guess, or NULL. */
_Noreturn void die_uncallable(const char *signature, const char *reason, const char *call);

/* Says what the first did, and gives lines to paste. */
_Noreturn void die_unsettled(const Candidate *candidates, size_t count, const char *signature);

#endif
