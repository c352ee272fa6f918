/* The same questions on long cases and on calls in a row. */
#include "fuzz/harnesses/harness.h"

#include <string.h>

/* A first byte of 0 takes every implementation, and any other about a quarter of them. It goes by
 * their names, so that it means the same on every CPU. */
static bool is_chosen(const Subject *builtin, const Case *c, Bytes input)
{
    (void)c;
    CaseBuilder dice = {.random =
                            fingerprint(builtin->name, strlen(builtin->name)) + input.data[0]};
    return builtin->algorithm && (input.data[0] == 0 || one_in(&dice, 4));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* Each of these three can take a search through the whole text, so an input asks just one. */
    unsigned whole = ASKING(LAST) | ASKING(ALL) | ASKING(COUNT);
    unsigned unasked = size && data[0] ? whole - ASKING(LAST + data[0] % 3) : 0;
    harness_run(&(Harness){RECIPE_FORMAT, .usual_work = 8 * KIB, .most_work = 3 * MIB / 2,
                           .unasked = unasked, .takes = is_chosen},
                data, size);
    return 0;
}
