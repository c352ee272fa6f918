/* Which CPUs a search in machine code is judged on, and how it gets to run on them. */
#ifndef CHECK_LANGUAGES_C_CPUS_CPUS_H
#define CHECK_LANGUAGES_C_CPUS_CPUS_H

#include "check/languages/c/build/sources.h"

/* A search's code, and the tools that it was made with. */
typedef struct {
    Fleet fleet;
    const Spec *told;
    const Target *target;
    const char *cpu;      /* the only one to run on, or NULL */
    Sources *sources;     /* NULL unless it is in C or C++ */
    Words assembler;      /* the command that preprocesses it, if it is in assembly */
    const char *function; /* its name in the source, or the user's call */
} Machines;

Machines *machines_open(const Spec *told, const Target *target, Sources *sources);

/* Gives a program the first of its CPUs, once its library and its scratch folder are known. */
bool give_first_cpu(Machines *machines, Program *program);

/* A copy of the judge for the compiler's target, or NULL. It has the built-ins under the sanitizers only if
 * they are to be judged. */
const char *build_guest(const Compiler *compiler, bool judges_builtins);

/* The vector lengths that the code can run at, the shortest first; none unless it has SVE or RVV. */
Cpus vector_lengths(const Image *image, const Words *flags);

/* For Arm or RISC-V code that may ask the kernel for the CPU's features, one without any extension. */
Cpus plainest_model(const Image *image);

/* In any way; and by __builtin_cpu_supports, in a build that can hide them from that. */
bool asks_for_x86_features(const Image *image, const char *symbol);
bool can_hide_features(const Image *image);

/* These give the oldest first. The levels tell apart the features among `names`. One that has no such name is
 * all zeros. */
Cpus levels_for(const Words *names);
Cpu level_named(const char *name);
Cpus older_models(void);

/* `preprocessed` is the subject's with -dD -dI, and `roots` is code that names the search; NULL takes all
 * for its own. `preprocessor` may be any C compiler. */
Omissions omissions_in(const char *preprocessed, const char *roots, const Target *target,
                       const Words *preprocessor);

#endif
