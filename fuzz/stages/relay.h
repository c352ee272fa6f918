/* A generator whose cases go to another with a change of placement. */
#ifndef FUZZ_STAGES_RELAY_H
#define FUZZ_STAGES_RELAY_H

#include "fuzz/stages/generator.h"

typedef struct Relay Relay;
struct Relay {
    Generator generator; /* the one to offer cases to */
    Generator *outer;
    void (*pass_on)(Relay *self, Case c); /* by relay_case, as often as it likes */
};

/* The caller frees the builder of its generator. */
Relay relay_to(Generator *outer, void (*pass_on)(Relay *self, Case c));
void relay_case(Relay *relay, const Case *c);

#endif
