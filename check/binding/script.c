#include "check/binding/script.h"

#include "base/system/process.h"
#include "check/binding/names.h"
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

enum { MOST_PARAMETERS = 5, MOST_CALLS = 4 };

/* The ways to pass the arguments and take the answer. */
typedef enum { AS_TEXT, AS_BYTES, AS_PRINTED, MODES } Mode;
static const char *const mode_names[MODES] = {"text", "bytes", "printed"};

typedef struct {
    const char *program, *option, *driver;
    const char *text_type, *bytes_type;
    Clause unit; /* of its strings */
    uint64_t max_start;
} Language;

static const Language python = {"python3", "-B", "driver.py", "str", "bytes", UNIT_32, PTRDIFF_MAX};
static const Language javascript = {
    "node", "--no-warnings", "driver.js", "strings", "Buffers", UNIT_16, ((uint64_t)1 << 53) - 1};

typedef struct {
    const Subject *subject;
    const SubjectSettings *settings;
    const Language *language;
    const char *driver;
} Script;

typedef struct {
    const char *name;
    const char *form; /* a call, with @ for each parameter */
    bool is_public;
    const char *parameters[MOST_PARAMETERS];
    size_t parameter_count; /* which may be more than are kept */
    bool has_start;         /* as its last parameter */
    const char *signature;
    const char *calls[MOST_CALLS];
    size_t call_count;
} Function;

bool is_script(const char *name)
{
    return has_ending(name, ".py .js .mjs .cjs");
}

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
            script->language == &javascript && f->parameter_count > 2 && names_a_setting(last);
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

/* Without its class. */
static const char *own_name(const Function *f)
{
    const char *dot = strrchr(f->name, '.');
    return dot ? dot + 1 : f->name;
}

/* 0 if it cannot be the search. Only those of the highest rank are considered. */
static unsigned rank(const Function *f, const char *symbol, unsigned declared)
{
    enum { MOST_MISMATCHES = 8 };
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

static Function choose_function(const Script *script, char *list)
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
                      : choose_function(&script, list);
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
