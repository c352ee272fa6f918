/* kmpcheck vectors: holds each record to the oracle, and each subject to the record. */
#include "commands.h"
#include "junit.h"
#include "outputs.h"
#include "report.h"
#include "terminal.h"
#include "vector_files.h"

#include <stdio.h>
#include <stdlib.h>

enum { GROUP_VECTORS = 1024, MOST_PRINTED = 20, PATIENCE = 60 };
#define GROUP_BYTES (4 * MIB)
#define BOTH_EDGES_BYTES (64 * KIB)

typedef struct {
    const Vector *vector;
    size_t start, end; /* its cases in the batch */
    size_t calls;      /* in one telling of its story */
    TestStatus status;
    const char *message;
    Buffer text;
} Entry;

typedef struct {
    const Options *options;
    Target *targets;
    size_t target_count;
    Runner *runner;
    const char *file;
    Batch batch; /* a group of vectors, which every target gets in turn */
    Entry entries[GROUP_VECTORS];
    size_t entry_count;
    size_t counts[TEST_ERROR + 1];
    JUnit junit;
    cJSON *failures;
} Suite;

static void note_fault(Suite *s, Entry *entry, const Target *target, const Fault *fault)
{
    Kind kind = fault->finding.kind;
    Shape shape = target ? target->claims.shape : SHAPE_BUILT_IN;
    const char *culprit = target ? target->name : "the record";
    if (entry->status != TEST_FAILED) {
        entry->status = is_fault(kind) ? TEST_FAILED : TEST_ERROR;
        entry->message = kind_name(kind);
    }
    char *headline = target ? format("%s in %s", kind_name(kind), culprit)
                            : format("wrong record: the oracle disagrees with the file");
    buffer_print_field(&entry->text, is_fault(kind) ? "fault" : "unchecked", headline);
    free(headline);
    buffer_print_fault(&entry->text, fault, shape);
    if (s->options->json) {
        cJSON *json = fault_json(fault, shape);
        json_add_text(json, "file", s->file);
        json_add_text(json, "id", entry->vector->id);
        json_add_text(json, "subject", culprit);
        cJSON_AddItemToArray(s->failures, json);
    }
}

static void note_outcome(Suite *s, Entry *entry, size_t index, const Finding *finding)
{
    Examiner examiner = {s->runner, true, PATIENCE};
    Fault fault = {.finding = *finding};
    for (size_t i = index - (index - entry->start) % entry->calls; i <= index; i++) {
        Case c = batch_case(&s->batch, i, NULL);
        story_add(&fault.story, &c);
    }
    if (finding->kind == HANG)
        settle_timeout(&examiner, &fault.story, &fault.finding);
    if (fault.finding.kind != NO_FAULT)
        note_fault(s, entry, s->runner->target, &fault);
    story_free(&fault.story);
}

static void run_target(Suite *s, const Target *target)
{
    s->runner->target = target;
    Entry *entry = s->entries;
    for (size_t from = 0; from < s->batch.count;) {
        Job job = {.seconds = CASE_SECONDS,
                   .whole_runs = true,
                   .fresh = entry->calls > 1,
                   .describe = s->counts[TEST_FAILED] < MOST_PRINTED};
        Outcome outcome = runner_run(s->runner, &s->batch, from, job);
        size_t index = from + outcome.passed;
        if (outcome.finding.kind == NO_FAULT)
            return;
        while (entry->end <= index)
            entry++;
        note_outcome(s, entry, index, &outcome.finding);
        from = entry->status == TEST_PASSED ? index + 1 : entry->end;
    }
}

static void run_group(Suite *s)
{
    for (size_t i = 0; i < s->target_count; i++)
        run_target(s, &s->targets[i]);
    for (Entry *entry = s->entries; entry < s->entries + s->entry_count; entry++) {
        bool bad = entry->status == TEST_FAILED || entry->status == TEST_ERROR;
        if (bad && !s->options->json) {
            print_verdict(false);
            print_line(" %s: case \"%s\"", s->file, entry->vector->id);
            fputs(buffer_text(&entry->text), stdout);
        }
        s->counts[entry->status]++;
        junit_add(&s->junit, s->file, entry->vector->id, 0, entry->status, entry->message,
                  entry->text.size ? buffer_text(&entry->text) : "");
        buffer_free(&entry->text);
    }
    s->entry_count = 0;
    batch_clear(&s->batch);
}

static const char *reason_to_skip(const Suite *s, const Story *story)
{
    for (size_t i = 0; s->target_count == 1 && i < story->count; i++) {
        if (!claims_cover(&s->targets[0].claims, &story->calls[i]))
            return "outside what the subject claims to handle";
        if (s->options->exec && case_is_huge(&story->calls[i]))
            return "too long for a line of hex";
    }
    return NULL;
}

static void add_telling(Suite *s, const Story *story, const Truth *truth, bool other_edge)
{
    for (size_t i = 0; i < story->count; i++) {
        Case c = story->calls[i];
        if (other_edge)
            c.placement.pattern.side = c.placement.text.side = GUARD_BEFORE;
        if (i + 1 < story->count)
            batch_add_judged(&s->batch, &c, EVERY_QUESTION);
        else
            batch_add(&s->batch, &c, truth);
    }
}

static void add_vector(Suite *s, const Vector *vector)
{
    Fault fault = {.story = vector_story(vector)};
    const Case *c = story_last(&fault.story);
    /* A story of several calls gets a process to itself. */
    bool alone = fault.story.count > 1;
    if (alone)
        run_group(s);
    Entry *entry = &s->entries[s->entry_count++];
    *entry = (Entry){vector, .start = s->batch.count, .calls = fault.story.count,
                     .message = reason_to_skip(s, &fault.story)};
    Buffer offsets = {0};
    Truth truth = truth_of(c, EVERY_QUESTION, &offsets);
    if (!vector_record_is_right(vector, c, &truth, &fault.finding)) {
        note_fault(s, entry, NULL, &fault);
    } else if (entry->message) {
        entry->status = TEST_SKIPPED;
    } else {
        add_telling(s, &fault.story, &truth, false);
        if (!vector->placed && !alone && !case_is_huge(c) && vector->size <= BOTH_EDGES_BYTES &&
            !s->options->exec)
            add_telling(s, &fault.story, &truth, true);
    }
    entry->end = s->batch.count;
    buffer_free(&offsets);
    story_free(&fault.story);
    if (alone || s->entry_count == GROUP_VECTORS || s->batch.records.size > GROUP_BYTES)
        run_group(s);
}

static void check_usage(const Options *options)
{
    if (options->subject && options->exec)
        die("give --subject or --exec, not both");
    if (!options->subject && !options->exec &&
        (options->symbol || options->shape_given || words_count(&options->flags) ||
         options->claims.min_pattern || options->claims.max_pattern != SIZE_MAX ||
         options->claims.padding))
        die("subject options need --subject or --exec");
    check_outputs(options);
}

static void open_targets(Suite *s)
{
    const Options *options = s->options;
    Buffer targets = {0};
    Subject builtin;
    if (options->subject || options->exec) {
        Target target = target_open(options, options->subject);
        buffer_add(&targets, &target, sizeof target);
    } else {
        /* The naive search is the oracle, and is held to each record directly. */
        for (size_t index = 1; builtin_at(index, &builtin); index++) {
            Target target = target_builtin(builtin.name);
            buffer_add(&targets, &target, sizeof target);
        }
    }
    s->targets = (Target *)(void *)targets.data;
    s->target_count = targets.size / sizeof(Target);
    s->runner = runner_open(s->targets);
}

static int conclude(Suite *s)
{
    const size_t *counts = s->counts;
    size_t skipped = counts[TEST_SKIPPED] + counts[TEST_ERROR];
    bool unchecked = counts[TEST_ERROR] || !counts[TEST_PASSED];
    int status = counts[TEST_FAILED] ? EXIT_FAULT : unchecked ? EXIT_CANNOT_CHECK : 0;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "result", (const char *[]){"pass", "fail", "unchecked"}[status]);
    cJSON_AddNumberToObject(json, "passed", (double)counts[TEST_PASSED]);
    cJSON_AddNumberToObject(json, "failed", (double)counts[TEST_FAILED]);
    cJSON_AddNumberToObject(json, "skipped", (double)skipped);
    cJSON_AddItemToObject(json, "failures", s->failures);
    progress_clear();
    if (s->options->json) {
        print_json(json);
    } else {
        cJSON_Delete(json);
        printf("%zu passed, %zu failed", counts[TEST_PASSED], counts[TEST_FAILED]);
        printf(skipped ? ", %zu skipped\n" : "\n", skipped);
    }
    flush_output();
    if (status == EXIT_CANNOT_CHECK)
        fprintf(stderr, "kmpcheck: %s\n",
                counts[TEST_ERROR] ? "some cases took too much time or memory to be checked"
                                   : "no case lies within what the subject claims to handle");
    junit_write(&s->junit);
    return status;
}

int command_vectors(const Options *options)
{
    check_usage(options);
    Suite *s = allocate(1, sizeof *s);
    s->options = options;
    s->junit = junit_begin(options->junit, 0, 1);
    VectorFiles files = vector_files_read(&options->operands);
    open_targets(s);
    s->failures = cJSON_CreateArray();
    for (size_t f = 0; f < words_count(&files.names); f++) {
        s->file = words_list(&files.names)[f];
        for (size_t i = 0; i < files.files[f].count; i++) {
            progress("file %zu of %zu, case %zu of %zu", f + 1, words_count(&files.names), i + 1,
                     files.files[f].count);
            add_vector(s, &files.files[f].vectors[i]);
        }
        run_group(s);
    }
    s->runner->close(s->runner);
    int status = conclude(s);
    for (size_t i = 0; i < s->target_count; i++)
        target_free(&s->targets[i]);
    free(s->targets);
    batch_free(&s->batch);
    free(s);
    vector_files_free(&files);
    return status;
}
