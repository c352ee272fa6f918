#include "check/binding/choice.h"

static const char *spelling_of_none(const Candidate *candidate)
{
    const Claims *claims = &candidate->subject.claims;
    if (claims->shape <= SHAPE_STRSTR)
        return claims->none == NONE_AT_END ? "the text's end" : "NULL";
    if (claims->none == NONE_AT_END)
        return "n";
    if (claims->none == NONE_AT_MAXIMUM)
        return kept("%ju", (uintmax_t)claims->maximum);
    if (candidate->usual_none)
        return candidate->usual_none;
    return claims->maximum == UINT64_MAX ? "npos" : "-1";
}

static const char *what_is_answered(const Claims *claims)
{
    Question question = shape_question(claims->shape);
    if (claims->shape == SHAPE_BOOL)
        return "whether there is a match";
    if (question == COUNT)
        return "the number of matches";
    if (claims->shape == SHAPE_PRINTED && claims->labelled)
        return "the offset of every match, printed after a word such as \"at\"";
    if (claims->shape == SHAPE_PRINTED)
        return "the offset of every match, printed";
    if (question == ALL)
        return "the offset of every match";
    return kept("%s the %s match", claims->shape <= SHAPE_STRSTR ? "a pointer to" : "the offset of",
                question == LAST ? "last" : "first");
}

static const char *describe_reading(const Candidate *candidate)
{
    const Claims *claims = &candidate->subject.claims;
    const char *none = candidate->exception_for_none;
    if (!none && shape_question(claims->shape) <= LAST && claims->shape != SHAPE_BOOL)
        none = spelling_of_none(candidate);
    const char *answer = what_is_answered(claims);
    return none ? kept("%s, or %s for none", answer, none) : answer;
}

static Ground origin_of_reading(const Candidate *candidate)
{
    Shape shape = candidate->subject.claims.shape;
    unsigned meanings = candidate->naming.meanings;
    bool is_named = ((meanings & DECLARES_COUNT) && shape == SHAPE_COUNT) ||
                    ((meanings & DECLARES_ALL) && shapes_for_contract(NO_OVERLAP, READ_AS(shape)));
    if (candidate->is_shape_given)
        return FROM_OPTION;
    if (is_named)
        return FROM_NAME;
    if (shape == SHAPE_BOOL && candidate->gives_numbers && !candidate->is_bool_by_type)
        return FROM_GUESS;
    return FROM_EASY_CALLS;
}

void note_on_basis(Subject *subject, const char *note)
{
    const char *before = subject->basis.notes;
    subject->basis.notes = before ? kept("%s; %s", before, note) : note;
}

static void add_notes(Candidate *candidate, unsigned declared)
{
    Subject *subject = &candidate->subject;
    unsigned meanings = candidate->naming.meanings;
    if (candidate->kept_default && !(declared & IGNORE_NAME))
        note_on_basis(subject, kept("%s is left out, since easy calls did not show it working as a "
                                    "start (--start says that it is one)",
                                    candidate->kept_default));
    if ((meanings & SUGGESTS_LAST) && !candidate->is_shape_given &&
        shape_question(subject->claims.shape) == FIRST && subject->claims.shape != SHAPE_BOOL)
        note_on_basis(subject, "its name may mean the last match, but easy calls did not show that "
                               "(--last says that it does)");
    if (candidate->exception_for_none)
        note_on_basis(subject,
                      "that the exception is meant: a guess, since every easy miss had it");
    if (candidate->returns_status)
        note_on_basis(subject, "what it returns is taken for a status: a guess, since easy calls "
                               "did not change it");
    if (candidate->prints_numbers)
        note_on_basis(subject, "the numbers that it prints are not judged (see --shape printed)");
}

void record_choice(Candidate *candidate, unsigned declared)
{
    Subject *subject = &candidate->subject;
    Claims *claims = &subject->claims;
    Basis *basis = &subject->basis;
    unsigned meanings = candidate->naming.meanings;
    unsigned last = shape_question(claims->shape) == LAST ? LAST_MATCH : 0U;
    basis->told = declared;
    basis->shaped = candidate->is_shape_given ? last : 0U;
    basis->name = candidate->naming.name;
    basis->start = candidate->start_in_doubt;
    basis->reading = origin_of_reading(candidate);
    claims->named = (claims->contract & (IGNORE_CASE | BOUNDED)) | last;
    claims->named &= ~(basis->told | basis->shaped);
    basis->guessed = meanings & DECLARES_LAST ? 0U : claims->named & LAST_MATCH;
    basis->guessed |= basis->start ? FROM_START : 0U;
    subject->reading = describe_reading(candidate);
    add_notes(candidate, declared);
}
