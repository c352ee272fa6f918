/* Builds a subject's sources as a shared object: under sanitizers, counting its work, or for a fuzzer.
 * Loaded on its own, a subject that defines memmem neither replaces libc's nor is replaced by it. */
#ifndef CLI_COMPILE_H
#define CLI_COMPILE_H

#include "target.h"

#define SANITIZER_FLAGS "-fsanitize=address,undefined -fno-sanitize-recover=all"

/* A path that no program takes for an option, or looks for elsewhere. */
char *as_operand(const char *path);

/* Sets the target's library and preload, and returns the path of the subject's own object file. */
char *build_sanitized(Target *target);

/* Each returns the path of the shared object. The first gives NULL if it cannot be built. */
char *build_counting(const Target *target);
char *build_instrumented(const Target *target, const Compiler *compiler, const char *flags);

/* Writes a bundled file into the temporary folder and returns its path. */
char *unbundle(const char *name);

#endif
