#include "oracle/case.h"

#include <stdlib.h>
#include <string.h>

bool bytes_equal(const Bytes *a, const Bytes *b)
{
    return a->size == b->size && a->run_length == b->run_length && a->run_byte == b->run_byte &&
           memcmp(a->data, b->data, a->size) == 0;
}

bool bytes_contain(const Bytes *bytes, uint8_t byte)
{
    return (bytes->run_length && bytes->run_byte == byte) ||
           (bytes->size && memchr(bytes->data, byte, bytes->size));
}

static void bytes_reverse(Bytes *bytes)
{
    uint8_t *data = bytes->data;
    size_t low = 0;
    size_t high = bytes->size;
    /* By words, since a search for the last match gets every case both ways. */
    for (uint64_t ends[2]; low + sizeof ends <= high; low += sizeof *ends, high -= sizeof *ends) {
        memcpy(&ends[0], data + low, sizeof *ends);
        memcpy(&ends[1], data + high - sizeof *ends, sizeof *ends);
        memcpy(data + low, &(uint64_t){__builtin_bswap64(ends[1])}, sizeof *ends);
        memcpy(data + high - sizeof *ends, &(uint64_t){__builtin_bswap64(ends[0])}, sizeof *ends);
    }
    for (; low + 1 < high; low++, high--) {
        uint8_t byte = data[low];
        data[low] = data[high - 1];
        data[high - 1] = byte;
    }
    if (bytes->run_length)
        bytes->run_at = bytes->size - bytes->run_at;
}

void case_mirror(Case *c)
{
    bytes_reverse(&c->pattern);
    bytes_reverse(&c->text);
    if (c->placement.is_shared)
        c->placement.pattern_at =
            (int64_t)c->text.size - (int64_t)c->pattern.size - c->placement.pattern_at;
}

void bytes_flatten(const Bytes *bytes, size_t run_length, Buffer *out)
{
    buffer_add(out, bytes->data, bytes->run_at);
    buffer_fill(out, bytes->run_byte, run_length);
    if (bytes->size > bytes->run_at)
        buffer_add(out, bytes->data + bytes->run_at, bytes->size - bytes->run_at);
}

bool placement_is_default(const Placement *placement)
{
    return placement->pattern.side == GUARD_AFTER && placement->text.side == GUARD_AFTER &&
           !placement->bait && !placement->stack && !placement->failed_allocation &&
           !placement->tracks_unset && !placement->is_shared;
}

static Bytes bytes_copy(Bytes bytes)
{
    Buffer copy = {0};
    buffer_add(&copy, bytes.data, bytes.size);
    bytes.data = copy.data;
    return bytes;
}

void calls_add(Calls *calls, const Case *c)
{
    /* The room doubles whenever the count reaches a power of two. */
    if ((calls->count & (calls->count - 1)) == 0)
        calls->cases = checked(realloc(calls->cases, larger(2 * calls->count, 1) * sizeof *c));
    Case copy = {bytes_copy(c->pattern), bytes_copy(c->text), c->placement, c->terms};
    if (c->terms.alphabet) {
        copy.terms.alphabet = allocate(1, sizeof(Alphabet));
        *copy.terms.alphabet = *c->terms.alphabet;
    }
    calls->cases[calls->count++] = copy;
}

Calls calls_copy(const Calls *calls)
{
    Calls copy = {0};
    for (size_t i = 0; i < calls->count; i++)
        calls_add(&copy, &calls->cases[i]);
    return copy;
}

void calls_free(Calls *calls)
{
    for (size_t i = 0; i < calls->count; i++) {
        free(calls->cases[i].pattern.data);
        free(calls->cases[i].text.data);
        free(calls->cases[i].terms.alphabet);
    }
    free(calls->cases);
    *calls = (Calls){0};
}

enum { LONGEST_PERIOD = 48, SHORTEST_REPEAT = 16 };

/* The repeat that starts at `data`, if it is long enough to be worth writing as one. */
static Piece repeat_at(const uint8_t *data, size_t size)
{
    Piece best = {data, 0, 0};
    for (size_t period = 1; period <= LONGEST_PERIOD && 3 * period <= size; period++) {
        size_t end = period;
        while (end < size && data[end] == data[end - period])
            end++;
        size_t times = end / period;
        if (times >= 3 && times * period >= SHORTEST_REPEAT &&
            times * period > best.times * best.size)
            best = (Piece){data, period, times};
    }
    return best;
}

static void add_piece(Buffer *pieces, Piece piece)
{
    if (piece.size && piece.times)
        buffer_add(pieces, &piece, sizeof piece);
}

static void add_pieces(Buffer *pieces, const uint8_t *data, size_t from, size_t to)
{
    for (size_t at = from; at < to;) {
        Piece repeat = repeat_at(data + at, to - at);
        size_t next = at + larger(repeat.size * repeat.times, 1);
        if (repeat.times || next == to) {
            add_piece(pieces, (Piece){data + from, (repeat.times ? at : to) - from, 1});
            add_piece(pieces, repeat);
            from = next;
        }
        at = next;
    }
}

size_t bytes_in_pieces(const Bytes *bytes, Piece **pieces)
{
    Buffer list = {0};
    add_pieces(&list, bytes->data, 0, bytes->run_at);
    add_piece(&list, (Piece){&bytes->run_byte, 1, bytes->run_length});
    add_pieces(&list, bytes->data, bytes->run_at, bytes->size);
    *pieces = (Piece *)(void *)list.data;
    return list.size / sizeof(Piece);
}
