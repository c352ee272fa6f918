/* Runs a compiler or linker, and reads what it says in one plain form, whatever the user's flags and
 * environment ask for. */
#include "check/languages/c/build/build.h"

#include "base/system/process.h"
#include "check/room.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Guesses are judged by the number of errors, and read the lines that those quote. */
#define PLAIN_ERRORS "-fmessage-length=0 -Wno-fatal-errors "
#define PLAIN_FROM_CLANG PLAIN_ERRORS "-ferror-limit=0 -fcaret-diagnostics -fshow-source-location"
#define PLAIN_FROM_GCC PLAIN_ERRORS "-fmax-errors=0 -fdiagnostics-show-caret"

BuildStep begin_step(const Build *b, const Words *command, int input, const char *output)
{
    Words plain = {0};
    /* No later flag takes gcc back from another format. */
    EACH_WORD (word, command)
        if (!starts_with(word, "-fdiagnostics-format="))
            words_add(&plain, "%s", word);
    words_add_each(&plain, b->compiler->is_clang ? PLAIN_FROM_CLANG : PLAIN_FROM_GCC);
    ADD_WORDS(&plain, "-o", output);
    Words environment = WORDS("LC_ALL=C", kept("TMPDIR=%s", temporary_path("")));
    /* In memory, so that there is room to say that the disk is full. */
    BuildStep step = {.log = memfd_create("errors", MFD_CLOEXEC)};
    if (step.log < 0)
        refuse("cannot keep the compiler's errors: %s", last_error());
    step.child = spawn(&plain, &environment, (int[CHILD_FILES]){input, step.log, step.log});
    return step;
}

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
static const char *read_plainly(int log)
{
    Buffer raw = {0};
    buffer_read_file(&raw, kept("/proc/self/fd/%d", log));
    Buffer errors = {0};
    const char *at = buffer_text(&raw);
    for (const char *end = at + raw.size; at < end;) {
        size_t length = strcspn(at, "\033");
        buffer_add(&errors, at, length);
        at = at[length] ? after_escape(at + length) : at + length + 1;
    }
    buffer_free(&raw);
    return buffer_keep(&errors);
}

bool end_step(Build *b, BuildStep step)
{
    int status = -1;
    wait_for(step.child, -1, &status);
    b->errors = read_plainly(step.log);
    close(step.log);
    if (status != 0)
        require_room(b->errors);
    return status == 0;
}

void abandon_step(BuildStep step)
{
    stop(step.child);
    close(step.log);
}

bool run_step(Build *b, const Words *command, const char *output)
{
    return end_step(b, begin_step(b, command, 0, output));
}
