/* In the child: makes a call again in the subject's traced build, to see whether a wrong answer comes by the
 * branches of a known fault. */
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
    for (const Scope *each = state->aside.scopes;
         each < state->aside.scopes + state->aside.scope_count; each++)
        for (size_t i = 0; i < each->branches.count; i++)
            slots = larger(slots, each->branches.list[i] + 1U);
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

static bool runs_any(const Case *c, const Truth *truth, const Branches *branches)
{
    /* Only the judged build has its allocations fail. */
    if (bytes_length(&c->pattern) + bytes_length(&c->text) > LONGEST_TRACED || state->judge.refused)
        return true;
    state->child.is_tracing = true;
    bool has_run = !map && !begin_tracing();
    for (size_t i = 0; map && i < branches->count; i++)
        map[branches->list[i]] = 0;
    /* If it is right there, the fault lies in something else than the branches of this call. */
    has_run = has_run || judge_case(&judge, &subject, c, truth);
    for (size_t i = 0; !has_run && i < branches->count; i++)
        has_run = map[branches->list[i]];
    state->child.is_tracing = false;
    return has_run;
}

BranchTest *branch_test(SharedState *shared)
{
    state = shared;
    return *shared->traced ? runs_any : NULL;
}
