/* Compiles a subject once, only to learn its functions and their types. */
#include "check/languages/c/build/build.h"

#include "check/languages/c/adapter.h"
#include "check/languages/c/writing.h"

#include <string.h>

/* After the user's flags, which may ask for less debug information, or have it put elsewhere. */
#define SURVEY_FLAGS "-g2 -gdwarf-4 -gno-split-dwarf -fno-debug-types-section"

typedef struct {
    Build build;
    const char *wanted;
    const Call *call;
    bool marks; /* have the compiler keep functions that nothing uses */
    const char *preprocessed;
    Outline outline;
} Surveyor;

/* Whether the file itself defines something in this class. */
static bool has_own_member(const Outline *outline, const char *class_name)
{
    EACH (const Declaration, each, outline) {
        const char *name = each->function.name;
        if (!each->function.is_foreign &&
            is_called(name, kept("%s::%s", class_name, base_name(name))))
            return true;
    }
    return false;
}

static bool is_wanted(const Surveyor *s, const Declaration *declaration)
{
    const Function *function = &declaration->function;
    if (s->call || !declaration->has_body || declaration->in_template)
        return false;
    /* A method's class needs its constructors, also those in its header. */
    const char *name = base_name(function->name);
    bool constructs = is_called(function->name, kept("%s::%s", name, name));
    if (s->wanted)
        return constructs || is_called(function->name, s->wanted);
    if (!function->is_foreign)
        return true;
    return constructs && has_own_member(&s->outline, name);
}

/* C's plain `inline` gives a function no body of its own. */
static bool lacks_own_body(const Declaration *declaration, bool cpp)
{
    return !cpp && declaration->inline_at && declaration->has_body && !declaration->is_static;
}

/* Takes out each `inline` that leaves no body, and marks the wanted functions as used. outline.h says
 * why no flag does this. */
static const char *marked_text(const Surveyor *s, const char *text, bool cpp)
{
    Buffer marked = {0};
    for (size_t i = 0; s->marks && i < s->outline.count; i++) {
        const Declaration *each = &s->outline.list[i];
        if (lacks_own_body(each, cpp) && each->inline_at >= text &&
            each->inline_at < each->name_at) {
            buffer_add(&marked, text, (size_t)(each->inline_at - text));
            text = each->inline_at + strspn(each->inline_at, "_inle");
        }
        if (is_wanted(s, each) && !each->function.is_template && each->name_at >= text) {
            buffer_print(&marked, "%.*s __attribute__((used)) ", (int)(each->name_at - text), text);
            text = each->name_at;
        }
    }
    buffer_print(&marked, "%s", text);
    return buffer_keep(&marked);
}

static const char *outline_and_mark(Build *b, const char *text)
{
    Surveyor *s = (Surveyor *)b;
    s->preprocessed = text;
    s->outline = read_outline(text, subject_path(b->sources), s->wanted);
    return marked_text(s, text, flags_say_cpp(&b->sources->flags, 0));
}

static bool compile_survey(Build *b, size_t source)
{
    const Surveyor *s = (Surveyor *)b;
    bool cpp = flags_say_cpp(&b->sources->flags, source);
    const char *flags = kept("%s " SURVEY_FLAGS "%s", s->marks ? "-O0" : "",
                             b->compiler->is_clang ? " -fstandalone-debug" : "");
    return compile_edited(b, 0, s->call ? entry_probe(cpp, s->call, write_call(s->call)) : "",
                          flags, outline_and_mark);
}

static bool is_of_interest(const char *name, const void *context)
{
    const Surveyor *s = context;
    if (s->call)
        return strstr(s->call->expression ? s->call->expression : s->call->function->name, name);
    for (size_t i = 0; i < s->outline.count; i++)
        if (is_called(s->outline.list[i].function.name, name))
            return true;
    return false;
}

static bool is_written_as_pointer(const Parameter *parameter)
{
    return strchr(parameter->type.written, '*');
}

/* The outline has no types, but this tells most overloads apart. */
static bool have_same_pointers(const Function *a, const Function *b)
{
    if (a->count != b->count)
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (is_written_as_pointer(&a->parameters[i]) != is_written_as_pointer(&b->parameters[i]))
            return false;
    return true;
}

static void add_what_outline_knows(Function *function, const Outline *outline)
{
    function->is_foreign = true;
    EACH (const Declaration, each, outline) {
        if (!is_called(function->name, each->function.name))
            continue;
        if (each->has_body && !each->function.is_foreign)
            function->is_foreign = false;
        if (each->has_body && (!function->file || each->function.line == function->line)) {
            function->file = each->function.file;
            function->body = each->function.body;
        }
        if (function->is_cpp && have_same_pointers(&each->function, function))
            function->optional = larger(function->optional, each->function.optional);
        if (function->is_cpp && each->function.is_template)
            function->is_overloaded = true;
    }
}

static Survey read_survey(const Surveyor *s)
{
    Sources *sources = s->build.sources;
    bool cpp = flags_say_cpp(&sources->flags, 0);
    Survey survey = {.object = object_path(&s->build, 0)};
    Functions compiled = read_functions(survey.object, is_of_interest, s, &survey.probed);
    EACH (Function, function, &compiled) {
        add_what_outline_knows(function, &s->outline);
        /* Some other use of a template says nothing of how a search would use it. */
        if (s->call || !strchr(function->name, '<'))
            APPEND(&survey.functions, *function);
    }
    Buffer inlines = {0};
    EACH (const Declaration, each, &s->outline) {
        const char *name = each->function.name;
        if (each->function.is_template && is_wanted(s, each))
            APPEND(&survey.functions, each->function);
        if (each->only_reports)
            ADD_WORDS(&sources->handlers, base_name(name));
        if (lacks_own_body(each, cpp))
            buffer_print(&inlines, "extern __typeof__(%s) %s;\n", name, name);
    }
    sources->may_repeat = inlines.size > 0;
    sources->inlines = buffer_keep(&inlines);
    return survey;
}

/* Errors read better from the source itself. It may also be only the marks that do harm. */
static bool compile_unmarked(Surveyor *s)
{
    Build plain = {"survey", "", s->build.compiler, .sources = s->build.sources};
    if (s->call && s->call->expression && has_error_in_call(&s->build))
        return refuse_with_errors(&s->build, 0);
    if (!compile_source(&plain, 0))
        return refuse_with_errors(&plain, 0);
    s->marks = false;
    return compile_survey(&s->build, 0) || refuse_with_errors(&s->build, 0);
}

static bool compile_somehow(Surveyor *s)
{
    return compile_with_guesses(&s->build, 0, compile_survey) || compile_unmarked(s);
}

static bool defines_wanted(const Surveyor *s)
{
    EACH (const Declaration, each, &s->outline)
        if (each->has_body && is_called(each->function.name, base_name(s->wanted)))
            return true;
    return false;
}

static const char *name_at_line(const Outline *outline, size_t line)
{
    EACH (const Declaration, each, outline)
        if (each->has_body && !each->function.is_foreign && each->function.line == line)
            return each->function.name;
    return NULL;
}

static bool meet_guard(Surveyor *s, const Guard *guard, size_t line)
{
    Sources *sources = s->build.sources;
    EACH_WORD (flag, &guard->flags) {
        words_add_once(&sources->flags.compiling, flag);
        words_add(&sources->remarks, "%s was added, since %s stands behind %s", flag, s->wanted,
                  guard->words);
    }
    if (guard->flags.count && !compile_somehow(s))
        return false;
    return name_at_line(&s->outline, line) || defines_wanted(s) ||
           refuse("%s stands behind %s, which does not hold here.\nGive %s.", s->wanted,
                  guard->words, advice_for(guard));
}

/* A header may define it only for an extension, by whatever macros. */
static bool find_in_extensions(Surveyor *s)
{
    Sources *sources = s->build.sources;
    Words *flags = &sources->flags.compiling;
    for (const Extension *each = sources->flags.target->extensions; each->flag; each++) {
        ADD_WORDS(flags, each->flag);
        if (compile_survey(&s->build, 0) && defines_wanted(s)) {
            words_add(&sources->remarks, "%s was added, since %s needs it", each->flag, s->wanted);
            return true;
        }
        words_cut(flags, flags->count - 1);
    }
    compile_survey(&s->build, 0);
    return false;
}

/* The text has the function, and the compiler does not: a macro renames it, or it is left out. */
static bool recover_wanted(Surveyor *s)
{
    Sources *sources = s->build.sources;
    if (is_foreign_target(sources->flags.target) && find_in_extensions(s))
        return true;
    const char *text = read_text(subject_path(sources));
    Functions sketches = sketch_native(text);
    const Function *first = NULL;
    const char *renamed = NULL;
    EACH (const Function, each, &sketches) {
        if (strcmp(each->name, base_name(s->wanted)) != 0)
            continue;
        first = first ? first : each;
        renamed = renamed ? renamed : name_at_line(&s->outline, each->line);
    }
    Guard guard =
        first && !renamed ? guard_of_line(text, first->line, sources->flags.target) : (Guard){0};
    if (guard.words) {
        if (!meet_guard(s, &guard, first->line))
            return false;
        renamed = defines_wanted(s) ? NULL : name_at_line(&s->outline, first->line);
    }
    if (!renamed)
        return true;
    s->wanted = sources->prunings->needed = renamed;
    return compile_somehow(s);
}

bool survey_source(Sources *sources, const char *wanted, const char *expression, Survey *survey)
{
    Call call = {.expression = expression};
    Surveyor s = {{"survey", "", &sources->compiler, .sources = sources},
                  wanted,
                  expression ? &call : NULL,
                  .marks = true};
    if (expression || wanted)
        sources->prunings->needed = expression ? expression : wanted;
    if (!compile_somehow(&s) || (wanted && !defines_wanted(&s) && !recover_wanted(&s)))
        return false;
    note_standard_headers(&s.build, s.preprocessed);
    *survey = read_survey(&s);
    survey->renamed = s.wanted == wanted ? NULL : s.wanted;
    return true;
}

bool survey_another_call(Sources *sources, const Call *call, Survey *survey)
{
    Surveyor s = {{"trial", "", &sources->compiler, .sources = sources}, NULL, call, .marks = true};
    bool compiled = compile_survey(&s.build, 0);
    if (compiled)
        *survey = read_survey(&s);
    return compiled;
}
