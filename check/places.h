/* Places in a subject's source, as its debug information names them. */
#ifndef CHECK_PLACES_H
#define CHECK_PLACES_H

#include "base/basics.h"

/* One in which a compiler has its standard headers, with its links followed. */
void add_standard_folder(const char *folder);

/* Not in the system's headers, nor in what kmpcheck wrote around the subject. */
bool is_subjects_own(const char *place);

#endif
