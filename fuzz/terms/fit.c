/* Maps a case into the alphabet that a search claims. Equal bytes stay equal, and as far as the alphabet has
 * room, different ones stay different. So the case keeps what it was made for. */
#include "fuzz/terms/dress.h"

#include "oracle/terms.h"

#include <string.h>

/* A case with more different bytes than this is a random one, and no byte of it is special. */
enum { FEW_BYTES = 16 };

typedef struct {
    uint8_t list[ALPHABET_SIZE];
    size_t count;
    bool has[ALPHABET_SIZE];
} ByteSet;

static void include(ByteSet *set, uint8_t byte)
{
    if (!set->has[byte])
        set->list[set->count++] = byte;
    set->has[byte] = true;
}

static void include_all(ByteSet *set, const Bytes *bytes)
{
    for (size_t i = 0; i < bytes->size; i++)
        include(set, bytes->data[i]);
    if (bytes->run_length)
        include(set, bytes->run_byte);
}

/* Unicode is reached through ASCII, in which lengths and offsets stay as they were made. */
static bool is_member(const Charset *charset, uint8_t byte)
{
    return charset->is_unicode ? byte <= INT8_MAX : charset_has(charset, byte);
}

/* From the most readable. NUL is not among them, since it would end many an argument. */
static ByteSet members_of(const Claims *claims)
{
    static const uint8_t ranges[][2] = {{'a', 'z'}, {'A', 'Z'}, {'0', '9'}, {'!', '~'}, {1, 255}};
    ByteSet members = {0};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        for (size_t byte = ranges[i][0]; byte <= ranges[i][1]; byte++) {
            bool is_folded = (claims->contract & IGNORE_CASE) && is_letter((uint32_t)byte) &&
                             members.has[byte ^ CASE_BIT];
            if (is_member(&claims->charset, (uint8_t)byte) && !is_folded)
                include(&members, (uint8_t)byte);
        }
    return members;
}

/* Members stay as they are, and each other byte gets one that is not in use. False if those run out. */
static bool map_to_spares(const Charset *charset, const ByteSet *used, const ByteSet *members,
                          size_t turn, uint8_t map[ALPHABET_SIZE])
{
    size_t end = turn + members->count;
    for (size_t i = 0; i < used->count; i++) {
        uint8_t byte = used->list[i];
        map[byte] = byte;
        if (is_member(charset, byte))
            continue;
        while (turn < end && used->has[members->list[turn % members->count]])
            turn++;
        if (turn == end)
            return false;
        map[byte] = members->list[turn++ % members->count];
    }
    return true;
}

/* The pattern's first byte keeps a member to itself, so that a filler does not turn into false starts. */
static void map_with_repeats(const ByteSet *used, const ByteSet *members, size_t turn,
                             uint8_t map[ALPHABET_SIZE])
{
    bool spares_first = used->count <= FEW_BYTES && members->count > 1;
    for (size_t i = 0; i < used->count; i++) {
        size_t place = i && spares_first ? 1 + (i - 1) % (members->count - 1) : i;
        map[used->list[i]] = members->list[(turn + place) % members->count];
    }
}

static uint8_t *translate(Bytes *bytes, const uint8_t map[ALPHABET_SIZE], uint8_t *room)
{
    for (size_t i = 0; i < bytes->size; i++)
        room[i] = map[bytes->data[i]];
    bytes->data = room;
    bytes->run_byte = bytes->run_length ? map[bytes->run_byte] : 0;
    return room + bytes->size;
}

static Case mapped(const Claims *claims, Case c, CaseBuilder *dice, Buffer *room)
{
    ByteSet used = {0};
    include_all(&used, &c.pattern);
    include_all(&used, &c.text);
    ByteSet members = members_of(claims);
    size_t turn = dice ? draw(dice, members.count) : 0;
    uint8_t map[ALPHABET_SIZE] = {0};
    if (!map_to_spares(&claims->charset, &used, &members, turn, map))
        map_with_repeats(&used, &members, turn, map);
    if (c.terms.contract & BOUNDED)
        map[0] = 0;
    buffer_cut(room, 0);
    uint8_t *start = buffer_extend(room, c.pattern.size + c.text.size);
    translate(&c.text, map, translate(&c.pattern, map, start));
    c.terms.alphabet = NULL;
    return c;
}

Case fitted(CaseBuilder *b, const Claims *claims, Case c, uint64_t seed)
{
    const Charset *charset = &claims->charset;
    if (!charset->is_given)
        return c;
    CaseBuilder dice = {.random = ~seed};
    Case in_units = c;
    in_units.terms.contract |= claims->contract & WIDE;
    if (!charset_covers(charset, &in_units))
        c = mapped(claims, c, seed ? &dice : NULL, &b->mapped);
    return charset->is_unicode && seed ? with_long_characters(b, &dice, claims, c) : c;
}

Case case_within(const Claims *claims, Case c)
{
    if (!claims->charset.is_given)
        return c;
    CaseBuilder room = {0};
    c = fitted(&room, claims, c, 0);
    buffer_keep(&room.mapped);
    return c;
}

bool claims_take(const Claims *claims, Case *c)
{
    *c = case_within(claims, *c);
    return claims_adopt(claims, c);
}
