/* What easy calls show of a search that prints: whether it echoes, and how it words a match. */
#include "check/binding/candidates.h"

#include <inttypes.h>
#include <string.h>

/* Whether a number that it printed has the pattern's digits, and is too large for an offset. */
static bool has_echo(const Observed *seen, const Case *c)
{
    const char *digits = kept("%.*s", (int)smaller(c->pattern.size, 4), c->pattern.data);
    size_t count = smaller((size_t)seen->number, MOST_OBSERVED_OFFSETS);
    for (const intmax_t *number = seen->offsets; number < seen->offsets + count; number++)
        if (imaxabs(*number / 2) > (intmax_t)c->text.size && strstr(kept("%jd", *number), digits))
            return true;
    return false;
}

void note_echoes(const EasyResults *results, Candidate *candidate)
{
    candidate->counts_echo = false;
    for (size_t i = 0; i < results->batch.count; i++) {
        const Observed *seen = &results->replies[i];
        Case c = batch_case(&results->batch, i, NULL);
        if (seen->form != REPLY_LIST)
            continue;
        if (has_echo(seen, &c))
            candidate->counts_echo = true;
        /* One may also hide among the numbers that were not kept. */
        if (candidate->counts_echo || seen->number > MOST_OBSERVED_OFFSETS)
            candidate->claims.may_echo = true;
    }
}

/* A whole text, a match at the end and a short pattern often have code of their own. If that has other
 * words, no message can be passed over, for it might be a false match. */
uint64_t wording_of_offsets(EasyCaller *caller, const Candidate *candidate)
{
    static const EasyCall calls[] = {{2, 1, .after = 2},
                                     {0, 2, .after = 3},
                                     {.copies = 1},
                                     {3, .copies = 1},
                                     {.copies = 2, .pattern = "g", .text = "agag"}};
    /* Only the last has letters, which show whether an echo is among the words. */
    if (candidate->claims.min_pattern > 1)
        return 0;
    Setup setup = {candidate->program, .claims = candidate->claims};
    EasyResults results = make_easy_calls(caller, &setup, calls, COUNT_OF(calls));
    uint64_t wording = results.replies->wording;
    for (size_t i = 1; i < COUNT_OF(calls); i++) {
        const Observed *seen = &results.replies[i];
        bool has_only_offsets = seen->number == (intmax_t)calls[i].copies;
        if (has_only_offsets && seen->wording != wording)
            wording = 0;
    }
    batch_free(&results.batch);
    return wording;
}
