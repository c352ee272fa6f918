/* Runs libFuzzer or AFL++ on a harness, and trusts neither's exit status to tell of a finding. */
#ifndef CHECK_ENGINES_ENGINES_H
#define CHECK_ENGINES_ENGINES_H

#include "check/supervise/recheck.h"
#include "fuzz/inputs/input.h"

typedef enum { LIBFUZZER, AFL } Engine;

extern const char *const engine_names[2];

enum { MOST_JOBS = 128 };

/* One for each core. */
unsigned usual_jobs(void);

typedef struct {
    Engine engine;
    unsigned seconds, jobs;
    uint64_t seed;     /* 0 for a new one each time */
    const char *label; /* for the progress line */
    char *harness;
    InputFormat format;
    bool without_recipes; /* for a subject that cannot take long cases */
    char *corpus;         /* a folder of inputs to start from, which gains the new ones */
    char *scratch;        /* a folder that is emptied, for logs and findings */
    Words environment;
    bool noisy; /* the harness holds someone else's code, whose output is not wanted */
} FuzzSettings;

typedef struct {
    uint64_t runs;
    uint64_t pairs;    /* of an implementation and an input, judged */
    const char *input; /* the path of the input that failed, or NULL */
    bool met_a_limit;  /* of time or memory, which only a replay can show to be a fault */
    const char *cause; /* what the harness said last, or "" */
    const char *log_tail;
} FuzzResult;

/* Builds a harness and a first corpus around the subject, and completes the settings with them. */
bool build_harness(const Setup *setup, FuzzSettings *settings);

/* Refuses the task if the engine is missing, fails, or runs nothing. */
bool run_engine(const FuzzSettings *settings, FuzzResult *result);

/* For a finding that did not replay: its cause, and the end of the engine's log. */
void print_engine_log(const FuzzResult *result);

/* Puts an input in a corpus, under a name made from its content. */
void corpus_add(const char *corpus, const uint8_t *data, size_t size);

/* The same for each file of the folder whose name holds the marker. */
void corpus_add_folder(const char *corpus, const char *folder, const char *marker);

/* Learns the search's sizes, and adds recipes that try them. Gives what kept it from that, or NULL. */
const char *add_learned_seeds(const Setup *setup, const char *corpus, InputFormat format);

bool holds_a_recipe(const FuzzSettings *settings, const char *path);

/* These replay inputs under supervision, and shrink what fails. The finding has no calls if the
 * subject does right; its kind then says whether it ran out of time or memory. */
Finding replay_input(const Setup *setup, const FuzzSettings *settings, const char *path);

/* For a fault that needs earlier calls. */
Finding replay_after_others(const Setup *setup, const FuzzSettings *settings, const char *path);

/* An engine misses some ways to die, AFL++ misses leaks, and neither runs threads. */
Finding replay_corpus(const Setup *setup, const FuzzSettings *settings);

#endif
