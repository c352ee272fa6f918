/* The stages that read files, or build and trace the search. */
#include "check/verify/verification.h"

#include "check/learn/classes.h"
#include "check/vectors/vectors.h"

static void generate_vectors(Generator *g)
{
    const VectorFiles *bundled = vector_files_read(&(Words){0});
    for (size_t f = 0; bundled && f < bundled->names.count; f++) {
        const VectorFile *file = &bundled->files[f];
        for (const Vector *vector = file->vectors; vector < file->vectors + file->count; vector++) {
            /* The two-million-byte cases take a naive search billions of steps. */
            if (vector->size > 64 * KIB && g->effort != DEEP)
                continue;
            Calls calls = vector_calls(vector);
            /* Not dressed, since each is there for what it is. */
            for (size_t i = 0; i < calls.count; i++)
                if (!(calls.cases[i].terms.contract & THREADS))
                    hand_on_as_it_is(g, calls.cases[i]);
            calls_free(&calls);
        }
    }
}

Stage vectors_stage(Effort effort)
{
    const char *covers =
        effort == DEEP ? "the bundled vectors" : "the bundled vectors of up to 64 KiB";
    return (Stage){"vectors", covers, generate_vectors, NEEDS_NOTHING};
}

static void generate_sizes(Generator *g)
{
    offer_sizes(g, &((Verification *)g)->sizes);
}

static void generate_hashes(Generator *g)
{
    Verification *run = (Verification *)g;
    Judging *j = &run->judging;
    if (offer_collisions(g, &j->triage.setup, &run->sizes))
        j->total->trusts_hash = true;
}

static void generate_guided(Generator *g)
{
    Verification *run = (Verification *)g;
    Judging *j = &run->judging;
    Coverage coverage = explore(&run->study, &j->triage.setup, g, j->settings->seed);
    if (!refusal())
        j->total->coverage = coverage;
}

static void generate_unset(Generator *g)
{
    const Verification *run = (Verification *)g;
    offer_tracked(g, &run->sizes, &run->study.witnesses);
}

const Stage *late_stage_at(size_t index)
{
    static const Stage stages[] = {
        {"sizes", "where its path changes with m, n or offset", generate_sizes, NEEDS_A_TRACE},
        {"hashes", "collisions of a hash that it compares", generate_hashes, NEEDS_A_TRACE},
        {"guided", "towards branches that have not run", generate_guided, NEEDS_SOURCE},
        {"unset", "a sample under MemorySanitizer", generate_unset, NEEDS_MSAN}};
    return index < COUNT_OF(stages) ? &stages[index] : NULL;
}

/* An empty batch would not tell, since allocations are watched only once a case asks for it. */
static bool allocates(const Verification *run)
{
    const Setup *setup = &run->judging.triage.setup;
    if (!offers(setup->program, FAILED_ALLOCATIONS))
        return false;
    Case c = command_greeting(&setup->claims);
    c.placement.failed_allocation = INT32_MAX;
    Recheck recheck = {run->judging.crew.jobs[0]->runner, .setup = setup};
    BatchSettings settings = {.seconds = 0.05, .observe = true};
    return run_calls(&recheck, &(Calls){&c, 1}, settings).allocates;
}

/* Reading the code takes a build, so it waits until the quick stages have had their turn. */
static const char *read_code(Verification *run)
{
    if (!run->studied) {
        run->study = study_program(run->setup);
        run->generator.learned = run->study.learned;
        run->studied = true;
    }
    return run->study.obstacle;
}

static const char *learn_from_its_path(Verification *run)
{
    run->sizes = (Sizes){.allocates = allocates(run)};
    return learn_sizes(&run->judging.triage.setup, &run->generator.learned, run->generator.effort,
                       &run->sizes);
}

/* Only its own report is sure to be new. Whatever else is wrong may well use memory that was not set. */
static const char *obstacle_to_unset(Verification *run)
{
    const Triage *triage = &run->judging.triage;
    EACH (const Symptom, each, &triage->known)
        if (each->evidence.finding.kind != LEAK)
            return "a fault was found before it";
    return obstacle_to_tracking(run->judging.crew.jobs[0]->runner, &triage->setup);
}

static const char *obstacle_in_learning(Verification *run, const Stage *stage)
{
    if (stage->needs == NEEDS_CODE || stage->needs == NEEDS_SOURCE)
        return read_code(run);
    if (stage->generate == generate_sizes)
        return learn_from_its_path(run);
    if (stage->generate == generate_hashes && !run->sizes.classes.count)
        return "its path could not be traced";
    return stage->needs == NEEDS_MSAN ? obstacle_to_unset(run) : NULL;
}

static const char *why_needless(const Verification *run, const Stage *stage)
{
    const Learned *learned = &run->study.learned;
    if (stage->generate == generate_constants && !learned->number_count)
        return "its code has no numbers to try";
    if (stage->generate == generate_literals && !learned->literal_count)
        return "its code has no literals";
    return stage->needs == NEEDS_ALLOCATIONS && !allocates(run) ? "it calls no allocator" : NULL;
}

const char *prepare_stage(Verification *run, const Stage *stage, bool *loses_nothing)
{
    const Claims *claims = &run->judging.triage.setup.claims;
    const char *needless = NULL;
    if (stage->needs == NEEDS_MSAN && (claims->allowed.names & ALLOW_UNINITIALIZED))
        needless = "--allow uninitialized sets it aside";
    if (stage->generate == generate_hashes && claims->shape == SHAPE_BUILT_IN)
        needless = "it is for outside searches";
    const char *obstacle = needless ? NULL : obstacle_in_learning(run, stage);
    if (obstacle)
        return obstacle;
    *loses_nothing = true;
    return needless ? needless : why_needless(run, stage);
}
