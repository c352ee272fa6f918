/* A std::string is laid out in one way by libc++ and in two by libstdc++, so an adapter must make its
 * arguments with the very one that a library was built on. */
#ifndef CHECK_LANGUAGES_C_BUILD_STANDARD_LIBRARY_H
#define CHECK_LANGUAGES_C_BUILD_STANDARD_LIBRARY_H

#include "check/languages/c/build/compiler.h"

/* A compiler, with its flags, for an adapter whose types have these needs. Refuses the task
 * with the cause if none here has the standard library that they are from. */
Compiler adapter_compiler(bool cpp, unsigned needs);

#endif
