/* Passes that leave fewer calls, or plainer ones. */
#include "fuzz/shrink/passes.h"

#include "oracle/terms.h"

/* Proposes the calls with those from one index to another replaced by so many copies of `filler`. */
static void propose_replacing(Shrinker *s, size_t from, size_t to, const Case *filler,
                              size_t copies)
{
    propose(s);
    Calls *calls = &s->group[s->grouped - 1];
    calls_free(calls);
    for (size_t i = 0; i < from; i++)
        calls_add(calls, &s->best->cases[i]);
    for (size_t i = 0; i < copies; i++)
        calls_add(calls, filler);
    for (size_t i = to; i < s->best->count; i++)
        calls_add(calls, &s->best->cases[i]);
}

/* To drop these would give much what dropping those before them did. */
static bool repeats_earlier(const Case *cases, size_t from, size_t to)
{
    size_t size = to - from;
    for (size_t i = from; i < to; i++)
        if (i < size || !bytes_equal(&cases[i].pattern, &cases[i - size].pattern) ||
            !bytes_equal(&cases[i].text, &cases[i - size].text))
            return false;
    return true;
}

void drop_calls(Shrinker *s, size_t size)
{
    for (size_t from = 0; more(s) && from + 1 < s->best->count; from += size) {
        size_t to = smaller(from + size, s->best->count - 1);
        if (s->best->count <= MANY_CALLS || !repeats_earlier(s->best->cases, from, to))
            propose_replacing(s, from, to, NULL, 0);
    }
}

void drop_first_calls(Shrinker *s, size_t size)
{
    if (size < s->best->count)
        propose_replacing(s, 0, size, NULL, 0);
}

/* Between the first and the last of very many calls, the others may only make a counter wrap. Any that is
 * long enough to be counted will do, about `size` times. */
void level_calls(Shrinker *s, size_t size)
{
    static const char letters[] = "zzzzzzzzzzzzzzzz";
    enum { SLACK = 3 };
    for (size_t m = 1; m < sizeof letters && size >= MANY_CALLS; m *= 4) {
        Case filler = {bytes_of(letters, m), .text = bytes_of(letters, m)};
        case_adopt(&filler, calls_last(s->best)->terms.contract, false);
        for (size_t copies = size - SLACK; copies <= size && more(s); copies++) {
            size_t between = s->best->count - 2;
            bool is_level = repeats_earlier(s->best->cases, between / 2 + 1, between);
            if (copies < between || (copies == between && !is_level))
                propose_replacing(s, 1, between + 1, &filler, copies);
        }
    }
}
