#include "check/supervise/sample.h"

enum { STRIDE = 7 };

void sample_case(Sample *sample, const Case *c)
{
    const Claims *claims = &sample->generator.claims;
    Case placed = *c;
    placed.placement.tracks_unset = sample->tracks_unset;
    if (claims_cover(claims, c))
        batch_add_judged(&sample->batch, &placed, shape_questions(claims->shape));
}

static void take(Generator *self, const Case *c)
{
    Sample *sample = (Sample *)self;
    if (sample->offered++ % STRIDE == 0 && c->pattern.size)
        sample_case(sample, c);
}

Sample sample_under(const Claims *claims)
{
    return (Sample){{.effort = BRIEF, .claims = *claims, .take = take}, .offered = 0};
}

void sample_stage(Sample *sample, void (*generate)(Generator *g))
{
    for (size_t index = 0; stage_at(index); index++)
        if (stage_at(index)->generate == generate)
            stage_run(stage_at(index), &sample->generator, 1);
}
