/* Kind: ignoring-case
 * The filter looks for the pattern's first byte and its capital, so a capital has no other case. */
#include "twin.h"

#include <ctype.h>

char *my_strcasestr(const char *text, const char *pat)
{
    int first = (u8)pat[0];
    int other = TWIN(toupper(first), isupper(first) ? tolower(first) : toupper(first));
    if (!first)
        return (char *)text;
    for (const u8 *t = (const u8 *)text; *t; t++) {
        size_t j = *t == first || *t == other;
        while (j && pat[j] && tolower(t[j]) == tolower((u8)pat[j]))
            j++;
        if (!pat[j])
            return (char *)t;
    }
    return NULL;
}
