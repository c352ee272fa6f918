/* Places in a subject's source, as its debug information names them. */
#ifndef CHECK_SIGNATURE_PLACES_H
#define CHECK_SIGNATURE_PLACES_H

#include "base/basics.h"

/* Not in the system's headers, nor in what kmpcheck wrote around the subject. */
bool is_subjects_own(const char *place);

#endif
