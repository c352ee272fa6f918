/* Many functions that are no substring search answer the easy calls as one does: strpbrk, a matcher of
 * wildcards, a parser that passes over quotes. Each such job is known by a few calls. */
#include "check/binding/leads.h"

#include "check/binding/candidates.h"

#include <string.h>

/* How plainly a name says that its function is an exact search. */
typedef enum {
    NOT_AT_ALL,
    WITH_OTHER_WORDS, /* as find_in_line does */
    BY_ALGORITHM,     /* as strstr_after does */
    PLAINLY,
} Exactness;

typedef struct {
    OtherJob job;
    Exactness most; /* under a plainer name, to answer so is a fault */
    EasyCall calls[3];
} JobTest;

/* The pattern is found where a search would find the last argument. */
#define FINDS(given, in, as)                                                                       \
    {                                                                                              \
        .pattern = (given), .text = (in), .as_pattern = (as)                                       \
    }
#define WILDCARD(given)                                                                            \
    {                                                                                              \
        {.description = "takes a mark in the pattern for a wildcard"}, WITH_OTHER_WORDS,           \
        {                                                                                          \
            FINDS(given, "abghijab", "ghij"), FINDS("gcij", "abghijab", NULL)                      \
        }                                                                                          \
    }
#define MISSES(words, in)                                                                          \
    {                                                                                              \
        {.description = (words)}, WITH_OTHER_WORDS,                                                \
        {                                                                                          \
            FINDS("ghij", in, "none"), FINDS("ghij", "abcdeghijabcd", NULL)                        \
        }                                                                                          \
    }

static const JobTest tests[] = {
    {{.description = "finds any one of the pattern's letters"},
     WITH_OTHER_WORDS,
     {FINDS("ghij", "abcjabcd", "j"), FINDS("ghij", "abhcabcd", "h"),
      FINDS("ghij", "abcdgabc", "g")}},
    {{"looks only for the pattern's first letter", .may_be_search = true},
     WITH_OTHER_WORDS,
     {FINDS("ghij", "abcgabcd", "g"), FINDS("ghij", "abchijab", NULL)}},
    WILDCARD("g.ij"),
    WILDCARD("g?ij"),
    WILDCARD("g_ij"),
    WILDCARD("g*ij"),
    WILDCARD("g%ij"),
    WILDCARD("g[h]ij"),
    MISSES("passes over what is quoted", "a\"bghijb\"abcd"),
    MISSES("passes over what is quoted", "a'bghijb'abcd"),
    MISSES("passes over what is in brackets", "a(bghijb)abcd"),
    MISSES("passes over what is escaped", "abcd\\ghijabcd"),
    MISSES("stops at the end of a line", "abcd\nghijabcd"),
    {{.description = "works line by line"},
     WITH_OTHER_WORDS,
     {FINDS("gh\nij", "abgh\nijab", "none"), FINDS("ghij", "abcdeghijabcd", NULL)}},
    {{"finds nothing where there are two matches", .may_be_search = true},
     WITH_OTHER_WORDS,
     {FINDS("ghij", "abghijabcghijab", "none"), FINDS("ghij", "abghijabcabcdab", NULL)}},
    {{"goes on from the text's end to its start", .may_be_search = true},
     WITH_OTHER_WORDS,
     {FINDS("ghij", "ijabcdgh", "gh"), FINDS("ghij", "cdabcdgh", NULL)}},
    {{.description = "gives the end of the match"},
     BY_ALGORITHM,
     {FINDS("ghij", "abghijcde", "cde"), FINDS("ghijklm", "aghijklmcde", "cde")}},
    {{"ignores case", true, IGNORE_CASE},
     PLAINLY,
     {FINDS("ghij", "abGHIJab", "GHIJ"), FINDS("gcij", "abghijab", NULL)}},

    {{"reads its text as UTF-8", .may_be_search = true},
     BY_ALGORITHM,
     {FINDS("ghij", "abc\xe2ghijabcd", "none"),
      FINDS("\xe2\x82\xacg", "abc\xc3\xa9\xe2\x82\xacghij", NULL)}},
    {{"reads its text as UTF-8", .may_be_search = true},
     BY_ALGORITHM,
     {FINDS("\xa9ghi", "abc\xc3\xa9ghijab", "none"),
      FINDS("\xe2\x82\xacg", "abc\xc3\xa9\xe2\x82\xacghij", NULL)}},

    /* Faulty searches often do the same as these. */
    {{"finds the letters also apart", .may_be_search = true},
     NOT_AT_ALL,
     {FINDS("ghij", "abgchcicjab", "gchcicj")}},
    {{"finds the letters in any order", .may_be_search = true},
     NOT_AT_ALL,
     {FINDS("ghij", "abjihgab", "jihg")}},
    {{"allows a wrong letter", .may_be_search = true},
     NOT_AT_ALL,
     {FINDS("ghij", "abchijab", "chij"), FINDS("ghij", "abghicab", "ghic")}},
};

static bool has_room_for_calls(const Claims *claims)
{
    return claims->min_pattern <= 4 && claims->max_pattern >= 7 && claims->max_text >= 16;
}

/* Up to the first call without a text. */
static bool answers_all(EasyCaller *caller, const Setup *setup, const EasyCall *calls, size_t count)
{
    bool does = true;
    for (size_t i = 0; does && i < count && calls[i].text; i++) {
        EasyResults results = make_easy_calls(caller, setup, &calls[i], 1);
        does = is_answered_rightly(&results, 0, &setup->claims);
        batch_free(&results.batch);
    }
    return does;
}

static bool keeps_to_alphabet(const Claims *claims, const EasyCall *call)
{
    Case c = {bytes_of(call->pattern, strlen(call->pattern)),
              .text = bytes_of(call->text, strlen(call->text))};
    return charset_covers(&claims->charset, &c);
}

/* A yes or no, or a count, may be the same for both jobs. */
static bool does_job(EasyCaller *caller, const Setup *setup, const JobTest *test)
{
    EasyCall as_search = {.pattern = test->calls->pattern, .text = test->calls->text};
    return keeps_to_alphabet(&setup->claims, &as_search) &&
           answers_all(caller, setup, test->calls, COUNT_OF(test->calls)) &&
           !answers_all(caller, setup, &as_search, 1);
}

static Exactness exactness_of(const char *name)
{
    unsigned meanings = meanings_of(name);
    unsigned exact = WORD_SEARCH | WORD_ALGORITHM | DECLARES_COUNT | DECLARES_ALL | SUGGESTS_BOOL;
    if (!(meanings & exact) || (meanings & WORD_INEXACT) || names_another_job(name))
        return NOT_AT_ALL;
    if (has_only_known_words(name))
        return PLAINLY;
    return meanings & (WORD_ALGORITHM | DECLARES_LIBC) ? BY_ALGORITHM : WITH_OTHER_WORDS;
}

/* As an assertion, or what waits for the pattern to come. */
static bool never_says_no(EasyCaller *caller, const Setup *setup)
{
    if (setup->claims.shape != SHAPE_BOOL)
        return false;
    EasyResults results =
        make_easy_calls(caller, setup, &(EasyCall)FINDS("ghij", "abcdeabc", NULL), 1);
    Kind kind = results.faults->kind;
    batch_free(&results.batch);
    return kind == EXCEPTION || kind == HANG || kind == CALLED_EXIT || kind == CRASH;
}

const OtherJob *other_job_of(const Search *search)
{
    Setup setup = setup_of(search);
    if (!has_room_for_calls(&setup.claims))
        return NULL;
    Exactness exactness = exactness_of(search->spec.function ? search->spec.function : "");
    EasyCaller caller = {0};
    static const OtherJob insisting = {.description = "never answers no"};
    const OtherJob *job =
        exactness <= WITH_OTHER_WORDS && never_says_no(&caller, &setup) ? &insisting : NULL;
    for (const JobTest *each = tests; !job && each < tests + COUNT_OF(tests); each++) {
        bool is_open = exactness <= each->most && !(each->job.clause & setup.claims.contract);
        if (is_open && does_job(&caller, &setup, each))
            job = &each->job;
    }
    easy_caller_close(&caller);
    return job;
}

/* The usual easy calls allow a miss or two, and have neither capitals nor overlaps. */
bool bears_out_contract(const Search *search)
{
    static const EasyCall calls[] = {
        FINDS("ghij", "abcGHIJabc", NULL), FINDS("ghij", "abghijabcghijabc", NULL),
        FINDS("ghgh", "abcghghghabc", NULL), FINDS("ghij", "abghijghijab", NULL)};
    Setup setup = setup_of(search);
    if (!search->spec.fits || !has_room_for_calls(&setup.claims))
        return search->spec.fits;
    EasyCaller caller = {0};
    bool does = answers_all(&caller, &setup, calls, COUNT_OF(calls));
    easy_caller_close(&caller);
    return does;
}
