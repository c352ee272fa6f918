#include "fuzz/hostile.h"

#include <string.h>

typedef struct {
    size_t period; /* both are a...ab over and over, or all a for 1 */
    /* Where in each m bytes the period is broken, in eighths of the way; -1 for nowhere. */
    int pattern_flaw, text_flaw;
    /* The flaw lies this far further towards the middle, out of sight of a filter on the ends. */
    size_t inset;
} Hostile;

static const Hostile families[] = {
    {1, 8, -1, 0}, {1, 0, -1, 0},  {1, 4, -1, 0},  {1, 8, -1, 9},   {1, 0, -1, 9},   {1, 3, -1, 0},
    {1, -1, 8, 0}, {1, -1, 0, 0},  {1, -1, -1, 0}, {1, 0, 8, 0},    {1, 8, 0, 0},    {2, 8, -1, 0},
    {2, 0, -1, 0}, {2, 5, -1, 0},  {2, 3, -1, 1},  {2, -1, 8, 0},   {2, -1, -1, 0},  {3, 5, -1, 0},
    {5, 3, -1, 0}, {19, 5, -1, 0}, {19, 3, -1, 0}, {19, -1, -1, 0}, {70, -1, -1, 0},
};

size_t hostile_family_count(void)
{
    return COUNT_OF(families);
}

/* With flaws `spacing` apart. */
static void fill(Buffer *out, const Hostile *family, int eighths, size_t spacing, size_t length)
{
    buffer_cut(out, 0);
    uint8_t *bytes = buffer_extend(out, length);
    memset(bytes, 'a', length);
    for (size_t i = family->period - 1; i && i < length; i += family->period)
        bytes[i] = 'b';
    if (eighths < 0)
        return;
    size_t at = (spacing - 1) * (size_t)eighths / 8;
    size_t inset = smaller(family->inset, spacing / 4);
    for (at = eighths > 4 ? at - inset : at + inset; at < length; at += spacing)
        bytes[at] = bytes[at] == 'a' ? 'b' : 'a';
}

Case hostile_case(CaseBuilder *b, size_t family, size_t m, size_t n)
{
    const Hostile *hostile = &families[family];
    fill(&b->pattern, hostile, hostile->pattern_flaw, m, m);
    /* Where both have flaws, the text's are too close together for a match. */
    fill(&b->text, hostile, hostile->text_flaw, larger(m - (hostile->pattern_flaw >= 0), 1), n);
    b->placement = (Placement){0};
    return builder_case(b);
}
