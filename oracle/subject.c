#include "oracle/subject.h"

#include "base/fatal.h"
#include "oracle/printed.h"
#include "oracle/steps.h"
#include "oracle/terms.h"

#include <string.h>

/* KMP's table takes eight bytes for each of the pattern's. */
#define LONGEST_TABLED_PATTERN (256 * MIB)

const char *const shape_names[SHAPE_BUILT_IN + 1] = {"memmem", "memrmem", "strstr",  "index",
                                                     "rindex", "count",   "stream",  "bool",
                                                     "list",   "printed", "built-in"};

Question shape_question(Shape shape)
{
    if (shape == SHAPE_STREAM || shape == SHAPE_LIST || shape == SHAPE_PRINTED)
        return ALL;
    if (shape == SHAPE_MEMRMEM || shape == SHAPE_RINDEX)
        return LAST;
    return shape == SHAPE_COUNT ? COUNT : FIRST;
}

unsigned shape_questions(Shape shape)
{
    return shape == SHAPE_BUILT_IN ? EVERY_QUESTION : ASKING(shape_question(shape));
}

static bool terms_are_claimed(const Claims *claims, const Case *c)
{
    const Terms *terms = &c->terms;
    if (((terms->contract ^ claims->contract) & DEFINING) || (terms->contract & ~claims->contract))
        return false;
    bool any_start = (claims->contract & ANY_START) && bytes_length(&c->pattern);
    return terms->bound <= claims->max_text && terms->from <= claims->max_start &&
           (!terms->from || any_start || terms->from <= searched_length(c)) &&
           (!terms->alphabet || largest_unit(terms->alphabet) <= claims->max_unit);
}

Terminators terminators_of(const Claims *claims, const Case *c)
{
    return (Terminators){claims->pattern_terminated,
                         claims->text_terminated || c->terms.bound > bytes_length(&c->text)};
}

/* A search by characters finds the empty pattern once for each, and a search by units more often. */
static bool has_two_right_answers(const Claims *claims, const Case *c)
{
    bool counts = shape_question(claims->shape) == ALL || shape_question(claims->shape) == COUNT;
    if (!claims->charset.is_unicode || !counts || bytes_length(&c->pattern))
        return false;
    for (size_t i = 0; i < c->text.size; i++)
        if (character_start(&claims->charset, c, i) != i)
            return true;
    return false;
}

bool claims_cover(const Claims *claims, const Case *c)
{
    if (claims->labelled && claims->may_echo && case_holds_label(c))
        return false;
    if (c->placement.is_shared && !can_overlay(c, terminators_of(claims, c)))
        return false;
    if (!charset_covers(&claims->charset, c) || has_two_right_answers(claims, c))
        return false;
    size_t m = bytes_length(&c->pattern);
    if ((claims->allowed.names & ALLOW_LONG_PATTERN) && m > searched_length(c))
        return false;
    bool ends_at_nul =
        claims->pattern_terminated || claims->text_terminated || (claims->contract & BOUNDED);
    return m >= claims->min_pattern && m <= claims->max_pattern &&
           bytes_length(&c->text) <= claims->max_text && terms_are_claimed(claims, c) &&
           !(ends_at_nul && bytes_contain(&c->pattern, 0)) &&
           !(claims->text_terminated && bytes_contain(&c->text, 0));
}

bool is_telling_match(const Claims *claims, const Case *c, const Truth *truth)
{
    size_t match = shape_question(claims->shape) == LAST ? truth->last : truth->first;
    return match != NONE && (bytes_length(&c->pattern) || !claims->max_pattern);
}

bool claims_adopt(const Claims *claims, Case *c)
{
    return case_adopt(c, claims->contract, shape_question(claims->shape) == LAST);
}

Claims claims_with(Claims claims, unsigned clauses)
{
    if (clauses & IGNORE_NAME) {
        if (claims.named & LAST_MATCH)
            claims.shape = claims.shape == SHAPE_RINDEX ? SHAPE_INDEX : SHAPE_MEMMEM;
        claims.contract &= ~claims.named;
        claims.named = 0;
    }
    claims.contract |= clauses;
    claims.as_strstr = claims.as_strstr || claims.shape == SHAPE_STRSTR;
    if ((clauses & LAST_MATCH) && claims.shape <= SHAPE_INDEX)
        claims.shape = claims.shape == SHAPE_INDEX ? SHAPE_RINDEX : SHAPE_MEMRMEM;
    return claims;
}

const char *shape_name(const Claims *claims)
{
    bool points_to_first = claims->shape == SHAPE_MEMMEM || claims->shape == SHAPE_STRSTR;
    return points_to_first && (claims->contract & BOUNDED) ? "strnstr" : shape_names[claims->shape];
}

static void *open_stream(const void *pattern, size_t m)
{
    return kmpcheck_stream_open(pattern, m);
}

static void feed_stream(void *stream, const void *chunk, size_t n, kmpcheck_found *found,
                        void *context)
{
    kmpcheck_stream_feed(stream, chunk, n, found, context);
}

static void close_stream(void *stream)
{
    kmpcheck_stream_close(stream);
}

bool builtin_at(size_t index, Subject *subject)
{
    *subject = (Subject){.name = "naive",
                         .summary = "the oracle: the definition, byte by byte; quadratic",
                         .claims = {.shape = SHAPE_BUILT_IN, NO_LIMITS}};
    if (index == 0)
        return true;
    const kmpcheck_algorithm *algorithm = kmpcheck_algorithm_at(index - 1);
    if (!algorithm)
        return false;
    subject->algorithm = algorithm;
    subject->name = kmpcheck_algorithm_name(algorithm);
    subject->summary = kmpcheck_algorithm_summary(algorithm);
    const kmpcheck_algorithm *watched = watched_kmpcheck_algorithm_named(subject->name);
    subject->watched = watched == algorithm ? NULL : watched;
    if (kmpcheck_table_name(algorithm))
        subject->claims.max_pattern = LONGEST_TABLED_PATTERN;

    /* The library's other ways in are judged with the algorithms behind them. */
    if (strcmp(subject->name, "kmp-morris") == 0) {
        subject->open = open_stream;
        subject->feed = feed_stream;
        subject->close = close_stream;
    } else if (strcmp(subject->name, "fast") == 0) {
        subject->function = (AnyFunction *)kmpcheck_memmem;
        subject->memrmem = (AnyFunction *)kmpcheck_memrmem;
    }
    return true;
}

size_t builtin_index(const char *name)
{
    Subject subject;
    for (size_t index = 0; builtin_at(index, &subject); index++)
        if (strcmp(subject.name, name) == 0)
            return index;
    return NONE;
}

Subject builtin_named(const char *name)
{
    Subject subject;
    size_t index = builtin_index(name);
    if (index == NONE || !builtin_at(index, &subject))
        die("no implementation is named '%s'; `kmpcheck list` shows them", name);
    return subject;
}

Subject *builtins_named(const char *name, size_t *count)
{
    Buffer list = {0};
    Subject subject = name ? builtin_named(name) : (Subject){0};
    for (*count = 0; name ? *count == 0 : builtin_at(*count, &subject); ++*count)
        buffer_add(&list, &subject, sizeof subject);
    return (Subject *)(void *)list.data;
}
