/* Works out which cases to put down to a fault. */
#include "check/verify/triage.h"

#include "oracle/terms.h"

#include <string.h>

static unsigned traits_of_case(const Recheck *recheck, const Case *c)
{
    Truth truth = truth_of(c, shape_questions(recheck->setup->claims.shape), NULL);
    return traits_of(c, &truth);
}

static uint8_t absent_letter(const Case *c)
{
    uint8_t letter = 'z';
    while (letter > 'e' && (bytes_contain(&c->pattern, letter) || bytes_contain(&c->text, letter) ||
                            unit_of(c->terms.alphabet, letter) != letter))
        letter--;
    return letter;
}

static Bytes stretched(const Bytes *bytes, size_t times)
{
    Buffer out = {0};
    for (size_t i = 0; i < bytes->size; i++)
        buffer_fill(&out, bytes->data[i], times);
    return bytes_of(buffer_keep(&out), bytes->size * times);
}

typedef struct {
    size_t before, after; /* bytes added to the text */
    size_t stretch;       /* copies of each byte of both arguments */
    bool cleared;         /* the text keeps only its first match */
} Variation;

/* Takes from `needed` each trait that the fault can do without in this variation. */
static void vary(const Recheck *recheck, const Finding *finding, Variation how, unsigned *needed)
{
    const Case *c = calls_last(&finding->calls);
    uint8_t foreign = absent_letter(c);
    Bytes pattern = stretched(&c->pattern, how.stretch);
    Bytes middle = stretched(&c->text, how.stretch);
    Buffer text = {0};
    size_t first = how.cleared ? right_answer(c, FIRST) : 0;
    for (size_t i = 0; how.cleared && i < middle.size; i++)
        if (i < first || i - first >= pattern.size)
            middle.data[i] = foreign;
    buffer_fill(&text, foreign, how.before);
    buffer_add(&text, middle.data, middle.size);
    buffer_fill(&text, foreign, how.after);
    Case varied = case_with(c, pattern, bytes_of(buffer_text(&text), text.size - how.before));
    terms_after_prepending(&varied, how.before);
    varied.text.size = text.size;
    unsigned traits = traits_of_case(recheck, &varied);
    if ((*needed & ~traits) && shows_fault(recheck, &varied, finding))
        *needed &= traits;
    buffer_free(&text);
}

Scope scope_of(const Recheck *recheck, const Finding *finding)
{
    const Case *c = calls_last(&finding->calls);
    size_t m = bytes_length(&c->pattern);
    Scope scope = {finding->kind, .traits = 0};
    if (finding->erratic || finding->calls.count > 1)
        return scope;
    memcpy(scope.symptom, finding->symptom, sizeof scope.symptom);
    /* Its traits are only those of what lay behind the text. */
    if (strcmp(scope.symptom, OVERHANG) == 0)
        return scope;
    scope.m = m;
    scope.n = bytes_length(&c->text);
    if (finding->cut_short || case_is_huge(c)) {
        /* It is known only to be long. */
        scope.m = smaller(scope.m, KIB);
        scope.n = smaller(scope.n, 16 * KIB);
        return scope;
    }
    /* The empty pattern matches everywhere, so that says nothing. */
    scope.traits = traits_of_case(recheck, c) &
                   (m ? ~0U : ~(unsigned)(MATCH_AT_START | MATCH_AT_END | FALSE_START));
    Variation variations[] = {{0, 1, 1, false},   {0, m + 1, 1, false}, {0, m + 70, 1, false},
                              {1, 0, 1, false},   {2, 0, 1, false},     {70, 0, 1, false},
                              {64, 64, 1, false}, {0, 0, 2, false},     {0, 0, 3, false},
                              {0, 0, 1, true}};
    for (size_t i = 0; i < COUNT_OF(variations); i++)
        if (variations[i].stretch == 1 || m == 1)
            vary(recheck, finding, variations[i], &scope.traits);
    return scope;
}
