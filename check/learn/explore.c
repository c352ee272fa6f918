/* Measures a source's coverage, and searches for cases that run what the stages do not. */
#include "check/learn/study.h"

#include "base/system/terminal.h"
#include "check/learn/constants.h"
#include "check/supervise/recheck.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH_CASES = 8192, MOST_MISHAPS = 24, MOST_ROUNDS = 96, RANDOM_ROUNDS = 3 };
enum { RANDOM_CASES = 1500, LITERAL_ROUNDS = 300, MOST_LITERALS = 48 };
enum { MAGNITUDES = 26, QUOTA = 3, LEARNED_QUOTA = 20, LONG_TEXT = 8192 };
#define BATCH_BYTES (4 * MIB)
#define GUIDED_BYTES (16 * MIB)

/* Blocks are counted, so that the same seed gives the same run. The seconds are for a subject whose work
 * lies elsewhere. Sweeping and guiding each get this much. */
#define MOST_STEPS 6e8
#define MOST_SECONDS 3.0

typedef struct {
    Generator generator; /* what it takes is traced */
    Generator *judged;
    bool guiding; /* and then judged too */
    Runner *runner;
    Setup setup;
    Blocks blocks;
    Batch batch;
    BatchSettings settings;
    Calls witnesses;
    double steps, seconds;
    size_t mishaps;
    size_t seen[MAGNITUDES / 2][MAGNITUDES], weighed;
    bool in_learned_stage;
    bool complete;
} Explorer;

static bool is_spent(const Explorer *e)
{
    return e->steps > MOST_STEPS || e->seconds > MOST_SECONDS || e->mishaps > MOST_MISHAPS ||
           refusal();
}

/* Keeps the cases that were the first to run a block. */
static void keep_witnesses(Explorer *e, uint32_t first_stamp)
{
    size_t *kept_as = allocate(e->batch.count, sizeof *kept_as);
    blocks_update(&e->blocks);
    e->complete = true;
    EACH (TracedBlock, block, &e->blocks) {
        size_t index = block->stamp - first_stamp;
        e->complete = e->complete && !block_is_missed(block);
        if (block->stamp < first_stamp || index >= e->batch.count)
            continue;
        if (!kept_as[index]) {
            Case c = batch_case(&e->batch, index, NULL);
            calls_add(&e->witnesses, &c);
            kept_as[index] = e->witnesses.count;
            if (!e->guiding && !e->judged->stopped)
                e->judged->take(e->judged, &c);
        }
        block->witness = kept_as[index] - 1;
    }
    free(kept_as);
}

/* This build has no sanitizers and is not the one that is judged, so what stops it is no verdict. */
static void trace_batch(Explorer *e)
{
    uint32_t first_stamp = e->settings.first_stamp;
    for (size_t from = 0; from < e->batch.count && !is_spent(e);) {
        e->settings.first_stamp = first_stamp + (uint32_t)from;
        BatchResult result = runner_run(e->runner, &e->setup, &e->batch, from, e->settings);
        Kind kind = result.finding.kind;
        from += result.passed + (kind != NO_FINDING);
        e->steps += result.cost;
        e->seconds += result.seconds;
        e->mishaps += is_fault(kind) || kind == NO_CODE;
        if (kind == GAVE_UP || kind == NO_CODE)
            add_allocation_site(&e->settings.spared, (size_t)result.finding.site);
    }
    keep_witnesses(e, first_stamp);
    e->settings.first_stamp = first_stamp + (uint32_t)e->batch.count;
    batch_cut(&e->batch, 0);
    progress("coverage: %u cases", e->settings.first_stamp);
    e->generator.stopped = e->complete || is_spent(e) || e->judged->stopped;
}

static size_t magnitude(size_t size)
{
    return size ? smaller(64 - (size_t)__builtin_clzll(size), MAGNITUDES - 1) : 0;
}

/* A step costs more where nothing is optimised, so the longer a case, the less likely it is traced.
 * The first few of each size always are, and more of those that are made from the subject's numbers. */
static bool is_sampled(Explorer *e, const Case *c)
{
    size_t row = e->in_learned_stage ? 0 : 1 + magnitude(c->pattern.size) / 3;
    size_t seen = ++e->seen[row][magnitude(c->text.size)];
    e->weighed++;
    size_t quota = c->text.size < LONG_TEXT ? QUOTA : 1;
    if (seen <= (e->in_learned_stage ? LEARNED_QUOTA : quota))
        return true;
    size_t odds = 2 + (c->pattern.size + c->text.size) / 16;
    return fingerprint(&e->weighed, sizeof e->weighed) / 8 % odds == 0;
}

static void take(Generator *self, const Case *c)
{
    Explorer *e = (Explorer *)self;
    const Setup *setup = &e->setup;
    if (!claims_cover(&setup->claims, c) || !(e->guiding || is_sampled(e, c)))
        return;
    if (e->guiding && !e->judged->stopped)
        e->judged->take(e->judged, c);
    Truth truth = truth_of(c, shape_questions(setup->claims.shape), &e->batch.scratch);
    if (!case_is_aside(setup->aside, c, &truth))
        batch_add(&e->batch, c, &truth);
    if (e->batch.count == BATCH_CASES || e->batch.records.size > BATCH_BYTES)
        trace_batch(e);
}

/* It ends as soon as all has run, so the stages that are made for this subject come early. */
static void sweep(Explorer *e, uint64_t seed)
{
    Generator *g = &e->generator;
    for (int pass = 0; pass < 3; pass++)
        for (size_t index = 0; stage_at(index) && !g->stopped; index++) {
            const Stage *stage = stage_at(index);
            bool learned = stage->needs == NEEDS_CODE || stage->needs == NEEDS_ALLOCATIONS;
            int own_pass = learned ? 1 : 2;
            if (stage->generate == generate_guards)
                own_pass = 0;
            if (own_pass != pass || stage->needs == NEEDS_THREADS ||
                obstacle_to_stage(&e->setup, stage, false))
                continue;
            memset(e->seen, 0,
                   stage->needs == NEEDS_ALLOCATIONS ? sizeof e->seen : sizeof e->seen[0]);
            e->in_learned_stage = stage->needs == NEEDS_CODE;
            stage_run(stage, g, seed);
            trace_batch(e);
        }
}

/* The case that got as far as the decision before a missed block, or as a comparison whose result is
 * kept for a later decision. NULL if there is none. */
static const Case *nearest_witness(const Explorer *e, const TracedBlock *block)
{
    const TracedBlock *blocks = e->blocks.list;
    size_t ran = block_is_missed(block) ? block->before : NONE;
    if (block->stamp && block->comparison)
        ran = (size_t)(block - blocks);
    if (ran == NONE || !blocks[ran].stamp || !e->witnesses.cases)
        return NULL;
    const Case *c = &e->witnesses.cases[blocks[ran].witness];
    return case_is_huge(c) ? NULL : c;
}

/* Each decision is first tried with the constants that it is made by, and then at random. */
static void guide(Explorer *e)
{
    Generator *g = &e->generator;
    const Blocks *b = &e->blocks;
    const Instruction **aimed_at = keep(allocate(b->count, sizeof(Instruction *)));
    size_t end = g->offered_bytes + GUIDED_BYTES;
    bool at_random = false;
    for (size_t round = 0, random = 0; round < MOST_ROUNDS && random < RANDOM_ROUNDS; round++) {
        size_t open = 0;
        size_t aimed = 0;
        for (size_t i = 0; i < b->count; i++)
            open += nearest_witness(e, &b->list[i]) != NULL;
        for (size_t i = 0; i < b->count && !g->stopped && g->offered_bytes < end; i++) {
            const TracedBlock *block = &b->list[i];
            const Case *witness = nearest_witness(e, block);
            const Instruction *decision = block->stamp ? block->comparison : block->decision;
            if (!witness || (aimed_at[i] == decision && !at_random))
                continue;
            /* The list of witnesses moves as it grows, but their bytes stay. */
            Case c = *witness;
            if (aimed_at[i] == decision)
                mutate_at_random(g, &c, RANDOM_CASES / larger(open, 1) + 1);
            else
                mutate_for_decision(g, &c, b->code, decision);
            aimed += aimed_at[i] != decision;
            aimed_at[i] = decision;
        }
        trace_batch(e);
        random += at_random;
        at_random = aimed == 0;
    }
}

Coverage explore(Study *study, const Setup *setup, Generator *judged, uint64_t seed)
{
    /* So that only the judged build can end the run for a missing symbol. */
    study->traced.builder = NULL;
    study->traced.cpu = setup->program->cpu;
    Explorer e = {
        {.effort = BRIEF, .claims = judged->claims, .take = take, .learned = study->learned},
        judged,
        .runner = runner_open(&study->traced),
        .setup = {&study->traced, setup->claims, setup->aside,
                  .survives_missing_code = setup->survives_missing_code},
        .blocks = blocks_open(&study->code),
        .settings = {.seconds = 0.25,
                     .hasty = true,
                     .slice = 0.5,
                     .observe = true,
                     .meter = METER_WORK,
                     .first_stamp = study->stamps + 1}};
    sweep(&e, seed);
    bool cut_short = is_spent(&e) && !e.complete;

    size_t swept = e.witnesses.count;
    e.steps = e.seconds = 0;
    e.mishaps = 0;
    e.guiding = true;
    e.generator.stopped = e.complete || judged->stopped;
    e.generator.builder = (CaseBuilder){.random = seed, .without_nul = judged->builder.without_nul};
    guide(&e);
    /* Reaching a path is not yet trying it. The latest finds lie deepest. */
    for (size_t i = e.witnesses.count; i > swept && i + MOST_LITERALS > e.witnesses.count; i--) {
        const Case *c = &e.witnesses.cases[i - 1];
        offer_literal(judged, c->pattern, c->pattern.size <= KIB ? LITERAL_ROUNDS : 0);
        mutate_at_random(judged, c, LITERAL_ROUNDS);
    }

    study->stamps = e.settings.first_stamp;
    Coverage coverage = coverage_of(&e.blocks);
    coverage.cut_short = cut_short && !e.complete;
    e.runner->close(e.runner);
    builder_free(&e.generator.builder);
    batch_free(&e.batch);
    keep_calls(&e.witnesses);
    study->witnesses = e.witnesses;
    return coverage;
}
