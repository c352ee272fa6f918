#include "check/binding/settle.h"

#include "check/binding/choose.h"
#include "check/supervise/runner.h"

#include <string.h>

#define EASY_SECONDS 0.5

/* Where the pattern lies in each text. No match is near an end but the one at 0, and only that
 * text has two. Then come texts without any. */
static const size_t offsets[] = {2, 3, 9, 0, 5};
enum { FINDS = COUNT_OF(offsets), EASY_CALLS = FINDS + 2, EASY_PADDING = 128 };

/* A second length gets past a fault that lies at the first. */
static const size_t pattern_lengths[] = {4, 7};

typedef struct {
    Batch batch;
    Observed replies[EASY_CALLS]; /* NO_REPLY after a fault */
} Trial;

static bool is_printing(const Candidate *candidate)
{
    return candidate->shapes == READ_AS(SHAPE_PRINTED);
}

static void add_letters(Buffer *out, const char *letters, size_t count)
{
    for (size_t i = 0; i < count; i++)
        buffer_add(out, &letters[i % strlen(letters)], 1);
}

/* A search that prints gets digits, so that one which echoes its input does not seem to fit. */
static void add_easy_calls(Batch *batch, const Candidate *candidate, size_t m)
{
    bool digits = is_printing(candidate);
    Buffer pattern = {0};
    Buffer text = {0};
    add_letters(&pattern, digits ? "4" : "g", 1);
    add_letters(&pattern, digits ? "56789" : "hijklm", m - 1);
    const char *filler = digits ? "123" : "abcde";
    for (size_t i = 0; i < EASY_CALLS; i++) {
        buffer_cut(&text, 0);
        add_letters(&text, filler, i < FINDS ? offsets[i] : m + i);
        for (size_t copies = i >= FINDS ? 0 : offsets[i] ? 1 : 2; copies; copies--) {
            buffer_add(&text, pattern.data, m);
            add_letters(&text, filler, 2 + i % 2);
        }
        Spot spot = {AT_OFFSET, 1024};
        Case c = {bytes_of(pattern.data, m), bytes_of(text.data, text.size),
                  .placement = {spot, spot, .bait = candidate->doubtful ? m : 0}};
        claims_adopt(&candidate->subject.claims, &c);
        batch_add_judged(batch, &c, EVERY_QUESTION);
    }
    buffer_free(&pattern);
    buffer_free(&text);
}

static Reply reply_at(const Trial *trial, size_t index)
{
    const Observed *seen = &trial->replies[index];
    bool whole = seen->form != REPLY_LIST || seen->number <= MOST_OBSERVED_OFFSETS;
    return (Reply){whole ? seen->form : NO_REPLY, seen->number, seen->offsets};
}

static const char *told_call(const Trial *trial, size_t index, const char *outcome)
{
    Case c = batch_case(&trial->batch, index, NULL);
    return kept("for \"%.*s\" in \"%.*s\", %s", (int)smaller(c.pattern.size, 40), c.pattern.data,
                (int)smaller(c.text.size, 60), c.text.data, outcome);
}

static void note_first_call(Candidate *candidate, const Trial *trial, const BatchResult *result)
{
    const Finding *finding = &result->finding;
    const Observed *seen = trial->replies;
    char given[64];
    describe_reply(&(Reply){seen->form, seen->number, seen->offsets}, given, sizeof given);
    const char *outcome =
        result->passed ? kept("it gave %s", given)
                       : kept("the result was %s: %s%s%s", kind_name(finding->kind),
                              finding->actual, *finding->detail ? "; " : "", finding->detail);
    candidate->fault = result->passed ? NO_FINDING : finding->kind;
    candidate->answered = told_call(trial, 0, outcome);
}

static void observe(Runner *runner, Candidate *candidate, Trial *trial)
{
    BatchSettings settings = {.seconds = EASY_SECONDS, .observe = true};
    for (size_t from = 0, faults = 0; from < EASY_CALLS && 2 * faults < FINDS; from++, faults++) {
        BatchResult result = runner_run(runner, &trial->batch, from, settings);
        memcpy(&trial->replies[from], result.observed, result.passed * sizeof(Observed));
        if (from == 0 && !candidate->answered)
            note_first_call(candidate, trial, &result);
        from += result.passed;
        if (from < EASY_CALLS && result.finding.kind == BAD_REPLY && !candidate->unreadable)
            candidate->unreadable =
                told_call(trial, from, kept("it gave %s", result.finding.actual));
    }
}

/* How many answers are right if read so; 0 unless that is most of the finds, and a none. */
static size_t score(const Trial *trial, const Claims *claims, bool needs_none)
{
    size_t right[2] = {0};
    for (size_t i = 0; i < EASY_CALLS; i++) {
        Truth truth;
        Case c = batch_case(&trial->batch, i, &truth);
        Reply reply = reply_at(trial, i);
        right[i >= FINDS] +=
            reply.form != NO_REPLY && reply_is_right(claims, &c, &truth, &reply, &(Finding){0});
        needs_none = needs_none || (i >= FINDS && reply.form != NO_REPLY);
    }
    return 2 * right[0] > FINDS && (right[1] || !needs_none) ? right[0] + right[1] : 0;
}

/* Takes the best reading, and the earliest of equals. */
static size_t read_answers(const Trial *trial, Candidate *candidate)
{
    size_t best = 0;
    Claims claims = candidate->subject.claims;
    for (unsigned shape = 0; shape < SHAPE_BUILT_IN; shape++)
        for (unsigned none = 0; (candidate->shapes & READ_AS(shape)) && none <= NONE_AT_MAXIMUM;
             none++) {
            claims.shape = (Shape)shape;
            claims.none = (NoneSpelling)none;
            bool allowed = none == NONE_AT_END ? !candidate->usual_none
                                               : none == NONE_AS_USUAL || claims.maximum;
            size_t own = allowed ? score(trial, &claims, candidate->doubtful) : 0;
            if (own > best) {
                best = own;
                candidate->subject.claims = claims;
            }
        }
    candidate->is_mute = true;
    for (size_t i = 0; i < EASY_CALLS; i++) {
        const Observed *seen = &trial->replies[i];
        intmax_t matches = i >= FINDS ? 0 : offsets[i] ? 1 : 2;
        bool is_echo =
            seen->number &&
            seen->offsets[0] > 2 * (intmax_t)batch_case(&trial->batch, i, NULL).text.size;
        candidate->is_mute = candidate->is_mute && (seen->form == REPLY_NULL ||
                                                    (seen->form == REPLY_LIST && !seen->number));
        candidate->prints_more = candidate->prints_more ||
                                 (is_printing(candidate) && (seen->number > matches || is_echo));
    }
    return best;
}

const char *describe_reading(const Subject *subject)
{
    const Claims *claims = &subject->claims;
    Question question = shape_question(claims->shape);
    const char *match = question == LAST ? "last" : "first";
    if (claims->shape == SHAPE_BOOL)
        return "whether there is a match";
    if (question == COUNT)
        return "the number of matches";
    if (question == ALL)
        return claims->shape != SHAPE_PRINTED ? "the offset of every match"
               : claims->labelled ? "the offset of every match, printed after a word such as \"at\""
                                  : "the offset of every match, printed";
    if (claims->shape <= SHAPE_STRSTR)
        return kept("a pointer to the %s match, or %s for none", match,
                    claims->none == NONE_AT_END ? "the text's end" : "NULL");
    const char *none = claims->none == NONE_AT_END       ? "n"
                       : claims->none == NONE_AT_MAXIMUM ? kept("%ju", (uintmax_t)claims->maximum)
                       : subject->kind == SCRIPT
                           ? has_ending(subject->name, ".py") ? "-1 or None" : "-1 or null"
                       : claims->maximum == UINT64_MAX ? "npos"
                                                       : "-1";
    return kept("the offset of the %s match, or %s for none", match, none);
}

static size_t try_candidate(Runner **runner, Candidate *candidate, size_t m)
{
    Subject easy = candidate->subject;
    m = smaller(larger(m, easy.claims.min_pattern), easy.claims.max_pattern);
    if (m == 0 || m > MIB)
        return 0;
    easy.claims.allowed.padding = larger(easy.claims.allowed.padding, EASY_PADDING);
    if (!*runner)
        *runner = runner_open(&easy);
    (*runner)->subject = &easy;
    Trial trial = {0};
    add_easy_calls(&trial.batch, candidate, m);
    observe(*runner, candidate, &trial);
    size_t own = read_answers(&trial, candidate);
    batch_free(&trial.batch);
    (*runner)->subject = &candidate->subject;
    if (subject_is_piped(&easy)) {
        (*runner)->close(*runner);
        *runner = NULL;
    }
    return own;
}

/* A search may print other numbers beside its offsets, such as a table or a total. */
static size_t try_readings(Runner **runner, Candidate *candidate, size_t m)
{
    size_t own = try_candidate(runner, candidate, m);
    if (own == EASY_CALLS || !is_printing(candidate) || !candidate->prints_more)
        return own;
    Candidate labelled = *candidate;
    labelled.subject.claims.labelled = true;
    size_t other = try_candidate(runner, &labelled, m);
    if (*runner)
        (*runner)->subject = &candidate->subject;
    if (other > own)
        *candidate = labelled;
    return larger(own, other);
}

Candidate *settle(Candidate *candidates, size_t count, const char *signature)
{
    Runner *runner = NULL;
    Candidate *chosen = NULL;
    const Candidate *rival = NULL;
    size_t best = 0;
    for (size_t round = 0; !chosen && round < COUNT_OF(pattern_lengths); round++)
        for (Candidate *each = candidates; each < candidates + count; each++) {
            /* What a search returns comes before what it prints. */
            if (chosen && is_printing(each) && !is_printing(chosen))
                continue;
            size_t own = try_readings(&runner, each, pattern_lengths[round]);
            if (own > best) {
                best = own;
                chosen = each;
                rival = NULL;
            } else if (chosen && own == best &&
                       strcmp(each->subject.call, chosen->subject.call) != 0) {
                rival = each;
            }
        }
    if (runner)
        runner->close(runner);
    if (rival)
        die("%s\nanswers alike when it is called in several ways. Say which is right:\n  %s\n  %s",
            signature, call_option(chosen->subject.call), call_option(rival->subject.call));
    if (chosen)
        chosen->subject.reading = describe_reading(&chosen->subject);
    return chosen;
}

void require_readable_printing(const Candidate *candidate, const char *signature)
{
    if (is_printing(candidate) && candidate->is_mute)
        die("%s\nneither returns an answer nor prints one", signature);
    if (candidate->prints_more)
        die("%s\nprints numbers that cannot be told from its offsets:\n%s", signature,
            candidate->answered);
}

void die_unsettled(const Candidate *candidates, size_t count, const char *signature)
{
    if (count && candidates->prints_more)
        require_readable_printing(candidates, signature);
    die_uncallable(signature,
                   count && candidates->answered
                       ? kept("fits no call that was tried. As %s,\n%s", candidates->subject.call,
                              candidates->answered)
                       : "cannot be given easy calls within the limits claimed",
                   count ? candidates->subject.call : NULL);
}

void die_uncallable(const char *signature, const char *reason, const char *call)
{
    die("%s\n%s.\nSay how to call it; its answers are then judged, whatever they are. For "
        "example:\n  %s",
        signature, reason, call_option(call ? call : "f(text, n, pattern, m)"));
}
