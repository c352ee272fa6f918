#include "check/spec/allowed.h"

#include <string.h>

enum { FIRST_CHECK = 4 };

/* UBSan's checks have the names of -fsanitize, and its reports have other ones. */
static const struct {
    const char *name, *verdicts;
} known[] = {
    {"empty-pattern", ""},
    {"long-pattern", ""},
    {"leak", ""},
    {"uninitialized", ""},
    {"alignment", "misaligned-pointer-use alignment-assumption"},
    {"bool", "invalid-bool-load"},
    {"bounds", "out-of-bounds-index"},
    {"builtin", "invalid-builtin-use"},
    {"enum", "invalid-enum-load"},
    {"float-cast-overflow", "float-cast-overflow"},
    {"function", "function-type-mismatch"},
    {"integer-divide-by-zero", "integer-divide-by-zero"},
    {"nonnull-attribute", "invalid-null-argument"},
    {"null", "null-pointer-use"},
    {"object-size", "insufficient-object-size"},
    {"pointer-overflow", "pointer-overflow nullptr-with-offset nullptr-with-nonzero-offset "
                         "nullptr-after-nonzero-offset"},
    {"returns-nonnull-attribute", "invalid-null-return"},
    {"shift-base", "invalid-shift-base"},
    {"shift-exponent", "invalid-shift-exponent"},
    {"shift", "invalid-shift-base invalid-shift-exponent"},
    {"signed-integer-overflow", "signed-integer-overflow"},
    {"unsigned-integer-overflow", "unsigned-integer-overflow"},
    {"vla-bound", "non-positive-vla-index"},
    {"vptr", "dynamic-type-mismatch"},
    /* ASan's have only the name in its reports. */
    {"alloc-dealloc-mismatch", NULL},
    {"container-overflow", NULL},
    {"dynamic-stack-buffer-overflow", NULL},
    {"global-buffer-overflow", NULL},
    {"heap-buffer-overflow", NULL},
    {"heap-use-after-free", NULL},
    {"new-delete-type-mismatch", NULL},
    {"stack-buffer-overflow", NULL},
    {"stack-buffer-underflow", NULL},
    {"stack-use-after-scope", NULL},
};

static bool refuse_name(const char *name)
{
    Buffer names = {0};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        buffer_print(&names, "%s%s", i % 4 ? " " : "\n  ", known[i].name);
    return refuse("--" ALLOW_OPTION " does not know '%s'. It takes these, with commas between:%s",
                  name, (char *)buffer_keep(&names));
}

bool add_allowed_names(uint64_t *names, const char *list)
{
    for (char *rest = kept("%s", list), *name; (name = strsep(&rest, ","));) {
        size_t i = 0;
        while (strcmp(name, known[i].name) != 0)
            if (++i == COUNT_OF(known))
                return refuse_name(name);
        *names |= (uint64_t)1 << i;
    }
    return true;
}

const char *allowed_names(uint64_t names)
{
    Words list = {0};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (names >> i & 1)
            ADD_WORDS(&list, known[i].name);
    return words_joined(&list, ",");
}

uint64_t names_covering(const char *verdict)
{
    uint64_t names = 0;
    for (size_t i = FIRST_CHECK; *verdict && i < COUNT_OF(known); i++)
        if (is_listed(verdict, known[i].verdicts ? known[i].verdicts : known[i].name))
            names |= (uint64_t)1 << i;
    return names;
}

static size_t narrowest_name(const char *verdict)
{
    uint64_t names = names_covering(verdict);
    return names ? (size_t)__builtin_ctzll(names) : 0;
}

const char *sanitizer_for(const char *verdict)
{
    if (strcmp(verdict, UNSET_VERDICT) == 0)
        return "memory";
    size_t i = narrowest_name(verdict);
    if (!i)
        return NULL;
    return known[i].verdicts ? known[i].name : "address";
}

bool may_corrupt(const char *verdict)
{
    size_t i = narrowest_name(verdict);
    return !known[i].verdicts || is_listed(known[i].name, "bounds object-size");
}

const char *print_disabling_flags(Buffer *flags, uint64_t names)
{
    for (size_t i = FIRST_CHECK; i < COUNT_OF(known); i++) {
        if (names >> i & 1 && !known[i].verdicts)
            return known[i].name;
        if (names >> i & 1)
            buffer_print(flags, " -fno-sanitize=%s", known[i].name);
    }
    return NULL;
}

Allowed allowed_union(Allowed a, Allowed b)
{
    return (Allowed){a.names | b.names, larger(a.padding, b.padding),
                     larger(a.aligned_reads, b.aligned_reads), a.contract | b.contract};
}

const char *allowed_options(Allowed allowed)
{
    Buffer line = {0};
    if (allowed.names)
        buffer_print(&line, " --" ALLOW_OPTION " %s", allowed_names(allowed.names));
    if (allowed.padding)
        buffer_print(&line, " --" PADDING_OPTION " %zu", allowed.padding);
    if (allowed.aligned_reads)
        buffer_print(&line, " --" ALIGNED_READS_OPTION " %zu", allowed.aligned_reads);
    buffer_print(&line, "%s", contract_options(allowed.contract));
    const char *text = buffer_keep(&line);
    return text + (*text == ' ');
}
