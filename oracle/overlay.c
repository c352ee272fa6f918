#include "oracle/overlay.h"

#include <string.h>

static Overlay extent_of(const Case *c)
{
    int64_t at = c->placement.pattern_at;
    Overlay overlay = {.pattern = at > 0 ? (size_t)at : 0, .text = at < 0 ? (size_t)-at : 0};
    overlay.size = larger(overlay.pattern + c->pattern.size, overlay.text + c->text.size);
    return overlay;
}

/* Whether a NUL at this offset of the stretch leaves the argument at `start` as it is. */
static bool bears_nul(const Bytes *argument, size_t start, size_t offset)
{
    return offset < start || offset - start >= argument->size || !argument->data[offset - start];
}

bool can_overlay(const Case *c, Terminators ends)
{
    int64_t at = c->placement.pattern_at;
    if (case_is_huge(c) || at < -(int64_t)c->pattern.size || at > (int64_t)c->text.size)
        return false;
    Overlay overlay = extent_of(c);
    size_t pattern_end = overlay.pattern + c->pattern.size;
    size_t text_end = overlay.text + c->text.size;
    if (ends.pattern && !bears_nul(&c->text, overlay.text, pattern_end))
        return false;
    if (ends.text && !bears_nul(&c->pattern, overlay.pattern, text_end))
        return false;
    size_t common = smaller(pattern_end, text_end) - larger(overlay.pattern, overlay.text);
    return !common ||
           memcmp(c->pattern.data + overlay.text, c->text.data + overlay.pattern, common) == 0;
}

Overlay overlay_of(const Case *c, Terminators ends, Buffer *bytes)
{
    Overlay overlay = extent_of(c);
    buffer_cut(bytes, 0);
    uint8_t *stretch = buffer_extend(bytes, overlay.size);
    if (c->text.size)
        memcpy(stretch + overlay.text, c->text.data, c->text.size);
    if (c->pattern.size)
        memcpy(stretch + overlay.pattern, c->pattern.data, c->pattern.size);
    bool pattern_is_last = overlay.pattern + c->pattern.size == overlay.size;
    bool text_is_last = overlay.text + c->text.size == overlay.size;
    overlay.is_terminated = (ends.pattern && pattern_is_last) || (ends.text && text_is_last);
    return overlay;
}
