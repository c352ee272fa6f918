#include "check/verify/neighbours.h"

#include "oracle/terms.h"

#include <string.h>

/* Edits are made at so many places in each argument, for as long as a naive search's steps last. */
enum { MOST_PLACES = 8, MOST_VARIED = 12 };
#define MOST_STEPS 3e7

typedef struct {
    const Recheck *recheck;
    const Finding *finding;
    const Case *origin;
    uint8_t foreign; /* a letter that it lacks */
    double steps;
    bool seeks_passes; /* among cases so far away that their failures say nothing */
    bool varies_passes;
    size_t far_failures;
    Neighbours found;
} Survey;

static uint8_t absent_letter(const Case *c)
{
    uint8_t letter = 'z';
    while (letter > 'e' && (bytes_contain(&c->pattern, letter) || bytes_contain(&c->text, letter) ||
                            unit_of(c->terms.alphabet, letter) != letter))
        letter--;
    return letter;
}

/* A search that misses matches is right where there is none, and one that invents them may be where there is
 * one. Such a case may run the fault and pass. */
static bool may_pass_by_chance(const Survey *s, const Case *c)
{
    if (s->finding->kind != WRONG_ANSWER || s->varies_passes)
        return false;
    bool has_match =
        right_answer(c, shape_question(s->recheck->setup->claims.shape) == LAST ? LAST : FIRST) !=
        NONE;
    return has_match != (strcmp(s->finding->symptom, MISSED_MATCH) == 0);
}

/* One that goes wrong in another way, or in a known one, says nothing. */
static void try_case(Survey *s, Case c)
{
    const Claims *claims = &s->recheck->setup->claims;
    c = case_within(claims, c);
    /* The empty pattern is often a fault of its own. */
    bool has_emptied = s->origin->pattern.size && !c.pattern.size;
    if (s->steps > MOST_STEPS || has_emptied || !claims_cover(claims, &c))
        return;
    s->steps += (double)(c.pattern.size + c.text.size) +
                naive_steps(&c, shape_question(claims->shape), MOST_STEPS);
    BatchResult result = run_once(s->recheck, &c, s->finding);
    s->far_failures += s->seeks_passes && result.finding.kind != NO_FINDING;
    if (is_same_fault(&result.finding, s->finding) && !s->seeks_passes)
        calls_add(&s->found.failing, &c);
    else if (result.finding.kind == NO_FINDING && !result.excused && !may_pass_by_chance(s, &c))
        calls_add(&s->found.passing, &c);
}

/* With `count` bytes at `at` replaced by so many copies of one. */
static Bytes edited(const Bytes *bytes, size_t at, size_t count, uint8_t byte, size_t copies)
{
    Buffer out = {0};
    buffer_add(&out, bytes->data, at);
    buffer_fill(&out, byte, copies);
    buffer_add(&out, bytes->data + at + count, bytes->size - at - count);
    size_t size = out.size;
    return bytes_of(buffer_keep(&out), size);
}

static void try_padding(Survey *s, size_t before, size_t after)
{
    const Case *c = s->origin;
    Bytes longer = edited(&c->text, c->text.size, 0, s->foreign, after);
    Case padded = case_with(c, c->pattern, longer);
    terms_after_prepending(&padded, before);
    padded.text = edited(&longer, 0, 0, s->foreign, before);
    try_case(s, padded);
}

/* The text with no match, and with only one, at each end and where its first is. */
static void try_plain_texts(Survey *s, const Case *c)
{
    size_t m = c->pattern.size;
    size_t n = larger(c->text.size, m);
    size_t places[] = {NONE, right_answer(c, FIRST), 0, n - m};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        Bytes text = edited(&c->text, 0, c->text.size, absent_letter(c), n);
        if (places[i] != NONE && m)
            memcpy(text.data + places[i], c->pattern.data, m);
        try_case(s, case_with(c, c->pattern, text));
    }
}

static void try_other_surroundings(Survey *s)
{
    Case c = *s->origin;
    if (!placement_is_default(&c.placement) || c.placement.chunk_count) {
        c.placement = (Placement){0};
        try_case(s, c);
    }
    c = *s->origin;
    c.terms = (Terms){0};
    if (claims_adopt(&s->recheck->setup->claims, &c) && c.terms.contract)
        try_case(s, c);
}

static Bytes renamed(const Bytes *bytes, uint8_t old, uint8_t new)
{
    Bytes copy = edited(bytes, 0, 0, 0, 0);
    for (size_t i = 0; i < copy.size; i++)
        if (copy.data[i] == old)
            copy.data[i] = new;
    return copy;
}

/* A byte is changed, dropped or doubled in one argument, and renamed in both. */
static void try_edits(Survey *s, bool of_text, size_t at)
{
    const Case *c = s->origin;
    const Bytes *bytes = of_text ? &c->text : &c->pattern;
    uint8_t byte = bytes->data[at];
    Bytes edits[] = {edited(bytes, at, 1, s->foreign, 1), edited(bytes, at, 1, byte, 0),
                     edited(bytes, at, 1, byte, 2)};
    for (size_t i = 0; i < COUNT_OF(edits); i++)
        try_case(s, of_text ? case_with(c, c->pattern, edits[i]) : case_with(c, edits[i], c->text));
    if (!memchr(bytes->data, byte, at) && !(of_text && bytes_contain(&c->pattern, byte)))
        try_case(s, case_with(c, renamed(&c->pattern, byte, s->foreign),
                              renamed(&c->text, byte, s->foreign)));
}

/* Near cases may all share a branch by chance, or fail through other faults. */
static void try_ordinary_cases(Survey *s)
{
    static const char letters[] =
        "abcdefghijklmnopqrstuvwxacegikmoqsuwbdfhjlnprtvxadgjmpsvbehknqtw";
    static const size_t lengths[] = {1, 2, 6, 15, 50};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        Case c = {bytes_of(letters + 7, lengths[i]), .text = bytes_of(letters, strlen(letters))};
        if (claims_adopt(&s->recheck->setup->claims, &c))
            try_plain_texts(s, &c);
    }
}

static void try_all(Survey *s)
{
    const Case *c = s->origin;
    size_t m = c->pattern.size;
    size_t paddings[][2] = {{0, 1}, {1, 0}, {0, m + 1}, {2, 0}, {0, m + 70}, {70, 0}, {64, 64}};
    try_plain_texts(s, c);
    try_other_surroundings(s);
    for (size_t i = 0; i < COUNT_OF(paddings); i++)
        try_padding(s, paddings[i][0], paddings[i][1]);
    for (size_t times = 2; times <= 3; times++)
        try_case(s, case_stretched(c, times));
    for (int of_text = 0; of_text < 2; of_text++) {
        size_t size = of_text ? c->text.size : m;
        size_t places = smaller(size, MOST_PLACES);
        for (size_t i = 0; i < places; i++)
            try_edits(s, of_text, i * (size - 1) / larger(places - 1, 1));
    }
}

static void try_spoiled_match(Survey *s, const Case *c)
{
    size_t first = right_answer(c, FIRST);
    if (first == NONE || !c->pattern.size)
        return;
    Bytes text = edited(&c->text, first + c->pattern.size - 1, 1, absent_letter(c), 1);
    try_case(s, case_with(c, c->pattern, text));
}

/* So that the usual way to give the other answer is not taken for the fault's. */
static void vary_passing_cases(Survey *s)
{
    size_t count = s->finding->kind == WRONG_ANSWER ? s->found.passing.count : 0;
    s->varies_passes = true;
    for (size_t i = 0; i < count; i += count / MOST_VARIED + 1) {
        /* The list moves as it grows, but its bytes stay. */
        Case c = s->found.passing.cases[i];
        try_plain_texts(s, &c);
        try_spoiled_match(s, &c);
    }
}

Neighbours neighbours_of(const Recheck *recheck, const Finding *finding)
{
    const Case *c = calls_last(&finding->calls);
    Survey s = {recheck, finding, c, .foreign = absent_letter(c)};
    if (finding->erratic || finding->calls.count > 1 || case_is_huge(c) ||
        (c->terms.contract & THREADS))
        return s.found;
    calls_add(&s.found.failing, c);
    try_all(&s);
    s.found.near = s.found.passing.count;
    s.seeks_passes = true;
    s.steps = 0;
    try_ordinary_cases(&s);
    s.found.is_common = s.far_failures >= s.found.passing.count - s.found.near;
    vary_passing_cases(&s);
    keep_calls(&s.found.failing);
    keep_calls(&s.found.passing);
    return s.found;
}
