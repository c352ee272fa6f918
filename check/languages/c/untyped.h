/* A function that has only a symbol. It is taken to be called as libc's searches are. */
#ifndef CHECK_LANGUAGES_C_UNTYPED_H
#define CHECK_LANGUAGES_C_UNTYPED_H

#include "check/binding/front.h"

bool plan_without_types(const Spec *told, const char *name, Plan *plan);

#endif
