/* Sources count on their own build for flags and headers. Without it, their errors suggest which. */
#include "check/subject/build.h"

#include "base/system/paths.h"
#include "base/system/process.h"

#include <string.h>

#define C_HEADERS                                                                                  \
    "assert.h limits.h stdbool.h stddef.h stdint.h stdio.h stdlib.h string.h sys/types.h"
#define CPP_HEADERS "algorithm cstring iostream map string string_view unordered_map vector"

enum { IN_C = 1, IN_CPP = 2 };

typedef struct {
    unsigned languages;
    const char *sign; /* what the errors must mention */
    const char *flags, *headers;
    const char *remark;
} Guess;

static const Guess guesses[] = {
    {IN_C | IN_CPP, "target ", .flags = "-march=native"},
    {IN_C, "", .flags = "-D_GNU_SOURCE"},
    {IN_C | IN_CPP, "__m", .headers = "immintrin.h", .remark = "<immintrin.h> was included first"},
    {IN_C, "", .headers = C_HEADERS, .remark = "the usual standard headers were included first"},
    {IN_CPP, "", .flags = "-std=gnu++2a"},
    {IN_CPP, "", .headers = C_HEADERS " " CPP_HEADERS,
     .remark = "the usual standard headers were included first"},
    {IN_CPP, "", .flags = "-std=gnu++14"},
    /* The last resort, and safe only while no such function's result is taken for a pointer. */
    {IN_C, "implicit",
     .flags = "-Wno-error=implicit-function-declaration -Werror=int-conversion "
              "-Werror=int-to-pointer-cast",
     .remark = "functions that it does not declare were taken to return int"},
};

typedef struct {
    Build *build;
    size_t source;
    bool (*attempt)(Build *b, size_t source);
    bool built;
} Trial;

static size_t count_errors(const char *errors)
{
    size_t count = 0;
    while ((errors = strstr(errors, " error: ")))
        count++, errors++;
    return count;
}

/* Errors may also grow in number because the compiler got further. */
static bool is_progress(const char *before, const char *after)
{
    bool reached_code = strstr(after, "target ") && !strstr(before, "target ");
    bool stopped = strstr(before, " fatal error: ");
    if (stopped != (strstr(after, " fatal error: ") != NULL))
        return stopped;
    return count_errors(after) < count_errors(before) || reached_code;
}

/* Tries again after a change. If that did not help, the errors are left as they were. */
static bool helps(Trial *t)
{
    Buffer before = t->build->errors;
    t->build->errors = (Buffer){0};
    t->built = t->attempt(t->build, t->source);
    bool helped = t->built || is_progress(buffer_text(&before), buffer_text(&t->build->errors));
    buffer_free(helped ? &before : &t->build->errors);
    t->build->errors = helped ? t->build->errors : before;
    return helped;
}

static void add_headers(Words *flags, const char *headers)
{
    Words names = {0};
    Buffer text = {0};
    words_add_each(&names, headers);
    for (size_t i = 0; i < words_count(&names); i++)
        buffer_print(&text, "#include <%s>\n", words_list(&names)[i]);
    words_add(flags, "-include");
    words_add(flags, "%s", write_temporary(kept("first-%zu.h", text.size), buffer_text(&text)));
    words_free(&names);
    buffer_free(&text);
}

static bool try_guess(Trial *t, const Guess *guess)
{
    Sources *sources = t->build->sources;
    unsigned language = flags_say_cpp(&sources->flags, t->source) ? IN_CPP : IN_C;
    const char *remark = guess->remark ? guess->remark : kept("%s was added", guess->flags);
    if (!(guess->languages & language) || !strstr(buffer_text(&t->build->errors), guess->sign))
        return false;
    /* Headers suit only this source's language. */
    Words *flags =
        guess->headers ? flags_of_source(&sources->flags, t->source) : &sources->flags.compiling;
    size_t count = words_count(flags);
    if (guess->headers)
        add_headers(flags, guess->headers);
    else
        words_add_each(flags, guess->flags);
    if (!helps(t)) {
        words_cut(flags, count);
        return false;
    }
    if (!words_contain(&sources->remarks, remark))
        words_add(&sources->remarks, "%s", remark);
    return true;
}

static void set_language(Sources *sources, bool cpp)
{
    sources->flags.subject_is_cpp = cpp;
    compiler_free(&sources->compiler);
    sources->compiler = compiler_choose(cpp, true);
}

static bool try_other_language(Trial *t)
{
    Sources *sources = t->build->sources;
    bool cpp = sources->flags.subject_is_cpp;
    if (t->source || sources->flags.language || *sources->adapter ||
        !has_ending(subject_path(sources), ".h .inc"))
        return false;
    set_language(sources, !cpp);
    bool helped = helps(t);
    if (!helped)
        set_language(sources, cpp);
    return helped;
}

static bool try_nearest_flags(Trial *t)
{
    Sources *sources = t->build->sources;
    Words *flags = flags_of_source(&sources->flags, t->source);
    if (!sources->database.path || words_count(flags))
        return false;
    entry_flags(sources->database.entries, flags);
    if (!words_count(flags) || !helps(t)) {
        words_cut(flags, 0);
        return false;
    }
    words_add(&sources->remarks, "flags from %s", short_path(sources->database.path));
    return true;
}

bool compile_with_guesses(Build *b, size_t source, bool (*attempt)(Build *b, size_t source))
{
    enum { MOST_CHANGES = 80 };
    Trial t = {b, source, attempt, attempt(b, source)};
    for (size_t changes = 0; !t.built && changes < MOST_CHANGES; changes++) {
        if (changes == 0 && try_nearest_flags(&t))
            continue;
        if (supply_header(b, source)) {
            t.built = attempt(b, source);
            continue;
        }
        /* Many C headers would do as C++, so C gets the guesses that cost it nothing first. */
        bool changed = false;
        for (size_t i = 0; !changed && i < COUNT_OF(guesses); i++)
            changed = try_guess(&t, &guesses[i]);
        if (!changed && !try_other_language(&t))
            break;
    }
    return t.built;
}
