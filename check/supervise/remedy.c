/* Finds the option that would set a finding aside, by trying it. */
#include "check/spec/allowed.h"
#include "check/supervise/sample.h"
#include "oracle/terms.h"

#include <string.h>

/* For a read outside, the advice is the smallest aligned block that covers it, or else the least padding. */
enum { WIDEST_BLOCK = 64, MOST_PADDING = 128 };

/* A read just before an argument is seen only at a guard or at a multiple of eight. */
static bool shows_at_either_guard(const Recheck *recheck, Case c, const Finding *finding)
{
    if (shows_fault(recheck, &c, finding))
        return true;
    c.placement.pattern = c.placement.text = (Spot){GUARD_BEFORE, 0};
    return finding->kind == READ_OUTSIDE && shows_fault(recheck, &c, finding);
}

/* It was found with the empty pattern, and a pattern of one byte does not show it. */
static bool is_due_to_empty_pattern(const Recheck *recheck, const Finding *finding)
{
    Case c = *calls_last(&finding->calls);
    if (finding->found_m || bytes_length(&c.pattern))
        return false;
    uint8_t bytes[] = {c.text.size ? c.text.data[0] : 'a', 'x'};
    /* Such a pattern may use up a byte that the fault needs, so the text gets one more. */
    Buffer longer = {0};
    buffer_add(&longer, bytes, 1);
    buffer_add(&longer, c.text.data, c.text.size);
    Bytes texts[] = {c.text, bytes_of(buffer_keep(&longer), c.text.size + 1)};
    for (size_t i = 0; i < COUNT_OF(bytes); i++)
        for (size_t j = 0; j < COUNT_OF(texts); j++)
            if (shows_at_either_guard(recheck, case_with(&c, bytes_of(&bytes[i], 1), texts[j]),
                                      finding))
                return false;
    return true;
}

/* A library's checks may have been built to halt, and some errors cannot be gone on from. */
static Allowed name_of_check(const Recheck *recheck, const Finding *finding)
{
    uint64_t names = names_covering(finding->symptom);
    if (!names)
        return (Allowed){0};
    uint64_t narrowest = (uint64_t)1 << __builtin_ctzll(names);
    Setup lenient = *recheck->setup;
    lenient.claims.allowed.names |= narrowest;
    Recheck again = *recheck;
    again.setup = &lenient;
    Finding seen = run_once(&again, calls_last(&finding->calls), finding).finding;
    bool helps = !is_same_fault(&seen, finding) && seen.kind != CRASH;
    return (Allowed){.names = helps ? narrowest : 0};
}

/* A read that only a mismatch or a length of the other argument ends has no bound. It goes furthest
 * where one argument is long, or a long match begins in the text's last byte. */
static void add_far_reaching_cases(Batch *batch, const Claims *claims)
{
    enum { LONG = 2 * MOST_PADDING + 3 };
    static const size_t lengths[][2] = {{LONG, 1}, {LONG, LONG}, {LONG, LONG + 9}, {3, LONG}};
    uint8_t pattern[LONG];
    uint8_t text[2 * LONG];
    memset(pattern, 'b', sizeof pattern);
    memset(text, 'c', sizeof text);
    pattern[0] = text[sizeof text - 1] = 'a';
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        size_t m = smaller(lengths[i][0], claims->max_pattern);
        size_t n = smaller(lengths[i][1], claims->max_text);
        Case c = {bytes_of(pattern, m), bytes_of(text + sizeof text - n, n),
                  .placement.bait = m ? m - 1 : 0};
        if (claims_take(claims, &c) && claims_cover(claims, &c))
            batch_add_judged(batch, &c, shape_questions(claims->shape));
    }
}

static Sample sample_around(const Finding *finding, const Claims *claims)
{
    Sample sample = sample_under(claims);
    Case c = *calls_last(&finding->calls);
    Spot spots[] = {c.placement.text, {GUARD_AFTER, 0}, {GUARD_BEFORE, 0}};
    for (size_t i = 0; i < COUNT_OF(spots); i++) {
        c.placement.text = spots[i];
        c.placement.pattern = i ? spots[i] : c.placement.pattern;
        batch_add_judged(&sample.batch, &c, shape_questions(claims->shape));
    }
    add_far_reaching_cases(&sample.batch, claims);
    sample.essential = sample.batch.count;
    sample_stage(&sample, generate_guards);
    sample_stage(&sample, generate_bait);
    return sample;
}

/* Reads on the other side are let through. The sample is cut where any other fault stops it. */
static bool stays_within(const Recheck *recheck, Sample *sample, const char *side, Allowed allowed)
{
    Setup lenient = *recheck->setup;
    bool before = strcmp(side, "before") == 0;
    allowed.padding = before ? SPOT_PAGE : allowed.padding;
    allowed.names = (uint64_t)ALLOW_ANY_CHECK;
    lenient.claims.allowed = allowed_union(lenient.claims.allowed, allowed);
    BatchSettings settings = {.seconds = CASE_SECONDS / 8, .slice = 0.2, .observe = true};
    /* Bytes that match nothing draw on a scan for a NUL or a first byte, and bait draws on a comparison. */
    for (int pass = 0; pass < 2; pass++) {
        lenient.aside = &(KnownFaults){.lead = before ? 0 : SPOT_PAGE, .inert = pass == 0};
        BatchResult result = runner_run(recheck->runner, &lenient, &sample->batch, 0, settings);
        bool is_stopped_early = result.finding.kind && result.passed < sample->essential;
        if (result.finding.kind == READ_OUTSIDE || is_stopped_early)
            return false;
        batch_cut(&sample->batch, larger(result.passed, sample->essential));
    }
    return true;
}

static Allowed room_to_read(const Recheck *recheck, const Finding *finding)
{
    const char *side = finding->symptom;
    Sample sample = sample_around(finding, &recheck->setup->claims);
    Allowed room = {0};
    for (size_t block = WIDEST_BLOCK;
         block >= 4 && stays_within(recheck, &sample, side, (Allowed){.aligned_reads = block});
         block /= 2)
        room.aligned_reads = block;
    if (!room.aligned_reads && strcmp(side, "after") == 0 &&
        stays_within(recheck, &sample, side, (Allowed){.padding = MOST_PADDING})) {
        room.padding = MOST_PADDING;
        for (size_t step = MOST_PADDING / 2; step; step /= 2)
            if (stays_within(recheck, &sample, side, (Allowed){.padding = room.padding - step}))
                room.padding -= step;
    }
    batch_free(&sample.batch);
    return room;
}

static bool answers_rightly(const Recheck *recheck, const Claims *claims, const Batch *batch)
{
    Setup other = *recheck->setup;
    other.claims = *claims;
    other.claims.allowed.names |= ALLOW_LEAK;
    /* It goes on from known reports, but no wrong answer is excused. */
    KnownFaults aside = other.aside ? *other.aside : (KnownFaults){0};
    aside.scope_count = 0;
    other.aside = &aside;
    BatchSettings settings = {.seconds = CASE_SECONDS / 8, .slice = 0.5};
    BatchResult result = runner_run(recheck->runner, &other, batch, 0, settings);
    /* A fault of another kind cuts the sample short, but says nothing against the contract. */
    return !is_wrong_reply(result.finding.kind) &&
           result.passed >= smaller(batch->count, LEAST_EVIDENCE);
}

/* Whether it answers this case, and then a sample of others, as if its contract had these clauses. */
static bool fits(const Recheck *recheck, Case c, unsigned clauses)
{
    Claims claims = claims_with(recheck->setup->claims, clauses);
    Sample sample = sample_under(&claims);
    size_t expected = right_answer(&c, shape_question(recheck->setup->claims.shape));
    c.terms.contract &= claims.contract;
    if (!claims_adopt(&claims, &c) || !claims_cover(&claims, &c) ||
        right_answer(&c, shape_question(claims.shape)) == expected)
        return false;
    batch_add_judged(&sample.batch, &c, shape_questions(claims.shape));
    bool fitting = answers_rightly(recheck, &claims, &sample.batch);
    if (fitting) {
        sample_stage(&sample, generate_contract);
        sample_stage(&sample, generate_structured);
        sample_stage(&sample, generate_bytes);
        fitting = answers_rightly(recheck, &claims, &sample.batch);
    }
    batch_free(&sample.batch);
    return fitting;
}

/* Only clauses that leave the call as it is can be tried. */
static unsigned other_contract(const Recheck *recheck, const Case *c)
{
    const Claims *claims = &recheck->setup->claims;
    Question question = shape_question(claims->shape);
    unsigned open = IGNORE_CASE;
    if (question > LAST)
        open |= NO_OVERLAP;
    if (question == FIRST && claims->shape != SHAPE_BOOL)
        open |= LAST_MATCH;
    if (claims->pattern_terminated && !claims->text_terminated)
        open |= BOUNDED;
    open &= ~claims->contract;
    if (claims->named && fits(recheck, *c, IGNORE_NAME))
        return IGNORE_NAME;
    for (unsigned clauses = 1; clauses <= open; clauses++)
        if (!(clauses & ~open) && fits(recheck, *c, clauses))
            return clauses;
    return 0;
}

/* Such strings are wide whether or not its author meant them to be. */
static bool is_due_to_wide_characters(const Recheck *recheck, const Finding *finding)
{
    Case c = *calls_last(&finding->calls);
    Truth truth = truth_of(&c, ASKING(FIRST), NULL);
    bool wide = traits_of(&c, &truth) & WIDE_UNIT;
    c.terms.alphabet = NULL;
    return wide && recheck->setup->claims.is_wide_by_language && !shows_fault(recheck, &c, finding);
}

static Allowed allowance_for(const Recheck *recheck, const Finding *finding)
{
    const Setup *setup = recheck->setup;
    if (setup->claims.shape == SHAPE_BUILT_IN)
        return (Allowed){0};
    if (strcmp(finding->symptom, UNSET_VERDICT) == 0)
        return (Allowed){.names = ALLOW_UNINITIALIZED};
    bool answers = finding->kind == WRONG_ANSWER && finding->calls.count == 1;
    unsigned clauses = answers ? other_contract(recheck, calls_last(&finding->calls)) : 0;
    if (clauses)
        return (Allowed){.contract = clauses};
    if (is_due_to_empty_pattern(recheck, finding) && setup->claims.max_pattern)
        return (Allowed){.names = ALLOW_EMPTY_PATTERN};
    if (is_due_to_wide_characters(recheck, finding))
        return (Allowed){.contract = UNIT_8};
    if (finding->kind == LEAK)
        return (Allowed){.names = ALLOW_LEAK};
    if (finding->kind == SANITIZER_REPORT && setup->program->preload)
        return name_of_check(recheck, finding);
    if (finding->kind == READ_OUTSIDE && finding->calls.count == 1)
        return room_to_read(recheck, finding);
    return (Allowed){0};
}

void find_remedies(const Recheck *recheck, Finding *finding)
{
    finding->remedy = allowance_for(recheck, finding);
    finding->narrower = find_narrower_claim(recheck, finding);
}
