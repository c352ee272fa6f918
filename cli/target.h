/* The SUBJECT of a command line, made ready to run. */
#ifndef CLI_TARGET_H
#define CLI_TARGET_H

#include "compiler.h"
#include "flags.h"
#include "options.h"

typedef enum { BUILT_IN, SOURCE, LIBRARY, COMMAND } TargetKind;

typedef struct {
    TargetKind kind;
    const char *name; /* as the user gave it */
    Claims claims;
    bool shape_assumed;
    char *symbol;  /* as the linker knows it */
    char *title;   /* the name, with the function and its shape */
    char *library; /* the shared object to load */
    char *preload; /* the sanitizers' runtime, if its code needs that */
    Compiler compiler;
    Flags flags; /* the user's, and any that the source turned out to need */
} Target;

/* Compiles a source and finds its function. Dies with a next step if it cannot. */
Target target_open(const Options *options, const char *name);
Target target_builtin(const char *name);
void target_free(Target *target);

/* False if it is no source, was built by clang already, or clang has no runtime. */
bool target_rebuild_with_clang(Target *target);

/* The one subject among a command's operands, or NULL if it has --exec instead. */
const char *subject_operand(const Options *options, const char *command);

#endif
