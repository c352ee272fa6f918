/* Cases with their right answers, packed without pointers to be sent to another process, and
 * how they are to be run. */
#ifndef CHECK_SUPERVISE_BATCH_H
#define CHECK_SUPERVISE_BATCH_H

#include "oracle/loading/allocations.h"

/* All zeros is an empty one. */
typedef struct {
    Buffer records, starts;
    size_t count;
    Buffer scratch;
} Batch;

typedef enum { NO_METER, METER_TIME, METER_WORK } Meter;

typedef struct {
    double seconds; /* that each case may take, besides an allowance for its size */
    bool hasty;     /* a case that is not small gets a quarter of that */
    double slice;   /* if set, stop between two cases after about this long */
    double overlap; /* for which two threads repeat their calls; if 0, a quarter of `seconds` */
    bool whole_runs;
    bool fresh; /* give a command a process for these cases alone, as other subjects always get */
    bool describe; /* find the source line, which takes longer */
    bool observe;  /* note each reply: a wrong answer or a leak does not end the batch */
    Meter meter;
    uint32_t first_stamp;   /* for a traced build: the number by which it knows the first case */
    AllocationSites spared; /* the subject is known to stop when these fail */
} BatchSettings;

enum { MOST_OBSERVED = 8, MOST_OBSERVED_OFFSETS = 4 };

/* A reply as plain data, with the start of its list. */
typedef struct {
    ReplyForm form;
    intmax_t number, offsets[MOST_OBSERVED_OFFSETS];
    uint64_t wording;
} Observed;

typedef struct {
    size_t passed;          /* cases, before the one that the finding is about or a pause */
    Finding finding;        /* HANG here only means that time ran out */
    BatchSettings settings; /* under which it ran */
    size_t
        culprit; /* of that finding: 0 for the program's own search, or else a companion, from 1 */
    size_t excused; /* of the cases passed, those that went wrong in a known way */
    double seconds;
    double cost;                      /* of the subject's calls by the meter: seconds, or steps */
    double busy;                      /* with a meter, the CPU seconds of those cases alone */
    bool allocates;                   /* it has allocations to fail, if a case asked for that */
    Observed observed[MOST_OBSERVED]; /* if that was asked for, of the cases passed */
} BatchResult;

Observed observed_of(const Reply *reply);

void batch_add(Batch *batch, const Case *c, const Truth *truth);

/* Asks the oracle, and adds the case. */
void batch_add_judged(Batch *batch, const Case *c, unsigned questions);

/* Where in `records` a case starts; for `count`, where they end. */
size_t batch_start(const Batch *batch, size_t index);

/* The case points into the batch. `truth` may be NULL. */
Case batch_case(const Batch *batch, size_t index, Truth *truth);

/* Unpacks one record, and returns its size. */
size_t batch_read(const uint8_t *record, Case *c, Truth *truth);

/* Keeps the first `count` cases. */
void batch_cut(Batch *batch, size_t count);
void batch_free(Batch *batch);

/* Whether no search should be short of memory on it. */
bool case_is_small(const Case *c);

/* How often calls are repeated before a heap that still grows is taken to leak. A cache may have a thousand
 * slots. `size` is the bytes that a round reads or loses. */
size_t leak_rounds(size_t size);

double seconds_allowed(const BatchSettings *settings, const Case *c);

#endif
