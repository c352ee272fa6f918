/* Runs a compiler or linker, and reads what it says in one plain form, whatever the user's flags and
 * environment ask for. */
#include "check/languages/c/build/build.h"

#include "base/system/process.h"
#include "check/room.h"

#include <string.h>

/* Guesses are judged by the number of errors, and read the lines that those quote. */
#define PLAIN_ERRORS "-fmessage-length=0 -Wno-fatal-errors "
#define PLAIN_FROM_CLANG PLAIN_ERRORS "-ferror-limit=0 -fcaret-diagnostics -fshow-source-location"
#define PLAIN_FROM_GCC PLAIN_ERRORS "-fmax-errors=0 -fdiagnostics-show-caret"

/* After a colour such as ESC [ 1 ; 31 m, or a link, which ends with BEL or with ESC \. */
static const char *after_escape(const char *at)
{
    if (at[1] == '[')
        at += 2 + strspn(at + 2, "0123456789;:");
    else if (at[1] == ']')
        at += 2 + strcspn(at + 2, "\a\033\n");
    if (*at == '\033')
        at++;
    return *at ? at + 1 : at;
}

/* A source with NULs has them quoted, and what follows one must not be lost. */
static const char *read_plainly(const Captured *raw)
{
    Buffer errors = {0};
    const char *at = raw->output;
    for (const char *end = at + raw->size; at < end;) {
        size_t length = strcspn(at, "\033");
        buffer_add(&errors, at, length);
        at = at[length] ? after_escape(at + length) : at + length + 1;
    }
    return buffer_keep(&errors);
}

bool run_step(Build *b, const Words *command, const char *output)
{
    Words plain = {0};
    /* No later flag takes gcc back from another format. */
    EACH_WORD (word, command)
        if (!starts_with(word, "-fdiagnostics-format="))
            words_add(&plain, "%s", word);
    words_add_each(&plain, b->compiler->is_clang ? PLAIN_FROM_CLANG : PLAIN_FROM_GCC);
    ADD_WORDS(&plain, "-o", output);
    Words environment = words_of("LC_ALL=C");
    Captured step = run_captured(&plain, &environment);
    b->errors = read_plainly(&step);
    if (!step.succeeded)
        require_room(b->errors);
    return step.succeeded;
}
