/* What can be learned of a subject by reading its code, and by tracing it. */
#ifndef CHECK_LEARN_STUDY_H
#define CHECK_LEARN_STUDY_H

#include "check/learn/code.h"
#include "check/supervise/runner.h"

/* A straight run of code. */
typedef struct {
    uint64_t address; /* first, for by_address */
    const Instruction *probe;
    const Instruction *decision;   /* the branch that leads to it, if it is an outcome of one */
    size_t before;                 /* the block which that ends, or NONE */
    const Instruction *comparison; /* one in it whose result is kept, and not branched on at once */
    bool is_entered;               /* other than by an exception */
    uint32_t stamp;                /* of the first case that ran it, or 0 */
    size_t witness;                /* that case, among those that the explorer keeps */
} TracedBlock;

typedef struct {
    Code *code;
    TracedBlock *list; /* all of the build's, in order */
    size_t count, capacity;
} Blocks;

Blocks blocks_open(Code *code);

/* Reads the stamps again. What has run counts as reached, also if only a pointer led there. */
void blocks_update(Blocks *blocks);

/* Whether it is of the subject's own source, can be reached from the search, and has not run. */
bool block_is_missed(const TracedBlock *block);

typedef struct {
    const char *obstacle; /* why it was not measured, or NULL */
    bool cut_short;
    size_t branches, taken;
    Words never_ran, partly_ran; /* such as "search.c:12-14" */
} Coverage;

Coverage coverage_of(const Blocks *blocks);

typedef struct {
    const char *obstacle; /* why nothing could be learned, or NULL */
    Learned learned;
    Program traced;  /* if it offers coverage */
    uint32_t stamps; /* that its map has had, on any CPU */
    Calls
        witnesses; /* the first case to run each of its blocks, on the CPU that was explored last */
    Code code;     /* of that, or else its own */
} Study;

Study study_program(const Setup *setup);

/* Every case that counts towards the coverage is also offered to `judged`, with its neighbours. */
Coverage explore(Study *study, const Setup *setup, Generator *judged, uint64_t seed);

#endif
