/* Finds the function to test among those that an object file or library exports. */
#include "check/languages/c/build/sources.h"

#include "oracle/loading/load.h"

#include <string.h>

enum { MOST_CHOICES = 20 };

const char *listed_choices(Words choices)
{
    size_t count = choices.count;
    words_cut(&choices, MOST_CHOICES);
    if (count > MOST_CHOICES)
        words_add(&choices, "and %zu more", count - MOST_CHOICES);
    return words_framed(&choices, "\n  ", "");
}

static bool is_scaffolding(const char *name)
{
    return is_listed(name, "main _init _fini __clang_call_terminate");
}

static bool is_named(const Symbol *code, const char *wanted)
{
    if (strcmp(code->name, wanted) == 0)
        return true;
    return strcmp(code->written, wanted) == 0 || starts_with(code->written, kept("%s(", wanted));
}

/* Weak C++ symbols are mostly templates that came in with headers. */
static const char *list_choices(const Symbols *code)
{
    Words choices = {0};
    EACH (const Symbol, each, code)
        if (!is_scaffolding(each->written) && !(each->is_weak && strchr(each->written, '(')))
            ADD_WORDS(&choices, each->written);
    return listed_choices(choices);
}

static bool refuse_listing(const Spec *told, bool is_library, const char *wanted, size_t matches,
                           const char *choices)
{
    const char *file = told->name;
    if (!*choices)
        return refuse("%s has no function %s\nIf the search is a macro or a method of a template, "
                      "give --call.",
                      file, wanted ? wanted : "that can be a search");
    if (matches > 1 && wanted)
        return refuse("%s has several functions %s; give one in full with --symbol:%s", file,
                      wanted, choices);
    if (wanted)
        return refuse("%s has no function %s; give --call, or choose one with --symbol:%s", file,
                      wanted, choices);
    if (told->claims.shape == SHAPE_STREAM)
        return refuse(
            "%s needs NAME_open, NAME_feed and NAME_close, with C linkage; if it has several, "
            "choose with --symbol NAME:%s",
            file, choices);
    if (!is_library)
        return refuse(
            "%s has no function that takes a text and a pattern. Say how to search, as in\n"
            "--call '(PREPARE(pattern, m), FIND(text, n))', or choose one with --symbol:%s",
            file, choices);
    return refuse("%s exports several functions; choose one with --symbol:%s", file, choices);
}

static bool may_be_the_only_one(const Symbol *code, size_t count, const char *suffix)
{
    if (is_scaffolding(code->name) || (code->is_weak && count > 1))
        return false;
    return !*suffix || has_ending(code->name, suffix);
}

bool choose_export(const Spec *told, const char *path, bool is_library, Symbol *chosen)
{
    const char *suffix = told->claims.shape == SHAPE_STREAM ? stream_suffixes[0] : "";
    const char *wanted = told->symbol ? kept("%s%s", told->symbol, suffix) : NULL;
    Elf *elf = open_elf(path);
    if (!next_section(elf, &(ElfSection){0}))
        return refuse("cannot list the functions of %s: it is cut short, or has no section headers",
                      told->name);
    Symbols exports = exported_symbols(elf);
    Symbols code = {0};
    EACH (const Symbol, each, &exports)
        if (each->is_in_code)
            APPEND(&code, *each);
    demangle_symbols(&code);
    size_t matches = 0;
    const Symbol *match = NULL;
    EACH (const Symbol, each, &code) {
        bool fits = wanted ? is_named(each, wanted) : may_be_the_only_one(each, code.count, suffix);
        /* A library may export one name in several versions. */
        if (fits && (!match || strcmp(each->name, match->name) != 0)) {
            matches++;
            match = each;
        }
    }
    if (matches != 1)
        return refuse_listing(told, is_library, wanted, matches, list_choices(&code));
    chosen->name = kept("%.*s", (int)(strlen(match->name) - strlen(suffix)), match->name);
    chosen->written =
        kept("%.*s", (int)(strcspn(match->written, "(") - strlen(suffix)), match->written);
    return true;
}
