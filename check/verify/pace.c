#include "check/verify/pace.h"

#include <string.h>

/* The subject's CPU seconds in one stage, after which it gets only a sample of the rest. */
#define FIRST_ALLOWANCE 6.0
#define HURRIED_ALLOWANCE 3.0

enum { THINNING = 4, SAMPLE = 16, LONG_PATTERN = 1024 };

Pace pace_start(bool patient)
{
    return (Pace){.patient = patient, .allowance = FIRST_ALLOWANCE};
}

void pace_begin_stage(Pace *pace)
{
    /* A subject that overran one stage will overrun others. */
    if (pace->stride > 1 && pace->allowance > 2 * PACE_SLICE)
        pace->allowance /= 2;
    pace->budget = pace->allowance;
    pace->spent = 0;
    pace->stride = 1;
    pace->weighed = 0;
}

void pace_hurry(Pace *pace)
{
    pace->allowance = pace->allowance < HURRIED_ALLOWANCE ? pace->allowance : HURRIED_ALLOWANCE;
}

size_t pace_spend(Pace *pace, double seconds)
{
    pace->spent += seconds;
    if (pace->patient || pace->spent <= pace->budget)
        return 1;
    pace->budget = pace->spent + PACE_SLICE;
    pace->stride = smaller(pace->stride * THINNING, MIB);
    return THINNING;
}

/* Many searches are slow only on such patterns, and should still get the other long ones. */
static bool is_repetitive(const Bytes *pattern)
{
    const uint8_t *middle = pattern->data + pattern->size / 2;
    return pattern->size > 4 * (size_t)SAMPLE &&
           memmem(pattern->data, pattern->size / 2, middle, SAMPLE);
}

void pace_lower_ceiling(Pace *pace, const Case *c)
{
    if (!case_is_huge(c) && pace->ceiling_count < COUNT_OF(pace->ceilings))
        pace->ceilings[pace->ceiling_count++] =
            (Ceiling){c->pattern.size * 3 / 4, c->text.size / 2, is_repetitive(&c->pattern)};
}

void pace_suspect(Pace *pace, const Case *c)
{
    if (!pace->patient && c->pattern.size >= LONG_PATTERN && is_repetitive(&c->pattern))
        pace_lower_ceiling(pace, c);
}

bool pace_admits(Pace *pace, const Case *c, size_t stride)
{
    /* By a hash of the count, since generators go round in short cycles of their own. */
    pace->weighed++;
    if (stride > 1 && fingerprint(&pace->weighed, sizeof pace->weighed) / 8 % stride != 0)
        return false;
    for (const Ceiling *each = pace->ceilings; each < pace->ceilings + pace->ceiling_count; each++)
        if (c->pattern.size >= each->m && c->text.size >= each->n &&
            (!each->repetitive || is_repetitive(&c->pattern)))
            return false;
    return true;
}
