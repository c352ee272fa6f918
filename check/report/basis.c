/* How a search's answer is read, and where that and each clause of its contract came from. */
#include "check/report/report.h"

#include <ctype.h>

static const char *spelling_of_none(const Spec *spec)
{
    const Claims *claims = &spec->claims;
    if (shape_is_pointer(claims->shape))
        return claims->none == NONE_AT_END ? "the text's end" : "NULL";
    if (claims->none == NONE_AT_END)
        return "n";
    if (claims->none == NONE_AT_MAXIMUM)
        return kept("%ju", (uintmax_t)claims->maximum);
    if (spec->usual_none)
        return spec->usual_none;
    return claims->maximum == UINT64_MAX ? "npos" : "-1";
}

static const char *what_is_answered(const Claims *claims)
{
    Question question = shape_question(claims->shape);
    if (claims->shape == SHAPE_BOOL)
        return "whether there is a match";
    if (question == COUNT)
        return "the number of matches";
    if (claims->shape == SHAPE_STREAM)
        return "the offset of every match, passed to found";
    if (claims->shape == SHAPE_PRINTED && claims->labelled)
        return "the offset of every match, printed after a word such as \"at\"";
    if (claims->shape == SHAPE_PRINTED)
        return "the offset of every match, printed";
    if (question == ALL)
        return "the offset of every match";
    return kept("%s the %s match",
                shape_is_pointer(claims->shape) ? "a pointer to" : "the offset of",
                question == LAST ? "last" : "first");
}

const char *reading_in_words(const Spec *spec)
{
    if (!spec->bound.written)
        return "";
    const char *answer = what_is_answered(&spec->claims);
    const char *type = spec->bound.catches;
    if (type && isalpha((uint8_t)*type))
        return kept("%s, or the exception %s for none", answer, type);
    if (type)
        return kept("%s, or an exception for none", answer);
    if (shape_question(spec->claims.shape) <= LAST && spec->claims.shape != SHAPE_BOOL)
        return kept("%s, or %s for none", answer, spelling_of_none(spec));
    return answer;
}

/* The last match is a clause too where only the shape has it. */
static unsigned clauses_of(const Claims *claims)
{
    return claims->contract | (shape_question(claims->shape) == LAST ? LAST_MATCH : 0U);
}

static const char *from_name(const Basis *basis)
{
    return kept("from the name %s, unless --plain is given", basis->name);
}

static const char *origin_of_clause(const Spec *spec, unsigned clause)
{
    const Basis *basis = &spec->basis;
    if (basis->told & clause)
        return kept("from%s", contract_options(clause));
    if (basis->shaped & clause)
        return "from --shape";
    if (basis->guessed & clause & FROM_START)
        return kept("a guess from the parameter %s, borne out by easy calls", basis->start);
    if (basis->guessed & clause)
        return kept("a guess from the name %s, borne out by easy calls; --plain makes none",
                    basis->name);
    if (spec->claims.named & clause)
        return from_name(basis);
    if (clause & WIDE)
        return spec->claims.is_wide_by_language ? "from its language" : "from its types";
    if (clause & FROM_START)
        return "from --call";
    return "from an earlier finding";
}

static const char *origin_of_reading(const Basis *basis)
{
    static const char *const origins[] = {
        [FROM_DEFAULT] = "the default for a command",
        [FROM_OPTION] = "from --shape",
        [FROM_GUESS] = "a guess, since easy calls gave only 0 and 1 (see --shape count)",
        [FROM_EASY_CALLS] = "from its type and easy calls"};
    return basis->reading == FROM_NAME ? from_name(basis) : origins[basis->reading];
}

static void print_assumptions(Buffer *out, const Spec *spec)
{
    static const struct {
        Assumption assumption;
        const char *words;
    } notes[] = {
        {MAY_SEEK_LAST, "its name may mean the last match, but easy calls did not show that "
                        "(--last says that it does)"},
        {MEANS_EXCEPTION, "that the exception is meant: a guess, since every easy miss had it"},
        {RETURNS_STATUS,
         "what it returns is taken for a status: a guess, since easy calls did not change it"},
        {PRINTS_NUMBERS, "the numbers that it prints are not judged (see --shape printed)"},
        {ORDER_OF_LIBC,
         "the order of the arguments: libc's, from its name, unless --plain is given"},
        {ORDER_OF_SHAPE, "the order of the arguments: from --shape"},
        {WITHOUT_TYPES, "it has no types, so the call is a guess"},
        {TEXT_WITHOUT_NUL, "its text holds no NUL: from its name, unless --plain is given"},
        {END_IN_STRING, "its text holds no NUL: a guess, since it takes an end beside a pattern "
                        "that a NUL ends (see --call)"},
    };
    if (spec->basis.left_out)
        buffer_print(out,
                     "; %s is left out, since easy calls did not show it working as a start "
                     "(--start says that it is one)",
                     spec->basis.left_out);
    for (size_t i = 0; i < COUNT_OF(notes); i++)
        if (spec->basis.assumptions & notes[i].assumption)
            buffer_print(out, "; %s", notes[i].words);
}

const char *basis_in_words(const Spec *spec)
{
    if (spec->claims.shape == SHAPE_BUILT_IN)
        return "";
    Buffer out = {0};
    unsigned clauses = clauses_of(&spec->claims);
    for (unsigned clause = 1; clause <= clauses; clause <<= 1)
        if ((clauses & clause) && *contract_in_words(clause))
            buffer_print(&out, "%s: %s; ", contract_in_words(clause),
                         origin_of_clause(spec, clause));
    buffer_print(&out, "the reading: %s", origin_of_reading(&spec->basis));
    print_assumptions(&out, spec);
    return buffer_keep(&out);
}

const char *contract_caveat(const Spec *spec)
{
    /* A language's own strings are as plain as its text can be. */
    unsigned clauses = clauses_of(&spec->claims);
    if (spec->claims.is_wide_by_language)
        clauses &= ~(unsigned)WIDE;
    const char *words = contract_in_words(clauses);
    if (!*words)
        return "";
    bool is_guessed = clauses & spec->basis.guessed;
    return kept(", under %s contract: %s", is_guessed ? "a guessed" : "another", words);
}
