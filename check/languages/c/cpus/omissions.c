/* The parts of a search's own code that the preprocessor left out, and the options that would check them. */
#include "check/languages/c/cpus/cpus.h"

#include "base/system/paths.h"
#include "base/system/process.h"
#include "check/places.h"

#include <stdlib.h>
#include <string.h>

#define OPENING "if ifdef ifndef"
#define CONTINUING "elif elifdef elifndef else"
#define MARK "kmpcheck_part_"
#define END_MARK ";"

/* The lines from one directive of an #if to the next. */
typedef struct {
    size_t first, last;
    size_t parent;   /* the part that it lies in, or NONE */
    bool is_live;    /* some line of it was compiled */
    bool has_code;   /* outside its inner parts */
    Words defined;   /* the macros that it defines */
    size_t omission; /* its place in the result, or NONE */
} Group;

typedef struct {
    const char *path, *text;
    bool *is_live; /* for each line */
    size_t line_count;
    Functions definitions; /* its functions and macros, wherever they stand */
    LIST_OF(Group) parts;
} OwnFile;

typedef LIST_OF(OwnFile) OwnFiles;

static OwnFile *file_at(OwnFiles *files, const Marker *marker)
{
    if (marker->system || !is_regular_file(marker->file) || !is_subjects_own(marker->file))
        return NULL;
    EACH (OwnFile, each, files)
        if (strcmp(each->path, marker->file) == 0)
            return each;
    const char *text = read_text(marker->file);
    size_t count = count_mentions(text, "\n") + 2;
    APPEND(files,
           (OwnFile){marker->file, text, keep(allocate(count, sizeof(bool))), .line_count = count});
    return &files->list[files->count - 1];
}

static OwnFiles own_files(const char *preprocessed)
{
    OwnFiles files = {0};
    OwnFile *file = NULL;
    Marker place = {0};
    Words lines = words_split(preprocessed, "\n");
    EACH_WORD (line, &lines) {
        if (*line == '#' && read_marker(token_at(line), &place)) {
            file = file_at(&files, &place);
            continue;
        }
        if (file && place.line < file->line_count && line[strspn(line, " \t\r")])
            file->is_live[place.line] = true;
        place.line++;
    }
    return files;
}

static Token word_of_directive(Token token)
{
    return *token.start == '#' ? token_at(token_text(token) + 1) : (Token){"", 0};
}

static void add_macro(OwnFile *file, size_t part, Token word)
{
    Token name = token_after(word);
    APPEND(&file->definitions,
           (Function){token_text(name), .body = {name.start, strlen(name.start)}});
    if (part != NONE)
        ADD_WORDS(&file->parts.list[part].defined, token_text(name));
}

static void find_parts(OwnFile *file)
{
    LineCounter lines = {.at = file->text};
    size_t open = NONE;
    for (Token token = token_at(file->text); token.length; token = token_after(token)) {
        token = with_continuation(token);
        size_t line = line_at(&lines, token.start);
        Token word = word_of_directive(token);
        if (open != NONE && token_is(word, CONTINUING " endif")) {
            file->parts.list[open].last = line - 1;
            open = file->parts.list[open].parent;
        }
        if (token_is(word, OPENING " " CONTINUING)) {
            size_t first = line_at(&lines, token.start + token.length - 1) + 1;
            APPEND(&file->parts, (Group){first, first, open, .omission = NONE});
            open = file->parts.count - 1;
        } else if (token_is(word, "define")) {
            add_macro(file, open, word);
        } else if (open != NONE && *token.start != '#') {
            file->parts.list[open].has_code = true;
        }
    }
    EACH (Group, part, &file->parts)
        for (size_t line = part->first; line <= part->last && line < file->line_count; line++)
            part->is_live = part->is_live || file->is_live[line];
}

static void add_names(Words *names, Token code)
{
    Token token = token_at(code.start);
    for (; token.length && token.start < code.start + code.length; token = token_after(token))
        if (token_is_name(token))
            words_add_once(names, token_text(token));
}

/* What the search names, what that names and so on, whether or not it was compiled. */
static Words names_reached(const OwnFiles *files, const char *roots)
{
    Words names = {0};
    add_names(&names, (Token){roots, strlen(roots)});
    for (size_t i = 0; i < names.count; i++)
        EACH (const OwnFile, file, files)
            EACH (const Function, each, &file->definitions)
                if (strcmp(each->name, names.list[i]) == 0 ||
                    (each->owner && strcmp(each->owner, names.list[i]) == 0))
                    add_names(&names, each->body);
    return names;
}

static bool overlaps_reached_function(const OwnFile *file, const Group *part, const Words *reached)
{
    EACH (const Function, each, &file->definitions) {
        if (!each->line || each->line > part->last || !words_contain(reached, each->name))
            continue;
        LineCounter lines = {.at = file->text};
        if (each->is_alias ? each->line >= part->first
                           : line_at(&lines, each->body.start + each->body.length) >= part->first)
            return true;
    }
    return false;
}

/* `reached` is NULL if all of the file is the search's. */
static bool is_searchs_own(const OwnFile *file, const Group *part, const Words *reached)
{
    if (!reached)
        return part->has_code || part->defined.count;
    EACH_WORD (macro, &part->defined)
        if (words_contain(reached, macro))
            return true;
    return part->has_code && overlaps_reached_function(file, part, reached);
}

static bool lies_in_omission(const OwnFile *file, const Group *part)
{
    while (part->parent != NONE) {
        part = &file->parts.list[part->parent];
        if (part->omission != NONE)
            return true;
    }
    return false;
}

/* Its own, and those of the parts around it that were left out with it. */
static const char *unmet_conditions(const OwnFile *file, const Group *part, const Guard *guard)
{
    Words unmet = {0};
    for (size_t i = guard->conditions.count; i > 0 && part && !part->is_live; i--) {
        ADD_WORDS(&unmet, guard->conditions.list[i - 1]);
        part = part->parent == NONE ? NULL : &file->parts.list[part->parent];
    }
    return words_joined(&unmet, ", inside ");
}

static void add_omissions(OwnFile *file, const Words *reached, Omissions *omissions)
{
    EACH (Group, part, &file->parts) {
        if (part->is_live || !is_searchs_own(file, part, reached) || lies_in_omission(file, part))
            continue;
        Guard guard = guard_of_line(file->text, part->first, NULL);
        if (guard.is_never_met || !guard.words)
            continue;
        const char *end = part->last > part->first ? kept("-%zu", part->last) : "";
        part->omission = omissions->count;
        APPEND(omissions, (Omission){kept("%s:%zu%s", short_path(file->path), part->first, end),
                                     .condition = unmet_conditions(file, part, &guard)});
    }
}

/* The file's conditions and macros, with a mark in the place of each omission. Adds to `changed` the macros
 * that it defines or undefines. */
static void print_skeleton(Buffer *out, const OwnFile *file, Words *changed)
{
    const Group *part = file->parts.list;
    for (Token token = token_at(file->text); token.length; token = token_after(token)) {
        token = with_continuation(token);
        Token word = word_of_directive(token);
        if (token_is(word, OPENING " " CONTINUING " endif define undef"))
            buffer_print(out, "%s\n", token_text(token));
        if (token_is(word, "define undef") && token_is_name(token_after(word)))
            words_add_once(changed, token_text(token_after(word)));
        if (!part || !token_is(word, OPENING " " CONTINUING))
            continue;
        if (part->omission != NONE)
            buffer_print(out, MARK "%zu_\n", part->omission);
        part++;
    }
}

/* One way to build, and the options that ask for it. */
typedef struct {
    Words macros;
    const char *options;
} Configuration;

typedef LIST_OF(Configuration) Configurations;

static void add_target(Configurations *all, const Target *target, bool is_current)
{
    const char *option = kept("--target %s", target->name);
    APPEND(all, (Configuration){macros_of(target, NULL), option});
    bool needs_option = !is_current || is_foreign_target(target);
    for (const Extension *each = target->extensions; each->flag; each++)
        APPEND(all, (Configuration){macros_of(target, each),
                                    kept("%s%s-- %s", needs_option ? option : "",
                                         needs_option ? " " : "", each->flag)});
}

/* It leaves every macro as it found it, so that one run of the preprocessor serves all. */
static void print_configuration(Buffer *out, const Configuration *configuration, Words changed,
                                const char *skeleton)
{
    changed = words_copy(&changed);
    Buffer definitions = {0};
    EACH_WORD (macro, &configuration->macros) {
        const char *name = kept("%.*s", (int)strcspn(macro, "="), macro);
        const char *value = macro + strlen(name);
        words_add_once(&changed, name);
        buffer_print(&definitions, "#define %s %s\n", name, *value ? value + 1 : "1");
    }
    buffer_print(out, "%s%s%s%s" END_MARK "\n",
                 words_framed(&changed, "#pragma push_macro(\"", "\")\n"),
                 (char *)buffer_keep(&definitions), skeleton,
                 words_framed(&changed, "#pragma pop_macro(\"", "\")\n"));
}

/* For each configuration, the marks that are left. It needs no compiler for their targets. */
static Words marks_in(const OwnFiles *files, const Configurations *all, const Words *preprocessor)
{
    /* Headers mostly set the macros that the subject, which comes first, goes by. */
    Buffer skeleton = {0};
    Words changed = {0};
    for (size_t i = 1; i <= files->count; i++)
        print_skeleton(&skeleton, &files->list[i % files->count], &changed);
    Buffer unit = {0};
    EACH (const Configuration, each, all)
        print_configuration(&unit, each, changed, buffer_text(&skeleton));
    buffer_free(&skeleton);
    Words command = words_copy(preprocessor);
    words_add_each(&command, "-E -P -w -undef -nostdinc -D__GNUC__=12 -x c");
    ADD_WORDS(&command, write_temporary("skeleton", buffer_keep(&unit)));
    /* Through a shell, so that no error is taken for a mark. */
    Words shell = WORDS("/bin/sh", "-c", "\"$@\" 2>/dev/null", "sh");
    words_join(&shell, &command);
    return words_split(run_captured(&shell, NULL).output, END_MARK);
}

/* A part that is marked with the target at hand too must hang on something else, such as a -D. */
static void add_advice(const OwnFiles *files, const Target *current, const Words *preprocessor,
                       Omissions *omissions)
{
    Configurations all = {0};
    add_target(&all, current, true);
    for (size_t i = 0; target_at(i); i++)
        if (target_at(i) != current)
            add_target(&all, target_at(i), false);
    Words marks = marks_in(files, &all, preprocessor);
    for (size_t i = 0; i < omissions->count; i++) {
        const char *mark = kept(MARK "%zu_", i);
        size_t first = 0;
        while (first < smaller(marks.count, all.count) && !strstr(marks.list[first], mark))
            first++;
        if (first && first < smaller(marks.count, all.count))
            omissions->list[i].options = all.list[first].options;
    }
}

/* A report shows only the first few. */
static Omissions with_advice_first(const Omissions *omissions)
{
    Omissions ordered = {0};
    EACH (const Omission, each, omissions)
        if (each->options)
            APPEND(&ordered, *each);
    EACH (const Omission, each, omissions)
        if (!each->options)
            APPEND(&ordered, *each);
    return ordered;
}

Omissions omissions_in(const char *preprocessed, const char *roots, const Target *target,
                       const Words *preprocessor)
{
    OwnFiles files = own_files(preprocessed);
    bool has_dead_part = false;
    EACH (OwnFile, file, &files) {
        find_parts(file);
        EACH (const Group, part, &file->parts)
            has_dead_part = has_dead_part || !part->is_live;
    }
    Omissions omissions = {0};
    if (!has_dead_part)
        return omissions;
    EACH (OwnFile, file, &files) {
        Functions functions = sketch_native(file->text);
        EACH (const Function, each, &functions)
            APPEND(&file->definitions, *each);
    }
    Words reached = names_reached(&files, roots ? roots : "");
    EACH (OwnFile, file, &files)
        add_omissions(file, roots ? &reached : NULL, &omissions);
    if (omissions.count && target)
        add_advice(&files, target, preprocessor, &omissions);
    return with_advice_first(&omissions);
}
