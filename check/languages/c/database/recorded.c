#include "check/languages/c/database/recorded.h"

#include "base/system/paths.h"
#include "check/languages/c/build/flags.h"

#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

/* A compiler's driver passes some flags on to its later stages, where they come after its own. */
typedef enum { DRIVER, PREPROCESSOR, FRONT_END, RECIPIENTS } Recipient;

typedef struct {
    const Origin *origin;
    Recorded recorded;
    Words flags[RECIPIENTS];
    Words precompiled;    /* as the command names them */
    const char *language; /* what -x says, or NULL */
    bool for_size;
} FlagReader;

static bool names_a_compiler(const char *word)
{
    if (is_source(word) || strchr(word, '='))
        return false;
    return fits_pattern(file_name(word), "*cc *cc-* *clang* *++* CC icpc icpx");
}

/* Launchers come before it, as in `ccache distcc g++`. */
static size_t find_compiler(const Words *command)
{
    size_t compiler = 0;
    for (size_t i = 0; i < command->count && !strchr("-@", *command->list[i]); i++)
        if (names_a_compiler(command->list[i]))
            compiler = i;
    return compiler;
}

static void read_programs(FlagReader *r, const Words *command, size_t compiler)
{
    for (size_t i = 0; i <= compiler; i++) {
        const char *word = command->list[i];
        bool sets_a_variable = strchr(word, '=');
        if (sets_a_variable && !strstr(word, "CCACHE_"))
            words_add(&r->recorded.left_out, "%s", word);
    }
    const char *name = file_name(command->list[compiler]);
    struct utsname host;
    bool has_target = fits_pattern(name, "*-*-*g[c+][c+]*");
    if (has_target && uname(&host) == 0 && !starts_with(name, host.machine))
        words_add(&r->recorded.left_out, "%s", name);
    if (fits_pattern(name, "*++* CC icpc icpx"))
        r->recorded.is_cpp = true;
}

static void take_path(FlagReader *r, FlagUse use, const char *name, const char *value)
{
    const char *path = origin_path(r->origin, value);
    /* A forced header that is not there is looked for among the other headers. */
    if (use == FLAG_HEADER && access(path, F_OK) != 0)
        path = value;
    ADD_WORDS(&r->recorded.taken, name, path);
}

/* False if it is left out. */
static bool use_flag(FlagReader *r, Recipient stage, FlagUse use, const char *name,
                     const char *value)
{
    switch (use) {
    case FLAG_LEFT_OUT:
        return false;
    case FLAG_IGNORED:
        break;
    case FLAG_TAKEN:
        words_add(&r->recorded.taken, "%s%s", name, value);
        break;
    case FLAG_FOLDER:
    case FLAG_HEADER:
        take_path(r, use, name, value);
        break;
    case FLAG_PRECOMPILED:
        words_add(&r->precompiled, "%s", value);
        break;
    case FLAG_LANGUAGE:
        if (!is_listed(value, "none c c++ c-header c++-header"))
            return false;
        r->language = strcmp(value, "none") == 0 ? NULL : value;
        break;
    case FLAG_OPTIMISATION:
        r->for_size = is_listed(name, "-Os -Oz");
        break;
    case FLAG_FOR_PREPROCESSOR:
    case FLAG_FOR_FRONT_END:
        if (stage != DRIVER)
            return false;
        words_add(&r->flags[use == FLAG_FOR_FRONT_END ? FRONT_END : PREPROCESSOR], "%s", value);
        break;
    }
    return true;
}

static FlagRule rule_at(Recipient stage, const char *flag)
{
    /* To the preprocessor itself, these name the file to write. */
    if (stage == PREPROCESSOR && is_listed(flag, "-MD -MMD"))
        return (FlagRule){FLAG_IGNORED, strlen(flag)};
    return flag_rule(flag);
}

/* `next` is NULL at the end. Returns how many words it used. */
static size_t read_flag(FlagReader *r, Recipient stage, const char *flag, const char *next)
{
    FlagRule rule = rule_at(stage, flag);
    size_t name_length = rule.name_length ? rule.name_length : strlen(flag);
    const char *name = kept("%.*s", (int)name_length, flag);
    const char *value = flag + name_length;
    bool takes_next = rule.name_length && *value == '\0';
    if (takes_next && (!next || *next == '\0')) {
        words_add(&r->recorded.left_out, "%s", flag);
        return 1;
    }
    if (!use_flag(r, stage, rule.use, name, takes_next ? next : value))
        ADD_WORDS(&r->recorded.left_out, takes_next ? kept("%s %s", flag, next) : flag);
    return takes_next ? 2 : 1;
}

/* Returns how many words it used. */
static size_t read_word(FlagReader *r, Recipient stage, const char *word, const char *next)
{
    if (stage == DRIVER && starts_with(word, "-Wp,")) {
        Words flags = words_split(word + strlen("-Wp,"), ",");
        words_join(&r->flags[PREPROCESSOR], &flags);
    } else if (strcmp(word, "--driver-mode=g++") == 0) {
        r->recorded.is_cpp = true;
    } else if (word[0] == '-') {
        return read_flag(r, stage, word, next);
    } else if (word[0] == '@' || (*word && !is_source(word))) {
        /* The value of an unknown flag, a response file that is gone, or a shell's business. */
        words_add(&r->recorded.left_out, "%s", word);
    }
    return 1;
}

static void read_stage(FlagReader *r, Recipient stage)
{
    Words flags = with_response_files(&r->flags[stage], r->origin);
    for (size_t i = 0; i < flags.count;)
        i += read_word(r, stage, flags.list[i], flags.list[i + 1]);
}

/* CMake forces the header in beside its precompiled form, and then nothing is lost. */
static void name_precompiled_headers(FlagReader *r)
{
    EACH_WORD (path, &r->precompiled) {
        size_t ending = has_ending(path, ".pch .gch") ? strlen(".pch") : 0;
        const char *header = kept("%.*s", (int)(strlen(path) - ending), path);
        if (!words_contain(&r->recorded.taken, origin_path(r->origin, header)))
            words_add(&r->recorded.left_out, "-include-pch %s", path);
    }
}

static bool compiles_file(const Words *command, const char *file)
{
    EACH_WORD (word, command)
        if (strcmp(file_name(word), file_name(file)) == 0)
            return names_a_compiler(command->list[find_compiler(command)]);
    return false;
}

/* Of a line such as `mkdir -p out && cc -c s.c; touch done`, the first command that compiles the file,
 * or else the last. */
static Words command_for(const char *file, const Words *line)
{
    Words command = {0};
    EACH_WORD (word, line) {
        bool is_operator = is_listed(word, "&& || ; |");
        bool ends_command = is_operator || (has_ending(word, ";") && *word != '-');
        if (!is_operator)
            words_add(&command, "%.*s", (int)strlen(word) - ends_command, word);
        if (!ends_command)
            continue;
        if (compiles_file(&command, file))
            break;
        words_cut(&command, 0);
    }
    return command;
}

Recorded read_recorded(const char *file, const Words *line, const Origin *origin)
{
    Words command = command_for(file, line);
    FlagReader r = {origin, .recorded.is_cpp = is_cpp_source(file)};
    if (command.count == 0)
        return r.recorded;
    size_t compiler = find_compiler(&command);
    read_programs(&r, &command, compiler);
    r.recorded.target = target_of_command(&command);
    for (size_t i = compiler + 1; i < command.count; i++)
        words_add(&r.flags[DRIVER], "%s", command.list[i]);
    for (Recipient stage = DRIVER; stage < RECIPIENTS; stage++)
        read_stage(&r, stage);
    name_precompiled_headers(&r);
    if (r.language)
        r.recorded.is_cpp = strstr(r.language, "++");
    /* Each build sets its own level, but a libc chooses between two searches by this macro. */
    if (r.for_size)
        words_add(&r.recorded.taken, "-D__OPTIMIZE_SIZE__");
    return r.recorded;
}
