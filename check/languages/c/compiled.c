/* Finds the function, and plans how it might be called. */
#include "check/languages/c/compiled.h"

#include "base/fatal.h"
#include "check/binding/advice.h"
#include "check/binding/choose.h"
#include "check/languages/c/adapter.h"
#include "check/languages/c/build/library.h"
#include "check/languages/c/entry.h"
#include "check/languages/c/templates.h"
#include "check/languages/c/types/types.h"
#include "check/spec/tokens.h"
#include "oracle/loading/load.h"

#include <stdlib.h>
#include <string.h>

static bool never(const char *name, const void *context)
{
    (void)name, (void)context;
    return false;
}

static Survey survey_subject(Subject *subject, const char *wanted, const char *call)
{
    if (subject->kind == SOURCE)
        return survey_source(subject->sources, wanted, call);
    /* A bare name is one of the system's, which only the loader finds. */
    if (!strchr(subject->library, '/'))
        return (Survey){0};
    return (Survey){read_functions(subject->library, never, NULL), subject->library};
}

static Bindings only(Binding binding)
{
    Binding *list = keep(allocate(1, sizeof *list));
    *list = binding;
    return (Bindings){list, 1};
}

/* Sets the subject's two names from the symbols alone. */
static void name_by_symbols(Subject *subject, const Survey *survey, const char *wanted)
{
    if (survey->object) {
        choose_symbol(subject, survey->object, wanted);
        return;
    }
    if (!wanted)
        die("%s is not in this folder; for a library of the system, give --symbol", subject->name);
    subject->symbol = format("%s", wanted);
    subject->written_symbol = format("%s", wanted);
}

static const Function *function_linked(const Functions *functions, const char *linked)
{
    for (size_t i = 0; i < functions->count; i++)
        if (strcmp(functions->list[i].linked, linked) == 0)
            return &functions->list[i];
    return NULL;
}

/* A stream's three functions are called as they are, so their lengths only set limits. */
static void bind_stream(Subject *subject, const char *wanted)
{
    Survey survey = survey_subject(subject, NULL, NULL);
    name_by_symbols(subject, &survey, wanted);
    static const size_t counts[] = {2, 5};
    size_t *limits[] = {&subject->claims.max_pattern, &subject->claims.max_text};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        const Function *f =
            function_linked(&survey.functions, kept("%s%s", subject->symbol, stream_suffixes[i]));
        if (f && (f->count != counts[i] || f->parameters[i + 1].type.kind != TYPE_INTEGER))
            die("%s\ncontradicts --shape stream; see `kmpcheck verify --help`",
                function_signature(f));
        if (f && f->parameters[i + 1].type.maximum < PTRDIFF_MAX)
            *limits[i] = smaller(*limits[i], (size_t)f->parameters[i + 1].type.maximum);
    }
    const char *name = subject->written_symbol;
    subject->call = kept("%s_feed(%s_open(pattern, m), text, n, found, context)", name, name);
    unsigned declared = subject->claims.contract;
    Naming naming = naming_of(name, NULL, declared);
    subject->claims.named = clauses_of_name(naming.meanings) & IGNORE_CASE & ~declared;
    subject->claims.contract |= subject->claims.named;
    subject->basis = (Basis){declared, .name = kept("%s", naming.name), .reading = FROM_OPTION};
    subject->reading = "the offset of every match, passed to found";
    if (subject->kind == SOURCE)
        build_sanitized(subject);
}

static TypeKind result_of_shape(Shape shape)
{
    if (shape == SHAPE_LIST)
        die("--shape list needs the type of the list; build the library with -g, or check its "
            "source");
    if (shape <= SHAPE_STRSTR)
        return TYPE_POSITION;
    return shape == SHAPE_PRINTED ? TYPE_VOID : TYPE_INTEGER;
}

/* Only the very names of well-known functions say how they are called. */
static Plan plan_without_types(const Subject *subject, const Spec *settings)
{
    const char *name = kept("%s", subject->written_symbol);
    unsigned declared = settings->claims.contract;
    Shape shape = settings->claims.shape;
    bool bounded =
        (declared & BOUNDED) || is_listed(name, "strnstr strncasestr g_strstr_len g_strrstr_len");
    bool strings =
        settings->shape_given ? shape == SHAPE_STRSTR : bounded || is_listed(name, STRING_SEARCHES);
    const char *arguments = !strings  ? "text, n, pattern, m"
                            : bounded ? "text, pattern, n"
                                      : "text, pattern";
    bool has_start = (declared & FROM_START) && !strings;
    bool is_wide = is_listed(name, "wcsstr wcswcs");
    Binding binding = {kept("%s(%s%s)", name, arguments, has_start ? ", from" : ""),
                       {.kind = result_of_shape(shape)},
                       strings && !bounded,
                       strings,
                       !strings || bounded,
                       SIZE_MAX,
                       SIZE_MAX,
                       .max_start = has_start ? SIZE_MAX : 0,
                       .unit = is_wide ? sizeof(wchar_t) : 0,
                       .of_characters = is_wide,
                       .may_be_bounded = bounded,
                       .canonical = true,
                       .as_strstr = strings,
                       .is_plain = true,
                       .form = kept("%s(<ARGUMENTS>)", name)};
    /* The bound may also come before the pattern, where memmem has n. */
    Binding *list = keep(allocate(2, sizeof *list));
    list[0] = list[1] = binding;
    list[1].call = kept("%s(text, n, pattern)", name);
    list[1].as_strstr = false;
    return (Plan){name, kept("%s", subject->symbol), name,
                  .is_ordered = settings->shape_given && shape <= SHAPE_COUNT,
                  .bindings = {list, strings && bounded ? 2 : 1}};
}

/* One that takes a single string most often takes the text, and what was made from the pattern. */
static const char *form_of_prepared_search(const Function *function)
{
    Buffer arguments = {0};
    bool has_text = false;
    bool has_pattern = false;
    for (size_t i = 0; i < function->count; i++) {
        const Parameter *parameter = &function->parameters[i];
        const char *argument = blank_for(parameter->name);
        if (parameter->type.kind == TYPE_INTEGER) {
            argument = read_parameter_name(parameter->name).is_length ? "n" : argument;
        } else if (parameter->type.maker &&
                   (parameter->type.unit <= 1 || parameter->type.is_character) && !has_text) {
            argument = "text";
            has_text = true;
        } else if (!has_pattern) {
            argument = "PREPARE(pattern, m)";
            has_pattern = true;
        }
        buffer_print(&arguments, "%s%s", i ? ", " : "", argument);
    }
    const char *list = buffer_keep(&arguments);
    if (!has_text || function->owner)
        return form_of(function);
    return kept(has_pattern ? "%s(%s)" : "(PREPARE(pattern, m), %s(%s))", function->name, list);
}

static _Noreturn void die_without_binding(const Function *function)
{
    Function readable = *function;
    readable.result = integer_type(sizeof(size_t), false);
    Bindings bindings = bindings_of(&readable, 0);
    if (bindings.count)
        die_uncallable(function_signature(function),
                       "returns nothing that can be read as an answer, unless a member of it can",
                       kept("%s.<MEMBER>", bindings.list->call));
    die_uncallable(function_signature(function),
                   "has no parameters that are plainly a text and a pattern",
                   form_of_prepared_search(function));
}

/* Those with (text, n, pattern, m), or with (text, pattern). */
static Bindings in_libcs_order(Bindings all, bool has_lengths)
{
    Bindings ordered = {keep(allocate(all.count + 1, sizeof(Binding))), 0};
    for (const Binding *each = all.list; each < all.list + all.count; each++)
        if (each->canonical && each->has_lengths == has_lengths)
            ordered.list[ordered.count++] = *each;
    return ordered;
}

/* A shape decides the order where the types allow its signature, and so does libc's very name. */
static void plan_bindings(Plan *plan, const Function *function, const Spec *settings)
{
    unsigned declared = settings->claims.contract;
    Shape shape = settings->claims.shape;
    bool is_told = settings->shape_given || (declared & BOUNDED);
    bool has_signature = settings->shape_given && shape <= SHAPE_COUNT;
    const char *name = base_name(function->name);
    if (has_signature || has_libcs_name(name, declared)) {
        bool has_lengths = has_signature ? shape != SHAPE_STRSTR : strcmp(name, "memmem") == 0;
        plan->bindings = in_libcs_order(bindings_text_first(function, declared), has_lengths);
        plan->is_ordered = plan->bindings.count;
    }
    if (!plan->is_ordered)
        plan->bindings =
            is_told ? bindings_text_first(function, declared) : bindings_of(function, declared);
}

static Plan plan_of_function(Subject *subject, const Spec *settings, const Function *chosen)
{
    if (chosen->owner && subject->kind == LIBRARY)
        die("%s\nneeds an object, which only its class's header can declare; check its source "
            "instead",
            function_signature(chosen));
    Function *function = keep(allocate(1, sizeof *function));
    *function = *chosen;
    if (chosen->is_template &&
        !instantiate(subject->sources, chosen, settings->claims.contract, function))
        die_uncallable(function_signature(chosen), "compiles with none of the usual arguments",
                       form_of(chosen));
    Plan plan = {function->name,
                 function->is_exported && !function->owner ? function->linked : NULL,
                 function_signature(function),
                 {function, .count = 1},
                 function->is_cpp,
                 .has_types = true};
    plan_bindings(&plan, function, settings);
    if (!plan.bindings.count)
        die_without_binding(function);
    if (!first_complete(&plan.bindings)) {
        Bindings with_start = bindings_of(function, FROM_START);
        die_uncallable(
            plan.signature,
            first_complete(&with_start)
                ? "takes more than a text and a pattern. If that is a start offset, give --start"
                : "takes more than a text and a pattern",
            plan.bindings.list->form);
    }
    /* A library's function is reached by its address, which no class can guard. */
    if (function->is_private && subject->kind == SOURCE)
        words_add(flags_of_source(&subject->sources->flags, 0), "-fno-access-control");
    return plan;
}

/* What --symbol holds may also be a whole signature, or a mangled name that no source has. */
static const char *name_in_source(const char *wanted)
{
    if (!wanted || strncmp(wanted, "_Z", 2) == 0)
        return NULL;
    const char *end = strrchr(wanted, '(');
    const char *start = end;
    while (start && start > wanted && !strchr(" *&", start[-1]))
        start--;
    return end ? base_name(kept("%.*s", (int)(end - start), start)) : wanted;
}

static Plan plan_by_name(Subject *subject, const Spec *settings)
{
    const char *wanted = settings->symbol;
    Survey survey = survey_subject(subject, name_in_source(wanted), NULL);
    const Function *function =
        choose_function(subject->name, &survey.functions, wanted, settings->claims.contract);
    if (function)
        return plan_of_function(subject, settings, function);
    name_by_symbols(subject, &survey, wanted);
    Plan plan = function_linked(&survey.functions, subject->symbol)
                    ? plan_of_function(subject, settings,
                                       choose_function(subject->name, &survey.functions,
                                                       subject->symbol, settings->claims.contract))
                    : plan_without_types(subject, settings);
    free(subject->symbol);
    free(subject->written_symbol);
    subject->symbol = subject->written_symbol = NULL;
    return plan;
}

/* `at` is the function's name in a call. */
static bool is_given_text(const char *at)
{
    Token end = closing_token(token_at(strchr(at, '(')));
    return has_name(kept("%.*s", (int)(end.start - at), at), "text");
}

/* The search is the one that gets the text. Its name narrows how the answer is read, so a helper's
 * must not stand in for it. */
static bool is_likelier_search(const char *at, const char *other)
{
    return is_given_text(at) != is_given_text(other) ? is_given_text(at) : at < other;
}

static Plan plan_of_call(Subject *subject, const char *call, unsigned declared)
{
    if (!has_name(call, "text") || !has_name(call, "pattern"))
        die("--call must use text and pattern, as in --call '<FIND>(text, n, pattern, m)'");
    Plan plan = {NULL, NULL, call, survey_subject(subject, NULL, call).functions,
                 .has_types = true};
    const char *likeliest = NULL;
    for (const Function *f = plan.functions.list;
         f && f < plan.functions.list + plan.functions.count; f++) {
        const char *at = strstr(call, kept("%s(", base_name(f->name)));
        plan.cpp = plan.cpp || (at && f->is_cpp);
        if (at && !f->is_constructor && strncmp(f->name, "std::", 5) != 0 &&
            strncmp(f->name, "kmpcheck", 8) != 0 &&
            (subject->kind == LIBRARY || !names_another_job(f->name)) &&
            (!likeliest || is_likelier_search(at, likeliest))) {
            likeliest = at;
            plan.name = strchr(f->name, '<') ? base_name(f->name) : f->name;
        }
    }
    if (subject->kind == LIBRARY) {
        const char *rewritten;
        const char *declarations = library_declarations(&plan.functions, call, &rewritten);
        const char *cause = plan.name ? NULL : why_no_types(subject->library, NULL);
        if (cause)
            die("--call needs types, and %s lacks some: %s.\n"
                "Check its source, or give --symbol and --shape.",
                subject->name, cause);
        if (!plan.name || !declarations)
            die("--call needs types, and %s has no debug information that declares the call's "
                "functions\nBuild it with -g, check its source, or give --symbol and --shape.",
                subject->name);
        const char *probe = kept("%s%s", declarations, entry_probe(plan.cpp, rewritten));
        const char *adapter = build_adapter(probe, plan.cpp, &plan.functions);
        plan.functions.probed = read_functions(adapter, never, NULL).probed;
    }
    plan.bindings = only(binding_of_call(
        call, &plan.functions,
        subject->kind == SOURCE ? flags_say_cpp(&subject->sources->flags, 0) : plan.cpp, declared));
    return plan;
}

void bind_compiled(Subject *subject, const Spec *settings)
{
    if (settings->claims.shape == SHAPE_STREAM) {
        bind_stream(subject, settings->symbol);
        return;
    }
    Plan plan = settings->call ? plan_of_call(subject, settings->call, settings->claims.contract)
                               : plan_by_name(subject, settings);
    if (subject->kind == SOURCE)
        plan.cpp = flags_say_cpp(&subject->sources->flags, 0);
    follow_plan(subject, settings, &plan);
}
