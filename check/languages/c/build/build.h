/* The steps of one build of a subject's sources. */
#ifndef CHECK_LANGUAGES_C_BUILD_BUILD_H
#define CHECK_LANGUAGES_C_BUILD_BUILD_H

#include "check/languages/c/build/sources.h"

#define CPP_FLAGS "-std=gnu++17 -x c++"

typedef struct {
    const char *name; /* of this kind of build, for its files */
    const char *mode; /* its flags */
    const Compiler *compiler;
    Sources *sources;
    const char *overriding; /* flags that come after the user's, or NULL */
    Words objects;
    Words extras;       /* further words for the linker */
    Words missing;      /* the symbols that nothing defines */
    const char *errors; /* of the last step */
} Build;

Words begin_command(const Build *b);

/* Those of the user's and the database's that are for its language. */
Words flags_for_source(const Flags *flags, size_t source);

/* Runs it, and puts what it said in the build's errors. */
bool run_step(Build *b, const Words *command, const char *output);

/* Compiles a source once it has been preprocessed, pruned and edited. The subject has `tail` after it. */
typedef const char *Editor(Build *b, const char *text);
bool compile_edited(Build *b, size_t source, const char *tail, const char *flags, Editor *edit);

/* The subject's whole path, as the compiler knows it. */
const char *subject_path(const Sources *sources);

/* NULL for one that came from the database. */
Pruning *pruning_of(const Sources *sources, size_t source);

const char *object_path(const Build *b, size_t source);
bool compile_source(Build *b, size_t source);

/* Repeats the attempt with what its errors suggest, and keeps in the flags what helped. */
bool compile_with_guesses(Build *b, size_t source, bool (*attempt)(Build *b, size_t source));

/* The same, but with only those guesses that bear on no other source. */
bool compile_in_its_dialect(Build *b, size_t source);

/* After a source has failed to compile: refuses it or a file in the errors, if that is in UTF-16 or UTF-32. */
bool require_narrow_text(Build *b, size_t source);

/* Has the places in the compiler's standard headers count as not the subject's. */
void note_standard_headers(const Build *b, const char *preprocessed);

/* One of those in linked_in/. kmpcheck carries it ready built, unless it needs flags or is for another CPU. */
const char *linked_in_object(const Compiler *compiler, const char *name, const char *flags);

/* Compiles the sources that have no object yet. Returns the first that fails, or NONE. */
size_t compile_remaining(Build *b);

/* If the errors are about a header that is missing, finds it or makes an empty one. */
bool supply_header(Build *b, size_t source);

/* Gives each missing symbol a stand-in that cannot be used. Returns the library's path, or NULL. */
const char *link_shared(Build *b);

/* Without its scopes and parameters; and whether it is a function that only reports. */
const char *name_of_symbol(const char *symbol);
bool is_handler(const Sources *sources, const char *symbol);

/* Adds those of the database's sources that define what the search can reach. */
void add_defining_sources(Sources *sources);

/* For a Builder. Names all the missing symbols that the search can reach. */
void refuse_incomplete(Builder *self, const char *complaint);

/* For an error message: a line on each thing that was assumed. */
const char *notes_on(const Sources *sources);

/* Refuses a source whose intrinsics are another CPU's. Their header is in the errors, or was taken as empty. */
bool require_right_target(const Sources *sources, const char *errors);

bool has_error_in_call(const Build *b);

/* `source` is NONE if it was the link that failed. */
bool refuse_with_errors(Build *b, size_t source);

#endif
