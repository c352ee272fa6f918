/* The user's own --call, in C or C++. */
#ifndef CHECK_LANGUAGES_C_EXPRESSION_H
#define CHECK_LANGUAGES_C_EXPRESSION_H

#include "check/languages/c/native.h"

bool plan_expression(Native *native);

#endif
