/* A subject in any language: a command that reads "PATTERN_HEX TEXT_HEX" lines and answers each. A
 * bound and a start follow, if its contract has them.
 * A driver is one too, with the wider choice of replies that driver.h lists. */
#include "check/supervise/runner.h"

#include "base/system/descendants.h"
#include "base/system/process.h"
#include "check/supervise/driver.h"
#include "oracle/printed.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* A command may have its work done out of sight, so its limits are on the wall clock, and wider. */
#define WALL_FACTOR 5
#define LEAST_WAIT 0.3
#define GREETING_WAIT 5.0
#define SLOW_START_WAIT 20.0
#define FLUSH_AT_EXIT 1.0

enum { LONGEST_REPLY = 200, KEPT_ERRORS = 2048 };
#define LONGEST_LIST (256 * MIB)
#define AHEAD (256 * KIB) /* of requests, encoded before they are needed */

typedef struct {
    Runner runner;
    pid_t child; /* 0 when it is not running */
    int input, output, errors;
    double greeting_wait;
    double start_up; /* how long its greeting took; 0 before the first */
    Buffer requests, replies, complaints;
    Buffer offsets; /* of the last list */
    size_t written, consumed;
    Buffer line; /* the last that was read */
    Setup setup;
    const Batch *batch;
    size_t from;
    BatchSettings settings;
} CommandRunner;

typedef enum { REPLIED, SILENT, ENDED } ReplyState;

static void close_file(int *file)
{
    if (*file >= 0)
        close(*file);
    *file = -1;
}

static void shut_down(CommandRunner *r)
{
    close_file(&r->input);
    close_file(&r->output);
    close_file(&r->errors);
    if (r->child)
        stop(r->child);
    r->child = 0;
}

static bool launch(CommandRunner *r)
{
    int input[2];
    int output[2];
    int errors[2];
    if (pipe2(input, O_CLOEXEC) || pipe2(output, O_CLOEXEC) || pipe2(errors, O_CLOEXEC))
        return refuse("cannot make a pipe: %s", last_error());
    const Program *program = r->setup.program;
    int usual_files[CHILD_FILES] = {input[0], output[1], errors[1]};
    int drivers_files[CHILD_FILES] = {0, 0, errors[1], input[0], output[1]};
    Words environment = words_of(program->environment);
    r->child = spawn_confined((Confinement){.scratch = program->scratch}, &program->command,
                              &environment, program->is_driver ? drivers_files : usual_files);
    close(input[0]);
    close(output[1]);
    close(errors[1]);
    r->input = input[1];
    r->output = output[0];
    r->errors = errors[0];
    fcntl(r->input, F_SETFL, O_NONBLOCK);
    r->written = r->consumed = 0;
    buffer_cut(&r->requests, 0);
    buffer_cut(&r->replies, 0);
    buffer_cut(&r->complaints, 0);
    return r->child;
}

/* Drops what has been used from the front of a buffer. */
static void compact(Buffer *buffer, size_t *used)
{
    memmove(buffer_text(buffer), buffer_text(buffer) + *used, buffer->size - *used);
    buffer_cut(buffer, buffer->size - *used);
    *used = 0;
}

static void request(CommandRunner *r, const Case *c)
{
    if (r->written > AHEAD)
        compact(&r->requests, &r->written);
    const Bytes *fields[] = {&c->pattern, &c->text};
    for (size_t i = 0; i < 2; i++) {
        buffer_fill(&r->requests, '-', fields[i]->size == 0);
        buffer_print_units(&r->requests, fields[i]->data, fields[i]->size, c->terms.alphabet,
                           unit_size(c->terms.contract));
        buffer_fill(&r->requests, ' ', i == 0);
    }
    if (c->terms.contract & BOUNDED)
        buffer_print(&r->requests, " %" PRIu64, c->terms.bound);
    if (c->terms.contract & FROM_START)
        buffer_print(&r->requests, " %" PRIu64, c->terms.from);
    buffer_fill(&r->requests, '\n', 1);
}

static void receive(int *file, Buffer *into)
{
    uint8_t block[16 * KIB];
    ssize_t got = read(*file, block, sizeof block);
    if (got > 0)
        buffer_add(into, block, (size_t)got);
    else
        close_file(file);
}

/* Moves whatever can be moved in any direction, waiting for that at most `seconds`. */
static void exchange(CommandRunner *r, double seconds)
{
    struct pollfd files[] = {{r->written < r->requests.size ? r->input : -1, POLLOUT, 0},
                             {r->output, POLLIN, 0},
                             {r->errors, POLLIN, 0}};
    if (poll(files, COUNT_OF(files), seconds > 0 ? (int)(seconds * 1000) + 1 : 0) <= 0)
        return;
    if (files[0].revents) {
        ssize_t wrote =
            write(r->input, r->requests.data + r->written, r->requests.size - r->written);
        if (wrote < 0 && errno != EAGAIN)
            close_file(&r->input);
        r->written += wrote > 0 ? (size_t)wrote : 0;
    }
    if (files[1].revents) {
        compact(&r->replies, &r->consumed);
        receive(&r->output, &r->replies);
    }
    if (files[2].revents)
        receive(&r->errors, &r->complaints);
    if (r->complaints.size > 2 * (size_t)KEPT_ERRORS)
        compact(&r->complaints, &(size_t){r->complaints.size - KEPT_ERRORS});
}

static ReplyState next_reply(CommandRunner *r, double seconds)
{
    double end = seconds_now() + seconds;
    size_t longest = r->setup.program->is_driver ? LONGEST_LIST : LONGEST_REPLY;
    size_t scanned = 0;
    for (bool late = false;;) {
        const char *start = buffer_text(&r->replies) + r->consumed;
        size_t size = smaller(r->replies.size - r->consumed, longest);
        const char *newline = memchr(start + scanned, '\n', size - scanned);
        /* A long list that is on its way is not late. */
        if (size > larger(scanned, LONGEST_REPLY)) {
            end = seconds_now() + seconds;
            late = false;
        }
        scanned = size;
        if (newline || size == longest) {
            size_t length = newline ? (size_t)(newline - start) : longest;
            buffer_cut(&r->line, 0);
            uint8_t *line = buffer_extend(&r->line, length);
            for (size_t i = 0; i < length; i++)
                line[i] = (uint8_t)(start[i] ? start[i] : '?');
            r->consumed += length + (newline != NULL);
            return REPLIED;
        }
        if (r->output < 0)
            return ENDED;
        if (late)
            return SILENT;
        /* It gets one more look after the time is up, in case it was we who were held up. */
        late = seconds_now() > end;
        exchange(r, end - seconds_now());
    }
}

static bool parse_reply(const char *reply, intmax_t *answer)
{
    char *end;
    errno = 0;
    *answer = strtoimax(reply, &end, 10);
    return end != reply && !errno && end[strspn(end, " \t\r")] == '\0';
}

/* Says how the command ended, and what it complained of last. Gives false. */
static bool describe_end(CommandRunner *r, Finding *finding)
{
    int status = 0;
    const char *ending = "closed its output";
    close_file(&r->input);
    for (double end = seconds_now() + 1; r->errors >= 0 && seconds_now() < end;)
        exchange(r, 0.1);
    if (wait_for(r->child, 1, &status)) {
        ending = status_in_words(status);
        r->child = 0;
    }
    /* The shell turns death by a signal into a status above 128. */
    bool crashed = WIFSIGNALED(status) || WEXITSTATUS(status) > 128;
    SET_FINDING(finding, crashed ? CRASH : CALLED_EXIT, "the %s %s without answering",
                r->setup.program->is_driver ? "script" : "command", ending);
    const char *last = "";
    for (char *rest = buffer_text(&r->complaints), *line; (line = strsep(&rest, "\n"));)
        if (*line > ' ' && (strcasestr(line, "error") || !strcasestr(last, "error")))
            last = line;
    require_unhindered(r->setup.program, last, status);
    return DESCRIBE(finding->detail, "%s", last);
}

/* The command was silent. Ending its input shows whether the answer was waiting in a buffer. Returns
 * true if it is only slow to start. */
static bool excuse_silence(CommandRunner *r)
{
    if (r->replies.size)
        return refuse("the command wrote \"%s\" but no newline; end each answer with one",
                      buffer_text(&r->replies));
    close_file(&r->input);
    ReplyState state = next_reply(r, FLUSH_AT_EXIT);
    if (state == REPLIED)
        return refuse("the command answers only when its input ends: it forgot to flush\n"
                      "Flush standard output after each answer, as print(answer, flush=True) does "
                      "in Python,\n"
                      "and answer each line as soon as it is read.");
    if (state == ENDED || r->greeting_wait > GREETING_WAIT ||
        next_reply(r, SLOW_START_WAIT) != REPLIED)
        return refuse(
            "the command stalls: it gave no answer to its first request\n"
            "It must read lines PATTERN_HEX TEXT_HEX, and write and flush one line for each.");
    r->greeting_wait = 2 * SLOW_START_WAIT;
    shut_down(r);
    return true;
}

Case command_greeting(const Claims *claims)
{
    static uint8_t letters[MIB];
    size_t m = smaller(larger(claims->min_pattern, 1), smaller(claims->max_pattern, MIB));
    memset(letters, 'a', m);
    Case c = {.pattern = bytes_of(letters, m), .text = bytes_of(letters, m)};
    claims_take(claims, &c);
    return c;
}

/* Waits for the script to load. */
static bool await_driver(CommandRunner *r)
{
    const char *name = r->setup.program->name;
    if (!launch(r))
        return false;
    ReplyState state = next_reply(r, 2 * SLOW_START_WAIT);
    if (state == SILENT)
        return refuse("cannot load %s: its top level does not end", name);
    if (state == ENDED) {
        Finding end;
        describe_end(r, &end);
        return refuse("cannot load %s: %s", name, *end.detail ? end.detail : end.actual);
    }
    if (strcmp(buffer_text(&r->line), DRIVER_READY) != 0)
        return refuse("cannot load %s: it writes to file 4, which is its driver's", name);
    return true;
}

static bool greet_command(CommandRunner *r)
{
    if (!launch(r))
        return false;
    Case greeting = command_greeting(&r->setup.claims);
    request(r, &greeting);
    ReplyState state = next_reply(r, r->greeting_wait);
    if (state == SILENT)
        return excuse_silence(r);
    if (state == ENDED) {
        Finding end;
        describe_end(r, &end);
        return refuse("%s its first request%s%s", end.actual, *end.detail ? ":\n" : "", end.detail);
    }
    if (!parse_reply(buffer_text(&r->line), &(intmax_t){0}))
        return refuse(
            "the command answered \"%s\", which is not a decimal number\n"
            "It must write one line for each line that it reads: the answer, or -1 for none.\n"
            "Anything else belongs on standard error.",
            buffer_text(&r->line));
    return true;
}

/* Starts it, and sees that it answers at all. */
static bool ready_process(CommandRunner *r)
{
    bool is_driver = r->setup.program->is_driver;
    bool needs_greeting = !r->settings.fresh || r->start_up <= 0;
    while (needs_greeting && !r->child) {
        double began = seconds_now();
        if (!(is_driver ? await_driver(r) : greet_command(r)))
            return false;
        r->start_up = seconds_now() - began;
    }
    if (!r->settings.fresh)
        return true;
    shut_down(r);
    return is_driver ? await_driver(r) : launch(r);
}

static bool read_list(CommandRunner *r, char *words, Reply *reply, Finding *finding)
{
    for (const char *word; (word = strsep(&words, " ")) && *word;) {
        intmax_t offset;
        if (!parse_reply(word, &offset))
            return SET_FINDING(finding, BAD_REPLY, "a list with %s, which is no offset", word);
        buffer_add(&r->offsets, &offset, sizeof offset);
    }
    *reply = reply_of_offsets(&r->offsets);
    return true;
}

static bool read_output(CommandRunner *r, const char *hex, size_t matches, Reply *reply)
{
    Buffer output = {0};
    buffer_add_hex(&output, hex);
    *reply = reply_of_printed(output.data, output.size, &r->setup.claims, matches, &r->offsets);
    buffer_free(&output);
    return true;
}

static bool note_exception(const CommandRunner *r, const char *line_and_message, Finding *finding)
{
    char *message;
    intmax_t line = strtoimax(line_and_message, &message, 10);
    if (line > 0)
        DESCRIBE(finding->where, "%s:%jd", r->setup.program->name, line);
    message += *message == ' ';
    require_unhindered(r->setup.program, message, 0);
    DESCRIBE(finding->symptom, "%.*s", (int)strcspn(message, ": "), message);
    finding->site = fingerprint(finding->symptom, strlen(finding->symptom)) ^ (uint64_t)line;
    return SET_FINDING(finding, EXCEPTION, "%s", message);
}

/* Returns false after filling in the finding. */
static bool read_reply(CommandRunner *r, double seconds, const Truth *truth, Reply *reply,
                       Finding *finding)
{
    ReplyState state = next_reply(r, seconds);
    if (state == SILENT)
        return SET_FINDING(finding, HANG, "no answer after %.1f s", seconds);
    if (state == ENDED)
        return describe_end(r, finding);
    char *line = buffer_text(&r->line);
    *reply = (Reply){.form = REPLY_NUMBER};
    if (parse_reply(line, &reply->number))
        return true;
    if (!r->setup.program->is_driver)
        return SET_FINDING(finding, BAD_REPLY, "the line \"%s\", which is not a number", line);
    if (is_listed(line, "null true false")) {
        *reply = (Reply){.form = *line == 'n' ? REPLY_NULL : REPLY_BOOLEAN, .number = *line == 't'};
        return true;
    }
    char *rest = strchr(line, ' ');
    buffer_cut(&r->offsets, 0);
    if (starts_with(line, "list "))
        return read_list(r, rest + 1, reply, finding);
    if (starts_with(line, "printed "))
        return read_output(r, rest + 1, truth->count, reply);
    if (starts_with(line, "raised "))
        return note_exception(r, rest + 1, finding);
    return SET_FINDING(finding, BAD_REPLY, "%s, which is no index, bool or list of offsets",
                       starts_with(line, "other ") ? rest + 1 : line);
}

static bool is_excused(const Setup *setup, const Case *c, const Truth *truth, BatchResult *result)
{
    bool is_known = excuse(setup->aside, c, truth, NULL, &result->finding);
    result->excused += is_known;
    return is_known;
}

static bool judge_reply(CommandRunner *r, size_t index, BatchResult *result)
{
    Truth truth;
    Case c = batch_case(r->batch, index, &truth);
    double seconds = LEAST_WAIT + WALL_FACTOR * seconds_allowed(&r->settings, &c);
    if (r->settings.fresh && index == r->from)
        seconds += WALL_FACTOR * r->start_up;
    Reply reply;
    const Setup *setup = &r->setup;
    Finding *finding = &result->finding;
    if (!read_reply(r, seconds, &truth, &reply, finding))
        return finding->kind == EXCEPTION && is_excused(setup, &c, &truth, result);
    if (!r->settings.observe)
        return reply_is_right(&setup->claims, &c, &truth, &reply, finding) ||
               is_excused(setup, &c, &truth, result);
    if (result->passed < MOST_OBSERVED)
        result->observed[result->passed] = observed_of(&reply);
    return true;
}

/* Reads the answers to requests that were already sent, so that the command can be used again. */
static bool drain(CommandRunner *r, size_t pending)
{
    while (pending && next_reply(r, LEAST_WAIT) == REPLIED)
        pending--;
    return pending == 0 && r->consumed == r->replies.size;
}

/* Reading it goes through every process of the machine, so that is done only for a meter. */
static double metered_cpu_seconds(const CommandRunner *r)
{
    return r->settings.meter && r->child ? cpu_seconds_with_descendants(r->child) : 0;
}

/* All that is sent must be waited for. So with no more under way than has been answered, a search that
 * is slow in every call overruns its slice at most twofold. */
static bool may_send_ahead(const CommandRunner *r, size_t under_way, size_t answered)
{
    if (r->requests.size - r->written >= AHEAD)
        return false;
    return r->settings.slice <= 0 || under_way <= answered;
}

/* Whether the process can take another batch after this one. */
static bool is_reusable(CommandRunner *r, Kind kind, size_t pending)
{
    if (r->settings.fresh)
        return false;
    if (kind == WRONG_ANSWER || kind == EXCEPTION)
        return drain(r, pending);
    return kind == NO_FINDING;
}

static BatchResult finish(Runner *self)
{
    CommandRunner *r = (CommandRunner *)self;
    if (refusal() || !ready_process(r))
        return (BatchResult){.finding.kind = NOT_RUN};
    BatchResult result = {.settings = r->settings};
    double cpu_before = metered_cpu_seconds(r);
    double began = seconds_now();
    size_t end = r->batch->count;
    size_t sent = r->from;
    for (size_t index = r->from; index < end; index++, result.passed++) {
        while (sent < end && (sent == index || may_send_ahead(r, sent - index, result.passed))) {
            Case c = batch_case(r->batch, sent++, NULL);
            request(r, &c);
        }
        if (!judge_reply(r, index, &result))
            break;
        if (r->settings.slice > 0 && seconds_now() - began > r->settings.slice)
            end = sent;
    }
    result.cost = result.seconds = seconds_now() - began;
    /* The time of a process that nobody waits for is lost when it ends. */
    double cpu_after = metered_cpu_seconds(r);
    result.busy = cpu_after > cpu_before ? cpu_after - cpu_before : 0;
    Kind kind = result.finding.kind;
    if (kind == NO_FINDING && r->consumed < r->replies.size)
        refuse("the command wrote more lines than it was asked for; write one for each request");
    if (refusal())
        return (BatchResult){.finding.kind = NOT_RUN};
    if (!is_reusable(r, kind, sent - r->from - result.passed - 1))
        shut_down(r);
    return result;
}

static void start(Runner *self, const Setup *setup, const Batch *batch, size_t from,
                  BatchSettings settings)
{
    CommandRunner *r = (CommandRunner *)self;
    r->setup = *setup;
    r->batch = batch;
    r->from = from;
    r->settings = settings;
}

static void close_runner(Runner *self)
{
    CommandRunner *r = (CommandRunner *)self;
    close_file(&r->input);
    if (!refusal() && wait_for(r->child, FLUSH_AT_EXIT, NULL))
        r->child = 0;
    shut_down(r);
    buffer_free(&r->requests);
    buffer_free(&r->replies);
    buffer_free(&r->complaints);
    buffer_free(&r->offsets);
    buffer_free(&r->line);
    free(r);
}

Runner *command_runner_open(void)
{
    CommandRunner *r = allocate(1, sizeof *r);
    *r = (CommandRunner){.runner = {start, NULL, finish, close_runner},
                         .input = -1,
                         .output = -1,
                         .errors = -1,
                         .greeting_wait = GREETING_WAIT};
    return &r->runner;
}
