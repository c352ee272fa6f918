/* What a front end makes of a search: a shared object or a command line, with what it offers. A runner
 * runs batches of cases in one, always in another process. */
#ifndef CHECK_SUPERVISE_RUNNER_H
#define CHECK_SUPERVISE_RUNNER_H

#include "base/words.h"
#include "check/spec/target.h"
#include "check/supervise/batch.h"
#include "check/supervise/known_faults.h"
#include "fuzz/stages/generator.h"

typedef enum {
    GUARDED_MEMORY, /* the judge places its arguments, and fills its stack */
    DIRECT_CALLS,   /* which are quick, can be timed one by one, and may go to many processes */
    FAILED_ALLOCATIONS,
    HUGE_ARGUMENTS, /* of gigabytes */
    READABLE_CODE,
    COVERAGE,
    FUZZING,
    OFFERS
} Offer;

/* Other builds of the same search. */
typedef enum {
    COUNTING,       /* its steps, without sanitizers; it can log its path too */
    TRACED,         /* unoptimised, and noting which case first ran each block */
    TRACKING_UNSET, /* under MemorySanitizer; if there is none, the task is refused with the reason */
    FOR_LIBFUZZER,
    FOR_AFL,
    BY_ENGINES_COMPILER, /* if it is not that already */
} Purpose;

typedef struct Program Program;

typedef LIST_OF(Cpu) Cpus;

/* Lines of a search's own code that were not compiled. */
typedef struct {
    const char *place;     /* such as "search.c:12-30" */
    const char *condition; /* such as "#if defined(__aarch64__)" */
    const char *options;   /* that would check them, or NULL if none are known */
} Omission;

typedef LIST_OF(Omission) Omissions;

typedef struct Builder Builder;
struct Builder {
    /* Turns a copy of its program into that build. False if there is none. */
    bool (*build)(Builder *self, Purpose purpose, const Claims *claims, Program *program);
    /* Refuses the task, since the search needs code that it was not given. `complaint` is the
     * loader's, or NULL if it ran into a stand-in. */
    void (*refuse_incomplete)(Builder *self, const char *complaint);
};

/* The CPUs that a program can run on. Its own path may differ from one to the next. */
typedef struct Fleet Fleet;
struct Fleet {
    /* Those that it should be judged on besides the one it has. They are not yet ready to run. */
    Cpus (*others)(Fleet *self, const Program *program);
    /* Makes a copy of the program run on one of those. If it cannot, it refuses the task. */
    bool (*move)(Fleet *self, const Cpu *cpu, Program *program);
    /* What no CPU runs, since the preprocessor has left it out. */
    Omissions (*left_out)(Fleet *self);
};

struct Program {
    const char *name;          /* as the user gave it */
    const char *lacks[OFFERS]; /* for each that it does not offer, why not */
    Builder *builder;          /* NULL if it is not built from source */
    const char *scratch;       /* if it is confined, the one folder that it may change */
    Cpu cpu;
    Fleet *fleet; /* NULL unless it is machine code of the user's */

    /* A function that a worker loads. Without a library, the symbol is a built-in's name. */
    const char *library, *symbol;
    const char *adapter; /* a library that calls that one, and has the symbol */
    const char *preload; /* the sanitizers' runtime, if its code needs that */
    const char *worker;  /* a program that has that runtime, if it cannot be preloaded */
    Words companions; /* a library and a symbol for each further search that gets the same cases */
    const char *threaded_library, *threaded_preload; /* for calls in threads, if not those */
    const char *missing_handlers;                    /* their names, for a report */
    const char *trace;                               /* the map of a traced build */
    bool has_stand_ins;                              /* for symbols that nothing defines */
    size_t *memory; /* that it has turned out to need; what one worker learns holds for all */

    /* Or a process that answers requests. */
    Words command;
    const char *environment; /* NAME=VALUE, with blanks between */
    bool is_driver;          /* it speaks the protocol of driver.h, and not the lines of --exec */

    /* Where its own code is: a source, machine code, and the search's symbol in that. Each may be NULL. */
    const char *source, *machine_code, *entry;

    /* For reports. Each may be NULL. */
    const char *checks;          /* such as "under ASan and UBSan by clang" */
    const char *assumed;         /* to make it run */
    Words needed_flags;          /* those of the assumptions that the user could give */
    const Target *target;        /* what --target must say to build it so again */
    const char *variable, *tool; /* the setting under which it is built the same way again */
};

enum { MOST_COMPANIONS = 15 };

/* One that offers everything, and is yet to be filled in. */
Program program_named(const char *name);

/* One that runs this command. `unguarded` says why it lacks GUARDED_MEMORY. */
Program piped_program(const char *name, const Words *command, const char *unguarded);

#define NEEDS_C_SOURCE "it needs a source in C or C++"
#define NOTHING_TO_FUZZ "a fuzzer needs the source to compile, in C or C++"

static inline bool offers(const Program *program, Offer offer)
{
    return !program->lacks[offer];
}

/* Under an emulator every limit on time is so many times as long, and one step of a search may take so many
 * times as long. The slowest are those of vector instructions. */
enum { EMULATED_PATIENCE = 5, MOST_EMULATED_SLOWDOWN = 1600 };

static inline unsigned patience_if(bool is_emulated)
{
    return is_emulated ? EMULATED_PATIENCE : 1;
}

/* The most by which a step may be slower, in seconds that have been divided by that patience. */
static inline double slowdown_of(const Program *program)
{
    return program->cpu.is_emulated ? (double)MOST_EMULATED_SLOWDOWN / EMULATED_PATIENCE : 1;
}

/* A confined program was stopped or hindered, so what it then did says nothing of the search. The first is
 * for one that SIGSYS ended. */
bool refuse_for_starting(void);
bool refuse_for_reaching_out(void);

/* The same, if a script's error or the status of its end shows that. */
bool require_unhindered(const Program *program, const char *error, int status);

/* `other` may be the program itself. False if there is no such build. */
bool build_other(const Program *program, Purpose purpose, const Claims *claims, Program *other);

/* A program, and the rules by which it is judged. */
typedef struct {
    const Program *program;
    Claims claims;
    const KnownFaults *aside;   /* NULL if no fault is known */
    bool survives_missing_code; /* on an error path, which then gives NO_CODE and refuses nothing */
    const char *traced;         /* the library that has the branches of known faults, or NULL */
} Setup;

/* Why the stage cannot be run on it, or NULL. It does not look at the code. */
const char *obstacle_to_stage(const Setup *setup, const Stage *stage, bool deep);

/* A subject gets the first of these, and up to the second if even small cases need more. */
#define USUAL_MEMORY (300 * MIB)
#define MOST_MEMORY (SIZE_MAX > UINT32_MAX ? 16 * USUAL_MEMORY : 4 * USUAL_MEMORY)

typedef enum { RUNNING, PAUSED, STOPPED } Progress;

typedef struct Runner Runner;
struct Runner {
    /* Begins on the batch from case `from` on. The batch must not change until `finish`. From one batch
     * to the next, a program may change to another with the same preload or command. */
    void (*start)(Runner *self, const Setup *setup, const Batch *batch, size_t from,
                  BatchSettings settings);
    /* Waits at most so long. NULL if it works only within `finish`. */
    Progress (*watch)(Runner *self, int milliseconds);
    BatchResult (*finish)(Runner *self);
    void (*close)(Runner *self);
};

/* A program that cannot be loaded or started refuses the task. Each batch then ends in NOT_RUN. */
Runner *runner_open(const Program *program);

static inline BatchResult runner_run(Runner *runner, const Setup *setup, const Batch *batch,
                                     size_t from, BatchSettings settings)
{
    runner->start(runner, setup, batch, from, settings);
    return runner->finish(runner);
}

/* Why its cases cannot be run under MemorySanitizer, or NULL. Those that ask for it then run as others do. */
const char *obstacle_to_tracking(Runner *runner, const Setup *setup);

Runner *worker_runner_open(void);
Runner *command_runner_open(void);

/* The easy first request, which tells a command that cannot be checked from a search with a fault.
 * Only the process of a fresh batch does not get it. */
Case command_greeting(const Claims *claims);

#endif
