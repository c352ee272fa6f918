#include "check/languages/script/script.h"

#include "base/system/process.h"
#include "check/bundle.h"
#include "check/spec/tokens.h"
#include "check/supervise/recheck.h"

#include <string.h>

static cJSON *order_for(const Candidate *candidate)
{
    unsigned contract = candidate->claims.contract;
    cJSON *order = cJSON_CreateObject();
    cJSON_AddStringToObject(order, "call", write_script_call(&candidate->call));
    cJSON_AddNumberToObject(order, "unit", (double)unit_size(contract));
    cJSON_AddBoolToObject(order, "bytes", candidate->call.as_bytes);
    cJSON_AddBoolToObject(order, "bound", (contract & BOUNDED) != 0);
    cJSON_AddBoolToObject(order, "start", (contract & FROM_START) != 0);
    cJSON_AddBoolToObject(order, "printed", is_printing(candidate));
    if (candidate->call.catches) {
        cJSON_AddStringToObject(order, "catches", candidate->call.catches);
        cJSON_AddNumberToObject(order, "caught", CAUGHT_EXCEPTION);
    }
    return order;
}

static const char *describe_arguments(const Interpreter *interpreter, const Candidate *candidate)
{
    if (candidate->call.as_bytes)
        return interpreter->bytes;
    if (candidate->claims.contract & WIDE)
        return interpreter->strings;
    return kept("%s, with one character for each byte", interpreter->strings);
}

static bool make_program(Front *self, Candidate *candidate)
{
    const Script *script = (Script *)self;
    Words command = driver_command(script, order_for(candidate));
    Program program = piped_program(script->told->name, &command, "a script has its own memory");
    program.is_driver = true;
    program.scratch = script->scratch;
    program.environment = script->interpreter->environment;
    program.source = script->told->name;
    program.assumed =
        kept("the arguments are %s", describe_arguments(script->interpreter, candidate));
    candidate->program = keep_copy(&program, sizeof program);
    return true;
}

static BatchResult observe_one_call(const Candidate *candidate)
{
    Case easy = command_greeting(&candidate->claims);
    Setup setup = {candidate->program, .claims = candidate->claims};
    Recheck once = {runner_open(candidate->program), .setup = &setup};
    BatchResult seen =
        run_calls(&once, &(Calls){&easy, 1}, (BatchSettings){.seconds = 1, .observe = true});
    once.runner->close(once.runner);
    return seen;
}

/* With no types, only a call shows what kind of answer it gives. */
static bool vet_unfitting(Front *self, Candidate *candidate)
{
    const Script *script = (Script *)self;
    if (candidate->is_mute && !candidate->is_shape_given)
        return refuse("%s\nreturns no answer, and prints no offsets that can be read.\n"
                      "If it was meant to return one, give --shape index.",
                      candidate->signature);
    BatchResult seen = observe_one_call(candidate);
    /* What fails before it reaches the script's code says nothing about the search. */
    if (seen.finding.kind == EXCEPTION && !*seen.finding.where)
        return refuse("the call %s fails outside the code of %s: %s", candidate->call.written,
                      script->told->name, seen.finding.actual);
    if ((candidate->shapes & READ_AS(SHAPE_LIST)) && seen.observed->form == REPLY_LIST)
        candidate->claims.shape = SHAPE_LIST;
    if ((candidate->shapes & READ_AS(SHAPE_BOOL)) && seen.observed->form == REPLY_BOOLEAN)
        candidate->claims.shape = SHAPE_BOOL;
    return !refusal();
}

static bool looks_made_for_bytes(const Script *script)
{
    const char *code = read_text(script->told->name);
    return mentions_any(code, words_of(script->interpreter->signs_of_bytes)) &&
           !mentions_any(code, words_of(script->interpreter->signs_of_strings));
}

/* An annotation decides the type of the arguments, unless a call of the user's converts them. */
static void plan_passings(const Script *script, const char *annotation, Plan *plan)
{
    const Spec *told = script->told;
    /* A call that names Latin-1 is turning its strings back into bytes. */
    bool is_narrow =
        (told->claims.contract & UNIT_8) || (told->call && strcasestr(told->call, "latin"));
    Passing strings = {.unit = is_narrow ? 0 : script->interpreter->unit};
    Passing bytes = {.as_bytes = true};
    plan->printing = plan->passings[0] = strings;
    plan->passing_count = 1;
    if ((told->claims.contract & WIDE) ||
        (told->shape_given && told->claims.shape == SHAPE_PRINTED))
        return;
    bool bytes_first =
        *annotation ? strcmp(annotation, "bytes") == 0 : looks_made_for_bytes(script);
    plan->passings[0] = bytes_first ? bytes : strings;
    plan->passings[1] = bytes_first ? strings : bytes;
    plan->passings[1].is_fallback = *annotation;
    if (!*annotation || told->call)
        plan->passing_count = 2;
}

static bool plan_expression(Script *script, const Functions *all, Plan *plan)
{
    const char *symbol = script->told->symbol;
    Functions named = functions_named(all, symbol);
    if (symbol && !named.count)
        return refuse_gone(script->told);
    const char *expression = script->told->call;
    /* Also within a string, into which a script may put them. */
    if (!strstr(expression, "text") || !strstr(expression, "pattern"))
        return refuse("--call must use text and pattern, as in --call '<FIND>(text, pattern)'");
    const char *annotation = "";
    EACH (const Function, f, all)
        if (!*annotation && has_word(expression, base_name(f->name)))
            annotation = annotation_of(f);
    Binding binding = {{.expression = expression},
                       {.kind = TYPE_DYNAMIC},
                       .has_lengths = true,
                       .max_text = SIZE_MAX,
                       .max_pattern = SIZE_MAX,
                       .max_start = takes_start(expression) ? script->interpreter->max_start : 0,
                       .of_characters = true,
                       .may_be_bounded = has_name(expression, "n")};
    *plan = (Plan){NULL, expression, .bindings = {keep_copy(&binding, sizeof binding), .count = 1}};
    if (symbol) {
        plan->name = named.list->name;
        plan->line = named.list->line;
    }
    plan_passings(script, annotation, plan);
    return confine_script(script, NULL);
}

static bool refuse_several(const char *file, const Functions *best)
{
    Words names = {0};
    EACH (const Function, each, best)
        ADD_WORDS(&names, shell_word(each->name));
    return refuse("%s has several functions that can be a search; choose one:%s", file,
                  words_framed(&names, "\n  --symbol ", ""));
}

static bool refuse_none(const Spec *told, const Functions *all)
{
    Words others = WORDS(all->count ? "It has:" : "It has none at all");
    EACH (const Function, each, all)
        ADD_WORDS(&others, script_signature(each));
    const char *sought = told->symbol ? kept("named %s", told->symbol) : "that looks like a search";
    return refuse_uncallable(kept("%s has no function %s", told->name, sought),
                             words_joined(&others, "\n  "), "<FUNCTION>(text, pattern)");
}

static bool plan_function(Script *script, const Functions *all, Plan *plan)
{
    const Spec *told = script->told;
    Functions named = functions_named(all, told->symbol);
    Functions best = likeliest_searches(&named, told->symbol, told);
    if (best.count != 1)
        return best.count ? refuse_several(told->name, &best) : refuse_none(told, all);
    const Function *function = best.list;
    *plan = (Plan){function->name, script_signature(function), function->line,
                   .bindings = bindings_as_told(function, told)};
    if (!first_complete(&plan->bindings))
        return refuse_uncallable(plan->signature, "does not take just a text and a pattern",
                                 write_script_form(&(Call){.function = function}));
    plan_passings(script, annotation_of(function), plan);
    return confine_script(script, function);
}

static bool has_room_for_contract(const Script *script, const Plan *plan)
{
    unsigned lacking = FROM_START | BOUNDED | (WIDE & ~unit_clause(script->interpreter->unit));
    for (size_t i = 0; i < plan->bindings.count; i++) {
        if (plan->bindings.list[i].max_start)
            lacking &= ~(unsigned)FROM_START;
        if (plan->bindings.list[i].may_be_bounded)
            lacking &= ~(unsigned)BOUNDED;
    }
    lacking &= script->told->claims.contract;
    if (lacking)
        return refuse("%s\ncontradicts%s. A start is `from` in --call and a bound is n; the unit "
                      "is 1 or %zu.",
                      plan->signature, contract_options(lacking), script->interpreter->unit);
    return true;
}

static bool can_run(const Interpreter *interpreter, const Spec *told)
{
    unsigned shapes = NUMBER_SHAPES | READ_AS(SHAPE_LIST) | READ_AS(SHAPE_PRINTED);
    if (told->claims.allowed.padding)
        return refuse("a script takes no --padding");
    if (told->shape_given && !(READ_AS(told->claims.shape) & shapes))
        return refuse("for a script, --shape is bool, list, printed, index, rindex or count");
    if (!program_exists(interpreter->program))
        return refuse("%s needs %s, which is not on the PATH", told->name, interpreter->program);
    return require_narrow_file(told->name);
}

typedef struct {
    Catalog catalog;
    Script script;
} ScriptCatalog;

static bool open_from_catalog(Catalog *self, Search *search)
{
    Script script = ((ScriptCatalog *)self)->script;
    script.told = search->told;
    Plan plan = {0};
    bool is_planned = search->told->call ? plan_expression(&script, &self->links, &plan)
                                         : plan_function(&script, &self->links, &plan);
    ((ScriptCatalog *)self)->script.program = script.program;
    search->author = script_author(&script);
    return is_planned && has_room_for_contract(&script, &plan) &&
           fit_search(&script.front, &plan, search);
}

static const char *symbol_of(const Catalog *self, const Function *function)
{
    (void)self;
    return function->name;
}

static const char *why_absent(const Catalog *self, const Function *sketch)
{
    (void)self;
    (void)sketch;
    return "no plain call of it could be made from the top level of the file.\n"
           "If there is a way to it, give --call.";
}

Catalog *list_script(const Interpreter *interpreter, const Spec *told)
{
    if (!can_run(interpreter, told))
        return NULL;
    Front front = {EXCEPTION,         interpreter->usual_none,
                   write_script_call, write_script_form,
                   make_program,      .vet_unfitting = vet_unfitting};
    ScriptCatalog *own = KEPT(
        ScriptCatalog,
        {.symbol_of = symbol_of, .why_absent = why_absent, .open = open_from_catalog},
        {front, interpreter, told, interpreter->program, .driver = unbundle(interpreter->driver)});
    if (!confine_script(&own->script, NULL) || !read_listing(&own->script, &own->catalog.links))
        return NULL;
    own->catalog.functions = functions_named(&own->catalog.links, NULL);
    return &own->catalog;
}

bool open_script(const Interpreter *interpreter, Search *search)
{
    Catalog *catalog = list_script(interpreter, search->told);
    return catalog && open_from_catalog(catalog, search);
}
