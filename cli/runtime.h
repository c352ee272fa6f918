/* A library that was built with sanitizers needs their runtime in the process before all else. */
#ifndef CLI_RUNTIME_H
#define CLI_RUNTIME_H

#include <stdbool.h>

/* The value for LD_PRELOAD, or NULL if it needs none. Dies if it cannot be given one. */
char *library_preload(const char *library);

/* The same for code that is known to need this runtime. */
char *preload_of(const char *runtime, bool cpp);

#endif
