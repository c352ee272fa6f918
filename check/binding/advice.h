/* Why a search gets no verdict, and how to settle that. Each of these gives false if it refuses the task.
 *
 * A --call is judged whatever it answers, so one that kmpcheck has only guessed could accuse a right
 * search. Advice therefore gives a form, whose blanks only the user can fill in. */
#ifndef CHECK_BINDING_ADVICE_H
#define CHECK_BINDING_ADVICE_H

#include "check/binding/candidate.h"

#define TAKES_MORE "takes more than a text and a pattern"

/* `reason` goes on from the signature. */
bool refuse_uncallable(const char *signature, const char *reason, const char *form);

/* No call has room for all that the options declare. */
bool refuse_contradiction(const Spec *told, const char *signature, const char *form);

/* None fitted. These say why a parameter did not work, or else what the likeliest did. */
bool refuse_refuted(const Candidate *candidate, const char *signature);
bool refuse_unfitting(const Candidate *likeliest, const char *signature);

bool refuse_rivals(const Candidate *one, const Candidate *other, const char *signature);

/* Its answers are right, but not of the kind that its name declares. */
bool refuse_misnamed(const Candidate *candidate, const char *signature);

/* Its answers are a right yes or no, or else wrong numbers. */
bool refuse_zero_or_one(const Candidate *candidate, const char *signature);

/* It prints the right offsets, and `returning` says what it returns beside them. */
bool refuse_two_answers(const Candidate *returning, const char *signature);

/* A tuple, or words for "not found", may be just what its author meant. */
bool require_readable_answers(const Candidate *candidate);

/* For one that did not fit: what it printed, if anything, must be such as offsets are. */
bool require_readable_printing(const Candidate *candidate, const char *signature);

#endif
