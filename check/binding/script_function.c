#include "check/binding/script_function.h"

#include "check/binding/names.h"

#include <string.h>

static const char *fill(const char *form, const char *const *arguments, size_t count)
{
    Buffer call = {0};
    for (size_t used = 0; *form; form++)
        if (*form != '@')
            buffer_add(&call, form, 1);
        else
            buffer_print(&call, "%s", used < count ? arguments[used++] : "...");
    return buffer_keep(&call);
}

/* Stricter than in C, where the type has already said that it is a number. */
static bool is_length(const char *name)
{
    return is_listed(name, "n m N M") || strcasestr(name, "len") || strcasestr(name, "size");
}

/* Adds the call in which the first string and the first length belong to these sides, if the names
 * allow it. One that they favour goes first. */
static void add_call(Function *f, bool text_first, bool n_first)
{
    const char *arguments[MOST_PARAMETERS];
    size_t strings = 0;
    size_t lengths = 0;
    bool favoured = true;
    size_t count = f->parameter_count - f->has_start;
    if (f->has_start)
        arguments[count] = "from";
    for (size_t i = 0; i < count; i++) {
        bool length = count > 2 && is_length(f->parameters[i]);
        bool of_text = length ? (lengths++ == 0) == n_first : (strings++ == 0) == text_first;
        bool sure = false;
        NamedSide side = side_of_name(f->parameters[i], &sure);
        bool contradicts = side == (of_text ? PATTERN_SIDE : TEXT_SIDE);
        if (contradicts && sure)
            return;
        favoured = favoured && !contradicts;
        static const char *const roles[2][2] = {{"pattern", "text"}, {"m", "n"}};
        arguments[i] = roles[length][of_text];
    }
    if (strings != 2 || (lengths == 0 && !n_first))
        return;
    const char *call = fill(f->form, arguments, f->parameter_count);
    f->calls[f->call_count++] = call;
    bool sure = false;
    if (favoured && side_of_name(f->parameters[0], &sure) == PATTERN_SIDE) {
        f->calls[f->call_count - 1] = f->calls[0];
        f->calls[0] = call;
    }
}

static bool ends_with_start(const Script *script, const Function *f)
{
    const char *last = f->parameter_count > 2 ? f->parameters[f->parameter_count - 1] : NULL;
    return last && (names_a_start(last) ||
                    ((script->settings->claims.contract & FROM_START) && !is_length(last)));
}

/* The driver marks one that has a default with "?", and JavaScript lets a caller leave out any. */
static void drop_settings(const Script *script, Function *f)
{
    while (f->parameter_count && has_ending(f->form, "@)") && !ends_with_start(script, f)) {
        const char *last = f->parameters[f->parameter_count - 1];
        bool is_setting =
            script->language->omits_arguments && f->parameter_count > 2 && names_a_setting(last);
        if (!is_setting && !has_ending(last, "?"))
            return;
        size_t end = strlen(f->form) - strlen(has_ending(f->form, "(@)") ? "@)" : ", @)");
        f->form = kept("%.*s)", (int)end, f->form);
        f->parameter_count--;
    }
}

static Function parse_function(const Script *script, char *line)
{
    char *fields[4];
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (!(fields[i] = strsep(&line, "\t")))
            die("cannot list the functions of %s; give --call", script->subject->name);
    Function f = {.name = fields[0], .is_public = !strcmp(fields[1], "public"), .form = fields[2]};
    for (char *name; (name = strsep(&fields[3], " ")) && *name; f.parameter_count++)
        if (f.parameter_count < MOST_PARAMETERS)
            f.parameters[f.parameter_count] = name;
    f.signature = fill(f.form, f.parameters, smaller(f.parameter_count, MOST_PARAMETERS));
    if (f.parameter_count > MOST_PARAMETERS)
        return f;
    drop_settings(script, &f);
    f.has_start = ends_with_start(script, &f);
    for (unsigned order = 0; order < MOST_CALLS; order++)
        add_call(&f, order % 2 == 0, order < 2);
    return f;
}

const char *own_name(const Function *f)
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
            named[side_of_name(f->parameters[i], &(bool){false})] = true;
    bool likely = names_a_search(own_name(f)) || (named[TEXT_SIDE] && named[PATTERN_SIDE]);
    unsigned own =
        (names_a_folding_search(own_name(f)) ? IGNORE_CASE : 0U) | (f->has_start ? FROM_START : 0U);
    return (2U + f->is_public + (likely ? 2U : 0U)) * MOST_MISMATCHES -
           count_mismatches(own_name(f), own, declared);
}

Function choose_script_function(const Script *script, char *list)
{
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
    const char *advice = "Say how to call it, as in --call 'find(text, pattern, 0)'.";
    if (equals > 1)
        die("%s has several functions that can be a search; choose one:%s", name, options);
    if (!best)
        die("%s has no function %s%s%s%s\n%s", name, symbol ? "named " : "that looks like a search",
            symbol ? symbol : "", *functions ? ". It has:" : "", functions, advice);
    if (!chosen.call_count)
        die("%s does not take just a text and a pattern\n%s", chosen.signature, advice);
    return chosen;
}
