#include "check/languages/script/script_function.h"

#include "base/fatal.h"
#include "check/binding/advice.h"
#include "check/spec/tokens.h"

#include <string.h>

/* `missing` stands for the arguments past `count`. */
static const char *fill(const char *form, const char *const *arguments, size_t count,
                        const char *missing)
{
    Buffer call = {0};
    for (size_t used = 0; *form; form++)
        if (*form != '@')
            buffer_add(&call, form, 1);
        else
            buffer_print(&call, "%s", used < count ? arguments[used++] : missing);
    return buffer_keep(&call);
}

static bool is_length(const char *name)
{
    return read_parameter_name(name).is_length_of_any_type;
}

static const char *call_with(const Function *f, const char **arguments, size_t index,
                             const char *other)
{
    const char *usual = arguments[index];
    arguments[index] = other;
    const char *call = fill(f->form, arguments, f->parameter_count, "");
    arguments[index] = usual;
    return call;
}

static ScriptCall call_of(const Function *f, const char **arguments)
{
    ScriptCall made = {fill(f->form, arguments, f->parameter_count, ""), .form = f->blank_form};
    for (size_t i = 0; i < f->parameter_count; i++) {
        const char *name = kept("%.*s", (int)strcspn(f->parameters[i], "?"), f->parameters[i]);
        size_t side = strcmp(arguments[i], "n") == 0 ? TEXT : PATTERN;
        if (strcmp(arguments[i], "from") == 0)
            made.start = name;
        if (is_listed(arguments[i], "n m") && !read_parameter_name(name).is_sure)
            made.lengths[side] =
                (LengthCalls){name, call_with(f, arguments, i, SHORT_LENGTHS[side]),
                              call_with(f, arguments, i, ZERO_LENGTHS[side])};
    }
    return made;
}

/* Adds the call in which the first string and the first length belong to these sides, if the names
 * allow it or --shape does. One that the names favour goes first. */
static void add_call(const Script *script, Function *f, bool text_first, bool n_first)
{
    const char *arguments[MOST_PARAMETERS];
    size_t strings = 0;
    size_t lengths = 0;
    bool favoured = true;
    size_t count = f->parameter_count - f->has_start;
    if (f->has_start)
        arguments[count] = "from";
    bool is_told = script->settings->shape_given && text_first && n_first;
    for (size_t i = 0; i < count; i++) {
        bool length = count > 2 && is_length(f->parameters[i]);
        bool of_text = length ? (lengths++ == 0) == n_first : (strings++ == 0) == text_first;
        ParameterName name = read_parameter_name(f->parameters[i]);
        bool contradicts = name.side == (of_text ? PATTERN_SIDE : TEXT_SIDE);
        if (contradicts && name.is_sure && !is_told)
            return;
        favoured = favoured && !contradicts;
        static const char *const roles[2][2] = {{"pattern", "text"}, {"m", "n"}};
        arguments[i] = roles[length][of_text];
    }
    if (strings != 2 || (lengths == 0 && !n_first))
        return;
    ScriptCall call = call_of(f, arguments);
    f->calls[f->call_count++] = call;
    if (favoured && read_parameter_name(f->parameters[0]).side == PATTERN_SIDE) {
        f->calls[f->call_count - 1] = f->calls[0];
        f->calls[0] = call;
    }
}

static void add_calls(const Script *script, Function *f)
{
    for (unsigned order = 0; order < 4; order++)
        add_call(script, f, order % 2 == 0, order < 2);
}

static bool ends_with_start(const Script *script, const Function *f)
{
    if (f->parameter_count <= 2)
        return false;
    const char *last = f->parameters[f->parameter_count - 1];
    bool is_declared = script->settings->claims.contract & FROM_START;
    return read_parameter_name(last).is_start || (is_declared && !is_length(last));
}

/* The driver marks one that has a default with "?", and JavaScript lets a caller leave out any. */
static bool may_drop_last(const Script *script, const Function *f)
{
    if (!f->parameter_count || !has_ending(f->form, "@)"))
        return false;
    const char *last = f->parameters[f->parameter_count - 1];
    bool is_setting = f->parameter_count > 2 && (meanings_of(last) & WORD_SETTING);
    return has_ending(last, "?") || (is_setting && script->language->omits_arguments);
}

static void drop_last(Function *f)
{
    size_t end = strlen(f->form) - strlen(has_ending(f->form, "(@)") ? "@)" : ", @)");
    f->form = kept("%.*s)", (int)end, f->form);
    f->parameter_count--;
}

/* A start that only its name speaks for may turn out to be none, and is then left out. */
static void add_calls_without_start(const Script *script, Function *f)
{
    unsigned declared = script->settings->claims.contract;
    if (!f->has_start || (declared & FROM_START) || !may_drop_last(script, f))
        return;
    Function shorter = *f;
    drop_last(&shorter);
    shorter.has_start = false;
    shorter.call_count = 0;
    add_calls(script, &shorter);
    const char *start = f->call_count ? f->calls[0].start : NULL;
    if (declared & IGNORE_NAME)
        f->call_count = 0;
    for (size_t i = 0; i < shorter.call_count; i++) {
        shorter.calls[i].kept_default = start;
        f->calls[f->call_count++] = shorter.calls[i];
    }
}

static const char *blank_form(const Function *f)
{
    const char *blanks[MOST_PARAMETERS] = {0};
    size_t count = smaller(f->parameter_count, MOST_PARAMETERS);
    for (size_t i = 0; i < count; i++)
        blanks[i] = blank_for(f->parameters[i]);
    return fill(f->form, blanks, count, blank_for(""));
}

static Function parse_function(const Script *script, char *line)
{
    enum { NAME, RANK, ANNOTATION, FORM, PARAMETERS, FIELDS };
    char *fields[FIELDS];
    for (size_t i = 0; i < FIELDS; i++)
        if (!(fields[i] = strsep(&line, "\t")))
            die("cannot list the functions of %s; give --call", script->subject->name);
    Function f = {fields[NAME], fields[FORM], .is_public = !strcmp(fields[RANK], "public")};
    if (*fields[ANNOTATION])
        f.annotation = strcmp(fields[ANNOTATION], "text") == 0 ? ANNOTATED_TEXT : ANNOTATED_BYTES;
    for (char *name; (name = strsep(&fields[PARAMETERS], " ")) && *name; f.parameter_count++)
        if (f.parameter_count < MOST_PARAMETERS)
            f.parameters[f.parameter_count] = name;
    f.signature = fill(f.form, f.parameters, smaller(f.parameter_count, MOST_PARAMETERS), "...");
    f.blank_form = blank_form(&f);
    if (f.parameter_count > MOST_PARAMETERS)
        return f;
    while (may_drop_last(script, &f) && !ends_with_start(script, &f))
        drop_last(&f);
    f.has_start = ends_with_start(script, &f);
    add_calls(script, &f);
    add_calls_without_start(script, &f);
    return f;
}

/* Without its class. */
static const char *own_name(const Function *f)
{
    const char *dot = strrchr(f->name, '.');
    return dot ? dot + 1 : f->name;
}

/* 0 if it cannot be the search. Only those of the highest rank are considered. */
static unsigned rank(const Function *f, const char *symbol, unsigned declared)
{
    if (symbol && strcmp(symbol, f->name) == 0)
        return 2;
    if (symbol)
        return strcmp(symbol, own_name(f)) == 0;
    if (!f->call_count || names_another_job(own_name(f)))
        return 0;
    bool named[PATTERN_SIDE + 1] = {false};
    for (size_t i = 0; i < f->parameter_count; i++)
        if (!is_length(f->parameters[i]))
            named[read_parameter_name(f->parameters[i]).side] = true;
    bool likely = names_a_search(own_name(f)) || (named[TEXT_SIDE] && named[PATTERN_SIDE]);
    unsigned own = clauses_of_name(meanings_of(own_name(f))) | (f->has_start ? FROM_START : 0U);
    return (2U + f->is_public + (likely ? 2U : 0U)) * MOST_MISMATCHES -
           count_mismatches(own, declared);
}

static Function function_of_call(const Script *script, char *list)
{
    const char *call = script->settings->call;
    Function own = {.signature = call, .calls = {{call, .form = call}}, .call_count = 1};
    for (char *line; (line = strsep(&list, "\n")) && *line && !own.annotation;) {
        Function f = parse_function(script, line);
        for (Token token = token_at(call); token.length; token = token_after(token))
            if (token_is(token, own_name(&f)))
                own.annotation = f.annotation;
    }
    return own;
}

Function choose_script_function(const Script *script, char *list)
{
    if (script->settings->call)
        return function_of_call(script, list);
    const char *symbol = script->settings->symbol;
    const char *name = script->subject->name;
    Function chosen = {0};
    unsigned best = 0;
    size_t equals = 0;
    Buffer all = {0};
    Buffer choices = {0};
    for (char *line; (line = strsep(&list, "\n")) && *line;) {
        Function f = parse_function(script, line);
        buffer_print(&all, "\n  %s", f.signature);
        unsigned own = rank(&f, symbol, script->settings->claims.contract);
        if (own > best) {
            chosen = f;
            best = own;
            buffer_cut(&choices, equals = 0);
        }
        if (own && own == best) {
            buffer_print(&choices, "\n  --symbol");
            buffer_print_word(&choices, f.name);
            equals++;
        }
    }
    const char *functions = buffer_keep(&all);
    const char *options = buffer_keep(&choices);
    if (equals > 1)
        die("%s has several functions that can be a search; choose one:%s", name, options);
    if (!best)
        die_uncallable(kept("%s has no function %s%s", name,
                            symbol ? "named " : "that looks like a search", symbol ? symbol : ""),
                       kept("It has%s%s", *functions ? ":" : " none at all", functions),
                       "<FUNCTION>(text, pattern)");
    if (!chosen.call_count)
        die_uncallable(chosen.signature, "does not take just a text and a pattern",
                       chosen.blank_form);
    return chosen;
}
