/* The same calls write a message and read it, so the two ends cannot disagree. */
#include "check/supervise/wire.h"

#include <endian.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    Buffer message;
    bool is_reading;
    size_t used;
} Wire;

/* Writes these bytes, or gives those that were written. NULL past the message's end. */
static uint8_t *pass_bytes(Wire *w, const void *data, size_t size)
{
    if (!w->is_reading) {
        buffer_add(&w->message, data, size);
        return (uint8_t *)data;
    }
    if (size > w->message.size - w->used)
        return NULL;
    w->used += size;
    return w->message.data + w->used - size;
}

static void pass_array(Wire *w, void *array, size_t size)
{
    const uint8_t *bytes = pass_bytes(w, array, size);
    if (w->is_reading && bytes)
        memcpy(array, bytes, size);
}

static uint64_t pass_number(Wire *w, uint64_t number)
{
    uint64_t ordered = htole64(number);
    pass_array(w, &ordered, sizeof ordered);
    return le64toh(ordered);
}

/* The largest size stands for none or for no limit, whatever its width. */
static size_t pass_size(Wire *w, size_t size)
{
    uint64_t number = pass_number(w, size == SIZE_MAX ? UINT64_MAX : size);
    return number < SIZE_MAX ? (size_t)number : SIZE_MAX;
}

static double pass_seconds(Wire *w, double seconds)
{
    return (double)pass_number(w, (uint64_t)(seconds * 1e9)) / 1e9;
}

static void pass_text(Wire *w, char *text, size_t room)
{
    size_t length = smaller(pass_size(w, strnlen(text, room)), room - 1);
    pass_array(w, text, length);
    text[length] = '\0';
}

#define NUMBER(field) ((field) = (__typeof__(field))pass_number(w, (uint64_t)(field)))
#define SIZE(field) ((field) = pass_size(w, field))
#define SECONDS(field) ((field) = pass_seconds(w, field))
#define TEXT(field) pass_text(w, field, sizeof(field))

static void pass_claims(Wire *w, Claims *claims)
{
    NUMBER(claims->shape);
    NUMBER(claims->none);
    NUMBER(claims->maximum);
    NUMBER(claims->text_terminated);
    NUMBER(claims->pattern_terminated);
    NUMBER(claims->labelled);
    NUMBER(claims->may_echo);
    NUMBER(claims->as_strstr);
    NUMBER(claims->wording);
    SIZE(claims->min_pattern);
    SIZE(claims->max_pattern);
    SIZE(claims->max_text);
    NUMBER(claims->contract);
    NUMBER(claims->named);
    NUMBER(claims->max_start);
    NUMBER(claims->max_unit);
    NUMBER(claims->is_wide_by_language);
    NUMBER(claims->charset.is_given);
    NUMBER(claims->charset.is_unicode);
    NUMBER(claims->charset.lacks_wide);
    pass_array(w, claims->charset.lacks, sizeof claims->charset.lacks);
    NUMBER(claims->allowed.names);
    SIZE(claims->allowed.padding);
    SIZE(claims->allowed.aligned_reads);
    NUMBER(claims->allowed.contract);
}

static void pass_known_faults(Wire *w, KnownFaults *aside)
{
    SIZE(aside->scope_count);
    for (size_t i = 0; i < smaller(aside->scope_count, MOST_SCOPES); i++) {
        Scope *scope = &aside->scopes[i];
        NUMBER(scope->kind);
        TEXT(scope->symptom);
        NUMBER(scope->traits);
        SIZE(scope->m);
        SIZE(scope->n);
        NUMBER(scope->branch);
    }
    SIZE(aside->site_count);
    for (size_t i = 0; i < smaller(aside->site_count, MOST_SITES); i++)
        NUMBER(aside->sites[i]);
    SIZE(aside->lead);
    NUMBER(aside->inert);
}

static void pass_settings(Wire *w, BatchSettings *settings)
{
    SECONDS(settings->seconds);
    NUMBER(settings->hasty);
    SECONDS(settings->slice);
    SECONDS(settings->overlap);
    NUMBER(settings->whole_runs);
    NUMBER(settings->fresh);
    NUMBER(settings->describe);
    NUMBER(settings->observe);
    NUMBER(settings->meter);
    NUMBER(settings->first_stamp);
    pass_array(w, settings->spared.bits, sizeof settings->spared.bits);
}

/* A guest has no companions. */
static void pass_request(Wire *w, SharedState *shared)
{
    SIZE(shared->builtin);
    TEXT(shared->library);
    TEXT(shared->adapter);
    TEXT(shared->symbol);
    TEXT(shared->scratch);
    TEXT(shared->traced);
    pass_claims(w, &shared->claims);
    pass_known_faults(w, &shared->aside);
    NUMBER(shared->sanitized);
    pass_settings(w, &shared->settings);
    SIZE(shared->memory);
    NUMBER(shared->is_emulated);
    NUMBER(shared->features);
    SECONDS(shared->child.seconds);
}

static void pass_argument(Wire *w, Bytes *bytes)
{
    SIZE(bytes->size);
    SIZE(bytes->run_at);
    SIZE(bytes->run_length);
    NUMBER(bytes->run_byte);
    bytes->data = pass_bytes(w, bytes->data, bytes->size);
}

static void pass_placement(Wire *w, Placement *placement)
{
    NUMBER(placement->pattern.side);
    NUMBER(placement->pattern.offset);
    NUMBER(placement->text.side);
    NUMBER(placement->text.offset);
    SIZE(placement->bait);
    NUMBER(placement->stack);
    NUMBER(placement->chunk_count);
    for (size_t i = 0; i < smaller(placement->chunk_count, MAX_CHUNKS); i++)
        NUMBER(placement->chunks[i]);
    NUMBER(placement->failed_allocation);
    NUMBER(placement->tracks_unset);
    NUMBER(placement->is_shared);
    NUMBER(placement->pattern_at);
}

/* An alphabet that is read goes into `room`. */
static void pass_terms(Wire *w, Terms *terms, Alphabet *room)
{
    NUMBER(terms->contract);
    NUMBER(terms->from);
    NUMBER(terms->bound);
    if (!pass_number(w, terms->alphabet != NULL))
        return;
    if (w->is_reading)
        terms->alphabet = room;
    for (size_t i = 0; i < ALPHABET_SIZE; i++)
        NUMBER(terms->alphabet->units[i]);
}

/* Offsets that are read go into `room`. */
static void pass_truth(Wire *w, Truth *truth, Buffer *room)
{
    NUMBER(truth->known);
    SIZE(truth->first);
    SIZE(truth->last);
    SIZE(truth->count);
    SIZE(truth->listed);
    SIZE(truth->list_end);
    if (w->is_reading) {
        buffer_cut(room, 0);
        truth->all = (void *)buffer_extend(room, truth->listed * sizeof *truth->all);
    }
    size_t *offsets = (size_t *)truth->all;
    for (size_t i = 0; offsets && i < truth->listed; i++)
        SIZE(offsets[i]);
}

static void pass_cases(Wire *w, Batch *batch, size_t from)
{
    Alphabet alphabet = {0};
    size_t count = pass_size(w, batch->count - from);
    for (size_t i = 0; i < count; i++) {
        Truth truth = {0};
        Case c = w->is_reading ? (Case){0} : batch_case(batch, from + i, &truth);
        pass_argument(w, &c.pattern);
        pass_argument(w, &c.text);
        pass_placement(w, &c.placement);
        pass_terms(w, &c.terms, &alphabet);
        pass_truth(w, &truth, &batch->scratch);
        if (w->is_reading)
            batch_add(batch, &c, &truth);
    }
}

static void pass_finding(Wire *w, Finding *finding)
{
    NUMBER(finding->kind);
    NUMBER(finding->asked);
    SIZE(finding->index);
    NUMBER(finding->right.form);
    NUMBER(finding->right.value);
    NUMBER(finding->given.form);
    NUMBER(finding->given.value);
    TEXT(finding->question);
    TEXT(finding->expected);
    TEXT(finding->actual);
    TEXT(finding->detail);
    TEXT(finding->where);
    TEXT(finding->symptom);
    NUMBER(finding->site);
    NUMBER(finding->operation);
    NUMBER(finding->object);
}

static void pass_span(Wire *w, Span *span)
{
    NUMBER(span->start);
    SIZE(span->length);
}

static void pass_child(Wire *w, SharedState *shared)
{
    SIZE(shared->child.passed);
    SIZE(shared->child.excused);
    SECONDS(shared->child.seconds);
    NUMBER(shared->child.loaded);
    NUMBER(shared->child.finished);
    NUMBER(shared->child.out_of_memory);
    NUMBER(shared->child.was_denied);
    NUMBER(shared->child.allocates);
    NUMBER(shared->child.is_tracing);
    NUMBER(shared->child.signal);
    NUMBER(shared->child.wild);
    NUMBER(shared->child.at_trap);
    NUMBER(shared->child.address);
    NUMBER(shared->child.stack_top);
    NUMBER(shared->child.missing);
    NUMBER(shared->child.cost);
    NUMBER(shared->child.nanoseconds);
}

static void pass_reply(Wire *w, SharedState *shared)
{
    pass_child(w, shared);
    pass_span(w, &shared->judge.pattern);
    pass_span(w, &shared->judge.text);
    NUMBER(shared->judge.inside_subject);
    NUMBER(shared->judge.refused);
    pass_finding(w, &shared->judge.finding);
    SIZE(shared->allocations.site);
    TEXT(shared->verdict);
    NUMBER(shared->site);
    NUMBER(shared->operation);
    NUMBER(shared->misused);
    for (Observed *seen = shared->observed; seen < shared->observed + MOST_OBSERVED; seen++) {
        NUMBER(seen->form);
        NUMBER(seen->number);
        NUMBER(seen->wording);
        for (size_t i = 0; i < MOST_OBSERVED_OFFSETS; i++)
            NUMBER(seen->offsets[i]);
    }
    NUMBER(shared->timed_out);
    NUMBER(shared->over_memory);
    NUMBER(shared->status);
    SECONDS(shared->seconds);
    TEXT(shared->errors);
}

static bool pass_heading(Wire *w, bool is_reply)
{
    pass_number(w, 0);
    return pass_number(w, WIRE_PROTOCOL) == WIRE_PROTOCOL && pass_number(w, is_reply) == is_reply;
}

static bool send_message(int file, Wire *w)
{
    memcpy(w->message.data, &(uint64_t){htole64(w->message.size)}, sizeof(uint64_t));
    bool is_sent = write_at_start(file, w->message.data, w->message.size);
    buffer_free(&w->message);
    return is_sent;
}

static bool receive_message(int file, Wire *w, bool is_reply)
{
    enum { HEADING_SIZE = 3 * sizeof(uint64_t) };
    *w = (Wire){.is_reading = true};
    uint64_t ordered;
    if (pread(file, &ordered, sizeof ordered, 0) != (ssize_t)sizeof ordered)
        return false;
    size_t size = (size_t)le64toh(ordered);
    if (size < HEADING_SIZE || size > INT32_MAX)
        return false;
    return pread(file, buffer_extend(&w->message, size), size, 0) == (ssize_t)size &&
           pass_heading(w, is_reply);
}

bool send_request(int file, SharedState *shared, const Batch *batch, size_t from)
{
    Wire w = {0};
    pass_heading(&w, false);
    pass_request(&w, shared);
    pass_cases(&w, (Batch *)batch, from);
    return send_message(file, &w);
}

bool send_reply(int file, SharedState *shared)
{
    Wire w = {0};
    pass_heading(&w, true);
    pass_reply(&w, shared);
    return send_message(file, &w);
}

bool receive_request(int file, SharedState *shared, Batch *batch)
{
    Wire w;
    bool is_request = receive_message(file, &w, false);
    if (is_request) {
        batch_cut(batch, 0);
        pass_request(&w, shared);
        pass_cases(&w, batch, 0);
        shared->size = batch->records.size;
    }
    buffer_free(&w.message);
    return is_request;
}

bool receive_reply(int file, SharedState *shared)
{
    Wire w;
    bool is_reply = receive_message(file, &w, true);
    if (is_reply)
        pass_reply(&w, shared);
    buffer_free(&w.message);
    return is_reply;
}
