/* What a program may need to show a finding. Each attempt is run, so this only says what is worth trying. */
#include "check/repro/repro.h"

static Attempts in_turn(unsigned least, const unsigned *further, size_t count)
{
    Attempts attempts = {{least}, 1};
    for (size_t i = 0; i < count; i++)
        if (further[i] & ~least)
            attempts.list[attempts.count++] = least |= further[i];
    return attempts;
}

/* A program without these might fail by luck, and pass with the fault still there. */
static unsigned aids_in_evidence(const Finding *finding)
{
    const Placement *placement = &calls_last(&finding->calls)->placement;
    unsigned aids = placement->stack ? GARBAGE : 0U;
    if (placement->bait || placement->text.side == AT_OFFSET ||
        placement->pattern.side == AT_OFFSET)
        aids |= PLACED;
    if (finding->kind == WROTE_ARGUMENT || is_argument(finding->object))
        aids |= PLACED;
    if (finding->claims.allowed.padding || finding->behind.padding)
        aids |= PLACED;
    if (finding->kind == SANITIZER_REPORT)
        aids |= SANITIZED;
    return aids;
}

Attempts attempts_for(const Finding *finding, const Program *program)
{
    unsigned exits = finding->kind == CALLED_EXIT ? WATCHES_EXIT : 0U;
    if (!offers(program, GUARDED_MEMORY))
        return in_turn(exits, (unsigned[]){WATCHES_EXIT}, finding->kind == EXCEPTION);
    /* Without the sanitizer, threads meet only by chance. */
    if (calls_last(&finding->calls)->terms.contract & THREADS)
        return (Attempts){{exits | SANITIZED, exits, exits | PLACED}, 3};
    if (calls_last(&finding->calls)->placement.tracks_unset)
        return (Attempts){
            {SANITIZED | UNOPTIMISED, SANITIZED | PLACED | UNOPTIMISED, SANITIZED | PLACED}, 3};
    if (finding->kind == READ_OUTSIDE)
        return (Attempts){{PLACED | AT_GUARDS | UNOPTIMISED, PLACED | AT_GUARDS,
                           PLACED | UNOPTIMISED, PLACED | GARBAGE | SANITIZED},
                          4};
    unsigned further[] = {PLACED, GARBAGE, SANITIZED, UNOPTIMISED};
    return in_turn(exits | aids_in_evidence(finding), further, COUNT_OF(further));
}
