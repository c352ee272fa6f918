/* What a stand-alone program is to do, and what a front end adds so that it can be written. */
#ifndef CHECK_REPRO_SCENE_H
#define CHECK_REPRO_SCENE_H

#include "check/binding/front.h"
#include "check/repro/template.h"

/* What a program may need besides its calls. What the calls or the kind of fault say, such as a failed
 * allocation or a time limit, is not among these. */
typedef enum {
    PLACED = 1 << 0,    /* the arguments lie as they did, between unreadable pages */
    AT_GUARDS = 1 << 1, /* but against the page on the side where it reads */
    GARBAGE = 1 << 2,   /* in memory that it has not set */
    SANITIZED = 1 << 3,
    WATCHES_EXIT = 1 << 4, /* since it may end the process with status 0 */
    CAREFUL = 1 << 5,      /* the file is loaded in a longer way, which more files bear */
    UNOPTIMISED = 1 << 6,  /* since an optimiser may drop a read whose value is not used */
} Aid;

typedef struct {
    const Search *search;
    const Finding *finding;
    Calls calls;
    unsigned aids;
    bool judges_answer; /* and not only whether the call returns */
    bool is_idle;       /* it loads the search, and calls nothing */
} Scene;

struct Author {
    const char *source, *template; /* the names of those files */
    const char *comment;           /* a format for one line */
    /* Those of its template, and for run.sh "build", "environment" and "command". */
    void (*add_facts)(const Author *self, const Scene *scene, Facts *facts);
    const char *setting;  /* NAME=VALUE, if run.sh needs one to be confined */
    const char *handicap; /* why its programs may not build, or NULL */
};

/* The line that a program prints for a wrong answer begins so. */
#define WRONG_ANSWER_WORDS "wrong answer:"

/* What run.sh exits with if it cannot try, as `git bisect run` has it. */
enum { CANNOT_TRY = 125 };

/* The longest list of offsets that is written out. A longer one is known by its length and sum. */
enum { MOST_WRITTEN_OFFSETS = 32 };

typedef struct {
    const char *source, *script;
} Reproducer;

Reproducer write_reproducer(const Scene *scene);

/* The n of a call. */
uint64_t length_in_call(const Case *c);

/* A statement for each of the calls before the last, or a loop for a row of equal ones. `loop` is a format
 * for a count and a statement. */
typedef const char *StatementWriter(const void *context, const Case *c);
const char *earlier_calls(const Scene *scene, StatementWriter *write, const void *context,
                          const char *loop);

#endif
