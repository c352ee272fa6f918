#include "oracle/judge.h"

#include "oracle/invariants.h"
#include "oracle/printed.h"

#include <string.h>

typedef struct {
    Judge *judge;
    const Subject *subject;
    const Case *c;
    const Truth *truth;
    Finding *finding;
    Surroundings around;
    Bytes pattern, text; /* as the subject sees them, with their sizes in units */
    bool is_overlaid;
} PlacedCase;

/* A variable that the subject forgot to set then holds what the case says, run after run. */
__attribute__((noinline, no_sanitize_address)) static void fill_stack(uint8_t byte)
{
    uint8_t stack[96 * KIB];
    size_t depth = byte ? sizeof stack : 4 * KIB;
    memset(stack + sizeof stack - depth, byte, depth);
    __asm__ volatile("" : : "r"(stack) : "memory");
}

static void enter_subject(const PlacedCase *h)
{
    h->judge->inside_subject = true;
    if (h->judge->meter)
        h->judge->cost -= h->judge->meter();
    fill_stack(h->c->placement.stack);
    if (h->judge->at_border)
        h->judge->at_border(true);
}

static void leave_subject(const PlacedCase *h)
{
    if (h->judge->at_border)
        h->judge->at_border(false);
    if (h->judge->meter)
        h->judge->cost += h->judge->meter();
    h->judge->inside_subject = false;
}

static Bytes place(const PlacedCase *h, Arena *arena, const Bytes *bytes, Spot spot, Span *span)
{
    const uint8_t *start = arena_place(arena, bytes, spot, &h->around);
    *span = (Span){(uintptr_t)start, arena->length};
    return bytes_of(start, bytes_length(bytes));
}

static Bytes place_text(const PlacedCase *h, const Bytes *text)
{
    return place(h, &h->judge->text_arena, text, h->c->placement.text, &h->judge->text);
}

static void place_apart(PlacedCase *h, Terminators ends)
{
    Judge *judge = h->judge;
    h->around.terminated = ends.pattern;
    h->pattern =
        place(h, &judge->pattern_arena, &h->c->pattern, h->c->placement.pattern, &judge->pattern);
    h->around.terminated = ends.text;
    h->text = place_text(h, &h->c->text);
}

static Span span_of(const PlacedCase *h, Bytes argument, bool is_terminated)
{
    size_t length = (argument.size + is_terminated) * unit_size(h->c->terms.contract);
    return (Span){(uintptr_t)argument.data, length + h->around.padding};
}

static void place_together(PlacedCase *h, Terminators ends)
{
    Judge *judge = h->judge;
    size_t unit = unit_size(h->c->terms.contract);
    Overlay overlay = overlay_of(h->c, ends, &judge->overlay);
    h->around.terminated = overlay.is_terminated;
    Bytes stretch = bytes_of(judge->overlay.data, overlay.size);
    stretch = place_text(h, &stretch);
    h->pattern = bytes_of(stretch.data + overlay.pattern * unit, h->c->pattern.size);
    h->text = bytes_of(stretch.data + overlay.text * unit, h->c->text.size);
    judge->pattern = span_of(h, h->pattern, ends.pattern);
    judge->text = span_of(h, h->text, ends.text);
}

/* False for a pointer that is neither NULL nor in the text. */
static bool read_pointer(const PlacedCase *h, const void *pointer, Reply *reply)
{
    size_t unit = unit_size(h->c->terms.contract);
    size_t offset = (uintptr_t)pointer - (uintptr_t)h->text.data;
    size_t size = h->text.size * unit;
    if (!pointer || (offset <= size && !(offset & (unit - 1)))) {
        *reply = (Reply){pointer ? REPLY_NUMBER : REPLY_NULL, .number = (intmax_t)(offset / unit)};
        return true;
    }
    if (offset <= size)
        return SET_FINDING(h->finding, STRAY_POINTER, "a pointer into the middle of text[%zu]",
                           offset / unit);
    if ((uintptr_t)pointer - (uintptr_t)h->pattern.data <= h->pattern.size * unit)
        return SET_FINDING(h->finding, STRAY_POINTER, "a pointer into the pattern, not the text");
    if (offset + MIB < size + 2 * MIB)
        return SET_FINDING(h->finding, STRAY_POINTER, "a pointer outside the text, at offset %td",
                           (ptrdiff_t)offset / (ptrdiff_t)unit);
    return SET_FINDING(h->finding, STRAY_POINTER, "a pointer far outside the text");
}

static void collect_offset(void *offsets, uint64_t offset)
{
    buffer_add(offsets, &(intmax_t){(intmax_t)offset}, sizeof(intmax_t));
}

static bool call_function(const PlacedCase *h, AnyFunction *f, const Claims *claims, Reply *reply)
{
    Shape shape = claims->shape;
    const Terms *terms = &h->c->terms;
    bool bounded = terms->contract & BOUNDED;
    bool has_start = terms->contract & FROM_START;
    const void *t = h->text.data;
    const void *p = h->pattern.data;
    size_t n = bounded ? (size_t)terms->bound : h->text.size;
    size_t m = h->pattern.size;
    size_t from = (size_t)terms->from;
    bool as_strstr = shape == SHAPE_STRSTR || claims->as_strstr;
    if (as_strstr && (bounded || !claims->text_terminated))
        return read_pointer(h, ((StrnstrFunction *)f)(t, p, n), reply);
    if (as_strstr)
        return read_pointer(h, ((StrstrFunction *)f)(t, p), reply);
    if (shape == SHAPE_MEMMEM || shape == SHAPE_MEMRMEM)
        return read_pointer(
            h, has_start ? ((MemmemFrom *)f)(t, n, p, m, from) : ((MemmemFunction *)f)(t, n, p, m),
            reply);
    if (shape_question(shape) != ALL && sizeof(ptrdiff_t) < sizeof(int64_t) &&
        answers_in_64_bits(claims)) {
        *reply = (Reply){REPLY_NUMBER, .number = has_start ? ((LongFrom *)f)(t, n, p, m, from)
                                                           : ((LongFunction *)f)(t, n, p, m)};
        return true;
    }
    if (shape_question(shape) != ALL) {
        *reply = (Reply){REPLY_NUMBER, .number = has_start ? ((IndexFrom *)f)(t, n, p, m, from)
                                                           : ((IndexFunction *)f)(t, n, p, m)};
        /* Without types it may be a bool or an int, and the rest of the register is then unset. */
        if (shape == SHAPE_BOOL && !claims->maximum)
            reply->number &= UINT8_MAX;
        return true;
    }

    Buffer *offsets = &h->judge->offsets;
    buffer_cut(offsets, 0);
    if (shape == SHAPE_PRINTED)
        capture_printing();
    if (has_start)
        ((ListFrom *)f)(t, n, p, m, from, collect_offset, offsets);
    else
        ((ListFunction *)f)(t, n, p, m, collect_offset, offsets);
    if (shape != SHAPE_PRINTED)
        *reply = reply_of_offsets(offsets);
    else if (!take_printed(&h->subject->claims, h->truth->count, offsets, reply))
        return SET_FINDING(h->finding, TOO_BIG, "it prints too much");
    return true;
}

static bool function_is_right(const PlacedCase *h, AnyFunction *f, const Claims *claims)
{
    Reply *reply = &h->judge->reply;
    enter_subject(h);
    bool replied = call_function(h, f, claims, reply);
    leave_subject(h);
    return replied && ((h->judge->refused && reply_gives_up(claims, h->c, reply)) ||
                       reply_is_right(claims, h->c, h->truth, reply, h->finding));
}

/* Each chunk takes the place of the one before, so a stream that looks back is caught. */
static void feed_chunks(const PlacedCase *h, void *stream, ListCheck *check)
{
    const Placement *placement = &h->c->placement;
    const Bytes *text = &h->c->text;
    size_t n = bytes_length(text);
    size_t turn = 0;
    size_t done = 0;
    do {
        size_t size =
            placement->chunk_count ? placement->chunks[turn++ % placement->chunk_count] : n;
        size = smaller(size, n - done);
        Bytes chunk = bytes_of(h->text.data + done * unit_size(h->c->terms.contract), size);
        if (!text->run_length && !h->is_overlaid)
            chunk = place_text(h, &(Bytes){text->data + done, .size = size});
        enter_subject(h);
        h->subject->feed(stream, chunk.data, size, check_offset, check);
        leave_subject(h);
        done += size;
        /* Empty chunks that are next in turn follow the end of the text too. */
    } while (done < n || (turn < placement->chunk_count && placement->chunks[turn] == 0));
}

static bool lacks_memory(const PlacedCase *h, const char *function)
{
    if (h->pattern.size >= MIB)
        return SET_FINDING(h->finding, TOO_BIG, "%s ran out of memory", function);
    return SET_FINDING(h->finding, WRONG_ANSWER, "%s returned NULL", function);
}

static bool stream_is_right(const PlacedCase *h)
{
    enter_subject(h);
    void *stream = h->subject->open(h->pattern.data, h->pattern.size);
    leave_subject(h);
    if (!stream)
        return h->judge->refused || lacks_memory(h, "open");
    ListCheck check = {.truth = h->truth, .finding = h->finding};
    feed_chunks(h, stream, &check);
    enter_subject(h);
    h->subject->close(stream);
    leave_subject(h);
    return (h->judge->refused && !check.seen) || list_is_right(&check);
}

static bool prepared_table_is_right(const PlacedCase *h, const Prepared *prepared)
{
    const char *name = prepared->tables ? kmpcheck_table_name(h->subject->algorithm) : NULL;
    if (!name || h->judge->without_tables || h->pattern.size > LONGEST_JUDGED_TABLE)
        return true;
    ptrdiff_t entries[LONGEST_JUDGED_TABLE];
    size_t count = kmpcheck_table(prepared->tables, entries, COUNT_OF(entries));
    return table_is_right(name, h->pattern, entries, count, false, h->finding);
}

/* One prepared pattern takes every question, which also shows that it can be reused. */
static bool questions_are_right(const PlacedCase *h)
{
    Prepared prepared;
    enter_subject(h);
    bool right = prepare(&prepared, h->subject, h->pattern) || lacks_memory(h, "prepare");
    for (unsigned question = FIRST; right && question <= COUNT; question++)
        if (h->truth->known & ASKING(question))
            right = prepared_is_right(&prepared, (Question)question, h->text, h->truth, h->finding);
    leave_subject(h);
    right = right && prepared_table_is_right(h, &prepared);
    kmpcheck_free(prepared.tables);
    return right;
}

static bool builtin_is_right(const PlacedCase *h)
{
    const Subject *subject = h->subject;
    Finding *finding = h->finding;
    /* A broken invariant is kept as the detail, since it is the cause of whatever follows. */
    bool sound = !subject->watched || h->pattern.size > LONGEST_WATCHED_PATTERN ||
                 h->text.size > LONGEST_WATCHED_TEXT ||
                 invariants_hold(subject->watched, h->pattern, h->text, finding->detail,
                                 sizeof finding->detail);
    return questions_are_right(h) &&
           (!subject->function ||
            function_is_right(h, subject->function, &(Claims){.shape = SHAPE_MEMMEM})) &&
           (!subject->memrmem || !(h->truth->known & ASKING(LAST)) ||
            function_is_right(h, subject->memrmem, &(Claims){.shape = SHAPE_MEMRMEM})) &&
           (!subject->open || stream_is_right(h)) &&
           (sound || SET_FINDING(finding, BROKEN_INVARIANT, "the right answers, by wrong steps"));
}

bool judge_case(Judge *judge, const Subject *subject, const Case *c, const Truth *truth)
{
    Shape shape = subject->claims.shape;
    PlacedCase h = {judge,
                    subject,
                    c,
                    truth,
                    &judge->finding,
                    .around = {.padding = subject->claims.allowed.padding,
                               .lead = judge->lead,
                               .block = subject->claims.allowed.aligned_reads,
                               .inert = judge->inert,
                               .whole_run = judge->whole_runs,
                               .bait = c->placement.bait,
                               .pattern = &c->pattern,
                               .terms = c->terms}};
    if (judge->finding.kind != NO_FINDING)
        judge->finding = (Finding){0};
    judge->cost = 0;
    judge->refused = false;
    judge->reply = (Reply){0};
    Terminators ends = terminators_of(&subject->claims, c);
    /* What lies beside one argument cannot be made inert if it is the other. */
    h.is_overlaid = c->placement.is_shared && !judge->inert && can_overlay(c, ends);
    if (h.is_overlaid)
        place_together(&h, ends);
    else
        place_apart(&h, ends);
    if (shape == SHAPE_BUILT_IN)
        return builtin_is_right(&h);
    return shape == SHAPE_STREAM ? stream_is_right(&h)
                                 : function_is_right(&h, subject->function, &subject->claims);
}

void judge_free(Judge *judge)
{
    arena_free(&judge->pattern_arena);
    arena_free(&judge->text_arena);
    buffer_free(&judge->overlay);
    buffer_free(&judge->offsets);
}
