/* All the candidates that a plan, the options and the search's name allow, and the easy calls that choose
 * among them. */
#ifndef CHECK_BINDING_CANDIDATES_H
#define CHECK_BINDING_CANDIDATES_H

#include "check/binding/front.h"

enum { MOST_CANDIDATES = 32 };

typedef struct {
    Front *front;
    const Plan *plan;
    const Spec *told;
    Naming naming;
    Candidate list[MOST_CANDIDATES]; /* those of one way are together */
    size_t count;
} Candidates;

/* There may be none. They last as long as the task. */
Candidates *list_candidates(Front *front, const Plan *plan, const Spec *told);

/* The same call, read in the same shape, but with an exception of this type for none. */
Candidate catching_candidate(const Candidates *all, const Candidate *like, const char *type);

/* NULL if none fits; or if a doubt remains that only the user can settle, which refuses the task. */
Candidate *best_fitting(Candidate *candidates, size_t count);

/* Completes the spec from the candidate that is to be judged. */
void record_choice(const Candidates *all, const Candidate *chosen, Spec *spec);

/* A text in which nothing but whole copies of the pattern looks like it. */
typedef struct {
    size_t before;        /* the letters before the first copy */
    size_t copies, after; /* and after each */
    size_t surplus;       /* letters at the pattern's end that the search is not meant to see */
    size_t from;          /* a start, or 0 for one that leaves the text whole */

    /* Or just this pattern and text. With `as_pattern`, the right answer is taken to be that for it. */
    const char *pattern, *text, *as_pattern;
} EasyCall;

typedef struct {
    Batch batch;
    Observed replies[MOST_OBSERVED]; /* NO_REPLY after a fault */
    Finding faults[MOST_OBSERVED];
} EasyResults;

/* Keeps a worker for all the calls of one build. All zeros but `m` is a new one. */
typedef struct {
    Runner *runner;
    const Program *program; /* the last that it called */
    size_t m;               /* the pattern's length */
} EasyCaller;

/* Gives up after a few faults. The caller frees the results' batch. */
EasyResults make_easy_calls(EasyCaller *caller, const Setup *setup, const EasyCall *calls,
                            size_t count);
void easy_caller_close(EasyCaller *caller);

/* For a candidate that prints. The wording is 0 unless all its matches have the same. */
void note_echoes(const EasyResults *results, Candidate *candidate);
uint64_t wording_of_offsets(EasyCaller *caller, const Candidate *candidate);

/* If the reply to this call is read as the claims say. */
bool is_answered_rightly(const EasyResults *results, size_t index, const Claims *claims);

/* Such as: for "ghij" in "abghijab", it gave 9 */
const char *describe_easy_call(const EasyResults *results, size_t index);

/* How many of its EASY_CALLS the candidate answers rightly with a pattern of about this length; 0 if it
 * does not fit. Notes in it what they showed. */
enum { EASY_CALLS = 7 };
size_t try_candidate(EasyCaller *caller, Candidate *candidate, size_t m);

/* Whether each parameter that is in doubt works as the length or start that it is taken for. If one does
 * not, it sets `refuted`. */
bool parameters_work(EasyCaller *caller, Candidate *candidate);

#endif
