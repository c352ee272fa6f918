/* Sources count on their own build for flags and headers. Without it, their errors suggest which. */
#include "check/languages/c/build/build.h"

#include "base/system/process.h"
#include "check/bundle.h"

#include <string.h>

#define OLD_HEADERS "assert.h limits.h stddef.h stdint.h stdio.h stdlib.h string.h sys/types.h"
#define C_HEADERS OLD_HEADERS " stdbool.h"
#define USUAL_FIRST "the usual standard headers were included first"
#define CPP_HEADERS "algorithm cstdint cstring iostream map string string_view unordered_map vector"

#define BASIC_TYPES "void char short int long unsigned signed size_t"
#define QUALIFIERS "const volatile static extern inline register typedef constexpr virtual friend"

/* What gcc 14 and clang 16 made errors. A compiler passes over a -Wno- that it does not know. */
#define OLDER_C                                                                                    \
    "-Wno-implicit-int -Wno-int-conversion -Wno-incompatible-pointer-types -Wno-return-type "      \
    "-Wno-incompatible-function-pointer-types -Wno-return-mismatch "                               \
    "-Wno-declaration-missing-parameter-type"

#define AS_C23                                                                                     \
    .flags = "-std=gnu2x", .remark = "it was read as C23", .is_dialect = true, .is_c23 = true

enum { IN_C = 1, IN_CPP = 2 };

typedef struct {
    unsigned languages;
    bool is_dialect; /* it holds for one source, and yields to the user's flags */
    bool is_c23;
    const char *sign;      /* what the errors must mention, or NULL */
    const char *must_cure; /* what they may no longer mention afterwards, or NULL */
    const char *flags, *headers, *code;
    const char *remark;
} Guess;

static const Guess guesses[] = {
    /* C23 took names such as bool, and the meaning of f(). */
    {IN_C, .flags = "-std=gnu17", .is_dialect = true},
    {IN_C, .flags = "-D_GNU_SOURCE"},
    {IN_C | IN_CPP, .sign = "__m", .headers = "immintrin.h",
     .remark = "<immintrin.h> was included first"},
    /* Older C may have a bool of its own. */
    {IN_C, .headers = OLD_HEADERS, .remark = USUAL_FIRST},
    {IN_C, .headers = C_HEADERS, .remark = USUAL_FIRST},
    {IN_CPP, .flags = "-std=gnu++2a"},
    {IN_CPP, .headers = C_HEADERS " " CPP_HEADERS, .remark = USUAL_FIRST},
    {IN_CPP, .headers = C_HEADERS " " CPP_HEADERS, .code = "using namespace std;\n",
     .remark = "the usual standard headers and `using namespace std` came first"},
    {IN_CPP, .flags = "-std=gnu++14"},
    {IN_CPP, .flags = "-std=gnu++2b"},
    /* Older C would take such a variable for an int. But it is older C if other types are missing. */
    {IN_C, .sign = "auto ", .must_cure = "implicit-int", AS_C23},
    {IN_C, .flags = OLDER_C, .is_dialect = true,
     .remark =
         "it was read as older C, in which a missing type is int and pointers convert freely"},
    {IN_C, .flags = "-std=gnu17", .headers = C_HEADERS,
     .remark = "-std=gnu17 was added, and " USUAL_FIRST},
    /* This is safe only while no such function's result is taken for a pointer. */
    {IN_C, .sign = "implicit",
     .flags = "-Wno-error=implicit-function-declaration -Werror=int-conversion "
              "-Werror=int-to-pointer-cast",
     .remark = "functions that it does not declare were taken to return int"},
    /* Last, since an old-style function's errors are fewer where it cannot be parsed at all. */
    {IN_C, AS_C23},
};

typedef struct {
    Build *build;
    size_t source;
    bool (*attempt)(Build *b, size_t source);
    bool built, is_plainly_cpp;
    bool changed_nothing; /* the last attempt gave the same errors as the one before */
    Words extensions;     /* the flags of those that have helped */
    Words macros;         /* that have been tried as empty */
    size_t pruned;        /* the most that pruning has left out */
    const char
        *useless_for[COUNT_OF(guesses)]; /* the errors that each guess did not help with, or NULL */
} Trial;

/* Errors may also grow in number because the compiler got further. */
static bool is_progress(const char *before, const char *after)
{
    bool reached_code = strstr(after, "target ") && !strstr(before, "target ");
    bool stopped = strstr(before, " fatal error: ");
    if (stopped != (strstr(after, " fatal error: ") != NULL))
        return stopped;
    bool was_refused = strstr(before, "#error");
    if (was_refused != (strstr(after, "#error") != NULL))
        return was_refused;
    return count_mentions(after, " error: ") < count_mentions(before, " error: ") || reached_code;
}

static bool has_new_error(const char *errors, const char *earlier)
{
    for (const char *at = errors; (at = strstr(at, " error: ")); at++)
        if (!memmem(earlier, strlen(earlier), at, strcspn(at, "\n")))
            return true;
    return false;
}

/* Tries again after a change. If that did not help, the errors are left as they were. Unless it is NULL,
 * none of them may then mention `must_cure`. */
static bool helps(Trial *t, const char *must_cure)
{
    const char *before = t->build->errors;
    t->built = t->attempt(t->build, t->source);
    const char *after = t->build->errors;
    bool is_cured = !must_cure || !strstr(after, must_cure);
    if (t->built || (is_cured && is_progress(before, after)))
        return true;
    t->changed_nothing = !has_new_error(after, before) && !has_new_error(before, after);
    t->build->errors = before;
    return false;
}

static void add_headers(Words *flags, const Guess *guess)
{
    Words names = words_of(guess->headers);
    const char *text =
        kept("%s%s", words_framed(&names, "#include <", ">\n"), guess->code ? guess->code : "");
    ADD_WORDS(flags, "-include", write_temporary(kept("first-%zu.h", strlen(text)), text));
}

static bool names_older_standard(const Words *flags)
{
    EACH_WORD (flag, flags) {
        bool is_standard = starts_with(flag, "-std=") && !strstr(flag, "++");
        if ((is_standard && !has_ending(flag, "2x 23 2y 2024")) || strcmp(flag, "-ansi") == 0)
            return true;
    }
    return false;
}

/* `auto i = 0` compiles both as C23 and as older C, with other types, so a standard that is named
 * decides. */
static bool may_be_c23(const Trial *t)
{
    const Flags *flags = &t->build->sources->flags;
    return !names_older_standard(&flags->compiling) &&
           !names_older_standard(&flags->own[t->source]);
}

static bool try_guess(Trial *t, const Guess *guess)
{
    Sources *sources = t->build->sources;
    unsigned language = flags_say_cpp(&sources->flags, t->source) ? IN_CPP : IN_C;
    if (!(guess->languages & language))
        return false;
    if (guess->sign && !strstr(t->build->errors, guess->sign))
        return false;
    if (guess->is_c23 && !may_be_c23(t))
        return false;
    /* Headers suit only this source's language. */
    bool is_own = guess->headers || guess->is_dialect;
    Words *flags = is_own ? &sources->flags.own[t->source] : &sources->flags.compiling;
    size_t count = flags->count;
    if (guess->headers)
        add_headers(flags, guess);
    if (guess->is_c23)
        ADD_WORDS(flags, "-include", unbundle("c23.h"));
    if (guess->flags)
        words_add_each(flags, guess->flags);
    if (!helps(t, guess->must_cure)) {
        words_cut(flags, count);
        return false;
    }
    words_add_once(&sources->remarks,
                   guess->remark ? guess->remark : kept("%s was added", guess->flags));
    return true;
}

/* An emulator has no native CPU. A later flag takes the place of an earlier one, so each is taken only once. */
static bool try_extensions(Trial *t)
{
    const Sources *sources = t->build->sources;
    const Target *target = sources->flags.target;
    if (!target || (!is_foreign_target(target) && !sources->is_emulated))
        return try_guess(t, &(Guess){IN_C | IN_CPP, .sign = "target ", .flags = "-march=native"});
    for (const Extension *each = target->extensions; each->flag; each++) {
        if (!words_add_once(&t->extensions, each->flag))
            continue;
        if (try_guess(t, &(Guess){IN_C | IN_CPP, .flags = each->flag}))
            return true;
        words_cut(&t->extensions, t->extensions.count - 1);
    }
    return false;
}

/* Each costs a compilation, so one that changed nothing is tried again only for new errors. */
static bool try_listed_guesses(Trial *t)
{
    if (try_extensions(t))
        return true;
    for (size_t i = 0; i < COUNT_OF(guesses); i++) {
        if (t->useless_for[i] && !has_new_error(t->build->errors, t->useless_for[i]))
            continue;
        t->changed_nothing = false;
        if (try_guess(t, &guesses[i]))
            return true;
        if (t->changed_nothing)
            t->useless_for[i] = t->build->errors;
    }
    return false;
}

static void set_language(Sources *sources, bool cpp)
{
    sources->flags.subject_is_cpp = cpp;
    choose_compiler(sources);
}

static bool may_be_either_language(const Trial *t)
{
    const Sources *sources = t->build->sources;
    return !t->source && !sources->flags.language && !*sources->adapter && !t->is_plainly_cpp &&
           is_header(subject_path(sources)) && !is_cpp_source(subject_path(sources));
}

/* The only headers that are not supplied are those of C++. */
static bool turns_out_cpp(Trial *t)
{
    if (!may_be_either_language(t) || t->build->sources->flags.subject_is_cpp)
        return false;
    t->is_plainly_cpp =
        mentions_any(t->build->errors, WORDS(" fatal error: ", "name 'namespace'", "name 'class'"));
    if (t->is_plainly_cpp)
        set_language(t->build->sources, true);
    return t->is_plainly_cpp;
}

static bool try_other_language(Trial *t)
{
    Sources *sources = t->build->sources;
    bool cpp = sources->flags.subject_is_cpp;
    if (!may_be_either_language(t))
        return false;
    set_language(sources, !cpp);
    /* A target may have a compiler for only one of them. */
    bool helped = !(is_foreign_target(sources->flags.target) && take_refusal()) && helps(t, NULL);
    if (!helped)
        set_language(sources, cpp);
    return helped;
}

static bool try_nearest_flags(Trial *t)
{
    Sources *sources = t->build->sources;
    Words *flags = &sources->flags.own[t->source];
    if (!sources->database.path || flags->count)
        return false;
    entry_flags(sources->database.list, &sources->compiler, flags);
    if (!flags->count || !helps(t, NULL)) {
        words_cut(flags, 0);
        return false;
    }
    remark_on_database(&sources->database, &sources->flags, &sources->remarks);
    return true;
}

/* In the line that an error quotes, a word such as EXPORT in `EXPORT int find(`; or NULL. */
static const char *macro_in_quote(const char *error, const Words *tried)
{
    const char *line = error + strcspn(error, "\n");
    if (!*line)
        return NULL;
    line = kept("%.*s", (int)strcspn(line + 1, "(=\n"), line + 1);
    for (Token token = token_at(line); token.length; token = token_after(token)) {
        const char *name = token_text(token);
        Token next = token_after(token);
        bool like_macro =
            !strpbrk(name, "abcdefghijklmnopqrstuvwxyz") || strstr(name, "attribute") ||
            strstr(name, "_inline") ||
            (token_is(next, BASIC_TYPES " struct") && !token_is(token, BASIC_TYPES " " QUALIFIERS));
        if (like_macro && token_is_name(token) && token_is_name(next) &&
            !words_contain(tried, name))
            return name;
    }
    return NULL;
}

/* If the word is really a type, int must not take its place unnoticed. */
static bool try_empty_macro(Trial *t)
{
    enum { MOST_TRIED = 8 };
    for (const char *at = t->build->errors;
         t->macros.count < MOST_TRIED && (at = strstr(at, " error: ")); at++) {
        const char *name = macro_in_quote(at, &t->macros);
        if (!name)
            continue;
        words_add(&t->macros, "%s", name);
        Guess guess = {IN_C | IN_CPP, .flags = kept("-D%s= -Werror=implicit-int", name),
                       .remark = kept("the macro %s was taken as empty", name)};
        if (try_guess(t, &guess))
            return true;
    }
    return false;
}

/* Stray macros go first, since they put errors into what follows them. */
static bool try_pruning(Trial *t)
{
    Pruning *pruning = pruning_of(t->build->sources, t->source);
    if (!pruning)
        return false;
    size_t before = t->pruned;
    if (!pruning->active) {
        pruning->active = true;
        t->built = t->attempt(t->build, t->source);
    }
    for (size_t known = NONE; !t->built && known != pruning->declarations;) {
        known = pruning->declarations;
        pruning_add_errors(pruning, t->build->errors);
        t->built = t->attempt(t->build, t->source);
    }
    /* With fewer errors around it, an empty macro may now show that it helps. */
    words_cut(&t->macros, 0);
    t->pruned = larger(before, pruning->macros.count + pruning->declarations);
    return t->pruned > before;
}

static void conclude_pruning(Sources *sources, Pruning *pruning, bool built)
{
    if (!built) {
        *pruning = (Pruning){.needed = pruning->needed,
                             .lacks_header = pruning->lacks_header,
                             .is_further = pruning->is_further};
        return;
    }
    EACH_WORD (macro, &pruning->macros)
        words_add_once(&sources->remarks, kept("%s(...) is not defined, and was left out", macro));
    if (pruning->directives)
        words_add_once(&sources->remarks,
                       kept("#error lines were passed over (%zu), since a header is missing",
                            pruning->directives));
    if (pruning->declarations)
        words_add_once(
            &sources->remarks,
            kept("declarations that do not compile were left out (%zu), for errors such as %s",
                 pruning->declarations, pruning->first_error));
}

bool compile_in_its_dialect(Build *b, size_t source)
{
    Trial t = {b, source, compile_source, .built = compile_source(b, source)};
    for (size_t i = 0; !t.built && i < COUNT_OF(guesses); i++)
        if (guesses[i].is_dialect)
            try_guess(&t, &guesses[i]);
    return t.built;
}

bool compile_with_guesses(Build *b, size_t source, bool (*attempt)(Build *b, size_t source))
{
    enum { MOST_CHANGES = 80 };
    Trial t = {b, source, attempt, .built = attempt(b, source)};
    for (size_t changes = 0; !t.built && changes < MOST_CHANGES; changes++) {
        if (refusal() || !require_narrow_text(b, source))
            break;
        if (changes == 0 && try_nearest_flags(&t))
            continue;
        if (supply_header(b, source) || turns_out_cpp(&t)) {
            t.built = attempt(b, source);
            continue;
        }
        /* Many C headers would do as C++, so C gets the guesses that cost it nothing first. */
        if (!try_listed_guesses(&t) && !try_other_language(&t) && !try_empty_macro(&t) &&
            !try_pruning(&t))
            break;
    }
    if (pruning_of(b->sources, source))
        conclude_pruning(b->sources, pruning_of(b->sources, source), t.built);
    return t.built;
}
