/* A few calls that any search gets right, made to see how it takes arguments and gives answers. */
#include "check/binding/candidates.h"

#include <string.h>

#define EASY_SECONDS 0.5

/* The padding keeps a small overread from hiding how a search is called. */
enum { EASY_PADDING = 128, MOST_FAULTS = 3 };

static void add_letters(Buffer *out, const char *letters, size_t count)
{
    for (size_t i = 0; i < count; i++)
        buffer_add(out, &letters[i % strlen(letters)], 1);
}

static Case placed_case(const Claims *claims, Bytes pattern, Bytes text)
{
    Spot spot = {AT_OFFSET, 1024};
    Case c = {pattern, text, .placement = {spot, spot, .bait = 0}};
    claims_take(claims, &c);
    return c;
}

static Case case_of_words(const Claims *claims, const char *pattern, const char *text)
{
    return placed_case(claims, bytes_of(kept("%s", pattern), strlen(pattern)),
                       bytes_of(kept("%s", text), strlen(text)));
}

static void add_given_call(Batch *batch, const Claims *claims, const EasyCall *call)
{
    Case made = case_of_words(claims, call->pattern, call->text);
    Case meant =
        case_of_words(claims, call->as_pattern ? call->as_pattern : call->pattern, call->text);
    Truth truth = truth_of(&meant, EVERY_QUESTION, &batch->scratch);
    batch_add(batch, &made, &truth);
}

/* A search that prints gets digits, so that one which echoes its input does not seem to fit. */
static void add_call(Batch *batch, const Claims *claims, size_t m, const EasyCall *call)
{
    bool digits = claims->shape == SHAPE_PRINTED;
    const char *filler = digits ? "123" : "abcde";
    Buffer pattern = {0};
    Buffer text = {0};
    add_letters(&pattern, digits ? "4" : "g", 1);
    add_letters(&pattern, digits ? "56789" : "hijklm", m - 1);
    add_letters(&pattern, digits ? "0" : "z", call->surplus);
    add_letters(&text, filler, call->before);
    for (size_t i = 0; i < call->copies; i++) {
        buffer_add(&text, pattern.data, m);
        add_letters(&text, filler, call->after);
    }
    Case c =
        placed_case(claims, bytes_of(pattern.data, pattern.size), bytes_of(text.data, text.size));
    c.pattern.size = m;
    if (call->from)
        c.terms.from = call->from;
    Truth truth = truth_of(&c, EVERY_QUESTION, &batch->scratch);
    c.pattern.size = pattern.size;
    batch_add(batch, &c, &truth);
    buffer_free(&pattern);
    buffer_free(&text);
}

static void observe(Runner *runner, const Setup *setup, EasyResults *results)
{
    BatchSettings settings = {.seconds = EASY_SECONDS, .observe = true};
    size_t count = results->batch.count;
    for (size_t from = 0, faults = 0; from < count && faults < MOST_FAULTS; from++, faults++) {
        BatchResult result = runner_run(runner, setup, &results->batch, from, settings);
        memcpy(&results->replies[from], result.observed, result.passed * sizeof(Observed));
        from += result.passed;
        if (from < count)
            results->faults[from] = result.finding;
    }
}

EasyResults make_easy_calls(EasyCaller *caller, const Setup *setup, const EasyCall *calls,
                            size_t count)
{
    Setup easy = *setup;
    easy.survives_missing_code = true;
    easy.claims.allowed.padding = larger(easy.claims.allowed.padding, EASY_PADDING);
    EasyResults results = {0};
    for (size_t i = 0; i < count; i++)
        if (calls[i].text)
            add_given_call(&results.batch, &easy.claims, &calls[i]);
        else
            add_call(&results.batch, &easy.claims, caller->m, &calls[i]);
    /* A command makes one kind of call only. */
    if (!offers(easy.program, DIRECT_CALLS) && easy.program != caller->program)
        easy_caller_close(caller);
    caller->program = easy.program;
    if (!caller->runner)
        caller->runner = runner_open(easy.program);
    observe(caller->runner, &easy, &results);
    return results;
}

void easy_caller_close(EasyCaller *caller)
{
    if (caller->runner)
        caller->runner->close(caller->runner);
    caller->runner = NULL;
}

static Reply reply_at(const EasyResults *results, size_t index)
{
    const Observed *seen = &results->replies[index];
    return (Reply){seen->form, seen->number, seen->offsets, seen->wording};
}

bool is_answered_rightly(const EasyResults *results, size_t index, const Claims *claims)
{
    Reply reply = reply_at(results, index);
    bool is_cut_off = reply.form == REPLY_LIST && reply.number > MOST_OBSERVED_OFFSETS;
    if (reply.form == NO_REPLY || is_cut_off)
        return false;
    Truth truth;
    Case c = batch_case(&results->batch, index, &truth);
    return reply_is_right(claims, &c, &truth, &reply, &(Finding){0});
}

static const char *describe_outcome(const EasyResults *results, size_t index)
{
    const Finding *fault = &results->faults[index];
    if (fault->kind == BAD_REPLY)
        return kept("it gave %s", fault->actual);
    if (fault->kind != NO_FINDING)
        return kept("the result was %s: %s%s%s", kind_name(fault->kind), fault->actual,
                    *fault->detail ? "; " : "", fault->detail);
    char given[64];
    Reply reply = reply_at(results, index);
    describe_reply(&reply, given, sizeof given);
    return kept("it gave %s", given);
}

const char *describe_easy_call(const EasyResults *results, size_t index)
{
    Case c = batch_case(&results->batch, index, NULL);
    const char *start = c.terms.from ? kept(" from %ju", (uintmax_t)c.terms.from) : "";
    return kept("for \"%.*s\" in \"%.*s\"%s, %s", (int)smaller(c.pattern.size, 40), c.pattern.data,
                (int)smaller(c.text.size, 60), c.text.data, start,
                describe_outcome(results, index));
}
