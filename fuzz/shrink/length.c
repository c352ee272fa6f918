/* Passes that leave fewer bytes. */
#include "fuzz/shrink/passes.h"

#include "oracle/overlay.h"
#include "oracle/terms.h"

#include <stdlib.h>
#include <string.h>

/* From the case's pattern or its text. */
static void erase(Case *c, Bytes *bytes, size_t from, size_t count)
{
    from = smaller(from, bytes->size);
    count = smaller(count, bytes->size - from);
    size_t offset = from + (from >= bytes->run_at ? bytes->run_length : 0);
    memmove(bytes->data + from, bytes->data + from + count, bytes->size - from - count);
    bytes->size -= count;
    if (bytes->run_at > from)
        bytes->run_at -= smaller(count, bytes->run_at - from);
    if (bytes == &c->text)
        terms_after_erasing(c, offset, count);
}

/* From the stretch that both arguments share, so that they still agree. `from` counts from its start. */
static void erase_from_overlay(Case *c, size_t from, size_t count)
{
    int64_t at = c->placement.pattern_at;
    size_t starts[] = {at > 0 ? (size_t)at : 0, at < 0 ? (size_t)-at : 0};
    Bytes *arguments[] = {&c->pattern, &c->text};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        size_t before = smaller(count, starts[i] - smaller(from, starts[i]));
        erase(c, arguments[i], from - smaller(from, starts[i]), count - before);
        starts[i] -= before;
    }
    c->placement.pattern_at = (int64_t)starts[0] - (int64_t)starts[1];
}

void erase_shared_bytes(Shrinker *s, size_t size)
{
    if (!current(s)->placement.is_shared)
        return;
    Buffer stretch = {0};
    overlay_of(current(s), (Terminators){0}, &stretch);
    Places places = places_in(&(Bytes){stretch.data, .size = stretch.size}, size);
    buffer_free(&stretch);
    for (size_t i = 0; i < places.count && more(s); i++)
        erase_from_overlay(propose(s), places.at[i], size);
}

static void shorten_run(Case *c, Bytes *bytes, size_t size)
{
    size = smaller(size, bytes->run_length);
    bytes->run_length -= size;
    if (bytes == &c->text)
        terms_after_erasing(c, bytes->run_at + bytes->run_length, size);
    if (bytes->run_length <= MIB) {
        Buffer flat = {0};
        bytes_flatten(bytes, bytes->run_length, &flat);
        free(bytes->data);
        *bytes = bytes_of(flat.data, flat.size);
    }
}

void shorten_runs(Shrinker *s, size_t size)
{
    enum { TEXT = 1, PATTERN = 2 };
    unsigned runs =
        (current(s)->text.run_length ? TEXT : 0U) | (current(s)->pattern.run_length ? PATTERN : 0U);
    for (unsigned which = runs; which && more(s); which = (which - 1) & runs) {
        Case *c = propose(s);
        if (which & TEXT)
            shorten_run(c, &c->text, size);
        if (which & PATTERN)
            shorten_run(c, &c->pattern, size);
    }
}

/* Keeps the text where it is, in memory and among its chunks, while its start is cut off. */
static void hold_in_place(Placement *placement, size_t erased)
{
    if (placement->text.side == AT_OFFSET)
        placement->text.offset = (unsigned)((placement->text.offset + erased) % SPOT_PAGE);
    if (placement->chunk_count && placement->chunks[0] > erased)
        placement->chunks[0] -= (uint32_t)erased;
}

void erase_bytes(Shrinker *s, size_t size)
{
    Case old = *current(s);
    Places in_text = places_in(&old.text, size);
    Places in_pattern = places_in(&old.pattern, size);
    Places windows = in_pattern.count ? likely_windows(s) : in_pattern;
    for (size_t i = 0; i < in_text.count && more(s); i++) {
        Case *c = propose(s);
        erase(c, &c->text, in_text.at[i], size);
    }
    if (in_text.count && (old.placement.text.side == AT_OFFSET || old.placement.chunk_count) &&
        more(s)) {
        Case *c = propose(s);
        erase(c, &c->text, 0, size);
        hold_in_place(&c->placement, size);
    }
    for (size_t i = 0; i < in_pattern.count; i++)
        for (size_t k = 0; k < windows.count && more(s); k++) {
            Case *c = propose(s);
            erase(c, &c->pattern, in_pattern.at[i], size);
            if (windows.at[k] != NONE)
                erase(c, &c->text, windows.at[k] + in_pattern.at[i], size);
        }
}

/* For a fault that needs the text's length or the match's end to stay: the pattern loses one of its
 * ends, and the text keeps a filler in that place. */
void trim_pattern(Shrinker *s, size_t size)
{
    size_t m = current(s)->pattern.size;
    size_t n = current(s)->text.size;
    Places windows = size < m && m <= n ? likely_windows(s) : (Places){.count = 0};
    for (size_t k = 0; k + 1 < windows.count; k++)
        for (size_t turn = 0; turn < 4 && windows.at[k] + m <= n && more(s); turn++) {
            Case *c = propose(s);
            size_t at = turn / 2 * (m - size);
            erase(c, &c->pattern, at, size);
            memset(c->text.data + windows.at[k] + at, s->tester->letters[turn % 2], size);
        }
}

/* Earlier calls often matter only while their arguments are as long as the last one's. */
void erase_in_every_call(Shrinker *s, size_t size)
{
    for (int of_text = 0; of_text < 2 && more(s); of_text++) {
        size_t length = of_text ? current(s)->text.size : current(s)->pattern.size;
        for (size_t turn = 0; size <= length && turn < 3 && more(s); turn++) {
            propose(s);
            Calls *calls = &s->group[s->grouped - 1];
            for (Case *c = calls->cases; c < calls->cases + calls->count; c++)
                erase(c, of_text ? &c->text : &c->pattern, (length - size) * turn / 2, size);
        }
    }
}
