#include "check/spec/signature.h"

#include <string.h>

const Function *function_linked(const Functions *functions, const char *linked)
{
    EACH (const Function, each, functions)
        if (strcmp(each->linked, linked) == 0)
            return each;
    return NULL;
}

const char *base_name(const char *name)
{
    const char *start = name;
    size_t depth = 0;
    for (const char *at = name; *at; at++) {
        if (*at == '<')
            depth++;
        else if (*at == '>' && depth)
            depth--;
        else if ((*at == ':' || *at == '.') && !depth)
            start = at + 1;
    }
    return strchr(start, '<') ? kept("%.*s", (int)strcspn(start, "<"), start) : start;
}

bool is_called(const char *name, const char *wanted)
{
    size_t length = strlen(name);
    size_t start = length - smaller(strlen(wanted), length);
    return strcmp(name + start, wanted) == 0 && (start == 0 || strchr(":.", name[start - 1]));
}
