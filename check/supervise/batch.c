#include "check/supervise/batch.h"

#include <string.h>

static size_t alphabet_size(const Case *c)
{
    return c->terms.alphabet ? sizeof(Alphabet) : 0;
}

/* A record is a case, its truth, the list of offsets, any alphabet, the pattern and the text, then
 * padding. */
static size_t record_size(const Case *c, const Truth *truth)
{
    size_t size = sizeof *c + sizeof *truth + truth->listed * sizeof *truth->all +
                  alphabet_size(c) + c->pattern.size + c->text.size;
    return (size + sizeof(size_t) - 1) / sizeof(size_t) * sizeof(size_t);
}

void batch_add(Batch *batch, const Case *c, const Truth *truth)
{
    Buffer *records = &batch->records;
    size_t start = records->size;
    buffer_add(&batch->starts, &start, sizeof start);
    buffer_add(records, c, sizeof *c);
    buffer_add(records, truth, sizeof *truth);
    buffer_add(records, truth->all, truth->listed * sizeof *truth->all);
    buffer_add(records, c->terms.alphabet, alphabet_size(c));
    buffer_add(records, c->pattern.data, c->pattern.size);
    buffer_add(records, c->text.data, c->text.size);
    buffer_fill(records, 0, start + record_size(c, truth) - records->size);
    batch->count++;
}

void batch_add_judged(Batch *batch, const Case *c, unsigned questions)
{
    Truth truth = truth_of(c, questions, &batch->scratch);
    batch_add(batch, c, &truth);
}

size_t batch_start(const Batch *batch, size_t index)
{
    return index < batch->count ? ((const size_t *)(void *)batch->starts.data)[index]
                                : batch->records.size;
}

size_t batch_read(const uint8_t *record, Case *c, Truth *truth)
{
    memcpy(c, record, sizeof *c);
    memcpy(truth, record + sizeof *c, sizeof *truth);
    truth->all = (const size_t *)(const void *)(record + sizeof *c + sizeof *truth);
    void *rest = (void *)(truth->all + truth->listed);
    c->terms.alphabet = c->terms.alphabet ? rest : NULL;
    c->pattern.data = (uint8_t *)rest + alphabet_size(c);
    c->text.data = c->pattern.data + c->pattern.size;
    return record_size(c, truth);
}

Case batch_case(const Batch *batch, size_t index, Truth *truth)
{
    Case c;
    Truth unused;
    batch_read(batch->records.data + batch_start(batch, index), &c, truth ? truth : &unused);
    return c;
}

void batch_cut(Batch *batch, size_t count)
{
    buffer_cut(&batch->records, batch_start(batch, count));
    buffer_cut(&batch->starts, count * sizeof(size_t));
    batch->count = count;
}

void batch_free(Batch *batch)
{
    buffer_free(&batch->records);
    buffer_free(&batch->starts);
    buffer_free(&batch->scratch);
    batch->count = 0;
}

Observed observed_of(const Reply *reply)
{
    Observed observed = {reply->form, reply->number, .wording = reply->wording};
    for (intmax_t i = 0;
         reply->form == REPLY_LIST && i < reply->number && i < MOST_OBSERVED_OFFSETS; i++)
        observed.offsets[i] = reply->offsets[i];
    return observed;
}

bool case_is_small(const Case *c)
{
    return bytes_length(&c->pattern) + bytes_length(&c->text) <= 4 * KIB;
}

size_t leak_rounds(size_t size)
{
    enum { FEWEST = 24, MOST = 1100 };
    return larger(FEWEST, smaller(MOST, 16 * MIB / larger(size, 1)));
}

/* Only the first limit: a case that runs out is tried again before it is called a hang. */
double seconds_allowed(const BatchSettings *settings, const Case *c)
{
    double runs =
        settings->whole_runs ? (double)c->pattern.run_length + (double)c->text.run_length : 0;
    double base = settings->seconds / (settings->hasty && !case_is_small(c) ? 4 : 1);
    return base + 300e-9 * (double)(c->pattern.size + c->text.size) +
           60e-9 * runs * (double)unit_size(c->terms.contract);
}
