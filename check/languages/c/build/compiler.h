/* The compiler that builds a subject, and its sanitizers' runtime. */
#ifndef CHECK_LANGUAGES_C_BUILD_COMPILER_H
#define CHECK_LANGUAGES_C_BUILD_COMPILER_H

#include "check/spec/target.h"

#define SANITIZERS "-fsanitize=address,undefined"
/* Without ASan, these still show a write past a local table. */
#define STACK_CANARIES "-fstack-protector-strong"
#define TRAPPING "-fsanitize-undefined-trap-on-error"
#define HALTING_SANITIZERS SANITIZERS " -fno-sanitize-recover=all"

typedef struct {
    const char *variable; /* CC or CXX: the one that names it, or would */
    const char *name;     /* as that variable would hold it, such as "ccache gcc" */
    Words command;
    bool is_clang;
    const Target *target;
    Sanitizers sanitizers; /* that it builds a search with */
    const char *runtime;   /* of the most of those, as a shared library; NULL if it has none */
} Compiler;

/* Its command is empty if there is no such compiler. */
Compiler compiler_named(const char *variable, const char *name);

/* The one that the environment names, else the first that will do. If there is none, it refuses the task. */
Compiler compiler_choose(const Target *target, bool cpp, bool needs_runtime);

/* What CC or CXX holds, or NULL; and which of the two that is. */
const char *compiler_in_environment(bool cpp, const char **variable);

/* By its command, or else its own word. It refuses the task for one that --target does not take. */
const Target *target_of_compiler(const Compiler *compiler);

/* The target that the user's option, flags or compiler name; NULL if none does. */
const Target *target_named_by(const Target *option, const Words *flags, bool cpp);

/* The flags for its sanitizers; and such as "under ASan and UBSan by clang". */
const char *sanitizing_flags(const Compiler *compiler);
const char *checks_in_words(const Compiler *compiler, bool with_threads);

/* Where it has a library or an object, or NULL. */
const char *compiler_library(const Compiler *compiler, const char *name);

/* The name of a clang that builds for this target. */
const char *with_target(const char *clang, const Target *target);

/* For another CPU. These refuse the task if a tool is missing, and name its package. */

Compiler cross_compiler(const Target *target, bool cpp);

/* The same compiler, with only the sanitizers that run there. */
Compiler compiler_under_emulator(Compiler compiler);

bool asan_starts_under_emulator(const Compiler *compiler, const char *preload);
const char *own_loader(void); /* or NULL */
const char *folder_of_libc(const Compiler *compiler);
bool runs_without_emulator(const Compiler *compiler);

/* What comes before one of its programs on a command line. `model` is qemu's, or NULL to do without that.
 * `environment` may be NULL; it has settings that are for the program's loader, and not for qemu's. */
Words launcher_of(const Compiler *compiler, const char *model, const Words *environment);

/* That of AFL++ or of libFuzzer. If it is not installed, it refuses the task. */
Compiler engine_compiler(bool afl);

/* ThreadSanitizer as a shared library that this program starts with. NULL if it refuses the task. */
const char *thread_sanitizer_runtime(const Compiler *compiler);

/* The folder in which it has a library such as libstdc++.so.6, with links followed; or NULL. */
const char *compiler_library_folder(const Compiler *compiler, const char *name);

#endif
