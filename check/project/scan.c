/* Which files are worth compiling or loading, by their text alone. */
#include "check/project/project.h"

#include "base/system/paths.h"
#include "check/languages/sketch.h"

Functions sketches_of(const char *file)
{
    const Language *language = source_language(file);
    return language && is_regular_file(file) ? language->sketch(read_text(file)) : (Functions){0};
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
    if (count_strings(sketch) < SIDES && !names_a_search(sketch->name))
        return false;
    Likeness likeness = likeness_of(sketch, told);
    if (likeness >= NAMED)
        return true;
    bool may_be_method = takes_one_string(sketch) && !names_another_job(sketch->name);
    return (likeness == SUSPECTED || may_be_method) && seems_to_scan(sketch);
}

/* As kmp.py and strstr.c are, but not search.c, which may search anything. */
static bool is_named_after_a_search(const char *file)
{
    char *stem = kept("%s", file_name(file));
    for (char *at = stem; *at; at++)
        *at = *at == '.' ? ' ' : *at;
    return meanings_of(stem) & (WORD_ALGORITHM | DECLARES_LIBC);
}

bool may_hold_a_search(const Spec *told, const Functions *sketches)
{
    bool is_named = is_named_after_a_search(told->name);
    EACH (const Function, each, sketches)
        if ((is_named && count_strings(each)) || may_be_a_search(each, told))
            return true;
    return false;
}
