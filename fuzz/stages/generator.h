/* The stages of `verify`: generators of cases, each aimed at some ways in which searches fail. */
#ifndef FUZZ_STAGES_GENERATOR_H
#define FUZZ_STAGES_GENERATOR_H

#include "fuzz/terms/dress.h"

/* BRIEF suits subjects that are slow to reach: another process, or an emulator. */
typedef enum { BRIEF, NORMAL, DEEP } Effort;

typedef struct Generator Generator;
struct Generator {
    CaseBuilder builder;
    Effort effort;
    Claims claims;
    void (*take)(Generator *self, const Case *c); /* which may set `stopped` */
    bool stopped;
    bool
        is_traced; /* so its thresholds are learned, and the sweeps that guess at them are thinner */
    Learned learned;
    size_t offered_bytes;
    uint64_t dressed;   /* cases, in this stage */
    bool shares_memory; /* between the pattern and the text of each case, until the stage ends */
};

typedef enum {
    NEEDS_NOTHING,
    NEEDS_OUR_MEMORY, /* a subject that is handed pointers, not lines of hex */
    NEEDS_ONE_PROCESS,
    NEEDS_A_STREAM,
    NEEDS_A_CONTRACT, /* other than the plain one */
    NEEDS_THREADS,
    NEEDS_CODE,        /* a subject whose code can be read */
    NEEDS_ALLOCATIONS, /* an outside subject that allocates in our process */
    NEEDS_SOURCE,
    NEEDS_MSAN,
    NEEDS_A_TRACE,       /* a source or a built-in */
    NEEDS_ADDRESS_SPACE, /* our memory, and gigabytes of it */
    NEEDS_WHOLE_RUNS,    /* that, and the time to scan them */
} Needs;

typedef struct {
    const char *name;
    const char *covers;
    void (*generate)(Generator *g);
    Needs needs;
} Stage;

/* Cheapest first; NULL past the last. */
const Stage *stage_at(size_t index);

/* Why the stage cannot be run under these claims, or NULL. `streams` is whether it takes chunks. */
const char *stage_obstacle(const Stage *stage, const Claims *claims, bool streams, bool deep);

/* The same seed, effort and claims give the same cases. */
void stage_run(const Stage *stage, Generator *g, uint64_t seed);

/* For the generators: */

size_t by_effort(const Generator *g, size_t brief, size_t normal, size_t deep);

/* Empties the builder and draws its letters and placement. False once there is no point in going on. */
bool begin_case(Generator *g);

/* begin_case, and a pattern of this family, or of any for WORD_FAMILIES. */
bool begin_with_pattern(Generator *g, Family family, size_t m);

/* Puts a plain case under the subject's contract. */
Case dressed(Generator *g, Case c);

/* Only into its alphabet, and with the start and the bound that take nothing from the text. */
void hand_on_as_it_is(Generator *g, Case c);

/* Hands it on, so dressed. */
void hand_on(Generator *g, Case c);

/* The same, but mirrored too for a search from the end, and in chunks for a stream. */
void offer_case(Generator *g, Case c);
void offer(Generator *g);

/* One match at `offset`. The turn picks what precedes it: plain filler for 0, else false starts. */
void offer_lone_match(Generator *g, size_t turn, size_t m, size_t offset);

/* A text of n bytes. The turn picks a match at its end (0 and 1), a near miss there, or one at its start. */
void offer_text_length(Generator *g, size_t n, size_t turn);

/* The turn picks a pattern with a long border, shift or period, and a text with few windows. */
void offer_long_pattern(Generator *g, size_t m, size_t turn);

/* A varied pattern late in a text of n bytes, which takes even a naive search only about n steps. */
void offer_roomy(Generator *g, size_t m, size_t n);

/* The match ends at the boundary, lies across it in three ways, or begins at it or just after. */
void offer_matches_around(Generator *g, size_t boundary, size_t rounds);

/* Runs of one letter, with this many matches and one more. */
void offer_dense_matches(Generator *g, size_t count);

/* Patterns with periods and borders, in texts made to exercise them. */
void offer_structured(Generator *g, size_t shortest, size_t longest, size_t rounds);

/* Lengths, offsets and counts around this number and its multiples, up to about so many bytes in all. */
void offer_around_number(Generator *g, size_t number, size_t bytes);

/* This pattern in texts of every sort, and these bytes in the text of other patterns. */
void offer_literal(Generator *g, Bytes literal, size_t rounds);

void generate_guards(Generator *g);
void generate_bait(Generator *g);
void generate_shared(Generator *g);
void generate_alignment(Generator *g);
void generate_repeats(Generator *g);
void generate_exhaustive(Generator *g);
void generate_bytes(Generator *g);
void generate_near_misses(Generator *g);
void generate_structured(Generator *g);
void generate_splits(Generator *g);
void generate_lengths(Generator *g);
void generate_offsets(Generator *g);
void generate_round_sizes(Generator *g);
void generate_megabytes(Generator *g);
void generate_constants(Generator *g);
void generate_literals(Generator *g);
void generate_allocations(Generator *g);
void generate_huge(Generator *g);
void generate_gigabytes(Generator *g);
void generate_contract(Generator *g);
void generate_threads(Generator *g);

#endif
