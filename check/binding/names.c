#include "check/binding/names.h"

#include "check/binding/settle.h"
#include "check/signature/signature.h"
#include "check/signature/tokens.h"

#include <ctype.h>
#include <string.h>

#define FIRST_SHAPES (READ_AS(SHAPE_MEMMEM) | READ_AS(SHAPE_STRSTR) | READ_AS(SHAPE_INDEX))
#define LAST_SHAPES (READ_AS(SHAPE_MEMRMEM) | READ_AS(SHAPE_RINDEX))

#define OTHER_LIBC_WORDS "casestr casemem stristr wcsstr wcswcs wcsnstr"
#define SEARCH_WORDS "search find memmem memrmem strstr strnstr strrstr indexof " OTHER_LIBC_WORDS
#define LAST_WORDS                                                                                 \
    "memrmem memmemr rmemmem strrstr strrnstr strnrstr wcsrstr strrcasestr lastindex lastpos "     \
    "findlast searchlast findend"

/* In lower case and letters alone, so that index_of and indexOf are one. */
static const char *plain(const char *name)
{
    Buffer letters = {0};
    for (const char *at = base_name(name); *at; at++)
        buffer_fill(&letters, (uint8_t)tolower((uint8_t)*at), isalpha((uint8_t)*at) != 0);
    return buffer_keep(&letters);
}

typedef enum { ANYWHERE, AT_START, AT_A_WORD } Where;

static bool starts_a_word(const char *name, const char *at)
{
    return at == name || !isalpha((uint8_t)at[-1]) ||
           (isupper((uint8_t)*at) && (islower((uint8_t)at[-1]) || islower((uint8_t)at[1])));
}

static bool has(const char *name, Where where, const char *parts)
{
    name = where == AT_A_WORD ? base_name(name) : plain(name);
    for (size_t length; (length = strcspn(parts, " ")); parts += length + (parts[length] == ' '))
        for (const char *at = name; *at && (at == name || where != AT_START); at++)
            if (strncasecmp(at, parts, length) == 0 &&
                (where != AT_A_WORD || starts_a_word(name, at)))
                return true;
    return false;
}

NamedSide side_of_name(const char *parameter, bool *sure)
{
    const char *name = plain(parameter);
    bool text = has(name, ANYWHERE, "text txt hay corpus") || is_listed(name, "big biglen");
    bool pattern =
        has(name, ANYWHERE, "pattern needle little substr") || has(name, AT_START, "pat");
    /* "context" and "path" say nothing, and "search_text" may be either. */
    *sure = text != pattern && !has(name, ANYWHERE, "context path search find sub");
    *sure = *sure || (pattern && !text && has(name, AT_START, "substr"));
    if (text != pattern)
        return text ? TEXT_SIDE : PATTERN_SIDE;
    if (is_listed(name, "m p x w") || has(name, AT_START, "sub key word ne nlen plen small what"))
        return PATTERN_SIDE;
    if (is_listed(name, "n t s y h") ||
        has(name, AT_START, "str src source buf data hlen tlen slen"))
        return TEXT_SIDE;
    return NO_SIDE;
}

bool names_a_length(const char *parameter)
{
    return is_listed(plain(parameter), "n m k l hl nl tl pl sl ln lm hn nn tn pn") ||
           has(parameter, ANYWHERE, "len size sz bytes count");
}

bool names_an_end(const char *parameter)
{
    return has(parameter, ANYWHERE, "end last stop limit") || is_listed(plain(parameter), "e");
}

bool names_a_setting(const char *parameter)
{
    return !has(parameter, ANYWHERE, "len") &&
           has(parameter, AT_A_WORD,
               "start pos off from index idx flag mode opt case ignore icase prime mod radix base "
               "seed alpha begin dir overlap encoding");
}

bool names_a_start(const char *parameter)
{
    bool sure;
    bool of_pattern = side_of_name(parameter, &sure) == PATTERN_SIDE && sure;
    return !of_pattern && !has(parameter, ANYWHERE, "len") && !has(parameter, AT_A_WORD, "end") &&
           (has(parameter, AT_A_WORD, "start from pos off begin") ||
            is_listed(plain(parameter), "index idx"));
}

bool names_a_search(const char *function)
{
    return has(function, ANYWHERE,
               SEARCH_WORDS " match kmp knuth boyer moore horspool sunday rabin karp twoway index "
                            "contain occur locate substr strpos mempos memstr strmem count");
}

bool names_another_job(const char *function)
{
    if (has(function, AT_A_WORD,
            "test bench print init prep precomp preproc table build usage assert verify report"))
        return true;
    return !has(function, ANYWHERE, SEARCH_WORDS) &&
           (has(function, ANYWHERE,
                "cmp compare equal cpy copy strcat concat append replace remove split prefix "
                "suffix "
                "startswith endswith beginswith spn pbrk strtok strsep trim distance") ||
            has(function, AT_A_WORD, "check log error read write open load parse"));
}

bool names_a_folding_search(const char *function)
{
    if (has(function, ANYWHERE, "nocase ignorecase ignoringcase insensitive caseless"))
        return true;
    /* These letters also meet by chance, as in lowercase_strstr. No option undoes a name. */
    return has(function, ANYWHERE, "casestr casemem memcase icase stristr strnistr memimem") &&
           !has(function, ANYWHERE, "lowercase uppercase casesensitive");
}

bool names_a_bounded_search(const char *function)
{
    return has(function, ANYWHERE, "strn wcsn strstrlen strrstrlen");
}

bool names_a_last_search(const char *function)
{
    return has(function, ANYWHERE, LAST_WORDS) || has(function, AT_A_WORD, "rfind rindex");
}

bool names_a_libc_search(const char *function)
{
    return has(function, ANYWHERE, "memmem memrmem strstr strnstr strrstr " OTHER_LIBC_WORDS);
}

/* Such words also name algorithms that find the first match by comparing from the right. */
static bool hints_at_last(const char *function)
{
    return has(function, ANYWHERE, LAST_WORDS " last rev back right") ||
           has(function, AT_A_WORD, "rfind rsearch rindex rstr rmem r_") ||
           has_ending(function, "_r");
}

const char *name_in_call(const char *call)
{
    for (Token token = token_at(call); token.length; token = token_after(token)) {
        const char *name = kept("%.*s", (int)token.length, token.start);
        if (token_is_name(token) && token_is(token_after(token), "(") && names_a_search(name))
            return name;
    }
    return "";
}

unsigned shapes_for_contract(unsigned contract, unsigned shapes)
{
    unsigned several =
        READ_AS(SHAPE_COUNT) | READ_AS(SHAPE_LIST) | READ_AS(SHAPE_PRINTED) | READ_AS(SHAPE_STREAM);
    return shapes & (contract & LAST_MATCH ? LAST_SHAPES : ~0U) &
           (contract & NO_OVERLAP ? several : ~0U);
}

unsigned shapes_for_name(const char *function, const char *call, unsigned contract, unsigned shapes)
{
    if (contract & (LAST_MATCH | NO_OVERLAP))
        return shapes_for_contract(contract, shapes);
    /* Without a start, a call may well find the first match by searching backwards. */
    const char *name = function ? function : contract & FROM_START ? name_in_call(call) : "";
    bool may_be_last = hints_at_last(function ? function : call) || hints_at_last(name);
    unsigned named = shapes &= may_be_last ? ~0U : ~LAST_SHAPES;
    if (names_a_last_search(name))
        named &= LAST_SHAPES;
    else if (function && has(name, AT_A_WORD, "count"))
        named &= READ_AS(SHAPE_COUNT);
    else if (function && !may_be_last &&
             (names_a_libc_search(name) || has(name, ANYWHERE, "first")))
        named &= FIRST_SHAPES | READ_AS(SHAPE_BOOL);
    return named ? named : shapes;
}

unsigned count_mismatches(const char *function, unsigned own, unsigned declared)
{
    own |= names_a_last_search(function) ? LAST_MATCH : 0U;
    unsigned undeclared = own & ~declared & (IGNORE_CASE | WIDE | FROM_START);
    unsigned lacking = declared & ~own & (IGNORE_CASE | WIDE | FROM_START | LAST_MATCH | BOUNDED);
    return (unsigned)__builtin_popcount(undeclared | lacking);
}
