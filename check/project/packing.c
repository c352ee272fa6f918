#include "check/project/packing.h"

static void carry_lead(Packet *packet, Lead *lead)
{
    carry_text(packet, &lead->spec.symbol);
    carry_text(packet, &lead->name);
    CARRY(packet, lead->line);
    CARRY(packet, lead->likeness);
    CARRY(packet, lead->is_internal);
    CARRY(packet, lead->lacks_clause);
    carry_words(packet, &lead->callers);
    CARRY(packet, lead->is_in_doubt);
    CARRY(packet, lead->status);
    carry_text(packet, &lead->reason);
}

static void carry_discovery(Packet *packet, const Spec *told, Discovery *found)
{
    carry_text(packet, &found->failure);
    carry_words(packet, &found->helpers);
    size_t count = found->leads.count;
    CARRY(packet, count);
    while (found->leads.count < count)
        APPEND(&found->leads, (Lead){.spec = *told});
    EACH (Lead, each, &found->leads)
        carry_lead(packet, each);
}

Packet pack_discovery(Discovery found)
{
    Packet packet = {0};
    carry_discovery(&packet, &(Spec){0}, &found);
    return packet;
}

Discovery unpack_discovery(const Spec *told, Packet *packet)
{
    Discovery found = {0};
    carry_discovery(packet, told, &found);
    return found;
}
