/* Runs libFuzzer or AFL++ on a harness, and trusts neither's exit status to tell of a finding. */
#ifndef CLI_ENGINE_H
#define CLI_ENGINE_H

#include "examine.h"

typedef struct {
    Engine engine;
    const char *label; /* for the progress line */
    const char *harness;
    const char *corpus;  /* a folder of inputs to start from, which gains the new ones */
    const char *scratch; /* a folder that is emptied, for logs and findings */
    const Words *environment;
    unsigned seconds, jobs;
    uint64_t seed; /* 0 for a new one each time */
    bool noisy;    /* the harness holds someone else's code, whose output is not wanted */
} Campaign;

typedef struct {
    uint64_t runs;
    char *input;      /* the path of the input that failed, or NULL */
    bool met_a_limit; /* of time or memory, which only a replay can show to be a fault */
    char *log;
} Haul;

/* Dies if the engine is missing, fails, or runs nothing. */
Haul run_engine(const Campaign *campaign);
void haul_free(Haul *haul);

void make_folder(const char *path);

/* Puts an input in a corpus, under a name made from its content. */
void corpus_add(const char *corpus, const uint8_t *data, size_t size);
void corpus_add_folder(const char *corpus, const char *folder);

/* Replays the failing input under supervision, after the corpus if it needs earlier calls, and
 * shrinks it. If no input failed, replays the corpus: an engine misses some ways to die, and AFL++
 * misses leaks. The fault has no story if this runner's target does right. */
Fault examine_haul(Runner *runner, const Campaign *campaign, const Haul *haul);

/* For a finding that did not replay: prints what the engine said. */
void print_haul(const Haul *haul);

#endif
