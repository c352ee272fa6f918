/* Holds each record to the oracle, and each subject to the record. */
#include "check/vectors/vectors.h"

#include "base/system/terminal.h"
#include "check/supervise/recheck.h"

#include <string.h>

enum {
    GROUP_VECTORS = 1024,
    MOST_LOCATED = 20,
    MOST_REMEDIES = 5,
    PATIENCE = 60,
    LITTLE_PATIENCE = 1
};
#define GROUP_BYTES (4 * MIB)
#define BOTH_EDGES_BYTES (64 * KIB)

typedef struct {
    VectorResult result;
    size_t start, end; /* its cases in the batch */
    size_t calls;      /* of those, how many belong together */
    bool has_match;
} QueuedVector;

/* The one search on a further CPU. */
typedef struct {
    Setup setup;
    Runner *runner; /* NULL once it has turned out not to run there */
} OtherCpu;

typedef struct {
    const Setup *setups;
    size_t setup_count;
    VectorListener *listener;
    Runner *runner;
    LIST_OF(OtherCpu) others;
    const char *file;
    Batch batch; /* a group of vectors, which every subject gets in turn */
    QueuedVector *entries;
    size_t entry_count;
    size_t remedies; /* looked for; each takes some runs */
} VectorRun;

static void note_finding(VectorRun *s, VectorResult *result, const Program *program,
                         const Finding *finding)
{
    if (result->status != FAILED) {
        result->status = is_fault(finding->kind) ? FAILED : UNCHECKED;
        result->message = kind_name(finding->kind);
    }
    s->listener->found(s->listener, result, program, finding);
}

/* A case that has passed on the first CPU is not worth minutes on one that an emulator adds. */
static bool is_hurried(const VectorRun *s, const Setup *setup)
{
    const Program *program = setup->program;
    return program->fleet && program != s->setups->program && program->cpu.is_emulated;
}

static void note_failed_call(VectorRun *s, Runner *runner, const Setup *setup, QueuedVector *entry,
                             size_t index, const BatchResult *result)
{
    bool hurries = is_hurried(s, setup);
    Recheck recheck = {runner, setup, !hurries, .patience = hurries ? LITTLE_PATIENCE : PATIENCE};
    Finding finding = result->finding;
    finding.claims = setup->claims;
    for (size_t i = index - (index - entry->start) % entry->calls; i <= index; i++) {
        Case c = batch_case(&s->batch, i, NULL);
        calls_add(&finding.calls, &c);
    }
    try_without_tracking(&recheck, &finding);
    if (finding.kind == HANG)
        settle_timeout(&recheck, &finding.calls, result->settings, true, &finding);
    bool together = calls_last(&finding.calls)->terms.contract & THREADS;
    if (is_fault(finding.kind) && !together && s->remedies++ < MOST_REMEDIES)
        find_remedies(&recheck, &finding);
    if (hurries && (finding.kind == TOO_SLOW || finding.kind == TOO_BIG))
        words_add_once(&s->listener->cpus_not_run,
                       kept("as %s: cases that take long there", setup->program->cpu.name));
    else if (finding.kind != NO_FINDING && finding.kind != GAVE_UP && !refusal())
        note_finding(s, &entry->result, setup->program, &finding);
    calls_free(&finding.calls);
}

static void run_setup(VectorRun *s, Runner *runner, const Setup *setup)
{
    QueuedVector *entry = s->entries;
    for (size_t from = 0; from < s->batch.count && !refusal();) {
        BatchSettings settings = {.seconds = CASE_SECONDS,
                                  .hasty = is_hurried(s, setup),
                                  .whole_runs = !is_hurried(s, setup),
                                  .fresh = entry->calls > 1,
                                  .describe = s->listener->counts[FAILED] < MOST_LOCATED};
        BatchResult result = runner_run(runner, setup, &s->batch, from, settings);
        from += result.passed;
        if (result.finding.kind == NO_FINDING)
            continue;
        while (entry->end <= from)
            entry++;
        /* One that has failed on an earlier CPU is not reported again. */
        if (runner == s->runner || entry->result.status != FAILED)
            note_failed_call(s, runner, setup, entry, from, &result);
        from = entry->result.status == PASSED ? from + 1 : entry->end;
    }
}

static void give_up_cpu(VectorRun *s, const Cpu *cpu)
{
    words_add_once(&s->listener->cpus_not_run, kept("as %s: %s", cpu->name, take_refusal()));
}

static void open_other_cpus(VectorRun *s)
{
    Cpus cpus = other_cpus(s->setups->program);
    for (size_t i = 0; i < cpus.count && !refusal(); i++) {
        const Cpu *cpu = &cpus.list[i];
        const Program *program = program_on(s->setups, *cpu);
        if (!program && cpu->is_tentative)
            give_up_cpu(s, cpu);
        if (!program)
            continue;
        note_cpu_that_runs(&cpus, cpu);
        Setup setup = {program, .claims = s->setups->claims};
        APPEND(&s->others, (OtherCpu){setup, runner_open(program)});
    }
}

static void run_on_other_cpus(VectorRun *s)
{
    for (size_t i = 0; i < s->others.count && !refusal(); i++) {
        OtherCpu *other = &s->others.list[i];
        if (!other->runner)
            continue;
        run_setup(s, other->runner, &other->setup);
        if (refusal() && other->setup.program->cpu.is_tentative) {
            give_up_cpu(s, &other->setup.program->cpu);
            other->runner->close(other->runner);
            other->runner = NULL;
        }
    }
}

static void close_other_cpus(VectorRun *s)
{
    EACH (OtherCpu, other, &s->others) {
        if (!other->runner)
            continue;
        words_add_once(&s->listener->cpus, other->setup.program->cpu.name);
        other->runner->close(other->runner);
    }
}

static void run_group(VectorRun *s)
{
    for (size_t i = 0; i < s->setup_count; i++)
        run_setup(s, s->runner, &s->setups[i]);
    run_on_other_cpus(s);
    for (QueuedVector *entry = s->entries; entry < s->entries + s->entry_count; entry++) {
        s->listener->counts[entry->result.status]++;
        s->listener->matches[entry->result.status] += entry->has_match;
        if (!refusal())
            s->listener->finished(s->listener, &entry->result);
        buffer_free(&entry->result.text);
    }
    s->entry_count = 0;
    batch_cut(&s->batch, 0);
}

static bool answers_agree(const Truth *a, const Truth *b, Question question)
{
    if (question != ALL)
        return truth_answer(a, question) == truth_answer(b, question);
    return a->count == b->count &&
           (!a->listed || memcmp(a->all, b->all, a->listed * sizeof *a->all) == 0);
}

/* A record of another contract serves if the subject's own gives the same answer. */
static bool adopt(const Claims *claims, Calls *calls, const Truth *recorded)
{
    unsigned contract = calls_last(calls)->terms.contract;
    for (size_t i = 0; i < calls->count; i++)
        if (!claims_adopt(claims, &calls->cases[i]))
            return false;
    if (calls_last(calls)->terms.contract == contract)
        return true;
    Buffer offsets = {0};
    Truth own = truth_of(calls_last(calls), EVERY_QUESTION, &offsets);
    bool agree = claims->shape != SHAPE_BUILT_IN &&
                 answers_agree(&own, recorded, shape_question(claims->shape));
    buffer_free(&offsets);
    return agree;
}

static const char *reason_to_skip(const VectorRun *s, Calls *calls, const Truth *recorded)
{
    if (s->setup_count == 1 && !adopt(&s->setups->claims, calls, recorded))
        return "it is a case of another contract";
    bool is_guarded = offers(s->setups->program, GUARDED_MEMORY);
    for (size_t i = 0; s->setup_count == 1 && i < calls->count; i++) {
        if (!claims_cover(&s->setups[0].claims, &calls->cases[i]))
            return "outside what the subject claims to handle";
        if (!is_guarded && case_is_huge(&calls->cases[i]))
            return "too long for a line of hex";
        if (!offers(s->setups->program, HUGE_ARGUMENTS) && case_is_huge(&calls->cases[i]))
            return s->setups->program->lacks[HUGE_ARGUMENTS];
        if (!is_guarded && calls->cases[i].placement.failed_allocation)
            return "its allocations cannot be made to fail";
    }
    const Setup *setup = s->setups;
    bool is_tracked = calls_last(calls)->placement.tracks_unset && s->setup_count == 1 &&
                      !(setup->claims.allowed.names & ALLOW_UNINITIALIZED);
    return is_tracked ? obstacle_to_tracking(s->runner, setup) : NULL;
}

static void add_calls(VectorRun *s, const Calls *calls, const Truth *truth, bool other_edge)
{
    for (size_t i = 0; i < calls->count; i++) {
        Case c = calls->cases[i];
        c.placement.tracks_unset = calls_last(calls)->placement.tracks_unset;
        if (other_edge)
            c.placement.pattern.side = c.placement.text.side = GUARD_BEFORE;
        if (i + 1 < calls->count)
            batch_add_judged(&s->batch, &c, EVERY_QUESTION);
        else
            batch_add(&s->batch, &c, truth);
    }
}

static void add_vector(VectorRun *s, const Vector *vector)
{
    Finding finding = {.claims.shape = SHAPE_BUILT_IN, .calls = vector_calls(vector)};
    const Case *c = calls_last(&finding.calls);
    /* A vector of several calls, or for another sanitizer, gets a process to itself. */
    bool alone =
        finding.calls.count > 1 || (c->terms.contract & THREADS) || c->placement.tracks_unset;
    if (alone)
        run_group(s);
    QueuedVector *entry = &s->entries[s->entry_count++];
    *entry = (QueuedVector){{s->file, vector->id, .status = PASSED},
                            .start = s->batch.count,
                            .calls = finding.calls.count};
    Buffer offsets = {0};
    Truth truth = truth_of(c, EVERY_QUESTION, &offsets);
    entry->has_match = is_telling_match(&s->setups->claims, c, &truth);
    if (!vector_record_is_right(vector, c, &truth, &finding)) {
        note_finding(s, &entry->result, NULL, &finding);
    } else {
        entry->result.message = reason_to_skip(s, &finding.calls, &truth);
        entry->result.status = entry->result.message ? SKIPPED : PASSED;
    }
    if (entry->result.status == PASSED) {
        add_calls(s, &finding.calls, &truth, false);
        if (!vector->placed && !alone && !case_is_huge(c) && vector->size <= BOTH_EDGES_BYTES &&
            offers(s->setups->program, GUARDED_MEMORY))
            add_calls(s, &finding.calls, &truth, true);
    }
    entry->end = s->batch.count;
    buffer_free(&offsets);
    calls_free(&finding.calls);
    if (alone || s->entry_count == GROUP_VECTORS || s->batch.records.size > GROUP_BYTES)
        run_group(s);
}

bool run_vectors(const VectorFiles *files, const Setup *setups, size_t count,
                 VectorListener *listener)
{
    VectorRun s = {setups, count, listener, runner_open(setups->program),
                   .entries = keep(allocate(GROUP_VECTORS, sizeof(QueuedVector)))};
    open_other_cpus(&s);
    for (size_t f = 0; f < files->names.count; f++) {
        s.file = files->names.list[f];
        for (size_t i = 0; i < files->files[f].count && !refusal(); i++) {
            progress("file %zu of %zu, case %zu of %zu", f + 1, files->names.count, i + 1,
                     files->files[f].count);
            add_vector(&s, &files->files[f].vectors[i]);
        }
        run_group(&s);
    }
    close_other_cpus(&s);
    s.runner->close(s.runner);
    batch_free(&s.batch);
    return !refusal();
}
