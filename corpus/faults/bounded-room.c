/* Kind: bounded
 * The check for room allows one byte too many. */
#include "twin.h"

char *my_strnstr(const char *text, const char *pat, size_t n)
{
    size_t m = strlen(pat);
    for (; m && n && *text; text++, n--) {
        size_t j = 0;
        while (m - TWIN(1, 0) <= n && j < m && text[j] == pat[j])
            j++;
        if (j == m)
            return (char *)text;
    }
    return m ? NULL : (char *)text;
}
