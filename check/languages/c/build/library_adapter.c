/* Builds the adapter for a library. A std::string is laid out in one way by libc++ and in two by
 * libstdc++, so the adapter must make its arguments with the very one that the library was built on. */
#include "check/languages/c/build/build.h"

#include "base/system/process.h"

typedef struct {
    unsigned mark;
    const char *name;
    const char *flags;
    const char *condition; /* for the preprocessor; true where the flags had their effect */
} Variant;

static const Variant variants[] = {
    {LIBCXX, "libc++", "", "_LIBCPP_ABI_VERSION == 1"},
    {LIBCXX_ABI_2, "libc++ with its second ABI", "", "_LIBCPP_ABI_VERSION == 2"},
    {LIBCXX_RENAMED, "a libc++ of its own", "", "0"},
    {LIBSTDCXX, "libstdc++", "", "__GLIBCXX__"},
    {NEW_STRINGS, "its C++11 ABI", "-D_GLIBCXX_USE_CXX11_ABI=1", "_GLIBCXX_USE_CXX11_ABI"},
    {OLD_STRINGS, "its old ABI", "-D_GLIBCXX_USE_CXX11_ABI=0", "!_GLIBCXX_USE_CXX11_ABI"},
    {DEBUG_MODE, "its debug mode", "-D_GLIBCXX_DEBUG", "defined _GLIBCXX_DEBUG"},
};

/* Adds the flags to the compiler's command, and says whether its headers are then the right ones. */
static bool adopt(Compiler *compiler, unsigned marks)
{
    if (compiler->command.count == 0)
        return false;
    if (compiler->is_clang)
        words_add(&compiler->command, "-stdlib=%s", marks & LIBSTDCXX ? "libstdc++" : "libc++");
    Buffer test = {0};
    buffer_print(&test, "#include <cstddef>\n");
    for (const Variant *each = variants; each < variants + COUNT_OF(variants); each++) {
        if (!(marks & each->mark))
            continue;
        words_add_each(&compiler->command, each->flags);
        buffer_print(&test, "#if !(%s)\n#error\n#endif\n", each->condition);
    }
    Build b = {"standard", "-E -x c++", .compiler = compiler};
    Words command = begin_command(&b);
    words_add(&command, "%s", write_temporary("standard", buffer_keep(&test)));
    return run_step(&b, &command, temporary_path("standard.ii"));
}

static void refuse_without(unsigned marks)
{
    Words names = {0};
    for (const Variant *each = variants; each < variants + COUNT_OF(variants); each++)
        if (marks & each->mark)
            words_add(&names, "%s", each->name);
    refuse(
        "the library is built on %s, so the search's arguments must be too, and no compiler here\n"
        "can do that. Name one in CXX, or check the source.\n"
        "On Debian, libc++ takes the packages clang, libc++-dev and libc++abi-dev.",
        words_joined(&names, " and "));
}

static unsigned needs_of(const Functions *functions)
{
    unsigned needs = 0;
    EACH (const Function, f, functions) {
        needs |= f->result.needs;
        for (size_t i = 0; i < f->count; i++)
            needs |= f->parameters[i].type.needs;
    }
    return needs;
}

Compiler adapter_compiler(const Target *target, bool cpp, unsigned headers,
                          const Functions *imports)
{
    Compiler compiler = compiler_choose(target, cpp, false);
    unsigned marks = (headers | needs_of(imports)) & ANY_LIBRARY;
    if (!marks || adopt(&compiler, marks))
        return compiler;
    compiler =
        compiler_named("CXX", is_foreign_target(target) ? with_target("clang", target) : "clang");
    compiler.target = target;
    if (!adopt(&compiler, marks))
        refuse_without(marks);
    return compiler;
}

const char *adapter_dialect(unsigned headers)
{
    return headers & SPAN_HEADER ? "-std=gnu++2a -x c++" : CPP_FLAGS;
}

const char *build_adapter(const Target *target, const char *text, bool cpp, unsigned headers,
                          const Functions *imports)
{
    if (!require_executable_temporaries())
        return NULL;
    Compiler compiler = adapter_compiler(target, cpp, headers, imports);
    const char *library = temporary_path("adapter.so");
    const char *dialect = adapter_dialect(headers | needs_of(imports));
    Build b = {"adapter", "-fPIC -shared", .compiler = &compiler};
    Words command = begin_command(&b);
    words_add_each(&command, cpp ? dialect : "-x c");
    words_add(&command, "%s", write_temporary("adapter", text));
    words_add_each(&command, cpp ? "-lstdc++" : "");
    if (!run_step(&b, &command, library))
        refuse("the call does not compile:\n%s", b.errors);
    return refusal() ? NULL : library;
}
