/* Tells a slow search from a hung one. */
#include "check/supervise/recheck.h"

#include "oracle/terms.h"

#include <string.h>

#define SLOWEST_COMPARISON 20e-9

/* Twice the input takes a cubic search 8 times as long; the rest is margin. */
#define DOUBLING_FACTOR 40.0

/* Whatever the evidence, a search that might be quadratic gets this long. */
#define LEAST_WAIT 2.0
#define LEAST_THOROUGH_WAIT 10.0

enum { SMALL_CASE = 512, FEW_WINDOWS = 256, WINDOWS_KEPT = 16 };

/* No one way to lighten a case keeps what makes every slow search slow. BOTH_ENDS and SHORTER_RUNS
 * keep a flaw that stops a match, for searches that compare windows hanging over the text's end, as
 * strstr does. The last two keep m, and n too, for searches that turn slow only at some length. */
typedef enum {
    FRONT,
    BACK,
    BOTH_ENDS,
    SHORTER_RUNS,
    FEWER_WINDOWS,
    EARLIER_MATCH,
    LIGHTENINGS
} Lightening;

static size_t run_length(const Bytes *bytes, size_t at)
{
    size_t end = at;
    while (end < bytes->size && bytes->data[end] == bytes->data[at])
        end++;
    return end - at;
}

/* `cut` is what each long run loses; the same for all, so that their differences stay. */
static Buffer halve(const Bytes *bytes, Lightening how, size_t size, size_t cut)
{
    Buffer half = {0};
    size_t front = how == FRONT ? size : 0;
    if (how == BOTH_ENDS)
        front = size / 2;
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
static Calls half_of(const Case *c, size_t min_pattern, Lightening how)
{
    size_t longest = 0;
    for (size_t at = 0; at < c->pattern.size; at += run_length(&c->pattern, at))
        longest = larger(longest, run_length(&c->pattern, at));
    size_t m = larger(c->pattern.size / 2, smaller(c->pattern.size, min_pattern));
    Buffer p = halve(&c->pattern, how, m, longest / 2);
    Buffer t = halve(&c->text, how, c->text.size / 2, longest / 2);
    size_t whole = c->pattern.size + c->text.size;
    Calls calls = {0};
    Case half = case_with(c, bytes_of(p.data, p.size), bytes_of(t.data, t.size));
    /* A start keeps its share of the text, and so of the work. */
    if (c->terms.from < c->text.size)
        half.terms.from = (uint64_t)((double)c->terms.from / (double)c->text.size * (double)t.size);
    if (p.size >= min_pattern && p.size + t.size < whole - (how == SHORTER_RUNS ? whole / 8 : 0))
        calls_add(&calls, &half);
    buffer_free(&p);
    buffer_free(&t);
    return calls;
}

/* Has no call if the search has few windows to get through as it is. */
static Calls with_fewer_windows(const Case *c, Question question, Lightening how)
{
    size_t m = c->pattern.size;
    size_t last = c->text.size - smaller(m, c->text.size);
    Calls calls = {0};
    if (case_is_huge(c) || m == 0 || last < FEW_WINDOWS ||
        (how == EARLIER_MATCH && question > LAST))
        return calls;
    size_t windows = last;
    size_t match = how == EARLIER_MATCH ? right_answer(c, question) : NONE;
    if (match != NONE)
        windows = question == LAST ? last - match : match;
    if (windows < FEW_WINDOWS)
        return calls;
    calls_add(&calls, c);
    Bytes *text = &calls_last(&calls)->text;
    size_t kept = windows / WINDOWS_KEPT;
    if (how == FEWER_WINDOWS) {
        text->size = m + kept;
        terms_after_erasing(calls_last(&calls), m + kept, last - kept);
    } else {
        memcpy(text->data + (question == LAST ? last - kept : kept), c->pattern.data, m);
    }
    return calls;
}

/* How long the slowest lighter case takes. If one times out too, that settles the finding. */
static bool time_lighter_cases(const Recheck *recheck, Calls *calls, bool final, double *seconds,
                               Finding *finding)
{
    const Case *c = calls_last(calls);
    const Claims *claims = &recheck->setup->claims;
    if (c->pattern.size + c->text.size <= larger(SMALL_CASE, claims->min_pattern + 1))
        return true;
    /* One that takes longer than this makes the wait too long in any case. */
    double enough = recheck->patience / DOUBLING_FACTOR;
    BatchSettings settings = {.seconds = enough < CASE_SECONDS ? enough : CASE_SECONDS,
                              .meter = METER_TIME};
    for (unsigned how = FRONT; how < LIGHTENINGS; how++) {
        Calls light = how < FEWER_WINDOWS
                          ? half_of(c, claims->min_pattern, (Lightening)how)
                          : with_fewer_windows(c, shape_question(claims->shape), (Lightening)how);
        if (light.count == 0 || !claims_cover(claims, calls_last(&light))) {
            calls_free(&light);
            continue;
        }
        BatchResult result = run_calls(recheck, &light, settings);
        *seconds = result.cost > *seconds ? result.cost : *seconds;
        if (result.finding.kind == HANG) {
            finding_update(finding, &result.finding);
            settle_timeout(recheck, &light, result.settings, final, finding);
            calls_free(is_fault(finding->kind) ? calls : &light);
            if (is_fault(finding->kind))
                *calls = light;
            else
                SET_FINDING(finding, TOO_SLOW, "it is too slow on an input of this size");
            return false;
        }
        calls_free(&light);
    }
    return true;
}

double naive_steps(const Case *c, Question question, double most)
{
    Buffer room = {0};
    Case plain = case_as_searched(c, &room);
    const uint8_t *p = plain.pattern.data;
    size_t m = plain.pattern.size;
    size_t n = plain.text.size;
    double steps = 0;
    for (size_t at = 0; at + m <= n && steps <= most; at++) {
        const uint8_t *window = plain.text.data + at;
        size_t forward = 0;
        size_t backward = 0;
        while (forward < m && window[forward] == p[forward])
            forward++;
        while (forward < m && window[m - 1 - backward] == p[m - 1 - backward])
            backward++;
        steps += (double)(larger(forward, backward) + 1);
        if (forward == m && question == FIRST && at >= c->terms.from)
            break;
    }
    buffer_free(&room);
    return steps;
}

/* The most comparisons that any input of these lengths could take. */
static double quadratic_steps(const Case *c, bool whole_runs)
{
    double m = (double)bytes_length(&c->pattern);
    size_t run = whole_runs ? c->text.run_length : smaller(c->text.run_length, 2 * RUN_FRINGE);
    return m * (c->pattern.run_length ? m : (double)c->text.size + (double)run);
}

/* The longest of three waits: for the comparisons that a naive search really makes, a multiple of the
 * slowest lighter case, and a least wait, unless even m times n comparisons take less. */
static double seconds_needed(const Recheck *recheck, const Case *c, double lighter, bool final)
{
    Shape shape = recheck->setup->claims.shape;
    Question question = shape == SHAPE_BUILT_IN ? ALL : shape_question(shape);
    bool is_direct = offers(recheck->setup->program, DIRECT_CALLS);
    double step = SLOWEST_COMPARISON * (is_direct ? slowdown_of(recheck->setup->program) : 5);
    double quadratic = step * quadratic_steps(c, recheck->thorough);
    double naive =
        case_is_huge(c) ? quadratic : step * naive_steps(c, question, recheck->patience / step);
    /* A command's runner makes every wait five times as long. */
    double least = 0;
    if (final && is_direct)
        least = recheck->thorough ? LEAST_THOROUGH_WAIT : LEAST_WAIT;
    double reasons[] = {naive, DOUBLING_FACTOR * lighter, least < quadratic ? least : quadratic};
    double needed = final || case_is_small(c) ? CASE_SECONDS : 0;
    for (size_t i = 0; i < COUNT_OF(reasons); i++)
        needed = reasons[i] > needed ? reasons[i] : needed;
    return needed;
}

void settle_timeout(const Recheck *recheck, Calls *calls, BatchSettings settings, bool final,
                    Finding *finding)
{
    double lighter = 0;
    if (!time_lighter_cases(recheck, calls, final, &lighter, finding))
        return;
    const Case *c = calls_last(calls);
    double needed = seconds_needed(recheck, c, lighter, final);
    if (needed <= seconds_allowed(&settings, c))
        return;
    /* The wait may be far more than it needs, so a thorough run tries even if it cannot be whole. */
    if (needed > recheck->patience && !recheck->thorough) {
        SET_FINDING(finding, TOO_SLOW, "it is too slow on an input of this size");
        return;
    }
    double wait = needed < recheck->patience ? needed : recheck->patience;
    BatchSettings patient = {.seconds = wait, .fresh = settings.fresh, .describe = true};
    BatchResult result = run_calls(recheck, calls, patient);
    finding_update(finding, &result.finding);
    if (finding->kind == HANG && needed > recheck->patience)
        SET_FINDING(finding, TOO_SLOW,
                    "no answer after %.0f s, which a quadratic search might need", wait);
}
