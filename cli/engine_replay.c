/* From the input that an engine saved to a fault that can be reported. */
#include "decode.h"
#include "engine.h"

static void add_input(Batch *batch, const Claims *claims, const char *path)
{
    Buffer input = {0};
    Draft draft = {0};
    Case c;
    if (buffer_read_file(&input, path) && decode_case(input.data, input.size, &draft, &c) &&
        claims_cover(claims, &c))
        batch_add_judged(batch, &c, shape_questions(claims->shape));
    draft_free(&draft);
    buffer_free(&input);
}

static Fault examine_inputs(Runner *runner, const Words *paths)
{
    Batch batch = {0};
    for (size_t i = 0; i < words_count(paths); i++)
        add_input(&batch, &runner->target->claims, words_list(paths)[i]);
    Outcome outcome = runner_run(runner, &batch, 0, (Job){.seconds = CASE_SECONDS});
    Fault fault = {0};
    if (outcome.finding.kind != NO_FAULT)
        fault =
            examine(&(Examiner){runner, false, 10}, &batch, 0, outcome.passed, &outcome.finding);
    batch_free(&batch);
    return fault;
}

Fault examine_haul(Runner *runner, const Campaign *campaign, const Haul *haul)
{
    Words paths = {0};
    if (haul->input)
        words_add(&paths, "%s", haul->input);
    else
        words_add_folder(&paths, campaign->corpus);
    Fault fault = examine_inputs(runner, &paths);
    if (haul->input && fault.story.count == 0) {
        /* What ran before the input was most likely a close relative of one in the corpus. */
        Words corpus = {0};
        words_add_folder(&corpus, campaign->corpus);
        for (size_t i = 0; i < words_count(&corpus); i++) {
            words_add(&paths, "%s", words_list(&corpus)[i]);
            words_add(&paths, "%s", haul->input);
        }
        fault = examine_inputs(runner, &paths);
        words_free(&corpus);
    }
    words_free(&paths);
    return fault;
}
