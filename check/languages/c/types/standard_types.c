/* The types of the C++ library in which searches take text and give answers. */
#include "check/languages/c/types/types.h"

#include <string.h>

/* A copy of gigabytes cannot be made. */
#define LONGEST_COPY INT32_MAX

static const struct {
    unsigned mark;
    const char *name;
} headers[] = {{STRING_HEADER, "string"},
               {VIEW_HEADER, "string_view"},
               {VECTOR_HEADER, "vector"},
               {SPAN_HEADER, "span"},
               {EXCEPTIONS_HEADER, "stdexcept"}};

unsigned headers_in_expression(const char *expression)
{
    unsigned needs = 0;
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        const char *name = kept("std::%s", headers[i].name);
        const char *use = strstr(expression, name);
        if ((use && use[strlen(name)] != '_') ||
            strstr(expression, kept("std::basic_%s<", headers[i].name)))
            needs |= headers[i].mark;
    }
    return needs;
}

const char *include_lines(unsigned needs)
{
    Buffer lines = {0};
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        if (needs & headers[i].mark)
            buffer_print(&lines, "#include <%s>\n", headers[i].name);
    return buffer_keep(&lines);
}

static unsigned header_of(const char *template)
{
    const char *name = starts_with(template, "basic_") ? template + strlen("basic_") : template;
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        if (strcmp(headers[i].name, name) == 0)
            return headers[i].mark;
    return 0;
}

/* The template's first argument. */
static const char *first_argument(const char *name)
{
    const char *start = name + strcspn(name, "<") + (strchr(name, '<') != NULL);
    size_t length = 0;
    for (size_t depth = 0; start[length] && (depth || !strchr(",>", start[length])); length++)
        depth += (size_t)((start[length] == '<') - (start[length] == '>'));
    while (length && start[length - 1] == ' ')
        length--;
    return kept("%.*s", (int)length, start);
}

/* Compilers order the words of a type in their own ways. NULL if it is no byte or character. */
static const char *byte_named(const char *type)
{
    if (strchr(type, '<'))
        return NULL;
    static const char *const names[] = {"std::byte", "char8_t", "char16_t", "char32_t", "wchar_t"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strstr(type, names[i]))
            return names[i];
    if (!strstr(type, "char") || strstr(type, "_t"))
        return NULL;
    if (strstr(type, "unsigned"))
        return "unsigned char";
    return strstr(type, "signed") ? "signed char" : "char";
}

static Type integer_named(const char *type)
{
    Words words = words_of(type);
    EACH_WORD (word, &words)
        if (!is_listed(word, "short int long unsigned const"))
            return (Type){0};
    size_t bytes = strstr(type, "short") ? sizeof(short) : sizeof(int);
    if (strstr(type, "long"))
        bytes = strstr(type, "long long") ? sizeof(long long) : sizeof(long);
    return words.count ? integer_type(bytes, !strstr(type, "unsigned")) : (Type){0};
}

static Type container_of(const char *template, const char *byte, bool constant)
{
    bool plain = strcmp(byte, "char") == 0;
    const char *start = plain ? "$p" : kept("(const %s *)$p", byte);
    size_t wide = strstr(byte, "int") ? 4 : character_size(byte);
    if (strstr(byte, "short"))
        wide = 2;
    Type type = {TYPE_STRING, .maximum = SIZE_MAX, .unit = larger(wide, 1),
                 .is_character = character_size(byte)};
    if (strcmp(template, "span") == 0) {
        type.declared = kept("std::span<%s%s>", constant ? "const " : "", byte);
        start = constant ? start : kept("(%s *)$p", byte);
    } else if (plain && strcmp(template, "vector") != 0) {
        type.declared = kept("std::%s", template + strlen("basic_"));
    } else {
        type.declared = kept("std::%s<%s>", template, byte);
    }
    bool vector = strcmp(template, "vector") == 0;
    type.maker =
        kept("%s(%s, %s%s$n)", type.declared, start, vector ? start : "", vector ? " + " : "");
    type.needs = header_of(template);
    type.definition = include_lines(type.needs);
    if (vector || strcmp(template, "basic_string") == 0) {
        type.holder = kept(COPY_HELPER "<%s>($p, $n)", type.declared);
        type.maximum = LONGEST_COPY;
    } else {
        type.opener = ".data()";
    }
    return type;
}

static Type iterator_of(const char *name, const char *byte, bool constant)
{
    const char *template = strstr(name, "basic_string<") ? "basic_string" : "vector";
    if (strstr(name, "span<"))
        template = "span";
    Type type = container_of(template, byte, constant);
    type.kind = TYPE_POSITION;
    type.is_iterator = true;
    type.maker = kept("%s.begin()", type.holder ? type.holder : type.maker);
    type.holder = NULL;
    type.opener = NULL;
    type.declared =
        kept("%s::%siterator", type.declared, constant && *template != 's' ? "const_" : "");
    return type;
}

static Type type_named(const char *name)
{
    const char *template = base_name(name);
    const char *argument = first_argument(name);
    const char *byte = byte_named(argument);
    bool constant = strstr(argument, "const");
    if (strcmp(template, "pair") == 0) {
        /* As the searchers of <functional> answer: where the match begins and ends. */
        bool position =
            byte ? strchr(argument, '*') != NULL : type_named(argument).kind == TYPE_POSITION;
        return (Type){.kind = position ? TYPE_POSITION : TYPE_OTHER};
    }
    if (byte && is_listed(template, "__normal_iterator __wrap_iter"))
        return iterator_of(name, byte, constant);
    if (byte && !strchr(argument, '*') &&
        is_listed(template, "basic_string basic_string_view vector span"))
        return container_of(template, byte, constant);
    Type type = integer_named(argument);
    if (type.kind == TYPE_INTEGER && type.maximum <= UINT32_MAX &&
        is_listed(template, "basic_string basic_string_view"))
        return container_of(template, type.declared, false);
    bool optional = strcmp(template, "optional") == 0;
    if (type.kind != TYPE_INTEGER ||
        !(optional ||
          is_listed(template, "vector list forward_list deque set multiset unordered_set")))
        return (Type){0};
    type.kind = optional ? TYPE_OPTIONAL : TYPE_LIST;
    type.is_plain = false;
    type.declared = kept("std::%s<%s>", template, argument);
    type.definition = kept("#include <%s>\n", strcmp(template, "multiset") == 0 ? "set" : template);
    return type;
}

/* Each layout has a namespace of its own, but for the oldest. */
static unsigned standard_library_of(const char *name)
{
    if (strstr(name, "std::__1::"))
        return LIBCXX;
    if (strstr(name, "std::__2::"))
        return LIBCXX_ABI_2;
    unsigned marks = LIBSTDCXX;
    if (strstr(name, "std::__cxx11::"))
        marks |= NEW_STRINGS;
    if (strstr(name, "std::basic_string<") || strstr(name, "std::list<"))
        marks |= OLD_STRINGS;
    if (strstr(name, "std::__debug::"))
        marks |= DEBUG_MODE;
    if (marks == LIBSTDCXX && starts_with(name, "std::__"))
        return LIBCXX_RENAMED;
    return marks;
}

Type standard_type(const char *name)
{
    Type type = type_named(name);
    type.needs |= type.declared ? standard_library_of(name) : 0;
    return type;
}
