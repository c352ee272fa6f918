/* A parameter is a length or a start only if easy calls show it working as one. */
#ifndef CHECK_BINDING_PARAMETERS_H
#define CHECK_BINDING_PARAMETERS_H

#include "check/binding/candidate.h"
#include "check/binding/easy_calls.h"

/* For a candidate whose answers can be read. Sets `refuted` unless all that are in doubt do work. */
bool parameters_work(EasyCaller *caller, Candidate *candidate);

#endif
