/* What the counting build writes down of its calls, if it is given a file as a traced build is. Every number
 * in it has the lowest byte first, on any CPU. */
#ifndef CHECK_SUPERVISE_PATH_LOG_H
#define CHECK_SUPERVISE_PATH_LOG_H

#include "check/supervise/trace.h"

/* Within one call, each place in the code is logged once for each of these. */
typedef enum {
    CALL_BEGAN,
    BLOCK_RAN,
    WERE_EQUAL,
    WAS_LESS,
    WAS_GREATER,
    WAS_BELOW_ZERO, /* and so less with a sign, and greater without */
    MET_BELOW_ZERO, /* the reverse */
    OUTCOMES
} Outcome;

typedef struct {
    uint64_t what;        /* a slot as in trace.h, and below that the bits that follow */
    uint64_t left, right; /* of a comparison, with their signs carried into 64 bits */
    uint64_t steps;       /* that the call had taken */
} Event;

enum { OUTCOME_MASK = 7, LEFT_IS_CONSTANT = 8, SLOT_SHIFT = 4 };

typedef struct {
    /* If not 0, the slot of the one comparison to log, each time that it is made. */
    uint64_t watched;
    /* If not 0, a call that takes so many steps without a new event says `was_cut` and dies. */
    uint64_t patience, was_cut;
    uint64_t count;
    Event events[];
} PathLog;

static inline uint64_t in_log_order(uint64_t number)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(number) : number;
}

#endif
