#include "fuzz/stages/relay.h"

static void take(Generator *self, const Case *c)
{
    Relay *relay = (Relay *)self;
    relay->pass_on(relay, *c);
    self->stopped = relay->outer->stopped;
}

Relay relay_to(Generator *outer, void (*pass_on)(Relay *self, Case c))
{
    Relay relay = {*outer, outer, pass_on};
    relay.generator.take = take;
    relay.generator.builder = (CaseBuilder){.random = draw(&outer->builder, UINT32_MAX),
                                            .without_nul = outer->builder.without_nul};
    return relay;
}

void relay_case(Relay *relay, const Case *c)
{
    if (!relay->outer->stopped)
        relay->outer->take(relay->outer, c);
}
