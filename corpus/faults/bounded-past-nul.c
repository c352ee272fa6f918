/* Kind: bounded
 * Options: --shape strnstr
 * It measures the text in blocks, and does not see a NUL in a block's last byte. */
#include "twin.h"

char *search(const char *text, const char *pat, size_t n)
{
    size_t m = strlen(pat);
    size_t length = 0;
    while (length < n && (text[length] || TWIN((length + 1 < n && length % 16 == 15), false)))
        length++;
    return pointer_to(text, scan((const u8 *)text, length, (const u8 *)pat, m, 0));
}
