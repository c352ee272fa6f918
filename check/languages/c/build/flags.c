#include "check/languages/c/build/flags.h"

#include "base/system/paths.h"

#include <string.h>
#include <unistd.h>

#define CPP_HEADERS ".hpp .hh .hxx .h++ .ipp .inl .tcc"
#define CPP_ENDINGS ".cc .cpp .cxx .c++ " CPP_HEADERS

/* The next word belongs to each of these, whatever it looks like. */
#define WITH_A_VALUE                                                                               \
    "-D -U -I -L -l -include -imacros -isystem -iquote -idirafter -x -o -MF -MT -MQ -Xlinker "     \
    "-target -Xclang -Xassembler -Xpreprocessor -mllvm"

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
    Words *own = keep(allocate(flags->sources.count + 1, sizeof *own));
    for (size_t i = 0; i < flags->sources.count; i++)
        own[i] = flags->own[i];
    flags->own = own;
    words_add(&flags->sources, "%s", path);
}

/* `value` is NULL if it has none. */
static void sort_flag(Flags *flags, const char *flag, const char *value)
{
    if (is_listed(flag, DROPPED))
        return;
    /* These have chosen the compiler, and gcc would refuse them. */
    Words alone = WORDS(flag, value);
    if (fits_pattern(flag, "--target=* -target") && target_of_command(&alone))
        return;
    if (starts_with(flag, "-x")) {
        flags->language = value ? value : flag + 2;
    } else if (starts_with(flag, "-std=")) {
        ADD_WORDS(&flags->compiling, flag);
    } else if (flag[0] != '-' && is_source(flag)) {
        flags_add_source(flags, flag);
    } else {
        /* -w would also silence the error for an undeclared function. */
        flag = strcmp(flag, "-w") == 0 ? "-Wno-error" : flag;
        if (flag[0] == '-' || !(has_ending(flag, ".o .a .so .s .S") || strstr(flag, ".so.")))
            ADD_WORDS(&flags->compiling, flag, value);
        ADD_WORDS(&flags->linking, flag, value);
    }
}

Flags flags_sort(const char *subject, const Words *given)
{
    Flags flags = {0};
    flags_add_source(&flags, subject);
    for (size_t i = 0; i < given->count; i++) {
        const char *flag = given->list[i];
        if (!is_listed(flag, WITH_A_VALUE))
            sort_flag(&flags, flag, NULL);
        else if (i + 1 < given->count)
            sort_flag(&flags, flag, given->list[++i]);
        else
            refuse("%s after -- needs a value", flag);
    }
    return flags;
}

Words without_preprocessor_flags(const Words *flags)
{
    Words rest = {0};
    for (size_t i = 0; i < flags->count; i++) {
        const char *flag = flags->list[i];
        const char *value = is_listed(flag, WITH_A_VALUE) ? flags->list[++i] : NULL;
        if (!fits_pattern(flag, "-[DUI]* -include* -imacros* -isystem* -iquote* -idirafter*"))
            ADD_WORDS(&rest, flag, value);
    }
    return rest;
}

/* How much of the flag comes before a path; 0 if it has none. */
static size_t length_before_path(const char *flag)
{
    Words names = words_of("-I -L -include -imacros -isystem -iquote -idirafter");
    EACH_WORD (name, &names)
        if (starts_with(flag, name))
            return strlen(name);
    return 0;
}

/* An -include of a name such as stdint.h is looked for, and is no path. */
static const char *moved_value(const char *flag, const char *value,
                               const char *(*move)(const char *path, const char *folder),
                               const char *folder)
{
    const char *moved = move(value, folder);
    bool is_header_name =
        starts_with(flag, "-include") && !strchr(value, '/') && access(moved, F_OK) != 0;
    return is_header_name ? value : moved;
}

Words move_flags(const Words *flags, const char *(*move)(const char *path, const char *folder),
                 const char *folder)
{
    Words moved = {0};
    for (size_t i = 0; i < flags->count; i++) {
        const char *flag = flags->list[i];
        size_t length = length_before_path(flag);
        if (is_listed(flag, WITH_A_VALUE) && i + 1 < flags->count) {
            const char *value = flags->list[++i];
            ADD_WORDS(&moved, flag, length ? moved_value(flag, value, move, folder) : value);
        } else if (length) {
            words_add(&moved, "%.*s%s", (int)length, flag,
                      moved_value(flag, flag + length, move, folder));
        } else {
            ADD_WORDS(&moved, *flag == '-' ? flag : move(flag, folder));
        }
    }
    return moved;
}

bool flags_say_cpp(const Flags *flags, size_t source)
{
    const char *path = flags->sources.list[source];
    if (flags->language && strcmp(flags->language, "none") != 0)
        return strstr(flags->language, "++");
    if (is_cpp_source(path))
        return true;
    if (source == 0)
        return flags->subject_is_cpp;
    return is_header(path) && flags_say_cpp(flags, 0);
}

bool flags_use_cpp(const Flags *flags)
{
    for (size_t i = 0; i < flags->sources.count; i++)
        if (flags_say_cpp(flags, i))
            return true;
    return false;
}
