/* From the input that an engine saved to a finding that can be reported. */
#include "check/engines/engines.h"
#include "fuzz/harnesses/decode.h"

static void add_input(Batch *batch, const Claims *claims, const char *path)
{
    Buffer input = {0};
    CaseBuilder builder = {0};
    Case c;
    if (buffer_read_file(&input, path) && decode_case(input.data, input.size, &builder, &c) &&
        claims_cover(claims, &c))
        batch_add_judged(batch, &c, shape_questions(claims->shape));
    builder_free(&builder);
    buffer_free(&input);
}

static Finding run_inputs(Runner *runner, const Words *paths)
{
    Batch batch = {0};
    for (size_t i = 0; i < words_count(paths); i++)
        add_input(&batch, &runner->subject->claims, words_list(paths)[i]);
    BatchResult result = runner_run(runner, &batch, 0, (BatchSettings){.seconds = CASE_SECONDS});
    Finding finding = {0};
    if (result.finding.kind != NO_FINDING)
        finding = reduce_finding(&(Recheck){runner, false, 10}, &batch, &result);
    batch_free(&batch);
    return finding;
}

Finding replay_inputs(const Subject *subject, const FuzzSettings *settings,
                      const FuzzResult *result)
{
    Runner *runner = runner_open(subject);
    Words paths = {0};
    if (result->input)
        words_add(&paths, "%s", result->input);
    else
        words_add_folder(&paths, settings->corpus, "");
    Finding finding = run_inputs(runner, &paths);
    if (result->input && finding.calls.count == 0) {
        /* What ran before the input was most likely a close relative of one in the corpus. */
        Words corpus = {0};
        words_add_folder(&corpus, settings->corpus, "");
        for (size_t i = 0; i < words_count(&corpus); i++) {
            words_add(&paths, "%s", words_list(&corpus)[i]);
            words_add(&paths, "%s", result->input);
        }
        finding = run_inputs(runner, &paths);
        words_free(&corpus);
    }
    runner->close(runner);
    words_free(&paths);
    return finding;
}
