/* Tells a slow search from a hung one. */
#include "check/supervise/recheck.h"

#include "oracle/arena.h"

#define SLOWEST_COMPARISON 20e-9

/* Twice the input takes a cubic search 8 times as long; the rest is margin. */
#define DOUBLING_FACTOR 40.0

enum { SMALL_CASE = 512 };

/* No one way to halve a case keeps what makes every slow search slow. The last two keep a flaw that
 * stops a match, for searches that compare windows hanging over the text's end, as strstr does. */
typedef enum { FRONT, BACK, BOTH_ENDS, SHORTER_RUNS, HALVINGS } Halving;

static size_t run_length(const Bytes *bytes, size_t at)
{
    size_t end = at;
    while (end < bytes->size && bytes->data[end] == bytes->data[at])
        end++;
    return end - at;
}

/* `cut` is what each long run loses; the same for all, so that their differences stay. */
static Buffer halve(const Bytes *bytes, Halving how, size_t size, size_t cut)
{
    Buffer half = {0};
    size_t front = how == FRONT ? size : how == BOTH_ENDS ? size / 2 : 0;
    size_t back = how == SHORTER_RUNS ? 0 : size - front;
    buffer_add(&half, bytes->data, front);
    buffer_add(&half, bytes->data + bytes->size - back, back);
    for (size_t at = 0, run; how == SHORTER_RUNS && at < bytes->size; at += run) {
        run = run_length(bytes, at);
        buffer_fill(&half, bytes->data[at], run > cut ? run - cut : run);
    }
    return half;
}

/* Has no call if this way makes the case hardly smaller, or the pattern too short. */
static Calls half_of(const Case *c, size_t min_pattern, Halving how)
{
    size_t longest = 0;
    for (size_t at = 0, run; at < c->pattern.size; at += run)
        longest = larger(longest, run = run_length(&c->pattern, at));
    size_t m = larger(c->pattern.size / 2, smaller(c->pattern.size, min_pattern));
    Buffer p = halve(&c->pattern, how, m, longest / 2);
    Buffer t = halve(&c->text, how, c->text.size / 2, longest / 2);
    size_t whole = c->pattern.size + c->text.size;
    Calls calls = {0};
    if (p.size >= min_pattern && p.size + t.size < whole - (how == SHORTER_RUNS ? whole / 8 : 0))
        calls_add(&calls,
                  &(Case){bytes_of(p.data, p.size), bytes_of(t.data, t.size), c->placement});
    buffer_free(&p);
    buffer_free(&t);
    return calls;
}

/* How long the slowest half of the case takes. If one times out too, that settles the finding. */
static bool time_halves(const Recheck *recheck, Calls *calls, double *seconds, Finding *finding)
{
    const Case *c = calls_last(calls);
    size_t min_pattern = recheck->runner->subject->claims.min_pattern;
    if (c->pattern.size + c->text.size <= larger(SMALL_CASE, min_pattern + 1))
        return true;
    for (unsigned how = FRONT; how < HALVINGS; how++) {
        Calls half = half_of(c, min_pattern, (Halving)how);
        if (half.count == 0)
            continue;
        BatchResult result = run_calls(
            recheck, &half, (BatchSettings){.seconds = CASE_SECONDS, .meter = METER_TIME});
        *seconds = result.cost > *seconds ? result.cost : *seconds;
        if (result.finding.kind == HANG) {
            finding_update(finding, &result.finding);
            settle_timeout(recheck, &half, finding);
            calls_free(is_fault(finding->kind) ? calls : &half);
            if (is_fault(finding->kind))
                *calls = half;
            else
                SET_FINDING(finding, TOO_SLOW, "it is too slow on an input of this size");
            return false;
        }
        calls_free(&half);
    }
    return true;
}

void settle_timeout(const Recheck *recheck, Calls *calls, Finding *finding)
{
    double half = 0;
    if (!time_halves(recheck, calls, &half, finding))
        return;
    const Case *c = calls_last(calls);
    double m = (double)bytes_length(&c->pattern);
    double n =
        (double)(recheck->thorough ? bytes_length(&c->text)
                                   : c->text.size + smaller(c->text.run_length, 2 * RUN_FRINGE));
    bool interpreted = subject_is_piped(recheck->runner->subject);
    double naive = SLOWEST_COMPARISON * (interpreted ? 5 : 1) * m *
                   (c->pattern.run_length ? m
                    : n >= m              ? n - m + 1
                                          : 0);
    double needed = naive > DOUBLING_FACTOR * half ? naive : DOUBLING_FACTOR * half;
    BatchSettings settings = {.seconds = CASE_SECONDS, .whole_runs = recheck->thorough};
    if (needed <= seconds_allowed(&settings, c))
        return;
    /* The wait may be far more than it needs, so a thorough run tries even if it cannot be whole. */
    if (needed > recheck->patience && !recheck->thorough) {
        SET_FINDING(finding, TOO_SLOW, "it is too slow on an input of this size");
        return;
    }
    settings.seconds = needed < recheck->patience ? needed : recheck->patience;
    BatchResult result = run_calls(recheck, calls, settings);
    finding_update(finding, &result.finding);
    if (finding->kind == HANG && needed > recheck->patience)
        SET_FINDING(finding, TOO_SLOW,
                    "no answer after %.0f s, which a quadratic search might need",
                    settings.seconds);
}
