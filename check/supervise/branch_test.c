/* In the child: makes a call again in the subject's traced build, to see whether a wrong answer comes by the
 * branch of a known fault. */
#include "check/supervise/shared_state.h"
#include "check/supervise/trace.h"
#include "oracle/loading/load.h"

#include <sys/mman.h>

/* That build is slow, so longer cases are put down to the fault unseen. */
#define LONGEST_TRACED (64 * KIB)

static SharedState *state;
static Subject subject;
static Judge judge;
static uint32_t *map;

static bool begin_tracing(void)
{
    size_t slots = 0;
    for (size_t i = 0; i < state->aside.scope_count; i++)
        slots = larger(slots, state->aside.scopes[i].branch + 1U);
    void *room =
        mmap(NULL, slots * sizeof *map, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    void *library = subject_load(&subject, state->traced, NULL, state->symbol, state->claims);
    TraceFunction *trace = (TraceFunction *)library_function(library, "kmpcheck_trace");
    if (room == MAP_FAILED || !trace)
        return false;
    map = room;
    trace(map, slots, 1);
    judge.lead = state->judge.lead;
    judge.inert = state->judge.inert;
    return true;
}

static bool runs_branch(const Case *c, const Truth *truth, uint32_t branch)
{
    /* Only the judged build has its allocations fail. */
    if (bytes_length(&c->pattern) + bytes_length(&c->text) > LONGEST_TRACED || state->judge.refused)
        return true;
    state->child.is_tracing = true;
    bool has_run = true;
    if (map || begin_tracing()) {
        map[branch] = 0;
        /* If it is right there, that build's branches say nothing of the fault. */
        bool is_right = judge_case(&judge, &subject, c, truth);
        has_run = is_right || map[branch];
    }
    state->child.is_tracing = false;
    return has_run;
}

BranchTest *branch_test(SharedState *shared)
{
    state = shared;
    return *shared->traced ? runs_branch : NULL;
}
