#include "check/languages/script/script.h"

#include "base/fatal.h"
#include "base/system/process.h"
#include "check/binding/advice.h"
#include "check/binding/choice.h"
#include "check/binding/settle.h"
#include "check/bundle.h"
#include "check/languages/c/entry.h"
#include "check/languages/script/script_function.h"
#include "check/room.h"
#include "check/spec/tokens.h"
#include "check/supervise/runner.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define LOAD_WAIT 30.0
#define SCRIPT_SHAPES                                                                              \
    (READ_AS(SHAPE_INDEX) | READ_AS(SHAPE_RINDEX) | READ_AS(SHAPE_COUNT) | READ_AS(SHAPE_BOOL) |   \
     READ_AS(SHAPE_LIST))

/* The ways to pass the arguments and take the answer. */
typedef enum { AS_TEXT, AS_BYTES, AS_PRINTED, MODES } Mode;
static const char *const mode_names[MODES] = {"text", "bytes", "printed"};

static const Language python = {"python3", "-B",         "driver.py", "driver.py", "str",
                                "bytes",   "-1 or None", false,       UNIT_32,     PTRDIFF_MAX};
/* As a .js file, the driver would be an ES module wherever a package.json above it says so. */
static const Language javascript = {
    "node",    "--no-warnings", "driver.js", "driver.cjs", "strings",
    "Buffers", "-1 or null",    true,        UNIT_16,      ((uint64_t)1 << 53) - 1};

/* NULL if it is no script. The ending may be in capitals. */
static const Language *language_of(const char *name)
{
    if (has_ending_in_any_case(name, ".py"))
        return &python;
    return has_ending_in_any_case(name, ".js .mjs .cjs") ? &javascript : NULL;
}

bool is_script(const char *name)
{
    return language_of(name);
}

/* The NULL-ended command that runs the driver. It also ends at an argument that is NULL. */
static const char *const *driver_command(const Script *script, const char *mode, const char *first,
                                         const char *second, const char *third)
{
    const char *words[] = {script->language->program,
                           script->language->option,
                           script->driver,
                           script->subject->name,
                           mode,
                           first,
                           second,
                           third,
                           NULL};
    return memcpy(keep(allocate(1, sizeof words)), words, sizeof words);
}

/* Loads the script, and gives the driver's list of its functions. */
static char *list_functions(const Script *script)
{
    const char *name = script->subject->name;
    const char *list = keep(temporary_path("functions"));
    const char *log = keep(temporary_path("loading"));
    Words command = {0};
    for (const char *const *word =
             driver_command(script, "list", list, script->settings->call, NULL);
         *word; word++)
        words_add(&command, "%s", *word);
    pid_t child = spawn_logged(&command, NULL, 0, log);
    words_free(&command);
    int status = 0;
    if (!wait_for(child, LOAD_WAIT, &status))
        die("cannot load %s: its top level still runs after %.0f s", name, LOAD_WAIT);
    Buffer text = {0};
    if (status == 0 && buffer_read_file(&text, list))
        return buffer_keep(&text);
    require_room("");
    char ending[100];
    describe_status(status, ending, sizeof ending);
    const char *cause = kept("%s %s", script->language->program, ending);
    buffer_read_file(&text, log);
    for (char *rest = buffer_keep(&text), *line; (line = strsep(&rest, "\n"));)
        if (*line && (strstr(line, "Error") || !strstr(cause, "Error")))
            cause = line;
    die("cannot load %s%s: %s", name, script->settings->call ? " with this --call" : "", cause);
}

/* The candidates of one function: all of its calls in the first mode, then in the next. */
typedef struct {
    const Script *script;
    const Function *function;
    Naming naming;
    Mode modes[MODES];
    size_t mode_count;
    Candidate candidates[MODES * MOST_CALLS];
} Trials;

/* A call that names Latin-1 is turning its strings back into bytes. */
static unsigned contract_of_call(const Trials *t, const char *call, Mode mode)
{
    unsigned contract = t->script->settings->claims.contract;
    bool converts = t->script->settings->call && strcasestr(call, "latin");
    if (mode != AS_BYTES && !(contract & UNIT_8) && !converts)
        contract |= t->script->language->unit;
    if (takes_start(call))
        contract |= FROM_START;
    return contract | (clauses_of_name(t->naming.meanings) & IGNORE_CASE);
}

static unsigned shapes_in_mode(const Trials *t, unsigned contract, Mode mode)
{
    const Spec *settings = t->script->settings;
    if (mode == AS_PRINTED)
        return READ_AS(SHAPE_PRINTED);
    if (settings->shape_given)
        return READ_AS(claims_with(settings->claims, contract).shape);
    return shapes_for_name(t->naming.meanings, contract, SCRIPT_SHAPES);
}

/* `exception` is the type of one that says none, or NULL. */
static OtherCall served(const Trials *t, Mode mode, const char *call, const char *exception)
{
    if (!call)
        return (OtherCall){0};
    const char *options = contract_options(contract_of_call(t, call, mode));
    return (OtherCall){.interpreter =
                           driver_command(t->script, mode_names[mode], call, options, exception)};
}

static Candidate candidate_of(const Trials *t, size_t rank, const ScriptCall *call)
{
    const Language *language = t->script->language;
    const Spec *settings = t->script->settings;
    Mode mode = t->modes[rank];
    unsigned contract = contract_of_call(t, call->call, mode);
    Candidate c = {*t->script->subject,
                   call->form,
                   shapes_in_mode(t, contract, mode),
                   t->naming,
                   settings->shape_given,
                   .usual_none = language->usual_none,
                   .tier = tier_of((unsigned)rank, call->kept_default),
                   .start_in_doubt = settings->claims.contract & FROM_START ? NULL : call->start,
                   .kept_default = call->kept_default};
    if (!c.is_shape_given && mode != AS_PRINTED)
        c.unnamed_shapes = shapes_for_name(0, contract, SCRIPT_SHAPES) & ~c.shapes;
    for (size_t side = 0; side < SIDES && !(contract & BOUNDED); side++) {
        const LengthCalls *length = &call->lengths[side];
        c.lengths[side] =
            (LengthInDoubt){length->parameter, served(t, mode, length->shortened, NULL),
                            served(t, mode, length->zeroed, NULL)};
    }
    Subject *subject = &c.subject;
    subject->claims.shape = (Shape)__builtin_ctz(c.shapes);
    subject->claims.contract = contract;
    subject->claims.max_start = language->max_start;
    subject->claims.max_unit = LARGEST_CHARACTER;
    subject->call = call->call;
    subject->remarks = kept(
        "the arguments are %s%s", mode == AS_BYTES ? language->bytes_type : language->text_type,
        mode == AS_BYTES || (contract & WIDE) ? "" : ", with one character for each byte");
    subject->interpreter = served(t, mode, call->call, NULL).interpreter;
    return c;
}

/* Readies a call that the user insists on, though its easy answers are wrong. */
static Candidate *insist(Candidate *candidate)
{
    const Subject subject = candidate->subject;
    Buffer letters = {0};
    Batch batch = {0};
    Case easy = command_greeting(&subject.claims, &letters);
    batch_add_judged(&batch, &easy, EVERY_QUESTION);
    Runner *runner = runner_open(&candidate->subject);
    BatchResult seen =
        runner_run(runner, &batch, 0, (BatchSettings){.seconds = 1, .observe = true});
    runner->close(runner);
    batch_free(&batch);
    buffer_free(&letters);
    /* What fails before it reaches the script's code says nothing about the search. */
    if (seen.finding.kind == EXCEPTION && !*seen.finding.where)
        die("the call %s fails outside the code of %s: %s", subject.call, subject.name,
            seen.finding.actual);
    if ((candidate->shapes & READ_AS(SHAPE_LIST)) && seen.observed->form == REPLY_LIST)
        candidate->subject.claims.shape = SHAPE_LIST;
    if ((candidate->shapes & READ_AS(SHAPE_BOOL)) && seen.observed->form == REPLY_BOOLEAN)
        candidate->subject.claims.shape = SHAPE_BOOL;
    return candidate;
}

/* Code for bytes may get the easy calls right with strings too, and go wrong only later: a letter
 * is no index into a table, and a string may be turned into UTF-8. */
static bool looks_made_for_bytes(const char *path)
{
    Buffer file = {0};
    buffer_read_file(&file, path);
    const char *code = buffer_text(&file);
    bool bytes = strstr(code, "Buffer") || strstr(code, "Uint") || strstr(code, "Int32Array") ||
                 strstr(code, ".encode(");
    bool strings = strstr(code, ".char") || strstr(code, ".codePointAt") || strstr(code, ".substr");
    buffer_free(&file);
    return bytes && !strings;
}

/* An annotation decides the type of the arguments, unless a call of the user's may convert them. */
static void choose_modes(Trials *t)
{
    const Spec *settings = t->script->settings;
    Annotation annotation = t->function->annotation;
    unsigned declared = settings->claims.contract;
    bool is_told_to_print = settings->shape_given && settings->claims.shape == SHAPE_PRINTED;
    bool bytes_first =
        annotation ? annotation == ANNOTATED_BYTES : looks_made_for_bytes(t->script->subject->name);
    if (is_told_to_print) {
        t->modes[t->mode_count++] = AS_PRINTED;
        return;
    }
    t->modes[t->mode_count++] = bytes_first && !(declared & WIDE) ? AS_BYTES : AS_TEXT;
    if (!(declared & WIDE) && (!annotation || settings->call))
        t->modes[t->mode_count++] = bytes_first ? AS_TEXT : AS_BYTES;
    if (!settings->shape_given && !(declared & LAST_MATCH))
        t->modes[t->mode_count++] = AS_PRINTED;
}

static Candidate *first_in_mode(Trials *t, size_t rank)
{
    return &t->candidates[rank * t->function->call_count];
}

static Mode mode_of(const Trials *t, const Candidate *candidate)
{
    return t->modes[(size_t)(candidate - t->candidates) / t->function->call_count];
}

/* A tuple, or words for "not found", may be just what its author meant. */
static void require_readable(const Candidate *candidate)
{
    if (candidate->unreadable)
        die("the answers of %s cannot be read:\n%s.\n"
            "Give a --call that turns them into one of those, as an [0] after the call does for a "
            "tuple.",
            candidate->subject.call, candidate->unreadable);
}

/* Where none fits, the first of those in the mode that it was most likely written for. */
static Candidate *nearest_candidates(Trials *t)
{
    Candidate *nearest = t->candidates;
    for (size_t rank = 1; rank < t->mode_count; rank++) {
        Candidate *other = first_in_mode(t, rank);
        bool runs = other->answered && !other->fault;
        bool is_nearer =
            is_printing(other) ? nearest->is_mute && !other->is_mute : nearest->fault == EXCEPTION;
        if (runs && is_nearer)
            nearest = other;
    }
    return nearest;
}

static Candidate *unfitting_candidate(Trials *t)
{
    const Spec *settings = t->script->settings;
    const Function *f = t->function;
    Candidate *nearest = nearest_candidates(t);
    require_readable(nearest);
    bool is_told = settings->call || settings->shape_given;
    for (size_t i = 0; i < f->call_count; i++)
        is_told = is_told && !nearest[i].refuted;
    Candidate *sure = nearest;
    while (sure + 1 < nearest + f->call_count && sure->start_in_doubt)
        sure++;
    if (!is_told || sure->start_in_doubt)
        die_unsettled(nearest, f->call_count, f->signature);
    if (settings->shape_given)
        return insist(sure);
    require_readable_printing(sure, f->signature);
    if (sure->is_mute)
        die("%s\nreturns no answer, and prints no offsets that can be read.\n"
            "If it was meant to return one, give --shape index.",
            f->signature);
    return insist(sure);
}

/* The driver says none only for an exception that is raised on purpose, so a slip stays a fault. */
static void take_exception_as_none(const Trials *t, Candidate *chosen)
{
    if (!may_raise_for_none(chosen, EXCEPTION))
        return;
    Candidate again = *chosen;
    const char *type = chosen->symptom_on_a_miss;
    again.exception_for_none =
        isalpha((uint8_t)*type) ? kept("the exception %s", type) : "an exception";
    again.shapes = READ_AS(chosen->subject.claims.shape);
    again.subject.interpreter =
        served(t, mode_of(t, chosen), chosen->subject.call, type).interpreter;
    if (settle(&again, 1, t->function->signature) && !again.fault_on_a_miss)
        *chosen = again;
}

/* A call that runs with the annotated type does not convert its arguments. */
static bool defies_annotation(const Trials *t, const Candidate *chosen)
{
    Mode mode = mode_of(t, chosen);
    return t->function->annotation && mode != t->modes[0] && mode != AS_PRINTED &&
           t->candidates->fault != EXCEPTION;
}

static Subject settle_function(const Script *script, const Function *f)
{
    const Spec *settings = script->settings;
    Trials *t = allocate(1, sizeof *t);
    *t = (Trials){script, f,
                  .naming = naming_of(f->name, settings->call, settings->claims.contract)};
    choose_modes(t);
    for (size_t rank = 0; rank < t->mode_count; rank++)
        for (size_t i = 0; i < f->call_count; i++)
            first_in_mode(t, rank)[i] = candidate_of(t, rank, &f->calls[i]);
    Candidate *chosen = settle(t->candidates, t->mode_count * f->call_count, f->signature);
    if (chosen && !defies_annotation(t, chosen)) {
        require_readable(chosen);
        take_exception_as_none(t, chosen);
    } else {
        chosen = unfitting_candidate(t);
    }
    record_choice(chosen, settings->claims.contract);
    Subject subject = chosen->subject;
    free(t);
    return subject;
}

void bind_script(Subject *subject, const Spec *settings)
{
    const Language *language = language_of(subject->name);
    if (!program_exists(language->program))
        die("%s needs %s, which is not on the PATH", subject->name, language->program);
    require_narrow_file(subject->name);
    Script script = {subject, settings, language,
                     write_temporary(language->driver_file, bundled_text(language->driver))};
    Function f = choose_script_function(&script, list_functions(&script));
    const char *call = f.calls[0].call;
    unsigned declared = settings->claims.contract;
    unsigned lacking = (takes_start(call) ? 0U : FROM_START) |
                       (has_name(call, "n") ? 0U : BOUNDED) | (WIDE & ~(unsigned)language->unit);
    if (declared & lacking)
        die("%s\ncontradicts%s. A start is `from` in --call and a bound is n; the unit is 1 or "
            "%zu.",
            f.signature, contract_options(declared & lacking), unit_size(language->unit));
    *subject = settle_function(&script, &f);
    subject->written_symbol = f.name ? format("%s", f.name) : NULL;
}
