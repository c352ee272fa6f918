/* The judge: puts a case in guarded memory, calls the subject, and compares with the truth. A fault
 * that kills the process is for the caller's supervisor to see. */
#ifndef ORACLE_JUDGE_H
#define ORACLE_JUDGE_H

#include "oracle/answer.h"
#include "oracle/arena.h"
#include "oracle/reply.h"

/* Tables are compared with their definitions, which are cubic, up to this length of pattern. */
enum { LONGEST_JUDGED_TABLE = 512 };

/* Where an argument lies. The length is in bytes, with terminator and padding. */
typedef struct {
    uintptr_t start;
    size_t length;
} Span;

/* All zeros is ready for use. */
typedef struct {
    Span pattern, text;
    Arena pattern_arena, text_arena; /* the second holds both, if they share their memory */
    Buffer overlay;
    bool whole_runs;         /* make all of a huge argument readable */
    bool without_tables;     /* a built-in's, which cost far more than its answers */
    size_t lead;             /* bytes that may be read before an argument */
    bool inert;              /* let no bytes outside an argument complete a match */
    uint64_t (*meter)(void); /* if set, `cost` is how far it moved during the subject's calls */
    uint64_t cost;
    void (*at_border)(
        bool enters); /* if set, it is told as each call of the subject begins and ends */
    volatile bool inside_subject;
    volatile bool refused; /* an allocation was made to fail in this case, so "none" is no fault */
    Reply reply;           /* the last that an outside function gave */
    Buffer offsets;        /* what that points to */
    Finding finding;
} Judge;

/* True if the subject did right; otherwise see judge->finding. */
bool judge_case(Judge *judge, const Subject *subject, const Case *c, const Truth *truth);
void judge_free(Judge *judge);

#endif
