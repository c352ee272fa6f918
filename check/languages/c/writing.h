/* Signatures and calls, written in C or C++. */
#ifndef CHECK_LANGUAGES_C_WRITING_H
#define CHECK_LANGUAGES_C_WRITING_H

#include "check/spec/call.h"

/* Such as "int find(const char *text, int n)". */
const char *function_signature(const Function *function);

const char *write_call(const Call *call);

/* The same, with this expression in place of the function's name. */
const char *write_call_of(const Call *call, const char *callee);

/* With a blank for each argument that is in doubt; and with one for each parameter. */
const char *write_form(const Call *call);
const char *form_of(const Function *function);

/* Those of the C++ library that its arguments need; see types.h. */
unsigned headers_of_call(const Call *call);

#endif
