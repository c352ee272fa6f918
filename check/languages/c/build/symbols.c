/* Finds the function to test among those that an object file or library exports. */
#include "check/languages/c/build/library.h"

#include "base/system/process.h"
#include "oracle/loading/load.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LISTED_NAMES = 20 };

/* Adds a word for each exported function: nm's letter for it, and then its name. */
static void read_exports(const Spec *told, const char *path, bool is_library, bool demangled,
                         Words *exports)
{
    if (!program_exists("nm"))
        refuse("nm is needed to find the function; install binutils");
    Words command = {0};
    words_add_each(&command, "nm --defined-only --extern-only --no-sort");
    words_add_each(&command, is_library ? "--dynamic" : "");
    words_add_each(&command, demangled ? "--demangle" : "");
    words_add(&command, "%s", path);
    Buffer output = {0};
    /* GNU nm spends most of its time loading plug-ins, unless it is told of one. Others refuse that. */
    Words quick = {0};
    words_join(&quick, &command);
    words_add(&quick, "--plugin=/dev/null");
    bool listed = run_captured(&quick, NULL, &output);
    words_free(&quick);
    if (!listed)
        buffer_cut(&output, 0);
    if (!listed && !run_captured(&command, NULL, &output))
        refuse("cannot list the functions of %s:\n%s", told->name, buffer_text(&output));
    for (char *rest = buffer_text(&output), *line; (line = strsep(&rest, "\n"));) {
        const char *type = line + strspn(line, "0123456789abcdef");
        if (strlen(type) > 3 && type[0] == ' ' && strchr("TWi", type[1]) && type[2] == ' ')
            words_add(exports, "%c%.*s", type[1], (int)strcspn(type + 3, "@"), type + 3);
    }
    buffer_free(&output);
    words_free(&command);
}

static bool is_scaffolding(const char *name)
{
    return is_listed(name, "main _init _fini __clang_call_terminate");
}

static bool is_named(const char *linked, const char *written, const char *wanted)
{
    size_t length = strlen(wanted);
    return strcmp(linked, wanted) == 0 ||
           (strncmp(written, wanted, length) == 0 && (!written[length] || written[length] == '('));
}

static bool refuse_listing(const Spec *told, bool is_library, const char *wanted, size_t matches,
                           const Words *written)
{
    Buffer list = {0};
    size_t count = 0;
    for (size_t i = 0; i < words_count(written); i++) {
        const char *entry = words_list(written)[i];
        /* Weak C++ symbols are mostly templates that came in with headers. */
        bool noise = is_scaffolding(entry + 1) || (entry[0] == 'W' && strchr(entry, '('));
        if (!noise && count++ < MOST_LISTED_NAMES)
            buffer_print(&list, "\n  %s", entry + 1);
    }
    if (count > MOST_LISTED_NAMES)
        buffer_print(&list, "\n  and %zu more", count - MOST_LISTED_NAMES);
    const char *choices = buffer_keep(&list);
    if (count == 0)
        return refuse(
            "%s has no function %s\nIf the search is a macro or a method of a template, give "
            "--call.",
            told->name, wanted ? wanted : "that can be a search");
    if (matches > 1 && wanted)
        return refuse("%s has several functions %s; give one in full with --symbol:%s", told->name,
                      wanted, choices);
    if (wanted)
        return refuse("%s has no function %s; give --call, or choose one with --symbol:%s",
                      told->name, wanted, choices);
    if (told->claims.shape == SHAPE_STREAM)
        return refuse(
            "%s needs NAME_open, NAME_feed and NAME_close, with C linkage; if it has several, "
            "choose with --symbol NAME:%s",
            told->name, choices);
    if (!is_library)
        return refuse(
            "%s has no function that takes a text and a pattern. Say how to search, as in\n"
            "--call '(PREPARE(pattern, m), FIND(text, n))', or choose one with --symbol:%s",
            told->name, choices);
    return refuse("%s exports several functions; choose one with --symbol:%s", told->name, choices);
}

bool choose_export(const Spec *told, const char *path, bool is_library, Export *export)
{
    const char *wanted = told->symbol;
    const char *suffix = told->claims.shape == SHAPE_STREAM ? stream_suffixes[0] : "";
    const char *full = wanted ? kept("%s%s", wanted, suffix) : NULL;
    Words linked = {0};
    Words written = {0};
    read_exports(told, path, is_library, false, &linked);
    bool mangled = false;
    for (size_t i = 0; i < words_count(&linked); i++)
        mangled = mangled || strncmp(words_list(&linked)[i] + 1, "_Z", 2) == 0;
    if (mangled)
        read_exports(told, path, is_library, true, &written);
    else
        words_join(&written, &linked);

    size_t matches = 0;
    const char *chosen[2] = {"", ""};
    for (size_t i = 0; i < smaller(words_count(&linked), words_count(&written)); i++) {
        const char *name = words_list(&linked)[i] + 1;
        const char *plain = words_list(&written)[i] + 1;
        bool eligible = (name[-1] != 'W' || words_count(&linked) == 1) && !is_scaffolding(name) &&
                        (!*suffix || has_ending(name, suffix));
        /* A library may export one name in several versions. */
        if ((full ? is_named(name, plain, full) : eligible) && strcmp(name, chosen[0]) != 0) {
            matches++;
            chosen[0] = name;
            chosen[1] = plain;
        }
    }
    if (matches == 1) {
        export->linked = kept("%.*s", (int)(strlen(chosen[0]) - strlen(suffix)), chosen[0]);
        export->name = kept("%.*s", (int)(strcspn(chosen[1], "(") - strlen(suffix)), chosen[1]);
    } else {
        refuse_listing(told, is_library, full, matches, &written);
    }
    words_free(&linked);
    words_free(&written);
    return matches == 1;
}
