/* Which clauses and readings of its answer a search has, by the options and by its name. */
#include "check/binding/names.h"

#include "check/spec/signature.h"
#include "check/spec/tokens.h"

#include <limits.h>

#define LAST_SHAPES (READ_AS(SHAPE_MEMRMEM) | READ_AS(SHAPE_RINDEX))
#define EVERY_MATCH_SHAPES                                                                         \
    (READ_AS(SHAPE_COUNT) | READ_AS(SHAPE_LIST) | READ_AS(SHAPE_PRINTED) | READ_AS(SHAPE_STREAM))

/* The function whose result is the call's, as `in` is in Finder(pattern).in(text); or NULL. */
static const char *outermost_function(const char *call)
{
    Token name = {"", 0};
    Token previous = name;
    for (Token token = token_at(call); token.length; token = token_after(token)) {
        bool is_operator = !token_is_name(token) && !token_is(token, "( . :: ->");
        bool is_keyword = token_is_name(token) && token_is(previous, ")");
        if (is_operator || is_keyword)
            return NULL;
        name = (Token){"", 0};
        if (token_is(token, "(") && token_is_name(previous))
            name = previous;
        if (token_is(token, "("))
            token = closing_token(token);
        previous = token;
    }
    return name.length ? token_text(name) : NULL;
}

/* The first function in the call that has one of these meanings, or "". */
static const char *function_meaning(const char *call, unsigned meanings)
{
    for (Token token = token_at(call); token.length; token = token_after(token))
        if (token_is_name(token) && token_is(token_after(token), "( <") &&
            (meanings_of(token_text(token)) & meanings))
            return token_text(token);
    return "";
}

/* An expression may turn the search's answer into any other, as count(...) > 0 does. */
static Naming naming_of_expression(const char *function, const char *call)
{
    Naming naming = {function ? function : function_meaning(call, WORD_SEARCH | WORD_NEAR_SEARCH),
                     0};
    unsigned own = meanings_of(naming.name);
    naming.meanings = own & (DECLARES_FOLDING | DECLARES_BOUND);
    if (function)
        naming.meanings |= own & DECLARES_LAST;
    if (own & DECLARES_COUNT)
        naming.meanings |= SUGGESTS_NUMBER;
    const char *backward = function_meaning(call, DECLARES_LAST | SUGGESTS_LAST);
    if (*backward)
        naming.meanings |= SUGGESTS_LAST;
    if (*backward && !(own & DECLARING))
        naming.name = backward;
    return naming;
}

Naming naming_of(const char *function, const char *call, unsigned declared)
{
    if (declared & IGNORE_NAME)
        return (Naming){"", 0};
    const char *name = call ? outermost_function(call) : function;
    bool wraps_search = call && name && function && !is_called(function, name);
    if (call && (!name || wraps_search || (!function && !names_a_search(name))))
        return naming_of_expression(function, call);
    return (Naming){base_name(name), meanings_of(name) & (DECLARING | SUGGESTING)};
}

bool has_libcs_name(const char *function, unsigned declared)
{
    return !(declared & IGNORE_NAME) && is_listed(function, "memmem strstr strcasestr wcsstr");
}

unsigned clauses_of_name(unsigned meanings)
{
    return (meanings & DECLARES_FOLDING ? IGNORE_CASE : 0U) |
           (meanings & DECLARES_LAST ? LAST_MATCH : 0U);
}

unsigned shapes_for_contract(unsigned contract, unsigned shapes)
{
    if (contract & LAST_MATCH)
        shapes &= LAST_SHAPES;
    if (contract & NO_OVERLAP)
        shapes &= EVERY_MATCH_SHAPES;
    return shapes;
}

/* Where the types allow none of what the name asks for, they decide. */
static unsigned narrowed(unsigned shapes, unsigned wanted)
{
    return shapes & wanted ? shapes & wanted : shapes;
}

unsigned shapes_for_name(unsigned meanings, unsigned contract, unsigned shapes)
{
    if (contract & (LAST_MATCH | NO_OVERLAP))
        return shapes_for_contract(contract, shapes);
    if (!(meanings & (DECLARES_LAST | SUGGESTS_LAST)))
        shapes &= ~LAST_SHAPES;
    if (meanings & DECLARES_ALL)
        return narrowed(shapes, EVERY_MATCH_SHAPES);
    if (meanings & DECLARES_LAST)
        return narrowed(shapes, LAST_SHAPES);
    if (meanings & DECLARES_COUNT)
        return narrowed(shapes, READ_AS(SHAPE_COUNT));
    return shapes;
}

/* The name decides, if it speaks. C has long used int for a bool, but never a wider type. */
bool may_mean_yes_or_no(unsigned meanings, uint64_t maximum)
{
    if (meanings & SUGGESTS_BOOL)
        return true;
    return !(meanings & SUGGESTS_NUMBER) && maximum <= INT_MAX;
}

unsigned count_mismatches(unsigned own, unsigned declared)
{
    unsigned undeclared = own & ~declared & (IGNORE_CASE | WIDE | FROM_START);
    unsigned lacking = declared & ~own & (IGNORE_CASE | WIDE | FROM_START | LAST_MATCH | BOUNDED);
    return (unsigned)__builtin_popcount(undeclared | lacking);
}
