/* Each round votes on each doubling, so a disturbed one counts once, however far out it is. A vote that
 * noise turns costs two more rounds, and the verdict needs a clear lead. */
#include "check/verify/steepness.h"

/* Doubling m and n doubles linear work and quadruples quadratic work. */
#define STEEP 2.9

enum { CLEAR_LEAD = 4, MOST_ROUNDS = 20 };

/* A cost of 0 is too small for its clock, and shows nothing. */
bool is_steep(double before, double after)
{
    return before > 0 && after > STEEP * before;
}

void steepness_add_round(Steepness *steepness, const double costs[SIZES_COMPARED])
{
    steepness->rounds++;
    for (size_t i = 0; i < DOUBLINGS; i++)
        steepness->leads[i] += is_steep(costs[i], costs[i + 1]) ? 1 : -1;
    if (is_steep(costs[DOUBLINGS - 1], costs[DOUBLINGS]))
        steepness->factor = costs[DOUBLINGS] / costs[DOUBLINGS - 1];
}

SteepnessVerdict steepness_verdict(const Steepness *steepness)
{
    int least_lead = CLEAR_LEAD;
    for (size_t i = 0; i < DOUBLINGS; i++)
        if (steepness->leads[i] < least_lead)
            least_lead = steepness->leads[i];
    if (least_lead == CLEAR_LEAD)
        return CONFIRMED;
    if (least_lead <= -CLEAR_LEAD || steepness->rounds >= MOST_ROUNDS)
        return UNCONFIRMED;
    return UNDECIDED;
}
