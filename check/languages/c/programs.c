/* Makes a program of each candidate. They share one build, which has an entry point for each. */
#include "check/languages/c/native.h"

#include "check/languages/c/adapter.h"
#include "check/languages/c/writing.h"

#include <string.h>

static bool needs_adapter(const Native *native, const Candidate *candidate)
{
    const Binding *binding = candidate->binding;
    const Call *call = &candidate->call;
    if (call->measures[TEXT] != WHOLE || call->measures[PATTERN] != WHOLE)
        return true;
    /* Only an adapter can flush std::cout, or catch. */
    if (native->cpp && (is_printing(candidate) || call->catches))
        return true;
    return !native->linked || !binding->is_plain || !(binding->as_strstr || binding->has_lengths);
}

const char *call_in_adapter(const Native *native, const Call *call)
{
    if (native->sources)
        return write_call(call);
    if (call->expression)
        return native->imported_expression;
    const char *callee = imported(call->function, 0);
    return callee ? write_call_of(call, callee) : NULL;
}

/* The same each time that the function is opened, and unlike those of any other. */
static const char *entry_name(Native *native)
{
    const char *function = native->plan.signature;
    return kept("kmpcheck_call_%zu_%jx", native->entry_count++,
                (uintmax_t)fingerprint(function, strlen(function)));
}

static bool make_program(Front *self, Candidate *candidate)
{
    Native *native = (Native *)self;
    Adapted *adapted = KEPT(Adapted, native->adapted, native->common, .entry = "",
                            .result = candidate->binding->result);
    adapted->program.symbol = native->linked;
    native->adapted = adapted;
    bool is_direct = !needs_adapter(native, candidate);
    candidate->program = &adapted->program;
    candidate->needs_no_build = is_direct && !native->sources;
    candidate->claims.as_strstr = is_direct && candidate->binding->as_strstr;
    if (!is_direct) {
        const char *call = call_in_adapter(native, &candidate->call);
        if (!call)
            return refuse(
                "%s\nhas types that only its header can declare; check its source instead",
                native->plan.signature);
        adapted->program.symbol = entry_name(native);
        adapted->entry = adapter_entry(native->cpp, adapted->program.symbol, candidate, call);
        adapted->needs =
            headers_of_call(&candidate->call) | (candidate->call.catches ? EXCEPTIONS_HEADER : 0U);
    }
    return true;
}

/* The entry points with all that they need: that of one symbol, or all for NULL. "" if there are none. */
static const char *adapter_text(const Native *native, const char *symbol, unsigned *needs)
{
    Buffer entries = {0};
    *needs = 0;
    for (Adapted *each = native->adapted; each; each = each->earlier) {
        if (symbol && strcmp(each->program.symbol, symbol) != 0)
            continue;
        buffer_print(&entries, "%s", each->entry);
        *needs |= each->needs;
    }
    const char *code = buffer_keep(&entries);
    if (!*code)
        return "";
    return kept("%s%s%s%s",
                native->told->claims.contract & THREADS ? "#define _KMPCHECK_THREADS\n" : "",
                native->sources ? "" : import_declarations(&native->imports),
                entry_prelude(native->cpp, *needs), code);
}

void build_shared_adapter(Native *native)
{
    Sources *sources = native->sources;
    sources->adapter = sources->shared_adapter = adapter_text(native, NULL, &(unsigned){0});
    build_sanitized(sources);
    /* Each function then gets a build of its own, and only the culprit's fails. */
    if (take_refusal())
        sources->shared_adapter = "";
}

static bool is_in_shared_adapter(const Native *native)
{
    const char *shared = native->sources->shared_adapter;
    for (const Adapted *each = native->adapted; shared && each; each = each->earlier)
        if (!strstr(shared, each->entry))
            return false;
    return shared;
}

static bool build(Front *self)
{
    Native *native = (Native *)self;
    unsigned needs;
    const char *text = adapter_text(native, NULL, &needs);
    if (native->sources) {
        native->sources->adapter =
            is_in_shared_adapter(native) ? native->sources->shared_adapter : text;
        native->sources->root = native->linked;
        if (!build_sanitized(native->sources))
            return false;
        use_sanitized(native->sources, &native->common);
        if (!give_first_cpu(native->machines, &native->common))
            return false;
        for (Adapted *each = native->adapted; each; each = each->earlier) {
            const char *symbol = each->program.symbol;
            each->program = native->common;
            each->program.symbol = symbol;
        }
    } else if (*text) {
        const char *adapter =
            build_adapter(native->machines->target, text, native->cpp, needs, &native->imports);
        for (Adapted *each = native->adapted; each; each = each->earlier)
            each->program.adapter = *each->entry ? adapter : NULL;
    }
    return !refusal();
}

static bool build_unsanitized(Front *self)
{
    Native *native = (Native *)self;
    Program counting;
    if (!build_other(&native->common, COUNTING, &native->told->claims, &counting))
        return false;
    for (Adapted *each = native->adapted; each; each = each->earlier) {
        each->program.library = counting.library;
        each->program.preload = counting.preload;
    }
    return true;
}

/* NULL is the first thing to try for a further pointer, and the search may need more. */
static bool vet_unfitting(Front *self, Candidate *candidate)
{
    (void)self;
    const char *expression = candidate->call.expression;
    bool is_stopped_by_null = candidate->fault == CRASH || (candidate->fault == SANITIZER_REPORT &&
                                                            strstr(candidate->symptom, "null"));
    if (expression && has_name(expression, "NULL") && is_stopped_by_null)
        return refuse("%s\nmay need more than NULL: %s.\nIf NULL is right, write it as 0.",
                      expression, candidate->answered);
    return true;
}

static bool refuse_untyped(Front *self, const Candidate *first)
{
    const Native *native = (Native *)self;
    const char *cause = why_no_types(
        native->sources ? native->sources->library : native->common.library, native->linked);
    return refuse("%s has no types for %s, so it was called as %s, and\n%s.\n"
                  "Give --shape if that is its shape or another is, %sor check its source.%s",
                  native->told->name, native->plan.name, first->call.written,
                  first->answered ? first->answered : "no easy call lies within its limits",
                  cause ? "" : "build it with -g, ", cause ? kept("\nNote: %s.", cause) : "");
}

void begin_programs(Native *native)
{
    native->front = (Front){native->cpp ? CRASH : NO_FINDING,
                            NULL,
                            write_call,
                            write_form,
                            make_program,
                            build,
                            build_unsanitized,
                            vet_unfitting,
                            refuse_untyped};
}

/* The symbol in the library that an adapter calls. */
static const char *adapted_symbol(const Native *native)
{
    const Functions *imports = &native->imports;
    for (size_t i = 0; !native->linked && native->plan.name && i < imports->count; i++)
        if (strcmp(imports->list[i].name, native->plan.name) == 0)
            return imports->list[i].linked;
    return native->linked;
}

bool finish_program(Native *native, const Claims *claims, Program *program)
{
    Sources *sources = native->sources;
    program->entry = program->adapter ? adapted_symbol(native) : program->symbol;
    for (const Adapted *each = native->adapted; each; each = each->earlier)
        if (strcmp(each->program.symbol, program->symbol) == 0)
            native->chosen = each;
    if (is_foreign_target(program->cpu.target))
        program->target = program->cpu.target;
    if (!sources)
        return true;
    sources->adapter = adapter_text(native, program->symbol, &(unsigned){0});
    use_sanitized(sources, program);
    if ((claims->contract & THREADS) && !build_threaded(sources, program))
        return false;
    describe_build(sources, program);
    program->needed_flags = guessed_flags(sources, &native->told->flags);
    return true;
}
