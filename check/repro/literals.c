#include "check/repro/literals.h"

#include <ctype.h>
#include <stdlib.h>

enum { LINE_LENGTH = 72 };

void add_pieces_of(Pieces *pieces, const Bytes *bytes)
{
    Piece *list;
    size_t count = bytes_in_pieces(bytes, &list);
    for (size_t i = 0; i < count; i++)
        APPEND(pieces, list[i]);
    free(list);
}

/* Returns whether it took an escape. Two question marks might begin a trigraph. */
static bool print_unit(Buffer *out, uint32_t unit, bool has_greedy_hex, bool follows_escape)
{
    bool is_plain = unit >= ' ' && unit <= '~';
    if (is_plain && has_greedy_hex)
        is_plain = unit != '?' && !(follows_escape && isxdigit((int)unit));
    if (is_plain)
        buffer_print(out, unit == '"' || unit == '\\' ? "\\%c" : "%c", unit);
    else if (has_greedy_hex || unit <= UINT8_MAX)
        buffer_print(out, "\\x%02x", unit);
    else
        buffer_print(out, unit > UINT16_MAX ? "\\U%08x" : "\\u%04x", unit);
    return !is_plain;
}

const char *literal_of_piece(const Piece *piece, const Alphabet *alphabet, Quoting quoting)
{
    Buffer out = {0};
    buffer_print(&out, "%s\"", quoting.prefix);
    bool escaped = false;
    for (size_t i = 0, line = 0; i < piece->size; i++) {
        if (out.size - line > LINE_LENGTH) {
            buffer_print(&out, "\"%s%s\"", quoting.joint, quoting.prefix);
            line = out.size;
        }
        escaped =
            print_unit(&out, unit_of(alphabet, piece->data[i]), quoting.has_greedy_hex, escaped);
    }
    buffer_print(&out, "\"");
    return buffer_keep(&out);
}

const char *literal_of_text(const char *text, bool has_greedy_hex)
{
    /* Python spells a path's stray bytes as these surrogates. */
    enum { STRAY_BYTES = 0xdc00 };
    Buffer out = {0};
    buffer_print(&out, "\"");
    bool escaped = false;
    for (const char *at = text; *at;) {
        size_t length = showable_length(at);
        uint32_t unit = (uint8_t)*at;
        if (length > 1)
            buffer_add(&out, at, length);
        if (length == 0 && unit > INT8_MAX && !has_greedy_hex)
            unit += STRAY_BYTES;
        escaped = length <= 1 && print_unit(&out, unit, has_greedy_hex, escaped);
        at += larger(length, 1);
    }
    buffer_print(&out, "\"");
    return buffer_keep(&out);
}
