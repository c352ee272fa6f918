/* Why a search gets no verdict, and how to settle that.
 *
 * A --call is judged whatever it answers, so one that kmpcheck has only guessed could accuse a right
 * search. Advice therefore gives a form, whose blanks only the user can fill in. */
#ifndef CHECK_BINDING_ADVICE_H
#define CHECK_BINDING_ADVICE_H

#include "check/binding/candidate.h"

/* Such as <FLAGS>, for a parameter of that name. It is no expression in any language. */
const char *blank_for(const char *name);

/* Dies if the call still has a blank. */
void require_no_blanks(const char *call);

/* `reason` goes on from the signature. */
_Noreturn void die_uncallable(const char *signature, const char *reason, const char *form);

/* None fitted: says what the likeliest did. */
_Noreturn void die_unsettled(const Candidate *candidates, size_t count, const char *signature);

_Noreturn void die_of_rivals(const Candidate *one, const Candidate *other, const char *signature);

/* Its answers are right, but not of the kind that its name declares. */
_Noreturn void die_of_name(const Candidate *candidate, const char *signature);

/* Its answers are a right yes or no, or else wrong numbers. */
_Noreturn void die_of_zero_or_one(const Candidate *candidate, const char *signature);

/* It prints the right offsets, and `returning` says what it returns beside them. */
_Noreturn void die_of_two_answers(const Candidate *returning, const char *signature);

/* For one that did not fit: dies unless what it printed, if anything, can be taken for offsets. */
void require_readable_printing(const Candidate *candidate, const char *signature);

#endif
