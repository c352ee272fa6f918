/* Which files are worth compiling or loading, by their text alone. */
#include "check/project/project.h"

#include "base/system/paths.h"
#include "check/languages/sketch.h"
#include "check/repro/repro.h"

#include <string.h>

Functions sketches_of(const char *file)
{
    const Language *language = source_language(file);
    if (!language || !language->sketch || !is_regular_file(file) || is_untouched_program(file))
        return (Functions){0};
    const char *text = read_text(file);
    return language->sketch(text + (starts_with(text, "\xef\xbb\xbf") ? 3 : 0));
}

static bool may_be_string(const Type *type)
{
    if (type->kind == TYPE_DYNAMIC)
        return !*type->written ||
               mentions_any(type->written, words_of("str Str byte memoryview Any Seq"));
    return type->kind == TYPE_POSITION || type->kind == TYPE_STRING;
}

static size_t count_strings(const Function *sketch)
{
    size_t strings = 0;
    for (size_t i = 0; i < sketch->count; i++)
        strings += may_be_string(&sketch->parameters[i].type);
    return strings;
}

static bool takes_one_string(const Function *sketch)
{
    for (size_t i = 0; i < sketch->count; i++)
        if (sketch->parameters[i].type.unit || is_dynamic(sketch))
            return count_strings(sketch) == 1;
    return false;
}

/* A method may get its pattern from a constructor, which a sketch does not show. */
bool may_be_a_search(const Function *sketch, const Spec *told)
{
    if (sketch->is_alias)
        return names_a_search(sketch->name);
    bool is_named =
        names_a_search(sketch->name) || (sketch->owner && names_a_search(sketch->owner));
    if (count_strings(sketch) < SIDES && !is_named)
        return false;
    Likeness likeness = likeness_of(sketch, told);
    if (likeness >= NAMED)
        return true;
    bool may_be_method = takes_one_string(sketch) && !names_another_job(sketch->name);
    return (likeness == SUSPECTED || may_be_method) && seems_to_scan(sketch);
}

/* With blanks for its dots, which would be taken for scopes. */
static const char *stem_of(const char *file)
{
    const char *name = file_name(file);
    const char *dot = strrchr(name, '.');
    return replaced(kept("%.*s", (int)(dot ? dot - name : 0), name), ".", " ");
}

bool is_named_after_an_algorithm(const char *file)
{
    const char *stem = stem_of(file);
    return (meanings_of(stem) & WORD_ALGORITHM) && has_only_known_words(stem) &&
           !names_another_job(stem);
}

/* kmp.py and strstr.c are worth opening for their names, but not search.c, which may search anything. */
bool may_hold_a_search(const Spec *told, const Functions *sketches)
{
    bool is_named = meanings_of(stem_of(told->name)) & (WORD_ALGORITHM | DECLARES_LIBC);
    EACH (const Function, each, sketches)
        if (is_named || may_be_a_search(each, told))
            return true;
    return false;
}
