/* Kind: block-edges
 * Options: --shape strstr
 * The text is measured and searched 3000 bytes at a time, and the pieces overlap by a byte too few.
 * A match with only its last byte in the new piece is lost. */
#include "two_way.h"

char *search(const char *text, const char *pat)
{
    const u8 *t = (const u8 *)text, *p = (const u8 *)pat;
    size_t m = strlen(pat), known = 0, from = 0;
    for (;;) {
        size_t goal = known + MAX(3000, 2 * m);
        while (known < goal && t[known])
            known++;
        size_t at = two_way(t, known, p, m, from);
        if (at != NONE || known < goal)
            return pointer_to(t, at);
        from = known - m + TWIN(2, 1);
    }
}
