/* Records, for the report, how a search came to be called and read as it is. */
#ifndef CHECK_BINDING_CHOICE_H
#define CHECK_BINDING_CHOICE_H

#include "check/binding/candidate.h"

/* Fills in the reading and basis of a candidate that is to be judged. `declared` is the options'. */
void record_choice(Candidate *candidate, unsigned declared);

/* Adds a sentence to the subject's basis. */
void note_on_basis(Subject *subject, const char *note);

#endif
