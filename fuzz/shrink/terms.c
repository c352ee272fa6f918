/* The pass that makes the start, the bound and the units plainer. */
#include "fuzz/shrink/passes.h"

#include <stdlib.h>

enum { MOST_UNITS_EDITED = 8 };

static uint64_t *position_in(Case *c, Clause clause)
{
    return clause == BOUNDED ? &c->terms.bound : &c->terms.from;
}

/* It only ever goes down, except that a bound may go to the text's end and then stays. */
static void plainer_position(Shrinker *s, Clause clause)
{
    uint64_t old = *position_in(current(s), clause);
    uint64_t n = bytes_length(&current(s)->text);
    if (!(current(s)->terms.contract & clause) || (clause == BOUNDED && old == n))
        return;
    if (clause == BOUNDED && more(s))
        propose(s)->terms.bound = n;
    for (uint64_t less = old; less && more(s); less /= 2)
        *position_in(propose(s), clause) = old - less;
}

static bool is_in_use(const Case *c, uint32_t unit)
{
    size_t byte = byte_of_unit(c->terms.alphabet, unit);
    return byte < ALPHABET_SIZE &&
           (bytes_contain(&c->pattern, (uint8_t)byte) || bytes_contain(&c->text, (uint8_t)byte));
}

/* All become their bytes, or each in turn a smaller one. */
static void plainer_units(Shrinker *s)
{
    Case old = *current(s);
    if (!old.terms.alphabet)
        return;
    Case *plain = propose(s);
    free(plain->terms.alphabet);
    plain->terms.alphabet = NULL;
    for (size_t byte = 1, edited = 0; byte < ALPHABET_SIZE && edited < MOST_UNITS_EDITED && more(s);
         byte++) {
        uint32_t unit = old.terms.alphabet->units[byte];
        if (unit <= UINT8_MAX || !is_in_use(&old, unit))
            continue;
        edited++;
        uint32_t plainer[] = {(uint32_t)byte, unit & 0xff, unit & 0xffff,
                              unit & 0x1ff,   0x100,       0x10000};
        for (size_t i = 0; i < COUNT_OF(plainer) && more(s); i++)
            if (plainer[i] && plainer[i] < unit && !is_in_use(&old, plainer[i]))
                alphabet_assign(propose(s)->terms.alphabet, (uint8_t)byte, plainer[i]);
    }
}

void plainer_terms(Shrinker *s, size_t unused)
{
    (void)unused;
    plainer_position(s, BOUNDED);
    if (more(s))
        plainer_position(s, FROM_START);
    if (more(s))
        plainer_units(s);
}
