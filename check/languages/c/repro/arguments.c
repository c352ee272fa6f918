/* A case's arguments as expressions: a literal, an array that loops fill, or either in guarded memory. */
#include "check/languages/c/repro/repro.h"

#include "check/repro/literals.h"
#include "check/spec/allowed.h"
#include "oracle/arena.h"

#include <inttypes.h>
#include <string.h>

#define LONGEST_ARRAY (64 * MIB)

typedef struct {
    const Scene *scene;
    const char *cast; /* to the type of an argument */
    size_t unit;
    Allowed allowed;
    bool is_placed;
    Words *preparation; /* the statements that the call at hand needs first */
    bool *repeats;      /* set if any call does */
} Writer;

static const char *literal_in(const Writer *w, const Piece *piece, const Alphabet *alphabet)
{
    const char *wide_prefix = w->unit == 2 ? "u" : "U";
    return literal_of_piece(piece, alphabet,
                            (Quoting){w->unit == 1 ? "" : wide_prefix, "\n    ", true});
}

/* A variable that the preparation fills. A NUL follows the pieces, as it does a literal. */
static const char *built_by_loops(const Writer *w, size_t side, const Pieces *pieces,
                                  const Alphabet *alphabet)
{
    const char *name = kept("%s_bytes", side_in_call(side));
    Words loops = {0};
    size_t size = 0;
    EACH (const Piece, each, pieces) {
        words_add(&loops, "repeat(%s%s, %s, %zu, %zu);", name, size ? kept(" + %zu", size) : "",
                  literal_in(w, each, alphabet), each->size * w->unit, each->times);
        size += each->size * each->times * w->unit;
    }
    if (size > LONGEST_ARRAY)
        words_add(w->preparation, "char *%s = reserve(%zu + %zu);", name, size, w->unit);
    else
        words_add(w->preparation, "static char %s[%zu + %zu]%s;", name, size, w->unit,
                  w->unit > 1 ? " __attribute__((aligned))" : "");
    words_join(w->preparation, &loops);
    *w->repeats = true;
    return name;
}

static const char *expression_of(const Writer *w, size_t side, const Pieces *pieces,
                                 const Alphabet *alphabet)
{
    Words literals = {0};
    EACH (const Piece, each, pieces) {
        if (each->times > 1)
            return built_by_loops(w, side, pieces, alphabet);
        ADD_WORDS(&literals, literal_in(w, each, alphabet));
    }
    return literals.count ? words_joined(&literals, " ") : literal_in(w, &(Piece){0}, NULL);
}

/* The pattern over and over, from its byte `first` on. */
static void add_bait(Pieces *pieces, const Bytes *pattern, size_t first, size_t count)
{
    Buffer bait = {0};
    for (size_t i = 0; i < count; i++)
        buffer_add(&bait, &pattern->data[(first + i) % pattern->size], 1);
    add_pieces_of(pieces, KEPT(Bytes, buffer_keep(&bait), .size = count));
}

static Spot spot_of(const Writer *w, const Case *c, size_t side)
{
    if (w->scene->aids & AT_GUARDS)
        return (Spot){
            strcmp(w->scene->finding->symptom, "before") == 0 ? GUARD_BEFORE : GUARD_AFTER, 0};
    return side == TEXT ? c->placement.text : c->placement.pattern;
}

/* The bytes after an argument's own that may be read. */
static size_t tail_of(const Writer *w, bool is_terminated)
{
    return (is_terminated + (w->allowed.padding + w->unit - 1) / w->unit) * w->unit;
}

/* `size` is an expression for the argument's bytes, and `before` bytes of bait come with them. */
static const char *offset_in_room(const Writer *w, Spot spot, const char *size, size_t tail,
                                  size_t before)
{
    if (spot.side == GUARD_BEFORE)
        return "0";
    if (spot.side == AT_OFFSET)
        return kept("%zu + %u%s", PAGE - SPOT_PAGE, spot.offset & ~(unsigned)(w->unit - 1),
                    before ? kept(" - %zu", before) : "");
    return kept("ROOM - %s%s", size, before + tail ? kept(" - %zu", before + tail) : "");
}

static const char *fenced(const Writer *w, const char *placed, Spot spot, size_t size, size_t tail)
{
    size_t own = size + tail - w->allowed.padding;
    size_t block = own && w->allowed.aligned_reads ? w->allowed.aligned_reads : 1;
    size_t start = spot.side == GUARD_AFTER ? 0 - size - tail : spot.offset;
    size_t end = own + (0 - start - own) % block;
    return kept("fenced(%s, %td, %zu)", placed, -(ptrdiff_t)(start % block),
                larger(end, size + tail));
}

static const char *placed(const Writer *w, const Case *c, size_t side, const Bytes *bytes,
                          bool is_terminated)
{
    Spot spot = spot_of(w, c, side);
    size_t size = bytes->size * w->unit;
    size_t tail = tail_of(w, is_terminated);
    size_t m = c->pattern.size;
    size_t margin = c->placement.bait && m ? bait_margin(m) : 0;
    size_t before = spot.side == GUARD_BEFORE ? 0 : margin;
    size_t after = spot.side == GUARD_AFTER ? smaller(margin, tail / w->unit) : margin;
    size_t nul = after && tail >= w->allowed.padding + w->unit;
    Pieces pieces = {0};
    if (before)
        add_bait(&pieces, &c->pattern, c->placement.bait + m - before % m, before);
    add_pieces_of(&pieces, bytes);
    if (nul)
        APPEND(&pieces, (Piece){(const uint8_t *)"", 1, 1});
    if (margin && after)
        add_bait(&pieces, &c->pattern, m - c->placement.bait % m + nul, after - nul);
    const char *call =
        kept("placed(%zu, %s, %s, %zu)%s", side,
             offset_in_room(w, spot, kept("%zu", size), tail, before * w->unit),
             expression_of(w, side, &pieces, c->terms.alphabet), size + (before + after) * w->unit,
             before ? kept(" + %zu", before * w->unit) : "");
    return is_fenced(w->scene) ? fenced(w, call, spot, size, tail) : call;
}

static const char *in_memory(const Writer *w, const Case *c, size_t side, const Bytes *bytes,
                             bool is_terminated)
{
    bool comes_in_chunks =
        side == TEXT && w->scene->finding->claims.shape == SHAPE_STREAM && !c->placement.is_shared;
    if (w->is_placed && !bytes->run_length && !comes_in_chunks)
        return placed(w, c, side, bytes, is_terminated);
    Pieces pieces = {0};
    add_pieces_of(&pieces, bytes);
    return expression_of(w, side, &pieces, c->terms.alphabet);
}

static Terminators ends_of(const Writer *w, const Case *c)
{
    return terminators_of(&w->scene->finding->claims, c);
}

/* The text is asked for first, and its preparation holds both. */
static const char *in_shared_memory(const Writer *w, const Case *c, size_t side)
{
    Buffer room = {0};
    Overlay overlay = overlay_of(c, ends_of(w, c), &room);
    const Bytes *stretch = KEPT(Bytes, buffer_keep(&room), .size = overlay.size);
    if (side == TEXT) {
        const char *both = in_memory(w, c, TEXT, stretch, overlay.is_terminated);
        words_add(w->preparation, "char *both = (char *)(%s);", both);
    }
    size_t offset = (side == TEXT ? overlay.text : overlay.pattern) * w->unit;
    return offset ? kept("both + %zu", offset) : "both";
}

static const char *argument_of(const Writer *w, const Case *c, size_t side)
{
    const char *expression;
    if (c->placement.is_shared)
        expression = in_shared_memory(w, c, side);
    else if (side == TEXT)
        expression = in_memory(w, c, side, &c->text, ends_of(w, c).text);
    else
        expression = in_memory(w, c, side, &c->pattern, ends_of(w, c).pattern);
    return *w->cast ? kept("%s(%s)", w->cast, expression) : expression;
}

static const char *arguments_with(const Case *c, const char *text, const char *pattern)
{
    const char *start = c->terms.contract & FROM_START ? kept(", %" PRIu64 "U", c->terms.from) : "";
    uint64_t n = length_in_call(c);
    return kept("%s, %" PRIu64 "%s, %s, %zu%s", text, n, n > INT64_MAX ? "U" : "", pattern,
                bytes_length(&c->pattern), start);
}

static const char *statement_for(const void *writer, const Case *c)
{
    Writer w = *(const Writer *)writer;
    w.preparation = &(Words){0};
    const char *text = argument_of(&w, c, TEXT);
    const char *pattern = argument_of(&w, c, PATTERN);
    const char *call = kept("%sanswer_for(%s);", runs_threads(w.scene) ? "unjudged = " : "",
                            arguments_with(c, text, pattern));
    if (!w.preparation->count)
        return call;
    return kept("{\n%s    %s\n}", words_framed(w.preparation, "    ", "\n"), call);
}

/* Each chunk takes the place of the one before, so a stream that looks back is caught. */
static void add_chunks(const Writer *w, const Case *c, Facts *facts)
{
    Words sizes = {0};
    for (size_t i = 0; i < c->placement.chunk_count; i++)
        words_add(&sizes, "%u", c->placement.chunks[i]);
    if (!sizes.count)
        words_add(&sizes, "-1UL");
    add_fact(facts, "chunks", words_joined(&sizes, ", "));
    add_fact(facts, "chunk_count", kept("%zu", sizes.count));
    const char *times = w->unit == 1 ? "" : kept(" * %zu", w->unit);
    const char *chunk = kept("(char *)text + done%s", times);
    const char *size = kept("size%s", times);
    size_t tail = tail_of(w, ends_of(w, c).text);
    bool is_shared = c->placement.is_shared;
    if (w->is_placed && !c->text.run_length && !is_shared)
        chunk = kept("placed(%d, %s, %s, %s)", TEXT,
                     offset_in_room(w, spot_of(w, c, TEXT), size, tail, 0), chunk, size);
    if (is_fenced(w->scene) && !is_shared)
        chunk = kept("fenced(%s, 0, %s + %zu)", chunk, size, tail);
    add_fact(facts, "chunk", kept("%s%s", w->cast, w->unit == 1 ? chunk : kept("(%s)", chunk)));
}

static size_t room_for(const Writer *w)
{
    size_t longest = 0;
    for (size_t i = 0; i < w->scene->calls.count; i++) {
        const Case *c = &w->scene->calls.cases[i];
        size_t joint = c->placement.is_shared ? c->text.size + c->pattern.size : 0;
        longest = larger(larger(longest, joint), larger(c->text.size, c->pattern.size));
    }
    return ((longest * w->unit + w->allowed.padding) / PAGE + 3) * PAGE;
}

static bool needs_reserved_memory(const Writer *w, const Case *c)
{
    size_t longer = larger(bytes_length(&c->text), bytes_length(&c->pattern));
    return (longer + 2 * (size_t)MOST_BAIT) * w->unit > LONGEST_ARRAY;
}

void add_argument_facts(const Native *native, const Scene *scene, Facts *facts)
{
    const Finding *finding = scene->finding;
    const Case *c = calls_last(&scene->calls);
    size_t unit = unit_size(finding->claims.contract);
    const char *type = native->cpp ? "const char *" : "void *";
    if (!native->cpp && unit > 1)
        type = unit == 2 ? "unsigned short *" : "unsigned *";
    bool repeats = false;
    Words preparation = {0};
    Writer w = {scene,
                unit == 1 ? "" : kept("(%s)", type),
                unit,
                allowed_union(finding->claims.allowed, finding->behind),
                scene->aids & PLACED,
                &preparation,
                &repeats};
    /* Or else it would be given just the room that it lacks. */
    if (finding->kind == READ_OUTSIDE && strcmp(finding->symptom, "after") == 0)
        w.allowed = finding->claims.allowed;
    add_fact(facts, "type", type);
    add_fact(facts, "text", argument_of(&w, c, TEXT));
    add_fact(facts, "pattern", argument_of(&w, c, PATTERN));
    add_fact(facts, "preparation", words_joined(&preparation, "\n"));
    add_fact(facts, "arguments", arguments_with(c, "text", "pattern"));
    add_fact(facts, "last_call", statement_for(&w, c));
    add_fact(facts, "earlier",
             earlier_calls(scene, statement_for, &w, "for (int i = 0; i < %zu; i++)\n    %s"));
    add_chunks(&w, c, facts);
    add_fact(facts, "room", kept("%zu", room_for(&w)));
    bool is_huge = false;
    for (size_t i = 0; i < scene->calls.count; i++)
        is_huge = is_huge || needs_reserved_memory(&w, &scene->calls.cases[i]);
    add_condition(facts, "huge", is_huge);
    add_condition(facts, "repeats", repeats);
    add_condition(facts, "placed", w.is_placed);
    add_condition(facts, "fenced", is_fenced(scene));
    const char *size = scene->aids & CAREFUL ? "unsigned long" : "size_t";
    add_fact(facts, "size", size);
    add_fact(facts, "parameters",
             kept("%stext, %s n, %spattern, %s m%s", type, size, type, size,
                  c->terms.contract & FROM_START ? kept(", %s from", size) : ""));
}
