/* Where each clause of a subject's contract, and the reading of its answer, came from. */
#include "check/report/report.h"

/* The last match is a clause too where only the shape has it. */
static unsigned clauses_of(const Claims *claims)
{
    return claims->contract | (shape_question(claims->shape) == LAST ? LAST_MATCH : 0U);
}

static const char *from_name(const Basis *basis)
{
    return kept("from the name %s, unless --plain is given", basis->name);
}

static const char *origin_of_clause(const Subject *subject, unsigned clause)
{
    const Basis *basis = &subject->basis;
    if (basis->told & clause)
        return kept("from%s", contract_options(clause));
    if (basis->shaped & clause)
        return "from --shape";
    if (basis->guessed & clause & FROM_START)
        return kept("a guess from the parameter %s, borne out by easy calls", basis->start);
    if (basis->guessed & clause)
        return kept("a guess from the name %s, borne out by easy calls; --plain makes none",
                    basis->name);
    if (subject->claims.named & clause)
        return from_name(basis);
    if (clause & WIDE)
        return subject->kind == SCRIPT ? "from its language" : "from its types";
    if (clause & FROM_START)
        return "from --call";
    return "from an earlier finding";
}

static const char *origin_of_reading(const Basis *basis)
{
    switch (basis->reading) {
    case FROM_OPTION:
        return "from --shape";
    case FROM_NAME:
        return from_name(basis);
    case FROM_GUESS:
        return "a guess, since easy calls gave only 0 and 1 (see --shape count)";
    case FROM_EASY_CALLS:
        return "from its type and easy calls";
    default:
        return "the default for a command";
    }
}

const char *basis_in_words(const Subject *subject)
{
    if (subject->kind == BUILT_IN)
        return "";
    Buffer out = {0};
    unsigned clauses = clauses_of(&subject->claims);
    for (unsigned clause = 1; clause <= clauses; clause <<= 1)
        if ((clauses & clause) && *contract_in_words(clause))
            buffer_print(&out, "%s: %s; ", contract_in_words(clause),
                         origin_of_clause(subject, clause));
    buffer_print(&out, "the reading: %s", origin_of_reading(&subject->basis));
    if (subject->basis.notes)
        buffer_print(&out, "; %s", subject->basis.notes);
    return buffer_keep(&out);
}

const char *contract_caveat(const Subject *subject)
{
    /* A script's own strings are as plain as its text can be. */
    unsigned clauses = clauses_of(&subject->claims);
    if (subject->kind == SCRIPT)
        clauses &= ~(unsigned)WIDE;
    const char *words = contract_in_words(clauses);
    if (!*words)
        return "";
    bool is_guessed = clauses & subject->basis.guessed;
    return kept(", under %s contract: %s", is_guessed ? "a guessed" : "another", words);
}
