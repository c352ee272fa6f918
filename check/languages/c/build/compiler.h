/* The compiler that builds a subject, and its sanitizers' runtime. */
#ifndef CHECK_LANGUAGES_C_BUILD_COMPILER_H
#define CHECK_LANGUAGES_C_BUILD_COMPILER_H

#include "base/words.h"

#define SANITIZERS "-fsanitize=address,undefined"
#define HALTING_SANITIZERS SANITIZERS " -fno-sanitize-recover=all"

typedef struct {
    const char *variable; /* CC or CXX: the one that names it, or would */
    const char *name;     /* as that variable would hold it, such as "ccache gcc" */
    Words command;
    bool is_clang;
    const char *runtime; /* ASan as a shared library; NULL if it has none */
} Compiler;

/* Its command is empty if there is no such compiler. */
Compiler compiler_named(const char *variable, const char *name);

/* The one that the environment names, else the first that will do. If there is none, it refuses the task. */
Compiler compiler_choose(bool cpp, bool needs_runtime);

/* That of AFL++ or of libFuzzer. If it is not installed, it refuses the task. */
Compiler engine_compiler(bool afl);

/* ThreadSanitizer as a shared library that this program starts with. NULL if it refuses the task. */
const char *thread_sanitizer_runtime(const Compiler *compiler);

/* The folder in which it has a library such as libstdc++.so.6, with links followed; or NULL. */
const char *compiler_library_folder(const Compiler *compiler, const char *name);

#endif
