#include "check/languages/c/build/flags.h"

#include <string.h>

#define CPP_HEADERS ".hpp .hh .hxx .h++ .ipp .inl .tcc"
#define CPP_ENDINGS ".cc .cpp .cxx .c++ " CPP_HEADERS

/* The next word belongs to each of these, whatever it looks like. */
#define WITH_A_VALUE                                                                               \
    "-D -U -I -L -l -include -imacros -isystem -iquote -idirafter -x -o -MF -MT -MQ -Xlinker "     \
    "-Xclang -Xassembler -Xpreprocessor -mllvm"

/* From a pasted command line, these would write the user's files, leave the build undone, or give the
 * subject a sanitizers' runtime of its own. */
#define DROPPED "-o -c -MD -MMD -MP -MF -MT -MQ -static-libasan -static-libubsan -static-libsan"

bool is_source(const char *path)
{
    return has_ending_in_any_case(path, ".c .h .inc " CPP_ENDINGS);
}

bool is_header(const char *path)
{
    return has_ending_in_any_case(path, ".h .inc " CPP_HEADERS);
}

bool is_cpp_source(const char *path)
{
    return has_ending(path, ".C") || has_ending_in_any_case(path, CPP_ENDINGS);
}

void flags_add_source(Flags *flags, const char *path)
{
    words_add(&flags->sources, "%s", path);
    buffer_add(&flags->own, &(Words){0}, sizeof(Words));
}

Words *flags_of_source(const Flags *flags, size_t source)
{
    return (Words *)(void *)flags->own.data + source;
}

void flags_drop_last_source(Flags *flags)
{
    size_t last = flags->sources.count - 1;
    words_cut(&flags->sources, last);
    buffer_cut(&flags->own, last * sizeof(Words));
}

static void add_flag(Words *list, const char *flag, const char *value)
{
    words_add(list, "%s", flag);
    if (value)
        words_add(list, "%s", value);
}

static void sort_flag(Flags *flags, const char *flag, const char *value)
{
    if (is_listed(flag, DROPPED))
        return;
    if (starts_with(flag, "-x")) {
        flags->language = value ? value : flag + 2;
    } else if (starts_with(flag, "-std=")) {
        add_flag(&flags->compiling, flag, NULL);
    } else if (flag[0] != '-' && is_source(flag)) {
        flags_add_source(flags, flag);
    } else {
        /* -w would also silence the error for an undeclared function. */
        flag = strcmp(flag, "-w") == 0 ? "-Wno-error" : flag;
        if (flag[0] == '-' || !(has_ending(flag, ".o .a .so .s .S") || strstr(flag, ".so.")))
            add_flag(&flags->compiling, flag, value);
        add_flag(&flags->linking, flag, value);
    }
}

Flags flags_sort(const char *subject, const Words *given)
{
    Flags flags = {0};
    flags_add_source(&flags, subject);
    char **words = given->list;
    for (size_t i = 0; i < given->count; i++) {
        const char *flag = words[i];
        if (is_listed(flag, WITH_A_VALUE) && !words[++i]) {
            refuse("%s after -- needs a value", flag);
            break;
        }
        sort_flag(&flags, flag, words[i] == flag ? NULL : words[i]);
    }
    return flags;
}

bool flags_say_cpp(const Flags *flags, size_t source)
{
    const char *path = flags->sources.list[source];
    if (flags->language && strcmp(flags->language, "none") != 0)
        return strstr(flags->language, "++");
    return is_cpp_source(path) ||
           (source ? is_header(path) && flags_say_cpp(flags, 0) : flags->subject_is_cpp);
}

bool flags_use_cpp(const Flags *flags)
{
    bool cpp = false;
    for (size_t i = 0; i < flags->sources.count; i++)
        cpp = cpp || flags_say_cpp(flags, i);
    return cpp;
}

void flags_free(Flags *flags)
{
    while (flags->sources.count)
        flags_drop_last_source(flags);
    buffer_free(&flags->own);
}
