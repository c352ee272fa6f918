#include "check/verify/evidence.h"

#include "check/spec/allowed.h"

#include <string.h>

/* Two shrunk cases of one fault may differ by so many doublings of their lengths. Few faults need a pattern
 * as long as the second. */
enum { LENGTH_BY_CHANCE = 3, TELLING_PATTERN = 8 };

Traits traits_of_case(const Case *c, Shape shape)
{
    Truth truth = truth_of(c, shape_questions(shape), NULL);
    return traits_of(c, &truth);
}

/* A fault that stops the subject begins with its own case, and is widened each time it comes again. */
static Scope scope_of(const Evidence *e, Shape shape)
{
    const Finding *finding = &e->finding;
    const Case *c = calls_last(&finding->calls);
    Scope scope = {finding->kind, .m = NONE, .n = NONE};
    if (finding->erratic || finding->calls.count > 1)
        return scope;
    memcpy(scope.symptom, finding->symptom, sizeof scope.symptom);
    scope.traits = traits_of_case(c, shape);
    /* A neighbour that meets an edge of its own may fail through another fault. */
    Traits other_edges = COMMON_TRAITS & ~(Traits)FALSE_START & ~scope.traits;
    for (size_t i = 0; i < e->neighbours.failing.count; i++) {
        Traits traits = traits_of_case(&e->neighbours.failing.cases[i], shape);
        if (!(traits & other_edges))
            scope.traits &= traits;
    }
    if (!is_wrong_reply(finding->kind)) {
        scope.m = bytes_length(&c->pattern);
        scope.n = bytes_length(&c->text);
    }
    return scope;
}

/* With other bytes around the arguments, it is right or reads further. */
static bool needs_outside(const Recheck *recheck, const Finding *finding)
{
    if (!is_wrong_reply(finding->kind) || finding->erratic ||
        !offers(recheck->setup->program, GUARDED_MEMORY))
        return false;
    /* Inert surroundings would also part the arguments. */
    if (calls_last(&finding->calls)->placement.is_shared)
        return false;
    KnownFaults aside = *recheck->setup->aside;
    aside.inert = !aside.inert;
    aside.scope_count = 0;
    Setup other = *recheck->setup;
    other.aside = &aside;
    Finding seen = rerun(&(Recheck){recheck->runner, .setup = &other}, &finding->calls);
    return !is_same_fault(&seen, finding);
}

Evidence gather_evidence(const Recheck *recheck, const Program *traced, const Finding *finding)
{
    Evidence e = {*finding, .needs_outside = needs_outside(recheck, finding)};
    /* Each death of a script costs a new interpreter, and there is no branch to learn of. */
    if (is_wrong_reply(finding->kind) || offers(recheck->setup->program, DIRECT_CALLS))
        e.neighbours = neighbours_of(recheck, finding);
    e.scope = scope_of(&e, recheck->setup->claims.shape);
    if (!traced)
        return e;
    Setup setup = *recheck->setup;
    setup.program = traced;
    e.path = trace_fault(&setup, &e.neighbours.failing, &e.neighbours.passing);
    e.scope.branch = e.path.branch;
    return e;
}

bool is_same_misuse(const Finding *seen, const Finding *known)
{
    if (seen->operation && seen->operation == known->operation)
        return true;
    /* A read that runs far enough leaves all that is known as the argument's. */
    bool is_astray = (seen->kind == CRASH || seen->kind == SANITIZER_REPORT) && !seen->object;
    if (known->kind == READ_OUTSIDE && is_astray && *seen->where &&
        strcmp(seen->where, known->where) == 0)
        return true;
    if (is_wrong_reply(seen->kind) || seen->kind != known->kind ||
        strcmp(seen->symptom, known->symptom) != 0)
        return false;
    /* The room to read that one argument gets, the other gets too. */
    if (seen->kind == READ_OUTSIDE)
        return true;
    return is_same_fault(seen, known) || (seen->site && seen->site == known->site) ||
           (seen->object && seen->object == known->object);
}

static bool all_take(const Recheck *recheck, const Calls *cases, const Finding *step)
{
    for (size_t i = 0; i < cases->count; i++) {
        Finding seen = run_once(recheck, &cases->cases[i], step).finding;
        if (!is_same_misuse(&seen, step))
            return false;
    }
    return cases->count;
}

static bool many_avoid(const Recheck *recheck, const Neighbours *neighbours, const Finding *step)
{
    size_t clean = 0;
    for (size_t i = 0; i < neighbours->near; i++)
        clean += run_once(recheck, &neighbours->passing.cases[i], step).finding.kind == NO_FINDING;
    return clean && 3 * clean >= neighbours->near;
}

/* A bad step that was let through is the cause if every failing case takes it, and many that pass do not. A
 * write that only some input leads to can wreck the call in any way, though that may take more input. */
static bool follows_from(const Recheck *recheck, const Evidence *fresh, const Evidence *cause)
{
    const Finding *step = &cause->finding;
    if (step->kind != SANITIZER_REPORT)
        return false;
    KnownFaults others = *recheck->setup->aside;
    for (size_t i = 0; i < others.site_count; i++)
        EACH (const uint64_t, site, &cause->sites)
            if (others.sites[i] == *site)
                others.sites[i] = 0;
    Setup strict = *recheck->setup;
    strict.aside = &others;
    Recheck again = {recheck->runner, .setup = &strict};
    if (!all_take(&again, &fresh->neighbours.failing, step))
        return false;
    bool wrecks = may_corrupt(step->symptom) && !is_wrong_reply(fresh->finding.kind);
    return (wrecks && cause->neighbours.passing.count) ||
           many_avoid(&again, &fresh->neighbours, step);
}

static size_t pattern_length(const Evidence *e)
{
    return bytes_length(&calls_last(&e->finding.calls)->pattern);
}

/* For wrong replies that no branch tells apart. The known one may have had a trait by chance, or the same
 * input may go wrong in a second way. */
static bool need_the_same(const Evidence *fresh, const Evidence *known)
{
    Traits own = fresh->scope.traits;
    Traits further = own & ~known->scope.traits & ~LENGTH_TRAITS;
    if (__builtin_popcountll((own ^ known->scope.traits) & LENGTH_TRAITS) > LENGTH_BY_CHANCE)
        return false;
    if (smaller(pattern_length(fresh), pattern_length(known)) >= TELLING_PATTERN)
        return true;
    if (own & ~COMMON_TRAITS)
        return !(further & ~COMMON_TRAITS);
    return !further && fresh->finding.kind == known->finding.kind &&
           strcmp(fresh->finding.symptom, known->finding.symptom) == 0;
}

/* A byte that is no index into a table may do harm at each use of that, and unseen by any check. */
static bool stray_on_the_same_bytes(const Evidence *a, const Evidence *b)
{
    bool strays = may_corrupt(a->finding.symptom) || may_corrupt(b->finding.symptom);
    return strays && (a->scope.traits & b->scope.traits & (HIGH_BYTE | WIDE_UNIT));
}

static bool comes_from_outside(const Evidence *a, const Evidence *b)
{
    return a->needs_outside && (b->needs_outside || b->finding.kind == READ_OUTSIDE);
}

Kinship kinship_of(const Recheck *recheck, const Evidence *fresh, const Evidence *known)
{
    if (is_same_misuse(&fresh->finding, &known->finding) || comes_from_outside(fresh, known) ||
        comes_from_outside(known, fresh) || follows_from(recheck, fresh, known))
        return ONE_CAUSE;
    /* A check that fails at a line of its own may only have been met on the way from the other fault. */
    bool has_own_line = *fresh->finding.where && fresh->finding.kind != READ_OUTSIDE;
    if (!has_own_line && !known->neighbours.is_common &&
        path_has(&fresh->path, known->scope.branch))
        return ONE_BRANCH;
    if (stray_on_the_same_bytes(fresh, known))
        return SAME_NEEDS;
    if (!is_wrong_reply(fresh->finding.kind) || !is_wrong_reply(known->finding.kind) ||
        (fresh->scope.branch && known->scope.branch))
        return UNRELATED;
    return need_the_same(fresh, known) ? SAME_NEEDS : UNRELATED;
}
