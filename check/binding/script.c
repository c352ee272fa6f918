#include "check/binding/script.h"

#include "base/system/process.h"
#include "check/binding/names.h"
#include "check/binding/script_function.h"
#include "check/binding/settle.h"
#include "check/bundle.h"
#include "check/signature/tokens.h"
#include "check/subject/entry.h"
#include "check/supervise/runner.h"

#include <stdlib.h>
#include <string.h>

#define LOAD_WAIT 30.0
#define SCRIPT_SHAPES                                                                              \
    (READ_AS(SHAPE_INDEX) | READ_AS(SHAPE_RINDEX) | READ_AS(SHAPE_COUNT) | READ_AS(SHAPE_BOOL) |   \
     READ_AS(SHAPE_LIST))

/* The ways to pass the arguments and take the answer. */
typedef enum { AS_TEXT, AS_BYTES, AS_PRINTED, MODES } Mode;
static const char *const mode_names[MODES] = {"text", "bytes", "printed"};

static const Language python = {"python3", "-B",  "driver.py", "str",
                                "bytes",   false, UNIT_32,     PTRDIFF_MAX};
static const Language javascript = {
    "node",  "--no-warnings",        "driver.js", "strings", "Buffers", true,
    UNIT_16, ((uint64_t)1 << 53) - 1};

bool is_script(const char *name)
{
    return has_ending(name, ".py .js .mjs .cjs");
}

/* The NULL-ended command that runs the driver. */
static const char *const *driver_command(const Script *script, const char *mode, const char *first,
                                         const char *second)
{
    const char *words[] = {script->language->program,
                           script->language->option,
                           script->driver,
                           script->subject->name,
                           mode,
                           first,
                           second,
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
    for (const char *const *word = driver_command(script, "list", list, script->settings->call);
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
    char ending[100];
    describe_status(status, ending, sizeof ending);
    const char *cause = kept("%s %s", script->language->program, ending);
    buffer_read_file(&text, log);
    for (char *rest = buffer_keep(&text), *line; (line = strsep(&rest, "\n"));)
        if (*line && (strstr(line, "Error") || !strstr(cause, "Error")))
            cause = line;
    die("cannot load %s%s: %s", name, script->settings->call ? " with this --call" : "", cause);
}

/* A call that names Latin-1 is turning its strings back into bytes. */
static unsigned contract_of_script(const Script *script, const Function *f, Mode mode)
{
    const char *call = f->calls[0];
    unsigned declared = script->settings->claims.contract;
    bool narrow = mode == AS_BYTES || (declared & UNIT_8) || strcasestr(call, "latin");
    return declared | (narrow ? 0U : script->language->unit) |
           (takes_start(call) ? FROM_START : 0U) |
           (names_a_folding_search(*f->name ? own_name(f) : name_in_call(call)) ? IGNORE_CASE : 0U);
}

static void make_candidates(const Script *script, const Function *f, Mode mode, Candidate *out)
{
    const SubjectSettings *settings = script->settings;
    unsigned contract = contract_of_script(script, f, mode);
    unsigned shapes =
        shapes_for_name(*f->name ? own_name(f) : NULL, f->calls[0], contract, SCRIPT_SHAPES);
    if (settings->shape_given)
        shapes = READ_AS(claims_with(settings->claims, contract).shape);
    if (mode == AS_PRINTED)
        shapes = READ_AS(SHAPE_PRINTED);
    for (size_t i = 0; i < f->call_count; i++) {
        out[i] = (Candidate){.subject = *script->subject, .shapes = shapes};
        Subject *subject = &out[i].subject;
        subject->claims.shape = (Shape)__builtin_ctz(shapes);
        subject->claims.contract = contract;
        subject->claims.max_start = script->language->max_start;
        subject->claims.max_unit = LARGEST_CHARACTER;
        subject->call = f->calls[i];
        subject->written_symbol = settings->call ? NULL : kept("%s", f->name);
        subject->remarks =
            kept("the arguments are %s%s",
                 mode == AS_BYTES ? script->language->bytes_type : script->language->text_type,
                 mode == AS_BYTES || (contract & WIDE) ? "" : ", with one character for each byte");
        subject->interpreter =
            driver_command(script, mode_names[mode], f->calls[i], contract_options(contract));
    }
}

/* Readies a call that the user insists on, though its easy answers are wrong. */
static Subject insist(const Candidate *candidate)
{
    Subject subject = candidate->subject;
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
        subject.claims.shape = SHAPE_LIST;
    if ((candidate->shapes & READ_AS(SHAPE_BOOL)) && seen.observed->form == REPLY_BOOLEAN)
        subject.claims.shape = SHAPE_BOOL;
    subject.reading = describe_reading(&subject);
    return subject;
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

/* A tuple, or words for "not found", may be just what its author meant. */
static const Candidate *readable(const Candidate *candidate)
{
    if (candidate->unreadable)
        die("the answers of %s cannot be read:\n%s.\n"
            "Give a --call that turns them into one of those, as --call 'find(text, pattern)[0]' "
            "does for a tuple.",
            candidate->subject.call, candidate->unreadable);
    return candidate;
}

static Subject settle_function(const Script *script, const Function *f)
{
    const SubjectSettings *settings = script->settings;
    bool bytes_first = looks_made_for_bytes(script->subject->name);
    Mode order[MODES] = {bytes_first ? AS_BYTES : AS_TEXT, bytes_first ? AS_TEXT : AS_BYTES,
                         AS_PRINTED};
    Candidate tried[MODES][MOST_CALLS] = {0};
    unsigned declared = settings->claims.contract;
    bool may_print = !settings->shape_given && !(declared & LAST_MATCH);
    if (declared & WIDE)
        order[0] = order[1] = AS_TEXT;
    for (size_t i = 0; i < MODES && (order[i] != AS_PRINTED || may_print); i++) {
        make_candidates(script, f, order[i], tried[i]);
        const Candidate *fitting = settle(tried[i], f->call_count, f->signature);
        if (fitting)
            return readable(fitting)->subject;
    }
    /* If only the first type of argument raises an exception, it was written for the second. */
    const Candidate *nearest = tried[tried[0]->fault == EXCEPTION && tried[1]->fault == NO_FINDING];
    const Candidate *printing = tried[MODES - 1];
    if (printing->answered && !printing->is_mute && !printing->fault && nearest->is_mute)
        nearest = printing;
    readable(nearest);
    if (!settings->call && !settings->shape_given)
        die_unsettled(nearest, f->call_count, f->signature);
    require_readable_printing(nearest, f->signature);
    if (nearest->is_mute && !settings->shape_given)
        die("%s\nreturns no answer, and prints no offsets that can be read.\n"
            "If it was meant to return one, give --shape index.",
            f->signature);
    return insist(nearest);
}

void bind_script(Subject *subject, const SubjectSettings *settings)
{
    Script script = {subject, settings, has_ending(subject->name, ".py") ? &python : &javascript,
                     NULL};
    if (!program_exists(script.language->program))
        die("%s needs %s, which is not on the PATH", subject->name, script.language->program);
    script.driver = keep(unbundle(script.language->driver));
    char *list = list_functions(&script);
    const char *call = settings->call;
    Function f = call ? (Function){.name = "", .signature = call, .calls = {call}, .call_count = 1}
                      : choose_script_function(&script, list);
    unsigned declared = settings->claims.contract;
    unsigned lacking = (takes_start(f.calls[0]) ? 0U : FROM_START) |
                       (has_name(f.calls[0], "n") ? 0U : BOUNDED) |
                       (WIDE & ~(unsigned)script.language->unit);
    if (declared & lacking)
        die("%s\ncontradicts%s. A start is `from` in --call and a bound is n; the unit is 1 or "
            "%zu.",
            f.signature, contract_options(declared & lacking), unit_size(script.language->unit));
    *subject = settle_function(&script, &f);
    subject->written_symbol = call ? NULL : format("%s", f.name);
}
