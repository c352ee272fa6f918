/* Compiles the judge for another CPU, from the sources that kmpcheck carries. */
#include "check/languages/c/cpus/cpus.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/bundle.h"
#include "check/room.h"

#include <string.h>
#include <unistd.h>

#define GUEST_FLAGS                                                                                \
    "-std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -w -fPIC -fasynchronous-unwind-tables"

typedef LIST_OF(Words) Commands;

static bool require_success(bool succeeded, const char *output, const Compiler *compiler)
{
    return succeeded ||
           (require_room(output) && refuse("%s cannot build kmpcheck's judge for %s:\n%.2000s",
                                           compiler->name, compiler->target->name, output));
}

static const char *log_of(size_t index)
{
    return temporary_path(kept("guest-%zu.log", index));
}

/* The oldest is waited for first, which costs little where all take about as long. */
static bool run_side_by_side(const Commands *commands, const Compiler *compiler)
{
    size_t at_once = smaller(usable_cpus() + 1, 16);
    pid_t *children = keep(allocate(commands->count, sizeof *children));
    for (size_t i = 0; i < commands->count + at_once; i++) {
        int status = 0;
        if (i >= at_once && wait_for(children[i - at_once], -1, &status) && status)
            require_success(false, read_text(log_of(i - at_once)), compiler);
        if (i < commands->count)
            children[i] = spawn_logged(&commands->list[i], NULL, log_of(i));
    }
    return !refusal();
}

static const char *flags_for(const char *name, const Compiler *compiler, bool judges_builtins)
{
    if (!starts_with(name, "impl/"))
        return "-O1";
    return judges_builtins ? kept("-O1 -g1 %s", sanitizing_flags(compiler)) : "-O0";
}

static void add_compilation(Commands *commands, Words *objects, const Compiler *compiler,
                            const char *source, const char *flags)
{
    Words command = words_copy(&compiler->command);
    words_add_each(&command, GUEST_FLAGS);
    words_add_each(&command, flags);
    ADD_WORDS(objects, temporary_path(kept("guest-%zu.o", objects->count)));
    ADD_WORDS(&command, "-iquote", unbundle_sources(), "-x", "c", "-c", source, "-o",
              objects->list[objects->count - 1]);
    APPEND(commands, command);
}

const char *build_guest(const Compiler *compiler, bool judges_builtins)
{
    const char *guest = temporary_path(
        kept("%s-%s", judges_builtins ? "built-ins" : "guest", compiler->target->name));
    if (access(guest, X_OK) == 0)
        return guest;
    if (!require_executable_temporaries())
        return NULL;
    Commands commands = {0};
    Words objects = {0};
    for (const Bundled *each = bundled_sources; each->name; each++) {
        if (!has_ending(each->name, ".c") || strstr(each->name, "/linked_in/"))
            continue;
        const char *source = kept("%s/%s", unbundle_sources(), each->name);
        add_compilation(&commands, &objects, compiler, source,
                        flags_for(each->name, compiler, judges_builtins));
        if (has_word(read_text(source), "WATCHED"))
            add_compilation(&commands, &objects, compiler, source,
                            "-O1 -DWATCHING -include oracle/steps.h");
    }
    if (!run_side_by_side(&commands, compiler))
        return NULL;
    Words link = words_copy(&compiler->command);
    words_join(&link, &objects);
    words_add_each(&link, "-pie -ldl -pthread -Wl,-z,now,--wrap=_exit "
                          "-Wl,--export-dynamic-symbol=__ubsan_on_report,"
                          "--export-dynamic-symbol=kmpcheck_cpu_features");
    if (judges_builtins && compiler->runtime)
        ADD_WORDS(&link, compiler->runtime, compiler->is_clang ? NULL : "-lubsan");
    ADD_WORDS(&link, "-o", guest);
    Captured linked = run_captured(&link, NULL);
    return require_success(linked.succeeded, linked.output, compiler) ? guest : NULL;
}
