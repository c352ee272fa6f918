/* What an outside search returned, and what that means under its claims. */
#ifndef ORACLE_REPLY_H
#define ORACLE_REPLY_H

#include "oracle/finding.h"
#include "oracle/subject.h"

typedef enum {
    NO_REPLY,
    REPLY_NUMBER, /* also a pointer into the text, as its offset */
    REPLY_NULL,
    REPLY_BOOLEAN,
    REPLY_LIST,
} ReplyForm;

typedef struct {
    ReplyForm form;
    intmax_t number; /* for a list, its length */
    const intmax_t *offsets;
    uint64_t wording; /* that they share, if they were printed; or 0 */
} Reply;

/* The buffer holds intmax_t, and is sorted here: a container may have its own order. */
Reply reply_of_offsets(Buffer *offsets);

/* Returns false after filling in the finding. */
bool reply_is_right(const Claims *claims, const Case *c, const Truth *truth, const Reply *reply,
                    Finding *finding);

/* Whether it says that nothing was found, or is an error code that cannot be taken for a match. */
bool reply_gives_up(const Claims *claims, const Case *c, const Reply *reply);

/* Such as "7", "null", "[2, 7]" or "a list of 9". */
void describe_reply(const Reply *reply, char *out, size_t size);

#endif
