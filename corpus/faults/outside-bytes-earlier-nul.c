/* Kind: outside-bytes
 * Options: --shape strstr
 * The scan starts with the aligned block that holds the text's start, and masks the bytes before
 * the text out of the candidates but not out of the NULs. A NUL there ends the search after that
 * block. */
#include "vector.h"

/* An aligned block lies in one page, so it is readable if any byte of it is. */
__attribute__((no_sanitize("address"), noinline)) static uint32_t aligned_equal(uintptr_t block,
                                                                                char c)
{
    uint32_t mask = 0;
    for (unsigned k = 0; k < 16; k++)
        mask |= (uint32_t)(((const volatile char *)block)[k] == c) << k;
    return mask;
}

char *search(const char *text, const char *pat)
{
    size_t m = strlen(pat);
    uintptr_t block = (uintptr_t)text & ~(uintptr_t)15;
    for (uint32_t live = ~0u << ((uintptr_t)text & 15);; block += 16, live = ~0u) {
        uint32_t ends = aligned_equal(block, 0);
        for (uint32_t mask = (m ? aligned_equal(block, pat[0]) : ~0u) & live; mask;
             mask &= mask - 1) {
            if (ends & live & ((1u << lowest_bit(mask)) - 1))
                return NULL;
            char *start = (char *)(block + lowest_bit(mask));
            if (strncmp(start, pat, m) == 0)
                return start;
        }
        if (TWIN(ends, ends & live))
            return NULL;
    }
}
