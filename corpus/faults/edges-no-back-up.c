/* Kind: edges
 * Options: --shape strstr
 * After a partial match the scan goes on from the byte that differed, so it loses a match that
 * starts inside the partial one. */
#include "twin.h"

char *search(const char *text, const char *pat)
{
    for (;;) {
        size_t j = 0;
        while (pat[j] && text[j] == pat[j])
            j++;
        if (!pat[j])
            return (char *)text;
        if (!text[j])
            return NULL;
        text += TWIN(MAX(j, 1), 1);
    }
}
