/* From the inputs that an engine saved to a finding that can be reported. */
#include "check/engines/engines.h"

#define BATCH_BYTES (16 * MIB)

typedef struct {
    const FuzzSettings *settings;
    Runner *runner;
    const Setup *setup;
    CaseBuilder builder;
    Batch batch;
    bool together; /* in two threads at once */
} Replay;

bool holds_a_recipe(const FuzzSettings *settings, const char *path)
{
    Buffer file = kept_file(path);
    return file.data && is_recipe(settings->format, bytes_of(file.data, file.size));
}

static void add_input(Replay *r, const char *path)
{
    const Claims *claims = &r->setup->claims;
    Buffer file = kept_file(path);
    if (!file.data)
        refuse("cannot read %s: %s", path, last_error());
    FuzzInput input =
        input_begin(r->settings->format, bytes_of(file.data, file.size), &r->builder, SIZE_MAX);
    input.claims = claims;
    for (Case c; input_next_call_or_encore(&input, &c);) {
        c.terms.contract |= r->together ? THREADS : 0U;
        if (claims_cover(claims, &c))
            batch_add_judged(&r->batch, &c, shape_questions(claims->shape));
    }
}

static Finding run_batch(Replay *r)
{
    Finding finding = {0};
    BatchSettings settings = {
        .seconds = CASE_SECONDS, .overlap = OVERLAP_SECONDS, .describe = true};
    for (size_t from = 0; from < r->batch.count;) {
        BatchResult result = runner_run(r->runner, r->setup, &r->batch, from, settings);
        result.passed += from;
        from = result.passed;
        if (result.finding.kind != NO_FINDING) {
            finding =
                reduce_finding(&(Recheck){r->runner, r->setup, .patience = 10}, &r->batch, &result);
            break;
        }
    }
    batch_cut(&r->batch, 0);
    return finding;
}

/* Up to the first that fails, or that takes too much time or memory. */
static Finding replay(const Setup *setup, const FuzzSettings *settings, const Words *paths,
                      bool together)
{
    Replay r = {settings, runner_open(setup->program), setup, .together = together};
    Finding finding = {0};
    for (size_t i = 0; i < paths->count && finding.kind == NO_FINDING; i++) {
        add_input(&r, paths->list[i]);
        if (i + 1 == paths->count || r.batch.records.size > BATCH_BYTES)
            finding = run_batch(&r);
    }
    r.runner->close(r.runner);
    builder_free(&r.builder);
    batch_free(&r.batch);
    return finding;
}

/* Each input of the corpus that is a recipe, or each that is not; and `after_each` after it, unless NULL. */
static Words from_corpus(const FuzzSettings *settings, bool recipes, const char *after_each)
{
    Words corpus = {0};
    Words paths = {0};
    words_add_folder(&corpus, settings->corpus, "");
    EACH_WORD (input, &corpus)
        if (holds_a_recipe(settings, input) == recipes)
            ADD_WORDS(&paths, input, after_each);
    return paths;
}

Finding replay_input(const Setup *setup, const FuzzSettings *settings, const char *path)
{
    Words paths = WORDS(path);
    return replay(setup, settings, &paths, false);
}

/* What ran before the input was most likely a close relative of one in the corpus. */
Finding replay_after_others(const Setup *setup, const FuzzSettings *settings, const char *path)
{
    Words paths = from_corpus(settings, holds_a_recipe(settings, path), path);
    return replay(setup, settings, &paths, false);
}

/* Recipes go last, so that one which is too long for the subject keeps no other input from it. */
Finding replay_corpus(const Setup *setup, const FuzzSettings *settings)
{
    Words paths = from_corpus(settings, false, NULL);
    Words recipes = settings->without_recipes ? (Words){0} : from_corpus(settings, true, NULL);
    words_join(&paths, &recipes);
    Finding finding = replay(setup, settings, &paths, false);
    if (finding.calls.count || !(setup->claims.contract & THREADS))
        return finding;
    paths = from_corpus(settings, false, NULL);
    return replay(setup, settings, &paths, true);
}
