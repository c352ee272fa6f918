/* Links a subject although some of its file needs symbols that nothing defines. Each of those is given
 * a place that can be neither read nor run, so it matters only if the search gets there. */
#include "check/subject/build.h"

#include "base/system/process.h"
#include "check/bundle.h"
#include "check/subject/library.h"

#include <stdlib.h>
#include <string.h>

/* The process that loads a subject has these. */
static const char *const provided[] = {"__asan_",      "__ubsan_", "__tsan_", "__lsan_",
                                       "__sanitizer_", "__sancov", "__afl_",  "__cmplog",
                                       "__wrap_",      "__start_", "__stop_"};

static void add_missing(Build *b, const char *text, const char *label, const char *ends)
{
    while ((text = strstr(text, label))) {
        text += strlen(label);
        const char *name = kept("%.*s", (int)strcspn(text, ends), text);
        bool known = words_contain(&b->missing, name);
        for (size_t i = 0; i < COUNT_OF(provided); i++)
            known = known || strncmp(name, provided[i], strlen(provided[i])) == 0;
        if (!known)
            words_add(&b->missing, "%s", name);
    }
}

static void add_stand_ins(const Build *b, Words *command)
{
    Buffer script = {0};
    for (size_t i = 0; i < words_count(&b->missing); i++)
        buffer_print(&script, "\"%s\" = kmpcheck_missing;\n", words_list(&b->missing)[i]);
    words_take(command, unbundle("stand_in.o"));
    words_add(command, "%s", write_temporary("stand_ins.ld", buffer_text(&script)));
    buffer_free(&script);
}

static bool link_once(Build *b, const char *library)
{
    const Flags *flags = &b->sources->flags;
    Words command = begin_command(b);
    words_add_each(&command, "-fPIC -shared -Wl,-Bsymbolic,--no-demangle");
    words_add_each(&command, b->sources->may_repeat ? "-Wl,-z,muldefs" : "");
    words_join(&command, &b->objects);
    words_join(&command, &b->extras);
    if (words_count(&b->missing))
        add_stand_ins(b, &command);
    words_join(&command, &flags->linking);
    words_add_each(&command, b->overriding ? b->overriding : "");
    words_add_each(&command, flags_use_cpp(flags) ? "-lstdc++ -lm" : "-lm");
    /* gcc would link ASan first, and its memcmp would hide one in the user's archives. */
    words_add_each(&command, b->compiler->is_clang ? "" : "-fno-sanitize=address");
    return run_step(b, &command, library);
}

char *link_shared(Build *b)
{
    char *library = temporary_path(kept("%s.so", b->name));
    for (;;) {
        size_t known = words_count(&b->missing);
        bool linked = link_once(b, library);
        Buffer needs = linked ? list_needs(library) : (Buffer){0};
        add_missing(b, buffer_text(&needs), "undefined symbol: ", ",\t\n");
        /* The linker itself objects to those that are declared hidden. */
        add_missing(b, linked ? "" : buffer_text(&b->errors), "hidden symbol `", "'\n");
        add_missing(b, linked ? "" : buffer_text(&b->errors), "undefined reference to `", "'\n");
        buffer_free(&needs);
        if (words_count(&b->missing) > known)
            continue;
        if (linked)
            return library;
        free(library);
        return NULL;
    }
}
